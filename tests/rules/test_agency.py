"""What an agency would send back, and what a level still needs."""

import pytest

from gndedit.formats.pica3 import format_line, parse_record
from gndedit.gnd.catalogue import FileCatalogue
from gndedit.gnd.codes import Code, Table
from gndedit.gnd.messages import Text
from gndedit.gnd.names import field_label
from gndedit.rules import Level, check
from gndedit.rules.agency.demands import still_needed
from tests.real_data import needs_real_data
from tests.rules.examples import CATALOGUE, added, catalogue_with, stored
from tests.rules.test_real_records import records

FRAME = "008 piz\n011 f\n043 XA-DE\n100 Koch, Robert\n670 NDB\n"
NUMBER = "035 gnd/118564064\n"
FOR_NEW_RECORDS = {
    "source-missing",
    "living-exact-date",
    "title-in-forename",
    "number-as-name",
    "original-repeated",
    "family-heading",
    "profession-repeated",
    "name-record-new",
}


def of(rule, record, saved=None, catalogue=CATALOGUE):
    record = stored(record) if isinstance(record, str) else record
    return [one for one in check(record, catalogue, saved) if one.rule == rule]


def after_fix(rule, text):
    """The lines after the first fix, with a link spelt as its target's name."""
    fields = of(rule, text)[0].fixes[0].apply(stored(text)).fields
    return [
        f"{one.tag} {field_label(one)}$4{one.get('4')}" if one.link else format_line(one)
        for one in fields
    ]


@pytest.mark.parametrize(
    ("level", "features", "advice"),
    [
        (1, "551 Clausthal$4ortg", "Two are missing: Life dates (548 datl) or Characteristic"),
        (1, "", "All three are missing"),
        (2, "548 1843$4datl\n551 Clausthal$4ortg", "One is missing, such as Characteristic"),
        (1, "551 A$4ortg\n551 B$4orts\n551 C$4ortw", "One is missing: Life dates"),
        (1, "548 1843$4datl\n551 A$4ortw\n551 B$4ortw", "One is missing"),
        (1, "548 1843$4datl\n551 A$4ortw\n550 $4berc", "One is missing"),
        (1, "548 1843$4datl\n551 A$4ortw\n550 Dr.$4akad", "One is missing"),
        (1, "548 1843$4datl\n551 A$4ortw\n672 Über Cholera", ""),
        (3, "551 Clausthal$4ortg", "or else 1 from group 2"),
        (5, "", "or else 2 from group 2"),
        (3, "550 Arzt$4berc", ""),
        (4, "551 Clausthal$4ortg\n678 Arzt", ""),
        (7, "551 Clausthal$4ortg", ""),
        (7, "", "Add something"),
    ],
)
def test_a_level_demands_its_number_of_features(level, features, advice):
    text = f"005 Tp{level}\n{FRAME}{features}"
    needed = still_needed(parse_record(text))
    assert [advice in str(one) for one in needed] == [True] * bool(advice)
    assert [one.message for one in of("person-not-individualised", text)] == needed


def test_what_is_needed_for_another_level_and_of_other_records():
    record = parse_record(f"005 Tp3\n{FRAME}548 1843$4datl")
    assert still_needed(record) == []
    assert "Zwei fehlen" in still_needed(record, "1")[0].render("de")
    assert len(still_needed(parse_record("005 Tp3\n011 s"))) == 6
    assert still_needed(parse_record("005 Tu1\n130 Faust")) == []


def test_an_admin_decides_what_a_group_holds():
    catalogue = catalogue_with(Code(Table.FEATURE_GROUP_1, "548 datw", Text("Active", "Wirken")))
    text = f"005 Tp3\n{FRAME}548 1880$4datw"
    assert of("person-not-individualised", text)
    assert not of("person-not-individualised", text, catalogue=catalogue)


def test_a_missing_country_is_a_warning_without_a_number_unless_an_admin_says_otherwise():
    text = "005 Tp1\n100 Koch, Robert"
    assert of("country-missing", text)[0].level is Level.WARNING
    assert of("country-missing", NUMBER + text)[0].level is Level.HINT
    strict = FileCatalogue()
    strict.rule_levels = {"country-missing": "error"}
    assert of("country-missing", text, catalogue=strict)[0].level is Level.ERROR


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        ("Koch, Prof. Dr. Robert", ["100 Koch, Robert", "550 Prof. Dr.$4akad"]),
        ("Dr. Koch, Robert", ["100 Koch, Robert", "550 Dr.$4akad"]),
        ("Koch, Robert, Dr. med.", ["100 Koch, Robert", "550 Dr. med.$4akad"]),
        ("Koch, Geheimrat Robert", ["100 Koch, Robert", "550 Geheimrat$4beru"]),
        ("Meier, Frl. Anna", ["100 Meier, Anna"]),
        ("Schumann, Clara geb. Wieck", ["100 Schumann, Clara", "400 Wieck, Clara$4nafr"]),
        ("Arnim, Anna (geb. von Baum)", ["100 Arnim, Anna", "400 Baum, Anna$cvon$4nafr"]),
        *(
            (name, ["100 Knigge, Adolph$cvon", "550 Freiherr$4adel", "550 Adel$4obin"])
            for name in ("Knigge, Adolph Freiherr von", "Knigge, Adolph$cFrhr. von")
        ),
    ],
)
def test_a_title_goes_where_it_belongs(name, lines):
    assert after_fix("title-in-forename", f"100 {name}") == lines


