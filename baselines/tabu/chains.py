"""Chains of moves, each found as a negative cycle in a graph whose arcs are moves.

A shift chain passes single shifts from slot to slot. A nurse chain passes whole patterns along
nurses of one grade, and leaves cover as it was.
"""

from typing import NamedTuple

import numpy as np

from baselines.tabu.moves import assign
from baselines.tabu.multipliers import Floats
from baselines.tabu.state import TINY, TabuState, side_of
from ward_model.problems.patterns import Ints
from ward_model.solving.compiled import kernel, trailing_zeros

TAIL, HEAD, NURSE, PATTERN = range(4)
NOBODY = -1
MOST_PASSES = 10  # over the arcs, in one search for a cycle
MOST_MOVES = 20_000  # in one graph, which keeps a step short
HOLDERS = 4_096  # entries in the hash table that finds who works a pattern


class MoveGraph(NamedTuple):
    """Memory for one graph at a time. Arcs that do not fit are left out."""

    arcs: Ints  # by arc: its tail, its head, and the nurse who takes which pattern
    costs: Floats
    distances: Floats
    arcs_in: Ints  # by node, the last arc of its path
    holders: Ints  # by hash of grade and pattern, a nurse who works it


def new_graph(state: TabuState) -> MoveGraph:
    rows = state.cover.spare.size
    arcs = 2 * rows + min(len(state.patterns.masks), MOST_MOVES)
    nodes = max(rows + 1, len(state.roster.order))
    return MoveGraph(
        np.zeros((arcs, 4), np.int64),
        np.zeros(arcs),
        np.zeros(nodes),
        np.zeros(nodes, np.int64),
        np.zeros(HOLDERS, np.int64),
    )


@kernel
def try_shift_chain(state: TabuState, graph: MoveGraph) -> bool:
    """Make a chain of one-shift moves that lowers the penalised cost, if one is found.

    There is a node for each grade and slot, and one for outside. A path from spare cover to a short
    row closes through the outside, so a repair and a cheaper reshuffle are both cycles.
    """
    settings, counters, patterns, roster, cover, _ = state
    arcs, costs = graph.arcs, graph.costs
    slots, outside, count = cover.spare.shape[1], cover.spare.size, 0
    room = len(arcs) - 2 * cover.spare.size
    for nurse in roster.order:
        if roster.tabu_until[nurse] > counters[0]["step"]:
            continue
        mask, first = roster.masks[nurse], patterns.grades[nurse] * slots
        for pattern in range(patterns.starts[nurse], patterns.ends[nurse]):
            new = patterns.masks[pattern]
            lost, gained = mask & ~new, new & ~mask
            if (lost & (lost - 1)) | (gained & (gained - 1)) or new == mask:
                continue
            if side_of(new, settings) == side_of(mask, settings) and count < room:
                tail = first + trailing_zeros(lost) if lost else outside
                head = first + trailing_zeros(gained) if gained else outside
                costs[count] = patterns.costs[pattern] - roster.costs[nurse]
                count = _add_arc(arcs, count, tail, head, nurse, pattern)
    for grade in range(len(cover.spare)):
        for slot in range(slots):
            # A nurse who counts in this row counts in the next grade's too.
            node = grade * slots + slot
            below = min(node + slots, outside)
            weight, spare = cover.weights[grade, slot], cover.spare[grade, slot]
            costs[count] = -weight if spare < 0 else 0.0
            count = _add_arc(arcs, count, node, below, NOBODY, NOBODY)
            costs[count] = weight if spare <= 0 else 0.0
            count = _add_arc(arcs, count, below, node, NOBODY, NOBODY)
    return _make_cycle(state, graph, count)


