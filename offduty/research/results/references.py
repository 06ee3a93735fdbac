"""What is proved about each instance, and each run judged against that."""

from collections.abc import Iterable
from typing import NamedTuple

from offduty.research.running.batches import Entrant
from offduty.research.running.runs import INVALID, CheckedRun
from ward_model.messages.research import FailedRuns

Evidence = Iterable[tuple[Entrant, CheckedRun]]


class Reference(NamedTuple):
    """What an instance's gaps are measured from.

    `status` is "optimal" when `bound` is the proved optimum, "infeasible" when it is proved that
    there is no roster, and "bound" without a proof. `best` is the lowest checked cost, and
    `source` is the solver that gave the proof or the bound.
    """

    status: str
    bound: int | None
    best: int | None
    source: str

    @property
    def optimum(self) -> int | None:
        return self.bound if self.status == "optimal" else None


class RunRecord(NamedTuple):
    """One run. The first nine fields are the columns of runs.csv.

    `gap` is the cost less the optimum or, where `optimum` is None, less the best bound. `fault`
    says why the status is "invalid" or "error".
    """

    instance: str
    solver: str
    seed: int
    status: str
    cost: int | None
    bound: int | None
    optimum: int | None
    gap: int | None
    seconds: float
    fault: str

    @property
    def relative_gap(self) -> float | None:
        """The gap as a share of the run's own cost: from 0 to 1, even where the optimum is 0."""
        return None if self.gap is None else self.gap / (self.cost or 1)


def reference_from(evidence: Evidence) -> Reference:
    """Any solver's checked roster counts, but only a built-in solver's unrefuted bound does."""
    runs = list(evidence)
    best = min((run.cost for _, run in runs if run.cost is not None), default=None)
    bound, source = 0, ""  # no cost is negative
    for entrant, run in runs:
        if entrant.solver and not _refutation(run, best):
            if run.status == "infeasible":
                return Reference("infeasible", None, None, entrant.name)
            if run.bound is not None and run.bound > bound:
                bound, source = run.bound, entrant.name
    return Reference("optimal" if bound == best else "bound", bound, best, source)


def judged(instance: str, solver: str, run: CheckedRun, reference: Reference) -> RunRecord:
    """A claim that some roster refutes makes the run invalid. One with no proof is dropped."""
    status, cost, bound, fault = run.status, run.cost, run.bound, run.fault
    if refutation := _refutation(run, reference.best):
        status, cost, bound, fault = INVALID, None, None, refutation
    elif reference.status == "bound":
        status = {"optimal": "feasible", "infeasible": "unknown"}.get(status, status)
        bound = bound if (bound or 0) <= (reference.bound or 0) else None
    gap = None if cost is None else cost - (reference.bound or 0)
    return RunRecord(
        instance, solver, run.seed, status, cost, bound, reference.optimum, gap, run.seconds, fault
    )


def _refutation(run: CheckedRun, best: int | None) -> str:
    if best is not None and run.status == "infeasible":
        return FailedRuns.FALSE_INFEASIBLE(cost=best).text
    if best is not None and run.bound is not None and run.bound > best:
        return FailedRuns.FALSE_BOUND(bound=run.bound, cost=best).text
    return ""
