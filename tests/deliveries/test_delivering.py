import pytest

from gndedit.deliveries import checking, gathering, sending
from gndedit.deliveries.models import Content, Delivery, Item, ItemStatus, Kind, Line
from gndedit.duplicates import deleting, merging
from gndedit.exchange.imports.batch import import_batch
from gndedit.exchange.imports.returning import own_id
from gndedit.formats.pica3 import format_line, parse_line
from gndedit.gnd.messages import GndeditError
from gndedit.gnd.order import with_field, with_only
from gndedit.jobs.worker import run_pending
from gndedit.records.models import Action, SignOff, Status
from gndedit.records.purging.purge import purge
from gndedit.records.storage.rows import load_record
from gndedit.records.work import status
from gndedit.records.write.save import Change, save_all
from tests.deliveries.agency import (
    ISIL,
    add,
    apply,
    as_file,
    deliver,
    file_of,
    fresh,
    from_gnd,
    gnd,
    link,
    numbered,
    person,
    preview,
    records_in,
    set_isil,
    sign_all,
    status_of,
)
from tests.dnb import server
from tests.dnb.server import dnb  # noqa: F401
from tests.stateful.pages import posting_to
from tests.stored import edit

FORMATS = ["marcxml", "marc", "pica3", "pica"]


def objections(draft, stored):
    item = draft.items.get(record=stored)
    return item.grade, " ".join(one["text"]["en"] for one in item.objections)


def checked(by, **options):
    sign_all(by)
    draft = checking.begin(by, **options)
    run_pending()
    return draft


@pytest.mark.parametrize("name", FORMATS)
def test_new_and_changed_records_go_in_files_of_their_own(name, cataloguer, editor):
    new, changed, _untouched = person(cataloguer), from_gnd(), from_gnd("Blücher, Heinrich", 901)
    add(changed, "678 $bPhilosoph")
    delivery = deliver(editor)
    ((sent,), (replaced,)) = (records_in(file_of(delivery, name, kind)) for kind in list(Kind)[:2])
    assert (own_id(sent), sent.gnd_number, sent.values("903", "e")) == (new.pk, "", [ISIL])
    assert replaced.values("678", "b") == ["Philosoph"]
    assert format_line(replaced.first("002")).endswith("05-03-20$t10:11:12.000")
    assert status_of(new) == status_of(changed) == Status.DELIVERED


def test_a_delivery_is_frozen_and_not_repeated(cataloguer, editor):
    new, target = person(cataloguer), from_gnd()
    link(new, target)
    delivery = deliver(editor)
    before = [file_of(delivery, name) for name in FORMATS]
    assert gathering.waiting_ids() == []
    add(new, "678 $bWeberin")
    renamed = with_only(load_record(target), parse_line("100 Jonas, Johannes"))
    import_batch([renamed])
    set_isil("DE-Mus-2")
    assert [file_of(delivery, name) for name in FORMATS] == before
    assert objections(checked(editor), new) == (
        "refused",
        "It was delivered as new in delivery 1 and still waits for its number.",
    )


def test_the_check_names_what_is_wrong_with_a_link_to_each(cataloguer, editor, desk):
    thin = person(cataloguer, "Mager, Max", "")
    twins = [person(cataloguer, "Quastenberg, Otto") for _ in range(2)]
    faulty, linking, updated = person(cataloguer, "Falk, Fritz"), person(cataloguer), from_gnd()
    record = with_field(load_record(faulty), parse_line("100 Falk, Friedrich"))
    save_all([Change(record, 1)], by=None, action=Action.UNBATCH)
    link(linking, faulty)
    theirs = with_field(load_record(updated), parse_line("375 m"))
    add(updated, "678 $bPhilosoph")
    import_batch([theirs])
    draft = checked(editor)
    for stored, grade, words in (
        (thin, "doubt", "Too few features for its level"),
        (twins[0], "doubt", "duplicate of Quastenberg"),
        (faulty, "refused", "Error in 100"),
        (updated, "doubt", "newer than the one that was edited"),
    ):
        assert objections(draft, stored)[0] == grade
        assert words in objections(draft, stored)[1]
    page = desk.open(f"{draft.get_absolute_url()}?show=doubt")
    loose = f"//ul[@class='objections']//a[@href='/records/{faulty.pk}/']"
    assert "has no number and is not in this delivery" in page.texts(loose)[0]
    assert page.texts(posting_to("/freeze/")) == ["Deliver 5 records"]
    page = page.form("//button[@name='leave'][@value='all']").send()
    assert page.texts(posting_to("/freeze/")) == []


