"""The arcs of each graph that are worth a look: those of low regret, and those that carry flow."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stage2_ga.period.graph import COST, HEAD, LABEL, TAIL, Arcs, Indices, put
from stage2_ga.period.network import Network
from stage2_ga.period.paths import regret_within, regrets_of
from ward_model.compiled import kernel
from ward_model.problem import Ints


class Shortlists(NamedTuple):
    """Each nurse's entries begin where hers do in the network. Unused room is never touched."""

    sizes: Ints
    arcs: Arcs
    places: Indices  # in her graph
    flows: NDArray[np.int32]
    label_counts: Ints
    labels: Indices  # those that her shortlist has


def new_shortlists(network: Network) -> Shortlists:
    nurses, arcs = len(network.first_arc) - 1, len(network.arcs)
    return Shortlists(
        sizes=np.zeros(nurses, np.int64),
        arcs=np.empty((arcs, 4), np.uint32),
        places=np.empty(arcs, np.uint32),
        flows=np.empty(arcs, np.int32),
        label_counts=np.zeros(nurses, np.int64),
        labels=np.empty(len(network.costs), np.uint32),
    )


@kernel
def refresh(
    network: Network,
    lists: Shortlists,
    weights: Ints,
    wanted: Ints,
    first: int,
    end: int,
    least: Ints,
) -> None:
    """Choose these nurses' shortlists afresh, and write the value of each one's shortest path."""
    for nurse in range(first, end):
        start, label = network.first_arc[nurse], network.first_label[nurse]
        arcs = network.arcs[start : network.first_arc[nurse + 1]]
        own = weights[label : network.first_label[nurse + 1]]
        least[nurse], regrets = regrets_of(arcs, own)
        most, flows = regret_within(regrets, wanted[nurse]), np.zeros(len(arcs), np.int32)
        for entry in range(start, start + lists.sizes[nurse]):
            flows[lists.places[entry]] = lists.flows[entry]
        used, entry = np.zeros(len(own), np.bool_), start
        for place in range(len(arcs)):
            if regrets[place] <= most or flows[place]:
                tail, head = arcs[place, TAIL], arcs[place, HEAD]
                put(lists.arcs, entry, tail, head, arcs[place, LABEL], arcs[place, COST])
                lists.places[entry], lists.flows[entry] = place, flows[place]
                used[arcs[place, LABEL]] = True
                entry += 1
        lists.sizes[nurse], entry = entry - start, label
        for place in range(len(used)):
            if used[place]:
                lists.labels[entry] = place
                entry += 1
        lists.label_counts[nurse] = entry - label
