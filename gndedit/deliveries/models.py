"""A delivery with its frozen records, and the agency's answers."""

from collections import Counter

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy

from gndedit.gnd.messages import Text
from gndedit.gnd.record import Record
from gndedit.jobs.models import Job, StoredFile
from gndedit.records.models import KEY_LENGTH, State, StoredRecord
from gndedit.records.storage.serialization import record_from_json


class Delivery(models.Model):
    """A draft while it is checked, and frozen once it has a number."""

    number = models.PositiveIntegerField(null=True, unique=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    #: When it was checked, and then when it was frozen.
    made_at = models.DateTimeField(default=timezone.now)
    #: Only the work of this author is gathered.
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    asks_dnb = models.BooleanField(default=False)
    is_checked = models.BooleanField(default=False)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    #: As they were set at the time of the check.
    isil = models.TextField(blank=True)
    editorial_office = models.TextField(blank=True)
    #: For the cover sheet.
    note = models.TextField(blank=True)
    #: How many items of each `Kind` it was frozen with.
    sizes = models.JSONField(default=dict)
    withdrawn_at = models.DateTimeField(null=True)
    withdrawn_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )

    def __str__(self) -> str:
        if not self.number:
            return gettext("Check before delivery")
        return gettext("Delivery %(number)s") % {"number": self.number}

    def get_absolute_url(self) -> str:
        return reverse("delivery", args=[self.pk])

    @property
    def kinds(self) -> Counter[str]:
        return Counter(self.sizes)


class Kind(models.TextChoices):
    NEW = "new", pgettext_lazy("delivered record", "new")
    CHANGED = "changed", pgettext_lazy("delivered record", "changed")
    MERGE = "merge", pgettext_lazy("delivered record", "request to merge")
    DELETION = "deletion", pgettext_lazy("delivered record", "request to delete")


#: They stand on the cover sheet and in no file.
REQUESTS = (Kind.MERGE, Kind.DELETION)


class Grade(models.TextChoices):
    """The worst that the check found."""

    REFUSED = "refused", pgettext_lazy("check", "Would be refused")
    DOUBT = "doubt", pgettext_lazy("check", "In doubt")
    CLEAN = "clean", pgettext_lazy("check", "Nothing found")


class ItemStatus(models.TextChoices):
    """The first two are those of a draft."""

    DRAFT = "draft", pgettext_lazy("delivered record", "included")
    LEFT_OUT = "left", pgettext_lazy("delivered record", "left out")
    OPEN = "open", pgettext_lazy("delivered record", "unanswered")
    ACCEPTED = "accepted", pgettext_lazy("delivered record", "in the GND")
    EXISTS = "exists", pgettext_lazy("delivered record", "already had a number")
    REFUSED = "refused", pgettext_lazy("delivered record", "refused")
    WITHDRAWN = "withdrawn", pgettext_lazy("delivered record", "withdrawn")


#: The items that went out for good.
SENT = (ItemStatus.OPEN, ItemStatus.ACCEPTED, ItemStatus.EXISTS, ItemStatus.REFUSED)
#: Those on which an answer or a merge is still due. What was merged or deleted here is settled.
UNSETTLED = Q(status=ItemStatus.OPEN, kind__in=(Kind.CHANGED, *REQUESTS)) | Q(
    status__in=(ItemStatus.OPEN, ItemStatus.EXISTS), record__state=State.ACTIVE, record__gnd=None
)


class Item(models.Model):
    """One version of a record in a delivery."""

    delivery = models.ForeignKey(Delivery, models.CASCADE, related_name="items", db_index=False)
    record = models.ForeignKey(StoredRecord, models.CASCADE, related_name="+")
    version = models.PositiveIntegerField()
    kind = models.CharField(max_length=16, choices=Kind)
    grade = models.CharField(max_length=16, choices=Grade)
    status = models.CharField(max_length=16, choices=ItemStatus)
    heading = models.TextField()
    #: What the check found: each with `text` by language, `address` and `refused`.
    objections = models.JSONField(default=list)
    #: The GND's number and the agency's words, once it has answered.
    gnd = models.TextField(blank=True)
    remark = models.TextField(blank=True)
    answered_at = models.DateTimeField(null=True)

    class Meta:
        indexes = [
            models.Index(fields=["delivery", "status", "record"], name="items_by_status"),
            models.Index(fields=["delivery", "grade", "id"], name="items_by_grade"),
            models.Index(fields=["delivery", "kind", "id"], name="items_by_kind"),
        ]
        constraints = [models.UniqueConstraint(fields=["delivery", "record"], name="one_item")]

    def __str__(self) -> str:
        return self.heading or f"#{self.record_id}"

    def get_kind_display(self) -> str:  # type: ignore[no-redef]
        # Django's own translates every label each time.
        return str(Kind(self.kind).label)


