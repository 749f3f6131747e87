"""What an editor should know before signing a record off, and whether it is clean."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from django.db.models import Q

from gndedit import rules
from gndedit.accounts.models import User
from gndedit.gnd.merge import Difference
from gndedit.gnd.messages import Text
from gndedit.gnd.names import name_subfields
from gndedit.gnd.record import Record
from gndedit.i18n import translatable
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.flags.findings import fingerprint_of, without_accepted
from gndedit.records.models import (
    UNSIGNED,
    Action,
    Flag,
    Reason,
    Revision,
    State,
    Status,
    StoredRecord,
    Work,
)
from gndedit.records.storage.lookups import rows_among
from gndedit.records.storage.rows import load_record, load_records
from gndedit.records.work import status
from gndedit.records.work.content import is_numbered
from gndedit.records.write import levels
from gndedit.rules import Level
from gndedit.rules.agency.demands import DEMAND_RULES, Demand, enforced_demands
from gndedit.rules.engine import check_as_typed
from gndedit.rules.relations.duplicates import POSSIBLE_DUPLICATE

_LOCKED = translatable("The record has level z. Only an editor of level 1 can sign it off.")


class Doubt(NamedTuple):
    """A kind of reason to look at a record by itself."""

    label: Text
    level: Level = Level.WARNING


ERROR = Doubt(translatable("Error"), Level.ERROR)
WARNING = Doubt(translatable("Warning"))
INCOMPLETE = Doubt(translatable("Incomplete for its level"))
DUPLICATE = Doubt(translatable("Possible duplicate"))
OPEN_ITEM = Doubt(translatable("Open item"), Level.HINT)
ENDED = Doubt(translatable("Merge or deletion"), Level.HINT)
WAS_RETURNED = Doubt(translatable("Was sent back"), Level.HINT)
_IN_ORDER = (ERROR, DUPLICATE, INCOMPLETE, WARNING, OPEN_ITEM, ENDED, WAS_RETURNED)


@dataclass
class Row:
    """A record in a list of work, judged by its open flags and by its level's checklist."""

    work: Work
    flags: list[Flag] = field(default_factory=list)
    #: Why this user may not sign it off.
    obstacle: Text | None = None
    #: What was found besides the flags.
    found: set[Doubt] = field(default_factory=set)
    #: Its fields, if they had to be loaded.
    record: Record | None = None

    @property
    def is_new(self) -> bool:
        return not (self.work.record.gnd or self.work.record.idn)

    @property
    def is_unsigned(self) -> bool:
        return self.work.status in UNSIGNED

    def is_inherited(self, flag: Flag) -> bool:
        """Tell whether the flag is for a warning that came with the GND's own record."""
        return flag.reason == Reason.IMPORTED and flag.level != Level.ERROR and not self.is_new

    @property
    def doubts(self) -> list[Doubt]:
        work = self.work
        doubts = self.found | {_of_flag(one) for one in self.flags if not self.is_inherited(one)}
        if work.record.state != State.ACTIVE:
            doubts.add(ENDED)
        # Only a look can tell whether the comment was heeded.
        said = work.sign_off
        if work.status == Status.IN_PROGRESS and said and said.verdict != said.Verdict.SIGNED:
            doubts.add(WAS_RETURNED)
        return [one for one in _IN_ORDER if one in doubts]

    @property
    def is_clean(self) -> bool:
        """Tell whether it may be signed off together with others."""
        return self.work.status == Status.IN_PROGRESS and not self.obstacle and not self.doubts


def _of_flag(flag: Flag) -> Doubt:
    if flag.reason == Reason.DUPLICATE:
        return DUPLICATE
    if flag.reason in (Reason.FINDING, Reason.IMPORTED):
        return _of_finding(flag.rule, flag.level)
    return OPEN_ITEM


def _of_finding(rule: str, level: str) -> Doubt:
    if rule in DEMAND_RULES.values():
        return INCOMPLETE
    return ERROR if level == Level.ERROR else WARNING


