"""The API's documentation page, and single sign-on, in a real browser."""

import re

import pytest
from playwright.sync_api import expect

from gndedit.accounts import tokens
from tests.accounts.provider import provider, provider_address  # noqa: F401
from tests.browser.test_accessibility import Walk
from tests.conftest import PASSWORD
from tests.stored import store


def test_a_request_can_be_tried_on_the_documentation_page(open_page, live_server, cataloguer):
    store()
    walk, asked = Walk(page := open_page()), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto("/api/v1/docs")
    page.get_by_role("button", name="Token eingeben").first.click()
    page.locator(".modal-ux input").fill(tokens.issue(cataloguer)[1])
    walk.check("token", ".modal-ux")
    page.locator(".modal-ux input").press("Enter")
    page.locator(".modal-ux .btn-done").click()
    page.get_by_text("Eingabe vervollständigen").click()
    page.get_by_role("button", name="Ausprobieren").click()
    page.get_by_placeholder("q", exact=True).fill("aren")
    page.wait_for_timeout(500)  # The page takes a value some time after its last key.
    page.get_by_role("button", name="Senden").click()
    expect(page.locator(".live-responses-table")).to_contain_text("Arendt, Hannah (1906-1975)")
    walk.check("answered", ".responses-inner > div")
    page.get_by_text("Eingabe vervollständigen").click()
    page.get_by_text("Einzelne Felder ändern").click()
    change = page.locator(".opblock-patch")
    change.get_by_role("tab", name="Schema").first.click()
    change.get_by_role("button", name="Alles aufklappen").first.click()
    expect(change).to_contain_text("Felder sind Zeilen in PICA3.")
    walk.check("schema", ".opblock-patch .opblock-section-request-body")
    change.get_by_role("button", name="Ausprobieren").click()
    change.get_by_role("tab", name="Bearbeiten").click()
    change.get_by_role("button", name="Senden").click()
    expect(change.locator(".validation-errors")).to_contain_text("'If-Match': Diese Angabe fehlt")
    walk.check("refused", ".opblock-patch")
    assert not walk.faults, "\n".join(walk.faults)
    assert [url for url in asked if not url.startswith((live_server.url, "data:", "blob:"))] == []


@pytest.mark.filterwarnings("ignore:get_jwt_config")
def test_single_sign_on_connects_an_account(open_page, provider, editor):  # noqa: F811
    provider.knows("s1", preferred_username="editor", groups=["gndedit-editor"])
    walk = Walk(page := open_page())
    # The provider's own page would load its styles from the internet.
    page.route(re.compile("^https:"), lambda route: route.abort())
    page.goto("/accounts/sso/return/?error=access_denied")
    expect(page.locator("body")).to_contain_text("abgebrochen")
    walk.check("declined")
    page.goto("/export/")
    page.get_by_role("link", name="Mit dem Konto Ihrer Einrichtung anmelden").press("Enter")
    page.locator("input[name=sub]").first.fill("s1")
    page.keyboard.press("Enter")
    page.get_by_label("Passwort").fill("wrong")
    # The provider's page has complained of its styles.
    walk.faults = [one for one in walk.faults if not one.startswith(provider.address)]
    walk.check("choice")
    page.keyboard.press("Enter")
    expect(page.locator(".alert:visible")).to_be_visible()
    walk.check("wrong password")
    page.get_by_label("Passwort").fill(PASSWORD)
    page.keyboard.press("Enter")
    expect(page.locator("body")).to_contain_text("verknüpft")
    assert page.url.endswith("/export/")
    assert not walk.faults, "\n".join(walk.faults)
