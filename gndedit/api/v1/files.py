"""Checks and converts records without storing them."""

from dataclasses import dataclass, field
from itertools import islice

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_noop as _

from gndedit import rules
from gndedit.api.errors import ApiError
from gndedit.api.v1 import answers, inputs, presentation
from gndedit.api.v1.app import FILES, NEEDS_TOKEN, api
from gndedit.formats import registry
from gndedit.formats.base import SKIPPED, Output, Read, ReadOptions, SetAside, UnusableInput
from gndedit.gnd.catalogue import as_target, link_label
from gndedit.i18n import say, translatable
from gndedit.records.catalogue import StoreCatalogue

MOST_RECORDS = 100
_TOO_MANY = translatable(
    "A request may hold {count} records. For more, use “gndedit check” or “gndedit convert”."
)(count=MOST_RECORDS)


@dataclass
class _Input:
    format: str = ""
    read: list[Read] = field(default_factory=list)
    unread: list[answers.Unread] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


@api.post(
    "/check",
    tags=[FILES],
    response={200: answers.Checked, **answers.errors(400)},
    openapi_extra=NEEDS_TOKEN,
    summary=_("Check records"),
    description=_(
        "Run this installation's rules on up to 100 records. Links are looked up in the database."
    ),
)
def check(request: HttpRequest, body: inputs.ToCheck) -> HttpResponse:
    catalogue = StoreCatalogue()
    given = _read(body, catalogue)
    catalogue.expect(item.record for item in given.read)
    records = [
        answers.CheckedRecord(
            number=item.position.number,
            name=link_label(as_target(item.record).link),
            gnd=item.record.gnd_number or None,
            findings=[
                presentation.finding(one, item.record)
                for one in rules.check(item.record, catalogue)
            ],
        )
        for item in given.read
    ]
    has_error = any(one.level == "error" for record in records for one in record.findings)
    checked = answers.Checked(
        valid=not (has_error or given.unread),
        format=given.format,
        records=records,
        unread=given.unread,
        notes=given.notes,
    )
    return answers.as_json(checked)


@api.post(
    "/convert",
    tags=[FILES],
    response={200: answers.Converted, **answers.errors(400)},
    openapi_extra=NEEDS_TOKEN,
    summary=_("Convert records"),
    description=_("Write up to 100 records in another format, and say what that loses."),
)
def convert(request: HttpRequest, body: inputs.ToConvert) -> HttpResponse:
    catalogue = StoreCatalogue()
    given, output = _read(body, catalogue), Output(catalogue, language=request.LANGUAGE_CODE)
    content = b"".join(registry.write((item.record for item in given.read), body.to, output))
    converted = answers.Converted(
        text=content.decode(),
        media_type=registry.WRITABLE[body.to].media_type,
        written=output.written,
        format=given.format,
        losses=[answers.Loss(what=say(what), count=n) for what, n in output.losses.most_common()],
        refused=[say(one) for one in output.refusals()],
        unread=given.unread,
        notes=given.notes,
    )
    return answers.as_json(converted)


def _read(body: inputs.ToCheck, catalogue: StoreCatalogue) -> _Input:
    given = _Input()
    options = ReadOptions(catalogue, notify=lambda note: given.notes.append(say(note)))
    try:
        given.format = registry.format_of(registry.pasted(body.text), body.format).name
        items = registry.read(registry.pasted(body.text), body.format, options=options)
        first = list(islice(items, MOST_RECORDS + 1))
    except UnusableInput as error:
        raise ApiError(422, "text-unreadable", error.text, field="text") from error
    if len(first) > MOST_RECORDS:
        raise ApiError(413, "too-large", _TOO_MANY, field="text")
    for item in first:
        at = item.position
        if isinstance(item, Read):
            given.read.append(item)
            given.notes += [
                f"{say(at.describe())}: {say(n)}" for n in (*item.dropped, *item.doubts)
            ]
        else:
            cause = item.cause if isinstance(item, SetAside) else SKIPPED[item.kind](count=1)
            given.unread.append(answers.Unread(number=at.number, line=at.line, message=say(cause)))
    return given
