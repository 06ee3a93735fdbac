"""Consecutive weeks, each with the ones before it as its history, joined into a checked roster."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from typing import TYPE_CHECKING

from pipeline.checks import starting_point, turnover_notes
from pipeline.solvers import load_solver
from pipeline.stages.notes import roster_notes
from pipeline.stages.week import SolvedWeek, solve_week
from ward_model.checker import breaches
from ward_model.errors import ConflictError, InputError, NoRosterError
from ward_model.roster.history import REMEMBERED_DAYS, history_after
from ward_model.roster.model import Past, Roster, Row, noted
from ward_model.rules.bank_rows import Block, packed
from ward_model.rules.cover import Role
from ward_model.shifts import QUICK_RETURN, dates_from
from ward_model.solving.ctrl_c import unwrapping_ctrl_c
from ward_model.solving.deadline import NEVER, Deadline
from ward_model.solving.result import Status
from ward_model.solving.run import Limits
from ward_model.ward.model import Ward
from ward_model.weekly.conflicts import must_faults
from ward_model.weekly.legality import LOOK_AHEAD_WEEKS
from ward_model.weekly.matcher import may_follow, rest_of
from ward_model.weekly.week import WeekLine, week_of

if TYPE_CHECKING:
    from pipeline.period.model import PeriodModel
    from pipeline.period.search import PeriodResult

Progress = Callable[[int, int], object]  # called with how many are done, and how many in all
GRACE = 2.0  # seconds past the time limit in which another week may still be begun


@dataclass(frozen=True)
class Plan:
    """A roster, with how its weeks or its whole period were solved, and when its time limit ends.

    `days` were asked for. The roster has fewer if Ctrl-C or the time limit left weeks undone.
    """

    roster: Roster
    weeks: Sequence[SolvedWeek]
    deadline: Deadline = NEVER
    days: int = 0
    model: "PeriodModel | None" = None
    period_result: "PeriodResult | None" = None


def plan_weeks(
    ward: Ward,
    solver: str,
    limits: Limits,
    weeks: int = 1,
    after: Roster | None = None,
    progress: Progress | None = None,
) -> Plan:
    """The `stages` method, for a ward that is known to be sound."""
    start, history = starting_point(ward, after)
    starts = dates_from(start, 7 * weeks)[::7]
    if faults := [fault for day in starts for fault in must_faults(ward, day)]:
        raise ConflictError(faults, ward.source)

    load_solver(solver)
    deadline = Deadline.after(limits.time_limit)
    solved = solve_weeks(ward, starts, history, solver, limits.seed, deadline, progress)
    roster = joined(ward, history, solved)
    if broken := breaches(ward, roster):
        raise AssertionError(f"the checker refused the roster: {broken[0].message}")
    notes = [*turnover_notes(ward, after), *roster_notes(ward, roster, solved, weeks)]
    return Plan(noted(roster, *notes), solved, deadline)


def solve_weeks(
    ward: Ward,
    starts: Sequence[date],
    history: tuple[Past, ...],
    solver: str = "ga",
    seed: int = 0,
    deadline: Deadline = NEVER,
    progress: Progress | None = None,
) -> list[SolvedWeek]:
    """The weeks from these dates, or the first of them after Ctrl-C or long after the deadline."""
    solved: list[SolvedWeek] = []
    look_ahead, past, last_call = LOOK_AHEAD_WEEKS, history, Deadline(deadline.at + GRACE)
    while len(solved) < len(starts):
        if solved and (solved[-1].interrupted or last_call.passed):
            break
        try:
            past = _history_with(ward, past, solved[-1]) if solved else history
            week = week_of(ward, starts[len(solved)], past, look_ahead)
            share = deadline.share(1 / (len(starts) - len(solved)))
            with unwrapping_ctrl_c():
                solved.append(solve_week(week, solver, Limits(seed, share.time_limit)))
        except InputError:
            if not solved or look_ahead >= len(starts):
                raise
            # Earlier weeks have cornered somebody. Looking far ahead is slow, and seldom needed.
            solved, look_ahead = [], len(starts)
        except (KeyboardInterrupt, NoRosterError):
            if not solved:
                raise
            break
        if progress:
            progress(len(solved), len(starts))
    return solved


def _history_with(ward: Ward, history: tuple[Past, ...], week: SolvedWeek) -> tuple[Past, ...]:
    """A starter has no row yet, but a course that runs up to her first day counts in her run."""
    roster = joined(ward, history, [week])
    listed = {row.nurse for row in roster.rows}
    own = zip(ward.nurses, week.rows, strict=False)
    absent = (Row(nurse.id, nurse.grade, codes) for nurse, codes in own if nurse.id not in listed)
    return history_after(ward, replace(roster, rows=(*roster.rows, *absent)))


def joined(ward: Ward, history: tuple[Past, ...], solved: Sequence[SolvedWeek]) -> Roster:
    start, length = solved[0].staffing.week.start, 7 * len(solved)
    dates = dates_from(start, length)
    rows = [
        Row(nurse.id, nurse.grade, tuple(code for week in solved for code in week.rows[index]))
        for index, nurse in enumerate(ward.nurses)
        if any(map(nurse.employed_on, dates))
    ]
    may_work = partial(_keeps_rest, ward, {past.nurse: past.last_shifts for past in history})
    for number, week in enumerate(solved):
        blocks = (
            Block(Role(ward.grades[nurse.grade]), 7 * number, codes)
            for nurse, codes in zip(week.staffing.week.staff, week.rows, strict=True)
            if nurse.bank
        )
        rows = packed(blocks, may_work, length, rows, ward.nurse_by_id)
    cost = sum(week.cost for week in solved)
    bounds = [week.bound for week in solved if week.bound is not None]
    bound = sum(bounds) if len(bounds) == len(solved) else None
    status: Status = "optimal" if cost == bound else "feasible"
    return Roster(start, tuple(rows), len(solved), status, cost, bound, history)


def _keeps_rest(
    ward: Ward, earlier: Mapping[str, WeekLine], row: Row, line: Sequence[str], week: Block
) -> bool:
    """Whether a bank nurse's new week may follow her last. Weeks are packed in their order."""
    worked = (*earlier.get(row.nurse, ()), *line[: week.first])[-REMEMBERED_DAYS:]
    is_quick_return = worked[-1:] + week.codes[:1] == QUICK_RETURN
    return not is_quick_return and may_follow(worked, week.codes, rest_of(ward))
