"""The integer program on CBC, through PuLP, on one thread."""

import dataclasses
from contextlib import suppress

from baselines.program_choice import ProgramChoice
from ward_model.problems.period.problem import PeriodProblem
from ward_model.solving.deadline import Deadline
from ward_model.solving.exact.back_end import SolverOutcome
from ward_model.solving.exact.cbc import Cbc
from ward_model.solving.exact.cbc.location import require_cbc
from ward_model.solving.result import Result, TracePoint
from ward_model.solving.run import AnyProblem, Limits, Run

# PuLP cannot be stopped while it writes, which takes up to this many times as long as building.
WRITING_TO_BUILDING = 3


@dataclasses.dataclass(frozen=True)
class Parameters(ProgramChoice):
    """Parts of CBC, all on by its own default. Two cost more than they save on weekly programs."""

    preprocess: bool = False
    heuristics: bool = True
    feasibility_pump: bool = False  # one of the heuristics
    period_defaults: bool = True  # a period problem gains by those two, and has all three on


DEFAULTS = Parameters()


def prepare() -> None:
    """Find a CBC that starts, or raise `InputError`."""
    require_cbc()


def solve(problem: AnyProblem, limits: Limits, parameters: Parameters = DEFAULTS) -> Result:
    """Solve to a proof, or until the time limit or Ctrl-C."""
    found: list[TracePoint] = []
    if isinstance(problem, PeriodProblem) and parameters.period_defaults:
        parameters = Parameters(preprocess=True, feasibility_pump=True)
    with Run(problem, limits) as run, suppress(TimeoutError):
        building = Deadline.after((run.seconds_left + limits.overrun) / (1 + WRITING_TO_BUILDING))
        program, decode, _ = parameters.formulate(problem, building)
        solver = Cbc(program, _options(parameters, limits.seed), limits.overrun)
        solver.load(building)
        if problem.num_nurses:
            outcome = solver.solve(run.deadline)
            run.interrupted = solver.interrupted
            if outcome.values is not None:
                run.offer(decode(outcome.values), found_by="branch and cut")
            _record_proof(run, outcome)
            found = [TracePoint(at - run.started, cost, None) for at, cost in solver.gains]
        else:
            run.settle_without_nurses()
    result = run.result()
    return _with_trace(result, found) if limits.trace else result


def _options(parameters: Parameters, seed: int) -> list[str]:
    switches = {
        "-preprocess": parameters.preprocess,
        "-heuristics": parameters.heuristics,
        "-feasibilityPump": parameters.feasibility_pump,
    }
    off = [word for name, on in switches.items() if not on for word in (name, "off")]
    return [*off, *_seed_options(seed)]


def _seed_options(seed: int) -> list[str]:
    """Seed 0 keeps CBC's own fixed seeds. It must not be passed on: to CBC it means the clock."""
    positive = str(1 + seed % (2**31 - 2))
    return ["-randomSeed", positive, "-randomCbcSeed", positive] if seed else []


def _record_proof(run: Run, outcome: SolverOutcome) -> None:
    """CBC works in floating point, so it is believed only where the checked cost agrees."""
    if outcome.nodes is not None:
        run.count(nodes=outcome.nodes)
    if outcome.status == "infeasible" and run.cost is None:
        run.prove_infeasible()
    elif outcome.bound is not None and (not outcome.proved or outcome.bound == run.cost):
        run.prove(outcome.bound if run.cost is None else min(outcome.bound, run.cost))


def _with_trace(result: Result, found: list[TracePoint]) -> Result:
    """Put the log's solutions before the checked one, as CBC hands over only its last."""
    earlier: list[TracePoint] = []
    for point in found if result.cost is not None else ():
        cost = point.cost or 0
        if cost >= (result.cost or 0) and all(cost < (seen.cost or 0) for seen in earlier):
            earlier.append(point._replace(seconds=min(point.seconds, result.trace[0].seconds)))
    return dataclasses.replace(result, trace=(*earlier, *result.trace))
