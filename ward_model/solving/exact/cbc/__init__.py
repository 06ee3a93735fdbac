"""The back end for CBC, on one thread.

PuLP builds and writes the model. CBC is started here, not by PuLP, which could neither stop it
nor tell a proof from a run that was cut short.
"""

import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

import pulp

from ward_model.solving.deadline import Deadline
from ward_model.solving.exact.back_end import BackEnd, SolverOutcome
from ward_model.solving.exact.cbc.process import Transcript, run_cbc
from ward_model.solving.exact.program import Constraint, Program


class Cbc(BackEnd):
    """`options` go on CBC's command line. It is killed `overrun` seconds after its deadline.

    It has no limit on effort. Ctrl-C ends a search with its best so far, and sets `interrupted`.
    """

    def __init__(self, program: Program, options: Sequence[str], overrun: float) -> None:
        super().__init__(program)
        self.interrupted = False
        self.gains: list[tuple[float, int]] = []  # each better cost, dated by `time.perf_counter`
        self._options, self._overrun = list(options), overrun
        self._model = pulp.LpProblem("roster", pulp.LpMinimize)
        self._variables: list[pulp.LpVariable] = []

    def _add_variable(self, least: int, most: int) -> None:
        name = f"x{len(self._variables):07}"  # PuLP sorts by name, so the padding keeps the order
        self._variables.append(self._model.add_variable(name, least, most, pulp.LpInteger))

    def _add_constraint(self, constraint: Constraint) -> None:
        columns, coefficients, least, most = constraint
        terms = list(zip(map(self._variables.__getitem__, columns), coefficients, strict=True))
        sides = [(pulp.LpConstraintGE, least), (pulp.LpConstraintLE, most)]
        for sense, limit in [(pulp.LpConstraintEQ, least)] if least == most else sides:
            if limit is not None:
                side = pulp.LpConstraint(pulp.LpAffineExpression(terms), sense, rhs=limit)
                self._model.addConstraint(side)

    def _search(self, deadline: Deadline, effort: float) -> SolverOutcome:
        costs = self.program.objective.terms  # every variable is listed, or PuLP may leave it out
        terms = [
            (variable, costs.get(column, 0)) for column, variable in enumerate(self._variables)
        ]
        self._model.setObjective(pulp.LpAffineExpression(terms))
        with tempfile.TemporaryDirectory(prefix="offduty-") as folder:
            path = Path(folder) / "model.mps"
            self._model.writeMPS(str(path), rename=True)
            started, left = time.perf_counter(), deadline.seconds_left
            if left < 0.002:
                return SolverOutcome("unknown")
            transcript = run_cbc(path, self._options, left, self._overrun)
        self.interrupted = transcript.interrupted
        self.gains = [(started + seconds, cost) for seconds, cost in transcript.solutions()]
        return _outcome(transcript, len(self._variables))


def _outcome(transcript: Transcript, columns: int) -> SolverOutcome:
    verdict, nodes = transcript.verdict, transcript.nodes()
    if transcript.ran_its_course and verdict.startswith(("Infeasible", "Integer infeasible")):
        return SolverOutcome("infeasible", nodes=nodes)
    if not verdict or "no integer solution" in verdict:
        return SolverOutcome("unknown", None, transcript.bound(), nodes)
    values = [0] * columns
    for line in transcript.value_lines:
        if line.endswith("\n"):  # the watchdog may have cut the last line short
            _, name, value, _ = line.removeprefix("**").split()
            if (column := int(name[1:])) < columns:  # PuLP adds one to an objective of nothing
                values[column] = round(float(value))
    if transcript.ran_its_course and verdict.startswith("Optimal"):
        return SolverOutcome("optimal", values, round(float(verdict.split()[-1])), nodes)
    return SolverOutcome("feasible", values, transcript.bound(), nodes)
