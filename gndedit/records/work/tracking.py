"""Keeps the status of work right. The write path calls `track` for all that it has saved."""

from collections import defaultdict
from collections.abc import Sequence

from django.dispatch import Signal
from django.utils import timezone

from gndedit.accounts.models import User
from gndedit.formats.registry import is_from_table
from gndedit.gnd.catalogue import Catalogue
from gndedit.gnd.record import Record
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.models import Action, Revision, Status, StoredRecord, Work
from gndedit.records.models.work import NOT_WORK, UNSIGNED
from gndedit.records.paging import in_pages
from gndedit.records.storage.rows import load_records, load_version
from gndedit.records.storage.serialization import record_from_json
from gndedit.records.work.content import contains_change, is_numbered, same_content
from gndedit.records.write.changes import Saved

#: Sent with the id of a `record` whose delivered version the GND has taken.
delivery_accepted = Signal()
_AT_ONCE = 200


def track(saved: Sequence[Saved], by: User | None, action: Action, catalogue: Catalogue) -> None:
    """Bring the status of these records up to date. New records of a GND file cost no query."""
    # A removal on request takes its value out of every version alike.
    if action == Action.PURGE:
        return
    ids = [one.stored.pk for one in saved if one.before.fields]
    known = {work.pk: work for work in Work.all_rows.filter(pk__among=ids)} if ids else {}
    new = []
    for one in saved:
        if work := known.get(one.stored.pk):
            work.record = one.stored
            if action == Action.IMPORT:
                _after_import(work, one, catalogue)
            else:
                _after_edit(work, one, by, action, catalogue)
            store(work, one.record)
        elif action != Action.IMPORT or _is_new_from_table(one):
            work = Work(record=one.stored, from_table=action == Action.IMPORT)
            _after_edit(work, one, by, action, catalogue)
            new += [work] if work.status else []
    Work.all_rows.bulk_create(new)


def _is_new_from_table(saved: Saved) -> bool:
    record = saved.record
    return is_from_table(record) and not saved.before.fields and not is_numbered(record)


def store(work: Work, record: Record) -> None:
    """Save the row, or delete it if the work was undone."""
    if work.status or record.is_redirect_or_deleted:
        work.save()
    else:
        work.delete()


def gnd_version(work: Work, record: Record) -> Record:
    """Return what the GND is known to have, or what the record was imported as. It may be empty."""
    stored = work.record
    if work.accepted_version:
        return load_version(stored, work.accepted_version)
    if work.from_table:
        return Record()
    return last_imported(stored, record)


def last_imported(stored: StoredRecord, record: Record) -> Record:
    """Return the version last imported. The present `record` stands in while it is just that."""
    return record_from_json(stored.imported, stored.pk) if stored.imported else record


def derived(work: Work, record: Record, catalogue: Catalogue) -> str:
    """Work out the status from the present content. It is empty if there is no work."""

    def is_as(version: int | None) -> bool:
        if not version or version == work.record.version:
            return bool(version)
        return same_content(record, load_version(work.record, version), catalogue)

    if record.is_redirect_or_deleted and not is_numbered(record):
        return ""
    if is_as(work.delivered_version):
        return Status.DELIVERED
    # To take back a change that is on its way to the GND is work again.
    if not work.delivered_version and same_content(record, gnd_version(work, record), catalogue):
        return Status.IN_GND if work.accepted_at else ""
    return Status.SIGNED_OFF if is_as(work.signed_version) else Status.IN_PROGRESS


def accept(work: Work) -> None:
    """Note that the GND has taken the delivered version, without saving the row."""
    if work.delivered_version:
        delivery_accepted.send(Work, record=work.pk)
    work.accepted_version, work.delivered_version = work.delivered_version, None
    work.accepted_at, work.from_table = timezone.now(), False
    if work.status == Status.DELIVERED:
        work.status = Status.IN_GND


def _accept_if_numbered(work: Work, saved: Saved) -> None:
    if work.delivered_version and is_numbered(saved.record) and not is_numbered(saved.before):
        accept(work)


def _after_edit(
    work: Work, saved: Saved, by: User | None, action: Action, catalogue: Catalogue
) -> None:
    record, before = saved.record, saved.before
    if by and by.pk != work.author_id:
        work.is_shared = True
    _accept_if_numbered(work, saved)
    if work.status and same_content(record, before, catalogue):
        return
    was, work.status = work.status, derived(work, record, catalogue)
    if work.status != Status.IN_PROGRESS or (was in UNSIGNED and action in NOT_WORK):
        return
    work.changed_at = saved.stored.changed_at
    # A record that comes back from a merge or deletion is still the work of its author.
    resumed = was in UNSIGNED or (not was and work.author_id is not None)
    if not resumed:
        work.since, work.is_shared = saved.stored.version - 1, False
    if not (resumed and work.author_id and (not by or by.is_editor)):
        work.author = by


def _after_import(work: Work, saved: Saved, catalogue: Catalogue) -> None:
    """Keep the status, unless the update shows that the GND has our work."""
    stored, record, before = saved.stored, saved.record, saved.before
    theirs = last_imported(stored, record)
    if not is_numbered(theirs):
        # A table brings the number alone.
        _accept_if_numbered(work, saved)
        if not same_content(record, before, catalogue):
            work.status = derived(work, record, catalogue)
        return
    if theirs.is_redirect_or_deleted:
        if before.is_redirect_or_deleted and work.status:
            accept(work)
            work.status = Status.IN_GND
        else:
            work.status, work.delivered_version = "", None
        work.accepted_version = work.signed_version = None
        return
    base = record_from_json(saved.last_imported) if saved.last_imported else before
    # An update from another source, such as CERL, leaves the GND's version as it was.
    if theirs != base:
        was_known = is_numbered(base)
        if work.delivered_version:
            delivered = load_version(stored, work.delivered_version)
            if not is_numbered(delivered) or contains_change(theirs, base, delivered, catalogue):
                accept(work)
        if not work.delivered_version and contains_change(
            theirs, base if was_known else Record(), before, catalogue
        ):
            accept(work)
            work.status = Status.IN_GND
        work.accepted_version, work.from_table = None, False
    # The update's own changes need no sign-off, so each mark moves on to the merged version.
    present = stored.version
    work.signed_version = present if work.status in (Status.SIGNED_OFF, Status.DELIVERED) else None
    if work.status == Status.DELIVERED:
        work.delivered_version = present
    elif work.status == Status.IN_GND and not same_content(record, theirs, catalogue):
        work.accepted_version = present


def settle_upgraded() -> None:
    """Go through the records that an earlier release has edited, and keep those that are work."""
    for page in in_pages(Work.all_rows.select_related("record"), _AT_ONCE):
        catalogue = StoreCatalogue()
        edits = Revision.objects.filter(record__among=[work.pk for work in page])
        ordered = edits.exclude(action__in=NOT_WORK).order_by("version")
        authors: dict[int, int | None] = {}
        savers: dict[int, set[int]] = defaultdict(set)
        for pk, user, role in ordered.values_list("record", "user", "user__role"):
            savers[pk].add(user)
            if not authors.get(pk) or role == "cataloguer":
                authors[pk] = user
        stored: list[StoredRecord] = [work.record for work in page]
        for work, record in zip(page, load_records(stored), strict=True):
            work.status, work.author_id = derived(work, record, catalogue), authors.get(work.pk)
            work.is_shared = len(savers[work.pk]) > 1
            store(work, record)
