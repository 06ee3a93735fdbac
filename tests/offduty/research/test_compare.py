import os
import shutil
import threading
from pathlib import Path

import psutil
import pytest

import offduty
from offduty.research.comparison import compare
from offduty.research.inputs.instances import find_instances
from tests.support.comparisons import (
    BEST,
    SECOND,
    answer,
    by_seed,
    no_roster,
    two_nurses,
    without_times,
)
from tests.support.problems import brute_force, small_problem
from ward_model.errors import InputError
from ward_model.solving.result import Result

SAMPLES = Path(__file__).parents[2] / "samples"


def test_references_match_brute_force_and_rows_do_not_depend_on_jobs():
    problems = {f"p{seed}": small_problem(seed) for seed in range(12)}
    one, two = (compare(problems, "ga,cbc", runs=2, seed=5, jobs=jobs) for jobs in (1, 2))
    assert without_times(one) == without_times(two)
    order = [
        (name, solver, seed) for name in problems for solver in ("ga", "cbc") for seed in (5, 6)
    ]
    assert [row[:3] for row in one.runs] == order
    optima = {name: brute_force(problem) for name, problem in problems.items()}
    assert None in optima.values()
    assert all(row.cost == row.optimum == optima[row.instance] for row in one.runs)
    direct = [offduty.solve(problems[name], *run).statistics for name, *run in order]
    assert one.statistics == two.statistics == direct


def test_a_proof_is_found_when_no_compared_solver_gives_one():
    problems = {"some": two_nurses(), "none": no_roster()}
    comparison = compare(problems, [by_seed], runs=3, jobs=1)
    assert [row[3:8] for row in comparison.runs[:3]] == [
        ("feasible", 1, None, 1, 0),
        ("feasible", 5, None, 1, 4),
        ("unknown", None, None, 1, None),
    ]
    assert comparison.references["none"].status == "infeasible"


def test_without_time_for_a_proof_there_is_no_optimum():
    comparison = compare({"a": two_nurses()}, [by_seed], runs=1, proof_time_limit=1e-6)
    assert comparison.references["a"].status == "bound"
    assert (comparison.runs[0].optimum, comparison.summary["by_seed"].optimal) == (None, 0)


def test_a_solver_that_lies_raises_or_dies_is_caught_and_the_rest_still_run():
    def unruly(problem, limits):
        os.write(1, b"noise on standard output")
        match limits.seed:
            case 1:
                return answer(problem, SECOND, "optimal", bound=5)
            case 2:
                return answer(problem, None, "infeasible")
            case 3:
                problem.costs[:] = 0
                return Result("feasible", 0, None, 0, SECOND)
            case 4:
                raise ValueError("no luck")
            case 5:
                os._exit(7)
        return answer(problem, BEST)

    comparison = compare({"a": two_nurses()}, [unruly], runs=7, jobs=2)
    statuses = [row.status for row in comparison.runs]
    assert statuses == ["feasible", *["invalid"] * 3, *["error"] * 2, "feasible"]
    reasons = ["bound of 5", "there is no roster", "roster costs 5", "no luck", "exit status 7"]
    assert all(why in row.fault for why, row in zip(reasons, comparison.runs[1:6], strict=True))
    assert comparison.summary["unruly"][:4] == (7, 5, 5, 2)


def test_a_solver_that_ignores_its_time_limit_is_killed(monkeypatch):
    def deaf(problem, limits):
        if limits.seed == 1:
            threading.Event().wait()
        return answer(problem, BEST)

    monkeypatch.setattr("offduty.research.running.worker_pool.OVERRUN_ALLOWED", 1)
    comparison = compare({"a": two_nurses(optimum=0)}, [deaf], runs=3, time_limit=0.01, jobs=1)
    assert [row.status for row in comparison.runs] == ["feasible", "error", "feasible"]
    assert "past its time limit" in comparison.runs[1].fault


def test_the_first_call_of_her_solver_is_not_a_run():
    calls = []

    def compiling(problem, limits):
        calls.append(limits.seed)
        return answer(problem, BEST if len(calls) > 1 else SECOND)

    assert compare({"a": two_nurses(optimum=0)}, [compiling], runs=1).runs[0].cost == 0


def test_nothing_listens_on_a_port_and_no_process_is_left():
    before = set(psutil.Process().children(recursive=True))
    own_sockets = psutil.Process().net_connections()
    seen, sockets = set(), []

    def look(stage, done, total):
        seen.update(set(psutil.Process().children(recursive=True)) - before)
        sockets.extend(
            x for process in (psutil.Process(), *seen) for x in process.net_connections()
        )

    compare({"a": two_nurses(optimum=0)}, [by_seed], runs=2, progress=look)
    assert seen
    assert [x for x in sockets if x.status == psutil.CONN_LISTEN and x not in own_sockets] == []
    assert not any(process.is_running() for process in seen)


def test_folders_are_searched_and_an_unreadable_instance_stops_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(SAMPLES / "ward-csv", "set/ward")
    Path("empty").mkdir()
    for name in ("10.json", "2.json"):
        offduty.write_problem(two_nurses(), f"set/{name}")
    for name in ("bad.json", "lone.nsp", "notes.txt", ".hidden.json"):
        Path("set", name).write_text("{")
    given = [f".{os.sep}set", "set/2.json", "empty", "gone.json", SAMPLES / "ward.json"]
    comparison = compare(given, "cbc", runs=1)
    inside = f".{os.sep}set{os.sep}"
    found = [*(inside + name for name in ("2.json", "10.json", "ward")), str(given[-1])]
    assert list(comparison.references) == found
    left_out = [inside + "bad.json", inside + "lone.nsp", "empty", "gone.json"]
    assert list(comparison.unreadable) == left_out
    problem = offduty.stage2_problem(offduty.read_ward(given[-1]))
    assert comparison.runs[-1].optimum == offduty.solve(problem, "cbc").cost


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege on Windows")
def test_a_linked_folder_is_searched_once(tmp_path):
    for name in ("set", "elsewhere"):
        (tmp_path / name).mkdir()
    (tmp_path / "elsewhere/a.json").touch()
    (tmp_path / "set/more").symlink_to(tmp_path / "elsewhere")
    (tmp_path / "set/back").symlink_to(tmp_path / "set")
    assert list(find_instances(tmp_path / "set", [])) == [str(tmp_path / "set/more/a.json")]


def test_all_bad_options_are_listed_at_once(tmp_path):
    variants = tmp_path / "variants.toml"
    variants.write_text(
        '[a]\nsolver = "cbc"\nprogrm = "x"\ntime_limit = 0\n[b]\ncrossover = true\n'
    )
    with pytest.raises(InputError) as raised:
        compare("x.json", "cbcc,cbc,cbc", variants=variants, runs=0, jobs=0, time_limit=-1)
    expected = ["runs: 0", "jobs: 0", "time limit: -1", 'mean "cbc"', "twice", "[a] time_limit"]
    expected += ['mean "program"', "[b]: Say which solver"]
    lines = str(raised.value).splitlines()
    assert [part for part, line in zip(expected, lines, strict=True) if part not in line] == []


@pytest.mark.parametrize("name", ["settings.json", "journal.jsonl", "runs.csv"])
def test_no_output_overwrites_an_input(tmp_path, name):
    offduty.write_problem(two_nurses(), tmp_path / name)
    before = (tmp_path / name).read_bytes()
    for given in (tmp_path / name, *([tmp_path] if name.endswith(".json") else [])):
        with pytest.raises(InputError, match="overwrite"):
            compare(given, "cbc", out=tmp_path)
    assert (tmp_path / name).read_bytes() == before
