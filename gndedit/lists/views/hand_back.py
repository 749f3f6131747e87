"""The page from which a list goes back to its user, and the download itself."""

import io
from collections import Counter

from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render

from gndedit.i18n import reported
from gndedit.lists.models import Part
from gndedit.lists.returning import answered, file_name, returned_file
from gndedit.lists.views.access import is_owner, list_for

_SHOWN = 20


def hand_back_page(request: HttpRequest, pk: int) -> HttpResponse:
    """Say what a download would hold now."""
    person_list = list_for(request, pk)
    if not person_list.started_at:
        return redirect("list_columns", pk)
    rows = list(answered(person_list))
    kinds = Counter((not one.answer.gnd, one.answer.status) for one in rows)
    differing = [one for one in rows if one.answer.gnd and one.claimed not in ("", one.answer.gnd)]
    context = {
        "list": person_list,
        "is_owner": is_owner(request, person_list),
        "file_name": file_name(person_list),
        "total": len(rows),
        "numbered": sum(bool(one.answer.gnd) for one in rows),
        "kinds": [(status, count) for (_, status), count in sorted(kinds.items())],
        "sure": person_list.rows.filter(part=Part.SURE).count(),
        "differing": differing[:_SHOWN],
        "differing_count": len(differing),
    }
    return render(request, "lists/hand_back.html", context)


def download(request: HttpRequest, pk: int) -> HttpResponseBase:
    """Send the user's file with the numbers as they are now."""
    person_list = list_for(request, pk)
    with reported(request):
        name, content = returned_file(person_list)
        return FileResponse(
            io.BytesIO(content),
            as_attachment=True,
            filename=" ".join(name.split()),
            # Whatever the user's file is called, no browser shall show it as a page.
            content_type="application/octet-stream",
            headers={"Cache-Control": "no-store"},
        )
    return redirect("list_hand_back", pk)
