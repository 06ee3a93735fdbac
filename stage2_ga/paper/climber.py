"""The hill-climber (section 7), which repairs balanced solutions and polishes feasible ones."""

import numpy as np

from stage2_ga.paper.encoding import COST_SHIFT, Encoding
from ward_model.problems.patterns import Ints
from ward_model.solving.compiled import kernel


@kernel
def climb(encoding: Encoding, individual: Ints, weight: int, cycles: int) -> None:
    """Cycle through the nurses, taking any pattern that lowers cost plus weighted shortfall.

    It ends after that many cycles, or sooner once no nurse can do better.
    """
    nurses, grades = len(individual), len(encoding.demand)
    choices, first_choice, grade_of = encoding.choices, encoding.first_choice, encoding.grade_of
    missing = encoding.demand.copy()
    for nurse in range(nurses):
        _add_cover(missing, grade_of[nurse], individual[nurse], 1)
    # By grade, masks of the slots that are short, that have nobody spare, and that need her.
    short, tight, needed = np.empty((3, grades), np.int64)
    _mark(missing, short, tight)
    settled = 0
    for turn in range(cycles * nurses):
        nurse = turn % nurses
        gene, grade = individual[nurse], grade_of[nurse]
        for level in range(grade, grades):
            needed[level] = short[level] | (tight[level] & gene)
        most = weight * _filled(-1, needed, grade)
        best, least = gene, (gene >> COST_SHIFT) - weight * _filled(gene, needed, grade)
        for choice in range(encoding.num_choices[nurse]):
            other = choices[np.uintp(first_choice[nurse] + choice)]
            if (other >> COST_SHIFT) - most < least:
                fitness = (other >> COST_SHIFT) - weight * _filled(other, needed, grade)
                if fitness < least:
                    best, least = other, fitness
        if best != gene:
            individual[nurse], settled = best, 0
            _add_cover(missing, grade, gene, -1)
            _add_cover(missing, grade, best, 1)
            _mark(missing, short, tight)
        settled += 1
        if settled == nurses:
            break


@kernel
def _add_cover(missing: Ints, grade: int, gene: int, nurses: int) -> None:
    for level in range(grade, len(missing)):
        for slot in range(missing.shape[1]):
            missing[level, slot] -= nurses * (gene >> slot & 1)


@kernel
def _mark(missing: Ints, short: Ints, tight: Ints) -> None:
    for level in range(len(missing)):
        short[level] = tight[level] = 0
        for slot in range(missing.shape[1]):
            short[level] |= (missing[level, slot] > 0) << slot
            tight[level] |= (missing[level, slot] == 0) << slot


@kernel
def _filled(gene: int, needed: Ints, grade: int) -> int:
    """How many of the needed shifts the pattern covers. The inner loop compiles to a popcount."""
    filled = 0
    for level in range(np.uintp(grade), np.uintp(len(needed))):
        places, count = gene & needed[level], 0
        while places:
            places &= places - 1
            count += 1
        filled += count
    return filled
