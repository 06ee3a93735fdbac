"""The table of stage-2 solvers, and the one way to call them."""

import dataclasses
from collections.abc import Mapping
from functools import cache, partial
from importlib import import_module
from types import ModuleType

from ward_model.errors import Fault, InputError, suggestion
from ward_model.native_libraries import explaining_dll_failures
from ward_model.problem import Problem
from ward_model.result import Result
from ward_model.run import Limits, Solver

# Each module has `solve(problem, limits, parameters)`, a `Parameters` dataclass that checks its
# own ranges, and `prepare()`, which compiles or loads whatever a timed run must not wait for.
# They are named here, not imported, since each takes a good part of a second to import.
SOLVERS = {
    "ga": "stage2_ga.guided",
    "ga-paper": "stage2_ga.paper",
    "tabu": "baselines.tabu",
    "cbc": "baselines.cbc",
    "cpsat": "baselines.cpsat",
}


def exact_solver() -> str:
    """The solver for gaps and proofs: "cbc", or "cpsat" on a machine where no CBC starts."""
    from baselines.cbc_location import find_cbc  # PuLP is slow to import

    return "cbc" if find_cbc() else "cpsat"


def load_solver(name: str, parameters: Mapping[str, object] | None = None) -> Solver:
    """The solver of that name, compiled and ready to be timed."""
    settings = solver_parameters(name, parameters)
    return partial(_prepared(name).solve, parameters=settings)


def solver_parameters(name: str, parameters: Mapping[str, object] | None = None) -> object:
    """The solver's `Parameters`: its defaults, changed by those given."""
    kind = _module(known_solver(name)).Parameters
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
        raise InputError(f'There is no solver "{name}". {suggestion(name, SOLVERS)}')
    return name


def solve(
    problem: Problem,
    solver: str = "ga",
    seed: int = 0,
    time_limit: float | None = None,
    *,
    trace: bool = False,
    parameters: Mapping[str, object] | None = None,
) -> Result:
    """Solve a stage-2 problem. One seed gives one result, unless the time limit cuts it short.

    Ctrl-C ends the run and returns the best so far, with `interrupted` set.
    """
    limits = Limits(seed, time_limit, trace)
    return load_solver(solver, parameters)(problem, limits)


@explaining_dll_failures()
def _module(name: str) -> ModuleType:
    return import_module(SOLVERS[name])


@cache
def _prepared(name: str) -> ModuleType:
    module = _module(name)
    module.prepare()
    return module


def _parameter_fault(key: str, value: object, defaults: Mapping[str, object]) -> str | None:
    if key not in defaults:
        return f"There is no such parameter. {suggestion(key, defaults)}"
    wanted = type(defaults[key])
    if type(value) is wanted or (wanted is float and type(value) is int):
        return None
    words = {bool: "true or false", int: "a whole number", float: "a number", str: "a word"}
    return f"{value!r} will not do. Give {words[wanted]}."
