import random
from itertools import product

import pytest

import offduty
from stage1_knapsack import staff_week
from stage3_flow import allocate_shifts
from stage3_flow.exact import exact_allocation
from stage3_flow.runs import DayRun
from stage3_flow.turn_network import cheapest_turns
from tests.support.tiny_wards import GRADES, MONDAY, need, nurse, on, roster, ward
from ward_model.checker import breaches
from ward_model.roster.model import Past
from ward_model.ward.model import Request
from ward_model.weekly.patterns import pattern_of
from ward_model.weekly.week import NurseWeek, week_of

OUTLINES = {"a": "EEE----", "b": "-EEE---", "c": "EEE----"}


def split(one, history=(), **outlines):
    found = allocate_shifts(
        week_of(one, MONDAY, history), [pattern_of(x) for x in outlines.values()]
    )
    return ["".join(row) for row in found.rows] if found.covered else None


def every_split():
    cells = [("E", "L") if code == "E" else code for code in "".join(OUTLINES.values())]
    return ([flat[:7], flat[7:14], flat[14:]] for flat in map("".join, product(*cells)))


@pytest.mark.parametrize("seed", range(60))
def test_the_split_matches_brute_force(seed):
    rng = random.Random(seed)
    staff = [nurse(id, 3, 0, rng.choice(GRADES)) for id in OUTLINES]
    demand = [
        need(shift, [int(day < 3 and rng.random() < chance) for day in range(7)], grade)
        for shift in ("early", "late")
        for grade, chance in zip(GRADES, (0.25, 0.8), strict=True)
    ]
    wishes = [
        Request(
            id, on(rng.choice([1, 2])), rng.choice(["early", "late"]), rng.choice([1, 5, "must"])
        )
        for id in OUTLINES
    ]
    mode = ("allow", "avoid", "forbid")[seed % 3]
    one = ward(*staff, demand=demand, requests=wishes, quick_returns=mode)
    week = week_of(one, MONDAY, [Past("a", last_shifts=("L",))])

    def score(rows):
        quick_returns = sum(map(NurseWeek.quick_returns, week.staff, rows))
        return quick_returns * (mode != "allow"), week.allocation_cost(rows)

    valid = [
        rows
        for rows in every_split()
        if not breaches(one, roster(one, "L", **dict(zip(OUTLINES, rows, strict=True))))
    ]
    found = allocate_shifts(week, [pattern_of(outline) for outline in OUTLINES.values()])
    exact, proved = exact_allocation(week, list(OUTLINES.values()))
    assert proved and found.proved and found.covered == bool(valid) == (exact is not None)
    if valid:
        assert ["".join(row) for row in found.rows] in valid
        assert score(exact) == min(map(score, valid))
        assert score(found.rows)[0] == score(exact)[0]
        assert score(found.rows)[1] <= score(exact)[1] + (mode != "allow")
        assert (found.solver == "flow") == (not score(exact)[0])


def test_the_flow_is_near_the_exact_allocation():
    flow = exact = 0
    for seed in range(12):
        one = offduty.generate_ward(nurses=15 + 2 * seed, grades=1 + seed % 4, seed=seed)
        staffing = staff_week(week_of(one, MONDAY))
        week, found = staffing.week, allocate_shifts(staffing.week, staffing.patterns)
        outlines = list(map(NurseWeek.outline, week.staff, staffing.patterns))
        best, _ = exact_allocation(week, outlines)
        if not any(map(NurseWeek.quick_returns, week.staff, best)):
            assert found.solver == "flow"
            flow, exact = (
                flow + week.allocation_cost(found.rows),
                exact + week.allocation_cost(best),
            )
    assert 300 < exact <= flow <= 1.02 * exact


def test_a_flow_turns_runs_as_cheaply_as_any_choice_of_turns():
    for seed in range(200):
        rng = random.Random(seed)
        prices = {}
        for number in range(4):
            first, end = sorted(rng.sample(range(8), 2))
            turns = rng.sample(range(first, end + 1), rng.randint(1, min(end - first + 1, 4)))
            prices[DayRun(number, 0, first, end, {})] = {turn: rng.randrange(6) for turn in turns}
        wanted = [rng.randrange(4) for _ in range(7)]

        def day_cost(day, earlies, wanted=wanted):
            return (earlies - wanted[day]) ** 2

        def cost(turns, prices=prices):
            earlies = [sum(x.first <= day < turn for x, turn in turns.items()) for day in range(7)]
            paid = sum(prices[run][turn] for run, turn in turns.items())
            return paid + sum(map(day_cost, range(7), earlies))

        choices = (dict(zip(prices, x, strict=True)) for x in product(*prices.values()))
        assert cost(cheapest_turns(prices, day_cost)) == min(map(cost, choices))


def test_requests_decide_who_takes_the_early():
    demand = [need("early", "1000000"), need("late", "1000000")]
    one = ward(
        nurse("a", 1), nurse("b", 1), demand=demand, requests=[Request("b", on(0), "early", 1)]
    )
    assert split(one, a="E------", b="E------") == ["L------", "E------"]


def test_a_nurse_gets_a_fair_mix_without_a_quick_return():
    assert split(ward(nurse("a", 6)), a="EEEEEE-") == ["EEELLL-"]


def test_a_quick_return_that_demand_forces_is_kept_unless_it_is_forbidden():
    demand = [need("late", "1000000"), need("early", "0100000")]
    assert split(ward(nurse("a", 2), demand=demand), a="EE-----") == ["LE-----"]
    assert split(ward(nurse("a", 2), demand=demand, quick_returns="forbid"), a="EE-----") is None