@pytest.mark.parametrize(
    "name",
    [
        "Seuss, Dr.",
        "Graf, Steffi",
        "Hines, Earl",
        "Davis, Baron Walter",
        "Pastor García, Luis",
        "Sacks, M. D.",
        "Thurn und Taxis, Gloria$lFürstin von",
    ],
)
def test_a_name_that_only_looks_like_a_title(name):
    assert not of("title-in-forename", f"100 {name}")


@pytest.mark.parametrize(
    ("lines", "fires"),
    [
        ("548 12.03.1984$4datx", True),
        ("548 12.03.1984$4datx$vohne Einwilligung", True),
        ("548 12.03.1984$4datx\n667 Einwilligung der Person liegt vor", False),
        ("548 12.03.1984$b01.01.2020$4datx", False),
        ("548 12.03.1984$4datx\n548 1984$b2020$4datl", False),
        ("548 12.03.1884$4datx", False),
    ],
)
def test_the_birthday_of_a_living_person(lines, fires):
    assert bool(of("living-exact-date", f"100 Berger, Mira\n{lines}")) is fires


@pytest.mark.parametrize("year", ["", "548 1984$4datl\n"])
def test_the_year_of_birth_stays(year):
    assert after_fix("living-exact-date", f"{year}548 12.03.1984$4datx") == ["548 1984$4datl"]


@pytest.mark.parametrize(
    ("typed", "heading"),
    [
        ("$PMann$lFamilie\n548 1750$b1950$4datl", "$PMann$lFamilie : 1750-1950"),
        ("Mann, Familie\n548 $d19. Jh.$4datl", "$PMann$lFamilie : 19. Jh."),
        ("$PFamilie Mann\n548 1750$4datw", "$PMann$lFamilie : 1750-"),
        ("$PMann$lFamilie, Lübeck, 1750-1950", "$PMann$lFamilie : 1750-1950 : Lübeck"),
    ],
)
def test_a_family_gets_its_heading(typed, heading):
    assert after_fix("family-heading", f"008 pif\n100 {typed}")[1] == f"100 {heading}"


def test_a_family_has_its_own_code_and_no_gender():
    text = "008 piz\n100 $PMann$lFamilie : 19. Jh.\n375 m"
    assert [one.tag for one in of("family-heading", text)] == ["008", "375"]
    assert after_fix("family-heading", text)[0] == "008 pif"


@pytest.mark.parametrize("number", ["4074335-4", "040743357", "https://d-nb.info/gnd/4074335-4"])
def test_a_number_is_linked_to_a_shipped_target(number):
    assert after_fix("number-as-name", f"551 {number}$4ortg") == ["551 London$4ortg"]


@pytest.mark.parametrize(("number", "is_mistyped"), [("4074335-4", False), ("4074335-5", True)])
def test_a_wrong_check_digit_is_named(number, is_mistyped):
    (finding,) = of("number-as-name", f"551 {number}$4ortg")
    assert ("check digit" in str(finding.message)) == is_mistyped


@pytest.mark.parametrize(
    ("rule", "line"),
    [
        ("living-exact-date", "548 12.03.1984$4datx"),
        ("number-as-name", "551 4074987-3$4ortg"),
        ("profession-repeated", "550 Maler$4berc"),
        ("original-repeated", "700 $T01$UGrek%%Κοχ$vOriginal"),
    ],
)
def test_in_a_record_of_the_gnd_only_the_typed_field_counts(rule, line):
    saved = stored(f"005 Tp1\n{NUMBER}{FRAME}550 Arzt$4berc\n700 $T01$UCyrl%%Кох$vOriginal")
    record = added(saved, line)
    assert [one.position for one in of(rule, record, saved)] == [len(saved.fields)]
    assert not of(rule, record)
    assert not of(rule, record, record)


@needs_real_data
def test_real_persons_get_no_finding_from_these_rules():
    found = [one for record in records("persons-1000.dat") for one in check(record, CATALOGUE)]
    assert not FOR_NEW_RECORDS & {one.rule for one in found}
    assert {one.level for one in found if one.rule == "country-missing"} == {Level.HINT}
