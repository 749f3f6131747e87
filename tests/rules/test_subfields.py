import pytest

from gndedit.gnd.record import Field, Link
from tests.rules.examples import NEW, PERSON, WORK, edited, fired, found, stored


@pytest.mark.parametrize(
    ("name", "joined"),
    [
        ("$PKarl$nI.$nV.", (("P", "Karl"), ("n", "I., V."))),
        ("$PKarl$lA$lB$lC$vx", (("P", "Karl"), ("l", "A, B, C"), ("v", "x"))),
    ],
)
def test_numberings_and_additions_are_joined(name, joined):
    record = stored(f"{PERSON}400 {name}")
    finding = found(record)[0]
    assert (finding.rule, finding.occurrence) == ("subfield-repeated", 1)
    assert finding.fixes[0].apply(record).fields[-1].subfields == joined


@pytest.mark.parametrize("name", ["Stern, H.$4nafr$4navo", "Stern, H.$cvon$czu"])
def test_a_second_code_or_prefix_has_no_fix(name):
    (finding,) = found(f"{PERSON}400 {name}")
    assert (finding.rule, finding.fixes) == ("subfield-repeated", ())


def test_remarks_and_the_numbering_of_a_title_repeat():
    assert fired(WORK + "400 $PFriedrich$nII.$tSonaten$nNr. 1$nop. 2$va$vb", NEW) == []


@pytest.mark.parametrize("code", "tfmopurs")
def test_a_persons_name_takes_no_title(code):
    assert fired(stored(PERSON, Field("400", (("P", "Anna"), (code, "x"))))) == [
        "subfield-not-allowed"
    ]


@pytest.mark.parametrize("link", [None, Link(idn="118540238")])
def test_a_relation_takes_a_title(link):
    subfields = (("a", "Goethe"), ("t", "Faust"), ("f", "1808"), ("4", "them"))
    assert fired(stored(PERSON, Field("500", subfields, link)), NEW) == []


def test_an_unknown_subfield_offends_only_when_typed():
    saved = stored(PERSON + "670 Lexikon$qalt")
    assert fired(saved) == fired(edited(saved, "670 Handbuch$qalt"), saved) == []
    assert fired(edited(saved, "670 Lexikon$qneu"), saved) == ["subfield-not-allowed"]


@pytest.mark.parametrize("code", "5x")
@pytest.mark.parametrize(("base", "name"), [(PERSON, "400 Stern, H."), (WORK, "430 Salomé")])
def test_imported_institutions_and_subdivisions_stay(base, name, code):
    saved = stored(f"{base}{name}${code}alt")
    legacy = ["legacy-subdivision"] if code == "x" else []
    assert fired(saved) == fired(edited(saved, f"{name}${code}alt$vx"), saved) == legacy
    assert fired(edited(saved, name), saved) == []
    findings = found(edited(saved, f"{name}${code}alt${code}alt"), saved)
    (finding,) = [one for one in findings if one.rule not in legacy]
    assert (finding.rule, finding.occurrence) == ("subfield-not-entered", 1)


@pytest.mark.parametrize(
    "subfields", [(), (("d", "Hannah"),), (("a", ""), ("4", "nafr")), (("P", "A"), ("a", "B"))]
)
def test_a_name_is_a_surname_or_a_personal_name(subfields):
    assert fired(stored(PERSON, Field("400", subfields))) == ["name-missing"]


@pytest.mark.parametrize(
    ("field", "subfield"),
    [
        (Field("500", (("4", "bezf"), ("v", "Vater"))), "a"),
        (Field("551", (("4", "ortg"),)), "a"),
        (Field("548", (("4", "datw"),)), "a"),
        (Field("678", (("v", "Quelle"),)), "a"),
        (Field("024", (("S", "viaf"),)), "0"),
        (Field("024", (("0", "123"),)), "S"),
    ],
)
def test_a_typed_field_needs_content(field, subfield):
    record = stored(PERSON, field)
    assert [(f.rule, f.subfield) for f in found(record, NEW)] == [("name-missing", subfield)]
    assert fired(record) == []


def test_emptying_a_field_offends_but_editing_an_empty_one_does_not():
    full, empty = stored(PERSON + "551 Bonn$4ortg"), stored(PERSON + "551 $4ortg")
    assert fired(edited(full, "551 $4orts"), full) == ["name-missing"]
    assert fired(edited(empty, "551 $4orts"), empty) == []


def test_a_link_needs_no_name_but_a_code():
    link = Link(idn="118540238")
    assert fired(stored(PERSON, Field("500", (("4", "beza"),), link)), NEW) == []
    assert fired(stored(PERSON, Field("500", (), link)), NEW) == ["code-missing"]
