"""Keeps a field as its source spelt it, for as long as it still says the same."""

import json
from dataclasses import replace
from functools import lru_cache

from gndedit.formats.marc.context import Context
from gndedit.formats.marc.field_reader import read_field
from gndedit.formats.marc.field_writer import write_field
from gndedit.formats.marc.name_reader import plain_person, unpaired
from gndedit.formats.marc.relations import with_todays_address, with_todays_block
from gndedit.formats.marc.structure import CARRIED, MarcField
from gndedit.formats.marc.table import BY_MARC_TAG, RECURRING
from gndedit.gnd.codes import CodeLists
from gndedit.gnd.fields import FIELDS
from gndedit.gnd.record import Field, Notation, Spelling

_NUMBERS = ("035", "039")
_AFTER_A_NUMBER = ((), (("9", "v:zg"),))
_NOTES = ("667", "670", "672", "678")


def with_spelling(field: Field, source: MarcField, context: Context, *, punctuated: bool) -> Field:
    """The field, with its source if our writer would spell it otherwise."""
    if not punctuated and _is_evident(field, source, context):
        return field
    if _is_as_written(field, source, context):
        return field
    kept = [*source, punctuated, context.fingerprint(field.tag)]
    text = json.dumps(kept, ensure_ascii=False, separators=(",", ":"))
    return replace(field, spelling=Spelling(Notation.MARC, text))


def _is_as_written(field: Field, source: MarcField, context: Context) -> bool:
    ours = write_field(field, context)
    return ours == [source] or ours == [_modernised(source, field, context)]


def _is_evident(field: Field, source: MarcField, context: Context) -> bool:
    """Whether the field is of a frequent kind that need not be written to know the outcome."""
    tag, indicators, subfields, _ = source
    if tag in RECURRING:
        return _recurs_as_written(source, context.codes)
    if tag in ("100", "400"):
        plain = plain_person(source)
        return bool(plain and plain[2] == context.dates and not context.family)
    if tag == "035":
        return field.tag in _NUMBERS and indicators == "  " and subfields[1:] in _AFTER_A_NUMBER
    is_note = tag in _NOTES and field.tag == tag and len(subfields) == 1
    if not is_note or indicators != FIELDS[tag].indicators or field.subfields != subfields:
        return False
    return "@" not in subfields[0][1] and "{" not in subfields[0][1]


@lru_cache(maxsize=4096)
def _recurs_as_written(source: MarcField, codes: CodeLists) -> bool:
    return _is_as_written(read_field(source), source, Context(codes, "p", "", False, None))


def as_spelt(field: Field, context: Context) -> MarcField | None:
    """The field's source, unless the field or what it takes from its record has changed."""
    if field.spelling is None or field.spelling.notation != Notation.MARC:
        return None
    tag, indicators, subfields, data, punctuated, fingerprint = json.loads(field.spelling.text)
    if fingerprint != context.fingerprint(field.tag):
        return None
    source = MarcField(tag, indicators, tuple((code, value) for code, value in subfields), data)
    again = context.without_derived(read_field(source, punctuated=punctuated))
    # Finding the target in the store changes nothing that MARC says about a link.
    link = field.link and replace(field.link, local=None)
    if again.content != (field.tag, field.subfields, link):
        return None
    return _modernised(source, field, context)


def _modernised(source: MarcField, field: Field, context: Context) -> MarcField:
    """The source with all that is derived in today's DNB form."""
    if field.tag.startswith(CARRIED):
        return source
    if field.tag == "006" and source.get("2") == "uri":
        return write_field(field, context)[0]
    if source.tag == "692":
        return source._replace(tag="672", indicators=FIELDS["672"].indicators)
    tag = unpaired(source).tag if source.tag == "880" else source.tag
    if "4" in BY_MARC_TAG[tag].by_code:
        source = source._replace(subfields=tuple(with_todays_block(source, tag, context.codes)))
    if field.link:
        source = source._replace(subfields=tuple(with_todays_address(source.subfields)))
    return source
