"""Who may open which page."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse

from gndedit.accounts.models import User, VisitorAccess

View = Callable[..., HttpResponse]

#: The routes that an admin can open. Their templates show the office's work only to its users.
FOR_VISITORS = {
    *("search", "index", "record", "incoming", "download"),
    *("gnd", "gnd-with-slash", "reconcile-view"),
}


def visitors_may_read() -> bool:
    return VisitorAccess.objects.filter(may_read=True).exists()


def _is_open_to_visitors(request: HttpRequest) -> bool:
    route = request.resolver_match
    return (
        request.method in ("GET", "HEAD")
        and route is not None
        and route.view_name in FOR_VISITORS
        and visitors_may_read()
    )


class SignInRequiredMiddleware(LoginRequiredMiddleware):
    """Requires a sign-in, except on the pages that an admin has opened to visitors."""

    def process_view(self, request: HttpRequest, view_func: Any, *args: Any) -> Any:
        # Django would first look up the session, which an open page such as /health/ must not need.
        if getattr(view_func, "login_required", True):
            return super().process_view(request, view_func, *args)
        return None

    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        if _is_open_to_visitors(request):
            return None
        # A redirect would put the sign-in page into a fragment, or leave the page and its typing.
        if request.htmx:  # type: ignore[attr-defined]
            return HttpResponse(status=401)
        return super().handle_no_permission(request, view_func)


def visitor(request: HttpRequest) -> dict[str, Callable[[], bool]]:
    """Give templates `reads_as_visitor`. An error page may be drawn before the user is known."""
    is_anonymous = hasattr(request, "user") and not request.user.is_authenticated
    return {"reads_as_visitor": lambda: is_anonymous and _is_open_to_visitors(request)}


def signed_in(request: HttpRequest) -> User:
    """Return the request's user, or raise `PermissionDenied` for a visitor."""
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def editors_only(view: View) -> View:
    """Make a view raise `PermissionDenied` for all but editors and admins."""

    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not signed_in(request).is_editor:
            raise PermissionDenied
        return view(request, *args, **kwargs)

    return guarded
