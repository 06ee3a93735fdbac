"""The table of stage-2 solvers, and the one way to call them."""

import dataclasses
from collections.abc import Callable, Mapping
from functools import cache, partial
from importlib import import_module
from types import ModuleType

from ward_model.errors import Fault, InputError, suggestion
from ward_model.messages.message import Message
from ward_model.messages.solvers import Solvers
from ward_model.problems.period.problem import PeriodProblem
from ward_model.solving.native_libraries import explaining_dll_failures
from ward_model.solving.result import Result, TracePoint
from ward_model.solving.run import AnyProblem, Limits, Solver

# Each module has `solve(problem, limits, parameters)`, a `Parameters` dataclass that checks its
# own ranges, and `prepare()`, which compiles or loads whatever a timed run must not wait for.
# They are named here, not imported, since each takes a good part of a second to import.
SOLVERS = {
    "ga": "stage2_ga.weekly",
    "ga-paper": "stage2_ga.paper",
    "tabu": "baselines.tabu",
    "cbc": "baselines.cbc",
    "cpsat": "baselines.cpsat",
}
# Those that take a `PeriodProblem`, with the same `Parameters`.
PERIOD_SOLVERS = {"ga": "stage2_ga.period", "cbc": SOLVERS["cbc"], "cpsat": SOLVERS["cpsat"]}


def exact_solver() -> str:
    """The solver for gaps and proofs: "cbc", or "cpsat" on a machine where no CBC starts."""
    from ward_model.solving.exact.cbc.location import find_cbc  # PuLP is slow to import

    return "cbc" if find_cbc() else "cpsat"


def load_solver(
    name: str, parameters: Mapping[str, object] | None = None, *, period: bool = False
) -> Solver:
    """That solver for a week or for a `period`, compiled and ready to be timed."""
    module = period_solver(name) if period else SOLVERS[known_solver(name)]
    settings = solver_parameters(name, parameters)
    return partial(_prepared(module).solve, parameters=settings)


def period_solver(name: str) -> str:
    """The module of that solver for a period problem, if it has one."""
    if known_solver(name) not in PERIOD_SOLVERS:
        raise InputError(Solvers.WEEKLY_ONLY(name=name, others=list(PERIOD_SOLVERS)))
    return PERIOD_SOLVERS[name]


def solver_parameters(name: str, parameters: Mapping[str, object] | None = None) -> object:
    """The solver's `Parameters`: its defaults, changed by those given."""
    kind = _module(SOLVERS[known_solver(name)]).Parameters
    defaults = dataclasses.asdict(kind())
    faults = [
        Fault(f"{name} parameter {key}", message)
        for key, value in (parameters or {}).items()
        if (message := _parameter_fault(key, value, defaults))
    ]
    if faults:
        raise InputError(faults)
    return kind(**(parameters or {}))


def known_solver(name: str) -> str:
    if name not in SOLVERS:
        raise InputError(Solvers.UNKNOWN(name=name, cure=suggestion(name, SOLVERS)))
    return name


def solve(
    problem: AnyProblem,
    solver: str = "ga",
    seed: int = 0,
    time_limit: float | None = None,
    *,
    trace: bool = False,
    parameters: Mapping[str, object] | None = None,
    progress: Callable[[TracePoint], None] | None = None,
) -> Result:
    """Solve a stage-2 problem, of a week or of a whole period.

    Args:
        problem: a `Problem` or a `PeriodProblem`.
        solver: "ga", "cbc" or "cpsat" or, for a `Problem`, also "ga-paper" or "tabu".
        seed: one seed gives one result, unless the time limit cuts it short.
        time_limit: in seconds. On a `PeriodProblem`, `ga` uses all of it unless it has a proof.
        trace: whether to keep each better cost and bound in the result, with its time.
        parameters: changes to the solver's settings.
        progress: called with each better cost or bound as it is found.

    Returns:
        A `Result`. Ctrl-C ends the run and returns the best so far, with `interrupted` set.

    Raises:
        InputError: for an unknown solver or parameter, or a solver that cannot take the problem.
    """
    limits = Limits(seed, time_limit, trace, progress)
    period = isinstance(problem, PeriodProblem)
    return load_solver(solver, parameters, period=period)(problem, limits)


@explaining_dll_failures()
def _module(name: str) -> ModuleType:
    return import_module(name)


@cache
def _prepared(name: str) -> ModuleType:
    module = _module(name)
    module.prepare()
    return module


def _parameter_fault(key: str, value: object, defaults: Mapping[str, object]) -> Message | None:
    if key not in defaults:
        return Solvers.UNKNOWN_PARAMETER(cure=suggestion(key, defaults))
    wanted = type(defaults[key])
    if type(value) is wanted or (wanted is float and type(value) is int):
        return None
    sentences = {bool: Solvers.GIVE_TRUTH, int: Solvers.GIVE_WHOLE, float: Solvers.GIVE_NUMBER}
    return sentences.get(wanted, Solvers.GIVE_WORD)(value=repr(value))
