"""Lets editors filter the sign-off by list. They learn its name and owner, but not its rows."""

from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet

from gndedit.lists.models import PersonList, Row, Step
from gndedit.records.storage.queries import built_once
from gndedit.review.signoff.selection import ListSource

_MOST_OFFERED = 50


def _choices(wanted: int) -> list[tuple[int, str]]:
    return [(pk, f"{PersonList(name=name)} · {user}") for pk, name, user in _offered(wanted)]


@built_once
def _offered(wanted: int) -> QuerySet[Any, Any]:
    decided = PersonList.objects.filter(Exists(Step.objects.filter(person_list=OuterRef("pk"))))
    latest = decided.order_by("-pk").values("pk")[:_MOST_OFFERED]
    lists = PersonList.objects.filter(Q(pk__in=latest) | Q(pk=wanted)).order_by("-pk")
    return lists.values_list("pk", "name", "user__username")


def _records(pk: int) -> QuerySet[Any]:
    return Row.objects.filter(person_list=pk).values("record")


SOURCE = ListSource(_choices, _records)
