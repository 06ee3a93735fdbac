import numpy as np
import pytest
from numba.core import event

from baselines import cpsat, tabu
from baselines.tabu import multipliers as pricing
from baselines.tabu import search as loop
from baselines.tabu import solver
from baselines.tabu.chains import new_graph, try_nurse_chain, try_shift_chain
from baselines.tabu.moves import assign
from baselines.tabu.multipliers import Dual, solve_dual
from baselines.tabu.search import advance, start
from baselines.tabu.splits import describe_sides, split_bound
from baselines.tabu.state import new_state
from offduty.research.generate import generate_problem
from tests.support.problems import brute_force, small_problem
from tests.support.spies import spy
from ward_model.errors import InputError
from ward_model.problems.patterns import Problem, pattern_text
from ward_model.solving.run import Limits, Run


def at_first_patterns(demand, nurses, **switches):
    """A search in which each nurse works the first of her patterns, and cover weighs heavily."""
    problem = Problem.from_patterns(demand, nurses)
    dual = Dual(np.full(problem.demand.shape, 100.0), 0.0, np.zeros(len(problem.masks)), 1.0)
    state = new_state(problem, dual, tabu.Parameters(**switches), 0)
    describe_sides(state)
    for nurse in range(problem.num_nurses):
        assign(state, nurse, problem.starts[nurse])
    state.roster.tabu_until[:] = 0
    return state


def patterns(state):
    return [pattern_text(mask, state.cover.spare.shape[1]) for mask in state.roster.masks]


def test_a_shift_chain_carries_spare_cover_to_a_short_day():
    nurses = [(1, {"100": 0}), (1, {"100": 0, "010": 1}), (1, {"010": 0, "001": 1})]
    state = at_first_patterns([[1, 1, 1]], nurses)
    assert try_shift_chain(state, new_graph(state))
    assert patterns(state) == ["100", "010", "001"]


def test_a_shift_chain_does_not_let_a_junior_stand_in_for_a_senior():
    nurses = [(1, {"10": 5, "01": 0}), (2, {"01": 5, "10": 0})]
    state = at_first_patterns([[1, 0], [1, 1]], nurses)
    assert not try_shift_chain(state, new_graph(state))
    state = at_first_patterns([[0, 0], [1, 1]], nurses)
    assert try_shift_chain(state, new_graph(state))
    assert patterns(state) == ["01", "10"]


def test_a_nurse_chain_passes_whole_patterns_round_one_grade():
    a, b, c = "110000", "001100", "000011"
    costs = [{a: 5, b: 0}, {b: 5, c: 0}, {c: 5, a: 7}]
    state = at_first_patterns([[0] * 6, [1] * 6], [(1, own) for own in costs])
    assert try_nurse_chain(state, new_graph(state))
    assert patterns(state) == [b, c, a]
    state = at_first_patterns([[0] * 6, [1] * 6], list(zip([1, 1, 2], costs, strict=True)))
    assert not try_nurse_chain(state, new_graph(state))


def test_the_running_counts_and_the_split_bound_stay_true():
    for seed in range(150):
        problem = small_problem(seed)
        dual = solve_dual(problem, 30, Run(problem, Limits()))
        state = new_state(problem, dual, tabu.Parameters(), seed)
        graph = new_graph(state)
        start(state)
        for _ in range(5):
            advance(state, graph, 23, -1)
            works = state.roster.masks[:, None] >> np.arange(problem.num_slots) & 1
            cover = [works[problem.grades <= g + 1].sum(0) for g in range(problem.num_grades)]
            assert (state.cover.spare == cover - problem.demand).all()
            assert state.counters["shortfall"] == np.maximum(problem.demand - cover, 0).sum()
            own = [problem.patterns_of(nurse)[p] for nurse, p in enumerate(patterns(state))]
            assert state.counters["cost"] == sum(own)
            cost = problem.cost_of(patterns(state))
            assert cost is None or split_bound(state) <= cost


