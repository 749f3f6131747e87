"""Checks and prepares records before the write lock is taken, so an import holds it briefly.

Findings depend on the record and on the catalogue's answers alone. A `Precheck` keeps those
answers, and the write path uses its findings only if the store still gives the same.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from gndedit import rules
from gndedit.gnd.catalogue import Target
from gndedit.gnd.record import Link, Record
from gndedit.gnd.targets import KnownTarget
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.write.preparing import Prepared, Replaced, prepared, prepared_update


class RecordingCatalogue:
    """A `Catalogue` that passes each question on to the store's and keeps the answer."""

    def __init__(self, catalogue: StoreCatalogue) -> None:
        self.catalogue = catalogue
        self.codes, self.rule_levels = catalogue.codes, catalogue.rule_levels
        self.isil = catalogue.isil
        # Lists, since hashing a link or a record costs more than asking again.
        self._targets: list[tuple[Link, Target | None]] = []
        self._records: list[tuple[Link, Record | None]] = []
        self._named: list[tuple[tuple[str, str], list[Link]]] = []
        self._namesakes: list[tuple[Record, list[Record]]] = []
        self._cited: list[tuple[tuple[str, str], list[KnownTarget]]] = []
        self._numbered: list[tuple[Link, Link | None]] = []

    def resolve(self, link: Link) -> Target | None:
        target = self.catalogue.resolve(link)
        # Several rules ask about the same link.
        if not any(asked is link for asked, _ in self._targets[-8:]):
            self._targets.append((link, target))
        return target

    def record(self, link: Link) -> Record | None:
        record = self.catalogue.record(link)
        self._records.append((link, record))
        return record

    def named(self, record_type: str, name: str) -> list[Link]:
        links = self.catalogue.named(record_type, name)
        self._named.append(((record_type, name), list(links)))
        return links

    def cited(self, record_type: str, name: str) -> list[KnownTarget]:
        targets = self.catalogue.cited(record_type, name)
        self._cited.append(((record_type, name), list(targets)))
        return targets

    def cited_by_number(self, link: Link) -> Link | None:
        found = self.catalogue.cited_by_number(link)
        self._numbered.append((link, found))
        return found

    def namesakes(self, record: Record) -> list[Record]:
        others = self.catalogue.namesakes(record)
        self._namesakes.append((record, list(others)))
        return others

    def agrees_with(self, other: StoreCatalogue) -> bool:
        """Tell whether another catalogue has the same tables and gives all the same answers."""
        return (
            (self.codes, self.rule_levels) == (other.codes, other.rule_levels)
            and all(other.resolve(link) == target for link, target in self._targets)
            and all(other.record(link) == record for link, record in self._records)
            and all(other.named(*name) == links for name, links in self._named)
            and all(other.cited(*name) == targets for name, targets in self._cited)
            and all(other.cited_by_number(link) == found for link, found in self._numbered)
            and all(other.namesakes(record) == found for record, found in self._namesakes)
        )


@dataclass(frozen=True, slots=True)
class Precheck:
    """The rows and findings of a record, with the answers on which the findings rest."""

    prepared: Prepared
    findings: list[rules.Finding]
    answers: RecordingCatalogue
    #: For an update: the version on which it is made.
    replaced: Replaced | None = None

    def is_current(self, catalogue: StoreCatalogue) -> bool:
        """Tell whether a check against this catalogue would give the same findings."""
        return self.answers.agrees_with(catalogue)

    #: The name in 0.1.0.
    holds = is_current


def precheck(
    record: Record, catalogue: StoreCatalogue, before: Record | None = None, version: int = 1
) -> Precheck:
    """Check a record that is about to be imported as this version, and work out its rows."""
    return precheck_all([(record, before, version)], catalogue)[0]


def precheck_all(
    versions: Sequence[tuple[Record, Record | None, int]], catalogue: StoreCatalogue
) -> list[Precheck]:
    """Do as `precheck` for many, a kind of work at a time, which suits the processor's caches."""
    rows = [
        prepared_update(before, record, version) if before else (prepared(record, version), None)
        for record, before, version in versions
    ]
    checks = []
    for (record, _, _), (ready, old) in zip(versions, rows, strict=True):
        answers = RecordingCatalogue(catalogue)
        findings = rules.check(ready.record if old else record, answers)
        checks.append(Precheck(ready, findings, answers, old))
    return checks


def prechecks(records: Sequence[Record]) -> list[Precheck]:
    """Check records that are about to be imported as new."""
    return precheck_all([(record, None, 1) for record in records], StoreCatalogue(records))
