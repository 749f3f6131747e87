"""The store as rules and formats see it."""

from collections.abc import Iterable
from dataclasses import replace

from django.conf import settings

from gndedit.codes.current import current_codes
from gndedit.gnd.catalogue import Target
from gndedit.gnd.identifiers import bare_number, link_ids
from gndedit.gnd.record import Link, Record
from gndedit.records.models import Identifier, State, StoredRecord
from gndedit.records.serialization import Json, link_from_json, link_to_json

# Below the number of parameters that SQLite takes in one query.
_AT_ONCE = 900


def local_id(pk: int) -> str:
    return f"(local){pk}"


def ids_of(link: Link) -> list[str]:
    """All ids that may lead to the target. One under our own ISIL is a local id."""
    own = f"({settings.GNDEDIT_ISIL})"
    ids = [name.replace(own, "(local)") for name in link_ids(link)]
    return [local_id(link.local), *ids] if link.local else ids


def target_id(link: Link) -> str:
    """The id under which a relation is filed."""
    return next(iter(ids_of(link)), "")


def summary_of(target: Target) -> Json:
    # A new record has no id yet when its summary is written.
    link = link_to_json(replace(target.link, local=None))
    return {"link": link, "redirected_to": link_to_json(target.redirected_to)}


def stored_target(stored: StoredRecord) -> Target:
    link = link_from_json(stored.summary["link"]) or Link()
    redirect = link_from_json(stored.summary["redirected_to"])
    return Target(replace(link, local=stored.pk), redirect, stored.state == State.DELETED)


def records_named(ids: Iterable[str]) -> dict[str, StoredRecord]:
    """The records that these ids, spelt as in MARC, name."""
    wanted = set(ids)
    numbers = sorted({bare_number(name) for name in wanted})
    found: dict[str, StoredRecord] = {}
    for start in range(0, len(numbers), _AT_ONCE):
        rows = Identifier.objects.filter(number__in=numbers[start : start + _AT_ONCE])
        for row in rows.select_related("record").defer("record__imported"):
            if row.name in wanted:
                found[row.name] = row.record
    return found


class StoreCatalogue:
    """Remembers what it looked up, so it serves one request or one batch."""

    def __init__(self, records: Iterable[Record] = ()) -> None:
        self.codes = current_codes()
        self.isil: str = settings.GNDEDIT_ISIL
        self._targets: dict[str, Target | None] = {}
        self.expect(records)

    def expect(self, records: Iterable[Record]) -> None:
        """Looks up all links of these records at once."""
        self._fetch(field.link for record in records for field in record.fields if field.link)

    def forget(self) -> None:
        self._targets.clear()

    def resolve(self, link: Link) -> Target | None:
        self._fetch([link])
        return next(filter(None, map(self._targets.get, ids_of(link))), None)

    def _fetch(self, links: Iterable[Link]) -> None:
        missing = {name for link in links for name in ids_of(link) if name not in self._targets}
        if missing:
            self._targets.update(dict.fromkeys(missing))
            for name, stored in records_named(missing).items():
                self._targets[name] = stored_target(stored)
