"""PostgreSQL can neither store nor look for the character NUL, so no view gets to see one."""

from typing import Any

from django.http import Http404, HttpRequest, QueryDict
from django.utils.deprecation import MiddlewareMixin


class VisibleNulMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, *view: Any) -> None:
        if "\0" in request.path:
            raise Http404
        for name in ("GET", "POST"):
            sent = getattr(request, name)
            if any("\0" in value for _, values in sent.lists() for value in values):
                setattr(request, name, _visible(sent))


def _visible(sent: QueryDict) -> QueryDict:
    visible = sent.copy()
    for key, values in sent.lists():
        visible.setlist(key, [value.replace("\0", "␀") for value in values])
    return visible
