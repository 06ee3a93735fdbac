import random
from dataclasses import replace
from itertools import product

import pytest

from stage1_knapsack import exact, staff_week
from stage1_knapsack.knapsack import pack
from stage1_knapsack.short_days import short_days
from tests.support.tiny_wards import MONDAY, bank_needed, need, nurse, on, ward, workable_wards
from ward_model.problems.patterns import pattern_text
from ward_model.solving.deadline import Deadline
from ward_model.ward.model import Demand, Request
from ward_model.ward.rules import Rules
from ward_model.weekly.patterns import load_of
from ward_model.weekly.week import week_of


def loads(bank):
    return sorted((x.grade, load_of(next(iter(x.costs)))) for x in bank if x.bank)


def bank_of(one):
    return loads(staff_week(week_of(one, MONDAY)).week.staff)


def test_bank_shifts_and_grades_match_brute_force():
    knapsack_fell_short = 0
    for tiny, rows in workable_wards(30):
        if tiny.rules.quick_returns == "forbid":  # stage 1 does not see quick returns
            continue
        fewest = min(zip(*map(list, bank_needed(tiny, rows)), strict=True))
        bank = bank_of(tiny)
        seniors = sum(sum(load) for grade, load in bank if grade == 0)
        assert (sum(sum(load) for _, load in bank), seniors) == fewest
        by_totals = sum(sum(load) for _, load in loads(pack(week_of(tiny, MONDAY)).bank))
        assert by_totals <= fewest[0]
        knapsack_fell_short += by_totals < fewest[0]
    assert knapsack_fell_short


def test_one_short_day_needs_bank_although_the_totals_are_enough():
    away = [Request(id, on(5), "off", "must") for id in "ab"]
    one = ward(nurse("a"), nurse("b"), demand=[need("early", "1111121")], requests=away)
    assert loads(pack(week_of(one, MONDAY)).bank) == bank_of(one) == [(1, (1, 0)), (1, (1, 0))]


def test_an_exact_model_finds_what_neither_the_totals_nor_one_date_show():
    demand = [need("early", "1110000")]
    weekend = [Request("b", on(day), "off", "must") for day in range(5)]
    one = ward(nurse("a", 2, 0), nurse("b", 2, 0), demand=demand, requests=weekend)
    assert pack(week_of(one, MONDAY)).bank == []
    staffing = staff_week(week_of(one, MONDAY))
    assert (loads(staffing.week.staff), staffing.counted_by) == ([(1, (1, 0))], "exact")


def test_a_senior_who_must_work_the_early_is_no_use_for_the_late():
    seniors = [nurse(id, grade="Senior") for id in "ab"]
    early = [Request(id, on(0), "early", "must") for id in "ab"]
    one = ward(*seniors, demand=[need("late", "1000000", "Senior")], requests=early)
    assert bank_of(one) == [(0, (1, 0))]


def test_bank_shifts_go_to_as_few_nurses_as_the_rules_allow():
    empty = ward(demand=[need("early", "1111110")])
    assert bank_of(empty) == [(1, (6, 0))]
    assert len(bank_of(replace(empty, rules=Rules(max_consecutive_days=3)))) == 2


def test_spare_shifts_go_on_days_and_evenly():
    staff = [nurse(f"n{n}") for n in range(5)]
    one = ward(*staff, demand=[need("early", "1111111"), need("night", "1111000")])
    assert staff_week(week_of(one, MONDAY)).cover in (
        [3, 3, 3, 3, 3, 3, 2, 1, 1, 1, 1, 0, 0, 0],
        [3, 3, 3, 3, 3, 2, 3, 1, 1, 1, 1, 0, 0, 0],
    )


def test_spare_cover_does_not_refuse_the_strongest_requests():
    staff = [nurse(f"n{n}", 5, 0) for n in range(4)]
    wishes = [Request(x.id, on(5), "off", 5) for x in staff[1:]]
    one = ward(*staff, demand=[need("early", "1111111")], requests=wishes)
    assert staff_week(week_of(one, MONDAY)).cover[5] == 1


def by_every_choice_of_loads(week):
    """The fewest bank shifts that make the totals work: in all, then grade by grade."""
    needs, found = [(sum(x[:7]), sum(x[7:])) for x in week.slot_demand()], []
    for chosen in product(*({load_of(x) for x in own.costs} for own in week.staff)):
        have, bank = [0, 0], []
        for grade, need_of_grade in enumerate(needs):
            bank.append(0)
            for side in (0, 1):
                own = zip(week.staff, chosen, strict=True)
                have[side] += sum(load[side] for x, load in own if x.grade == grade)
                bank[-1] += max(need_of_grade[side] - have[side], 0)
                have[side] = max(have[side], need_of_grade[side])
        found.append((sum(bank), *bank))
    return min(found)


def test_the_knapsack_matches_every_choice_of_loads():
    grades, with_bank = ("A", "B", "C"), 0
    for seed in range(200):
        rng = random.Random(seed)
        contracts = rng.choices([(5, 4), (5, 1), (2, 4), (3, 3), (0, 3), (4, 0)], k=7)
        staff = [
            nurse(f"n{n}", *contract, rng.choice(grades), mixed=rng.choice([(), (), ((3, 2),)]))
            for n, contract in enumerate(contracts)
        ]
        demand = [
            Demand(shift, grade, tuple(rng.randint(0, level + 1) for _ in range(7)))
            for shift in ("early", "night")
            for level, grade in enumerate(grades)
            if shift == "early" or rng.random() < 0.7
        ]
        week = week_of(replace(ward(*staff, demand=demand), grades=grades), MONDAY)
        packing = pack(week)
        bank = [sum(sum(x) for own, x in loads(packing.bank) if own == grade) for grade in range(3)]
        if any(short_days(week).floors):
            assert by_every_choice_of_loads(week) <= (sum(bank), *bank)
        else:
            assert by_every_choice_of_loads(week) == (sum(bank), *bank)
        everyone = list(zip([*week.staff, *packing.bank], packing.loads, strict=True))
        for (grade, row), side in product(enumerate(week.slot_demand()), (0, 1)):
            given = sum(load[side] for x, load in everyone if x.grade <= grade)
            assert given >= sum(row[7 * side : 7 * side + 7])
        with_bank += any(bank)
    assert 40 < with_bank < 180


def test_a_cover_with_the_knapsacks_count_needs_no_exact_model(monkeypatch):
    monkeypatch.setattr(exact, "Scip", None)
    staff = [nurse(f"n{n}") for n in range(3)]
    assert bank_of(ward(*staff, demand=[need("early", "2222222"), need("night", "1111111")]))


@pytest.mark.parametrize("seconds", [None, 0])
def test_the_staffing_comes_with_a_cover_even_when_there_is_no_time(seconds):
    unproved = 0
    for tiny, _ in workable_wards(30):
        week = week_of(tiny, MONDAY)
        staffing, fewest = staff_week(week, Deadline.after(seconds)), staff_week(week)
        texts = [pattern_text(pattern, 14) for pattern in staffing.patterns]
        assert staffing.problem().cost_of(texts) is not None
        shifts = [sum(sum(x) for _, x in loads(own.week.staff)) for own in (staffing, fewest)]
        assert shifts[0] == shifts[1] or not staffing.proved
        unproved += not staffing.proved
    assert bool(unproved) == (seconds == 0)
