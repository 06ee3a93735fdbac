"""The adaptive penalty (section 4), incentives (section 7) and ranks. Lower is fitter.

fitness = cost + weight * (missing nurses - incentive if balanced + disincentive if unbalanced)
"""

import numpy as np

from stage2_ga.paper.balance import BALANCED, UNBALANCED
from stage2_ga.paper.encoding import Encoding
from stage2_ga.paper.parameters import Parameters
from stage2_ga.paper.scores import BALANCE, COST, FITNESS, PENALTIES, SHORTFALL
from ward_model.problems.patterns import Ints
from ward_model.solving.compiled import kernel

DIGIT_BITS = 6  # of a fitness, that each pass of the radix sort takes
DIGITS = 2**DIGIT_BITS


@kernel
def penalty_weight(parameters: Parameters, violated: int) -> int:
    """The cost of a missing nurse, given how many cover constraints the fittest violates."""
    if not parameters.adaptive_penalty:
        return parameters.fixed_weight
    return parameters.severity * violated if violated else parameters.feasible_weight


@kernel
def weight_for(encoding: Encoding, parameters: Parameters, violated: int) -> int:
    """Soft cover has its own price in place of the penalty."""
    return (
        encoding.shortfall_price
        if encoding.shortfall_price >= 0
        else penalty_weight(parameters, violated)
    )


@kernel
def rank(scores: Ints, weight: int, parameters: Parameters, incentives: bool) -> Ints:
    """Work out each fitness, and return the individuals from the fittest down."""
    weigh(scores, weight, parameters, incentives)
    return ranking(scores[FITNESS])


@kernel
def weigh(scores: Ints, weight: int, parameters: Parameters, incentives: bool) -> None:
    """Fill in the fitness: the cost, plus the weight for each penalty."""
    incentive = parameters.incentive_factor * (incentives and parameters.incentive)
    disincentive = parameters.disincentive_factor * (incentives and parameters.disincentive)
    reward_feasible = parameters.reward_feasible
    for index in range(scores.shape[1]):
        shortfall, balance = scores[SHORTFALL, index], scores[BALANCE, index]
        rewarded = (balance == BALANCED) | (reward_feasible & (shortfall == 0))
        penalties = shortfall - incentive * rewarded + disincentive * (balance == UNBALANCED)
        scores[PENALTIES, index] = penalties
        scores[FITNESS, index] = scores[COST, index] + weight * penalties


@kernel
def ranking(fitness: Ints) -> Ints:
    """Individuals from the fittest down, with ties in their present order.

    This is a radix sort: a comparison sort would take longer than breeding and scoring do.
    """
    order, passed = np.empty((2, len(fitness)), np.int64)
    least = most = fitness[0]
    for index in range(len(fitness)):
        order[index] = index
        least, most = min(least, fitness[index]), max(most, fitness[index])
    places = np.empty(DIGITS + 1, np.int64)
    shift = 0
    while (most - least) >> shift:
        places[:] = 0
        for value in fitness:
            places[((value - least) >> shift & DIGITS - 1) + 1] += 1
        for digit in range(DIGITS):
            places[digit + 1] += places[digit]
        for index in order:
            digit = (fitness[index] - least) >> shift & DIGITS - 1
            passed[places[digit]] = index
            places[digit] += 1
        order, passed = passed, order
        shift += DIGIT_BITS
    return order
