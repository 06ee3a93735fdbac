"""No bound of `ga` is above the optimum, and it calls no problem infeasible that has a roster."""

import dataclasses
import itertools
from collections import Counter

import numpy as np
import pytest

from offduty.research.generate import generate_problem
from pipeline.solvers import solve
from stage2_ga.weekly import knapsack
from stage2_ga.weekly.bounding import WeekBounding
from stage2_ga.weekly.choices import INFINITE, MAX_MULTIPLIER, UNIT, all_choices
from stage2_ga.weekly.pricing import bound_at, reduced_costs_at
from tests.support.problems import brute_force, small_problem
from ward_model import limits
from ward_model.problems.patterns import Problem, pattern_text
from ward_model.solving.run import Limits, Run

# A search that seldom finds the optimum, so that a bound above it could not hide behind it.
FEEBLE = {"sweeps": 1, "patience": 4, "population": 2}


def assert_valid(result, optimum):
    if optimum is None:
        assert result.cost is None
    else:
        assert result.status != "infeasible"
        assert result.bound <= optimum


def middling_problem(seed):
    """Too large for brute force: 8 to 14 shuffled nurses, with patterns left out and mixed in."""
    rng = np.random.default_rng(seed)
    whole = generate_problem(
        nurses=8 + seed % 7, grades=1 + seed % 5, costs=["ward", "random"][seed % 2], seed=seed
    )
    nurses = []
    for nurse in rng.permutation(whole.num_nurses):
        patterns = list(whole.patterns_of(nurse).items())
        kept = dict(patterns[i] for i in rng.permutation(len(patterns))[: rng.integers(3, 12)])
        if seed % 3 == 0:
            kept["".join(rng.permutation(list("11110000000000")))] = int(rng.integers(30))
        nurses.append((int(whole.grades[nurse]), kept))
    return Problem.from_patterns(whole.demand.tolist(), nurses, 20 if seed % 7 == 0 else None)


def rosters_of(problem):
    """Every roster that is a solution, as masks, with its cost."""
    options = [problem.patterns_of(nurse) for nurse in range(problem.num_nurses)]
    for patterns in itertools.product(*options):
        if (cost := problem.cost_of(patterns)) is not None:
            yield patterns, cost


def tiny_problems(seeds):
    problems = map(small_problem, seeds)
    return [problem for problem in problems if np.diff(problem.starts).prod() <= 300]


def test_against_brute_force():
    statuses = Counter()
    for seed in range(3_000):
        problem = small_problem(seed)
        optimum = brute_force(problem)
        result = solve(problem, "ga", seed)
        assert_valid(result, optimum)
        assert result.cost == optimum, seed
        statuses[result.status] += 1
    assert statuses["infeasible"] > 500
    assert statuses["optimal"] + statuses["infeasible"] > 2_970


def test_against_cbc():
    statuses = Counter()
    for seed in range(100):
        problem = middling_problem(seed)
        exact = solve(problem, "cbc")
        statuses[exact.status] += 1
        result = solve(problem, "ga", seed)
        assert_valid(result, exact.cost)
        statuses["matched"] += result.cost == exact.cost
        assert_valid(solve(problem, "ga", seed, parameters=FEEBLE), exact.cost)
        assert_valid(probed_without_a_roster(problem), exact.cost)
    assert min(statuses["optimal"], statuses["infeasible"]) > 20
    assert statuses["optimal"] + statuses["infeasible"] == 100
    assert statuses["matched"] >= 98


def probed_without_a_roster(problem):
    with Run(problem, Limits()) as run:
        bounding = WeekBounding(problem, run)
        for _ in range(problem.num_nurses):
            if not run.finished:
                bounding.probe()
    return run.result()


def test_dropping_and_probing_keep_every_cheaper_roster():
    dropped = 0
    for problem in tiny_problems(range(400)):
        rosters = sorted(rosters_of(problem), key=lambda roster: roster[1])
        if not rosters or rosters[len(rosters) // 2][1] == rosters[0][1]:
            continue
        patterns, best = rosters[len(rosters) // 2]
        with Run(problem, Limits()) as run:
            bounding = WeekBounding(problem, run)
            run.offer(int(pattern[::-1], 2) for pattern in patterns)
            bounding.fix_by_reduced_cost()
            for _ in range(problem.num_nurses):
                bounding.probe()
        assert run.bound <= rosters[0][1]
        choices, order = bounding.relaxation.choices, problem.grades.argsort(kind="stable")
        for nurse, masks in zip(order, np.split(choices.masks, choices.starts[1:-1]), strict=True):
            still_open = {pattern_text(mask, problem.num_slots) for mask in masks.tolist()}
            assert still_open >= {roster[nurse] for roster, cost in rosters if cost < best}
        dropped += len(choices.masks) < len(problem.masks)
    assert dropped > 20


def test_any_prices_give_a_valid_bound_and_valid_regrets():
    rng, checked = np.random.default_rng(0), 0
    for problem in tiny_problems(range(400, 700)):
        order = problem.grades.argsort(kind="stable")
        choices = all_choices(problem, order)
        splits = knapsack.splits_of(choices)
        multipliers = rng.integers(
            0, 1 + min(20 * UNIT, choices.shortfall_price), problem.demand.size
        )
        for patterns, cost in rosters_of(problem):
            bound, reduced_costs = (
                bound_at(choices, splits, multipliers)[0],
                reduced_costs_at(choices, splits, multipliers)[0],
            )
            chosen = np.array([int(patterns[nurse][::-1], 2) for nurse in order])
            used = choices.masks == chosen.repeat(np.diff(choices.starts))
            assert bound + reduced_costs[used].max() <= cost * UNIT
            checked += 1
    assert checked > 1_000


@pytest.mark.parametrize("mask", [0, 2**limits.MAX_SLOTS - 1])
def test_the_largest_totals_do_not_overflow(mask):
    nurses, rows = limits.MAX_PROBLEM_NURSES, limits.MAX_GRADES * limits.MAX_SLOTS
    demand = np.full((limits.MAX_GRADES, limits.MAX_SLOTS), 0 if mask else nurses)
    same = np.ones(nurses, np.int64)
    problem = Problem(demand, same, np.arange(nurses + 1), same * mask, same * limits.MAX_COST, 1)
    choices = all_choices(problem, np.arange(nurses))
    bound, _ = bound_at(choices, knapsack.splits_of(choices), np.full(rows, MAX_MULTIPLIER))
    paid = nurses * rows * MAX_MULTIPLIER
    assert bound == nurses * limits.MAX_COST * UNIT + (-paid if mask else paid)
    assert abs(bound) < INFINITE // 2


def test_costs_of_a_million_lose_nothing_to_rounding():
    for seed in range(200):
        small = small_problem(seed)
        costs = limits.MAX_COST - small.costs
        problem = dataclasses.replace(small, costs=costs)
        optimum, result = brute_force(problem), solve(problem, "ga", seed)
        assert_valid(result, optimum)
        assert result.cost == optimum, seed


def test_a_knapsack_too_large_to_list_proves_nothing_false(monkeypatch):
    monkeypatch.setattr(knapsack, "MOST_ARCS", 3)
    proved = 0
    for seed in range(300):
        problem = small_problem(seed)
        optimum, result = brute_force(problem), solve(problem, "ga", seed, parameters=FEEBLE)
        assert_valid(result, optimum)
        proved += result.status == "optimal" and result.cost == optimum
    assert proved > 150
