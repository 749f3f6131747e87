"""One walk over every page: axe finds nothing in either theme, and the console stays quiet."""

from axe_playwright_python.sync_playwright import Axe
from django.apps import apps
from django.urls import reverse
from playwright.sync_api import expect

from gndedit.accounts.setup import new_setup_path
from gndedit.backoffice.admin import site
from gndedit.codes.models import RecordTemplate
from gndedit.editor.views.assistants.registry import ASSISTANTS
from gndedit.jobs.worker import run_pending
from tests.browser.conftest import sign_in
from tests.browser.desk import active_row, open_assistant, open_editor, options, press, row
from tests.review.office import setting
from tests.routes.office import Office
from tests.routes.table import ROUTES, address_of
from tests.stored import ARENDT, edit, store

#: The themes differ in colours alone, so the dark one gets the rules that look at colours.
_RUN = """async (part) => {
  if (!window.axe) loadAxe();
  const checks = {
    light: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"],
    dark: ["cat.color"],
  };
  const wcag = axe.getRules(checks.light).map((rule) => rule.ruleId);
  const found = [];
  for (const [theme, tags] of Object.entries(checks)) {
    document.documentElement.dataset.bsTheme = theme;
    document.getAnimations().filter((one) => one.transitionProperty).forEach((one) => one.finish());
    const runOnly = axe.getRules(tags).map((rule) => rule.ruleId).filter((id) => wcag.includes(id));
    const settings = { runOnly, resultTypes: ["violations"], preload: false };
    const { violations } = await axe.run(part || document, settings);
    for (const { id, nodes } of violations) {
      found.push(`${theme} ${id}: ${nodes.map((node) => node.target)}. ${nodes[0].failureSummary}`);
    }
  }
  return found;
}"""
_DIALOGS = "[...document.querySelectorAll('dialog:has(*)')].map((dialog) => dialog.id)"
#: Files, and parts of pages, which are checked where they appear.
_NO_PAGES = (
    *("/health/", "/accounts/language/", "/picklists/", "/drafts/", "/dnb/", "/jobs/"),
    *("/help/field/", "/help/images/", "/help/examples/", "/openapi.json"),
    *("/gnd/", "/new/links/", "/edit/links/", "/review/proposals/"),
    *("/bar/", "/job/", "/make/targets/", "/rows/<row>/search/"),
    *("<format_name>", "/file/", "/rejected/", "/download/", "/table/"),
)


class Walk:
    def __init__(self, page):
        self.page, self.faults = page, []
        page.add_init_script(f"window.loadAxe = () => {{ {Axe().axe_script} }}")
        self.refused, self.visited, self.dialogs = None, set(), set()
        page.on("console", self._note)

    def _note(self, message):
        # A refusal is logged as a failed resource, whose address is the page's own.
        if message.type == "error" and message.location["url"] != self.refused:
            self.faults.append(f"{self.page.url} console: {message.text}")

    def violations(self, part=None):
        return self.page.evaluate(_RUN, part)

    def check(self, state="", part=None):
        """Check the page, or only the part of it that a selector names."""
        expect(self.page.locator(".htmx-request")).to_have_count(0)
        found = self.violations(part)
        # Shown with a failure, should the walk not reach its end.
        print(self.page.url, state, *found, sep="\n  " if found else " ", flush=True)
        self.faults += [f"{self.page.url} {state} {one}" for one in found]

    def visit(self, address):
        response = self.page.goto(address)
        kind = response.headers["content-type"][:9]
        if (response.status, kind) != (200, "text/html"):
            self.faults.append(f"{address} is no page: {response.status} {kind}")
        elif self.page.url not in self.visited:
            self.visited.add(self.page.url)
            if self.page.locator("#operations").count():
                expect(self.page.locator(".opblock").first).to_be_visible()
            self.check()
            self._check_dialogs()

    def _check_dialogs(self):
        for name in self.page.evaluate(_DIALOGS):
            if name not in self.dialogs:
                self.dialogs.add(name)
                self.page.locator(f"#{name}").evaluate("dialog => dialog.showModal()")
                self.check(name, f"#{name}")
                self.page.locator(f"#{name}").evaluate("dialog => dialog.close()")


def _admin_pages(admin, office):
    """Of the code lists, which share their pages, one for each kind."""
    yield "/admin/"
    for model, kind in {type(one): (m, one) for m, one in site._registry.items()}.values():
        yield reverse(f"admin:{kind.opts.app_label}_{model._meta.model_name}_changelist")
    yield from ("/admin/accounts/user/add/", f"/admin/accounts/user/{admin.pk}/change/")
    yield from (f"/admin/backoffice/relationcode/{end}/" for end in ("add", "import"))
    # A code in use has a link to its records.
    used = apps.get_model("backoffice", "RelationCode").objects.get(code="berc")
    yield f"/admin/backoffice/relationcode/{used.pk}/change/"
    yield f"/admin/codes/recordtemplate/{RecordTemplate.objects.first().pk}/change/"
    yield f"/admin/records/purge/{office.plain.pk}/"


