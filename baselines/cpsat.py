"""The integer program on CP-SAT."""

from dataclasses import dataclass

from baselines.program_choice import ProgramChoice
from ward_model.problems.period.problem import PeriodProblem
from ward_model.ranges import check_choice, check_ranges
from ward_model.solving.exact import cpsat
from ward_model.solving.result import Result
from ward_model.solving.run import AnyProblem, Limits


@dataclass(frozen=True)
class Parameters(ProgramChoice):
    """CP-SAT's `linearization_level` and `cp_model_presolve`. It gains by the weekly totals.

    `period_search` is one of `cpsat.SEARCHES`. A weekly problem always has "direct".
    `effort` limits its deterministic seconds, which are the same on any machine. 0 is no limit.
    """

    weekly_totals: bool = True
    linearization_level: int = 2
    presolve: bool = False
    period_search: str = "neighbourhoods"
    effort: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        check_ranges(self, linearization_level=(0, 2), effort=(0, 1e9))
        check_choice("period_search", self.period_search, cpsat.SEARCHES)


DEFAULTS = Parameters()


def prepare() -> None:
    """Nothing is left to load once this module is imported."""


def solve(problem: AnyProblem, limits: Limits, parameters: Parameters = DEFAULTS) -> Result:
    """Solve to a proof, or until the time limit or Ctrl-C."""
    search = parameters.period_search if isinstance(problem, PeriodProblem) else "direct"
    settings = cpsat.search_settings(search, parameters.linearization_level, parameters.presolve)
    return cpsat.solve(problem, parameters.formulate, limits, settings, parameters.effort)
