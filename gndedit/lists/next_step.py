"""What has to happen next for all of a list's rows to get their GND numbers."""

from typing import Any

from django.db.models import Count

from gndedit.lists.making.composing import made, to_make
from gndedit.lists.models import PersonList
from gndedit.records.models.work import Status


def next_step(person_list: PersonList, *, is_done: bool = True) -> dict[str, Any]:
    """Return what `lists/_next_steps.html` needs. `is_done` if no row waits for other work."""
    waiting = to_make(person_list).count()
    if not is_done or waiting:
        return {"to_make": waiting, "next_step": "make" if is_done else ""}
    statuses = made(person_list).values_list("record__work__status")
    counts = dict(statuses.annotate(Count("pk")).order_by())
    stages = {
        "sign_off": counts.get(Status.IN_PROGRESS, 0),
        "delivery": counts.get(Status.SIGNED_OFF, 0),
        "mending": counts.get(Status.SENT_BACK, 0),
        "answer": counts.get(Status.DELIVERED, 0),
    }
    step = next((name for name, count in stages.items() if count), "download")
    return {"next_step": step, "in_step": stages.get(step, 0)}
