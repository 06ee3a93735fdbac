"""A graph multiplied by resources: a node for each value that they can have on the way.

Where that would be too many, only the most promising nodes of each layer are kept (a beam search).
Every path of the product keeps the resources' limits, and its arcs pay for the soft ones.
"""

from typing import NamedTuple

import numpy as np

from stage2_ga.period.graph import (
    COST,
    HEAD,
    LABEL,
    NEVER,
    TAIL,
    UNIT,
    Arcs,
    Flags,
    Floats,
    Graph,
    hashed,
    put,
    table_size,
)
from stage2_ga.period.lanes import IDLE_LANE, Lanes, lanes_of, spans
from stage2_ga.period.paths import fill_cost_to_go, lowest
from stage2_ga.period.resource_prices import priced_weights
from stage2_ga.period.resources import (
    END,
    FIRST,
    HARD,
    LEAST,
    MOST,
    OFFSET,
    OVER,
    PRICE,
    UNDER,
    Resources,
    Table,
)
from ward_model.problems.patterns import Ints
from ward_model.solving.compiled import kernel


class Beam(NamedTuple):
    """What makes a node promising, and how many are kept."""

    weights: Ints  # of the labels
    steering: Ints  # for each resource, the dislike of a node that is heading past its limits
    width: int  # nodes in a layer
    most_arcs: int  # past these, the product is given up


class _Layer(NamedTuple):
    """Each node's place in the graph, its value in each lane, and its least value from the root."""

    places: Ints
    counts: Table
    so_far: Ints


class _Outlook(NamedTuple):
    """From each node of the graph on: the `spans`, and the best priced way's value and gains."""

    low: Table
    high: Table
    to_go: Ints
    ahead: Table


@kernel
def product(graph: Graph, resources: Resources, beam: Beam) -> tuple[Arcs, int, bool]:
    """The product's arcs and number of nodes, and whether it has every legal path."""
    lanes, sink = lanes_of(graph.arcs, resources.amounts), len(graph.first) - 2
    outlook, columns = _outlook(graph, resources, lanes, beam.weights), lanes.amounts.shape[1]
    out, size, whole = np.empty((beam.most_arcs, 4), np.uint32), 0, True
    layer, width, numbered = _new_layer(1, columns), 1, 0
    while layer.places[0] != sink:
        most = 0
        for place in layer.places[:width]:
            most += graph.first[place + 1] - graph.first[place]
        if size + most > len(out):
            return out[:0], 1, False
        following, arcs = _new_layer(most, columns), out[size:]
        found, count = _expand(
            graph, resources, lanes, beam, outlook, layer, width, following, arcs
        )
        if not found:
            return out[:0], 1, whole
        kept = _promising(
            resources, lanes.resources[arcs[0, LABEL]], beam, outlook, following, found
        )
        numbers, whole = _close_up(following, kept), whole and found <= beam.width
        for arc in range(count):
            if kept[arcs[arc, HEAD]]:
                tail, head = numbered + arcs[arc, TAIL], numbered + width + numbers[arcs[arc, HEAD]]
                put(out, size, tail, head, arcs[arc, LABEL], arcs[arc, COST])
                size += 1
        layer, width, numbered = following, numbers[found], numbered + width
    return out[:size], numbered + 1, whole


@kernel
def _new_layer(nodes: int, lanes: int) -> _Layer:
    counts = np.zeros((nodes, lanes), np.int32)
    return _Layer(np.zeros(nodes, np.int64), counts, np.zeros(nodes, np.int64))


@kernel
def _expand(
    graph: Graph,
    resources: Resources,
    lanes: Lanes,
    beam: Beam,
    outlook: _Outlook,
    layer: _Layer,
    width: int,
    following: _Layer,
    out: Arcs,
) -> tuple[int, int]:
    """Write the nodes that follow a layer, and the arcs to them. Returns how many of each."""
    (arcs, first), (_, limits, values), (low, high, _, _) = graph, resources, outlook
    (heads, states, reached), amounts = following, lanes.amounts
    # A layer's labels all have the same resources open.
    open_in = lanes.resources[arcs[first[layer.places[0]], LABEL]]
    table, found, size = np.zeros(table_size(len(heads)), np.uint32), 0, 0
    for node in range(width):
        for place in range(first[layer.places[node]], first[layer.places[node] + 1]):
            head, label = arcs[place, HEAD], arcs[place, LABEL]
            cost, key = int(np.int64(arcs[place, COST])), int(np.int64(head))
            for lane in range(len(open_in)):
                k = open_in[lane]
                if k == IDLE_LANE:
                    continue
                value = layer.counts[node, lane] + amounts[label, lane]
                value, paid = _settled(value, low[head, lane], high[head, lane], limits, k, values)
                if paid < 0:
                    cost = -1
                    break
                states[found, lane], cost, key = value, cost + paid, key * 1_000_003 + value
            if cost < 0:
                continue
            slot = hashed(0, key) & len(table) - 1
            while table[slot]:
                same = heads[table[slot] - 1] == head
                for lane in range(len(open_in)):
                    same &= states[table[slot] - 1, lane] == states[found, lane]
                if same:
                    break
                slot = slot + 1 & len(table) - 1
            if not table[slot]:
                heads[found], reached[found] = head, NEVER
                found += 1
                table[slot] = found
            new, value = table[slot] - 1, layer.so_far[node] + beam.weights[label] + cost * UNIT
            reached[new] = min(reached[new], value)
            put(out, size, node, new, label, cost)
            size += 1
    return found, size


