"""Which relaxation a child is built on, where the ward is too large for the knapsack's whole graph.

Multipliers that ignore the knapsack can be poor when few splits are feasible. The splits near the
best roster's make a small graph, so they get a relaxation of their own. It is only a guide: its
bound does not hold for the whole problem.
"""

import numpy as np

from stage2_ga.population import Member, Population
from stage2_ga.weekly.bounding import WeekBounding
from stage2_ga.weekly.choices import INFINITE
from stage2_ga.weekly.relaxation import WARM_STEP_SIZE, Pricer, WeekRelaxation

NEAR_SHARE = 0.75  # of the children, which are built on the splits near the best roster's


class Guide:
    def __init__(self, bounding: WeekBounding, pricer: Pricer) -> None:
        self._bounding, self._pricer = bounding, pricer
        self._centre: Member | None = None
        self._near: WeekRelaxation | None = None

    def choose(
        self, population: Population, budget: int, rng: np.random.Generator
    ) -> WeekRelaxation:
        """The relaxation for the next child. It is renewed only while pricing is within budget."""
        whole = self._bounding.relaxation
        soft = whole.choices.shortfall_price != INFINITE
        if whole.splits.has_knapsack or soft or len(population.members) < 2:
            return whole
        if self._centre is not population.members[0] and self._pricer.work <= budget:
            self._centre = population.members[0]
            self._near = self._pricer.relax(
                whole.choices,
                whole.multipliers,
                WARM_STEP_SIZE,
                self._bounding.cutoff,
                self._centre.sides,
            )
        return self._near if self._near and rng.random() < NEAR_SHARE else whole
