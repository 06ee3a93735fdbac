"""Rough spots, fair shares, even cover and the slack on bank hours."""

import random
from collections import Counter
from dataclasses import fields, replace
from datetime import date, time

import pytest

import offduty
from offduty import Leave, Request, Rules, ShiftDemand, ShiftType, Weights, WorkLimit
from offduty.views.roster import RosterView
from pipeline.period.model import PeriodModel, Solution
from tests.support import tiny_wards
from tests.support.fault_wards import hours, scheduled
from tests.support.period_wards import DAY, LATE, NIGHT, SHORT, nurse, random_ward, roster, ward
from tests.support.tiny_wards import on
from ward_model import wording
from ward_model.problems.period.valuation import row_cost
from ward_model.roster import summary
from ward_model.roster.history import history_after
from ward_model.roster.model import Row, roster_for
from ward_model.roster.quality import ROUGH_SPOTS
from ward_model.rules.horizon import Horizon
from ward_model.rules.nurse_terms import on_her_dates, terms_of
from ward_model.rules.rough_spots import rough_spot_clauses

THREE_SHIFTS = (SHORT, LATE, NIGHT)


@pytest.mark.parametrize(
    ("earlier", "line", "spots"),
    [
        ("", "-N--NN-", {"single_night": 1, "split_weekend": 1}),
        ("", "-E--EE-", {"lone_shift": 1, "split_weekend": 1}),
        ("", "EE-EE--", {"lone_day_off": 1}),
        ("", "E E AL E E - -", {}),
        ("", "ENN-LEE", {"day_night_switch": 1, "lone_day_off": 1, "shift_change": 1}),
        ("", "- - - E E E AL", {}),
        ("", "N-----N", {"split_weekend": 1}),
        ("-N", "-------", {"single_night": 1}),
        ("E-", "LL-----", {"lone_day_off": 1}),
    ],
)
def test_each_rough_spot_is_counted_as_it_is_defined(earlier, line, spots):
    one = ward(nurse(), shifts=THREE_SHIFTS)
    counts = offduty.quality(one, roster(one, earlier, a=line)).rough_counts
    assert {kind: count for kind, count in counts.items() if count} == spots


def test_the_solver_is_charged_for_exactly_the_rough_spots_that_are_counted():
    weights = Weights(long_run=0, **dict(zip(ROUGH_SPOTS, (97, 13, 7, 31, 5, 19), strict=True)))
    seen = Counter()
    for seed in range(150):
        one, history = random_ward(seed, days=10, shifts=3)
        one, rng, (own,) = replace(one, weights=weights), random.Random(seed), one.nurses
        horizon, codes = Horizon(one, one.start, 10, history), ("-", *one.book.worked)
        terms = terms_of(horizon, "", on_her_dates(horizon, own, rough_spot_clauses(horizon)))
        for _ in range(10):
            line = ["-" if one.leave_on(own.id, x) else rng.choice(codes) for x in horizon.dates]
            made = roster_for(
                one, one.start, 10, [Row(own.id, own.grade, tuple(line))], history=history
            )
            counts = offduty.quality(one, made).rough_counts
            charged = sum(weights.rough_spot(kind) * count for kind, count in counts.items())
            assert row_cost(codes, terms, line) == charged, (seed, line)
            seen.update(counts)
    assert all(seen[kind] > 50 for kind in ROUGH_SPOTS)


def costs_of_random_rosters(one, days):
    """By the period method, with no regard to the hard rules."""
    rng, model = random.Random(1), PeriodModel.of(Horizon(one, one.start, days))
    soft = replace(
        model,
        clauses=[[x for x in own if not x.is_hard] for own in model.clauses],
        needs=[x for x in model.needs if not x.row.is_hard],
    )
    codes = ["-", *one.book.worked]
    return [
        soft.cost_of(Solution([rng.choices(codes, k=days) for _ in one.nurses], ()))
        for _ in range(12)
    ]


def weight_wards():
    requests = [Request("a", on(x), ["off"], x) for x in range(1, 6)]
    staff = [nurse("a", 30, prefers="days"), nurse("b", 30), *map(nurse, "cdefg")]
    demand = [ShiftDemand(x.code, 1) for x in THREE_SHIFTS]
    period = ward(*staff, shifts=THREE_SHIFTS, demand=demand, requests=requests)
    weekly = tiny_wards.ward(
        *(tiny_wards.nurse(x, prefers="days" if x == "a" else None) for x in "abcd"),
        demand=[tiny_wards.need(x, "1111111") for x in ("early", "late", "night")],
        requests=[Request("a", on(x), "off", x) for x in range(1, 6)],
    )
    wards = {"period": period, "weekly": weekly}
    return {kind: replace(x, holidays=(on(0), on(8), on(9))) for kind, x in wards.items()}


