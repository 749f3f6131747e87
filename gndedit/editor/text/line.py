"""A field as one typed line, and a line that cannot be read yet as a field."""

import re
from dataclasses import replace

from gndedit.formats.base import BrokenRecord
from gndedit.formats.cerl import line as cerl
from gndedit.formats.cerl.names import read_variant
from gndedit.formats.pica3 import format_line, parse_line
from gndedit.gnd.catalogue import LINKING_TAGS, Catalogue, link_label
from gndedit.gnd.dates import period_text
from gndedit.gnd.fields import FIELDS, VARIANT_TAGS
from gndedit.gnd.identifiers import link_ids, with_identifier_read
from gndedit.gnd.messages import Text
from gndedit.gnd.names import field_kind, field_label, is_name_part
from gndedit.gnd.names.folding import fold
from gndedit.gnd.order import with_values
from gndedit.gnd.record import DATES, Field, Link, NameDetails, is_carried
from gndedit.gnd.targets import known_by_number, only_target, with_number_linked
from gndedit.gnd.works import with_creator
from gndedit.i18n import translatable

#: Holds a wrong line on the unsaved record, so that nothing typed is lost. It is never stored.
UNREAD = "unread:"
#: A variant name in CERL's notation, known by the indicators before its `$a`.
CERL_VARIANT = re.compile(r"\s*(?:[-*]\s+)?400\s+[01#_][01#_ ]?\$a")
_OTHER_NAME = translatable(
    "The number leads to “{target}”, not to “{typed}”. Delete the name to link that record, "
    "or the number to keep the name."
)


def unread(line: str, fault: Text) -> Field:
    return Field(UNREAD, (("a", line), ("e", fault.render("en")), ("d", fault.render("de"))))


def fault_of(field: Field) -> Text | None:
    return Text(field.get("e"), field.get("d")) if field.tag == UNREAD else None


def line_of(field: Field) -> str | None:
    """None where PICA3 has no place for the field."""
    return field.get("a") if field.tag == UNREAD else format_line(field)


def read_typed(line: str, catalogue: Catalogue) -> Field:
    """A line of PICA3, or a variant name from CERL. Raises `BrokenRecord`."""
    if CERL_VARIANT.match(line):
        name = read_variant(cerl.parse_line(line), catalogue.codes)
        # Whatever its second indicator says, a cataloguer enters this name, and saving protects it.
        return replace(name, details=replace(name.details, automated=False, protected=True))
    return parse_line(line)


def with_line(old: Field, line: str, catalogue: Catalogue) -> Field:
    """The field as this line has it, with all that a line cannot show."""
    if line == line_of(old):
        return old
    try:
        typed = read_typed(line, catalogue)
    except BrokenRecord as broken:
        return completed(unread(line, broken.text), old, catalogue)
    if old.link and old.tag != UNREAD and (shown := line_of(old)):
        typed = as_changed(typed, parse_line(shown), old, catalogue)
    return completed(unless_mislinked(typed, line, old, catalogue), old, catalogue)


def unless_mislinked(typed: Field, line: str, old: Field, catalogue: Catalogue) -> Field:
    """Make it a wrong line if a new number stands beside a name that its record does not have."""
    link = typed.link
    if not (link and link.heading and typed.tag in LINKING_TAGS):
        return typed
    if old.link and set(link_ids(link)) & set(link_ids(old.link)):
        return typed
    target = catalogue.record(link)
    if not (target and target.heading):
        return typed
    name = field_label(replace(typed, link=replace(link, creator=None)))
    words = set(fold(name))
    if any(
        words <= set(fold(field_label(f))) for f in (target.heading, *target.all(*VARIANT_TAGS))
    ):
        return typed
    return unread(line, _OTHER_NAME(target=field_label(target.heading), typed=name))


def as_changed(typed: Field, seen: Field, old: Field, catalogue: Catalogue) -> Field:
    """Read a changed line against `seen`, which is what the line of the `old` field said.

    A name that was typed over is no longer linked, and what the line did not show stays.
    """
    if typed.tag != seen.tag or UNREAD in (typed.tag, old.tag):
        return typed
    if old.link and old.link.heading:
        typed, seen = _named_by_link(typed), _named_by_link(seen)
    if typed.link and _is_typed_over(typed, seen, old.link, catalogue):
        typed = _as_text(typed, typed.link)
    for code in [code for code, _ in old.subfields if not (seen.get(code) or typed.get(code))]:
        is_pairing_alone = code == "T" and not typed.get("U")
        is_name = typed.tag in FIELDS and FIELDS[typed.tag].names and is_name_part(code)
        if not (is_name or is_carried(code) or code == DATES or is_pairing_alone):
            typed = with_values(typed, code, old.values(code))
    return typed


