"""What pages show of a list's row."""

from typing import Any

from django import template
from django.http import HttpRequest

from gndedit.lists import table
from gndedit.lists.cards import said
from gndedit.lists.making import by_hand
from gndedit.lists.models import Row

register = template.Library()


@register.filter
def status_chip(row: Row) -> str:
    return table.status_chip(row.decision, row.verdict, row.part)


@register.filter
def outcome(row: Row) -> str:
    return table.outcome(row.target, row.same_as.number if row.same_as else None)


@register.inclusion_tag("lists/make/_editing.html")
def row_of_edit(request: HttpRequest) -> dict[str, Any]:
    """Draw on the edit page the row that it was opened for, and the way to the next one."""
    if not (row := by_hand.row_being_edited(request)):
        return {}
    return {
        "row": row,
        "problems": [said(one["text"]) for one in row.problems],
        "later": by_hand.needing_a_hand(row.person_list).filter(number__gt=row.number).count(),
        "next": by_hand.next_address(row),
    }
