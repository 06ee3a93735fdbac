import sys

import pytest

from baselines import cbc, cpsat
from offduty.research.generate import generate_problem
from tests.support.problems import brute_force, small_problem
from tests.support.shift_models import small_shift_model
from ward_model.errors import InputError
from ward_model.problems.patterns import Problem, listed_problem
from ward_model.solving.exact import cbc as back_end
from ward_model.solving.exact.cbc import process as cbc_process
from ward_model.solving.exact.cbc.process import Transcript
from ward_model.solving.run import Limits

PROBLEM = Problem.from_patterns([[1]], [(1, {"1": 4, "0": 0}), (1, {"1": 9, "0": 0})])


@pytest.mark.parametrize(("module", "seeds"), [(cbc, 40), (cpsat, 200)])
def test_the_program_by_shifts_has_the_optimum_of_the_patterns(module, seeds):
    models = [small_shift_model(seed) for seed in range(seeds)]
    models = [model for model in models if len(model.rules.legal_weeks(len(model.cover)))]
    assert len(models) > seeds / 2
    for model in models:
        problem = listed_problem(model, 5)
        result = module.solve(problem, Limits(), module.Parameters(program="shifts"))
        assert (result.status, result.cost) == ("optimal", brute_force(problem))


def test_cpsat_is_exact_under_other_settings():
    parameters = cpsat.Parameters(linearization_level=0, presolve=True, weekly_totals=False)
    for problem in map(small_problem, range(40)):
        assert cpsat.solve(problem, Limits(), parameters).cost == brute_force(problem)


@pytest.mark.parametrize(
    "changes",
    [{"preprocess": True, "feasibility_pump": True}, {"heuristics": False, "weekly_totals": True}],
)
def test_cbc_is_exact_under_other_settings(changes):
    parameters = cbc.Parameters(**changes)
    for problem in map(small_problem, range(20)):
        assert cbc.solve(problem, Limits(), parameters).cost == brute_force(problem)


@pytest.mark.parametrize("module", [cbc, cpsat])
def test_the_weekly_totals_cut_off_no_roster(module):
    problem = generate_problem(nurses=12, seed=2)
    plain, implied = (
        module.solve(problem, Limits(), module.Parameters(weekly_totals=on)) for on in (False, True)
    )
    assert (implied.status, implied.cost) == ("optimal", plain.cost)


def test_bad_parameters_are_refused():
    with pytest.raises(InputError, match='Did you mean "shifts"'):
        cbc.Parameters(program="shift")
    with pytest.raises(InputError, match="linearization_level"):
        cpsat.Parameters(linearization_level=3)


@pytest.mark.parametrize(
    ("verdict", "values", "expected"),
    [
        ("Optimal - objective value 9", ["1 X0000001 1 0\n", "2 X0000002 1 0\n"], "feasible"),
        ("Optimal - objective value 0", ["1 X0000001 1 0\n", "3 X0000003 1 0\n"], "unknown"),
        ("Stopped on time - objective value 4", ["** 1 X0000001 1 0\n", "3 X00"], "feasible"),
        ("Infeasible - objective value 0", ["1 X0000001 1 0\n", "3 X0000003 1 0\n"], "unknown"),
    ],
)
def test_the_verdict_of_a_stopped_cbc_is_not_believed(monkeypatch, verdict, values, expected):
    monkeypatch.setattr(
        back_end, "run_cbc", lambda *_: Transcript("", verdict, values, False, False)
    )
    result = cbc.solve(PROBLEM, Limits())
    assert (result.status, result.bound) == (expected, None)


@pytest.mark.parametrize(
    ("lines", "bound"),
    [
        (["Result - Stopped on time limit", "Lower bound: 99.000"], None),
        (["Continuous objective value is 20.6571 - 0.08 seconds"], 21),
        (["Continuous objective value is 20.0001 - 0.08 seconds"], 20),
        (["Continuous objective value is 1.23457e+06 - 0.08 seconds"], 1_234_558),
        (["Cbc0010I After 9 nodes, 1 on tree, 25 best solution, best possible 22.5 (1 s"], 23),
        (
            ["Partial search - best objective 9 (best possible 8), took 5 iterations and 0 nodes"],
            None,
        ),
        (
            [
                "Cbc0012I Integer solution of 22 found by RINS after 0 nodes (2.85 seconds)",
                "Cbc0010I After 9 nodes, 1 on tree, 22 best solution, best possible 22.5 (1 s",
            ],
            22,
        ),
    ],
)
def test_bounds_are_read_from_the_log(lines, bound):
    assert Transcript("\n".join(lines), "", [], False, False).bound() == bound


def stand_in_for_cbc(monkeypatch, folder, script):
    """Python takes CBC's place, and runs the model file as its script."""
    monkeypatch.setattr(cbc_process, "require_cbc", lambda: sys.executable)
    (folder / "model.mps").write_text(script)
    return folder / "model.mps"


def test_the_watchdog_ends_a_cbc_that_ignores_its_limit(monkeypatch, tmp_path):
    model = stand_in_for_cbc(monkeypatch, tmp_path, "import time; time.sleep(60); print('woke')")
    assert cbc_process.run_cbc(model, [], 0.05, 0.05) == Transcript("", "", [], False, False)


def test_a_crash_is_not_taken_for_an_answer(monkeypatch, tmp_path):
    model = stand_in_for_cbc(monkeypatch, tmp_path, "raise SystemExit(3)")
    with pytest.raises(RuntimeError, match="status 3"):
        cbc_process.run_cbc(model, [], 60, 1)