def test_bounds_and_costs_against_brute_force():
    for seed in range(700, 1_000):
        problem = small_problem(seed)
        optimum, result = brute_force(problem), tabu.solve(problem, Limits(seed))
        assert result.cost == optimum
        assert optimum is None or result.bound <= optimum


@pytest.mark.parametrize("seed", range(3))
def test_a_ward_comes_within_three_of_the_optimum(seed):
    problem = generate_problem(seed=seed)
    assert tabu.solve(problem, Limits()).cost <= cpsat.solve(problem, Limits()).cost + 3


@pytest.mark.parametrize("shift_chains", [True, False])
@pytest.mark.parametrize("nurse_chains", [True, False])
def test_one_step_swaps_two_days_only_with_a_chain(shift_chains, nurse_chains):
    nurses = [(1, {"10": 5, "01": 0}), (1, {"01": 5, "10": 0})]
    state = at_first_patterns(
        [[1, 1]], nurses, shift_chains=shift_chains, nurse_chains=nurse_chains
    )
    advance(state, new_graph(state), 1, -1)
    assert (patterns(state) == ["01", "10"]) == (shift_chains or nurse_chains)


def test_the_clock_has_no_effect_on_the_path(monkeypatch):
    problem, parameters = generate_problem(costs="random"), tabu.Parameters(patience=300)
    usual = tabu.solve(problem, Limits(), parameters)
    assert problem.cost_of(usual.patterns) == usual.cost
    monkeypatch.setattr(solver, "SLICE", 0)
    sliced = tabu.solve(problem, Limits(), parameters)
    assert (sliced.patterns, sliced.statistics) == (usual.patterns, usual.statistics)


def test_it_counts_its_steps_and_names_the_one_that_found_the_best(monkeypatch):
    tabu.prepare()
    calls, rosters, finders = [], [], set()
    # The last of these to be called in a step tells its kind.
    kinds = {
        "change_split": "change of split",
        "best_move": "move",
        "try_shift_chain": "shift chain",
        "try_nurse_chain": "nurse chain",
        "_oscillate": "swing",
    }

    def ended(_, state):
        if (cost := problem.cost_of(patterns(state))) is not None:
            rosters.append((cost, kinds.get(calls[-1], "priced start")))

    monkeypatch.setattr(solver, "advance", advance.py_func)
    monkeypatch.setattr(solver, "start", start.py_func)
    for name in (*kinds, "shuffle_nurses"):
        spy(monkeypatch, loop, name, lambda *_, name=name: calls.append(name))
    spy(monkeypatch, pricing, "_solve_subproblem", lambda *_: calls.append("prices"))
    spy(monkeypatch, loop, "keep_if_best", ended)
    for seed in range(40):
        calls.clear()
        rosters.clear()
        problem = generate_problem(nurses=1 + seed % 14, costs="random", seed=seed)
        parameters = tabu.Parameters(patience=100, shift_chains=seed % 2 == 0)
        result = tabu.solve(problem, Limits(seed), parameters)
        did = result.statistics
        assert did.steps == calls.count("shuffle_nurses")
        assert did.pricing_steps == calls.count("prices") - 1  # the last only reads off the best
        assert (result.cost, did.found_by) == min(rosters, key=lambda roster: roster[0])
        finders.add(did.found_by)
    assert finders >= {"priced start", "move", "shift chain", "swing"}


def test_a_thousand_nurses_get_a_roster():
    result = tabu.solve(generate_problem(nurses=1_000), Limits())
    assert result.cost is not None


def test_nothing_compiles_after_prepare():
    tabu.prepare()
    with event.install_recorder("numba:compile") as compiled:
        for seed in range(20):
            tabu.solve(small_problem(seed), Limits(seed), tabu.Parameters(shift_chains=False))
    assert compiled.buffer == []


def test_parameters_check_their_ranges():
    with pytest.raises(InputError, match="patience"):
        tabu.Parameters(patience=0)
