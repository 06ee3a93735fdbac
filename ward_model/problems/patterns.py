"""The stage-2 problem: the paper's integer program (section 2) with its sizes left open."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ward_model import limits
from ward_model.errors import InputError
from ward_model.messages.solvers import WeeklyProblems
from ward_model.problems.shift_model import ShiftModel

Ints = NDArray[np.int64]


def pattern_mask(pattern: str) -> int:
    """A string of 0 and 1 as a number whose bit k is slot k."""
    return int(pattern[::-1], 2)


def pattern_text(mask: int, slots: int) -> str:
    """The inverse of `pattern_mask`."""
    return format(mask, f"0{slots}b")[::-1]


def slots_of(masks: Sequence[int]) -> Ints:
    """For each pattern of a ward's week, a 0 or 1 in each of the 14 slots."""
    return np.array(masks, np.int64)[:, None] >> np.arange(14) & 1


@dataclass(frozen=True, eq=False)
class Problem:
    """Give each nurse one of her patterns, so that demand is covered at the least cost.

    Nurses come in any order. Nurse i has grade `grades[i]`, where 1 is the highest, and her
    patterns are `masks[starts[i]:starts[i + 1]]`, with `costs` alongside. `demand[s, k]` counts
    nurses of grade s + 1 or higher in slot k. A ward has 14 slots: seven days, then seven nights.

    With a `shortfall_price`, cover is soft: each nurse missing from each demand row costs that
    much. A `shift_model` states the same problem by nurse, day and shift, for exact solvers.
    """

    demand: Ints
    grades: Ints
    starts: Ints
    masks: Ints
    costs: Ints
    shortfall_price: int | None = None
    shift_model: ShiftModel | None = None

    def __post_init__(self) -> None:
        # One array type, so that each compiled kernel needs one signature.
        for name in ("demand", "grades", "starts", "masks", "costs"):
            object.__setattr__(self, name, np.array(getattr(self, name), np.int64, order="C"))
        self._check_shape()
        self._check_values()

    @classmethod
    def from_patterns(
        cls,
        demand: Sequence[Sequence[int]],
        nurses: Sequence[tuple[int, Mapping[str, int]]],
        shortfall_price: int | None = None,
    ) -> Problem:
        """Build a problem from each nurse's grade and the costs of her patterns.

        >>> Problem.from_patterns([[1, 0]], [(1, {"10": 4, "01": 0})]).cost_of(["10"])
        4
        """
        slots = len(demand[0]) if len(demand) else 0
        patterns = [pattern for _, costs in nurses for pattern in costs]
        if any(len(pattern) != slots or pattern.strip("01") for pattern in patterns):
            raise InputError(WeeklyProblems.DIGITS(slots=slots))
        return cls(
            np.array(demand),
            np.array([grade for grade, _ in nurses]),
            np.cumsum([0, *(len(costs) for _, costs in nurses)]),
            np.array([pattern_mask(pattern) for pattern in patterns]),
            np.array([cost for _, costs in nurses for cost in costs.values()]),
            shortfall_price,
        )

    @property
    def num_nurses(self) -> int:
        return len(self.grades)

    @property
    def num_grades(self) -> int:
        return int(self.demand.shape[0])

    @property
    def num_slots(self) -> int:
        return int(self.demand.shape[1])

    def patterns_of(self, nurse: int) -> dict[str, int]:
        """The nurse's patterns, each with its cost."""
        own = slice(self.starts[nurse], self.starts[nurse + 1])
        pairs = zip(self.masks[own].tolist(), self.costs[own].tolist(), strict=True)
        return {pattern_text(mask, self.num_slots): cost for mask, cost in pairs}

    def cost_of(self, patterns: Sequence[str]) -> int | None:
        """The cost of one pattern a nurse, or None if they are no solution.

        Every result is judged by this, and no solver searches with it.
        """
        slots = self.num_slots
        if len(patterns) != self.num_nurses:
            return None
        if any(len(pattern) != slots or pattern.strip("01") for pattern in patterns):
            return None
        chosen = np.array([pattern_mask(pattern) for pattern in patterns], np.int64)
        found = np.flatnonzero(self.masks == np.repeat(chosen, np.diff(self.starts)))
        first = np.searchsorted(found, self.starts)
        if (np.diff(first) == 0).any():
            return None
        cost = int(np.minimum.reduceat(self.costs[found], first[:-1]).sum()) if len(found) else 0
        counts_for = self.grades[None, :] <= np.arange(1, self.num_grades + 1)[:, None]
        cover = counts_for @ ((chosen[:, None] >> np.arange(slots)) & 1)
        missing = int(np.maximum(self.demand - cover, 0).sum())
        if self.shortfall_price is None:
            return None if missing else cost
        return cost + missing * self.shortfall_price

    def _check_shape(self) -> None:
        if self.demand.ndim != 2 or not 1 <= self.num_grades <= limits.MAX_GRADES:
            raise InputError(WeeklyProblems.GRADES(most=limits.MAX_GRADES))
        if not 1 <= self.num_slots <= limits.MAX_SLOTS:
            raise InputError(WeeklyProblems.SLOTS(most=limits.MAX_SLOTS))
        if self.num_nurses > limits.MAX_PROBLEM_NURSES or len(self.masks) > limits.MAX_PATTERNS:
            raise InputError(
                WeeklyProblems.TOO_LARGE(
                    nurses=limits.MAX_PROBLEM_NURSES, patterns=limits.MAX_PATTERNS
                )
            )
        if (
            len(self.starts) != self.num_nurses + 1
            or self.starts[0] != 0
            or not self.starts[-1] == len(self.masks) == len(self.costs)
            or (np.diff(self.starts) < 1).any()
        ):
            raise InputError(WeeklyProblems.UNMATCHED())

    def _check_values(self) -> None:
        for name, values, least, most in (
            ("demand", self.demand, 0, limits.MAX_PROBLEM_NURSES),
            ("grade", self.grades, 1, self.num_grades),
            ("pattern mask", self.masks, 0, 2**self.num_slots - 1),
            ("cost", self.costs, 0, limits.MAX_COST),
            ("shortfall price", np.array([self.shortfall_price or 0]), 0, limits.MAX_COST),
        ):
            if ((values < least) | (values > most)).any():
                raise InputError(WeeklyProblems.OUT_OF_RANGE(name=name, least=least, most=most))


