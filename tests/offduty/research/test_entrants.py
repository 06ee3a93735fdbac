import importlib
import sys
import threading
from pathlib import Path

import cloudpickle
import pytest

from offduty.research.inputs.entrants import entrants_of
from offduty.research.inputs.own_solvers import packed_function
from ward_model.errors import InputError

EXAMPLE = Path(__file__).parents[3] / "examples/variants.toml"
CELL = """
import enum
class Mood(enum.Enum):
    CALM = 1
STEPS = {steps}
def helper():
    return STEPS {sign} Mood.CALM.value
def solver(problem, limits):
    return helper()
"""


def notebook_version(cell, name="cell 1"):
    notebook = {"__name__": "__main__"}
    exec(compile(cell, name, "exec"), notebook)
    return packed_function(notebook["solver"])[1]


def test_the_example_variants_follow_the_solvers_named():
    entrants = entrants_of("cbc", EXAMPLE, 9)
    assert [(x.name, x.solver, x.time_limit) for x in entrants] == [
        ("cbc", "cbc", 9),
        ("default", "ga", 9),
        ("no crossover", "ga", 9),
        ("paper, one population", "ga-paper", 9),
        ("cbc in half a second", "cbc", 0.5),
    ]
    assert [x.parameters["crossover"] for x in entrants[1:3]] == [True, False]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_variants_as_windows_saves_them(tmp_path, encoding):
    (tmp_path / "v.toml").write_bytes('["é"]\r\nsolver = "cbc"\r\n'.encode(encoding))
    assert [x.name for x in entrants_of(None, tmp_path / "v.toml", None)] == ["é"]


@pytest.mark.parametrize(
    ("text", "message"),
    [("", "no variant"), ('solver = "ga"', "outside any variant"), ("[a]\nsolver = ga", "line 2")],
)
def test_a_bad_variants_file_is_named(tmp_path, text, message):
    (tmp_path / "v.toml").write_text(text)
    with pytest.raises(InputError, match=rf"v\.toml.*{message}"):
        entrants_of(None, tmp_path / "v.toml", None)


def test_a_notebook_function_s_version_follows_what_it_uses_and_not_its_cell():
    first = notebook_version(CELL.format(steps=1, sign="+"))
    assert notebook_version("\n\n" + CELL.format(steps=1, sign="+"), "cell 9") == first
    assert notebook_version(CELL.format(steps=2, sign="+")) != first
    assert notebook_version(CELL.format(steps=1, sign="-")) != first


def test_her_modules_travel_with_her_function_and_count_in_its_version(tmp_path, monkeypatch):
    (tmp_path / "her_helper.py").write_text("STEPS = 1\ndef steps():\n    return STEPS\n")
    (tmp_path / "her_solver.py").write_text(
        "import her_helper\ndef f(*_): return her_helper.steps()"
    )
    with monkeypatch.context() as patch:
        patch.syspath_prepend(tmp_path)
        hers = importlib.import_module("her_solver")
    packed, version = packed_function(hers.f)
    hers.her_helper.STEPS = 2
    assert packed_function(hers.f)[1] != version
    del sys.modules["her_solver"], sys.modules["her_helper"]
    assert cloudpickle.loads(packed)() == 1


def test_a_function_that_cannot_be_sent_is_refused():
    lock = threading.Lock()
    with pytest.raises(InputError, match="cannot be sent"):
        entrants_of([lambda problem, limits: lock], None, None)
