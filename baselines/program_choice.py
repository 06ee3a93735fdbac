"""Which integer program the exact rivals are given."""

from dataclasses import dataclass

from ward_model.errors import Fault, InputError, suggestion
from ward_model.messages.solvers import Solvers
from ward_model.problems.period.problem import PeriodProblem
from ward_model.solving.deadline import NEVER, Deadline
from ward_model.solving.exact.period_program import period_program
from ward_model.solving.exact.program import Formulation
from ward_model.solving.exact.weekly_programs import pattern_program, shift_program
from ward_model.solving.run import AnyProblem

PROGRAMS = ("auto", "shifts", "patterns")
# Up to this many a nurse, the program by patterns is as small as that by shifts, and far tighter.
FEW_PATTERNS = 100


@dataclass(frozen=True)
class ProgramChoice:
    """Which program states a weekly NSPLib problem: "shifts", "patterns", or the quicker, "auto".

    Any other weekly problem has only the program by patterns. `weekly_totals` adds implied
    constraints to a ward's: enough days and enough nights in the week, by grade.
    """

    program: str = "auto"
    weekly_totals: bool = False

    def __post_init__(self) -> None:
        if self.program not in PROGRAMS:
            message = Solvers.UNKNOWN_PROGRAM(
                name=self.program, cure=suggestion(self.program, PROGRAMS)
            )
            raise InputError([Fault("program", message)])

    def formulate(self, problem: AnyProblem, deadline: Deadline = NEVER) -> Formulation:
        """Raises `TimeoutError` if the deadline comes first."""
        if isinstance(problem, PeriodProblem):
            return period_program(problem, deadline)
        few = len(problem.masks) <= FEW_PATTERNS * problem.num_nurses
        by_patterns = self.program == "patterns" or (self.program == "auto" and few)
        if problem.shift_model is not None and not by_patterns:
            return shift_program(problem, problem.shift_model, deadline)
        is_ward = problem.num_slots == 14 and problem.shift_model is None
        with_totals = self.weekly_totals and is_ward and problem.shortfall_price is None
        return pattern_program(problem, deadline, with_totals)
