import json

from typer.testing import CliRunner

import offduty
from offduty.cli import app


def test_it_says_what_the_run_did_and_ends_with_the_summary(tmp_path):
    problem, path = offduty.generate_problem(nurses=8), tmp_path / "problem.json"
    offduty.write_problem(problem, path)
    did, optimum = offduty.solve(problem).statistics, offduty.solve(problem, "cbc").bound
    text, document = (CliRunner().invoke(app, ["solve", str(path), *x]) for x in ([], ["--json"]))
    assert json.loads(document.stdout)["statistics"] == did._asdict()
    assert f"Best found by: {did.found_by}\nWork: {did}\n" in text.stdout
    assert text.stdout.splitlines()[-1].startswith(f"optimal: cost {optimum}, bound {optimum}, ")
