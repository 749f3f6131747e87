"""Runs the rules, and says which findings stop a save."""

from collections import Counter
from collections.abc import Iterable

from gndedit.gnd.catalogue import Catalogue
from gndedit.gnd.record import Record
from gndedit.rules.case import Case
from gndedit.rules.finding import Finding, Level
from gndedit.rules.rule import RULES, Hit, Rule


def check(record: Record, catalogue: Catalogue, saved: Record | None = None) -> list[Finding]:
    """All findings: those about missing fields first, then in the order of the fields.

    What differs from `saved` counts as typed. Pass an empty record for one that is new in the
    editor, and None where nothing was typed, as on import.
    """
    if record.is_redirect or record.is_deletion:
        return []
    case = Case(record, catalogue, saved)
    findings = [_finding(rule, hit) for rule in RULES.values() for hit in rule.search(case)]
    return sorted(findings, key=lambda found: -1 if found.position is None else found.position)


def blocking(
    findings: Iterable[Finding], record: Record, saved: Record | None, catalogue: Catalogue
) -> list[Finding]:
    """The errors that the saved version did not have: nobody must repair a record to add a name."""
    errors = [finding for finding in findings if finding.level is Level.ERROR]
    # An empty record lacks every mandatory field, which must not excuse a new one.
    if not errors or saved is None or not saved.fields:
        return errors
    excused = Counter(_identity(finding, saved) for finding in check(saved, catalogue))
    new = []
    for finding in errors:
        identity = _identity(finding, record)
        excused[identity] -= 1
        if excused[identity] < 0:
            new.append(finding)
    return new


def _finding(rule: Rule, hit: Hit) -> Finding:
    tag, position, subfield, occurrence, value = hit.place
    level = hit.level or rule.level
    return Finding(
        rule.id, level, hit.message, tag, position, subfield, occurrence, hit.fixes, value
    )


def _identity(finding: Finding, record: Record) -> tuple[str, ...]:
    key = "" if finding.position is None else record.fields[finding.position].key
    # Mending the spaces of a faulty value must not turn its old error into a new one.
    return finding.rule, finding.tag, key, finding.subfield, "".join(finding.value.split())
