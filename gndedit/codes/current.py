"""The code lists as they are now, at the cost of one small query."""

from functools import lru_cache
from uuid import UUID

from gndedit.codes.models import CodeEntry, Edition
from gndedit.gnd.codes import CodeLists, Table


def current_codes() -> CodeLists:
    return _codes_of(Edition.objects.values_list("mark", flat=True).first())


@lru_cache(maxsize=1)
def _codes_of(edition: UUID | None) -> CodeLists:
    return CodeLists(entry.as_code() for entry in CodeEntry.objects.filter(table__in=list(Table)))
