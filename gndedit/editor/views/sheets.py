"""A sheet's record and address, for stored and new records alike."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import reverse

from gndedit.records.models import StoredRecord

Context = dict[str, Any]


def stored_or_new(pk: int | None) -> StoredRecord:
    records = StoredRecord.objects.defer("imported")
    return StoredRecord() if pk is None else get_object_or_404(records, pk=pk)


def sheet_address(stored: StoredRecord) -> str:
    """The edit page's address. Those of its fragments lie below it."""
    return reverse("edit", args=[stored.pk]) if stored.pk else reverse("new")
