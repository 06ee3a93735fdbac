"""One run of benchmarks/periods.py, in a process of its own, on one core and under a memory cap.

It takes a `Job` as JSON. It prints each better cost or bound as it comes, so that a run which has
to be killed keeps what it found, and last its result. The clock starts before the file is read.
"""

import dataclasses
import json
import os
import random
import sys
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

from offduty.files.problems import read_problem
from pipeline.solvers import load_solver
from support.measuring import cap_memory, megabytes
from ward_model.problems.public import curtois_qu_terms, nsplib_terms
from ward_model.problems.public.curtois_qu import CurtoisQu
from ward_model.solving.run import Limits


class Job(NamedTuple):
    """`file` is within the data folder. A `deal` other than 0 seeds a new deal of the requests."""

    file: str
    case: int | None
    deal: int
    solver: str
    parameters: dict
    seed: int
    limit: float

    @property
    def key(self):
        return json.dumps(self, sort_keys=True)


def problem_of(job, data):
    case = job.case and data / "nsplib" / "Cases" / f"{job.case}.gen"
    problem = read_problem(data / job.file, case)
    return dealt_afresh(problem.scorer, job.deal) if job.deal else problem


def dealt_afresh(instance, deal):
    """The same staff, rules and cover, with the requests moved to other nurses and days."""
    if not isinstance(instance, CurtoisQu):
        model, rng = instance.model, np.random.default_rng(deal)
        costs = rng.permutation(model.costs.reshape(-1, model.costs.shape[2]))
        model = dataclasses.replace(model, costs=costs.reshape(model.costs.shape))
        return nsplib_terms.period_problem(dataclasses.replace(instance, model=model))
    rng = random.Random(deal)
    able = {
        shift: [name for name, own in instance.staff.items() if own.most_shifts.get(shift) != 0]
        for shift in instance.shifts
    }

    def dealt(requests):
        return [
            x._replace(employee=rng.choice(able[x.shift]), day=rng.randrange(instance.days))
            for x in requests
        ]

    on, off = dealt(instance.on_requests), dealt(instance.off_requests)
    instance = dataclasses.replace(instance, on_requests=on, off_requests=off)
    return curtois_qu_terms.period_problem(instance)


def warm_solver(job):
    if job.solver != "highs":
        return load_solver(job.solver, job.parameters, period=True)
    import highspy  # noqa: F401 (loaded before the clock starts)

    from support.highs_peer import solve_on_highs

    return lambda problem, limits: solve_on_highs(
        problem, limits.time_limit, progress=limits.progress, **job.parameters
    )


def main():
    job, data, core = Job(*json.loads(sys.argv[1])), Path(sys.argv[2]), int(sys.argv[3])
    os.sched_setaffinity(0, {core})
    cap_memory()
    solver = warm_solver(job)
    started = time.perf_counter()
    problem = problem_of(job, data)
    reading = time.perf_counter() - started

    def tell(point):
        print(json.dumps([round(reading + point.seconds, 4), *point[1:]]), flush=True)

    result = solver(problem, Limits(job.seed, job.limit - reading, progress=tell))
    seconds = time.perf_counter() - started
    by_terms = result.rows and dataclasses.replace(problem, scorer=None).cost_of(result.rows)
    if by_terms != result.cost:
        raise AssertionError(f"The scorer says {result.cost}, and the terms {by_terms}.")
    outcome = {
        "status": result.status,
        "seconds": round(seconds, 4),
        "megabytes": int(megabytes()),
        "statistics": result.statistics.given(),
        "rows": result.rows and [" ".join(row) for row in result.rows],
    }
    print(json.dumps(outcome))


if __name__ == "__main__":
    main()
