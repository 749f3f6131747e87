"""The list of deliveries, with the forms that start a check and take an answer."""

import hashlib

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from gndedit.accounts.access import editors_only, signed_in
from gndedit.codes.current import installation
from gndedit.deliveries import checking, gathering
from gndedit.deliveries.answers import previewing
from gndedit.deliveries.counting import count_unsettled
from gndedit.deliveries.forms import AnswerForm, GatherForm
from gndedit.deliveries.models import Answer, Delivery
from gndedit.records.paging import number, page_of
from gndedit.repeats.receipts import as_sent, once, receipt_for, repeated

_SHOWN = 20
_ANSWERS = 8


@editors_only
def overview(request: HttpRequest, answer_form: AnswerForm | None = None) -> HttpResponse:
    frozen = Delivery.objects.filter(number__isnull=False).select_related("user")
    if before := number(request.GET.get("before")):
        frozen = frozen.filter(number__lt=before)
    deliveries, more = page_of(frozen.order_by("-number"), _SHOWN)
    unsettled = count_unsettled(deliveries)
    form, again = GatherForm(), len(gathering.with_links_to_complete())
    context = {
        "form": form,
        "again": again,
        "waiting": form.signed + again,
        "isil": installation().source.isil,
        "draft": Delivery.objects.filter(number=None, user=signed_in(request)).first(),
        "deliveries": [(one, one.kinds.total(), unsettled[one.pk]) for one in deliveries],
        "before": deliveries[-1].number if more else None,
        "answer_form": answer_form or AnswerForm(),
        "answers": Answer.objects.select_related("user").order_by("-pk")[:_ANSWERS],
    }
    return render(request, "deliveries/overview.html", context)


@require_POST
@editors_only
@once
def check(request: HttpRequest) -> HttpResponse:
    """Gather the waiting records in a draft, and check them."""
    form = GatherForm(request.POST)
    if not form.is_valid():
        return redirect("deliveries")
    chosen = form.cleaned_data
    asks_dnb = chosen.get("asks_dnb", False)
    return redirect(checking.begin(signed_in(request), author=chosen["author"], asks_dnb=asks_dnb))


@editors_only
def take_answer(request: HttpRequest) -> HttpResponse:
    """Take a file or text from the agency, and lead to its preview."""
    if request.method != "POST":
        return redirect("deliveries")
    form = AnswerForm(request.POST, request.FILES)
    if not form.is_valid():
        return overview(request, form)
    name, stream = form.source()
    digest = hashlib.file_digest(stream, "sha256").hexdigest()  # type: ignore[call-overload]
    stream.seek(0)
    with receipt_for(request, as_sent(request), name, digest) as receipt:
        if receipt.outcome:
            return repeated(request, receipt.outcome["address"])
        answer = Answer.objects.create(name=name, user=signed_in(request))
        receipt.note(address=answer.get_absolute_url())
    # After the receipt's transaction, in which a large file would hold up everyone's saves.
    previewing.begin(answer, stream)
    return redirect(answer)
