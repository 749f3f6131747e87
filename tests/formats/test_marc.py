"""What MARC's fields mean: today's DNB form out, older forms and dialects in."""

from dataclasses import replace

import pytest

from gndedit.formats.base import Output
from gndedit.formats.pica3 import format_line, parse_line
from gndedit.gnd.catalogue import FileCatalogue
from gndedit.gnd.record import Field, Link
from tests.formats.conversions import delivered, losses, records
from tests.formats.lossless import assert_nothing_lost
from tests.formats.marc_text import marc, marc_lines

ONTOLOGY = "https://d-nb.info/standards/elementset/gnd#"
PICA = """\
001A $00000:02-03-04
001B $01111:05-06-07$t08:09:10.000
002@ $0Tp1
003@ $0900000015
003U $ahttp://d-nb.info/gnd/900000015
004B $apiz
007K $agnd$0900000015
007N $apnd$0900000023$vzg
008A $af$as
010E $erda
028@ $dIda$aSturm$4nafr$vbis 1925
028@ $UCyrl$Lrus$dИда$aМёве
028A $dIda$cvon$aMöwe$lGräfin
032T $af
042A $a12.2p$a16.5p
042B $aXA-DE
046G $aDie @Flut$f1930
047A/03 $eDE-0
047A/03 $rDE-1
060R $a1901$b1980$4datl
065R $9040000001$Agnd$04000000-1$aHusum$4ortg
"""
TODAY = f"""\
001 900000015
003 DE-101
005 20070605080910.0
008 040302n||azznnaabn           | aaa    |c
024 7# $a900000015$0http://d-nb.info/gnd/900000015$2gnd
035 ## $a(DE-101)900000015
035 ## $a(DE-588)900000015
035 ## $z(DE-588a)900000023$9v:zg
040 ## $aDE-0$cDE-0$9r:DE-1$bger$d1111$erda
042 ## $agnd1
043 ## $cXA-DE
065 ## $a12.2p$2sswd
065 ## $a16.5p$2sswd
075 ## $bp$2gndgen
075 ## $bpiz$2gndspec
079 ## $ag$qf$qs
100 1# $aMöwe, Ida <<von>>$cGräfin$d1901-1980
375 ## $a2$2iso5218
400 1# $aSturm, Ida$d1901-1980$4nafr$4{ONTOLOGY}EarlierNameOfThePerson$wr$iFrueherer Name\
$eFrueherer Name$9v:bis 1925
400 1# $9U:Cyrl$9L:rus$aМёве, Ида$d1901-1980
548 ## $a1901-1980$4datl$4{ONTOLOGY}dateOfBirthAndDeath$wr$iLebensdaten
551 ## $0(DE-101)040000001$0(DE-588)4000000-1$0https://d-nb.info/gnd/4000000-1$aHusum\
$4ortg$4{ONTOLOGY}placeOfBirth$wr$iGeburtsort
672 #0 $a<<Die>> Flut$f1930
"""
OF_2014 = """\
001 900000015
003 DE-101
024 7# $ahttp://d-nb.info/gnd/900000015$2uri
035 ## $a(DE-101)900000015
079 ## $ag$bp$c3$qf$vpiz
100 1# $aMöwe, Ida
551 ## $0(DE-101)040000001$0(DE-588)4000000-1$aHusum$9g:Nordsee$94:ortg$wr$iGeburtsort
692 ## $aEbbe
"""
UNION_CATALOGUE = """\
001 123456789
003 DE-627
005 201701021304
035 ## $a(DE-588)900000015
035 ## $a(DE-576)111
040 ## $aDE-627$bger$dDE-21$dDE-16
079 ## $ag$bp$cv$qf$vpiz
100 1# $aMöwe, Ida
551 ## $0(DE-627)222$0(DE-588)4000000-1$aHusum$4ortg$wr$iGeburtsort
880 1# $6400-01/(N$aМёве, Ида
BEA 1# $aintern
"""
PUNCTUATED = """\
001 n 00000001
100 1# $aMoewe, I. M.$q(Ida Marie),$d1901-1980.
400 1# $wnna$aSturm, Ida,$d1901-1980
"""
UNPUNCTUATED_LEADER = "00000nz  a2200000n  4500"


def read(text, **options):
    (record,) = records(marc(text, **options))
    return record


def pica3(record, *tags):
    return [format_line(field) for field in record.all(*tags)]


def test_pica_goes_out_in_todays_form():
    output = Output()
    assert marc_lines(records(PICA)[0], output) == TODAY.splitlines()
    assert not output.losses


@pytest.mark.parametrize("name", ["marc", "marcxml"])
def test_todays_form_comes_in_as_its_pica(name):
    (record,) = records(marc(TODAY, name))
    assert records(delivered([record], "pica")) == records(PICA)


@pytest.mark.parametrize("name", ["marc", "marcxml"])
@pytest.mark.parametrize("text", [TODAY, OF_2014, UNION_CATALOGUE, PUNCTUATED], ids=range(4))
def test_nothing_is_lost(text, name):
    data = marc(text, name, UNPUNCTUATED_LEADER)
    assert_nothing_lost(data, delivered(records(data), name), name)


def test_the_form_of_2014_is_understood_and_brought_up_to_date():
    record = read(OF_2014)
    assert pica3(record, "005", "008", "672") == ["005 Tp3", "008 piz", "672 Ebbe"]
    assert pica3(record, "551") == ["551 !040000001!Husum$gNordsee$4ortg"]
    lines = marc_lines(record)
    assert {"042 ## $agnd3", "075 ## $bpiz$2gndspec", "672 #0 $aEbbe"} <= set(lines)
    assert f"$4ortg$4{ONTOLOGY}placeOfBirth" in lines[-2]