class Content(models.Model):
    """The fields of an item. They stand apart, so that counting items does not read them."""

    item = models.OneToOneField(Item, models.CASCADE, primary_key=True)
    #: As it went out, with its targets' names and numbers of that day.
    sent = models.JSONField()
    #: What the GND had before.
    before = models.JSONField()

    def __str__(self) -> str:
        return str(self.item_id)

    def records(self) -> tuple[Record, Record]:
        """Return what the GND had, and what was sent."""
        pk = self.item.record_id
        return record_from_json(self.before, pk), record_from_json(self.sent, pk)


class TextLink(models.Model):
    """A link that went out without a number, because its target had none."""

    item = models.ForeignKey(Item, models.CASCADE, related_name="text_links")
    key = models.CharField(max_length=KEY_LENGTH)
    target = models.ForeignKey(StoredRecord, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return f"{self.item_id} → {self.target_id}"


class Answer(models.Model):
    """A file or text from the agency. It may speak of any delivery."""

    name = models.TextField(blank=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    made_at = models.DateTimeField(default=timezone.now)
    #: Removed once it is read.
    file = models.ForeignKey(StoredFile, models.SET_NULL, null=True, related_name="+")
    is_read = models.BooleanField(default=False)
    #: Why the rest of the file could not be read, by language.
    fault = models.JSONField(null=True)
    confirmed_at = models.DateTimeField(null=True)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")

    def __str__(self) -> str:
        return self.name or gettext("Pasted text")

    def get_absolute_url(self) -> str:
        return reverse("answer", args=[self.pk])


class Effect(models.TextChoices):
    """What a line of an answer does, in the order of the preview."""

    DOUBT = "doubt", pgettext_lazy("answer", "In doubt")
    FAULT = "fault", pgettext_lazy("answer", "Not usable")
    EXISTS = "exists", pgettext_lazy("answer", "Already has a number")
    REFUSED = "refused", pgettext_lazy("answer", "Refused")
    NUMBERED = "numbered", pgettext_lazy("answer", "New number")
    ACCEPTED = "accepted", pgettext_lazy("answer", "Change accepted")
    UPDATED = "updated", pgettext_lazy("answer", "The GND’s version")
    SEPARATE = "separate", pgettext_lazy("answer", "Another person")
    NOTHING = "nothing", pgettext_lazy("answer", "Nothing new")


#: The effects that change something.
EFFECTIVE = tuple(set(Effect) - {Effect.DOUBT, Effect.FAULT, Effect.NOTHING})


class Meaning(models.TextChoices):
    """What the remark of a line says. Only the first three are offered to an editor."""

    ACCEPTED = "accepted", pgettext_lazy("remark", "Accepted")
    REFUSED = "refused", pgettext_lazy("remark", "Refused")
    EXISTS = "exists", pgettext_lazy("remark", "The person already had this number")
    #: It finds fault, which is a refusal unless a new number comes with it.
    COMPLAINT = "complaint"
    #: It sounds like both yes and no.
    MIXED = "mixed"
    OTHER = "other"
    PENDING = "pending"
    NONE = "none"


class Line(models.Model):
    """A row or a record of an answer."""

    answer = models.ForeignKey(Answer, models.CASCADE, related_name="lines", db_index=False)
    #: The row or record in the file, from 1.
    position = models.PositiveIntegerField()
    #: The name or id that the line gives.
    label = models.TextField(blank=True)
    gnd = models.TextField(blank=True)
    remark = models.TextField(blank=True)
    meaning = models.CharField(max_length=16, choices=Meaning, default=Meaning.NONE)
    #: The fields and format of a record, until it is applied.
    content = models.JSONField(null=True)
    record = models.ForeignKey(StoredRecord, models.CASCADE, null=True, related_name="+")
    #: The ids of the records among which the editor chooses.
    candidates = models.JSONField(default=list)
    effect = models.CharField(max_length=16, choices=Effect)
    #: By language.
    cause = models.JSONField(null=True)
    is_left_out = models.BooleanField(default=False)
    is_applied = models.BooleanField(default=False)

    class Meta:
        indexes = [models.Index(fields=["answer", "effect", "id"], name="lines_by_effect")]

    def __str__(self) -> str:
        return self.label

    @property
    def why(self) -> Text | None:
        return Text(**self.cause) if self.cause else None

    @property
    def incoming(self) -> Record | None:
        if not self.content:
            return None
        read = record_from_json(self.content)
        return Record(read.fields, read.notation, read_as=self.content["format"])
