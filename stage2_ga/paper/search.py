"""Runs of the GA, with the severity rising after runs that find no cover (section 7)."""

from collections.abc import Iterator
from dataclasses import replace

from stage2_ga.paper.encoding import Encoding, decode, encode
from stage2_ga.paper.evolution import evolve
from stage2_ga.paper.hierarchy import Hierarchy, build_hierarchy
from stage2_ga.paper.parameters import Parameters
from stage2_ga.paper.state import (
    BEST_COST,
    CHILDREN,
    FOUND_BY,
    NONE_YET,
    ORIGINS,
    STARTS,
    STEPS,
    new_state,
)
from ward_model.errors import InputError
from ward_model.limits import MAX_COST
from ward_model.messages.solvers import Solvers
from ward_model.problems.patterns import Problem
from ward_model.solving.random_stream import RandomStream, new_stream
from ward_model.solving.result import Result
from ward_model.solving.run import Limits, Run

GENES_BETWEEN_CHECKS = 200_000  # of the clock and Ctrl-C, which compiled code cannot see
MAX_GENES = 100_000_000  # in all the populations together, at 8 bytes each
DEFAULTS = Parameters()


def solve(problem: Problem, limits: Limits, parameters: Parameters = DEFAULTS) -> Result:
    """The cheapest cover that the GA meets. It proves nothing: the result has no bound."""
    with Run(problem, limits) as run:
        encoding = encode(problem)
        hierarchy = build_hierarchy(encoding, parameters)
        if hierarchy.first_place[-1] * problem.num_nurses > MAX_GENES:
            raise InputError(Solvers.TOO_MANY_GENES(most=MAX_GENES))
        stream = new_stream(limits.seed)
        for failed, severity in enumerate(_severities(parameters)):
            run.count(restarts=failed > 0)
            settings = replace(parameters, severity=severity).for_kernels()
            _one_run(problem, encoding, hierarchy, settings, stream, run)
            if run.cost is not None or run.finished:
                break
    return run.result()


def prepare() -> None:
    """Compile the kernels, or load them from the disk."""
    tiny = Problem.from_patterns([[1]], [(1, {"1": 0})])
    if solve(tiny, Limits(), Parameters(2, patience=1)).interrupted:
        raise KeyboardInterrupt


def _one_run(
    problem: Problem,
    encoding: Encoding,
    hierarchy: Hierarchy,
    settings: Parameters,
    stream: RandomStream,
    run: Run,
) -> None:
    """From random populations to the stopping rule."""
    state = new_state(encoding, hierarchy)
    steps = 1 + GENES_BETWEEN_CHECKS // max(state.offspring.size, len(state.offspring))
    progress, offered, going = state.progress, NONE_YET, True
    try:
        while going and not run.finished:
            going = evolve(encoding, hierarchy, state, settings, stream, steps)
            if progress[BEST_COST] < offered:
                offered = progress[BEST_COST]
                run.offer(decode(state.best, problem), found_by=ORIGINS[progress[FOUND_BY]])
    finally:  # on Ctrl-C too
        generations = max(0, progress[STEPS] // len(state.record) - 1)
        run.count(starts=progress[STARTS], generations=generations, children=progress[CHILDREN])


def _severities(parameters: Parameters) -> Iterator[int]:
    """The severity of each run, for as long as runs fail."""
    for failed in range(parameters.max_runs if parameters.severity_rise else 1):
        rises = failed // parameters.runs_per_severity
        yield min(parameters.severity * parameters.severity_factor**rises, MAX_COST)
