from collections.abc import Iterable
from functools import cache, lru_cache, partial
from typing import Any

from django import forms
from django.forms.utils import flatatt
from django.http import QueryDict
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import get_language, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from gndedit.accounts.models import User
from gndedit.codes.current import current_codes
from gndedit.gnd.codes import CodeLists, Table
from gndedit.gnd.names.folding import filing_key
from gndedit.records.models import Reason, Status
from gndedit.search.registry import FILTERS

Choices = tuple[tuple[str, str], ...]
_ANY = _("any")
_PERIODS = (
    ("today", pgettext_lazy("filter", "today")),
    ("yesterday", pgettext_lazy("filter", "yesterday")),
    ("7d", pgettext_lazy("filter", "last 7 days")),
    ("30d", pgettext_lazy("filter", "last 30 days")),
    ("365d", pgettext_lazy("filter", "last 365 days")),
)
_NUMBER = (
    ("none", pgettext_lazy("filter", "has none")),
    ("any", pgettext_lazy("filter", "has one")),
)


class LongSelect(forms.Select):
    """The select of a filter. It draws its options itself, since Django's templates are slow."""

    def use_required_attribute(self, initial: Any) -> bool:
        # Django would query the choices once more to find that out.
        return False

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        choices = tuple([(str(code), str(label)) for code, label in self.choices])
        options = _options(choices, str(value or ""))
        attributes = flatatt(self.build_attrs(self.attrs, attrs))
        return format_html('<select name="{}"{}>{}</select>', name, attributes, options)


@lru_cache(maxsize=64)
def _options(choices: Choices, chosen: str) -> SafeString:
    rows = ((code, " selected" * (code == chosen), label) for code, label in choices)
    return format_html_join("", '<option value="{}"{}>{}</option>', rows)


class FilterForm(forms.Form):
    """Writes the filters as they can be typed, so that `search.query` alone reads them."""

    type = forms.ChoiceField(widget=LongSelect, label=_("Record type"))
    level = forms.ChoiceField(widget=LongSelect, label=_("Level"))
    country = forms.ChoiceField(widget=LongSelect, label=_("Country"))
    profession = forms.CharField(label=_("Profession"))
    place = forms.CharField(label=pgettext_lazy("filter", "Place"))
    affiliation = forms.CharField(label=pgettext_lazy("filter", "Affiliation"))
    years = forms.CharField(label=_("Years"), widget=forms.TextInput({"placeholder": "1750-1800"}))
    number = forms.ChoiceField(widget=LongSelect, label=_("GND number"))
    status = forms.ChoiceField(widget=LongSelect, label=_("Status"))
    author = forms.ChoiceField(widget=LongSelect, label=pgettext_lazy("filter", "Author"))
    changed = forms.ChoiceField(widget=LongSelect, label=pgettext_lazy("filter", "Changed"))
    flag = forms.ChoiceField(widget=LongSelect, label=pgettext_lazy("filter", "Flag"))

    def __init__(self, data: QueryDict) -> None:
        super().__init__(data, label_suffix="")
        self._tables = cache(lambda: _choices(current_codes(), get_language()))
        for name, field in self.fields.items():
            field.required = False
            if isinstance(field, forms.ChoiceField):
                field.widget.attrs["class"] = "form-select"
                field.choices = partial(self._offered, name)
            else:
                # The style sheet tells a filled input by its hidden placeholder.
                field.widget.attrs = {
                    "class": "form-control",
                    "placeholder": " ",
                } | field.widget.attrs

    def keep_public(self) -> None:
        """Leave out the filters that are not for visitors."""
        self.fields = {name: one for name, one in self.fields.items() if FILTERS[name].public}

    def _offered(self, name: str) -> Choices:
        """List a select's choices. A value from the address joins them, since it does filter."""
        if name == "author":
            users = sorted(User.objects.values_list("username", flat=True), key=str.casefold)
            listed = tuple(zip(users, users, strict=True))
        else:
            listed = self._tables()[name]
        chosen = self.data.get(name, "")
        other = [(chosen, chosen)] if chosen and chosen not in dict(listed) else []
        return (("", str(_ANY)), *listed, *other)

    def as_query(self) -> str:
        """Return the chosen filters in the syntax of a typed query."""
        values = {name: self.data.get(name, "").replace('"', "").strip() for name in self.fields}
        return " ".join(
            f"{name}:{value}" if len(value.split()) == 1 else f'{name}:"{value}"'
            for name, value in values.items()
            if value
        )


@lru_cache(maxsize=2)
def _choices(codes: CodeLists, language: str) -> dict[str, Choices]:
    def labelled(table: Table) -> list[tuple[str, str]]:
        return [(code.code, code.label.render(language)) for code in codes.all(table)]

    lists: dict[str, Iterable[tuple[str, Any]]] = {
        "type": labelled(Table.RECORD_TYPE),
        "level": [(code, f"{code} {label}") for code, label in labelled(Table.LEVEL)],
        "country": sorted(labelled(Table.COUNTRY), key=lambda choice: filing_key(choice[1])),
        "number": _NUMBER,
        "status": Status.choices,
        "changed": _PERIODS,
        "flag": [("open", _("Any open flag")), *Reason.choices],
    }
    return {name: tuple((code, str(label)) for code, label in one) for name, one in lists.items()}
