"""Resources that take turns in a few columns, so that many short ones cost no more than a few.

A rolling limit is a resource for each date, but only those whose windows have a layer's date can
tell its nodes apart. So each is *open* from the first layer that adds to it until the last, and has
a column, its *lane*, only for that time. An idle layer lies between one resource and the next.
"""

from typing import NamedTuple

import numpy as np

from stage2_ga.period.graph import HEAD, LABEL, TAIL, Arcs
from stage2_ga.period.resources import Table
from ward_model.problems.patterns import Ints
from ward_model.solving.compiled import kernel

IDLE_LANE = -1
FEW = 24  # so many resources or fewer stay open throughout, which lets a beam see further ahead


class Lanes(NamedTuple):
    """By label and lane: the resource that is open there, and what the label adds to it."""

    resources: Table
    amounts: Table


@kernel
def lanes_of(arcs: Arcs, amounts: Table) -> Lanes:
    labels, count = amounts.shape
    if count <= FEW:
        resources = np.empty((labels, count), np.int32)
        for label in range(labels):
            for k in range(count):
                resources[label, k] = k
        return Lanes(resources, amounts)
    layers = _layers(arcs, labels)
    by_layer = _open_resources(amounts, layers)
    lanes = Lanes(
        np.full((labels, by_layer.shape[1]), IDLE_LANE, np.int32),
        np.zeros((labels, by_layer.shape[1]), np.int32),
    )
    for label in range(labels):
        for lane in range(by_layer.shape[1]):
            if layers[label] >= 0 and by_layer[layers[label], lane] != IDLE_LANE:
                k = by_layer[layers[label], lane]
                lanes.resources[label, lane], lanes.amounts[label, lane] = k, amounts[label, k]
    return lanes


@kernel
def spans(arcs: Arcs, lanes: Lanes) -> tuple[Table, Table]:
    """The least and the most that each lane's resource can still gain, from each node on."""
    (resources, amounts), nodes = lanes, arcs[len(arcs) - 1, HEAD] + 1
    count = amounts.shape[1]
    low, high = np.zeros((nodes, count), np.int32), np.zeros((nodes, count), np.int32)
    node = nodes
    for place in range(len(arcs) - 1, -1, -1):
        tail, head, label = arcs[place, TAIL], arcs[place, HEAD], arcs[place, LABEL]
        fresh, node = tail != node, tail
        for lane in range(count):
            if resources[label, lane] != IDLE_LANE:
                gain = amounts[label, lane]
                least, most = low[head, lane] + gain, high[head, lane] + gain
                low[tail, lane] = least if fresh else min(least, low[tail, lane])
                high[tail, lane] = most if fresh else max(most, high[tail, lane])
    return low, high


@kernel
def ranges(arcs: Arcs, amounts: Table) -> tuple[Ints, Ints]:
    """The least and the most that each resource gains on any whole path."""
    lanes, count = lanes_of(arcs, amounts), amounts.shape[1]
    low, high = spans(arcs, lanes)
    least, most = np.zeros(count, np.int64), np.zeros(count, np.int64)
    if count <= FEW:
        for k in range(count):
            least[k], most[k] = low[0, k], high[0, k]
        return least, most
    layers, opens_at = _layers(arcs, len(amounts)), np.full(count, -1, np.int64)
    for place in range(len(arcs)):
        tail, label = arcs[place, TAIL], arcs[place, LABEL]
        for lane in range(low.shape[1]):
            k = lanes.resources[label, lane]
            if k != IDLE_LANE and opens_at[k] < 0:
                opens_at[k], least[k], most[k] = layers[label], low[tail, lane], high[tail, lane]
            elif k != IDLE_LANE and opens_at[k] == layers[label]:
                least[k], most[k] = min(least[k], low[tail, lane]), max(most[k], high[tail, lane])
    return least, most


@kernel
def _layers(arcs: Arcs, labels: int) -> Ints:
    """Of each label, or -1 for one that no arc has."""
    depths, layers = (
        np.zeros(arcs[len(arcs) - 1, HEAD] + 1, np.int64),
        np.full(labels, -1, np.int64),
    )
    for place in range(len(arcs)):
        depths[arcs[place, HEAD]] = depths[arcs[place, TAIL]] + 1
        layers[arcs[place, LABEL]] = depths[arcs[place, TAIL]]
    return layers


@kernel
def _open_resources(amounts: Table, layers: Ints) -> Table:
    """By layer and lane. Each takes the first lane that is free, so the lanes are the fewest."""
    count, depth = amounts.shape[1], 0
    # One that no label adds to is open in the first layer, where its limits are then looked at.
    firsts, lasts = np.zeros(count, np.int64), np.full(count, -1, np.int64)
    for label in range(len(amounts)):
        depth = max(depth, layers[label] + 1)
        for k in range(count if layers[label] >= 0 else 0):
            if amounts[label, k]:
                firsts[k] = layers[label] if lasts[k] < 0 else firsts[k]
                lasts[k] = layers[label]
    free_from, lanes, used = np.zeros(count, np.int64), np.empty(count, np.int64), 0
    for layer in range(depth):
        for k in range(count):
            if firsts[k] == layer:
                lane = 0
                while free_from[lane] > layer:
                    lane += 1
                lasts[k] = max(lasts[k], layer)
                lanes[k], free_from[lane], used = lane, lasts[k] + 2, max(used, lane + 1)
    by_layer = np.full((depth, used), IDLE_LANE, np.int32)
    for k in range(count):
        for layer in range(firsts[k], lasts[k] + 1):
            by_layer[layer, lanes[k]] = k
    return by_layer
