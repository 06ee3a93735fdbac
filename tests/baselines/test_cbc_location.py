"""Machines on which PuLP's CBC does not start."""

import json
import sys
from pathlib import Path

import pulp
import pytest

import offduty
from offduty.research.inputs.entrants import entrants_of
from pipeline import solvers
from tests.support.commands import run
from tests.support.comparisons import two_nurses
from tests.support.problems import brute_force
from ward_model.messages.solvers import Solvers
from ward_model.solving.exact.cbc import location as cbc_location

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the stand-ins are shell scripts")

ROOT = Path(__file__).parents[2]
BROKEN = {
    "missing": None,
    "not executable": (b"#!/bin/sh\n", 0o644),
    "for another processor": (b"\xcf\xfa\xed\xfe" + bytes(60), 0o755),
    "fails at once": (b"#!/bin/sh\nexit 127\n", 0o755),
    "killed at once": (b"#!/bin/sh\nkill -KILL $$\n", 0o755),
}


def forget():
    cbc_location.find_cbc.cache_clear()
    solvers._prepared.cache_clear()


def plant(path, program):
    if program:
        path.write_bytes(program[0])
        path.chmod(program[1])


@pytest.fixture
def real_cbc(monkeypatch, tmp_path):
    """The working CBC, now out of sight. PuLP's is `tmp_path / "own"`, and the PATH `tmp_path`."""
    real = cbc_location.require_cbc()
    monkeypatch.setattr(pulp.PULP_CBC_CMD, "pulp_cbc_path", str(tmp_path / "own"))
    monkeypatch.setenv("PATH", str(tmp_path))
    forget()
    yield real
    forget()


@pytest.mark.parametrize("fault", BROKEN)
def test_the_cbc_on_the_path_takes_over(real_cbc, tmp_path, fault):
    plant(tmp_path / "own", BROKEN[fault])
    (tmp_path / "cbc").symlink_to(real_cbc)
    assert solvers.exact_solver() == "cbc"
    result = offduty.solve(two_nurses(), "cbc")
    assert (result.status, result.cost) == ("optimal", brute_force(two_nurses()))


@pytest.mark.parametrize("fault", BROKEN)
def test_a_broken_cbc_on_the_path_is_passed_over_too(real_cbc, tmp_path, fault):
    plant(tmp_path / "cbc", BROKEN[fault])
    assert solvers.exact_solver() == "cpsat"


def test_a_cbc_that_is_slow_to_start_is_kept(real_cbc, tmp_path, monkeypatch):
    plant(tmp_path / "own", (b"#!/bin/sh\nexec /bin/sleep 60\n", 0o755))
    monkeypatch.setattr(cbc_location, "PATIENCE", 0.05)
    assert cbc_location.find_cbc() == str(tmp_path / "own")


def test_the_demo_says_that_cpsat_stood_in(real_cbc):
    done = run("demo")
    assert done.exit_code == 0
    assert [line for line in done.stdout.splitlines() if "CBC" in line] == [
        "CBC cannot start on this machine, so CP-SAT stands in for it."
    ]
    assert "CP-SAT proves" in done.stdout


def test_the_json_names_the_solver_that_measured_the_gap(real_cbc):
    done = run("schedule", ROOT / "examples" / "ward.json", "--gap", "--json")
    (gap,) = json.loads(done.stdout)["gap"]
    assert (gap["exact_solver"], gap["cbc_seconds"], gap["gap"]) == ("cpsat", None, 0)
    assert gap["exact_seconds"] > 0


@pytest.mark.parametrize(
    "command", [("solve", "tests/samples/problem-1.json"), ("schedule", "examples/ward.json")]
)
def test_asking_for_cbc_gets_the_cure(real_cbc, command):
    done = run(command[0], ROOT / command[1], "--solver", "cbc", "--json")
    assert done.exit_code == 2
    assert json.loads(done.stdout) == {"errors": [str(Solvers.NO_CBC())]}


def test_a_comparison_proves_with_cpsat(real_cbc):
    def idle(problem, limits):
        return offduty.Result("unknown", None, None, 0.0, None)

    reference = offduty.compare({"a": two_nurses()}, [idle], runs=1, jobs=1).references["a"]
    assert (reference.optimum, reference.source) == (brute_force(two_nurses()), "cpsat (proof run)")
    assert [entrant.name for entrant in entrants_of(None, None, None)] == ["ga", "tabu", "cpsat"]
