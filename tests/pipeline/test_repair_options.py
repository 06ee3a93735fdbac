"""Each kind of repair, and the ranking for one shift, against brute force with the checker."""

import random
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from functools import cache
from itertools import product

import numpy as np
import pytest

import offduty
from offduty import Absence, Leave, Request, Rules, ShiftDemand, Weights
from tests.support.period_wards import (
    DAY,
    NIGHT,
    SHORT,
    every_row,
    is_legal,
    lead_in,
    nurse,
    random_ward,
    roster,
    ward,
)
from tests.support.tiny_wards import on, over_all_choices

DAYS = 5


@cache
def tiny_case(seed):
    """Three colleagues, and a fourth nurse who is off sick for all that she has left."""
    rng = random.Random(seed)
    shifts = [DAY, rng.choice([NIGHT, SHORT])]
    codes = ["-", *(x.code for x in shifts)]
    staff = [nurse(x, rng.choice([23, 30])) for x in "abc"]
    requests = [
        Request(x, on(rng.randrange(DAYS)), [rng.choice(["off", "D"])], rng.randint(1, 5))
        for x in "abcabc"
    ]
    rules = Rules(
        max_consecutive_days=rng.choice([2, 3]), hours_under=6, hours_over=rng.choice([4, 9])
    )
    weights = Weights(
        bank_shift_changes=rng.choice([2, 4, 4]), unfair_night=0, unfair_shift=0, uneven_cover=0
    )
    one = ward(*staff, nurse("s"), shifts=shifts, days=DAYS, rules=rules, requests=requests)
    legal = [[row for row in every_row(one) if is_legal(one, x, row, ())] for x in staff]
    if not all(legal):
        return None
    rows, hers = [rng.choice(own) for own in legal], ("D", rng.choice(codes), "-", "-", "-")
    demand = [
        ShiftDemand([code], max(count - (rng.random() < 0.25), 0), date=on(day))
        for day, code in product(range(DAYS), codes[1:])
        if (count := [row[day] for row in (*rows, hers)].count(code))
    ]
    made = roster(one, **dict(zip("abcs", map("".join, (*rows, hers)), strict=True)))
    one = replace(one, demand=tuple(demand), weights=weights, leave=(Leave("s", on(3), on(4)),))
    one = replace(one, requests=(*requests, Request("s", on(2), ["off"], "must")))
    return None if offduty.check(one, made) else (one, made, rows, legal)


def price(one, who, old, new):
    """As docs/live-roster.md has it."""
    was, now = (
        set(offduty.quality(one, roster(one, **{who: "".join(x)})).rough_spots) for x in (old, new)
    )
    total = sum(one.weights.rough_spot(spot.kind) for spot in now - was)
    for day in (x for x in range(DAYS) if old[x] != new[x]):
        total += 10 + 3 * (day < 3) + 4 * (old[day] == "-")
        for request in one.requests_on(who, on(day)):
            granted = {"off": "-"}.get(request.want[0], request.want[0])
            total += one.weights.request(request.strength) * (old[day] == granted)
    return total


def outcomes(one, old, legal):
    """For every choice of rows: bank hours, bank shifts, changed cells and their price."""
    posts = [((x.date - one.start).days, x.shifts[0]) for x in one.demand]
    cover = over_all_choices([[[row[d] == x for d, x in posts] for row in own] for own in legal])
    missing = np.maximum([x.counts[0] for x in one.demand] - cover, 0)
    hours = missing @ [one.book.shifts[code].paid for _, code in posts]
    nurses = list(zip("abc", old, legal, strict=True))
    cells = over_all_choices([[sum(map(str.__ne__, x, y)) for y in own] for _, x, own in nurses])
    prices = over_all_choices([[price(one, who, x, y) for y in own] for who, x, own in nurses])
    return hours, missing.sum(axis=1), cells, prices


def is_of(kind, gaps, old, new):
    changed = [(day, old[day], new[day]) for day in range(DAYS) if old[day] != new[day]]
    return {
        "bank": not changed,
        "extra": all(day in gaps and was == "-" for day, was, _ in changed),
        "swap": old.count("-") == new.count("-")
        and all(x in gaps or y == "-" for x, _, y in changed),
    }.get(kind, True)


def test_each_option_is_the_best_of_its_kind():
    seen = Counter()
    for one, made, old, legal in filter(None, map(tiny_case, range(70))):
        gaps = {day for day in range(DAYS) if is_short(one, old, day)}
        hours, shifts, cells, prices = outcomes(one, old, legal)
        allowed = {
            kind: over_all_choices(
                [
                    [not is_of(kind, gaps, x, y) for y in own]
                    for x, own in zip(old, legal, strict=True)
                ]
            )
            == 0
            for kind in ("bank", "extra", "swap", "chain", "fewest bank")
        }
        aims = dict.fromkeys(("bank", "extra", "swap"), 10_000 * hours + prices)
        aims |= {"chain": 120 * shifts + prices, "fewest bank": 10_000 * hours + cells}
        gentle, absent = (
            10 * one.weights.bank_shift_changes * shifts + prices,
            [Absence("s", on(0), on(1))],
        )
        options = offduty.repair_options(one, made, absent)
        for number, option in enumerate(options, 1):
            places = [
                own.index(row.shifts) for own, row in zip(legal, option.roster.rows, strict=False)
            ]
            its, kind = np.ravel_multi_index(places, list(map(len, legal))), option.kind
            assert offduty.check(one, option.roster) == [] and allowed[kind][its]
            assert (hours[its], shifts[its]) == (option.bank_hours, option.bank_shifts)
            aim = gentle if kind == "chain" and option.is_default else aims[kind]
            assert aim[its] == aim[allowed[kind]].min()
            if option.has_fewest_bank:
                assert aims["fewest bank"][its] == aims["fewest bank"].min()
            if option.is_default:
                assert gentle[its] == gentle.min()
                assert offduty.repair(one, made, absent).roster == option.roster
                assert offduty.repair(one, made, absent, option=number).roster == option.roster
        seen.update(kinds := [x.kind for x in options])
        assert sum(x.is_default for x in options) == sum(x.has_fewest_bank for x in options) == 1
        for kind in ("extra", "swap"):
            assert (kind in kinds) == (hours[allowed[kind]].min() < options[0].bank_hours)
    assert min(seen[kind] for kind in ("bank", "extra", "swap", "chain")) >= 3, seen


