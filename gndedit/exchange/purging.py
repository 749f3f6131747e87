"""Uploads and the reports of imports and exports give up a value that is removed on request."""

import json
from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext as _

from gndedit.exchange.models import (
    ColumnMapping,
    Export,
    Import,
    ImportCheckpoint,
    ImportedRecord,
    Rejected,
    SyncState,
)
from gndedit.exchange.tasks import FILE_DISCARDED
from gndedit.formats.text_input import sample
from gndedit.gnd.messages import in_both_languages
from gndedit.jobs.models import Chunk, Job, JobState, StoredFile
from gndedit.records.paging import each_row
from gndedit.records.purging.copies import Copies, looking_for_copies
from gndedit.records.purging.registry import covers, leaves_out

covers(Job, "checkpoint")
covers(Rejected, "identifier", "cause", "raw")
covers(Export, "query", "report")
covers(StoredFile, "name")
covers(Chunk, "data")
leaves_out(Import, "name", why="A file's name, which the manual names as a limit.")
leaves_out(Import, "format", "columns", why="Names of a format and of kinds of column.")
leaves_out(Import, "sheet", why="A sheet's name, which is like a file's.")
leaves_out(ImportedRecord, "outcome", "kept", why="Codes.")
leaves_out(ColumnMapping, "headers", "keys", why="A digest, and names of kinds of column.")
leaves_out(Rejected, "place", why="The number of a line or record.")
leaves_out(Export, "format", why="A format's name.")
leaves_out(ImportCheckpoint, "file", "outcomes", why="A file's path, and counts.")
leaves_out(SyncState, "scope", "token", why="A set's name and the DNB's token.")


@receiver(looking_for_copies)
def in_imports(copies: Copies, **kwargs: Any) -> None:
    place = _("Reports of imports and exports")
    for job in Job.objects.filter(kind="import"):
        examples = {
            outcome: [_erased(one, one["id"], copies) for one in listed]
            for outcome, listed in job.checkpoint.get("examples", {}).items()
        }
        # A table's example cells stand without their rows, and so may be anyone's.
        parts = ("layout", "table", "notes", "fault")
        rest = {name: copies.erased(job.checkpoint.get(name)) for name in parts}
        rest["doubts"] = [_erased(one, None, copies) for one in job.checkpoint.get("doubts", [])]
        changed = {name: value for name, value in {"examples": examples, **rest}.items() if value}
        copies.change(job, place, checkpoint=job.checkpoint | changed)
    for rejected in each_row(Rejected.objects.all()):
        text = sample(bytes(rejected.raw))
        if copies.names_the_person(f"{rejected.identifier} {text}"):
            raw = b"" if copies.eraser.is_in(text) else rejected.raw
            words = {
                name: copies.erased(getattr(rejected, name)) for name in ("identifier", "cause")
            }
            copies.change(rejected, place, raw=raw, **words)
    for export in Export.objects.all():
        report = export.report and export.report | {
            "refused": [_erased(one, one[0], copies) for one in export.report.get("refused", [])]
        }
        query = export.query
        if copies.names_the_person(query) or copies.eraser.is_all_of(query):
            query = copies.eraser.text(query)
        copies.change(export, place, query=query, report=report)
    _discard_uploads(copies)


def _erased(line: Any, record_id: int | None, copies: Copies) -> Any:
    about = record_id in copies.own or copies.names_the_person(json.dumps(line, ensure_ascii=False))
    return copies.erased(line) if about else line


def _discard_uploads(copies: Copies) -> None:
    """Discard uploads unsearched, since they may be gigabytes long. A running import stays."""
    for upload in Import.objects.exclude(file=None).select_related("file", "job"):
        if upload.file and not (upload.confirmed and upload.job and upload.job.is_active):
            name = upload.name or _("Pasted text")
            copies.note(_("Uploaded file that may hold it, and is discarded: %s") % name)
            if copies.erasing:
                upload.file.delete()
                if upload.job and not upload.confirmed:
                    upload.job.delete()
                    Import.objects.filter(pk=upload.pk).delete()
                elif upload.job:
                    cause = in_both_languages(FILE_DISCARDED)
                    Job.objects.filter(pk=upload.job.pk).update(state=JobState.FAILED, error=cause)