@pytest.mark.parametrize("kind", ["period", "weekly"])
def test_every_weight_changes_some_rosters_cost_or_else_gets_a_note(kind):
    usual = weight_wards()[kind]
    before, idle = costs_of_random_rosters(usual, 28), []
    for name in (x.name for x in fields(Weights) if x.name != "bank_shift_changes"):
        changed = replace(usual, weights=Weights(**{name: 47}))
        if costs_of_random_rosters(changed, 28) == before:
            idle.append(name)
    everything = Weights(**{x.name: 47 for x in fields(Weights)})
    made = offduty.schedule(
        replace(usual, weights=everything), method="period", days=7, time_limit=1
    )
    noted = " ".join(x for x in made.notes if "nothing here" in x).replace(",", " ").split()
    assert sorted(x.name for x in fields(Weights) if x.name in noted) == sorted(idle)


def test_a_weight_of_the_period_method_gets_a_note_from_the_three_stages():
    one = replace(weight_wards()["weekly"], weights=Weights(single_night=9, lone_shift=9))
    (note,) = (x for x in offduty.schedule(one).notes if "nothing here" in x)
    assert "single_night" in note and "lone_shift" not in note


def test_a_period_ward_heeds_its_weight_on_split_weekends():
    one, made = scheduled("weights-ignored")
    assert offduty.quality(one, made).rough_spots == ()


def test_public_holidays_are_shared_at_the_cost_of_a_slight_request():
    one, made = scheduled("holidays-uneven")
    assert [share.holidays for share in summary.fairness(one, made)] == [1, 1]


@pytest.mark.parametrize(
    ("name", "shifts"), [("no-hours-uneven", {8}), ("excess-piles-up", {13, 14})]
)
def test_shifts_are_shared_among_nurses_who_have_no_hours(name, shifts):
    one, made = scheduled(name)
    assert {share.shifts for share in summary.fairness(one, made)} == shifts


def test_nobody_carries_all_that_passes_a_soft_limit():
    one = ward(
        *(nurse(f"n{n}", 34.5) for n in range(4)),
        days=14,
        demand=[ShiftDemand("N", 1, 1), ShiftDemand("D", 0, 3)],
        limits=[WorkLimit("N", most=1, strength=3)],
    )
    one = replace(one, weights=Weights(unfair_night=0))
    assert {x.nights for x in summary.fairness(one, offduty.schedule(one))} == {3, 4}


def test_a_student_works_her_hours_on_a_shift_that_has_no_least():
    one, made = scheduled("student-left-at-home")
    assert hours(one, made, "worked")[2] == 160
    without_its_row = replace(one, demand=one.demand[:1])
    assert hours(one, offduty.schedule(without_its_row), "worked")[2] == 160


def test_spare_staff_are_spread_evenly():
    demand = [ShiftDemand("D", 2), ShiftDemand("N", 1)]
    one = ward(*(nurse(f"n{n}", 34.5) for n in range(14)), days=14, demand=demand)
    # 84 shifts for 42 posts: one and a half more on each of the 28 shifts.
    assert {x.most for x in offduty.quality(one, offduty.schedule(one)).spare_cover} <= {1, 2}


def test_a_year_of_rosters_evens_out_nights_weekends_and_holidays():
    holidays = [
        date(2027, month, day) for month, day in ((1, 1), (3, 26), (3, 29), (5, 3), (8, 30))
    ]
    one = ward(
        *(nurse(f"n{n}", 30) for n in range(8)),
        start=date(2027, 1, 1),
        days="month",
        demand=[ShiftDemand("D", 2), ShiftDemand("N", 1)],
        holidays=holidays,
        rules=Rules(max_consecutive_days=4),
    )
    made = None
    for _ in range(12):
        made = offduty.schedule(one, after=made)
    pasts = [past for past in history_after(one, made) if past.nurse in one.nurse_by_id]
    for name, within in (("nights", 2), ("weekends", 1), ("holidays", 1)):
        counts = [getattr(past, name) for past in pasts]
        assert min(counts) > 0 and max(counts) - min(counts) <= within, (name, counts)


