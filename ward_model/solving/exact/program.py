"""An integer linear program, in a form that every back end can take.

>>> program = Program()
>>> days, nights = program.variable(5), program.variable(4)
>>> program.add(4 * days + 5 * nights + 2 <= 22)
>>> program.constraints
[Constraint(columns=(0, 1), coefficients=(4, 5), least=None, most=20)]
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

Column = int  # a variable, by its place in the program
Values = Sequence[int]  # of the variables, by column


class Constraint(NamedTuple):
    """The weighted sum of these columns is from `least` to `most`. None is no limit."""

    columns: Sequence[Column]
    coefficients: Sequence[int]
    least: int | None
    most: int | None


class ExactlyOne(Constraint):
    """An equation that makes one of several binaries 1, for a solver that can use the fact.

    A column whose coefficient is -1 stands for its complement.
    """


class Sum:
    """A linear expression: a coefficient for each column, and a constant."""

    __slots__ = ("constant", "terms")

    def __init__(self, terms: dict[Column, int], constant: int = 0) -> None:
        self.terms, self.constant = terms, constant

    @staticmethod
    def of(columns: Iterable[Column]) -> Sum:
        return Sum(dict.fromkeys(columns, 1))

    def value(self, values: Values) -> int:
        return self.constant + sum(values[column] * factor for column, factor in self.terms.items())

    def between(self, least: int | None, most: int | None) -> Constraint:
        least = None if least is None else least - self.constant
        most = None if most is None else most - self.constant
        return Constraint(tuple(self.terms), tuple(self.terms.values()), least, most)

    def __add__(self, other: Sum | int) -> Sum:
        if isinstance(other, int):
            return Sum(self.terms, self.constant + other)
        return sum_of((self, other))

    def __sub__(self, other: Sum | int) -> Sum:
        return self + -1 * other

    def __rsub__(self, other: int) -> Sum:
        return -1 * self + other

    def __rmul__(self, scale: int) -> Sum:
        terms = {column: scale * factor for column, factor in self.terms.items()} if scale else {}
        return Sum(terms, scale * self.constant)

    def __le__(self, other: Sum | int) -> Constraint:
        return (self - other).between(None, 0)

    def __ge__(self, other: Sum | int) -> Constraint:
        return (self - other).between(0, None)

    def __eq__(self, other: Sum | int) -> Constraint:  # type: ignore[override]
        return (self - other).between(0, 0)


def sum_of(parts: Iterable[Sum]) -> Sum:
    total = Sum({})
    for part in parts:
        total.constant += part.constant
        for column, factor in part.terms.items():
            total.terms[column] = total.terms.get(column, 0) + factor
    return total


class Program:
    """Minimise `objective` over whole numbers within their `bounds`, subject to `constraints`."""

    def __init__(self) -> None:
        self.bounds: list[tuple[int, int]] = []
        self.constraints: list[Constraint] = []
        self.objective = Sum({})

    def variable(self, most: int = 1, *, least: int = 0, cost: int = 0) -> Sum:
        """A new variable, binary unless it has other bounds. Each unit adds to the objective."""
        column = len(self.bounds)
        self.bounds.append((least, most))
        if cost:
            self.objective.terms[column] = cost
        return Sum({column: 1})

    def binaries(self, costs: Sequence[int]) -> range:
        """A new binary for each cost, as bare columns, since a program may have millions."""
        columns = range(len(self.bounds), len(self.bounds) + len(costs))
        self.bounds += [(0, 1)] * len(costs)
        self.objective.terms.update(term for term in zip(columns, costs, strict=True) if term[1])
        return columns

    def add(self, constraint: Constraint) -> None:
        self.constraints.append(constraint)

    def add_exactly_one(self, binaries: Iterable[Sum]) -> None:
        self.add(ExactlyOne(*(sum_of(binaries) == 1)))


class Formulation(NamedTuple):
    """A stage-2 problem as a program.

    `decode` turns the variables' values into a solution, as `Run.offer` takes it. `encode` turns a
    solution into the columns that it sets to 1, where the formulation can use a start.
    """

    program: Program
    decode: Callable[[Values], list[Any]]
    encode: Callable[[Any], list[Column]] = lambda _: []
