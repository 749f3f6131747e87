import io
from datetime import UTC, datetime

import pytest
from openpyxl import Workbook

from gndedit.deliveries import checking, files, sending
from gndedit.deliveries.answers import previewing, reading
from gndedit.deliveries.counting import count_unsettled
from gndedit.deliveries.models import UNSETTLED, Delivery, Item, Kind
from gndedit.dnb.oai import Repository
from gndedit.duplicates import merging
from gndedit.exchange.dnb.sync import sync
from gndedit.exchange.exports.select import outgoing
from gndedit.exchange.imports.batch import import_batch
from gndedit.formats.base import Output
from gndedit.formats.pica3 import parse_line, parse_record
from gndedit.formats.registry import write
from gndedit.gnd.order import with_field, with_only
from gndedit.jobs.worker import run_pending
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.flags.duplicates import open_pairs
from gndedit.records.models import Status, StoredRecord, Work
from gndedit.records.storage.rows import load_record
from tests.deliveries.agency import (
    CODES,
    ISIL,
    add,
    apply,
    as_file,
    deliver,
    effects,
    file_of,
    fresh,
    from_gnd,
    gnd,
    link,
    numbered,
    person,
    preview,
    records_in,
    sign_all,
    status_of,
)
from tests.dnb.server import dnb  # noqa: F401
from tests.stateful.pages import posting_to
from tests.stored import lines

FORMATS = ["marcxml", "marc", "pica3", "pica", "pica-plain"]


@pytest.fixture
def anna(cataloguer):
    return person(cataloguer, more="548 1901$b1980$4datl\n400 Weberin, Anna\n551 Zwönitz$4ortg\n")


@pytest.fixture
def otto(cataloguer):
    return person(cataloguer, "Quastenberg, Otto")


def unsettled():
    ids = list(Item.objects.filter(UNSETTLED).values_list("record", flat=True))
    assert count_unsettled(Delivery.objects.all()).total() == len(ids)
    return ids


def test_lists_of_many_shapes_are_read(anna, otto, editor):
    deliver(editor)
    a, o, one, two = anna.pk, otto.pk, gnd(1), gnd(2)
    for text in (
        f"{a};{one}\n{o};{two}\n",
        f"{a},{one}\r\n{o},{two}\r\n",
        f"{a}\t{one}\n\n{o}\t{two}",
        f"{a:03} {one}\n{o:03} {two}\n",
        f"{a:03}\t{one}\n\n{o:03}\t{two}",
        f"{a:03}\tWeber, Anna\t{one}\n{o:03}\tQuastenberg, Otto\t{two}\n",
        f"#{a} -> (DE-588){one}\n#{o} -> https://d-nb.info/gnd/{two}\n",
        f"{one};({ISIL}){a}\n{two};({ISIL}){o}\n",
        f"{a}, {one}\n{o}, {two}\n",
        f"{a}.0,{one}.0\n{o}.0,{two}\n",
        f"id,gnd\n{a},{one}\n{o},{two}\n",
        f"Ihre Nummer;Unsere Nummer\n{a};{one}\n{o};{two}\n",
        f"Lieferung vom Mai\nLfd. Nr.;Lokale ID;GND-Nummer\n{o};{a};{one}\n{a};{o};{two}\n",
        f"{a};Weber, Anna;{one}\n{o};Quastenberg, Otto;{two}\n",
        f"Name;Lebensdaten;GND\nWeber, Anna;1901-1980;{one}\nQuastenberg, Otto;1901-1980;{two}\n",
    ):
        answer = preview(editor, text)
        assert effects(answer) == [("numbered", a), ("numbered", o)], text
        assert [line.gnd for line in answer.lines.order_by("pk")] == [one, two], text
    assert fresh(anna).gnd is None


