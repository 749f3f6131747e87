"""A list's own page: the bar, the table of its rows, and with whom it is shared."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from gndedit.accounts.access import signed_in
from gndedit.accounts.models import User
from gndedit.lists.deciding import last_step, routine_rows
from gndedit.lists.models import AskDnb, Part, PersonList
from gndedit.lists.next_step import next_step
from gndedit.lists.table import for_table, table_body
from gndedit.lists.tasks import start_matching
from gndedit.lists.views.access import is_owner, list_for, own_list
from gndedit.records.paging import number
from gndedit.records.storage.lookups import rows_among
from gndedit.repeats.receipts import forget

PAGE = 100
#: The buttons that match anew, and how each has the DNB asked from then on.
_RESTARTS = {"again": "", "store": AskDnb.NEVER, "numbers": AskDnb.NUMBERS}
_ALWAYS_SHOWN = (Part.SURE, Part.DOUBTFUL, Part.NEW, Part.DONE)


def part_in(request: HttpRequest) -> str:
    """Return the part of the bar that the address asks for, or nothing for all rows."""
    return part if (part := request.GET.get("part", "")) in Part.values else ""


def with_part(address: str, part: str) -> str:
    """Return the address with the part of the bar to which the work is limited."""
    return f"{address}?part={part}" if part else address


def bar_context(person_list: PersonList) -> dict[str, Any]:
    """Return what `lists/_bar.html` needs. A part's start and width are out of 10,000."""
    counts = person_list.counts()
    total, start, parts = sum(counts.values()), 0, []
    for part in Part:
        width = round(10_000 * counts[part] / total) if total else 0
        if counts[part] or part in _ALWAYS_SHOWN:
            parts.append({"key": part.value, "label": part.label, "count": counts[part]})
            parts[-1] |= {"start": start, "width": width}
        start += width
    return {"counts": counts, "total": total, "open": total - counts[Part.DONE], "parts": parts}


def list_page(request: HttpRequest, pk: int) -> HttpResponse:
    """Show the bar and a page of rows, of one part or with some words in their name."""
    person_list, part = list_for(request, pk), part_in(request)
    if not person_list.started_at:
        return redirect("list_columns", pk)
    # Before the rows are read, so that none is accepted that the page did not show.
    seen_at = timezone.now()
    query = request.GET.get("q", "").strip()[:200]
    rows = person_list.rows.filter(position__gt=number(request.GET.get("after")))
    if part:
        rows = rows.filter(part=part)
    if number(query):
        rows = rows.filter(number=number(query))
    else:
        for word in query.replace(",", " ").split():
            rows = rows.filter(name__icontains=word)
    page = list(for_table(rows)[: PAGE + 1])
    # A part's page needs the room for its own buttons.
    can_share = not part and is_owner(request, person_list)
    users = _sharing(person_list) if can_share else []
    context: dict[str, Any] = {
        "list": person_list,
        "part": part,
        "query": query,
        "rows": page[:PAGE],
        "table": table_body(person_list, page[:PAGE], with_part("", part)),
        "next": page[PAGE - 1].position if len(page) > PAGE else None,
        "is_owner": is_owner(request, person_list),
        "can_share": can_share,
        "users": users,
        "shared": sum(is_shared for *_, is_shared in users),
        "in_part": with_part("", part),
        "seen_at": seen_at,
        "last_step": last_step(person_list, signed_in(request)),
        **bar_context(person_list),
    }
    if not part and context["total"]:
        context |= next_step(person_list, is_done=not context["open"])
    if part in (Part.SURE, Part.NEW) and not query:
        context["to_accept"] = routine_rows(person_list, part).count()
    elif part in ("", Part.DOUBTFUL) and not query and not person_list.is_busy:
        context["unchecked"] = routine_rows(person_list, Part.DOUBTFUL).count()
    return render(request, "lists/list.html", context)


def _sharing(person_list: PersonList) -> list[tuple[int, str, bool]]:
    """List the users with whom the list can be shared, each with whether it is."""
    through = PersonList.colleagues.through
    shared = {pk for (pk,) in rows_among(through, "personlist", [person_list.pk], "user")}
    others = User.objects.filter(is_active=True).exclude(pk=person_list.user_id)
    return [
        (pk, name, pk in shared)
        for pk, name in others.order_by("username").values_list("pk", "username")
    ]


def bar(request: HttpRequest, pk: int) -> HttpResponse:
    """Draw the bar alone, so that counting a long list does not hold up the next row."""
    person_list = list_for(request, pk)
    context = {"list": person_list, "part": part_in(request), **bar_context(person_list)}
    return render(request, "lists/_bar.html", context)


def job(request: HttpRequest, pk: int) -> HttpResponse:
    """Draw the progress of the list's job, or stop, resume or restart it."""
    if request.method != "POST":
        present = list_for(request, pk).job
        if present and (present.is_active or not request.htmx):  # type: ignore[attr-defined]
            return render(request, "jobs/_bar.html", {"job": present})
        return HttpResponseClientRefresh()
    with transaction.atomic():
        person_list, action = list_for(request, pk, lock=True), request.POST.get("do", "")
        if person_list.job and action == "stop":
            person_list.job.cancel()
        elif person_list.job and action == "resume":
            person_list.job.resume()
        elif action in _RESTARTS and person_list.started_at and not person_list.is_busy:
            person_list.dnb = _RESTARTS[action] or person_list.dnb
            start_matching(person_list, by=signed_in(request), only_unfinished=action == "store")
    if person_list.making_job:
        return redirect("list_make", pk)
    return redirect(person_list)


@require_POST
@transaction.atomic
def share(request: HttpRequest, pk: int) -> HttpResponse:
    """Set the colleagues who may work on the list."""
    person_list = own_list(request, pk, lock=True)
    chosen = User.objects.filter(pk__among=map(number, request.POST.getlist("colleagues")))
    colleagues = list(chosen.exclude(pk=person_list.user_id).order_by("username"))
    person_list.colleagues.set(colleagues)
    if names := ", ".join(one.username for one in colleagues):
        messages.success(request, gettext("The list is shared with %s.") % names)
    else:
        messages.success(request, gettext("The list is shared with nobody."))
    return redirect(person_list)


@require_POST
@transaction.atomic
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    """Remove the list with its file and decisions. Records stay."""
    person_list = own_list(request, pk, lock=True)
    forget(person_list.get_absolute_url())
    person_list.discard()
    messages.success(request, gettext("The list is deleted. No record was changed."))
    return redirect("lists")
