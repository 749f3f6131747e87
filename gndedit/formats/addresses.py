"""The number that an address holds, for the formats that refer to records by address."""

import re

from gndedit.gnd.identifiers import BEFORE_GND_NUMBER, read_identifier

_GND = re.compile(BEFORE_GND_NUMBER + r"([0-9]{1,10}-?[0-9X])/?", re.I)
_LONGEST = 200


def identifier_at(address: str) -> tuple[str, str]:
    """Return the source, which is `gnd` or a code of 024, and the number; or two empty strings."""
    if len(address) > _LONGEST or "/" not in address:
        return "", ""
    if found := _GND.fullmatch(address):
        return "gnd", found[1].upper()
    # The DNB refers to the person that a record of the Library of Congress is about.
    return read_identifier(address.replace("/rwo/agents/", "/authorities/names/")) or ("", "")
