import pytest

from gndedit.exchange.importing import import_records
from gndedit.formats.pica3 import parse_record
from gndedit.records.flags import open_flags, raise_flag
from gndedit.records.models import Flag
from gndedit.records.writing import Change, save
from tests.rules.examples import PERSON


@pytest.fixture
def arendt(cataloguer):
    return save(Change(parse_record(PERSON)), by=cataloguer).stored


def test_a_cataloguer_flags_and_only_an_editor_clears(client, cataloguer, editor, arendt):
    client.force_login(cataloguer)
    client.post(f"/review/records/{arendt.pk}/flag/", {"note": "<b>Geburtsort?"})
    clear = f"/review/flags/{open_flags().get().pk}/clear/"
    assert client.post(clear).status_code == 403

    client.force_login(editor)
    assert "&lt;b&gt;Geburtsort?" in client.get("/review/").text
    assert client.get(clear).status_code == 405
    page = client.post(clear, {"answer": "Linden"}, follow=True)
    assert "Nichts zu prüfen" in page.text
    flag = Flag.objects.get()
    assert (flag.raised_by, flag.cleared_by, flag.answer) == (cataloguer, editor, "Linden")


def test_a_flag_needs_a_note(client, cataloguer, arendt):
    client.force_login(cataloguer)
    page = client.post(f"/review/records/{arendt.pk}/flag/", {"note": " "}, follow=True)
    assert "was die Redaktion prüfen soll" in page.text
    assert not Flag.objects.exists()


def test_findings_flag_and_imported_ones_are_listed_apart(client, editor):
    save(Change(parse_record(PERSON + "400 Stern,Hannah")), by=editor)
    import_records([parse_record(PERSON + "551 Linden")])
    client.force_login(editor)
    context = client.get("/review/").context
    assert [flag.rule for flag in context["waiting"]] == ["text-spacing"]
    assert [flag.rule for flag in context["imported"]] == ["code-missing"]
    assert context["waiting_count"]() == 1


def test_a_long_list_has_pages_and_clearing_keeps_the_page(
    client, editor, arendt, django_assert_max_num_queries
):
    flags = [raise_flag(arendt, f"Frage {number}", by=editor) for number in range(52)]
    client.force_login(editor)
    with django_assert_max_num_queries(8):
        assert 'href="?waiting=2#waiting"' in client.get("/review/").text
    clear = f"/review/flags/{flags[50].pk}/clear/?waiting=2"
    assert clear in client.get("/review/?waiting=2").text
    assert list(client.post(clear, follow=True).context["waiting"]) == flags[51:]
