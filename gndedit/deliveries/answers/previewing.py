"""Turns an answer into lines, each with its record and its effect. No record changes."""

import re
from collections import defaultdict
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import BinaryIO

from django.db import transaction
from django.db.models import Count

from gndedit.deliveries.answers.judging import judge
from gndedit.deliveries.answers.reading import Statement, statements
from gndedit.deliveries.answers.remarks import meaning_of
from gndedit.deliveries.models import Answer, Effect, Line, Meaning
from gndedit.deliveries.progress import AT_ONCE, Progress, WhileWaiting
from gndedit.duplicates.blocking import LARGEST_BLOCK, block_keys
from gndedit.duplicates.deleting import last_active_version
from gndedit.exchange.imports import returning
from gndedit.formats.base import UnusableInput
from gndedit.gnd.messages import GndeditError, Text, in_both_languages
from gndedit.gnd.names import parse_inverted
from gndedit.gnd.names.folding import fold
from gndedit.gnd.record import Field, Record
from gndedit.i18n import translatable
from gndedit.jobs.files import open_file, store_file
from gndedit.jobs.models import Job, StoredFile
from gndedit.jobs.running import start
from gndedit.matching.person import Person
from gndedit.matching.score import LIKELY, compare
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.models import State, Status, StoredRecord, Work
from gndedit.records.paging import in_pages
from gndedit.records.storage.rows import load_record, load_version
from gndedit.records.storage.serialization import record_to_json
from gndedit.search.numbers import record_for_gnd_number

KIND = "read-answer"
#: A file of more bytes is read by a job.
_SMALL = 20_000
_MOST_CANDIDATES = 5
_NOT_IN_GND = [status for status in Status if status != Status.IN_GND]
#: An editor's reading of a remark settles so many other lines with the same words.
_MOST_ALIKE = 200
_LIKE_A_NAME = re.compile(r"\w[\w'’ -]*, [^\W\da-zäöü](?:[^\W\d]|['’. -])*")

_NO_SUCH_ID = translatable("There is no record with the id {id}.")
_NOT_OURS = translatable("No record without a number fits. The line is not stored.")
_WHICH = translatable("The line has no id of ours, and its content leaves a doubt.")
_OTHER_NAME = translatable("The id leads to a record of another name.")
_CONTRADICTED = translatable("Another line gives this record another number.")
_SHARED = translatable("Another line gives the same number to another record.")
_BOTH = translatable("One line accepts this record, and another refuses it.")
_TOO_LATE = translatable("The answer is already being applied.")


class _TooMuch(Exception):
    """The answer takes too long to read while the editor waits."""


def begin(answer: Answer, stream: BinaryIO) -> None:
    """Store the file of a new answer, and read it now or start a job."""
    answer.file = store_file(answer.name, stream)
    answer.save()
    if answer.file.size <= _SMALL:
        with suppress(_TooMuch):
            read(answer, WhileWaiting(), is_awaited=True)
            return
    answer.job = start(KIND, by=answer.user, answer=answer.pk)
    answer.save(update_fields=["job"])


def discard(answer: Answer) -> None:
    Job.objects.filter(pk=answer.job_id or 0).delete()
    StoredFile.objects.filter(pk=answer.file_id or 0).delete()
    Answer.objects.filter(pk=answer.pk).delete()


def read(answer: Answer, progress: Progress, *, is_awaited: bool = False) -> None:
    """Add the lines that the answer does not have yet."""
    data = open_file(answer.file).read() if answer.file else b""
    remaining, finder = islice(statements(data), answer.lines.count(), None), _Finder(is_awaited)
    lines: list[Line] = []

    def store() -> None:
        with progress.step():
            Line.objects.bulk_create(lines)
            progress.done += len(lines)
        lines.clear()

    try:
        for statement in remaining:
            lines.append(_line(answer, statement, finder))
            if len(lines) == AT_ONCE:
                store()
                if is_awaited:
                    raise _TooMuch
    except UnusableInput as error:
        answer.fault = in_both_languages(error.text)
    store()
    with progress.step():
        _mark_contradictions(answer)
        StoredFile.objects.filter(pk=answer.file_id or 0).delete()
        Answer.objects.filter(pk=answer.pk).update(is_read=True, fault=answer.fault)


