"""One item of the queue: the change that it is about, and what each decision would do."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from gndedit import rules
from gndedit.accounts.models import User
from gndedit.gnd.dates import STAMP_TAGS
from gndedit.gnd.merge import Conflict, Difference, by_key
from gndedit.gnd.messages import Text
from gndedit.gnd.record import Record
from gndedit.records import history, levels, proposals
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.decisions import with_names_judged
from gndedit.records.flags import IMPERSONAL, fingerprint_of, open_flags
from gndedit.records.handwork import with_keyed_field
from gndedit.records.models import Flag, Outcome, Reason, Revision, State
from gndedit.records.rows import load_record, load_version

_LOCKED = Text(
    "The record has level z. Only an editor of level 1 can decide to change it.",
    "Der Datensatz hat Level z. Nur die Redaktion mit Level 1 kann eine Änderung beschließen.",
)
_OWN = Text(
    "This is your own proposal, so another editor has to apply it.",
    "Das ist Ihr eigener Vorschlag; übernehmen muss ihn jemand anderes aus der Redaktion.",
)
_ENDED = Text(
    "The record has been merged or deleted since, so the proposal cannot be applied.",
    "Der Datensatz wurde inzwischen umgelenkt oder gelöscht; der Vorschlag lässt sich nicht mehr "
    "übernehmen.",
)


class Repair(NamedTuple):
    label: Text
    record: Record
    changes: list[Difference]


@dataclass
class Item:
    flag: Flag
    record: Record
    catalogue: StoreCatalogue
    #: The decisions that are open, each with the record as it would leave it.
    results: dict[Outcome, Record] = field(default_factory=dict)
    repairs: list[Repair] = field(default_factory=list)
    changes: list[Difference] = field(default_factory=list)
    #: The save that raised a finding.
    revision: Revision | None = None
    #: Fields that a proposal and someone else both changed.
    conflicts: list[Conflict] = field(default_factory=list)
    #: Why a decision is missing.
    obstacle: Text | None = None

    @property
    def marked(self) -> set[str]:
        """The keys of the fields to look at."""
        if self.flag.field_key:
            return {self.flag.field_key}
        changed = {one.field.key for one in self.changes}
        return changed | {one.field.key for one in self.conflicts}

    @property
    def rejection(self) -> list[Difference]:
        return history.changes(self.record, self.results.get(Outcome.REJECTED, self.record))


def item_of(flag: Flag, user: User, keep: Collection[str] = ()) -> Item:
    """`keep` names the conflicts of a proposal in which the present field stays."""
    record = load_record(flag.record)
    item = Item(flag, record, StoreCatalogue([record]))
    if flag.reason == Reason.PROPOSAL:
        _proposal(item, user, keep)
    elif flag.reason == Reason.NAME:
        for outcome, confirm in ((Outcome.ACCEPTED, True), (Outcome.REJECTED, False)):
            item.results[outcome] = with_names_judged(record, [flag.field_key], confirm=confirm)
        item.changes = [Difference(None, f) for f in record.fields if f.key == flag.field_key]
    elif conflict := flag.conflict:
        theirs = with_keyed_field(record, flag.field_key, conflict.theirs)
        item.results = {Outcome.ACCEPTED: theirs, Outcome.REJECTED: record}
    elif flag.reason in (Reason.FINDING, Reason.IMPORTED):
        _finding(item)
    elif flag.reason == Reason.NOTE:
        item.results = {Outcome.ACCEPTED: record, Outcome.REJECTED: record}
    elif flag.reason != Reason.DUPLICATE:
        item.results = {Outcome.ACCEPTED: record}
    if flag.raised_by and flag.raised_by != user and flag.reason not in IMPERSONAL:
        item.results[Outcome.RETURNED] = record
    if not levels.may_decide(user, record.level):
        item.results = {name: one for name, one in item.results.items() if one == record}
        item.repairs, item.obstacle = [], _LOCKED
    return item


def names_beside(flag: Flag) -> list[Flag]:
    """All automated names of the record that wait, this one included."""
    return list(open_flags().filter(record=flag.record_id, reason=Reason.NAME).order_by("pk"))


def _proposal(item: Item, user: User, keep: Collection[str]) -> None:
    flag, record = item.flag, item.record
    merged, conflicts = proposals.merged(flag, record, keep)
    item.conflicts = [one for one in conflicts if one.field.tag not in STAMP_TAGS]
    disputed = {one.field.key for one in item.conflicts}
    item.changes = [c for c in history.changes(record, merged) if c.field.key not in disputed]
    item.results[Outcome.REJECTED] = record
    if flag.record.state != State.ACTIVE:
        item.obstacle = _ENDED
    elif flag.raised_by == user and not levels.may_change(user, record.level):
        item.obstacle = _OWN
    else:
        item.results[Outcome.ACCEPTED] = item.results[Outcome.FIXED] = merged


def _finding(item: Item) -> None:
    flag, record = item.flag, item.record
    item.results[Outcome.ACCEPTED] = record
    for finding in rules.check(record, item.catalogue):
        if finding.rule == flag.rule and fingerprint_of(finding, record) == flag.fingerprint:
            fixed = [(fix.label, fix.apply(record)) for fix in finding.fixes if not fix.others]
            item.repairs = [Repair(*one, history.changes(record, one[1])) for one in fixed]
    if flag.reason == Reason.FINDING and flag.raised_by:
        _cause(item)


def _cause(item: Item) -> None:
    """Finds the save that raised the finding. To reject is to take back its change of the field."""
    flag, stored = item.flag, item.flag.record
    earlier = stored.revisions.filter(made_at__lte=flag.raised_at).defer("content")
    revision = earlier.select_related("user").order_by("-version").first()
    if not revision or revision.user_id != flag.raised_by_id:
        return
    first = revision.version == 1
    before = Record() if first else load_version(stored, revision.version - 1)
    changes = history.changes(before, load_version(stored, revision.version))
    own = [
        one
        for one in changes
        if (one.field.key == flag.field_key if flag.field_key else one.field.tag == flag.tag)
    ]
    item.revision, item.changes = revision, own if first else changes
    record, present = item.record, by_key(item.record)
    for one in own:
        if present.get(one.field.key) == one.after:
            record = with_keyed_field(record, one.field.key, one.before)
    if record != item.record and record.heading:
        item.results[Outcome.REJECTED] = record
