import pytest
from django.urls import reverse

from gndedit.backoffice.models import NameType
from gndedit.formats import registry
from gndedit.formats.base import ReadOptions
from gndedit.records.catalogue import StoreCatalogue

pytestmark = pytest.mark.django_db


def change(client, code, equivalents):
    entry = NameType.objects.get(table=NameType.listed, code=code)
    form = {"code": code, "label_de": "x", "label_en": "x", "position": 1}
    address = reverse("admin:backoffice_nametype_change", args=[entry.pk])
    return client.post(address, {**form, "equivalents": equivalents})


def test_readers_follow_the_admins_table(client, admin):
    client.force_login(admin)
    assert change(client, "fict", "pseu").context["errors"]
    assert change(client, "fict", "nope").context["errors"]
    assert change(client, "pseu", "").status_code == 302
    assert change(client, "fict", "pseu").status_code == 302
    (item,) = registry.parse_text("400 11$aFidelis", options=ReadOptions(StoreCatalogue()))
    assert item.record.value("400", "4") == "pseu"
    assert b"naaf ngkd nswd" in client.get(reverse("admin:backoffice_nametype_changelist")).content
