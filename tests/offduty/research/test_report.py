import base64
import json
import re
from dataclasses import asdict, replace
from xml.etree import ElementTree

import numpy as np
import pytest
from typer.testing import CliRunner

import offduty
from offduty.cli import app
from offduty.files.cells import from_csv_text
from offduty.research.comparison import compare
from offduty.research.report import OUTPUTS
from offduty.research.report.tables import share
from pipeline.solvers import solver_parameters
from tests.support.comparisons import BEST, answer, by_seed, csv_rows, no_roster, two_nurses

AWKWARD = "=<b>$x_1$ & [red]|\\\x1b護"


def broken(problem, limits):
    raise ValueError("<script>")


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    problems = {AWKWARD: two_nurses(), "zero": two_nurses(optimum=0), "none": no_roster()}
    solvers = {"cbc": "cbc", AWKWARD: by_seed, "broken": broken}
    compare({**problems, "gone": "gone.json"}, solvers, runs=3, out=folder)
    return folder


def test_runs_csv(out):
    lines = (out / "runs.csv").read_text(encoding="utf-8").splitlines()
    assert lines[0] == (
        "instance,solver,seed,status,cost,bound,optimum,gap,seconds,"
        "found_by,starts,generations,children,restarts,pricing_steps,probes,steps,nodes"
    )
    assert lines[10].startswith("zero,cbc,0,optimal,0,0,0,0,")
    assert lines[19].startswith("none,cbc,0,infeasible,,,,,")
    assert len(lines) == 1 + 3 * 3 * 3


def test_the_summary_counts_every_run(out):
    hers = csv_rows(out / "summary.csv")[1]
    fields = ("runs", "no_roster", "optimal", "mean_gap", "mean_relative_gap")
    assert [hers[field] for field in fields] == ["9", "5", "2", "2", "0.45"]
    statuses = [row["status"] for row in csv_rows(out / "failures.csv")]
    assert statuses == ["unreadable", *["error"] * 9]


@pytest.mark.parametrize("name", ["summary.md", "summary.tex", "report.html"])
def test_each_summary_says_what_its_figures_leave_out(out, name):
    text = (out / name).read_text(encoding="utf-8")
    for note in ("no roster exists for 1 instance", "broken failed in 9 runs", "unreadable: 1"):
        assert note in text


def test_names_stay_text(out):
    name = csv_rows(out / "runs.csv")[0]["instance"]
    assert (name[0], from_csv_text(name)) == ("'", AWKWARD)
    markdown, latex, page = (
        (out / file).read_text(encoding="utf-8")
        for file in ("summary.md", "summary.tex", "report.html")
    )
    assert r"=\<b\>\$x\_1\$ \& \[red\]\|\\\\x1b護" in markdown
    assert r"\textless{}b\textgreater{}\$x\_1\$ \& {[}red{]}\textbar{}\textbackslash{}" in latex
    assert "=&lt;b&gt;" in page
    assert not re.search("=<b>|<script|\x1b", page)
    for figure in out.glob("*.svg"):
        assert "=<b>$x_1$" in "".join(ElementTree.parse(figure).getroot().itertext())


def test_the_page_holds_its_figures_and_fetches_nothing(out):
    page = (out / "report.html").read_text(encoding="utf-8")
    assert all(x.startswith(("#", "data:")) for x in re.findall(r'(?:src|href)="([^"]*)', page))
    figures = {base64.b64decode(x) for x in re.findall(r'base64,([^"]*)', page)}
    assert figures == {path.read_bytes() for path in out.glob("*.svg")}
    assert len(figures) == 4


def test_the_settings_are_recorded(out):
    settings = json.loads((out / "settings.json").read_text())
    assert settings["seeds"] == {"first": 0, "last": 2}
    assert settings["solvers"]["cbc"]["parameters"] == asdict(solver_parameters("cbc"))
    assert settings["versions"]["offduty"] == offduty.__version__
    assert sum(settings["hardware"].values()) == 27


def test_what_the_runs_did_is_reported_and_outlasts_a_resume(tmp_path):
    def counting(problem, limits):
        finder = AWKWARD if limits.seed == 3 else "luck"
        did = offduty.Statistics(finder, children=np.int64(10 * limits.seed))
        return replace(answer(problem, BEST, "optimal", bound=0), statistics=did)

    for runs in (2, 4):
        found = compare({"a": two_nurses(optimum=0)}, [counting, by_seed], runs=runs, out=tmp_path)
    assert found.work["counting"] == ({"children": 15}, {"luck": 3, AWKWARD: 1}, 1)
    assert found.work["by_seed"] == ({}, {}, None)
    rows = csv_rows(tmp_path / "runs.csv")
    assert [row["children"] for row in rows] == ["0", "10", "20", "30", "", "", "", ""]
    assert rows[3]["found_by"] == f"'{AWKWARD}"
    markdown, page = ((tmp_path / x).read_text("utf-8") for x in ("summary.md", "report.html"))
    assert "| Solver | Children |\n| --- | ---: |\n| counting | 15.0 |\n\n" in markdown
    assert "| counting | 25.0% | luck 75.0%, " in markdown
    assert "luck 75.0%, =&lt;b&gt;" in page


def test_a_share_is_never_rounded_to_all_or_none():
    assert [share(n, 10_000) for n in (0, 1, 9_999, 10_000)] == ["0%", "0.1%", "99.9%", "100%"]


def test_the_command_reports_into_its_input_folder_twice_and_says_what_is_unproved(tmp_path):
    offduty.write_problem(two_nurses(), tmp_path / "good.json")
    arguments = [
        "compare",
        str(tmp_path),
        "--solvers",
        "cbc",
        "--runs",
        "1",
        "--out",
        str(tmp_path),
    ]
    hurried = ["--time-limit", "1e-6", "--proof-time-limit", "1e-6"]
    first = CliRunner().invoke(app, [*arguments, *hurried], env={"COLUMNS": "80"})
    assert first.exit_code == 0
    assert "No optimum was proved for 1 of 1 instance" in first.output
    assert set(OUTPUTS) <= {path.name for path in tmp_path.iterdir()}

    (tmp_path / "bad.json").write_text("{")
    second = CliRunner().invoke(app, arguments)
    assert second.exit_code == 2
    assert "bad.json: line 1" in second.output
    assert "unreadable: 1 instance" in second.output
    assert "branch and cut 100%" in second.output
    assert [row["optimum"] for row in csv_rows(tmp_path / "runs.csv")] == ["1"]
