"""`solve`, `score` and `compare` on problems of a whole period."""

import csv
import json
import re

import pytest

import offduty
from offduty.cli import run_view
from offduty.files.problems.best_known import read_best_known
from tests.support.commands import run
from tests.support.public_files import FORTNIGHT, write_curtois_qu, write_nsplib

ANY = [(0, 8), (1, 8)] + [(1, 8), (0, 8)] * 3


def table(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def instance(tmp_path):
    (tmp_path / "set").mkdir()
    (tmp_path / "set" / "one.txt").write_text(FORTNIGHT)
    return tmp_path / "set" / "one.txt"


@pytest.fixture
def optimum(instance):
    return offduty.solve(offduty.read_problem(instance), "cpsat").bound


def test_solve_prints_rows_that_score_accepts(instance, optimum, tmp_path):
    solved = run("solve", instance, "--json", "--trace", "--set", "threads=2")
    document = json.loads(solved.stdout)
    assert (document["cost"], document["patterns"], solved.exit_code) == (optimum, None, 0)
    assert document["trace"][-1]["bound"] == optimum
    (tmp_path / "rows.json").write_text(solved.stdout)
    scored = run("score", instance, tmp_path / "rows.json")
    assert (scored.stdout, scored.exit_code) == (f"legal: cost {optimum}\n", 0)
    lines = run("solve", instance).stdout.splitlines()
    assert [line.split() for line in lines[:3]] == [
        [x, *row] for x, row in zip("ABC", document["rows"], strict=True)
    ]


def test_nsplib_rows_have_numbered_codes(tmp_path):
    path, case = write_nsplib(tmp_path, ANY, nurses=6)
    rows = json.loads(run("solve", path, "--case", case, "--json").stdout)["rows"]
    assert [len(row) for row in rows] == [8] * 6
    assert {code for row in rows for code in row} == {"-", "1", "2", "3"}


@pytest.mark.parametrize(
    ("rows", "status", "words"),
    [
        (["- " * 14] * 3, 1, "A works 0 minutes, and the least is 3360."),
        (["- " * 14] * 2, 2, "rows: Give a list of 3 rows"),
        (["- " * 14, "- " * 13, 7], 2, "rows[1]: Give a list of 14 codes"),
        (["- " * 14, "- " * 14, "- " * 13 + "e"], 2, 'rows[2][13]: There is no code "e"'),
    ],
)
def test_score_says_what_is_wrong(instance, tmp_path, rows, status, words):
    (tmp_path / "rows.json").write_text(json.dumps(rows))
    done = run("score", instance, tmp_path / "rows.json")
    assert (done.exit_code, words in done.output) == (status, True)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--solver", "tabu"], "tabu takes weekly problems only"),
        (["--set", "threads"], "Write it as in threads=2"),
        (["--set", "thread=2"], 'Did you mean "threads"?'),
        (["--set", "threads=0"], "from 1 to 256"),
        (["--set", "crossover=maybe"], "Give true or false"),
    ],
)
def test_bad_options_exit_2(instance, options, words):
    done = run("solve", instance, *options)
    assert (done.exit_code, words in done.stderr) == (2, True)


def test_a_long_run_logs_its_progress_apart_from_its_answer(tmp_path, monkeypatch):
    monkeypatch.setattr(run_view, "LOG_EVERY", 0.2)
    path = write_curtois_qu(tmp_path, 3, nurses=7)
    done = run("solve", path, "--time-limit", 2, "--set", "probing=false", "--json")
    document = json.loads(done.stdout)
    assert document["status"] == "feasible"
    assert re.search(r"\d s: cost [\d,]+, bound [\d,]+\n", done.stderr)


def test_ids_stay_text_in_the_terminal(instance):
    instance.write_text(FORTNIGHT.replace("\nC,", "\n[red]\x1b[2J,"))
    shown = run("solve", instance).stdout
    assert "[red]\\x1b[2J  " in shown


def test_solve_gives_the_gap_to_the_best_known(instance, optimum, tmp_path):
    known = tmp_path / "best.csv"
    known.write_text(f"file,best_known\none.txt,{optimum // 2}\n")
    gap = optimum - optimum // 2
    assert (
        f"best known, {optimum // 2}: {gap} ("
        in run("solve", instance, "--best-known", known).stdout
    )
    known.write_text("file,best_known\ntwo.txt,1\n")
    assert "It has no value for" in run("solve", instance, "--best-known", known).stderr


