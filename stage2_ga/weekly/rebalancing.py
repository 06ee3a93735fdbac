"""The repair of a child into a roster with a feasible split, and its shortlist of patterns."""

from typing import NamedTuple

import numpy as np

from stage2_ga.weekly.choices import INFINITE, UNIT, Flags, WeekChoices, only
from stage2_ga.weekly.knapsack import best_split
from stage2_ga.weekly.operators import BLANK, Child
from stage2_ga.weekly.relaxation import WeekRelaxation
from ward_model.problems.patterns import Ints

# The length of a shortlist, in patterns a nurse, has a Pareto distribution with this minimum and
# with 1 / LIST_TAIL as its shape. So one list in ten is over five times the minimum.
SHORTEST_LIST = 5
LIST_TAIL = 0.7
# These two change the sides' values when the split is chosen, in multiples of the threshold.
NOISE = 0.2  # the most that is added at random, so that children differ
INHERITED_BONUS = 2  # taken off an inherited side, so that few nurses change
HOLD_SPLIT = 0.4  # the chance that a child keeps its whole split while it climbs
HOLD_AGREED = 0.5  # or else, the chance that a nurse keeps a side that both parents gave her


class ClimbStart(NamedTuple):
    """Where a climb begins. `patterns` has one of the `shortlist` for each nurse.

    The `threshold` is the reduced cost up to which patterns were listed. It is also the climb's
    cost scale, so no setting depends on the size of the costs.
    """

    shortlist: WeekChoices
    patterns: Ints
    multipliers: Ints
    threshold: int


def rebalance(child: Child, relaxation: WeekRelaxation, rng: np.random.Generator) -> ClimbStart:
    threshold = _draw_threshold(relaxation, rng)
    sides = _nearest_split(child, relaxation, threshold, rng)
    patterns = _patterns_on(sides, child, relaxation)
    held = child.agreed & (rng.random(len(sides)) < HOLD_AGREED)
    if relaxation.splits.has_knapsack and rng.random() < HOLD_SPLIT:
        held[:] = True
    listed = _shortlist(sides, held, relaxation, threshold)
    listed[patterns] = True
    places = listed.nonzero()[0].searchsorted(patterns)
    return ClimbStart(only(relaxation.choices, listed), places, relaxation.multipliers, threshold)


def _draw_threshold(relaxation: WeekRelaxation, rng: np.random.Generator) -> int:
    """Mostly small, but with a tail so long that every pattern is listed at times."""
    a_nurse = SHORTEST_LIST / (1 - rng.random()) ** LIST_TAIL
    reduced_costs = relaxation.reduced_costs[relaxation.reduced_costs < INFINITE]
    rank = min(int(a_nurse * len(relaxation.choices.grades)), len(reduced_costs) - 1)
    return max(UNIT, int(np.partition(reduced_costs, rank)[rank]))


def _nearest_split(
    child: Child, relaxation: WeekRelaxation, threshold: int, rng: np.random.Generator
) -> Ints:
    """A side for each nurse that makes a feasible split, is cheap, and is mostly inherited."""
    choices = relaxation.choices
    inherited = choices.side_codes == child.sides.repeat(choices.sides_a_nurse)
    nudge = NOISE * rng.random(len(inherited)) - INHERITED_BONUS * inherited
    values = relaxation.side_values + (nudge * threshold).astype(np.int64)
    split = np.empty_like(child.sides)
    best_split(relaxation.splits, values, split)
    return split


def _patterns_on(sides: Ints, child: Child, relaxation: WeekRelaxation) -> Ints:
    """Her inherited pattern if it is on her side and still open, or else that side's best."""
    choices = relaxation.choices
    starts = choices.starts
    masks = np.where(choices.side_codes[sides] == child.sides, child.masks, BLANK)
    inherited = (choices.masks == masks.repeat(starts[1:] - starts[:-1])).nonzero()[0]
    patterns = relaxation.side_patterns[sides]
    patterns[starts.searchsorted(inherited, "right") - 1] = inherited
    return patterns


def _shortlist(sides: Ints, held: Flags, relaxation: WeekRelaxation, threshold: int) -> Flags:
    """Patterns within the threshold of the best on her side or, unless she is held, of all."""
    choices, reduced_costs = relaxation.choices, relaxation.reduced_costs
    most = np.where(held, -1, threshold).repeat(choices.sides_a_nurse)
    most[sides] = reduced_costs[relaxation.side_patterns[sides]] + threshold
    return reduced_costs <= most.repeat(choices.patterns_a_side)
