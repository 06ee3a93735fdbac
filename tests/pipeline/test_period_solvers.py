"""The tests that every solver of period problems faces."""

import dataclasses
from collections import Counter

import pytest

from offduty import Cover, InputError, PeriodProblem, Terms, Total, read_problem, solve
from pipeline.solvers import PERIOD_SOLVERS, SOLVERS
from stage2_ga.period import budget
from tests.support.periods import tiny_case
from tests.support.public_files import write_curtois_qu, write_nsplib
from tests.support.results import assert_truthful
from ward_model.limits import MAX_COST, MAX_SEED

each_solver = pytest.mark.parametrize("solver", PERIOD_SOLVERS)


def statuses(solver, seeds, **parameters):
    found = Counter()
    for seed in seeds:
        problem, optimum = tiny_case(seed)
        result = solve(problem, solver, seed, trace=True, parameters=parameters)
        assert_truthful(result, problem, optimum)
        found[result.status] += 1
    return found


@pytest.mark.parametrize("first", [0, 1_000])
def test_ga_proves_the_brute_force_answer(first):
    found = statuses("ga", range(first, first + 1_000))
    assert found.keys() == {"optimal", "infeasible"}
    assert min(found.values()) > 100


def test_ga_finds_it_too_with_every_counter_priced(monkeypatch):
    monkeypatch.setattr(budget, "WHOLE_ARCS", 0)
    for seed in range(500):
        problem, optimum = tiny_case(seed)
        result = solve(problem, "ga", seed, trace=True)
        assert_truthful(result, problem, optimum)
        assert result.cost == optimum


def test_a_feeble_ga_claims_nothing_false(monkeypatch):
    monkeypatch.setattr(budget, "WHOLE_ARCS", 0)
    found = statuses("ga", range(500), probing=False, patience=1, sweeps=1, population=1)
    assert found["feasible"] > 5


@pytest.mark.parametrize(("solver", "count"), [("cbc", 300), ("cpsat", 1_000)])
def test_the_exact_solvers_prove_the_brute_force_answer(solver, count):
    assert statuses(solver, range(count)).keys() == {"optimal", "infeasible"}


FREE = Terms("A", [[0, 0]] * 2)
EDGES = {
    "no nurses": ([], [], 0),
    "no nurses for the cover": ([], [Cover(0, "D", 1)], None),
    "no nurses, soft cover": ([], [Cover(0, "D", 2, under=5)], 10),
    "no cover": ([Terms("A", [[3, 1], [0, 2]])], [], 1),
    "no cell on a date": ([FREE, Terms("B", [[0, 0], [-1, -1]])], [], None),
    "one row": ([Terms("A", [[-1, 4], [1, -1]])], [Cover(1, "D", 1, under=7)], 12),
    "a row that counts nobody": ([FREE], [Cover(0, "D", 1, nurses=[])], None),
    "a total of no dates": (
        [Terms("A", [[0, 0]] * 2, totals=[Total({"D": 1}, [], 1, under=3)])],
        [],
        3,
    ),
    "rows that clash": ([FREE] * 3, [Cover(0, "D", 2), Cover(0, "-", 2)], None),
    "the largest costs": (
        [Terms("A", [[0, MAX_COST], [1, MAX_COST - 1]])] * 3,
        [Cover(0, "D", 2), Cover(1, "D", 5_000, under=MAX_COST)],
        2 * MAX_COST + 3 * (MAX_COST - 1) + 4_997 * MAX_COST,
    ),
}


@each_solver
@pytest.mark.parametrize("edge", EDGES)
def test_edge_cases(solver, edge):
    nurses, cover, optimum = EDGES[edge]
    result = solve(PeriodProblem(2, ["D"], nurses, cover), solver, MAX_SEED)
    assert (result.status, result.cost) == ("infeasible" if optimum is None else "optimal", optimum)


@pytest.mark.parametrize("seed", range(3))
def test_the_solvers_agree_on_files_of_both_benchmarks(tmp_path, seed):
    rules = [(8, 10), (2, 5), (2, 3), (0, 8), (1, 4), (0, 4)]
    for problem in (
        read_problem(write_curtois_qu(tmp_path, seed, nurses=4)),
        read_problem(*write_nsplib(tmp_path, rules, seed, nurses=5, days=14)),
    ):
        results = [solve(problem, solver, time_limit=60) for solver in PERIOD_SOLVERS]
        assert {(x.status, x.cost) for x in results} == {("optimal", results[0].cost)}
        by_terms = dataclasses.replace(problem, scorer=None)
        assert all(by_terms.cost_of(x.rows) == x.cost for x in results)


@pytest.mark.parametrize("solver", sorted(SOLVERS.keys() - PERIOD_SOLVERS.keys()))
def test_a_weekly_solver_says_that_it_is_one(solver):
    with pytest.raises(InputError, match=f"{solver} takes weekly problems only.*ga, cbc, cpsat"):
        solve(PeriodProblem(2, ["D"], [FREE], []), solver)
