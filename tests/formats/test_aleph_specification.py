"""Every Aleph example of the specification."""

import re
from itertools import pairwise

import pytest

from gndedit.formats.aleph import parse_lines
from gndedit.gnd.record import DATES, is_carried
from tests.formats.conversions import records, written
from tests.real_data import SPEC, needs_spec

pytestmark = needs_spec


def document(name):
    """Without markup and asides, and with its slips mended."""
    text = (SPEC / name).read_text().replace("\\$", "$").replace("**", "")
    text = text.replace("Heijde", "Hejde").replace("aut 1", "aut1")
    text = re.sub(r"(?m)^(?:- )?(Migration|Korrektur):\s*", r"\1:\n", text)
    return re.sub(r"\[[^\[\]\n]*\]|\t\(.*", "", text)


def lines(text):
    return [line.strip() for line in re.findall(r"(?m)(?:^ ?|\t)(\d{3} .*|\$4 bezf.*)", text)]


def converted(text, name):
    return written(records(text), name).strip().splitlines()


def test_every_pair_of_the_prefix_rules_converts_both_ways():
    text = document("name-prefixes.txt").partition("Eingabe:")[0]
    blocks = [lines(block) for block in re.split(r"\t(?:PICA3|Aleph)", text)[1:-1]]
    pairs = [p for two in list(pairwise(blocks))[::2] for p in zip(*two, strict=True)]
    assert len(pairs) == 39
    for pica3, aleph in pairs:
        assert converted(aleph, "pica3")[0] == pica3
        # PICA3's examples have no dates, and two of Aleph's no `$p`.
        assert converted(pica3, "aleph") == [re.sub(r"(?<=^\d00 )(?!\$)| \$d .*", _p, aleph)]


def _p(found):
    return "" if found[0] else "$p "


def test_the_whole_record_converts_both_ways():
    text = document("name-prefixes.txt")
    pica3, aleph = text[text.index("Eingabe:") :].split("\tAleph")
    pica3 = pica3.partition(" nach oben")[0].replace("400 ...\n", "")

    changed = "005 $a 20140218135248.0"
    printed = [line.replace("$vzg", " $v zg") for line in lines(aleph) if line != "970 ..."]
    assert converted(pica3, "aleph") == [printed[0], changed, *printed[1:]]

    # Aleph has neither the agencies nor the old address.
    printed = [line.partition("$zhttp")[0] for line in lines(pica3)]
    assert converted(aleph, "pica3") == ["001 0000:01-07-88", *printed]


@pytest.mark.parametrize(
    ("name", "count"), [("gnd-field-400.txt", 64), ("preferred-names.txt", 88)]
)
def test_every_line_is_understood(name, count):
    found = lines(document(name))
    assert len(found) == count
    read = records("\n".join(found))
    assert not any(
        is_carried(code) or (code == DATES and not record.first("130"))
        for record in read
        for field in record.fields
        for code in (field.tag, *dict(field.subfields))
    )

    def bare(line):
        return re.sub(r"\s|\$p", "", line).replace("…", "...")

    for line in (line for line in found if line[0] != "$"):
        assert parse_lines([line])[0]
        assert bare(line) in map(bare, converted(f"LDR\n{line}", "aleph"))


@pytest.mark.parametrize(
    ("number", "tags"),
    list(
        enumerate(
            [
                "130 400 400 400 500",
                "130 400 500 530",
                "130 400 400 400",
                "130 500 530 530 550",
                "150 400 450 451 500 548 551",
                "150 450 500 548 550 551",
            ]
        )
    ),
)
def test_the_migrated_records_in_both_states(number, tags):
    printed = lines(re.split("Migration:|Korrektur:", document("gnd-field-400.txt"))[1 + number])
    (record,) = records("\n".join(printed))
    assert " ".join(field.tag for field in record.fields) == tags
    assert converted("\n".join(printed), "aleph") == printed
