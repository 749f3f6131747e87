"""A list is a user's file with its rows and a decision for each. It is not authority data."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from functools import cached_property
from typing import Any

from django.conf import settings
from django.db import connection, models
from django.db.models import Case, F, Q, Value, When
from django.db.models.functions import Cast
from django.db.models.lookups import Exact
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from gndedit.accounts.models import User
from gndedit.gnd.dates import period_text
from gndedit.gnd.record import Record
from gndedit.jobs.models import Job, StoredFile
from gndedit.records.models import State, StoredRecord
from gndedit.records.storage.serialization import pairs, record_from_json
from gndedit.search.numbers import survivor

#: The `format` of a TEI file. All others are tables.
TEI = "tei"
#: Above any row's number, so that a `position` can hold two of them.
_NUMBERS = 2**20


def dates_in(content: dict[str, Any] | None) -> str:
    """Return the life dates in a row's `content`, or else its other dates."""
    fields = [one for one in (content or {}).get("fields", ()) if one["tag"] == "548"]
    fields.sort(key=lambda one: ["4", "datl"] not in one["subfields"])
    return period_text(pairs(fields[0]["subfields"])) if fields else ""


def _is_empty(column: str) -> Q:
    return Q(Exact(Cast(column, models.TextField()), Value("[]")))


class AskDnb(models.TextChoices):
    NEVER = "never", _("Do not ask the DNB")
    NUMBERS = "numbers", _("Fetch the records of GND numbers that are not stored here")
    NAMES = "names", _("Fetch those, and search the DNB for each row without a sure match")


class RowVerdict(models.TextChoices):
    """The matcher's verdict, or why there is none yet."""

    WAITING = "waiting", pgettext_lazy("list row", "Not matched yet")
    ASKING = "asking", pgettext_lazy("list row", "Waiting for the DNB")
    FAILED = "failed", pgettext_lazy("list row", "DNB search failed")
    MATCH = "match", pgettext_lazy("list row", "Sure")
    DOUBT = "doubt", pgettext_lazy("list row", "Doubtful")
    NONE = "none", pgettext_lazy("list row", "Not found")


class Decision(models.TextChoices):
    RECORD = "record", pgettext_lazy("list row", "Assigned")
    NEW = "new", pgettext_lazy("list row", "New person")
    SKIP = "skip", pgettext_lazy("list row", "Left out")


class Part(models.TextChoices):
    """A part of the bar. Each row is in just one."""

    SURE = "sure", pgettext_lazy("list part", "Sure")
    DOUBTFUL = "doubtful", pgettext_lazy("list part", "Doubtful")
    NEW = "new", pgettext_lazy("list part", "New")
    FAILED = "failed", pgettext_lazy("list part", "DNB search failed")
    WAITING = "waiting", pgettext_lazy("list part", "Waiting")
    DONE = "done", pgettext_lazy("list part", "Done")


class JobKind(StrEnum):
    MATCH = "match-list"
    MAKE = "make-list-records"
    UNMAKE = "remove-list-records"


class PersonListQuerySet(models.QuerySet["PersonList"]):
    def of(self, user: User) -> "PersonListQuerySet":
        """Select the user's own lists, and those that colleagues share with them."""
        shared = PersonList.colleagues.through.objects.filter(user=user).values("personlist")
        return self.filter(Q(user=user) | Q(pk__in=shared))

    def open_to(self, user: User) -> "PersonListQuerySet":
        """Select the lists that the user may work on. An admin may step in for any owner."""
        return self if user.is_admin else self.of(user)


