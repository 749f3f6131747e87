"""The judge of round trips must itself be able to fail."""

import pytest

from tests.formats.lossless import assert_nothing_lost
from tests.formats.marc_text import marc
from tests.formats.test_marc import PICA, TODAY


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("$9v:bis 1925", ""),
        ("$4nafr", "$4nasp"),
        ("$qf$qs", "$qs$qf"),
        (" <<von>>", " von"),
        ("100 1#", "100 0#"),
        ("$0(DE-101)040000001", ""),
        ("gnd/4000000-1", "gnd/4000000-2"),
        ("042 ## $agnd1\n", ""),
        ("040302", "040303"),
        ("672 #0", "548 ## $a1700-$4datl\n672 #0"),
        ("12.2p$2sswd\n065 ## $a16.5p", "16.5p$2sswd\n065 ## $a12.2p"),
    ],
)
def test_a_change_in_marc_is_noticed(old, new):
    with pytest.raises(AssertionError, match="Record 1 changed"):
        assert_nothing_lost(marc(TODAY), marc(TODAY.replace(old, new)), "marc")


@pytest.mark.parametrize(("old", "new"), [("$vzg", ""), ("$af$as", "$as$af"), ("032T $af\n", "")])
def test_a_change_in_pica_is_noticed(old, new):
    with pytest.raises(AssertionError, match="Record 1 changed"):
        assert_nothing_lost(PICA.encode(), PICA.replace(old, new).encode(), "pica-plain")


def test_a_missing_record_is_noticed():
    with pytest.raises(AssertionError, match="2 records went in, 1 came out"):
        assert_nothing_lost(marc(TODAY) * 2, marc(TODAY), "marc")