def is_short(one, rows, day):
    on_duty = [row[day] for row in rows]
    return any(x.date == on(day) and on_duty.count(x.shifts[0]) < x.counts[0] for x in one.demand)


def test_candidates_are_those_who_can_by_brute_force_and_come_cheapest_first():
    seen = Counter()
    for one, made, old, legal in filter(None, map(tiny_case, range(40))):
        ranked = [x for x in offduty.candidates(one, made, on(0), "D") if x.nurse != "s"]
        prices = {}
        for who, was, own in zip("abc", old, legal, strict=True):
            for new in (x for x in own if x[0] == "D" != was[0]):
                later = [y for x, y in zip(was[1:], new[1:], strict=True) if x != y]
                rows = [replace(x, shifts=new) if x.nurse == who else x for x in made.rows]
                if later in ([], ["-"]) and not offduty.check(one, replace(made, rows=tuple(rows))):
                    prices[who] = min(prices.get(who, 1000), price(one, who, was, new))
        assert [prices[x.nurse] for x in ranked if x.can] == sorted(prices.values())
        assert all(x.can != bool(x.reasons) for x in ranked)
        seen.update((x.can, x.as_overtime) for x in ranked)
    assert len(seen) == 3


def test_each_of_the_others_is_told_why_not():
    staff = [nurse(x, 11.5, "Senior") for x in ("free", "full", "rest", "away", "busy", "on")]
    demand = [ShiftDemand("D", 2, grade="Senior", date=on(1)), ShiftDemand("N", 1, date=on(1))]
    demand += [ShiftDemand("D", 1, date=on(4))]
    rules = Rules(hours_under=12, hours_over=0)
    one = ward(*staff, nurse("low"), demand=demand, rules=rules)
    rows = {"full": "----D--", "rest": "N------", "away": "- AL - - - - -", "busy": "-N-----"}
    made = roster(one, free="-------", on="-D-----", low="-------", **rows)
    ranked = offduty.candidates(one, made, on(1), "D")
    assert [(x.nurse, x.can, x.as_overtime) for x in ranked[:2]] == [
        ("free", True, False),
        ("full", False, True),
    ]
    reasons = {x.nurse: " ".join(x.reasons) for x in ranked}
    assert "works 23 hours" in reasons["full"] and "overlaps her night" in reasons["rest"]
    assert [reasons[x] for x in ("away", "busy", "on", "low")] == [
        "She is away on Tue 5 Jan (annual leave).",
        "Her own shift (night) would then be short.",
        "She is on it already.",
        "The shift needs Senior.",
    ]


@pytest.mark.parametrize("kind", ["weekly", "long-days"])
def test_a_large_ward_is_repaired_gently_and_its_past_is_untouched(kind):
    one = offduty.generate_ward(kind=kind, nurses=60, seed=3)
    made = offduty.schedule(one)
    for row in made.rows[:12]:
        repaired = offduty.repair(one, made, [Absence(row.nurse, made.dates[2], made.dates[4])])
        assert offduty.check(one, repaired.roster) == [] and len(repaired.changes) <= 12
        assert all(x.date >= made.dates[2] for x in repaired.changes)


def test_a_roster_that_was_edited_at_random_keeps_its_breaches_or_has_them_mended():
    seen = Counter()
    for seed in range(60):
        rng, (one, history) = random.Random(seed), random_ward(seed, nurses=3, days=8, demand=True)
        try:
            made = offduty.schedule(one, after=lead_in(one, history))
        except offduty.InputError:
            continue
        rows, codes = [list(row.shifts) for row in made.rows], ["-", "AL", *one.book.worked]
        for row in rng.choices(rows, k=2):
            row[rng.randrange(8)] = rng.choice(codes)
        edited = (replace(x, shifts=tuple(row)) for x, row in zip(made.rows, rows, strict=True))
        made, first = replace(made, rows=tuple(edited)), rng.choice(made.dates)
        absent = [Absence(made.rows[0].nurse, first, first + timedelta(1))]
        before, kept = offduty.check(one, made), offduty.repair(one, made, absent)
        after = offduty.check(one, kept.roster)
        others = [
            [x for x in own if x.nurse not in (None, absent[0].nurse)] for own in (before, after)
        ]
        assert others[0] == others[1] and all(x.date >= first for x in kept.changes)
        assert {(x.rule, x.date) for x in after if not x.nurse} <= {
            (x.rule, x.date) for x in before
        }
        with suppress(offduty.NoRosterError):
            mended = offduty.repair(one, made, []).roster
            assert all(x.rule == "hours" for x in offduty.check(one, mended))  # by typed leave
            seen["mended"] += bool(before)
        seen["kept"] += bool(others[0])
    assert min(seen["mended"], seen["kept"]) >= 5, seen