class PersonList(models.Model):
    #: The file's name; empty for pasted text.
    name = models.TextField(blank=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    colleagues = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="+", blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    #: The file as it came. Null after a removal on request has discarded it.
    file = models.ForeignKey(StoredFile, models.SET_NULL, null=True, related_name="+")
    #: `TEI`, or the format of a table.
    format = models.CharField(max_length=16)
    #: The sheet of a workbook, and the table's `Layout`, as the user confirmed them.
    sheet = models.TextField(blank=True)
    layout = models.JSONField(null=True)
    #: The index of the column that identifies a row. Without one, its place does.
    key_column = models.PositiveSmallIntegerField(null=True)
    dnb = models.CharField(max_length=8, choices=AskDnb, default=AskDnb.NEVER)
    #: When the columns were confirmed. Before that the list has no rows.
    started_at = models.DateTimeField(null=True)
    #: The latest job. A list has one at a time.
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    #: What holds for all the records that are made from the list.
    settings = models.JSONField(default=dict)

    objects = PersonListQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name or gettext("Pasted names")

    def get_absolute_url(self) -> str:
        return reverse("list", args=[self.pk])

    @property
    def is_tei(self) -> bool:
        return self.format == TEI

    @property
    def is_busy(self) -> bool:
        return bool(self.job and self.job.is_active)

    @property
    def making_job(self) -> Job | None:
        """The latest job, if it makes or removes records."""
        return self.job if self.job and self.job.kind != JobKind.MATCH else None

    @property
    def is_making(self) -> bool:
        """Tell whether records are being made or removed, during which rows and settings stay."""
        return self.is_busy and bool(self.making_job)

    @property
    def is_being_read(self) -> bool:
        """Tell whether rows of the file are missing, also after a stop or a failure."""
        job = self.job
        return bool(job and job.arguments.get("read") and not job.checkpoint.get("all_read"))

    def discard(self) -> None:
        """Delete the list with its job and its file."""
        Job.objects.filter(pk=self.job_id or 0).delete()
        StoredFile.objects.filter(pk=self.file_id or 0).delete()
        self.delete_rows()
        self.delete()

    def delete_rows(self) -> None:
        """Delete all rows without loading them, as Django would. Only they refer to each other."""
        with connection.cursor() as cursor:
            cursor.execute(f"DELETE FROM {Row._meta.db_table} WHERE person_list_id = %s", [self.pk])

    def rows_in_order(self, *columns: str) -> Iterator["Row"]:
        """Yield all rows as the file has them, read in pages, with these columns or with all."""
        rows, last = self.rows.order_by("number"), 0
        if columns:
            rows = rows.only("person_list", "number", *columns)
        while page := list(rows.filter(number__gt=last)[:500]):
            yield from page
            last = page[-1].number

    def counts(self) -> dict[str, int]:
        """Count the rows of each `Part`. It reads only an index."""
        return dict(zip(Part.values, self._of_parts("COUNT(*)", Part.values), strict=True))

    def nearest(self, parts: Sequence[str], position: int, *, back: bool = False) -> int:
        """Return the number of the next or the previous row that is in one of the parts, or 0."""
        what, side = ("MAX(position)", "<") if back else ("MIN(position)", ">")
        found = filter(None, self._of_parts(what, parts, f"AND position {side} %s", position))
        return (max if back else min)(found, default=0) % _NUMBERS

    def _of_parts(
        self, aggregate: str, parts: Sequence[str], condition: str = "", *more: int
    ) -> list[int]:
        # Part by part, the database can skip or merely count what a GROUP BY would compare.
        one = f"""(SELECT {aggregate} FROM {Row._meta.db_table}
            WHERE person_list_id = %s AND part = %s {condition})"""
        values: list[Any] = [value for part in parts for value in (self.pk, str(part), *more)]
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {', '.join([one] * len(parts))}", values)
            return list(cursor.fetchone())


class Step(models.Model):
    """One action of a user that decided rows, and that one undo takes back."""

    person_list = models.ForeignKey(PersonList, models.CASCADE, related_name="steps")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    made_at = models.DateTimeField(default=timezone.now)
    #: By row id: the decision's columns before, for the rows that were decided already.
    before = models.JSONField(default=dict)

    class Meta:
        indexes = [models.Index(fields=["person_list", "user", "id"], name="steps_by_user")]

    def __str__(self) -> str:
        return f"{self.person_list_id}/{self.pk}"


class LinkChoice(models.Model):
    """What a profession, place or institution becomes in all records that are made from a list."""

    person_list = models.ForeignKey(PersonList, models.CASCADE, related_name="link_choices")
    tag = models.CharField(max_length=3)
    #: As the rows spell it.
    text = models.TextField()
    #: Null if it stays text or is left out.
    link = models.JSONField(null=True)
    left_out = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.tag} {self.text}"


