import os
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from offduty.research.comparison import compare
from offduty.research.running.journal import open_journal
from offduty.research.running.runs import CheckedRun
from tests.support.comparisons import (
    by_seed,
    calls_in,
    has_ended,
    stalled_process,
    stalling,
    two_nurses,
    wait_for,
    without_times,
)
from ward_model.errors import InputError

ROOT = Path(__file__).parents[3]
COSTS = [0, 4, None] * 2

# It has no `if __name__` guard, and its solver is an object of a class that it defines.
SCRIPT = """
import dataclasses, sys
import offduty.research.comparison
from tests.support.comparisons import stalling, two_nurses

@dataclasses.dataclass
class Hers:
    at: int
    def __call__(self, problem, limits):
        return stalling(problem, limits, FOLDER, self.at)

FOLDER = sys.argv[1]
offduty.research.comparison.write_report = lambda *_: None
problems = {"a": two_nurses(optimum=0)}
done = offduty.compare(problems, {"hers": Hers(3)}, runs=6, jobs=1, out=FOLDER + "/out")
print([row.cost for row in done.runs])
"""


@pytest.fixture(autouse=True)
def no_report(monkeypatch):
    monkeypatch.setattr("offduty.research.comparison.write_report", lambda *_: None)


def new_runs(problem, solver, out, **options):
    counts = {}
    compare({"a": problem}, {"s": solver}, out=out, jobs=1, progress=_into(counts), **options)
    return counts["Runs"]


def _into(counts):
    return lambda stage, done, total: counts.update({stage: done})


@pytest.mark.parametrize("stop", ["kill", "ctrl-c"])
def test_a_stopped_script_leaves_no_worker_and_goes_on_where_it_stopped(tmp_path, stop):
    if stop == "ctrl-c" and sys.platform == "win32":
        pytest.skip("Windows cannot send Ctrl-C to one process")
    script = tmp_path / "study.py"
    script.write_text("import signal; signal.signal(2, signal.default_int_handler)" + SCRIPT)
    command, environment = (
        [sys.executable, script, tmp_path],
        {**os.environ, "PYTHONPATH": str(ROOT)},
    )
    parent = psutil.Popen(command, env=environment, stderr=subprocess.DEVNULL)
    try:
        stalled_process(tmp_path, at=3)
        wait_for(lambda: (tmp_path / "out/journal.jsonl").read_text().count("\n") == 4)
        with pytest.raises(InputError, match="Another comparison"):
            compare({"a": two_nurses()}, "cbc", out=tmp_path / "out")
        family = parent.children(recursive=True)
        parent.kill() if stop == "kill" else parent.send_signal(signal.SIGINT)
        parent.wait(60)
        wait_for(lambda: all(map(has_ended, family)))
    finally:
        (tmp_path / "go").touch()
    (tmp_path / "calls").unlink()
    again = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    assert again.stdout.strip() == str(COSTS)
    assert {seed for seed, _ in calls_in(tmp_path)} == {3, 4, 5}


def test_a_killed_worker_changes_no_row(tmp_path):
    problems = {"a": two_nurses(optimum=0)}
    solvers = {"by_seed": {"solver": stalling, "folder": str(tmp_path), "at": 3}}
    with ThreadPoolExecutor() as threads:
        comparison = threads.submit(compare, problems, solvers, runs=6, jobs=2)
        try:
            stalled_process(tmp_path, at=3).kill()
        finally:
            (tmp_path / "go").touch()
    assert without_times(comparison.result()) == without_times(compare(problems, [by_seed], runs=6))


def test_only_runs_of_the_same_instance_and_settings_are_reused(tmp_path):
    problem = two_nurses(optimum=0)
    assert new_runs(problem, "cbc", tmp_path, runs=2) == 2
    assert new_runs(problem, "cbc", tmp_path, runs=3) == 1
    assert new_runs(two_nurses(), "cbc", tmp_path, runs=2) == 2
    assert new_runs(problem, "cbc", tmp_path, runs=2, time_limit=50) == 2
    assert new_runs(problem, "cbc", tmp_path, runs=3) == 0
    assert new_runs(problem, "ga", tmp_path, runs=2) == 2
    assert new_runs(problem, {"solver": "ga", "crossover": False}, tmp_path, runs=2) == 2
    assert new_runs(problem, {"solver": "ga", "crossover": True}, tmp_path, runs=2) == 0


def test_a_run_in_error_is_tried_again(tmp_path):
    solver = {"solver": stalling, "folder": str(tmp_path / "not yet"), "at": None}
    options = {"instances": {"a": two_nurses(optimum=0)}, "solvers": {"s": solver}, "runs": 1}
    assert compare(**options, out=tmp_path, proof_time_limit=1e-6).runs[0].status == "error"
    (tmp_path / "not yet").mkdir()
    assert compare(**options, out=tmp_path).runs[0].status == "feasible"


def test_a_journal_cut_at_any_byte_keeps_its_whole_lines_and_takes_more(tmp_path):
    outcomes = [CheckedRun(seed, "feasible", 10 + seed, None, 0.5) for seed in range(3)]
    with open_journal(tmp_path) as journal:
        journal.add("key", outcomes[0])
        journal.add("key", outcomes[1])
    whole = (tmp_path / "journal.jsonl").read_bytes()
    for length in range(len(whole)):
        (tmp_path / "journal.jsonl").write_bytes(whole[:length])
        with open_journal(tmp_path) as journal:
            journal.add("key", outcomes[2])
        kept = max(whole[: length + 1].count(b"\n") - 1, 0)
        with open_journal(tmp_path) as journal:
            assert list(journal.outcomes("key").values()) == [*outcomes[:kept], outcomes[2]]


def test_a_saved_journal_opens_and_an_altered_line_is_passed_over(tmp_path):
    path = Path(shutil.copy(ROOT / "tests/samples/journal.jsonl", tmp_path))
    path.write_bytes(path.read_bytes().replace(b'"cost":12', b'"cost":10'))
    with open_journal(tmp_path) as journal:
        assert [run[:4] for run in journal.outcomes("key").values()] == [(1, "optimal", 10, 10)]
        assert journal.trace("key", 1) == ((0.25, 10, None), (0.5, None, 10))


def test_a_journal_without_statistics_is_resumed(tmp_path, monkeypatch):
    shutil.copy(ROOT / "tests/samples/journal.jsonl", tmp_path)
    for module in ("running.batches", "experiment"):
        monkeypatch.setattr(f"offduty.research.{module}.run_key", lambda *_: "key")
    found = compare({"a": two_nurses(optimum=10)}, "cbc", runs=3, jobs=1, out=tmp_path)
    assert [(row.cost, row.seconds) for row in found.runs[:2]] == [(12, 0.25), (10, 0.5)]
    assert found.runs[2].cost == 10
    assert [did.found_by for did in found.statistics] == [None, None, "branch and cut"]


def test_another_program_s_journal_is_left_alone(tmp_path):
    (tmp_path / "journal.jsonl").write_text("my notes")
    with pytest.raises(InputError, match="not a journal"):
        compare({"a": two_nurses()}, "cbc", out=tmp_path)
    assert (tmp_path / "journal.jsonl").read_text() == "my notes"
