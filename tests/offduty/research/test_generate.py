import hashlib
import math

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from offduty.research.generate import generate_problem, generate_ward
from ward_model.errors import InputError


def has_solution(problem, spare=np.inf):
    owner = np.repeat(np.arange(problem.num_nurses), np.diff(problem.starts))
    one_each = owner == np.arange(problem.num_nurses)[:, None]
    cover = [
        (problem.grades[owner] <= grade + 1) & (problem.masks >> slot & 1 == 1)
        for grade, slot in np.ndindex(problem.demand.shape)
    ]
    demand = problem.demand.ravel()
    rows = [LinearConstraint(one_each, 1, 1), LinearConstraint(cover, demand, demand + spare)]
    found = milp(np.zeros(len(owner)), constraints=rows, integrality=1, bounds=Bounds(0, 1))
    return found.success


@pytest.mark.parametrize(
    ("nurses", "grades"), [(1, 1), (2, 5), (4, 1), (5, 3), (9, 2), (13, 20), (20, 3), (28, 4)]
)
@pytest.mark.parametrize(("costs", "seed"), [("ward", 0), ("ward", 1), ("paper", 2)])
def test_every_problem_has_a_solution(nurses, grades, costs, seed):
    problem = generate_problem(nurses=nurses, grades=grades, costs=costs, seed=seed)
    assert (problem.num_nurses, problem.num_grades, problem.num_slots) == (nurses, grades, 14)
    assert has_solution(problem)


def test_both_kinds_of_cost_share_nurses_and_demand():
    ward, random = (generate_problem(costs=costs, seed=5) for costs in ("ward", "random"))
    for name in ("demand", "grades", "starts", "masks"):
        assert np.array_equal(getattr(ward, name), getattr(random, name))
    assert not np.minimum.reduceat(ward.costs, ward.starts[:-1]).any()
    assert ward.costs.max() <= 100
    assert ward.costs.mean() < 30 < 45 < random.costs.mean() < 55


@pytest.mark.parametrize("seed", range(3))
def test_paper_demand_is_some_rosters_whole_cover_at_every_grade(seed):
    problem = generate_problem(nurses=20, costs="paper", seed=seed)
    assert np.array_equal(problem.masks, generate_problem(nurses=20, seed=seed).masks)
    assert has_solution(problem, spare=0)


def test_paper_costs_have_few_requests_free_breaks_and_a_dearer_side():
    problem = generate_problem(nurses=1000, costs="paper")
    without_requests = firm = 0
    for nurse in range(problem.num_nurses):
        menu = problem.patterns_of(nurse)
        days, nights = ({menu[x] for x in menu if ("1" in x[7:]) == side} for side in (False, True))
        assert min(menu.values()) == 0
        without_requests += len(days) == len(nights) == 1
        firm += min(nights) >= 18
    assert 550 < without_requests < 650
    assert firm > 500


@pytest.mark.parametrize("costs", ["ward", "paper"])
def test_tightness_scales_day_demand(costs):
    full, half = (generate_problem(tightness=share, costs=costs).demand[-1] for share in (1, 0.5))
    assert half[:7].sum() == full[:7].sum() // 2
    assert np.array_equal(half[7:], full[7:])


def digest(value):
    return hashlib.sha256(repr(value).encode()).hexdigest()[:12]


def test_a_seed_keeps_its_meaning():
    problems = [generate_problem(costs=costs, seed=1) for costs in ("ward", "random")]
    ward = generate_ward(seed=1)
    nurses = [(nurse.grade, nurse.days, nurse.nights) for nurse in ward.nurses]
    assert digest([(p.demand.tolist(), p.masks.tolist(), p.costs.tolist()) for p in problems]) == (
        "31da2c898c92"
    )
    paper = generate_problem(costs="paper", seed=1)
    assert digest((paper.demand.tolist(), paper.costs.tolist())) == "489207069639"
    requests = [(x.nurse, x.when, x.want, x.strength) for x in ward.requests]
    assert digest((nurses, ward.demand, requests)) == "9ac2dea7973f"
    assert generate_ward(seed=2).nurses != ward.nurses


@pytest.mark.parametrize("nurses", [1, 4, 9, 26])
@pytest.mark.parametrize("seed", range(5))
def test_a_ward_tighter_than_1_is_short_whoever_works_nights(nurses, seed):
    ward = generate_ward(nurses=nurses, tightness=1.001, seed=seed)
    total = {row.shift: sum(row.counts) for row in ward.demand if row.grade == ward.grades[-1]}
    away = {leave.nurse: (leave.last - leave.first).days + 1 for leave in ward.leave}
    splits = {(0, 0)}
    for nurse in ward.nurses:
        owed = max(nurse.days - away.get(nurse.id, 0), 0)
        splits = {x for d, n in splits for x in ((d + owed, n), (d, n + nurse.nights))}
    assert not any(d >= total["early"] + total["late"] and n >= total["night"] for d, n in splits)


@pytest.mark.parametrize("generate", [generate_problem, generate_ward])
def test_every_bad_argument_is_named(generate):
    with pytest.raises(InputError) as raised:
        generate(nurses=0, grades=21, tightness=math.nan, seed=-1)
    places = [fault.place for fault in raised.value.faults]
    assert places == ["nurses", "grades", "tightness", "seed"]


def test_an_unknown_kind_of_cost_gets_a_suggestion():
    with pytest.raises(InputError, match='Did you mean "random"'):
        generate_problem(costs="randm")
