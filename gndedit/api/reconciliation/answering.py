"""The candidates for a query: persons from the matcher, and all other records from the search."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from gndedit.api.hits import MOST_RANKED, living_hits
from gndedit.api.reconciliation import ids
from gndedit.api.reconciliation.reading import Reading, read
from gndedit.api.reconciliation.requests import Question
from gndedit.api.reconciliation.types import ANY, FAMILY, PERSON, letters_of, types_of
from gndedit.duplicates.identifying import identify
from gndedit.formats.tables.numbers import number_in
from gndedit.gnd.codes import CodeLists
from gndedit.gnd.limits import QUERY_CHARACTERS
from gndedit.gnd.messages import Text
from gndedit.gnd.names import field_label
from gndedit.gnd.names.folding import fold
from gndedit.gnd.record import Record
from gndedit.i18n import say, translatable
from gndedit.matching.verdict import Candidate, Verdict
from gndedit.records.models import State, StoredRecord
from gndedit.records.storage.rows import load_records
from gndedit.search.query import Query, read_query

# The matcher gives a match 80 or more. A name alone is never one.
_BY_ID, _SAME_NAME, _SAME_VARIANT, _SAME_WORDS, _NEAR = 100, 60, 50, 30, 15
_TOO_LONG = translatable("A query may have {count} characters.")(count=QUERY_CHARACTERS)
_OTHER_ID = translatable("The best candidate does not have the id {id}.")
_UNKNOWN_ID = translatable("No current record here has the id {id}.")


@dataclass
class Found:
    record: Record
    score: int
    is_match: bool = False
    #: The matcher's points, by what they are for.
    features: dict[str, float] = field(default_factory=dict)


def answer(question: Question, codes: CodeLists) -> dict[str, Any]:
    """Return the candidates, the best first, and `notes` on what was not read or is in doubt."""
    if len(question.text) > QUERY_CHARACTERS:
        return {"result": [], "notes": [say(_TOO_LONG)]}
    reading = read(question, codes)
    notes: list[Text] = []
    best: dict[int | None, Found] = {}
    for one in _candidates(question, reading, notes):
        if has_type(one.record, question):
            best.setdefault(one.record.id, one)
    found = sorted(best.values(), key=lambda one: (not one.is_match, -one.score))[: question.limit]
    for one in found[1:] if found and found[0].is_match else ():
        # OpenRefine sorts by score, and takes only the first as a match.
        one.score, one.is_match = min(one.score, found[0].score - 1), False
    # A body's or a place's name need not make sense to the reader of persons' names.
    notes = [*reading.notes, *notes] if _may_be_person(question) else notes
    result = [_as_json(one) for one in found]
    return {"result": result, "notes": list(dict.fromkeys(map(say, notes)))}


def has_type(record: Record, question: Question) -> bool:
    own = types_of(record)
    return (all if question.needs_all_types else any)(one in own for one in question.types)


def entity_json(shown: Candidate | StoredRecord) -> dict[str, Any]:
    """Give a record's id and name, and the few words that tell it from namesakes."""
    own = ids.id_of(shown.record if isinstance(shown, Candidate) else shown)
    description = " · ".join(filter(None, (shown.dates, shown.description)))
    return {"id": own, "name": shown.heading, "description": description}


def as_query(text: str, letters: str) -> Query:
    """Read a cell's text for the search. It is never a filter."""
    return read_query(text[:QUERY_CHARACTERS].replace(":", " "), letters)


def _may_be_person(question: Question) -> bool:
    return any(one.letters.startswith("p") and one is not FAMILY for one in question.types)


def _candidates(question: Question, reading: Reading, notes: list[Text]) -> Iterator[Found]:
    claimed = _claimed(reading, notes)
    if not reading.name:
        if claimed:
            yield Found(claimed, _BY_ID, not reading.is_unreadable)
        for one in reading.identifiers:
            yield from _by_search(f"{one.get('S')} {one.get('0')}", "", question.limit, _SAME_NAME)
        return
    if claimed and claimed.type != "n" and PERSON not in types_of(claimed):
        # The matcher knows only persons. For all others, a name has to confirm the number.
        is_confirmed = bool(_name_score(reading.name, claimed))
        yield Found(claimed, _BY_ID if is_confirmed else _SAME_WORDS, is_confirmed)
        if is_confirmed and has_type(claimed, question):
            return
    letters = letters_of(question.types) or ANY.letters
    is_matched = bool(reading.person) and _may_be_person(question)
    if reading.person and is_matched:
        persons = list(_by_matcher(reading.person, reading, claimed, question.limit, notes))
        yield from persons
        if persons and persons[0].is_match and has_type(persons[0].record, question):
            return
    wants_family = not question.types.isdisjoint({ANY, FAMILY})
    letters = letters.replace("p", "") if is_matched and not wants_family else letters
    if letters:
        # Whom the matcher has ruled out must not come back by name.
        yield from _by_search(reading.name, letters, MOST_RANKED, with_persons=not is_matched)


def _claimed(reading: Reading, notes: list[Text]) -> Record | None:
    if not reading.claimed:
        return None
    stored = ids.record_for(reading.claimed)
    if stored and stored.state == State.ACTIVE:
        return load_records([stored])[0]
    notes.append(_UNKNOWN_ID(id=reading.claimed))
    return None


def _by_matcher(
    person: Record, reading: Reading, claimed: Record | None, limit: int, notes: list[Text]
) -> Iterator[Found]:
    number = number_in("gnd", reading.claimed) or (claimed.gnd_number if claimed else "")
    outcome = identify(person, claimed=number, extra=[claimed] if claimed else (), limit=limit)
    notes += outcome.notes
    is_match = outcome.verdict is Verdict.MATCH and not reading.is_unreadable
    # The matcher checks GND numbers, and knows nothing of local ids.
    if is_match and reading.claimed and (not claimed or claimed.id != outcome.candidates[0].id):
        notes.append(_OTHER_ID(id=reading.claimed))
        is_match = False
    for at, candidate in enumerate(outcome.candidates):
        # OpenRefine can match each cell with its best candidate, so one ruled out is none.
        if candidate.score:
            points = defaultdict[str, float](float)
            for reason in candidate.reasons:
                points[reason.aspect.value] += reason.points
            yield Found(candidate.record, candidate.score, is_match and not at, dict(points))


def _by_search(
    text: str, letters: str, limit: int, score: int = 0, *, with_persons: bool = True
) -> Iterable[Found]:
    hits = living_hits(as_query(text, letters), limit)
    hits = [hit for hit in hits if with_persons or PERSON not in types_of(hit.record)]
    records = load_records([hit.record for hit in hits])
    return [
        Found(record, _NEAR if hit.near else score or _name_score(text, record) or _SAME_WORDS)
        for record, hit in zip(records, hits, strict=True)
    ]


def _name_score(text: str, record: Record) -> int:
    """Return the score for a whole name of the record, or 0."""
    words = fold(text)
    if record.heading and fold(field_label(record.heading)) == words:
        return _SAME_NAME
    variants = (field_label(one) for one in record.fields if one.tag.startswith("4"))
    return _SAME_VARIANT if any(fold(label) == words for label in variants) else 0


def _as_json(found: Found) -> dict[str, Any]:
    return {
        **entity_json(Candidate(found.record, ())),
        "score": found.score,
        "match": found.is_match,
        "type": [one.as_json() for one in types_of(found.record) if one.id != "Person"],
        "features": [{"id": name, "value": value} for name, value in found.features.items()],
    }
