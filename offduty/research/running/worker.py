"""The program that a worker process runs: batches in on standard input, outcomes out.

For each batch it sends READY once the solver is loaded, an `CheckedRun` for each run, and DONE.
"""

import copy
import os
import pickle
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import BinaryIO

from offduty.research.machine import hardware
from offduty.research.running.batches import Batch
from offduty.research.running.runs import ERROR, CheckedRun, raised, timed_run
from pipeline.solvers import load_solver
from ward_model.messages.research import FailedRuns
from ward_model.problems.period.problem import PeriodProblem
from ward_model.solving.run import AnyProblem, Limits, Solver

READY, DONE = "ready", "done"
SLICE = 0.5  # seconds, after which the rest of a batch is handed back to be shared out
WARM_UP = 1.0  # seconds: the time limit of the untimed first call of a researcher's function


def serve() -> None:
    requests, replies = _private_streams()
    solvers: dict[tuple[str, type], Solver] = {}
    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt):
        while True:
            batch: Batch = pickle.load(requests)
            if batch.problem.content:  # left out when it is the same as the last
                problem = pickle.loads(batch.problem.content)
            for reply in _replies(batch, problem, solvers):
                replies.write(pickle.dumps(reply))
                replies.flush()


def _private_streams() -> tuple[BinaryIO, BinaryIO]:
    """Move the conversation off the standard streams, where a solver may read or print."""
    streams = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    if sys.platform != "win32":  # a solver's own children must not hide this process's death
        os.register_at_fork(after_in_child=lambda: os.dup2(2, streams[1].fileno()))
    return streams


def _replies(
    batch: Batch, problem: AnyProblem, solvers: dict[tuple[str, type], Solver]
) -> Iterator[object]:
    entrant = batch.entrant
    key = (entrant.fingerprint, type(problem))
    if key not in solvers:
        try:
            solvers[key] = _loaded(batch, problem)
        except Exception as error:
            fault = str(FailedRuns.NOT_LOADED(error=raised(error)))
            failures = [CheckedRun(seed, ERROR, None, None, 0.0, fault) for seed in batch.seeds]
            yield from (READY, *failures, DONE)
            return
    yield READY
    ends = time.perf_counter() + SLICE
    for seed in batch.seeds:
        given = problem if entrant.solver else copy.deepcopy(problem)
        limits = Limits(seed, entrant.time_limit, trace=True)
        outcome = timed_run(solvers[key], given, problem, limits)
        yield outcome._replace(machine=hardware())
        if time.perf_counter() > ends:
            break
    yield DONE


def _loaded(batch: Batch, problem: AnyProblem) -> Solver:
    """The solver, with all compiling and importing behind it."""
    entrant = batch.entrant
    if entrant.solver:
        return load_solver(
            entrant.solver, entrant.parameters, period=isinstance(problem, PeriodProblem)
        )
    solver: Solver = pickle.loads(entrant.function)
    limits = Limits(batch.seeds[0], min(WARM_UP, entrant.time_limit or WARM_UP), trace=True)
    timed_run(solver, copy.deepcopy(problem), problem, limits)
    return solver


if __name__ == "__main__":
    serve()