def _named_by_link(field: Field) -> Field:
    """Put the name into the link, where Aleph's 7XX has it beside the link."""
    if not field.link or field.link.heading:
        return field
    name = tuple(pair for pair in field.subfields if is_name_part(pair[0]))
    own = (pair for pair in field.subfields if pair not in name)
    return replace(field.with_subfields(own), link=replace(field.link, heading=name))


def _is_typed_over(typed: Field, seen: Field, stored: Link | None, catalogue: Catalogue) -> bool:
    """Say whether the number is the old one, and the name or the dates are not its record's."""
    link, before = typed.link, seen.link
    if not (link and before and link.heading and set(link_ids(link)) & set(link_ids(before))):
        return False
    target = catalogue.resolve(link)
    return not any(
        field_label(typed) == field_label(replace(seen, link=known))
        and period_text(link.dates) in ("", period_text(known.dates))
        # The target may have been renamed since the line was shown.
        for known in (before, stored, target and target.link)
        if known
    )


def with_pairing_number(field: Field) -> Field:
    """Add the `$T` that PICA wants wherever a script is named, and that Aleph does not have."""
    lacks = field.get("U") and not field.get("T") and field.tag in FIELDS
    return with_values(field, "T", ["01"]) if lacks and "T" in FIELDS[field.tag].by_code else field


def completed(typed: Field, old: Field, catalogue: Catalogue) -> Field:
    """A field read from text, with the key, link, details and foreign subfields of the old one."""
    foreign = (p for p in old.subfields if is_carried(p[0]) and p not in typed.subfields)
    field = replace(typed, subfields=(*typed.subfields, *foreign), key=old.key, spelling=None)
    if typed.tag == UNREAD:
        return replace(field, link=old.link, details=old.details)
    if typed.details != NameDetails():
        # Only CERL's notation has details, and it has them all.
        return replace(field, spelling=typed.spelling)
    details = old.details if typed.tag in VARIANT_TAGS else NameDetails()
    field = with_number_linked(catalogue, _with_link(field, old.link, catalogue))
    return replace(with_identifier_read(field), details=details)


def _with_link(field: Field, old: Link | None, catalogue: Catalogue) -> Field:
    link, label = field.link, field_label(field)
    if link and link_ids(link):
        if old and set(link_ids(link)) & set(link_ids(old)):
            return replace(field, link=old)
        return replace(field, link=_whole(link, catalogue))
    # A link without an IDN shows only its name.
    if old and not old.idn and label in _labels(field.tag, old, catalogue):
        own = (pair for pair in field.subfields if not is_name_part(pair[0]))
        return replace(field.with_subfields(own), link=old)
    if not link or link.local:
        return field
    # `!...!` asks for the record of that name.
    found = catalogue.named(field_kind(field), label)
    if len(found) == 1:
        return replace(field, link=found[0])
    if field.tag in LINKING_TAGS and (known := only_target(catalogue, field.tag, label)):
        return replace(field, link=known)
    return _as_text(field, link)


def _labels(tag: str, link: Link, catalogue: Catalogue) -> set[str]:
    """Return the name under which the link was made, and the one that its target has now."""
    target = catalogue.resolve(link)
    return {field_label(Field(tag, link=one)) for one in (link, target and target.link) if one}


def _whole(link: Link, catalogue: Catalogue) -> Link:
    """Complete a typed link by what is known of its target. A typed name gives way to a record."""
    if "-" in link.idn:
        link = replace(link, idn="", gnd=link.gnd or link.idn)
    if target := catalogue.resolve(link):
        return target.link
    known = known_by_number(catalogue, link)
    if known and (known.local or link_label(link) in ("", link_label(known))):
        return known
    return link


def _as_text(field: Field, link: Link) -> Field:
    """All that was typed about a target that is not there, its dates and its creator too."""
    dates = ((DATES, period_text(link.dates)),) if link.dates else ()
    text = replace(field, subfields=(*link.heading, *dates, *field.subfields), link=None)
    return with_creator(text, link.creator) if link.creator else text
