import json
from pathlib import Path

import pytest

import offduty
from tests.support.commands import run

WARD = Path(__file__).parents[2] / "samples" / "second" / "ward.json"


@pytest.mark.parametrize("kind", ["weekly", "long-days", "three-shift"])
def test_new_writes_each_kind_with_every_sheet_explained(kind, tmp_path):
    assert run("new", tmp_path / "ward", "--kind", kind).exit_code == 0
    assert offduty.read_ward(tmp_path / "ward") == offduty.example_ward(kind)
    guide = (tmp_path / "ward" / "how-to.txt").read_text().lower().splitlines()
    sheets = [x.stem.replace("-", " ") for x in (tmp_path / "ward").glob("*.csv")]
    assert {"limits", "sequences"} < set(sheets) <= set(guide)


def test_an_unknown_kind_is_refused(tmp_path):
    done = run("new", tmp_path / "ward.xlsx", "--kind", "long days")
    assert done.exit_code == 2 and 'Did you mean "long-days"?' in done.stderr


def test_the_demo_of_a_period_ward_shows_hours_reasons_and_its_gap():
    done = run("demo", "--kind", "long-days")
    shown = " ".join(done.stdout.split())
    assert done.exit_code == 0 and max(map(len, done.stdout.splitlines())) <= 80
    for words in (
        "Is the staff enough?",
        "The period needs",
        "Hours and fairness",
        "CP-SAT proves",
    ):
        assert words in shown


def test_every_command_takes_a_period_ward(tmp_path):
    first, second = tmp_path / "first.xlsx", tmp_path / "second.json"
    made = json.loads(run("schedule", WARD, "--gap", "--explain", "--json", "-o", first).stdout)
    assert (made["format"], made["start"], made["days"]) == ("offduty-roster/2", "2027-03-24", 10)
    (gap,) = made["gap"]
    assert gap["bank"]["optimum"] == made["bank_hours"] > 0 and gap["optimum"] == made["cost"]
    assert any(
        row["bank"] and row["groups"] == ["In charge"] for row in made["rows"] if "groups" in row
    )

    assert run("schedule", WARD, "--after", first, "--days", 5, "-o", second).exit_code == 0
    checked = json.loads(run("check", WARD, second, "--after", first, "--json").stdout)
    assert checked["valid"] and checked["hours"][0]["due"] == round(
        made["hours"][0]["owed"] + 37.5 * 5 / 7, 2
    )

    assert "Is the staff enough?" in run("explain", WARD, first).stdout
    repaired = run("repair", WARD, first, "--absent", "Nurse A:24-28 Mar")
    assert (
        repaired.exit_code == 0 and "night to sick" in repaired.stdout and "SICK" in repaired.stdout
    )


def test_method_period_on_a_weekly_ward(tmp_path):
    offduty.write_ward(offduty.generate_ward(nurses=8), tmp_path / "ward.json")
    done = run(
        "schedule",
        tmp_path / "ward.json",
        "--method",
        "period",
        "--days",
        14,
        "--gap",
        "--json",
        "--time-limit",
        1,
    )
    made = json.loads(done.stdout)
    assert (made["format"], made["weeks"], made["method"]) == ("offduty-roster/1", 2, "period")
    assert made["gap"][0]["bound"] <= made["cost"]
    assert run("schedule", tmp_path / "ward.json", "--days", 10).exit_code == 2


def test_generate_writes_a_period_ward(tmp_path):
    assert (
        run(
            "generate", "ward", tmp_path / "a.json", "--kind", "mixed-lengths", "--seed", 2
        ).exit_code
        == 0
    )
    assert offduty.read_ward(tmp_path / "a.json") == offduty.generate_ward(
        kind="mixed-lengths", seed=2
    )
