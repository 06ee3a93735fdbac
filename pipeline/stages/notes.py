"""What the maker of a new roster should know about it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta

from pipeline.stages.week import SolvedWeek
from ward_model.messages.message import Message
from ward_model.messages.scheduling import Notes, SolverNotes
from ward_model.roster.model import Roster
from ward_model.shifts import CODE_NAMES, NIGHT, WORKED
from ward_model.ward.model import Request, Ward
from ward_model.weekly.legality import LOOK_AHEAD_WEEKS, diaries_after, workable
from ward_model.weekly.matcher import rest_of, stretch_after
from ward_model.wording import wanted

MOST_LISTED = 10
FULL_WEEK, LONG_SHIFT = 5, 10  # shifts, and hours


def roster_notes(
    ward: Ward, roster: Roster, solved: Sequence[SolvedWeek], asked: int
) -> Iterator[Message]:
    yield from requests_not_rostered(ward, roster, LOOK_AHEAD_WEEKS)
    yield from _long_days_of_leave(ward, roster)
    yield from _solver_notes(solved, asked)
    yield from _shifts_without_demand(ward, roster, solved)


def _solver_notes(solved: Sequence[SolvedWeek], asked: int) -> Iterator[Message]:
    weeks = defaultdict(list)
    for week in solved:
        for note in week.notes:
            weeks[note].append(week.staffing.week.start)
    for note, starts in weeks.items():
        in_weeks = SolverNotes.IN_WEEKS if isinstance(note.id, SolverNotes) else Notes.IN_WEEKS
        yield in_weeks(weeks=starts, note=note) if asked > 1 else note
    if len(solved) < asked or solved[-1].interrupted:
        yield Notes.STOPPED_AFTER_WEEKS(done=len(solved), asked=asked)


def _long_days_of_leave(ward: Ward, roster: Roster) -> Iterator[Message]:
    """Each date of leave takes a whole shift off, which is far too much of a week of long ones."""
    found = []
    for nurse in (
        contract for contract in ward.nurses if 0 < max(contract.days, contract.nights) < FULL_WEEK
    ):
        usual = nurse.days or nurse.nights
        for first in range(0, roster.days, 7):
            away = sum(
                bool(ward.leave_on(nurse.id, day)) for day in roster.dates[first : first + 7]
            )
            if away < 7 and min(away, usual) - usual * away / 7 > 1:
                found.append((roster.dates[first], nurse, away, usual))
    is_long = any(
        shift.paid >= LONG_SHIFT for code, shift in ward.code_table.shifts.items() if code != NIGHT
    )
    if found and is_long:
        start, nurse, away, usual = min(found, key=lambda entry: entry[0])
        left, see = max(usual - away, 0), Notes.SEE_LONG_DAYS()
        yield Notes.LONG_DAYS_OF_LEAVE(
            away=away, week=start, nurse=nurse, left=left, usual=usual, see=see
        )


def _shifts_without_demand(
    ward: Ward, roster: Roster, solved: Sequence[SolvedWeek]
) -> Iterator[Message]:
    weeks = [week.staffing.week for week in solved]
    unasked = {
        (7 * number + day, code)
        for number, week in enumerate(weeks)
        if any(week.headcount())
        for code in WORKED
        for day, needed in enumerate(week.demand[code][-1])
        if not needed
    }
    found = [
        (day, row.nurse, code)
        for row in roster.rows
        if unasked and not row.bank
        for index, (day, code) in enumerate(zip(roster.dates, row.shifts, strict=True))
        if (index, code) in unasked
        and not any(
            request.needs_shift and code in ward.granting(request)
            for request in ward.requests_on(row.nurse, day)
        )
    ]
    if found:
        day, nurse, code = min(found)
        yield Notes.WITHOUT_DEMAND(
            shifts=len(found), shift=CODE_NAMES[code], nurse=ward.nurse_by_id[nurse], day=day
        )


def requests_not_rostered(ward: Ward, roster: Roster, weeks_ahead: int) -> Iterator[Message]:
    """Dated requests that the roster does not hold, each with what became of it."""
    first, last = roster.dates[0], roster.dates[-1]
    over, coming, skipped = 0, [], []
    for request in ward.requests:
        if isinstance(day := request.when, int):
            continue
        nurse = ward.nurse_by_id[request.nurse]
        away = ward.leave_on(nurse.id, day) or not nurse.employed_on(day)
        if ward.week_start <= day < first:
            over += 1
        elif not first <= day <= last + timedelta(7 * weeks_ahead):
            skipped.append((request, day, Notes.OUTSIDE()))
        elif away and request.needs_shift:
            skipped.append((request, day, Notes.AWAY()))
        elif day > last:
            coming.append((request, day))
    if over:
        yield Notes.PAST_REQUESTS(requests=over)
    for request, day in sorted(coming, key=lambda entry: -entry[0].rank)[:MOST_LISTED]:
        yield _request_note(ward, request, day, _outlook(ward, roster, request, day))
    if more := len(coming[MOST_LISTED:]):
        yield Notes.MORE_COMING(requests=more)
    yield from (_request_note(ward, *entry) for entry in skipped[:MOST_LISTED])
    if more := len(skipped[MOST_LISTED:]):
        yield Notes.MORE_SKIPPED(requests=more)


def _request_note(ward: Ward, request: Request, day: date, outcome: Message) -> Message:
    sentence = Notes.REQUEST_AT if request.place else Notes.REQUEST
    nurse, asked = ward.nurse_by_id[request.nurse], wanted(ward, request)
    return sentence(place=request.place, nurse=nurse, wanted=asked, day=day, outcome=outcome)


def _outlook(ward: Ward, roster: Roster, request: Request, day: date) -> Message:
    """Whether her own rules still let a request that is just after the roster be met."""
    nurse = ward.nurse_by_id[request.nurse]
    granting = replace(ward, requests=(*ward.requests, replace(request, strength="must")))
    weeks = (day - roster.dates[-7]).days // 7
    ahead = diaries_after(granting, nurse, roster.dates[-7], weeks)
    stretch = stretch_after(roster.codes_to_end(nurse.id), rest_of(ward))
    return Notes.COMING(has_room=workable(stretch, ahead, rest_of(ward)))
