"""Runs against the best known costs, which come from outside and prove nothing."""

from collections.abc import Mapping, Sequence
from statistics import fmean
from typing import NamedTuple

from offduty.research.experiment.references import RunRecord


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
    gaps = [relative_gap(x.cost, best_known[x.instance]) for x in listed if x.cost is not None]
    return Standing(
        runs=len(listed),
        no_roster=len(listed) - len(gaps),
        reached=sum(gap <= 0 for gap in gaps),
        below=sum(gap < 0 for gap in gaps),
        mean_gap=fmean(gaps) if gaps else None,
        worst_gap=max(gaps, default=None),
    )
