"""The edit page as the browser tests see it."""

from playwright.sync_api import expect


def open_editor(page, stored):
    page.goto(f"/records/{stored.pk}/edit/")
    expect(page.locator(".field-row.active input:focus")).to_be_visible()


def active_row(page):
    return page.locator(".field-row.active")


def row(page, text):
    return page.locator(".field-row").filter(has=page.locator(".line", has_text=text))


def options(page):
    return page.locator("#picker [role=option]:visible")


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def save(page):
    page.keyboard.press("Control+s")
    page.wait_for_url(lambda url: url.rstrip("/").rpartition("/")[2].isdecimal())


def open_assistant(page, title):
    page.keyboard.press("F2")
    page.locator("#assistants button", has_text=title).press("Enter")
    expect(page.locator("#assistant")).to_be_visible()
