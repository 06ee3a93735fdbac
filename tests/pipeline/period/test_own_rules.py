"""A ward's own rules, through every part of the pipeline."""

from collections import Counter
from dataclasses import replace
from itertools import combinations_with_replacement, product

import pytest

import offduty
from offduty import (
    Absence,
    Cycle,
    FairShare,
    InputError,
    Leave,
    PairRule,
    Request,
    Rules,
    SequenceRule,
    ShiftDemand,
    Who,
    WorkLimit,
)
from pipeline.methods import Wanted, plan
from pipeline.period.model import Solution
from pipeline.reasons import bank_reasons
from tests.support import tiny_wards
from tests.support.own_rules import PAID, easy_ward, mixed_ward, with_rules
from tests.support.period_wards import (
    DAY,
    NIGHT,
    SHORT,
    every_row,
    is_legal,
    lead_in,
    nurse,
    roster,
    ward,
)
from tests.support.tiny_wards import on
from ward_model.checker.cover import cover_breaches
from ward_model.checker.pairs import pair_breaches
from ward_model.roster.model import Row, roster_for

MONDAYS = [1, 0, 0, 0, 0, 0, 0]
NOVICE, MENTOR, OTHER = (
    nurse("novice"),
    nurse("mentor", groups=["Lead"]),
    nurse("other", groups=["Lead"]),
)
SUPERVISED = PairRule(nurse="novice", together=Who(group="Lead"), place="pairs[0]")


def lines(made):
    return {row.nurse: "".join(code[0] for code in row.shifts) for row in made.rows}


def refusal(one, **choices):
    with pytest.raises(InputError) as raised:
        offduty.schedule(one, **choices)
    (fault,) = raised.value.faults
    return fault


def fewest_bank_hours(one, day, codes):
    """On one date, by trying every small set of bank shifts on the checker. None if pairs break."""
    own = [Row(x.id, x.grade, (code,)) for x, code in zip(one.nurses, codes, strict=True)]
    if any(pair_breaches(one, roster_for(one, day, 1, own), [day])):
        return None
    for count in range(5):
        booked = [
            sum(shift.paid for shift in shifts)
            for shifts in combinations_with_replacement([x for x in one.shifts if x.work], count)
            for bank in [
                [
                    Row(f"b{n}", "Senior", (x.code,), True, groups=("Lead",))
                    for n, x in enumerate(shifts)
                ]
            ]
            if not any(cover_breaches(one, roster_for(one, day, 1, own + bank)))
        ]
        if booked:  # each bank nurse fills one place, so more of them never cost less
            return min(booked)
    raise AssertionError("too many posts")


@pytest.mark.parametrize(
    ("solver", "seeds"), [("ga", range(30)), ("cpsat", range(8)), ("cbc", range(8, 14))]
)
def test_bank_hours_cost_and_bounds_are_those_of_brute_force(solver, seeds):
    banked = costed = 0
    for seed in seeds:
        one, history = easy_ward(seed, nurses=2, days=3)
        one = replace(
            one,
            nurses=tuple(replace(x, hours=None) for x in one.nurses),
            rules=Rules(bank_hours_slack=0),
        )
        own_rule = ["pattern", "minus", "rolling", "cycle", "on", "share"][seed % 6]
        one = with_rules(one, [own_rule, ["with", "apart"][seed % 2], "posts"], seed)
        days = [one.start + offset * (on(1) - on(0)) for offset in range(3)]
        by_date = {
            (day, codes): fewest_bank_hours(one, day, codes)
            for day in days
            for codes in product(one.code_table.choices, repeat=2)
        }
        alone = replace(one, pairs=())
        legal = [
            [x for x in every_row(one) if is_legal(alone, own, x, history)] for own in one.nurses
        ]
        daily = {
            rows: [by_date[cell] for cell in zip(days, zip(*rows, strict=True), strict=True)]
            for rows in product(*legal)
        }
        hours = {rows: sum(each) for rows, each in daily.items() if None not in each}
        if not hours:
            assert "cannot" in refusal(one, after=lead_in(one, history)).message
            continue
        planned = plan(one, Wanted(solver, after=lead_in(one, history)))
        made = planned.roster
        assert made.bank_hours == made.bank_bound == min(hours.values()), seed
        if not made.bank_hours:
            costs = [planned.model.cost_of(Solution(rows, ())) for rows in hours if not hours[rows]]
            assert made.cost == made.bound == min(costs), seed
        banked, costed = banked + bool(made.bank_hours), costed + (not made.bank_hours)
    assert banked and costed


