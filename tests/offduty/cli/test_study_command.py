import csv

from typer.testing import CliRunner

from offduty.cli import app
from offduty.research.study import CLAIMS, EXPERIMENTS, study_problems
from pipeline.solvers import solve


def study(*arguments):
    return CliRunner().invoke(app, ["study", *map(str, arguments)])


def test_a_small_study_reports_every_variant_and_finding(tmp_path):
    result = study("--out", tmp_path, "--problems", 1, "--runs", 2, "--jobs", 1)
    assert result.exit_code == 0, result.output
    assert max(len(x) for x in result.stdout.splitlines() if not x.startswith("Saved")) <= 80
    _, *parts = (tmp_path / "study.md").read_text().split("| Variant |")
    for part, (costs, names) in zip(parts, EXPERIMENTS.items(), strict=True):
        with (tmp_path / f"{costs}-costs" / "runs.csv").open(newline="") as file:
            runs = list(csv.DictReader(file))
        assert [run["solver"] for run in runs[::2]] == list(names)
        exact = solve(study_problems(costs, 1)["problem-000"], "cpsat")
        assert {run["optimum"] for run in runs} == {str(exact.bound)}
        assert min(int(run["cost"]) for run in runs if run["cost"]) == exact.bound
        for name in names:
            feasible = sum(run["cost"] != "" for run in runs if run["solver"] == name)
            assert f"| {name} | {['0%', '50.0%', '100%'][feasible]} |" in part
    assert parts[-1].count("| not shown |") == len(CLAIMS)


def test_a_bad_count_is_refused_before_anything_is_written(tmp_path):
    result = study("--out", tmp_path / "study", "--runs", 0)
    assert result.exit_code == 2
    assert "runs" in result.stderr
    assert not list(tmp_path.iterdir())
