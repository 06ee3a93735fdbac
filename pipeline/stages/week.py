"""One week through the three stages."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from pipeline.checks import refuse_faulty
from pipeline.solvers import exact_solver, load_solver
from pipeline.stages.weekly_part import beyond_stages, weekly_part
from stage1_knapsack import StaffedWeek, staff_week
from stage3_flow import Allocation, allocate_shifts
from ward_model.errors import InputError, NoRosterError
from ward_model.messages.message import Message
from ward_model.messages.scheduling import Notes, Refusals, SolverNotes
from ward_model.problems.patterns import Problem, pattern_mask
from ward_model.solving.deadline import Deadline
from ward_model.solving.native_libraries import explaining_dll_failures
from ward_model.solving.result import Result
from ward_model.solving.run import Limits
from ward_model.ward.model import Ward
from ward_model.weekly.week import Week, WeekLine, week_of

# Of the time that is left. What a stage does not use goes to the next.
STAGE_1_SHARE, STAGE_2_SHARE = 0.5, 0.7


@dataclass(frozen=True)
class SolvedWeek:
    """A row of codes for each of the staffing's nurses, with stage 2's cost and bound.

    `solver` chose the days and nights, and `split_by` the earlies and lates.
    """

    staffing: StaffedWeek
    rows: Sequence[WeekLine]
    cost: int
    bound: int | None
    solver: str
    seconds: float  # stage 2's
    notes: tuple[Message, ...] = ()
    interrupted: bool = False
    split_by: str = "flow"


@explaining_dll_failures()
def stage2_problem(ward: Ward) -> Problem:
    """The `Problem` that stage 1 makes of a weekly ward's first week, for `solve`.

    Raises:
        InputError: if the ward has a fault, or anything that only the period method can keep.
    """
    refuse_faulty(ward)
    if beyond := beyond_stages(ward):
        raise InputError(Refusals.BEYOND_A_WEEK(parts=beyond), ward.source)
    ward = weekly_part(ward)
    return staff_week(week_of(ward, ward.week_start)).problem()


def solve_week(week: Week, solver: str, limits: Limits) -> SolvedWeek:
    """A legal week, however short the time limit. The notes say what that left unproved."""
    deadline = Deadline.after(limits.time_limit)
    staffing = staff_week(week, deadline.share(STAGE_1_SHARE))
    solved, patterns = _choose_days(staffing, solver, limits.seed, deadline.share(STAGE_2_SHARE))
    allocation = allocate_shifts(staffing.week, patterns, deadline)
    if not allocation.covered:
        # CP-SAT is slow to import, and seldom needed.
        from pipeline.stages.other_days import with_gaps_booked, with_other_days

        if other := with_other_days(week, staffing, allocation, deadline):
            staffing, allocation, bound = other
            note = SolverNotes.WHOLE_WEEK(solver=solved.solver)
            solved = replace(solved, bound=bound, solver="whole-week", notes=(*solved.notes, note))
        else:
            staffing, allocation = with_gaps_booked(week, allocation.rows, staffing.cover)
    return replace(
        solved,
        staffing=staffing,
        rows=allocation.rows,
        cost=staffing.week.pattern_cost(allocation.rows),
        bound=solved.bound if staffing.proved else None,
        notes=(*solved.notes, *_notes(staffing, allocation)),
        split_by=allocation.solver,
    )


def _choose_days(
    staffing: StaffedWeek, solver: str, seed: int, deadline: Deadline
) -> tuple[SolvedWeek, list[int]]:
    """Stage 2. Stage 1 has seen a cover, so a solver's failure is no reason to book bank staff."""
    problem, notes = staffing.problem(), []

    def attempt(name: str) -> Result:
        return load_solver(name)(problem, Limits(seed, deadline.time_limit))

    result = attempt(solver)
    if result.patterns is None and not result.interrupted and not deadline.passed:
        failed, solver = solver, exact_solver()
        if (result := attempt(solver) if solver != failed else result).patterns is not None:
            notes.append(SolverNotes.EXACT_TOOK_OVER(failed=failed, solver=solver))
    if result.patterns is not None and result.cost is not None:
        patterns, cost = [pattern_mask(pattern) for pattern in result.patterns], result.cost
    elif result.interrupted:
        raise NoRosterError(Refusals.STOPPED())
    else:
        notes.append(SolverNotes.FIRST_COVER(solver=solver))
        patterns, solver = staffing.patterns, "stage 1"
        cost = sum(
            nurse.costs[own] for nurse, own in zip(staffing.week.staff, patterns, strict=True)
        )
    solved = SolvedWeek(
        staffing, (), cost, result.bound, solver, result.seconds, tuple(notes), result.interrupted
    )
    return solved, patterns


def _notes(staffing: StaffedWeek, allocation: Allocation) -> Iterator[Message]:
    if not staffing.proved:
        yield Notes.BANK_UNPROVED()
    if allocation.solver == "exact":
        yield SolverNotes.EXACT_SPLIT()
    if not allocation.proved:
        yield Notes.QUICK_RETURNS_UNPROVED()
