"""Each nurse's weekly hours, guessed from the hours that she works in one roster."""

from collections.abc import Mapping, Sequence
from statistics import median, mode
from typing import NamedTuple

FULL_TIME = (35, 36, 37, 37.5, 38, 39, 40)


class _Estimate(NamedTuple):
    hours: float  # a week
    error: float  # what a little over half a shift, more or less, would make of that


def weekly_hours(
    rows: Mapping[str, Sequence[str]], present: Mapping[str, int], paid: Mapping[str, float]
) -> dict[str, float]:
    """Nurses whose hours agree, within their errors, are taken to share a contract.

    The largest such cluster is given its hours first, and so on until none is left.

    Args:
        rows: each nurse's codes.
        present: how many dates she was not on leave.
        paid: the hours of each shift's code.
    """
    usual_shift = mode(paid[code] for row in rows.values() for code in row if code in paid)
    left = {
        nurse: _Estimate(
            7 * sum(paid.get(code, 0) for code in row) / present[nurse],
            7 * 0.6 * max(paid.values()) / present[nurse],
        )
        for nurse, row in rows.items()
        if not paid.keys().isdisjoint(row)
    }
    found: dict[str, float] = {}
    while left:
        clusters = (
            [nurse for nurse, (hours, error) in left.items() if abs(hours - centre) <= error]
            for centre in sorted({estimate.hours for estimate in left.values()})
        )
        cluster = max(clusters, key=len)
        middle = _Estimate(*map(median, zip(*map(left.pop, cluster), strict=True)))
        found |= dict.fromkeys(cluster, _contract_near(middle, usual_shift))
    commonest = mode(found.values())
    return {nurse: found.get(nurse, commonest) for nurse in rows}


def _contract_near(estimate: _Estimate, shift: float) -> float:
    """A whole number of shifts or 37.5, or else other full-time hours, or else to half an hour."""
    hours, error = estimate
    usual = (shift * round(hours / shift), 37.5)
    choices = [choice for choice in usual if abs(choice - hours) < error * 0.75]
    choices = choices or [choice for choice in FULL_TIME if abs(choice - hours) <= 0.5]
    near = min(choices, key=lambda choice: abs(choice - hours), default=round(2 * hours) / 2)
    return round(min(max(near, 0.5), 168), 2)
