"""What is derived from a record so that it can be found and listed."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain

from django.db import connection, transaction
from django.db.models import Model

from gndedit.gnd.catalogue import as_target
from gndedit.gnd.dates import period_text
from gndedit.gnd.fields import tags_with
from gndedit.gnd.folding import filing_key, fold, other_words
from gndedit.gnd.identifiers import bare_number, other_numbers, record_ids
from gndedit.gnd.limits import INDEXED_CHARACTERS
from gndedit.gnd.names import field_label, name_subfields, without_sort_marks
from gndedit.gnd.record import Field, Link, Record
from gndedit.gnd.schema import Role
from gndedit.gnd.sounds import sound
from gndedit.records import terms
from gndedit.records.catalogue import summary_of
from gndedit.records.ids import ids_of
from gndedit.records.index_models import IndexedName, IndexedTerms, KnownWord
from gndedit.records.models import Identifier, State, StoredRecord
from gndedit.records.rows import load_records
from gndedit.records.terms import Kind

_NAME_TAGS = tags_with(Role.VARIANT, Role.EQUIVALENT)
_TELLING_CODES = ("berc", "beru", "obin", "adel")
_NON_SORTING = re.compile(r"^[^@]*[ ']@|\{\S*|\x98[^\x9c]*\x9c")
# Below the number of parameters that SQLite takes in one query.
_PARAMETERS = 990
_REBUILT_AT_ONCE = 500

_Row = tuple[object, ...]


def summarise(stored: StoredRecord, record: Record) -> None:
    """Sets the derived columns."""
    target = as_target(record)
    stored.type, stored.level = record.type, record.level
    stored.gnd, stored.idn = _if_indexable(record.gnd_number), _if_indexable(record.idn)
    stored.state = (
        State.REDIRECT
        if record.is_redirect
        else (State.DELETED if record.is_deletion else State.ACTIVE)
    )
    stored.heading = field_label(Field("", link=target.link))[:INDEXED_CHARACTERS]
    stored.dates = period_text(target.link.dates)
    subjects = [field for field in record.all("550") if field.get("4") in _TELLING_CODES]
    subjects.sort(key=lambda field: _TELLING_CODES.index(field.get("4")))
    stored.description = ", ".join(field_label(field) for field in subjects[:3])
    stored.summary = summary_of(target)


def _if_indexable(number: str) -> str | None:
    return number if 0 < len(number) <= INDEXED_CHARACTERS else None


def remove_entries(record_ids: Sequence[int]) -> None:
    for table in (Identifier, IndexedName, IndexedTerms):
        table.objects.filter(record__in=record_ids).delete()


def add_entries(entries: Sequence[tuple[StoredRecord, Record]]) -> None:
    numbers = [row for pair in entries for row in _identifiers(*pair)]
    _insert(Identifier, "record_id, number, name", numbers)
    add_search_entries(entries)


def add_search_entries(entries: Sequence[tuple[StoredRecord, Record]]) -> None:
    names: list[_Row] = []
    filed: list[_Row] = []
    vocabulary: set[str] = set()
    for stored, record in entries:
        found, words = _of_names(stored, record, names)
        found += terms.of_facts(record)
        filed.append((stored.pk, " ".join(dict.fromkeys(found))))
        vocabulary |= words
    _insert(IndexedName, "record_id, preferred, label, words, filing", names)
    _insert(IndexedTerms, "record_id, terms", filed)
    # Sorted, so that two writers wait for each other's new words in one order.
    known = sorted({word[: terms.LONGEST_WORD] for word in vocabulary if len(word) > 2})
    _insert(KnownWord, "word, sound", [(w, sound(w)) for w in known], "ON CONFLICT DO NOTHING")


@transaction.atomic
def fill_if_empty() -> None:
    """Builds the search index anew after a migration has emptied it."""
    if IndexedTerms.objects.exists():
        return
    records, last = StoredRecord.objects.defer("imported").order_by("pk"), 0
    while page := list(records.filter(pk__gt=last)[:_REBUILT_AT_ONCE]):
        add_search_entries(list(zip(page, load_records(page), strict=True)))
        last = page[-1].pk


def _insert(table: type[Model], columns: str, rows: Sequence[_Row], ending: str = "") -> None:
    # Many rows in one statement: FTS5 writes a new segment after each.
    width = columns.count(",") + 1
    row, at_once = f"({','.join(['%s'] * width)})", _PARAMETERS // width
    with connection.cursor() as cursor:
        for start in range(0, len(rows), at_once):
            batch = rows[start : start + at_once]
            values = ",".join([row] * len(batch))
            sql = f"INSERT INTO {table._meta.db_table} ({columns}) VALUES {values} {ending}"
            cursor.execute(sql, list(chain.from_iterable(batch)))  # type: ignore[arg-type]


def _identifiers(stored: StoredRecord, record: Record) -> Iterator[_Row]:
    link = Link(local=record.id, other_ids=tuple(record_ids(record)))
    own = {name: bare_number(name) for name in (*ids_of(link), stored.alias) if name}
    for name, number in own.items():
        yield stored.pk, number, name
    for number in set(map(bare_number, other_numbers(record))).difference(own.values()):
        yield stored.pk, number, ""


def _of_names(stored: StoredRecord, record: Record, rows: list[_Row]) -> tuple[list[str], set[str]]:
    """Adds a row for each name. Returns the names' terms and their words."""
    found: list[str] = []
    all_words: set[str] = set()
    seen: set[_Row] = set()
    filings: set[bytes] = set()
    # Namesakes are filed by their dates.
    dates = b"\0" + stored.dates[:20].encode()
    for at, field in enumerate([record.heading, *record.all(*_NAME_TAGS)]):
        if not field:
            continue
        label = field_label(field) if at else stored.heading
        sorting = _sorting_part(label, field)
        words, filing = fold(label), filing_key(sorting)
        if not words or (filing, *words) in seen:
            continue
        seen.add((filing, *words))
        # Filing key and record make a place in the alphabetical index, so they must not repeat.
        filing += dates + (b"\0%d" % at if filing in filings else b"")
        filings.add(filing.partition(b"\0")[0])
        kind = Kind.VARIANT_NAME if at else Kind.PREFERRED_NAME
        found.append(terms.name(kind, words))
        sorting_words = words
        if sorting != label:
            sorting_words = fold(sorting) or words
            found.append(terms.name(kind, sorting_words))
        if not at:
            found += terms.of_word(Kind.SURNAME, sorting_words[0])
        others = sorted(other_words(label, words))
        all_words.update(words, others)
        rows.append((stored.pk, not at, label, f"{' '.join(words)}|{' '.join(others)}", filing))
    for word in all_words:
        found += terms.of_word(Kind.WORD, word)
    return found, all_words


def _sorting_part(label: str, field: Field) -> str:
    """The name without a person's trailing prefix and what the sort marks leave out."""
    sorting = label
    for code, value in name_subfields(field):
        if code == "c" and field.tag.endswith("00"):
            before, _, after = sorting.rpartition(f" {without_sort_marks(value)}")
            sorting = before + after
        elif "@" in value or "{" in value or "\x98" in value:
            sorting = sorting.replace(without_sort_marks(value), _NON_SORTING.sub("", value), 1)
    return sorting.strip() or label