def short_ward(slack):
    """One of two shifts needs bank. The longer costs 1.5 hours more, and grants her request."""
    shifts = (
        ShiftType("A", "A", time(7), time(15), 7),
        ShiftType("B", "B", time(12), time(21), 8.5),
    )
    return ward(
        nurse(),
        shifts=shifts,
        days=1,
        demand=[ShiftDemand("A", 1), ShiftDemand("B", 1)],
        requests=[Request("a", on(0), ["A"], 2)],
        rules=Rules(bank_hours_slack=slack),
    )


@pytest.mark.parametrize("solver", ["ga", "cpsat"])
def test_bank_hours_go_above_the_fewest_only_within_the_slack_and_say_so(solver):
    within, beyond = (offduty.schedule(short_ward(x), solver) for x in (2, 1))
    assert (beyond.bank_hours, beyond.status, beyond.notes) == (7, "optimal", ())
    assert (within.bank_hours, within.bank_bound, within.status) == (8.5, 7, "feasible")
    assert "1.5 more bank hours than the fewest possible, 7" in within.notes[0]
    assert "Proved: no roster has fewer" not in wording.verdict(within)


def test_slack_is_not_spent_for_nothing():
    assert offduty.schedule(replace(short_ward(2), requests=())).bank_hours == 7


def test_lengths_to_the_hundredth_leave_room_for_requests():
    one, made = scheduled("odd-lengths-short")
    assert offduty.quality(one, made).requests_met >= 80 and made.bank_hours <= 210.06 + 2


def test_a_higher_grade_of_bank_nurse_is_cheaper_than_a_lost_request_of_strength_4():
    demand = [ShiftDemand("D", [1, 0, 0, 0, 0, 0, 0], grade="Senior"), ShiftDemand("D", 1)]
    for strength, booked in ((4, "Senior"), (2, "Junior")):
        one = ward(
            nurse(grade="Senior"),
            days=2,
            demand=demand,
            limits=[WorkLimit("work", most=1)],
            requests=[Request("a", on(0), ["off"], strength)],
        )
        assert [x.grade for x in summary.bookings(one, offduty.schedule(one))] == [booked]


def test_a_booking_has_a_grade_that_somebody_in_its_group_has():
    staff = nurse(grade="Senior", groups=["Lead"]), nurse("b")
    one = ward(
        *staff, days=1, demand=[ShiftDemand("D", 1, group="Lead")], leave=[Leave("a", on(0), on(0))]
    )
    (booking,) = summary.bookings(one, offduty.schedule(one))
    assert wording.role_text(booking) == "Senior, Lead"


def test_a_repair_and_the_candidates_prefer_the_nurse_whose_line_stays_smooth():
    one = ward(*map(nurse, "abs"), shifts=[DAY], demand=[ShiftDemand("D", 1, date=on(2))])
    for smooth, rows in (("a", ("DD-----", "-----DD")), ("b", ("-----DD", "DD-----"))):
        made = roster(one, a=rows[0], b=rows[1], s="--DD---")
        repaired = offduty.repair(one, made, [offduty.Absence("s", on(2))])
        assert [change.nurse for change in repaired.changes] == [smooth]
        open_shift = roster(one, a=rows[0], b=rows[1], s="--SD---")
        assert offduty.candidates(one, open_shift, on(2), "D")[0].nurse == smooth


def test_the_account_names_who_fares_worst_and_claims_nothing_of_the_staff():
    wishes = [Request("b", on(0), ["off"], 4), Request("a", on(0), ["off"], 1)]
    one = ward(
        nurse(hours=23), nurse("b", 23), demand=[ShiftDemand("D", 1, date=on(0))], requests=wishes
    )
    lines = dict(RosterView(one, roster(one, a="-N---NN", b="DD-----")).quality_lines)
    assert lines["Requests"] == "1 of 2 are met: 14% by weight."
    assert lines["Rough spots"] == "1 single night."
    assert lines["Nights"].startswith("0 to 3 each. Like nurses are within 3: a has")
    assert lines["Who fares worst"] == "b has 1 unmet request; a has 1 rough spot."
    verdict = wording.verdict(offduty.schedule(one), figures=False)
    assert "by the ward's weights" in verdict and "staff better" not in verdict
