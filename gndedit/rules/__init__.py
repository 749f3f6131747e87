"""The rule book: a record goes in, findings and their fixes come out."""

# Importing a module registers its rules.
from gndedit.rules import (  # noqa: F401
    characters,
    clergy,
    codes,
    dates,
    duplicates,
    fields,
    identifiers,
    identities,
    life_dates,
    links,
    name_form,
    nobility,
    numberings,
    prefixes,
    royal_relatives,
    saints,
    scripts,
    subfields,
    variant_fields,
    venerated,
)
from gndedit.rules.engine import blocking, check, fixed
from gndedit.rules.finding import Finding, Fix, Level
from gndedit.rules.rule import RULES, Rule

__all__ = ["RULES", "Finding", "Fix", "Level", "Rule", "blocking", "check", "fixed"]
