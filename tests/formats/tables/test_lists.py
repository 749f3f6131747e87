"""Lists as editions, archives, museums and Wikidata keep them."""

import io
from pathlib import Path

import pytest

from gndedit.formats import registry
from gndedit.formats.base import Read, UnusableInput
from gndedit.formats.pica3 import format_line
from gndedit.formats.tables.layout import Layout
from gndedit.formats.tables.row_reader import read_row
from gndedit.formats.tables.table import TableChoices, open_table
from gndedit.gnd.dates.lifetime import lifetime

KAFKA = ["100 Kafka, Franz", "548 1883$b1924$4datl"]
DAYS = [*KAFKA, "548 03.07.1883$b03.06.1924$4datx"]


def rows(text, **choices):
    return list(open_table(text.encode(), TableChoices(**choices)).rows())


def lines(row, *tags):
    return [format_line(field) for field in row.record.all(*(tags or ("100", "400", "548")))]


def problems(row):
    return " ".join(str(problem.text) for problem in row.problems)


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("ID,NACHNAME,VORNAME,DATUM_GEBURT_JAHR,DATUM_TOD_JAHR\n7,Kafka,Franz,1883,1924", KAFKA),
        ("author-name,author-birth,author-death,title\nFranz Kafka,1883,1924,Amerika", KAFKA),
        ("Name;Quelle Geburtsdatum;Geburtsdatum;†\nKafka, Franz;NDB 1977;1883;1924", KAFKA),
        ("Name;Geburtstag;Monat;Jahr;Todestag;Todesmonat;Todesjahr\n"
         "Kafka, Franz;3;7;1883;3;Juni;1924", DAYS),
        ("Name;Geburt;;Tod;\n;Datum;Ort;Datum;Ort\nKafka, Franz;3.7.1883;Prag;3.6.1924;Wien", DAYS),
        ('Name;"geboren\n(TT.MM.JJJJ)";gestorben\nKafka, Franz;3.7.1883;3.6.1924', DAYS),
        ("Name;Vorname(n);Lebensdaten\nKafka;Franz;(1883–1924)", KAFKA),
        ("Full name,Last name,birth_GND,death_GND\nFranz Kafka,Kafka,1883,1924", KAFKA),
        ("roleName,firstName,lastName,extra\nHamlet,Franz,Kafka,1883-1924", KAFKA),
        ("Name Vorname;von;bis\nKafka Franz;1883;1924", KAFKA),
        ("Name/Pseudonym;Daten\nKafka, Franz;1883-1924", KAFKA),
        ("Name;Amtszeit\nKafka, Franz;1908-1922", KAFKA[:1]),
        ("Name;von;bis\nKafka, Franz;1908;1922", KAFKA[:1]),
        ('DisplayName,ArtistBio,BeginDate,EndDate\nFranz Kafka,"Czech, born 1883",1883,1983',
         [KAFKA[0], "548 1883$4datl"]),
        ("name,dates,yearOfBirth,yearOfDeath\nFranz Kafka,active 1908–1922,1908,1922",
         [KAFKA[0], "548 1908$b1922$4datw"]),
        ("person,personLabel,birthDate,deathDate\nhttp://www.wikidata.org/entity/Q905,Franz Kafka,"
         "1883-07-03T00:00:00Z,1924-06-03T00:00:00Z", DAYS),
        ('?item\t?itemLabel\t?dob\n<http://www.wikidata.org/entity/Q905>\t"Franz Kafka"@de\t'
         '"1883-01-01T00:00:00Z"^^<http://www.w3.org/2001/XMLSchema#dateTime>',
         [KAFKA[0], "548 1883$4datl"]),
        ("1;Kafka;Franz;1883;1924\n2;Brod;Max;1884;1968", KAFKA),
        ("Kafka, Franz\t1883-1924\nBrod, Max\t1884-1968", KAFKA),
        ("Kafka, Franz (1883-1924)\nMax Brod\nWerfel, Franz", KAFKA),
        ("Sigle;Gegenüber;X;Y\nK1;Franz Kafka;1883;1924\nB1;Max Brod;1884;1968", KAFKA),
        ("Nachname;Vorname;Titel\nKafka;Franz;Dr. jur.\nBrod;Max;HTL", KAFKA[:1]),
        ("Nachname;Vorname;Geburtsname\nSchumann;Clara;(Wieck)",
         ["100 Schumann, Clara", "400 Wieck, Clara$4nafr"]),
        ("Name;Pseudonym\nTucholsky, Kurt;Peter Panter",
         ["100 Tucholsky, Kurt", "400 Panter, Peter$4pseu"]),
        ('"Kafka, Franz","Rep. 1, Nr. 2"\n"Brod, Max","Rep. 1, Nr. 3"', KAFKA[:1]),
        ("Eintrag;Seite\nKafka, Franz (1883–1924), Jurist;3\nBrod, Max, 1884-1968;4", KAFKA),
        ("| Name | Lebensdaten |\n|:---|---|\n| Kafka, Franz | 1883-1924 |", KAFKA),
        ("name,birth,birth_precision,death,deathPrecision\n"
         "Franz Kafka,1883-01-01,year,1924-06-01,10",
         [*KAFKA, "548 XX.XX.1883$bXX.06.1924$4datx"]),
        ("Name;Geburtsjahr;Geburtsjahr Zusatz;Tod;Tod unsicher\nKafka, Franz;1884;vor;1924;ja",
         [KAFKA[0], "548 $dvor 1884-1924$4datl"]),
        ("Name;Geburtsjahr (ca.);Todesjahr\nKafka, Franz;1883;1924", KAFKA),
        ("Nachname Absender;Vorname Absender;Nachname Empfänger;Vorname Empfänger;Tod Empfänger\n"
         "Kafka;Franz;Brod;Max;1968", KAFKA[:1]),
        ("Name;Adel;Vorname\nGoethe;von;Johann", ["100 Goethe, Johann$cvon"]),
        ("end_date_to,start_date_from,start,end,name\n"
         "1925-12-31,1882-01-01,after 1882,before 1925,Franz Kafka\n"
         "1968-12-31,1884-01-01,1884,1968,Max Brod", [KAFKA[0], "548 $dnach 1882-vor 1925$4datl"]),
        ("Name;Jg.\nKafka, Franz;1883", [KAFKA[0], "548 1883$4datl"]),
        ("label;dateOfBirth;dateOfDeath\nKafka, Franz;['1883-07-03'];['1924-06-03']", DAYS),
        ("name,start_date,end_date,start_date_written,end_date_written\n"
         "Franz Kafka,1883-01-01,1924-01-01,1883<1883-01-01>,1924", KAFKA),
        ("Name;birth_notBefore;birth_notAfter\nKafka, Franz;1882;1884",
         [KAFKA[0], "548 $d1882/1884-$4datl"]),
        ("achternaam;voorletters;voornaam\nKafka;F.;\nBrod;M.;Max", ["100 Kafka, F."]),
        ("Nom;Prénom\nBalzac (de);Honoré", ["100 Balzac, Honoré$cde"]),
        ("Name;Geboren\nKafka, Franz;7/3/1883\nBrod, Max;5/27/1884",
         [KAFKA[0], "548 1883$4datl", "548 03.07.1883$4datx"]),
        ("Name;Geburtsjahr;Geburtsdatum\nKafka, Franz;1883;03.07.83",
         [KAFKA[0], "548 1883$4datl", "548 03.07.1883$4datx"]),
    ],
)  # fmt: skip
def test_columns_are_judged_by_header_and_cells(table, expected):
    assert lines(rows(table)[0]) == expected
    assert isinstance(next(registry.read(io.BytesIO(table.encode()))), Read)


