"""Upload, preview, confirmation and report of an import."""

import codecs
import hashlib
from collections.abc import Iterator
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext, pgettext_lazy
from django.views.decorators.http import require_POST

from gndedit.accounts.access import editors_only, signed_in
from gndedit.exchange.forms import UploadForm
from gndedit.exchange.imports.batch import ImportOutcome
from gndedit.exchange.imports.expiry import discard_forgotten, discard_upload
from gndedit.exchange.imports.undo import can_undo, start_undo
from gndedit.exchange.models import Import, Rejected
from gndedit.exchange.table_form import TableForm
from gndedit.exchange.tasks import start_import
from gndedit.formats.base import SKIPPED
from gndedit.formats.registers import TEI
from gndedit.formats.registry import FORMATS
from gndedit.formats.tables import TABLE_FORMATS
from gndedit.formats.tables.cells import csv_line
from gndedit.gnd.messages import Text
from gndedit.i18n import say
from gndedit.jobs.files import store_file
from gndedit.jobs.models import JobState
from gndedit.records.models import StoredRecord
from gndedit.records.paging import each_row
from gndedit.repeats.receipts import as_sent, forget, once, receipt_for, repeated

_RECENT = 20
_KEPT = 50
#: So many records of an outcome stand on the page, and the others are folded.
_UNFOLDED = 12
_OUTCOMES = {
    ImportOutcome.NEW: (pgettext_lazy("import", "New"), "good"),
    ImportOutcome.UPDATED: (pgettext_lazy("import", "Changed"), "hint"),
    ImportOutcome.CONFLICT: (pgettext_lazy("import", "In conflict"), "warning"),
    ImportOutcome.SET_ASIDE: (pgettext_lazy("import", "Rejected"), "error"),
    ImportOutcome.UNCHANGED: (pgettext_lazy("import", "Unchanged"), ""),
    ImportOutcome.OLDER: (pgettext_lazy("import", "Outdated"), ""),
}


@editors_only
def upload_page(request: HttpRequest) -> HttpResponse:
    discard_forgotten()
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        return _upload(request, form)
    recent = Import.objects.select_related("job", "user").order_by("-pk")[:_RECENT]
    context = {"form": form, "recent": [(one, _tallies(_report(one))) for one in recent]}
    return render(request, "exchange/upload.html", context)


def _upload(request: HttpRequest, form: UploadForm) -> HttpResponse:
    name, stream = form.source()
    action = as_sent(request), name, hashlib.file_digest(stream, "sha256").hexdigest()  # type: ignore[call-overload]
    stream.seek(0)
    # Before the receipt's transaction, in which a large file would hold up everyone's saves.
    file = store_file(name, stream)
    with receipt_for(request, *action) as receipt:
        if not receipt.outcome:
            upload = Import.objects.create(
                name=name, file=file, format=form.cleaned_data["format"], user=signed_in(request)
            )
            start_import(upload, by=upload.user)
            receipt.note(address=upload.get_absolute_url())
            return redirect(upload)
    file.delete()
    return repeated(request, receipt.outcome["address"])


def _report(upload: Import) -> dict[str, Any]:
    return upload.job.checkpoint if upload.job else {}


def _tallies(report: dict[str, Any]) -> list[dict[str, Any]]:
    tallies = []
    for outcome, (label, level) in _OUTCOMES.items():
        if not (count := report.get("counts", {}).get(outcome, 0)):
            continue
        examples = [
            {**example, "cause": example["cause"] and Text(**example["cause"])}
            for example in report.get("examples", {}).get(outcome, [])
        ]
        unfolded = 0 if outcome == ImportOutcome.UNCHANGED else _UNFOLDED
        tallies.append(
            {
                "key": outcome.value,
                "label": label,
                "level": level,
                "count": count,
                "examples": examples,
                "first": examples[:unfolded],
                "folded": examples[unfolded:],
                "more": count - len(examples),
            }
        )
    return tallies


def _table_form(upload: Import, data: Any = None) -> TableForm | None:
    report = _report(upload)
    if "layout" not in report or upload.confirmed:
        return None
    return TableForm({**report.get("table", {}), "columns": report["layout"]}, data)


def _can_be_confirmed(upload: Import) -> bool:
    """Say whether there is a preview. A stopped one will do, since a whole dump takes long."""
    previewed = upload.job and upload.job.state in (JobState.DONE, JobState.CANCELLED)
    return bool(previewed and not upload.confirmed and _report(upload).get("examples"))


