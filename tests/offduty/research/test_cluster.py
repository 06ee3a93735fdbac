import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import psutil
import pytest

from offduty.research.comparison import compare
from tests.support.comparisons import (
    has_ended,
    stalled_process,
    stalling,
    two_nurses,
    wait_for,
    without_times,
)
from tests.support.public_files import write_curtois_qu
from ward_model.errors import InputError

pytest.importorskip("distributed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """A real scheduler and two workers, each in an empty folder of its own."""
    processes = []

    def start(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
        folder = tmp_path_factory.mktemp("dask")
        processes.append(psutil.Popen(command, cwd=folder, stderr=subprocess.DEVNULL))

    def address():
        with suppress(OSError, ValueError):
            return json.loads(file.read_text())["address"]

    file = tmp_path_factory.mktemp("dask") / "scheduler.json"
    try:
        start("scheduler", "--port", "0", "--scheduler-file", file)
        for _ in range(2):
            start("worker", wait_for(address), "--no-nanny", "--nthreads", "1")
        yield address(), processes[1:]
    finally:
        for process in processes:
            with suppress(psutil.NoSuchProcess):
                process.kill()
            process.wait()


def test_a_cluster_that_loses_a_worker_gives_the_rows_of_one_machine(cluster, tmp_path):
    address, workers = cluster
    problems = {f"p{extra}": two_nurses(extra) for extra in range(3)}
    solvers = {"cbc": "cbc", "hers": {"solver": stalling, "folder": str(tmp_path), "at": 2}}
    with ThreadPoolExecutor() as threads:
        comparison = threads.submit(compare, problems, solvers, runs=4, scheduler=address)
        try:
            stalled = stalled_process(tmp_path, at=2)
            (victim,) = (worker for worker in workers if worker in stalled.parents())
            victim.kill()
            wait_for(lambda: has_ended(stalled))
        finally:
            (tmp_path / "go").touch()
    alone = compare(problems, solvers, runs=4, jobs=1)
    assert without_times(comparison.result()) == without_times(alone)
    assert [row.cost for row in alone.runs[:8]] == [1, 1, 1, 1, 1, 5, None, 1]
    assert comparison.result().statistics == alone.statistics
    (survivor,) = set(workers) - {victim}
    wait_for(lambda: all(map(has_ended, survivor.children())), seconds=20)


def test_workers_with_other_code_are_refused(cluster, monkeypatch):
    monkeypatch.setattr("offduty.research.running.cluster.code_version", lambda solver: "newer")
    with pytest.raises(InputError, match="other code"):
        compare({"a": two_nurses()}, "cbc", scheduler=cluster[0])


def test_a_period_problem_is_compared_on_the_cluster_as_it_is_here(cluster, tmp_path):
    path = write_curtois_qu(tmp_path, nurses=4)
    there, here = (
        compare(path, "ga", runs=2, **x) for x in ({"scheduler": cluster[0]}, {"jobs": 1})
    )
    assert [row[:8] for row in there.runs] == [row[:8] for row in here.runs]
    assert {row.status for row in there.runs} == {"optimal"}
