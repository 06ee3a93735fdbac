"""The back end for CP-SAT, and a timed run of it on a stage-2 problem."""

import math
import queue
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, TypeVar

from ortools.sat.python import cp_model

from ward_model.solving.deadline import Deadline
from ward_model.solving.exact.back_end import BackEnd, SolverOutcome
from ward_model.solving.exact.program import Constraint, ExactlyOne, Formulation, Program
from ward_model.solving.result import Result, Status
from ward_model.solving.run import AnyProblem, Limits, Run

CTRL_C_GRACE = 0.5  # seconds in which CP-SAT may hand over its best solution
POLL = 0.05  # seconds. On Windows, Ctrl-C is seen only between waits

# "direct" skips presolve, probing and symmetry. "plain" is CP-SAT's own search. "neighbourhoods"
# has a second worker for large neighbourhood search.
SEARCHES = ("direct", "plain", "neighbourhoods")
# Our linear relaxations are nearly integral, so it pays to solve them in full at the root.
FULL_RELAXATION = {"add_lp_constraints_lazily": False, "root_lp_iterations": 100_000}
NO_PROBING_OR_SYMMETRY = {"cp_model_probing_level": 0, "symmetry_level": 0}
STATUSES: dict[cp_model.CpSolverStatus, Status] = {
    cp_model.OPTIMAL: "optimal",
    cp_model.FEASIBLE: "feasible",
    cp_model.INFEASIBLE: "infeasible",
    cp_model.UNKNOWN: "unknown",
}

Settings = Mapping[str, Any]  # fields of CP-SAT's `SatParameters`
Listener = Callable[
    [SolverOutcome], bool
]  # hears of each gain and of the end. True stops the search
AProblem = TypeVar("AProblem", bound=AnyProblem)


def search_settings(search: str, linearization_level: int = 2, presolve: bool = False) -> Settings:
    """For one of `SEARCHES`. Only "direct" heeds `presolve`: the others always have it."""
    by_search: dict[str, Settings] = {
        "direct": {**FULL_RELAXATION, **NO_PROBING_OR_SYMMETRY, "cp_model_presolve": presolve},
        "plain": {},
        "neighbourhoods": {
            **FULL_RELAXATION,
            "num_workers": 2,
            "num_full_subsolvers": 1,
            "subsolvers": ["max_lp"],
        },
    }
    return {"linearization_level": linearization_level, **by_search[search]}


def solve(
    problem: AProblem,
    formulate: Callable[[AProblem, Deadline], Formulation],
    limits: Limits,
    settings: Settings,
    effort: float,
) -> Result:
    """Solve to a proof, or until the time limit, Ctrl-C, or any `effort` above 0 is spent."""

    def record(news: SolverOutcome) -> bool:
        if news.values is not None:
            run.offer(decode(news.values), found_by="CP-SAT search")
        if news.bound is not None:
            run.prove(max(news.bound, 0))
        if news.nodes is not None:
            run.count(nodes=news.nodes)
        if news.status == "infeasible":
            run.prove_infeasible()
        return run.status == "optimal"

    with Run(problem, limits) as run, suppress(TimeoutError):
        if not run.finished:  # as it may be, by the start and the floor that it was given
            program, decode, encode = formulate(problem, run.deadline)
            seeded = {**settings, "random_seed": limits.seed % 2**31}
            solver = CpSat(program, seeded, record, limits.overrun)
            if run.cost is not None:
                solver.hint = dict.fromkeys(encode(limits.start), 1)
            solver.solve(run.deadline, effort or math.inf)
    return run.result()


