"""Counts and averages over a group of runs."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from statistics import fmean, median
from typing import NamedTuple, TypeVar

from offduty.research.experiment.references import RunRecord
from offduty.research.experiment.runs import NEAR

Key = TypeVar("Key")
Item = TypeVar("Item")


class Summary(NamedTuple):
    """`no_roster` includes the `failed` runs, which were invalid or in error.

    `optimal` counts runs at a proved optimum, and `proved` those that gave the proof themselves.
    `within_3` includes both. Costs and gaps are over the runs with a roster, and None without any.
    """

    runs: int
    no_roster: int
    failed: int
    optimal: int
    within_3: int
    proved: int
    best_cost: int | None
    mean_cost: float | None
    mean_gap: float | None
    median_gap: float | None
    worst_gap: int | None
    mean_relative_gap: float | None
    median_seconds: float
    total_seconds: float


def summarise(rows: Sequence[RunRecord]) -> Summary:
    gaps = [row.gap for row in rows if row.gap is not None]
    costs = [row.cost for row in rows if row.cost is not None]
    shares = [share for row in rows if (share := row.relative_gap) is not None]
    return Summary(
        runs=len(rows),
        no_roster=len(rows) - len(gaps),
        failed=sum(bool(row.fault) for row in rows),
        optimal=gaps.count(0),
        within_3=sum(gap <= NEAR for gap in gaps),
        proved=sum(row.status == "optimal" for row in rows),
        best_cost=min(costs, default=None),
        mean_cost=fmean(costs) if gaps else None,
        mean_gap=fmean(gaps) if gaps else None,
        median_gap=float(median(gaps)) if gaps else None,
        worst_gap=max(gaps, default=None),
        mean_relative_gap=fmean(shares) if gaps else None,
        median_seconds=median(row.seconds for row in rows),
        total_seconds=sum(row.seconds for row in rows),
    )


def grouped(rows: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups: dict[Key, list[Item]] = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return dict(groups)
