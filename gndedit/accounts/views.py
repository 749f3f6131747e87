from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import BaseUserCreationForm
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from gndedit.accounts import setup
from gndedit.accounts.models import DEFAULT_LEVELS, Role, User


class FirstAdminForm(BaseUserCreationForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ["username"]


@login_not_required
def first_admin(request: HttpRequest, token: str) -> HttpResponse:
    admin = User(role=Role.ADMIN, level=DEFAULT_LEVELS[Role.ADMIN])
    form = FirstAdminForm(request.POST or None, instance=admin)
    if setup.is_valid(token):
        if not form.is_valid():
            return render(request, "accounts/setup.html", {"form": form})
        with transaction.atomic():
            if setup.use_up(token):
                login(request, form.save())
                messages.success(request, _("Your account is ready. Add colleagues under Admin."))
                return redirect("search")
    return render(request, "accounts/setup_used.html", status=404)
