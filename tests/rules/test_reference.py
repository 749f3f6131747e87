import re
from pathlib import Path

from gndedit.rules import RULES
from gndedit.rules.reference import reference
from tests.real_data import SHARED, needs_spec

PAGE = Path(__file__).resolve().parents[2] / "docs/rules.md"


def test_the_manuals_page_is_current():
    is_current = PAGE.read_text("utf-8") == reference()
    assert is_current, "Run: python -m gndedit.rules.reference docs/rules.md"


@needs_spec
def test_every_required_rule_exists_at_its_level():
    rows = re.findall(r"(?m)^\| (`.+?`) \| ([EWH]) \|", (SHARED / "RULES.md").read_text("utf-8"))
    wanted = {name: level for names, level in rows for name in re.findall("`(.+?)`", names)}
    assert len(wanted) > 50
    assert {name: RULES[name].level[0].upper() for name in wanted if name in RULES} == wanted
