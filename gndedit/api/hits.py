"""The search's hits without merged and deleted records, which no program is offered."""

from collections.abc import Callable

from gndedit.records.models import State, StoredRecord
from gndedit.search.engine import SearchHit, hits_for
from gndedit.search.query import Query

#: The search ranks this many candidates in any case, so their order does not depend on the count.
MOST_RANKED = 40


def living_hits(
    asked: Query, count: int, fits: Callable[[StoredRecord], bool] = lambda stored: True
) -> list[SearchHit]:
    """Return up to `count` hits that fit. It looks further only if some of the first do not."""
    if not asked.text:
        return []
    for limit in sorted({count, max(count, MOST_RANKED)}):
        hits = hits_for(asked, limit)
        kept = [hit for hit in hits if hit.record.state == State.ACTIVE and fits(hit.record)]
        if len(hits) < limit or len(kept) >= count:
            break
    return kept[:count]
