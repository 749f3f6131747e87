"""The arguments, results and errors of the write path."""

from dataclasses import dataclass, field

from gndedit import rules
from gndedit.gnd.messages import GndeditError
from gndedit.gnd.record import Record
from gndedit.i18n import translatable
from gndedit.records.models import Flag, StoredRecord
from gndedit.records.storage.serialization import Json
from gndedit.records.write.origins import UNKNOWN, Origin
from gndedit.records.write.precheck import Precheck

#: By id: each stored record with its present fields.
Versions = dict[int, tuple[StoredRecord, Record]]


class StaleVersion(GndeditError):
    """Someone saved the record after the version that a change was made on."""

    def __init__(self, stored: StoredRecord) -> None:
        text = translatable("{name} was changed in the meantime.")
        super().__init__(text(name=str(stored)))
        self.stored = stored


class Refused(GndeditError):
    """The change brings errors that the record did not have."""

    def __init__(self, record: Record, findings: list[rules.Finding]) -> None:
        super().__init__(findings[0].message)
        #: With stamps and keys: the record to which the findings' positions refer.
        self.record = record
        self.findings = findings


class RedirectOrDeleted(Refused):
    """The record is a redirect or deleted."""

    def __init__(self, stored: StoredRecord, record: Record, finding: rules.Finding) -> None:
        super().__init__(record, [finding])
        self.stored = stored


@dataclass(frozen=True)
class Change:
    #: The record as it shall be. One without an id is new.
    record: Record
    #: The version on which the change was made.
    version: int = 0
    #: For an import that was merged with work done here: the record as it came.
    imported: Record | None = None
    #: For an imported record without any id: the name by which the next import will know it.
    alias: str = ""
    #: An editor enters the GND number, which no one may type as a field.
    numbering: bool = False
    #: We fetched the record from the DNB by its number, so a cataloguer may import it.
    fetched: bool = False
    #: It brings back an earlier state, so the names in it were not entered by hand.
    takes_back: bool = False
    #: For an imported record: its rows and its check, made before the transaction.
    forecast: Precheck | None = None
    origin: Origin = UNKNOWN
    #: The record's whole row, if the caller has locked it in this transaction. The save changes it.
    locked: StoredRecord | None = None


@dataclass
class Saved:
    stored: StoredRecord
    record: Record
    #: The version before; empty for a new record.
    before: Record
    changed: bool
    findings: list[rules.Finding] = field(default_factory=list)
    #: Set if the change waits for an editor instead, and the record is as it was.
    proposal: Flag | None = None
    #: The column `imported` as it was before.
    last_imported: Json | None = None
