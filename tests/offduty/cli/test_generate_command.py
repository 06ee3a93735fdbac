import numpy as np
import pytest
from typer.testing import CliRunner

from offduty.cli import app
from offduty.files.problems import read_problem
from offduty.files.wards import read_ward
from offduty.research.generate import generate_problem, generate_ward


def generate(*arguments):
    return CliRunner().invoke(app, ["generate", *map(str, arguments)])


@pytest.mark.parametrize("costs", ["random", "paper"])
def test_a_problem_file_is_the_generated_problem(tmp_path, costs):
    path = tmp_path / "one.json"
    assert generate("problem", path, "--costs", costs, "--grades", 2, "--seed", 4).exit_code == 0
    read, made = read_problem(path), generate_problem(costs=costs, grades=2, seed=4)
    assert np.array_equal(read.demand, made.demand)
    assert np.array_equal(read.costs, made.costs)


@pytest.mark.parametrize("name", ["ward.json", "ward.xlsx"])
def test_a_ward_file_is_the_generated_ward(tmp_path, name):
    assert generate("ward", tmp_path / name, "--tightness", 1.1).exit_code == 0
    assert read_ward(tmp_path / name) == generate_ward(tightness=1.1)


def test_count_fills_a_new_folder_with_the_range_of_sizes(tmp_path):
    assert generate("problem", tmp_path / "set", "--count", 4, "--nurses", "5..7").exit_code == 0
    sizes = [read_problem(path).num_nurses for path in sorted((tmp_path / "set").iterdir())]
    assert sizes == [5, 6, 7, 5]


def test_nothing_is_written_if_any_file_exists(tmp_path):
    mine = tmp_path / "problem-002.json"
    mine.write_text("mine")
    result = generate("problem", tmp_path, "--count", 3)
    assert result.exit_code == 2
    assert "already exists" in result.output
    assert list(tmp_path.iterdir()) == [mine]
    assert mine.read_text() == "mine"


@pytest.mark.parametrize(
    ("kind", "option", "value"),
    [
        ("problem", "nurses", "30..20"),
        ("problem", "nurses", "1001"),
        ("problem", "tightness", "1.1"),
        ("problem", "seed", "-1"),
        ("ward", "grades", "0"),
        ("ward", "costs", "random"),
    ],
)
def test_a_bad_option_is_named_and_leaves_nothing_behind(tmp_path, kind, option, value):
    result = generate(kind, tmp_path / "set", "--count", 2, f"--{option}", value)
    assert result.exit_code == 2
    assert option in result.output
    assert not list(tmp_path.iterdir())