@pytest.mark.parametrize(
    "table",
    [
        "Name;GND (Geburtsort);GND (Person)\nKafka, Franz;4076310-9;118559230",
        "Name;Ort;GND;Normdaten\nKafka, Franz;Prag;4076310-9;https://d-nb.info/gnd/118559230",
        "Autor:in;GND Autor:in\nKafka, Franz;118559230",
        "Name;GND-ID (Wikidata)\nKafka, Franz;118559230",
        "Name;uris\nKafka, Franz;https://viaf.org/viaf/56611857 https://d-nb.info/gnd/118559230/",
        "Name;GND\nKafka, Franz;https://www.deutsche-biographie.de/pnd118559230.html#ndbcontent",
        "Name;GND\nKafka, Franz;http://d-nb.info/gnd/118559230 / https://d-nb.info/gnd/118559230",
        "Empfänger;Absender;GND Absender;GND Empfänger\nKafka, Franz;Brod, Max;118515519;118559230",
        "Person;Normdaten\nKafka, Franz;GND: 118559230, VIAF: 56611857",
        "Name;ID\nKafka, Franz;gnd_118559230",
        "Name;Vater GND;gnd_id\nKafka, Franz;118540238;118559230.0",
    ],
)
def test_the_number_is_that_of_the_person_and_only_a_claim(table):
    (row,) = rows(table)
    assert (row.gnd_number, row.record.gnd_number) == ("118559230", "")


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("Born", "1817.0", "1817$4datl"),
        ("Born", "-0106", "v106$4datl"),
        ("Born", "?1682", "$d1682-$4datl"),
        ("Born", "1838*", "1838$4datl"),
        ("Born", "vor 1900", "$dvor 1900-$4datl"),
        ("Born", "fl. 1520", "$c1520$4datw"),
        ("Died", "1650-1655", "$d-1650/1655$4datl"),
        ("Life dates", "384-322 B.C.", "v384$bv322$4datl"),
        ("Life dates", "[1850]-1912", "1850$b1912$4datl"),
        ("Life dates", "1866-?", "1866$4datl"),
        ("Life dates", "1866 - nicht ermittelt", "1866$4datl"),
        ("Life dates", "1883 (1884)-1924", "$d1883 oder 1884-1924$4datl"),
        ("Life dates", "Ende 15. Jh. - 1540", "$dEnde 15. Jh.-1540$4datl"),
        ("Life dates", "XVIe siècle", "$d16. Jh.$4datl"),
        ("Life dates", "1520-1560 (Wirkungszeit)", "1520$b1560$4datw"),
        ("Life dates", "erw. 1450, 1455 und 1460", "1450$b1460$4datw"),
        ("Died", "verschollen 1944", "$d-frühestens 1944$4datl"),
        ("Born", "1325x30", "$d1325/30-$4datl"),
        ("Life dates", "-1900", "$b1900$4datl"),
        ("Life dates", "c.1703–71", "$d1703-1771$4datl"),
        ("Life dates", "2. Hälfte 19. Jh.", "$d2. Hälfte 19. Jh.$4datl"),
        ("Life dates", "French, active late 16th century", "$dEnde 16. Jh.$4datw"),
        ("Life dates", "active 1553 - active 1585", "1553$b1585$4datw"),
        ("Life dates", "1520-30 nachgewiesen", "1520$b1530$4datw"),
        ("Life dates", "British, active in Italy, 1800-1850", "1800$b1850$4datl"),
        ("Life dates", "* 1883 in Prag, † 1924 in Kierling", "1883$b1924$4datl"),
    ],
)
def test_dates_keep_their_meaning(header, cell, expected):
    (row,) = rows(f"Name;{header}\nEck, Eva;{cell}")
    assert (lines(row, "548"), row.problems) == ([f"548 {expected}"], ())