def test_what_cannot_be_trusted_does_nothing(anna, otto, editor):
    deliver(editor)
    a, o, one = anna.pk, otto.pk, gnd(1)
    for text, expected in (
        (f"{a};{one[:-3]}99{one[-1]}", ["fault"]),
        (f"9999;{one}", ["fault"]),
        (f"(DE-99){a};{one}", ["fault"]),
        (f"{a};{one}\n{o};{one}", ["doubt", "doubt"]),
        (f"{a};{one}\n{a};{gnd(2)}", ["doubt", "doubt"]),
        (f"{a};{one}\n{a};abgelehnt", ["doubt", "doubt"]),
        (f"{a};{one};{gnd(2)}", ["fault"]),
        (f"{a};{one};Dublette zu {gnd(2)}", ["fault"]),
        (f"{a};4005728-8", ["fault"]),
        (f"Nr.;Name;GND\n{o};Weber, Anna;{one}", ["doubt"]),
        (f"{o};Weber, Anna;{one}", ["doubt"]),
        (f"ID;GND;Status\n{a};;in Bearbeitung\n{o};;", ["nothing", "nothing"]),
        ("Guten Tag, anbei die Nummern.", []),
    ):
        assert [effect for effect, _ in effects(preview(editor, text))] == expected, text


def test_a_remark_acts_only_if_it_is_plain(anna, editor):
    changed = from_gnd()
    add(changed, "678 $bPhilosoph")
    deliver(editor)
    new, old = f"{anna.pk};{gnd(1)}", f"{changed.pk};{gnd(900)}"
    for row, expected in (
        (f"{new};keine Dublette, neu angelegt", "numbered"),
        (f"{new};Beruf ergänzt", "numbered"),
        (f"{new};angelegt, aber Lebensdaten fehlen", "doubt"),
        (f"{new};bereits angelegt", "doubt"),
        (f"{new};Person ist schon in der GND", "exists"),
        (f"{anna.pk};;abgelehnt, vgl. {gnd(900)}", "refused"),
        (f"{anna.pk};;noch zu wenige Merkmale", "refused"),
        (f"{anna.pk};;noch nicht angelegt", "nothing"),
        (f"{anna.pk};;x", "doubt"),
        (f"{old};keine Einwände", "accepted"),
        (f"{old};erl.", "accepted"),
        (f"{old};nicht übernommen", "refused"),
        (f"{old};678 übernommen, 400 abgelehnt", "doubt"),
        (f"{old};korrigiert", "doubt"),
        (f"{old};ok?", "doubt"),
        (f"{old};teilweise übernommen", "doubt"),
        (f"{new};evtl. Dublette", "doubt"),
        (f"{anna.pk};;angelegt als Nr.{gnd(1)}", "numbered"),
        (f"{anna.pk};;{gnd(1)}", "numbered"),
        (f"{anna.pk};;identisch mit {gnd(1)}", "exists"),
        (f"{anna.pk};;schon vorhanden, siehe {gnd(1)}", "exists"),
        (f"{anna.pk};;vgl. {gnd(1)}", "doubt"),
        (f"{anna.pk};;angelegt, Vater {gnd(1)} verknüpft", "doubt"),
        (f"{anna.pk};;Vater {gnd(900)} ist schon vorhanden", "doubt"),
        (f"{anna.pk};;Ort 4005728-8 fehlt", "refused"),
        (f"{changed.pk};;ok, Beziehung zu {gnd(1)} ergänzt", "accepted"),
    ):
        assert effects(preview(editor, f"ID;GND;Bemerkung\n{row}"))[0][0] == expected, row


def test_an_answer_in_pdf_is_named_for_what_it_is(anna, editor):
    answer = preview(editor, f"%PDF-1.4\n{anna.pk} 0 obj\n{anna.pk} 0 R\n")
    assert (effects(answer), "PDF" in answer.fault["en"]) == ([], True)


