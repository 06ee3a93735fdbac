"""A set of choices with its best multipliers, its lower bound and each pattern's reduced cost."""

from typing import NamedTuple

from stage2_ga.weekly.ascent import AscentProgress, ascend, new_ascent
from stage2_ga.weekly.choices import UNIT, WORK_A_CALL, Flags, WeekChoices
from stage2_ga.weekly.knapsack import SplitGraph, splits_of
from stage2_ga.weekly.pricing import reduced_costs_at
from ward_model.limits import MAX_COST
from ward_model.problems.patterns import Ints, Problem
from ward_model.solving.run import Run

# The most work in one ascent. Few come near it, but on a vast problem it lets the search begin.
MOST_WORK = 2_000_000_000
SET_UP_WORK = 200_000  # counted for each ascent, beside that of its steps
# An ascent's first step size, as a share of a typical cost: from zero, and from good multipliers.
COLD_STEP_SIZE = 0.5
WARM_STEP_SIZE = 0.1


class WeekRelaxation(NamedTuple):
    """No roster from these choices costs less than `bound` plus any of its patterns' reduced cost.

    `side_patterns` and `side_values` are each side's best pattern, and its value.
    """

    choices: WeekChoices
    splits: SplitGraph
    multipliers: Ints
    bound: int
    reduced_costs: Ints
    side_patterns: Ints
    side_values: Ints

    def within(self, cutoff: int) -> Flags:
        """The patterns that could be in a roster that costs no more than this."""
        return self.reduced_costs <= cutoff - self.bound


class Pricer:
    """Solves the Lagrangian dual for any choices, and counts the work that it has done."""

    def __init__(self, problem: Problem, run: Run) -> None:
        self.work = 0
        self._run = run
        typical = min(float(problem.costs.mean()), problem.shortfall_price or MAX_COST)
        self._typical_cost = max(1.0, typical) * UNIT

    def relax(
        self,
        choices: WeekChoices,
        multipliers: Ints,
        step_size: float,
        cutoff: int,
        near: Ints | None = None,
    ) -> WeekRelaxation | None:
        """Improve on these multipliers. None proves that no roster costs `cutoff` or less.

        Given a split in `near`, the result holds only for the splits near that one.
        """
        self.work += SET_UP_WORK
        splits = splits_of(choices, near)
        if splits is None:
            return None
        work_a_step = _work_a_step(choices, splits)
        ascent, progress = new_ascent(multipliers, step_size * self._typical_cost)
        last = MOST_WORK // work_a_step
        while True:
            before = progress.steps
            until = min(last, before + 1 + WORK_A_CALL // work_a_step)
            progress = AscentProgress(*ascend(choices, splits, ascent, progress, until, cutoff))
            self._run.count(pricing_steps=progress.steps - before)
            if progress.ended or until == last or self._run.finished:
                break
        self.work += progress.steps * work_a_step
        if progress.bound > cutoff:
            return None
        multipliers = ascent.best_multipliers
        reduced_costs = reduced_costs_at(choices, splits, multipliers)
        return WeekRelaxation(choices, splits, multipliers, progress.bound, *reduced_costs)


def _work_a_step(choices: WeekChoices, splits: SplitGraph) -> int:
    return 500 + 2 * len(choices.masks) + 3 * len(splits.sides) + choices.demand.size**2