@pytest.mark.parametrize(
    ("cell", "heading"),
    [
        ("Friedrich <Preußen, König, II.>", "$PFriedrich$nII.$lPreußen, König"),
        ("Abbas <Ägypten, Khedive, II.>", "$PAbbas$nII.$lÄgypten, Khedive"),
        ("Abdul Ilah <Irak, Erbprinz>", "$PAbdul Ilah$lIrak, Erbprinz"),
        ("Hildegard <von Bingen>", "$PHildegard$lvon Bingen"),
        ("Müller, Hans <1900-1950>", "Müller, Hans"),
        ("Goethe, Johann Wolfgang ¬von¬", "Goethe, Johann Wolfgang$cvon"),
        ("Bismarck, Fürst Otto von", "Bismarck, Otto$lFürst von"),
        ("Saint Phalle, Niki de", "Saint Phalle, Niki$cde"),
        ("Audran III, Claude", "Audran, Claude$lIII."),
        ("Burgkmair I, Hans", "Burgkmair, Hans$lI."),
        ('"<b>B&ouml;ll</b>, Heinrich"', "Böll, Heinrich"),
        ("Heinrich IV, Kaiser", "$PHeinrich$nIV.$lKaiser"),
    ],
)
def test_names_as_registers_and_older_catalogues_write_them(cell, heading):
    (row,) = rows(f"Name;Regal\n{cell};1")
    assert (lines(row, "100"), row.problems) == ([f"100 {heading}"], ())


