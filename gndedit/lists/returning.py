"""The user's file with what has become of each row. It is made anew for every download."""

import codecs
from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

from django.utils.translation import pgettext

from gndedit.formats.tables.cells import csv_line
from gndedit.formats.tables.returning import statuses as words
from gndedit.formats.tables.returning.answers import (
    Answer,
    returned_name,
    table_with_answers,
    tei_with_answers,
)
from gndedit.formats.tables.returning.headers import new_headers
from gndedit.gnd.messages import GndeditError
from gndedit.i18n import say, translatable
from gndedit.lists import reading
from gndedit.lists.models import Decision, PersonList, Row, RowVerdict
from gndedit.records.catalogue import stored_target
from gndedit.records.models import State, StoredRecord
from gndedit.records.models.work import Status
from gndedit.records.work.status import statuses
from gndedit.search.numbers import survivor

_AT_ONCE = 2000
_NOT_READ = translatable("The file is not read to its end yet, so it cannot be handed back.")
_NOT_MADE = translatable("no record made yet", "returned row")
_WAITING = translatable("not matched yet", "returned row")
_OPEN = {
    RowVerdict.MATCH.value: translatable("sure match, not accepted yet", "returned row"),
    RowVerdict.DOUBT.value: words.DOUBTFUL,
    RowVerdict.NONE.value: words.NOT_FOUND,
    RowVerdict.FAILED.value: translatable("DNB search failed", "list row"),
}


class Answered(NamedTuple):
    """Holds a row's answer, and what is needed to find the row in the file."""

    number: int
    line: int
    claimed: str
    answer: Answer


def answered(person_list: PersonList) -> Iterator[Answered]:
    """Say what each row stands for today. Only a decision gives a row a number."""
    columns = ("number", "line", "claimed", "verdict", "decision", "is_routine", "record")
    rows = person_list.rows.order_by("number").values_list(*columns, "same_as__record", named=True)
    last = 0
    while page := list(rows.filter(number__gt=last)[:_AT_ONCE]):
        ids = [row.record or row.same_as__record for row in page]
        of_record = _record_answers(set(filter(None, ids)))
        without = cache(_without_record)
        for row, pk in zip(page, ids, strict=True):
            answer = of_record[pk] if pk else without(row.decision, row.verdict, row.is_routine)
            yield Answered(row.number, row.line, row.claimed, answer)
        last = page[-1].number


def _without_record(decision: str, verdict: str, is_routine: bool) -> Answer:
    if decision == Decision.NEW:
        return Answer(say(words.NEW(state=_NOT_MADE)))
    status = words.LEFT_OUT if decision else words.OPEN(state=_OPEN.get(verdict, _WAITING))
    # A routine row is doubtful only because its number could not be checked.
    is_doubted = verdict == RowVerdict.DOUBT and not is_routine
    return Answer(say(status), is_open=True, is_doubted=is_doubted)


def _record_answers(ids: set[int]) -> dict[int, Answer]:
    records = StoredRecord.objects.filter(pk__among=ids).only("state", "gnd", "heading")
    ends = {one.pk: survivor(one) for one in records}
    work = statuses(one.pk for one in ends.values() if not one.gnd)
    return {pk: _with_record(one, work.get(one.pk)) for pk, one in ends.items()}


def _with_record(record: StoredRecord, status: Status | None) -> Answer:
    if record.state == State.DELETED:
        return Answer(say(words.DELETED))
    number = record.gnd
    # The GND has merged it into a record that is not stored here.
    if record.state == State.REDIRECT and (link := stored_target(record).redirected_to):
        number = link.gnd or number
    if number:
        return Answer(say(words.IN_GND), number, record.heading)
    if status and status != Status.IN_GND:
        return Answer(say(words.NEW(state=status.label)), "", record.heading)
    return Answer(say(words.NO_NUMBER), "", record.heading)


def file_name(person_list: PersonList) -> str:
    """Name the download after the user's file."""
    name = person_list.name or pgettext("file name", "names")
    if not person_list.file_id:
        return returned_name(name.rsplit(".", 1)[0] + ".csv", "csv")
    return returned_name(name, person_list.format)


def returned_file(person_list: PersonList) -> tuple[str, bytes]:
    """Return the name and the content of the download, or raise `GndeditError`."""
    name, rows = file_name(person_list), answered(person_list)
    if not person_list.file_id:
        return name, b"".join(_from_rows(person_list, {one.number: one.answer for one in rows}))
    if not person_list.started_at or person_list.is_being_read:
        raise GndeditError(_NOT_READ)
    data = reading.file_content(person_list)
    if person_list.is_tei:
        return name, tei_with_answers(data, {one.number: one.answer for one in rows})
    choices = reading.confirmed_choices(person_list)
    content = table_with_answers(data, choices, {one.line: one.answer for one in rows}, say)
    if person_list.name:
        return name, content
    # Pasted text has no encoding to keep. Without the mark, Excel takes it for Windows-1252.
    name = name.replace(".csv", ".tsv") if b"\t" in data else name
    return name, codecs.BOM_UTF8 + content.removeprefix(codecs.BOM_UTF8)


def _from_rows(person_list: PersonList, answers: dict[int, Answer]) -> Iterator[bytes]:
    """Write the rows as CSV, in place of a file that a removal on request has discarded."""
    headers = [column.label for column in reading.layout_of(person_list).columns]
    ids = ["xml:id"] * person_list.is_tei
    yield codecs.BOM_UTF8 + csv_line([*ids, *headers, *new_headers(headers, say)])
    for row in islice(person_list.rows_in_order("key", "cells"), len(answers)):
        yield csv_line([*[row.key] * len(ids), *_around(row, len(headers), answers[row.number])])


def _around(row: Row, width: int, answer: Answer) -> list[str]:
    """Put the answer under its headers, and any cells that have no header behind it."""
    padded = [*row.cells, *[""] * width][:width]
    return [*padded, *answer.cells, *row.cells[width:]]
