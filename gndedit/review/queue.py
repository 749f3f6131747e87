"""What waits for an editor."""

from collections.abc import Callable

from django.db.models import QuerySet
from django.http import HttpRequest

from gndedit.records.flags import open_flags
from gndedit.records.models import Flag, Reason

# The badge stops here, so that no page counts a large table.
_MOST_COUNTED = 999


def waiting() -> QuerySet[Flag]:
    """All but the findings on records that were only imported."""
    return open_flags().filter(reason__in=[one for one in Reason if one != Reason.IMPORTED])


def imported_findings() -> QuerySet[Flag]:
    return open_flags().filter(reason=Reason.IMPORTED)


def waiting_count(request: HttpRequest) -> dict[str, Callable[[], int]]:
    """A context processor. The query runs only where a template shows the number."""
    return {"waiting_count": lambda: waiting()[:_MOST_COUNTED].count()}
