import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import offduty
from tests.support.commands import run

EXAMPLE = Path(__file__).parents[2] / "examples" / "ward.json"
SOLVER_MODULES = (
    "numba",
    "networkx",
    "ortools",
    "pulp",
    "stage1_knapsack",
    "stage2_ga",
    "baselines",
)


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("rosters") / "roster.json"
    assert run("schedule", EXAMPLE, "-o", path).exit_code == 0
    return path


def test_the_example_file_is_the_bundled_ward():
    assert offduty.read_ward(EXAMPLE) == offduty.example_ward()


def test_every_public_name_is_there():
    assert all(getattr(offduty, name).__name__ == name for name in offduty.__all__)


def test_the_demo_shows_roster_bank_and_gap_in_80_columns():
    done = run("demo")
    assert done.exit_code == 0
    for words in ("Nurse 26", "Cover: on duty/needed", "Bank shifts to book: ", "Optimum"):
        assert words in done.stdout
    assert max(map(len, done.stdout.splitlines())) <= 80


def test_json_is_one_document_with_the_gap():
    document = json.loads(run("schedule", EXAMPLE, "--json", "--gap", "--explain").stdout)
    (gap,) = document["gap"]
    assert document["bound"] <= gap["optimum"] == document["cost"] - gap["gap"]
    assert gap["whole_week"]["bound"] <= gap["whole_week"]["best"] <= gap["whole_week"]["cost"]
    assert document["explanation"]["requests"][0]["extra_bank_shifts"] == 1


def test_check_exits_1_and_names_the_breach(saved, tmp_path):
    assert run("check", EXAMPLE, saved).exit_code == 0
    document = json.loads(saved.read_text())
    document["rows"][0]["shifts"][5] = "L"
    (tmp_path / "edited.json").write_text(json.dumps(document))
    done = run("check", EXAMPLE, tmp_path / "edited.json", "--json")
    found = {
        (x["rule"], x["nurse"], x["date"], x["shift"]) for x in json.loads(done.stdout)["breaches"]
    }
    assert done.exit_code == 1
    assert ("must", "n01", "2027-01-09", "late") in found


def test_repair_then_go_on_from_the_repaired_workbook(saved, tmp_path):
    repaired, following = tmp_path / "repaired.xlsx", tmp_path / "next.csv"
    done = run("repair", EXAMPLE, saved, "--absent", "nurse 16:5/1/2027..7/1/2027", "-o", repaired)
    assert "Shifts lost" in done.stdout
    assert run("check", EXAMPLE, repaired).exit_code == 0
    assert (
        "Fairness"
        in run("schedule", EXAMPLE, "--after", repaired, "--weeks", 2, "-o", following).stdout
    )
    assert run("check", EXAMPLE, following, "--after", repaired).exit_code == 0


def test_what_json_prints_is_a_roster_file(saved, tmp_path):
    printed = tmp_path / "printed.json"
    printed.write_text(run("repair", EXAMPLE, saved, "--absent", "n16:Tue", "--json").stdout)
    done = run("check", EXAMPLE, printed)
    notes = [line for line in done.stderr.splitlines() if "to mean sickness" not in line]
    assert (done.exit_code, notes) == (0, [])


def test_another_wards_roster_is_no_history(saved):
    done = run("schedule", EXAMPLE.parents[1] / "benchmarks/wards/plain-1.json", "--after", saved)
    assert (done.exit_code, "other staff" in done.stderr) == (2, True)


@pytest.mark.parametrize(
    ("arguments", "cure"),
    [
        (["--solver", "tabbu"], 'Did you mean "tabu"?'),
        (["--weeks", "0"], "1 to 53"),
        (["--time-limit", "nan"], "above 0"),
        (["--seed", "-1"], "whole number"),
        (["-o", "roster.pdf"], ".xlsx"),
        (["-o", EXAMPLE], "ward.json"),
        (["-o", "nowhere/roster.csv"], "folder"),
    ],
)
def test_bad_options_exit_2_with_the_cure(arguments, cure):
    done = run("schedule", EXAMPLE, *arguments)
    assert (done.exit_code, done.stdout) == (2, "")
    assert cure in done.stderr


def test_the_roster_is_saved_even_if_nobody_reads_the_terminal(tmp_path):
    command = [sys.executable, "-m", "offduty", "schedule", EXAMPLE, "-o", tmp_path / "roster.csv"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        process.stdout.close()
    assert run("check", EXAMPLE, tmp_path / "roster.csv").exit_code == 0


def test_names_stay_text_in_the_terminal(tmp_path):
    ward = offduty.example_ward()
    names = ["[red]x[/red]", "\x1b[2Jx", ":smile:", "x" * 100]
    nurses = [replace(x, name=name) for x, name in zip(ward.nurses, names, strict=False)]
    offduty.write_ward(replace(ward, nurses=(*nurses, *ward.nurses[4:])), tmp_path / "ward.json")
    shown = run("schedule", tmp_path / "ward.json").stdout
    assert "[red]x[/red]" in shown and ":smile:" in shown and "\x1b" not in shown
    assert max(map(len, shown.splitlines())) <= 80


def test_solve_prints_its_fields_and_exits_1_without_a_solution(tmp_path):
    for demand, status, code in (([[1, 0]], "optimal", 0), ([[1, 1]], "infeasible", 1)):
        problem = offduty.Problem.from_patterns(demand, [(1, {"10": 4, "01": 0})])
        offduty.write_problem(problem, tmp_path / "problem.json")
        done = run("solve", tmp_path / "problem.json", "--solver", "cbc", "--json")
        document = json.loads(done.stdout)
        assert list(document) == [
            "status",
            "cost",
            "bound",
            "seconds",
            "patterns",
            "rows",
            "statistics",
        ]
        assert (document["status"], done.exit_code) == (status, code)


@pytest.mark.parametrize("command", ["--help", "check"])
def test_help_and_check_import_no_solver(command, saved):
    arguments = [command, EXAMPLE, saved] if command == "check" else [command]
    done = subprocess.run(
        [sys.executable, "-v", "-m", "offduty", *arguments],
        capture_output=True,
        text=True,
        check=True,
    )
    imported = {
        x.split("'")[1].split(".")[0] for x in done.stderr.splitlines() if x.startswith("import '")
    }
    assert "offduty" in imported
    assert imported.isdisjoint(SOLVER_MODULES)
