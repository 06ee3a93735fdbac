"""The Lagrangian relaxation of the cover rows, at given multipliers y >= 0.

A pattern's *value* is its cost less y_r for each row r that it covers. Then no roster costs less
than the dual function

    L(y) = sum_r y_r * demand_r + the least sum of one value a nurse, over the feasible splits.

The knapsack is not relaxed: that least sum is a shortest path in its graph (knapsack.py).
"""

import numpy as np

from stage2_ga.weekly.choices import INFINITE, WeekChoices
from stage2_ga.weekly.knapsack import SplitGraph, best_split, side_reduced_costs
from ward_model.problems.patterns import Ints
from ward_model.solving.compiled import kernel
from ward_model.solving.pattern_prices import earned, earnings_at


@kernel
def bound_at(choices: WeekChoices, splits: SplitGraph, multipliers: Ints) -> tuple[int, Ints]:
    """L(y), and a subgradient: the relaxed roster's shortfall in each row.

    Both `multipliers` and the subgradient are flat, with all the slots of each grade in turn.
    """
    grades, slots = choices.demand.shape
    sides = len(choices.side_codes)
    patterns, values = np.empty(sides, np.int64), np.empty(sides, np.int64)
    _best_of_each_side(choices, earnings_at(multipliers, grades, slots), patterns, values)
    split = np.empty(len(choices.grades), np.int64)
    bound = best_split(splits, values, split)
    cover, shortfall = np.zeros(slots, np.int64), np.empty(len(multipliers), np.int64)
    nurse = 0
    for grade in range(grades):
        while nurse < len(split) and choices.grades[nurse] == grade:
            mask = choices.masks[patterns[split[nurse]]]
            for slot in range(slots):
                cover[slot] += (mask >> slot) & 1
            nurse += 1
        for slot in range(slots):
            shortfall[grade * slots + slot] = choices.demand[grade, slot] - cover[slot]
            bound += multipliers[grade * slots + slot] * choices.demand[grade, slot]
    return bound, shortfall


def reduced_costs_at(
    choices: WeekChoices, splits: SplitGraph, multipliers: Ints
) -> tuple[Ints, Ints, Ints]:
    """How far L(y) rises if a pattern is forced. Also each side's best pattern, and its value."""
    codes = choices.side_codes
    out = np.empty_like(choices.masks), np.empty_like(codes), np.empty_like(codes)
    _fill_reduced_costs(choices, splits, multipliers, *out)
    return out


@kernel
def _fill_reduced_costs(
    choices: WeekChoices,
    splits: SplitGraph,
    multipliers: Ints,
    reduced_costs: Ints,
    patterns: Ints,
    values: Ints,
) -> None:
    grades, slots = choices.demand.shape
    earnings = earnings_at(multipliers, grades, slots)
    _best_of_each_side(choices, earnings, patterns, values)
    of_side = side_reduced_costs(splits, values)
    for nurse in range(len(choices.grades)):
        table = earnings[choices.grades[nurse]]
        for side in range(choices.first_side[nurse], choices.first_side[nurse + 1]):
            for pattern in range(choices.first_pattern[side], choices.first_pattern[side + 1]):
                value = choices.costs[pattern] - earned(choices.masks[pattern], table, slots)
                reduced_costs[pattern] = of_side[side] + value - values[side]


@kernel
def _best_of_each_side(choices: WeekChoices, earnings: Ints, patterns: Ints, values: Ints) -> None:
    masks, costs, first = choices.masks, choices.costs, choices.first_pattern
    slots = choices.demand.shape[1]
    for nurse in range(len(choices.grades)):
        table = earnings[choices.grades[nurse]]
        for side in range(choices.first_side[nurse], choices.first_side[nurse + 1]):
            best, least = 0, INFINITE
            for pattern in range(first[side], first[side + 1]):
                index = np.uint64(pattern)
                value = costs[index] - earned(masks[index], table, slots)
                if value < least:
                    best, least = pattern, value
            patterns[side], values[side] = best, least
