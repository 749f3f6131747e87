"""A page in the admin for each code table."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import Max, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from gndedit.backoffice.models import CodeTable
from gndedit.backoffice.permission_grid import PermissionGrid, places_for
from gndedit.codes.models import CodeEntry
from gndedit.gnd.codes import Table

_WITH_MARC = (Table.RELATION, Table.GENDER)
_WITH_ONTOLOGY = (*_WITH_MARC, Table.ENTITY)


class CodeForm(forms.ModelForm):  # type: ignore[type-arg]
    allowed = forms.MultipleChoiceField(
        label=_("Allowed in"),
        required=False,
        widget=PermissionGrid,
        help_text=_(
            "Tick each field and record type. With nothing ticked, the code is accepted "
            "everywhere; a $4 code is then left out of the picklists."
        ),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.instance.table = self.instance.listed
        if isinstance(field := self.fields.get("allowed"), forms.MultipleChoiceField):
            places = {*places_for(self.instance.listed), *self.instance.allowed}
            field.choices = [(place, place) for place in sorted(places)]

    def _others(self) -> QuerySet[CodeEntry]:
        return CodeEntry.objects.filter(table=self.instance.table).exclude(pk=self.instance.pk)

    def clean_code(self) -> str:
        code: str = self.cleaned_data["code"]
        if self._others().filter(code=code).exists():
            raise forms.ValidationError(_("This list has that code already."))
        if ";" in code or "$" in code:
            raise forms.ValidationError(_("A code cannot contain ; or $."))
        return code

    def clean_equivalents(self) -> str:
        codes: list[str] = self.cleaned_data["equivalents"].replace(",", " ").split()
        taken = {code for other in self._others() for code in other.equivalents.split()}
        for code in codes:
            if not CodeEntry.objects.filter(table=Table.RELATION, code=code).exists():
                raise forms.ValidationError(_("There is no $4 code “%s”.") % code)
            if code in taken:
                raise forms.ValidationError(_("“%s” belongs to another type of name.") % code)
        return " ".join(codes)

    def clean_successor(self) -> str:
        code: str = self.cleaned_data["successor"]
        if code and not self._others().filter(code=code).exists():
            raise forms.ValidationError(_("The successor must be another code of this list."))
        return code


class CodeAdmin(admin.ModelAdmin):  # type: ignore[type-arg]
    model: type[CodeTable]
    form = CodeForm
    list_display = ["code", "label_de", "label_en", "allowed_in", "position", "status"]
    actions = None
    list_filter = ["retired"]
    search_fields = ["code", "label_de", "label_en"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[CodeEntry]:
        return super().get_queryset(request).filter(table=self.model.listed)

    def get_list_display(self, request: HttpRequest) -> Any:
        swap = {"allowed_in": "equivalents"} if self.model.listed is Table.NAME_TYPE else {}
        return [swap.get(str(name), name) for name in self.list_display]

    def get_fieldsets(self, request: HttpRequest, obj: CodeEntry | None = None) -> Any:
        table = self.model.listed
        more = ["note_de", "note_en"]
        more += ["marc"] * (table in _WITH_MARC) + ["ontology"] * (table in _WITH_ONTOLOGY)
        main = ["code", "label_de", "label_en", "allowed", "position", "retired", "successor"]
        if table is Table.NAME_TYPE:
            main[main.index("allowed")] = "equivalents"
        return [(None, {"fields": main}), (_("Notes and export"), {"fields": more})]

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        last = self.get_queryset(request).aggregate(last=Max("position"))["last"] or 0
        return {"position": last + 10}

    @admin.display(description=_("status"), ordering="retired")
    def status(self, entry: CodeEntry) -> str:
        """In words, since Django would put a red cross beside each current code."""
        return str(_("retired") if entry.retired else _("in use"))

    @admin.display(description=_("allowed in"))
    def allowed_in(self, entry: CodeEntry) -> str:
        types: dict[str, list[str]] = {}
        for place in sorted(entry.allowed):
            tag, _colon, letter = place.partition(":")
            types.setdefault(tag, []).append(f"T{letter}")
        return "; ".join(f"{tag} {' '.join(names)}" for tag, names in types.items())
