from dataclasses import replace

import pytest

from gndedit.formats.base import Output, Read, SetAside, Skipped
from gndedit.gnd.catalogue import FileCatalogue
from gndedit.gnd.record import DATES, Field, Link, NameDetails, Record
from tests.formats.conversions import items, losses, records, written

PLAIN = """\
001@ $0-
002@ $0Tp1
003@ $0900000015
028A $dIda$cvon$aMöwe
028R $912$7Tp1$Vpiz$Agnd$012$E1801$B1870$aMöwe$dJan$cvon$4bezf
022R $934$7Tp1$Vpiz$Agnd$012$E1801$dJan$aMöwe$7Tu1$Vwit$Agnd$034-5$tDas @Meer$n2$4rela
041P $Leng$956$aPilots$SDLC$0sh1
047A/03 $eDE-0
050C $a5 $$ oder 7 ƒ <&>

"""
NORMALIZED = "002@ \x1f0Tp1\x1e003@ \x1f012\x1e028A \x1fdIda\x1faMöwe\x1e"
PPXML = """<searchRetrieveResponse><records><record><recordData>
<p:record xmlns:p="http://www.oclcpica.org/xmlns/ppxml-1.0"><p:global>
<p:tag id="002@" occ=""><p:subf id="0">Tp1</p:subf></p:tag>
<p:tag id="047A" occ="3"><p:subf id="e">DE-0</p:subf></p:tag>
</p:global></p:record></recordData></record></records></searchRetrieveResponse>"""


@pytest.mark.parametrize("name", ["pica", "pica-plain", "pica-winibw", "pica-xml"])
def test_nothing_is_lost_in_any_spelling(name):
    output = Output()
    text = written(records(PLAIN * 2), name, output)
    assert "Mo\u0308we" in text
    assert (output.written, losses(output)) == (2, {})
    assert written(records(text), "pica-plain") == PLAIN * 2


def test_an_expansion_becomes_the_link():
    (record,) = records(PLAIN)
    heading = (("d", "Jan"), ("c", "von"), ("a", "Möwe"))
    dates = (("a", "1801"), ("b", "1870"))
    link = Link("12", "12", type="Tp1", entity="piz", heading=heading, dates=dates)
    assert record.first("500") == Field("500", (("4", "bezf"),), link)
    work = record.first("530").link
    assert (work.idn, work.gnd, work.heading) == ("34", "34-5", (("a", "Das @Meer"), ("n", "2")))
    assert (work.creator.gnd, work.creator.type) == ("12", "Tp1")


def test_an_old_expansion_is_kept_until_the_field_changes():
    field = records(PLAIN)[0].first("500")
    stored = replace(field, link=replace(field.link, local=7), key="k")
    assert "$B1870$aMöwe$dJan" in written([Record((stored,))], "pica-plain")
    edited = field.with_subfields([("4", "beza")])
    assert "$G1870$dJan$aMöwe$cvon$4beza" in written([Record((edited,))], "pica-plain")


def test_a_link_without_idn_is_resolved_or_becomes_text():
    link = Link(gnd="34-5", heading=(("a", "Lotsin"),))
    record = Record((Field("550", (("4", "berc"),), link),))
    output = Output()
    assert written([record], "pica-plain", output) == "041R $aLotsin$4berc\n\n"
    assert "no known IDN" in next(iter(losses(output)))
    output = Output(FileCatalogue(records("003@ $034\n007K $agnd$034-5\n041A $aLotsin")))
    assert written([record], "pica-plain", output) == "041R $934$Agnd$034-5$aLotsin$4berc\n\n"
    assert not output.losses


@pytest.mark.parametrize("name", ["pica3", "pica", "pica-plain", "pica-winibw", "pica-xml"])
def test_what_has_no_place_is_counted(name):
    layout = Field("marc:LDR", (("a", "x"),))
    subfields = (("a", "Mö\nwe"), (DATES, "1801-"), ("marc:q", "x"))
    variant = Field("400", subfields, details=NameDetails(automated=True, sources=("VD17",)))
    empty, output = Record((layout,)), Output()
    text = written(
        [Record((layout, Field("marc:BEA", (("a", "x"),)), variant)), empty], name, output
    )
    assert records(text) == [Record((Field("400", (("a", "Mö we"),)),))]
    assert {"MARC BEA", "400 MARC $q"} < set(losses(output))
    assert len(output.losses) == 5
    assert (output.written, [record for record, _ in output.refused]) == (1, [empty])


@pytest.mark.parametrize("end", ["\n", "\r\n", "\x1d", "\x1d\n"])
def test_record_ends(end):
    assert records(NORMALIZED + end + NORMALIZED) == records(NORMALIZED) * 2


@pytest.mark.parametrize("name", ["pica", "pica-plain", "pica-winibw"])
def test_winibw_under_any_name(name):
    text = "SET: S1 PPN: 12\n\n002@ ƒ0Tp1\n\n003@ ƒ012\n028A ƒdIdaƒaMöwe\n"
    assert records(text, name) == records(text.encode("cp1252"), name) == records(NORMALIZED)


def test_ppxml_in_an_envelope():
    assert records(PPXML) == records("002@ $0Tp1\n047A/03 $eDE-0")


def test_a_dropped_occurrence_is_understood_and_left_as_it_was():
    text = "047A $eDE-0\n070A $0(DE-588)12\n028A/00 $PIda\n\n"
    assert [field.tag for field in records(text)[0].fields] == ["903", "983", "100"]
    assert written(records(text), "pica-plain") == text


def test_a_leading_combining_mark_does_not_fuse_with_its_code():
    assert records("050C \x1fa\u0308x\x1e")[0].value("667", "a") == "\u0308x"


@pytest.mark.parametrize(
    "fault", ["02! \x1fax\x1e", "050C \x1f\x1e", "050C \x1fa\x00\x1e", "050C \x1fa"]
)
def test_a_broken_record_is_set_aside(fault):
    _, broken, last = items(f"{NORMALIZED}\n{NORMALIZED}{fault}\n{NORMALIZED}")
    assert isinstance(broken, SetAside)
    assert (broken.position.number, broken.position.line, broken.identifier) == (2, 2, "12")
    assert broken.raw == f"{NORMALIZED}{fault}\n".encode()
    assert isinstance(last, Read)


def test_a_broken_plain_record_names_its_line():
    broken, last = items("003@ $012\n028A Möwe\n\n028A $PIda")
    assert (broken.position.line, broken.identifier) == (2, "12")
    assert isinstance(last, Read)


@pytest.mark.parametrize(("record_type", "kind"), [("Aau", "title"), ("Tk1", "classification")])
def test_other_records_are_skipped(record_type, kind):
    for text in (NORMALIZED, PLAIN, PPXML):
        (item,) = items(text.replace("Tp1", record_type))
        assert isinstance(item, Skipped)
        assert item.kind == kind