def test_a_union_catalogues_own_ids_are_not_taken_for_the_dnbs():
    record = read(UNION_CATALOGUE)
    assert (record.gnd_number, record.idn) == ("900000015", "")
    link = record.first("551").link
    assert (link.idn, link.gnd, link.other_ids) == ("", "4000000-1", ("(DE-627)222",))
    assert record.first("400").subfields == (("U", "Cyrl"), ("d", "Ида"), ("a", "Мёве"))
    output = Output()
    delivered([record], "pica", output)
    assert any("BEA" in what for what in losses(output))


@pytest.mark.parametrize("line", ["079 ## $ag$bd", "075 ## $bd$2gndgen"])
def test_a_type_that_the_gnd_lacks_gets_no_second_one(line):
    assert marc_lines(read(f"{line}\n150 ## $aFlut")) == [line, "150 ## $aFlut"]


def test_punctuation_is_no_part_of_a_name_and_lone_dates_become_548():
    record = read(PUNCTUATED, leader=UNPUNCTUATED_LEADER)
    assert [record.value(tag, "d") for tag in ("100", "400")] == ["I. M.", "Ida"]
    assert pica3(record, "548") == ["548 1901$b1980$4datl"]


def test_an_edit_changes_only_its_own_field():
    record = read(UNION_CATALOGUE)
    edited = record.with_fields((*record.fields, parse_line("400 Sturm, Ida")))
    assert set(marc_lines(edited)) ^ set(marc_lines(record)) == {"400 1# $aSturm, Ida"}


def test_new_dates_reach_every_name_however_it_was_spelt():
    record = read(PUNCTUATED, leader=UNPUNCTUATED_LEADER)
    ((at, _),) = record.positions("548")
    lines = marc_lines(record.replacing(at, parse_line("548 1902$b1980$4datl")))
    assert [line[:3] for line in lines if "1902-1980" in line] == ["100", "400", "548"]
    assert not any("1901" in line for line in lines)


def test_a_work_is_a_name_and_title_in_marc():
    (work,) = records("005 Tu1\n130 Die @Flut\n430 Hochwasser\n500 Möwe, Ida$4aut1")
    lines = marc_lines(work)
    assert {"100 1# $aMöwe, Ida$t<<Die>> Flut", "400 1# $aMöwe, Ida$tHochwasser"} <= set(lines)
    (again,) = records(delivered([work], "marc"))
    assert again.all("130", "430", "500") == work.all("130", "430", "500")


@pytest.mark.parametrize(
    ("typed", "line"),
    [
        ("100 $PIda$nII.$lÄbtissin", "100 0# $aIda$bII.$cÄbtissin"),
        ("008 pif\n100 $PMöwe$lFamilie", "100 3# $aMöwe$cFamilie"),
        ("100 Möwe, Ida\n548 $d16. Jh.$4datl", "100 1# $aMöwe, Ida$dca. 16. Jh."),
        ("100 Möwe, Ida\n548 $b1580$4datl", "100 1# $aMöwe, Ida$d-1580"),
        ("100 Möwe, Ida\n024 isni: 0000 0001", "024 7# $a0000 0001$2isni"),
        ("100 Möwe, Ida\n083 T2--43$d2", "083 04 $z2$a43$9d:2$223/ger"),
        ("100 Möwe, Ida\n700 Moewe, Ida$SDLC$0n 1$2naf", "700 17 $0(DLC)n 1$aMoewe, Ida$2naf"),
    ],
)
def test_a_field_there_and_back(typed, line):
    (record,) = records(f"005 Tp1\n{typed}")
    assert line in marc_lines(record)
    (again,) = records(delivered([record], "marc"))
    assert set(record.fields) <= set(again.fields)


def test_a_redirect_needs_no_heading():
    text = "001 900000023\n003 DE-101\n682 ## $iUmlenkung$0(DE-588)900000015$aMöwe, Ida"
    record = read(text, leader="00000xz  a2200000nc 4500")
    assert (record.is_redirect, record.heading) == (True, None)
    assert record.first("682").link.gnd == "900000015"
    assert delivered([record], "marc")[5:6] == b"x"


def test_a_deletion_may_be_no_more_than_its_number():
    assert read("001 900000023\n003 DE-101", leader="00000dz  a2200000nc 4500").is_deletion


def test_a_new_record_gets_no_invented_number():
    (record,) = records("005 Tp1\n100 Möwe, Ida")
    link = Link(local=8, heading=(("d", "Jan"), ("a", "Möwe")))
    record = replace(record, id=7, fields=(*record.fields, Field("500", (), link)))
    output = Output()
    assert "500 1# $aMöwe, Jan" in marc_lines(record, output)
    assert losses(output) == {"500: link to a record without a number": 1}
    output.catalogue = FileCatalogue()
    output.catalogue.isil = "DE-0"
    lines = marc_lines(record, output)
    assert {"001 7", "003 DE-0", "500 1# $0(DE-0)8$aMöwe, Jan"} <= set(lines)
    assert not any("DE-588" in line or "d-nb.info" in line for line in lines)


def test_what_has_no_place_in_marc_is_counted():
    output = Output()
    marc_lines(records("001@ $0x\n028A $aMöwe\n028@ $T01$UCyrl$aМёве\n028@ $T01$aX")[0], output)
    assert losses(output) == {"001@": 1, "400 $T": 2}
