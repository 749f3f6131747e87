"""A cataloguer's list goes to the GND and comes back with its numbers, by way of an editor."""

import csv
import io

from playwright.sync_api import expect

from gndedit.jobs.worker import run_pending
from gndedit.records.models import StoredRecord
from tests.browser import desk
from tests.browser.test_review import key
from tests.deliveries.agency import as_file, from_gnd, gnd, numbered, records_in, set_isil

LIST = """Signatur;Name;Lebensdaten;Geburtsort
N 1;Jonas, Hans;1903-1993;
N 2;Quastenberg, Ida;1871-1950;Berlin
N 3;Möwenberg, Udo;1880-1944;Berlin
N 4;Zwirner, Änne;1902-1988;Berlin
N 5;Falkenroth, Fritz;1855-1921;Berlin
"""
NEW = ["Quastenberg, Ida", "Möwenberg, Udo", "Zwirner, Änne", "Falkenroth, Fritz"]


def press(page, role, name):
    with page.expect_navigation():
        page.get_by_role(role, name=name).first.press("Enter")


def upload(page, name, data):
    page.set_input_files("[name=file]", {"name": name, "mimeType": "text/plain", "buffer": data})


def download(link):
    with link.page.expect_download() as started:
        link.press("Enter")
    return started.value.path().read_bytes()


def rows_of(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig")), delimiter=";"))


def match_and_make(page):
    page.goto("/lists/")
    upload(page, "Nachlass.csv", LIST.encode())
    press(page, "button", "Hochladen")
    key(page, "m")
    run_pending()
    address = page.url.partition("?")[0]
    for part in ("sure", "new"):
        page.goto(f"{address}?part={part}")
        key(page, "a")
    key(page, "m")
    page.locator("[name=source]").fill("Nachlass Quastenberg")
    page.locator("[name=countries]").fill("XA-DE")
    key(page, "Enter")
    key(page, "a")
    key(page, "a")
    run_pending()
    expect(page.locator("[data-outcome=made]")).to_contain_text("4")
    return address


def answer(page, name, data, outcomes):
    page.goto("/deliveries/")
    upload(page, name, data)
    press(page, "button", "Vorschau anzeigen")
    expect(page.locator("[data-effect]")).to_have_text(outcomes)
    press(page, "button", "Zeilen übernehmen")
    expect(page.get_by_text("Die Rückmeldung ist übernommen.")).to_be_visible()


def test_a_list_comes_back_with_a_number_in_every_row(open_page, cataloguer, editor):
    set_isil()
    known = from_gnd("Jonas, Hans")
    author, page = open_page(cataloguer), open_page(editor)
    address = match_and_make(author)

    page.goto("/review/changes/")
    press(page, "link", NEW[0])
    page.keyboard.press("c")
    page.keyboard.type("Der Geburtsname fehlt.")
    key(page, "Enter")

    author.goto("/review/mine/")
    expect(author.locator("main")).to_contain_text("Der Geburtsname fehlt.")
    press(author, "link", "Bearbeiten")
    author.locator("[data-add='400']").press("Enter")
    author.keyboard.type("Sperling, Ida")
    desk.save(author)

    page.goto("/review/changes/")
    page.keyboard.press("x")
    key(page, "Shift+A")
    press(page, "link", NEW[0])
    expect(page.locator(".whole-record")).to_contain_text("Sperling")
    key(page, "a")
    expect(page.get_by_role("heading", name="Nichts steht zur Freigabe an")).to_be_visible()

    press(page, "link", "Lieferungen")
    press(page, "button", "Datensätze prüfen")
    press(page, "button", "4 Datensätze liefern")
    delivery = page.url
    header, *rows = rows_of(download(page.get_by_role("link", name="CSV")))
    sent = records_in(download(page.get_by_role("link", name="PICA3")))
    assert [row[1] for row in rows] == NEW

    # The agency first numbers two in our table.
    for serial, row in enumerate(rows[:2]):
        row[header.index("GND-Nummer")] = gnd(serial)
    table = "\r\n".join(";".join(row) for row in (header, *rows)).encode("cp1252")
    answer(page, "Nummern.csv", table, ["Neue Nummer 2", "Nichts Neues 2"])
    # Then it sends all four from its own system, which has kept only one of our ids.
    back = [numbered(one, serial, keep_id=serial == 2) for serial, one in enumerate(sent)]
    answer(page, "Download.txt", as_file(back, "pica3"), ["Neue Nummer 2", "Version der GND 2"])
    page.goto(delivery)
    expect(page.locator("[data-status=accepted] strong")).to_have_text("4")
    expect(page.locator("[data-status=open] strong")).to_have_text("0")

    author.goto(address)
    key(author, "z")
    header, *rows = rows_of(download(author.locator("a[href$='/download/']")))
    numbers = [known.gnd, *map(gnd, range(4))]
    assert [row[:4] for row in (header, *rows)] == rows_of(LIST.encode())
    assert [row[4] for row in rows] == numbers
    persons = StoredRecord.objects.filter(type="p").order_by("pk")
    assert list(persons.values_list("gnd", flat=True)) == numbers
