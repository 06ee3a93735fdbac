"""What an individual costs and what it leaves uncovered, as one population sees it.

fitness.py has the formula that weighs these.
"""

import numpy as np

from stage2_ga.paper.balance import UNDECIDED, classify
from stage2_ga.paper.encoding import Encoding
from stage2_ga.paper.hierarchy import Hierarchy
from stage2_ga.paper.packed_cover import add_nurse, add_shortfall, lane_sum
from ward_model.problems.patterns import Ints
from ward_model.solving.compiled import kernel

# The parts of a score. A table of scores is by part and individual.
COST, SHORTFALL, VIOLATED, BALANCE, PENALTIES, FITNESS = range(6)
SCORE_PARTS = 6


@kernel
def score(encoding: Encoding, hierarchy: Hierarchy, population: int, individuals: Ints) -> Ints:
    """All but the penalties and the fitness. VIOLATED counts cover constraints that fail."""
    size, lanes = len(individuals), encoding.lanes
    demand, substitutes = hierarchy.demand[population], hierarchy.substitutes[population]
    scores = np.zeros((SCORE_PARTS, size), np.int64)
    short, spare = np.zeros((2, 2, size), np.int64)  # in total cover, by days and nights
    cover, missing = np.zeros((2, size), np.int64)
    for word in range(demand.shape[1]):
        cover[:] = 0
        for grade in range(len(demand)):
            if not hierarchy.scored[population, grade]:
                continue
            if not substitutes:
                cover[:] = 0
            for nurse in range(encoding.first_nurse[grade], encoding.first_nurse[grade + 1]):
                add_nurse(encoding, word, individuals, nurse, cover, scores[COST])
            add_shortfall(
                lanes, demand[grade, word], cover, missing, scores[SHORTFALL], scores[VIOLATED]
            )
        if substitutes:
            side = int(encoding.first_slot[word] >= encoding.first_night)
            wanted = lane_sum(lanes, demand[-1, word])
            for index in range(size):
                short[side, index] += missing[index]
                spare[side, index] += missing[index] + lane_sum(lanes, cover[index]) - wanted
    for index in range(size):
        scores[BALANCE, index] = (
            classify(short[0, index], spare[0, index], short[1, index], spare[1, index])
            if substitutes
            else UNDECIDED
        )
    return scores
