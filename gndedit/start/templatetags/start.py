"""Lets the search page, whose app lies below lists and deliveries, show the overview."""

from typing import Any

from django import template

from gndedit.accounts.models import User
from gndedit.start.overview import latest_work, tasks_of

register = template.Library()


@register.inclusion_tag("start/_overview.html", takes_context=True)
def overview(context: template.Context, user: User, *, has_records: object) -> dict[str, Any]:
    """Draw the user's tasks and latest records, and the ways to begin if there are no records."""
    tasks, latest = tasks_of(user, context["waiting_work"]()), latest_work(user)
    return {"user": user, "tasks": tasks, "latest": latest, "is_empty": not has_records}
