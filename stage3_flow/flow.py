"""The least-cost flow, by NetworkX's network simplex."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import networkx as nx


class Arc(NamedTuple):
    tail: Hashable
    head: Hashable
    least: int
    most: int
    cost: int = 0


def cheapest_flow(arcs: Sequence[Arc], supply: Mapping[Hashable, int]) -> list[int] | None:
    """The flow on each arc, or None if the arcs' limits allow none. A sink's supply is below 0."""
    if any(arc.least > arc.most for arc in arcs):
        return None
    if not arcs:
        return []
    left = Counter(supply)
    graph: nx.MultiDiGraph[Hashable] = nx.MultiDiGraph()
    for key, (tail, head, least, most, cost) in enumerate(arcs):
        # NetworkX has no lower limits, so that much flow is sent beforehand.
        left[tail] -= least
        left[head] += least
        graph.add_edge(tail, head, key, capacity=most - least, weight=cost)
    graph.add_nodes_from((node, {"demand": -units}) for node, units in left.items())
    try:
        _, flow = nx.network_simplex(graph)
    except nx.NetworkXUnfeasible:
        return None
    return [arc.least + flow[arc.tail][arc.head][key] for key, arc in enumerate(arcs)]


def convex_arcs(
    tail: Hashable, head: Hashable, units: int, cost: Callable[[int], int]
) -> Iterator[Arc]:
    """A convex cost of 0 to so many units, as a parallel arc for each of its slopes."""
    slopes = (later - earlier for earlier, later in pairwise(map(cost, range(units + 1))))
    return (Arc(tail, head, 0, len(list(steps)), slope) for slope, steps in groupby(slopes))
