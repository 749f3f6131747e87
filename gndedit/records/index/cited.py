"""The targets that stored links name, found by name or number without reading all relations.

A `CitedName` only points at a target. Its name and its number of uses are read from the relations,
so that saving a record never has to wait for a counter that another writer holds.
"""

import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import islice

from django.db import connection, transaction

from gndedit.gnd.catalogue import LINKING_TAGS, link_label
from gndedit.gnd.fields import FIELDS
from gndedit.gnd.identifiers import link_ids
from gndedit.gnd.names.folding import fold
from gndedit.gnd.record import Link, Record
from gndedit.gnd.targets import (
    KnownTarget,
    begins_words,
    citing_fields,
    has_name,
    is_citation,
    name_key,
    without_qualifier,
)
from gndedit.records.models import Relation
from gndedit.records.models.index import CitedName
from gndedit.records.storage.bulk import insert_missing, raw_rows
from gndedit.records.storage.ids import target_id
from gndedit.records.storage.lookups import rows_among
from gndedit.records.storage.serialization import link_from_json

#: A key and a target's id.
Entry = tuple[str, str]
#: A record type and a name.
Name = tuple[str, str]
_LONGEST_KEY = 60
_MOST_WORDS = 4
#: Targets that are used often are met early, so the oldest entries of a beginning are counted.
_COUNTED = 200
_MOST_USES = 2000
_LINKS_TRIED = 20
_READ_AT_ONCE = 5000
_USES = """
    SELECT (SELECT count(*) FROM (
        SELECT 1 FROM records_relation WHERE target = wanted.column1 LIMIT {most}
    ) AS links), column1 FROM (VALUES {marks}) AS wanted"""


@lru_cache(maxsize=4096)
def _entries(kind: str, link: Link) -> tuple[Entry, ...]:
    """File a target under its name from each word on, a person from the surname on only."""
    label, target = link_label(link), target_id(link)
    words = fold(label)
    starts = range(min(len(words), 1 if kind == "p" else _MOST_WORDS))
    keys = [_name_key(kind, words[at:]) for at in starts]
    if kind != "p" and (short := without_qualifier(label)) != label:
        keys.append(_name_key(kind, fold(short)))
    # A relation is filed under its GND number, but its IDN must find it too.
    if link.gnd and link.idn and link.idn != link.gnd:
        keys.append(_idn_key(link.idn))
    return tuple((key, target) for key in keys)


def _name_key(kind: str, words: list[str]) -> str:
    return f"{kind}{' '.join(words)} "[:_LONGEST_KEY]


def _idn_key(idn: str) -> str:
    return f"#{idn.upper()}"[:_LONGEST_KEY]


def entries_of(record: Record) -> list[Entry]:
    return [entry for cited in citing_fields(record) for entry in _entries(*cited)]


def add_entries(entries: Iterable[Entry]) -> None:
    # Sorted, so that two writers wait for each other's new entries in one order.
    insert_missing(CitedName, ("key", "target"), sorted(set(entries)))


def drop_unused(entries: Iterable[Entry]) -> None:
    """Remove those of the entries that no stored link gives any more."""
    for key, target in sorted(entries):
        rows = Relation.objects.filter(target=target).values_list("tag", "link")
        links = ((tag, link_from_json(data)) for tag, data in rows.iterator(_LINKS_TRIED))
        if not any((key, target) in _entries_in(*row) for row in links):
            CitedName.objects.filter(key=key, target=target).delete()


def _entries_in(tag: str, link: Link | None) -> tuple[Entry, ...]:
    if not (link and tag in LINKING_TAGS and is_citation(link)):
        return ()
    return _entries(link.type[1:2] or FIELDS[tag].names, link)


@lru_cache(maxsize=4096)
def _link(text: str) -> Link | None:
    return link_from_json(json.loads(text))


@transaction.atomic
def fill_if_empty() -> None:
    """File the targets of a store that an earlier release wrote."""
    if CitedName.objects.exists():
        return
    rows, last = Relation.objects.order_by("pk").values_list("pk", "tag", "link"), 0
    while page := raw_rows(rows.filter(pk__gt=last)[:_READ_AT_ONCE]):
        add_entries(e for _, tag, text in page if text for e in _entries_in(tag, _link(text)))
        last = page[-1][0]


def uses_of(ids: Iterable[str]) -> dict[str, int]:
    """Count the relations that are filed under each id, up to a limit that keeps it quick."""
    if not (wanted := list(set(ids))):
        return {}
    with connection.cursor() as cursor:
        marks = ",".join(["(%s)"] * len(wanted))
        cursor.execute(_USES.format(most=_MOST_USES, marks=marks), wanted)
        return {target: count for count, target in cursor.fetchall()}


def _links_to(target: str) -> Iterator[Link]:
    for (text,) in rows_among(Relation, "target", [target], "link", limit=_LINKS_TRIED):
        if (link := _link(text)) and is_citation(link):
            # Another catalogue's ids are of no use in a new link.
            yield replace(link, other_ids=())


def _filed_under(beginning: str) -> list[str]:
    key = beginning[:_LONGEST_KEY]
    rows = CitedName.objects.filter(key__range=(key, f"{key}\U0010ffff"))
    return list(rows.order_by("pk").values_list("target", flat=True)[:_COUNTED])


def _most_used(targets: Sequence[str]) -> Iterator[tuple[Iterator[Link], int]]:
    uses = uses_of(targets)
    for target in sorted(dict.fromkeys(targets), key=lambda one: -uses[one]):
        yield _links_to(target), uses[target]


def named(wanted: Collection[Name]) -> dict[Name, list[KnownTarget]]:
    """Find the cited targets that have each name, with or without a qualifier, once folded."""
    keys = {name: _name_key(name[0], fold(name[1])) for name in wanted}
    rows = CitedName.objects.filter(key__among=set(keys.values())).order_by("pk")
    filed: dict[str, list[str]] = defaultdict(list)
    for key, target in raw_rows(rows.values_list("key", "target")):
        filed[key].append(target)
    return {
        name: list(_with_name(filed[key][:_COUNTED], name_key(name[1])))
        for name, key in keys.items()
    }


def _with_name(targets: Sequence[str], key: str) -> Iterator[KnownTarget]:
    for links, uses in islice(_most_used(targets), _LINKS_TRIED):
        if link := next((one for one in links if has_name(one, key)), None):
            yield KnownTarget(link, uses)


def beginning(record_type: str, text: str, limit: int) -> list[KnownTarget]:
    """Return the most used of the cited targets in whose name each word of the text begins one."""
    if not (words := fold(text)):
        return []
    targets = _filed_under(record_type + " ".join(words))
    if len(words) > 1 and not targets:
        by_word = (_filed_under(record_type + word) for word in words[:_MOST_WORDS])
        targets = min(filter(None, by_word), key=len, default=[])
    found: list[KnownTarget] = []
    for links, uses in _most_used(targets):
        if link := next((one for one in links if begins_words(words, link_label(one))), None):
            found.append(KnownTarget(link, uses))
        if len(found) == limit:
            break
    return found


def by_number(link: Link) -> Link | None:
    """Return a stored link with a name that has one of this link's numbers."""
    targets = link_ids(link)
    if link.idn:
        targets += CitedName.objects.filter(key=_idn_key(link.idn)).values_list("target", flat=True)
    found = (one for target in targets for one in _links_to(target))
    return max(found, key=lambda one: bool(one.gnd and one.idn), default=None)
