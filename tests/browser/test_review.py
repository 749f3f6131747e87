"""The editor's path: a colleague flags a record, and an editor finds, opens and clears it."""

from playwright.sync_api import expect

from gndedit.formats.pica3 import parse_record
from gndedit.records.models import Flag
from gndedit.records.writing import Change, save
from tests.rules.examples import PERSON

NOTE = "Geburtsort <Linden> fehlt"


def test_an_editor_clears_a_colleagues_flag(open_page, cataloguer, editor):
    address = save(Change(parse_record(PERSON)), by=cataloguer).stored.get_absolute_url()
    page = open_page(cataloguer)
    expect(page.locator("a[href='/review/']")).to_have_count(0)
    page.goto(address)
    form = page.locator("form[action$='/flag/']")
    form.locator("[name=note]").fill(NOTE)
    form.get_by_role("button").press("Enter")
    expect(page.get_by_text("Der Datensatz ist zur Prüfung markiert.")).to_be_visible()
    expect(page.locator("form[action$='/clear/']")).to_have_count(0)

    page = open_page(editor)
    menu = page.locator(".topbar a[href='/review/']")
    expect(menu.locator(".count")).to_have_text("1")
    menu.press("Enter")
    row = page.get_by_role("row").filter(has_text=NOTE)
    expect(row).to_contain_text("cataloguer")
    row.get_by_role("link", name="Arendt, Hannah").press("Enter")
    page.wait_for_url(address)
    expect(page.get_by_text(NOTE)).to_be_visible()
    page.locator("form[action$='/clear/']").get_by_role("button").press("Enter")
    expect(page.get_by_text("Die Markierung bei Arendt, Hannah ist erledigt.")).to_be_visible()
    expect(menu.locator(".count")).to_have_count(0)
    assert Flag.objects.get().cleared_by == editor


def test_an_editor_clears_a_finding_in_the_list(open_page, editor):
    save(Change(parse_record(PERSON + "400 Stern,Hannah")), by=editor)
    page = open_page(editor)
    page.goto("/review/")
    row = page.get_by_role("row").filter(has_text="nach dem Komma ein Leerzeichen")
    row.get_by_role("button", name="Erledigt").press("Enter")
    expect(page.get_by_role("heading", name="Nichts zu prüfen")).to_be_visible()
