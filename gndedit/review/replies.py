"""What the author of an item can do about it."""

from django.db import transaction
from django.utils import timezone

from gndedit.accounts.models import User
from gndedit.records.flags import open_flags
from gndedit.records.models import Flag, Outcome, Reason

WITHDRAWABLE = (Reason.NOTE, Reason.PROPOSAL)


@transaction.atomic
def reply(pk: int, text: str, *, by: User) -> None:
    """Puts the item before the editors again; as a new note, if its matter is over."""
    flag = Flag.objects.select_for_update().get(pk=pk, raised_by=by)
    thread = list(flag.thread or ())
    if flag.answer:
        thread.append({"by": str(flag.cleared_by or ""), "text": flag.answer})
    unapplied = flag.outcome in (Outcome.REJECTED, Outcome.WITHDRAWN)
    declined = flag.reason == Reason.PROPOSAL and unapplied
    if flag.cleared_at and not declined and flag.reason != Reason.NOTE:
        flag = Flag(record=flag.record, reason=Reason.NOTE, message=flag.message, raised_by=by)
    flag.thread = [*thread, {"by": str(by), "text": text}]
    flag.outcome = flag.answer = ""
    flag.cleared_at = flag.cleared_by = None
    flag.unread = False
    flag.save()


def withdraw(pk: int, *, by: User) -> bool:
    """False if an editor was quicker."""
    own = open_flags().filter(pk=pk, raised_by=by, reason__in=WITHDRAWABLE)
    ended = {"outcome": Outcome.WITHDRAWN, "cleared_at": timezone.now(), "unread": False}
    return bool(own.update(**ended))
