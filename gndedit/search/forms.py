from typing import Any

from django import forms
from django.forms.utils import flatatt
from django.http import QueryDict
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from gndedit.codes.current import current_codes
from gndedit.codes.wording import say
from gndedit.gnd.codes import Table
from gndedit.gnd.folding import filing_key
from gndedit.records.models import Reason

_ANY = ("", _("any"))


class LongSelect(forms.Select):
    """Django draws each option through two templates, which takes long for 360 countries."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        rows = ((code, " selected" * (code == value), label) for code, label in self.choices)
        options = format_html_join("", '<option value="{}"{}>{}</option>', rows)
        attributes = flatatt(self.build_attrs(self.attrs, attrs))
        return format_html('<select name="{}"{}>{}</select>', name, attributes, options)


class FilterForm(forms.Form):
    """Writes the filters as they can be typed, so that `search.query` alone reads them."""

    type = forms.ChoiceField(label=_("Record type"))
    level = forms.ChoiceField(label=_("Level"))
    country = forms.ChoiceField(widget=LongSelect, label=_("Country"))
    profession = forms.CharField(label=_("Profession"))
    years = forms.CharField(label=_("Years"), widget=forms.TextInput({"placeholder": "1750-1800"}))
    flag = forms.ChoiceField(
        label=pgettext_lazy("filter", "Flag"),
        choices=[_ANY, ("open", _("Any open flag")), *Reason.choices],
    )

    def __init__(self, data: QueryDict) -> None:
        super().__init__(data, label_suffix="")
        for name, field in self.fields.items():
            field.required = False
            listed = isinstance(field, forms.ChoiceField)
            field.widget.attrs["class"] = "form-select" if listed else "form-control"
            if isinstance(field, forms.ChoiceField) and name in _CHOICES:
                field.choices = _CHOICES[name]

    def as_query(self) -> str:
        values = {name: self.data.get(name, "").replace('"', "").strip() for name in self.fields}
        return " ".join(
            f"{name}:{value}" if len(value.split()) == 1 else f'{name}:"{value}"'
            for name, value in values.items()
            if value
        )


def _labelled(table: Table) -> list[tuple[str, str]]:
    return [(code.code, say(code.label)) for code in current_codes().all(table)]


_CHOICES: dict[str, Any] = {
    "type": lambda: [_ANY, *_labelled(Table.RECORD_TYPE)],
    "level": lambda: [_ANY, *((code, f"{code} {label}") for code, label in _labelled(Table.LEVEL))],
    "country": lambda: [_ANY, *sorted(_labelled(Table.COUNTRY), key=lambda c: filing_key(c[1]))],
}
