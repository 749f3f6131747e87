"""The protocol's errors, times and XML text."""

import re
from datetime import UTC, datetime
from xml.sax.saxutils import escape, quoteattr

from gndedit.gnd.messages import GndeditError, Text

XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
_NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


class OaiError(GndeditError):
    """A failure that the protocol has a code for. It is answered with status 200."""

    def __init__(self, code: str, text: Text) -> None:
        super().__init__(text)
        self.code = code


def datestamp(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="seconds").replace("+00:00", "Z")


def element(name: str, text: str, /, **attributes: str) -> str:
    """Write an element that holds text. Characters that XML forbids become U+FFFD."""
    listed = "".join(f" {key}={quoteattr(value)}" for key, value in attributes.items())
    return _NOT_XML.sub("\ufffd", f"<{name}{listed}>{escape(text)}</{name}>")


def parent(name: str, *children: str) -> str:
    return f"<{name}>{''.join(children)}</{name}>"
