"""The jobs of this app. Importing one registers it."""

from gndedit.records.purging import sweep  # noqa: F401
