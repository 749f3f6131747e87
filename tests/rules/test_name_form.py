import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gndedit.formats.aleph import parse_lines
from gndedit.formats.pica3 import parse_record
from gndedit.gnd.record import Field, Record
from gndedit.rules import Level
from tests.real_data import SPEC, needs_spec
from tests.rules.examples import stored
from tests.rules.names import findings, names_after_fix

FIXED = [
    ("personal-name-comma", "100 $PGrün, Anselm", ["Grün, Anselm"]),
    ("personal-name-comma", "100 $PLudwig, König$nII.", ["$PLudwig$nII.$lKönig"]),
    ("personal-name-comma", "400 $PGrün, Anselm$4navo", ["Grün, Anselm$4navo"]),
    ("personal-name-comma", "400 $PElizabeth, Königin", ["$PElizabeth$lKönigin"]),
    ("forename-ellipsis", "100 Müller, …", ["Müller"]),
    ("forename-ellipsis", "100 Seuss, ...", ["Seuss"]),
    ("forename-ellipsis", "100 Landes, Pierre\n400 Landes, ...", ["Landes, Pierre", "Landes"]),
    ("forename-ellipsis", "100 Müller\n400 Müller, ...", ["Müller"]),
    ("numbering-period", "100 $PKlemens$nXII$lPapst", ["$PKlemens$nXII.$lPapst"]),
    ("numbering-period", "100 $PKarl$nV, I", ["$PKarl$nV., I."]),
    ("numbering-period", "100 Hatfield, Frederick C.$lII", ["Hatfield, Frederick C.$lII."]),
    ("numbering-period", "100 $PKarl XVI Gustav", ["$PKarl XVI. Gustav"]),
    ("numbering-position", "100 $PLudwig IX.", ["$PLudwig$nIX."]),
    ("numbering-position", "100 $PPius X$lPapst", ["$PPius$nX.$lPapst"]),
    ("numbering-position", "100 $PHeinrich LXXII.", ["$PHeinrich$nLXXII."]),
    ("numbering-position", "100 $POtto I. der Große", ["$POtto$nI.$lder Große"]),
    ("kinship-term", "100 Saur, Karl Otto, Jr.", ["Saur, Karl Otto$lJr."]),
    ("kinship-term", "100 King, Martin Luther Jr.", ["King, Martin Luther$lJr."]),
    ("kinship-term", "100 Dumas, Alexandre, père", ["Dumas, Alexandre$lpère"]),
    ("kinship-term", "100 Dumas fils, Alexandre", ["Dumas, Alexandre$lfils"]),
    ("numbering-position", "100 $POtto$lII., Bayern, Herzog", ["$POtto$nII.$lBayern, Herzog"]),
    ("kinship-term", "100 Strauss, Johann, Sohn", ["Strauss, Johann$lSohn"]),
    ("kinship-term", "100 Bruegel, Pieter, de Oude", ["Bruegel, Pieter$lde Oude"]),
    ("kinship-term", "100 Herrera, Francisco el Viejo", ["Herrera, Francisco$lel Viejo"]),
    ("kinship-term", "100 Cranach, Lucas d.J.", ["Cranach, Lucas$ld.J."]),
    ("kinship-term", "100 Crébillon, fils", ["Crébillon$lfils"]),
    ("kinship-term", "100 Hatfield, Frederick C., II.", ["Hatfield, Frederick C.$lII."]),
    ("kinship-term", "100 Ford, Henry III", ["Ford, Henry$lIII."]),
    ("addition-in-prefix", "400 $PKlemens$nXII.$cPapst", ["$PKlemens$nXII.$lPapst"]),
    ("addition-in-prefix", "100 $PBernadette$c Heilige", ["$PBernadette$lHeilige"]),
    ("addition-in-prefix", "100 $PAngelico$cFra", ["$PAngelico$lFra"]),
    ("addition-in-prefix", "100 Sade, Donatien$cmarquis de", ["Sade, Donatien$lmarquis de"]),
    (
        "addition-in-prefix",
        "100 $PNikolaus$cvon Kues$lKardinal",
        ["$PNikolaus$lvon Kues, Kardinal"],
    ),
    ("phrase-variant", "100 Seuss, Dr.", ["Seuss, Dr.", "$PDr. Seuss"]),
    ("phrase-variant", "100 Staël, Madame$cde", ["Staël, Madame$cde", "$PMadame de Staël"]),
]


