"""Lagrange multipliers for the two things that one flow cannot see.

A flow counts each day's earlies once, and not once for each grade. And it turns each run by itself,
although a nurse's mix of earlies and lates joins her runs. So the limits on the earlies of each
level and day are relaxed, and each turn is valued by the nurse's best whole week at the
multipliers. A *level* is a grade and all those above it.
"""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np
from numpy.typing import NDArray

from stage3_flow.runs import DayRun, nurse_cost
from ward_model.shifts import EARLY, LATE
from ward_model.weekly.week import Counts, Week

Floats = NDArray[np.float64]

RULED_OUT = 1e7  # the cost of what may not be chosen
NOISE = 0.6  # the most that is added to a week's cost, so that a nurse's runs agree on one week
STEP = 5.0  # the step size is this, times the temperature, over the nurses on duty
MOMENTUM = 0.7  # the share of the last step that is added to the next
SETTLED = 0.9  # a nurse with this share on one week is as good as fixed


class SmoothedDual:
    """The Lagrangian dual with a softmin in place of each minimum, maximised by gradient ascent.

    Each nurse is shared among her possible weeks in proportion to exp(-value / temperature). A
    multiplier rises while there are too many earlies to leave enough lates, and falls while there
    are too few.
    """

    def __init__(self, week: Week, by_nurse: Sequence[Sequence[DayRun]], on_duty: Counts) -> None:
        self._by_nurse = by_nurse
        self._weeks = [list(product(*(run.costs for run in runs))) for runs in by_nurse]
        shape = len(by_nurse), max(map(len, self._weeks))
        self._true_costs, masks = np.full(shape, RULED_OUT), np.zeros(shape, np.int64)
        for index, (runs, weeks) in enumerate(zip(by_nurse, self._weeks, strict=True)):
            costs = [nurse_cost(week, runs, turns) for turns in weeks]
            self._true_costs[index, : len(weeks)] = costs
            starts = sum(1 << run.first for run in runs)
            ends = [sum(1 << turn for turn in turns) for turns in weeks]
            masks[index, : len(weeks)] = np.subtract(ends, starts)  # a bit for each early
        self._earlies = (masks[:, :, None] >> np.arange(7) & 1).astype(np.float64)
        self._costs = self._true_costs + NOISE * np.random.default_rng(0).random(shape)
        grades = np.array([runs[0].grade for runs in by_nurse])
        self._counts_at_level = (grades <= np.arange(week.num_grades)[:, None]).astype(np.float64)

        self._least = np.array(week.demand[EARLY])
        self._most = np.array(on_duty) - week.demand[LATE]
        self._step_size = STEP / np.maximum(on_duty, 1)
        # The level of all grades also pays for spare staff who are shared unevenly.
        spare = self._most[-1] - self._least[-1]
        self._totals = self._least[-1, :, None] + np.arange(max(spare.max(), 0) + 1)
        self._total_costs = np.full(self._totals.shape, RULED_OUT)
        for day, totals in enumerate(self._totals.tolist()):
            within = totals[: max(spare[day], 0) + 1]
            costs = [week.spare_cost(day, early, on_duty[-1][day] - early) for early in within]
            self._total_costs[day, : len(costs)] = costs
        self._multipliers = np.zeros(self._least.shape)
        self._shares = np.ones(shape)

    def anneal(self, hottest: float, coldest: float, steps: int) -> None:
        """Take so many gradient steps, while the temperature falls geometrically."""
        velocity = np.zeros_like(self._multipliers)
        for temperature in np.geomspace(hottest, coldest, steps):
            self._shares = _softmin(self._values(self._costs), temperature)
            earlies = self._counts_at_level @ (self._shares[:, None] @ self._earlies)[:, 0]
            step = temperature * self._step_size
            unlimited = earlies + self._multipliers / step
            wanted = np.minimum(np.maximum(unlimited, self._least), self._most)
            wanted[-1] = (_softmin(self._total_values(), temperature) * self._totals).sum(axis=1)
            velocity = MOMENTUM * velocity + step * (earlies - wanted)
            self._multipliers += velocity

    def fix_most_fractional(self) -> bool:
        """Fix the least decided nurse to her likeliest week. False if she was settled already."""
        likeliest = self._shares.max(axis=1)
        nurse = int(likeliest.argmin())
        others = np.arange(self._costs.shape[1]) != self._shares[nurse].argmax()
        self._costs[nurse, others] = RULED_OUT
        return bool(likeliest[nurse] < SETTLED)

    def bound(self) -> float:
        """No split without a quick return costs less."""
        by_grade = self._multipliers[:-1]
        limits = np.where(by_grade > 0, self._most[:-1], self._least[:-1])
        nurses, totals = self._values(self._true_costs), self._total_values()
        return float(
            nurses.min(axis=1).sum() + totals.min(axis=1).sum() - (by_grade * limits).sum()
        )

    def turn_values(self) -> Mapping[DayRun, dict[int, float]]:
        """For each turn of each run, the value of the nurse's best week that has it."""
        found: dict[DayRun, dict[int, float]] = {}
        values = self._values(self._costs).tolist()
        for runs, weeks, by_week in zip(self._by_nurse, self._weeks, values, strict=True):
            dearest_first = sorted(zip(by_week, weeks, strict=False), reverse=True)
            for place, run in enumerate(runs):
                found[run] = {turns[place]: value for value, turns in dearest_first}
        return found

    def running_multipliers(self) -> list[float]:
        """The multipliers on the cover of all grades, summed over the days before each day."""
        return [0.0, *self._multipliers[-1].cumsum().tolist()]

    def _values(self, costs: Floats) -> Floats:
        paid = self._earlies @ (self._counts_at_level.T @ self._multipliers)[:, :, None]
        values: Floats = costs + paid[:, :, 0]
        return values

    def _total_values(self) -> Floats:
        values: Floats = self._total_costs - self._multipliers[-1, :, None] * self._totals
        return values


def _softmin(values: Floats, temperature: float) -> Floats:
    """Shares that add up to 1 along the second axis, and favour the lower values."""
    weights: Floats = np.exp((values.min(axis=1, keepdims=True) - values) / temperature)
    weights /= weights.sum(axis=1, keepdims=True)
    return weights
