"""One delivery: its check, and once it is frozen its files and what became of each record."""

from collections.abc import Iterator
from typing import Any

from django.contrib import messages
from django.db.models import OuterRef, Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from gndedit.accounts.access import editors_only, signed_in
from gndedit.codes.current import current_codes, installation
from gndedit.deliveries import files, sending, words
from gndedit.deliveries.counting import count_unsettled
from gndedit.deliveries.models import (
    REQUESTS,
    SENT,
    UNSETTLED,
    Delivery,
    Grade,
    Item,
    ItemStatus,
    Kind,
    TextLink,
)
from gndedit.gnd.messages import Text
from gndedit.i18n import reported, say
from gndedit.records.models import State, StoredRecord
from gndedit.records.paging import number, page_of
from gndedit.records.storage.queries import Counted, built_once
from gndedit.repeats.receipts import once
from gndedit.search.numbers import record_for_gnd_number

_SHOWN = 30
#: A cover sheet of up to twice as many records comes whole, and a longer one in such parts.
_ON_A_SHEET = 50
_OF_ITEM = ("delivery", "version", "kind", "status", "heading", "objections", "gnd", "remark")
_OF_RECORD = ("record__version", "record__state", "record__dates")
_COLOURS = {Grade.REFUSED: "error", Grade.DOUBT: "warning", Grade.CLEAN: "good"}


def _frozen(pk: int) -> Delivery:
    return get_object_or_404(Delivery, pk=pk, number__isnull=False)


def _page(request: HttpRequest, items: QuerySet[Item], order: str) -> tuple[list[Item], int | None]:
    """Return a page, and where the next begins. `order` is the column that an index has."""
    later = items.filter(**{f"{order}__gt": number(request.GET.get("after"))}).order_by(order)
    shown = later.select_related("record").only(*_OF_ITEM, *_OF_RECORD)
    page, more = page_of(shown, _SHOWN)
    return page, getattr(page[-1], order) if more else None


def _counts(delivery: Delivery, column: str, *values: str) -> dict[str, int]:
    """Count the items that have each of these values in the column."""
    return dict(zip(values, _counted(delivery.pk, column, values)[0], strict=True))


@built_once
def _counted(pk: int, column: str, values: tuple[str, ...]) -> QuerySet[Any, Any]:
    items = Item.objects.filter(delivery=OuterRef("pk"))
    counts = (Counted(items.filter(**{column: value})) for value in values)
    return Delivery.objects.filter(pk=pk).values_list(*counts)


def _gone(request: HttpRequest) -> HttpResponse:
    messages.warning(request, _("That check has been replaced by a newer one."))
    return redirect("deliveries")


@editors_only
def delivery_page(request: HttpRequest, pk: int) -> HttpResponse:
    delivery = Delivery.objects.filter(pk=pk).first()
    if not delivery:
        return _gone(request)
    return _frozen_page(request, delivery) if delivery.number else _check_page(request, delivery)


def _check_page(request: HttpRequest, draft: Delivery) -> HttpResponse:
    context: dict[str, Any] = {"delivery": draft, "job": draft.job}
    if draft.is_checked:
        grades = _counts(draft, "grade", *Grade)
        left_out = draft.items.filter(status=ItemStatus.LEFT_OUT)
        staying = left_out.count()
        present = [grade for grade in Grade if grades[grade]]
        shown = next((g for g in present if g == request.GET.get("show")), next(iter(present), ""))
        items, after = _page(request, draft.items.filter(grade=shown), "pk")
        loose = _loose_links(draft, items)
        source = installation().source
        context |= {
            "tallies": [(grade, grades[grade], _COLOURS[grade]) for grade in Grade],
            "shown": shown,
            "items": [(item, [*_objections(item), *loose.get(item.pk, ())]) for item in items],
            "next": after,
            "going": sum(grades.values()) - staying,
            "any_going": bool(shown)
            and (staying < grades[shown] or left_out.filter(grade=shown).count() < grades[shown]),
            "staying": staying,
            "isil": source.isil,
            "office": source.editorial_office,
            "is_outdated": source != (draft.isil, draft.editorial_office),
        }
    return render(request, "deliveries/check.html", context)


def _objections(item: Item) -> Iterator[dict[str, Any]]:
    return (one | {"text": say(Text(**one["text"]))} for one in item.objections)


def _loose_links(draft: Delivery, items: list[Item]) -> dict[int, list[dict[str, Any]]]:
    """Name the links that go out as text. They depend on what is left out, so none is stored."""
    links = list(
        TextLink.objects.filter(item__among=[one.pk for one in items]).select_related("target")
    )
    targets = draft.items.filter(record__among={link.target_id for link in links})
    going = {one.record_id for one in targets if one.status == ItemStatus.DRAFT}
    found: dict[int, list[dict[str, Any]]] = {}
    for link in (link for link in links if link.target_id not in going):
        text = _("It links to %s, which has no number and is not in this delivery.") % link.target
        note = {"text": text, "address": link.target.get_absolute_url()}
        found.setdefault(link.item_id, []).append(note)
    return found


