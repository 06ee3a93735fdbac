"""Consecutive weeks, each with the ones before it as its history, joined into a checked roster."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from pipeline.bank import with_bank_weeks
from pipeline.checks import refuse_faulty, starting_point
from pipeline.solvers import known_solver
from pipeline.week import SolvedWeek, solve_week
from ward_model.checker import breaches
from ward_model.errors import InputError, NoRosterError
from ward_model.history import history_after
from ward_model.legality import LOOK_AHEAD_WEEKS, must_faults
from ward_model.limits import MAX_WEEKS
from ward_model.result import Status
from ward_model.roster import Past, Roster, Row
from ward_model.run import Limits
from ward_model.shifts import counted, date_name, dates_from, day_name
from ward_model.ward import Ward
from ward_model.week import week_of
from ward_model.wording import WANTS, nurse_name

Progress = Callable[[int, int], object]  # called with how many are done, and how many in all
MOST_SKIPPED_LISTED = 10


@dataclass(frozen=True)
class Plan:
    """A roster, with how each of its weeks was solved."""

    roster: Roster
    weeks: Sequence[SolvedWeek]


def schedule(
    ward: Ward,
    solver: str = "ga",
    seed: int = 0,
    time_limit: float | None = None,
    *,
    weeks: int = 1,
    after: Roster | None = None,
    progress: Progress | None = None,
) -> Roster:
    """A roster that breaks no hard rule, with the fewest bank shifts in each week.

    It starts on the ward's `week_start`, or where the roster `after` ends. The time limit is for
    each week's stage 2. `progress` is called with the weeks done and the weeks asked for.
    """
    return plan(ward, solver, Limits(seed, time_limit), weeks, after, progress).roster


def plan(
    ward: Ward,
    solver: str,
    limits: Limits,
    weeks: int = 1,
    after: Roster | None = None,
    progress: Progress | None = None,
) -> Plan:
    known_solver(solver)
    if not 1 <= weeks <= MAX_WEEKS:
        raise InputError(f"Cannot schedule {weeks} weeks. Ask for 1 to {MAX_WEEKS}.")
    refuse_faulty(ward)
    start, history = starting_point(ward, after)
    starts = dates_from(start, 7 * weeks)[::7]
    if faults := [fault for day in starts for fault in must_faults(ward, day)]:
        raise InputError(faults, ward.source)

    solved: list[SolvedWeek] = []
    look_ahead, past = LOOK_AHEAD_WEEKS, history
    while len(solved) < weeks and not any(week.interrupted for week in solved):
        try:
            past = history_after(ward, joined(ward, past, solved[-1:])) if solved else history
            week = week_of(ward, starts[len(solved)], past, look_ahead)
            solved.append(solve_week(week, solver, limits))
        except InputError:
            if not solved or look_ahead >= weeks:
                raise
            # Earlier weeks have cornered somebody. Looking far ahead is slow, and seldom needed.
            solved, look_ahead = [], weeks
        except (KeyboardInterrupt, NoRosterError):
            if not solved:
                raise
            break
        if progress:
            progress(len(solved), weeks)
    roster = joined(ward, history, solved)
    if broken := breaches(ward, roster):
        raise AssertionError(f"the checker refused the roster: {broken[0].message}")
    notes = [*_skipped_requests(ward, roster.dates), *_solver_notes(solved, weeks)]
    return Plan(replace(roster, notes=tuple(notes)), solved)


def joined(ward: Ward, history: tuple[Past, ...], solved: Sequence[SolvedWeek]) -> Roster:
    start, length = solved[0].staffing.week.start, 7 * len(solved)
    dates = dates_from(start, length)
    rows = [
        Row(nurse.id, nurse.grade, tuple(code for week in solved for code in week.rows[index]))
        for index, nurse in enumerate(ward.nurses)
        if any(map(nurse.employed_on, dates))
    ]
    for number, week in enumerate(solved):
        staff = zip(week.staffing.week.staff, week.rows, strict=True)
        bank = [(nurse.grade, codes) for nurse, codes in staff if nurse.bank]
        rows = with_bank_weeks(ward, rows, history, number, length, bank)
    cost = sum(week.cost for week in solved)
    bounds = [week.bound for week in solved if week.bound is not None]
    bound = sum(bounds) if len(bounds) == len(solved) else None
    status: Status = "optimal" if cost == bound else "feasible"
    return Roster(start, tuple(rows), len(solved), status, cost, bound, history)


def _solver_notes(solved: Sequence[SolvedWeek], asked: int) -> Iterator[str]:
    for week in solved:
        prefix = f"Week of {day_name(week.staffing.week.start)}: " * (asked > 1)
        yield from (prefix + note for note in week.notes)
    if len(solved) < asked or solved[-1].interrupted:
        yield f"Stopped early: the best so far, for {len(solved)} of {counted(asked, 'week')}."


def _skipped_requests(ward: Ward, dates: Sequence[date]) -> Iterator[str]:
    skipped, over = [], 0
    for request in ward.requests:
        day, nurse = request.when, ward.nurse_by_id[request.nurse]
        if isinstance(day, int):
            continue
        if ward.week_start <= day < dates[0]:
            over += 1
            continue
        if not dates[0] <= day <= dates[-1]:
            why = "is outside the roster's period"
        elif request.needs_shift and (ward.leave_on(nurse.id, day) or not nurse.employed_on(day)):
            why = "falls on a day when she is away"
        else:
            continue
        place = f"{request.place}: " * bool(request.place)
        wish = f"{WANTS[request.want]} on {date_name(day)}"
        skipped.append(
            f"{place}The request of {nurse_name(nurse)} for {wish} {why}, and was skipped."
        )
    if over:
        yield f"Skipped {counted(over, 'request')} for the weeks before this roster's period."
    yield from skipped[:MOST_SKIPPED_LISTED]
    if more := len(skipped[MOST_SKIPPED_LISTED:]):
        yield f"Also skipped, as outside the period or on days away: {counted(more, 'request')}."
