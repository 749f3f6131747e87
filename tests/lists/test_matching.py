"""Uploading a list, matching it here and at the DNB, and correcting its cells."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from gndedit.dnb import candidates
from gndedit.formats.base import UnusableInput
from gndedit.jobs.worker import run_pending
from gndedit.lists import tasks
from gndedit.lists.models import AskDnb, PersonList
from gndedit.lists.reading import file_content
from gndedit.records.models import Revision, StoredRecord
from tests.dnb.server import idn, person
from tests.lists.conftest import ROWS
from tests.lists.sample import HEADER, choose, decisions, make_list, parts
from tests.lists.test_deciding import HTMX, accept, undo

QUANDEL = person(idn(1), "Quandel, Berta", more="548 1870$b1931$4datl\n550 Weberin$4berc\n")


@pytest.fixture(autouse=True)
def _no_pauses(monkeypatch):
    monkeypatch.setattr(candidates, "INTERVAL", 0)
    monkeypatch.setattr(candidates, "_PAUSES", ())


def as_shown(form):
    """The values that a browser would send for an untouched form."""
    return {field.html_name: field.value() for field in form if field.value() is not None}


def confirm_columns(client, person_list, **changes):
    address = f"/lists/{person_list.pk}/columns/"
    page = client.get(address).context
    values = as_shown(page["options"]) | as_shown(page["table_form"] or ())
    answer = client.post(address, values | changes)
    run_pending()
    return answer


def test_an_upload_is_matched_after_its_columns_and_changes_no_record(client, estate):
    content, revisions = (HEADER + ROWS).encode("cp1252"), Revision.objects.count()
    for _ in ("sent", "and sent again"):
        answer = client.post("/lists/", {"file": SimpleUploadedFile("neu.csv", content)})
    uploaded = PersonList.objects.get(name="neu.csv")
    assert client.get(answer.url).url == f"/lists/{uploaded.pk}/columns/"
    assert not uploaded.rows.exists()
    confirm_columns(client, uploaded, key_column="4")
    assert parts(uploaded) == ["sure", "doubtful", "new", "sure"]
    assert uploaded.rows.get(number=2).key == "A 2"
    assert file_content(uploaded) == content
    assert Revision.objects.count() == revisions


def test_pasted_names_need_no_header(client, estate):
    client.post("/lists/", {"text": "Hannah Arendt (1906-1975)\r\nJaspers, Karl\r\nBerta Quandel"})
    confirm_columns(client, pasted := PersonList.objects.get(name=""))
    assert parts(pasted) == ["sure", "doubtful", "new"]


def test_a_file_of_records_is_no_list(client, estate):
    marc = b'<collection xmlns="http://www.loc.gov/MARC21/slim"><record/></collection>'
    answer = client.post("/lists/", {"file": SimpleUploadedFile("a.xml", marc)})
    assert "neither a table nor TEI" in answer.text
    assert PersonList.objects.count() == 1


def test_other_columns_keep_decisions_and_match_the_open_rows_anew(client, estate):
    choose(client, estate, 1, "skip")
    confirm_columns(client, estate, column1="")
    assert parts(estate) == ["done", "doubtful", "new", "doubtful"]


def test_another_header_row_is_shown_first_and_never_drops_decisions(client, estate):
    def with_no_header():
        address = confirm_columns(client, estate, header_row="0").url
        assert estate.rows.count() == 4
        answer = client.post(address, {"header_row": "0", "column0": "name"})
        run_pending()
        return answer

    choose(client, estate, 1, "skip")
    assert "the header row must stay" in with_no_header().text
    undo(client, estate)
    with_no_header()
    assert estate.rows.count() == 5


def test_a_list_past_the_limit_is_not_matched_in_part(client, estate, cataloguer, monkeypatch):
    monkeypatch.setattr(tasks, "LIST_ROWS", 3)
    monkeypatch.setattr(tasks, "_WRITTEN_AT_ONCE", 2)
    long = make_list(cataloguer, HEADER + ROWS)
    client.post(f"/lists/{long.pk}/job/", {"do": "again"})
    run_pending()
    assert "more than 3 rows" in client.get(long.get_absolute_url()).text
    assert set(parts(long)) == {"waiting"}


def test_an_unreadable_cell_is_marked_and_corrected_in_place(client, estate, cataloguer):
    faulty = make_list(cataloguer, HEADER + ROWS.replace("1906-1975", "19o6 bis neulich"))
    assert parts(faulty)[0] == "doubtful"
    assert "Unreadable cell" in client.get(faulty.get_absolute_url()).text
    address = f"/lists/{faulty.pk}/rows/1/correct/"
    form = as_shown(client.get(address).context["form"])
    for _ in ("sent", "and sent again"):
        row = client.post(address, form | {"cell1": "1906-1975"}, headers=HTMX).context["row"]
    assert (row.part, row.problems, row.original_cells[1]) == ("sure", [], "19o6 bis neulich")
    assert client.post(address, form | {"cell1": "1800-"}, headers=HTMX).status_code == 409
    confirm_columns(client, faulty)
    assert parts(faulty)[0] == "sure"


def test_a_number_is_checked_against_the_name(stored, cataloguer):
    rows = f"Arendt, H.;;;11850391X;\nZeisig, Ernst;;;11850391X;\nQuandel, Berta;;;{idn(1)};\n"
    assert parts(make_list(cataloguer, HEADER + rows)) == ["sure", "doubtful", "doubtful"]


def test_unchecked_numbers_are_fetched_later_or_left_out_together(client, estate, cataloguer, dnb):
    dnb.hold(QUANDEL)
    rows = f"Quandel, Berta;;;{idn(1)};\nZeisig, Ernst;;;{idn(2)};\nJaspers, Karl;;;;\n"
    numbered = make_list(cataloguer, HEADER + rows)
    assert client.get(f"/lists/{numbered.pk}/?part=doubtful").context["unchecked"] == 2
    assert dnb.requests == []
    client.post(f"/lists/{numbered.pk}/job/", {"do": "numbers"})
    run_pending()
    accept(client, numbered, "doubtful")
    assert parts(numbered) == ["sure", "done", "doubtful"]


def test_a_missing_number_is_fetched_and_stored_only_when_chosen(client, estate, cataloguer, dnb):
    dnb.hold(QUANDEL)
    rows = f"Quandel, Berta;;;{idn(1)};\nZeisig, Ernst;1801-1850;;;\n"
    numbered = make_list(cataloguer, HEADER + rows, dnb=AskDnb.NUMBERS)
    assert parts(numbered) == ["sure", "new"]
    assert "zeisig" not in str(dnb.requests).lower()
    assert not StoredRecord.objects.filter(gnd=idn(1)).exists()
    dnb.requests.clear()
    accept(client, numbered, "sure")
    target = numbered.rows.get(number=1).target
    assert (target.gnd, target.level, dnb.requests) == (idn(1), "1", [])


def test_a_failure_at_the_dnb_is_no_verdict_and_can_be_resumed(client, estate, cataloguer, dnb):
    dnb.hold(QUANDEL)
    dnb.script += [500] * 2
    asked = make_list(cataloguer, HEADER + ROWS, dnb=AskDnb.NAMES)
    assert parts(asked) == ["sure", "failed", "failed", "sure"]
    assert "The DNB search failed" in client.get(asked.get_absolute_url()).text
    client.post(f"/lists/{asked.pk}/job/", {"do": "resume"})
    run_pending()
    assert parts(asked) == ["sure", "doubtful", "sure", "sure"]
    choose(client, asked, 3, f"gnd:{idn(1)}")
    assert decisions(asked)[2] == "record"


def test_a_silent_dnb_is_left_in_peace_and_can_be_done_without(client, estate, cataloguer, dnb):
    dnb.script += [500] * 9
    rows = "".join(f"Zeisig{letter}, Ernst;1801-1850;;;\n" for letter in "abcde")
    asked = make_list(cataloguer, HEADER + rows, dnb=AskDnb.NAMES)
    assert parts(asked) == ["failed"] * 3 + ["waiting"] * 2
    client.post(f"/lists/{asked.pk}/job/", {"do": "store"})
    run_pending()
    assert (parts(asked), len(dnb.requests)) == (["new"] * 5, 3)


def test_a_hit_of_a_search_at_the_dnb_can_be_taken(client, estate, dnb):
    dnb.hold(QUANDEL)
    address = f"/lists/{estate.pk}/rows/3/search/?q=Quandel&dnb=1"
    choose(client, estate, 3, client.get(address, headers=HTMX).context["cards"][0].choice)
    assert estate.rows.get(number=3).target.gnd == idn(1)
    dnb.script.append(500)
    assert "DNB search failed" in client.get(address, headers=HTMX).text


def test_a_tei_register_is_a_list_with_cells_to_correct(client, estate):
    persons = (
        '<person xml:id="p1"><persName>Arendt, Hannah</persName>'
        '<idno type="GND">11850391X</idno></person><person xml:id="p2"/>'
    )
    text = f'<listPerson xmlns="http://www.tei-c.org/ns/1.0">{persons}</listPerson>'
    client.post("/lists/", {"text": text})
    confirm_columns(client, register := PersonList.objects.get(name=""))
    first, _ = register.rows.order_by("number")
    assert (first.key, first.claimed, first.as_record.gnd_number) == ("p1", "11850391X", "")
    assert parts(register) == ["sure", "doubtful"]
    address = f"/lists/{register.pk}/rows/2/correct/"
    client.post(address, as_shown(client.get(address).context["form"]) | {"cell0": "Zeisig, Ernst"})
    assert parts(register) == ["sure", "new"]


def test_a_remark_on_a_tei_person_is_no_unreadable_cell(stored, cataloguer):
    person = '<person><persName>Arendt</persName><idno type="GND">11850391X</idno>%s</person>'
    persons = person % "" + person % "<birth>gestern</birth>"
    text = f'<listPerson xmlns="http://www.tei-c.org/ns/1.0">{persons}</listPerson>'
    rows = make_list(cataloguer, text).rows.order_by("number")
    assert [(bool(row.problems), row.is_unreadable) for row in rows] == [
        (True, False),
        (True, True),
    ]


def test_an_idn_is_a_claim_like_a_gnd_number(stored, cataloguer):
    assert parts(make_list(cataloguer, "Name;IDN\nArendt, H.;11850391X\n")) == ["sure"]


@pytest.mark.parametrize(
    ("kind", "content"),
    [("PDF", b"%PDF-1.4\n1 0 obj"), ("RTF", b"{\\rtf1 Weber, Anna}"), ("HTML", b"<html><p>Weber")],
)
def test_a_document_is_named_and_not_read_as_names(kind, content, cataloguer):
    with pytest.raises(UnusableInput, match=kind):
        make_list(cataloguer, content)
