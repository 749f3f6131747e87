"""The records of a list's new persons: settings, links, preview, creation, editor and undo."""

import re
from dataclasses import replace

import pytest
from lxml import html

from gndedit.batches.models import Entry
from gndedit.duplicates.deleting import delete
from gndedit.formats.pica3 import parse_line
from gndedit.gnd.order import with_field
from gndedit.jobs.worker import run_pending
from gndedit.lists.models import LinkChoice, PersonList
from gndedit.records.catalogue import stored_target
from gndedit.records.flags.findings import raise_flag
from gndedit.records.models import State, Status, StoredRecord, Work
from gndedit.records.purging.purge import purge
from gndedit.records.storage.rows import load_record
from gndedit.records.work.status import sign_off
from gndedit.search.engine import matching_ids
from gndedit.search.query import read_query
from tests.lists.sample import choose, decisions, make_list
from tests.stateful.pages import Browser, posting_to
from tests.stored import edit, lines, store

TABLE = """\
Name;Lebensdaten;Beruf;Geburtsort;Geschlecht;Signatur;Notiz
Quandel, Berta;1870-1931;Kunstmaler, Maler;Weimar;w;A 1;schwierig
Wendland, Otto;1866-1940;Kunstmaler;Zickra;m;A 2;
Yorck, Ida;1881-1950;Pianistin;Weimar;w;A 3;
"""
COMMON = {"source": "Nachlass Dorn", "countries": "Deutschland"}


class Maker:
    """Takes a list whose rows are all new through the pages."""

    def __init__(self, user, table=TABLE):
        self.browser, self.list = Browser(user), make_list(user, table)
        for row in self.list.rows.all():
            choose(self.browser.client, self.list, row.number, "new")

    def open(self, page=""):
        return self.browser.open(f"/lists/{self.list.pk}/make/{page}")

    def set(self, **values):
        form = self.open("common/").form("//main//button[contains(., 'Save')]")
        return form.filled(COMMON | values).send()

    def create(self):
        return self.open().form(posting_to("/start/")).send()

    def undo(self):
        return self.open().form(posting_to("/make/undo/")).send()

    def record(self, number):
        return self.list.rows.get(number=number).record


@pytest.fixture
def maker(cataloguer):
    return Maker(cataloguer)


def living():
    return StoredRecord.objects.filter(state=State.ACTIVE).count()


def test_the_records_get_the_common_fields_and_the_users_level(maker, cataloguer):
    assert maker.open().address.endswith("/common/")
    maker.set(more="011 a;f\n510 Bauhaus$4affi")
    assert "Nachlass Dorn" in maker.open().source
    assert not living()
    assert maker.create().texts("//*[@data-outcome]") == ["3 created"]
    berta = maker.record(1)
    assert lines(berta, "005", "011", "043", "667", "670") == [
        f"005 Tp{cataloguer.level}",
        "011 a;f",
        "043 XA-DE",
        "670 Nachlass Dorn$bA 1",
    ]
    assert load_record(berta).first("551").link.gnd == "4065105-8"
    assert len(lines(berta, "510")) == 1
    assert berta.revisions.get().user == cataloguer


@pytest.mark.parametrize(
    ("values", "error"),
    [
        ({"countries": "Atlantis"}, "“Atlantis” is not a known country"),
        ({"more": "035 gnd/118540238"}, "Field 035 cannot be set"),
        ({"more": "100 Meier, Max"}, "Field 100 cannot be set"),
        ({"more": "667 gut\nkein Feld"}, "ine 2"),
    ],
)
def test_bad_settings_are_refused(maker, values, error):
    answer = maker.set(**values)
    assert answer.status == 422
    assert error in answer.source
    assert PersonList.objects.get().settings == {}


