"""Work to be interrupted. Each function gives the requests to send, or leaves a job waiting."""

import io
from itertools import islice, product

from gndedit.accounts.models import User
from gndedit.deliveries import checking
from gndedit.deliveries.answers import applying
from gndedit.deliveries.models import ItemStatus
from gndedit.deliveries.progress import AT_ONCE
from gndedit.duplicates import merging, relinking
from gndedit.exchange.imports.batch import BATCH
from gndedit.exchange.imports.runner import import_records
from gndedit.exchange.models import Import
from gndedit.exchange.tasks import start_import
from gndedit.formats.pica3 import parse_record
from gndedit.jobs.files import store_file
from gndedit.lists import deciding
from gndedit.lists.making.composing import settings_digest
from gndedit.lists.making.tasks import start_making
from gndedit.lists.models import Decision
from gndedit.lists.reading import confirm_columns, table_of
from gndedit.lists.tasks import start_matching
from gndedit.lists.uploading import create_list
from gndedit.records.storage.rows import load_record
from tests.deliveries import agency
from tests.durability import sample
from tests.durability.inspection import typing
from tests.lists.sample import make_list

_LINK = "500 !118999974!Zwilling, Zeno$4bezf"


def _editor():
    return User.objects.get(username="editor")


def people(count, *more, surname="Menge"):
    lines = "\n".join(more)
    return [f"005 Tp3\n100 {surname}, Nummer{number}\n{lines}" for number in range(count)]


def upload(texts):
    file = store_file("people.txt", io.BytesIO("\n\n".join(map(str.strip, texts)).encode()))
    waiting = Import.objects.create(name=file.name, file=file, format="pica3", user=_editor())
    start_import(waiting, by=_editor(), confirmed=True)


def saves():
    people = [sample.person(f"Schreiber, {name}", "400 Scriba, A.") for name in ("Ada", "Bo", "Cy")]
    return [typing(one, "400", {"sub_a": f"Scriptor, Nummer{one.pk}"}) for one in people]


def _twins(links):
    survivor = sample.person("Zwilling, Zenon", "035 gnd/118999966", "797 118999966")
    loser = sample.person("Zwilling, Zeno", "035 gnd/118999974", "797 118999974", "678 $bZwilling")
    import_records(map(parse_record, people(links, _LINK)))
    return survivor, loser


def merge():
    survivor, loser = _twins(3)
    kept = [f"ours:{field.key}" for field in load_record(survivor).fields]
    kept.append(f"theirs:{load_record(loser).first('678').key}")
    form = {"survivor_version": 1, "loser_version": 1, "row-0": kept}
    return [(f"/duplicates/{survivor.pk}/{loser.pk}/merge/", form)]


def relinking_job():
    merging.merge(*_twins(2 * relinking.AT_ONCE + 5), by=_editor())


def import_job():
    upload(people(BATCH + 20))


def batch_job():
    import_records(map(parse_record, people(30)))
    sample.started_batch("Menge", "670 Adressbuch", _editor())


def _unlike_names(count, forename):
    syllables = product(
        ("Ba", "Ki", "Lo", "Mu", "Ste"), ("dri", "fan", "gos", "pul"), ("berg", "witz", "son")
    )
    return [f"{''.join(surname)}, {forename}" for surname in islice(syllables, count)]


def list_jobs():
    """One list is read and matched, and the new persons of another are made."""
    header, editor = "Name;Lebensdaten\n", _editor()
    new = make_list(editor, header + "".join(f"{n};1801-1870\n" for n in _unlike_names(12, "Eva")))
    for row in new.rows.all():
        deciding.decide(row, Decision.NEW, by=editor)
    rows = [*_unlike_names(24, "Udo"), "Quastenberg, Otto", "Quast, Uwe", "Quast, Uwe"]
    text = header + "".join(f"{name};1901-1980\n" for name in rows)
    unread = create_list("briefe.csv", io.BytesIO(text.encode()), by=editor)
    confirm_columns(unread, table_of(unread))
    start_matching(unread, by=editor, read=True)
    start_making(new, by=editor, digest=settings_digest(new), last_step=new.steps.latest("pk").pk)


def _signed_off(count):
    people = [agency.person(_editor(), name) for name in _unlike_names(count, "Eva")]
    agency.sign_all(_editor())
    return people


def freeze():
    _signed_off(3)
    draft = checking.begin(_editor())
    seen = draft.items.filter(status=ItemStatus.DRAFT).count()
    return [(f"/deliveries/{draft.pk}/freeze/", {"seen": seen})]


def check_job():
    _signed_off(AT_ONCE + 1)
    assert checking.begin(_editor()).job


def answer_job():
    editor, sent = _editor(), _signed_off(AT_ONCE + 1)
    agency.deliver(editor)
    lines = (f"{one.pk};{agency.gnd(serial)}" for serial, one in enumerate(sent, 100))
    applying.confirm(agency.preview(editor, "\n".join(lines)).pk, by=editor, seen=len(sent))
