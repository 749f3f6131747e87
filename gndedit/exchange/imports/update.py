"""Brings a newer version into a stored record without destroying a cataloguer's work."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from datetime import datetime

from gndedit.exchange.imports.cross_format import align_fields, as_read, format_name, round_trips
from gndedit.gnd.catalogue import Catalogue
from gndedit.gnd.dates import STAMP_TAGS, stamp_time
from gndedit.gnd.fields import VARIANT_TAGS
from gndedit.gnd.merge import Conflict, by_key, merge
from gndedit.gnd.order import with_field, with_only
from gndedit.gnd.pairing import same_facts
from gndedit.gnd.record import Field, Record
from gndedit.records.write.protected_names import name_fingerprint
from gndedit.records.write.save import with_new_keys

# No record loses these: a version without them just does not tell them.
_LASTING = (*STAMP_TAGS, "005", "006", "035", "797")


@dataclass(frozen=True)
class Update:
    merged: Record
    #: Their version in our terms, against which the next update is compared.
    imported: Record
    conflicts: list[Conflict]


def is_stub(record: Record) -> bool:
    """Say whether this is a redirect or deletion that holds only its numbers."""
    return record.is_redirect_or_deleted and not record.heading


def align_with_stored(
    base: Record, ours: Record, theirs: Record, catalogue: Catalogue, read_as: str | None = None
) -> Record:
    """Return their version with our keys, and with what of `base` their format cannot hold.

    `read_as` names the format from which `base` was read just as it is, if there is one.
    """
    if read_as == format_name(theirs) or not base.fields:
        known = as_read(base)
    else:
        known = round_trips(base, theirs, catalogue)
    fields = [field for field in align_fields(theirs.fields, known, guess=True) if field]
    # Our local id has led here, and is no content.
    own_id = ("marc:035", (("a", f"({catalogue.isil}){ours.id}"),))
    fields = [field for field in fields if field.key or (field.tag, field.subfields) != own_id]
    taken, told = {field.key for field in fields}, {field.tag for field in theirs.fields}
    stub = is_stub(theirs)
    unheld = [
        one.stored
        for one in known
        if one.stored
        and one.stored.key not in taken
        and (stub or not one.seen or (one.stored.tag in _LASTING and one.stored.tag not in told))
    ]
    if ours != base:
        taken.update(field.key for field in unheld)
        fields = _with_twins(fields, taken, base, ours, theirs, catalogue)
    if unheld or (base.fields and theirs.notation is not base.notation):
        present = {field.key: field for field in (*fields, *unheld)}
        kept = [present[field.key] for field in base.fields if field.key in present]
        was = by_key(base)
        return _with_fields(base.with_fields(kept), (f for f in fields if f.key not in was))
    return replace(theirs, fields=tuple(fields), id=base.id)


def _with_twins(
    fields: list[Field],
    taken: set[str],
    base: Record,
    ours: Record,
    theirs: Record,
    catalogue: Catalogue,
) -> list[Field]:
    """Give our keys to those of their new fields that were entered here as well."""
    was = by_key(base)
    made_here = [
        one
        for one in round_trips(ours, theirs, catalogue)
        if one.stored and one.stored.key not in taken and one.stored != was.get(one.stored.key)
    ]
    twins = iter(align_fields([field for field in fields if not field.key], made_here, guess=False))
    return [field if field.key else next(twins) or field for field in fields]


def _with_fields(record: Record, fields: Iterable[Field]) -> Record:
    for field in fields:
        record = with_field(record, field)
    return record


def updated(
    base: Record, ours: Record, theirs: Record, *, removed: Collection[str], version: int
) -> Update:
    """Merge their version, aligned with ours. `removed` fingerprints names removed by hand."""
    theirs = with_new_keys(theirs.with_fields(map(_marked, theirs.fields)), version)
    # A name that another source brought is nobody's work here, so their form of it wins.
    shared = by_key(theirs).keys() - by_key(base).keys()
    brought = (f for f in ours.all(*VARIANT_TAGS) if f.key in shared and not f.details.protected)
    base = _with_fields(base, brought)
    merged, conflicts = (theirs, []) if ours is base else merge(base, ours, theirs)
    was, mine = by_key(base), by_key(ours)

    def wanted(field: Field) -> bool:
        if field.tag not in VARIANT_TAGS or field.key in mine or not removed:
            return True
        return name_fingerprint(field) not in removed

    protected = {key: field for key, field in mine.items() if field.details.protected}
    remaining = by_key(merged)
    merged = merged.with_fields(protected.get(f.key, f) for f in merged.fields if wanted(f))
    merged = _with_fields(merged, (f for key, f in protected.items() if key not in remaining))
    for tag in STAMP_TAGS:
        if stamps := [*theirs.all(tag), *ours.all(tag)]:
            latest = max(stamps, key=lambda field: stamp_time(field) or datetime.min)
            merged = with_only(merged, latest if tag == "002" else stamps[0])
    disputed = [one for one in conflicts if _is_disputed(one, was)]
    return Update(merged, theirs, disputed)


def _marked(field: Field) -> Field:
    """Mark a new name for review, unless its source says that a cataloguer made it."""
    if field.key or field.tag not in VARIANT_TAGS or field.details.protected:
        return field
    return replace(field, details=replace(field.details, automated=True))


def _is_disputed(conflict: Conflict, was: dict[str, Field]) -> bool:
    """Say whether the two sides differ, and both have changed the field."""
    ours, theirs = conflict.ours, conflict.theirs
    field = ours or theirs
    if field is None or field.tag in STAMP_TAGS:
        return False
    if field.tag in VARIANT_TAGS and not (ours and theirs):
        return False
    old = was.get(field.key)
    sides = ((ours, theirs), (old, theirs), (old, ours))
    return not any(one and other and same_facts(one, other) for one, other in sides)
