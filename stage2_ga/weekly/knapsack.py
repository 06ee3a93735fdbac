"""Stage 1's knapsack as a layered graph, whose paths are the feasible day/night splits.

A split is feasible if, for every grade, the nurses of that grade or higher work as many days and as
many nights as the week demands of them. Layer i has a node for each total of days and nights that
the first i nurses can reach, and an arc from it for each side that the next nurse can take.
"""

from typing import NamedTuple

import numpy as np

from stage2_ga.weekly.choices import INFINITE, SIDE_BASE, WeekChoices
from ward_model.problems.patterns import Ints
from ward_model.solving.compiled import kernel

MOST_ARCS = 100_000  # the graph grows with the cube of the ward: this is about 120 nurses
MOST_ARCS_NEAR = 1_000_000  # in a graph of the splits near a given one
MOST_TOTALS = 1_000_000  # pairs of days and nights that one layer could hold
NEAR = 6  # shifts by which the running totals of such a split may differ from the given one's


class SplitGraph(NamedTuple):
    """Arcs in layer order. Every arc lies on a path from node 0 to the last node."""

    tails: Ints
    heads: Ints
    sides: Ints
    has_knapsack: bool  # False if the paths are all splits, feasible or not


class _Totals(NamedTuple):
    """For the first i nurses, the least feasible total of days or nights, and its useful cap."""

    least: Ints
    most: Ints


def splits_of(choices: WeekChoices, near: Ints | None = None) -> SplitGraph | None:
    """The feasible splits, or None if there are none. All splits, if the graph is too large.

    Given a side code for each nurse, it keeps to splits whose running totals stay `near` theirs.
    """
    nurses = len(choices.grades)
    if choices.shortfall_price == INFINITE:
        days, nights = (_totals(choices, kind, near) for kind in (0, 1))
        if days.least[0] > 0 or nights.least[0] > 0:
            return None
        widths = [int((totals.most - totals.least).max()) + 1 for totals in (days, nights)]
        if widths[0] * widths[1] <= MOST_TOTALS:
            room = MOST_ARCS if near is None else MOST_ARCS_NEAR
            arcs = np.empty((3, room), np.int64)
            laid, layers = _lay_arcs(choices, days, nights, np.zeros(widths, np.int64), arcs)
            if layers == nurses:
                tails, heads, sides = arcs[:, _drop_dead_ends(arcs, laid) : laid]
                return SplitGraph(tails, heads, sides, has_knapsack=True)
            if laid < room:
                return None
    tails = np.arange(nurses).repeat(choices.sides_a_nurse)
    return SplitGraph(tails, tails + 1, np.arange(len(tails)), has_knapsack=False)


def _totals(choices: WeekChoices, kind: int, near: Ints | None) -> _Totals:
    """`kind` is 0 for days and 1 for nights."""
    day_slots = choices.demand.shape[1] // 2
    demand = choices.demand[:, day_slots:] if kind else choices.demand[:, :day_slots]
    shifts = np.divmod(choices.side_codes, SIDE_BASE)[kind]
    most = _running_total(np.maximum.reduceat(shifts, choices.first_side[:-1]))
    due = np.zeros_like(most)
    grade_ends = choices.grades.searchsorted(np.arange(len(demand)), "right")
    np.maximum.at(due, grade_ends, demand.sum(axis=1))
    due = np.maximum.accumulate(due)
    # What is due later is partly due now, since the nurses between can add only so much.
    least = most - np.minimum.accumulate((most - due)[::-1])[::-1]
    if near is not None:
        theirs = _running_total(np.divmod(near, SIDE_BASE)[kind])
        least = np.maximum(least, np.minimum(theirs - NEAR, due[-1]))
        most = np.minimum(most, least + 2 * NEAR)
    return _Totals(least, np.minimum(most, due[-1]))


def _running_total(shifts: Ints) -> Ints:
    return np.concatenate(([0], shifts.cumsum()))


