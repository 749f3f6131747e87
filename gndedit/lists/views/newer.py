"""The page that takes a newer version of a list's file, and shows what would change.

Until it is confirmed, the upload is a list of its own without rows.
"""

from collections.abc import Iterator
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext

from gndedit.accounts.access import signed_in
from gndedit.formats.tables.layout import Layout
from gndedit.gnd.messages import GndeditError
from gndedit.i18n import reported, say, translatable
from gndedit.lists import reading
from gndedit.lists.forms import ListForm
from gndedit.lists.models import PersonList
from gndedit.lists.newer.comparing import Comparison, compare
from gndedit.lists.newer.pairing import Pair
from gndedit.lists.newer.replacing import replace_file
from gndedit.lists.views.access import list_for, own_list
from gndedit.lists.views.upload import upload
from gndedit.records.paging import number
from gndedit.repeats.receipts import forget, look_up, receipt_for, repeated

_SHOWN = 200
_BUSY = translatable("Nothing was replaced, because other work on this list is still running.")
_STALE = translatable("Nothing was replaced, because the list has changed. Look at it again.")
_GONE = translatable("This upload is no longer waiting. Choose the file again.")


def newer_page(request: HttpRequest, pk: int) -> HttpResponse:
    """Take the file, compare it with the list, and replace the list's file when told to."""
    person_list = own_list(request, pk)
    if not person_list.started_at:
        return redirect("list_columns", pk)
    if waiting := number(request.GET.get("file")):
        if request.method == "POST" and look_up(request, "newer", pk, waiting).outcome:
            return repeated(request, person_list.get_absolute_url())
        with reported(request):
            return _with_upload(request, person_list, _waiting(request, waiting))
        return redirect("list_newer", pk)
    form = ListForm(request.POST, request.FILES) if request.method == "POST" else ListForm()
    if form.is_valid():
        try:
            return upload(request, form, lambda newer: f"{request.path}?file={newer.pk}")
        except GndeditError as error:
            form.add_error(None, say(error.text))
    return render(request, "lists/newer.html", {"list": person_list, "form": form})


def _waiting(request: HttpRequest, pk: int) -> PersonList:
    if not (found := PersonList.objects.filter(pk=pk, user=signed_in(request)).first()):
        raise GndeditError(_GONE)
    if found.started_at or not found.file_id:
        raise GndeditError(_GONE)
    return found


def _with_upload(request: HttpRequest, person_list: PersonList, newer: PersonList) -> HttpResponse:
    if "discard" in request.POST:
        forget(request.get_full_path())
        newer.discard()
        return redirect("list_newer", person_list.pk)
    context: dict[str, Any] = {"list": person_list, "newer": newer}
    try:
        found = compare(person_list, newer)
    except GndeditError as error:
        return render(request, "lists/newer.html", context | {"fault": say(error.text)})
    if request.method != "POST":
        return render(request, "lists/newer.html", context | _preview(person_list, found))
    with reported(request):
        return _replace(request, person_list, newer, found)
    return redirect(request.get_full_path())


def _state(person_list: PersonList) -> str:
    """Name what the comparison depends on: the file, its columns and rows, and the decisions."""
    step = person_list.steps.order_by("-pk").values_list("pk", flat=True).first()
    return f"{person_list.file_id}-{person_list.job_id}-{person_list.rows.count()}-{step}"


def _replace(
    request: HttpRequest, seen: PersonList, newer: PersonList, found: Comparison
) -> HttpResponse:
    asked, ticked = (set(map(number, request.POST.getlist(name))) for name in ("asked", "keep"))
    kept = [
        pair
        for pair in found.pairs
        if (pair.old.number in ticked if pair.old.number in asked else pair.is_sure)
    ]
    with receipt_for(request, "newer", seen.pk, newer.pk) as receipt:
        if receipt.outcome:
            return repeated(request, receipt.outcome["address"])
        person_list = list_for(request, seen.pk, lock=True)
        if person_list.is_making:
            raise GndeditError(_BUSY)
        if request.POST.get("state") != _state(person_list):
            raise GndeditError(_STALE)
        replace_file(person_list, _waiting(request, newer.pk), found, kept, by=signed_in(request))
        forget(request.get_full_path())
        receipt.note(address=person_list.get_absolute_url())
    count = person_list.rows.exclude(decision="").count()
    messages.success(request, gettext("The file is replaced. Decisions that were kept: %d") % count)
    return redirect(person_list)


def _preview(person_list: PersonList, found: Comparison) -> dict[str, Any]:
    layout, rows = (
        reading.layout_of(person_list),
        person_list.rows.select_related("record__work", "same_as"),
    )
    decided = set(person_list.rows.exclude(decision="").values_list("number", flat=True))
    changed = [pair for pair in found.pairs if pair.is_changed]
    asked = sorted((one for one in changed if one.old.number in decided), key=lambda x: x.is_sure)
    corrected = person_list.rows.filter(original_cells__isnull=False).values_list(
        "number", flat=True
    )
    lost = sorted({*decided, *corrected} - {pair.old.number for pair in found.pairs})
    wanted = [*lost[:_SHOWN], *(pair.old.number for pair in asked[:_SHOWN])]
    shown = {row.number: row for row in rows.filter(number__in=wanted)}
    return {
        "state": _state(person_list),
        "same": len(found.pairs) - len(changed),
        "changed": len(changed),
        "added": len(found.cells) - len(found.pairs),
        "gone": person_list.rows.count() - len(found.pairs),
        "asked": [
            (shown[pair.old.number], pair.is_sure, list(_differences(pair, found, layout)))
            for pair in asked[:_SHOWN]
        ],
        "more_kept": sum(pair.is_sure for pair in asked[_SHOWN:]),
        "more_open": sum(not pair.is_sure for pair in asked[_SHOWN:]),
        "lost": [shown[one] for one in lost[:_SHOWN]],
        "lost_count": len(lost),
        "more_lost": len(lost[_SHOWN:]),
        "new_columns": found.new_columns,
        "gone_columns": [one.label for one in layout.columns if one.index not in found.places],
    }


def _differences(pair: Pair, found: Comparison, layout: Layout) -> Iterator[tuple[str, str, str]]:
    if not found.table and pair.old.key != pair.new.key:
        yield "xml:id", pair.old.key, pair.new.key
    for at, old, new in zip(found.places, pair.old.cells, pair.new.cells, strict=True):
        if old != new:
            yield layout.columns[at].label, old, new
