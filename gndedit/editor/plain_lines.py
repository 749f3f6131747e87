"""A field as one typed line, and a line that cannot be read yet as a field."""

from dataclasses import replace

from gndedit.formats.base import BrokenRecord
from gndedit.formats.pica3 import format_line, parse_line
from gndedit.gnd.catalogue import Catalogue
from gndedit.gnd.fields import VARIANT_TAGS
from gndedit.gnd.identifiers import link_ids
from gndedit.gnd.messages import Text
from gndedit.gnd.names import field_kind, field_label, is_name_part
from gndedit.gnd.record import Field, Link, NameDetails, is_carried

#: Holds a wrong line on the unsaved sheet, so that nothing typed is lost. It is never stored.
UNREAD = "unread:"


def unread(line: str, fault: Text) -> Field:
    return Field(UNREAD, (("a", line), ("e", fault.render("en")), ("d", fault.render("de"))))


def fault_of(field: Field) -> Text | None:
    return Text(field.get("e"), field.get("d")) if field.tag == UNREAD else None


def line_of(field: Field) -> str | None:
    """None where PICA3 has no place for the field."""
    return field.get("a") if field.tag == UNREAD else format_line(field)


def with_line(old: Field, line: str, catalogue: Catalogue) -> Field:
    """The field as this line has it, with all that a line cannot show."""
    if line == line_of(old):
        return old
    try:
        return completed(parse_line(line), old, catalogue)
    except BrokenRecord as broken:
        return completed(unread(line, broken.text), old, catalogue)


def completed(typed: Field, old: Field, catalogue: Catalogue) -> Field:
    """A field read from text, with the key, link, details and foreign subfields of the old one."""
    foreign = (p for p in old.subfields if is_carried(p[0]) and p not in typed.subfields)
    field = replace(typed, subfields=(*typed.subfields, *foreign), key=old.key, spelling=None)
    if typed.tag == UNREAD:
        return replace(field, link=old.link, details=old.details)
    details = old.details if typed.tag in VARIANT_TAGS else NameDetails()
    return replace(_with_link(field, old.link, catalogue), details=details)


def _with_link(field: Field, old: Link | None, catalogue: Catalogue) -> Field:
    link, label = field.link, field_label(field)
    if link and link_ids(link):
        if old and set(link_ids(link)) & set(link_ids(old)):
            return replace(field, link=old)
        target = catalogue.resolve(link)
        return replace(field, link=target.link) if target else field
    # A link without an IDN shows only its name.
    if old and not old.idn and label == field_label(Field(field.tag, link=old)):
        own = (pair for pair in field.subfields if not is_name_part(pair[0]))
        return replace(field.with_subfields(own), link=old)
    if not link or link.local:
        return field
    # `!...!` asks for the record of that name.
    found = catalogue.named(field_kind(field), label)
    if len(found) == 1:
        return replace(field, link=found[0])
    return replace(field, subfields=(*link.heading, *field.subfields), link=None)
