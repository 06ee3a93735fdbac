"""Counts and averages over a group of runs."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from statistics import fmean, median
from typing import NamedTuple, TypeVar

from offduty.research.results.references import RunRecord
from offduty.research.running.runs import NEAR
from ward_model.solving.statistics import COUNTS, Statistics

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


class Standing(NamedTuple):
    """Over the runs on instances with a best known cost. `reached` includes `below`.

    The gaps are shares of that cost, over the runs with a roster.
    """

    runs: int
    no_roster: int
    reached: int
    below: int
    mean_gap: float | None
    worst_gap: float | None


def relative_gap(cost: int, best_known: int) -> float:
    """Below 0 for a better cost. Where the best known is 0, each unit counts as all of it."""
    return (cost - best_known) / max(best_known, 1)


def standing(rows: Sequence[RunRecord], best_known: Mapping[str, int]) -> Standing:
    listed = [row for row in rows if row.instance in best_known]
    gaps = [
        relative_gap(row.cost, best_known[row.instance]) for row in listed if row.cost is not None
    ]
    return Standing(
        runs=len(listed),
        no_roster=len(listed) - len(gaps),
        reached=sum(gap <= 0 for gap in gaps),
        below=sum(gap < 0 for gap in gaps),
        mean_gap=fmean(gaps) if gaps else None,
        worst_gap=max(gaps, default=None),
    )


class Work(NamedTuple):
    """What the runs did, by the solver's own account. Each mean is over the runs that gave one.

    `found_by` counts runs by what found their best roster, with the commonest first.
    `proved_before_breeding` counts runs too, and is None for a solver that counts no children.
    """

    means: dict[str, float]
    found_by: dict[str, int]
    proved_before_breeding: int | None


def total_work(runs: Sequence[tuple[RunRecord, Statistics]]) -> Work:
    counts = {
        name: [count for _, did in runs if (count := getattr(did, name)) is not None]
        for name in COUNTS
    }
    finders = Counter(did.found_by for row, did in runs if did.found_by and row.cost is not None)
    unbred = sum(row.status == "optimal" and did.children == 0 for row, did in runs)
    return Work(
        means={name: fmean(given) for name, given in counts.items() if given},
        found_by=dict(finders.most_common()),
        proved_before_breeding=unbred if counts["children"] else None,
    )


def grouped(rows: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups: dict[Key, list[Item]] = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return dict(groups)
