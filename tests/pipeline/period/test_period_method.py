import signal
from dataclasses import replace
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import offduty
from offduty import InputError, Leave, Request, Rules, SequenceRule, ShiftDemand, WorkLimit
from pipeline.methods import Wanted, plan
from pipeline.period.bank_rows import with_bank_shifts
from pipeline.period.model import Solution
from pipeline.period.rosters import solution_of
from pipeline.reasons import bank_reasons
from stage1_knapsack.hours import count_hours, fewest_above
from tests.support import tiny_wards
from tests.support.period_wards import (
    DAY,
    LATE,
    SHORT,
    bank_hours_needed,
    every_row,
    is_legal,
    lead_in,
    nurse,
    random_ward,
    ward,
)
from tests.support.tiny_wards import on
from ward_model import wording
from ward_model.roster import summary
from ward_model.roster.hours import hours_of
from ward_model.roster.model import Past

TIGHT = Rules(hours_under=4, hours_over=4)
MONDAYS = [1, 0, 0, 0, 0, 0, 0]


def refusal(one, **choices):
    with pytest.raises(InputError) as raised:
        offduty.schedule(one, **choices)
    (fault,) = raised.value.faults
    return fault


@pytest.mark.parametrize("batch", range(4))
def test_bank_hours_and_cost_are_the_brute_force_optimum(batch):
    banked = costed = 0
    for seed in range(15 * batch, 15 * batch + 15):
        one, history = random_ward(seed, nurses=2, days=3, demand=True)
        # `check` lets hours from earlier rosters stay owed, which the search does only at need.
        staff = tuple(replace(x, owes=0) for x in one.nurses)
        limits = tuple(x for x in one.limits if x.per == "period" or not x.is_hard)
        one = replace(
            one, nurses=staff, limits=limits, rules=replace(one.rules, bank_hours_slack=0)
        )
        legal = [
            [x for x in every_row(one) if is_legal(one, own, x, history)] for own in one.nurses
        ]
        hours = {rows: bank_hours_needed(one, rows) for rows in product(*legal)}
        possible = [x for x in hours.values() if x is not None]
        if not possible:
            with pytest.raises(InputError):
                offduty.schedule(one, after=lead_in(one, history))
            continue
        made = offduty.schedule(one, after=lead_in(one, history))
        assert (made.bank_hours, made.bank_bound) == (min(possible), min(possible)), seed
        model = plan(one, Wanted(after=lead_in(one, history))).model
        floor = count_hours(model.horizon, model.needs, model.hard.staff, model.amounts).floor
        assert model.measure(floor) <= made.bank_hours
        if not made.bank_hours:
            costs = [model.cost_of(Solution(rows, ())) for rows in hours if hours[rows] == 0]
            assert (made.status, made.cost) == ("optimal", min(costs)), seed
        banked, costed = banked + bool(made.bank_hours), costed + (not made.bank_hours)
    assert banked and costed


@settings(max_examples=40, deadline=None, derandomize=True, database=None)
@given(st.integers(0, 10**6), st.integers(0, 5), st.integers(1, 17), st.integers(2, 4))
def test_any_ward_gets_a_legal_roster_and_the_next_or_else_a_named_clash(
    seed, nurses, days, shifts
):
    one, history = random_ward(seed, nurses, days, shifts, demand=True)
    earlier = lead_in(one, history)
    for _ in range(2):
        try:
            made = offduty.schedule(one, after=earlier)
        except InputError as error:
            assert all("cannot" in fault.message for fault in error.faults)
            return
        assert offduty.check(one, made, after=earlier) == []
        assert (
            made.bound
            <= made.cost
            == sum(x.cost for x in offduty.explain(one, made, strength=7).costs)
        )
        assert len(bank_reasons(one, made)) == made.bank_shifts
        earlier = made


def test_a_long_day_serves_two_needs_and_bank_has_the_least_demanding_role():
    demand = [
        ShiftDemand(["E", "D"], [2, 0, 0, 0, 0, 0, 0]),
        ShiftDemand(["L", "D"], MONDAYS),
        ShiftDemand(["E", "D"], MONDAYS, group="Lead"),
    ]
    one = ward(shifts=[SHORT, LATE, DAY], demand=demand)
    made = offduty.schedule(one)
    booked = summary.bookings(one, made)
    assert (made.bank_hours, made.status) == (19, "optimal")
    assert sorted((x.grade, x.groups) for x in booked) == [("Junior", ()), ("Junior", ("Lead",))]
    assert "Proved: no roster has fewer bank hours than its 19." in wording.verdict(made)


def test_a_most_keeps_a_senior_bank_nurse_from_standing_in():
    demand = [ShiftDemand("D", 2), ShiftDemand("D", 1, 1, grade="Senior")]
    made = offduty.schedule(ward(demand=demand, days=1))
    assert sorted(row.grade for row in made.rows) == ["Junior", "Senior"]


