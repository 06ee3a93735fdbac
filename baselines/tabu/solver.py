"""Wires the tabu search to the clock, and decides when it stops."""

import math

from baselines.tabu.chains import new_graph
from baselines.tabu.multipliers import solve_dual
from baselines.tabu.parameters import Parameters
from baselines.tabu.search import STEP_KINDS, advance, start
from baselines.tabu.state import NO_COST, TabuState, new_state
from ward_model.problems.patterns import Problem, dearest_roster
from ward_model.solving.result import Result
from ward_model.solving.run import Limits, Run

DEFAULTS = Parameters()
SLICE = 0.002  # seconds between looks at the clock. It has no effect on the search's path
WARD_SIZE = 30  # nurses. Past this, patience shrinks
PATIENCE_WITHOUT_ROSTER = 5  # patience is multiplied by this until there is a roster


def prepare() -> None:
    """Compile every kernel, or load it from the cache."""
    result = solve(Problem.from_patterns([[1, 0]], [(1, {"10": 1, "01": 0})]), Limits())
    if result.interrupted:
        raise KeyboardInterrupt


def solve(problem: Problem, limits: Limits, parameters: Parameters = DEFAULTS) -> Result:
    """Search until the bound is met, patience runs out, or time does."""
    with Run(problem, limits) as run:
        run.count(pricing_steps=0, steps=0)
        if problem.num_nurses:
            _search(problem, parameters, limits.seed, run)
        else:
            run.settle_without_nurses()
    return run.result()


def _search(problem: Problem, parameters: Parameters, seed: int, run: Run) -> None:
    dual = solve_dual(problem, parameters.price_steps, run)
    if dual.bound > dearest_roster(problem):
        run.prove_infeasible()
        return
    bound = max(0, math.ceil(dual.bound))
    run.prove(bound)
    state = new_state(problem, dual, parameters, seed)
    graph = new_graph(state)
    start(state)
    steps, now = 0, state.counters[0]
    while True:
        before, taken = run.seconds, now["step"]
        try:
            advance(state, graph, steps, bound)
        finally:  # on Ctrl-C too
            run.count(steps=now["step"] - taken)
            if now["best_cost"] < (NO_COST if run.cost is None else run.cost):
                run.offer(state.roster.best_masks.tolist(), found_by=STEP_KINDS[now["found_by"]])
        steps = 2 * steps + 1 if run.seconds - before < SLICE else steps // 2 + 1
        steps = min(steps, _steps_left(state, parameters.patience))
        if run.finished or steps <= 0:
            return


def _steps_left(state: TabuState, patience: int) -> int:
    """A step weighs every nurse, so a problem larger than a ward gets fewer, down to a tenth."""
    now = state.counters[0]
    share = min(1, max(0.1, WARD_SIZE / len(state.roster.order)))
    if now["best_cost"] == NO_COST:
        share *= PATIENCE_WITHOUT_ROSTER
    return math.ceil(share * patience) - int(now["step"] - now["best_step"])
