"""Programs written against a release keep working."""

import ast
import io
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from gndedit.moved import MOVED

ROOT = Path(__file__).parents[1]
RELEASES = sorted((ROOT.parent / "shared/released").glob("*-names.txt"))


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.skipif(not RELEASES, reason="The lists of released names are absent.")
def test_every_released_name_imports():
    names = [line.split() for release in RELEASES for line in release.read_text().splitlines()]
    missing = [
        (module, name)
        for module, name in names
        if not hasattr(__import__(module, fromlist=[name]), name)
    ]
    assert missing == []


@pytest.mark.parametrize("old", [old for old in MOVED if ":" in old])
def test_a_moved_name_warns_and_gives_the_new_one(old):
    (module, name), (new_module, new_name) = old.split(":"), MOVED[old].split(":")
    with pytest.warns(DeprecationWarning, match="has moved to") as caught:
        found = getattr(import_module(module), name)
    assert found is getattr(import_module(new_module), new_name)
    assert str(caught[-1].message).endswith(f"{new_module}.{new_name}.")


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_moved_module_has_the_names_of_the_new_one():
    for old, new in MOVED.items():
        if ":" not in old:
            was, now = import_module(old), import_module(new)
            own = [name for name in vars(now) if name[0] != "_" and f"{old}:{name}" not in MOVED]
            own = [name for name in own if f"{old}.{name}" not in MOVED and name not in vars(was)]
            assert all(getattr(was, name) is getattr(now, name) for name in own), old


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_constant_set_at_the_old_path_reaches_the_new_module(monkeypatch):
    counts = import_module("gndedit.review.counts")
    before = counts.MOST_IN_WORK_LIST
    monkeypatch.setattr(import_module("gndedit.review.tallies"), "MOST_IN_WORK_LIST", 3)
    assert counts.MOST_IN_WORK_LIST == 3
    monkeypatch.undo()
    assert before == counts.MOST_IN_WORK_LIST


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_program_of_the_first_release_can_guess_a_tables_columns():
    tables, columns, delimited = (
        import_module(f"gndedit.formats.tables{name}") for name in ("", ".columns", ".delimited")
    )
    data = b"Nachname;Vorname;Signatur\nArendt;Hannah;A 1\n"
    layout = tables.table_layout(io.BytesIO(data), "csv")
    assert (layout.examples, layout.mapping) == (
        [["Arendt", "Hannah", "A 1"]],
        ["surname", "forename", ""],
    )
    assert columns.guess_mapping(layout.headers, layout.examples) == layout.mapping
    assert list(map(columns.recognised, layout.headers)) == layout.mapping
    assert tables.table_layout(io.BytesIO(data), "marc") is None
    assert [one.record.value("100", "a") for one in delimited.read(io.BytesIO(data))] == ["Arendt"]


def test_the_warning_names_the_line_of_the_program():
    program = "from gndedit.rules.case import *\nprint(Case.__module__, Place.__name__)"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, cwd=ROOT)
    assert done.stdout == "gndedit.rules.context Location\n"
    assert "<string>:1: DeprecationWarning: gndedit.rules.case has moved to" in done.stderr


def test_an_unknown_name_stays_an_error():
    with pytest.raises(ImportError):
        from gndedit.rules.dates import nothing  # noqa: F401
    with pytest.raises(ImportError):
        import_module("gndedit.rules.nothing")


@pytest.mark.slow
def test_the_project_uses_no_old_path():
    def is_gone(module):
        return module in MOVED and not (ROOT / module.replace(".", "/") / "__init__.py").exists()

    folders = [ROOT / name for name in ("gndedit", "tests", "benchmarks")]
    old = [
        (path.name, node.module, alias.name)
        for folder in folders
        for path in folder.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
        if is_gone(node.module)
        or is_gone(f"{node.module}.{alias.name}")
        or f"{node.module}:{alias.name}" in MOVED
    ]
    assert old == []
