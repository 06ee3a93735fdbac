"""The Lagrangian relaxation: cover rows and some resources are priced, and no longer enforced."""

from collections import abc
from contextlib import contextmanager
from functools import cached_property
from itertools import pairwise
from operator import mul

import numpy as np

from stage2_ga.period.augmented_lagrangian import (
    BITS,
    WHOLE,
    PrimalDual,
    SweepSettings,
    sweep_primal_dual,
)
from stage2_ga.period.choices import Choices, CodeArray, Labels
from stage2_ga.period.context import SearchContext
from stage2_ga.period.graph import LABEL, NEVER, UNIT, Graph, Indices, pruned
from stage2_ga.period.network import joined, network_of
from stage2_ga.period.paths import reduced_costs_of
from stage2_ga.period.resources import LEAST, MOST, PRICE
from stage2_ga.period.shortlists import new_shortlists, refresh
from ward_model.problems.patterns import Ints

ARCS_A_CALL = 500_000  # so that the clock is seen every few milliseconds
TIE_BREAK = 4  # the most noise on a weight, where a whole cost is UNIT
DUAL_STEP = 0.5  # the share of the way to its price that a multiplier moves in a sweep
SWEEPS, ARCS_A_DATE = 10, 15  # in a round of pricing, and in each shortlist that it chooses


