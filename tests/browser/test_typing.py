"""Keys and pastes that could be read in two ways."""

from playwright.sync_api import expect

from gndedit.records.storage.rows import load_record
from tests.browser.desk import active_row, open_editor, options, press, row, save
from tests.browser.test_desk import paste
from tests.stored import ARENDT, lines, store


def test_a_number_at_the_start_of_a_text_is_no_tag(open_page, cataloguer):
    stored = store()
    page = open_page(cataloguer)
    open_editor(page, stored)
    page.locator('[data-add="672"]').click()
    page.keyboard.type("100 Jahre Bauhaus\n500 Jahre Reformation\n")
    paste(page, "400 Jahre Kepler")
    page.keyboard.type("\n678 Denkerin\n548 375 - 400$4datw\n375 - 380$4datz\n670 Web\n550 Autorin")
    page.locator(".patch", has_text="Als Feld 550").last.click()
    expect(active_row(page)).to_have_attribute("data-tag", "550")
    page.keyboard.type("$4beru")
    save(page)
    assert lines(stored, "100", "375", "500", "548", "550", "672", "678") == [
        "100 Arendt, Hannah",
        "548 1906$b1975$4datl",
        "548 375$b400$4datw",
        "548 375$b380$4datz",
        "550 Philosophin$4berc",
        "550 Autorin$4beru",
        "672 100 Jahre Bauhaus",
        "672 500 Jahre Reformation",
        "672 400 Jahre Kepler",
        "678 Denkerin",
    ]


def test_links_and_codes_are_typed_as_the_specification_prints_them(open_page, cataloguer):
    stored, friend = store(), store("005 Tp3\n100 Jonas, Hans")
    page = open_page(cataloguer)
    open_editor(page, stored)
    page.keyboard.type("\n672 Titel\n400 11$aVrijburgh$bGerart$evan\n551 $g Minden $4 ortg")
    page.keyboard.type("\n500 !...!Jonas, Hans$4beza\n400 Gerard$bJacobus")
    expect(page.locator("[data-rule=code-in-text]")).to_contain_text("„$b“ gilt hier")
    expect(page.locator("[data-rule=variant-unreviewed]")).to_have_count(0)
    save(page)
    assert {"400 Vrijburgh, Gerart$cvan", "551 Minden$4ortg"} <= {*lines(stored, "400", "551")}
    assert load_record(stored).first("500").link.local == friend.pk

    open_editor(page, stored)
    press(page, "F9")
    page.locator("#text").fill("005 Tu3\n130 Vita activa")
    expect(page.locator("#assistants")).not_to_contain_text("Namensänderung")


def test_labels_addresses_spans_moves_and_scripts(open_page, cataloguer):
    stored = store(
        ARENDT + "".join(f"400 Name, {letter}\n" for letter in "ABCDEFG") + "400 Stern, J"
    )
    page = open_page(cataloguer)
    open_editor(page, stored)
    page.locator('[data-tag="043"] .control input').focus()
    press(page, "Shift+F8")
    page.keyboard.type("Österreich")
    expect(options(page).first).to_have_attribute("data-value", "XA-AT")
    press(page, "Enter")
    row(page, "1906").locator(".line").click()
    press(page, "Control+a")
    page.keyboard.type("1820-1889")
    press(page, "Tab")
    expect(active_row(page).locator("[data-code=b]")).to_have_value("1889")
    page.keyboard.type("\n670 Web$uhttp://a.test$bStand\nBuch$u")
    paste(page, "http://a.test/uc1.$b12")
    page.locator(".filter").fill("Stern")
    page.locator(".filter").press("Enter")
    press(page, "ArrowDown", "Alt+ArrowUp")
    page.locator('[data-add="400"]').click()
    page.keyboard.insert_text("Άρεντ, Χάνα")
    save(page)
    assert lines(stored, "043", "548") == ["043 XA-AT", "548 1820$b1889$4datl"]
    first, second, *_, last = lines(stored, "400")
    assert (first, second) == ("400 Stern, J", "400 Stern, Hannah$4nafr")
    assert last == "400 $T01$UGrek%%Άρεντ, Χάνα"
    assert lines(stored, "670")[1] == "670 Web$bStand$uhttp://a.test"
    assert lines(stored, "670")[2].endswith("$uhttp://a.test/uc1.$$b12")
