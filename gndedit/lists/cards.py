"""What the decide page shows of a row and of each candidate."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from gndedit.codes.current import current_codes
from gndedit.formats.tables.code_words import CODE_TABLES
from gndedit.gnd.codes import PROFESSION_CODES, CodeLists, Table
from gndedit.gnd.dates import period_text
from gndedit.gnd.fields import FIELDS
from gndedit.gnd.messages import Text
from gndedit.gnd.names import field_label
from gndedit.gnd.names.folding import fold
from gndedit.gnd.record import Field, Record
from gndedit.i18n import say
from gndedit.lists.models import Row
from gndedit.records.index.build import summarise
from gndedit.records.models import State, StoredRecord
from gndedit.records.storage.rows import load_records
from gndedit.records.storage.serialization import record_from_json
from gndedit.search.numbers import survivor

_SELF_EVIDENT = (*PROFESSION_CODES, "affi", "beza", "rela")
_MOST_VALUES = 6


class Value(NamedTuple):
    text: str
    #: What kind it is, such as the place of birth.
    kind: str
    #: The row has its words too.
    in_row: bool


class Line(NamedTuple):
    label: str
    values: list[Value]
    more: int


@dataclass(frozen=True)
class CandidateCard:
    #: Unsaved if the record is only at the DNB.
    stored: StoredRecord
    score: int
    #: Each with whether it agrees.
    reasons: list[tuple[str, bool]]
    #: By aspect, such as `name` and `dates`: `agrees` or `against`.
    marks: dict[str, str]
    lines: list[Line]

    @property
    def choice(self) -> str:
        """The value of the button that takes it."""
        return f"record:{self.stored.pk}" if self.stored.pk else f"gnd:{self.stored.gnd}"


def said(stored: dict[str, Any]) -> str:
    """Return a text that is stored by language in that of the request."""
    return say(Text(stored["en"], stored["de"]))


def candidate_cards(row: Row, candidates: Sequence[dict[str, Any]]) -> list[CandidateCard]:
    """Describe candidates as their records are today: past merges, without deleted ones."""
    if not candidates:
        return []
    records = StoredRecord.objects.defer("imported")
    by_id = records.in_bulk([one["id"] for one in candidates if one["id"]])
    numbers = [one["gnd"] for one in candidates if not one["id"]]
    by_number = {one.gnd: one for one in records.filter(gnd__among=numbers)} if numbers else {}
    living: dict[object, tuple[dict[str, Any], StoredRecord]] = {}
    for candidate in candidates:
        known = by_id.get(candidate["id"]) or by_number.get(candidate["gnd"])
        stored = survivor(known) if known else StoredRecord()
        if stored.state == State.ACTIVE and (known or candidate.get("content")):
            living.setdefault(stored.pk or candidate["gnd"], (candidate, stored))
    loaded = {one.id: one for one in load_records([one for _, one in living.values() if one.pk])}
    words, codes = frozenset(fold(" ".join(row.cells))), current_codes()
    cards = []
    for candidate, stored in living.values():
        record = loaded.get(stored.pk) or record_from_json(candidate["content"])
        if not stored.pk:
            summarise(stored, record)
        reasons = sorted(candidate["reasons"], key=lambda one: not one["agrees"])
        marks = {one["aspect"]: "agrees" if one["agrees"] else "against" for one in reasons}
        told = [(said(one), one["agrees"]) for one in reasons]
        lines = _lines(record, words, codes)
        cards.append(CandidateCard(stored, candidate["score"], told, marks, lines))
    return cards


def _lines(record: Record, words: frozenset[str], codes: CodeLists) -> list[Line]:
    """Return what tells a person from namesakes. Values that the row has too come first."""
    dates = [one for one in record.all("548") if one.get("4") != "datl"]
    groups = (
        (_("Professions"), record.all("550")),
        (_("Places"), record.all("551")),
        (_("Dates"), dates),
        (_("Biography"), record.all("678")),
        (_("Other names"), record.all("400")),
        (_("Relations"), record.all("500", "510", "511")),
        (_("Works"), record.all("672", "692", "530")),
        (_("Identifiers"), record.all("024")),
        (_("Sources"), record.all("670")),
    )
    lines = []
    for label, fields in groups:
        if values := sorted(_values(fields, words, codes), key=lambda value: not value.in_row):
            lines.append(Line(label, values[:_MOST_VALUES], max(0, len(values) - _MOST_VALUES)))
    return lines


def _values(fields: list[Field], words: frozenset[str], codes: CodeLists) -> Iterator[Value]:
    seen = set()
    for field in fields:
        if (text := field_text(field)) and (text, field.get("4")) not in seen:
            seen.add((text, field.get("4")))
            own = set(fold(field.get("0") if field.tag == "024" else text))
            yield Value(text, relation_text(field, codes), bool(own) and own <= words)


def field_text(field: Field) -> str:
    """Return what a field says, without codes and subfield marks."""
    if field.tag == "548":
        return period_text(field.subfields)
    if field.tag == "024":
        return f"{field.get('S')} {field.get('0')}".strip()
    if table := CODE_TABLES.get(field.tag):
        codes = ((value, current_codes().get(table, value)) for value in field.values("a"))
        return ", ".join(say(code.label) if code else value for value, code in codes)
    if field.link or (field.tag in FIELDS and FIELDS[field.tag].names):
        return field_label(field)
    if field.tag == "678":
        return field.get("b")
    return field.get("a")


def relation_text(field: Field, codes: CodeLists) -> str:
    """Name the field's `$4`, unless the line's label says as much."""
    code = codes.get(Table.RELATION, field.get("4"))
    return say(code.label) if code and code.code not in _SELF_EVIDENT else ""
