from datetime import timedelta
from threading import Event

import pytest
from django.utils import timezone

from gndedit.gnd.messages import GndeditError, Text
from gndedit.jobs.files import open_file, store_file
from gndedit.jobs.models import Job, JobState, StoredFile
from gndedit.jobs.running import TASKS, Run, start
from gndedit.jobs.worker import MOST_ATTEMPTS, claim, perform, run_pending

pytestmark = pytest.mark.django_db


class Killed(BaseException):
    """Passes the worker's handlers, as the end of the process would."""


@pytest.fixture
def hooks(monkeypatch):
    """A job that writes five rows, a step each. A hook runs once, before or inside a step."""
    hooks = {}

    def count(run):
        run.total = 5
        for number in range(run.checkpoint.get("next", 0), 5):
            hooks.pop(("before", number), lambda: None)()
            with run.step():
                StoredFile.objects.create(name=str(number))
                run.checkpoint["next"] = run.done = number + 1
                hooks.pop(("inside", number), lambda: None)()

    monkeypatch.setitem(TASKS, "count", count)
    return hooks


@pytest.fixture
def job(hooks, editor):
    return start("count", by=editor)


def written():
    return "".join(StoredFile.objects.order_by("pk").values_list("name", flat=True))


def raising(error):
    def hook():
        raise error

    return hook


def end_leases():
    Job.objects.update(lease_until=timezone.now() - timedelta(seconds=1))


def test_a_killed_workers_job_goes_on_after_its_last_whole_step(job, hooks):
    hooks["inside", 2] = raising(Killed())
    with pytest.raises(Killed):
        run_pending()
    run_pending()
    assert written() == "01"
    end_leases()
    run_pending()
    job.refresh_from_db()
    assert (written(), job.state, job.percent) == ("01234", JobState.DONE, 100)


def test_a_worker_that_was_taken_for_dead_writes_nothing_more(job, hooks):
    hooks["before", 2] = lambda: (end_leases(), run_pending())
    run_pending()
    job.refresh_from_db()
    assert (written(), job.state) == ("01234", JobState.DONE)


def test_cancel_and_resume(job, hooks):
    hooks["before", 3] = job.cancel
    run_pending()
    job.refresh_from_db()
    assert (written(), job.state, job.percent) == ("012", JobState.CANCELLED, 60)
    job.resume()
    run_pending()
    assert written() == "01234"


def test_a_stopping_worker_hands_its_job_back(job, hooks):
    stopping = Event()
    hooks["inside", 0] = stopping.set
    perform(Run(claim(), stopping))
    assert written() == "0"
    assert claim() == job


def test_a_failure_undoes_its_step_and_names_the_cause(job, hooks):
    hooks["inside", 1] = raising(GndeditError(Text("No {x}", "Kein {x}")(x="{y}")))
    run_pending()
    job.refresh_from_db()
    assert (written(), job.state, job.cause) == ("0", JobState.FAILED, "Kein {y}")
    job.resume()
    run_pending()
    assert written() == "01234"


def test_a_job_that_kills_every_worker_is_given_up(job):
    for _ in range(MOST_ATTEMPTS):
        claim()
        end_leases()
    run_pending()
    job.refresh_from_db()
    assert (written(), job.state) == ("", JobState.FAILED)


def test_time_left():
    job = Job(state=JobState.RUNNING, done=25, total=100, seconds=20)
    assert job.time_left == timedelta(minutes=1)


def test_a_cataloguer_cannot_touch_a_colleagues_job(job, client, cataloguer, editor):
    client.force_login(cataloguer)
    assert client.get(f"/jobs/{job.pk}/").status_code == 403
    assert client.post(f"/jobs/{job.pk}/cancel/").status_code == 403
    client.force_login(editor)
    htmx = {"HX-Request": "true"}
    assert "<progress" in client.get(f"/jobs/{job.pk}/", headers=htmx).text
    client.post(f"/jobs/{job.pk}/cancel/")
    assert client.get(f"/jobs/{job.pk}/", headers=htmx)["HX-Refresh"] == "true"


def test_a_file_of_several_chunks_reads_back(tmp_path):
    data = bytes(range(251)) * 10_000
    (tmp_path / "dump").write_bytes(data)
    with (tmp_path / "dump").open("rb") as stream:
        file = store_file("dump", stream)
    stream = open_file(file)
    assert (file.chunks.count(), stream.read(), stream.tell()) == (3, data, file.size)
