"""A newer version of a list's file."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from gndedit.jobs.models import StoredFile
from gndedit.jobs.worker import run_pending
from gndedit.lists import reading
from gndedit.lists.models import Decision, PersonList
from gndedit.lists.newer.pairing import Version, pair_rows
from tests.lists.conftest import ROWS
from tests.lists.sample import HEADER, choose, decisions, make_list
from tests.lists.test_hand_back import ARENDT, added, assign, downloaded


def paired(old, new):
    """Rows are `key;name;born;note`. A pair is its new row's old number, negative if in doubt."""
    versions = (
        [Version(at, row.split(";")[0], tuple(row.split(";"))) for at, row in enumerate(rows, 1)]
        for rows in (old.split(), new.split())
    )
    found = {one.new.number: one for one in pair_rows(*versions, names=[1], facts=[1, 2])}
    pairs = map(found.get, range(1, len(new.split()) + 1))
    return [one and one.old.number * (1 if one.is_sure else -1) for one in pairs]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        pytest.param(";A;; ;B;;", ";C;; ;B;; ;A;;", [None, 2, 1], id="inserted and sorted"),
        pytest.param(";A;; ;A;;", ";B;; ;A;; ;A;;", [None, 1, 2], id="twins"),
        pytest.param(";A;; ;A;;", ";A;;", [None], id="which twin is left"),
        pytest.param(";A;;", ";A;; ;A;;", [None, None], id="which twin is new"),
        pytest.param(";A;;x ;A;;y", ";A;;y", [2], id="twins with shelf marks"),
        pytest.param(";A;;x ;A;;y", ";A;;x ;A;;z", [1, -2], id="a namesake's note"),
        pytest.param(";A;;x", ";A;1870;y", [1], id="a year added"),
        pytest.param(";A;1870;", ";A;1901;", [-1], id="another year"),
        pytest.param(";A;1870;x", ";B;1870;x", [-1], id="another name"),
        pytest.param("1;A;;x 2;A;;y", "2;A;;z 1;A;;z", [2, 1], id="namesakes by id"),
        pytest.param("1;A;; 2;B;;", "1;C;; 2;A;; 3;B;;", [None, 1, 2], id="running numbers"),
        pytest.param("1;A;;", "7;A;;", [-1], id="another id"),
        pytest.param("1;A;;", "1;B;;", [-1], id="an id with another name"),
    ],
)
def test_rows_are_paired_only_where_it_is_clear(old, new, expected):
    assert paired(old, new) == expected


def offer(client, person_list, content, name="neu.csv"):
    content = content.encode() if isinstance(content, str) else content
    upload = {"file": SimpleUploadedFile(name, content)}
    return client.post(f"/lists/{person_list.pk}/newer/", upload, follow=True)


def confirm(client, page, **more):
    asked = page.context["asked"]
    data = {"state": page.context["state"], "asked": [row.number for row, *_ in asked]}
    data["keep"] = [row.number for row, is_sure, _ in asked if is_sure]
    answer = client.post(page.redirect_chain[-1][0], data | more, follow=True)
    run_pending()
    return answer


def test_decisions_follow_their_rows_into_another_order_and_other_columns(estate, stored, client):
    assign(estate, 1, stored["Arendt"])
    for number, choice in ((2, "skip"), (3, "new")):
        choose(client, estate, number, choice)
    PersonList.objects.update(settings={"source_column": 4})
    page = offer(
        client,
        estate,
        "Stand 2027;;;\nSignatur;name;Notiz;Lebensdaten\nA 0;Zweig, Stefan;;\n"
        "A 3;Quandel, Berta;neu;1870-1931\n\nB 1;Arendt, Hannah;;1906-1975\n",
    )
    assert "unchanged: 1, changed: 1, added: 1, no longer there: 2" in page.text
    assert [row.name for row in page.context["lost"]] == ["Jaspers, Karl"]
    assert "Left out" in page.text.partition("Work that will be lost (1)")[2]
    assert decisions(estate) == ["record", "skip", "new", ""]
    assert "Decisions that were kept: 2" in confirm(client, page).text
    assert "not done a second time" in confirm(client, page).text
    assert decisions(estate) == ["", "new", "record"]
    assert added(client, estate)[-1] == ARENDT
    assert PersonList.objects.get().settings == {"source_column": 0}
    assert estate.rows.get(number=3).dates == "1906-1975"
    assert (PersonList.objects.get().name, StoredFile.objects.count()) == ("neu.csv", 1)
    client.post(f"/lists/{estate.pk}/undo/", {"step": estate.steps.get().pk})
    assert decisions(estate) == ["", "", "record"]


@pytest.mark.parametrize(("keep", "decision"), [([], ""), ([1], "record")])
def test_the_user_says_whether_other_dates_are_the_same_person(
    estate, stored, client, keep, decision
):
    assign(estate, 1, stored["Arendt"])
    page = offer(client, estate, HEADER + ROWS.replace("1906-1975", "1806-1875"))
    assert page.context["asked"][0][1:] == (False, [("Lebensdaten", "1906-1975", "1806-1875")])
    confirm(client, page, keep=keep)
    assert decisions(estate)[0] == decision


