"""What is derived from a record so that it can be found and listed."""

from collections.abc import Iterator, Sequence

from gndedit.gnd.catalogue import as_target
from gndedit.gnd.dates import period_text
from gndedit.gnd.fields import tags_with
from gndedit.gnd.folding import fold
from gndedit.gnd.identifiers import bare_number, other_numbers
from gndedit.gnd.names import field_label
from gndedit.gnd.record import Field, Record
from gndedit.gnd.schema import Role
from gndedit.records.catalogue import summary_of
from gndedit.records.ids import ids_of
from gndedit.records.models import Identifier, IndexedName, IndexedWord, State, StoredRecord

_NAME_TAGS = tags_with(Role.VARIANT, Role.EQUIVALENT)
_TELLING_CODES = ("berc", "beru", "obin", "adel")


def summarise(stored: StoredRecord, record: Record) -> None:
    """Sets the derived columns."""
    target = as_target(record)
    stored.type, stored.level = record.type, record.level
    stored.gnd, stored.idn = record.gnd_number or None, record.idn or None
    stored.state = (
        State.REDIRECT
        if record.is_redirect
        else (State.DELETED if record.is_deletion else State.ACTIVE)
    )
    stored.heading = field_label(Field("", link=target.link))
    stored.dates = period_text(target.link.dates)
    subjects = [field for field in record.all("550") if field.get("4") in _TELLING_CODES]
    subjects.sort(key=lambda field: _TELLING_CODES.index(field.get("4")))
    stored.description = ", ".join(field_label(field) for field in subjects[:3])
    stored.summary = summary_of(target)


def remove_entries(record_ids: Sequence[int]) -> None:
    for table in (Identifier, IndexedName, IndexedWord):
        table.objects.filter(record__in=record_ids).delete()


def add_entries(entries: Sequence[tuple[StoredRecord, Record]]) -> None:
    Identifier.objects.bulk_create(row for pair in entries for row in _identifiers(*pair))
    names = [name for pair in entries for name in _names(*pair)]
    IndexedName.objects.bulk_create(names)
    words = {(name.record_id, word) for name in names for word in name.words.split()}
    IndexedWord.objects.bulk_create(IndexedWord(record_id=pk, word=word) for pk, word in words)


def _identifiers(stored: StoredRecord, record: Record) -> Iterator[Identifier]:
    own = dict.fromkeys(filter(None, [*ids_of(as_target(record).link), stored.alias]))
    for name in own:
        yield Identifier(record=stored, number=bare_number(name), name=name)
    for number in set(map(bare_number, other_numbers(record))) - set(map(bare_number, own)):
        yield Identifier(record=stored, number=number, name="")


def _names(stored: StoredRecord, record: Record) -> Iterator[IndexedName]:
    seen = {""}
    for at, label in enumerate([stored.heading, *map(field_label, record.all(*_NAME_TAGS))]):
        words = " ".join(fold(label))
        if words not in seen:
            seen.add(words)
            yield IndexedName(record=stored, preferred=at == 0, label=label, words=words)