def _frozen_page(request: HttpRequest, delivery: Delivery) -> HttpResponse:
    kinds, counts = delivery.kinds, _counts(delivery, "status", *SENT)
    # With a single status, the index has them in order.
    due = [one for one in (ItemStatus.OPEN, ItemStatus.EXISTS) if counts[one]]
    unsettled = count_unsettled([delivery])[delivery.pk]
    views = {
        "open": (_("Still unanswered"), unsettled, UNSETTLED & Q(status__in=due), "warning"),
        "accepted": (_("In the GND"), counts["accepted"], Q(status="accepted"), "good"),
        "refused": (_("Refused by the agency"), counts["refused"], Q(status="refused"), "error"),
        "all": (_("All records"), kinds.total(), Q(), "hint"),
    }
    shown = request.GET.get("show", "")
    shown = shown if shown in views else "open" if unsettled else "all"
    items, after = _page(request, delivery.items.filter(views[shown][2]), "record_id")
    context = {
        "delivery": delivery,
        "files": [
            (kind, label, kinds[kind])
            for kind, label in ((Kind.NEW, _("New records")), (Kind.CHANGED, _("Changed records")))
            if kinds[kind]
        ],
        "requests": sum(kinds[kind] for kind in REQUESTS),
        "formats": files.FORMATS.values(),
        "tallies": [
            (key, label, count, colour) for key, (label, count, _x, colour) in views.items()
        ],
        "shown": shown,
        "items": [
            (item, merge_address(item.record, item.gnd) if item.status == ItemStatus.EXISTS else "")
            for item in items
        ],
        "next": after,
        "withdrawable": counts[ItemStatus.OPEN],
    }
    return render(request, "deliveries/delivery.html", context)


def merge_address(record: StoredRecord | None, gnd: str) -> str:
    """Return the page that merges a record into another with this number, if that is still due."""
    if not record or record.state != State.ACTIVE:
        return ""
    holder = record_for_gnd_number(gnd)
    return reverse("compare", args=[holder.pk, record.pk]) if holder and holder != record else ""


@require_POST
@editors_only
def choose(request: HttpRequest, pk: int) -> HttpResponse:
    """Leave out or take along one record, or all of a grade."""
    draft = Delivery.objects.filter(pk=pk).first()
    if not draft:
        return _gone(request)
    going, shown = "take" in request.POST, request.POST.get("show", "")
    which = request.POST.get("take" if going else "leave")
    items = (
        draft.items.filter(grade=shown) if which == "all" else draft.items.filter(pk=number(which))
    )
    with reported(request):
        sending.choose(draft, items, going=going)
    query = {"show": shown, "after": number(request.POST.get("after"))}
    return redirect(reverse("delivery", args=[pk], query=query, fragment=f"item-{number(which)}"))


@require_POST
@editors_only
@once
def freeze(request: HttpRequest, pk: int) -> HttpResponse:
    if not Delivery.objects.filter(pk=pk).exists():
        return _gone(request)
    seen, note = number(request.POST.get("seen")), request.POST.get("note", "").strip()
    with reported(request, _("The delivery is frozen. Send its files to the agency.")):
        if left := sending.freeze(pk, by=signed_in(request), seen=seen, note=note):
            text = ngettext(
                "%s record is no longer as it was checked, and stays behind.",
                "%s records are no longer as they were checked, and stay behind.",
                left,
            )
            messages.warning(request, text % left)
    return redirect("delivery", pk)


@require_POST
@editors_only
@once
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    delivery = _frozen(pk)
    with reported(request):
        count = sending.withdraw(pk, by=signed_in(request))
        text = ngettext("%s record is withdrawn.", "%s records are withdrawn.", count)
        messages.success(request, text % count)
    return redirect(delivery)


@editors_only
def cover_sheet(request: HttpRequest, pk: int) -> HttpResponse:
    """Show each change in words. A long sheet comes in parts, with the requests first."""
    delivery, codes = _frozen(pk), current_codes()
    kinds, part = delivery.kinds, max(1, number(request.GET.get("part")))
    titles = {
        Kind.MERGE: _("Requests to merge"),
        Kind.DELETION: _("Requests to delete"),
        Kind.CHANGED: _("Changed records"),
        Kind.NEW: _("New records"),
    }
    parts = -(-kinds.total() // _ON_A_SHEET)
    is_whole = "whole" in request.GET or parts <= 2
    start, room = (
        (0, kinds.total()) if is_whole else ((min(part, parts) - 1) * _ON_A_SHEET, _ON_A_SHEET)
    )
    sections = []
    for kind, title in titles.items():
        if 0 <= start < kinds[kind] and room:
            ordered = delivery.items.filter(kind=kind).order_by("pk").values_list("pk", flat=True)
            items = Item.objects.filter(pk__among=list(ordered[start : start + room]))
            entries = list(words.entries(items, codes))
            sections.append((title, entries))
            room -= len(entries)
        start = max(0, start - kinds[kind])
    context = {
        "delivery": delivery,
        "counts": [(title, kinds[kind]) for kind, title in titles.items() if kinds[kind]],
        "sections": sections,
        "part": min(part, parts),
        "parts": 1 if is_whole else parts,
    }
    return render(request, "deliveries/cover.html", context)


def _download(content: Iterator[bytes], name: str, media_type: str) -> HttpResponseBase:
    disposition = content_disposition_header(True, name)
    headers = {"Content-Type": media_type, "Content-Disposition": disposition}
    return StreamingHttpResponse(content, headers=headers)


@editors_only  # type: ignore[arg-type]
def file(request: HttpRequest, pk: int, kind: str, format_name: str) -> HttpResponseBase:
    delivery, chosen = _frozen(pk), files.FORMATS.get(format_name)
    if not chosen or kind not in (Kind.NEW, Kind.CHANGED):
        raise Http404
    name = f"{delivery.isil}-{delivery.number}-{kind}.{chosen.extension.lstrip('.')}"
    content = files.records_file(delivery, Kind(kind), chosen)
    return _download(content, name.replace("/", "-"), chosen.media_type)


@editors_only  # type: ignore[arg-type]
def table(request: HttpRequest, pk: int) -> HttpResponseBase:
    delivery = _frozen(pk)
    name = f"{delivery.isil}-{delivery.number}.csv".replace("/", "-")
    return _download(files.answer_table(delivery), name, "text/csv")
