"""Finds what a relation can link to: a record, a target that other links cite, or a shipped one.

A target without a record is linked by its numbers, so a record that arrives later takes its place.
"""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Protocol, runtime_checkable

from gndedit.gnd.catalogue import LINKING_TAGS, Catalogue, link_label, wanted_name
from gndedit.gnd.check_digits import is_valid_gnd_number, is_valid_idn
from gndedit.gnd.codes import SHIPPED
from gndedit.gnd.fields import FIELDS
from gndedit.gnd.identifiers import BEFORE_GND_NUMBER, link_ids
from gndedit.gnd.names import is_name_part
from gndedit.gnd.names.feminine import feminine_forms
from gndedit.gnd.names.folding import fold
from gndedit.gnd.record import DATES, Field, Link, Record

_NUMBER = re.compile(
    rf"!?(?:(?P<gnd>{BEFORE_GND_NUMBER}|\(DE-588\)|gnd[/: ])"
    r"|(?P<idn>(?:https?://)?d-nb\.info/|\(DE-101\)|idn[: ]))? ?"
    r"(?P<number>[0-9]{8,9}[0-9X]|[0-9]{1,8}-[0-9X])(?:/about(?:/\w+)?|\.html|\.json)?[/!]?",
    re.IGNORECASE,
)
# A bare `1848-9` is more likely a span of years than a GND number.
_SHORTEST_BARE = len("10000-0")
_QUALIFIER = re.compile(r" \(|, ")


@dataclass(frozen=True, slots=True)
class KnownTarget:
    """Something to link to. Its link has a local id if the store holds the record."""

    link: Link
    #: How many stored links and links in the shipped list's sample lead to it.
    uses: int = 0

    @property
    def label(self) -> str:
        return link_label(self.link)


@runtime_checkable
class Citations(Protocol):
    """What a catalogue may offer beyond `Catalogue`: the targets that its records' links name."""

    def cited(self, record_type: str, name: str) -> list[KnownTarget]:
        """Return the targets that have this name, with or without a qualifier, once folded."""

    def cited_by_number(self, link: Link) -> Link | None:
        """Return a link with a name that has one of this link's numbers."""


def name_key(label: str) -> str:
    """Fold a name for comparing."""
    return " ".join(fold(label))


def without_qualifier(label: str) -> str:
    """Turn `Hof (Cham)` and `Ithaca, NY` into `Hof` and `Ithaca`."""
    return _QUALIFIER.split(label, maxsplit=1)[0]


def has_name(link: Link, key: str) -> bool:
    """Return whether the target's name, with or without its qualifier, folds to the key."""
    label = link_label(link)
    return key in (name_key(label), name_key(without_qualifier(label)))


@cache
def shipped_targets() -> tuple[KnownTarget, ...]:
    """Load the professions, classes and places that come with the package."""
    with (SHIPPED / "link-targets.tsv").open(encoding="utf-8", newline="") as file:
        return tuple(map(_shipped, csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)))


def _shipped(row: dict[str, str]) -> KnownTarget:
    heading = tuple((part[0], part[1:]) for part in f"a{row['name']}".split("$"))
    link = Link(row["idn"], row["gnd"], type=row["type"], entity=row["entity"], heading=heading)
    return KnownTarget(link, int(row["uses"]))


@cache
def _shipped_by_name() -> dict[tuple[str, str], list[KnownTarget]]:
    found: dict[tuple[str, str], list[KnownTarget]] = {}
    for target in shipped_targets():
        for key in {name_key(target.label), name_key(without_qualifier(target.label))}:
            found.setdefault((target.link.type[1], key), []).append(target)
    return found


@cache
def _shipped_by_id() -> dict[str, KnownTarget]:
    return {name: target for target in shipped_targets() for name in link_ids(target.link)}


def shipped_target(link: Link) -> KnownTarget | None:
    """Return the shipped target that has one of the link's numbers."""
    return next(filter(None, map(_shipped_by_id().get, link_ids(link))), None)


def shipped_beginning(record_type: str, text: str) -> list[KnownTarget]:
    """Return the shipped targets in whose name each word of the text begins a word."""
    words = fold(text)
    return [
        target
        for target in shipped_targets()
        if target.link.type[1] == record_type and begins_words(words, target.label)
    ]


def begins_words(words: list[str], label: str) -> bool:
    """Return whether there are folded words, and each begins a word of the label."""
    spaced = _spaced(label)
    return bool(words) and all(f" {word}" in spaced for word in words)


@lru_cache(maxsize=4096)
def _spaced(label: str) -> str:
    return f" {name_key(label)}"


def merged(targets: Iterable[KnownTarget], catalogue: Catalogue) -> list[KnownTarget]:
    """List each target once, the most used first. A record takes the place of what cites it.

    The first link to a target gives its name, and later ones add the numbers that it lacks.
    """
    found: list[KnownTarget] = []
    places: dict[str | int, int] = {}
    for target in targets:
        if not (link := _present(target.link, catalogue)):
            continue
        ids: list[str | int] = [*link_ids(link), *([link.local] if link.local else [])]
        at = next((places[name] for name in ids if name in places), len(found))
        if at == len(found):
            found.append(KnownTarget(link, target.uses))
        else:
            first = found[at]
            found[at] = KnownTarget(_filled(first.link, link), first.uses + target.uses)
        places.update(dict.fromkeys(ids, at))
    return sorted(found, key=lambda target: -target.uses)


def _present(link: Link, catalogue: Catalogue) -> Link | None:
    """Return the link to the target's record if there is one, or None if that has ended."""
    target = catalogue.resolve(link)
    if not target:
        return link
    return None if target.deleted or target.redirected_to else target.link


