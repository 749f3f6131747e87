"""The parts of field 005."""

import re
from typing import NamedTuple

_FORM = re.compile(r"T(.)([^e]?)(e?)")


class RecordType(NamedTuple):
    letter: str
    level: str = ""
    #: A reference record (Hinweissatz) only says which other terms to use.
    reference: bool = False

    def __str__(self) -> str:
        return f"T{self.letter}{self.level}{'e' if self.reference else ''}"


def parse_record_type(text: str) -> RecordType | None:
    """Splits `Tp1e`. Whether type and level exist is for the code lists to say."""
    found = _FORM.fullmatch(text)
    return RecordType(found[1], found[2], bool(found[3])) if found else None
