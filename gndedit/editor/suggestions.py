"""Help while typing: the usual `$4` at one click, a tag or subfield code that stayed text."""

import re
from collections.abc import Iterator
from dataclasses import replace

from gndedit.editor.state import EditState
from gndedit.editor.text.line import UNREAD, line_of, with_line
from gndedit.gnd.codes import Table
from gndedit.gnd.fields import FIELDS
from gndedit.gnd.merge import by_key
from gndedit.gnd.messages import Text
from gndedit.gnd.names import is_name_part
from gndedit.gnd.order import with_field, with_only, with_values
from gndedit.gnd.pairing import is_single
from gndedit.gnd.record import HEADING_TAGS, HEADING_TYPES, Field, Record
from gndedit.gnd.schema import FieldRole
from gndedit.i18n import translatable
from gndedit.rules import Finding, Fix, Level

_TAG_IN_TEXT = re.compile(r"\d{3} (?:\$\w)?(?P<line>(?P<tag>\d{3}) \S.*)")
_KEPT_AS_TEXT = translatable("“{tag}” is read as part of the text here, not as a tag.")
_CODE_IN_TEXT = re.compile(r"\$[A-Za-z0-9]")
_NO_SUBFIELD = translatable(
    "“{code}” is read as part of the name, not as a subfield. "
    "Enter lines of Aleph in the Aleph view (F9)."
)
_MAKE_FIELD = translatable("Make it field {tag}")
_USUAL = {
    "500": ("bezf", "bezb", "beza"),
    "510": ("affi",),
    "548": ("datl", "datw"),
    "550": ("berc", "beru"),
    "551": ("ortg", "orts", "ortw"),
}
_USUAL_FOR_DAYS = ("datx", "datz")
#: A person has one of each.
_SINGLE = ("berc", "datl", "datx", "ortg", "orts")


def may_be_typed(tag: str, record_type: str) -> bool:
    """Return whether a cataloguer can mean three digits as a tag in this type of record."""
    spec = FIELDS.get(tag)
    if spec is None or spec.role is FieldRole.SYSTEM:
        return False
    if tag in HEADING_TYPES and record_type != "u":
        return tag == HEADING_TAGS.get(record_type)
    return not spec.types or record_type in spec.types


def tags_in_text(state: EditState) -> Iterator[Finding]:
    """Offer the other reading of a typed value such as `550 Dichter` or `100 Jahre Bauhaus`."""
    saved = by_key(state.saved)
    for at, field in enumerate(state.record.fields):
        if field.tag == UNREAD or field == saved.get(field.key):
            continue
        if not any(value[:3] in FIELDS for _, value in field.subfields):
            continue
        found = _TAG_IN_TEXT.fullmatch(line_of(field) or "")
        meant = found and with_line(Field(""), found["line"], state.catalogue)
        if meant and may_be_typed(meant.tag, state.record.type):
            message, fixes = _KEPT_AS_TEXT(tag=meant.tag), (_retagging(field, meant),)
            yield Finding("tag-in-text", Level.HINT, message, field.tag, at, fixes=fixes)


def codes_in_text(state: EditState) -> Iterator[Finding]:
    """Point out a typed `$b` that opened no subfield. It may be meant so, as in `Ke$ha`."""
    saved = by_key(state.saved)
    for at, field in enumerate(state.record.fields):
        if field == saved.get(field.key) or not (field.tag in FIELDS and FIELDS[field.tag].names):
            continue
        for code, value in field.subfields:
            if is_name_part(code) and (found := _CODE_IN_TEXT.search(value)):
                message = _NO_SUBFIELD(code=found[0])
                yield Finding("code-in-text", Level.HINT, message, field.tag, at, subfield=code)
                break


def _retagging(typed: Field, meant: Field) -> Fix:
    def apply(record: Record) -> Record:
        rest = record.with_fields(field for field in record.fields if field.key != typed.key)
        return (with_only if is_single(meant.tag) else with_field)(rest, meant)

    return Fix(_MAKE_FIELD(tag=meant.tag), apply, is_choice=True)


def with_usual_codes(finding: Finding, state: EditState) -> Finding:
    record = state.record
    if finding.rule != "code-missing" or finding.position is None or record.type != "p":
        return finding
    field = record.fields[finding.position]
    has_days = field.tag == "548" and any("." in field.get(code) for code in "abc")
    usual = _USUAL_FOR_DAYS if has_days else _USUAL.get(field.tag, ())
    taken = set(_SINGLE).intersection(record.values(field.tag, "4"))
    offered = state.catalogue.codes.offered(Table.RELATION, field.tag, record.type)
    labels = {one.code: one.label for one in offered if one.code not in taken}
    fixes = [_coding(field, code, labels[code]) for code in usual if code in labels]
    return replace(finding, fixes=(*finding.fixes, *fixes))


def _coding(field: Field, code: str, label: Text) -> Fix:
    def apply(record: Record) -> Record:
        at = list(by_key(record)).index(field.key)
        return record.replacing(at, with_values(field, "4", [code]))

    return Fix(label, apply, is_choice=True)