def dearest_roster(problem: Problem) -> int:
    """No solution costs more. A bound above it proves that there is none."""
    patterns = np.maximum.reduceat(problem.costs, problem.starts[:-1]).sum()
    return int(patterns + (problem.shortfall_price or 0) * problem.demand.sum())


def listed_problem(model: ShiftModel, shortfall_price: int | None) -> Problem:
    """List every legal week as a pattern. The problem keeps this model for exact solvers."""
    nurses, (days, shifts) = len(model.costs), model.cover.shape
    weeks = model.rules.legal_weeks(days)
    if not len(weeks):
        raise InputError(WeeklyProblems.NO_LEGAL_WEEK())
    if nurses * len(weeks) > limits.MAX_PATTERNS:
        raise InputError(
            WeeklyProblems.TOO_MANY_WEEKS(nurses=nurses, weeks=len(weeks), most=limits.MAX_PATTERNS)
        )
    masks = ((weeks < shifts) << (np.arange(days) * shifts + weeks)).sum(axis=1)
    costs = np.zeros((nurses, len(weeks)), np.int64)
    for day in range(days):
        costs += model.costs[:, day, weeks[:, day]]
    return Problem(
        demand=model.cover.reshape(1, -1),
        grades=np.ones(nurses, np.int64),
        starts=np.arange(nurses + 1) * len(weeks),
        masks=np.tile(masks, nurses),
        costs=costs.ravel(),
        shortfall_price=shortfall_price,
        shift_model=model,
    )
