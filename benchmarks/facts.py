"""What the benchmark must know of an open store, and its users."""

from typing import Any

from django.contrib.auth.hashers import make_password
from django.db import connection

from benchmarks import filling, list_matching, records
from benchmarks.installation import CATALOGUERS
from gndedit.accounts import tokens
from gndedit.accounts.models import User
from gndedit.deliveries.models import Item
from gndedit.exchange.exports.select import last_id
from gndedit.gnd.record import Link
from gndedit.lists.models import Row
from gndedit.records.models import Flag, Relation, StoredRecord, Work
from gndedit.records.storage.ids import ids_of
from gndedit.records.storage.rows import load_record

_BYTES = {
    # Without the free pages, which an upload's file leaves and which would hide the next growth.
    "sqlite": "SELECT (page_count - freelist_count) * page_size "
    "FROM pragma_page_count, pragma_freelist_count, pragma_page_size",
    "postgresql": "SELECT pg_database_size(current_database())",
}


def size(probe: int = 0) -> dict[str, Any]:
    """Its records and bytes, and how often the record with the index `probe` was changed."""
    version = StoredRecord.objects.filter(gnd=records.number(probe)).values_list("version")
    found = {"records": last_id(), "changed": (version.first() or [1])[0] - 1}
    _settle()
    with connection.cursor() as cursor:
        cursor.execute(_BYTES[connection.vendor])
        return found | {"bytes": cursor.fetchone()[0]}


def for_requests(password: str, waiting: int = 0, decided: int = 0) -> dict[str, Any]:
    """Sets up the users, and names the records to work on.

    With `waiting`, it fills the places where work waits. So many can then be `decided` in each.
    """
    # Level 1, so that their saves are saves and not proposals.
    roles = {f"bench{at}": "cataloguer" for at in range(CATALOGUERS)} | {"bench": "admin"}
    for name, role in roles.items():
        if not User.objects.filter(username=name).exists():
            User.objects.create_user(name, role=role, level=1)
    User.objects.filter(username__in=roles).update(password=make_password(password))
    persons = [at for at in range(records.BIG_PERSON + 1, 60) if records.is_person(at)]
    place = ids_of(Link(gnd=records.number(records.BIG_PLACE)))[0]
    found: dict[str, Any] = {
        "records": last_id(),
        "token": tokens.issue(User.objects.get(username="bench"))[1],
        "place": _about(records.BIG_PLACE),
        "links": Relation.objects.filter(target=place).count(),
        "big": _about(records.BIG_PERSON),
        "persons": [_about(index) for index in persons[:CATALOGUERS]],
    }
    # Also what an interrupted run has left.
    filling.empty()
    if waiting:
        found |= filling.fill(waiting, decided + 1)
        found["list"] = list_matching.long_list(decided + 1, found["waiting"])
        _settle()
    return found


def _about(index: int) -> dict[str, Any] | None:
    stored = StoredRecord.objects.filter(gnd=records.number(index)).first()
    keys = {field.tag: field.key for field in load_record(stored).fields} if stored else {}
    return {"id": stored.pk, "version": stored.version, "keys": keys} if stored else None


def _settle() -> None:
    """Does what the database would soon do by itself."""
    is_sqlite = connection.vendor == "sqlite"
    with connection.cursor() as cursor:
        cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)" if is_sqlite else "ANALYZE")
        if not is_sqlite:
            filled = (Flag, Item, Row, Work)
            cursor.execute(f"VACUUM {', '.join(model._meta.db_table for model in filled)}")