@pytest.mark.parametrize(
    ("cell", "heading"),
    [
        ("Du Breul Jacques", "Du Breul, Jacques"),
        ("Eckher von Kapfing Johann Franz", "Eckher von Kapfing, Johann Franz"),
        ("Caramuel y Lobkowitz Juan", "Caramuel y Lobkowitz, Juan"),
        ("Cerda José de la", "Cerda, José$cde la"),
    ],
)
def test_a_surname_that_stands_first_keeps_its_parts(cell, heading):
    (row,) = rows(f"Name;Regal\n{cell};1", assigned=(("Name", "surname_first"),))
    assert (lines(row, "100"), row.problems) == ([f"100 {heading}"], ())


@pytest.mark.parametrize(
    ("cell", "heading", "other"),
    [
        ("Briz Martínez Juan", "Briz Martínez, Juan", "Briz, Martínez Juan"),
        ("Toulouse Lautrec Henri", "Toulouse, Lautrec Henri", "Toulouse Lautrec, Henri"),
    ],
)
def test_a_guess_at_where_the_first_surname_ends_is_doubtful(cell, heading, other):
    (row,) = rows(f"Name;Regal\n{cell};1", assigned=(("Name", "surname_first"),))
    assert lines(row, "100") == [f"100 {heading}"]
    assert other in row.problems[0].text.render("en")


def test_digits_of_other_scripts_are_never_dropped():
    table = "Name;Sterbejahr\n**Arendt, Hannah**;１９７５\nHafiz, Ali;١٣٩٥\nKafka, Franz;1924"
    wide, arabic, _ = rows(table)
    assert lines(wide, "100", "548") == ["100 Arendt, Hannah", "548 $b1975$4datl"]
    assert arabic.problems[0].unreadable


def test_a_cross_reference_that_is_cut_off_is_doubtful():
    (row,) = rows("Nachname;Vorname\nZeisig;Ernst. Siehe")
    assert row.problems


def test_a_name_chosen_by_the_user_does_not_get_the_number_of_another_role():
    table = "Absender;GND Absender;Empfänger\nKafka, Franz;118559230;Brod, Max"
    (row,) = rows(table, assigned=(("Empfänger", "name"),))
    assert (row.name, row.gnd_number) == ("Brod, Max", "")


def test_a_place_after_both_dates_belongs_to_neither():
    assert lines(rows("Name;geb.;gest.;Ort\nKafka, Franz;1883;1924;Prag")[0], "551") == []


def test_a_child_with_a_birthday_is_not_doubted():
    assert rows("Name;Geboren;Gestorben\nEck, Eva;23.11.1936;1942")[0].problems == ()


@pytest.mark.parametrize("name", ["Familie von Arnim", "Mendelssohn (Familie)", "Arnim, Achim"])
def test_only_a_family_may_last_longer_than_a_life(name):
    (row,) = rows(f"Name;Lebensdaten\n{name};1700-1850")
    assert lines(row, "548") == ["548 1700$b1850$4datl"]
    assert ("150 years" in problems(row)) == ("Familie" not in name)


def test_half_a_century_is_no_second_century():
    (row,) = rows("Name;Lebensdaten\nEck, Eva;2. Hälfte 19. Jh.")
    assert lifetime(row.record)[:2] == (1801, 1900)


