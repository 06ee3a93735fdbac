"""What every stage-2 solver returns."""

from dataclasses import dataclass, field, fields
from typing import Literal, NamedTuple

from ward_model.solving.statistics import Statistics

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


class TracePoint(NamedTuple):
    """The best cost and the best bound known at one moment of a run."""

    seconds: float
    cost: int | None
    bound: int | None


@dataclass(frozen=True)
class Result:
    """The outcome of one run.

    `status` is "optimal" only when the proven `bound` equals the checked `cost`, and "infeasible"
    only with a proof. The solution has an entry a nurse, in the problem's order. For a `Problem` it
    is `patterns`: strings of 0 and 1. For a `PeriodProblem` it is `rows`: lists of codes, with "-"
    for a day off. Without one, both and `cost` are None. `interrupted` says that Ctrl-C cut the run
    short. `statistics` says what the run did, and takes no part in equality.

    >>> print(Result("optimal", 3, 3, 0.002, ["10"], statistics=Statistics("start", 1, 0, 0)))
    optimal: cost 3, bound 3, 0.002 s
    Best found by: start
    Work: 1 start, 0 generations, 0 children
    It had its proof before it bred.
    """

    status: Status
    cost: int | None
    bound: int | None
    seconds: float
    patterns: list[str] | None
    trace: tuple[TracePoint, ...] = ()
    interrupted: bool = False
    statistics: Statistics = field(default=Statistics(), compare=False)
    rows: list[list[str]] | None = None

    def __str__(self) -> str:
        cost, bound = ("none" if value is None else value for value in (self.cost, self.bound))
        lines = [f"{self.status}: cost {cost}, bound {bound}, {self.seconds:.3f} s"]
        if self.statistics.found_by:
            lines.append(f"Best found by: {self.statistics.found_by}")
        if work := str(self.statistics):
            lines.append(f"Work: {work}")
        if self.proved_before_breeding:
            lines.append("It had its proof before it bred.")
        if self.interrupted:
            lines.append("Ctrl-C cut it short.")
        return "\n".join(lines)

    def __repr__(self) -> str:
        unused = "rows" if self.rows is None else "patterns"
        shown = (
            f"{one.name}={_brief(getattr(self, one.name))}"
            for one in fields(self)
            if one.name != unused
        )
        return f"Result({', '.join(shown)})"

    @property
    def proved_before_breeding(self) -> bool:
        """A genetic algorithm proved its solution optimal, and had made no child."""
        return self.status == "optimal" and self.statistics.children == 0


def _brief(value: object) -> str:
    """A long list would bury the rest, so only its length is given."""
    if isinstance(value, Statistics):
        given = (f"{name}={count!r}" for name, count in value.given().items())
        return f"Statistics({', '.join(given)})"
    if isinstance(value, list | tuple) and value:
        return f"<{len(value)} in all>"
    return repr(value)
