"""One search for the search page, the link picker and the command line."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, Q, QuerySet

from gndedit.gnd.folding import fold
from gndedit.gnd.identifiers import bare_number
from gndedit.records.catalogue import StoreCatalogue, stored_target
from gndedit.records.models import Identifier, IndexedName, IndexedWord, State, StoredRecord

_MOST_WORDS = 12
_LAST_CHARACTER = "\U0010ffff"


@dataclass(frozen=True)
class Hit:
    record: StoredRecord
    #: The variant name that matched, if the preferred one did not.
    variant: str = ""


def search(query: str, *, types: str = "", limit: int | None = 50) -> list[Hit]:
    """The best hits first: by number, then exact names, then names with these word beginnings."""
    found = {stored.pk: Hit(stored) for stored in _by_number(query, types)}
    names = _by_name(fold(query)[:_MOST_WORDS], types)[:limit]
    records = StoredRecord.objects.defer("imported").in_bulk([name.record_id for name in names])
    for name in names:
        hit = Hit(records[name.record_id], "" if name.preferred else name.label)
        found.setdefault(name.record_id, hit)
    return list(found.values())[:limit]


def namesakes(names: Iterable[str], *, types: str = "", limit: int = 200) -> list[int]:
    """The ids of records that have one of these names, folded and word order aside."""
    found = [
        name.record_id
        for words in map(fold, names)
        for name in _by_name(words, types)
        if sorted(name.words.split()) == sorted(words)
    ]
    return list(dict.fromkeys(found))[:limit]


def matching_ids(query: str, *, types: str = "") -> Iterator[int]:
    """The ids of all true hits, in rising order."""
    yield from sorted(hit.record.pk for hit in search(query, types=types, limit=None))


def record_for_gnd_number(number: str) -> StoredRecord | None:
    """The record that has this number now or took it over, past any redirects."""
    stored = StoredRecord.objects.filter(gnd=number.upper()).first()
    if not stored:
        known = Identifier.objects.filter(number=bare_number(number))
        row = known.filter(Q(name="") | Q(name__startswith="(DE-101)")).first()
        stored = row.record if row else None
    return survivor(stored) if stored else None


def survivor(stored: StoredRecord) -> StoredRecord:
    """The end of a chain of redirects, as far as the store holds it."""
    seen = {stored.pk}
    while stored.state == State.REDIRECT and (link := stored_target(stored).redirected_to):
        target = StoreCatalogue().resolve(link)
        if not target or not target.link.local or target.link.local in seen:
            break
        stored = StoredRecord.objects.get(pk=target.link.local)
        seen.add(stored.pk)
    return stored


def _by_number(query: str, types: str) -> Iterator[StoredRecord]:
    rows = Identifier.objects.filter(number=bare_number(query)).select_related("record")
    for row in rows.order_by("-name"):
        stored = survivor(row.record)
        if not types or stored.type in types:
            yield stored


def _with_word(word: str) -> QuerySet[IndexedWord]:
    # A range, because LIKE cannot use the index.
    return IndexedWord.objects.filter(word__gte=word, word__lt=word + _LAST_CHARACTER)


def _by_name(words: list[str], types: str) -> list[IndexedName]:
    """Each matching record's best name, the best first."""
    if not words:
        return []
    longest, *others = sorted(set(words), key=len, reverse=True)
    names = IndexedName.objects.filter(record__in=_with_word(longest).values("record"))
    for word in others:
        names = names.filter(Exists(_with_word(word).filter(record=OuterRef("record"))))
    if types:
        names = names.filter(record__type__in=list(types))
    best: dict[int, IndexedName] = {}
    for name in sorted(names, key=lambda name: _rank(name, words)):
        best.setdefault(name.record_id, name)
    return list(best.values())


def _rank(name: IndexedName, words: list[str]) -> tuple[object, ...]:
    own = name.words.split()
    unmatched = sum(not any(part.startswith(word) for part in own) for word in words)
    return (
        unmatched,
        sorted(own) != sorted(words),
        not name.preferred,
        sum(word not in own for word in words),
        own[0] not in words,
        name.words,
    )
