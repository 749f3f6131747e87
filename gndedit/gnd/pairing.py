"""Which field of one version is which of another, where no key says so."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence

from gndedit.gnd.fields import FIELDS
from gndedit.gnd.names import field_label
from gndedit.gnd.record import Field, Subfield

#: Fields for which it gives the same value match. An empty value matches nothing.
_Criterion = Callable[[Field], Hashable]


def is_single(tag: str) -> bool:
    """Return whether the field table allows the tag only once."""
    return tag in FIELDS and not FIELDS[tag].repeatable


def same_facts(one: Field, other: Field) -> bool:
    """Return whether two fields differ at most in order and in the detail of their link."""
    if one.tag != other.tag or _sorted_subfields(one) != _sorted_subfields(other):
        return False
    if not (one.link and other.link):
        return one.link == other.link
    for criterion in _TARGET_CRITERIA:
        if criterion(one) and criterion(other):
            return criterion(one) == criterion(other)
    return one.link == other.link


def pairing(known: Sequence[Field], new: Sequence[Field], *, guess: bool = True) -> dict[int, int]:
    """Match fields without keys. Map positions in `new` to their counterparts in `known`.

    With `guess`, the last unmatched note of a tag on each side counts as one that was reworded.
    """
    pairs = _plain_pairs(known, new)
    left, open_ = dict(enumerate(known)), dict(enumerate(new))
    for at, like in pairs.items():
        del left[like], open_[at]

    def match(criterion: _Criterion) -> None:
        waiting: dict[Hashable, list[int]] = defaultdict(list)
        for at, field in left.items():
            if found := criterion(field):
                waiting[field.tag, found].append(at)
        for at, field in list(open_.items()):
            alike = waiting[field.tag, criterion(field)]
            like = next((one for one in alike if not _other_target(left[one], field)), None)
            if like is not None:
                alike.remove(like)
                pairs[at] = like
                del left[like], open_[at]

    for criterion in _CRITERIA:
        if {field.tag for field in left.values()}.isdisjoint(f.tag for f in open_.values()):
            return pairs
        match(criterion)
    if guess:
        ours, theirs = (Counter(field.tag for field in side.values()) for side in (left, open_))
        match(lambda field: ours[field.tag] == theirs[field.tag] == 1 and not _has_name(field))
    return pairs


def _plain_pairs(known: Sequence[Field], new: Sequence[Field]) -> dict[int, int]:
    """Pair the fields from the start for as long as they have no rival. Most versions end there."""
    pairs = {}
    for at, (one, other) in enumerate(zip(known, new, strict=False)):
        if one.content != other.content:
            tag = one.tag
            if tag != other.tag or not is_single(tag):
                break
            if tag in [field.tag for field in (*known[at + 1 :], *new[at + 1 :])]:
                break
        pairs[at] = at
    return pairs


def _sorted_subfields(field: Field) -> tuple[Subfield, ...]:
    return tuple(sorted(field.subfields))


def _has_name(field: Field) -> bool:
    return bool(field.link or (field.tag in FIELDS and FIELDS[field.tag].names))


def _name(field: Field) -> str:
    return field_label(field) if _has_name(field) else ""


def _other_target(one: Field, other: Field) -> bool:
    """Return whether the two links have different numbers, as those to namesakes do."""
    ours, theirs = one.link, other.link
    if not (ours and theirs) or is_single(one.tag):
        return False
    numbers = ((ours.idn, theirs.idn), (ours.gnd, theirs.gnd))
    return next((mine != yours for mine, yours in numbers if mine and yours), False)


_TARGET_CRITERIA: tuple[_Criterion, ...] = (
    lambda field: field.link and field.link.idn,
    lambda field: field.link and field.link.gnd,
    lambda field: field.link and field.link.local,
    _name,
)


def _criteria() -> Iterator[_Criterion]:
    """Yield the criteria by which fields are matched, the most reliable first."""

    def both(first: _Criterion, second: _Criterion) -> _Criterion:
        return lambda field: (found := first(field)) and (found, second(field))

    yield lambda field: field.content
    yield lambda field: not field.link and _sorted_subfields(field)
    for detail in (_sorted_subfields, lambda field: field.get("4"), lambda field: ""):
        yield from (both(target, detail) for target in _TARGET_CRITERIA)
    yield lambda field: field.tag == "548" and field.get("4")
    yield lambda field: is_single(field.tag)


_CRITERIA = tuple(_criteria())
