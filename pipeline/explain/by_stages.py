"""A weekly roster's costs, and its weeks solved again by the three stages for one request."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import timedelta

from pipeline.explain.trial import PatternCost, Trial, losses
from pipeline.sickness import with_sickness
from pipeline.stages.weekly_part import in_plain_codes, weekly_part
from pipeline.stages.weeks import joined, solve_weeks
from ward_model.errors import InputError
from ward_model.messages.message import Message
from ward_model.messages.reasons import RequestReasons
from ward_model.roster import summary
from ward_model.roster.history import single_weeks
from ward_model.roster.model import Roster
from ward_model.roster.summary import Wish
from ward_model.shifts import OFF
from ward_model.solving.deadline import Deadline
from ward_model.ward.model import Request, Ward
from ward_model.weekly.conflicts import week_conflict
from ward_model.weekly.legality import diaries_after, workable
from ward_model.weekly.matcher import rest_of, stretch_after
from ward_model.weekly.patterns import pattern_of
from ward_model.weekly.week import NurseWeek, open_week, preferences_of, week_of


class WeeksExplainer:
    def __init__(self, ward: Ward, roster: Roster) -> None:
        roster = in_plain_codes(ward, roster)
        self._ward = with_sickness(weekly_part(ward), roster)
        self._weeks = list(single_weeks(self._ward, roster))

    def unmet(self) -> list[Wish]:
        return _unmet(self._ward, self._weeks)

    def costs(self) -> Iterator[PatternCost]:
        for week in self._weeks:
            patterns = {row.nurse: pattern_of(row.shifts) for row in week.rows if not row.bank}
            for preferences in preferences_of(self._ward, week.start, week.history):
                nurse, pattern = preferences.nurse.id, patterns.get(preferences.nurse.id, 0)
                if cost := open_week(preferences).costs.get(pattern):
                    yield PatternCost.of(nurse, week.start, cost, preferences.parts(pattern))

    def grant(self, wish: Wish, deadline: Deadline) -> Trial:
        """Solve again with the wish as a `must`, from the last week that leaves her room for it."""
        ward, weeks, day = self._ward, self._weeks, wish.date
        nurse, number = ward.nurse_by_id[wish.request.nurse], (day - weeks[0].start).days // 7
        must = Request(nurse.id, day, wish.request.want, "must")
        # A dated `must` lifts her standing ones for that day. Keep them unless they are in the way.
        standing = [
            request
            for request in ward.requests_on(nurse.id, day)
            if request.strength == "must" and request.when != day
        ]
        for kept, lifted in ((standing, []), ([], standing)):
            added = (must, *(request.on(day) for request in kept))
            granting = replace(ward, requests=(*ward.requests, *added))
            for first in range(number, -1, -1):
                if _has_room(granting, must, weeks[first:]):
                    trial = _trial(granting, ward, weeks[first : number + 1], wish, deadline)
                    return trial._replace(lifted=lifted)
        if _has_room(granting, must, weeks[: number + 1]):
            return Trial(RequestReasons.NO_LATER_WEEKS())
        week = weeks[number]
        conflict = week_conflict(granting, nurse, week.start, week.codes_before(nurse.id))
        return Trial(RequestReasons.NO_LEGAL_WEEK(conflict=conflict.message()))


def _unmet(ward: Ward, weeks: Sequence[Roster]) -> list[Wish]:
    return [wish for week in weeks for wish in summary.unmet_requests(ward, week)]


def _has_room(ward: Ward, must: Request, weeks: Sequence[Roster]) -> bool:
    """Whether she has legal weeks from the first of these to the last."""
    nurse, start = ward.nurse_by_id[must.nurse], weeks[0].week_start
    diaries = diaries_after(ward, nurse, start - timedelta(7), len(weeks))
    return workable(
        stretch_after(weeks[0].codes_before(nurse.id), rest_of(ward)), diaries, rest_of(ward)
    )


def _trial(
    granting: Ward, ward: Ward, weeks: Sequence[Roster], wish: Wish, deadline: Deadline
) -> Trial:
    starts, history = [week.start for week in weeks], weeks[0].history
    try:
        solved = solve_weeks(granting, starts, history, deadline=deadline)
    except InputError as error:
        return Trial(RequestReasons.COULD_NOT_TRY(fault=error.faults[0].what))
    if solved[-1].interrupted or (len(solved) < len(weeks) and not deadline.passed):
        raise KeyboardInterrupt
    if deadline.passed:
        return Trial.out_of_time()
    granted = list(single_weeks(ward, joined(granting, history, solved)))
    bank = sum(week.bank_shifts for week in granted) - sum(week.bank_shifts for week in weeks)
    before, after = ([week_cost(ward, week) for week in version] for version in (weeks, granted))
    extra = sum(filter(None, after)) - sum(filter(None, before))
    return Trial(
        bank_shifts=bank,
        bank_work=bank,
        cost=None if None in before + after else extra,
        is_one_week=len(weeks) == 1,
        effects=list(_effects(ward, wish, weeks, granted)),
        since=starts[0] if len(weeks) > 1 else None,
    )


def _effects(
    ward: Ward, wish: Wish, weeks: Sequence[Roster], granted: Sequence[Roster]
) -> Iterator[Message]:
    versions, rules = (weeks, granted), rest_of(ward)
    yield from losses(ward, _unmet(ward, weeks), _unmet(ward, granted))
    had, has = (sum(map(len, map(summary.quick_returns, version))) for version in versions)
    if has > had and ward.rules.quick_returns == "avoid":
        yield RequestReasons.QUICK_RETURNS(more=has - had)
    grades, new_grades = (_bank_grades(ward, version) for version in versions)
    if len(new_grades) == len(grades) and new_grades < grades:
        yield RequestReasons.HIGHER_GRADE()
    nurse = ward.nurse_by_id[wish.request.nurse]
    ahead = diaries_after(ward, nurse, weeks[-1].start)
    could_go_on, can_go_on = (
        workable(stretch_after(version[-1].codes_to_end(nurse.id), rules), ahead, rules)
        for version in versions
    )
    if could_go_on and not can_go_on:
        yield RequestReasons.NO_WEEK_AFTER()


def _bank_grades(ward: Ward, weeks: Sequence[Roster]) -> list[int]:
    bookings = (booking for week in weeks for booking in summary.bookings(ward, week))
    return sorted(ward.grades.index(booking.grade) for booking in bookings)


def week_cost(ward: Ward, roster: Roster) -> int | None:
    """One week's, by the ward's own weights. None if some nurse's week is not open to her."""
    try:
        week = week_of(ward, roster.week_start, roster.history)
    except InputError:
        return None
    own = {row.nurse: row.shifts for row in roster.rows if not row.bank}
    rows = [own.get(nurse.id, (OFF,) * 7) for nurse in week.staff]
    if any(
        pattern_of(codes) not in nurse.costs for nurse, codes in zip(week.staff, rows, strict=True)
    ):
        return None
    bank = [row.shifts for row in roster.rows if row.bank]
    staffed = week.with_bank(NurseWeek("", 0, {pattern_of(row): 0}, bank=True) for row in bank)
    return staffed.cost(rows + bank)
