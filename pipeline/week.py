"""One week through the three stages."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from pipeline.checks import refuse_faulty
from pipeline.solvers import exact_solver, load_solver
from stage1_knapsack import Staffing, staff_week
from stage3_flow import Split, split_days
from ward_model.deadline import Deadline
from ward_model.errors import NoRosterError
from ward_model.native_libraries import explaining_dll_failures
from ward_model.problem import Problem, pattern_mask
from ward_model.result import Result
from ward_model.run import Limits
from ward_model.ward import Ward
from ward_model.week import Codes, Week, week_of

# Of the time that is left. What a stage does not use goes to the next.
STAGE_1_SHARE, STAGE_2_SHARE = 0.5, 0.7


@dataclass(frozen=True)
class SolvedWeek:
    """A row of codes for each of the staffing's nurses, with stage 2's cost and bound.

    `solver` chose the days and nights, and `split_by` the earlies and lates.
    """

    staffing: Staffing
    rows: Sequence[Codes]
    cost: int
    bound: int | None
    solver: str
    seconds: float  # stage 2's
    notes: tuple[str, ...] = ()
    interrupted: bool = False
    split_by: str = "flow"


@explaining_dll_failures()
def stage2_problem(ward: Ward) -> Problem:
    """The problem that stage 1 produces for the ward's first week."""
    refuse_faulty(ward)
    return staff_week(week_of(ward, ward.week_start)).problem()


def solve_week(week: Week, solver: str, limits: Limits) -> SolvedWeek:
    """A legal week, however short the time limit. The notes say what that left unproved."""
    deadline = Deadline.after(limits.time_limit)
    staffing = staff_week(week, deadline.share(STAGE_1_SHARE))
    solved, patterns = _choose_days(staffing, solver, limits.seed, deadline.share(STAGE_2_SHARE))
    split = split_days(staffing.week, patterns, deadline)
    if not split.covered:
        # CP-SAT is slow to import, and seldom needed.
        from pipeline.other_days import with_gaps_booked, with_other_days

        if other := with_other_days(week, staffing, split, deadline):
            staffing, split, bound = other
            note = (
                f"The days that {solved.solver} chose could not be split within the rules, so an "
                "exact model of the whole week (CP-SAT) chose them instead."
            )
            solved = replace(solved, bound=bound, solver="whole-week", notes=(*solved.notes, note))
        else:
            staffing, split = with_gaps_booked(week, split.rows, staffing.cover)
    return replace(
        solved,
        staffing=staffing,
        rows=split.rows,
        cost=staffing.week.pattern_cost(split.rows),
        bound=solved.bound if staffing.proved else None,
        notes=(*solved.notes, *_notes(staffing, split)),
        split_by=split.solver,
    )


def _choose_days(
    staffing: Staffing, solver: str, seed: int, deadline: Deadline
) -> tuple[SolvedWeek, list[int]]:
    """Stage 2. Stage 1 has seen a cover, so a solver's failure is no reason to book bank staff."""
    problem, notes = staffing.problem(), []

    def attempt(name: str) -> Result:
        return load_solver(name)(problem, Limits(seed, deadline.time_limit))

    result = attempt(solver)
    if result.patterns is None and not result.interrupted and not deadline.passed:
        failed, solver = solver, exact_solver()
        if (result := attempt(solver) if solver != failed else result).patterns is not None:
            notes.append(f"{failed} found no cover, so an exact solver ({solver}) took over.")
    if result.patterns is not None and result.cost is not None:
        patterns, cost = [pattern_mask(pattern) for pattern in result.patterns], result.cost
    elif result.interrupted:
        raise NoRosterError("Stopped before any roster was found.")
    else:
        notes.append(
            f"The time limit ended before {solver} found a cover, so the days and nights are the "
            "first that fitted, with little regard to requests."
        )
        patterns, solver = staffing.patterns, "stage 1"
        cost = sum(x.costs[own] for x, own in zip(staffing.week.staff, patterns, strict=True))
    solved = SolvedWeek(
        staffing, (), cost, result.bound, solver, result.seconds, tuple(notes), result.interrupted
    )
    return solved, patterns


def _notes(staffing: Staffing, split: Split) -> Iterator[str]:
    if not staffing.proved:
        yield "The time limit ended before the bank shifts were proved to be the fewest."
    if split.solver == "exact":
        yield (
            "The min-cost flow left a shift short or a quick return, so an exact solver (SCIP) "
            "split the days into earlies and lates."
        )
    if not split.proved:
        yield "The time limit ended before the quick returns were proved to be the fewest."
