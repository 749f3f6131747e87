"""The record page leads each line with its meaning, and keeps other systems' notes out of view."""

import lxml.html
import pytest

from gndedit.formats.pica3 import parse_record
from gndedit.gnd.record import Field
from gndedit.records.models import Action
from gndedit.records.write.save import Change, save_all
from tests.stored import ARENDT, store


@pytest.fixture
def show(client, cataloguer):
    def show(pica3, *carried):
        record = parse_record(pica3)
        change = Change(record.with_fields((*record.fields, *carried)))
        (saved,) = save_all([change], by=None, action=Action.IMPORT)
        client.force_login(cataloguer)
        page = client.get(saved.stored.get_absolute_url(), headers={"Accept-Language": "de"})
        return lxml.html.fromstring(page.text).find(".//main")

    return show


def texts(page, path):
    return [" ".join(one.text_content().split()) for one in page.xpath(path)]


def test_relations_are_labelled_and_grouped_by_their_codes(show):
    more = "500 Stern, Günther$4bezf\n500 Jonas, Hans$4beza\n500 Arendt, Paul$4bezf$vVater\n"
    page = show(f"{ARENDT}{more}551 Linden$4ortg\n551 Paris$4xxxx\n551 Marburg\n")
    assert texts(page, "//section[@class='relations']//li") == [
        "548 Lebensdaten 1906-1975 datl",
        "550 Charakteristischer Beruf Philosophin berc",
        "551 Geburtsort Linden ortg",
        "551 Geografikum Paris xxxx",
        "551 Marburg",
        "500 Familiäre Beziehung Stern, Günther bezf",
        "500 Arendt, Paul Vater bezf",
        "500 Bekanntschaft, Freundschaft, Beziehung Jonas, Hans beza",
    ]


def test_carried_fields_are_folded_and_housekeeping_is_left_out(show):
    page = show(ARENDT, Field("pica:001@", (("0", "1-2"),)), Field("marc:TIT", (("a", "Werk"),)))
    assert "001@" not in page.text_content()
    assert texts(page, "//details/div[span='TIT']") == ["TIT $aWerk"]


@pytest.mark.parametrize(("code", "is_drawn"), [("pseu", False), ("bezf", True)])
def test_identities_alone_make_no_graph(client, cataloguer, code, is_drawn):
    person = store("005 Tp3\n100 Peters, Ellis\n797 118540238")
    for name in ("Redfern", "Carr", "Benedict"):
        store(f"005 Tp3\n100 {name}, J.\n500 !118540238!$4{code}")
    client.force_login(cataloguer)
    assert ('class="graph"' in client.get(person.get_absolute_url()).text) == is_drawn
