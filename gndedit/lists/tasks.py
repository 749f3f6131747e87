"""The job that reads a list's file and matches its rows: first in the store, then at the DNB.

A row's verdict says what it still waits for, so the job can go on from any point.
"""

from itertools import islice

from django.db.models import QuerySet
from django.utils import timezone

from gndedit.accounts.models import User
from gndedit.gnd.limits import LIST_ROWS
from gndedit.gnd.messages import GndeditError
from gndedit.i18n import translatable
from gndedit.jobs.models import Job
from gndedit.jobs.running import Run, start, task
from gndedit.lists import matching, reading
from gndedit.lists.models import JobKind, Part, PersonList, Row, RowVerdict
from gndedit.records.storage.bulk import update_instances, update_values

#: Few enough that a cataloguer's save never waits long for the write lock.
_WRITTEN_AT_ONCE = 200
_MATCHED_AT_ONCE = 25
#: After so many failures in a row the DNB is left in peace, and the job stops.
_MOST_FAILURES = 3
_FROM_THE_FILE = ("key", "line", "last_line", "original_cells", *reading.READ_COLUMNS)
_NOT_FROM_THE_FILE = {one.attname for one in Row._meta.concrete_fields} - {*_FROM_THE_FILE}
_UNFINISHED = (Part.WAITING, Part.FAILED)
TOO_LONG = translatable("The list has more than {most} rows. Split the file.")
BUSY = translatable("Nothing was started, because other work on this list is still running.")
NO_ROWS = translatable("The file has no rows with persons.")
_DNB_FAILED = translatable(
    "The DNB search failed, and the rows that it concerns are marked. {cause}"
)


def start_matching(
    person_list: PersonList, *, by: User, read: bool = False, only_unfinished: bool = False
) -> None:
    """Match the open rows anew, in place of a running match. With `read`, read the file first.

    `only_unfinished` keeps the verdicts that there are, for which the DNB may have been asked.
    """
    read = read or person_list.is_being_read
    Job.objects.filter(pk=person_list.job_id or 0, kind=JobKind.MATCH).delete()
    parts = _UNFINISHED if only_unfinished else [part for part in Part if part != Part.DONE]
    person_list.job = start(JobKind.MATCH, by=by, list=person_list.pk, read=read, parts=parts)
    person_list.started_at = person_list.started_at or timezone.now()
    person_list.save()


@task(JobKind.MATCH)
def match_list(run: Run) -> None:
    """Read the rows if need be, match the open ones, and group those that are one person."""
    if not (person_list := PersonList.objects.filter(pk=run.arguments["list"]).first()):
        return
    if run.arguments.get("read") and not run.checkpoint.get("all_read"):
        _read(run, person_list)
    if not run.checkpoint.get("opened"):
        _open(run, person_list)
    _match_in_store(run, person_list)
    _group(run, person_list)
    if _match_at_dnb(run, person_list):
        _group(run, person_list)


def _read(run: Run, person_list: PersonList) -> None:
    """Store the file's rows. Those that are there already keep decision and corrections."""
    layout = reading.layout_of(person_list)
    rows = islice(reading.rows_in_file(person_list), run.checkpoint.get("read", 0), None)
    while block := list(islice(rows, _WRITTEN_AT_ONCE)):
        if block[-1].number > LIST_ROWS:
            raise GndeditError(TOO_LONG(most=LIST_ROWS))
        with run.step():
            numbers = (block[0].number, block[-1].number)
            present = person_list.rows.filter(number__range=numbers)
            known = {
                one[0]: one[1:]
                for one in present.values_list("number", "pk", "cells", "original_cells")
            }
            again = [row for row in block if row.number in known]
            for row in again:
                row.pk, cells, original = known[row.number]
                if original is not None:
                    reading.read_again(row, cells, layout)
            update_instances(again, leave=_NOT_FROM_THE_FILE)
            Row.objects.bulk_create(row for row in block if row.number not in known)
            run.checkpoint["read"] = block[-1].number
    if not run.checkpoint.get("read"):
        raise GndeditError(NO_ROWS)
    with run.step():
        run.checkpoint["all_read"] = True


def _open(run: Run, person_list: PersonList) -> None:
    """Let the rows that are to be matched wait for it."""
    rows = person_list.rows.filter(part__in=run.arguments["parts"])
    judged = iter(rows.exclude(verdict=RowVerdict.WAITING).values_list("pk", flat=True))
    while block := list(islice(judged, 10 * _WRITTEN_AT_ONCE)):
        with run.step():
            Row.objects.filter(pk__among=block, decision="").update(verdict=RowVerdict.WAITING)
    with run.step():
        run.total = rows.count()
        run.checkpoint["opened"] = True


def _match_in_store(run: Run, person_list: PersonList) -> None:
    # By `part`, whose index keeps the order. A row that waits for the DNB stays in that part.
    waiting = person_list.rows.filter(part=Part.WAITING, verdict=RowVerdict.WAITING)
    last = 0
    while block := list(waiting.filter(position__gt=last).order_by("position")[:_MATCHED_AT_ONCE]):
        for row in block:
            matching.match_in_store(row, person_list.dnb)
        with run.step():
            for row in block:
                # A row that was corrected meanwhile has a newer verdict.
                unchanged = Row.objects.filter(pk=row.pk, verdict=RowVerdict.WAITING)
                _update(unchanged, row, matching.MATCHED_COLUMNS)
            run.done += sum(row.verdict != RowVerdict.ASKING for row in block)
        last = block[-1].position


def _match_at_dnb(run: Run, person_list: PersonList) -> bool:
    """Ask about the rows that wait for the DNB or failed there. Return whether there were any."""
    open_rows = person_list.rows.filter(part__in=_UNFINISHED)
    # Those that failed come last, so that they cannot hold up the others for ever.
    if not (ids := list(open_rows.order_by("-part", "position").values_list("pk", flat=True))):
        return False
    lookup, failures, failure = matching.dnb_lookup(), 0, None
    for pk in ids:
        if not (row := open_rows.filter(pk=pk).first()):
            continue
        unchanged = Row.objects.filter(pk=pk, matched_at=row.matched_at)
        error = matching.match_at_dnb(row, lookup)
        with run.step():
            _update(unchanged, row, matching.MATCHED_COLUMNS)
            run.done += not error
        failure, failures = error or failure, failures + 1 if error else 0
        if failures >= _MOST_FAILURES:
            break
    if failure:
        raise GndeditError(_DNB_FAILED(cause=failure.text))
    return True


def _group(run: Run, person_list: PersonList) -> None:
    found = matching.groups(person_list)
    before = dict(person_list.rows.exclude(group=0).values_list("number", "group"))
    changed = (one for one in sorted({*found, *before}) if found.get(one) != before.get(one))
    while block := list(islice(changed, _WRITTEN_AT_ONCE)):
        with run.step():
            groups = [(found.get(number, 0), person_list.pk, number) for number in block]
            update_values(Row, ["group"], ["person_list_id", "number"], groups)


def _update(stored: QuerySet[Row], row: Row, columns: tuple[str, ...]) -> None:
    stored.update(**{name: getattr(row, name) for name in columns})
