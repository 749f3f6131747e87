"""Which of our fields stands under which Aleph tag."""

from gndedit.gnd.fields import FIELDS

CARRIED = "aleph:"
NUMBER, CHANGED, CREATED = "001", "005", "092"
REFERENCE_RECORD, LEVEL, TYPE = "094", "095", "097"
#: Aleph says in an editorial note that a record follows RDA.
RDA = "rda"

_CODES = ("040", "043", "065", "377")
_NOTES = ("667", "670", "675", "677", "678", "680", "901", "903")
_NAMES = (tag for tag, spec in FIELDS.items() if spec.names)
#: The fields that have the same subfields in Aleph as in PICA, with their Aleph tags.
AS_IN_PICA = {"008": "093", "011": "098", "012": "096", "913": "990"}
AS_IN_PICA |= {tag: tag for tag in (*_CODES, *_NOTES)}
#: The fields that are MARC's in another spelling.
AS_IN_MARC = frozenset((*_NAMES, "024", "260", "375", "548", "672", "682", "689"))
