"""The page of all lists, where a new one is uploaded, and the page of a list's columns."""

import hashlib
import io
from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from gndedit.accounts.access import signed_in
from gndedit.exchange.table_form import TableForm
from gndedit.formats.tables.table import Table, TableChoices
from gndedit.gnd.messages import GndeditError
from gndedit.i18n import say
from gndedit.lists import reading
from gndedit.lists.forms import ListForm, MatchForm
from gndedit.lists.models import Part, PersonList
from gndedit.lists.tasks import BUSY, start_matching
from gndedit.lists.uploading import create_list
from gndedit.lists.views.access import is_owner, list_for
from gndedit.records.paging import number, page_of
from gndedit.records.purging.guard import Guard
from gndedit.repeats.receipts import as_sent, receipt_for, repeated

_SHOWN = 20


def lists_page(request: HttpRequest) -> HttpResponse:
    """Take a new list, and show those of the user."""
    form = ListForm(request.POST, request.FILES) if request.method == "POST" else ListForm()
    if form.is_valid():
        try:
            return upload(request, form, PersonList.get_absolute_url)
        except GndeditError as error:
            form.add_error(None, say(error.text))
    lists = PersonList.objects.open_to(signed_in(request)).select_related("user").order_by("-pk")
    if before := number(request.GET.get("before")):
        lists = lists.filter(pk__lt=before)
    page, last = page_of(lists, _SHOWN)
    counted = ((one, one.counts()) for one in page)
    shown = [(one, counts[Part.DONE], sum(counts.values())) for one, counts in counted]
    return render(request, "lists/index.html", {"form": form, "lists": shown, "next": last})


def upload(
    request: HttpRequest, form: ListForm, address: Callable[[PersonList], str]
) -> HttpResponse:
    """Make one list of a valid form, however often it is sent, and lead to its `address`."""
    name, stream = form.source()
    content = stream.read()
    # Before the receipt's transaction, in which a large file would hold up everyone's saves.
    person_list = create_list(name, io.BytesIO(content), by=signed_in(request))
    digest = hashlib.sha256(content).hexdigest()
    with receipt_for(request, as_sent(request), name, digest) as receipt:
        if not receipt.outcome:
            receipt.note(address=address(person_list))
            return redirect(address(person_list))
    person_list.discard()
    return repeated(request, receipt.outcome["address"])


def columns_page(request: HttpRequest, pk: int) -> HttpResponse:
    """Show how the file is read, and start the matching when the user has confirmed it."""
    person_list = list_for(request, pk)
    context: dict[str, Any] = {"list": person_list, "is_owner": is_owner(request, person_list)}
    try:
        table = None if person_list.is_tei else _shown_table(request, person_list)
    except GndeditError as error:
        return render(request, "lists/columns.html", context | {"fault": say(error.text)})
    data = request.POST if request.method == "POST" else None
    columns = TableForm(table.summary(Guard().row_check), data) if table else None
    options = MatchForm(person_list, table.layout if table else None, data)
    if options.is_valid() and (not columns or columns.is_valid()):
        if columns and not columns.choices.columns:
            # Nothing is matched under columns that the user has not seen.
            return redirect(f"{request.path}?{_query(columns.choices)}")
        try:
            _start(request, person_list, columns, options)
        except GndeditError as error:
            context["fault"] = say(error.text)
        else:
            return redirect(person_list)
    if table:
        shown = TableChoices(table.sheet, table.layout.header_row)
        context |= {"notes": table.remarks, "query": _query(shown)}
    context |= {"table_form": columns, "options": options}
    return render(request, "lists/columns.html", context)


def _query(choices: TableChoices) -> str:
    header = "" if choices.header_row is None else choices.header_row
    return urlencode({"sheet": choices.sheet, "header": header})


def _shown_table(request: HttpRequest, person_list: PersonList) -> Table:
    """Open the table at the sheet and header row that the address names, or as it is confirmed."""
    if "sheet" not in request.GET:
        return reading.table_of(person_list)
    header = request.GET.get("header")
    choices = TableChoices(request.GET["sheet"], number(header) if header else None)
    is_confirmed = reading.has_same_rows(person_list, choices)
    return reading.table_of(person_list, None if is_confirmed else choices)


def _start(
    request: HttpRequest, seen: PersonList, columns: TableForm | None, options: MatchForm
) -> None:
    table = reading.table_of(seen, columns.choices) if columns else None
    with transaction.atomic():
        person_list = list_for(request, seen.pk, lock=True)
        if person_list.is_making:
            raise GndeditError(BUSY)
        read = not person_list.started_at
        if table and columns:
            read |= reading.confirm_columns(person_list, table, options.cleaned_data["key_column"])
            columns.remember()
        person_list.dnb = options.ask_dnb
        start_matching(person_list, by=signed_in(request), read=read)