def _page(request: HttpRequest, upload: Import, form: TableForm | None = None) -> HttpResponse:
    report = _report(upload)
    doubts = [
        (one["heading"], Text(**one["place"]), Text(**one["cause"]))
        for one in report.get("doubts", [])
    ]
    rejected = Rejected.objects.filter(job=upload.job).defer("raw").order_by("pk")[:_UNFOLDED]
    notes = [Text(**note) for note in report.get("notes", [])]
    notes += [SKIPPED[kind](count=count) for kind, count in report.get("skipped", {}).items()]
    context = {
        "upload": upload,
        "job": upload.job,
        "format": FORMATS.get(report.get("format", "")),
        "tallies": _tallies(report) if report.get("items") else [],
        "rejected": [(one, Text(**one.place), Text(**one.cause)) for one in rejected],
        "notes": notes,
        "fault": Text(**report["fault"]) if "fault" in report else None,
        "doubts": doubts,
        "more_doubts": report.get("doubt_count", 0) - len(doubts),
        "table_form": form or _table_form(upload),
        "is_list": report.get("format") in (*TABLE_FORMATS, TEI.name),
        "likely": report.get("likely", 0),
        "can_confirm": _can_be_confirmed(upload),
    }
    if upload.confirmed:
        context |= _records(upload, context["tallies"])
    return render(request, "exchange/import.html", context)


def _records(upload: Import, tallies: Any) -> dict[str, Any]:
    """Describe the import's records and their undo, and unlink the examples that are gone."""
    examples = [example for tally in tallies for example in tally["examples"]]
    present = StoredRecord.objects.filter(pk__among=[one["id"] for one in examples if one["id"]])
    ids = set(present.values_list("pk", flat=True))
    for example in examples:
        example["id"] = example["id"] if example["id"] in ids else None
    context = {"has_records": upload.records.exists(), "can_undo": can_undo(upload)}
    if not upload.undo or not upload.undo.is_done:
        return context | {"undo": upload.undo}
    kept = upload.records.filter(outcome=ImportOutcome.NEW).exclude(kept="")
    named = kept.select_related("record").defer("record__imported").order_by("record_id")
    return context | {"undo": upload.undo, "kept": named[:_KEPT], "kept_count": kept.count()}


@editors_only
def import_page(request: HttpRequest, pk: int) -> HttpResponse:
    if request.method != "POST":
        return _page(request, get_object_or_404(Import, pk=pk))
    # Locked, so that a double click starts one job.
    with transaction.atomic():
        upload = get_object_or_404(Import.objects.select_for_update(), pk=pk)
        if upload.confirmed or not upload.job or upload.job.is_active:
            return redirect(upload)
        if form := _table_form(upload, request.POST):
            if not form.is_valid():
                return _page(request, upload, form)
            # Also if unchanged, since what is remembered for these headers may change.
            upload.choose(form.choices)
        if form and form.differs:
            # Nothing is imported under a mapping whose result the user has not seen.
            form.remember()
            start_import(upload, by=signed_in(request))
        elif "confirm" in request.POST and _can_be_confirmed(upload):
            start_import(upload, by=signed_in(request), confirmed=True)
            # Its user has seen this upload, so the same file from now on is a new one.
            forget(upload.get_absolute_url())
    return redirect(upload)


@editors_only
@require_POST
@transaction.atomic
def discard(request: HttpRequest, pk: int) -> HttpResponse:
    """Remove the file and its report. Records that were imported stay."""
    discard_upload(get_object_or_404(Import, pk=pk))
    return redirect("imports")


@editors_only
@require_POST
@once
def undo(request: HttpRequest, pk: int) -> HttpResponse:
    """Start to remove the import's new records that nobody has touched."""
    upload = get_object_or_404(Import, pk=pk)
    if not start_undo(upload, by=signed_in(request)):
        cause = gettext("No undo was started: work is still running, or no new record is left.")
        messages.error(request, cause)
    return redirect(upload)


@editors_only
def rejected_records(request: HttpRequest, pk: int) -> Any:
    upload = get_object_or_404(Import, pk=pk)
    headers = [column["header"] for column in _report(upload).get("layout", [])]
    name = f"rejected-{pk}.{'csv' if headers else 'txt'}"
    return StreamingHttpResponse(
        _as_table(upload, headers) if headers else _as_text(upload),
        content_type=f"text/{'csv' if headers else 'plain'}; charset=utf-8",
        headers={"Content-Disposition": content_disposition_header(True, name)},
    )


def _with_reasons(upload: Import) -> Iterator[tuple[str, bytes]]:
    for one in each_row(Rejected.objects.filter(job=upload.job)):
        name = f" ({one.identifier})" if one.identifier else ""
        yield f"{say(Text(**one.place))}{name}: {say(Text(**one.cause))}", bytes(one.raw)


def _as_table(upload: Import, headers: list[str]) -> Iterator[bytes]:
    """Yield the rows under their own headers, so that they can be mended and imported again."""
    yield codecs.BOM_UTF8 + csv_line([gettext("Why it was rejected"), *headers])
    for reason, raw in _with_reasons(upload):
        yield csv_line([reason, ""]).rstrip(b"\r\n") + (raw or b"\r\n")


def _as_text(upload: Import) -> Iterator[bytes]:
    for reason, raw in _with_reasons(upload):
        yield f"# {reason}\n".encode() + raw.rstrip(b"\r\n") + b"\n\n"
