"""The hill-climber's inner loops: best-response sweeps, with adaptive penalty weights.

A sweep takes each nurse out in turn and gives her the pattern of least cost less weights. A row
weighs its multiplier plus a margin if it needs her, and less that margin if she would be spare.
After a sweep, the multiplier rises where cover is short and falls where it is over, and the margin
widens in both cases. So a shortfall is handed on from nurse to nurse, along the cheapest chain of
moves, until it meets a surplus.

Arrays of rows are by `level` and slot, where a level is a grade and all those above it.
"""

from typing import NamedTuple

import numpy as np

from stage2_ga.population import Tally
from stage2_ga.weekly.choices import INFINITE, MAX_MULTIPLIER, Floats, WeekChoices
from ward_model.problems.patterns import Ints
from ward_model.solving.compiled import kernel, trailing_zeros
from ward_model.solving.random_stream import xorshift

FIRST_MARGIN = 4.0  # in steps. The wider, the longer a child stays near its genes
WIDENING = 1 / 3  # in steps: what a row's margin gains whenever its multiplier moves
FADING = 0.975  # every margin is multiplied by this in every sweep, which frees the nurses again


class WeekClimb(NamedTuple):
    """A climb between two calls. `patterns` and `best` have one place in the shortlist a nurse."""

    patterns: Ints
    best: Ints
    starts: Ints
    movers: Ints  # the nurses who have a choice
    multipliers: Floats
    margins: Floats
    step: float
    stream: Ints  # the state of the random numbers


def new_climb(
    shortlist: WeekChoices, patterns: Ints, multipliers: Ints, step: float, seed: int
) -> WeekClimb:
    starts, shape = shortlist.starts, shortlist.demand.shape
    return WeekClimb(
        patterns=patterns.copy(),
        best=patterns.copy(),
        starts=starts,
        movers=(starts[1:] - starts[:-1] > 1).nonzero()[0].copy(),
        multipliers=multipliers.reshape(shape).astype(np.float64),
        margins=np.full(shape, FIRST_MARGIN * step),
        step=step,
        stream=np.array([seed]),
    )


@kernel
def sweep_on(
    shortlist: WeekChoices, climb: WeekClimb, tally: Tally, until: int, patience: int, goal: int
) -> tuple[int, int, int, int]:
    """The tally at sweep `until`. The climb ends at the `goal`, or `patience` after its best."""
    least_missing, least_cost, sweeps, end = tally
    shortfall = _shortfall(shortlist, climb.patterns)
    while sweeps < min(until, end):
        _sweep(shortlist, climb, shortfall)
        _adapt_weights(climb, shortfall, shortlist.shortfall_price)
        sweeps += 1
        missing, cost = _score(shortlist, climb.patterns, shortfall)
        if missing < least_missing or (missing == least_missing and cost < least_cost):
            least_missing, least_cost = missing, cost
            end = sweeps if missing == 0 and cost <= goal else sweeps + patience
            for nurse in range(len(climb.best)):
                climb.best[nurse] = climb.patterns[nurse]
    return least_missing, least_cost, sweeps, end


@kernel
def _sweep(shortlist: WeekChoices, climb: WeekClimb, shortfall: Ints) -> None:
    masks, costs, patterns, movers = shortlist.masks, shortlist.costs, climb.patterns, climb.movers
    grades, slots = shortfall.shape
    needed, spare = _weights(climb, shortlist.shortfall_price)
    worth = np.empty(slots, np.int64)
    for turn in range(len(movers)):
        bits = _random_bits(climb.stream)
        drawn = turn + ((bits & 0xFFFFFF) * (len(movers) - turn) >> 24)
        movers[turn], movers[drawn] = movers[drawn], movers[turn]
        nurse = movers[turn]
        grade, mask = shortlist.grades[nurse], masks[patterns[nurse]]
        for slot in range(slots):
            worth[slot] = (bits >> 2 * slot) & 3  # just enough to break ties
        for level in range(grade, grades):
            for slot in range(slots):
                high, low = needed[level, slot], spare[level, slot]
                worth[slot] += high if shortfall[level, slot] + ((mask >> slot) & 1) > 0 else low
        patterns[nurse] = _best_pattern(
            masks, costs, climb.starts[nurse], climb.starts[nurse + 1], worth
        )
        if masks[patterns[nurse]] != mask:
            _move(shortfall, grade, mask, masks[patterns[nurse]])


@kernel
def _best_pattern(masks: Ints, costs: Ints, first: int, end: int, worth: Ints) -> int:
    best, least = first, INFINITE
    for pattern in range(first, end):
        mask, value = masks[np.uint64(pattern)], costs[np.uint64(pattern)]
        while mask:
            value -= worth[np.uint64(trailing_zeros(mask))]
            mask &= mask - 1
        if value < least:
            best, least = pattern, value
    return best


@kernel
def _weights(climb: WeekClimb, shortfall_price: int) -> tuple[Ints, Ints]:
    """What a shift is worth to each row where it is needed, and where it is spare."""
    grades, slots = climb.multipliers.shape
    needed, spare = np.zeros((grades, slots), np.int64), np.zeros((grades, slots), np.int64)
    ceiling = min(MAX_MULTIPLIER, shortfall_price)
    for level in range(grades):
        for slot in range(slots):
            multiplier, margin = climb.multipliers[level, slot], climb.margins[level, slot]
            needed[level, slot] = min(max(multiplier + margin, 0.0), ceiling)
            spare[level, slot] = min(max(multiplier - margin, 0.0), ceiling)
    return needed, spare


@kernel
def _adapt_weights(climb: WeekClimb, shortfall: Ints, shortfall_price: int) -> None:
    multipliers, margins = climb.multipliers, climb.margins
    for level in range(shortfall.shape[0]):
        for slot in range(shortfall.shape[1]):
            short = shortfall[level, slot] > 0
            overpriced = (
                shortfall[level, slot] < 0 and multipliers[level, slot] > margins[level, slot]
            )
            if short or overpriced:
                step = climb.step * (0.5 + (_random_bits(climb.stream) & 255) / 256)
                multiplier = multipliers[level, slot] + (step if short else -step)
                multipliers[level, slot] = min(multiplier, shortfall_price)
                margins[level, slot] += WIDENING * step
            margins[level, slot] *= FADING


@kernel
def _score(shortlist: WeekChoices, patterns: Ints, shortfall: Ints) -> tuple[int, int]:
    """The nurses missing and the cost. Where cover is soft, the cost takes in the missing."""
    missing = cost = 0
    for pattern in patterns:
        cost += shortlist.costs[pattern]
    for short in shortfall.flat:
        missing += max(int(short), 0)
    if shortlist.shortfall_price == INFINITE:
        return missing, cost
    return 0, cost + missing * shortlist.shortfall_price


@kernel
def _shortfall(shortlist: WeekChoices, patterns: Ints) -> Ints:
    """Demand less cover: below 0 where there are nurses to spare."""
    shortfall = shortlist.demand.copy()
    for nurse in range(len(patterns)):
        _move(shortfall, shortlist.grades[nurse], 0, shortlist.masks[patterns[nurse]])
    return shortfall


@kernel
def _move(shortfall: Ints, grade: int, old_mask: int, new_mask: int) -> None:
    for level in range(grade, shortfall.shape[0]):
        for slot in range(shortfall.shape[1]):
            shortfall[level, slot] += ((old_mask >> slot) & 1) - ((new_mask >> slot) & 1)


@kernel
def _random_bits(stream: Ints) -> int:
    stream[0] = xorshift(stream[0])
    return int(stream[0])
