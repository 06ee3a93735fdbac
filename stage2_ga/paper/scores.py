"""What an individual costs and what it leaves uncovered, as one population sees it."""

import numpy as np

from stage2_ga.paper.balance import UNDECIDED, classify
from stage2_ga.paper.encoding import COST_SHIFT, Encoding, Lanes
from stage2_ga.paper.hierarchy import Hierarchy
from ward_model.compiled import kernel
from ward_model.problem import Ints

# The rows of a table of scores, which has a column for each individual.
COST, SHORTFALL, VIOLATED, BALANCE, PENALTIES, FITNESS = range(6)
SCORE_ROWS = 6


@kernel
def score(encoding: Encoding, hierarchy: Hierarchy, population: int, individuals: Ints) -> Ints:
    """All but the penalties and the fitness. VIOLATED counts the demands that are not met."""
    size, lanes = len(individuals), encoding.lanes
    demand, stands_in = hierarchy.demand[population], hierarchy.stands_in[population]
    scores = np.zeros((SCORE_ROWS, size), np.int64)
    short, spare = np.zeros((2, 2, size), np.int64)  # in total cover, by days and nights
    cover, missing = np.zeros((2, size), np.int64)
    for word in range(demand.shape[1]):
        cover[:] = 0
        for grade in range(len(demand)):
            if not hierarchy.scored[population, grade]:
                continue
            if not stands_in:
                cover[:] = 0
            for nurse in range(encoding.first_nurse[grade], encoding.first_nurse[grade + 1]):
                _add_nurse(encoding, word, individuals, nurse, cover, scores[COST])
            _add_shortfall(lanes, demand[grade, word], cover, missing, scores)
        if stands_in:
            side = int(encoding.first_slot[word] >= encoding.first_night)
            wanted = _lane_sum(lanes, demand[-1, word])
            for one in range(size):
                short[side, one] += missing[one]
                spare[side, one] += missing[one] + _lane_sum(lanes, cover[one]) - wanted
    for one in range(size):
        scores[BALANCE, one] = (
            classify(short[0, one], spare[0, one], short[1, one], spare[1, one])
            if stands_in
            else UNDECIDED
        )
    return scores


@kernel
def _add_nurse(
    encoding: Encoding, word: int, individuals: Ints, nurse: int, cover: Ints, cost: Ints
) -> None:
    """Add her pattern to one word of each individual's cover and, just once, to its cost."""
    slot, in_lanes = encoding.first_slot[word], encoding.in_lanes
    own_slots = (1 << (encoding.first_slot[word + 1] - slot)) - 1
    for one in range(len(individuals)):
        gene = individuals[one, np.uintp(nurse)]
        cover[one] += in_lanes[np.uintp(gene >> slot & own_slots)]
        if word == 0:
            cost[one] += gene >> COST_SHIFT


@kernel
def _add_shortfall(lanes: Lanes, demand: int, cover: Ints, missing: Ints, scores: Ints) -> None:
    """Compare all of a word's slots at once. A lane keeps its top bit only if it is short."""
    top = lanes.bits - 1
    guarded = (demand | lanes.ones << top) - lanes.ones
    for one in range(len(cover)):
        less_one = guarded - cover[one]
        is_short = less_one >> top & lanes.ones
        missing[one] = _lane_sum(lanes, (less_one & ((is_short << top) - is_short)) + is_short)
        scores[SHORTFALL, one] += missing[one]
        scores[VIOLATED, one] += _lane_sum(lanes, is_short)


@kernel
def _lane_sum(lanes: Lanes, word: int) -> int:
    """The multiplication adds every lane into the last."""
    return (word * lanes.ones) >> lanes.bits * (lanes.per_word - 1) & ((1 << lanes.bits) - 1)
