"""Puts the operations behind the access check, and serves their description."""

from functools import cache
from importlib import import_module
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import render
from django.urls import URLPattern, path
from django.utils.translation import gettext_noop as _

from gndedit.api.access import for_machines, token_user, writing_user
from gndedit.api.errors import wrong_method
from gndedit.api.v1 import validation
from gndedit.api.v1.app import CHANGES, api, not_json
from gndedit.api.v1.swagger import labels
from gndedit.api.v1.texts import translated

# Importing a module registers its operations. This is their order in the description.
for _module in ("searching", "reading", "writing", "files"):
    import_module(f"gndedit.api.v1.{_module}")

_PREFIX = "/api/v1/"
_STATUSES = {
    200: _("The request has succeeded."),
    201: _("The record was created."),
    202: _("The change waits for an editor, as a proposal."),
    304: _("The record still is as `If-None-Match` names it."),
    400: _("The body is not JSON."),
    401: _("The token is missing, unknown or revoked."),
    403: _("The token may not write."),
    404: _("There is no such record."),
    409: _("The record is merged or deleted."),
    412: _("`If-Match` is out of date."),
    413: _("The request is too large."),
    422: _("A part of the request is wrong, and `errors` names it."),
    428: _("`If-Match` is missing."),
    429: _("The rate limit is reached. `Retry-After` gives the seconds to wait."),
}


@cache
def description() -> dict[str, Any]:
    """Return the OpenAPI description in English."""
    described = dict(api.get_openapi_schema(path_prefix=_PREFIX))
    described["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
    for operation in (one for route in described["paths"].values() for one in route.values()):
        for status, response in operation["responses"].items():
            response["description"] = _STATUSES[status]
    return described


def _guarded(route: URLPattern) -> URLPattern:
    """Hold each request to its operation's description, before ninja reads the body."""
    address = _PREFIX + str(route.pattern).replace("<", "{").replace(">", "}")

    def view(request: HttpRequest, **placeholders: str) -> HttpResponseBase:
        operations = description()["paths"][address]
        # Ninja knows no HEAD. The server leaves the body out.
        request.method = "GET" if request.method == "HEAD" else request.method
        if not (operation := operations.get(str(request.method).lower())):
            raise wrong_method([method.upper() for method in operations])
        if CHANGES in operation["tags"]:
            writing_user(request)
        elif "security" in operation:
            token_user(request)
        known = [one["name"] for one in operation["parameters"] if one["in"] == "query"]
        validation.check_parameters(request.GET, known)
        if "requestBody" in operation and request.content_type == "multipart/form-data":
            raise not_json()
        response: HttpResponseBase = route.callback(request, **placeholders)
        return response

    return URLPattern(route.pattern, for_machines(view), name=route.name)


# These two tell of the program and nothing of its records, so they need no token.
@login_not_required
def openapi(request: HttpRequest) -> HttpResponse:
    return JsonResponse(translated(description()), headers={"Access-Control-Allow-Origin": "*"})


@login_not_required
def documentation(request: HttpRequest) -> HttpResponse:
    return render(request, "api/documentation.html", {"labels": labels()})


app_name = "api"
urlpatterns = [
    # Ninja finds the API's address by this name.
    path("", documentation, name="api-root"),
    path("docs", documentation, name="documentation"),
    path("openapi.json", openapi, name="openapi"),
    *(_guarded(one) for one in api.urls[0] if isinstance(one, URLPattern) and str(one.pattern)),
]
