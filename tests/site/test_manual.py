import re
from pathlib import Path

import click

from gndedit.formats.registry import FORMATS
from gndedit.site.cli import main

ROOT = Path(__file__).resolve().parents[2]
MANUAL = (ROOT / "docs/commands.md").read_text("utf-8")


def commands(group, words="gndedit"):
    for name, command in group.commands.items():
        if isinstance(command, click.Group):
            yield from commands(command, f"{words} {name}")
        else:
            yield f"{words} {name}", command


def test_every_command_is_documented_with_its_options():
    for name, command in commands(main):
        (row,) = [
            line for line in MANUAL.splitlines() if line.startswith((f"| `{name} ", f"| `{name}`"))
        ]
        for option in command.params:
            if isinstance(option, click.Option) and not option.hidden:
                assert set(option.opts) & set(re.findall(r"-[-\w]+", row)), (name, option.opts)


def test_every_format_is_documented():
    assert [name for name in FORMATS if f"| `{name}` |" not in MANUAL] == []


def test_the_documented_settings_are_the_ones_that_are_read():
    source = "".join(path.read_text("utf-8") for path in (ROOT / "gndedit/site").rglob("*.py"))
    read = set(re.findall(r'"(GNDEDIT_\w+|DATABASE_URL)"', source))
    assert "GNDEDIT_HOME" in read
    assert set(re.findall(r"(?m)^\| `([A-Z_]+)` \|", MANUAL)) == read