def test_the_dnb_is_asked_for_a_newer_version(editor, dnb):  # noqa: F811
    stored = from_gnd()
    add(stored, "678 $bPhilosoph")
    dnb.hold(server.person(gnd(900), "Jonas, Hans", "07-07-25"))
    assert objections(checked(editor), stored) == ("clean", "")
    grade, words = objections(checked(editor, asks_dnb=True), stored)
    assert (grade, "newer version, of 2025-07-07" in words) == ("refused", True)


def test_nothing_goes_out_without_an_isil(cataloguer, editor, desk):
    set_isil("")
    person(cataloguer)
    draft = checked(editor)
    page = desk.open(draft.get_absolute_url())
    assert "no ISIL" in page.alerts("danger")[0]
    with pytest.raises(GndeditError, match="enter the ISIL"):
        sending.freeze(draft.pk, by=editor, seen=1)


def test_what_changed_after_the_check_stays_behind(cataloguer, editor, admin, desk):
    stays, goes = person(cataloguer), person(cataloguer, "Quastenberg, Otto")
    draft, rival = checked(editor), checking.begin(admin)
    form = desk.open(draft.get_absolute_url()).form(posting_to("/freeze/"))
    add(stays, "678 $bWeberin")
    assert "1 record is no longer as it was checked" in form.send().alerts("warning")[0]
    form.send()
    with pytest.raises(GndeditError, match="Nothing was delivered"):
        sending.freeze(rival.pk, by=admin, seen=2)
    assert [one.record for one in Item.objects.filter(status=ItemStatus.OPEN)] == [goes]


def test_the_cover_sheet_has_changes_and_requests_but_no_local_merge(cataloguer, editor, desk):
    changed, merged, deleted = (from_gnd(f"Jonas, {n}", at) for at, n in enumerate("ABC"))
    add(changed, "550 Philosoph$4berc")
    merging.merge(fresh(changed), merged, by=editor)
    deleting.delete(deleted, by=editor)
    deleting.delete(person(cataloguer), by=editor)
    delivery = deliver(editor)
    assert sorted(delivery.items.values_list("kind", flat=True)) == ["changed", "deletion", "merge"]
    assert len(records_in(file_of(delivery, kind=Kind.CHANGED))) == 1
    text = " ".join(desk.open(f"/deliveries/{delivery.pk}/cover/").texts("//article"))
    assert f"Please redirect this record to Jonas, A · 1903-1993 · GND {gnd(0)}" in text
    assert f"Jonas, C GND {gnd(2)}" in text
    assert "(550) added: Philosoph" in text
    assert "Weber" not in text


def test_a_long_cover_sheet_has_each_record_in_one_part(cataloguer, editor, desk, monkeypatch):
    monkeypatch.setattr("gndedit.deliveries.views.delivery._ON_A_SHEET", 1)
    names = ["Jonas, Hans", "Weber, Anna", "Stern, Else"]
    add(from_gnd(names[0]), "678 $bPhilosoph")
    for name in names[1:]:
        person(cataloguer, name)
    cover = f"{deliver(editor).get_absolute_url()}cover/"
    parts = [desk.open(f"{cover}?part={part}").texts("//h3/bdi") for part in (1, 2, 3)]
    assert parts == [[name] for name in names]
    assert desk.open(f"{cover}?whole").texts("//h3/bdi") == names


