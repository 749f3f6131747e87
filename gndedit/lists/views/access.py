"""Finds the list or row that a request names, among those that its user may work on."""

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from gndedit.accounts.access import signed_in
from gndedit.lists.models import PersonList, Row


def list_for(request: HttpRequest, pk: int, *, lock: bool = False) -> PersonList:
    """Return the list or raise `Http404`. Whoever changes its rows takes the lock first."""
    lists = PersonList.objects.open_to(signed_in(request))
    return get_object_or_404(lists.select_for_update() if lock else lists, pk=pk)


def is_owner(request: HttpRequest, person_list: PersonList) -> bool:
    """Tell whether the user may share, replace and delete the list."""
    user = signed_in(request)
    return user.pk == person_list.user_id or user.is_admin


def own_list(request: HttpRequest, pk: int, *, lock: bool = False) -> PersonList:
    """Return the list as `list_for` does, but raise `PermissionDenied` for a mere colleague."""
    person_list = list_for(request, pk, lock=lock)
    if not is_owner(request, person_list):
        raise PermissionDenied
    return person_list


def row_of(person_list: PersonList, number: int) -> Row:
    """Return the row with this number or raise `Http404`."""
    # No joins: an open row has nothing to join, and they would triple the time of this query.
    for row in person_list.rows.filter(number=number):
        return row
    raise Http404
