"""Turns records into the API's answers."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.http import HttpRequest
from django.urls import reverse

from gndedit import rules
from gndedit.api.access import caller_of
from gndedit.api.v1 import answers
from gndedit.editor.display.addresses import dnb_address
from gndedit.editor.text.line import line_of
from gndedit.editor.text.mode import Line, lines_of
from gndedit.formats.linked_data.dates import date_literal
from gndedit.gnd.catalogue import LINKING_TAGS, Catalogue, link_label, with_current_links
from gndedit.gnd.codes import PROFESSION_CODES, CodeLists, Table
from gndedit.gnd.dates import period_text
from gndedit.gnd.fields import FIELDS, VARIANT_TAGS
from gndedit.gnd.identifiers import identifier_address
from gndedit.gnd.messages import Text
from gndedit.gnd.names import field_kind, field_label, without_sort_marks
from gndedit.gnd.record import Field, Link, Record
from gndedit.i18n import say
from gndedit.records.catalogue import StoreCatalogue, stored_target
from gndedit.records.flags.findings import open_flags
from gndedit.records.models import StoredRecord
from gndedit.records.storage.rows import load_record
from gndedit.records.work.status import statuses
from gndedit.search.numbers import survivor

_NAME_PARTS = {
    "surname": "a",
    "forename": "d",
    "prefix": "c",
    "personal_name": "P",
    "numbering": "n",
    "addition": "l",
}


def summary(request: HttpRequest, stored: StoredRecord, codes: CodeLists) -> dict[str, Any]:
    """Return the members of `answers.Summary`."""
    return {
        "id": stored.pk,
        "gnd": stored.gnd,
        "name": stored.heading,
        "dates": stored.dates or None,
        "description": stored.description or None,
        "type": _coded(codes, Table.RECORD_TYPE, stored.type),
        "state": stored.state,
        "url": _address(request, "api:record", stored.pk),
        "page": _address(request, "record", stored.pk),
    }


def _address(request: HttpRequest, route: str, pk: int) -> str:
    """Return a record's absolute address. A request resolves each route only once."""
    known = vars(request).setdefault("record_addresses", {})
    if route not in known:
        known[route] = request.build_absolute_uri(reverse(route, args=[0])).rpartition("0")
    start, _, end = known[route]
    return f"{start}{pk}{end}"


def whole(request: HttpRequest, stored: StoredRecord) -> answers.Record:
    """Describe a record, with the office's work on it only for the holder of a token."""
    record, catalogue = load_record(stored), StoreCatalogue()
    catalogue.expect_links([record])
    record, codes = with_current_links(record, catalogue), catalogue.codes
    relations = [_relation(field, catalogue) for field in record.all(*LINKING_TAGS)]
    lines = lines_of(record, "pica3", catalogue)
    spelt = {line.key: line.text for line in lines}
    return answers.Record(
        **summary(request, stored, codes),
        uri=dnb_address(Link(gnd=record.gnd_number)) or None,
        version=stored.version,
        changed_at=stored.changed_at,
        level=stored.level or None,
        merged_into=_merged_into(stored),
        name_parts=_name_parts(record),
        variant_names=[_variant(field, codes) for field in record.all(*VARIANT_TAGS)],
        birth=_event(record, "a", "ortg", catalogue),
        death=_event(record, "b", "orts", catalogue),
        periods=[
            answers.Period(text=period_text(field.subfields), kind=_role(field, codes))
            for field in record.all("548")
        ],
        genders=[_coded(codes, Table.GENDER, code) for code in record.values("375")],
        countries=[_coded(codes, Table.COUNTRY, code) for code in record.values("043")],
        languages=[_coded(codes, Table.LANGUAGE, code) for code in record.values("377")],
        professions=[
            _target(f, catalogue) for f in record.all("550") if f.get("4") in PROFESSION_CODES
        ],
        relations=relations,
        identifiers=[
            answers.Identifier(
                source=f.get("S"), value=f.get("0"), url=identifier_address(f) or None
            )
            for f in record.all("024")
        ],
        biography=[_note(field) for field in record.all("678")],
        publications=[_publication(field) for field in record.all("672")],
        sources=[_note(field) for field in record.all("670")],
        fields=[record_field(field, spelt.get(field.key)) for field in record.fields],
        pica3=pica3(lines),
        work=_work(stored) if caller_of(request).user else None,
    )


def pica3(lines: Iterable[Line]) -> str:
    return "\n".join(line.text for line in lines)