@pytest.mark.parametrize("batch", range(3))
def test_any_mixture_is_solved_explained_repaired_and_carried_on(batch):
    solved = 0
    for seed in range(10 * batch, 10 * batch + 10):
        one, history = mixed_ward(seed, nurses=4, days=9)
        one = replace(one, demand=(*one.demand, ShiftDemand(one.code_table.worked[0], 1)))
        earlier = lead_in(one, history)
        made = offduty.schedule(one, after=earlier, best_effort=True)
        if offduty.check(one, made):
            with pytest.raises(InputError, match="cannot"):
                offduty.schedule(one, after=earlier)
            continue
        solved += 1
        assert (
            made.bound
            <= made.cost
            == sum(x.cost for x in offduty.explain(one, made, strength=7).costs)
        )
        assert len(bank_reasons(one, made)) == made.bank_shifts
        for row in (row for row in made.rows[:2] if row.shifts[3] in one.code_table.worked):
            mended = offduty.repair(one, made, [Absence(row.nurse, made.dates[3])]).roster
            named = [note for note in mended.notes if "no change mends it" in note]
            assert len(offduty.check(one, mended)) == len(named), seed
        following = offduty.schedule(one, after=made, best_effort=True)
        assert offduty.check(one, following, after=made) == offduty.check(one, following)
    assert solved >= 4


CLASHES = [
    (
        {"limits": [WorkLimit("hours", 3, most=23, rolling=True)]},
        "She has at most 23 hours in any 3 days.",
    ),
    (
        {"limits": [WorkLimit("work", 14, most=2, first=on(-7))]},
        "She has at most 2 shifts in each 14 days from Mon 28 Dec.",
    ),
    (
        {"limits": [WorkLimit("D", "month", most=1, on=["Monday", on(2), "holiday"])]},
        "She has at most 1 day shift on Mondays, Wed 6 Jan or public holidays a month.",
    ),
    (
        {"limits": [WorkLimit(pattern=["rest"] * 5, least=1)]},
        'She has at least 1 spell of "rest, rest, rest, rest, rest" in the period.',
    ),
    (
        {"limits": [WorkLimit("D", minus="rest", most=-2)]},
        "She has at least 2 fewer day shifts than rest days in the period.",
    ),
    (
        {"sequences": [SequenceRule(["D", "no N/off"], on=["Tuesday"])]},
        'She never has "D, no N/off" starting on Tuesdays.',
    ),
    (
        {"cycles": [Cycle(["D", "off"], on(0))]},
        'She follows the cycle "D, off" from Mon 4 Jan.',
    ),
    ({"shifts": [replace(DAY, rest_after=14), NIGHT]}, "The day needs 14 hours of rest after it."),
]


@pytest.mark.parametrize(("rule", "sentence"), CLASHES)
def test_each_is_named_in_a_conflict_and_gives_way_in_a_best_effort(rule, sentence):
    musts = [Request("a", weekday, ["D"], "must") for weekday in range(3)]
    one = ward(nurse(), requests=musts, **rule)
    assert sentence in refusal(one).message
    made = offduty.schedule(one, best_effort=True)
    assert lines(made)["a"].startswith("DDD")
    assert 1 <= len(offduty.check(one, made)) <= 2


def test_a_pair_is_named_in_a_conflict_with_its_date():
    one = ward(
        NOVICE,
        MENTOR,
        pairs=[SUPERVISED, PairRule(nurse="novice", apart=Who(group="Lead"), first=on(3))],
        demand=[ShiftDemand("D", 1)],
        leave=[Leave("mentor", on(1), on(1))],
        requests=[Request("novice", on(1), ["D"], "must")],
    )
    fault = refusal(one)
    assert fault.place == "pairs[0]"
    assert fault.message.startswith(
        "This rule cannot hold on Tue 5 Jan, beside the staff's leave and must requests, whatever "
        "bank staff are booked: novice works only with a colleague (Lead) (pairs[0])."
    )
    (breach,) = offduty.check(one, offduty.schedule(one, best_effort=True))
    assert (breach.rule, breach.nurse, breach.date) == ("pair", "novice", on(1))


def test_posts_that_a_most_has_no_room_for_are_named():
    posts = [ShiftDemand("D", MONDAYS, post=name) for name in ("Charge", "Triage")]
    fault = refusal(ward(MENTOR, OTHER, demand=[*posts, ShiftDemand("D", most=1)]))
    assert "the day (one each as Charge and Triage), with at least 2" in fault.message


