"""The rule book: a record goes in, findings and their fixes come out."""

from importlib import import_module
from pkgutil import iter_modules

from gndedit.rules.engine import blocking, check, fixed
from gndedit.rules.finding import Finding, Fix, Level
from gndedit.rules.rule import RULES, Rule

__all__ = ["RULES", "Finding", "Fix", "Level", "Rule", "blocking", "check", "fixed"]

# Importing a module registers its rules. `reference` is a script that reads them.
for _module in iter_modules(__path__):
    if not _module.ispkg and _module.name != "reference":
        import_module(f"{__name__}.{_module.name}")