def test_hours_owed_carry_forward_in_place_of_owes():
    one = ward(nurse(hours=30, owes=2), demand=[ShiftDemand("D", most=1)])
    rosters = [offduty.schedule(one)]
    for _ in range(4):
        rosters.append(offduty.schedule(one, after=rosters[-1]))
    hours = [hours_of(one, x, x.rows[0]) for x in rosters]
    assert sum(x.worked for x in hours) + hours[-1].owed == 5 * 30 + 2
    assert all(abs(x.owed) <= 5.75 for x in hours)


def test_months_follow_each_other_and_days_cut_them_short():
    one = ward(nurse(hours=23), start=on(28), days="month")
    february = offduty.schedule(one)
    assert [x.days for x in (february, offduty.schedule(one, after=february))] == [28, 31]
    assert offduty.schedule(one, days=10).dates[-1] == on(37)


def test_a_period_does_not_end_so_as_to_break_the_next_days_must():
    wishes = [Request("a", on(6), ["N"], 3), Request("a", on(7), ["D"], "must")]
    assert offduty.schedule(ward(nurse(), requests=wishes)).rows[0].shifts[-1] != "N"


def test_like_nurses_share_nights_and_weekends_and_history_evens_them_out():
    one = ward(
        *(nurse(f"n{n}", 23) for n in range(8)),
        days=28,
        demand=[ShiftDemand("D", 1), ShiftDemand("N", 1)],
    )
    made = offduty.schedule(one)
    for a, b in combinations(summary.fairness(one, made), 2):
        assert abs(a.nights - b.nights) <= 2 and abs(a.weekends - b.weekends) <= 1
    pasts = (Past(x.id, weeks=4, nights=12 if x.id == "n0" else 2) for x in one.nurses)
    nights = [
        x.nights
        for x in summary.fairness(one, offduty.schedule(one, after=lead_in(one, tuple(pasts))))
    ]
    assert nights[0] < min(nights[1:])


def test_a_nurse_with_no_legal_period_is_named_with_the_fewest_rules():
    musts = [Request("a", on(day), ["D"], "must", place=f"row {day}") for day in (0, 1, 2, 5)]
    musts.append(Request("a", on(5), ["work"], "must", avoid=True, place="row 9"))
    fault = refusal(ward(nurse(), nurse("b"), requests=musts, rules=Rules(max_consecutive_days=2)))
    assert fault.message.startswith("a has no legal period from Mon 4 Jan.")
    assert "a day on Sat 9 Jan" in fault.message and "no shift on Sat 9 Jan" in fault.message
    assert "max_consecutive_days" not in fault.message and fault.place == "row 5"


def test_hours_that_her_limits_cannot_hold_name_both():
    limits = [WorkLimit("N", most=1), WorkLimit("weekends", most=0)]
    message = refusal(ward(nurse(hours=34.5, works=["N"]), limits=limits, rules=TIGHT)).message
    assert "She is due 34.5 hours" in message and "at most 1 night shift in the period" in message
    assert "weekend" not in message


def test_cover_rows_that_clash_are_named_and_others_are_not():
    demand = [
        ShiftDemand("N", 1, place="row 2"),
        ShiftDemand("D", [0, 0, 3, 0, 0, 0, 0], group="Lead", place="row 3"),
        ShiftDemand(["D", "N"], most=9, place="row 4"),
        ShiftDemand("D", most=2, place="row 5"),
    ]
    message = refusal(ward(nurse(), demand=demand)).message
    assert (
        "on Wed 6 Jan" in message
        and "at least 3 (row 3)" in message
        and "at most 2 (row 5)" in message
    )
    assert "row 2" not in message and "row 4" not in message


def test_a_most_that_the_contracts_overfill_is_named():
    demand = [
        ShiftDemand(["D", "N"], most=MONDAYS, place="row 2"),
        ShiftDemand("D", most=5, place="row 3"),
    ]
    fault = refusal(ward(nurse(hours=23), demand=demand, rules=TIGHT))
    assert fault.place == "row 2" and "contracts" in fault.message and "row 3" not in fault.message


@pytest.mark.parametrize(
    ("choices", "words"),
    [
        ({"method": "stages"}, "is for a weekly ward"),
        ({"method": "periods"}, 'Did you mean "period"?'),
        ({"solver": "tabu"}, "weekly problems only"),
        ({"days": 372}, "1 to 371"),
        ({"days": 8, "weeks": 1}, "one or the other"),
    ],
)
def test_choices_that_cannot_be_met_are_refused(choices, words):
    assert words in refusal(ward(nurse()), **choices).message


@pytest.mark.parametrize("solver", ["cbc", "cpsat"])
def test_an_exact_solver_reaches_the_same_optimum(solver):
    one = offduty.generate_ward(kind="long-days", nurses=6, tightness=1.1)
    ours, theirs = (offduty.schedule(one, name, days=10) for name in ("ga", solver))
    assert ours.status == theirs.status == "optimal"
    assert (ours.bank_hours, ours.cost) == (theirs.bank_hours, theirs.cost)


