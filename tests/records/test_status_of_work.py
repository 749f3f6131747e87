import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext

from gndedit.duplicates import deleting, merging
from gndedit.exchange.imports.batch import import_batch
from gndedit.formats.pica3 import parse_line, parse_record
from gndedit.formats.registry import parse_text
from gndedit.gnd.order import with_field
from gndedit.records.decisions import enter_gnd_number
from gndedit.records.models import Status, StoredRecord, Work
from gndedit.records.storage.rows import load_record
from gndedit.records.work import status, tracking
from gndedit.records.write.save import Change, StaleVersion, save
from tests.stored import ARENDT, edit, store

pytestmark = pytest.mark.django_db
NUMBERS = "035 gnd/11850391X\n797 11850391X\n"
NOTE = "678 $bPolitische Theoretikerin"


def fresh(stored):
    return StoredRecord.objects.get(pk=stored.pk)


def of(stored):
    return status.statuses([stored.pk]).get(stored.pk)


def add(stored, line=NOTE, by=None):
    edit(stored, lambda record: with_field(record, parse_line(line)), by)


def drop(stored, tag="678", by=None):
    edit(stored, lambda record: record.with_fields(f for f in record.fields if f.tag != tag), by)


def sign(stored, by):
    status.sign_off(stored.pk, fresh(stored).version, by=by)


def made(by):
    return save(Change(parse_record(ARENDT.replace("$5DE-576", ""))), by=by).stored


def update(text):
    import_batch([parse_record(text)])


def test_an_import_is_no_work_and_asks_nothing_about_it():
    with CaptureQueriesContext(connection) as queries:
        stored = store(ARENDT + NUMBERS)
    assert not any("records_work" in query["sql"] for query in queries)
    assert of(stored) is None


_TEI = """<TEI xmlns="http://www.tei-c.org/ns/1.0"><listPerson>
<person><persName>Weber, Anna</persName><birth when="1901"/></person></listPerson></TEI>"""
_EAC = """<eac-cpf xmlns="urn:isbn:1-931666-33-4"><cpfDescription><identity>
<entityType>person</entityType><nameEntry><part>Weber, Anna</part></nameEntry>
</identity></cpfDescription></eac-cpf>"""


@pytest.mark.parametrize("text", ["Name;Geburtsjahr\nWeber, Anna;1901\n", _TEI, _EAC])
def test_new_persons_from_a_table_or_register_are_work(text, editor):
    (item,) = parse_text(text)
    (result,) = import_batch([item.record], by=editor)
    assert of(result.stored) == Status.IN_PROGRESS
    add(result.stored)
    drop(result.stored)
    assert of(result.stored) == Status.IN_PROGRESS


def test_undone_work_is_no_work(cataloguer):
    stored = store(ARENDT + NUMBERS)
    add(stored, by=cataloguer)
    assert (of(stored), Work.objects.get().author) == (Status.IN_PROGRESS, cataloguer)
    drop(stored)
    assert not Work.all_rows.exists()


def test_a_later_edit_reopens_and_shows_only_its_own_change(cataloguer, editor):
    stored = made(cataloguer)
    sign(stored, editor)
    add(stored, by=cataloguer)
    assert of(stored) == Status.IN_PROGRESS
    record = load_record(stored)
    change = status.net_change(status.last_checked(Work.objects.get(), record), record)
    assert [one.field.tag for one in change] == ["678"]
    drop(stored)
    assert of(stored) == Status.SIGNED_OFF


def test_a_sign_off_is_an_editors_and_bound_to_the_version_seen(cataloguer, editor):
    stored = made(cataloguer)
    with pytest.raises(PermissionDenied):
        sign(stored, cataloguer)
    add(stored)
    with pytest.raises(StaleVersion):
        status.sign_off(stored.pk, 1, by=editor)
    sign(stored, editor)
    with pytest.raises(status.WrongStatus):
        sign(stored, editor)
    assert [(one.version, one.user) for one in stored.sign_offs.all()] == [(2, editor)]