@pytest.mark.parametrize(("rule", "wrong", "right"), FIXED)
def test_a_wrong_form_is_fixed(rule, wrong, right):
    assert names_after_fix(wrong, rule) == right


@pytest.mark.parametrize(
    "text",
    [
        "100 $PMalcolm X",
        "100 $PChristiane F.",
        "008 pip\n100 $PAnna V.",
        "100 $PMeister I. V.",
        "100 $POttokar Přemysl$nII.$lBöhmen, König",
        "100 $PVeuve de Balthazar Arnoullet",
        "100 $PMr. Latimer‘s Brother",
        "100 Miller, John$lMD",
        "100 Petrov, Ivan V.",
        "100 Zhang, Jun.",
        "100 Wells, Junior",
        "100 Park, Hye Sohn",
        "100 Jansen de Jonge, Anna D.J.",
        "100 Ford, Henry$lII.",
        "100 Senior, Nassau William",
        "100 Silva Júnior, José",
        "043 XD-BR\n100 Silva Jr., José",
        "100 Landes, M.",
        "100 Nguyen, Thi Van",
        "100 Goethe, Johann\n400 Gete, Iogann$cfon\n400 Hamida, Amor$cBen\n400 Beeck, Jan$cop",
        "100 Saur, Karl\n400 Saur, Karl, Jr.\n700 $PSaur, Karl\n400 $PKarl II",
        "100 $PDionysius$lPseudo-Areopagita\n400 $PPseudo-Dionysius",
        "100 Thomas, Ada\n400 $PPseudonyma",
    ],
)
def test_a_near_neighbour_raises_nothing(text):
    assert findings(text) == []


def test_a_pseudo_name_is_named():
    (found,) = findings("100 $POrigenes\n400 $PPseudo-Origenes")
    assert (found.rule, found.value) == ("pseudo-name-variant", "Pseudo-Origenes")


def from_aleph(line):
    (fields,) = parse_lines([line])
    return Record(tuple(fields))


@needs_spec
def test_of_all_names_in_the_specification_only_the_misprints_are_faulted():
    faulted, count = set(), 0
    for path in SPEC.glob("*.txt"):
        for text in path.read_text().replace("*", "").replace("\\", "").splitlines():
            found = re.search(r"(?:^|\t)\s*([14]00 [$A-Z][^\t\[]*)", text)
            if not found or path.name.startswith("cerl"):
                continue
            name = found[1].strip().replace("$I", "$l")
            is_aleph = " $" in name[4:] or re.match(r"... \$\w ", name)
            record = from_aleph(name) if is_aleph else parse_record(name)
            count += 1
            faulted |= {
                (f.rule, f.value.strip()) for f in findings(record) if f.level != Level.HINT
            }
    assert count > 150
    assert faulted == {
        ("addition-in-prefix", "Heilige"),
        ("forename-ellipsis", "..."),
        ("personal-name-comma", "Grün, Anselm"),
    }


words = st.sampled_from(
    [
        "Otto",
        "Berg",
        "von",
        "Von",
        "de",
        "la",
        "d'",
        "Ben",
        "Mc",
        "Jr.",
        "père",
        "II",
        "IX.",
        ",",
        "-",
        "...",
        "Papst",
        "Dr.",
    ]
)
texts = st.lists(words, min_size=1, max_size=3).map(" ".join)


@settings(derandomize=True, deadline=None, max_examples=150)
@given(st.sampled_from(["da", "dca", "a", "P", "Pn", "Pcl", "dal"]), st.lists(texts, min_size=3))
def test_a_fix_brings_no_error_and_changes_nothing_twice(codes, values):
    record = stored("043 XA-DE", Field("100", tuple(zip(codes, values, strict=False))))
    for found in findings(record):
        for fix in found.fixes:
            fixed: Record = fix.apply(record)
            assert fixed != record
            assert fix.apply(fixed) == fixed
            assert not findings(fixed, "name-missing", "subfield-repeated")


@pytest.mark.parametrize("dots", ["...", "…"])
def test_dots_straight_after_the_comma_go_in_two_steps(dots):
    (spaced,) = names_after_fix(f"100 Müller,{dots}", "text-spacing")
    assert names_after_fix(f"100 {spaced}", "forename-ellipsis") == ["Müller"]
