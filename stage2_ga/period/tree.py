"""Branch and bound on cells, depth first, one node at a time."""

from typing import NamedTuple

import numpy as np

from stage2_ga.period.climber import climb
from stage2_ga.period.equilibrium import WHOLE
from stage2_ga.period.graph import LABEL, NEVER, UNIT, Flags, restricted
from stage2_ga.period.relaxation import Relaxation
from ward_model.problem import Ints

ROUNDS, STIFFNESS = 4, 1.0
MOST_BLOCKS = 5  # of such rounds at one node


class _Node(NamedTuple):
    """Each decision is a nurse, and the labels that it leaves her."""

    decisions: tuple[tuple[int, Flags], ...]
    prices: Ints
    bound: int


class Tree:
    def __init__(self, root: Relaxation) -> None:
        self._root, self._effort = root, root.effort
        self._open = [_Node((), root.prices, -NEVER)]
        self._parent: Relaxation | None = None  # of the last open node, while the search goes down
        self._work, self._closed = 0, 0.0

    @property
    def work_left(self) -> float:
        """As if the rest of the tree were like the part that is closed."""
        return self._work / max(self._closed, 1e-9)

    def step(self, limit: int) -> int:
        """Take one node. Returns a value, in UNITs, that no roster of `limit` or less is below."""
        effort, before, node = self._effort, self._effort.work, self._open.pop()
        effort.run.count(probes=1)
        relaxation = self._relaxation(node) if node.bound <= limit * UNIT else None
        children = self._children(node, relaxation, limit) if relaxation else []
        self._open += children
        self._parent = relaxation if children else None
        self._closed += 0 if children else 0.5 ** len(node.decisions)
        self._work += effort.work - before
        return min((node.bound for node in self._open), default=(limit + 1) * UNIT)

    def _relaxation(self, node: _Node) -> Relaxation | None:
        above = self._parent or self._root
        choices = above.priced_choices()
        for nurse, allowed in node.decisions[-1:] if self._parent else node.decisions:
            graph = restricted(choices[nurse].graph, allowed)
            if not graph.size:
                return None
            choices[nurse] = choices[nurse]._replace(graph=graph)
        return above.with_choices(choices, node.prices)

    def _children(self, node: _Node, relaxation: Relaxation, limit: int) -> list[_Node]:
        bound = node.bound
        for _ in range(MOST_BLOCKS):
            before, bound = bound, max(bound, relaxation.price(ROUNDS, STIFFNESS, limit))
            if bound > limit * UNIT:
                return []
            if 4 * (bound - before) < limit * UNIT - bound:
                break
        choice = _branch(relaxation)
        if choice is None:
            self._effort.run.offer(relaxation.only_roster().tolist(), found_by="probe")
            return []
        if relaxation.spread < 0.01 and not relaxation.loose:
            climb(relaxation.with_choices(relaxation.choices), 0, "probe")
        nurse, likely, others = choice
        prices = relaxation.prices
        return [_Node((*node.decisions, (nurse, x)), prices, bound) for x in (others, likely)]


def _branch(relaxation: Relaxation) -> tuple[int, Flags, Flags] | None:
    """A nurse, her labels if she has the most evenly split cell, and those if she has not.

    Days off go first, as they shape the rest. None where no nurse has a choice left.
    """
    network, labels = relaxation.network, relaxation.labels
    open_nurses = np.flatnonzero(np.diff(network.first_arc) > relaxation.layers)
    if not len(open_nurses):
        return None
    shares = relaxation.market.shares
    split = np.minimum(shares, WHOLE - shares) * np.where(labels.codes == 0, 4, 1)
    label = int(split.argmax())
    nurse = int(np.searchsorted(network.first_label, label, "right")) - 1
    if not split[label]:
        nurse = int(open_nurses[0])
        arcs = relaxation.choices[nurse].graph.arcs
        fork = np.flatnonzero(np.diff(relaxation.choices[nurse].graph.first) > 1)[0]
        label = (
            network.first_label[nurse] + arcs[relaxation.choices[nurse].graph.first[fork], LABEL]
        )
    own = relaxation.own(nurse)
    this = np.arange(own.start, own.stop) == label
    with_it, without = this | (labels.dates[own] != labels.dates[label]), ~this
    return (nurse, with_it, without) if 2 * shares[label] >= WHOLE else (nurse, without, with_it)
