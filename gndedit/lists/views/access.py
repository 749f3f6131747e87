"""Finds the list or row that a request names, among those that its user may work on."""

from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from gndedit.accounts.access import signed_in
from gndedit.lists.models import PersonList, Row


def list_for(request: HttpRequest, pk: int, *, lock: bool = False) -> PersonList:
    """Return the list or raise `Http404`. Whoever changes its rows takes the lock first."""
    lists = PersonList.objects.open_to(signed_in(request))
    return get_object_or_404(lists.select_for_update() if lock else lists, pk=pk)


def row_of(person_list: PersonList, number: int) -> Row:
    """Return the row with this number or raise `Http404`."""
    # No joins: an open row has nothing to join, and they would triple the time of this query.
    for row in person_list.rows.filter(number=number):
        return row
    raise Http404
