"""The manual's page on the rules. `python -m gndedit.rules.reference docs/rules.md` writes it."""

import sys
from collections.abc import Iterator
from pathlib import Path

from gndedit.rules import RULES, Rule
from gndedit.rules.finding import LEVEL_NAMES

_INTRODUCTION = """\
# Rules

<!-- Written by `python -m gndedit.rules.reference docs/rules.md`. Change the rules, not this. -->

The rules run as you type, on save, on import, and in `gndedit check` and `gndedit fix`.
Redirects and deletions get no findings. An admin can
[change a rule's severity or switch it off](admins.md#change-a-rules-severity).
[Accuracy](accuracy.md#rules) says how often they are right on real records.

| Severity | Means | On save |
|---|---|---|
| error | The GND would refuse the record. | Blocks, unless the record had this error before. |
| warning | Breaks a rule that has exceptions. | Saves, and flags the record for review. |
| hint | A suggestion. | Saves. |

These findings come from outside the rule book, and an admin cannot change them. All but the last
two are errors that always block.

| Id | Means |
|---|---|
| `number-taken` | The GND number or IDN already belongs to another record in the database. |
| `line-unreadable` | A line typed in the editor is not a field. |
| `field-not-entered` | A field that the GND's system sets was changed. |
| `record-pasted` | A new record has fields that the GND's system sets. |
| `number-reserved` | A cataloguer entered, changed or removed a GND number or IDN. |
| `number-invalid` | The length or check digit of a newly entered GND number is wrong. |
| `level-reserved` | The user may not give or change [this level](editors.md#levels). |
| `ending-reserved` | A redirect or deletion was typed or removed as a field. |
| `record-ended` | The record is a redirect or deleted, and takes no edits. |
| `still-linked` | A record that others link to cannot be deleted. |
| `tag-in-text` | A hint while typing: a value begins with a tag, which was kept as text. |
| `code-in-text` | A hint while typing: a subfield code in a name was kept as text. |
"""


def reference() -> str:
    """Build the manual's page on the rules, as Markdown."""
    rules = sorted(RULES.values(), key=lambda rule: rule.id)
    lines = [
        _INTRODUCTION,
        "## All rules\n",
        "| Id | Severity | Finds | In German |",
        "|---|---|---|---|",
    ]
    lines += [
        f"| [`{one.id}`](#{one.id}) | {LEVEL_NAMES[one.level]} | {one.title} | {one.title.de} |"
        for one in rules
    ]
    return "\n".join([*lines, *(line for rule in rules for line in _section(rule)), ""])


def _section(rule: Rule) -> Iterator[str]:
    yield f"\n### {rule.id}\n"
    yield f"**{rule.title}** ({LEVEL_NAMES[rule.level]}). {rule.explanation}"
    if rule.beyond_pica3:
        return
    yield "\n| Fires on | Silent on |\n|---|---|"
    yield f"| {_cell(rule.bad)} | {_cell(rule.good)} |"
    if rule.others:
        others = "; ".join(_cell(other, " ") for other in rule.others)
        yield f"\nWith these records in the database: {others}."


def _cell(pica3: str, between: str = "<br>") -> str:
    return between.join(f"`{line}`" for line in pica3.splitlines() if line)


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(reference(), "utf-8", newline="\n")
