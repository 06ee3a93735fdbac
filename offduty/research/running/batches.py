"""What is asked of a worker: one solver, one instance, some seeds."""

import hashlib
import json
import pickle
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, is_dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from offduty.research.machine import code_version
from ward_model.problems.period.problem import PeriodProblem
from ward_model.solving.run import AnyProblem


@dataclass(frozen=True)
class Entrant:
    """A named solver with all its settings.

    `solver` names a built-in one. Otherwise `function` is a pickled function of the solver shape,
    and `function_version` changes whenever its code does.
    """

    name: str
    solver: str | None
    parameters: Mapping[str, object] = field(default_factory=dict)
    time_limit: float | None = None
    function: bytes = field(default=b"", repr=False)
    function_version: str = ""

    @cached_property
    def fingerprint(self) -> str:
        """Everything that decides a run, but for the instance and the seed."""
        limit = self.time_limit and float(self.time_limit)
        settings = (self.solver, sorted(self.parameters.items()), limit, self.function_version)
        return _digest(repr((settings, code_version(self.solver))).encode())


class PackedProblem(NamedTuple):
    """A problem that is ready to send, with a fingerprint of its content."""

    fingerprint: str
    content: bytes


class Batch(NamedTuple):
    """`retried` is the seed of a run that has taken one worker down already."""

    problem: PackedProblem
    entrant: Entrant
    seeds: Sequence[int]
    retried: int | None = None

    @property
    def key(self) -> str:
        return run_key(self.problem.fingerprint, self.entrant)


def run_key(problem_fingerprint: str, entrant: Entrant) -> str:
    """Runs with one key and one seed are the same run, whatever their names."""
    return f"{problem_fingerprint}-{entrant.fingerprint}"


def pack(problem: AnyProblem) -> PackedProblem:
    if isinstance(problem, PeriodProblem):
        terms = [(nurse.sequences, nurse.totals, nurse.mixes) for nurse in problem.nurses]
        rules = json.dumps([problem.shifts, terms, problem.cover], default=_in_order).encode()
        costs = (np.asarray(nurse.costs, "<i8").tobytes() for nurse in problem.nurses)
        return PackedProblem(_digest(rules, *costs), pickle.dumps(problem))
    arrays = (problem.demand, problem.grades, problem.starts, problem.masks, problem.costs)
    case = problem.shift_model and problem.shift_model.rules
    shape = repr(([array.shape for array in arrays], problem.shortfall_price, case)).encode()
    numbers = (np.asarray(array, "<i8").tobytes() for array in arrays)
    return PackedProblem(_digest(shape, *numbers), pickle.dumps(problem))


def _in_order(part: Any) -> object:
    """A term in a form that is the same in every process, which a set's own order is not."""
    if isinstance(part, frozenset):
        return sorted(part)
    if is_dataclass(part):
        # Journals were written before terms had these, and must still know their problems.
        unused = [name for name in ("sequences", "also") if getattr(part, name, None) == ()]
        return {name: value for name, value in vars(part).items() if name not in unused}
    return repr(part) if isinstance(part, range) else int(part)


def _digest(*parts: bytes) -> str:
    return hashlib.sha256(b"".join(parts)).hexdigest()[:16]
