"""Cover counted for several slots at once, each in its own lane of a 64-bit word."""

import numpy as np

from stage2_ga.paper.encoding import COST_SHIFT, Encoding, Lanes
from ward_model.problems.patterns import Ints
from ward_model.solving.compiled import kernel


@kernel
def add_nurse(
    encoding: Encoding, word: int, individuals: Ints, nurse: int, cover: Ints, cost: Ints
) -> None:
    """Add her pattern to one word of each individual's cover and, just once, to its cost."""
    slot, in_lanes = encoding.first_slot[word], encoding.in_lanes
    own_slots = (1 << (encoding.first_slot[word + 1] - slot)) - 1
    for index in range(len(individuals)):
        gene = individuals[index, np.uintp(nurse)]
        cover[index] += in_lanes[np.uintp(gene >> slot & own_slots)]
        if word == 0:
            cost[index] += gene >> COST_SHIFT


@kernel
def add_shortfall(
    lanes: Lanes, demand: int, cover: Ints, missing: Ints, shortfall: Ints, violated: Ints
) -> None:
    """Compare cover with demand in all the lanes of a word at once.

    Each lane starts as its top bit plus demand less 1. Taking away the cover leaves that bit set
    only where cover is short, and the bits below it are then the shortfall less 1.
    """
    top = lanes.bits - 1
    guarded = (demand | lanes.ones << top) - lanes.ones
    for index in range(len(cover)):
        less_one = guarded - cover[index]
        is_short = less_one >> top & lanes.ones
        missing[index] = lane_sum(lanes, (less_one & ((is_short << top) - is_short)) + is_short)
        shortfall[index] += missing[index]
        violated[index] += lane_sum(lanes, is_short)


@kernel
def lane_sum(lanes: Lanes, word: int) -> int:
    """The multiplication adds every lane into the last."""
    return (word * lanes.ones) >> lanes.bits * (lanes.per_word - 1) & ((1 << lanes.bits) - 1)
