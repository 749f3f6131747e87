"""Recognises a record that was made here when it comes back from the GND with its number."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from gndedit.codes.current import last_installation
from gndedit.exchange.imports.update import align_with_stored
from gndedit.gnd.catalogue import Catalogue, as_target, link_label
from gndedit.gnd.dates import STAMP_TAGS, period_text, stamp_time
from gndedit.gnd.identifiers import foreign_ids
from gndedit.gnd.messages import Text
from gndedit.gnd.names import field_label
from gndedit.gnd.names.folding import fold
from gndedit.gnd.order import with_field
from gndedit.gnd.record import HEADING_TYPES, Field, Record
from gndedit.i18n import translatable
from gndedit.matching.person import Person
from gndedit.matching.score import LIKELY, compare
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.flags.duplicates import Pair, raise_pairs
from gndedit.records.models import State, Status, StoredRecord, Work
from gndedit.records.paging import number
from gndedit.records.storage.rows import load_records, load_version
from gndedit.records.work.content import contains_change, is_numbered
from gndedit.records.work.tracking import gnd_version

#: PICA's field for an id of the institution that sends a record.
LOCAL_ID = "982"
_NAMES = ("4", "5", "7")
_NOTES = ("024", "670", "672", "678")
# The share of our statements that a record must repeat to be ours without a question.
_ENOUGH = 0.75
_MAY_BE_OURS = translatable(
    "This may be {name}, which was delivered from here and waits for its number. Enter the record "
    "as an answer under “Deliveries”, where you can decide."
)
_CAME_BACK_AS = translatable("came back from the GND with the other record’s number")


@dataclass(frozen=True)
class Recognition:
    """Says which of our records without a number an incoming one is, or may be."""

    sure: int | None = None
    #: The likeliest first.
    possible: tuple[int, ...] = ()


def own_id(record: Record) -> int | None:
    """Return the id of this installation that a record bears, in any format."""
    names = [*foreign_ids(record), *map(_id_in, record.all(LOCAL_ID))]
    return next(filter(None, map(_own_number, names)), None)


def _id_in(field: Field) -> str:
    if field.tag == LOCAL_ID:
        return f"({field.get('S')}){field.get('0')}"
    return field.get("a") if field.tag == "marc:035" else ""


def _own_number(name: str) -> int:
    isil, _, rest = name.removeprefix("(").partition(")")
    return number(rest) if isil in last_installation().own_isils else 0


def without_own_id(record: Record, pk: int) -> Record:
    """Take out the id that has led to this stored record. It is no content."""
    if not record.all(LOCAL_ID, "marc:035", "marc:003"):
        return record
    fields = [f for f in record.fields if _own_number(_id_in(f)) != pk]
    if record.first("marc:003") and _own_number(foreign_ids(record)[0]) == pk:
        fields = [field for field in fields if field.tag not in ("marc:001", "marc:003")]
    return record if len(fields) == len(record.fields) else record.with_fields(fields)


def with_own_id(record: Record, pk: int) -> Record:
    """Name a stored record in the place of whichever id of ours an incoming one bears."""
    if other := own_id(record):
        record = without_own_id(record, other)
    name = f"({last_installation().local_isil}){pk}"
    return with_field(record, Field("marc:035", (("a", name),)))


def _statements(record: Record) -> set[tuple[str, ...]]:
    """Reduce a record to what an agency leaves alone when it links, recodes and tidies."""

    def words(field: Field) -> str:
        if field.tag == "548":
            return period_text(field.subfields)
        is_note = field.tag in _NOTES
        return field.get("a") or field.get("b") or field.get("0") if is_note else field_label(field)

    return {
        (field.tag[1:] if field.tag in HEADING_TYPES else field.tag, *fold(words(field)))
        for field in record.fields
        if field.tag in HEADING_TYPES or field.tag in _NOTES or field.tag[0] in _NAMES
        if field.tag != "797"
    }


def share_repeated(ours: Record, theirs: Record) -> float:
    """Return how much of what our record says the other says too, from 0 to 1."""
    said = _statements(ours)
    return len(said & _statements(theirs)) / len(said) if said else 0


def by_content(
    incoming: Record, ours: Iterable[tuple[Record, bool]], catalogue: Catalogue
) -> Recognition:
    """Choose among our records, each with whether it was delivered.

    For one that never went out, the matcher too must find that it is the same person.
    """
    person, found = Person(incoming), []
    for record, is_delivered in ours:
        if not record.id or record.type != incoming.type:
            continue
        share = share_repeated(record, incoming)
        likeness = compare(person, Person(record), catalogue)
        is_contradicted = any(reason.points <= -2 for reason in likeness.reasons)
        is_likely = likeness.points >= LIKELY
        if is_delivered and (share > 0.5 or is_likely or (likeness.name and not is_contradicted)):
            is_sure = share == 1 or (share >= _ENOUGH and is_likely)
            # A name alone is never enough.
            is_sure = is_sure and not is_contradicted and len(_statements(record)) > 1
            found.append((share, is_sure, record.id))
        elif share == 1 and is_likely:
            found.append((share, True, record.id))
    found.sort(reverse=True)
    ids = tuple(pk for *_, pk in found)
    if not found or not found[0][1]:
        return Recognition(possible=ids)
    second = found[1][0] if found[1:] else 0
    leads = second < _ENOUGH or second < found[0][0] == 1
    return Recognition(sure=ids[0]) if leads else Recognition(possible=ids)


def as_sent(works: Sequence[Work]) -> list[tuple[Record, bool]]:
    """Load each record as it was delivered, or else as it is, with whether it was delivered."""
    present = load_records([work.record for work in works])
    return [
        (
            load_version(work.record, sent) if sent and sent != work.record.version else record,
            bool(sent),
        )
        for work, record in zip(works, present, strict=True)
        for sent in [work.delivered_version]
    ]


def recognise(records: dict[int, Record]) -> dict[int, Recognition]:
    """Find our originals of records that no id in the store names, under the same keys.

    A store without any work is asked one question.
    """
    if not records or not Work.all_rows.exists():
        return {}
    found = {}
    named = {at: pk for at, record in records.items() if (pk := own_id(record))}
    # The same ISIL may stand before the ids of the institution's other systems.
    for work in Work.all_rows.filter(pk__among=named.values()).select_related("record"):
        (ours, _), *_ = as_sent([work])
        for at in (at for at, pk in named.items() if pk == work.pk):
            has_other = work.record.gnd and records[at].gnd_number
            if not has_other and (
                work.delivered_version or share_repeated(ours, records[at]) > 0.5
            ):
                found[at] = Recognition(sure=work.pk)
    rest = {at: one for at, one in records.items() if at not in found and is_numbered(one)}
    headings = {at: _headings(record) for at, record in rest.items()}
    waiting = _waiting_under({name for names in headings.values() for name in names})
    for at, names in headings.items() if waiting else ():
        if alike := [one for name in names for one in waiting.get(name, ())]:
            found[at] = by_content(rest[at], alike, StoreCatalogue())
    return found


def add_originals(batch: list[Record], matches: list[list[StoredRecord]]) -> dict[int, Text]:
    """Add our originals to the matches of a batch. Return why some are in doubt, by position."""
    unknown = {at: record for at, record in enumerate(batch) if not matches[at]}
    doubts = {}
    for at, found in recognise(unknown).items():
        if found.sure:
            matches[at] = [StoredRecord.objects.select_for_update().get(pk=found.sure)]
        elif found.possible:
            doubts[at] = _MAY_BE_OURS(name=str(StoredRecord.objects.get(pk=found.possible[0])))
    return doubts


def flag_taken_numbers(records: list[Record], matches: list[list[StoredRecord]]) -> None:
    """Flag a delivered record as a duplicate if it comes back with the number of another."""
    pairs = [
        Pair(pk, known[0].pk, _CAME_BACK_AS)
        for record, known in zip(records, matches, strict=False)
        if known and (pk := own_id(record)) and pk != known[0].pk
        if Work.objects.filter(pk=pk, delivered_version__isnull=False, record__gnd=None).exists()
    ]
    if pairs:
        raise_pairs(pairs, by=None)


def _headings(record: Record) -> set[str]:
    """An agency that changes the preferred name keeps ours as a variant."""
    return {link_label(as_target(record).link), *map(field_label, record.all("400")[:20])}


def _waiting_under(headings: set[str]) -> dict[str, list[tuple[Record, bool]]]:
    # The other conditions would lead the database away from the index of headings.
    named = StoredRecord.objects.filter(heading__among=headings, work__isnull=False)
    works = [
        one.work
        for one in named.select_related("work").defer("imported")
        if one.state == State.ACTIVE and not (one.gnd or one.idn)
    ]
    waiting = defaultdict(list)
    for work, sent in zip(works, as_sent(works), strict=True):
        waiting[work.record.heading].append(sent)
    return waiting


def base_for(work: Work | None, base: Record, incoming: Record) -> Record:
    """Return the version from which the GND's first version of our record was made.

    Compared with it, the agency's corrections replace our fields instead of joining them.
    """
    sent = work and (work.accepted_version or work.delivered_version)
    if not work or not sent or is_numbered(base) or not is_numbered(incoming):
        return base
    ours = load_version(work.record, sent)
    return ours.with_fields(field for field in ours.fields if field.tag not in STAMP_TAGS)


def is_own_delivery(work: Work | None, base: Record, incoming: Record) -> bool:
    """Recognise our own file. It has no number yet, or the stamp under which we got the record."""
    if not work or not (work.delivered_version or work.status == Status.SIGNED_OFF):
        return False
    moment = stamp_time(incoming.first("002"))
    if not is_numbered(incoming):
        return bool(moment and work.delivered_version)
    is_unstamped = moment and is_numbered(base) and moment == stamp_time(base.first("002"))
    return bool(is_unstamped) and repeats_delivery(work, incoming)


def repeats_delivery(work: Work, incoming: Record) -> bool:
    """Say whether a record has the change that we delivered, as far as its format can tell."""
    ((sent, _),) = as_sent([work])
    catalogue = StoreCatalogue()
    theirs = align_with_stored(sent, sent, without_own_id(incoming, work.pk), catalogue)
    known = gnd_version(work, sent)
    return contains_change(theirs, known, sent, catalogue)
