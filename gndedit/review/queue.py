"""The flags that wait for an editor, and the filters on them."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from gndedit.i18n import say
from gndedit.records.flags.findings import oldest_first, open_flags
from gndedit.records.models import Flag, Outcome, Reason
from gndedit.records.write.levels import LEVELS
from gndedit.review.filters import ListFilters, person_field
from gndedit.rules import RULES, Level
from gndedit.search.forms import LongSelect

#: All but the findings on records that were only imported.
WAITING = [one for one in Reason if one != Reason.IMPORTED]
# In days.
_EVER = 36_500


@dataclass(frozen=True)
class Age:
    """A range of ages by which the queue is filtered and counted."""

    label: Any
    #: In days.
    least: int | None
    most: int | None

    @property
    def span(self) -> tuple[datetime, datetime]:
        """Return the range of `raised_at`: after the first moment, up to and with the second."""
        now = timezone.now()
        return now - timedelta(self.most or _EVER), now - timedelta(self.least or -_EVER)

    @property
    def condition(self) -> Q:
        after, until = self.span
        return Q(raised_at__gt=after, raised_at__lte=until)


AGES = {
    "day": Age(_("under a day"), None, 1),
    "week": Age(_("1 to 7 days"), 1, 7),
    "month": Age(_("7 to 30 days"), 7, 30),
    "older": Age(_("over 30 days"), 30, None),
}


def waiting() -> QuerySet[Flag]:
    """Return the open flags that wait for an editor, not for their author."""
    return open_flags().filter(reason__in=WAITING).exclude(outcome=Outcome.RETURNED)


def for_lists(flags: QuerySet[Flag]) -> QuerySet[Flag]:
    """Load with the flags what a list shows of them, and leave out the large columns."""
    people = flags.select_related("record", "other", "raised_by", "cleared_by")
    people = people.prefetch_related("comments__author")
    return people.defer("proposal", "record__imported", "other__imported")


def _rule_choices() -> list[tuple[str, str]]:
    titles = ((rule.id, say(rule.title)) for rule in RULES.values())
    return [("", str(_("all"))), *sorted(titles, key=lambda pair: pair[1].casefold())]


_SEVERITIES = {"": _("all"), Level.ERROR.value: _("Error"), Level.WARNING.value: _("Warning")}


class Selection(ListFilters):
    """The queue's filters."""

    route = "review"
    reason = forms.ChoiceField(
        widget=LongSelect,
        label=_("Reason"),
        choices=[
            ("", _("all open ones")),
            *Reason.choices,
            (Outcome.RETURNED.value, _("Returned, not yet answered")),
        ],
    )
    rule = forms.ChoiceField(widget=LongSelect, label=_("Rule"), choices=_rule_choices)
    severity = forms.ChoiceField(widget=LongSelect, label=_("Severity"), choices=_SEVERITIES)
    level = forms.ChoiceField(
        widget=LongSelect,
        label=_("Level"),
        choices=[("", _("all")), *((level, f"Level {level}") for level in LEVELS)],
    )
    person = person_field(_("Flagged by"))
    age = forms.ChoiceField(
        widget=LongSelect,
        label=_("Age"),
        choices=[("", _("all")), *((name, age.label) for name, age in AGES.items())],
    )

    def __init__(self, data: QueryDict) -> None:
        # In addresses of 0.1.0, `level` may name a severity.
        if (severity := data.get("level")) and severity in _SEVERITIES:
            data = data.copy()
            data["severity"], data["level"] = severity, ""
        super().__init__(data)

    def ids(self, *, after: int = 0, limit: int) -> list[int]:
        """Return the ids of the matching flags, oldest first.

        It runs a query for each reason, so that each reads only a page of its index.
        """
        reason = self.chosen.get("reason")
        later = _filtered(self.chosen).filter(pk__gt=after)
        reasons = [reason] if reason in Reason.values else WAITING
        pages = (oldest_first(later, one).values_list("pk", flat=True)[:limit] for one in reasons)
        return sorted(pk for page in pages for pk in page)[:limit]

    def address_after(self, pk: int) -> str:
        """Return the URL of the next item, or of the list if this was the last."""
        following = self.ids(after=pk, limit=1)
        return self.address("review-item", *following) if following else self.address()


def _filtered(chosen: dict[str, Any]) -> QuerySet[Flag]:
    returned = Q(outcome=Outcome.RETURNED)
    wanted = returned if chosen.get("reason") == Outcome.RETURNED else ~returned
    flags = open_flags().filter(wanted)
    if rule := chosen.get("rule"):
        flags = flags.filter(rule=rule)
    if severity := chosen.get("severity"):
        flags = flags.filter(level=severity)
    if level := chosen.get("level"):
        flags = flags.filter(record__level=level)
    if person := chosen.get("person"):
        flags = flags.filter(raised_by=person)
    if age := chosen.get("age"):
        flags = flags.filter(AGES[age].condition)
    return flags