def test_a_term_is_linked_once_for_all_rows(maker):
    page = maker.set(notes="678")
    names = {one.text_content(): one.get("for") for one in page.tree.xpath("//th/label")}
    assert list(names) == ["Kunstmaler", "Maler", "Pianistin", "Weimar", "Zickra"]
    found = maker.browser.client.get(f"/lists/{maker.list.pk}/make/targets/?tag=550&q=Maler")
    [painter] = html.fromstring(found.text).xpath("//option[@selected]/@value")
    form = page.form("//form[@id='links']/button[1]")
    form.filled({names["Kunstmaler"]: painter, names["Zickra"]: "out"}).filled(
        {names["Weimar"]: "text"}
    ).send()
    maker.create()
    berta, otto = (load_record(maker.record(number)) for number in (1, 2))
    assert [(one.link.heading, one.get("4")) for one in berta.all("550") + otto.all("550")] == [
        ((("a", "Malerin"),), "berc"),
        ((("a", "Maler"),), "berc"),
    ]
    assert (berta.first("551").link, otto.first("551")) == (None, None)
    assert berta.values("678", "b") == ["schwierig"]


def test_rows_of_one_person_share_a_record(cataloguer):
    maker = Maker(cataloguer, TABLE + "Yorck, Ida;1881-1950;Komponistin;;w;B 7;\n")
    choose(maker.browser.client, maker.list, 4, f"like:{maker.list.rows.get(number=3).pk}")
    maker.set()
    maker.create()
    assert living() == 3
    assert maker.record(4) == maker.record(3)
    assert load_record(maker.record(3)).values("670", "b") == ["A 3", "B 7"]
    assert load_record(maker.record(3)).values("550", "4") == ["berc", "beru"]
    maker.undo()
    assert (living(), maker.record(4)) == (0, None)


def test_a_page_left_open_makes_only_what_it_showed(maker):
    maker.set()
    choose(maker.browser.client, maker.list, 3, "skip")
    stale = maker.open().form(posting_to("/start/"))
    maker.set(source="Etwas anderes")
    assert "settings have changed" in stale.send().alerts("danger")[0]
    assert not living()
    form = maker.open().form(posting_to("/start/"))
    choose(maker.browser.client, maker.list, 3, "new")
    form.send()
    form.send()
    assert (living(), maker.record(3)) == (2, None)


def test_a_person_who_was_stored_since_the_matching_is_decided_again(maker):
    maker.set()
    otto = store("005 Tp3\n100 Wendland, Otto\n548 1866$b1940$4datl\n")
    assert "has come since the matching" in maker.open().source
    maker.create()
    assert (living(), decisions(maker.list)) == (3, ["new", "", "new"])
    assert maker.list.rows.get(number=2).candidates[0]["id"] == otto.pk
    choose(maker.browser.client, maker.list, 2, "new")
    maker.create()
    assert living() == 4


def test_those_that_need_a_hand_open_one_after_the_other(cataloguer):
    maker = Maker(cataloguer, TABLE.replace("-1931", "-Ostern").replace("1881-", "1991-"))
    maker.set()
    assert maker.create().texts("//*[@data-outcome='held']") == ["2 held back"]
    first = maker.open("next/")
    assert "1870-Ostern" in first.texts("//*[@id='list-row']")[0]
    form = first.form("//button[@id='save']")
    later = form.send()
    form.send()
    assert (living(), maker.record(1).heading) == (2, "Quandel, Berta")
    assert "Quandel" not in later.texts("//*[@id='list-row']")[0]
    # It was made in the editor, so somebody has touched it.
    maker.undo()
    assert list(StoredRecord.objects.filter(state=State.ACTIVE)) == [maker.record(1)]


def test_warnings_can_hold_rows_back(cataloguer):
    maker = Maker(
        cataloguer, "Name;Lebensdaten;Seiten\nQuandel, Berta;1870-1931;14\nYorck, Ida;;\n"
    )
    maker.set()
    answer = maker.open().form("//button[@name='strict']").send()
    assert answer.texts("//*[@data-outcome]") == ["1 created", "1 held back"]
    assert lines(maker.record(1), "670") == ["670 Nachlass Dorn$bS. 14"]
    assert maker.create().texts("//*[@data-outcome]") == ["1 created"]
    assert f"/records/{maker.record(2).pk}/edit/" in maker.open("next/").address


def test_a_stranger_cannot_open_a_row_in_the_editor(maker, editor):
    row = maker.list.rows.get(number=1)
    assert "Quandel" not in Browser(editor).open(f"/records/new/?review=row%3D{row.pk}").source


