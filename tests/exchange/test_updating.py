import io
from dataclasses import replace

import pytest
from django.core.exceptions import PermissionDenied

from gndedit.duplicates import deleting
from gndedit.exchange.exports.select import outgoing
from gndedit.exchange.imports.batch import import_batch
from gndedit.exchange.imports.runner import import_records
from gndedit.formats.base import Output, Read
from gndedit.formats.pica3 import parse_record
from gndedit.formats.registry import read, write
from gndedit.gnd.names import field_label
from gndedit.gnd.order import with_field, with_only
from gndedit.gnd.record import Field, Link
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.decisions import enter_gnd_number, judge_name, take_theirs
from gndedit.records.flags.findings import clear_flags, open_flags
from gndedit.records.models import Reason, StoredRecord, VariantName
from gndedit.records.storage.rows import load_record
from gndedit.records.write import stamps
from gndedit.records.write.save import Change, Refused, save
from tests.formats.conversions import records
from tests.real_data import DATA, needs_real_data
from tests.stored import edit, lines

pytestmark = pytest.mark.django_db
NUMBER = "11850391X"
FORMATS = ("pica3", "pica", "marcxml", "aleph")


def version(year, *more, heading="Arendt, Hannah"):
    fields = "\n".join(more)
    return parse_record(
        f"002 1250:01-01-{year}$t10:00:00.000\n005 Tp3\n008 piz\n011 f\n035 gnd/{NUMBER}\n"
        f"043 XA-DE\n100 {heading}\n{fields}\n797 {NUMBER}\n".replace("\n\n", "\n")
    )


def text(content, name):
    return b"".join(write(content, name, Output(StoreCatalogue())))


def through(name, *content):
    items = read(io.BytesIO(text(content, name)), name)
    return [item.record for item in items if isinstance(item, Read)]


def bring(record, name="pica3"):
    (result,) = import_batch(through(name, record))
    return result


def field(line):
    return parse_record(f"005 Tp3\n{line}").fields[1]


def swap(old, *new):
    def change(record):
        at = [one.content for one in record.fields].index(field(old).content)
        return record.replacing(at, *(replace(field(n), key=record.fields[at].key) for n in new))

    return change


def add(line):
    return lambda record: with_field(record, field(line))


def names(stored):
    return sorted(one.get("a") for one in load_record(stored).all("400"))


def waiting(**which):
    return open_flags().filter(**which or {"rule": "variant-unreviewed"})


def conflicts():
    return waiting(reason=Reason.CONFLICT)


def post(client, user, address, stored, **data):
    stored.refresh_from_db()
    client.force_login(user)
    return client.post(address, {"version": stored.version, **data})


@pytest.mark.parametrize("name", FORMATS)
def test_names_made_by_hand_stay_and_names_removed_by_hand_stay_away(name):
    stored = bring(version(20, "400 Sterm, H", "400 Falsch, H", "400 Alt, H")).stored
    edit(stored, swap("400 Sterm, H", "400 Stern, H"))
    edit(stored, swap("400 Falsch, H"))
    edit(stored, add("400 Eigen, H"))
    assert bring(version(21, "400 Eigen, H$4nafr", "400 Stern, H"), name).outcome != "set_aside"
    assert lines(stored, "400") in (
        ["400 Eigen, H", "400 Stern, H"],
        ["400 Stern, H", "400 Eigen, H"],
    )
    last = version(22, "400 Sterm, H", "400 Falsch, H$4nafr", "400 Neu, H")
    assert bring(last, name).outcome == "updated"
    assert names(stored) == ["Eigen", "Neu", "Stern"]
    assert VariantName.objects.get(automated=True).subfields[-1] == ["a", "Neu"]
    assert bring(last, name).outcome == "unchanged"


