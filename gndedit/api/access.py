"""The one access check of all interfaces for other systems: token, visitors, rate and CORS."""

import base64
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.cache import patch_cache_control, patch_vary_headers
from django.views.decorators.csrf import csrf_exempt

from gndedit.accounts import tokens
from gndedit.accounts.access import visitors_may_read
from gndedit.accounts.models import User
from gndedit.api import rate
from gndedit.api.errors import ApiError
from gndedit.gnd.messages import Text
from gndedit.i18n import translatable

MachineView = Callable[..., HttpResponseBase]

_NO_TOKEN = translatable("This needs a token. Send it as “Authorization: Bearer …”.")
_BAD_TOKEN = translatable("The token is unknown or revoked, or its user is deactivated.")
_READ_ONLY = translatable("This token can only read. Make one that may change records.")
_TOO_OFTEN = translatable("The limit is {most} requests a minute. Try again in {seconds} s.")
_PREFLIGHT = {
    "Access-Control-Allow-Methods": "GET, HEAD, POST, PUT, PATCH",
    "Access-Control-Allow-Headers": "Accept, Accept-Language, Authorization, Content-Type, "
    "Idempotency-Key, If-Match, If-None-Match, X-Requested-With",
    "Access-Control-Max-Age": "7200",
}
# Any origin may ask, because no cookie counts: a foreign page can do only what its token can.
_CORS = {
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Expose-Headers": "ETag, Link, Location, Retry-After",
}


@dataclass(frozen=True)
class Caller:
    #: None for a visitor, who must see no flags, history, status of work or user names.
    user: User | None = None
    may_write: bool = False


def for_machines(view: MachineView) -> MachineView:
    """Open a view to holders of a token, and to visitors while they may read.

    A session does not count, so there is no CSRF check. `request.user` becomes the token's user.
    A route's placeholder `token` is taken for the token, and is not handed to the view.
    An `ApiError` from the view is answered as JSON.
    """

    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, token: str = "", **kwargs: Any) -> Any:
        response: HttpResponseBase
        secret = token or secret_in_header(request)
        is_shared = True
        if request.method == "OPTIONS":
            # A browser's preflight carries no token.
            response = HttpResponse(status=204, headers=_PREFLIGHT)
        else:
            is_shared = bool(secret) or visitors_may_read()
            try:
                _admit(request, secret, is_open=is_shared, in_address=bool(token))
                response = view(request, *args, **kwargs)
            except ApiError as error:
                response = error.as_json()
        for name, value in _CORS.items() if is_shared else ():
            response.headers[name] = value
        response.headers["Referrer-Policy"] = "no-referrer"
        patch_vary_headers(response, ["Authorization"])
        if secret:
            patch_cache_control(response, private=True)
        return response

    vars(guarded)["for_machines"] = True
    return login_not_required(csrf_exempt(guarded))


def offering_basic(view: MachineView) -> MachineView:
    """Name Basic authentication in a refusal, since many harvesters send their password only then.

    A browser repeats such a password below the address's folder, so nothing there may write.
    """

    @wraps(view)
    def offering(request: HttpRequest) -> HttpResponseBase:
        response = view(request)
        if challenge := response.get("WWW-Authenticate"):
            response["WWW-Authenticate"] = f'Basic realm="gndedit", {challenge}'
        return response

    return offering


def is_for_machines(view: MachineView) -> bool:
    return hasattr(view, "for_machines")


def caller_of(request: HttpRequest) -> Caller:
    """Return who asks, in a view that has `for_machines`."""
    caller: Caller = vars(request)["caller"]
    return caller


def token_user(request: HttpRequest) -> User:
    """Return the token's user, or raise `ApiError` for a visitor."""
    if not (user := caller_of(request).user):
        raise _unauthorised("token-required", _NO_TOKEN)
    return user


def writing_user(request: HttpRequest) -> User:
    """Return the token's user, or raise `ApiError` unless the token may change records."""
    user = token_user(request)
    if not caller_of(request).may_write:
        raise ApiError(403, "token-read-only", _READ_ONLY, field="Authorization")
    return user


def secret_in_header(request: HttpRequest) -> str:
    """Return the token that was sent as Bearer, or as the password of Basic for old harvesters."""
    scheme, _, value = request.headers.get("Authorization", "").strip().partition(" ")
    if scheme.lower() == "bearer":
        return value.strip()
    if scheme.lower() == "basic":
        try:
            password = base64.b64decode(value).decode().partition(":")[2]
        except ValueError:
            return ""
        # Any other password is meant for a proxy in front of us.
        return password if password.startswith(tokens.PREFIX) else ""
    return ""


def _admit(request: HttpRequest, secret: str, *, is_open: bool, in_address: bool) -> None:
    token = tokens.find(secret) if secret else None
    # Wrong tokens count for their address, so they never use up a good token's requests.
    counted = token.digest if token else request.META.get("REMOTE_ADDR", "")
    if seconds := rate.seconds_to_wait(counted):
        cause = _TOO_OFTEN(most=settings.GNDEDIT_API_RATE, seconds=seconds)
        raise ApiError(429, "too-many-requests", cause, headers={"Retry-After": str(seconds)})
    if secret and not token:
        raise _unauthorised("token-invalid", _BAD_TOKEN)
    if not is_open:
        raise _unauthorised("token-required", _NO_TOKEN)
    request.user = token.user if token else AnonymousUser()
    # Addresses are saved in project files and proxy logs, so a token in one only reads.
    caller = Caller(token.user, token.may_write and not in_address) if token else Caller()
    vars(request)["caller"] = caller
    if token:
        tokens.note_use(token)


def _unauthorised(code: str, cause: Text) -> ApiError:
    challenge = {"WWW-Authenticate": 'Bearer realm="gndedit"'}
    return ApiError(401, code, cause, field="Authorization", headers=challenge)
