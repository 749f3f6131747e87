"""Why a record needs review, and what was said and decided about it."""

from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.db import models, transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from gndedit.accounts.models import User
from gndedit.gnd.merge import Conflict
from gndedit.gnd.messages import Text
from gndedit.i18n import say
from gndedit.records.models.record import KEY_LENGTH, StoredRecord
from gndedit.records.storage.serialization import field_from_json

#: The rule that finds the names which an update added.
UNREVIEWED = "variant-unreviewed"


class Reason(models.TextChoices):
    NOTE = "note", _("Note from a colleague")
    FINDING = "finding", _("Finding")
    #: Kept apart, so that a million old records do not bury today's work.
    IMPORTED = "imported", _("Finding in an imported record")
    CONFLICT = "conflict", _("Update conflict")
    NAME = "name", _("Machine-added name")
    PROPOSAL = "proposal", _("Proposal")
    DUPLICATE = "duplicate", _("Possible duplicate")


class Outcome(models.TextChoices):
    ACCEPTED = "accepted", _("accepted")
    #: Of a proposal: some of its changes were taken, and some were not.
    PARTLY = "partly", _("partly accepted")
    FIXED = "fixed", _("fixed")
    REJECTED = "rejected", _("rejected")
    WITHDRAWN = "withdrawn", _("withdrawn")
    #: Nobody mended or decided it: its record or field is gone, or already is as proposed.
    OBSOLETE = "obsolete", _("no longer applies")
    #: The flag stays open, but waits for its author instead of an editor.
    RETURNED = "returned", _("returned")


#: The outcomes of a proposal that has not reached the record.
UNAPPLIED = ("", Outcome.RETURNED, Outcome.REJECTED, Outcome.WITHDRAWN)