@pytest.mark.parametrize("touch", ["edited", "flagged", "signed", "linked", "assigned"])
def test_the_undo_leaves_what_was_touched(maker, editor, touch):
    maker.set()
    maker.create()
    form, otto = maker.open().form(posting_to("/make/undo/")), maker.record(2)
    if touch == "edited":
        edit(otto, lambda record: with_field(record, parse_line("400 Wendland, O.")))
    elif touch == "flagged":
        raise_flag(otto, "Bitte ansehen", by=editor)
    elif touch == "signed":
        sign_off(otto.pk, 1, by=editor)
    elif touch == "linked":
        link = replace(parse_line("500 $4bezf"), link=stored_target(otto).link)
        edit(store("005 Tp3\n100 Lind, Vera\n"), lambda record: with_field(record, link))
    else:
        other = make_list(maker.list.user, "Name\nO. Wendland\n")
        choose(maker.browser.client, other, 1, f"record:{otto.pk}")
    assert form.send().texts("//*[@data-outcome='removed']") == ["2 removed"]
    assert [maker.record(number) for number in (1, 2, 3)] == [None, otto, None]
    assert maker.create().texts("//*[@data-outcome]") == ["2 created"]
    form.send()
    assert maker.record(1)


def test_a_row_whose_record_was_deleted_can_be_decided_anew(maker, editor):
    maker.set()
    maker.create()
    assert choose(maker.browser.client, maker.list, 1, "skip").status_code == 409
    delete(maker.record(1), by=editor)
    choose(maker.browser.client, maker.list, 1, "new")
    assert maker.create().texts("//*[@data-outcome]") == ["1 created"]


def test_the_filter_finds_a_lists_records_past_merges(maker, editor, client):
    known, twin = store("005 Tp3\n100 Yorck, I.\n"), store("005 Tp3\n100 Yorck, Ida Marie\n")
    choose(maker.browser.client, maker.list, 3, f"record:{known.pk}")
    maker.set()
    maker.create()
    client.force_login(editor)
    versions = {"survivor_version": 1, "loser_version": 1}
    client.post(f"/duplicates/{twin.pk}/{known.pk}/merge/", versions)
    run_pending()
    pk, made = maker.list.pk, [maker.record(1).pk, maker.record(2).pk]
    assert list(matching_ids(f"liste:{pk}/neu")) == made
    assert list(matching_ids(f"list:{pk}/assigned")) == [twin.pk]
    assert list(matching_ids(f"list:{pk} otto")) == made[1:]
    assert all(read_query(f"list:{value}").problems for value in (pk + 1, "x", f"{pk}/old"))
    client.post(f"/batch/?q=list:{pk}/new", {"kind": "add", "added": "667 Geprüft"})
    run_pending()
    assert sorted(Entry.objects.values_list("record", flat=True)) == made
    client.logout()
    assert "Wendland" not in client.get(f"/?q=list:{pk}", follow=True).text


def test_a_removal_on_request_reaches_settings_and_link_choices(maker, admin):
    page = maker.set(more="667 Aus Zickra")
    name = page.tree.xpath("//label[.='Zickra']/@for")[0]
    page.form("//form[@id='links']/button[1]").filled({name: "text"}).send()
    maker.create()
    purge(maker.record(2), "Zickra", by=admin, reference="Antrag")
    assert "Zickra" not in f"{list(PersonList.objects.values())} {LinkChoice.objects.values()}"
    assert maker.open().status == 200


def test_sign_off_and_delivery_come_before_the_download(editor):
    def highlighted():
        page = maker.browser.client.get(maker.list.get_absolute_url())
        return re.findall(r'btn-primary" href="(.*?)"', page.text)

    maker = Maker(editor)
    assert highlighted() == [f"/lists/{maker.list.pk}/make/"]
    maker.set()
    maker.create()
    assert highlighted() == [f"/review/changes/?list={maker.list.pk}"]
    Work.objects.update(status=Status.SIGNED_OFF)
    assert highlighted() == ["/deliveries/"]
    Work.objects.update(status=Status.IN_GND)
    assert highlighted() == [f"/lists/{maker.list.pk}/hand-back/"]
