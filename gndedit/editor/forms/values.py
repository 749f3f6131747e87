"""A field as the values of a row's inputs, and edited values back into the field."""

import re
from dataclasses import replace

from gndedit.editor.forms.cerl_details import detail_values, with_details
from gndedit.editor.forms.inputs import LINE, inputs_for
from gndedit.editor.text.line import line_of, with_line
from gndedit.gnd import works
from gndedit.gnd.catalogue import LINKING_TAGS, Catalogue
from gndedit.gnd.codes import CodeLists
from gndedit.gnd.fields import FIELDS, VARIANT_TAGS
from gndedit.gnd.identifiers import link_ids, with_identifier_read
from gndedit.gnd.names import field_label, is_name_part
from gndedit.gnd.names.scripts import script_of
from gndedit.gnd.order import with_values
from gndedit.gnd.record import DATES, Field, Link, Record
from gndedit.gnd.targets import known_by_number, read_number, with_link, with_number_linked

Values = dict[str, list[str]]
#: The value of a row's link input while it has the link that it came with.
SAME_LINK = "same"
# Only a number that is long enough for an IDN or a GND number, since `!1984! Verlag` is a name.
_LINK_BEFORE_NAME = re.compile(r"! *(?:\.{2,}|…|([0-9]{7,}[Xx]?|[0-9]{5,}-[0-9Xx])) *! *(\S.*)")


def author_of(record: Record) -> Link | None:
    """Return the person under whose name a work's variant titles are shown."""
    author = works.creator(record)
    return author if author and author.type[1:2] in ("p", "n") else None


def as_shown(field: Field, author: Link | None) -> Field:
    """Show a 430 as the specification does: as a 400 with the creator's name and `$t`."""
    if not author or field.tag != "430":
        return field
    return works.with_creator(field, replace(author, dates=()))


def as_held(field: Field, author: Link | None) -> Field:
    return works.without_creator(field, author) if field.tag == "400" else field


def values_of(field: Field, kind: str, record_type: str, codes: CodeLists) -> Values:
    if kind == LINE:
        return {LINE: [line_of(field) or ""]}
    unlinked = _unlinked(field)
    values = {one.name: one.read(unlinked) for one in inputs_for(kind, record_type)}
    values["link"] = [SAME_LINK] if field.link else []
    if kind in VARIANT_TAGS:
        values |= detail_values(field, codes)
    return {name: texts for name, texts in values.items() if texts}


def with_edits(
    field: Field, kind: str, record_type: str, values: Values, catalogue: Catalogue
) -> Field | None:
    """Write a row's values into its field. Return None if the row is empty."""
    if kind == LINE:
        return with_line(field, values[LINE][0], catalogue) if values[LINE] else None
    edited = _with_link(field, "".join(values.get("link", ())), catalogue)
    typed_behind = []
    for one in inputs_for(kind, record_type):
        if not (edited.link and is_name_part(one.code)):
            edited, others = one.write(edited, values[one.name])
            typed_behind += others
    for code, value in typed_behind:
        # The forename has its place in the name, so a `$d` behind it means Aleph's dates.
        code = DATES if code == "d" and FIELDS[kind].names == "p" else code
        # Aleph's letter for the title of a part.
        code = "p" if code == "u" and edited.get("t") else code
        in_title = code in ("t", "p")
        # What is typed takes the place of an old value, unless that was typed just now too.
        spec = FIELDS[kind].by_code.get(code)
        replaces = spec and not spec.repeatable and edited.values(code) == field.values(code)
        texts = [*(() if replaces else edited.values(code)), value]
        edited = with_values(edited, code, list(filter(None, texts)), in_title=in_title)
    if kind in VARIANT_TAGS:
        shown = detail_values(field, catalogue.codes)
        changed = {
            name: values[name] for name in shown.keys() & values if values[name] != shown[name]
        }
        edited = with_details(edited, changed, catalogue.codes, record_type)
    if field_label(edited) != field_label(field):
        edited = _with_typed_link(edited, catalogue)
        # The page fills it in too, but a save may come first.
        edited = with_script(with_number_linked(catalogue, edited))
    if edited.subfields != field.subfields:
        edited = with_identifier_read(edited)
    if bool(edited.get("U")) != bool(field.get("U")) and "T" in FIELDS[kind].by_code:
        # PICA wants the pairing number wherever a script is named.
        edited = with_values(edited, "T", ["01"] if edited.get("U") else [])
    return edited if edited.subfields or edited.link else None


def script_to_fill_in(field: Field | None) -> str:
    scripts = script_of(field_label(field)) if field and not field.link else []
    return scripts[0] if len(scripts) == 1 and scripts != ["Latn"] else ""


def with_script(field: Field) -> Field:
    """Add `$U` and its pairing number to a name that has none, where the script is certain."""
    spec = FIELDS.get(field.tag)
    takes_one = spec and spec.names and {"T", "U"} <= spec.by_code.keys() and not field.get("U")
    script = script_to_fill_in(field) if takes_one else ""
    return with_values(with_values(field, "U", [script]), "T", ["01"]) if script else field


def _with_link(field: Field, wanted: str, catalogue: Catalogue) -> Field:
    if wanted == SAME_LINK:
        return field
    number = Link(local=int(wanted)) if wanted.isdecimal() else read_number(wanted)
    link = number and known_by_number(catalogue, number)
    return with_link(field, link) if link else _unlinked(field)


def _with_typed_link(field: Field, catalogue: Catalogue) -> Field:
    """Read `!...!Weimar` and `!040651053!Weimar` in a name's input as a line of PICA3 is read."""
    found = field.tag in LINKING_TAGS and _LINK_BEFORE_NAME.fullmatch(field.get("a"))
    if not found:
        return field
    name = with_values(field, "a", [found[2]])
    line = (line_of(name) or "").replace(" ", f" !{found[1] or '...'}!", 1)
    return with_line(Field("", key=field.key), line, catalogue)


def link_value(link: Link) -> str:
    """Return what a row's link input holds for a chosen target: its id here, or else a number."""
    return str(link.local or link_ids(link)[0])


def _unlinked(field: Field) -> Field:
    """Replace the field's link by its target's name as text."""
    if not field.link:
        return field
    name, number = field.link.heading, field.link.gnd or field.link.idn
    if not name and number and field.tag in LINKING_TAGS:
        name = (("a", number),)
    return replace(field, subfields=(*name, *field.subfields), link=None)
