import pytest

from gndedit.gnd.catalogue import FileCatalogue
from gndedit.gnd.record import Field, Link
from gndedit.rules import Level
from tests.rules.examples import PERSON, fired, found, stored


def number(kind: str, value: str) -> Field:
    if kind == "idn":
        return Field("797", (("0", value),))
    if kind == "gnd":
        return Field("035", (("a", kind), ("0", value)))
    return Field("024", (("S", kind), ("0", value)))


@pytest.mark.parametrize(
    ("kind", "right", "wrong", "level"),
    [
        ("idn", "040743357", "40743357", Level.ERROR),
        ("idn", "1026406420", "1026406421", Level.ERROR),
        ("idn", "04028557x", "04028558x", Level.ERROR),
        ("gnd", "11856014X", "11856041X", Level.ERROR),
        ("gnd", "4074335-4", "4074335-7", Level.WARNING),
        ("gnd", "12512-X", "12512-1", Level.WARNING),
        ("isni", "0000 0001 2099 9104", "0000 0001 2099 9105", Level.ERROR),
        ("orcid", "0000-0002-1694-233X", "0000-0002-1694-233", Level.ERROR),
    ],
)
def test_check_digits(kind, right, wrong, level):
    assert fired(stored(PERSON, number(kind, right))) == []
    (finding,) = found(stored(PERSON, number(kind, wrong)))
    assert (finding.rule, finding.level, finding.subfield) == ("identifier-check-digit", level, "0")


@pytest.mark.parametrize("idn", ["...", "12"])
def test_a_placeholder_is_no_wrong_number(idn):
    assert fired(f"{PERSON}500 !{idn}!Stern, Günther$4bezf") == []


def test_a_mistyped_link_offends_unless_its_target_has_that_number():
    record = stored(PERSON, Field("500", (("4", "beza"),), Link(idn="118540239")))
    assert fired(record) == ["identifier-check-digit"]
    target = stored(PERSON, number("idn", "118540239"))
    assert fired(record, catalogue=FileCatalogue([target])) == []


@pytest.mark.parametrize(
    "url", ["http://example.org", "HTTPS://example.org/a", "ftp://example.org"]
)
def test_addresses(url):
    assert fired(f"{PERSON}670 Homepage$u{url}") == []


@pytest.mark.parametrize("url", ["example.org", "https://", "mailto:a@example.org", "http:/a.org"])
def test_what_is_no_address(url):
    assert fired(f"{PERSON}678 $bText$u{url}") == ["url-form"]
