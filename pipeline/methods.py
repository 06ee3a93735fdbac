"""A roster by either method: `stages`, a week at a time, or `period`, all at once."""

from __future__ import annotations

import time
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import TYPE_CHECKING

from pipeline.checks import refuse_faulty, starting_point, turnover_notes
from pipeline.idle_settings import idle_setting_notes
from pipeline.solvers import PERIOD_SOLVERS, known_solver, load_solver, period_solver
from pipeline.stages.notes import requests_not_rostered
from pipeline.stages.weekly_part import beyond_stages, in_own_codes, in_plain_codes, weekly_part
from pipeline.stages.weeks import Plan, Progress, plan_weeks
from ward_model.checker import breaches
from ward_model.errors import ConflictError, InputError, NoRosterError
from ward_model.limits import MAX_PERIOD_DAYS, MAX_WEEKS
from ward_model.messages.scheduling import Refusals, SolverNotes
from ward_model.ranges import check_choice
from ward_model.roster.model import Roster, noted
from ward_model.solving.deadline import Deadline
from ward_model.solving.native_libraries import explaining_dll_failures
from ward_model.solving.run import Limits
from ward_model.ward.kind import WEEKLY
from ward_model.ward.model import Ward

if TYPE_CHECKING:
    from pipeline.period.search import Watcher

METHODS = ("stages", "period")
STAGES_SHARE = 0.4  # of the time, for the roster that `period` starts from on a weekly ward


def schedule(
    ward: Ward,
    solver: str = "ga",
    seed: int = 0,
    time_limit: float | None = None,
    *,
    weeks: int | None = None,
    after: Roster | None = None,
    progress: Progress | None = None,
    method: str | None = None,
    days: int | None = None,
    best_effort: bool = False,
) -> Roster:
    """Make a roster that breaks no hard rule, with the fewest bank staff and then the least cost.

    By `period`, bank hours may be up to the ward's `bank_hours_slack` above the fewest.

    Args:
        ward: a weekly ward or a period ward.
        solver: "ga", "cbc" or "cpsat" or, by `stages`, also "ga-paper" or "tabu".
        seed: one seed gives one roster, unless the time limit cuts it short or `cpsat` solves a
            period, where its two workers race.
        time_limit: in seconds, for the whole call once the solver is loaded. The roster is then the
            best legal one so far. `period` uses all of the time, unless it has a proof.
        weeks, days: the length, by default the ward's own or, on a weekly ward, one week.
        after: the roster before. This one starts where that ends, and carries its history on.
        progress: called with the weeks done and the weeks asked for or, by `period`, its steps.
        method: "stages", a weekly ward's default, or "period". See docs/algorithms.md.
        best_effort: where rules clash, give a roster that breaks the fewest. `check` names them.

    Returns:
        A checked `Roster`, whose `notes` say what is not proved. Ctrl-C returns the best so far.

    Raises:
        InputError: for a fault in the ward, or for rules that clash, which it names.
        NoRosterError: if it was stopped before it had a roster.

    >>> import offduty
    >>> schedule(offduty.example_ward(), weeks=2).days
    14
    """
    wanted = Wanted(solver, Limits(seed, time_limit), method, weeks, days, after, best_effort)
    return plan(ward, wanted, progress).roster


@dataclass(frozen=True)
class Wanted:
    """`schedule`'s choices."""

    solver: str = "ga"
    limits: Limits = Limits()  # noqa: RUF009 (it is frozen)
    method: str | None = None
    weeks: int | None = None
    days: int | None = None
    after: Roster | None = None
    best_effort: bool = False


@explaining_dll_failures()
def plan(
    ward: Ward, wanted: Wanted, progress: Progress | None = None, watcher: Watcher | None = None
) -> Plan:
    known_solver(wanted.solver)
    if wanted.method is not None:
        check_choice("method", wanted.method, METHODS)
    refuse_faulty(ward)
    if ward.kind.has_own_shifts and wanted.method == "stages":
        raise InputError(Refusals.STAGES_FOR_WEEKLY(), ward.source)
    days = _length(ward, wanted)
    if wanted.method == "period" or beyond_stages(ward):
        planned = _by_period(ward, wanted, days, progress, watcher)
    else:
        try:
            planned = _by_stages(ward, wanted, days, progress)
        except ConflictError:
            if not wanted.best_effort:
                raise
            solver = wanted.solver if wanted.solver in PERIOD_SOLVERS else "ga"
            by_period = replace(wanted, method="period", solver=solver)
            planned = _by_period(ward, by_period, days, progress, watcher)
    return replace(planned, roster=noted(planned.roster, *idle_setting_notes(ward, planned.roster)))


