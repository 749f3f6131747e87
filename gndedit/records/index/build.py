"""What is derived from a record so that it can be found and listed."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from django.db import transaction

from gndedit.gnd.catalogue import as_target
from gndedit.gnd.codes import PROFESSION_CODES
from gndedit.gnd.dates import STAMP_TAGS, period_text
from gndedit.gnd.fields import tags_with
from gndedit.gnd.identifiers import bare_number, other_numbers, record_ids
from gndedit.gnd.limits import INDEXED_CHARACTERS, INDEXED_TERM_BYTES
from gndedit.gnd.names import field_label, name_subfields, without_sort_marks
from gndedit.gnd.names.folding import filing_key, fold, other_words
from gndedit.gnd.names.phonetics import sound
from gndedit.gnd.record import Field, Link, Record
from gndedit.gnd.schema import FieldRole
from gndedit.records.catalogue import summary_of
from gndedit.records.index import terms
from gndedit.records.index.terms import Kind
from gndedit.records.models import Identifier, State, StoredRecord
from gndedit.records.models.index import IndexedName, IndexedTerms, KnownWord
from gndedit.records.paging import in_pages
from gndedit.records.storage.bulk import KeptRows, Row, delete_rows, insert_missing, insert_values
from gndedit.records.storage.ids import ids_of, local_id
from gndedit.records.storage.rows import load_records

_NAME_TAGS = tags_with(FieldRole.VARIANT, FieldRole.EQUIVALENT)
_UNINDEXED_TAGS = frozenset([*STAMP_TAGS, *tags_with(FieldRole.NOTE)])
_TELLING_CODES = (*PROFESSION_CODES, "obin", "adel")
_NON_SORTING = re.compile(r"^[^@]*[ ']@|\{\S*|\x98[^\x9c]*\x9c")
_REBUILT_AT_ONCE = 500


class Entries(NamedTuple):
    """A record's rows in the index, each without the record's id."""

    numbers: list[Row]
    names: list[Row]
    terms: str
    #: With their sounds.
    words: list[tuple[str, str]]


def summarise(stored: StoredRecord, record: Record) -> None:
    """Set the derived columns of `stored`, without saving it."""
    vars(stored).update(summary_columns(record))


def summary_columns(record: Record) -> dict[str, Any]:
    """Work out the derived columns of a `StoredRecord`."""
    target = as_target(record)
    subjects = [field for field in record.all("550") if field.get("4") in _TELLING_CODES]
    subjects.sort(key=lambda field: _TELLING_CODES.index(field.get("4")))
    ending = State.REDIRECT if record.is_redirect else State.DELETED
    return {
        "type": record.type,
        "level": record.level,
        "state": ending if record.is_redirect_or_deleted else State.ACTIVE,
        "gnd": _if_indexable(record.gnd_number),
        "idn": _if_indexable(record.idn),
        "heading": field_label(Field("", link=target.link))[:INDEXED_CHARACTERS],
        "dates": period_text(target.link.dates),
        "description": ", ".join(map(field_label, subjects[:3])),
        "summary": summary_of(target),
    }


def _if_indexable(number: str) -> str | None:
    return number if 0 < len(number) <= INDEXED_CHARACTERS else None


def remove_entries(record_ids: Sequence[int], kept: KeptRows = ()) -> None:
    delete_rows((Identifier, IndexedName, IndexedTerms), record_ids, kept)


def indexed_part(record: Record) -> Record:
    """Return the fields on which the entries depend: all but stamps and notes."""
    return record.with_fields([one for one in record.fields if one.tag not in _UNINDEXED_TAGS])


def entries_of(record: Record, heading: str, dates: str) -> Entries:
    record = indexed_part(record)
    names: list[Row] = []
    found, words = _of_names(record, heading, dates, names)
    filed = " ".join(dict.fromkeys(terms.of_facts(record) + found))
    if len(data := filed.encode()) > INDEXED_TERM_BYTES:
        filed = data[:INDEXED_TERM_BYTES].rpartition(b" ")[0].decode()
    return Entries(_numbers(record), names, filed, [_known(w) for w in words if len(w) > 2])


def add_entries(entries: Sequence[tuple[StoredRecord, Entries]], kept: KeptRows = ()) -> None:
    numbers: list[Row] = []
    for stored, own in entries:
        if (Identifier, stored.pk) in kept:
            continue
        given = [(str(stored.pk), local_id(stored.pk))]
        if stored.alias:
            given.append((bare_number(stored.alias), stored.alias))
        numbers += [(stored.pk, *row) for row in dict.fromkeys([*given, *own.numbers])]
    insert_values(Identifier, ("record_id", "number", "name"), numbers)
    _add_names([(s.pk, own) for s, own in entries if (IndexedName, s.pk) not in kept])
    _add_terms([(s.pk, own) for s, own in entries if (IndexedTerms, s.pk) not in kept])


def _add_terms(entries: Sequence[tuple[int, Entries]]) -> None:
    insert_values(IndexedTerms, ("record_id", "terms"), [(pk, own.terms) for pk, own in entries])


def _add_names(entries: Sequence[tuple[int, Entries]]) -> None:
    names = [(pk, *row) for pk, own in entries for row in own.names]
    insert_values(IndexedName, ("record_id", "preferred", "label", "words", "filing"), names)
    # Sorted, so that two writers wait for each other's new words in one order.
    words = sorted({word for _, own in entries for word in own.words})
    insert_missing(KnownWord, ("word", "sound"), words)


@transaction.atomic
def fill_if_empty() -> None:
    """Build the search index anew after a migration has emptied it, or only its terms."""
    if IndexedTerms.objects.exists():
        return
    has_names = IndexedName.objects.exists()
    for page in in_pages(StoredRecord.objects.defer("imported"), _REBUILT_AT_ONCE):
        pairs = zip(page, load_records(page), strict=True)
        entries = [(s.pk, entries_of(record, s.heading, s.dates)) for s, record in pairs]
        _add_names([] if has_names else entries)
        _add_terms(entries)


@lru_cache(maxsize=4096)
def _known(word: str) -> tuple[str, str]:
    word = word[: terms.LONGEST_WORD]
    return word, sound(word)


def _numbers(record: Record) -> list[Row]:
    own = {name: bare_number(name) for name in ids_of(Link(other_ids=tuple(record_ids(record))))}
    others = set(map(bare_number, other_numbers(record))).difference(own.values())
    return [*zip(own.values(), own, strict=True), *((number, "") for number in sorted(others))]


def _of_names(
    record: Record, heading: str, period: str, rows: list[Row]
) -> tuple[list[str], set[str]]:
    """Adds a row for each name. Returns the names' terms and their words."""
    found: list[str] = []
    all_words: set[str] = set()
    seen: set[tuple[object, ...]] = set()
    filings: set[bytes] = set()
    # Namesakes are filed by their dates.
    dates = b"\0" + period[:20].encode()
    for at, field in enumerate([record.heading, *record.all(*_NAME_TAGS)]):
        if not field:
            continue
        label = field_label(field) if at else heading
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
        rows.append((not at, label, f"{' '.join(words)}|{' '.join(others)}", filing))
    for word in sorted(all_words):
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
