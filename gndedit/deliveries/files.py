"""The files of a delivery. They are made from the frozen records alone, and so never change."""

import codecs
from collections.abc import Iterator
from dataclasses import replace

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from gndedit.codes.current import current_codes
from gndedit.deliveries.models import Delivery, Item, Kind
from gndedit.exchange.imports.returning import LOCAL_ID
from gndedit.formats.base import Format, Output
from gndedit.formats.marc import MARC, MARCXML
from gndedit.formats.pica import PICA, PICA_PLAIN
from gndedit.formats.pica3 import PICA3
from gndedit.formats.registry import write
from gndedit.formats.tables.cells import csv_line
from gndedit.formats.tables.columns import COLUMNS
from gndedit.gnd.catalogue import FileCatalogue
from gndedit.gnd.dates import life_dates, period_text
from gndedit.gnd.order import with_field
from gndedit.gnd.record import Field, Record
from gndedit.i18n import say
from gndedit.records.paging import each_row

FORMATS = {one.name: one for one in (MARCXML, MARC, PICA3, PICA, PICA_PLAIN)}
_AT_ONCE = 200


def with_content(items: QuerySet[Item]) -> Iterator[Item]:
    """Yield items in pages, so that no read stays open for a whole download."""
    return each_row(items.select_related("content"), _AT_ONCE)


def local_name(delivery: Delivery, record: int) -> str:
    return f"({delivery.isil}){record}"


def records_file(delivery: Delivery, kind: Kind, chosen: Format) -> Iterator[bytes]:
    """Yield the file of the new or of the changed records."""
    catalogue = FileCatalogue(codes=current_codes())
    catalogue.isil = delivery.isil
    new = set(delivery.items.filter(kind=Kind.NEW).values_list("record", flat=True))

    def as_sent(item: Item) -> Record:
        record = item.content.records()[1]
        record = record.with_fields(_linked(field, new) for field in record.fields)
        return _with_id(record, delivery, chosen) if kind is Kind.NEW else record

    records = map(as_sent, with_content(delivery.items.filter(kind=kind)))
    return filter(None, write(records, chosen.name, Output(catalogue)))


def _linked(field: Field, delivered: set[int]) -> Field:
    """Our id of a target means something to the agency only if that record comes along."""
    if not field.link or not field.link.local or field.link.local in delivered:
        return field
    return replace(field, link=replace(field.link, local=None))


def _with_id(record: Record, delivery: Delivery, chosen: Format) -> Record:
    if chosen not in (MARC, MARCXML):
        return with_field(record, Field(LOCAL_ID, (("S", delivery.isil), ("0", str(record.id)))))
    # The agency puts its own number into 001, and keeps a 035.
    own = Field("marc:035", (("a", local_name(delivery, record.id or 0)),))
    return record if own in record.fields else with_field(record, own)


def answer_table(delivery: Delivery) -> Iterator[bytes]:
    """Return a table of the delivery with empty columns for the agency's answer."""
    header = [say(COLUMNS[key].label) for key in ("local", "name", "life")]
    header += [_("Kind of delivery"), say(COLUMNS["gnd"].label), _("Answer of the agency")]
    # Translated now: the rows are made after the request has ended.
    kinds = {kind.value: str(kind.label) for kind in Kind}

    def rows() -> Iterator[bytes]:
        yield codecs.BOM_UTF8 + csv_line(header)
        for item in with_content(delivery.items.all()):
            before, sent = item.content.records()
            dates = period_text(life_dates(sent) or life_dates(before))
            name = local_name(delivery, item.record_id)
            yield csv_line([name, item.heading, dates, kinds[item.kind], sent.gnd_number, ""])

    return rows()
