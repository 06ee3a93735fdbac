"""The lower bound, and the arcs that could still be in a better roster.

For any multipliers y, let w_n(y) be the value of nurse n's shortest path, where a label weighs its
cost less y_r for each unit that it adds to row r. Then no roster costs less than

    L(y) = sum_n w_n(y) + sum_r y_r * (least_r if y_r > 0 else most_r).

An arc's *reduced cost* is the value of the best path through it, less w_n(y). A roster that has the
arc costs at least L(y) plus that, so *reduced-cost fixing* removes each arc for which this passes
the best cost so far. Branch and bound goes on from what is left.

Irnich, Desaulniers, Desrosiers and Hadjar, "Path-reduced costs for eliminating arcs in routing and
scheduling", https://doi.org/10.1287/ijoc.1090.0341
"""

from collections.abc import Iterator

import numpy as np

from stage2_ga.period.branch_and_bound import BranchAndBound
from stage2_ga.period.building import build_choices
from stage2_ga.period.choices import Choices, CodeArray
from stage2_ga.period.context import RunOverError, SearchContext
from stage2_ga.period.cover import cover_rows
from stage2_ga.period.embedding import embed_resources
from stage2_ga.period.graph import UNIT, Graph
from stage2_ga.period.relaxation import ARCS_A_DATE, SWEEPS, Relaxation
from ward_model.problems.period.problem import PeriodProblem
from ward_model.problems.period.validation import dearest_row, dearest_value

# A round of pricing chooses shortlists afresh, and then sweeps over them.
ROUGH_ROUNDS = 4  # before the rough roster
ROUNDS = 36  # after it, while the penalty falls
MORE_ROUNDS = 10  # in each further block
PENALTY = (10.0, 1.0)  # in cost scales, in the first of the ROUNDS and in the last
FINE_PENALTY = 0.5  # between children, when the multipliers are nearly right
WORTHWHILE_RISE = 2e-4  # as a share of the bound. A block that gains more earns another
TIME_SHARES = (0.25, 0.3)  # of the time left: for the ROUNDS, and for those and the further blocks
FIXING_SHARE = 0.1  # of all the work
REBUILD_BELOW = 0.75  # graphs are rebuilt once fixing leaves no more than this share of their arcs
BRANCHING_SHARES = (0.03, 0.4)  # of all the work: while the tree's end is out of sight, and in it
SIGHT = 10  # its end is in sight if it would take less than so many times the work so far


class Bounding:
    """`relaxation` has every roster that is better than the best so far, and `whole` has them all.

    No roster costs more than `ceiling`, so a bound above it proves that there is none.
    """

    def __init__(self, problem: PeriodProblem, context: SearchContext) -> None:
        self._context, self._run = context, context.run
        built = build_choices(problem, context)
        self.whole: list[Choices] = [choices for choices, _ in built if choices]
        self._room = [room for _, room in built]
        if len(self.whole) < len(built):
            self._run.prove_infeasible()
            raise RunOverError
        self.ceiling = sum(map(dearest_row, problem.nurses))
        self.ceiling += sum(dearest_value(line, problem.num_nurses) for line in problem.cover)
        cover = cover_rows(problem)
        self.relaxation = Relaxation(self.whole, cover, np.zeros(len(cover), np.int64), context)
        self._tree: BranchAndBound | None = None
        for sweeps in range(1, ROUGH_ROUNDS + 1):
            self._note(self.relaxation.refresh(ARCS_A_DATE, noise=sweeps == 1))
            self.relaxation.iterate(sweeps, PENALTY[0])

    @property
    def limit(self) -> int:
        """The most that a better roster can cost."""
        return self.ceiling if self._run.cost is None else self._run.cost - 1

    def raise_bound(self) -> None:
        """Price with a high penalty at first, so that multipliers travel far, then a low one."""
        context, relaxation, (first, last) = self._context, self.relaxation, PENALTY
        allowed = context.deadline(TIME_SHARES[1])
        for progress in context.paced(ROUNDS, TIME_SHARES[0]):
            bound = self._note(relaxation.refresh(ARCS_A_DATE))
            sweeps = min(SWEEPS, ROUGH_ROUNDS + 1 + int(progress * ROUNDS))
            relaxation.iterate(sweeps, first * (last / first) ** progress)
        while not allowed.passed:
            before, bound = bound, self._note(relaxation.price(MORE_ROUNDS, last, self.limit))
            if bound - before <= max(WORTHWHILE_RISE * bound, context.cost_scale / 4):
                break
        self.whole = relaxation.priced_choices()

    def fix_by_reduced_cost(self) -> None:
        """Within its share of the work, price again and remove the arcs in no better roster."""
        context, limit = self._context, self.limit
        if context.spent["fixing"] <= FIXING_SHARE * context.work:
            with context.spending_on("fixing"):
                self._note(self.relaxation.price(MORE_ROUNDS // 2, FINE_PENALTY, limit))
                if graphs := self.relaxation.graphs_within(limit, REBUILD_BELOW):
                    self._note(self._rebuild(graphs, limit))

    def branch(self) -> Iterator[CodeArray]:
        """Branch and bound, for its share of the work. Yields rosters that may be the best yet."""
        context = self._context
        while not self._run.finished:
            self._tree = self._tree or BranchAndBound(self.relaxation)
            is_in_sight = self._tree.work_left < SIGHT * context.work
            if context.spent["branching"] > BRANCHING_SHARES[is_in_sight] * context.work:
                return
            with context.spending_on("branching"):
                bound, rosters = self._tree.step(self.limit)
            yield from rosters
            self._note(bound)

    def _rebuild(self, graphs: list[Graph], limit: int) -> int:
        """Smaller graphs may have room to embed more resources. Returns their bound."""

        def rebuilt(nurse: tuple[Choices, Graph, int]) -> Choices | None:
            choices, graph, room = nurse
            kept = choices.on(graph)
            return kept and embed_resources(kept, room)

        old, context = self.relaxation, self._context
        made = context.each(rebuilt, zip(old.priced_choices(), graphs, self._room, strict=True))
        choices = [own for own in made if own]
        if len(choices) < len(made):
            return (limit + 1) * UNIT
        self.relaxation, self._tree = Relaxation(choices, old.cover, old.prices, context), None
        self.relaxation.warm_up()
        return self.relaxation.price(MORE_ROUNDS, FINE_PENALTY, limit)

    def _note(self, value: int) -> int:
        """Record that no better roster is below this value, in UNITs."""
        bound, best = max(0, -(-value // UNIT)), self._run.cost
        if best is None and bound > self.ceiling:
            self._run.prove_infeasible()
        else:
            self._run.prove(bound if best is None else min(bound, best))
        return value
