"""A short cut past the XML parser for records that are spelt as plainly as the DNB's.

It accepts a small part of what the parser accepts, with the same result, and declines the rest.
"""

import re
from functools import lru_cache

from gndedit.formats.base import normalized
from gndedit.formats.marc.structure import MarcField, MarcRecord

_GAP = r"[ \t\r\n]*+"
_VALUE = r"[^<>&\0-\x08\x0b-\x1f\ufffe\uffff]*+"
_SIGN = "[ 0-9a-z]"
_HEAD = re.compile(
    rf'<record(?: xmlns="http://www\.loc\.gov/MARC21/slim")?(?: type="Authority")?>{_GAP}'
    rf"<leader>([ -%'-;=?-~]{{24}})</leader>"
    rf'((?:{_GAP}<controlfield tag="00[0-9]">{_VALUE}</controlfield>)*+)'
)
_CONTROL_FIELD = re.compile(r'tag="(...)">([^<]*)</')
_DATA_FIELD = re.compile(
    rf'{_GAP}<datafield tag="(?!00)([0-9]{{3}})" ind1="({_SIGN})" ind2="({_SIGN})">'
    rf'(?:{_GAP}<subfield code="[0-9A-Za-z]">{_VALUE}</subfield>)*+{_GAP}'
)
_SUBFIELD = re.compile(r'<subfield code="(.)">([^<]*)')


def parse_plain(data: bytes) -> MarcRecord | None:
    """The record, all of whose fields are sound, or None."""
    try:
        text = data.decode()
    except UnicodeDecodeError:
        return None
    head = _HEAD.match(text)
    if head is None:
        return None
    *texts, rest = text[head.end() :].split("</datafield>")
    fields = list(filter(None, map(_data_field, texts)))
    if len(fields) < len(texts) or rest.lstrip(" \t\r\n") != "</record>":
        return None
    controls = _CONTROL_FIELD.findall(head[2])
    return MarcRecord(
        head[1], [MarcField(tag, "", (), normalized(value)) for tag, value in controls] + fields
    )


# Codes, professions and places recur from record to record.
@lru_cache(maxsize=4096)
def _data_field(text: str) -> MarcField | None:
    found = _DATA_FIELD.fullmatch(text)
    if found is None:
        return None
    subfields = _SUBFIELD.findall(text)
    if not text.isascii():
        subfields = [(code, normalized(value)) for code, value in subfields]
    return MarcField(found[1], found[2] + found[3], tuple(subfields))
