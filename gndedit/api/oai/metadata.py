"""The metadata formats, and a record in each of them."""

import logging
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from django.http import HttpRequest

from gndedit.api.oai.items import ONLY_IN_GND, WITHDRAWN, Item
from gndedit.api.oai.protocol import XSI, element
from gndedit.dnb.oai import WITH_DELETED
from gndedit.dnb.service import SCHEMA
from gndedit.editor.display.addresses import dnb_address
from gndedit.exchange.exports.select import outgoing_by_id
from gndedit.exchange.imports.returning import with_own_id
from gndedit.formats.base import Output
from gndedit.formats.linked_data.names import RECORD_CLASSES
from gndedit.formats.registry import write
from gndedit.gnd.record import Field, Link, Record
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.models import State, StoredRecord, Work
from gndedit.records.storage.lookups import rows_among

_MARC = "http://www.loc.gov/MARC21/slim"
_MARC_SCHEMA = "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd"
_MARC_START = f'<record xmlns="{_MARC}" {XSI} xsi:schemaLocation="{_MARC} {_MARC_SCHEMA}"'.encode()
_DC = "http://www.openarchives.org/OAI/2.0/oai_dc/"
_DC_SCHEMA = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd"
_DC_START = (
    f'<oai_dc:dc xmlns:oai_dc="{_DC}" xmlns:dc="http://purl.org/dc/elements/1.1/" {XSI} '
    f'xsi:schemaLocation="{_DC} {_DC_SCHEMA}">'
)
_log = logging.getLogger(__name__)

#: Yields the id and the XML of each record that the format can hold.
Writer = Callable[[Sequence[Item], HttpRequest], Iterator[tuple[int, bytes]]]


@dataclass(frozen=True)
class MetadataFormat:
    namespace: str
    schema: str
    write: Writer
    #: Records in these states go out as a header that says "deleted".
    gone: tuple[str, ...]


def _marc(items: Sequence[Item], request: HttpRequest) -> Iterator[tuple[int, bytes]]:
    catalogue = StoreCatalogue()
    output, records = Output(catalogue), list(_outgoing(items, catalogue))
    _head, *written, _foot = write(records, "marcxml", output)
    refused = {record.id for record, _ in output.refused}
    ids = (one.id for one in records if one.id and one.id not in refused)
    for pk, xml in zip(ids, written, strict=True):
        yield pk, _MARC_START + xml.partition(b"<record")[2]
    for refusal in output.refusals():
        _log.warning("OAI-PMH: %s", refusal.en)


def _outgoing(items: Sequence[Item], catalogue: StoreCatalogue) -> Iterator[Record]:
    stored = {one.pk: one.notation for one in items if one.state != WITHDRAWN}
    numbered = [one.pk for one in items if one.idn]
    worked_on = {pk for (pk,) in rows_among(Work, "pk", numbered, "pk")}
    for pk, record in zip(stored, outgoing_by_id(stored, catalogue), strict=True):
        # Its IDN has taken the place of our id in 001, by which a harvester may know it.
        yield with_own_id(record, pk) if pk in worked_on else record
    for gone in (one for one in items if one.state == WITHDRAWN):
        yield Record((Field("010", (("a", "zd"),)),), id=gone.pk)


def _dublin_core(items: Sequence[Item], request: HttpRequest) -> Iterator[tuple[int, bytes]]:
    records = StoredRecord.objects.defer("imported", "summary")
    for stored in records.filter(pk__among=[one.pk for one in items]):
        values = (
            ("title", stored.heading),
            ("description", stored.description),
            ("date", stored.dates),
            ("type", RECORD_CLASSES.get(stored.type)),
            ("identifier", dnb_address(Link(gnd=stored.gnd or ""))),
            ("identifier", request.build_absolute_uri(stored.get_absolute_url())),
        )
        content = "".join(element(f"dc:{name}", value) for name, value in values if value)
        yield stored.pk, f"{_DC_START}{content}</oai_dc:dc>".encode()


_ENDED = (State.DELETED, WITHDRAWN, ONLY_IN_GND)
FORMATS = {
    SCHEMA: MetadataFormat(_MARC, _MARC_SCHEMA, _marc, gone=_ENDED),
    # A record marked as deleted would tell a follower that the GND has deleted it.
    WITH_DELETED: MetadataFormat(_MARC, _MARC_SCHEMA, _marc, gone=(ONLY_IN_GND,)),
    # It cannot say that a record only leads to another, which would pass for a second person.
    "oai_dc": MetadataFormat(_DC, _DC_SCHEMA, _dublin_core, gone=(*_ENDED, State.REDIRECT)),
}
