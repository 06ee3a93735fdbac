"""Jobs in real worker processes."""

import multiprocessing
from contextlib import closing
from functools import partial

import pytest

import offduty
from offduty.web import jobs as jobs_module
from offduty.web.jobs import BusyError, Jobs
from offduty.web.tasks import Order
from tests.support.comparisons import wait_for
from tests.support.web import PATIENCE, fields_for

LONG = fields_for(offduty.generate_ward(nurses=100), weeks=53)
SHORT = fields_for(offduty.generate_ward(nurses=6), weeks=1)
until = partial(wait_for, seconds=PATIENCE)


def start(jobs, name, fields):
    jobs.start(name, Order("schedule", fields))
    return name


def answer(jobs, name):
    until(lambda: jobs.report(name)["state"] in ("done", "failed"))
    return jobs.report(name)


@pytest.fixture
def workers():
    """The processes that have been started during the test, and are still alive."""
    others = set(multiprocessing.active_children())

    def alive():
        return set(multiprocessing.active_children()) - others

    yield alive
    until(lambda: not alive())


@pytest.fixture
def jobs(workers):
    with closing(Jobs()) as made:
        yield made


def test_a_long_job_reports_progress_holds_up_no_other_and_can_be_stopped(
    jobs, workers, monkeypatch
):
    long = start(jobs, "long", LONG)
    start(jobs, long, LONG)  # as after a reload
    (busy,) = workers()
    assert answer(jobs, start(jobs, "short", SHORT))["result"]["roster"]["weeks"] == 1
    until(lambda: jobs.report(long).get("done"))
    assert (jobs.report(long)["state"], jobs.report(long)["total"]) == ("running", 53)

    monkeypatch.setattr(jobs_module, "MOST_RUNNING", 1)
    with pytest.raises(BusyError):
        start(jobs, "one too many", SHORT)
    jobs.dismiss(long)
    assert jobs.report(long) is None
    until(lambda: busy not in workers())

    (warm,) = workers()
    refused = answer(jobs, start(jobs, "faulty", SHORT | {"weeks": "two"}))
    assert refused["faults"] == [{"place": "weeks", "message": "Send a whole number."}]
    assert workers() == {warm}


def test_a_worker_that_dies_fails_its_job_whose_answer_then_expires(jobs, workers, monkeypatch):
    monkeypatch.setattr(jobs_module, "SECONDS_KEPT", 1)
    name = start(jobs, "long", LONG)
    workers().pop().kill()
    assert "stopped without an answer" in answer(jobs, name)["faults"][0]["message"]
    until(lambda: jobs.report(name) is None)
