"""The few stored persons with whom a record is compared, be it typed or a row of a list."""

import json
from collections.abc import Iterator

from gndedit.gnd.identifiers import bare_number
from gndedit.gnd.record import Record
from gndedit.matching.dates import SAME_YEAR, date_reasons, life_of
from gndedit.matching.name_fit import best_fit, may_fit
from gndedit.matching.names import compared_name
from gndedit.matching.person import Person
from gndedit.matching.score import POSSIBLE
from gndedit.records.catalogue import dates_in
from gndedit.records.flags.duplicates import told_apart
from gndedit.records.models import Identifier, State, StoredRecord
from gndedit.records.models.index import IndexedName
from gndedit.records.storage.lookups import rows_among
from gndedit.records.storage.rows import load_by_id
from gndedit.records.storage.serialization import pairs
from gndedit.search.engine import namesakes, resembling
from gndedit.search.similar_names import of_similar_age, with_similar_name

_MOST_NAMES = 10
_MOST_SURNAMES = 3
_MOST_NAMESAKES = 40
_MOST_HITS = 15
#: No more are read in full.
MOST_COMPARED = 25
# So many of them in any case, and the others if they are no more points behind.
_ALWAYS, _REACH = 10, 2
# Of them, those whose heading does not fit, and who can only have a variant name that does.
_MOST_BY_VARIANT = 8
_VOUCHED = 100


def candidates(record: Record, *, ruled_out: int = 0) -> list[Record]:
    """Return the stored persons that are most likely to be the same as this one.

    Up to `ruled_out` namesakes whose dates cannot be this person's come after them.
    """
    person = Person(record)
    numbers = [bare_number(field.get("0")) for field in record.all("024")[:_MOST_NAMES]]
    holders = rows_among(Identifier, "number", set(numbers) - {""}, "record", limit=_MOST_HITS)
    vouched = [pk for (pk,) in holders]
    unwanted = {record.id, *told_apart(record.id)} if record.id else set()
    labels = [name.label for name in person.names[:_MOST_NAMES]]
    same = namesakes(labels, types="p", limit=_MOST_NAMESAKES + len(unwanted))
    # A variant name that many share must not keep the preferred one from being sought.
    is_crowded = len(same) >= _MOST_HITS and (
        len(labels) == 1 or len(namesakes(labels[:1], types="p", limit=_MOST_HITS)) == _MOST_HITS
    )
    if not is_crowded and len(same) >= _MOST_NAMESAKES:
        same = namesakes(labels[:1], types="p", limit=_MOST_HITS) + same
    ids = dict.fromkeys([*vouched, *same, *_similar(person, is_crowded)])
    found = rows_among(StoredRecord, "pk", ids, "pk", "type", "state", "notation", "summary")
    rows = {pk: rest for pk, kind, state, *rest in found if (kind, state) == ("p", State.ACTIVE)}
    fitting: dict[int, float] = {}
    by_variant: dict[int, float] = {}
    excluded: dict[int, float] = {}
    for pk in (pk for pk in ids if pk in rows and pk not in unwanted):
        name, dates = _first_look(person, rows[pk][1])
        name = _VOUCHED if pk in vouched else POSSIBLE if pk in same else name
        if dates < -POSSIBLE and pk not in vouched:
            excluded |= {pk: name} if name else {}
        else:
            (fitting if name else by_variant)[pk] = name + max(dates, -POSSIBLE)
    by_variant = _with_likely_variant(person, by_variant)
    # Unseen, a variant name counts as much as a name with initials.
    fitting |= {pk: by_variant[pk] + 2 for pk in _best(by_variant, _MOST_BY_VARIANT)}
    ranked = _best(fitting, MOST_COMPARED)
    # Only facts can still bring a later one to the front.
    within_reach = (pk for pk in ranked[_ALWAYS:] if fitting[ranked[0]] - fitting[pk] <= _REACH)
    best = [*ranked[:_ALWAYS], *(within_reach if person.facts else ()), *_best(excluded, ruled_out)]
    return load_by_id({pk: rows[pk][0] for pk in best})


def _with_likely_variant(person: Person, points: dict[int, float]) -> dict[int, float]:
    """Keep those with a name that may fit. With both years, half a name will do."""
    ours = person.names[:_MOST_NAMES]
    names = rows_among(IndexedName, "record", points, "record", "label")
    likely = {pk for pk, label in names if may_fit(ours, label)}
    return {pk: dates for pk, dates in points.items() if pk in likely or dates > SAME_YEAR}


def _best(points: dict[int, float], count: int) -> list[int]:
    return sorted(points, key=lambda pk: -points[pk])[:count]


def _similar(person: Person, is_crowded: bool) -> Iterator[int]:
    """Yield ids by each of the first surnames. Among many namesakes, only years can pick one."""
    year = next((one.year for one in (person.birth, person.death) if one and one.year), None)
    if is_crowded:
        yield from of_similar_age(person.names[0], person.life)
        return
    by_surname = {name.surname_sounds[0]: name for name in reversed(person.names[:_MOST_NAMES])}
    names = [name for name in person.names[:_MOST_NAMES] if name in by_surname.values()]
    for at, name in enumerate(names[:_MOST_SURNAMES]):
        yield from with_similar_name(name, person.life, respell=at < 2)
        if not at and name.is_personal and name.is_telling:
            yield from resembling(name.label, year=year, types="p", limit=_MOST_HITS)


def _first_look(person: Person, summary: str) -> tuple[float, float]:
    """Return the points of a record's heading and life dates, which need not be loaded."""
    link = json.loads(summary)["link"] or {}
    heading = compared_name(pairs(link.get("heading", ())), True)
    fit = best_fit(person.names[:_MOST_NAMES], [heading]) if heading else None
    dates = date_reasons(person.life, life_of([dates_in(summary)]))
    return fit.points if fit else 0, sum(reason.points for reason in dates)
