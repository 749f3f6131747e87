"""The store as rules and formats see it."""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

from django.db.models import QuerySet

from gndedit.codes.current import current_tables, last_installation
from gndedit.gnd.catalogue import Target, wanted_name
from gndedit.gnd.identifiers import bare_number
from gndedit.gnd.record import Link, Record, Subfields
from gndedit.gnd.targets import KnownTarget
from gndedit.records.index import cited
from gndedit.records.models import Identifier, State, StoredRecord
from gndedit.records.storage.ids import ids_of, local_id
from gndedit.records.storage.lookups import rows_among
from gndedit.records.storage.rows import load_record
from gndedit.records.storage.serialization import Json, link_from_json, link_to_json, pairs

#: Finding namesakes takes the search, which lies above us. Its users register here at start-up.
NAMESAKE_FINDERS: dict[str, Callable[[Record], list[Record]]] = {}


def summary_of(target: Target) -> Json:
    """Make the column `summary`: what records that link to this one need to know."""
    # A new record has no id yet when its summary is written.
    link = link_to_json(replace(target.link, local=None) if target.link.local else target.link)
    return {"link": link, "redirected_to": link_to_json(target.redirected_to)}


def stored_target(stored: StoredRecord) -> Target:
    return _as_target(stored.pk, stored.state, stored.summary)


def dates_in(summary: str) -> Subfields:
    """Read the life dates from the column `summary`, as `raw_rows` gives it."""
    return pairs((json.loads(summary)["link"] or {}).get("dates", ()))


def _as_target(pk: int, state: str, summary: Json) -> Target:
    link = link_from_json({**(summary["link"] or {}), "local": pk}) or Link()
    return Target(link, link_from_json(summary["redirected_to"]), state == State.DELETED)


@lru_cache(maxsize=4096)
def _target(pk: int, state: str, summary: str) -> Target:
    return _as_target(pk, state, json.loads(summary))


def ids_named(ids: Iterable[str]) -> dict[str, int]:
    """Look up the primary keys of the records that these ids, spelt as in MARC, name."""
    wanted = set(ids)
    rows = rows_among(Identifier, "number", set(map(bare_number, wanted)), "name", "record")
    return {name: pk for name, pk in rows if name in wanted}


def records_named(
    ids: Iterable[str], among: QuerySet[StoredRecord] | None = None
) -> dict[str, StoredRecord]:
    """Look up the records that these ids name, through a query set that may lock them."""
    keys = ids_named(ids)
    among = StoredRecord.objects.defer("imported") if among is None else among
    found = {one.pk: one for one in among.filter(pk__among=set(keys.values()))} if keys else {}
    return {name: found[pk] for name, pk in keys.items() if pk in found}


def successors(stored: StoredRecord) -> Iterator[StoredRecord]:
    """Yield each record along a chain of redirects, as far as the store holds it."""
    seen = {stored.pk}
    while stored.state == State.REDIRECT and (link := stored_target(stored).redirected_to):
        target = StoreCatalogue().resolve(link)
        if not target or not target.link.local or target.link.local in seen:
            return
        stored = StoredRecord.objects.get(pk=target.link.local)
        seen.add(stored.pk)
        yield stored


class StoreCatalogue:
    """Remembers what it looked up, so it serves one request or one batch."""

    def __init__(self, records: Iterable[Record] = ()) -> None:
        self.codes, self.rule_levels = current_tables()
        self.isil, self.source = last_installation().local_isil, last_installation().source
        self._targets: dict[str, Target | None] = {}
        self._records: dict[int, Record] = {}
        self._named: dict[tuple[str, str], list[Link]] = {}
        self._cited: dict[tuple[str, str], list[KnownTarget]] = {}
        self._numbered: dict[tuple[str, str], Link | None] = {}
        self.expect(records)

    def expect(self, records: Iterable[Record]) -> None:
        """Look up all links and all relations in plain text of these records at once."""
        records = list(records)
        fields = [field for record in records for field in record.fields]
        self.expect_links(records)
        self._fetch_named(filter(None, map(wanted_name, fields)))
        # Only for new records do the rules go on to the targets of other links.
        new = (field for record in records if not record.gnd_number for field in record.fields)
        names = {name for name in map(wanted_name, new) if name and name[0] != "p"}
        if missing := [name for name in names - self._cited.keys() if not self._named[name]]:
            self._cited |= cited.named(missing)

    def expect_as(self, other: "StoreCatalogue") -> None:
        """Look up anew, and at once, the ids and names that another catalogue was asked for."""
        self._fetch_named(other._named)
        self._fetch_ids(other._targets)
        if missing := other._cited.keys() - self._cited.keys():
            self._cited |= cited.named(missing)

    def expect_links(self, records: Iterable[Record]) -> None:
        """Look up only the links, which is enough to show or write the records."""
        self._fetch(field.link for record in records for field in record.fields if field.link)

    def forget(self) -> None:
        """Drop what was looked up, so that the store is asked again."""
        self._targets.clear()
        self._records.clear()
        self._named.clear()
        self._cited.clear()
        self._numbered.clear()

    def resolve(self, link: Link) -> Target | None:
        for name in ids_of(link):
            if name not in self._targets:
                self._fetch([link])
            if target := self._targets[name]:
                return target
        return None

    def record(self, link: Link) -> Record | None:
        target = self.resolve(link)
        pk = target.link.local if target else None
        if pk is None:
            return None
        if pk not in self._records:
            self._records[pk] = load_record(StoredRecord.objects.defer("imported").get(pk=pk))
        return self._records[pk]

    def named(self, record_type: str, name: str) -> list[Link]:
        if (record_type, name) not in self._named:
            self._fetch_named([(record_type, name)])
        return list(self._named[record_type, name])

    def cited(self, record_type: str, name: str) -> list[KnownTarget]:
        if (record_type, name) not in self._cited:
            self._cited |= cited.named([(record_type, name)])
        return list(self._cited[record_type, name])

    def cited_by_number(self, link: Link) -> Link | None:
        if (numbers := (link.gnd, link.idn)) not in self._numbered:
            self._numbered[numbers] = cited.by_number(Link(link.idn, link.gnd))
        return self._numbered[numbers]

    def namesakes(self, record: Record) -> list[Record]:
        return [found for find in NAMESAKE_FINDERS.values() for found in find(record)]

    def _fetch_named(self, wanted: Iterable[tuple[str, str]]) -> None:
        missing = {pair for pair in wanted if pair not in self._named}
        self._named.update({pair: [] for pair in missing})
        columns = ("type", "heading", "pk", "state", "summary")
        rows = rows_among(StoredRecord, "heading", {name for _, name in missing}, *columns)
        for record_type, name, *stored in sorted(rows):
            if (record_type, name) in missing and stored[1] == State.ACTIVE:
                # The rules go on to ask where that link leads.
                target = self._targets[local_id(stored[0])] = _target(*stored)
                self._named[record_type, name].append(target.link)

    def _fetch(self, links: Iterable[Link]) -> None:
        self._fetch_ids([name for link in links for name in ids_of(link)])

    def _fetch_ids(self, ids: Iterable[str]) -> None:
        if missing := {name for name in ids if name not in self._targets}:
            self._targets.update(dict.fromkeys(missing))
            numbers = set(map(bare_number, missing))
            columns = ("name", "record_id", "record__state", "record__summary")
            for name, *stored in rows_among(Identifier, "number", numbers, *columns):
                if name in missing:
                    self._targets[name] = _target(*stored)