class CpSat(BackEnd):
    """It has one worker unless `settings` say otherwise. Effort is in deterministic seconds.

    A `listener` gets the solutions and bounds as they come, in place of the caller at the end.
    A search that is still going `overrun` seconds after its deadline is abandoned.
    """

    def __init__(
        self,
        program: Program,
        settings: Settings,
        listener: Listener | None = None,
        overrun: float = math.inf,
    ) -> None:
        super().__init__(program)
        self._settings, self._listener, self._overrun = settings, listener, overrun
        self._model = cp_model.CpModel()
        self._variables = self._model.proto.variables
        self._constraints = self._model.proto.constraints

    def _add_variable(self, least: int, most: int) -> None:
        self._variables.add().domain.extend((least, most))

    def _add_constraint(self, constraint: Constraint) -> None:
        columns, coefficients, least, most = constraint
        if isinstance(constraint, ExactlyOne):
            terms = zip(columns, coefficients, strict=True)
            literals = [column if factor > 0 else ~column for column, factor in terms]
            self._constraints.add().exactly_one.literals.extend(literals)
            return
        linear = self._constraints.add().linear
        linear.vars.extend(columns)
        linear.coeffs.extend(coefficients)
        least = cp_model.INT_MIN if least is None else least
        linear.domain.extend((least, cp_model.INT_MAX if most is None else most))

    def _search(self, deadline: Deadline, effort: float) -> SolverOutcome:
        proto, objective = self._model.proto, self.program.objective
        proto.clear_objective()
        proto.objective.vars.extend(columns := sorted(objective.terms))
        proto.objective.coeffs.extend([objective.terms[column] for column in columns])
        proto.objective.offset = objective.constant
        proto.clear_solution_hint()
        if self.hint:
            proto.solution_hint.vars.extend(list(self.hint))
            proto.solution_hint.values.extend(list(self.hint.values()))
        solver = cp_model.CpSolver()
        for name, value in {"num_workers": 1, **self._settings}.items():
            if isinstance(value, list):
                getattr(solver.parameters, name).extend(value)
            else:
                setattr(solver.parameters, name, value)
        solver.parameters.catch_sigint_signal = False
        solver.parameters.max_deterministic_time = effort
        solver.parameters.max_time_in_seconds = deadline.seconds_left
        give_up = Deadline(deadline.at + self._overrun)
        return _SearchThread(solver, self._listener).watch(self._model, give_up)


class _SearchThread(cp_model.CpSolverSolutionCallback):
    """CP-SAT works in a thread of its own, since it sees no Ctrl-C and may overrun its limit.

    That thread only posts news, and then None. The listener hears it in the caller's thread.
    """

    def __init__(self, solver: cp_model.CpSolver, listener: Listener | None) -> None:
        super().__init__()
        self._solver, self._listener = solver, listener
        self._news: queue.SimpleQueue[SolverOutcome | None] = queue.SimpleQueue()
        self._latest = SolverOutcome("unknown")
        self._failure: Exception | None = None

    def watch(self, model: cp_model.CpModel, give_up: Deadline) -> SolverOutcome:
        thread = threading.Thread(target=self._work, args=(model,), name="offduty-cpsat")
        try:
            thread.start()
            self._follow(give_up, stopping=False)
        except KeyboardInterrupt:
            self._follow(Deadline.after(CTRL_C_GRACE), stopping=True)
            raise
        finally:
            self._solver.stop_search()
        if self._failure:
            raise self._failure
        return self._latest

    def on_solution_callback(self) -> None:
        self._news.put(SolverOutcome("feasible", list(self.response_proto.solution)))

    def _on_bound(self, bound: float) -> None:
        self._news.put(SolverOutcome("unknown", bound=_whole_bound(bound)))

    def _work(self, model: cp_model.CpModel) -> None:
        solver = self._solver
        try:
            solver.best_bound_callback = self._on_bound if self._listener else None
            status = solver.solve(model, self if self._listener else None)
            if status not in STATUSES:
                raise RuntimeError(f"CP-SAT refused the model: {model.validate()}")
            outcome = SolverOutcome(STATUSES[status], nodes=solver.num_branches)
            if outcome.found or not self._listener:
                outcome = outcome._replace(bound=_whole_bound(solver.best_objective_bound))
            if outcome.found and not self._listener:
                outcome = outcome._replace(values=list(solver.response_proto.solution))
            self._news.put(outcome)
        except Exception as error:
            self._failure = error
        finally:
            solver.best_bound_callback = None  # or the cycle would keep the model in memory
            self._news.put(None)

    def _follow(self, deadline: Deadline, stopping: bool) -> None:
        """Take news until the search ends, or the deadline comes."""
        while left := deadline.seconds_left:
            if stopping:  # again and again, as a search that has not yet begun does not hear it
                self._solver.stop_search()
            with suppress(queue.Empty):
                if (news := self._news.get(timeout=min(left, POLL))) is None:
                    return
                self._latest = news
                if self._listener and self._listener(news):
                    stopping = True


def _whole_bound(bound: float) -> int | None:
    return math.ceil(bound - 1e-6) if math.isfinite(bound) else None
