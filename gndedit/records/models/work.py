"""Where the work done here stands, and who has checked it."""

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import pgettext_lazy

from gndedit.accounts.models import User
from gndedit.records.models.record import Action, Revision, StoredRecord


class Status(models.TextChoices):
    IN_PROGRESS = "progress", pgettext_lazy("status of work", "in progress")
    SIGNED_OFF = "signed", pgettext_lazy("status of work", "signed off")
    DELIVERED = "delivered", pgettext_lazy("status of work", "delivered")
    IN_GND = "gnd", pgettext_lazy("status of work", "in the GND")
    SENT_BACK = "returned", pgettext_lazy("status of work", "sent back")


#: Work that no editor has accepted yet.
UNSIGNED = (Status.IN_PROGRESS, Status.SENT_BACK)
#: These make a version without being anybody's work on the record.
NOT_WORK = (Action.IMPORT, Action.PURGE, Action.RELINK)


class Kept(models.TextChoices):
    """Why the undo of its making leaves a record in the store."""

    CHANGED = "changed", pgettext_lazy("kept by an undo", "changed since")
    REVIEWED = "reviewed", pgettext_lazy("kept by an undo", "reviewed or flagged by someone")
    IN_USE = "used", pgettext_lazy("kept by an undo", "in a list, draft, batch or delivery")
    LINKED = "linked", pgettext_lazy("kept by an undo", "linked from another record")


class SignOff(models.Model):
    """What an editor or the agency said about one version of a record."""

    class Verdict(models.TextChoices):
        SIGNED = "signed", pgettext_lazy("status of work", "signed off")
        RETURNED = "returned", pgettext_lazy("status of work", "sent back")
        REFUSED = "refused", pgettext_lazy("status of work", "refused by the agency")

    record = models.ForeignKey(StoredRecord, models.CASCADE, related_name="sign_offs")
    version = models.PositiveIntegerField()
    verdict = models.CharField(max_length=16, choices=Verdict)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    made_at = models.DateTimeField(default=timezone.now)
    comment = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"{self.record_id} v{self.version} {self.verdict}"


class WorkQuerySet(models.QuerySet["Work"]):
    def changed_by(self, user: User | int) -> "WorkQuerySet":
        """Keep the work in which this user has a part, whoever counts as its author."""
        return self.filter(author=user) | self.joined_by(user)

    def joined_by(self, user: User | int) -> "WorkQuerySet":
        """Keep the work in which this user has a part without counting as its author."""
        own = Revision.objects.filter(
            record=models.OuterRef("pk"), version__gt=models.OuterRef("since"), user=user
        )
        has_part = models.Exists(own.exclude(action__in=NOT_WORK))
        return self.filter(has_part, is_shared=True).exclude(author=user)


class WorkManager(models.Manager["Work"]):
    def get_queryset(self) -> WorkQuerySet:
        # Given a list of statuses, SQLite would read their index even to find one record's row.
        return WorkQuerySet(self.model, using=self._db).exclude(status="")

    def changed_by(self, user: User | int) -> WorkQuerySet:
        return self.get_queryset().changed_by(user)


class Work(models.Model):
    """The status of a record that was made or changed here. Only `records.work` changes it."""

    record = models.OneToOneField(StoredRecord, models.CASCADE, primary_key=True)
    #: Empty while a record that the GND never had is merged or deleted, since that may be undone.
    status = models.CharField(max_length=16, choices=Status, blank=True)
    #: Who changed it last. An editor who mends a colleague's unsigned work does not take it over.
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", db_index=False
    )
    changed_at = models.DateTimeField(default=timezone.now)
    #: The version after which the latest round of work began.
    since = models.PositiveIntegerField(default=0)
    #: Someone else may have saved since then. Only such work is searched for other people.
    is_shared = models.BooleanField(default=False)
    #: It was imported from a table, so all of it is work until the GND has it.
    from_table = models.BooleanField(default=False)
    #: Each of these three is a version that has the content in question.
    signed_version = models.PositiveIntegerField(null=True)
    #: Null again once the delivery is answered or withdrawn.
    delivered_version = models.PositiveIntegerField(null=True)
    #: What the GND has taken, if the version last imported does not show it.
    accepted_version = models.PositiveIntegerField(null=True)
    #: When the GND last took work on this record.
    accepted_at = models.DateTimeField(null=True)
    #: The latest one, whose comment says why the work was sent back.
    sign_off = models.ForeignKey(SignOff, models.SET_NULL, null=True, related_name="+")

    #: Also has the rows without a status.
    all_rows = models.Manager()
    objects = WorkManager()

    class Meta:
        indexes = [
            models.Index(fields=["status", "changed_at"], name="work_by_status"),
            models.Index(fields=["author", "status", "changed_at"], name="work_by_author"),
            models.Index(fields=["changed_at"], name="work_by_date"),
            models.Index(
                fields=["status", "changed_at"],
                name="shared_work",
                condition=models.Q(is_shared=True),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.record_id} {self.status}"