def _edit(walk, stored):
    page = walk.page
    open_editor(page, stored)
    row(page, "Stern, Hannah").click()
    active_row(page).locator("[data-code='4']").focus()
    for key, state in (("Shift+F8", "picklist"), ("F8", "palette")):
        press(page, key)
        expect(options(page).first).to_be_visible()
        walk.check(state)
        press(page, "Escape")
    page.locator("[data-add='500']").click()
    page.keyboard.type("Arendt")
    expect(options(page).first).to_be_visible()
    walk.check("link picker")
    press(page, "Escape")
    press(page, "F9")
    expect(page.locator("#text")).to_be_focused()
    walk.check("text")


def test_no_page_has_a_violation_or_a_console_error(open_page, request):
    walk = Walk(page := open_page())
    walk.visit(new_setup_path())
    admin = request.getfixturevalue("admin")
    office = Office(admin, admin)
    related = store(f"{ARENDT}400 Stern,Johanna$4ortg\n500 Blücher, Heinrich$4bezf")
    edit(related, setting("670 Brockhaus"), admin)
    walk.visit("/accounts/login/")
    page.evaluate("document.querySelector('label').remove()")
    assert any("label" in one for one in walk.violations()), "axe must see a planted fault"

    sign_in(page, admin)
    routes = [one for one, route in ROUTES.items() if not route.post_only]
    # Single sign-on is off, and /api/v1/ is the same page as /api/v1/docs.
    routes = [one for one in routes if "/sso/" not in one and one != "/api/v1/"]
    routes = [one for one in routes if not any(part in one for part in _NO_PAGES)]
    addresses = [address_of(one, office) for one in routes if "/setup/" not in one]
    addresses += [
        "/?q=arendt",
        "/?q=xyzzy",
        *(f"/records/{related.pk}/{end}" for end in ("", "history/")),
    ]
    addresses += [one.get_absolute_url() for one in (office.marked, office.deleted)]
    addresses += [f"/review/items/{one.pk}/" for one in (office.proposal, office.conflict)]
    for address in (*addresses, *_admin_pages(admin, office)):
        walk.visit(address)

    page.goto("/duplicates/")
    page.locator("[action='/duplicates/search/'] button").first.click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    walk.check("running job")
    run_pending()
    walk.visit("/duplicates/")
    walk.refused = page.url.replace("duplicates", "nowhere")
    assert page.goto(walk.refused).status == 404
    walk.check()
    _edit(walk, related)
    assert walk.dialogs >= {"keys", "sharing", "deleting"}
    assert not walk.faults, "\n".join(walk.faults)


def test_no_assistant_and_no_conflict_has_a_violation(open_page, editor):
    stored = store(f"{ARENDT}400 Stern, Johanna$4pseu\n400 Arendt, Hannah$xVita activa")
    walk = Walk(page := open_page(editor))
    open_editor(page, stored)
    #: By its title: what is typed into an assistant, and what it then proposes.
    assistants = {
        "Vorlage": ("Wernher von Braun", "Braun, Wernher"),
        "Originalschrift": ("Боброва, Юлия", "Bobrova"),
        "Abweichende Namensformen": ("", ""),
        "Namensänderung": ("", "Stern"),
        "Identitäten": ("", "Stern, Johanna"),
        "Migriertes $x": ("", "Vita activa"),
    }
    assert len(assistants) == len(ASSISTANTS)
    for title, (typed, proposed) in assistants.items():
        open_assistant(page, title)
        if typed:
            page.locator("#assistant input:focus").fill(typed)
        expect(page.locator("#assistant")).to_contain_text(proposed)
        walk.check(title, "#assistant")
        press(page, "Escape")
        expect(page.locator("#assistant")).to_be_hidden()

    page.locator("[data-add='670']").click()
    expect(page.locator("#help pre").first).to_contain_text("https://")
    walk.check("help with a long example", "#side")

    edit(stored, setting("100 Arendt, Johanna"), editor)
    page.locator(".heading [data-input=sub_a]").fill("Arendt, Hanna")
    walk.refused = page.url
    press(page, "Control+s")
    expect(page.locator(".conflict")).to_be_visible()
    walk.check("conflict")
    assert not walk.faults, "\n".join(walk.faults)
