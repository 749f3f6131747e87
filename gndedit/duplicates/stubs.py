"""What stays of a merged or deleted record, as the GND has it, and where its numbers go."""

from gndedit.gnd.catalogue import as_target
from gndedit.gnd.dates import IMPLIED_TAGS, STAMP_TAGS
from gndedit.gnd.identifiers import GND_ADDRESS
from gndedit.gnd.order import with_field, with_only
from gndedit.gnd.record import Field, Record
from gndedit.records.work.content import MARC_IDS

_OF_A_STUB = (*STAMP_TAGS, *IMPLIED_TAGS, "005", "035", "797")


def _stub(record: Record, code: str) -> Record:
    kept = record.with_fields(record.all(*_OF_A_STUB, *MARC_IDS))
    if not record.first("005"):
        # The heading told the type.
        kept = with_field(kept, Field("005", (("0", f"T{record.type}"),)))
    return with_only(kept, Field("010", (("a", code),)))


def redirect(loser: Record, survivor: Record) -> Record:
    """Return the stub that leads from a merged record to the survivor."""
    return with_field(_stub(loser, "zu"), Field("682", link=as_target(survivor).link))


def deletion(record: Record) -> Record:
    """Return the stub that stays of a deleted record."""
    return _stub(record, "zd")


def with_numbers_of(loser: Record, survivor: Record) -> Record:
    """Add the loser's numbers to the survivor as old ones, with its former headings (913)."""
    inherited = [field.with_key("") for field in loser.all("039", "913")]
    addresses = loser.values("006", "z")
    if number := loser.gnd_number:
        inherited.insert(0, Field("039", (("a", "gnd"), ("0", number))))
        addresses.insert(0, loser.value("006", "a") or GND_ADDRESS + number)
    for field in inherited:
        if field not in survivor.fields:
            survivor = with_field(survivor, field)
    address = survivor.first("006")
    if address and (new := [one for one in addresses if one not in address.values("z")]):
        subfields = (*address.subfields, *(("z", one) for one in new))
        survivor = with_only(survivor, address.with_subfields(subfields))
    return survivor