class Row(models.Model):
    person_list = models.ForeignKey(PersonList, models.CASCADE, related_name="rows", db_index=False)
    #: Its place among the data rows, from 1.
    number = models.PositiveIntegerField()
    #: Where it begins and ends in the sheet or file; 0 if that is unknown.
    line = models.PositiveIntegerField(default=0)
    last_line = models.PositiveIntegerField(default=0)
    #: The cell of the list's key column, or a TEI person's `xml:id`.
    key = models.TextField(blank=True)
    #: As corrected here. A TEI person has those of `reading.TEI_COLUMNS`.
    cells = models.JSONField(default=list)
    #: As in the file. Null unless they were corrected.
    original_cells = models.JSONField(null=True)

    # Read from the cells.
    name = models.TextField(blank=True)
    #: The row as a record, without any GND number. Null if it has no name.
    content = models.JSONField(null=True)
    #: The GND number that the row gives: a claim to check, never the number of a new record.
    claimed = models.TextField(blank=True)
    #: Each with `column`, `unreadable`, and its `text` by language.
    problems = models.JSONField(default=list)

    # Found by matching.
    verdict = models.CharField(max_length=8, choices=RowVerdict, default=RowVerdict.WAITING)
    matched_at = models.DateTimeField(null=True)
    #: The matcher's, best first. One that is only at the DNB also has its record as `content`.
    candidates = models.JSONField(default=list)
    #: The matcher's remarks on the whole row, or why the DNB search failed, by language.
    notes = models.JSONField(default=list)
    #: The sure match, if it is in the store.
    proposed = models.ForeignKey(StoredRecord, models.SET_NULL, null=True, related_name="+")
    #: The number of the first of the rows that seem to be one person; 0 for a row on its own.
    group = models.PositiveIntegerField(default=0)

    # Decided by a user.
    decision = models.CharField(max_length=8, choices=Decision, blank=True)
    #: The chosen record, or the one that was made for a new person. `target` follows its merges.
    record = models.ForeignKey(StoredRecord, models.PROTECT, null=True, related_name="+")
    #: For a new person who has an earlier row: that row, whose record this one shares.
    same_as = models.ForeignKey("self", models.SET_NULL, null=True, related_name="repeats")
    step = models.ForeignKey(Step, models.SET_NULL, null=True, related_name="rows")
    #: The version of `record` as it was made from this row; null if not, or if made in the editor.
    made_version = models.PositiveIntegerField(null=True)
    #: A finding kept the new person's record from being made.
    held = models.BooleanField(default=False, db_default=False)
    #: The facts that the chosen record lacks were added, proposed or declined.
    facts_settled = models.BooleanField(default=False)

    part = models.GeneratedField(
        expression=Case(
            When(~Q(decision=""), then=Value(Part.DONE.value)),
            When(verdict=RowVerdict.MATCH.value, then=Value(Part.SURE.value)),
            When(verdict=RowVerdict.DOUBT.value, then=Value(Part.DOUBTFUL.value)),
            When(verdict=RowVerdict.NONE.value, then=Value(Part.NEW.value)),
            When(verdict=RowVerdict.FAILED.value, then=Value(Part.FAILED.value)),
            default=Value(Part.WAITING.value),
        ),
        output_field=models.CharField(max_length=8),
        db_persist=True,
    )
    #: The order of the pages: that of the file, with a group's rows behind its first.
    position = models.GeneratedField(
        expression=Cast(
            Case(When(group=0, then=F("number")), default=F("group")), models.BigIntegerField()
        )
        * _NUMBERS
        + F("number"),
        output_field=models.BigIntegerField(),
        db_persist=True,
    )

    #: While it is open, one step can decide it with others: as a new person, if it was not found
    #: and needs no look, or as left out, if all that it has is a number that nobody could check.
    is_routine = models.GeneratedField(
        expression=Case(
            When(Q(_is_empty("problems"), verdict=RowVerdict.NONE.value, group=0), then=True),
            When(
                Q(_is_empty("candidates"), ~Q(claimed=""), verdict=RowVerdict.DOUBT.value),
                then=True,
            ),
            default=False,
        ),
        output_field=models.BooleanField(),
        db_persist=True,
    )

    class Meta:
        # Each count that a page shows is read from one of these alone.
        indexes = [
            models.Index(fields=["person_list", "number"], name="rows_by_number"),
            models.Index(fields=["person_list", "position"], name="rows_by_position"),
            models.Index(
                fields=["person_list", "part", "position", "is_routine"], name="rows_by_part"
            ),
            models.Index(
                fields=["person_list", "record", "same_as", "decision", "number"],
                name="rows_by_record",
            ),
        ]

    def __str__(self) -> str:
        return self.name or gettext("Row %d") % self.number

    def get_absolute_url(self) -> str:
        return reverse("list_row", args=[self.person_list_id, self.number])

    @property
    def as_record(self) -> Record | None:
        return record_from_json(self.content) if self.content else None

    @property
    def dates(self) -> str:
        return dates_in(self.content)

    @cached_property
    def target(self) -> StoredRecord | None:
        """The record that the row stands for today. It may have been deleted since."""
        if self.record and self.record.state == State.REDIRECT:
            return survivor(self.record)
        return self.record

    @property
    def is_made(self) -> bool:
        """Tell whether the new person's record exists, which fixes the decision."""
        if self.decision != Decision.NEW or not self.target:
            return False
        return self.target.state != State.DELETED

    @property
    def is_unreadable(self) -> bool:
        return any(problem["unreadable"] for problem in self.problems)

    @property
    def state(self) -> str:
        """Name the row and its decision, so that a page left open can be told from a fresh one."""
        return f"{self.pk}-{self.step_id or 0}"

    @property
    def group_positions(self) -> tuple[int, int]:
        """The range of `position` that the row's group takes."""
        first = (self.group or self.number) * _NUMBERS
        return first, first + _NUMBERS - 1
