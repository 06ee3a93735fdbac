"""Embedding resources in a nurse's graph, so that every path keeps their limits.

While the graph stays small, it gets a node for each level that a resource can have, and loses no
line. Past that, a beam search keeps only the likely levels, and so only some of her lines.
"""

import numpy as np

from stage2_ga.period.budget import passing_arcs
from stage2_ga.period.choices import Choices, CodeArray
from stage2_ga.period.context import SearchContext
from stage2_ga.period.graph import Flags, Graph, minimised, pruned, restricted
from stage2_ga.period.lanes import FEW, ranges
from stage2_ga.period.paths import reduced_cost_within, reduced_costs_of
from stage2_ga.period.product import Beam, product
from stage2_ga.period.resource_prices import best_prices, priced_weights
from stage2_ga.period.resources import HARD, LEAST, MOST, OVER, UNDER, Resources
from ward_model.problems.patterns import Ints

STEERING = 4  # in cost scales: a beam's dislike of a node that is heading past a limit
TRIES = 4  # of a beam, each wider and more firmly steered than the last
BEFORE = 30  # arcs a date that go into a beam, for each unit of its width
AFTER = 2  # and those that are kept from it
PRICE_STEPS = 40  # subgradient steps on her own resources, before each further try
SHORT = 14  # dates, at most, of a resource that is embedded together with its like


def embed_resources(choices: Choices, most_arcs: int) -> Choices | None:
    """The same lines, with one resource after another embedded while the graph stays this small."""
    graph, resources = choices.graph, choices.resources
    if not resources.size or 2 * graph.size > most_arcs:
        return choices
    left = _by_importance(choices)
    nothing = np.zeros(len(choices.labels.dates), np.int64)
    while left and 2 * graph.size <= most_arcs:
        beam = Beam(nothing, nothing[:1], most_arcs, most_arcs)
        arcs, nodes, whole = product(graph, resources.only(left[:1]), beam)
        if not whole:
            break
        graph, left = minimised(arcs, nodes), left[1:]
        if not graph.size:
            return None
    return choices._replace(resources=resources.only(left)).on(graph)


def embed_short_resources(choices: Choices, most_arcs: int) -> Choices | None:
    """The same lines, with many resources of a few dates each embedded at once, if there is room.

    Such a resource adds nodes only on its own dates, so the graph grows no faster than the period.
    """
    for is_hard in (True, False):
        resources, nothing = choices.resources, np.zeros(len(choices.labels.dates), np.int64)
        if resources.size <= FEW:
            break
        is_short = (_date_spans(choices) < SHORT) & (_are_hard(resources) == is_hard)
        if 2 * np.count_nonzero(is_short) <= FEW:
            continue
        beam = Beam(nothing, nothing[:1], most_arcs, most_arcs)
        arcs, nodes, whole = product(choices.graph, resources.only(np.flatnonzero(is_short)), beam)
        if whole:
            others = choices._replace(resources=resources.only(np.flatnonzero(~is_short)))
            if (embedded := others.on(minimised(arcs, nodes))) is None:
                return None
            choices = embedded
    return choices


def likely_lines(
    choices: Choices, weights: Ints, width: int, context: SearchContext
) -> Choices | None:
    """Legal lines of low weight, from a beam of `width` nodes a date. None proves nothing."""
    graph, resources, layers = choices.graph, choices.resources, choices.layers
    widest = max(2, passing_arcs(context.megabytes, resources.size) // len(weights))
    for attempt in range(TRIES):
        if attempt:  # her limits come before her wishes now
            context.check()
            weights, strides = weights // 4, 1 + context.cost_scale // resources.steps
            prices = best_prices(graph.arcs, resources, weights, strides, PRICE_STEPS)
            resources = resources.priced(prices)
        looked_at = BEFORE * width * 8**attempt * layers
        part = _best_part(graph, priced_weights(weights, resources), looked_at)
        wide = min(width * 2**attempt, widest)
        steering = 1 + STEERING * context.cost_scale * 4**attempt // resources.steps
        beam = Beam(weights, steering, wide, (wide + 1) * len(weights))
        if (exact := minimised(*product(part, resources, beam)[:2])).size:
            return _exactly(choices, _best_part(exact, weights, AFTER * width * layers))
    return None


def one_line(choices: Choices, line: CodeArray) -> Choices | None:
    """This line alone, if it is among her choices."""
    labels, nothing = choices.labels, np.zeros(len(choices.labels.dates), np.int64)
    path = restricted(choices.graph, labels.codes == line[labels.dates])
    if path.size:
        beam = Beam(nothing, choices.resources.steps, 1, path.size)
        path = minimised(*product(path, choices.resources, beam)[:2])
    return _exactly(choices, path) if path.size else None


def _exactly(choices: Choices, graph: Graph) -> Choices:
    return choices._replace(graph=graph, resources=choices.resources.only([]))


def _best_part(graph: Graph, weights: Ints, arcs: int) -> Graph:
    if graph.size <= arcs:
        return graph
    reduced_costs = reduced_costs_of(graph.arcs, weights)[1]
    return pruned(graph, reduced_costs, reduced_cost_within(reduced_costs, arcs))


def _by_importance(choices: Choices) -> list[int]:
    """The order in which to embed the resources.

    Hard ones come before soft ones, but a soft one that counts what a hard one does follows it at
    once, since it adds almost no nodes. Within that, those that span few dates come first, as they
    add few nodes too. Then come those with a least that binds, and then the tightest.
    """
    resources, dates = choices.resources, choices.labels.dates
    low, high = ranges(choices.graph.arcs, resources.amounts)
    room = (resources.limits[:, MOST] - low) / (high - low + 1)
    order = np.lexsort(
        (room, low >= resources.limits[:, LEAST], 2 * _date_spans(choices) > dates[-1] - dates[0])
    )
    hard = _are_hard(resources)
    if hard.all():
        return [int(resource) for resource in order]
    places: dict[bytes, int] = {}
    by_hardness = sorted(map(int, order), key=lambda resource: not hard[resource])
    twins = {
        column: places.setdefault(resources.amounts[:, column].tobytes(), len(places))
        for column in by_hardness
    }
    return sorted(by_hardness, key=twins.__getitem__)


def _date_spans(choices: Choices) -> Ints:
    """For each resource, from the first date that adds to it until the last."""
    adds, dates = choices.resources.amounts != 0, choices.labels.dates
    return np.asarray(dates[::-1][adds[::-1].argmax(axis=0)] - dates[adds.argmax(axis=0)])


def _are_hard(resources: Resources) -> Flags:
    return np.asarray((resources.limits[:, [UNDER, OVER]] == HARD).all(axis=1))