@kernel
def try_nurse_chain(state: TabuState, graph: MoveGraph) -> bool:
    """Pass patterns round a cycle of nurses if that is cheaper.

    A node is a pattern in use, and is named after one of the nurses who work it.
    """
    settings, counters, patterns, roster, _, splits = state
    arcs, costs, holders = graph.arcs, graph.costs, graph.holders
    count = 0
    for nurse in roster.order:
        holders[_hash(patterns.grades[nurse], roster.masks[nurse])] = nurse
    for nurse in roster.order:
        if roster.tabu_until[nurse] > counters[0]["step"]:
            continue
        grade, mask = patterns.grades[nurse], roster.masks[nurse]
        held = splits.held_until[nurse] > counters[0]["split_changes"]
        tail = holders[_hash(grade, mask)]
        if roster.masks[tail] != mask or patterns.grades[tail] != grade:
            continue
        for pattern in range(patterns.starts[nurse], patterns.ends[nurse]):
            new = patterns.masks[pattern]
            head = holders[_hash(grade, new)]
            if roster.masks[head] != new or patterns.grades[head] != grade or new == mask:
                continue
            allowed = not held or side_of(new, settings) == side_of(mask, settings)
            if allowed and count < len(arcs):
                costs[count] = patterns.costs[pattern] - roster.costs[nurse]
                count = _add_arc(arcs, count, tail, head, nurse, pattern)
    return _make_cycle(state, graph, count)


@kernel
def _hash(grade: int, mask: int) -> int:
    return (mask * 32 + grade) * 10_368_889 >> 14 & (HOLDERS - 1)


@kernel
def _add_arc(arcs: Ints, count: int, tail: int, head: int, nurse: int, pattern: int) -> int:
    arcs[count, TAIL], arcs[count, HEAD] = tail, head
    arcs[count, NURSE], arcs[count, PATTERN] = nurse, pattern
    return count + 1


@kernel
def _make_cycle(state: TabuState, graph: MoveGraph, count: int) -> bool:
    """Make the moves of a negative cycle among the first `count` arcs, if one is found."""
    start = node = _negative_cycle(graph, count)
    if start < 0:
        return False
    while True:
        arc = graph.arcs_in[node]
        if graph.arcs[arc, NURSE] != NOBODY:
            assign(state, graph.arcs[arc, NURSE], graph.arcs[arc, PATTERN])
        node = graph.arcs[arc, TAIL]
        if node == start:
            return True


@kernel
def _negative_cycle(graph: MoveGraph, count: int) -> int:
    """Bellman-Ford, with no nurse twice on a path. Returns a node of the cycle, or -1."""
    arcs, costs, distances, arcs_in, _ = graph
    for node in range(len(distances)):
        distances[node], arcs_in[node] = 0.0, -1
    for _ in range(MOST_PASSES):
        settled = True
        for arc in range(count):
            tail, head, nurse = arcs[arc, TAIL], arcs[arc, HEAD], arcs[arc, NURSE]
            distance = distances[tail] + costs[arc]
            if distance > distances[head] - TINY:
                continue
            # Walk back along the path, to its start, to this arc's head, or to this nurse.
            node = tail
            while node != head and arcs_in[node] >= 0:
                if nurse != NOBODY and arcs[arcs_in[node], NURSE] == nurse:
                    break
                node = arcs[arcs_in[node], TAIL]
            if node == head:
                if _nurses_differ(arcs, arcs_in, tail, head):
                    arcs_in[head] = arc
                    return int(head)
            elif arcs_in[node] < 0:
                distances[head], arcs_in[head], settled = distance, arc, False
        if settled:
            break
    return -1


@kernel
def _nurses_differ(arcs: Ints, arcs_in: Ints, last: int, first: int) -> bool:
    """Whether no nurse moves twice from `first` to `last`. The path may have changed upstream."""
    while last != first:
        nurse = arcs[arcs_in[last], NURSE]
        node = last = arcs[arcs_in[last], TAIL]
        while node != first and nurse != NOBODY:
            if arcs[arcs_in[node], NURSE] == nurse:
                return False
            node = arcs[arcs_in[node], TAIL]
    return True
