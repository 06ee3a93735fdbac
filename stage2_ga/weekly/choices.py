"""The patterns that are still open to each nurse, laid out for the compiled kernels."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ward_model.limits import MAX_SLOTS
from ward_model.problems.patterns import Ints, Problem
from ward_model.solving.compiled import kernel

Flags = NDArray[np.bool_]
Floats = NDArray[np.float64]

# Costs and multipliers are whole numbers of 1/UNIT, so no bound is ever rounded. With every
# multiplier at its maximum, the largest problem that is accepted has totals below 2**60.
UNIT = 1 << 12
MAX_MULTIPLIER = 1 << 38
INFINITE = 1 << 61

# A side's code is its days * SIDE_BASE + its nights.
SIDE_BASE = MAX_SLOTS // 2 + 1
SIDE_CODES = SIDE_BASE**2

# Work is counted, not timed, so that a seed's result is the same on every machine. One unit is
# roughly a nanosecond. A kernel returns to Python, and so to the clock and Ctrl-C, after this much.
WORK_A_CALL = 5_000_000


class WeekChoices(NamedTuple):
    """A problem with its nurses in grade order, and each nurse's patterns grouped by side.

    A side is all her patterns with the same number of days and of nights, so most nurses have
    two. Where cover is soft the knapsack does not hold, and all her patterns are one side.

    Nurse i has the sides from `first_side[i]` up to `first_side[i + 1]`, and `first_pattern`
    marks out the sides' patterns in the same way. Grades count from 0.
    """

    demand: Ints
    shortfall_price: int  # INFINITE where cover is hard
    grades: Ints
    first_side: Ints
    side_codes: Ints
    first_pattern: Ints
    masks: Ints
    costs: Ints

    @property
    def starts(self) -> Ints:
        """Nurse i has the patterns from `starts[i]` up to `starts[i + 1]`."""
        return self.first_pattern[self.first_side]

    @property
    def sides_a_nurse(self) -> Ints:
        return self.first_side[1:] - self.first_side[:-1]

    @property
    def patterns_a_side(self) -> Ints:
        return self.first_pattern[1:] - self.first_pattern[:-1]


def all_choices(problem: Problem, order: Ints) -> WeekChoices:
    """Every pattern of the problem, with its nurses in this order."""
    if problem.shortfall_price is None:
        price, codes = INFINITE, _side_codes(problem.masks, problem.num_slots // 2)
    else:
        price, codes = int(problem.shortfall_price) * UNIT, np.zeros(len(problem.masks), np.int64)
    first_side, side_codes, first_pattern, patterns = _group_by_side(order, problem.starts, codes)
    grades, masks, costs = (
        problem.grades[order] - 1,
        problem.masks[patterns],
        problem.costs[patterns],
    )
    costs *= UNIT
    return WeekChoices(
        problem.demand, price, grades, first_side, side_codes, first_pattern, masks, costs
    )


def only(choices: WeekChoices, kept: Flags) -> WeekChoices:
    """The choices with just these patterns, of which every nurse must have one."""
    patterns = kept.nonzero()[0]
    first_pattern = patterns.searchsorted(choices.first_pattern)
    sides = (first_pattern[1:] > first_pattern[:-1]).nonzero()[0]
    return choices._replace(
        first_side=sides.searchsorted(choices.first_side),
        side_codes=choices.side_codes[sides],
        first_pattern=np.concatenate((first_pattern[sides], first_pattern[-1:])),
        masks=choices.masks[patterns],
        costs=choices.costs[patterns],
    )


def _side_codes(masks: Ints, day_slots: int) -> Ints:
    """The first slots are days, and the rest are nights."""
    bits = np.zeros(1, np.int64)  # of every number that half of a mask can be
    for _ in range(day_slots + 1):
        bits = np.concatenate((bits, bits + 1))
    days, nights = bits.take(masks & ((1 << day_slots) - 1)), bits.take(masks >> day_slots)
    codes: Ints = days * SIDE_BASE + nights
    return codes


def _group_by_side(order: Ints, starts: Ints, codes: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    most_sides = min(len(codes), len(order) * SIDE_CODES)
    first_side, first_pattern = (
        np.zeros(len(order) + 1, np.int64),
        np.zeros(most_sides + 1, np.int64),
    )
    side_codes, patterns = np.empty(most_sides, np.int64), np.empty(len(codes), np.int64)
    _sort_by_code(order, starts, codes, (first_side, side_codes, first_pattern, patterns))
    sides = first_side[-1]
    return first_side, side_codes[:sides], first_pattern[: sides + 1], patterns


@kernel
def _sort_by_code(
    order: Ints, starts: Ints, codes: Ints, out: tuple[Ints, Ints, Ints, Ints]
) -> None:
    """A counting sort of each nurse's patterns."""
    first_side, side_codes, first_pattern, patterns = out
    side = 0
    for nurse in range(len(order)):
        hers = range(starts[order[nurse]], starts[order[nurse] + 1])
        count, place = np.zeros(SIDE_CODES, np.int64), np.zeros(SIDE_CODES, np.int64)
        for pattern in hers:
            count[codes[pattern]] += 1
        for code in range(SIDE_CODES):
            if count[code]:
                side_codes[side], place[code] = code, first_pattern[side]
                first_pattern[side + 1] = first_pattern[side] + count[code]
                side += 1
        for pattern in hers:
            patterns[place[codes[pattern]]] = pattern
            place[codes[pattern]] += 1
        first_side[nurse + 1] = side
