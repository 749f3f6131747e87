"""The code lists, rule levels and settings as they are now, at the cost of one small query."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from django.db import connection

from gndedit.codes.models import CodeEntry, Edition, Installation, RuleSetting
from gndedit.gnd.codes import CodeLists, Table


class Tables(NamedTuple):
    codes: CodeLists
    rule_levels: Mapping[str, str]


_last = [Installation()]


def installation() -> Installation:
    """Return the installation's settings as they are now. The row is shared: do not change it."""
    current_tables()
    return last_installation()


def last_installation() -> Installation:
    """Return the settings as they were when the tables were last asked for, without a query."""
    return _last[0]


def current_codes() -> CodeLists:
    """Return the code lists as the admins have them now."""
    return current_tables().codes


def current_tables() -> Tables:
    """Return the code lists and rule levels, from memory unless one has changed."""
    # Asked several times for each page, and building it would take longer than running it.
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT mark FROM {Edition._meta.db_table} ORDER BY id LIMIT 1")
        return _tables_of(cursor.fetchone())


@lru_cache(maxsize=1)
def _tables_of(edition: object) -> Tables:
    _last[0] = Installation.objects.first() or Installation()
    codes = CodeLists(entry.as_code() for entry in CodeEntry.objects.filter(table__in=list(Table)))
    return Tables(codes, dict(RuleSetting.objects.values_list("rule", "level")))