def rows_of(works: Sequence[Work], user: User) -> list[Row]:
    """Judge work whose records are loaded, in a few queries however much there is."""
    ids = [work.pk for work in works]
    # A filter on `cleared_at` would make the database read the index of all open flags.
    about = Flag.objects.filter(Q(record__among=ids) | Q(other__among=ids))
    flags: dict[int | None, list[Flag]] = defaultdict(list)
    for flag in sorted(about.defer("proposal", "versions"), key=lambda one: one.pk):
        for pk in () if flag.cleared_at else (flag.record_id, flag.other_id):
            flags[pk].append(flag)
    own, rows = status.barred_as_own(ids, user), []
    # What a record took over in a merge is right only if the merge is.
    merged = _merged([work for work in works if work.record.version > 1])
    for work in works:
        rows.append(row := Row(work, flags[work.pk]))
        if row.is_unsigned and work.pk in merged:
            row.found.add(ENDED)
        if row.is_unsigned and not levels.may_decide(user, work.record.level):
            row.obstacle = _LOCKED
        elif row.is_unsigned and work.pk in own:
            row.obstacle = status.OWN_WORK
    # Not all that a level demands raises a flag.
    new, catalogue = [row for row in rows if row.is_new and row.is_unsigned], StoreCatalogue()
    for row, record in zip(new, load_records([row.work.record for row in new]), strict=True):
        row.record = record
        if not all(demand.met for demand in enforced_demands(record, catalogue)):
            row.found.add(INCOMPLETE)
    return rows


def _merged(works: Sequence[Work]) -> set[int]:
    """Return the ids of the records that were merged in their latest round of work."""
    since = {work.pk: work.since for work in works}
    saves = rows_among(Revision, "record", since, "record", "version", "action")
    return {pk for pk, version, action in saves if action == Action.MERGE and version > since[pk]}


class Namesake(NamedTuple):
    stored: StoredRecord
    why: Text


class Inspection:
    """The full check of one record: its net change, and what rules and matcher say today."""

    def __init__(self, row: Row, record: Record | None = None) -> None:
        self.row, self.record = row, record or row.record or load_record(row.work.record)
        self.catalogue = StoreCatalogue([self.record])

    @cached_property
    def before(self) -> Record:
        return status.last_checked(self.row.work, self.record)

    @cached_property
    def changes(self) -> list[Difference]:
        return status.net_change(self.before, self.record)

    @cached_property
    def demands(self) -> list[Demand]:
        return enforced_demands(self.record, self.catalogue)

    @cached_property
    def _findings(self) -> dict[str, rules.Finding]:
        found = without_accepted(self.record, rules.check(self.record, self.catalogue))
        return {fingerprint_of(one, self.record): one for one in found}

    @cached_property
    def _inherited(self) -> set[str]:
        return {one.fingerprint for one in self.row.flags if self.row.is_inherited(one)}

    @property
    def findings(self) -> list[rules.Finding]:
        """List errors and warnings, but for those of the import and of the level's checklist."""
        listed = DEMAND_RULES.values() if self.demands else ()
        return [one for one in self._serious if one.rule not in listed]

    @property
    def _serious(self) -> list[rules.Finding]:
        own = (one for mark, one in self._findings.items() if mark not in self._inherited)
        serious = [one for one in own if one.level is not Level.HINT]
        return sorted(serious, key=lambda one: one.level is not Level.ERROR)

    @property
    def minor_findings(self) -> list[rules.Finding]:
        """List the hints, and the warnings that came with the GND's own record."""
        found = self._findings.items()
        return [one for mark, one in found if one.level is Level.HINT or mark in self._inherited]

    @property
    def items(self) -> list[Flag]:
        """List the open flags that neither the findings nor the namesakes show."""
        flags = (one for one in self.row.flags if one.reason != Reason.DUPLICATE)
        return [one for one in flags if one.fingerprint not in self._findings]

    @cached_property
    def namesakes(self) -> list[Namesake]:
        """List the flagged pairs, and whom the matcher finds today for a new or changed name."""
        pk, reasons = self.row.work.pk, {}
        for flag in self.row.flags:
            if flag.reason == Reason.DUPLICATE and flag.other_id:
                other = flag.record_id if flag.other_id == pk else flag.other_id
                reasons[other] = Text(**flag.message or {})
        if self._has_new_name():
            for found in check_as_typed(self.record, self.catalogue, POSSIBLE_DUPLICATE):
                reasons.setdefault(int(found.value), found.message)
        others = StoredRecord.objects.defer("imported").filter(pk__among=reasons).order_by("pk")
        return [Namesake(one, reasons[one.pk]) for one in others]

    def _has_new_name(self) -> bool:
        if not is_numbered(self.record):
            return True
        old, new = self.before.heading, self.record.heading
        return bool(new) and (not old or not new or name_subfields(old) != name_subfields(new))

    def doubts(self) -> set[Doubt]:
        found = {_of_finding(one.rule, one.level) for one in self._serious}
        return found | ({DUPLICATE} if self.namesakes else set())