def test_a_sick_preceptor_is_replaced_or_else_her_novice_moves():
    demand, relaxed = [ShiftDemand("D", [1, 0, 0, 0, 0, 0, 0])], Rules(hours_under=0, hours_over=0)
    novice = replace(NOVICE, hours=11.5)
    one = ward(novice, MENTOR, OTHER, demand=demand, pairs=[SUPERVISED], rules=relaxed)
    made = roster(one, novice="D------", mentor="D------", other="-------")
    for options in ({}, {"option": 1}):
        mended = offduty.repair(one, made, [Absence("mentor", on(0))], **options).roster
        assert offduty.check(one, mended) == []
        assert lines(mended) == {"novice": "D------", "mentor": "S------", "other": "D------"}

    alone = replace(one, nurses=(novice, MENTOR))
    made = roster(alone, novice="D------", mentor="D-D----")
    mended = offduty.repair(alone, made, [Absence("mentor", on(0))]).roster
    assert (lines(mended)["novice"], mended.bank_shifts) == ("--D----", 1)


def test_a_pair_that_nothing_can_mend_is_noted_and_cover_is_still_restored():
    one = ward(
        NOVICE,
        MENTOR,
        days=1,
        demand=[ShiftDemand("D", 2)],
        pairs=[SUPERVISED],
        requests=[Request("novice", on(0), ["D"], "must")],
    )
    mended = offduty.repair(one, roster(one, novice="D", mentor="D"), [Absence("mentor", on(0))])
    assert [breach.rule for breach in offduty.check(one, mended.roster)] == ["pair"]
    assert mended.bank_shifts == 1 and "but not with a colleague (Lead)" in mended.roster.notes[0]


@pytest.mark.parametrize(
    ("rule", "broken"),
    [
        ({"limits": [WorkLimit("work", 4, most=2, rolling=True)]}, "---DD-D"),
        ({"limits": [WorkLimit("work", "month", most=0, on=[on(13)])]}, "-------------D"),
        ({"limits": [WorkLimit(pattern=["D", "rest", "D"], per="week", most=0)]}, "------D-D-----"),
        ({"limits": [WorkLimit("D", minus="N", least=0, most=0)]}, "--D----"),
        ({"cycles": [Cycle(["D", "off", "off"], on(0))]}, "D--D---"),
        ({"pairs": [PairRule(nurse="a", together=Who(nurse="b"))]}, "--D----"),
    ],
)
def test_a_breach_that_was_typed_in_is_mended_unless_it_is_accepted(rule, broken):
    one = ward(nurse("a"), *[nurse("b")] * ("pairs" in rule), days=len(broken), **rule)
    made = roster(one, **{x.id: broken if x.id == "a" else "-" * len(broken) for x in one.nurses})
    (breach,) = offduty.check(one, made)
    mended = offduty.repair(one, made, [])
    assert offduty.check(one, mended.roster) == [] and len(mended.changes) == 1
    assert offduty.repair(one, offduty.accept(made, breach, "Agreed"), []).changes == []


def test_candidates_are_held_to_pairs_cycles_and_rolling_limits():
    staff = [NOVICE, MENTOR, *map(nurse, ["fixed", "tired", "free", "rival"])]
    one = ward(
        *staff,
        days=3,
        demand=[ShiftDemand("N", [0, 0, 2, 0, 0, 0, 0])],
        pairs=[SUPERVISED, PairRule(nurse="rival", apart=Who(nurse="free"))],
        cycles=[Cycle(["off"], on(0), nurse="fixed")],
        limits=[WorkLimit("work", 3, most=1, rolling=True, nurse="tired")],
    )
    made = roster(
        one, novice="--D", mentor="--D", fixed="---", tired="D--", free="--N", rival="---"
    )
    made = offduty.accept(made, offduty.check(one, made)[0], "Short")
    said = {x.nurse: x.reasons[0] for x in offduty.candidates(one, made, on(2), "N") if not x.can}
    assert "but not with a colleague (Lead)" in said["novice"]
    assert said["mentor"].startswith("With it, novice works the day on Wed 6 Jan, but not with")
    assert "but her cycle has a day off" in said["fixed"]
    assert "has 2 shifts from Mon 4 Jan to Wed 6 Jan; the most is 1" in said["tired"]
    assert "with free, but they must be apart" in said["rival"]


def test_explain_names_a_soft_pair_and_the_bank_that_a_hard_one_would_take():
    apart = PairRule(nurse="mentor", apart=Who(nurse="other"), strength=1)
    one = ward(MENTOR, OTHER, days=1, demand=[ShiftDemand("D", 2)], pairs=[apart])
    (cost,) = (x for x in offduty.explain(one, offduty.schedule(one)).costs if not x.nurse)
    assert cost.parts == {'departures from "mentor and other never have the same shift"': 3}
    assert offduty.schedule(replace(one, pairs=(replace(apart, strength="must"),))).bank_shifts == 1


