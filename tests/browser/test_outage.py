import sqlite3
from contextlib import closing

from django.db import connection
from playwright.sync_api import expect

from tests.browser.desk import open_editor, row, save
from tests.stored import lines, store


def test_a_locked_database_shows_a_banner_and_the_typing_stays(open_page, cataloguer, monkeypatch):
    stored, page = store(), open_page(cataloguer, quiet_console=False)
    monkeypatch.setitem(connection.settings_dict["OPTIONS"], "timeout", 0.3)
    open_editor(page, stored)
    row(page, "Lexikon").click()
    with closing(sqlite3.connect(connection.settings_dict["NAME"], 20)) as other:
        other.execute("BEGIN IMMEDIATE")
        page.keyboard.press("End")
        page.keyboard.type(" der Philosophie")
        page.keyboard.press("Control+s")
        expect(page.locator("#outage")).to_contain_text("durch einen anderen Vorgang gesperrt")
        with page.expect_response("**/check/"):
            page.keyboard.type(" II")
        expect(page.locator("#outage")).to_be_visible()
        expect(page.locator("#failed")).to_be_hidden()
    save(page)
    assert lines(stored, "670") == ["670 Lexikon der Philosophie II"]