def test_a_download_is_a_newer_version_and_gets_no_more_columns(estate, stored, client):
    assign(estate, 1, stored["Arendt"])
    first = downloaded(client, estate)
    confirm(client, page := offer(client, estate, first, "nachlass-gnd.csv"))
    assert page.context["new_columns"] == []
    assert downloaded(client, estate) == first


def test_a_row_that_became_another_person_loses_our_number_but_not_a_typed_one(
    estate, stored, client
):
    assign(estate, 1, stored["Arendt"])
    edited = downloaded(client, estate).replace(b"Arendt, Hannah;1906", b"Zweig, Stefan;1906")
    confirm(client, offer(client, estate, edited.replace(b"A 2;", b"A 2;118557106")))
    first, second, *_ = added(client, estate)
    assert (first, second[0]) == (["", "", "", "open: not found"], "118557106")


def test_in_a_list_made_from_a_download_only_a_contradicted_number_goes(estate, stored, client):
    assign(estate, 1, stored["Arendt"])
    first = downloaded(client, estate)
    assert added(client, make_list(estate.user, first))[0][:3] == ARENDT[:3]
    edited = first.replace(b"Arendt, Hannah;1906", b"Zweig, Stefan;1906")
    assert added(client, make_list(estate.user, edited))[0] == ["", "", "", "open: doubtful"]


@pytest.mark.parametrize("text", [ROWS, "Arendt, Hannah\nKarl Jaspers\n", "Arendt, Hannah"])
@pytest.mark.parametrize("is_decided", [False, True])
def test_a_download_without_a_header_gets_no_more_columns(estate, stored, client, text, is_decided):
    bare = make_list(estate.user, text)
    if is_decided:
        assign(bare, 1, stored["Arendt"])
    first = downloaded(client, bare)
    confirm(client, offer(client, bare, first))
    assert downloaded(client, bare) == first
    again = make_list(estate.user, first)
    assert [row.name for row in again.rows_in_order()] == [row.name for row in bare.rows_in_order()]
    assert downloaded(client, again).count(b";") == first.count(b";")


def test_a_correction_stays_unless_the_file_has_changed_that_cell(estate, client):
    row = estate.rows.get(number=2)
    reading.read_again(row, ["Jaspers, Karl", "1883", "Arzt", "", "A 2"], reading.layout_of(estate))
    row.save()
    text = "Beruf;Name;Lebensdaten;GND;Signatur\nPhilosoph;Jaspers, Karl;;;A 2\n"
    confirm(client, offer(client, estate, text))
    row = estate.rows.get()
    assert (row.cells[:3], row.original_cells[2]) == (["Philosoph", "Jaspers, Karl", "1883"], "")


def test_a_made_record_stays_with_the_persons_other_rows(estate, stored, cataloguer, client):
    lines = [f"Quandel, Berta;1870;;;A {at}\n" for at in range(3)]
    thrice = make_list(cataloguer, HEADER + "".join(lines))
    thrice.rows.update(decision=Decision.NEW, same_as=thrice.rows.get(number=1))
    thrice.rows.filter(number=1).update(same_as=None, record=stored["Arendt"], made_version=1)
    confirm(client, offer(client, thrice, HEADER + "".join(lines[1:])))
    assert added(client, thrice) == [ARENDT, ARENDT]
    assert thrice.rows.get(number=1).made_version == 1


def test_tei_persons_are_known_by_their_ids(estate, stored, cataloguer, client):
    def tei(*ids):
        person = '<person xml:id="%s"><persName>Arendt, Hannah</persName></person>'
        body = "".join(person % one for one in ids)
        return f'<TEI xmlns="http://www.tei-c.org/ns/1.0"><listPerson>{body}</listPerson></TEI>'

    register = make_list(cataloguer, tei("a", "b"), "register.xml")
    assign(register, 1, stored["Arendt"])
    assert "cannot replace each other" in offer(client, register, HEADER + ROWS).text
    confirm(client, offer(client, register, tei("c", "b", "a"), "register.xml"))
    idno = '<idno type="GND">https://d-nb.info/gnd/11850391X</idno></person></listPerson>'
    expected = tei("c", "b", "a").replace("</person></listPerson>", idno)
    assert downloaded(client, register).decode() == expected


def test_a_wrong_file_a_stale_page_and_a_colleague_replace_nothing(estate, client, colleague):
    page = offer(client, estate, "Person;Lebensdaten\nArendt, Hannah;1906\n")
    assert "no column “Name”" in page.text
    client.post(page.redirect_chain[-1][0], {"discard": ""})
    assert PersonList.objects.count() == 1
    assert offer(colleague, estate, HEADER + ROWS).status_code == 403
    stale = offer(client, estate, HEADER + ROWS.partition("\n")[2])
    confirm(client, offer(client, estate, HEADER + "Zweig, Stefan\n" + ROWS))
    assert "the list has changed" in confirm(client, stale).text
    assert estate.rows.count() == 5
    unwarned = offer(client, estate, HEADER + ROWS)
    choose(colleague, estate, 1, "skip")
    assert "the list has changed" in confirm(client, unwarned).text
