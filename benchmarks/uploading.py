"""Does in an open store what the upload's pages and the worker do."""

from pathlib import Path

from gndedit.accounts.models import User
from gndedit.exchange.models import Import
from gndedit.exchange.tasks import start_import
from gndedit.jobs.files import store_file
from gndedit.jobs.models import Job
from gndedit.jobs.worker import run_pending


def receive(file: str) -> int:
    """Stores the file, and returns the id of its upload."""
    user, _ = User.objects.get_or_create(username="uploader", role="editor")
    with Path(file).open("rb") as stream:
        stored = store_file(Path(file).name, stream)
    return Import.objects.create(name=stored.name, file=stored, user=user).pk


def run(upload: int, confirmed: bool) -> dict[str, int]:
    """Runs the preview or the import, and returns the count of each outcome."""
    row = Import.objects.get(pk=upload)
    start_import(row, by=row.user, confirmed=confirmed)
    run_pending()
    job = Job.objects.get(pk=row.job_id)
    if not job.is_done:
        raise RuntimeError(job.error)
    return job.checkpoint["counts"]
