"""A batch change from preview to undo, without pages and worker."""

from dataclasses import asdict

from gndedit.batches.models import Batch, Stage
from gndedit.batches.tasks import begin
from gndedit.jobs.worker import run_pending


def advance(batch, stage, by):
    started = begin(batch, stage, by=by)
    run_pending()
    batch.refresh_from_db()
    assert batch.job.is_done, batch.job.cause
    return started


def previewed(operation, by, query="Arendt", rule=""):
    batch = Batch.objects.create(user=by, query=query, rule=rule, arguments=asdict(operation))
    advance(batch, Stage.PREVIEW, by)
    return batch


def carried_out(operation, by, **selection):
    batch = previewed(operation, by, **selection)
    advance(batch, Stage.CHANGE, by)
    return batch


def outcomes(batch):
    return {entry.record_id: entry.outcome for entry in batch.entries.all()}