def _storable(text: str) -> str:
    return text.encode("utf-8", "replace").decode().replace("\0", "?")


def _line(answer: Answer, said: Statement, finder: "_Finder") -> Line:
    line = Line(
        answer=answer,
        position=said.position,
        label=_storable(said.label),
        gnd=_storable(said.gnd),
        remark=_storable(said.remark),
        meaning=meaning_of(said.remark, is_reason=said.is_reason, gives_number=said.is_mentioned),
    )
    if said.fault:
        return with_effect(line, Effect.FAULT, said.fault)
    if said.is_record and said.described:
        line.content = record_to_json(said.described) | {"format": said.described.read_as}
    named = StoredRecord.objects.filter(pk=said.local).first() if said.local else None
    if named and _bears_name(named, said):
        line.record = named
        if name := _name_in_remark(said):
            line.label, line.remark = name, line.remark.partition("; ")[2]
            line.meaning = meaning_of(line.remark, gives_number=said.is_mentioned)
        if said.is_mentioned and named.gnd:
            # The record has its number, so this one only belongs to the remark.
            line.gnd, line.meaning = "", meaning_of(line.remark, is_reason=said.is_reason)
        return with_effect(line, *judge(line))
    if said.local and not named and not said.described:
        return with_effect(line, Effect.FAULT, _NO_SUCH_ID(id=said.local))
    holder = StoredRecord.objects.filter(gnd=said.gnd).first() if said.gnd and not named else None
    found = finder.find(said) if not (holder and holder.edited_at) else returning.Recognition()
    if named:
        line.candidates = list(dict.fromkeys(filter(None, (found.sure, *found.possible, named.pk))))
        return with_effect(line, Effect.DOUBT, _OTHER_NAME)
    if found.possible:
        line.candidates = list(found.possible[:_MOST_CANDIDATES])
        return with_effect(line, Effect.DOUBT, _WHICH)
    holder = holder or (record_for_gnd_number(said.gnd) if said.gnd else None)
    line.record_id = found.sure or (holder.pk if holder else None)
    return with_effect(line, *(judge(line) if line.record_id else (Effect.FAULT, _NOT_OURS)))


def with_effect(line: Line, effect: Effect, cause: Text | None) -> Line:
    line.effect, line.cause = effect, in_both_languages(cause) if cause else None
    return line


def _name_in_remark(said: Statement) -> str:
    """In a list without a header, a name stands where a remark could."""
    first = said.remark.partition("; ")[0]
    return first if said.is_unheaded and _LIKE_A_NAME.fullmatch(first) else ""


def _bears_name(stored: StoredRecord, said: Statement) -> bool:
    """Check a name beside an id, since a column of row numbers looks like ids."""
    described = said.described
    if name := _name_in_remark(said):
        described = Record((Field("100", parse_inverted(name)),))
    if not described or not described.heading or (said.gnd and said.gnd == stored.gnd):
        return True
    version = last_active_version(stored) if stored.state != State.ACTIVE else None
    ours = load_version(stored, version) if version else load_record(stored)
    if fold(said.label) == fold(stored.heading) or returning.share_repeated(ours, described) > 0.5:
        return True
    work = Work.objects.filter(pk=stored.pk).select_related("record").first()
    versions = [ours, *(record for record, _ in returning.as_sent([work] if work else []))]
    return any(compare(Person(described), Person(one), StoreCatalogue()).name for one in versions)


