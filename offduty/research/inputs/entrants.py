"""Who takes part: built-in solvers, variants from a TOML file, and a researcher's functions."""

import dataclasses
import math
import tomllib
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from offduty.files.disk import AnyPath, read_bytes
from offduty.files.text import decode
from offduty.research.running.batches import Entrant
from pipeline.solvers import SOLVERS, exact_solver, known_solver, period_solver, solver_parameters
from ward_model.errors import Fault, InputError, suggestion
from ward_model.messages.research import Comparing
from ward_model.solving.run import Solver

Choice = str | Solver | Mapping[str, object]
Solvers = str | Iterable[str | Solver] | Mapping[str, Choice]

MAX_ENTRANTS = 40
MAX_NAME = 60
MAX_VARIANTS_BYTES = 2**20


def entrants_of(
    solvers: Solvers | None,
    variants: AnyPath | None,
    time_limit: float | None,
    periods: bool = False,
) -> list[Entrant]:
    """Those in `solvers`, then the file's variants. The faults of both are raised together.

    With `periods`, some instance is of a whole period, and each solver must be able to take it.
    """
    from_file = read_variants(variants) if variants is not None else {}
    if solvers is None:
        usual = ("ga", "cpsat" if periods else "tabu", exact_solver())
        solvers = () if from_file else dict.fromkeys(usual).keys()
    named = _named(solvers)
    choices = [
        (name, choice, "") for name, choice in named if not _is_variant(from_file, name, choice)
    ]
    choices += [(name, table, f"{variants}, ") for name, table in from_file.items()]
    if not 1 <= len(choices) <= MAX_ENTRANTS:
        raise InputError(Comparing.SOLVER_COUNT(most=MAX_ENTRANTS))
    entrants, faults, taken = [], list[Fault](), set()
    for name, choice, source in choices:
        place = f"{source}[{name}]" if source else f'solver "{name}"'
        if name in taken:
            faults.append(Fault(place, Comparing.NAME_TWICE()))
        if not name.strip() or len(name) > MAX_NAME:
            faults.append(Fault(place, Comparing.BAD_NAME(most=MAX_NAME)))
        taken.add(name)
        try:
            entrants.append(entrant := _entrant(name, choice, time_limit))
            if periods and entrant.solver:
                period_solver(entrant.solver)
        except InputError as error:
            faults += [
                Fault(f"{place} {fault.place}".rstrip(), fault.what) for fault in error.faults
            ]
    if faults:
        raise InputError(faults)
    return entrants


def read_variants(path: AnyPath) -> dict[str, Mapping[str, object]]:
    """Each table is a variant: its `solver`, any parameters, and perhaps its own `time_limit`."""
    source = str(path)
    text = decode(read_bytes(path, MAX_VARIANTS_BYTES), source)
    try:
        tables = tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
    except (ValueError, RecursionError) as error:
        raise InputError(Comparing.INVALID_TOML(reason=str(error)), source) from None
    if loose := [key for key, table in tables.items() if not isinstance(table, dict)]:
        raise InputError([Fault(key, Comparing.OUTSIDE_VARIANT()) for key in loose], source)
    if not tables:
        raise InputError(Comparing.NO_VARIANT(), source)
    return tables


def is_time_limit(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and 0 < value < math.inf


def _is_variant(variants: Mapping[str, object], name: str, choice: Choice) -> bool:
    """A variant may be named among the solvers too, unless that name is a built-in solver's."""
    return choice == name and name in variants and name not in SOLVERS


def _named(solvers: Solvers) -> list[tuple[str, Choice]]:
    if isinstance(solvers, Mapping):
        return [(str(name), choice) for name, choice in solvers.items()]
    if isinstance(solvers, str):
        solvers = [name.strip() for name in solvers.split(",") if name.strip()]
    return [
        (solver if isinstance(solver, str) else getattr(solver, "__name__", "own"), solver)
        for solver in solvers
    ]


def _entrant(name: str, choice: Choice, time_limit: float | None) -> Entrant:
    settings: dict[str, Any] = dict(choice) if isinstance(choice, Mapping) else {"solver": choice}
    solver, limit = settings.pop("solver", None), settings.pop("time_limit", time_limit)
    faults = []
    if limit is not None and not is_time_limit(limit):
        faults.append(Fault("time_limit", Comparing.BAD_SECONDS(value=repr(limit))))
    try:
        if callable(solver):
            entrant = _from_function(name, solver, settings)
        else:
            entrant = _built_in(name, solver, settings)
    except InputError as error:
        faults += error.faults
    if faults:
        raise InputError(faults)
    return dataclasses.replace(entrant, time_limit=limit)


def _built_in(name: str, solver: object, settings: Mapping[str, object]) -> Entrant:
    if not isinstance(solver, str):
        raise InputError(Comparing.NO_SOLVER(cure=suggestion("", SOLVERS)))
    if faults := _parameter_faults(known_solver(solver), settings):
        # A fault that one setting causes by itself is placed at that setting.
        causes = {
            fault: key
            for key in settings
            for fault in _parameter_faults(solver, {key: settings[key]})
        }
        raise InputError(Fault(causes.get(fault, fault.place), fault.what) for fault in faults)
    parameters: Any = solver_parameters(solver, settings)
    return Entrant(name, solver, dataclasses.asdict(parameters))


def _parameter_faults(solver: str, settings: Mapping[str, object]) -> tuple[Fault, ...]:
    try:
        solver_parameters(solver, settings)
    except InputError as error:
        return error.faults
    return ()


def _from_function(name: str, function: Solver, settings: Mapping[str, object]) -> Entrant:
    from offduty.research.inputs.own_solvers import packed_function

    packed, version = packed_function(partial(function, **settings))
    shown = {
        key: value if isinstance(value, int | float | str) else f"({type(value).__name__})"
        for key, value in settings.items()
    }
    return Entrant(name, None, shown, function=packed, function_version=version)
