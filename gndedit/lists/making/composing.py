"""The record that a row of a new person becomes. Preview, job and editor all get it from here."""

from collections.abc import Iterable, Iterator
from functools import reduce

from django.db.models import QuerySet

from gndedit import rules
from gndedit.accounts.models import User
from gndedit.codes.starters import blank_person
from gndedit.gnd.codes import PROFESSION_CODES
from gndedit.gnd.defaults import default_codes
from gndedit.gnd.fields import FIELDS
from gndedit.gnd.order import with_field, with_keyed_field, with_only, with_values
from gndedit.gnd.record import Field, Record
from gndedit.gnd.record_types import with_level
from gndedit.lists.facts import missing_facts
from gndedit.lists.making.common import Common, Notes
from gndedit.lists.making.links import TAGS, Linker
from gndedit.lists.models import Decision, PersonList, Row
from gndedit.lists.reading import layout_of
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.storage.serialization import fingerprint
from gndedit.records.write.save import with_new_keys

#: So many later rows of the same person add their facts and shelf marks.
_MOST_REPEATS = 20


def to_make(person_list: PersonList) -> QuerySet[Row]:
    """Select the rows that wait for a record. A person's later rows get that of the first."""
    return person_list.rows.filter(decision=Decision.NEW, record=None, same_as=None)


def made(person_list: PersonList) -> QuerySet[Row]:
    """Select the rows from which a record was made."""
    return person_list.rows.filter(decision=Decision.NEW, record__isnull=False, same_as=None)


def settings_digest(person_list: PersonList) -> str:
    """Sum up what shapes all records, so that a preview left open can be told from a fresh one."""
    choices = person_list.link_choices.order_by("pk").values_list("text", "link", "left_out")
    return fingerprint(person_list.settings, person_list.layout, list(choices))


class Composer:
    """Serves one request or one step of a job, as its catalogue does."""

    def __init__(self, person_list: PersonList, user: User) -> None:
        self.catalogue = StoreCatalogue()
        self._common = Common.of(person_list)
        self._layout = layout_of(person_list)
        self._more = self._common.more_fields()
        self._linker = Linker(person_list, self.catalogue)
        self._level = user.level
        self._codes = [one for one in blank_person(user.level).fields if one.subfields]

    def record(self, row: Row) -> Record:
        """Return the row's record at the user's level, without an id."""
        rows = [row, *row.repeats.order_by("number")[:_MOST_REPEATS]]
        record = reduce(_with_facts, rows[1:], row.as_record or Record())
        record = record.with_fields(self._without_notes(record.fields))
        record = reduce(with_field, self._notes(rows), record)
        sources = filter(None, (self._common.source_field(one.cells, self._layout) for one in rows))
        record = self._with_common(reduce(with_field, sources, record))
        # Without the relations, since a fix would link what the user wants kept as text.
        relations = record.all(*TAGS)
        rest = record.with_fields(one for one in record.fields if one.tag not in TAGS)
        record = rules.fixed(with_level(rest, self._level), self.catalogue)
        record = reduce(with_field, self._linked(relations, record), record)
        return record.with_fields(dict.fromkeys(one.with_key("") for one in record.fields))

    @staticmethod
    def _without_notes(fields: Iterable[Field]) -> Iterator[Field]:
        return (one for one in fields if one.tag != Notes.EDITORIAL)

    def _notes(self, rows: list[Row]) -> Iterator[Field]:
        tag = self._common.notes
        for row in rows if tag else ():
            for note in (row.as_record or Record()).values(Notes.EDITORIAL):
                yield Field(tag, (("b" if tag == Notes.BIOGRAPHY else "a", note),))

    def _with_common(self, record: Record) -> Record:
        """Add what holds for all. A field that cannot repeat is the row's, if it has its own."""
        assumed = {one.content for one in default_codes(record.type)}
        own = {one.tag for one in record.fields if one.content not in assumed}
        countries = tuple(("a", code) for code in self._common.countries.split(";") if code)
        for field in (
            *(self._codes if record.type == "p" else ()),
            *([Field("043", countries)] if countries else ()),
            *self._more,
        ):
            if FIELDS[field.tag].repeatable:
                record = with_field(record, field)
            elif field.tag not in own:
                record = with_only(record, field)
        return record

    def _linked(self, relations: list[Field], record: Record) -> Iterator[Field]:
        feminine, seen = record.values("375") == ["f"], set()
        wants_main = any(one.get("4") == "berc" for one in relations)
        for field in filter(None, (self._linker.linked(f, feminine=feminine) for f in relations)):
            is_profession = field.tag == "550" and field.get("4") in PROFESSION_CODES
            # Two spellings of a profession may have been linked to one subject.
            mark = (
                field.tag,
                field.link,
                *(field.without("4") if is_profession else field).subfields,
            )
            if mark not in seen:
                seen.add(mark)
                if is_profession:
                    field = with_values(field, "4", ["berc" if wants_main else "beru"])
                    wants_main = False
                yield field


def _with_facts(record: Record, row: Row) -> Record:
    """Add what a later row of the same person knows."""
    record = with_new_keys(record.with_fields(one.with_key("") for one in record.fields), 1)
    for fact in missing_facts(row.as_record or Record(), record):
        if fact.field.key:
            record = with_keyed_field(record, fact.field.key, fact.field)
        else:
            record = with_field(record, fact.field)
    return record
