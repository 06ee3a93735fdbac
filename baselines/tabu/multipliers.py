"""Lagrange multipliers y for the cover rows, from which come the splits' lower bounds.

They are found by a deflected subgradient method, whose step aims at a certain gain in the bound:

    d <- DEFLECTION * d + (demand - cover),    y <- y + gain / |d|^2 * d.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ward_model.problems.patterns import Ints, Problem, dearest_roster
from ward_model.solving.compiled import kernel
from ward_model.solving.pattern_prices import earned, earnings_at
from ward_model.solving.run import Run

Floats = NDArray[np.float64]

DEFLECTION = 0.9  # share of the last direction that is kept, against zigzags
GAIN_GROWTH, GAIN_DECAY = 1.3, 0.93  # factors, after a better bound and after a worse one
LEAST_GAIN = 0.002  # costs are whole numbers, so the ascent ends when it aims at less


class Dual(NamedTuple):
    """No solution costs less than `bound` plus the sum of its patterns' `reduced_costs`."""

    multipliers: Floats
    bound: float
    reduced_costs: Floats
    spread: float  # of the costs, and above 0


def solve_dual(problem: Problem, steps: int, run: Run) -> Dual:
    """Raise the bound by subgradient steps. At most half of the run's time goes on them."""
    ceiling = np.inf if problem.shortfall_price is None else problem.shortfall_price
    dearest = dearest_roster(problem)
    reduced_costs = np.empty(len(problem.masks))

    def relax(multipliers: Floats) -> tuple[float, Ints]:
        cover = np.zeros_like(problem.demand)
        arrays = problem.grades, problem.starts, problem.masks, problem.costs
        least = _solve_subproblem(*arrays, multipliers.ravel(), cover, reduced_costs)
        bound = least + float((multipliers * problem.demand).sum())
        return bound, problem.demand - cover.cumsum(0)

    multipliers = best_multipliers = np.zeros(problem.demand.shape)
    direction, best = np.zeros_like(multipliers), -np.inf
    gain = spread = 10 + float(problem.costs[:: 1 + len(reduced_costs) // 50_000].std())
    for _ in range(steps):
        if run.seconds_left < run.seconds or best > dearest + 1 or gain < LEAST_GAIN:
            break
        bound, subgradient = relax(multipliers)
        run.count(pricing_steps=1)
        gain *= GAIN_GROWTH if bound > best else GAIN_DECAY
        if bound > best:
            best, best_multipliers = bound, multipliers
        direction = DEFLECTION * direction + subgradient
        at_zero, at_ceiling = multipliers <= 0, multipliers >= ceiling
        direction[(at_zero & (direction < 0)) | (at_ceiling & (direction > 0))] = 0
        length = float((direction**2).sum())
        if length < 1e-9:
            break
        multipliers = np.clip(multipliers + gain / max(length, 1) * direction, 0, ceiling)
    magnitude = float(best_multipliers.sum() * (problem.num_nurses + problem.demand.max()))
    rounding = 1e-6 + 1e-11 * magnitude  # more than floating point can have added to the bound
    return Dual(best_multipliers, relax(best_multipliers)[0] - rounding, reduced_costs, spread)


@kernel
def _solve_subproblem(
    grades: Ints,
    starts: Ints,
    masks: Ints,
    costs: Ints,
    multipliers: Floats,
    cover: Ints,
    reduced_costs: Floats,
) -> float:
    """Give each nurse the pattern of least value: its cost less the multipliers that it earns.

    Fills in `cover`, by each nurse's own grade, and `reduced_costs`. Returns the sum of the values.
    """
    slots = cover.shape[1]
    earnings = earnings_at(multipliers, len(cover), slots)
    total = 0.0
    for nurse in range(len(grades)):
        grade = grades[nurse] - 1
        table, least, chosen = earnings[grade], np.inf, 0
        for pattern in range(starts[nurse], starts[nurse + 1]):
            mask = masks[pattern]
            value = costs[pattern] - earned(mask, table, slots)
            reduced_costs[pattern] = value
            if value < least:
                least, chosen = value, mask
        for pattern in range(starts[nurse], starts[nurse + 1]):
            reduced_costs[pattern] -= least
        for slot in range(slots):
            cover[grade, slot] += chosen >> slot & 1
        total += least
    return total
