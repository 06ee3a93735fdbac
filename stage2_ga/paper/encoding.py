"""The encoding (section 4): an individual is one gene a nurse, sorted by grade (section 6).

A gene is a pattern's cost, shifted above its mask, so that scoring looks nothing up by nurse.
Cover is counted several slots at a time: each slot is one lane of a 64-bit word. The slots of one
word are all days or all nights.
"""

from typing import NamedTuple

import numpy as np

from ward_model.limits import MAX_SLOTS
from ward_model.problems.patterns import Ints, Problem

COST_SHIFT = MAX_SLOTS
MASK = 2**COST_SHIFT - 1
WEEK = 7


class Lanes(NamedTuple):
    """How a word is divided."""

    bits: int
    per_word: int
    ones: int  # a 1 in every lane


class Encoding(NamedTuple):
    """A problem as the kernels read it. Nurses are in grade order, and grades count from 0."""

    choices: Ints  # every gene that there is
    first_choice: Ints  # by nurse
    num_choices: Ints  # by nurse
    grade_of: Ints  # by nurse
    first_nurse: Ints  # by grade, and one more for the end
    demand: Ints  # by grade and slot
    shortfall_price: int  # of a missing nurse, or -1 if cover is a hard rule
    first_night: int  # the number of slots, if they are not a ward's days and nights
    lanes: Lanes
    first_slot: Ints  # by word, and one more for the end
    in_lanes: Ints  # by the pattern's bits for one word: a 1 in each lane that it covers


def grade_order(problem: Problem) -> Ints:
    return np.argsort(problem.grades, kind="stable")


def encode(problem: Problem) -> Encoding:
    order = grade_order(problem)
    slots = problem.num_slots
    first_night = WEEK if slots == 2 * WEEK else slots
    # A lane must hold the sum of a whole word's lanes.
    lane_bits = (WEEK * max(problem.num_nurses, int(problem.demand.max()), 1)).bit_length()
    lanes = min(WEEK, 63 // lane_bits)
    covered = np.arange(2**lanes)[:, None] >> np.arange(lanes) & 1
    in_lanes = (covered << lane_bits * np.arange(lanes)).sum(axis=1)
    return Encoding(
        choices=problem.costs << COST_SHIFT | problem.masks,
        first_choice=problem.starts[order],
        num_choices=np.diff(problem.starts)[order],
        grade_of=problem.grades[order] - 1,
        first_nurse=np.searchsorted(problem.grades[order], np.arange(problem.num_grades + 1) + 1),
        demand=problem.demand,
        shortfall_price=-1 if problem.shortfall_price is None else int(problem.shortfall_price),
        first_night=first_night,
        lanes=Lanes(lane_bits, lanes, int(in_lanes[-1])),
        first_slot=np.array(
            [*range(0, first_night, lanes), *range(first_night, slots, lanes), slots]
        ),
        in_lanes=in_lanes,
    )


def packed(counts: Ints, encoding: Encoding) -> Ints:
    """Counts whose last axis is slots, as words."""
    starts = encoding.first_slot[:-1]
    lane = np.arange(counts.shape[-1]) - np.repeat(starts, np.diff(encoding.first_slot))
    return np.add.reduceat(counts << lane * encoding.lanes.bits, starts, axis=-1)


def decode(individual: Ints, problem: Problem) -> list[int]:
    """One pattern mask a nurse, in the problem's own order."""
    masks = np.empty_like(individual)
    masks[grade_order(problem)] = individual & MASK
    return list(masks.tolist())
