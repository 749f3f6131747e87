"""The lists that open under an input: codes, and records to link to."""

import json

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from gndedit.codes.current import current_codes
from gndedit.codes.wording import say
from gndedit.editor.palette import PALETTE
from gndedit.editor.rows import values_of
from gndedit.gnd.codes import CodeLists, Table
from gndedit.gnd.fields import FIELDS, RELATION_TAGS
from gndedit.gnd.record import Field
from gndedit.records.catalogue import stored_target
from gndedit.records.models import State
from gndedit.search.engine import search

_CANDIDATES = 8


def codes(request: HttpRequest) -> HttpResponse:
    tag, record_type = request.GET.get("tag", ""), request.GET.get("type", "p")
    options = []
    if table := _table(tag, request.GET.get("code", "")):
        # A work's variant title is offered the codes of the 400 as which it is shown.
        options = _options(current_codes(), table, tag.replace("430", "400"), record_type)
    return render(request, "editor/_codes.html", {"options": options})


def _table(tag: str, code: str) -> Table | None:
    if code == Table.NAME_TYPE:
        return Table.NAME_TYPE
    subfield = FIELDS[tag].subfield(code or FIELDS[tag].uncoded) if tag in FIELDS else None
    return subfield.table if subfield else None


def _options(lists: CodeLists, table: Table, tag: str, record_type: str) -> list[tuple[str, ...]]:
    offered = lists.offered(table, tag, record_type)
    if table is not Table.RECORD_TYPE:
        return [(code.code, say(code.label), say(code.note)) for code in offered]
    return [
        (f"T{kind.code}{level.code}", say(kind.label), say(level.label))
        for kind in offered
        for level in lists.offered(Table.LEVEL, tag, kind.code)
    ]


def characters(request: HttpRequest) -> HttpResponse:
    return render(request, "editor/_palette.html", {"characters": PALETTE})


def targets(request: HttpRequest) -> HttpResponse:
    tag, query = request.GET.get("tag", ""), request.GET.get("q", "")
    options, lists = [], current_codes()
    if tag in RELATION_TAGS and FIELDS[tag].linkable:
        for hit in search(query, types=FIELDS[tag].names, limit=_CANDIDATES):
            if hit.record.state == State.ACTIVE:
                linked = Field(tag, link=stored_target(hit.record).link)
                values = values_of(linked, tag, "", lists)
                options.append((hit, json.dumps(values | {"link": [str(hit.record.pk)]})))
    return render(request, "editor/_targets.html", {"options": options})
