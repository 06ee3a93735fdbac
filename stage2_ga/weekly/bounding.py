"""The lower bound, reduced-cost fixing and probing.

The invariant: every roster that is cheaper than the best so far uses only patterns that are still
*open*. So the optimum is either the best so far or at least the bound on what is open. When nothing
is left open the best so far is optimal, or there is no roster at all.
"""

import numpy as np

from stage2_ga.population import Member
from stage2_ga.weekly.choices import UNIT, Flags, all_choices, only
from stage2_ga.weekly.relaxation import COLD_STEP_SIZE, WARM_STEP_SIZE, Pricer, WeekRelaxation
from ward_model.problems.patterns import Problem, dearest_roster
from ward_model.solving.run import Run

# Probing goes round the nurses again if a probe has fixed out this share of the open patterns.
WORTHWHILE = 0.05


class WeekBounding:
    """Bounds a problem, and tells the run of each roster, bound and proof.

    `relaxation` has the open patterns, for as long as the run is not finished.
    """

    relaxation: WeekRelaxation

    def __init__(self, problem: Problem, run: Run) -> None:
        order = problem.grades.argsort(kind="stable")
        choices = all_choices(problem, order)
        self.grades = choices.grades
        self._places = order.argsort()
        self._run = run
        self._pricer = Pricer(problem, run)
        self._dearest = dearest_roster(problem)
        self._next_nurse, self._probes_left = 0, len(order)
        zeros = np.zeros(problem.demand.size, np.int64)
        self._adopt(self._pricer.relax(choices, zeros, COLD_STEP_SIZE, self.cutoff))

    @property
    def work(self) -> int:
        return self._pricer.work

    @property
    def cutoff(self) -> int:
        """The most that a roster can cost and still be of interest."""
        return (self._dearest if self._run.cost is None else self._run.cost - 1) * UNIT

    def offer(self, member: Member, found_by: str | None = None) -> None:
        if not member.missing and member.cost <= self.cutoff:
            self._run.offer(member.genes[self._places].tolist(), found_by=found_by)

    def fix_by_reduced_cost(self) -> None:
        """After a better roster, close each pattern that cannot beat it, and restart probing.

        The multipliers stay as they are: patterns of so high a reduced cost did not set them.
        """
        self._next_nurse, self._probes_left = 0, len(self.grades)
        if not self._run.finished:
            self._keep(self.relaxation.within(self.cutoff), step_size=0.0)

    def probe(self) -> None:
        """Branch on the next nurse, one level deep. Keep the patterns that either branch leaves.

        The lower of the two bounds holds. Seniors come first: they are few, so they settle most.
        """
        branches = self._next_branches()
        if not branches or self._run.finished:
            return
        self._run.count(probes=1)
        kept, bounds = np.zeros_like(branches[0]), []
        for allowed in branches:
            if branch := self._relax(allowed, WARM_STEP_SIZE):
                kept[allowed] |= branch.within(self.cutoff)
                bounds.append(branch.bound)
        if bounds:
            self._prove(min(bounds))
        if kept.mean() <= 1 - WORTHWHILE:
            self._probes_left = len(self.grades)
        self._keep(kept, WARM_STEP_SIZE)

    def _next_branches(self) -> list[Flags]:
        while self._probes_left:
            nurse = self._next_nurse
            self._next_nurse = (nurse + 1) % len(self.grades)
            self._probes_left -= 1
            if branches := _branches(self.relaxation, nurse):
                return branches
        return []

    def _keep(self, kept: Flags, step_size: float) -> None:
        if not kept.all():
            self._adopt(self._relax(kept, step_size) if kept.any() else None)

    def _relax(self, kept: Flags, step_size: float) -> WeekRelaxation | None:
        choices, multipliers = only(self.relaxation.choices, kept), self.relaxation.multipliers
        return self._pricer.relax(choices, multipliers, step_size, self.cutoff)

    def _adopt(self, relaxation: WeekRelaxation | None) -> None:
        if relaxation is not None:
            self.relaxation = relaxation
            self._prove(relaxation.bound)
        elif self._run.cost is None:
            self._run.prove_infeasible()
        else:
            self._run.prove(self._run.cost)

    def _prove(self, bound: int) -> None:
        """Costs are whole numbers, so the bound rounds up. It is never above `cutoff`."""
        self._run.prove(max(0, -(-bound // UNIT)))


def _branches(relaxation: WeekRelaxation, nurse: int) -> list[Flags]:
    """Two sets of open patterns that partition this nurse's, or none if she has no choice.

    It branches on her side if she has several, or else on a slot in which her best two differ.
    """
    choices = relaxation.choices
    first_side, end_side = choices.first_side[nurse : nurse + 2]
    first, end = choices.first_pattern[[first_side, end_side]]
    if end_side - first_side > 1:
        hers = np.arange(first, end) < choices.first_pattern[(first_side + end_side) // 2]
    else:
        masks = choices.masks[first:end]
        best_two = masks[relaxation.reduced_costs[first:end].argsort(kind="stable")[:2]]
        differences = best_two[0] ^ best_two[-1]
        if not differences:
            return []
        hers = (masks & (differences & -differences)) > 0
    one, other = np.ones((2, len(choices.masks)), np.bool_)
    one[first:end], other[first:end] = hers, ~hers
    return [one, other]