def test_a_table_is_matched_by_the_most_of_a_path_and_by_case(tmp_path):
    lines = [
        "Results",
        "File;Case;Published",
        "N30\\1.nsp;9;10",
        "N30/1.nsp;10.gen;11",
        "N60/1.nsp;9;12",
    ]
    (tmp_path / "t.csv").write_text("\n".join([*lines, "1.nsp;;1.013", "2.nsp;9;n/a"]))
    known = read_best_known(tmp_path / "t.csv")
    asked = [("x/N30/1.nsp", "C/9.gen"), ("N30/1.nsp", "10.gen"), ("N60/1.nsp", "9.gen")]
    asked += [("N60/1.nsp", "10.gen"), ("11.nsp", "9.gen"), ("2.nsp", "9.gen")]
    assert [known.of(*pair) for pair in asked] == [10, 11, 12, 1_013, None, None]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,cost\na,1", 'with "file" and "best_known"'),
        ("file,best\na,1.5", 'cell B2: "1.5" is not a whole number'),
        ("file,best\na,1\na,2", "row 3: This instance has another value"),
        ("file,best\na,828.000", "can be read in two ways"),
        ("file,best\n,1", "cell A2: This value has no file"),
    ],
)
def test_a_bad_table_gets_its_place(tmp_path, text, words):
    (tmp_path / "t.csv").write_text(text)
    with pytest.raises(offduty.InputError) as error:
        read_best_known(tmp_path / "t.csv")
    assert words in str(error.value)


def test_compare_reports_gaps_to_the_best_known_and_resumes_without_them(
    instance, optimum, tmp_path
):
    (instance.parent / "README.txt").write_text("No instance.")
    write_curtois_qu(instance.parent, nurses=3)
    (tmp_path / "best.csv").write_text(f"file,best_known\none.txt,{2 * optimum}\n")
    out = tmp_path / "out"
    command = ["compare", instance.parent, "--runs", 2, "--jobs", 1, "--out", out]
    done = run(*command, "--best-known", tmp_path / "best.csv")
    assert done.exit_code == 0
    runs = table(out / "runs.csv")
    assert [x["solver"] for x in runs] == ["ga", "ga", "cpsat", "cpsat", "cbc", "cbc"] * 2
    assert {(x["status"], x["gap"]) for x in runs} == {("optimal", "0")}
    standings = {(x["reached"], x["below"], x["mean_gap"]) for x in table(out / "best-known.csv")}
    assert standings == {("2", "2", "-0.5")}
    report = (out / "report.html").read_text()
    assert f"a run reached {optimum:,}, below the best known" in report
    assert "No best known cost was given for 1 instance" in report
    assert "Within 1%" in (out / "best-known.svg").read_text()
    assert run(*command).exit_code == 0
    assert table(out / "runs.csv") == runs
    assert not list(out.glob("best-known.*"))


def test_compare_refuses_a_weekly_solver_before_it_runs_anything(instance, tmp_path):
    path, case = write_nsplib(tmp_path, ANY)
    for given in ([instance], [path, "--case", case]):
        done = run("compare", *given, "--solvers", "ga,ga-paper", "--out", tmp_path / "out")
        assert (done.exit_code, "ga-paper takes weekly problems only" in done.stderr) == (2, True)
    assert not (tmp_path / "out").exists()


def test_compare_takes_weeks_and_periods_together_and_catches_false_rows(instance):
    def idle(problem, limits):
        return offduty.Result("feasible", 0, None, 0, None, rows=[["-"] * 14] * 3)

    problems = {
        "week": offduty.generate_problem(nurses=6),
        "period": offduty.read_problem(instance),
    }
    found = offduty.compare(problems, ["ga", idle], runs=1, jobs=1, best_known={"period": 0})
    assert [row.status for row in found.runs] == ["optimal", "invalid"] * 2
    assert "break a hard rule" in found.runs[3].fault
    assert found.against_best_known["idle"][:2] == (1, 1)
