"""The multipliers that maximise the Lagrangian bound, by Shor's r-algorithm.

It is a subgradient method with space dilation. It follows one direction while the bound rises.
Then, with g the subgradient there and d its change since the last direction was chosen,

    H <- H - DILATION * (H d)(H d)' / (d' H d),    direction = H g / sqrt(g' H g),

so that it does not zigzag across the same ridge again. Floating point only steers it: each point is
rounded to whole multipliers before its bound is taken.
"""

from typing import NamedTuple

import numpy as np

from stage2_ga.weekly.choices import INFINITE, MAX_MULTIPLIER, UNIT, Floats, WeekChoices
from stage2_ga.weekly.knapsack import SplitGraph
from stage2_ga.weekly.pricing import bound_at
from ward_model.problems.patterns import Ints
from ward_model.solving.compiled import kernel

DILATION = 0.75  # from 0 to 1. The higher, the more a direction avoids the last ridge
STEP_GROWTH = 1.2  # the step size is multiplied by this, from the second step in one direction
NEGLIGIBLE = 0.02 * UNIT  # a step that promises a smaller gain than this ends the ascent


class Ascent(NamedTuple):
    """An ascent between two calls. Vectors have an entry for each row, and `metric` is H."""

    best_multipliers: Ints
    point: Floats
    subgradient: Floats  # where the present direction was chosen
    direction: Floats
    metric: Floats


class AscentProgress(NamedTuple):
    bound: int
    step_size: float
    line_steps: int  # in the present direction
    steps: int
    ended: bool


def new_ascent(multipliers: Ints, step_size: float) -> tuple[Ascent, AscentProgress]:
    size = len(multipliers)
    point = multipliers.astype(np.float64)
    ascent = Ascent(multipliers.copy(), point, np.zeros(size), np.zeros(size), np.eye(size))
    return ascent, AscentProgress(-INFINITE, step_size, 0, 0, False)


@kernel
def ascend(
    choices: WeekChoices,
    splits: SplitGraph,
    ascent: Ascent,
    progress: AscentProgress,
    until: int,
    cutoff: int,
) -> tuple[int, float, int, int, bool]:
    """The progress at step `until`. The ascent ends when it levels out or passes `cutoff`."""
    bound, step_size, line_steps, steps, ended = progress
    point, size = ascent.point, len(ascent.point)
    ceiling = min(MAX_MULTIPLIER, choices.shortfall_price)
    shrinkage = max(0.95, 1 - 2 / size)  # more rows need more directions, so it shrinks slower
    multipliers = np.empty(size, np.int64)
    while steps < until and not ended:
        for row in range(size):
            multipliers[row] = min(max(point[row], 0.0), ceiling)
        value, shortfall = bound_at(choices, splits, multipliers)
        if value > bound:
            bound = value
            for row in range(size):
                ascent.best_multipliers[row] = multipliers[row]
        subgradient = _bounded_subgradient(shortfall, choices.demand, point, ceiling)
        if _dot(subgradient, ascent.direction) > 0:
            line_steps += 1
            step_size *= STEP_GROWTH if line_steps > 1 else 1.0
        else:
            step_size *= shrinkage if line_steps == 0 else 1.0
            line_steps = 0
            ended = _dilate(ascent, subgradient) * step_size < NEGLIGIBLE
        for row in range(size):
            point[row] += step_size * ascent.direction[row]
        steps += 1
        ended = ended or bound > cutoff
    return bound, step_size, line_steps, steps, ended


@kernel
def _bounded_subgradient(shortfall: Ints, demand: Ints, point: Floats, ceiling: int) -> Floats:
    """The subgradient, bent to lead back between 0 and `ceiling`. A row without demand has 0."""
    subgradient = np.zeros(len(point), np.float64)
    for row in range(len(point)):
        if point[row] < 0:
            subgradient[row] = max(shortfall[row], 1)
        elif point[row] > ceiling:
            subgradient[row] = min(shortfall[row], -1)
        elif demand.flat[row] > 0:
            subgradient[row] = shortfall[row]
    return subgradient


@kernel
def _dilate(ascent: Ascent, subgradient: Floats) -> float:
    """Update H and choose a new direction. Returns the bound's slope along it."""
    metric, size = ascent.metric, len(subgradient)
    change = np.zeros(size, np.float64)
    for row in range(size):
        change[row] = subgradient[row] - ascent.subgradient[row]
        ascent.subgradient[row] = subgradient[row]
    across = _times(metric, change)
    length = _dot(across, change)
    if length > 0:
        for row in range(size):
            share = DILATION * across[row] / length
            for column in range(size):
                metric[row, column] -= share * across[column]
    uphill = _times(metric, subgradient)
    steepness = np.sqrt(max(0.0, _dot(uphill, subgradient)))
    if steepness > 0:
        for row in range(size):
            ascent.direction[row] = uphill[row] / steepness
    return float(steepness)


# Numba's own products need SciPy, which is slow to import and may start threads.
@kernel
def _times(symmetric: Floats, vector: Floats) -> Floats:
    product = np.zeros(len(vector), np.float64)
    for row in range(len(vector)):
        factor = vector[row]
        if factor != 0:
            for column in range(len(vector)):
                product[column] += factor * symmetric[row, column]
    return product


@kernel
def _dot(left: Floats, right: Floats) -> float:
    total = 0.0
    for index in range(len(left)):
        total += left[index] * right[index]
    return total
