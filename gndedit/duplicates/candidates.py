"""The few stored persons with whom a typed record is compared."""

from gndedit.gnd.identifiers import bare_number
from gndedit.gnd.record import Record
from gndedit.records.catalogue import stored_target
from gndedit.records.models import Identifier, State, StoredRecord
from gndedit.records.pairs import told_apart
from gndedit.records.rows import load_records
from gndedit.rules.person import Person, life_in
from gndedit.search.engine import namesakes, search

_MOST_NAMES = 10
_MOST_NAMESAKES = 200
_MOST_HITS = 15
#: Only these are read in full.
MOST_COMPARED = 25


def candidates(record: Record) -> list[Record]:
    person = Person(record)
    numbers = [bare_number(field.get("0")) for field in record.all("024")[:_MOST_NAMES]]
    holders = Identifier.objects.filter(number__in=list(filter(None, numbers)))
    vouched = list(holders.values_list("record", flat=True)[:_MOST_HITS])
    ids = dict.fromkeys([*vouched, *_by_name(person)])
    unwanted = {record.id, *told_apart(record.id)} if record.id else set()
    rows = StoredRecord.objects.only("notation", "type", "state", "summary").in_bulk(ids)
    persons = [
        rows[pk]
        for pk in ids
        if pk not in unwanted and rows[pk].type == "p" and rows[pk].state == State.ACTIVE
    ]
    fits = {one.pk: 3 if one.pk in vouched else _fit(person, one) for one in persons}
    best = sorted((one for one in persons if fits[one.pk] >= 0), key=lambda one: -fits[one.pk])
    return load_records(best[:MOST_COMPARED])


def _by_name(person: Person) -> list[int]:
    labels = [name.label for name in person.names[:_MOST_NAMES]]
    found = namesakes(labels, types="p", limit=_MOST_NAMESAKES)
    # The search adds longer names and sound-alikes, and by a year picks one Müller of thousands.
    year = next((one.year for one in (person.birth, person.death) if one and one.year), None)
    # Without the year, its first hits would be the namesakes again.
    queries = labels[:1] if len(found) < _MOST_HITS else []
    for query in queries + ([f"{labels[0]} {year}"] if year and year > 0 else []):
        found += [hit.record.pk for hit in search(query, types="p", limit=_MOST_HITS)]
    return found


def _fit(person: Person, stored: StoredRecord) -> int:
    """How many of birth and death agree; negative if one differs."""
    ends = zip((person.birth, person.death), life_in(stored_target(stored).link.dates), strict=True)
    return sum(-2 if ours.excludes(theirs) else 1 for ours, theirs in ends if ours and theirs)
