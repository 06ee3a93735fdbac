"""Branch and bound on cells, depth first, one node at a time."""

from typing import NamedTuple

import numpy as np

from stage2_ga.period.augmented_lagrangian import WHOLE
from stage2_ga.period.choices import CodeArray
from stage2_ga.period.climber import climb
from stage2_ga.period.graph import LABEL, NEVER, UNIT, Flags, restricted
from stage2_ga.period.relaxation import Relaxation
from ward_model.problems.patterns import Ints

ROUNDS, PENALTY = 4, 1.0  # of one block of pricing at a node
MOST_BLOCKS = 5  # at one node, before it is branched on


class _Node(NamedTuple):
    """Each decision is a nurse, and the labels that it leaves her."""

    decisions: tuple[tuple[int, Flags], ...]
    prices: Ints
    bound: int


class BranchAndBound:
    def __init__(self, root: Relaxation) -> None:
        self._root, self._context = root, root.context
        self._open = [_Node((), root.prices, -NEVER)]
        self._parent: Relaxation | None = None  # of the last open node, while the search goes down
        self._work, self._closed = 0, 0.0

    @property
    def work_left(self) -> float:
        """An estimate, as if the rest of the tree were like the share of it that is closed."""
        return self._work / max(self._closed, 1e-9)

    def step(self, limit: int) -> tuple[int, list[CodeArray]]:
        """Take one node, in the search for rosters that cost `limit` or less.

        Returns a value, in UNITs, that no such roster is below, and any that may be one.
        """
        context, before, node = self._context, self._context.work, self._open.pop()
        context.run.count(probes=1)
        relaxation = self._relaxation(node) if node.bound <= limit * UNIT else None
        children, rosters = self._expanded(node, relaxation, limit) if relaxation else ([], [])
        self._open += children
        self._parent = relaxation if children else None
        self._closed += 0 if children else 0.5 ** len(node.decisions)
        self._work += context.work - before
        return min((node.bound for node in self._open), default=(limit + 1) * UNIT), rosters

    def _relaxation(self, node: _Node) -> Relaxation | None:
        above = self._parent or self._root
        choices = above.priced_choices()
        for nurse, allowed in node.decisions[-1:] if self._parent else node.decisions:
            graph = restricted(choices[nurse].graph, allowed)
            if not graph.size:
                return None
            choices[nurse] = choices[nurse]._replace(graph=graph)
        return above.with_choices(choices, node.prices)

    def _expanded(
        self, node: _Node, relaxation: Relaxation, limit: int
    ) -> tuple[list[_Node], list[CodeArray]]:
        """The node's children, and any roster that it has settled on."""
        bound = node.bound
        for _ in range(MOST_BLOCKS):
            before, bound = bound, max(bound, relaxation.price(ROUNDS, PENALTY, limit))
            if bound > limit * UNIT:
                return [], []
            if 4 * (bound - before) < limit * UNIT - bound:
                break  # at this pace it will not pass the limit
        if (np.diff(relaxation.network.first_arc) == relaxation.layers).all():
            return [], [relaxation.only_roster()]
        rosters = []
        if relaxation.is_roster:
            rounded = climb(relaxation.copy(), 0)
            if not rounded.missing and rounded.cost <= limit:
                rosters.append(rounded.genes)
        nurse, likely, others = _branch(relaxation)
        prices = relaxation.prices
        decisions = ((*node.decisions, (nurse, labels)) for labels in (others, likely))
        return [_Node(decided, prices, bound) for decided in decisions], rosters


def _branch(relaxation: Relaxation) -> tuple[int, Flags, Flags]:
    """A nurse, and her labels with and without one that she may have: the likelier first."""
    label, dates = _label_to_branch_on(relaxation), relaxation.labels.dates
    nurse = int(np.searchsorted(relaxation.network.first_label, label, "right")) - 1
    own = relaxation.own(nurse)
    without = np.arange(own.start, own.stop) != label
    with_it = ~without | (dates[own] != dates[label])
    likely = 2 * relaxation.primal_dual.label_flows[label] >= WHOLE
    return (nurse, with_it, without) if likely else (nurse, without, with_it)


def _label_to_branch_on(relaxation: Relaxation) -> int:
    """The most evenly split, and days off above all, as they shape the rest. Or else any fork."""
    network, label_flows = relaxation.network, relaxation.primal_dual.label_flows
    split = np.minimum(label_flows, WHOLE - label_flows) * np.where(
        relaxation.labels.codes == 0, 4, 1
    )
    if split.any():
        return int(split.argmax())
    nurse = int((np.diff(network.first_arc) > relaxation.layers).argmax())
    arcs, first = relaxation.choices[nurse].graph
    return int(network.first_label[nurse] + arcs[first[(np.diff(first) > 1).argmax()], LABEL])
