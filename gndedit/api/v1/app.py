"""The object with which the operations register, and the shape of its errors."""

import json
from collections import Counter
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_noop as _
from ninja import NinjaAPI
from ninja.errors import HttpError, ValidationError
from ninja.operation import Operation
from ninja.parser import Parser

from gndedit.api.errors import ApiError
from gndedit.api.v1 import validation
from gndedit.gnd.limits import TooLarge
from gndedit.i18n import translatable

#: The tags that group the operations. Those of `CHANGES` need a token that may write.
#: Generated clients take names from them, so only the documentation page translates them.
SEARCH, RECORDS, CHANGES, FILES = "Search", "Records", "Changes", "Without storing"
#: As `openapi_extra`, it closes an operation to visitors.
NEEDS_TOKEN: dict[str, Any] = {"security": [{"token": []}]}

_INTRODUCTION = _(
    "Search, read, check, convert, create and change authority records. "
    "Send a token as `Authorization: Bearer …`. While an admin lets visitors read, searching and "
    "reading need none. Labels and messages are German, unless `Accept-Language` asks for English. "
    "Every error has a `code`, a `message`, and `errors` that name the field at fault."
)
_NOT_JSON = translatable("The body must be JSON in UTF-8.")
_REPEATED = translatable("The member “{name}” may be sent only once.")
_BROKEN_JSON = translatable("The body is not valid JSON in line {line}, column {column}.")


class _Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        return operation.view_func.__name__


class _Parser(Parser):
    def parse_body(self, request: HttpRequest) -> Any:
        return json.loads(request.body, object_pairs_hook=_each_once)


def _each_once(members: list[tuple[str, Any]]) -> dict[str, Any]:
    """Refuse a member that is repeated, of which Python would keep the last in silence."""
    for name, count in Counter(name for name, _value in members).items():
        if count > 1:
            raise ApiError(422, "request-invalid", _REPEATED(name=name), field=name)
    return dict(members)


api = _Api(
    parser=_Parser(),
    title="gndedit",
    version="1",
    description=_INTRODUCTION,
    urls_namespace="api",
    openapi_url=None,
    docs_url=None,
    openapi_extra={
        # The empty entry says that an operation may do without a token.
        "security": [{"token": []}, {}],
        "tags": [{"name": name} for name in (SEARCH, RECORDS, CHANGES, FILES)],
    },
)


def not_json(error: BaseException | None = None) -> ApiError:
    cause = _NOT_JSON
    if isinstance(error, json.JSONDecodeError):
        cause = _BROKEN_JSON(line=error.lineno, column=error.colno)
    return ApiError(400, "body-not-json", cause, field="body")


@api.exception_handler(ApiError)
def _ours(request: HttpRequest, error: ApiError) -> HttpResponse:
    return error.as_json()


@api.exception_handler(ValidationError)
def _invalid(request: HttpRequest, error: ValidationError) -> HttpResponse:
    return validation.invalid(error.errors).as_json()


@api.exception_handler(TooLarge)
def _too_large(request: HttpRequest, error: TooLarge) -> HttpResponse:
    return ApiError(413, "too-large", error.text, field="body").as_json()


# Ninja raises it for a body that it cannot parse, and for features that we do not use.
@api.exception_handler(HttpError)
def _unparsed(request: HttpRequest, error: HttpError) -> HttpResponse:
    cause = error.__cause__
    return (cause if isinstance(cause, ApiError) else not_json(cause)).as_json()
