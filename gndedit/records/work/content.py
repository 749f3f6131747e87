"""Compares versions of a record by what a delivery would tell the GND."""

from collections.abc import Iterable
from operator import attrgetter

from gndedit.gnd.catalogue import Catalogue
from gndedit.gnd.dates import IMPLIED_TAGS, STAMP_TAGS
from gndedit.gnd.fields import tags_with
from gndedit.gnd.pairing import same_facts
from gndedit.gnd.record import Field, Link, Record
from gndedit.gnd.schema import FieldRole

#: The ids that other systems gave a record.
MARC_IDS = ("marc:001", "marc:003", "marc:035")
#: Stamps and numbers, which systems give out. The level in 005 is a cataloguer's decision.
NO_CONTENT = frozenset({*STAMP_TAGS, *IMPLIED_TAGS, *tags_with(FieldRole.SYSTEM), *MARC_IDS}) - {
    "005"
}
_LONGEST_CHAIN = 20


def content(record: Record) -> list[Field]:
    """List the fields that are content, by tag, and within a tag in their order."""
    fields = (field for field in record.fields if field.tag not in NO_CONTENT)
    return sorted(fields, key=attrgetter("tag"))


def is_numbered(record: Record) -> bool:
    """Say whether the GND knows the record."""
    return bool(record.gnd_number or record.idn)


def same_content(one: Record, other: Record, catalogue: Catalogue) -> bool:
    """Say whether two versions differ at most in stamps, numbers and how a link is spelt."""
    ours, theirs = _without_unconfirmed(one, other), _without_unconfirmed(other, one)
    return len(ours) == len(theirs) and all(
        mine.subfields == yours.subfields and same_field(mine, yours, catalogue)
        for mine, yours in zip(ours, theirs, strict=True)
    )


def _without_unconfirmed(record: Record, other: Record) -> list[Field]:
    """Leave out the names that another source added and nobody here has confirmed."""
    shared = {field.content for field in other.fields}
    return [f for f in content(record) if not f.details.automated or f.content in shared]


def contains_change(update: Record, before: Record, after: Record, catalogue: Catalogue) -> bool:
    """Say whether an update has all that was added, and none of what was removed."""
    old, new, theirs = content(before), _without_unconfirmed(after, before), content(update)
    if _missing(_missing(new, old, catalogue), theirs, catalogue):
        return False
    removed = _missing(old, content(after), catalogue)
    return len(_missing(removed, _missing(theirs, new, catalogue), catalogue)) == len(removed)


def _missing(fields: Iterable[Field], among: Iterable[Field], catalogue: Catalogue) -> list[Field]:
    left, missing = list(among), []
    for field in fields:
        at = next((at for at, one in enumerate(left) if same_field(field, one, catalogue)), None)
        if at is None:
            missing.append(field)
        else:
            del left[at]
    return missing


def same_field(one: Field, other: Field, catalogue: Catalogue) -> bool:
    """Compare two fields. The GND moves the links to a merged record itself."""
    if one.tag != other.tag or sorted(one.subfields) != sorted(other.subfields):
        return False
    if one.link != other.link and one.link and other.link:
        ours, theirs = _target(one.link, catalogue), _target(other.link, catalogue)
        if ours and theirs:
            return ours == theirs
    return same_facts(one, other)


def _target(link: Link, catalogue: Catalogue) -> int | None:
    found = None
    for _ in range(_LONGEST_CHAIN):
        if not (target := catalogue.resolve(link)):
            break
        found = target.link.local
        if not target.redirected_to:
            break
        link = target.redirected_to
    return found