def test_a_header_can_be_the_verdict(anna, editor):
    changed = from_gnd()
    add(changed, "678 $bPhilosoph")
    deliver(editor)
    for text, expected in (
        (f"ID;GND;Dublette zu\n{anna.pk};;{gnd(1)}", "exists"),
        (f"ID;vorhandene GND-Nummer\n{anna.pk};{gnd(1)}", "exists"),
        (f"ID;GND;Dublette?\n{anna.pk};{gnd(1)};x", "exists"),
        (f"ID;GND;Dublette?\n{anna.pk};{gnd(1)};nein", "numbered"),
        (f"Name;Lebensdaten;Ergebnis\nWeber, Anna;1901-1980;{gnd(1)}", "numbered"),
        (f"ID;GND angelegt\n{anna.pk};{gnd(1)}", "numbered"),
        (f"ID;GND;abgelehnt\n{anna.pk};;x", "refused"),
        (f"ID;übernommen\n{changed.pk};ja", "accepted"),
        (f"ID;übernommen\n{changed.pk};nein", "refused"),
        (f"ID;Fehler\n{changed.pk};nein", "nothing"),
    ):
        assert [effect for effect, _ in effects(preview(editor, text))] == [expected], text


def test_the_preview_warns_of_numbers_for_undelivered_records(anna, cataloguer, editor, desk):
    deliver(editor)
    later = person(cataloguer, "Stern, Else")
    answer = preview(editor, f"{anna.pk};{gnd(1)}\n{later.pk};{gnd(2)}")
    (warning,) = desk.open(answer.get_absolute_url()).alerts("warning")
    assert warning.startswith("1 line gives a number to a record that was never delivered.")


def test_a_number_after_a_withdrawal_or_refusal_ends_the_wait(anna, otto, cataloguer, editor):
    edited = person(cataloguer, "Stern, Else")
    delivery = deliver(editor)
    apply(preview(editor, f"{otto.pk};abgelehnt"))
    sending.withdraw(delivery.pk, by=editor)
    add(edited, "678 $bMalerin")
    records = (anna, otto, edited)
    apply(preview(editor, "".join(f"{one.pk};{gnd(one.pk)}\n" for one in records)))
    assert [status_of(one) for one in records] == ["gnd", "gnd", Status.IN_PROGRESS]
    (item,) = deliver(editor).items.all()
    assert (item.record, item.content.records()[0].values("100")) == (edited, ["Stern"])


def test_a_name_in_a_list_without_a_header_is_no_remark(cataloguer, editor):
    named = person(cataloguer, "Fehlen, Kein")
    deliver(editor)
    assert effects(preview(editor, f"{named.pk};Fehlen, Kein;{gnd(1)}"))[0][0] == "numbered"
    assert effects(preview(editor, f"{named.pk};Fehlen, Kein;"))[0][0] == "nothing"


def test_an_editor_says_once_what_a_remark_means(editor, desk):
    changed = [from_gnd(name, at) for at, name in enumerate(("Jonas, Hans", "Stern, Else"))]
    for one in changed:
        add(one, "678 $bNachlass")
    deliver(editor)
    answer = preview(editor, "".join(f"{one.pk};passt so\n" for one in changed))
    page = desk.open(answer.get_absolute_url())
    assert not page.form(posting_to("/apply/"))
    page = page.form("//button[contains(@value, ':accepted')]").send()
    page.form(posting_to("/apply/")).send()
    assert [status_of(one) for one in changed] == ["gnd", "gnd"]


def test_a_sync_finds_what_the_gnd_has_taken(anna, otto, editor, dnb):  # noqa: F811
    taken, passed_over = from_gnd(), from_gnd("Stern, Else", 901)
    for one in (taken, passed_over):
        add(one, "678 $bNachlass")
    delivery = deliver(editor)
    new, changed = (records_in(file_of(delivery, kind=kind)) for kind in (Kind.NEW, Kind.CHANGED))
    without = changed[1].with_fields(field for field in changed[1].fields if field.tag != "678")
    stranger = parse_record(f"{CODES}100 Fremd, Fritz\n")
    for record, serial in ((new[0], 1), (changed[0], 900), (without, 901), (stranger, 2)):
        dnb.hold(numbered(record, serial, keep_id=False))
    list(sync(Repository(dnb.oai), since=datetime(2024, 1, 1, tzinfo=UTC)))
    assert (fresh(anna).gnd, StoredRecord.objects.count()) == (gnd(1), 4)
    assert [status_of(one) for one in (anna, taken)] == ["gnd", "gnd"]
    assert sorted(unsettled()) == [otto.pk, passed_over.pk]