def test_a_new_name_waits_among_todays_work_until_it_is_judged(client, cataloguer, editor):
    stored = bring(version(20, "400 Alt, H")).stored
    assert not waiting()
    bring(version(21, "400 Alt, H", "400 Gut, H", "400 Schlecht, H"))
    bring(version(22, "400 Alt, H", "400 Gut, H", "400 Schlecht, H", "670 Lexikon"))
    assert clear_flags(waiting(), by=editor) == 0
    good, bad = waiting().order_by("pk")
    answer = post(client, editor, f"/review/flags/{good.pk}/clear/", stored)
    assert answer.url == f"/review/items/{good.pk}/"
    assert good.reason == Reason.NAME
    post(client, cataloguer, f"/flags/{good.pk}/name/", stored)
    post(client, cataloguer, f"/flags/{bad.pk}/name/", stored, reject="")
    bring(version(23))
    assert bring(version(24, "400 Schlecht, H")).outcome == "updated"
    assert (names(stored), list(waiting()), list(conflicts())) == (["Gut"], [], [])


def test_a_program_judges_a_name(cataloguer):
    stored = bring(version(20)).stored
    bring(version(21, "400 Gut, H", "400 Schlecht, H"))
    good, bad = waiting().order_by("pk")
    judge_name(good, 2, confirm=True, by=cataloguer)
    bad.record.refresh_from_db()
    judge_name(bad, 3, confirm=False, by=cataloguer)
    assert (names(stored), list(waiting())) == (["Gut"], [])


def test_cerl_says_who_made_a_name():
    def cerl(*more):
        return records("\n".join(["001 cnp00000001", "200 #1$aGerard$bJan", *more]))

    (first,) = import_batch(cerl("400 00$aHand", "400 01$aMaschine", "400 01$aWeg"))
    edit(first.stored, add("670 Lexikon"))
    assert not waiting()
    import_batch(cerl("400 01$aMaschine", "400 00$aKollege", "400 01$aNeu"))
    labels = {one.key: field_label(one) for one in load_record(first.stored).all("400")}
    assert sorted(labels.values()) == ["Hand", "Kollege", "Maschine", "Neu"]
    assert [labels[flag.field_key] for flag in waiting()] == ["Neu"]


@pytest.mark.parametrize("name", FORMATS)
def test_a_conflict_shows_both_versions_and_an_editor_may_take_theirs(
    client, editor, cataloguer, name
):
    stored = bring(version(20, "548 1905$4datl", "670 Lexikon")).stored
    edit(stored, swap("548 1905$4datl", "548 1906$4datl"))
    newer = through(name, version(21, "548 1905$b1975$4datl", "670 Brockhaus"))
    assert import_batch(newer, dry_run=True)[0].outcome == "conflict"
    assert not conflicts()
    assert "548" in str(import_batch(newer)[0].cause)
    assert lines(stored, "548", "670") == ["548 1906$4datl", "670 Brockhaus"]
    flag = conflicts().get()
    with pytest.raises(PermissionDenied):
        take_theirs(flag, 3, by=cataloguer)
    post(client, editor, f"/flags/{flag.pk}/take/", stored, version=1)
    assert "1975" in client.get(stored.get_absolute_url()).text
    post(client, editor, f"/flags/{flag.pk}/take/", stored)
    assert (lines(stored, "548"), list(conflicts())) == (["548 1905$b1975$4datl"], [])


def test_what_the_other_format_cannot_hold_stays():
    local = Field("980", (("a", "Arendt"),))
    cyrillic = Field("400", (("T", "01"), ("U", "Cyrl"), ("d", "Ханна"), ("a", "Арендт")))
    stored = bring(with_field(with_field(version(20), local), cyrillic), "pica").stored
    remarked = cyrillic.with_subfields((*cyrillic.subfields, ("v", "Original")))
    for year in (21, 22):
        bring(with_field(version(year), remarked), "marcxml")
    assert [f.content for f in load_record(stored).all("400", "980")] == [
        remarked.content,
        local.content,
    ]
    bring(version(23), "pica")
    assert lines(stored, "400", "980") == []


def test_our_own_export_is_no_update(monkeypatch):
    stored = bring(version(20)).stored
    exports = []
    for day, source in enumerate(("670 Erste", "670 Zweite"), 1):
        moment = stamps.timezone.localtime().replace(year=2024, month=1, day=day)
        monkeypatch.setattr(stamps.timezone, "localtime", lambda moment=moment: moment)
        exports.append(edit(stored, add(source)).record)
    assert [bring(one, "marcxml").outcome for one in exports] == ["older", "unchanged"]
    assert bring(version(21, heading="Stern, Hannah")).outcome == "updated"
    assert lines(stored, "100", "670") == ["100 Stern, Hannah", "670 Erste", "670 Zweite"]