def _length(ward: Ward, wanted: Wanted) -> int:
    weeks, days = wanted.weeks, wanted.days
    if weeks is not None and days is not None and days != 7 * weeks:
        raise InputError(Refusals.TWO_LENGTHS(days=days, weeks=weeks))
    if weeks is not None and not 1 <= weeks <= MAX_WEEKS:
        raise InputError(Refusals.WEEKS(weeks=weeks, most=MAX_WEEKS))
    if days is not None and not 1 <= days <= MAX_PERIOD_DAYS:
        raise InputError(Refusals.DAYS(days=days, most=MAX_PERIOD_DAYS))
    if days and days % ward.kind.step:
        raise InputError(Refusals.WHOLE_WEEKS(days=days))
    after = wanted.after
    return (
        days
        or 7 * (weeks or 0)
        or ward.days_from(after.start + timedelta(after.days) if after else ward.start)
    )


def _by_stages(ward: Ward, wanted: Wanted, days: int, progress: Progress | None) -> Plan:
    after = wanted.after and in_plain_codes(ward, wanted.after)
    planned = plan_weeks(
        weekly_part(ward), wanted.solver, wanted.limits, days // 7, after, progress
    )
    return replace(planned, roster=in_own_codes(ward, planned.roster), days=days)


def _by_period(
    ward: Ward, wanted: Wanted, days: int, progress: Progress | None, watcher: Watcher | None
) -> Plan:
    from pipeline.period.method import solve_period
    from pipeline.period.model import PeriodModel  # `stages` has no need of the period's solver
    from pipeline.period.rosters import solution_of
    from pipeline.period.search import LexicographicSearch
    from pipeline.period.size import refuse_too_large, refuse_too_many_windows
    from ward_model.rules.horizon import Horizon

    start, history = starting_point(ward, wanted.after)
    solver, notes = wanted.solver, turnover_notes(ward, wanted.after)
    starts_by_stages = ward.kind is WEEKLY
    if starts_by_stages and wanted.method != "period":
        solver = solver if solver in PERIOD_SOLVERS else "ga"
        notes.append(SolverNotes.PERIOD_TOOK_OVER(parts=beyond_stages(ward), solver=solver))
    period_solver(solver)
    horizon, first, began = Horizon(ward, start, days, history), None, time.perf_counter()
    refuse_too_many_windows(horizon)
    model = PeriodModel.of(horizon)
    refuse_too_large(model)
    spent = time.perf_counter() - began  # which counts, as loading the solvers does not
    for name, period in dict.fromkeys([(solver, True), (wanted.solver, not starts_by_stages)]):
        load_solver(name, period=period)
    deadline = Deadline(Deadline.after(wanted.limits.time_limit).at - spent)
    if starts_by_stages:
        limits = replace(wanted.limits, time_limit=deadline.share(STAGES_SHARE).time_limit)
        staged = None
        with suppress(ConflictError) if wanted.best_effort else nullcontext():
            staged = _by_stages(ward, replace(wanted, limits=limits), days, None)
        if staged and staged.weeks[-1].interrupted:
            if breaches(ward, staged.roster):
                raise NoRosterError(Refusals.STOPPED())
            return staged
        if staged and staged.roster.days == days:
            first = solution_of(horizon, staged.roster)

    search = LexicographicSearch(model, solver, wanted.limits.seed, deadline, watcher)
    roster, result = solve_period(search, first, wanted.best_effort, progress or _unwatched)
    notes += requests_not_rostered(ward, roster, 0)
    roster = replace(roster, notes=(*(note.text for note in notes), *roster.notes))
    return Plan(roster, (), deadline, days, search.model, result)


def _unwatched(done: int, total: int) -> None:
    pass