def test_a_small_answer_with_much_to_do_goes_on_as_a_job(anna, otto, editor, monkeypatch):
    monkeypatch.setattr(previewing, "AT_ONCE", 1)
    deliver(editor)
    by_name = f"Name;Lebensdaten;GND\nWeber, Anna;1901-1980;{gnd(1)}\n"
    for text, ids in ((by_name, [anna]), (f"{anna.pk};{gnd(1)}\n{otto.pk};{gnd(2)}", [anna, otto])):
        answer = preview(editor, text)
        assert (answer.job.is_done, effects(answer)) == (True, [("numbered", a.pk) for a in ids])


def test_every_sheet_of_a_workbook_is_read_or_named(anna, otto, editor):
    deliver(editor)
    book, data = Workbook(), io.BytesIO()
    for title, rows in {
        "Angelegt": [["ID", "GND"], [anna.pk, gnd(1)]],
        "Abgelehnt": [["ID", "Grund"], [otto.pk, "Quelle?"]],
        "Hinweise": [["Mit freundlichen Grüßen"], ["Ihre Redaktion"]],
    }.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(data)
    expected = [("numbered", anna.pk), ("refused", otto.pk), ("fault", None)]
    assert effects(preview(editor, data.getvalue())) == expected


def test_a_new_record_that_is_merged_here_waits_for_nothing(anna, otto, editor):
    deliver(editor)
    merging.merge(fresh(anna), fresh(otto), by=editor)
    assert unsettled() == [anna.pk]
    apply(preview(editor, f"{otto.pk};{gnd(1)}"))
    assert (fresh(anna).gnd, unsettled()) == (gnd(1), [])


def test_our_table_comes_back_filled_in(anna, otto, cataloguer, editor):
    changed, twin, held = from_gnd(), person(cataloguer, "Stern, Else"), from_gnd("Stern, E.", 7)
    add(changed, "678 $bPhilosoph")
    text = b"".join(files.answer_table(deliver(editor))).decode("utf-8-sig")
    filled = {
        anna.pk: [int(gnd(1)) if gnd(1).isdecimal() else gnd(1), ""],
        otto.pk: ["", "Zu wenige Merkmale"],
        changed.pk: [gnd(900), "übernommen"],
        twin.pk: ["", f"Bereits vorhanden: {gnd(7)}"],
    }
    header, *rows = (line.split(";") for line in text.splitlines())
    book, data = Workbook(), io.BytesIO()
    for row in (header, *(row[:4] + filled[int(row[0].partition(")")[2])] for row in rows)):
        book.active.append(row)
    book.save(data)
    answer = apply(preview(editor, data.getvalue()))
    assert [effect for effect, _ in effects(answer)] == [
        "numbered",
        "refused",
        "accepted",
        "exists",
    ]
    assert (fresh(anna).gnd, status_of(anna), status_of(changed)) == (gnd(1), "gnd", "gnd")
    work = Work.objects.get(pk=otto.pk)
    assert (work.status, work.author) == (Status.SENT_BACK, cataloguer)
    assert work.sign_off.comment == "Zu wenige Merkmale"
    assert (unsettled(), open_pairs().filter(other=twin, record=held).count()) == ([twin.pk], 1)
    merging.merge(fresh(held), fresh(twin), by=editor)
    assert unsettled() == []
    sign_all(editor)
    assert "not changed since" in str(checking.begin(editor).items.get(record=otto).objections)


@pytest.mark.parametrize("way", ["answer", "import"])
@pytest.mark.parametrize("keep_id", [True, False], ids=["id", "stripped"])
@pytest.mark.parametrize("name", FORMATS)
def test_records_that_come_back_are_not_stored_twice(name, keep_id, way, anna, otto, editor):
    link(anna, otto)
    sent = records_in(file_of(deliver(editor), name))
    back = [numbered(record, at, keep_id=keep_id) for at, record in enumerate(sent)]
    back[0] = with_only(back[0], parse_line("043 XA-DE-SN"))
    for _ in range(2):
        if way == "answer":
            apply(preview(editor, as_file(back, name)))
        else:
            import_batch(records_in(as_file(back, name)))
        assert list(StoredRecord.objects.order_by("pk").values_list("gnd", flat=True)) == [
            gnd(0),
            gnd(1),
        ]
        assert (status_of(anna), status_of(otto), unsettled()) == ("gnd", "gnd", [])
    record = load_record(fresh(anna))
    assert lines(fresh(anna), "043", "400", "982") == ["043 XA-DE-SN", "400 Weberin, Anna"]
    assert [field.link.local for field in record.all("500")] == [otto.pk]
    assert not record.all("marc:001", "marc:035")
    assert not anna.flags.filter(cleared_at=None, reason="conflict")


