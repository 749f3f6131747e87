"""The rule book: a record goes in, findings and their fixes come out."""

# Importing a module registers its rules.
from gndedit.rules import characters, codes, fields, identifiers, subfields  # noqa: F401
from gndedit.rules.engine import blocking, check
from gndedit.rules.finding import Finding, Fix, Level
from gndedit.rules.rule import RULES, Rule

__all__ = ["RULES", "Finding", "Fix", "Level", "Rule", "blocking", "check"]
