"""Makes, signs off and delivers records, and plays the agency that answers."""

import io
from dataclasses import replace

from gndedit.codes.models import Installation
from gndedit.deliveries import checking, files, sending
from gndedit.deliveries.answers import applying, previewing
from gndedit.deliveries.models import Answer, ItemStatus, Kind
from gndedit.formats.base import Output
from gndedit.formats.pica3 import parse_line, parse_record
from gndedit.formats.registry import read, write
from gndedit.gnd.check_digits import is_valid_idn
from gndedit.gnd.order import with_field, with_only
from gndedit.jobs.worker import run_pending
from gndedit.records.catalogue import stored_target
from gndedit.records.models import StoredRecord, Work
from gndedit.records.work import status
from gndedit.records.write.save import Change, save
from tests.stored import edit, store

ISIL = "DE-Mus-1"
CODES = "005 Tp3\n008 piz\n011 f\n043 XA-DE\n670 Nachlass\n"
RECEIVED = "002 1250:05-03-20$t10:11:12.000"


def gnd(serial):
    """Make a valid GND number."""
    return next(n for end in "0123456789X" if is_valid_idn(n := f"13000{serial:04}{end}"))


def set_isil(isil=ISIL):
    row = Installation.objects.first() or Installation()
    row.isil, row.editorial_office = isil, "DE-576"
    row.save()


def fresh(stored):
    return StoredRecord.objects.get(pk=stored.pk)


def status_of(stored):
    return status.statuses([stored.pk]).get(stored.pk)


def person(by, name="Weber, Anna", more="548 1901$b1980$4datl\n"):
    return save(Change(parse_record(f"{CODES}100 {name}\n{more}")), by=by).stored


def from_gnd(name="Jonas, Hans", serial=900):
    numbers = f"035 gnd/{gnd(serial)}\n797 {gnd(serial)}\n"
    return store(f"{RECEIVED}\n{CODES}{numbers}100 {name}\n548 1903$b1993$4datl\n")


def add(stored, line, by=None):
    edit(stored, lambda record: with_field(record, parse_line(line)), by)


def link(stored, target, by=None):
    field = replace(parse_line("500 X$4beza").without("a", "P"), link=stored_target(target).link)
    edit(stored, lambda record: with_field(record, field), by)


def sign_all(by):
    status.sign_off_all(dict(Work.objects.values_list("pk", "record__version")), by=by)


def deliver(by, note=""):
    """Sign off all work, and freeze what passes the check."""
    sign_all(by)
    draft = checking.begin(by)
    run_pending()
    sending.freeze(
        draft.pk, by=by, seen=draft.items.filter(status=ItemStatus.DRAFT).count(), note=note
    )
    draft.refresh_from_db()
    return draft


def file_of(delivery, name="marcxml", kind=Kind.NEW):
    return b"".join(files.records_file(delivery, kind, files.FORMATS[name]))


def records_in(data):
    return [item.record for item in read(io.BytesIO(data))]


def numbered(record, serial, *, keep_id=True):
    """Do to a record what the GND does: give it numbers and a stamp, and maybe drop our id."""
    gone = ("marc:001", "marc:003", *(() if keep_id else ("marc:035", "982")))
    record = record.with_fields(field for field in record.fields if field.tag not in gone)
    for line in (f"035 gnd/{gnd(serial)}", f"797 {gnd(serial)}", "002 1250:01-01-40$t09:00:00.000"):
        record = with_only(record, parse_line(line))
    return record


def as_file(records, name):
    return b"".join(write(records, name, Output()))


def preview(by, data):
    answer = Answer.objects.create(user=by)
    previewing.begin(answer, io.BytesIO(data.encode() if isinstance(data, str) else data))
    run_pending()
    answer.refresh_from_db()
    return answer


def effects(answer):
    return [(line.effect, line.record_id) for line in answer.lines.order_by("pk")]


def apply(answer):
    applying.confirm(answer.pk, by=answer.user, seen=applying.pending(answer).count())
    run_pending()
    return answer


def marked_up_delivery(by, markup):
    """Return a delivery and an answer with markup wherever text can stand."""
    set_isil()
    record = parse_record(f"{CODES}100 Weber, Anna\n548 1901$4datl\n678 $b{markup}\n")
    stored = save(Change(record), by=by).stored
    status.sign_off(stored.pk, 1, by=by)
    draft = checking.begin(by)
    sending.freeze(draft.pk, by=by, seen=1, note=markup)
    quoted = markup.replace('"', '""')
    return draft, preview(by, f'ID;Bemerkung\n{stored.pk};"{quoted}"\n')
