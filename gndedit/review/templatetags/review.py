"""What the record page and the edit page show of the review."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from django import template
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import pgettext

from gndedit.accounts.access import signed_in
from gndedit.duplicates.deleting import former_name
from gndedit.i18n import say
from gndedit.records.catalogue import successors
from gndedit.records.flags import proposals
from gndedit.records.models import Flag, State, Status, StoredRecord
from gndedit.records.paging import number
from gndedit.records.templatetags.work import status_badge
from gndedit.records.write import levels
from gndedit.review import session
from gndedit.review.queue import for_lists
from gndedit.review.signoff.checks import Row
from gndedit.review.signoff.selection import returned

register = template.Library()
_MOST_CLOSED = 10


@register.filter
def known_as(stored: StoredRecord) -> str:
    """Name a record, and one that was merged or deleted by the name it had."""
    return stored.heading or former_name(stored) or str(stored)


@register.filter
def as_shown(rows: Iterable[tuple[Row, str]]) -> Iterator[dict[str, Any]]:
    """Spell out rows of work with their addresses. The template would take twice as long."""
    kinds = {True: pgettext("record", "new"), False: pgettext("record", "changed")}
    badge, said = cache(status_badge), cache(say)
    for row, address in rows:
        work, stored = row.work, row.work.record
        has_kind = stored.state == State.ACTIVE and work.status != Status.IN_GND
        comment = work.sign_off.comment if work.sign_off and work.status == Status.SENT_BACK else ""
        yield {
            "id": f"name-{work.pk}",
            "tick": f"{work.pk}:{stored.version}",
            "address": address,
            "name": known_as(stored),
            "type": f"T{stored.type}{stored.level}",
            "about": " · ".join(filter(None, (stored.dates, stored.description))),
            "badge": badge(work.status),
            "kind": kinds[row.is_new] if has_kind else "",
            "is_clean": row.is_clean,
            "doubts": [(one.level, said(one.label)) for one in row.doubts],
            "remarks": filter(None, (row.obstacle and say(row.obstacle), comment)),
            "author": str(work.author or ""),
            "changed_at": work.changed_at,
        }


@register.filter
def merged_into(stored: StoredRecord) -> StoredRecord | None:
    """Find the record in which the work on a merged one goes on."""
    return next((one for one in successors(stored) if one.state == State.ACTIVE), None)


@register.simple_tag
def review_of_edit(request: HttpRequest, stored: StoredRecord) -> dict[str, Any]:
    """Say what an edit page is for, and whether its save will be a proposal."""
    user, item = signed_in(request), session.item_being_fixed(request, stored.pk)
    own = list(proposals.revisable(user).filter(record=stored.pk)) if stored.pk else []
    wanted = number(session.review_parameters(request).get("proposal"))
    revised = next((one for one in own if one.pk == wanted), None)
    fixes = item or session.is_fixing_work(request, stored.pk)
    return {
        "item": item or revised,
        "returned": returned().filter(pk=stored.pk).first() if stored.pk else None,
        "proposes": not fixes and not levels.may_change(user, stored.level),
        "own_proposals": [] if revised else [one for one in own if not one.cleared_at],
    }


@register.simple_tag
def closed_with_comments(stored: StoredRecord) -> QuerySet[Flag]:
    """Return the record's latest closed flags that have comments."""
    closed = stored.flags.filter(cleared_at__isnull=False, comments__isnull=False)
    ids = closed.order_by("-pk").values_list("pk", flat=True).distinct()[:_MOST_CLOSED]
    return for_lists(Flag.objects.filter(pk__in=list(ids))).order_by("-pk")