def test_a_redirect_keeps_the_work_done_here_and_says_so():
    stored = bring(version(20)).stored
    edit(stored, add("400 Eigen, H"))
    stub = parse_record(f"005 Tp3\n010 zu\n682 !118540238!\n797 {NUMBER}\n")
    assert [bring(stub, "marcxml").outcome for _ in "12"] == ["conflict", "unchanged"]
    stored.refresh_from_db()
    assert (stored.state, names(stored), conflicts().count()) == ("redirect", ["Eigen"], 1)


def test_an_update_of_a_record_deleted_here_is_set_aside_until_that_is_undone(editor):
    stored = bring(version(20)).stored
    deleting.delete(stored, by=editor)
    assert bring(version(20)).outcome == "unchanged"
    assert bring(version(21, "400 Neu, H")).outcome == "set_aside"
    assert names(stored) == []
    deleting.restore(StoredRecord.objects.get(), by=editor)
    assert bring(version(21, "400 Neu, H")).outcome == "updated"
    assert names(stored) == ["Neu"]


@pytest.fixture
def made_here():
    """A record without a number, and one that links to it."""
    draft = parse_record("005 Tp3\n008 piz\n011 f\n043 XA-DE\n100 Arendt, Hannah\n400 Stern, H\n")
    target = save(Change(draft), by=None).stored
    link = Link(local=target.pk, type="Tp3", heading=draft.heading.subfields)
    other = with_field(
        with_only(draft, field("100 Blücher, H")), Field("500", (("4", "bezf"),), link)
    )
    return target, save(Change(other), by=None).stored


def linked_numbers(linking):
    sent = (through(name, *outgoing([linking], StoreCatalogue()))[0] for name in FORMATS)
    return {(link := one.first("500").link) and (link.gnd or link.idn) for one in sent}


def test_an_editor_enters_the_gnd_number(client, made_here, editor, cataloguer):
    target, linking = made_here
    address = f"/records/{target.pk}/number/"
    assert post(client, cataloguer, address, target, number=NUMBER).status_code == 403
    with pytest.raises(Refused, match="Only an editor"):
        enter_gnd_number(target, NUMBER, 1, by=cataloguer)
    with pytest.raises(Refused, match="check digit"):
        edit(target, add("035 gnd/4065105-7"), editor)
    post(client, editor, address, target, number="118503911")
    assert "Prüfziffer" in client.get(target.get_absolute_url()).text
    post(client, editor, address, target, number="118540238")
    assert linked_numbers(linking) == {"118540238"}
    post(client, editor, address, target, number=f" https://d-nb.info/gnd/{NUMBER.lower()}")
    assert StoredRecord.objects.get(gnd=NUMBER) == target
    assert linked_numbers(linking) == {NUMBER}
    bring(version(60))
    post(client, editor, address, target, number="118540238")
    assert linked_numbers(linking) == {NUMBER}


def test_a_record_comes_back_with_its_number(made_here):
    target, linking = made_here
    ours = Field("marc:035", (("a", f"(ZZ-test){target.pk}"),))
    back = with_field(through("marcxml", version(60, "400 Stern, H"))[0], ours)
    assert [import_batch([back])[0].outcome for _ in "12"] == ["updated", "unchanged"]
    assert (StoredRecord.objects.get(gnd=NUMBER), names(target)) == (target, ["Stern"])
    assert linked_numbers(linking) == {NUMBER}
    assert not waiting()


@needs_real_data
@pytest.mark.parametrize("name", ["marcxml", "pica3", "aleph", "cerl"])
def test_real_records_in_another_format_lose_nothing_and_raise_nothing(name):
    real = records(b"".join((DATA / f"{one}.dat").read_bytes() for one in ("goethe", "lovelace")))
    stored = [result.stored for result in import_batch(real)]
    assert import_records(through(name, *real)) == {"unchanged": 2}
    assert list(map(load_record, stored)) == real
