"""The rule book: a record goes in, findings and their fixes come out."""

# Importing a module registers its rules.
from gndedit.rules import (  # noqa: F401  # noqa: F401
    characters,
    clergy,
    codes,
    fields,
    identifiers,
    nobility,
    royal_relatives,
    saints,
    subfields,
    venerated,
)
from gndedit.rules.engine import blocking, check
from gndedit.rules.finding import Finding, Fix, Level
from gndedit.rules.rule import RULES, Rule

__all__ = ["RULES", "Finding", "Fix", "Level", "Rule", "blocking", "check"]