def test_a_deliverys_pages_lead_through_all_records(cataloguer, editor, desk, monkeypatch):
    monkeypatch.setattr("gndedit.deliveries.views.delivery._SHOWN", 1)
    from_gnd()
    person(cataloguer, "Weber, Anna"), person(cataloguer, "Stern, Else")
    address = deliver(editor).get_absolute_url()
    first = desk.open(address)
    (onward,) = first.tree.xpath("//a[contains(@href, 'after=')][starts-with(@href, '?')]/@href")
    names = [page.texts("//li//a/bdi") for page in (first, desk.open(address + onward))]
    assert names == [["Weber, Anna"], ["Stern, Else"]]


def test_a_withdrawn_delivery_frees_what_is_unanswered(cataloguer, editor, desk):
    answered, waiting = person(cataloguer), person(cataloguer, "Quastenberg, Otto")
    delivery = deliver(editor)
    apply(preview(editor, f"{answered.pk};{gnd(1)}"))
    assert "1 unanswered" in desk.open("/deliveries/").source
    assert (
        desk.open(delivery.get_absolute_url())
        .form(posting_to("/withdraw/"))
        .send()
        .reports("1 record")
    )
    assert (status_of(answered), status_of(waiting)) == (Status.IN_GND, Status.SIGNED_OFF)
    assert [one.record for one in deliver(editor).items.all()] == [waiting]


def test_a_link_that_went_as_text_is_offered_again_once(cataloguer, editor, desk):
    linking, target = person(cataloguer), person(cataloguer, "Quastenberg, Otto")
    link(linking, target)
    first = deliver(editor)
    assert f"({ISIL}){target.pk}</subfield>".encode() in file_of(first)
    apply(preview(editor, f"{linking.pk};{gnd(1)}"))
    assert gathering.waiting_ids() == []
    apply(preview(editor, f"{target.pk};{gnd(2)}"))
    assert gathering.waiting_ids() == [linking.pk]
    second = deliver(editor)
    assert f"500 !{gnd(2)}!".encode() in file_of(second, "pica3", Kind.CHANGED)
    assert f"GND {gnd(2)}" in desk.open(f"/deliveries/{second.pk}/cover/").texts("//article/ul")[0]
    assert gathering.waiting_ids() == []
    sending.withdraw(second.pk, by=editor)
    assert (gathering.waiting_ids(), status_of(linking)) == ([linking.pk], Status.IN_GND)


def test_many_records_are_checked_by_a_job(cataloguer, editor, monkeypatch):
    monkeypatch.setattr(checking, "AT_ONCE", 1)
    person(cataloguer), person(cataloguer, "Quastenberg, Otto")
    assert deliver(editor).items.count() == 2
    assert Delivery.objects.get().job.is_done


def test_a_removal_on_request_reaches_deliveries_and_answers(cataloguer, editor, admin):
    stored = person(cataloguer, more="548 1901$4datl\n400 Geheimnis, Anna\n")
    delivery = deliver(editor, note="Früher Geheimnis")
    answer = apply(preview(editor, f"{stored.pk};abgelehnt: Geheimnis ist nicht belegt"))
    purge(fresh(stored), "Geheimnis", by=admin)
    kept = [Delivery.objects, Item.objects, answer.lines, stored.sign_offs]
    assert "Geheimnis" not in str([list(rows.values()) for rows in kept])
    assert [b"Geheimnis" in file_of(delivery), b"Weber" in file_of(delivery)] == [False, True]


def test_a_removal_reaches_frozen_links_sign_offs_and_answers_that_wait(cataloguer, editor, admin):
    secret, linking = person(cataloguer, "Geheimnis, Anna"), person(cataloguer, "Stern, Else")
    link(linking, secret)
    status.sign_off(secret.pk, 1, by=editor, comment="Geheimnis ist belegt")
    delivery = deliver(editor)
    preview(editor, as_file([numbered(records_in(file_of(delivery))[0], 1)], "pica3"))
    edit(secret, lambda record: with_only(record, parse_line("100 Weber, Anna")))
    edit(linking, lambda record: record.with_fields(f for f in record.fields if f.tag != "500"))

    def holding():
        models = (Item, Content, Line, SignOff)
        return [one for one in models if "Geheimnis" in str(list(one.objects.values()))]

    assert len(holding()) == 4
    purge(fresh(secret), "Geheimnis", by=admin)
    assert holding() == []
    assert len(records_in(file_of(delivery))) == 2
