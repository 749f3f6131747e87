from playwright.sync_api import expect

from tests.browser.desk import press
from tests.stored import store


def test_search_filter_and_near_misses_by_keyboard(open_page, cataloguer):
    arendt = store()
    store("005 Tp1\n100 Arendt, Erich\n548 1903$b1984$4datl\n550 Lyriker$4berc")
    page = open_page(cataloguer)
    hits = page.locator("#hits .hits a")
    page.keyboard.type("Arnedt")
    expect(page.locator(".near .chip")).to_have_text(["ein Buchstabe anders"] * 2)
    page.locator("[name=q]").fill("arendt")
    page.get_by_label("Beruf").fill("Philos")
    expect(hits).to_have_count(1)
    export = page.get_by_role("link", name="Treffer exportieren")
    expect(export).to_have_attribute("href", "/export/?q=arendt%20profession%3APhilos")
    page.get_by_label("Jahre").fill("bald")
    expect(page.locator("#hits [role=alert]")).to_contain_text("„years:bald“")
    page.get_by_label("Jahre").fill("1950")
    expect(hits).to_have_count(1)
    page.locator("[name=q]").focus()
    press(page, "ArrowDown", "Enter")
    page.wait_for_url(arendt.get_absolute_url())


def test_the_index_opens_at_the_typed_name_and_pages_both_ways(open_page, cataloguer):
    store()
    store("005 Tp1\n100 Zander, Ida\n" + "".join(f"400 Tal {n:02}, Ida\n" for n in range(30)))
    page = open_page(cataloguer)
    page.keyboard.type("stern")
    press(page, "Tab", "Enter")
    expect(page.locator(".entries [aria-current]")).to_contain_text("Stern, Hannah siehe Arendt")
    expect(page.locator("[name=q]")).to_be_focused()
    page.wait_for_load_state()
    press(page, "ArrowDown", "+")
    expect(page.locator(".entries a:focus")).to_contain_text("Tal 22")
    page.wait_for_load_state()
    press(page, "-")
    expect(page.locator(".entries a:focus")).to_contain_text("Arendt, Hannah")
