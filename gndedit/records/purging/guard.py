"""Keeps an update from bringing back what was removed on request."""

from collections import defaultdict

from gndedit.gnd.record import Record
from gndedit.records.ids import ids_of
from gndedit.records.models import Purge
from gndedit.records.purging.erasing import Digest, Eraser


class Guard:
    """Costs one query, and nothing for each record while nothing was ever purged."""

    def __init__(self) -> None:
        self._own: dict[int, list[Eraser]] = defaultdict(list)
        self._linked: dict[str, list[Eraser]] = defaultdict(list)
        for purge in Purge.objects.all():
            eraser = Eraser(Digest(purge.words, purge.digest), purge.record_id, purge.ids)
            for pk in purge.own_records:
                self._own[pk].append(eraser)
            for name in purge.ids:
                self._linked[name].append(eraser)

    def cleaned(self, record: Record, stored_id: int | None = None) -> Record:
        if not self._own:
            return record
        for eraser in self._own.get(stored_id or 0, ()):
            record = eraser.record(record, own=True)
        links = [field.link for field in record.fields if field.link]
        links += [link.creator for link in links if link.creator]
        names = {name for link in links for name in ids_of(link)}
        for name in names & self._linked.keys():
            for eraser in self._linked[name]:
                record = eraser.record(record, own=False)
        return record
