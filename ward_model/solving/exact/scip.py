"""The back end for SCIP, through OR-Tools. It suits small programs with tight relaxations."""

import math

from ortools.linear_solver import pywraplp

from ward_model.solving.deadline import Deadline
from ward_model.solving.exact.back_end import BackEnd, SolverOutcome
from ward_model.solving.exact.program import Constraint, Program
from ward_model.solving.result import Status

STATUSES: dict[int, Status] = {
    pywraplp.Solver.OPTIMAL: "optimal",
    pywraplp.Solver.FEASIBLE: "feasible",
    pywraplp.Solver.INFEASIBLE: "infeasible",
}


class Scip(BackEnd):
    """`settings` are lines of SCIP's parameter file. Effort is in nodes that bring no progress."""

    def __init__(self, program: Program, *settings: str) -> None:
        super().__init__(program)
        self._solver = pywraplp.Solver.CreateSolver("SCIP")
        self._settings = ("misc/catchctrlc = FALSE", *settings)
        self._variables: list[pywraplp.Variable] = []

    def _add_variable(self, least: int, most: int) -> None:
        self._variables.append(self._solver.IntVar(least, most, ""))

    def _add_constraint(self, constraint: Constraint) -> None:
        columns, coefficients, least, most = constraint
        added = self._solver.RowConstraint(
            -math.inf if least is None else least, math.inf if most is None else most, ""
        )
        for column, factor in zip(columns, coefficients, strict=True):
            added.SetCoefficient(self._variables[column], factor)

    def _search(self, deadline: Deadline, effort: float) -> SolverOutcome:
        solver, objective = self._solver, self._solver.Objective()
        objective.Clear()
        for column, factor in self.program.objective.terms.items():
            objective.SetCoefficient(self._variables[column], factor)
        objective.SetMinimization()
        stalling = f"limits/stallnodes = {-1 if effort == math.inf else int(effort)}"
        solver.SetSolverSpecificParametersAsString("\n".join([*self._settings, stalling]))
        if seconds := deadline.time_limit:
            solver.SetTimeLimit(math.ceil(1000 * seconds))
        no_gap = pywraplp.MPSolverParameters()
        no_gap.SetDoubleParam(no_gap.RELATIVE_MIP_GAP, 0)
        status = solver.Solve(no_gap)
        outcome = SolverOutcome(STATUSES.get(status, "unknown"))
        if outcome.found:
            values = [round(variable.solution_value()) for variable in self._variables]
            return outcome._replace(values=values)
        if not outcome.proved and not seconds and effort == math.inf:
            raise RuntimeError(f"OR-Tools stopped with status {status}")
        return outcome
