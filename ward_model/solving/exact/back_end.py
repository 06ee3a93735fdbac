"""What every exact solver offers: to solve a program, and to minimise objectives in turn."""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

from ward_model.solving.deadline import NEVER, Deadline
from ward_model.solving.exact.program import Column, Constraint, Program, Sum, Values
from ward_model.solving.result import Status

COLUMNS_BETWEEN_CHECKS = 2_000  # of the clock, while a program is loaded


class SolverOutcome(NamedTuple):
    """How a search ended: its best solution, its lower bound, and the nodes of its tree."""

    status: Status
    values: Values | None = None
    bound: int | None = None
    nodes: int | None = None

    @property
    def found(self) -> bool:
        return self.status in ("optimal", "feasible")

    @property
    def proved(self) -> bool:
        return self.status in ("optimal", "infeasible")


class BackEnd(ABC):
    """One solver, at work on a program that may grow between searches."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.incumbent: Values | None = None  # the last solution that `minimise` found
        self.hint: dict[Column, int] = {}  # values to start from, for a solver that takes them
        self._columns_loaded = self._constraints_loaded = 0

    def minimise(
        self, objective: Sum, deadline: Deadline = NEVER, effort: float = math.inf
    ) -> SolverOutcome:
        """A step of lexicographic minimisation: later steps may not worsen what this one finds.

        A constraint that is added between steps must keep the incumbent, or have a new variable.
        """
        if self._is_at_floor(objective):
            outcome = SolverOutcome("optimal", self.incumbent, self.value(objective))
        else:
            self.program.objective = objective
            try:
                deadline.check()
                outcome = self.solve(deadline, effort)
            except TimeoutError:
                return SolverOutcome("unknown")
        if outcome.values is not None:
            self.incumbent, self.hint = outcome.values, dict(enumerate(outcome.values))
            self.program.add(objective <= self.value(objective))
        return outcome

    def value(self, amount: Sum) -> int:
        """In the incumbent."""
        assert self.incumbent is not None, "there is no solution to read"
        return amount.value(self.incumbent)

    def solve(self, deadline: Deadline = NEVER, effort: float = math.inf) -> SolverOutcome:
        """Minimise the program's objective. `effort` limits work, so it is alike on any machine."""
        self.load(deadline)
        return self._search(deadline, effort)

    def load(self, deadline: Deadline) -> None:
        """Give the solver what is new in the program, or raise `TimeoutError` at the deadline."""
        for least, most in self.program.bounds[self._columns_loaded :]:
            if self._columns_loaded % COLUMNS_BETWEEN_CHECKS == 0:
                deadline.check()
            self._add_variable(least, most)
            self._columns_loaded += 1
        for constraint in self.program.constraints[self._constraints_loaded :]:
            deadline.check()
            self._add_constraint(constraint)
            self._constraints_loaded += 1

    def _is_at_floor(self, objective: Sum) -> bool:
        """Whether the incumbent has every variable of the objective at its better bound."""
        values, bounds = self.incumbent, self.program.bounds
        if values is None or len(values) < len(bounds):
            return False
        return all(
            values[column] == (min if factor > 0 else max)(bounds[column])
            for column, factor in objective.terms.items()
        )

    @abstractmethod
    def _add_variable(self, least: int, most: int) -> None: ...

    @abstractmethod
    def _add_constraint(self, constraint: Constraint) -> None: ...

    @abstractmethod
    def _search(self, deadline: Deadline, effort: float) -> SolverOutcome: ...
