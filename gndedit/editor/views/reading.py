"""The record page and its history."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from gndedit.editor.layout import reading_sections
from gndedit.editor.lines import Lines
from gndedit.editor.views.sheets import stored_or_new
from gndedit.formats.registry import FORMATS
from gndedit.records import history
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.flags import open_flags
from gndedit.records.rows import load_record
from gndedit.search.engine import survivor


def record_page(request: HttpRequest, pk: int) -> HttpResponse:
    stored = stored_or_new(pk)
    record = load_record(stored)
    lines = Lines(StoreCatalogue([record]), linked=True)
    context = {
        "stored": stored,
        "record": record,
        "survivor": survivor(stored),
        "sections": {section.name: section for section in reading_sections(record, lines)},
        "flags": open_flags().filter(record=stored).select_related("raised_by").order_by("pk"),
        "formats": FORMATS.values(),
    }
    return render(request, "editor/record.html", context)


def history_page(request: HttpRequest, pk: int) -> HttpResponse:
    stored = stored_or_new(pk)
    context = {"stored": stored, "steps": history.history(stored), "lines": Lines(StoreCatalogue())}
    return render(request, "editor/history.html", context)