def _filled(link: Link, other: Link) -> Link:
    if link.local:
        return link
    return replace(
        link,
        idn=link.idn or other.idn,
        gnd=link.gnd or other.gnd,
        type=max(link.type, other.type, key=len),
        entity=link.entity or other.entity,
    )


def candidates(
    catalogue: Catalogue, tag: str, label: str, *, feminine: bool = False
) -> list[KnownTarget]:
    """List what a label in a 5XX may mean, the most used first.

    Case and accents do not count, and `Hof` finds `Hof (Cham)` too. With `feminine`, the
    feminine forms of a profession come before all others.
    """
    kind, key = FIELDS[tag].names, name_key(label)
    found = [KnownTarget(link) for link in catalogue.named(kind, label)]
    if key and isinstance(catalogue, Citations):
        found += catalogue.cited(kind, label)
    found += _shipped_by_name().get((kind, key), ())
    forms = feminine_forms(label) if feminine and tag == "550" else []
    first = [target for form in forms for target in candidates(catalogue, tag, form)]
    fitting = (one for one in merged(found, catalogue) if one.link.type[1:2] in ("", kind))
    return list(dict.fromkeys([*first, *fitting]))


def only_target(catalogue: Catalogue, tag: str, label: str) -> Link | None:
    """Return the one target whose name reads so, case aside. A person must have a record."""
    kind = FIELDS[tag].names
    found = catalogue.named(kind, label)
    if not found and kind != "p":
        known = candidates(catalogue, tag, label)
        found = [one.link for one in known if one.label.casefold() == label.casefold()]
    return found[0] if len(found) == 1 else None


def read_number(text: str) -> Link | None:
    """Read a GND number, an IDN or an address as a link. The check digit may be wrong."""
    found = _NUMBER.fullmatch(text.strip())
    if not found:
        return None
    number = found["number"].upper()
    if "-" in number:
        is_number = found["gnd"] or found["idn"] or len(number) >= _SHORTEST_BARE
        return Link(gnd=number) if is_number else None
    # A GND number without a hyphen is its record's IDN too, but not every IDN is a GND number.
    return Link(idn=number, gnd=number if found["gnd"] and number[0] != "0" else "")


def known_by_number(catalogue: Catalogue, link: Link) -> Link | None:
    """Return the whole link to the target that has one of these numbers, if any is known."""
    if link.idn and not link.gnd and not catalogue.resolve(link):
        link = replace(link, gnd=link.idn)
    if target := catalogue.resolve(link):
        return target.link
    known = catalogue.cited_by_number(link) if isinstance(catalogue, Citations) else None
    if shipped := shipped_target(known or link) or shipped_target(link):
        known = _filled(known, shipped.link) if known else shipped.link
    target = catalogue.resolve(known) if known else None
    return target.link if target else known


def link_for_number(catalogue: Catalogue, text: str) -> Link | None:
    """Return the link that a typed number means. To an unknown target it has only the number."""
    if not (link := read_number(text)):
        return None
    is_sound = is_valid_idn(link.idn) or is_valid_gnd_number(link.gnd)
    return known_by_number(catalogue, link) or (link if is_sound else None)


def with_link(field: Field, link: Link) -> Field:
    """Return the field with the link in the place of its name."""
    own = (pair for pair in field.subfields if not is_name_part(pair[0]) and pair[0] != DATES)
    return replace(field.with_subfields(own), link=link)


def with_number_linked(catalogue: Catalogue, field: Field) -> Field:
    """Link a 5XX whose whole name is a number or an address."""
    wanted = wanted_name(field)
    link = link_for_number(catalogue, wanted[1]) if wanted else None
    return with_link(field, link) if link else field


def linked(catalogue: Catalogue, field: Field, *, feminine: bool = False) -> Field:
    """Link a 5XX whose text is a number or names exactly one target. Any other stays as it is.

    With `feminine`, a profession is linked in its feminine form if that is known.
    """
    field = with_number_linked(catalogue, field)
    if not (wanted := wanted_name(field)):
        return field
    link = feminine_target(catalogue, wanted[1]) if feminine and field.tag == "550" else None
    link = link or only_target(catalogue, field.tag, wanted[1])
    return with_link(field, link) if link else field


def feminine_target(catalogue: Catalogue, profession: str) -> Link | None:
    """Return the subject that is the feminine form of a profession, if exactly one is known."""
    for form in feminine_forms(profession):
        # Folded, since the form may have an umlaut.
        found = candidates(catalogue, "550", form)
        if len(same := [one for one in found if name_key(one.label) == name_key(form)]) == 1:
            return same[0].link
    return None


def known_idn(catalogue: Catalogue, link: Link) -> str:
    """Return the IDN that goes with a link's GND number, or an empty string."""
    if known := link.gnd and known_by_number(catalogue, link):
        return known.idn or _same_idn(link.gnd)
    return _same_idn(link.gnd)


def _same_idn(gnd: str) -> str:
    """A GND number without a hyphen is its record's IDN too."""
    return gnd if is_valid_idn(gnd) else ""


def citing_fields(record: Record) -> Iterator[tuple[str, Link]]:
    """Yield each link that gives the name and a number of its target, after the target's type."""
    for field in record.fields:
        link = field.link
        if link and field.tag in LINKING_TAGS and is_citation(link):
            yield link.type[1:2] or FIELDS[field.tag].names, link


def is_citation(link: Link) -> bool:
    """Return whether the link can be copied: it has a name and a number, and is no local one."""
    return bool(link.heading and (link.gnd or link.idn)) and not link.local
