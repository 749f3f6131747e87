"""What the filters of the queue and of the sign-off have in common."""

from functools import cached_property
from typing import Any

from django import forms
from django.http import QueryDict
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from gndedit.accounts.models import User
from gndedit.search.forms import LongSelect


def person_field(label: Any) -> forms.Field:
    users = User.objects.order_by("username").only("username")
    return forms.ModelChoiceField(
        users, widget=LongSelect, label=label, empty_label=_("all"), to_field_name="username"
    )


class ListFilters(forms.Form):
    """Filters that stay in the address, from a list through all its items."""

    #: The name of the list's route.
    route: str

    def __init__(self, data: QueryDict) -> None:
        super().__init__(data, label_suffix="")
        for field in self.fields.values():
            field.required = False
            field.widget.attrs.setdefault("class", "form-select")

    @cached_property
    def chosen(self) -> dict[str, Any]:
        """The filters that apply. The page names any whose value no list offers."""
        self.is_valid()
        return {name: value for name, value in self.cleaned_data.items() if value}

    def address(self, route: str = "", /, *args: int, **more: object) -> str:
        """Return the URL of the list or another route, with the filters and `more` as its query."""
        query = {name: str(value) for name, value in (self.chosen | more).items() if value}
        return reverse(route or self.route, args=args, query=query)