@pytest.mark.parametrize("name", FORMATS)
def test_our_own_files_are_no_answer_to_an_import(name, anna, editor):
    changed = from_gnd()
    add(changed, "678 $bPhilosoph")
    delivery = deliver(editor)
    own = {kind: file_of(delivery, name, kind) for kind in (Kind.NEW, Kind.CHANGED)}
    results = import_batch([record for data in own.values() for record in records_in(data)])
    assert [one.outcome for one in results] == ["unchanged", "unchanged"]
    assert status_of(anna) == status_of(changed) == Status.DELIVERED
    (record,) = records_in(own[Kind.CHANGED])
    import_batch(records_in(as_file([numbered(record, 900)], name)))
    assert (status_of(changed), unsettled()) == (Status.IN_GND, [anna.pk])


def test_an_edit_made_while_the_record_was_away_survives(anna, editor):
    (sent,) = records_in(file_of(deliver(editor), "pica3"))
    add(anna, "678 $bWeberin")
    import_batch([numbered(sent, 1)])
    assert (fresh(anna).gnd, lines(fresh(anna), "678")) == (gnd(1), ["678 $bWeberin"])
    assert (status_of(anna), unsettled()) == (Status.IN_PROGRESS, [])
    assert deliver(editor).items.get().kind == Kind.CHANGED


def test_namesakes_are_told_apart_or_asked_about(cataloguer, editor, desk):
    weavers = [person(cataloguer, more=f"548 {year}$4datl\n") for year in (1850, 1901, 1901)]
    sent = records_in(file_of(deliver(editor), "pica3"))
    back = [numbered(record, at, keep_id=False) for at, record in enumerate(sent[:2])]
    assert [one.outcome for one in import_batch(back, dry_run=True)] == ["updated", "set_aside"]
    answer = preview(editor, as_file(back, "pica3"))
    assert effects(answer) == [("numbered", weavers[0].pk), ("doubt", None)]
    choice = f"//button[@value='{answer.lines.last().pk}:{weavers[2].pk}']"
    page = desk.open(answer.get_absolute_url()).form(choice).send()
    form = page.form(posting_to("/apply/"))
    assert form.send().reports("answer is applied")
    form.send()
    assert [fresh(one).gnd for one in weavers] == [gnd(0), None, gnd(1)]


def test_a_stranger_of_the_same_name_or_with_our_isil_is_a_record_of_its_own(anna, editor):
    deliver(editor)
    namesake = parse_record(f"{CODES}100 Weber, Anna\n548 1750$b1801$4datl\n")
    other = from_gnd()
    add(other, "678 $bPhilosoph")
    foreign = parse_record(f"100 Zeller, Karl\n982 $S{ISIL}$0{other.pk}\n")
    results = import_batch([numbered(namesake, 1), numbered(foreign, 2)])
    assert ([one.outcome for one in results], fresh(anna).gnd) == (["new", "new"], None)


def test_an_older_record_of_the_gnd_leads_to_a_merge(anna, editor, desk):
    deliver(editor)
    theirs = parse_record(f"001 1250:01-07-88\n100 Weber, Anna Maria\n982 $S{ISIL}$0{anna.pk}\n")
    answer = apply(preview(editor, as_file([numbered(theirs, 1)], "pica3")))
    holder = StoredRecord.objects.get(gnd=gnd(1))
    page = desk.open(answer.get_absolute_url())
    assert page.texts(f"//a[@href='/duplicates/{holder.pk}/{anna.pk}/']") == ["Compare and merge"]


