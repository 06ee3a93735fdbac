"""The graph of the lines that keep a nurse's sequences.

A node is the set of sequences that are under way, as one bit for each step of each (the shift-and
method). Layers repeat from week to week, so each kind is worked out once.
"""

from collections import abc
from typing import NamedTuple

import numpy as np

from stage2_ga.period.graph import HEAD, LABEL, TAIL, Arcs, Flags, Graph, minimised
from ward_model.problems.patterns import Ints
from ward_model.problems.period.terms import CodeSet, Sequence, Total

WIDEST = 1_000  # nodes in a layer, since layers are worked out in Python


Event = tuple[CodeSet, ...]  # the steps of a sequence whose occurrences add to some total


class Automaton(NamedTuple):
    """Each label has a date and a code. `completing` marks the labels that complete each event."""

    graph: Graph
    dates: Ints
    codes: Ints
    arc_counts: Ints
    completing: dict[Event, Flags]


class _StateLayer(NamedTuple):
    arcs: Arcs
    following: tuple[int, ...]  # the next layer's nodes
    labels: list[tuple[int, int]]  # a code, and the bits of the events that it completes


def counted_sequences(total: Total, codes: abc.Sequence[str]) -> list[Sequence]:
    """Those that add 1 to it. In a stretch, the first of its codes counts wherever that comes."""
    if not total.per_stretch:
        return list(total.sequences)
    used, stretches = total.codes, total.stretches
    return [
        Sequence(
            [*[frozenset(codes) - used] * offset, used],
            starts=[stretch.start for stretch in stretches if len(stretch) > offset],
        )
        for offset in range(1, max(map(len, stretches), default=0))
    ]


def events_of(totals: abc.Iterable[Total], codes: abc.Sequence[str]) -> dict[Event, set[int]]:
    """The events that these totals count, each with the dates on which it may begin."""
    starts: dict[Event, set[int]] = {}
    for total in totals:
        for sequence in counted_sequences(total, codes):
            starts.setdefault(sequence.steps, set()).update(sequence.starts or ())
    return starts


def build_automaton(
    days: int,
    codes: abc.Sequence[str],
    sequences: abc.Sequence[Sequence],
    events: abc.Mapping[Event, abc.Collection[int]],
    most_arcs: int,
    check_clock: abc.Callable[[], None],
) -> Automaton | None:
    """None if it would be too large. `check_clock` may raise an error."""
    matcher = _Matcher(days, codes, sequences, events)
    known: dict[tuple[tuple[int, ...], int], _StateLayer] = {}
    layers: list[_StateLayer] = []
    nodes: tuple[int, ...] = (0,)
    for beginning in matcher.beginning:
        if (nodes, beginning) not in known:
            check_clock()
            known[nodes, beginning] = matcher.layer(nodes, beginning)
        layers.append(known[nodes, beginning])
        nodes, most_arcs = layers[-1].following, most_arcs - len(layers[-1].arcs)
        # Sequences can be left out of a wide automaton, but events cannot.
        if (sequences and len(nodes) > WIDEST) or most_arcs < 0:
            return None
    labels = [label for layer in layers for label in layer.labels]
    graph = _joined(layers)
    return Automaton(
        graph,
        np.repeat(np.arange(days), [len(layer.labels) for layer in layers]),
        np.array([code for code, _ in labels], np.int64),
        np.bincount(graph.arcs[:, LABEL], minlength=len(labels)),
        {
            event: np.array([bool(bit & bits) for _, bits in labels], bool)
            for event, bit in matcher.events.items()
        },
    )


class _Matcher:
    def __init__(
        self,
        days: int,
        codes: abc.Sequence[str],
        sequences: abc.Sequence[Sequence],
        events: abc.Mapping[Event, abc.Collection[int]],
    ) -> None:
        self.beginning = [0] * days  # the first steps that each date may take
        self._codes, self._matching, self._bits = codes, [0] * len(codes), 0
        last_steps = [(self._add(sequence), sequence.cost) for sequence in sequences]
        self._banned = sum(bit for bit, cost in last_steps if cost is None)
        self._costs = {bit: cost for bit, cost in last_steps if cost is not None}
        self.events = {
            event: self._add(Sequence(event, starts=starts)) for event, starts in events.items()
        }

    def layer(self, nodes: tuple[int, ...], beginning: int) -> _StateLayer:
        priced, events = sum(self._costs), sum(self.events.values())
        moves = []
        for tail, node in enumerate(nodes):
            for code, matching in enumerate(self._matching):
                steps = (node << 1 | beginning) & matching
                if not steps & self._banned:
                    cost = self._cost(steps) if steps & priced else 0
                    moves.append((tail, steps & ~(priced | events), (code, steps & events), cost))
        heads = {state: n for n, state in enumerate(sorted({head for _, head, _, _ in moves}))}
        labels = {one: n for n, one in enumerate(sorted({label for _, _, label, _ in moves}))}
        arcs = [(tail, heads[head], labels[label], cost) for tail, head, label, cost in moves]
        return _StateLayer(np.array(arcs, np.uint32).reshape(-1, 4), tuple(heads), list(labels))

    def _add(self, sequence: Sequence) -> int:
        """Give each step a bit. Returns the last."""
        for start in sequence.starts_within(len(self.beginning)):
            self.beginning[start] |= 1 << self._bits
        for step in sequence.steps:
            for code, name in enumerate(self._codes):
                self._matching[code] |= (name in step) << self._bits
            self._bits += 1
        return 1 << self._bits - 1

    def _cost(self, steps: int) -> int:
        return sum(cost for bit, cost in self._costs.items() if steps & bit)


def _joined(layers: list[_StateLayer]) -> Graph:
    """No sequence is under way after the last date, so the last layer ends at one node."""
    if not layers[-1].following:
        return minimised(np.empty((0, 4), np.uint32), 1)
    sizes = [len(layer.arcs) for layer in layers]
    nodes = np.cumsum([0, 1, *(len(layer.following) for layer in layers)], dtype=np.uint32)
    labels = np.cumsum([0, *(len(layer.labels) for layer in layers)], dtype=np.uint32)
    arcs = np.concatenate([layer.arcs for layer in layers])
    arcs[:, TAIL] += np.repeat(nodes[:-2], sizes)
    arcs[:, HEAD] += np.repeat(nodes[1:-1], sizes)
    arcs[:, LABEL] += np.repeat(labels[:-1], sizes)
    return minimised(arcs, int(nodes[-1]))
