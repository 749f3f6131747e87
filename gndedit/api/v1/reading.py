"""One record, and its history."""

from typing import Annotated

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.urls import reverse
from django.utils.cache import get_conditional_response, patch_cache_control
from django.utils.translation import gettext_noop as _
from ninja import Path, Query
from pydantic import Field

from gndedit.api.errors import no_such_record
from gndedit.api.v1 import answers, etags, presentation
from gndedit.api.v1.app import NEEDS_TOKEN, RECORDS, api
from gndedit.records.history import Step, history
from gndedit.records.models import StoredRecord
from gndedit.search.numbers import record_for_gnd_number

Id = Annotated[int, Path(ge=1, le=10**15, description=_("The record's `id`."), examples=[1])]
_RECORD = {200: answers.Record, 304: None, **answers.errors(404)}


def stored_by_id(pk: int, among: QuerySet[StoredRecord] | None = None) -> StoredRecord:
    """Return the record, or raise `ApiError`."""
    records = StoredRecord.objects.all() if among is None else among
    if not (stored := records.defer("imported").filter(pk=pk).first()):
        raise no_such_record("id", pk)
    return stored


@api.get(
    "/records/{id}",
    tags=[RECORDS],
    response=_RECORD,
    url_name="record",
    summary=_("Read a record"),
    description=_("A merged or deleted record says so in `state`. The answer has an `ETag`."),
)
def read_record(request: HttpRequest, id: Id) -> HttpResponseBase:
    return _answer(request, stored_by_id(id))


@api.get(
    "/gnd/{number}",
    tags=[RECORDS],
    response=_RECORD,
    summary=_("Read by GND number"),
    description=_(
        "Read the record that has or had this number. A merged one leads to the one that survived."
    ),
)
def read_by_gnd_number(
    request: HttpRequest, number: Annotated[str, Field(max_length=40, examples=["118540238"])]
) -> HttpResponseBase:
    if not (stored := record_for_gnd_number(number)):
        raise no_such_record("number", number)
    response = _answer(request, stored)
    response["Content-Location"] = reverse("api:record", args=[stored.pk])
    return response


@api.get(
    "/records/{id}/history",
    tags=[RECORDS],
    response={200: answers.History, **answers.errors(404)},
    openapi_extra=NEEDS_TOKEN,
    summary=_("Read a record’s history"),
    description=_("List who changed what, and when."),
)
def read_history(
    request: HttpRequest,
    id: Id,
    until: Annotated[int, Query(ge=0, description=_("The newest version wanted; 0 for any."))] = 0,
    limit: Annotated[int, Field(ge=1, le=100)] = 20,
) -> HttpResponse:
    stored = stored_by_id(id)
    until = min(until or stored.version, stored.version)
    after = max(until - limit, 0)
    versions = [_version(step) for step in history(stored, after=after, until=until)]
    older = request.build_absolute_uri(f"?until={after}&limit={limit}") if after else None
    return answers.as_json(answers.History(versions=versions, next=older))


def _answer(request: HttpRequest, stored: StoredRecord) -> HttpResponseBase:
    record = presentation.whole(request, stored)
    response = etags.tagged(answers.as_json(record), record)
    patch_cache_control(response, no_cache=True)
    if "If-None-Match" not in request.headers or "If-Match" in request.headers:
        return response
    return get_conditional_response(request, response["ETag"], response=response) or response


def _version(step: Step) -> answers.Version:
    revision = step.revision
    return answers.Version(
        version=revision.version,
        at=revision.made_at,
        action=answers.Coded(code=revision.action, label=revision.get_action_display()),
        user=revision.user.username if revision.user else None,
        comment=revision.comment or None,
        changes=[
            answers.FieldChange(
                before=presentation.record_field(one.before) if one.before else None,
                after=presentation.record_field(one.after) if one.after else None,
                moved=bool(one.moved),
            )
            for one in step.differences
        ],
    )
