"""Keeps a field as its source spelt it, for as long as it still says the same."""

import json
from dataclasses import replace
from functools import lru_cache

from gndedit.formats.marc.context import Context
from gndedit.formats.marc.field_reader import own_address, read_field
from gndedit.formats.marc.field_writer import write_field
from gndedit.formats.marc.name_reader import plain_person, unpaired
from gndedit.formats.marc.relations import (
    block,
    link_to_marc,
    with_todays_address,
    with_todays_block,
)
from gndedit.formats.marc.sort_marks import without_marks
from gndedit.formats.marc.structure import CARRIED, MarcField
from gndedit.formats.marc.table import BY_MARC_TAG
from gndedit.gnd.codes import shipped_codes
from gndedit.gnd.fields import FIELDS
from gndedit.gnd.identifiers import FILE_ISILS
from gndedit.gnd.record import Field, Notation, Spelling

_JSON = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"))
_NUMBERS = ("035", "039")
_AFTER_A_NUMBER = ((), (("9", "v:zg"),))
_NOTES = ("667", "670", "675", "678")
_RELATIONS = ("510", "548", "550", "551")


def with_spelling(field: Field, source: MarcField, context: Context, *, punctuated: bool) -> Field:
    """The field, with its source if our writer would spell it otherwise."""
    if not punctuated and _is_evident(field, source, context):
        return field
    if _is_as_written(field, source, context):
        return field
    kept = [*source, punctuated, context.fingerprint(field.tag)]
    spelling = Spelling(Notation.MARC, _JSON.encode(kept))
    return Field(field.tag, field.subfields, field.link, field.details, field.key, spelling)


def _is_as_written(field: Field, source: MarcField, context: Context) -> bool:
    ours = write_field(field, context)
    return ours == [source] or ours == [_modernised(source, field, context)]


def _is_evident(field: Field, source: MarcField, context: Context) -> bool:
    """Whether the field is of a frequent kind that need not be written to know the outcome."""
    tag, (_, indicators, subfields, _) = field.tag, source
    if tag in ("100", "400"):
        plain = source.tag == tag and plain_person(source)
        return bool(plain and plain[2] == context.dates and not context.family)
    if tag in _NUMBERS:
        return indicators == "  " and subfields[1:] in _AFTER_A_NUMBER
    if tag == "006":
        return indicators == "7 " and own_address(source) != ""
    if tag != source.tag or tag not in FIELDS or indicators != FIELDS[tag].indicators:
        return False
    if tag in _NOTES:
        return field.subfields == subfields
    if tag == "672":
        return field.subfields == subfields and not _has_mark("".join(field.values("a")))
    if tag == "913":
        return _is_plain_old_heading(field, source)
    return tag in _RELATIONS and _is_plain_relation(field, source, context)


def _has_mark(text: str) -> bool:
    return "@" in text or "{" in text


def _is_plain_relation(field: Field, source: MarcField, context: Context) -> bool:
    """Its link, a period or a name of one part, and its code, each in today's form."""
    text, code, link = source.get("a"), field.get("4"), field.link
    if not text or not code or _has_mark(text) or without_marks(text) != text:
        return False
    today = block(code, field.tag, context.codes, with_title=False)
    return source.subfields == (*(link_to_marc(link) if link else ()), ("a", text), *today)


def _is_plain_old_heading(field: Field, source: MarcField) -> bool:
    match source.subfields:
        case (("S", file), ("i", _), ("a", _), ("0", number)) if file in FILE_ISILS:
            bare = field.get("0")
            return bare != number and not bare.startswith("(")
    return False


@lru_cache(maxsize=4096)
def read_recurring(source: MarcField, punctuated: bool) -> Field:
    """A field with a tag in `RECURRING`, with its spelling."""
    context = Context(shipped_codes(), "p", "", False, None)
    return with_spelling(
        read_field(source, punctuated=punctuated), source, context, punctuated=punctuated
    )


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