def test_leave_and_a_dated_must_come_before_a_cycle_and_the_hours_stay_owed():
    cycle = Cycle(["D", "D", "N", "off", "off", "off", "off"], on(-7))
    one = ward(
        nurse(hours=34.5),
        days=21,
        cycles=[cycle],
        leave=[Leave("a", on(3), on(3)), Leave("a", on(7), on(8))],
        requests=[Request("a", on(19), ["D"], "must")],
    )
    made = offduty.schedule(one)
    assert lines(made)["a"] in ("DD-A---AAN----DDN--D-", "DDDA---AAN----DDN--D-")
    assert "cannot all hold" in refusal(replace(one, nurses=(nurse(hours=20),))).message


def test_a_later_cycle_takes_over():
    cycles = [Cycle(["D", "off"], on(0)), Cycle(["N", "off", "off"], on(4), on(6))]
    assert lines(offduty.schedule(ward(nurse(), days=10, cycles=cycles)))["a"] == "D-D-N---D-"


def test_a_share_is_remembered_from_roster_to_roster():
    one = ward(
        *map(nurse, "abc"),
        shifts=[SHORT, DAY],
        demand=[ShiftDemand("D", MONDAYS), ShiftDemand("E", 1)],
        shares=[FairShare("D")],
    )
    made, had = None, Counter()
    for _ in range(6):
        made = offduty.schedule(one, after=made)
        had.update({row.nurse: row.shifts.count("D") for row in made.rows})
    assert had == {"a": 2, "b": 2, "c": 2}
    assert sum(past.had("D") for past in made.history) == 5


def test_a_paid_day_off_makes_up_hours_and_is_rest_for_every_rule():
    rules = Rules(max_consecutive_days=2, hours_under=0, hours_over=0)
    needs = ShiftDemand("E", [1, 1, 0, 1, 1, 0, 0], [1, 1, 0, 1, 1, 0, 0])
    week = WorkLimit("hours", "week", most=30)
    one = ward(
        nurse(hours=37.5, works=["E"]),
        shifts=[SHORT, PAID],
        demand=[needs],
        rules=rules,
        limits=[week],
    )
    made = offduty.schedule(one)
    assert Counter(made.rows[0].shifts) == {"E": 4, "P": 1, "-": 2} and not made.bank_shifts
    assert offduty.check(one, roster(one, a="EEPEE--")) == []
    assert "P" not in lines(offduty.schedule(replace(one, nurses=(nurse(hours=30),))))["a"]


def test_an_unpaid_shift_is_booked_only_where_the_staff_cannot_take_it():
    on_call = replace(NIGHT, hours=0)
    one = ward(
        nurse(hours=0),
        shifts=[DAY, on_call],
        days=3,
        demand=[ShiftDemand("N", 1)],
        requests=[Request("a", on(0), ["off"], 5), Request("a", on(2), ["off"], "must")],
    )
    made = offduty.schedule(one)
    assert (lines(made), made.bank_hours) == ({"a": "NN-", "bank-1": "--N"}, 0)


@pytest.mark.parametrize(
    "rule",
    [
        {"pairs": (PairRule(nurse="a", together=Who(nurse="b")),)},
        {"cycles": (Cycle(["off", "off", "off", "off", "E", "L", "L"], on(0), nurse="a"),)},
        {"limits": (WorkLimit("work", 3, most=1, rolling=True),)},
        {
            "demand": (
                ShiftDemand("E", MONDAYS, post="Charge"),
                ShiftDemand("E", MONDAYS, post="Triage"),
            )
        },
    ],
)
def test_on_a_weekly_ward_the_period_method_takes_over(rule):
    free = tiny_wards.ward(tiny_wards.nurse("a", 3, 0), tiny_wards.nurse("b", 3, 0))
    free = replace(
        free,
        requests=(
            Request("a", 0, "late", 2),
            Request("a", 1, "late", 2),
            Request("b", 0, "off", 2),
        ),
    )
    one = replace(free, **rule)
    assert offduty.check(one, offduty.schedule(free))
    made = offduty.schedule(one)
    assert made.method == "period" and offduty.check(one, made) == [] and not made.bank_shifts
    on_leave = replace(one, leave=(Leave("a", on(2), on(2)),))
    assert offduty.check(on_leave, offduty.schedule(on_leave)) == []
