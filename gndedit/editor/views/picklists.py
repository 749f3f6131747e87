"""The lists that open under an input: codes, and records to link to."""

import json

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from gndedit.codes.current import current_codes
from gndedit.codes.wording import say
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
    spec = FIELDS.get(tag)
    subfield = spec and spec.subfield(request.GET.get("code") or spec.uncoded)
    options = []
    if subfield and subfield.table:
        # A work's variant title is offered the codes of the 400 as which it is shown.
        options = _options(current_codes(), subfield.table, tag.replace("430", "400"), record_type)
    return render(request, "editor/_codes.html", {"options": options})


def _options(lists: CodeLists, table: Table, tag: str, record_type: str) -> list[tuple[str, ...]]:
    offered = lists.offered(table, tag, record_type)
    if table is not Table.RECORD_TYPE:
        return [(code.code, say(code.label), say(code.note)) for code in offered]
    return [
        (f"T{kind.code}{level.code}", say(kind.label), say(level.label))
        for kind in offered
        for level in lists.offered(Table.LEVEL, tag, kind.code)
    ]


def targets(request: HttpRequest) -> HttpResponse:
    tag, query = request.GET.get("tag", ""), request.GET.get("q", "")
    options = []
    if tag in RELATION_TAGS and FIELDS[tag].linkable:
        for hit in search(query, types=FIELDS[tag].names, limit=_CANDIDATES):
            if hit.record.state == State.ACTIVE:
                values = values_of(Field(tag, link=stored_target(hit.record).link), tag, "")
                options.append((hit, json.dumps(values | {"link": [str(hit.record.pk)]})))
    return render(request, "editor/_targets.html", {"options": options})
