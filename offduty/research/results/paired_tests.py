"""Wilcoxon signed-rank tests between solvers, paired by instance, with Holm's correction.

The instance is the unit: runs on one instance are not independent evidence about the next.
"""

import math
from collections.abc import Callable, Sequence
from itertools import combinations
from statistics import fmean, median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from offduty.research.results.references import RunRecord
from offduty.research.results.summary import grouped

LEVEL = 0.05
ALL_SIGNS = 13  # up to this many differences, every choice of signs is counted

Runs = Sequence[RunRecord]


class PairedTest(NamedTuple):
    """`wins`, `ties` and `losses` count instances, as `first` sees them.

    For "cost", `effect` is the chance that a run of `first` beats one of `second`, with a draw as
    a half. For "time", it is the geometric mean of `first`'s median time over `second`'s.
    """

    measure: str
    first: str
    second: str
    wins: int
    ties: int
    losses: int
    effect: float
    p: float
    adjusted_p: float
    better: str | None


def paired_tests(rows: Sequence[RunRecord]) -> list[PairedTest]:
    """Every pair of solvers, on cost and on time. The correction is over all of them together."""
    solvers = {
        name: list(grouped(runs, lambda row: row.instance).values())
        for name, runs in grouped(rows, lambda row: row.solver).items()
    }
    measures: dict[str, tuple[Callable[[Runs, Runs], float | None], Callable[[float], float]]] = {
        "cost": (_cost_lead, lambda lead: 0.5 + lead),
        "time": (_time_lead, lambda lead: math.exp(-lead)),
    }
    found = []
    for measure, (lead_on, effect_of) in measures.items():
        for first, second in combinations(solvers, 2):
            pairs = zip(solvers[first], solvers[second], strict=True)
            if leads := [lead for pair in pairs if (lead := lead_on(*pair)) is not None]:
                found.append(_test(measure, first, second, leads, effect_of(fmean(leads))))
    return [
        test._replace(adjusted_p=p, better=test.better if p < LEVEL else None)
        for test, p in zip(found, holm([test.p for test in found]), strict=True)
    ]


def holm(p_values: Sequence[float]) -> list[float]:
    adjusted, floor = list(p_values), 0.0
    for rank, index in enumerate(sorted(range(len(p_values)), key=p_values.__getitem__)):
        adjusted[index] = floor = min(1.0, max(floor, (len(p_values) - rank) * p_values[index]))
    return adjusted


def _test(measure: str, first: str, second: str, leads: list[float], effect: float) -> PairedTest:
    from scipy import stats

    unequal = np.array([lead for lead in leads if lead])
    ranks = np.sign(unequal) * stats.rankdata(np.abs(unequal))
    if len(ranks) < 2:
        p = 1.0
    elif len(ranks) <= ALL_SIGNS:  # exact even with tied ranks, and far quicker than `wilcoxon`
        p = stats.permutation_test((ranks,), np.sum, permutation_type="samples").pvalue
    else:
        p = stats.wilcoxon(unequal).pvalue
    wins, ties = int((ranks > 0).sum()), len(leads) - len(ranks)
    ahead = first if ranks.sum() > 0 else second
    return PairedTest(
        measure, first, second, wins, ties, len(ranks) - wins, effect, float(p), float(p), ahead
    )


def _cost_lead(first: Runs, second: Runs) -> float:
    """Vargha and Delaney's A, less a half. A run without a roster loses to any with one."""
    ours, theirs = _costs(first), _costs(second)
    beaten = len(theirs) - np.searchsorted(theirs, ours, "right")
    beaten_by = np.searchsorted(theirs, ours, "left")
    return int((beaten - beaten_by).sum()) / (2 * len(ours) * len(theirs))


def _costs(runs: Runs) -> NDArray[np.float64]:
    return np.sort([math.inf if run.cost is None else float(run.cost) for run in runs])


def _time_lead(first: Runs, second: Runs) -> float | None:
    """None where a run failed, since failing early is not speed."""
    if any(run.fault for run in (*first, *second)):
        return None
    ours, theirs = (max(median(run.seconds for run in runs), 1e-6) for runs in (first, second))
    return math.log(theirs / ours)
