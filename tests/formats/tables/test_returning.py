"""A user's table comes back with four more columns, and is otherwise as it was."""

import gzip
import io
import zipfile
from datetime import datetime
from pathlib import Path

import pytest
from openpyxl import Workbook, load_workbook
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.styles import Font
from openpyxl.worksheet.table import Table

from gndedit.formats.base import TableChoices
from gndedit.formats.tables.returning.answers import Answer, returned_name, table_with_answers
from gndedit.formats.tables.table import open_table

FILES = Path(__file__).parent / "files"
HEADERS = ["GND number", "GND address", "Preferred name", "Status"]
ADDRESS = "https://d-nb.info/gnd/11850391X"
FOUND = Answer("found", "11850391X", "Dvořák, Jörg")
FORMULA = Answer("found", "4001234-5", '=HYPERLINK("x"), <a> & b')


def returned(data, answers):
    return table_with_answers(data, TableChoices(), answers, lambda text: text.en)


def rows_of(data):
    return {row.line: row.cells for row in open_table(data).body}


@pytest.mark.parametrize(
    ("encoding", "separator", "end", "name"),
    [
        ("utf-8", ",", "\n", '"Dvořák, Jörg"'),
        ("utf-8-sig", ";", "\r\n", "Dvořák, Jörg"),
        ("utf-16", "\t", "\r\n", "Dvořák, Jörg"),
        ("cp1252", ";", "\r", "Dvorák, Jörg"),
    ],
)
def test_csv_keeps_every_byte(encoding, separator, end, name):
    def spelt(template):
        return template.replace("|", separator).replace("\n", end).encode(encoding)

    template = 'Nachlass Müller\nName|Notiz|Beruf{}\n"Jörg"|"zwei\n""Zeilen"""| Maler {}\n\nKurz{}'
    more = ("|" + "|".join(HEADERS), f"|11850391X|{ADDRESS}|{name}|found", "||||||open")
    answers = {3: FOUND, 6: Answer("open")}
    assert returned(spelt(template.format("", "", "")), answers) == spelt(template.format(*more))


def test_a_packed_file_stays_packed():
    plain = b"Name;Beruf\nArendt;\n"
    assert gzip.decompress(returned(gzip.compress(plain), {2: FOUND})) == returned(
        plain, {2: FOUND}
    )


def test_what_is_added_to_csv_is_no_formula():
    assert b';"\'=HYPERLINK(""x"")' in returned(b"Name;Beruf\nArendt;\n", {2: FORMULA})


def test_a_header_of_the_user_does_not_stand_twice():
    data = returned(b"Name;Status\nArendt;x\n", {2: FOUND})
    assert open_table(data).layout.headers[-1] == "Status (gndedit)"
    assert rows_of(returned(data, {2: FORMULA}))[2] == ["Arendt", "x", *FORMULA.cells]


def test_an_open_row_keeps_the_number_of_an_earlier_download():
    data = returned(b"Name;Beruf\nArendt;\n", {2: FOUND})
    again = returned(data, {2: Answer("open", is_open=True)})
    assert rows_of(again)[2][2:] == [*FOUND.cells[:3], "open"]


def test_a_download_that_comes_in_again_is_read_by_the_users_own_names():
    data = returned(b"Name\nArendt, Hannah\nJaspers, Karl\n", {2: FOUND, 3: Answer("open")})
    assert open_table(data).layout.keys == ["name", "gnd", "", "", ""]


def test_a_users_own_column_of_statuses_is_not_overwritten():
    data = b"Arendt, Hannah;;;Berlin;sicher\nJaspers, Karl;;;Basel;fraglich\n"
    assert rows_of(returned(data, {1: FOUND}))[1][3:6] == ["Berlin", "sicher", FOUND.gnd]


def workbook():
    book = Workbook()
    book.active.append(["Briefe", "=SUM(Personen!C2:C3)"])
    sheet = book.create_sheet("Personen")
    sheet.append(["Name", "Geburtsdatum", "Briefe"])
    sheet.append(["Arendt, Hannah", datetime(1906, 10, 14), 3])
    sheet.append(["Jaspers, Karl", None, "=C2*2"])
    sheet["A1"].font, sheet["A2"].comment = Font(bold=True), Comment("geprüft", "Archiv")
    sheet.column_dimensions["A"].width, sheet.freeze_panes = 40, "A2"
    sheet.add_table(Table(displayName="Personen", ref="A1:C3"))
    (chart := BarChart()).add_data(Reference(sheet, 3, 2, 3, 3))
    sheet.add_chart(chart)
    book.save(result := io.BytesIO())
    return result.getvalue()


def changed_parts(before, after):
    old, new = (zipfile.ZipFile(io.BytesIO(one)) for one in (before, after))
    assert old.namelist() == new.namelist()
    return {name for name in old.namelist() if old.read(name) != new.read(name)}


def test_xlsx_keeps_its_sheets_formulas_chart_and_look():
    after = returned(before := workbook(), {2: FOUND, 3: FORMULA})
    assert changed_parts(before, after) == {"xl/worksheets/sheet2.xml", "xl/tables/table1.xml"}
    old, new = (load_workbook(io.BytesIO(one))["Personen"] for one in (before, after))
    assert [row[:3] for row in new.values] == list(old.values)
    assert [list(row[3:]) for row in new.values] == [HEADERS, FOUND.cells, FORMULA.cells]
    assert (new["F3"].data_type, new["D1"].font.bold, new.freeze_panes) == ("s", True, "A2")
    assert (new.column_dimensions["A"].width, new.tables["Personen"].ref) == (40, "A1:G3")
    assert new.tables["Personen"].column_names[3:] == HEADERS


@pytest.mark.parametrize("name", ["list.ods", "list.xls"])
def test_other_workbooks_keep_their_cells_and_are_filled_anew(name):
    old = open_table(before := (FILES / name).read_bytes())
    rows, width = rows_of(before), len(old.layout.columns)
    after = returned(before, dict.fromkeys(rows, FOUND))
    if old.format == "ods":
        assert changed_parts(before, after) == {"content.xml"}
    new = open_table(again := returned(after, dict.fromkeys(rows, FORMULA)))
    assert (new.sheets, new.layout.headers) == (old.sheets, old.layout.headers + HEADERS)
    padded = {line: [*cells, *[""] * width][:width] for line, cells in rows.items()}
    assert rows_of(again) == {line: cells + FORMULA.cells for line, cells in padded.items()}


@pytest.mark.parametrize(
    ("name", "kind", "expected"),
    [
        ("Briefe.XLS", "xls", "Briefe-gnd.xlsx"),
        ("index.xml.gz", "tei", "index-gnd.xml.gz"),
        ("a-gnd.csv", "csv", "a-gnd.csv"),
        ("names", "ods", "names-gnd.ods"),
    ],
)
def test_the_name_of_the_download(name, kind, expected):
    assert returned_name(name, kind) == expected
