"""What each version of a record changed."""

from dataclasses import dataclass

from gndedit.gnd.merge import Difference, differences
from gndedit.gnd.record import Record
from gndedit.records.handwork import STAMP_TAGS
from gndedit.records.models import Revision, StoredRecord
from gndedit.records.rows import load_record
from gndedit.records.serialization import record_from_json


@dataclass(frozen=True)
class Step:
    revision: Revision
    #: Empty for the first version, and where only the order changed.
    differences: list[Difference]


def history(stored: StoredRecord, *, after: int = 0) -> list[Step]:
    """The versions after the given one, the newest first."""
    steps: list[Step] = []
    before: Record | None = None
    revisions = stored.revisions.filter(version__gte=after).select_related("user")
    for revision in revisions.order_by("version"):
        record = record_from_json(revision.content) if revision.content else load_record(stored)
        changes = differences(before, record) if before else []
        if revision.version > after:
            steps.append(Step(revision, [c for c in changes if c.field.tag not in STAMP_TAGS]))
        before = record
    return steps[::-1]
