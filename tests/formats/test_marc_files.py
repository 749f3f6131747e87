"""MARC's two serialisations: damage, encodings and limits."""

import re

import pytest

from gndedit.formats.base import Output, Read, SetAside, Skipped
from gndedit.gnd.record import Field, Record
from tests.formats.conversions import delivered, items, records
from tests.formats.lossless import marc_records
from tests.formats.marc_text import marc


def person(number, name="marc"):
    return marc(f"001 {number}\n003 DE-101\n035 ## $a(DE-588){number}\n100 1# $aMöwe, Ida", name)


def collection(*elements):
    return b"\n".join([b"<collection>", *elements, b"</collection>"])


@pytest.mark.parametrize(
    ("broken", "cause"),
    [
        (person(2)[:-8], "cut off"),
        (person(2)[:30] + person(2)[31:], "directory is damaged"),
        (person(2).replace(b"Ida", b"I\xffa"), "not valid UTF-8"),
        (person(2).replace(b"Ida", b"I\0a"), "U+0000"),
        (person(2).replace(b"\x1faM", b"\x1f M"), "Field 100 has a malformed"),
        (marc("001 2\n001 9\n100 1# $aMöwe"), "occurs twice"),
        (marc("001 2"), "no MARC data fields"),
    ],
    ids=range(7),
)
def test_a_broken_record_is_set_aside_and_the_rest_go_on(broken, cause):
    first, aside, last = items(person(1) + broken + person(3))
    assert (first.record.idn, last.record.idn) == ("1", "3")
    assert (aside.position.number, aside.position.byte) == (2, len(person(1)))
    assert cause in str(aside.cause)
    assert aside.identifier == "2"
    assert aside.raw.startswith(broken)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b"Ida", b"Ida & Jan", "ill-formed"),
        (b"</record>", b"", "end tag is missing"),
        (b'tag="100"', b'tag="1000"', "malformed"),
    ],
)
def test_a_broken_xml_record_is_set_aside_and_the_rest_go_on(old, new, cause):
    one, two, three = (person(number, "marcxml") for number in (1, 2, 3))
    first, aside, last = items(collection(one, two.replace(old, new), three))
    assert (first.record.idn, last.record.idn) == ("1", "3")
    assert (aside.position.number, aside.position.line, aside.identifier) == (2, 3, "2")
    assert cause in str(aside.cause)


def test_an_xml_file_that_ends_early_says_so():
    found = items(b"<collection>" + person(1, "marcxml"))
    assert [type(item) for item in found] == [Read, SetAside]


@pytest.mark.parametrize("name", ["marc", "marcxml"])
@pytest.mark.parametrize(
    ("letter", "kind"), [("a", "title"), ("w", "classification"), ("y", "holdings")]
)
def test_other_records_are_skipped(name, letter, kind):
    parts = marc("245 10 $aFlut", name, f"00000n{letter}  a2200000   4500"), person(1, name)
    other, sound = items(b"".join(parts) if name == "marc" else collection(*parts))
    assert other == Skipped(other.position, kind)
    assert sound.position.number == 2


@pytest.mark.parametrize(
    "data",
    [
        b"99999" + person(1)[5:],
        person(1) + b"\r\n\x1a",
        (person(1)[:9] + b" " + person(1)[10:]).replace("ö".encode(), b"\xe8o"),
        person(1)[:9] + b" " + person(1)[10:],
        b"<OAI-PMH><record><metadata>%s</metadata></record></OAI-PMH>" % person(1, "marcxml"),
        re.sub(rb"<(/?)", rb"<\1m:", person(1, "marcxml")).replace(b">", b' xmlns:m="x">', 1),
    ],
    ids=["wrong length", "line end", "marc-8", "wrong encoding in the leader", "oai", "prefix"],
)
def test_the_same_record_from_other_programs(data):
    assert records(data) == records(person(1))


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ([Field("678", (("b", "x" * 10_000),))], "Field 678 has 10005 bytes"),
        ([Field("400", (("a", "x" * 100),))] * 1000, "allows 99999"),
    ],
)
def test_an_oversize_record_is_refused_by_iso_2709_and_fits_marcxml(fields, cause):
    (small,) = records(person(1))
    large, output = Record((*small.fields, *fields)), Output()
    assert records(delivered([large, small], "marc", output)) == [small]
    ((refused, why),) = output.refused
    assert (refused, output.written) == (large, 1)
    assert cause in str(why)
    assert "MARCXML" in str(why)
    (lines,) = marc_records(delivered([large], "marcxml"))
    assert sum(line.tag == fields[0].tag for line in lines) == len(fields)


@pytest.mark.parametrize("name", ["marc", "marcxml"])
def test_a_separator_in_a_value_never_reaches_the_file(name):
    output = Output()
    data = delivered([Record((Field("100", (("a", "A\x1fbB"),)),))], name, output)
    assert marc_records(data) == []
    assert "U+001F" in str(output.refused[0][1])


@pytest.mark.parametrize("name", ["marc", "marcxml"])
def test_text_goes_out_decomposed_unless_asked(name):
    assert "Mo\u0308we".encode() in delivered(records(person(1)), name)
    assert "Möwe".encode() in delivered(records(person(1)), name, Output(normal_form="NFC"))
