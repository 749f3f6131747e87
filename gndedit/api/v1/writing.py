"""Creates and changes records, through the write path."""

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_noop as _

from gndedit import rules
from gndedit.api.access import writing_user
from gndedit.api.errors import ApiError
from gndedit.api.v1 import answers, edits, etags, inputs, presentation
from gndedit.api.v1.app import CHANGES, NEEDS_TOKEN, api
from gndedit.api.v1.reading import Id, stored_by_id
from gndedit.editor.state import EditState, load_state
from gndedit.editor.text.errors import typing_errors
from gndedit.editor.text.mode import lines_of
from gndedit.i18n import translatable
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.flags.findings import open_flags
from gndedit.records.models import State, StoredRecord
from gndedit.records.storage.rows import load_record
from gndedit.records.storage.serialization import fingerprint
from gndedit.records.write.redirects import why_closed
from gndedit.records.write.save import Change, Refused, Saved, save
from gndedit.repeats.receipts import receipt_for

_KEY_USED = translatable("This Idempotency-Key was used for another record. Send a new one.")


def _with_header(name: str, description: str, *, required: bool) -> dict[str, Any]:
    """Describe a header that the view reads itself, to answer its absence with its own status."""
    header = {"in": "header", "name": name, "description": description, "required": required}
    return {
        **NEEDS_TOKEN,
        "parameters": [header | {"schema": {"type": "string"}}],
    }


_CHANGING: dict[str, Any] = {
    "response": {
        200: answers.Outcome,
        202: answers.Outcome,
        **answers.errors(400, 403, 404, 409, 412, 428),
    },
    "url_name": "record",
    "openapi_extra": _with_header(
        "If-Match", _("The record's `ETag`, or its version in quotation marks."), required=True
    ),
}


@api.post(
    "/records",
    tags=[CHANGES],
    response={200: answers.Outcome, 201: answers.Outcome, **answers.errors(400, 403)},
    url_name="records",
    openapi_extra=_with_header(
        "Idempotency-Key", _("Any text that names this one creation."), required=False
    ),
    summary=_("Create a record"),
    description=_(
        "Make a record, at the user's level at best. The same `Idempotency-Key` within 30 days "
        "makes no second record, and is answered with 200. Without a key, that holds for the "
        "same body while its record is active."
    ),
)
def create_record(request: HttpRequest, body: inputs.NewRecord) -> HttpResponse:
    user, digest = writing_user(request), fingerprint(body.model_dump())
    key = request.headers.get("Idempotency-Key", "")
    with receipt_for(request, "api-create", key, "" if key else digest) as receipt:
        if receipt.outcome:
            if receipt.outcome["digest"] != digest:
                raise ApiError(422, "key-used", _KEY_USED, field="Idempotency-Key")
            made = StoredRecord.objects.filter(pk=receipt.outcome["record"]).first()
            if made and (key or made.state == State.ACTIVE):
                return _answer(request, made, "created", repeated=True)
        edit = edits.of_new(load_state(StoredRecord()), body, user.level)
        stored = _save(request, edit, body.comment).stored
        receipt.note(record=stored.pk, digest=digest)
        return _answer(request, stored, "created")


@api.put(
    "/records/{id}",
    tags=[CHANGES],
    **_CHANGING,
    summary=_("Replace a record"),
    description=_(
        "Save the whole record, as the edit page's text mode does. What PICA3 cannot show is "
        "kept. A change to a record of a higher level than the user's becomes a proposal, with "
        "status 202."
    ),
)
def replace_record(request: HttpRequest, id: Id, body: inputs.WholeRecord) -> HttpResponse:
    return _change(request, id, body, lambda state: edits.of_text(state, body.pica3))


@api.patch(
    "/records/{id}",
    tags=[CHANGES],
    **_CHANGING,
    summary=_("Change single fields"),
    description=_(
        "Add, change and remove single fields, all or none. A change to a record of a higher "
        "level than the user's becomes a proposal, with status 202."
    ),
)
def change_fields(request: HttpRequest, id: Id, body: inputs.Changes) -> HttpResponse:
    return _change(request, id, body, lambda state: edits.of_changes(state, body))


def _change(
    request: HttpRequest,
    pk: int,
    body: inputs.WholeRecord | inputs.Changes,
    read: Callable[[EditState], edits.Edit],
) -> HttpResponse:
    with receipt_for(request, "api-change", pk, body.model_dump()) as receipt:
        stored = stored_by_id(pk, StoredRecord.objects.select_for_update())
        if cause := why_closed(stored):
            raise ApiError(409, "record-ended", cause, field="id")
        state = load_state(stored)
        text = presentation.pica3(lines_of(state.saved, "pica3", state.catalogue))
        etags.require_match(request.headers.get("If-Match", ""), stored.version, text)
        # A proposal leaves the version as it is, so `If-Match` does not stop a second one.
        if waiting := open_flags().filter(pk=receipt.outcome.get("proposal", 0)).first():
            return _answer(request, stored, "proposed", proposal=waiting.pk, repeated=True)
        saved = _save(request, read(state), body.comment)
        if saved.proposal:
            receipt.note(proposal=saved.proposal.pk)
            return _answer(request, saved.stored, "proposed", proposal=saved.proposal.pk)
        return _answer(request, saved.stored, "saved" if saved.changed else "unchanged")


def _save(request: HttpRequest, edit: edits.Edit, comment: str) -> Saved:
    state = edit.state
    if errors := typing_errors(state):
        raise edit.refusal(errors, state.record)
    try:
        return save(Change(state.record, state.version), by=writing_user(request), comment=comment)
    except Refused as refusal:
        raise edit.refusal(refusal.findings, refusal.record) from refusal


def _answer(
    request: HttpRequest,
    stored: StoredRecord,
    outcome: Any,
    *,
    proposal: int | None = None,
    repeated: bool = False,
) -> HttpResponse:
    record = load_record(stored)
    findings = rules.check(record, StoreCatalogue([record]))
    answer = answers.Outcome(
        outcome=outcome,
        repeated=repeated,
        proposal=proposal,
        findings=[presentation.finding(one, record) for one in findings],
        record=presentation.whole(request, stored),
    )
    is_new = outcome == "created" and not repeated
    response = answers.as_json(answer, 201 if is_new else 202 if proposal else 200)
    if outcome == "created":
        response["Location"] = answer.record.url
    return etags.tagged(response, answer.record)
