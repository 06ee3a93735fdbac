"""All the nurses' choices in a few arrays, for the kernels that go from one nurse to the next."""

from collections import abc
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stage2_ga.period.choices import Choices, Labels
from stage2_ga.period.counters import HARD, OVER, UNDER, Counters
from stage2_ga.period.cover import IDLE, TOP_PRICE
from stage2_ga.period.graph import UNIT, Arcs, Indices
from ward_model.problem import Ints


class Network(NamedTuple):
    """Nurse n has the arcs from `first_arc[n]` on, and the labels from `first_label[n]` on.

    The *rows* are the cover rows, and then each nurse's counters, from `first_counter[n]` on. A
    label adds `amounts` to `rows`. `limits` has each row's LEAST, MOST, UNDER and OVER, with the
    prices in UNITs, and `fixed` what the fixed cells add to it.
    """

    arcs: Arcs
    first_arc: Ints
    first_label: Ints
    first_counter: Ints
    costs: Ints
    rows: Indices
    amounts: NDArray[np.int32]
    limits: Ints
    fixed: Ints
    fixed_cost: int
    nodes: int  # of the largest graph


def network_of(choices: abc.Sequence[Choices], cover: Ints) -> Network:
    labels = joined([nurse.labels for nurse in choices])
    fixed = joined([part for nurse in choices for part in nurse.fixed])
    first_label = np.cumsum([0, *(len(nurse.labels.dates) for nurse in choices)])
    first_counter = np.cumsum([len(cover), *(nurse.counters.size for nurse in choices)])
    rows, amounts, limits = labels.rows, (labels.rows != IDLE).astype(np.int32), cover
    if first_counter[-1] > len(cover):
        counters = [nurse.counters for nurse in choices]
        own_rows, own_amounts = _own_rows(counters, first_label, first_counter)
        rows, amounts = np.hstack([rows, own_rows]), np.hstack([amounts, own_amounts])
        limits = np.concatenate([cover, *map(_own_limits, counters)])
    counts = np.bincount(fixed.rows.ravel(), minlength=len(limits))
    counts[IDLE] = 0
    return Network(
        arcs=np.concatenate([nurse.graph.arcs for nurse in choices]),
        first_arc=np.cumsum([0, *(nurse.graph.size for nurse in choices)]),
        first_label=first_label,
        first_counter=first_counter,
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


def _own_rows(
    counters: list[Counters], first_label: Ints, first_counter: Ints
) -> tuple[Indices, NDArray[np.int32]]:
    depth = max(int(np.count_nonzero(own.amounts, axis=1).max()) for own in counters)
    rows = np.full((first_label[-1], depth), IDLE, np.uint32)
    amounts = np.zeros(rows.shape, np.int32)
    for own, label, row in zip(counters, first_label, first_counter, strict=False):
        labels, columns = np.nonzero(own.amounts)
        places = label + labels, np.arange(len(labels)) - np.searchsorted(labels, labels)
        rows[places], amounts[places] = row + columns, own.amounts[labels, columns]
    return rows, amounts


def _own_limits(counters: Counters) -> Ints:
    limits = counters.limits[:, : OVER + 1].copy()
    prices, top = limits[:, UNDER:], TOP_PRICE // counters.steps[:, None]
    limits[:, UNDER:] = np.where(prices == HARD, top, np.minimum(prices * UNIT, top))
    return limits
