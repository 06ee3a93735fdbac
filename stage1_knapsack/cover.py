"""A quick search for patterns that cover the week. Finding some proves the knapsack right."""

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from ward_model.problems.patterns import slots_of
from ward_model.solving.deadline import Deadline
from ward_model.weekly.week import Counts, Week

PATIENCE = 30  # sweeps in a row without fewer nurses missing, after which it gives up
FEWEST_SWEEPS = 8  # are made whatever the time, since each missing nurse would be a bank shift
# These two are small beside the weight of one missing nurse, which starts at 1.
NOISE = 0.1  # the most that is added to a slot, which lets a shortfall wander to a surplus
COST_WEIGHT = 0.002  # of a pattern's cost, which breaks ties


class Attempt(NamedTuple):
    """A pattern for each nurse, and the nurses missing, summed over grades and slots."""

    patterns: list[int]
    missing: int


def search_cover(
    week: Week, choices: Sequence[Sequence[int]], demand: Counts, deadline: Deadline
) -> Attempt:
    """Give each nurse in turn the pattern that fills the most gaps, and go round again.

    A gap weighs more for every sweep that it outlasts (Morris's breakout method).
    """
    rng = np.random.default_rng(0)
    works = [slots_of(patterns) for patterns in choices]
    costs = [
        COST_WEIGHT * np.array([nurse.costs[pattern] for pattern in patterns])
        for nurse, patterns in zip(week.staff, choices, strict=True)
    ]
    short = np.array(demand)
    weights = np.ones(short.shape)
    taken = [-1] * len(choices)
    # Those with the least choice go first, and then the higher grades.
    order = sorted(
        range(len(choices)), key=lambda nurse: (len(choices[nurse]) > 6, week.staff[nurse].grade)
    )
    best, idle = None, 0
    for sweep in count(1):
        noise = NOISE * rng.random((len(choices), 14))
        for nurse in order:
            grade = week.staff[nurse].grade
            short_of_her = short[grade:]
            if taken[nurse] >= 0:
                short_of_her += works[nurse][taken[nurse]]
            worth = (weights[grade:] * np.maximum(short_of_her, 0)).sum(axis=0) + noise[nurse]
            taken[nurse] = int((works[nurse] @ worth - costs[nurse]).argmax())
            short_of_her -= works[nurse][taken[nurse]]
        weights += short > 0
        idle += 1
        missing = int(np.maximum(short, 0).sum())
        if best is None or missing < best.missing:
            chosen = [patterns[place] for patterns, place in zip(choices, taken, strict=True)]
            best, idle = Attempt(chosen, missing), 0
        if not best.missing or idle == PATIENCE or (sweep >= FEWEST_SWEEPS and deadline.passed):
            break
        rng.shuffle(order)
    assert best, "there was a sweep"
    return best
