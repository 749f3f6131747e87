"""Links without a network: the picker, typed numbers, and the index of cited targets."""

from collections import defaultdict

import pytest

from gndedit import rules
from gndedit.editor.forms.values import with_edits
from gndedit.editor.text.mode import with_text
from gndedit.formats.pica3 import parse_record
from gndedit.gnd.catalogue import link_label
from gndedit.gnd.names import field_label
from gndedit.gnd.record import Field, Record
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.index import cited
from gndedit.records.models import StoredRecord
from gndedit.records.models.index import CitedName
from gndedit.search.link_choices import choices
from tests.stored import ARENDT, edit, store

pytestmark = pytest.mark.django_db
WEAVER = "041R $9041892925$7Ts1$Vsaz$Agnd$04189292-6$aZeugweber$4berc"


def offered(tag, text, **options):
    found = choices(StoreCatalogue(), tag, text, own=None, **options)
    return [link_label(one.link) for one in found]


def typed(line):
    return with_text(Record(), line, "pica3", StoreCatalogue())[0].fields[-1]


def test_the_very_name_comes_first_and_then_the_most_used():
    assert offered("550", "Lehrer")[:2] == ["Lehrer", "Lehrerin"]
    assert offered("550", "Schrifts")[0] == "Schriftsteller"
    assert offered("550", "Arzt", feminine=True)[:2] == ["Ärztin", "Arzt"]
    store("100 A, B\n551 !123456789!Bad Zzyzx$4ortg\n551 !040233499!Zzyzx$gTal$4ortw")
    store("100 C, D\n551 !040233499!Zzyzx$gTal$4ortw")
    assert offered("551", "zzy") == ["Zzyzx (Tal)", "Bad Zzyzx"]
    assert offered("550", "zzy") == []
    store("005 Tg1\n151 Oberstdorf")
    assert offered("551", "Obers") == ["Oberstdorf", "Beuthen (Oberschlesien)"]


def test_a_cited_target_is_found_by_name_and_either_number_until_no_link_names_it():
    first, second = (store(f"100 {name}, B\n{WEAVER}") for name in "AC")
    for stored in (first, second):
        for text in ("Zeugw", "4189292-6", "041892925"):
            assert offered("550", text) == ["Zeugweber"]
        edit(stored, lambda record: record.with_fields(record.all("100")))
    assert offered("550", "Zeugw") == []
    assert not CitedName.objects.exists()
    assert StoredRecord.objects.count() == 2


def test_an_upgraded_store_gets_its_cited_targets():
    store(f"100 A, B\n{WEAVER}")
    CitedName.objects.all().delete()
    cited.fill_if_empty()
    assert offered("550", "Zeugw") == ["Zeugweber"]


def test_an_imported_record_takes_the_targets_place():
    store(f"100 A, B\n{WEAVER}")
    subject = store("005 Ts1\n035 gnd/4189292-6\n150 Tuchweber")
    (choice,) = choices(StoreCatalogue(), "550", "Zeugw", own=None)
    assert (choice.link.local, link_label(choice.link)) == (subject.pk, "Tuchweber")


@pytest.mark.parametrize(
    "name",
    [
        *("4005728-8", "!4005728-8!", "!040057283!", "!...!Berlin", "d-nb.info/gnd/4005728-8"),
        "https://explore.gnd.network/en/gnd/4005728-8",
    ],
)
def test_text_mode_links_a_number(name):
    link = typed(f"551 {name}$4ortw").link
    assert (link.idn, link.gnd, link_label(link)) == ("040057283", "4005728-8", "Berlin")


@pytest.mark.parametrize(
    ("name", "label", "number"),
    [
        ("!...!Berlin", "Berlin", "4005728-8"),
        ("!…! Berlin", "Berlin", "4005728-8"),
        ("!040057283!Berlin", "Berlin", "4005728-8"),
        ("!...!Entenhausen", "Entenhausen", None),
        ("! .. ! Berlin", "Berlin", "4005728-8"),
        ("!Xai!", "!Xai!", None),
        ("!1984! Verlag", "!1984! Verlag", None),
        ("!XXX! Club", "!XXX! Club", None),
    ],
)
def test_the_form_reads_a_link_before_a_name(name, label, number):
    values = defaultdict(list, sub_a=[name], sub_4=["ortw"])
    field = with_edits(Field("551", key="new"), "551", "p", values, StoreCatalogue())
    assert (field_label(field), field.link and field.link.gnd) == (label, number)
    assert (field.key, field.get("4")) == ("new", "ortw")


def test_text_mode_reads_an_orcid():
    field = typed("024 https://orcid.org/0000-0002-1825-0097")
    assert field.subfields == (("S", "orcid"), ("0", "0000-0002-1825-0097"))


def test_plain_text_gets_a_hint_only_in_a_record_without_a_number():
    def fixes(text):
        found = rules.check(parse_record(text), StoreCatalogue())
        return [
            fix.label.render("en")
            for one in found
            if one.rule == "relation-unlinked"
            for fix in one.fixes
        ]

    assert fixes("100 A, B\n375 f\n550 Arzt$4berc") == ["Link to Ärztin", "Link to Arzt"]
    assert fixes("035 gnd/118540238\n100 A, B\n550 Arzt$4berc") == []


def test_the_record_page_links_numbers_and_look_ups(client, cataloguer):
    client.force_login(cataloguer)
    stored = store(f"{ARENDT}035 gnd/11850391X\n024 isni: 0000 0001 2099 9104\n{WEAVER}")
    page = client.get(stored.get_absolute_url()).text
    for address in (
        "https://d-nb.info/gnd/11850391X",
        "https://d-nb.info/gnd/4189292-6",
        "https://isni.org/isni/0000000120999104",
        "https://lobid.org/gnd/search?q=Hannah+Arendt",
        "https://www.wikidata.org/w/index.php?search=Hannah+Arendt",
        "https://kalliope-verbund.info/de/query?q=Hannah+Arendt",
    ):
        assert f'href="{address}"' in page
