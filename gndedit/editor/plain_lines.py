"""A field as one typed line, and a line that cannot be read yet as a field."""

from dataclasses import replace

from gndedit.formats.base import BrokenRecord
from gndedit.formats.pica3 import format_line, parse_line
from gndedit.gnd.catalogue import Catalogue
from gndedit.gnd.fields import VARIANT_TAGS
from gndedit.gnd.messages import Text
from gndedit.gnd.names import field_label, is_name_part
from gndedit.gnd.record import Field, NameDetails

#: Holds a wrong line on the unsaved sheet, so that nothing typed is lost. It is never stored.
UNREAD = "unread:"


def line_of(field: Field) -> str | None:
    """None where PICA3 has no place for the field."""
    return field.get("a") if field.tag == UNREAD else format_line(field)


def fault_of(field: Field) -> Text | None:
    if field.tag == UNREAD:
        try:
            parse_line(field.get("a"))
        except BrokenRecord as broken:
            return broken.text
    return None


def with_line(old: Field, line: str, catalogue: Catalogue) -> Field:
    """The field as this line has it, with all that a line cannot show."""
    if line == line_of(old):
        return old
    try:
        return completed(parse_line(line), old, catalogue)
    except BrokenRecord:
        return replace(old, tag=UNREAD, subfields=(("a", line), *_hidden(old)), spelling=None)


def completed(typed: Field, old: Field, catalogue: Catalogue) -> Field:
    """A field read from text, with the key, link, details and foreign subfields of the old one."""
    link, subfields = typed.link, typed.subfields
    if link and old.link and link.idn == old.link.idn:
        link = old.link
    elif link and (target := catalogue.resolve(link)):
        link = target.link
    elif not link and old.link and not old.link.idn and field_label(typed) == field_label(old):
        # A link to a record made here has no IDN, so the line showed only its name.
        link, subfields = old.link, tuple(p for p in subfields if not is_name_part(p[0]))
    details = old.details if typed.tag in VARIANT_TAGS else NameDetails()
    hidden = (pair for pair in _hidden(old) if pair not in subfields)
    return Field(typed.tag, (*subfields, *hidden), link, details, old.key)


def _hidden(field: Field) -> list[tuple[str, str]]:
    """The subfields that came with another notation and have no code in PICA3."""
    return [pair for pair in field.subfields if len(pair[0]) > 1]
