from typing import Any, BinaryIO

from django import forms
from django.conf import settings
from django.db.models import OuterRef, QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from gndedit.accounts.models import User
from gndedit.exchange.forms import FileOrTextForm
from gndedit.formats.number_lists import number_in
from gndedit.formats.registry import pasted
from gndedit.gnd.limits import MEGABYTE
from gndedit.records.models import Status, Work
from gndedit.records.storage.queries import Counted, built_once

#: An answer is read into memory.
ANSWER_MEGABYTES = 200


@built_once
def _authors() -> QuerySet[Any, Any]:
    signed = Work.all_rows.filter(status=Status.SIGNED_OFF, author=OuterRef("pk"))
    return User.objects.order_by("username").values_list("pk", "username", Counted(signed))


class GatherForm(forms.Form):
    author = forms.ModelChoiceField(User.objects.all(), label=_("Work of"), required=False)
    asks_dnb = forms.BooleanField(label=_("Ask the DNB for newer versions"), required=False)

    def __init__(self, data: Any = None) -> None:
        super().__init__(data)
        authors = _authors()
        choices = [(pk, f"{name} ({count})") for pk, name, count in authors if count]
        self.fields["author"].widget.choices = [("", gettext("everyone")), *choices]
        nobodys = Work.all_rows.filter(status=Status.SIGNED_OFF, author=None)
        self.signed: int = sum(count for *_, count in authors) + nobodys.count()
        if not settings.GNDEDIT_DNB_SRU:
            del self.fields["asks_dnb"]


class AnswerForm(FileOrTextForm):
    file = forms.FileField(label=_("File from the agency"), required=False)
    text = forms.CharField(
        label=_("Or paste the answer"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 4, "spellcheck": "false"}),
    )
    #: Our id of the one record that the text is about.
    about = forms.IntegerField(required=False, min_value=1, widget=forms.HiddenInput)

    def clean(self) -> None:
        super().clean()
        file = self.cleaned_data.get("file")
        if file and file.size > ANSWER_MEGABYTES * MEGABYTE:
            message = gettext("An answer may have %s MB. Use the import for a larger file.")
            raise forms.ValidationError(message % ANSWER_MEGABYTES)

    def source(self) -> tuple[str, BinaryIO]:
        if self.cleaned_data["file"]:
            return super().source()
        text, about = self.cleaned_data["text"], self.cleaned_data["about"]
        if about:
            quoted = " ".join(text.split()).replace('"', '""')
            header = "GND" if number_in(quoted) else "Reason"
            text = f'ID;{header}\n#{about};"{quoted}"\n'
        return "", pasted(text)
