"""Everything that the search keeps between calls, as named tuples of arrays.

A *row* is one cover constraint, for a grade and a slot. Grades count from 0 here. A nurse's *side*
is 1 if her pattern has a night, and else 0, and a *split* is a side for each nurse. A problem that
is not a ward's week with hard cover has only side 0.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from baselines.tabu.multipliers import Dual, Floats
from baselines.tabu.parameters import Parameters
from ward_model.problems.patterns import Ints, Problem
from ward_model.solving.compiled import kernel
from ward_model.solving.random_stream import xorshift

NO_COST = 2**62  # the best cost while there is no solution
TINY = 1e-6  # a gain below this is rounding error
SPLIT_MEMORY = 2**15  # splits are remembered by a hash of this many values
DAYS, NIGHTS = 0b1111111, 0b1111111 << 7

Record = NDArray[Any]  # of one element, whose fields kernels can change

_COUNTERS = np.dtype(
    [
        ("random", np.int64),  # the state of the random numbers
        ("step", np.int64),
        ("cost", np.int64),  # of the patterns alone
        ("shortfall", np.int64),  # nurses missing, over all rows
        ("best_cost", np.int64),
        ("best_step", np.int64),
        ("found_by", np.int64),  # the kind of that step
        ("fixed_for", np.int64),  # the best cost at the last reduced-cost fixing
        ("split", np.int64),  # its hash
        ("split_step", np.int64),  # when a change of split was last forced
        ("split_changes", np.int64),
    ]
)


class Settings(NamedTuple):
    shift_chains: bool
    nurse_chains: bool
    nurse_tenure: int
    split_tenure: int
    split_steps: int
    hopeless_split_steps: int
    night_slots: int  # a mask, which is 0 where there are no splits
    shortfall_price: float  # infinite where cover is hard
    bound: float
    cost_scale: float  # a small cost of this problem. The tuning constants are multiples of it


class OpenPatterns(NamedTuple):
    """Nurse i's patterns lie from `starts[i]` to `ends[i]`. Fixing moves `ends[i]` down."""

    grades: Ints
    starts: Ints
    ends: Ints
    masks: Ints
    costs: Ints
    reduced_costs: Floats


class Assignment(NamedTuple):
    masks: Ints
    costs: Ints
    best_masks: Ints
    tabu_until: Ints
    order: Ints  # of the nurses, shuffled at each step so that ties break at random


class CoverState(NamedTuple):
    """By grade and slot."""

    spare: Ints  # nurses over the demand, and below 0 where the row is short
    multipliers: Floats
    weights: Floats  # what the search now charges for a missing nurse
    worth: Floats  # by slot alone: room to work out what one nurse is worth there


class SplitState(NamedTuple):
    reduced_costs: Floats  # by nurse and side, of her best pattern there. Infinite if she has none
    gains: Ints  # by nurse, the (days, nights) that side 1 can give, less those of side 0
    spare: Ints  # by grade, the week's (days, nights) over the demand
    keys: Ints  # by nurse, her part in the split's hash
    held_until: Ints  # by nurse, the change of split until which she keeps her side
    visits: Ints  # by hash
    tabu_until: Ints  # by hash


class TabuState(NamedTuple):
    settings: Settings
    counters: Record
    patterns: OpenPatterns
    roster: Assignment
    cover: CoverState
    splits: SplitState


def new_state(problem: Problem, dual: Dual, parameters: Parameters, seed: int) -> TabuState:
    """A search in which nobody works yet."""
    rng = np.random.default_rng(seed)
    nurses, price = problem.num_nurses, problem.shortfall_price
    settings = Settings(
        parameters.shift_chains,
        parameters.nurse_chains,
        parameters.nurse_tenure,
        parameters.split_tenure,
        parameters.split_steps,
        parameters.hopeless_split_steps,
        NIGHTS if problem.num_slots == 14 and price is None else 0,
        np.inf if price is None else float(price),
        dual.bound,
        dual.spread / 10,
    )
    starts = problem.starts
    copies = starts[1:].copy(), problem.masks.copy(), problem.costs.copy(), dual.reduced_costs
    patterns = OpenPatterns(problem.grades - 1, starts, *copies)
    masks, costs, best_masks, tabu_until, held_until = np.zeros((5, nurses), np.int64)
    roster = Assignment(masks, costs, best_masks, tabu_until, rng.permutation(nurses))
    cover = CoverState(
        -problem.demand, dual.multipliers, dual.multipliers.copy(), np.zeros(problem.num_slots)
    )
    splits = SplitState(
        np.full((nurses, 2), np.inf),
        np.zeros((nurses, 2), np.int64),
        np.zeros((problem.num_grades, 2), np.int64),
        rng.integers(1, SPLIT_MEMORY, nurses),
        held_until,
        np.zeros(SPLIT_MEMORY, np.int64),
        np.zeros(SPLIT_MEMORY, np.int64),
    )
    counters = np.zeros(1, _COUNTERS)
    counters["random"] = rng.integers(1, 2**62)
    counters["shortfall"] = problem.demand.sum()
    counters["best_cost"] = counters["fixed_for"] = NO_COST
    return TabuState(settings, counters, patterns, roster, cover, splits)


@kernel
def uniform(counters: Record) -> float:
    """A random number from 0 up to 1. Each run has its own stream."""
    counters[0]["random"] = xorshift(counters[0]["random"])
    return float(counters[0]["random"] >> 11 & (1 << 53) - 1) / 2.0**53


@kernel
def side_of(mask: int, settings: Settings) -> int:
    return 1 if mask & settings.night_slots else 0
