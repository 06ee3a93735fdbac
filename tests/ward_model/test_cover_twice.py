"""Demand as the checker works it out, against demand as the terms do."""

import random
from dataclasses import replace

import pytest

from offduty import DatedDemand, ShiftDemand
from tests.support import tiny_wards
from tests.support.period_wards import random_ward
from ward_model.checker import breaches
from ward_model.roster import summary
from ward_model.roster.model import Row, roster_for


def weekly_ward(seed, rng):
    ward = tiny_wards.tiny_ward(seed, 3, 1.0)
    dated = DatedDemand("late", rng.choice(ward.grades), tiny_wards.on(rng.randrange(7)), 2)
    return replace(ward, demand=(*ward.demand, dated))


def period_ward(seed, rng):
    ward, _ = random_ward(seed, nurses=3, days=7, demand=True)
    rows = (row for row in ward.demand if isinstance(row, ShiftDemand) and row.date is None)
    figures = [(0, None), (3, None), (None, 0), (None, 3), (1, 2)]
    dated = (
        replace(row, counts=least, most=most, date=ward.start)
        for row in rows
        for least, most in [rng.choice(figures)]
    )
    return replace(ward, demand=(*ward.demand, *dated))


@pytest.mark.parametrize("make", [weekly_ward, period_ward])
def test_they_find_the_same_shifts_short_or_over(make):
    found = 0
    for seed in range(150):
        rng = random.Random(seed)
        ward = make(seed, rng)
        codes = [*ward.code_table.worked, "-"]
        rows = [Row(one.id, one.grade, tuple(rng.choices(codes, k=7))) for one in ward.nurses]
        rows.append(Row("bank-1", ward.grades[0], tuple(rng.choices(codes, k=7)), True))
        roster = roster_for(ward, ward.start, 7, rows)
        ward = replace(ward, holidays=(rng.choice(roster.dates),))
        by_terms = [
            (day, cover.shift, cover.on_duty[date])
            for date, day in enumerate(roster.dates)
            for cover in summary.cover(ward, roster)
            if cover.is_broken(date)
        ]
        of_cover = [breach for breach in breaches(ward, roster) if breach.nurse is None]
        by_checker = [(breach.date, breach.shift, breach.what["on_duty"]) for breach in of_cover]
        assert sorted(by_checker) == sorted(by_terms), seed
        found += len(by_terms)
    assert found > 150
