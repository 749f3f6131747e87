"""Lists are paged by id or time, never by offset, and no page counts a whole table."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import chain
from typing import TypeVar

from django.db.models import Model, QuerySet

from gndedit.records.models import Work

_Row = TypeVar("_Row", bound=Model)
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_TICK = timedelta(microseconds=1)
_LAST_TICK = 10**17


def number(text: str | None) -> int:
    """Read an id or version from a request, or return 0 for anything else."""
    return int(text) if text and text.isdecimal() and len(text) < 19 else 0


def page_of(rows: QuerySet[_Row], size: int) -> tuple[list[_Row], int | None]:
    """Return the first rows, and the id of the last of them if more follow."""
    found = list(rows[: size + 1])
    return found[:size], found[size - 1].pk if len(found) > size else None


def in_pages(rows: QuerySet[_Row], size: int = 200) -> Iterator[list[_Row]]:
    """Yield all rows by id, with a query for each page, so that no read stays open meanwhile."""
    rows, last = rows.order_by("pk"), 0
    while page := list(rows.filter(pk__gt=last)[:size]):
        # Noted first, since a row that the caller deletes loses its id.
        last = page[-1].pk
        yield page


def each_row(rows: QuerySet[_Row], size: int = 200) -> Iterator[_Row]:
    """Yield the rows of `in_pages` one by one."""
    return chain.from_iterable(in_pages(rows, size))


@dataclass(frozen=True)
class Place:
    """A place in the order by time of change. It stays put when its record changes again."""

    changed_at: datetime
    record: int

    def __str__(self) -> str:
        return f"{(self.changed_at - _EPOCH) // _TICK}-{self.record}"

    @classmethod
    def of(cls, work: Work) -> "Place":
        return cls(work.changed_at, work.pk)

    @classmethod
    def parse(cls, text: str) -> "Place | None":
        ticks, _, record = text.partition("-")
        if not 0 < number(ticks) < _LAST_TICK:
            return None
        return cls(_EPOCH + number(ticks) * _TICK, number(record))

    def past(self, rows: QuerySet[_Row]) -> QuerySet[_Row]:
        """Keep the records, or their work, that come after this place."""
        later = rows.filter(changed_at__gte=self.changed_at)
        return later.exclude(changed_at=self.changed_at, pk__lte=self.record)