@kernel
def _promising(
    resources: Resources, open_in: Table, beam: Beam, outlook: _Outlook, layer: _Layer, found: int
) -> Flags:
    """Most are kept for their Lagrangian value, and a quarter for heading least past the limits.

    So once a node's best way on keeps every limit that is open, those cannot kill the beam.
    """
    kept = np.full(found, found <= beam.width, np.bool_)
    if found <= beam.width:
        return kept
    limits, (low, high, to_go, ahead) = resources.limits, outlook
    bounds, strays = np.empty(found, np.int64), np.zeros(found, np.float64)
    for node in range(found):
        place = layer.places[node]
        bounds[node] = layer.so_far[node] + to_go[place]
        for lane in range(len(open_in)):
            k = open_in[lane]
            if k == IDLE_LANE:
                continue
            count, gain = layer.counts[node, lane], ahead[place, lane]
            least = max(limits[k, LEAST] - count, low[place, lane])
            most = min(limits[k, MOST] - count, high[place, lane])
            bounds[node] += limits[k, PRICE] * (least if limits[k, PRICE] > 0 else most)
            past = float(max(least - gain, gain - most, 0))
            strays[node] += (
                beam.steering[k] * past * past / (1 + high[place, lane] - low[place, lane])
            )
    _keep_best(bounds, strays, 1.0, beam.width - beam.width // 4, kept)
    _keep_best(bounds, strays, 1e5, max(1, beam.width // 4), kept)
    return kept


@kernel
def _close_up(layer: _Layer, kept: Flags) -> Ints:
    """Move the kept nodes to the front. Returns each node's new place, and last their number."""
    numbers, width = np.empty(len(kept) + 1, np.int64), 0
    for node in range(len(kept)):
        numbers[node] = width
        if kept[node]:
            layer.places[width], layer.so_far[width] = layer.places[node], layer.so_far[node]
            for k in range(layer.counts.shape[1]):
                layer.counts[width, k] = layer.counts[node, k]
            width += 1
    numbers[len(kept)] = width
    return numbers


@kernel
def _settled(
    value: int, low: int, high: int, limits: Ints, k: int, values: Ints
) -> tuple[int, int]:
    """A resource's value, as one for all that have the same future, and what it must pay by now.

    It has `low` to `high` still to gain. A cost below 0 means that it cannot keep its limits.
    """
    least, most, cost = limits[k, LEAST], limits[k, MOST], 0
    if value + low > most:
        cost, value = limits[k, OVER] * (value + low - most), most - low
    elif value + high < least:
        cost, value = limits[k, UNDER] * (least - value - high), least - high
    if value + low < least or value + high > most:
        return value, cost
    if limits[k, FIRST] < limits[k, END]:
        if low < high:
            return value, cost
        allowed = False
        for place in range(limits[k, FIRST], limits[k, END]):
            allowed |= values[place] == value + low + limits[k, OFFSET]
        cost = cost if allowed else HARD
    return most - high, cost


@kernel
def _outlook(graph: Graph, resources: Resources, lanes: Lanes, weights: Ints) -> _Outlook:
    nodes, (open_in, amounts) = len(graph.first) - 1, lanes
    to_go, best_arcs = np.empty(nodes, np.int64), np.empty(nodes, np.uint32)
    fill_cost_to_go(graph.arcs, priced_weights(weights, resources), to_go, best_arcs)
    ahead = np.zeros((nodes, amounts.shape[1]), np.int32)
    for node in range(nodes - 2, -1, -1):
        head, label = graph.arcs[best_arcs[node], HEAD], graph.arcs[best_arcs[node], LABEL]
        for lane in range(amounts.shape[1]):
            if open_in[label, lane] != IDLE_LANE:
                ahead[node, lane] = ahead[head, lane] + amounts[label, lane]
    low, high = spans(graph.arcs, lanes)
    return _Outlook(low, high, to_go, ahead)


@kernel
def _keep_best(bounds: Ints, strays: Floats, firmness: float, count: int, kept: Flags) -> None:
    ranks = np.empty(len(bounds), np.int64)
    for node in range(len(bounds)):
        ranks[node] = bounds[node] + int(min(firmness * strays[node], NEVER / 4))
    cut, ties = lowest(ranks, count)
    for node in range(len(bounds)):
        if ranks[node] < cut or (ranks[node] == cut and ties):
            kept[node] = True
            ties -= ranks[node] == cut