def test_only_work_that_several_had_a_part_in_is_shared(cataloguer, editor):
    def state():
        parts = [Work.objects.changed_by(user).exists() for user in (cataloguer, editor)]
        return Work.objects.get().is_shared, parts

    stored = made(editor)
    assert state() == (False, [False, True])
    add(stored, by=cataloguer)
    assert state() == (True, [True, True])
    sign(stored, editor)
    add(stored, "670 Nachruf", cataloguer)
    assert state() == (False, [True, False])


def test_work_stays_its_authors_when_an_editor_mends_or_returns_it(cataloguer, editor, admin):
    stored = made(cataloguer)
    add(stored, by=editor)
    status.send_back(stored.pk, 2, by=editor, comment="Quelle?")
    work = Work.objects.get()
    assert (work.status, work.author, work.sign_off.comment) == ("returned", cataloguer, "Quelle?")
    parts = [Work.objects.changed_by(user).exists() for user in (cataloguer, editor, admin)]
    assert parts == [True, True, False]
    add(stored, "670 Nachruf", cataloguer)
    assert of(stored) == Status.IN_PROGRESS


def test_only_an_update_with_our_change_puts_it_in_the_gnd(editor):
    stored = store(ARENDT + NUMBERS)
    add(stored)
    sign(stored, editor)
    update(f"{ARENDT}{NUMBERS}375 f\n")
    assert (of(stored), fresh(stored).version) == (Status.SIGNED_OFF, 3)
    update(f"{ARENDT}{NUMBERS}375 f\n{NOTE}\n")
    assert of(stored) == Status.IN_GND
    add(stored, "680 Hinweis")
    drop(stored, "680")
    assert of(stored) == Status.IN_GND


def test_a_removal_is_in_the_gnd_once_an_update_lacks_the_field():
    stored = store(f"{ARENDT}{NUMBERS}{NOTE}\n")
    drop(stored)
    update(f"{ARENDT}{NUMBERS}375 f\n{NOTE}\n")
    assert of(stored) == Status.IN_PROGRESS
    update(f"{ARENDT}{NUMBERS}375 f\n")
    assert of(stored) == Status.IN_GND


def test_a_number_answers_the_delivered_version_and_not_a_later_edit(cataloguer, editor):
    stored = made(cataloguer)
    status.mark_delivered([stored.pk])
    add(stored)
    enter_gnd_number(fresh(stored), "11850391X", 2, by=editor)
    assert of(stored) == Status.IN_PROGRESS
    drop(stored)
    assert of(stored) == Status.IN_GND


def test_taking_back_a_delivered_change_is_work():
    stored = store(ARENDT + NUMBERS)
    add(stored)
    status.mark_delivered([stored.pk])
    drop(stored)
    assert of(stored) == Status.IN_PROGRESS


def test_a_local_merge_stays_at_home_and_moved_links_are_no_work(cataloguer, editor):
    survivor, local = store(ARENDT + NUMBERS), made(cataloguer)
    numbered = store(ARENDT + "035 gnd/118540238\n797 118540238\n")
    linking = store("005 Tp3\n100 Jonas, Hans\n500 !118540238!$4beza\n")
    sign(local, editor)
    own = [field.key for field in load_record(survivor).fields]
    done = merging.merge(fresh(survivor), fresh(local), by=editor, keep=(own, ()))
    assert (of(survivor), of(local)) == (None, None)
    merging.undo(done.pk, by=editor)
    assert of(local) == Status.SIGNED_OFF
    merging.merge(fresh(survivor), fresh(numbered), by=editor)
    assert (of(numbered), of(linking), fresh(linking).version) == (Status.IN_PROGRESS, None, 2)
    deleting.delete(fresh(local), by=editor)
    assert of(local) is None


def test_an_upgrade_keeps_only_the_edits_that_were_not_undone(cataloguer):
    kept, undone = made(cataloguer), store(ARENDT + NUMBERS)
    add(undone)
    drop(undone)
    Work.all_rows.all().delete()
    Work.all_rows.bulk_create(Work(record=one, status="progress") for one in (kept, undone))
    tracking.settle_upgraded()
    assert list(Work.objects.values_list("record", "author")) == [(kept.pk, cataloguer.pk)]