class Flag(models.Model):
    """Why a record needs an editor's eye."""

    record = models.ForeignKey(StoredRecord, models.CASCADE, related_name="flags")
    reason = models.CharField(max_length=16, choices=Reason)
    note = models.TextField(blank=True)
    rule = models.CharField(max_length=64, blank=True)
    level = models.CharField(max_length=8, blank=True)
    tag = models.TextField(blank=True)
    field_key = models.CharField(max_length=KEY_LENGTH, blank=True)
    #: Of the finding and its field. A cleared finding stays quiet while this is the same.
    fingerprint = models.CharField(max_length=32, blank=True)
    #: The product's own words, by language.
    message = models.JSONField(null=True)
    #: Of a conflict: the field as `ours` and as `theirs`, null where one side removed it.
    versions = models.JSONField(null=True)
    #: Of a likely duplicate: the older record of the pair.
    other = models.ForeignKey(
        StoredRecord, models.CASCADE, null=True, related_name="+", db_index=False
    )
    raised_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    raised_at = models.DateTimeField(default=timezone.now)
    cleared_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    cleared_at = models.DateTimeField(null=True)
    outcome = models.CharField(
        max_length=16, choices=Outcome, blank=True, default="", db_default=""
    )
    #: Its author has not seen the outcome yet.
    unread = models.BooleanField(default=False, db_default=False)
    #: No rule reports its finding any more, and the flag stays only to show what became of it.
    lapsed = models.BooleanField(default=False, db_default=False)
    #: Of a proposal: the `record` as proposed, the `version` on which that was done, and,
    #: once its author has mended it, the number of this `edition`.
    proposal = models.JSONField(null=True)

    class Meta:
        indexes = [
            models.Index(
                fields=["reason", "record"], name="flagged", condition=models.Q(cleared_at=None)
            ),
            models.Index(
                fields=["reason", "id"], name="open_flags", condition=models.Q(cleared_at=None)
            ),
            models.Index(
                fields=["reason", "rule", "id"],
                name="open_by_rule",
                condition=models.Q(cleared_at=None),
            ),
            models.Index(
                fields=["reason", "raised_at"],
                name="open_by_age",
                condition=models.Q(cleared_at=None),
            ),
            models.Index(fields=["raised_by"], name="unread", condition=models.Q(unread=True)),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["other", "record"], name="one_pair", condition=models.Q(other__isnull=False)
            )
        ]

    def __str__(self) -> str:
        return self.note or self.rule

    def save(self, *args: Any, **kwargs: Any) -> None:
        """Save the flag, and as comments what a program has assigned to `answer` or `thread`."""
        if not self._assigned:
            return super().save(*args, **kwargs)
        if names := kwargs.get("update_fields"):
            kwargs["update_fields"] = set(names) - {"answer", "thread"}
        with transaction.atomic():
            super().save(*args, **kwargs)
            self._rewrite_comments(self.thread or (), self.answer)
        self._assigned = {}
        return None

    def get_reason_display(self) -> str:  # type: ignore[no-redef]
        # Django's own translates every label each time.
        return str(Reason(self.reason).label)

    @property
    def text(self) -> str:
        return say(Text(**self.message)) if self.message else self.note

    # `answer` and `thread` were columns in 0.1.0. The project itself uses `comments`.
    _assigned: dict[str, Any] = {}

    @property
    def answer(self) -> str:
        """The last comment, if it went with a decision."""
        return str(self._as_columns()["answer"])

    @answer.setter
    def answer(self, text: str) -> None:
        self._assigned = self._assigned | {"answer": text}

    @property
    def thread(self) -> list[dict[str, str]] | None:
        """The comments before `answer`, each with `by` and `text`."""
        return self._as_columns()["thread"] or None

    @thread.setter
    def thread(self, remarks: list[dict[str, str]] | None) -> None:
        self._assigned = self._assigned | {"thread": remarks}

    def _as_columns(self) -> dict[str, Any]:
        comments = list(self.comments.all()) if self.pk else []
        answer = comments.pop().text if comments and comments[-1].outcome else ""
        thread = [{"by": str(c.author or c.former_name), "text": c.text} for c in comments]
        return {"answer": answer, "thread": thread} | self._assigned

    def _rewrite_comments(self, thread: Iterable[dict[str, str]], answer: str) -> None:
        """Make the comments read like this. Those that already do keep their author and time."""
        wanted = []
        for remark in thread:
            author = User.objects.filter(username=remark["by"]).first()
            name = "" if author else remark["by"]
            wanted.append(Comment(flag=self, text=remark["text"], author=author, former_name=name))
        if answer:
            wanted.append(Comment(flag=self, text=answer, author=self.cleared_by))
        present, kept = list(self.comments.all()), 0
        while kept < min(len(present), len(wanted)) and present[kept].text == wanted[kept].text:
            kept += 1
        self.comments.filter(pk__in=[one.pk for one in present[kept:]]).delete()
        Comment.objects.bulk_create(wanted[kept:])
        if last := self.comments.last():
            last.outcome = (self.outcome or Outcome.RETURNED) if answer else ""
            last.save()

    @property
    def conflict(self) -> Conflict | None:
        if not self.versions:
            return None
        ours, theirs = (self.versions[side] for side in ("ours", "theirs"))
        return Conflict(ours and field_from_json(ours), theirs and field_from_json(theirs))

    @property
    def pair_address(self) -> str:
        """Of a likely duplicate: the page on which the two are compared and merged."""
        return reverse("compare", args=[self.record_id, self.other_id]) if self.other_id else ""

    @property
    def edition(self) -> int:
        """Of a proposal: how often its author has revised it."""
        return int((self.proposal or {}).get("edition", 0))

    @property
    def is_unapplied(self) -> bool:
        """Whether it is a proposal that its author may still revise or put forward again."""
        return self.reason == Reason.PROPOSAL and self.outcome in UNAPPLIED

    @property
    def awaits_confirmation(self) -> bool:
        return self.rule == UNREVIEWED


class Comment(models.Model):
    """What someone said about a flag."""

    flag = models.ForeignKey(Flag, models.CASCADE, related_name="comments")
    #: Author and time are null only where a store of 0.1.0 did not keep them.
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    #: The name under which 0.1.0 kept the comment, if no user has it any more.
    former_name = models.TextField(blank=True)
    made_at = models.DateTimeField(default=timezone.now, null=True)
    text = models.TextField()
    #: The decision that it went with, if any.
    outcome = models.CharField(max_length=16, choices=Outcome, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text