def test_an_existing_number_that_is_not_here_is_not_called_ours(anna, editor):
    deliver(editor)
    apply(preview(editor, f"{anna.pk};{gnd(1)};Dublette"))
    assert (fresh(anna).gnd, status_of(anna), unsettled()) == (gnd(1), Status.SENT_BACK, [])


def test_an_export_with_numbers_filled_in_works_through_the_import_page(anna, editor, desk):
    deliver(editor)
    catalogue, before = StoreCatalogue(), lines(anna, "400", "551", "670")
    header, row = (
        b"".join(write(outgoing([anna], catalogue), "csv", Output(catalogue))).decode().splitlines()
    )
    text = f"{header}\n{gnd(1)}{row}\n"
    assert effects(preview(editor, text)) == [("numbered", anna.pk)]
    page = desk.open("/import/").form("//form[.//textarea]/button").filled({"text": text}).send()
    page.form("//button[@name='confirm']").send()
    assert (StoredRecord.objects.get().gnd, status_of(anna)) == (gnd(1), Status.IN_GND)
    assert lines(fresh(anna), "400", "551", "670") == before


def test_one_record_is_answered_on_the_deliverys_page(anna, editor, desk):
    sending.withdraw(deliver(editor).pk, by=editor)
    address = deliver(editor).get_absolute_url()
    form = desk.open(address).form(posting_to("/answers/"))
    page = form.filled({"text": 'Quelle "Nachlass"; bitte genauer'}).send()
    assert not page.texts("//*[contains(@class, 'position')]")
    page = page.form(posting_to("/apply/")).send()
    assert page.texts(f"//a[@href='{address}']") == ["To the delivery", "Delivery 2"]
    assert Work.objects.get().sign_off.comment == 'Quelle "Nachlass"; bitte genauer'


def test_a_large_answer_is_read_by_a_job_and_a_stale_line_is_not_applied(anna, editor, monkeypatch):
    monkeypatch.setattr(previewing, "_SMALL", 1)
    deliver(editor)
    early, late = (preview(editor, f"{anna.pk};{gnd(serial)}") for serial in (1, 2))
    assert (early.job.is_done, early.file) == (True, None)
    apply(early), apply(late), run_pending()
    assert (fresh(anna).gnd, effects(late)) == (gnd(1), [("fault", anna.pk)])


def test_a_record_that_was_exported_without_a_delivery_is_recognised(anna):
    back = with_field(numbered(load_record(anna), 1), parse_line("375 f"))
    import_batch(records_in(as_file([back], "pica3")))
    assert (StoredRecord.objects.get().gnd, status_of(anna)) == (gnd(1), Status.IN_GND)


def test_a_formula_without_a_result_is_neither_a_number_nor_a_reason(db):
    book = Workbook()
    for row in (["ID", "GND", "Grund"], [1, "=X1"], [2, None, "=X2"], [3, "118540238"]):
        book.active.append(row)
    book.save(file := io.BytesIO())
    number, reason, sound = reading.statements(file.getvalue())
    assert str(number.fault).startswith("Row 2, column B: The workbook has no result")
    assert str(reason.fault).startswith("Row 3, column C: The workbook has no result")
    assert (sound.gnd, sound.fault) == ("118540238", None)


def test_a_number_typed_beside_a_record_is_no_remark(anna, editor, desk):
    form = desk.open(deliver(editor).get_absolute_url()).form(posting_to("/answers/"))
    page = form.filled({"text": f" {gnd(1)} "}).send()
    assert not page.texts("//q")
    page.form(posting_to("/apply/")).send()
    assert fresh(anna).gnd == gnd(1)


@pytest.mark.parametrize("gap", [" ", "\xa0", " - ", " – "])
@pytest.mark.parametrize("remark", ["Quelle fehlt; bitte prüfen", '"Nachlass genügt nicht'])
def test_a_remark_in_a_plain_list_keeps_to_its_line(gap, remark, db):
    text = f"17{gap}{gnd(1)}\n18{gap}{remark}\n19{gap}{gnd(2)}\n"
    said = [(one.local, one.gnd, one.remark) for one in reading.statements(text.encode())]
    assert said == [(17, gnd(1), ""), (18, "", remark), (19, gnd(2), "")]
