"""The modelling layer under every exact model.

    program.py          an integer program, in linear expressions that no solver owns
    back_end.py         what every solver offers, and lexicographic minimisation
    cpsat.py, scip.py, cbc/                   one back end for each solver
    period_program.py, weekly_programs.py     the stage-2 problems as integer programs

Each back end imports its solver's library, which is slow, so import a back end late.
"""

from ward_model.problems.period.problem import PeriodProblem
from ward_model.solving.exact.period_program import period_program
from ward_model.solving.native_libraries import explaining_dll_failures
from ward_model.solving.result import Result
from ward_model.solving.run import Limits


def solve_exactly(
    problem: PeriodProblem, limits: Limits, *, search: str = "neighbourhoods", effort: float = 0.0
) -> Result:
    """Solve a period problem on CP-SAT, to a proof or until a limit. Nothing need be compiled.

    `search` is one of `cpsat.SEARCHES`. "direct" suits small problems, and has one thread, so one
    input gives one answer. `effort` limits CP-SAT's deterministic seconds, unless it is 0.
    """
    with explaining_dll_failures():
        from ward_model.solving.exact import cpsat

    return cpsat.solve(problem, period_program, limits, cpsat.search_settings(search), effort)
