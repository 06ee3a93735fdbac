"""All that is open to one nurse: her graph, and the resources that are not embedded in it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stage2_ga.period.graph import Flags, Graph, Indices, contracted, restricted
from stage2_ga.period.lanes import ranges
from stage2_ga.period.resources import END, FIRST, LEAST, MOST, Resources
from ward_model.problems.patterns import Ints

CodeArray = NDArray[np.int8]  # by their places in the problem's codes


class Labels(NamedTuple):
    """Each label's cell, its cost in `UNIT`s, and the cover rows that count it."""

    dates: Ints
    codes: Ints
    costs: Ints
    rows: Indices  # padded with the idle row

    def only(self, chosen: Ints) -> "Labels":
        return Labels._make(array.take(chosen, 0) for array in self)


class Choices(NamedTuple):
    """Her legal lines are the graph's paths that keep the `resources`, with the `fixed` cells."""

    graph: Graph
    labels: Labels
    resources: Resources
    fixed: tuple[Labels, ...] = ()

    @property
    def layers(self) -> int:
        dates = self.labels.dates
        return 1 + int(np.count_nonzero(dates[1:] != dates[:-1]))

    def within(self, allowed: Flags) -> "Choices | None":
        """The lines whose labels are all allowed, or None if the graph has none."""
        return self.on(restricted(self.graph, allowed))

    def on(self, graph: Graph) -> "Choices | None":
        """The lines of a part of the graph. A date that is left with one cell becomes fixed."""
        if not graph.size:
            return None
        graph, labels, fixed = contracted(graph, self.labels.dates)
        resources = self.resources.given(labels, fixed)
        if resources.size:
            resources = resources.only(_undecided(graph, resources))
        return Choices(
            graph, self.labels.only(labels), resources, (*self.fixed, self.labels.only(fixed))
        )


def _undecided(graph: Graph, resources: Resources) -> Ints:
    """The resources whose limits some path may break."""
    low, high = ranges(graph.arcs, resources.amounts)
    limits = resources.limits
    mixes = limits[:, FIRST] < limits[:, END]
    return np.flatnonzero((low < limits[:, LEAST]) | (high > limits[:, MOST]) | mixes)