def record_field(field: Field, spelt: str | None = None) -> answers.RecordField:
    """Describe a field. `spelt` is its line of PICA3, if the caller has that already."""
    label = say(FIELDS[field.tag].label) if field.tag in FIELDS else field.tag
    line = spelt or line_of(field)
    return answers.RecordField(key=field.key, tag=field.tag, label=label, pica3=line)


def finding(found: rules.Finding, record: Record) -> answers.Finding:
    return answers.Finding(
        rule=found.rule,
        level=found.level.value,
        message=say(found.message),
        tag=found.tag,
        subfield=found.subfield or None,
        pica3=None if found.position is None else line_of(record.fields[found.position]),
    )


def _coded(codes: CodeLists, table: Table, code: str) -> answers.Coded:
    listed = codes.get(table, code)
    return answers.Coded(code=code, label=say(listed.label) if listed else code)


def _role(field: Field, codes: CodeLists) -> answers.Coded | None:
    return _coded(codes, Table.RELATION, field.get("4")) if field.get("4") else None


def _merged_into(stored: StoredRecord) -> answers.Target | None:
    if (heir := survivor(stored)) != stored:
        return answers.Target(name=heir.heading, id=heir.pk, gnd=heir.gnd)
    link = stored_target(stored).redirected_to
    return answers.Target(name=link_label(link), id=None, gnd=link.gnd or None) if link else None


def _name_parts(record: Record) -> answers.NameParts | None:
    if record.type not in ("p", "n") or not (heading := record.first("100")):
        return None
    parts = {name: without_sort_marks(heading.get(code)) for name, code in _NAME_PARTS.items()}
    return answers.NameParts(**{name: part or None for name, part in parts.items()})


def _variant(field: Field, codes: CodeLists) -> answers.VariantName:
    return answers.VariantName(
        name=field_label(field),
        kind=_role(field, codes),
        script=field.get("U") or None,
        language=field.get("L") or None,
    )


def _target(field: Field, catalogue: Catalogue) -> answers.Target:
    held = catalogue.resolve(field.link) if field.link else None
    gnd = (held and held.link.gnd) or (field.link and field.link.gnd) or None
    return answers.Target(name=field_label(field), id=held.link.local if held else None, gnd=gnd)


def _relation(field: Field, catalogue: Catalogue) -> answers.Relation:
    return answers.Relation(
        **dict(_target(field, catalogue)),
        type=_coded(catalogue.codes, Table.RECORD_TYPE, field_kind(field)),
        relation=_role(field, catalogue.codes),
        period=field.get("Z") or None,
        remark="; ".join(field.values("v")) or None,
    )


def _with_role(record: Record, tag: str, *roles: str) -> Iterator[Field]:
    return (field for role in roles for field in record.all(tag) if field.get("4") == role)


def _event(record: Record, side: str, role: str, catalogue: Catalogue) -> answers.Event | None:
    """Return a birth or a death. `side` is the subfield of 548 that holds its date."""
    texts = [f.get(side) for f in _with_role(record, "548", "datx", "datl") if f.get(side)]
    place = next(_with_role(record, "551", role), None)
    if not (texts or place):
        return None
    return answers.Event(
        date=next((one.text for one in map(date_literal, texts) if one.datatype), None),
        text=texts[0] if texts else None,
        place=_target(place, catalogue) if place else None,
    )


def _note(field: Field) -> answers.Note:
    # A website will put it into a link, where `javascript:` would run.
    urls = (url for url in field.values("u") if url.lower().startswith(("http://", "https://")))
    first, rest = field.values("a"), field.values("b")
    return answers.Note(
        text="; ".join(first or rest) or None,
        details="; ".join(rest if first else ()) or None,
        url=next(urls, None),
    )


def _publication(field: Field) -> answers.Publication:
    return answers.Publication(
        title=without_sort_marks(field.get("a")),
        subtitle=field.get("b") or None,
        year=field.get("f") or None,
    )


def _work(stored: StoredRecord) -> answers.Work:
    status = statuses([stored.pk]).get(stored.pk)
    flags = [
        answers.OpenFlag(
            id=flag.pk,
            reason=answers.Coded(code=flag.reason, label=flag.get_reason_display()),
            message=say(Text(**flag.message)) if flag.message else flag.note,
        )
        for flag in open_flags().filter(record=stored).order_by("pk")
    ]
    coded = answers.Coded(code=status.value, label=str(status.label)) if status else None
    return answers.Work(status=coded, flags=flags)