def test_no_time_at_all_still_gives_a_legal_roster_that_claims_nothing():
    one = offduty.example_ward("long-days")
    made = offduty.schedule(one, time_limit=0.001)
    assert offduty.check(one, made) == [] and made.status == "feasible"
    assert "Not proved best" in wording.verdict(made) and "time limit" in " ".join(made.notes)


def test_ctrl_c_keeps_the_best_so_far():
    one, told = offduty.example_ward("three-shift"), []

    def watcher(words):
        told.append(words)
        if words.startswith("meeting requests, at most"):
            signal.raise_signal(signal.SIGINT)

    made = plan(one, Wanted(), watcher=watcher).roster
    assert offduty.check(one, made) == [] and "Stopped early" in " ".join(made.notes)
    assert any("bank hours" in words for words in told)


def test_ctrl_c_while_bank_rows_are_packed_keeps_the_roster(monkeypatch):
    def interrupted_packing(*arguments):
        signal.raise_signal(signal.SIGINT)
        return with_bank_shifts(*arguments)

    monkeypatch.setattr("pipeline.period.rosters.with_bank_shifts", interrupted_packing)
    one = ward(nurse(), demand=[ShiftDemand("D", 3)])
    made = offduty.schedule(one)
    assert offduty.check(one, made) == [] and made.bank_shifts >= 14


def test_a_limit_that_has_passed_before_the_search_still_gives_a_legal_roster():
    one = offduty.example_ward("long-days")
    made = offduty.schedule(one, time_limit=1e-6)
    assert offduty.check(one, made) == [] and made.status == "feasible"


@pytest.mark.parametrize("lengths", [(3,), (4, 6), (5, 7), (6, 10, 15)])
def test_the_fewest_hours_above_a_figure_are_a_sum_of_whole_shifts(lengths):
    sums = {0}
    for _ in range(60):
        sums |= {total + length for total in sums for length in lengths}
    for work in range(150):
        assert fewest_above(work, lengths) == min(total for total in sums if total >= work)


def test_on_a_weekly_ward_period_is_never_worse_than_stages():
    one = offduty.generate_ward(nurses=8, tightness=1.05, seed=3)
    staged, planned = offduty.schedule(one, weeks=2), plan(one, Wanted(method="period", weeks=2))
    before = planned.model.cost_of(solution_of(planned.model.horizon, staged))
    assert (planned.roster.bank_shifts, planned.roster.cost) < (staged.bank_shifts, before)
    assert offduty.check(one, planned.roster) == [] and planned.roster.method == "period"


def test_period_prices_runs_across_the_join_of_two_weeks():
    one = tiny_wards.ward(tiny_wards.nurse("a", 0, 3))
    made = tiny_wards.roster(one, a="----NNNNNN----")
    (cost,) = offduty.explain(one, replace(made, method="period")).costs
    assert cost.parts["long run"] == 3 * one.weights.long_run  # two nights, and one shift


def test_works_and_avoid_stay_with_the_three_stages():
    own = tiny_wards.nurse("a", works=["E"]), tiny_wards.nurse("b")
    wishes = [Request("b", day, ["E"], "must", avoid=True) for day in range(7)]
    one = tiny_wards.ward(*own, demand=[tiny_wards.need("late", "1111111")], requests=wishes)
    made = offduty.schedule(one)
    assert made.method == "stages" and made.bank_shifts == 2
    assert set(made.rows[0].shifts) == {"E", "-"} and "E" not in made.rows[1].shifts


@pytest.mark.parametrize(
    "more",
    [
        {"limits": (WorkLimit("weekends", most=1, group="Lead"),)},
        {"sequences": (SequenceRule(["E", "E"]),)},
        {"demand": (ShiftDemand("L", 1, 1, group="Lead"),)},
        {"rules": Rules(max_consecutive_weekends=1)},
    ],
)
def test_a_weekly_ward_keeps_its_own_rows_by_default(more):
    own = [tiny_wards.nurse(name, 4, 3, groups=["Lead"]) for name in "ab"]
    plain = tiny_wards.ward(*own, demand=[tiny_wards.need("early", "1111111")])
    one = replace(plain, **more)
    made = offduty.schedule(one, weeks=3)
    assert offduty.check(one, made) == [] != offduty.check(one, offduty.schedule(plain, weeks=3))
    assert "the period method (ga) went on" in made.notes[0]


def test_leave_on_long_days_is_noted_on_a_weekly_ward_and_counted_in_hours_on_a_period_ward():
    leave = [Leave("a", on(4), on(9))]
    times = offduty.ShiftTimes(early_end=DAY.end)
    weekly = replace(tiny_wards.ward(tiny_wards.nurse("a", 3, 3), leave=leave), times=times)
    assert "A period ward counts hours" in " ".join(offduty.schedule(weekly, weeks=2).notes)
    made = offduty.schedule(ward(nurse(hours=34.5), leave=leave, days=14))
    assert hours_of(ward(nurse()), made, made.rows[0]).worked == 34.5
