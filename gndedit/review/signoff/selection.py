"""The work that waits for sign-off, its filters, and the way from one record to the next."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from functools import cached_property
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from gndedit.records.models import Status, Work
from gndedit.records.models.work import WorkQuerySet
from gndedit.records.paging import Place, number
from gndedit.review.filters import ListFilters, person_field
from gndedit.search.forms import LongSelect


@dataclass(frozen=True)
class ListSource:
    """What the filter needs to know of users' lists."""

    #: Gives ids and labels: of the latest lists, and of the one with this id.
    choices: Callable[[int], list[tuple[int, str]]]
    #: Gives a query for the ids of the records that a list's rows stand for.
    records: Callable[[int], QuerySet[Any]]


#: Lists lie above this package, and register here at start-up.
LIST_SOURCES: list[ListSource] = []


_OF_WORK = ("status", "changed_at", "since", "signed_version", "accepted_version", "from_table")
_OF_RECORD = ("version", "notation", "type", "level", "state", "gnd", "idn", "heading", "dates")
_SHOWN = (*_OF_WORK, *(f"record__{name}" for name in (*_OF_RECORD, "description")))


def with_records(works: QuerySet[Work]) -> QuerySet[Work]:
    """Load with the work what a list shows of it, and leave out the large columns."""
    return works.select_related("record", "author", "sign_off").only(
        *_SHOWN, "author__username", "sign_off"
    )


def returned() -> QuerySet[Work]:
    """Return the work that waits for its author."""
    return with_records(Work.all_rows.filter(status=Status.SENT_BACK)).select_related(
        "sign_off__user"
    )


def _day(label: Any) -> forms.DateField:
    widget = forms.DateInput({"type": "date", "class": "form-control"})
    return forms.DateField(label=label, widget=widget)


class WorkSelection(ListFilters):
    """The filters of the sign-off."""

    route = "changes"
    status = forms.ChoiceField(widget=LongSelect, label=_("Status"), choices=Status.choices)
    person = person_field(_("Changed by"))
    list = forms.TypedChoiceField(
        widget=LongSelect, label=pgettext_lazy("of persons", "List"), coerce=int
    )
    since = _day(pgettext_lazy("period", "From"))
    until = _day(pgettext_lazy("period", "Until"))

    def __init__(self, data: QueryDict) -> None:
        super().__init__(data)
        wanted = number(data.get("list"))

        def choices() -> Any:
            known = (one for source in LIST_SOURCES for one in source.choices(wanted))
            return [("", gettext("all")), *known]

        self.fields["list"].choices = choices  # type: ignore[attr-defined]
        #: Where the record on show stood when its page was first opened.
        self.place = Place.parse(data.get("at", ""))

    @property
    def narrows(self) -> bool:
        return self.chosen not in ({}, {"status": Status.IN_PROGRESS})

    def item_address(self, pk: int, **more: object) -> str:
        """Return the URL of the record on show, at its old place."""
        return self.address("change", pk, at=self.place, **more)

    def address_after(self, place: Place | None, **more: object) -> str:
        """Return the URL of the next record, or of the list if this was the last."""
        # Two, since the record that stood at this place may have been changed and come again.
        for following in self.places(place, 2) if place else ():
            if place and following.record != place.record:
                return self.address("change", following.record, at=following, **more)
        return self.address(**more)

    def places(self, after: Place | None, limit: int) -> Sequence[Place]:
        """List the places of the matching work, the oldest change first."""
        later = (after.past(part) if after else part for part in self.parts)
        ordered = (part.order_by("changed_at", "pk") for part in later)
        rows = [row for part in ordered for row in part.values_list("changed_at", "pk")[:limit]]
        return [Place(*row) for row in sorted(rows)[:limit]]

    @cached_property
    def parts(self) -> Sequence[QuerySet[Work]]:
        """The matching work in separate parts, each of which an index has in order."""
        chosen = self.chosen
        works = WorkQuerySet(Work).filter(status=chosen.get("status", Status.IN_PROGRESS))
        if "list" in chosen:
            for source in LIST_SOURCES:
                works = works.filter(pk__in=source.records(chosen["list"]))
        if "since" in chosen:
            works = works.filter(changed_at__gte=_moment(chosen["since"], time.min))
        if "until" in chosen:
            works = works.filter(changed_at__lte=_moment(chosen["until"], time.max))
        if person := chosen.get("person"):
            return [works.filter(author=person), works.joined_by(person)]
        return [works]


def _moment(day: date, hour: time) -> datetime:
    # The first and the last day of the calendar cannot be turned into UTC.
    day = min(max(day, date(1900, 1, 1)), date(9000, 1, 1))
    return timezone.make_aware(datetime.combine(day, hour))
