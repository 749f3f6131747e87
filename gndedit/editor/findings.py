"""The findings on an unsaved record, each with its input and its fixes."""

from dataclasses import dataclass
from itertools import count

from gndedit import rules
from gndedit.editor.display.field_line import tag_of
from gndedit.editor.forms import cerl_details, values
from gndedit.editor.forms.inputs import inputs_for
from gndedit.editor.forms.layout import kind_of
from gndedit.editor.linked_changes import MultiRecordPatch
from gndedit.editor.patches import Patch
from gndedit.editor.state import EditState
from gndedit.editor.suggestions import codes_in_text, tags_in_text, with_usual_codes
from gndedit.editor.text.errors import PASTED_RECORD, typing_errors
from gndedit.gnd.fields import FIELDS, tags_with
from gndedit.gnd.messages import Text
from gndedit.gnd.record import Field
from gndedit.gnd.schema import FieldRole
from gndedit.i18n import say
from gndedit.records.flags.findings import without_accepted
from gndedit.rules import Finding, Level
from gndedit.rules.names.form import NATURAL_ORDER

# Each costs a pass over the record, at every keystroke.
_MOST_WITH_FIXES = 25


@dataclass(frozen=True)
class Shown:
    finding: Finding
    #: The row and the input; empty for a field that is missing, and for a field as a whole.
    key: str
    input: str
    tag: str
    #: An error that the saved version had too does not stop the save.
    blocks: bool
    fixes: list[Patch]
    #: Fixes that also change other records.
    wide_fixes: list[MultiRecordPatch]
    #: In text mode, the field's line.
    line: int | None

    @property
    def explanation(self) -> Text | None:
        rule = rules.RULES.get(self.finding.rule)
        return rule.explanation if rule else None


def findings_on(state: EditState) -> list[Shown]:
    """List the findings: hints on how the typing was read, then those that block, then others."""
    record = state.record
    unreadable = typing_errors(state)
    skipped = {finding.position for finding in unreadable}
    if any(finding.rule == PASTED_RECORD for finding in unreadable):
        skipped |= {at for at, _ in record.positions(*tags_with(FieldRole.SYSTEM))}
    found = rules.check(record, state.catalogue, state.saved)
    found = without_accepted(record, found)
    found = [finding for finding in found if finding.position not in skipped - {None}]
    blocking = {*map(id, unreadable + rules.blocking(found, record, state.saved, state.catalogue))}
    found = sorted(
        unreadable + found, key=lambda one: (id(one) not in blocking, list(Level).index(one.level))
    )
    as_text = [*tags_in_text(state), *codes_in_text(state)]
    found = sorted(as_text + found, key=lambda one: one.rule != NATURAL_ORDER)
    author, fixable, shown = values.author_of(record), count(), []
    for finding in found:
        field = Field(finding.tag) if finding.position is None else record.fields[finding.position]
        seen = values.as_shown(field, author) if field.subfields else field
        fixes = with_usual_codes(finding, state).fixes
        fixes = fixes if fixes and next(fixable) < _MOST_WITH_FIXES else ()
        wide = [MultiRecordPatch.of(fix, record) for fix in fixes if fix.others]
        fixes = tuple(fix for fix in fixes if not fix.others)
        patches = [Patch.between(record, fix.apply(record), say(fix.label)) for fix in fixes]
        name = _input_name(finding, seen, record.type)
        blocks, line = id(finding) in blocking, state.line_numbers.get(field.key)
        shown.append(Shown(finding, field.key, name, tag_of(seen), blocks, patches, wide, line))
    return shown


def _input_name(finding: Finding, shown: Field, record_type: str) -> str:
    if kind_of(shown, record_type) not in FIELDS:
        return ""
    if finding.rule in cerl_details.OF_RULE:
        return cerl_details.OF_RULE[finding.rule]
    code, is_title = finding.subfield, shown.tag != finding.tag
    if is_title and code == "a":
        code = "t"
    elif code == "d" and FIELDS[shown.tag].names == "p":
        code = "a"
    names = [one.name for one in inputs_for(shown.tag, record_type) if one.code == code]
    return names[-1 if is_title else 0] if names else ""
