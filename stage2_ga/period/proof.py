"""The lower bound, and the choices that could still be in a better roster."""

import numpy as np

from stage2_ga.period.building import build_choices
from stage2_ga.period.choices import Choices
from stage2_ga.period.cover import cover_rows
from stage2_ga.period.effort import Effort, RunOverError
from stage2_ga.period.exact import counted
from stage2_ga.period.graph import UNIT
from stage2_ga.period.relaxation import ARCS_A_DATE, SWEEPS, Relaxation
from stage2_ga.period.tree import Tree
from ward_model.period.problem import PeriodProblem
from ward_model.period.validation import dearest_row, dearest_value

ROUGH_ROUNDS, ROUNDS, MORE_ROUNDS = 4, 36, 10
STIFFNESS = (10.0, 1.0)  # in grains: at first, and once the prices are near their best
FINE = 0.5
WORTHWHILE = 2e-4  # a rise in the bound, as a share of it, that earns more rounds
PRICING_SHARE = 0.1  # of the work, once there are rosters
NARROWER = 0.75  # graphs are rebuilt when so much of them is left
PROBING_SHARES = (0.03, 0.4)  # of the work: for a tree with no end in sight, and for any other


class Proof:
    """`relaxation` holds every roster that is better than the best so far, and `whole` all."""

    def __init__(self, problem: PeriodProblem, effort: Effort) -> None:
        self._effort, self._run = effort, effort.run
        built = build_choices(problem, effort)
        self.whole: list[Choices] = [choices for choices, _ in built if choices]
        self._room = [room for _, room in built]
        if len(self.whole) < len(built):
            self._run.prove_infeasible()
            raise RunOverError
        self.ceiling = sum(map(dearest_row, problem.nurses))
        self.ceiling += sum(dearest_value(line, problem.num_nurses) for line in problem.cover)
        cover = cover_rows(problem)
        self.relaxation = Relaxation(self.whole, cover, np.zeros(len(cover), np.int64), effort)
        self._tree: Tree | None = None
        self._narrowed_for: int | None = None
        self._pricing_work = self._probing_work = 0
        for sweeps in range(1, ROUGH_ROUNDS + 1):
            self._note(self.relaxation.refresh(ARCS_A_DATE, noise=sweeps == 1))
            self.relaxation.settle(sweeps, STIFFNESS[0])

    @property
    def limit(self) -> int:
        """The most that a better roster can cost."""
        return self.ceiling if self._run.cost is None else self._run.cost - 1

    def find_prices(self) -> None:
        first, last = STIFFNESS
        relaxation, allowed = self.relaxation, self._effort.deadline(0.3)
        for progress in self._effort.paced(ROUNDS, 0.25):
            bound = self._note(relaxation.refresh(ARCS_A_DATE))
            relaxation.settle(
                min(SWEEPS, 5 + int(progress * ROUNDS)), first * (last / first) ** progress
            )
        while not allowed.passed:
            before, bound = bound, self._note(relaxation.price(MORE_ROUNDS, last, self.limit))
            if bound - before <= max(WORTHWHILE * bound, self._effort.grain / 4):
                break
        self.whole = relaxation.priced_choices()

    def narrow(self) -> None:
        """Go on pricing now and then, and drop the arcs that are in no better roster."""
        effort, before = self._effort, self._effort.work
        effort.check()
        if self._pricing_work > PRICING_SHARE * effort.work:
            return
        old, limit = self.relaxation, self.limit
        self._note(old.price(MORE_ROUNDS // 2, FINE, limit))
        graphs = old.graphs_within(limit, NARROWER)
        if graphs is not None:
            nurses = zip(old.priced_choices(), graphs, self._room, strict=True)
            made = effort.each(lambda x: (kept := x[0].on(x[1])) and counted(kept, x[2]), nurses)
            choices = [own for own in made if own]
            if len(choices) < len(made):
                self._note((limit + 1) * UNIT)
                return
            self.relaxation, self._tree = Relaxation(choices, old.cover, old.prices, effort), None
            self.relaxation.warm_up()
            self._note(self.relaxation.price(MORE_ROUNDS, FINE, limit))
        self._pricing_work += effort.work - before

    def probe(self) -> None:
        """Branch and bound, for its share of the work."""
        effort = self._effort
        while not self._run.finished:
            hopeful = self._tree is None or self._tree.work_left < 10 * effort.work
            if self._probing_work > PROBING_SHARES[hopeful] * effort.work:
                return
            before = effort.work
            self._tree = self._tree or Tree(self.relaxation)
            self._note(self._tree.step(self.limit))
            self._probing_work += effort.work - before

    def _note(self, value: int) -> int:
        """Record that no better roster is below this value, in UNITs."""
        bound, best = max(0, -(-value // UNIT)), self._run.cost
        if best is None and bound > self.ceiling:
            self._run.prove_infeasible()
        else:
            self._run.prove(bound if best is None else min(bound, best))
        return value
