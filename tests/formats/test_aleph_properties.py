import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gndedit.formats.aleph import parse_lines
from gndedit.formats.base import BrokenRecord, Output, Read, SetAside, UnusableInput
from gndedit.gnd.record import Field, Link, Record
from tests.formats.conversions import delivered, items, records
from tests.formats.test_aleph import PERSON, WORK
from tests.formats.test_pica_properties import fields

repeatable = settings(deadline=None, derandomize=True, max_examples=60)
both = pytest.mark.parametrize("name", ["aleph", "aleph-seq"])

PIECES = ["Möwe", "Ж", "$", "$$", "$a", "$$p", " $9 ", "{dollar}", "^", "!1!", "%%", "<", "a b"]
words = st.lists(st.sampled_from(PIECES), min_size=1, max_size=3).map(
    lambda pieces: unicodedata.normalize("NFC", "".join(pieces).strip())
)


def coded(*patterns):
    return st.sampled_from(patterns).flatmap(
        lambda codes: st.tuples(*(st.tuples(st.just(code), words) for code in codes))
    )


def relations(tag, names):
    links = st.builds(Link, gnd=st.sampled_from(["", "12-3"]), heading=names)
    own = coded("", "v", "vZ").map(lambda rest: (("4", "rela"), *rest))
    return st.builds(Field, st.just(tag), own, links)


persons = coded("da", "dca", "a", "P", "Pc", "Pnl", "dal", "dagx")
optional = st.one_of(
    st.builds(Field, st.just("400"), persons | coded("ULda", "dav", "Pvv")),
    st.builds(Field, st.just("411"), coded("agbndc")),
    st.builds(Field, st.just("430"), coded("a", "amnprsogfhl")),
    st.builds(Field, st.just("670"), coded("a", "abu", "uu")),
    st.builds(Field, st.just("700"), coded("daS02", "ULP")),
    relations("500", persons),
    relations("510", coded("abng")),
    relations("550", coded("a", "agx")),
    relations("551", coded("agz")),
)
DATES = Field("548", (("a", "1901"), ("4", "datl")))
whole = st.builds(
    lambda heading, others: Record(tuple(sorted((*heading, DATES, *others), key=lambda f: f.tag))),
    st.lists(st.builds(Field, st.just("100"), persons), max_size=1),
    st.lists(optional, max_size=4),
)


@both
@repeatable
@given(st.lists(whole, min_size=1, max_size=3), st.sampled_from(["NFC", "NFD"]))
def test_records_read_back(name, drawn, form):
    output = Output(normal_form=form)
    assert records(delivered(drawn, name, output)) == drawn
    assert not output.losses


@both
@repeatable
@given(st.lists(fields().filter(lambda field: field.tag[0] != "1"), min_size=1, max_size=4))
def test_whatever_is_written_can_be_read(name, drawn):
    heading = Field("100", (("a", "Möwe"),))
    (record,) = records(delivered([Record((heading, *drawn))], name), name)
    assert record.heading == heading


@both
@repeatable
@given(st.sampled_from([PERSON, WORK]), st.data())
def test_damage_gives_only_our_own_errors(name, text, draw):
    data = delivered(records(text), name)
    at = draw.draw(st.integers(0, len(data)))
    junk = draw.draw(st.binary(max_size=3) | st.sampled_from([b"$", b"\n", b"$9", b"<<", b"$t"]))
    data = data[:at] + junk + data[at + draw.draw(st.integers(0, 30)) :]
    for result in parse_lines(data.decode(errors="replace").split("\n")):
        assert isinstance(result, list | BrokenRecord)
    try:
        found = items(data, name)
    except UnusableInput as error:
        error.text.render("de").encode()
        return
    for item in found:
        if isinstance(item, SetAside):
            item.cause.render("de").encode()
        elif isinstance(item, Read):
            for target in (name, "pica3", "pica", "marc"):
                delivered([item.record], target)
