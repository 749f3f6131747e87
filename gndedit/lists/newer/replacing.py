"""Puts a newer file in the place of a list's own. The caller holds the list's lock."""

from collections.abc import Sequence

from gndedit.accounts.models import User
from gndedit.jobs.models import StoredFile
from gndedit.lists import reading
from gndedit.lists.models import PersonList, Row
from gndedit.lists.newer.comparing import Comparison
from gndedit.lists.newer.pairing import Pair
from gndedit.lists.tasks import start_matching
from gndedit.records.storage.bulk import update_values


def replace_file(
    person_list: PersonList, newer: PersonList, found: Comparison, kept: Sequence[Pair], *, by: User
) -> None:
    """Keep these rows with their decisions, delete the others, and have the new ones read."""
    ids = dict(person_list.rows.values_list("number", "pk"))
    _delete(person_list, set(ids.values()) - {ids[pair.old.number] for pair in kept})
    changed = [ids[pair.old.number] for pair in kept if pair.is_changed]
    person_list.rows.filter(pk__among=changed, facts_settled=True).update(facts_settled=False)
    moved = (one for one in kept if one.old.number != one.new.number)
    update_values(Row, ["number"], ["id"], [(one.new.number, ids[one.old.number]) for one in moved])
    person_list.rows.exclude(group=0).update(group=0)
    for row in person_list.rows.filter(original_cells__isnull=False):
        _correct_again(row, found)
    if table := found.table:
        reading.set_layout(person_list, table, found.place_of(person_list.key_column))
        if "source_column" in (settings := person_list.settings):
            settings["source_column"] = found.place_of(settings["source_column"])
    StoredFile.objects.filter(pk=person_list.file_id or 0).delete()
    person_list.file, person_list.name, person_list.format = newer.file, newer.name, newer.format
    newer.delete()
    start_matching(person_list, by=by, read=True)


def _delete(person_list: PersonList, ids: set[int]) -> None:
    gone = person_list.rows.filter(pk__among=ids)
    heirs: dict[int, Row] = {}
    followers = person_list.rows.filter(same_as__in=gone.values("pk")).exclude(pk__among=ids)
    # The rows of a new person stay one person without the first, and keep its record.
    for row in followers.select_related("same_as").order_by("number"):
        if (first := row.same_as) and (heir := heirs.setdefault(first.pk, row)) is row:
            row.same_as, row.record_id, row.made_version = None, first.record_id, first.made_version
        else:
            row.same_as = heir
        row.save(update_fields=["same_as", "record", "made_version"])
    steps = set(gone.exclude(step=None).values_list("step", flat=True))
    gone.only("person_list").delete()
    person_list.steps.filter(pk__among=steps, rows=None).delete()


def _correct_again(row: Row, found: Comparison) -> None:
    """Keep each correction of a cell that the newer file has as the older had it."""
    before, corrected = dict(enumerate(row.original_cells or ())), dict(enumerate(row.cells))
    row.original_cells = found.cells[row.number]
    row.cells = [*row.original_cells]
    row.cells += [""] * (max(found.places.values()) + 1 - len(row.cells))
    for old, new in found.places.items():
        if row.cells[new] == before.get(old, ""):
            row.cells[new] = corrected.get(old, "")
    row.save(update_fields=["cells", "original_cells"])
