"""The problem of a whole period: a row of codes for each nurse."""

from __future__ import annotations

from collections import abc
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Protocol

from ward_model.problems.period.terms import OFF, Cover, Terms
from ward_model.problems.period.validation import check_problem
from ward_model.problems.period.valuation import cost_by_terms

Rows = abc.Sequence[abc.Sequence[str]]


class Score(NamedTuple):
    """A roster's cost by a public benchmark's own rules, and each hard rule that it breaks."""

    cost: int
    breaches: abc.Sequence[str]


class Scorer(Protocol):
    def score(self, rows: Rows) -> Score: ...


@dataclass(frozen=True, eq=False)
class PeriodProblem:
    """Give each nurse a row that keeps her terms, so that the cover rows hold at the least cost.

    Args:
        days: the number of dates.
        shifts: the shifts' codes. `codes` has the day off, "-", and then these.
        nurses: each nurse's `Terms`.
        cover: the `Cover` rows.
        scorer: for a public benchmark, its rules as its file gives them. It judges every result.

    Raises:
        InputError: a term makes no sense, or the problem is past the limits in docs/limits.md.

    >>> nurse = Terms("A", [[0, 2], [0, 1]])
    >>> problem = PeriodProblem(2, ["D"], [nurse], [Cover(1, ["D"], least=1)])
    >>> problem.cost_of([["-", "D"]]), problem.cost_of([["D", "-"]])
    (1, None)
    """

    days: int
    shifts: abc.Sequence[str]
    nurses: abc.Sequence[Terms] = field(repr=False)
    cover: abc.Sequence[Cover] = field(repr=False)
    scorer: Scorer | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        for name in ("shifts", "nurses", "cover"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        check_problem(self.days, self.codes, self.nurses, self.cover)

    @property
    def num_nurses(self) -> int:
        return len(self.nurses)

    @cached_property
    def codes(self) -> tuple[str, ...]:
        return (OFF, *self.shifts)

    def cost_of(self, rows: Rows) -> int | None:
        """The cost of one row a nurse, or None if they are no solution.

        Every result is judged by this, and no solver searches with it.
        """
        known = set(self.codes)
        if len(rows) != self.num_nurses:
            return None
        if any(len(row) != self.days or not known.issuperset(row) for row in rows):
            return None
        if self.scorer is None:
            return cost_by_terms(self.codes, self.nurses, self.cover, rows)
        cost, breaches = self.scorer.score(rows)
        return None if breaches else cost