@pytest.mark.parametrize(
    ("cells", "column", "said", "unreadable"),
    [
        ("Eck, Eva;21.12.17", 1, "century open", True),
        ("Eck, Eva;3972", 1, "15.11.1910", True),
        ("Eck, Eva;31.02.1900", 1, "not exist in the calendar", True),
        ("Eck, Eva;1975;1955", 2, "before the birth", False),
        ("Eck, Eva;;;118559231", 3, "check digit", True),
        ("Eck, Eva;1928;1932", 2, "years of activity", False),
        ("Eck, Eva;;;4076310-9", 3, "hyphen", False),
        ("Prediger von Bamberg", 0, "incomplete", False),
        ("Abendroth (Senator)", 0, "incomplete", False),
        ("Master of 1565", 0, "stays in the name", False),
        ("Carlos II, King of Spain", 0, "entered as “Karl II.", False),
        ("Clerk, of Eldin, John", 0, "Clerk", False),
        ("Meier siehe Mayer", 0, "reference", False),
        ("Abegg, Th. <<Aurich>>", 0, "Aurich", False),
        ("Tante Lotte", 0, "doubtful", False),
        ("Müller & Söhne GmbH", 0, "doubtful", False),
    ],
)
def test_a_problem_names_its_column_and_the_row_stays(cells, column, said, unreadable):
    row = rows(f"Name;Geboren;Gestorben;GND\nBrod, Max;1884;1968;118515519\n{cells}")[1]
    assert (row.problems[0].column, row.problems[0].unreadable) == (column, unreadable)
    assert said in problems(row)
    assert row.record.heading


def test_placeholders_are_empty_but_na_may_be_a_name():
    (row,) = rows("Nachname;Vorname;Geboren;Gestorben;GND;Beruf\nNa;Li;NA;NULL;keine;#NV")
    assert (lines(row, "100", "548", "550"), row.problems) == (["100 Na, Li"], ())


def test_a_stray_quotation_mark_stays_in_its_row():
    found = rows(
        'Name;Geboren;Notiz\nKafka, Franz;1883;"offen\nBrod, Max;1884;Freund\n'
        'Werfel, Franz;1890;zu"\nKisch, Egon;1885;"zwei; kurze\nZeilen"\nEck, Eva;1900;"Ende'
    )
    assert [(row.line, row.last_line) for row in found] == [(2, 2), (3, 3), (4, 4), (5, 6), (7, 7)]
    assert [bool(row.problems) for row in found] == [True, False, False, False, True]


def test_json_under_a_comment_is_no_table():
    text = b'// export\n{"name": "Eck, Eva", "born": "1900"}\n{"name": "Ott, Udo", "born": "1901"}'
    with pytest.raises(UnusableInput):
        list(registry.read(io.BytesIO(text)))


def test_row_numbers_are_no_tags():
    table = "Nr\tName\n" + "".join(f"{number}\tEck, Eva\n" for number in range(100, 160))
    assert registry.format_of(io.BytesIO(table.encode())).name == "csv"


def test_namesakes_that_differ_in_a_column_left_out_are_two_persons():
    table = b"Name;Signatur\nEck, Eva;A 1\nEck, Eva;A 2\nEck, Eva;A 1"
    first, second, third = registry.read(io.BytesIO(table))
    assert first.record == third.record != second.record
    assert "line 2" in str(second.doubts[0])


@pytest.mark.parametrize("name", ["xls", "ods"])
def test_a_workbook_is_read_as_it_is_shown(name):
    data = (Path(__file__).parent / f"files/list.{name}").read_bytes()
    assert registry.format_of(io.BytesIO(data)).name == name
    table = open_table(data)
    assert (table.sheet, table.layout.header_row) == ("Personen", 3)
    assert [row.cells[1:4] for row in table.rows()] == [
        ["1906", "04.12.1975", "11850391X"],
        ["03.07.1883", "06.1924", "118559230"],
        ["1817", "1888", ""],
    ]
    assert open_table(data, TableChoices("1")).sheet == "Hinweise"
    with pytest.raises(UnusableInput, match="Hinweise, Personen"):
        open_table(data, TableChoices("Orte"))


def test_the_user_overrules_the_guess():
    table = "Name;Geboren\nA;B;C\nNachlass;Kafka, Franz;1924"
    (row,) = rows(table, header_row=2, assigned=(("A", ""), ("b", "name"), ("3", "died")))
    assert lines(row) == ["100 Kafka, Franz", "548 $b1924$4datl"]


def test_corrected_cells_are_read_by_the_stored_layout():
    layout = open_table(b"Name;Geboren\nBrod, Max;5/27/1884").layout
    row = read_row(["Franz Kafka", "7/3/1883"], Layout.from_json(layout.to_json()))
    assert lines(row)[2] == "548 03.07.1883$4datx"