class _Finder:
    """Finds the person of a line without an id among our records without a number."""

    def __init__(self, is_awaited: bool) -> None:
        self._is_awaited = is_awaited

    @cached_property
    def _blocks(self) -> dict[object, list[tuple[Record, bool]]]:
        waiting = Work.objects.filter(status__in=_NOT_IN_GND, record__state=State.ACTIVE)
        # A filter on `gnd=None` would lead the database through all records without a number.
        waiting = waiting.exclude(record__gnd__gt="")
        if self._is_awaited and waiting[AT_ONCE:].exists():
            raise _TooMuch
        blocks = defaultdict(list)
        for page in in_pages(waiting.select_related("record").defer("record__imported"), 500):
            for sent in returning.as_sent(page):
                for key in _keys(sent[0]):
                    blocks[key].append(sent)
        return blocks

    def find(self, said: Statement) -> returning.Recognition:
        if not said.described:
            return returning.Recognition()
        blocks = sorted((self._blocks.get(key, []) for key in _keys(said.described)), key=len)
        near = {one[0].id: one for block in blocks for one in block[:LARGEST_BLOCK]}
        catalogue = StoreCatalogue()
        found = returning.by_content(said.described, near.values(), catalogue)
        if found.sure or (said.is_record and found.possible):
            return found
        person = Person(said.described)
        scores = {
            pk: compare(person, Person(one), catalogue) for pk, (one, _) in near.items() if pk
        }
        alike = sorted(
            (pk for pk in scores if scores[pk].name and scores[pk].points > 0),
            key=lambda pk: -scores[pk].points,
        )
        # A row repeats little of a record, so name and dates must do.
        likely = [pk for pk in alike if scores[pk].points >= LIKELY]
        if not said.is_record and len(likely) == 1 and near[likely[0]][1]:
            return returning.Recognition(sure=likely[0])
        return returning.Recognition(possible=tuple(alike))


def _keys(record: Record) -> set[object]:
    heading = record.heading.subfields if record.heading else ()
    return {*block_keys(Person(record)), " ".join(fold(" ".join(value for _, value in heading)))}


def _mark_contradictions(answer: Answer) -> None:
    """Ask about the lines that contradict each other on a record or on a new number."""
    numbering = answer.lines.filter(effect__in=(Effect.NUMBERED, Effect.EXISTS))
    new = numbering.filter(effect=Effect.NUMBERED)
    doubts = []
    for lines, same, other, cause in (
        (numbering, "record", "gnd", _CONTRADICTED),
        (new, "gnd", "record", _SHARED),
    ):
        groups = lines.values(same).annotate(count=Count(other, distinct=True)).filter(count__gt=1)
        clashing = lines.filter(**{f"{same}__in": groups.values(same)})
        doubts += [with_effect(line, Effect.DOUBT, cause) for line in clashing]
    taken = answer.lines.filter(effect__in=(Effect.NUMBERED, Effect.ACCEPTED))
    refused = answer.lines.filter(effect=Effect.REFUSED)
    for lines, others in ((taken, refused), (refused, taken)):
        clashing = lines.filter(record__in=others.values("record"))
        doubts += [with_effect(line, Effect.DOUBT, _BOTH) for line in clashing]
    for line in doubts:
        line.candidates, line.record = [line.record_id], None
        line.save()


@transaction.atomic
def decide(line: Line, choice: str) -> None:
    """Note an editor's choice: a candidate's id, a meaning, `separate`, `leave` or `take`.

    After the answer was applied, a line that was in doubt may still be decided.
    """
    answer = Answer.objects.select_for_update().get(pk=line.answer_id)
    line.refresh_from_db()
    if line.is_applied or (answer.job and answer.job.is_active):
        raise GndeditError(_TOO_LATE)
    line.is_left_out = choice == "leave"
    if choice in map(str, line.candidates):
        line.record_id = int(choice)
        with_effect(line, *judge(line))
    elif choice in meanings_for(line):
        _understand(line, Meaning(choice))
    elif choice == "separate" and line.content and line.gnd and line.candidates:
        line.record = None
        with_effect(line, Effect.SEPARATE, None)
    line.save()


def meanings_for(line: Line) -> list[Meaning]:
    """List the ways in which an editor may understand the remark of a line."""
    if not (line.record and line.remark) or line.is_applied or (line.content and line.gnd):
        return []
    if line.record.gnd:
        return [Meaning.ACCEPTED, Meaning.REFUSED]
    return [Meaning.ACCEPTED, Meaning.EXISTS, Meaning.REFUSED] if line.gnd else [Meaning.REFUSED]


def _understand(line: Line, meaning: Meaning) -> None:
    doubts = line.answer.lines.filter(effect=Effect.DOUBT, remark=line.remark).exclude(pk=line.pk)
    offered = meanings_for(line)
    others = doubts.select_related("record").order_by("pk")[:_MOST_ALIKE]
    for one in (line, *(other for other in others if meanings_for(other) == offered)):
        one.meaning = meaning
        with_effect(one, *judge(one)).save()
