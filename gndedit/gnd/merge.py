"""Differences between versions of a record, and their three-way merge. Fields match by key."""

from collections import defaultdict
from dataclasses import dataclass

from gndedit.gnd.order import with_field
from gndedit.gnd.pairing import is_single
from gndedit.gnd.record import Field, Record


@dataclass(frozen=True, slots=True)
class Difference:
    """A field that was added (no `before`), removed (no `after`) or changed."""

    before: Field | None
    after: Field | None

    @property
    def field(self) -> Field:
        return self.after or self.before or Field("")


@dataclass(frozen=True, slots=True)
class Conflict:
    """A field that both sides changed. None stands for its removal."""

    ours: Field | None
    theirs: Field | None

    @property
    def field(self) -> Field:
        return self.theirs or self.ours or Field("")


def by_key(record: Record) -> dict[str, Field]:
    return {field.key: field for field in record.fields}


def differences(before: Record, after: Record) -> list[Difference]:
    old, new = by_key(before), by_key(after)
    return [
        Difference(old.get(key), new.get(key))
        for key in {**new, **old}
        if key not in old or key not in new or old[key].content != new[key].content
    ]


def merge(base: Record, ours: Record, theirs: Record) -> tuple[Record, list[Conflict]]:
    """Their version with our changes in it. Where both changed a field, ours stays."""
    was, mine = by_key(base), by_key(ours)
    added = [field for field in ours.fields if field.key not in was]
    fields, conflicts = [], []
    for their in theirs.fields:
        old = was.get(their.key)
        our = mine.get(their.key) if old else _take_twin(added, their) or their
        if our == old:
            our = their
        elif their != old and (our is None or our.content != their.content):
            conflicts.append(Conflict(our, their))
        if our:
            fields.append(our.with_key(their.key))
    remaining = by_key(theirs)
    for key, our in mine.items():
        if key in was and key not in remaining and our != was[key]:
            conflicts.append(Conflict(our, None))
            added.append(our)
    merged = theirs.with_fields(fields)
    for field in added:
        merged = with_field(merged, field)
    if [key for key in mine if key in was] != [key for key in was if key in mine]:
        merged = in_order_of(list(mine), merged)
    return merged, conflicts


def in_order_of(keys: list[str], record: Record) -> Record:
    """The record with these fields in this order, each among the fields of its own tag."""
    fields, wanted = by_key(record), dict.fromkeys(keys)
    queues: dict[str, list[Field]] = defaultdict(list)
    for key in reversed(wanted):
        if key in fields:
            queues[fields[key].tag].append(fields[key])
    return record.with_fields(
        queues[field.tag].pop() if field.key in wanted else field for field in record.fields
    )


def _take_twin(added: list[Field], their: Field) -> Field | None:
    """The field that we added too: one with its key or content, or of a tag that stands once."""
    twins = [at for at, our in enumerate(added) if our.tag == their.tag and our.key == their.key]
    twins += [
        at
        for at, our in enumerate(added)
        if our.content == their.content or (our.tag == their.tag and is_single(our.tag))
    ]
    return added.pop(twins[0]) if twins else None
