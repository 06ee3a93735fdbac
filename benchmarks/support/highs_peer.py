"""The integer program on HiGHS, as a peer for benchmarks/solvers.py and periods.py.

Call it in a process of its own: some versions of highspy clash with OR-Tools.
"""

import math

import numpy as np

from baselines.program_choice import ProgramChoice
from ward_model.problems.patterns import Problem
from ward_model.solving.run import Limits, Run

OPTIONS = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}
# Both cost more than they save on weekly programs.
WEEKLY_OPTIONS = {"presolve": "off", "mip_heuristic_run_feasibility_jump": False}


def solve_on_highs(problem, seconds, weekly_totals=False, progress=None, **options):
    """One thread, to a gap of 0. The model goes straight to HiGHS, which is quicker than PuLP."""
    import highspy

    with Run(problem, Limits(time_limit=seconds, progress=progress)) as run:
        program, decode, _ = ProgramChoice(weekly_totals=weekly_totals).formulate(problem)
        highs, usual = highspy.Highs(), WEEKLY_OPTIONS if isinstance(problem, Problem) else {}
        for name, value in (OPTIONS | usual | options).items():
            if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise ValueError(f"This HiGHS does not take {name}={value}. Upgrade highspy.")
        _load(highs, program)
        highs.setOptionValue("time_limit", max(run.seconds_left, 0.0))

        def offer(values):
            run.offer(decode(np.rint(values).astype(np.int64).tolist()))

        if progress:
            highs.cbMipImprovingSolution.subscribe(lambda event: offer(event.data_out.mip_solution))
        highs.run()
        if (solution := highs.getSolution()).value_valid:
            offer(solution.col_value)
        if math.isfinite(bound := highs.getInfo().mip_dual_bound):
            run.prove(max(0, math.ceil(bound - 1e-6 * max(1, bound))))  # its error is relative
    if run.interrupted:
        raise KeyboardInterrupt
    return run.result()


def _load(highs, program):
    count, costs = len(program.bounds), program.objective.terms
    highs.addVars(count, *np.array(program.bounds, float).reshape(count, 2).T.copy())
    highs.changeColsCost(len(costs), list(costs), list(costs.values()))
    highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), np.ones(count, np.uint8))
    least, most, starts, columns, coefficients = [], [], [], [], []
    for constraint in program.constraints:
        least.append(-math.inf if constraint.least is None else constraint.least)
        most.append(math.inf if constraint.most is None else constraint.most)
        starts.append(len(columns))
        columns += constraint.columns
        coefficients += constraint.coefficients
    highs.addRows(len(starts), least, most, len(columns), starts, columns, coefficients)
