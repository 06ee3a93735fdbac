"""Lagrange multipliers (prices) for the two things that one flow cannot see.

A flow counts each day's earlies once, and not once for each grade. And it turns each run by itself,
although a nurse's mix of earlies and lates joins her runs. So each demand row gets a price for an
early on each day, and each turn is valued by her best whole week at those prices.
"""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np
from numpy.typing import NDArray

from stage3_flow.runs import Run, nurse_cost
from ward_model.shifts import EARLY, LATE
from ward_model.weekly.week import Counts, Week

Floats = NDArray[np.float64]

RULED_OUT = 1e7
NOISE = 0.6  # breaks ties between a nurse's weeks, so that her runs agree on one of them
STEP, MOMENTUM = 5.0, 0.7


class Prices:
    """Found by gradient ascent on a smoothed dual.

    Each nurse leans to her cheaper weeks, the more so as the temperature falls. A row's price rises
    while it has too many earlies to leave enough lates, and falls while it has too few.
    """

    def __init__(self, week: Week, by_nurse: Sequence[Sequence[Run]], on_duty: Counts) -> None:
        self._by_nurse = by_nurse
        self._weeks = [list(product(*(run.costs for run in runs))) for runs in by_nurse]
        shape = len(by_nurse), max(map(len, self._weeks))
        self._true_costs, masks = np.full(shape, RULED_OUT), np.zeros(shape, np.int64)
        for index, (runs, weeks) in enumerate(zip(by_nurse, self._weeks, strict=True)):
            self._true_costs[index, : len(weeks)] = [nurse_cost(week, runs, x) for x in weeks]
            starts = sum(1 << run.first for run in runs)
            masks[index, : len(weeks)] = [sum(1 << turn for turn in x) - starts for x in weeks]
        self._earlies = (masks[:, :, None] >> np.arange(7) & 1).astype(np.float64)
        self._costs = self._true_costs + NOISE * np.random.default_rng(0).random(shape)
        grades = np.array([runs[0].grade for runs in by_nurse])
        self._counts_in = (grades <= np.arange(week.num_grades)[:, None]).astype(np.float64)

        self._least = np.array(week.demand[EARLY])
        self._most = np.array(on_duty) - week.demand[LATE]
        self._pace = STEP / np.maximum(on_duty, 1)
        # The row for all grades also pays for spare staff who are shared unevenly.
        spare = self._most[-1] - self._least[-1]
        self._totals = self._least[-1, :, None] + np.arange(max(spare.max(), 0) + 1)
        self._total_costs = np.full(self._totals.shape, RULED_OUT)
        for day, totals in enumerate(self._totals.tolist()):
            within = totals[: max(spare[day], 0) + 1]
            costs = [week.spare_cost(day, x, on_duty[-1][day] - x) for x in within]
            self._total_costs[day, : len(costs)] = costs
        self._prices = np.zeros(self._least.shape)
        self._leanings = np.ones(shape)

    def cool(self, hottest: float, coldest: float, steps: int) -> None:
        velocity = np.zeros_like(self._prices)
        for temperature in np.geomspace(hottest, coldest, steps):
            self._leanings = _leanings(self._values(self._costs), temperature)
            earlies = self._counts_in @ (self._leanings[:, None] @ self._earlies)[:, 0]
            step = temperature * self._pace
            wanted = np.minimum(np.maximum(earlies + self._prices / step, self._least), self._most)
            wanted[-1] = (_leanings(self._total_values(), temperature) * self._totals).sum(axis=1)
            velocity = MOMENTUM * velocity + step * (earlies - wanted)
            self._prices += velocity

    def settle_a_doubt(self) -> bool:
        """Hold the nurse who is most torn to her likeliest week. False if nobody is torn."""
        likeliest = self._leanings.max(axis=1)
        torn = int(likeliest.argmin())
        others = np.arange(self._costs.shape[1]) != self._leanings[torn].argmax()
        self._costs[torn, others] = RULED_OUT
        return bool(likeliest[torn] < 0.9)

    def bound(self) -> float:
        """No split without a quick return costs less."""
        by_grade = self._prices[:-1]
        limits = np.where(by_grade > 0, self._most[:-1], self._least[:-1])
        nurses, totals = self._values(self._true_costs), self._total_values()
        return float(
            nurses.min(axis=1).sum() + totals.min(axis=1).sum() - (by_grade * limits).sum()
        )

    def turn_values(self) -> Mapping[Run, dict[int, float]]:
        """For each turn of each run, the value of the nurse's best week that has it."""
        found: dict[Run, dict[int, float]] = {}
        values = self._values(self._costs).tolist()
        for runs, weeks, own in zip(self._by_nurse, self._weeks, values, strict=True):
            dearest_first = sorted(zip(own, weeks, strict=False), reverse=True)
            for place, run in enumerate(runs):
                found[run] = {x[place]: value for value, x in dearest_first}
        return found

    def paid_by_all_grades(self) -> list[float]:
        """For each day, what the earlies before it pay in the row that the flow counts itself."""
        return [0.0, *self._prices[-1].cumsum().tolist()]

    def _values(self, costs: Floats) -> Floats:
        paid = self._earlies @ (self._counts_in.T @ self._prices)[:, :, None]
        values: Floats = costs + paid[:, :, 0]
        return values

    def _total_values(self) -> Floats:
        values: Floats = self._total_costs - self._prices[-1, :, None] * self._totals
        return values


def _leanings(values: Floats, temperature: float) -> Floats:
    """Each row's softmin."""
    weights: Floats = np.exp((values.min(axis=1, keepdims=True) - values) / temperature)
    weights /= weights.sum(axis=1, keepdims=True)
    return weights