@kernel
def _lay_arcs(
    choices: WeekChoices, days: _Totals, nights: _Totals, node_at: Ints, out: Ints
) -> tuple[int, int]:
    """Go on until a layer is empty or `out` is full. Counts the arcs and the whole layers."""
    tails, heads, sides, room = out[0], out[1], out[2], out.shape[1]
    days_at, nights_at = np.empty(room + 1, np.int64), np.empty(room + 1, np.int64)
    days_at[0] = nights_at[0] = 0
    first, nodes, arcs = 0, 1, 0
    for nurse in range(len(choices.grades)):
        end, layer = nodes, nurse + 1
        for side in range(choices.first_side[nurse], choices.first_side[nurse + 1]):
            her_days, her_nights = divmod(choices.side_codes[side], SIDE_BASE)
            for tail in range(first, end):
                all_days = min(days_at[tail] + her_days, days.most[layer])
                all_nights = min(nights_at[tail] + her_nights, nights.most[layer])
                spare = all_days - days.least[layer], all_nights - nights.least[layer]
                if spare[0] < 0 or spare[1] < 0:
                    continue
                if arcs == room:
                    return arcs, nurse
                if node_at[spare] < end:  # it is left over from an earlier layer
                    node_at[spare], days_at[nodes], nights_at[nodes] = nodes, all_days, all_nights
                    nodes += 1
                tails[arcs], heads[arcs], sides[arcs] = tail, node_at[spare], side
                arcs += 1
        if nodes == end:
            return arcs, nurse
        first = end
    return arcs, len(choices.grades)


@kernel
def _drop_dead_ends(arcs: Ints, laid: int) -> int:
    """Renumber the arcs that lead on to the last node, and put them last. Returns the first."""
    tails, heads, sides = arcs[0][:laid], arcs[1][:laid], arcs[2][:laid]
    alive = np.zeros(heads[-1] + 1, np.int64)
    alive[-1] = 1
    first = len(tails)
    for arc in range(len(tails) - 1, -1, -1):
        if alive[heads[arc]]:
            alive[tails[arc]] = 1
            first -= 1
            tails[first], heads[first], sides[first] = tails[arc], heads[arc], sides[arc]
    number = np.zeros(len(alive), np.int64)
    for node in range(1, len(alive)):
        number[node] = number[node - 1] + alive[node - 1]
    for arc in range(first, len(tails)):
        tails[arc], heads[arc] = number[tails[arc]], number[heads[arc]]
    return first


@kernel
def best_split(splits: SplitGraph, values: Ints, split: Ints) -> int:
    """The least total of the sides' values over all splits. `split` gets each nurse's side."""
    tails, heads, sides = splits.tails, splits.heads, splits.sides
    to_go = _least_to_go(splits, values)
    node = nurse = 0
    for arc in range(len(tails)):
        if tails[arc] == node and values[sides[arc]] + to_go[heads[arc]] == to_go[node]:
            split[nurse] = sides[arc]
            node, nurse = heads[arc], nurse + 1
    return int(to_go[0])


@kernel
def side_reduced_costs(splits: SplitGraph, values: Ints) -> Ints:
    """For each side, how much dearer the best split with it is than the best of all."""
    to_go = _least_to_go(splits, values)
    so_far, reduced_costs = _all_infinite(len(to_go)), _all_infinite(len(values))
    so_far[0] = 0
    for arc in range(len(splits.tails)):
        head, side = splits.heads[arc], splits.sides[arc]
        total = so_far[splits.tails[arc]] + values[side]
        so_far[head] = min(so_far[head], total)
        reduced_costs[side] = min(reduced_costs[side], total + to_go[head] - to_go[0])
    return reduced_costs


@kernel
def _least_to_go(splits: SplitGraph, values: Ints) -> Ints:
    tails, heads, sides = splits.tails, splits.heads, splits.sides
    to_go = _all_infinite(heads[-1] + 1)
    to_go[-1] = 0
    for arc in range(len(tails) - 1, -1, -1):
        # An unsigned index spares Numba's test for a negative one.
        tail, head, side = np.uint64(tails[arc]), np.uint64(heads[arc]), np.uint64(sides[arc])
        to_go[tail] = min(to_go[tail], values[side] + to_go[head])
    return to_go


@kernel
def _all_infinite(size: int) -> Ints:
    values = np.empty(size, np.int64)
    for index in range(size):
        values[index] = INFINITE
    return values