class Relaxation:
    """Some choices, with a price (a Lagrange multiplier) on each row and a flow for each nurse.

    `dualised` lists the nurses who have resources that are rows, and not embedded in their graphs.
    Penalties, pulls and noise are given in multiples of the cost scale.
    """

    def __init__(
        self, choices: abc.Sequence[Choices], cover: Ints, prices: Ints, context: SearchContext
    ) -> None:
        self.choices, self.cover, self.context = choices, cover, context
        self.network = network = network_of(choices, cover, context)
        context.check()
        self.lists = new_shortlists(network)
        self.layers = np.array([nurse.layers for nurse in choices])
        self.dualised = [place for place, nurse in enumerate(choices) if nurse.resources.size]
        dualised = [choices[place].resources for place in self.dualised]
        multipliers = np.concatenate([prices, *(own.limits[:, PRICE] for own in dualised)])
        self.primal_dual = PrimalDual(
            label_flows=np.zeros(len(network.costs), np.int64),
            activity=network.fixed * WHOLE,
            multipliers=multipliers.astype(np.float64),
            penalty_scales=np.concatenate(
                [np.ones(len(cover)), *(own.steps**-2.0 for own in dualised)]
            ),
            penalty_factors=np.ones(len(multipliers)),
            violation_signs=np.zeros(len(multipliers), np.int64),
        )
        cuts = np.flatnonzero(np.diff(network.first_arc[:-1] // ARCS_A_CALL)) + 1
        self._batches = list(pairwise([0, *cuts.tolist(), len(choices)]))
        context.work += len(network.arcs) + 20_000 * len(choices)

    @property
    def prices(self) -> Ints:
        """Of the cover rows."""
        return self.primal_dual.multipliers[: len(self.cover)].astype(np.int64)

    @property
    def is_roster(self) -> bool:
        """Each nurse is all but wholly on one line, and that line is legal."""
        label_flows = self.primal_dual.label_flows
        return not self.dualised and bool(
            np.minimum(label_flows, WHOLE - label_flows).sum() < WHOLE // 100
        )

    @cached_property
    def labels(self) -> Labels:
        return joined([nurse.labels for nurse in self.choices])

    def priced_choices(self) -> list[Choices]:
        """The choices, with today's prices on their resources."""
        first, multipliers = (
            self.network.first_resource,
            self.primal_dual.multipliers.astype(np.int64),
        )
        return [
            x._replace(resources=x.resources.priced(multipliers[start:end])) if end > start else x
            for x, (start, end) in zip(self.choices, pairwise(first.tolist()), strict=True)
        ]

    def weights(self, pull: float = 0, noise: float = 0, *, resources: bool = True) -> Ints:
        """Each label's cost, less its prices, the `pull` of its flow and some `noise`."""
        network, cost_scale = self.network, self.context.cost_scale
        prices = self.primal_dual.multipliers.astype(np.int64)
        if not resources:
            prices[len(self.cover) :] = 0
        weights = network.costs - np.einsum("ij,ij->i", prices[network.rows], network.amounts)
        weights -= self.context.rng.integers(TIE_BREAK + int(noise * cost_scale), size=len(weights))
        return np.asarray(weights - (int(pull * cost_scale) * self.primal_dual.label_flows >> BITS))

    def refresh(self, arcs_a_date: int, pull: float = 0, noise: float = 0) -> int:
        """Choose new shortlists. Returns a bound, in UNITs, on any roster of the choices."""
        network, weights = self.network, self.weights(pull, noise)
        wanted, least = arcs_a_date * self.layers, np.empty(len(self.choices), np.int64)
        self.context.each(
            lambda batch: refresh(network, self.lists, weights, wanted, *batch, least),
            self._batches,
        )
        self.context.work += 4 * len(network.arcs) + 10 * network.rows.size + 50_000
        return self._paid() + int(sum(least.tolist()))

    def _paid(self) -> int:
        """The cost of the fixed cells, and the price of all that the rows ask of the others."""
        network, prices = self.network, self.primal_dual.multipliers.astype(np.int64)
        asked = np.where(prices > 0, network.limits[:, LEAST], network.limits[:, MOST])
        paid: int = sum(map(mul, prices.tolist(), (asked - network.fixed).tolist()))
        return network.fixed_cost + paid

    def iterate(
        self, sweeps: int, penalty: float, pull: float = 0, dual_step: float = DUAL_STEP
    ) -> None:
        """Make so many sweeps of the method of multipliers, within the shortlists."""
        context = self.context
        settings = SweepSettings(
            float(penalty * context.cost_scale), int(pull * context.cost_scale), float(dual_step)
        )
        arcs = int(self.lists.sizes.sum())
        at_once = 1 + ARCS_A_CALL // arcs
        for done in range(0, sweeps, at_once):
            context.check()
            more = min(at_once, sweeps - done)
            sweep_primal_dual(
                self.network, self.lists, self.primal_dual, settings, more, context.stream
            )
        context.work += 8 * sweeps * arcs
        context.run.count(pricing_steps=sweeps)

    def price(self, rounds: int, penalty: float, limit: int) -> int:
        """Improve the prices until their bound passes `limit`. Returns the best, in UNITs."""
        bound = -NEVER
        for done in range(rounds + 1):
            bound = max(bound, self.refresh(ARCS_A_DATE))
            if bound > limit * UNIT or done == rounds:
                break
            self.iterate(SWEEPS, penalty)
        return bound

    def warm_up(self) -> None:
        """Find flows for prices that are good already."""
        for penalty in (4, 2, 1):
            self.refresh(ARCS_A_DATE)
            self.iterate(SWEEPS, penalty, dual_step=0)

    def graphs_within(self, limit: int, share: float) -> list[Graph] | None:
        """The arcs that could be in a roster of `limit` or less. None if over this share could."""
        weights = self.weights()

        def reduced_costs(nurse: int) -> tuple[int, Ints]:
            return reduced_costs_of(self.choices[nurse].graph.arcs, weights[self.own(nurse)])

        found = self.context.each(reduced_costs, range(len(self.choices)))
        self.context.work += 8 * len(self.network.arcs)
        slack = limit * UNIT - self._paid() - sum(least for least, _ in found)
        slack = min(max(slack, 0), NEVER)
        if sum(np.count_nonzero(own <= slack) for _, own in found) > share * len(self.network.arcs):
            return None
        nurses = zip(self.choices, found, strict=True)
        return self.context.each(lambda pair: pruned(pair[0].graph, pair[1][1], slack), nurses)

    @contextmanager
    def costs_changed(self, changes: Ints) -> abc.Iterator[None]:
        network = self.network
        self.network = network._replace(costs=network.costs + changes)
        try:
            yield
        finally:
            self.network = network

    def copy(self) -> "Relaxation":
        return self.with_choices(self.priced_choices())

    def with_choices(
        self, choices: abc.Sequence[Choices], prices: Ints | None = None
    ) -> "Relaxation":
        """A copy with other graphs on the same labels. A nurse whose graph stays keeps her flow."""
        new = Relaxation(
            choices, self.cover, self.prices if prices is None else prices, self.context
        )
        firsts = zip(self.network.first_arc, new.network.first_arc, self.lists.sizes, strict=False)
        for nurse, (old, start, size) in enumerate(firsts):
            if choices[nurse].graph is self.choices[nurse].graph:
                own = self.own(nurse)
                new.primal_dual.label_flows[own], new.lists.sizes[nurse] = (
                    self.primal_dual.label_flows[own],
                    size,
                )
                new.lists.places[start : start + size] = self.lists.places[old : old + size]
                new.lists.flows[start : start + size] = self.lists.flows[old : old + size]
        new.lists.thresholds[:] = self.lists.thresholds
        used = np.flatnonzero(new.primal_dual.label_flows)
        added = new.network.amounts[used] * new.primal_dual.label_flows[used, None]
        np.add.at(new.primal_dual.activity, new.network.rows[used].ravel(), added.ravel())
        return new

    def own(self, nurse: int) -> slice:
        """Her labels."""
        return slice(*self.network.first_label[nurse : nurse + 2])

    def lines_of(self, paths: Indices) -> CodeArray:
        """The roster in which each nurse has these labels, and her fixed cells."""
        rows = self._fixed_lines.copy()
        nurses, layers = np.nonzero(np.arange(paths.shape[1]) < self.layers[:, None])
        chosen = self.network.first_label[nurses] + paths[nurses, layers]
        rows[nurses, self.labels.dates[chosen]] = self.labels.codes[chosen]
        return rows

    def only_roster(self) -> CodeArray:
        """Where each graph is down to one path."""
        paths = np.zeros((len(self.choices), self.layers.max()), np.uint32)
        for path, nurse in zip(paths, self.choices, strict=True):
            path[: nurse.graph.size] = nurse.graph.arcs[:, LABEL]
        return self.lines_of(paths)

    @cached_property
    def _fixed_lines(self) -> CodeArray:
        first = self.choices[0]
        rows = np.zeros(
            (len(self.choices), first.layers + sum(len(part.dates) for part in first.fixed)),
            np.int8,
        )
        for row, nurse in zip(rows, self.choices, strict=True):
            for part in nurse.fixed:
                row[part.dates] = part.codes
        return rows
