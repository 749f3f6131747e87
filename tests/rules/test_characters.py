import pytest

from gndedit.gnd.record import Field
from gndedit.rules import Level, check
from tests.rules.examples import CATALOGUE, PERSON, fired, found, stored


def person_with(tag: str, **subfields: str):
    return stored(PERSON, Field(tag, tuple(subfields.items())))


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ({"a": "Prantl,Carl", "c": "von"}, {"d": "Carl", "c": "von", "a": "Prantl"}),
        ({"a": "Prantl,\xa0Carl"}, {"d": "Carl", "a": "Prantl"}),
        ({"P": "Karl", "l": "Schweden,König"}, {"P": "Karl", "l": "Schweden, König"}),
        ({"P": " Anna  Amalia "}, {"P": "Anna Amalia"}),
        ({"P": "Anna\xa0Ama\u200blia"}, {"P": "Anna Amalia"}),
        ({"P": "Anna", "v": " "}, {"P": "Anna"}),
    ],
)
def test_spacing_is_mended_unattended(wrong, right):
    record = person_with("400", **wrong)
    (finding,) = found(record)
    (fix,) = finding.fixes
    assert (finding.rule, fix.unattended) == ("text-spacing", True)
    assert dict(fix.apply(record).fields[-1].subfields) == right


@pytest.mark.parametrize(
    ("tag", "subfields"),
    [
        ("400", {"U": "Thai", "P": "สุนทร\u200bภู่"}),
        ("400", {"P": "Anna", "v": "a,b"}),
        ("450", {"a": "Anna", "x": "a  b"}),
        ("550", {"a": "N,N-Dimethylanilin", "4": "them"}),
        ("670", {"a": "Lexikon,Bd.\xa02"}),
        ("400", {"P": "\x98Der\x9c Stricker"}),
        ("400", {"P": "<<Der>> Stricker"}),
        ("510", {"a": "Museum <Halle <Saale>>", "4": "affi"}),
        ("700", {"P": "Anna", "S": "DLC", "0": "n  12345678"}),
        ("667", {"a": "alt ->> neu"}),
    ],
)
def test_what_only_looks_wrong(tag, subfields):
    assert fired(person_with(tag, **subfields)) == []


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("Anna\tAmalia", "Anna Amalia"),
        ("Anna\x1f", "Anna"),
        ("von\x98", "von"),
        ("\x9cDer\x98 Stricker", "Der Stricker"),
        ("\x98Der\x9c Stricker\x00", "\x98Der\x9c Stricker"),
    ],
)
def test_control_characters_are_removed(wrong, right):
    record = person_with("400", P=wrong)
    (finding,) = found(record)
    assert finding.rule == "control-character"
    assert finding.fixes[0].apply(record).value("400", "P") == right


@pytest.mark.parametrize("name", ["<<Der Stricker", "Der>> Stricker", "<<Der> S.", ">>Der<< S."])
def test_unpaired_marks(name):
    assert fired(person_with("400", P=name)) == ["control-character"]


def test_spacing_in_a_note_is_only_a_hint():
    (finding,) = check(person_with("672", a="Gedichte.  1920"), CATALOGUE)
    assert (finding.rule, finding.level) == ("text-spacing", Level.HINT)
