"""All the nurses' choices in a few arrays, for the kernels that go from one nurse to the next."""

from collections import abc
from typing import NamedTuple

import numpy as np

from stage2_ga.period.choices import Choices, Labels
from stage2_ga.period.context import SearchContext
from stage2_ga.period.cover import IDLE, TOP_PRICE
from stage2_ga.period.graph import UNIT, Arcs, Indices
from stage2_ga.period.resources import HARD, OVER, UNDER, Resources, Table
from ward_model.problems.patterns import Ints
from ward_model.solving.compiled import kernel


class Network(NamedTuple):
    """Nurse n has the arcs from `first_arc[n]` on, and the labels from `first_label[n]` on.

    The *rows* are the cover rows, and then each nurse's resources, from `first_resource[n]` on. A
    label adds `amounts` to `rows`. `limits` has each row's LEAST, MOST, UNDER and OVER, with the
    prices in UNITs, and `fixed` what the fixed cells add to it.
    """

    arcs: Arcs
    first_arc: Ints
    first_label: Ints
    first_resource: Ints
    costs: Ints
    rows: Indices
    amounts: Table
    limits: Ints
    fixed: Ints
    fixed_cost: int
    nodes: int  # of the largest graph


def network_of(choices: abc.Sequence[Choices], cover: Ints, context: SearchContext) -> Network:
    labels = joined([nurse.labels for nurse in choices])
    fixed = joined([part for nurse in choices for part in nurse.fixed])
    first_label = np.cumsum([0, *(len(nurse.labels.dates) for nurse in choices)])
    first_resource = np.cumsum([len(cover), *(nurse.resources.size for nurse in choices)])
    rows, amounts = _with_resources(labels.rows, choices, (first_label, first_resource), context)
    own_limits = (_own_limits(nurse.resources) for nurse in choices if nurse.resources.size)
    limits = np.concatenate([cover, *own_limits])
    first_arc = np.cumsum([0, *(nurse.graph.size for nurse in choices)])
    arcs = np.empty((first_arc[-1], 4), np.uint32)
    for nurse, first in zip(choices, first_arc.tolist(), strict=False):
        context.check()
        arcs[first : first + nurse.graph.size] = nurse.graph.arcs
    counts = np.bincount(fixed.rows.ravel(), minlength=len(limits))
    counts[IDLE] = 0
    return Network(
        arcs=arcs,
        first_arc=first_arc,
        first_label=first_label,
        first_resource=first_resource,
        costs=labels.costs,
        rows=rows,
        amounts=amounts,
        limits=limits,
        fixed=counts,
        fixed_cost=int(fixed.costs.sum()),
        nodes=max(len(nurse.graph.first) for nurse in choices),
    )


def joined(parts: abc.Sequence[Labels]) -> Labels:
    return Labels(*map(np.concatenate, zip(*parts, strict=True)))


def _with_resources(
    cover_rows: Indices,
    choices: abc.Sequence[Choices],
    firsts: tuple[Ints, Ints],
    context: SearchContext,
) -> tuple[Indices, Table]:
    """Each label's rows and amounts: its cover rows, and then the resources that it adds to."""
    (first_label, first_resource), shared = firsts, cover_rows.shape[1]
    dualised = [nurse for nurse, own in enumerate(choices) if own.resources.size]
    depth = shared + max(
        (_most_resources(choices[nurse].resources.amounts) for nurse in dualised), default=0
    )
    rows = np.full((len(cover_rows), depth), IDLE, np.uint32)
    amounts = np.zeros(rows.shape, np.int32)
    rows[:, :shared], amounts[:, :shared] = cover_rows, cover_rows != IDLE
    for nurse in dualised:
        context.check()
        own, label = choices[nurse].resources.amounts, first_label[nurse]
        _list_resources(own, first_resource[nurse], shared, rows[label:], amounts[label:])
    return rows, amounts


@kernel
def _most_resources(own: Table) -> int:
    most = 0
    for label in range(len(own)):
        count = 0
        for k in range(own.shape[1]):
            count += own[label, k] != 0
        most = max(most, count)
    return most


@kernel
def _list_resources(own: Table, first_row: int, shared: int, rows: Indices, amounts: Table) -> None:
    for label in range(len(own)):
        entry = shared
        for k in range(own.shape[1]):
            if own[label, k]:
                rows[label, entry], amounts[label, entry] = first_row + k, own[label, k]
                entry += 1


def _own_limits(resources: Resources) -> Ints:
    limits = resources.limits[:, : OVER + 1].copy()
    prices, top = limits[:, UNDER:], TOP_PRICE // resources.steps[:, None]
    limits[:, UNDER:] = np.where(prices == HARD, top, np.minimum(prices * UNIT, top))
    return limits
