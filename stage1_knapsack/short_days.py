"""Bank shifts that one date needs by itself, because too few nurses can work it at all."""

from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from ward_model.problems.patterns import Ints, slots_of
from ward_model.weekly.week import Week

BITS = 1 << np.arange(14)


class ShortDays(NamedTuple):
    """`floors` are the fewest bank shifts of each grade or higher that the short dates need.

    Each of `placings` gives those shifts by grade and slot. Where a date's day or its night would
    serve alike, the first placing takes the day and the second the night.
    """

    floors: list[int]
    placings: list[Ints]


def short_days(week: Week) -> ShortDays:
    by_slot, by_date = map(_of_grade_or_higher, _missing(week, _able(week)))
    days, nights = by_slot[:, :7], by_slot[:, 7:]
    by_date = np.maximum(by_date, days + nights)
    placings = [np.hstack([_of_grade_or_higher(by_date - nights), nights])]
    if (by_date > days + nights).any():
        placings.append(np.hstack([days, _of_grade_or_higher(by_date - days)]))
    return ShortDays(
        by_date.sum(axis=1).tolist(), [np.diff(shifts, axis=0, prepend=0) for shifts in placings]
    )


def within(shifts: Ints, budgets: list[int]) -> Ints:
    """These shifts by grade and slot, with any past a grade's budget moved to the grade above."""
    shifts = shifts.copy()
    for grade in reversed(range(len(budgets))):
        kept = np.diff(np.minimum(shifts[grade].cumsum(), budgets[grade]), prepend=0)
        if grade:
            shifts[grade - 1] += shifts[grade] - kept
        shifts[grade] = kept
    return shifts


def usable_patterns(week: Week) -> list[list[int]]:
    """Each nurse's patterns, less those that leave out a slot or a date that cannot spare her."""
    able = _able(week)
    # A nurse counts for her own grade and for all below it.
    slots, dates = (np.maximum.accumulate(short[::-1] >= 0)[::-1] for short in _missing(week, able))
    usable = []
    for nurse, can in zip(week.staff, able, strict=True):
        slot_mask = int((can * slots[nurse.grade]) @ BITS)
        date_mask = int(((can[:7] | can[7:]) * dates[nurse.grade]) @ BITS[:7])
        usable.append(
            [
                mask
                for mask in nurse.costs
                if not slot_mask & ~mask and not date_mask & ~(mask | mask >> 7)
            ]
        )
    return usable


def _able(week: Week) -> Ints:
    """For each nurse and slot, whether any pattern of hers has it."""
    return slots_of([reduce(or_, nurse.costs) for nurse in week.staff])


def _missing(week: Week, able: Ints) -> tuple[Ints, Ints]:
    """Demand less the nurses who are able, by grade and slot, and by grade and date."""
    demand = np.array(week.slot_demand())
    grades = np.array([nurse.grade for nurse in week.staff], np.int64)
    counts_in = (grades <= np.arange(week.num_grades)[:, None]).astype(np.int64)
    # Nobody works both the day and the night of one date.
    by_date = demand[:, :7] + demand[:, 7:] - counts_in @ (able[:, :7] | able[:, 7:])
    return demand - counts_in @ able, by_date


def _of_grade_or_higher(missing: Ints) -> Ints:
    """Bank shifts for a higher grade count for the grades below it too."""
    return np.array(np.maximum.accumulate(np.maximum(missing, 0)), np.int64)
