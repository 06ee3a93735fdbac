"""What the maker of a new roster should know about it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta

from pipeline.stages.week import SolvedWeek
from ward_model.messages.formats import counted, date_name, day_name, listed
from ward_model.roster.model import Roster
from ward_model.shifts import CODE_NAMES, NIGHT, WORKED
from ward_model.ward.model import Request, Ward
from ward_model.weekly.legality import LOOK_AHEAD_WEEKS, diaries_after, workable
from ward_model.weekly.matcher import rest_of, stretch_after
from ward_model.wording import nurse_name, wanted

MOST_LISTED = 10
FULL_WEEK, LONG_SHIFT = 5, 10  # shifts, and hours


def roster_notes(
    ward: Ward, roster: Roster, solved: Sequence[SolvedWeek], asked: int
) -> Iterator[str]:
    yield from requests_not_rostered(ward, roster, LOOK_AHEAD_WEEKS)
    yield from _long_days_of_leave(ward, roster)
    yield from _solver_notes(solved, asked)
    yield from _shifts_without_demand(ward, roster, solved)


def _solver_notes(solved: Sequence[SolvedWeek], asked: int) -> Iterator[str]:
    weeks: dict[str, list[str]] = {}
    for week in solved:
        for note in week.notes:
            weeks.setdefault(note, []).append(day_name(week.staffing.week.start))
    for note, starts in weeks.items():
        yield f"Week{'s' * (len(starts) > 1)} of {listed(starts)}: " * (asked > 1) + note
    if len(solved) < asked or solved[-1].interrupted:
        yield f"Stopped early: the best so far, for {len(solved)} of {counted(asked, 'week')}."


def _long_days_of_leave(ward: Ward, roster: Roster) -> Iterator[str]:
    """Each date of leave takes a whole shift off, which is far too much of a week of long ones."""
    found = []
    for nurse in (x for x in ward.nurses if 0 < max(x.days, x.nights) < FULL_WEEK):
        usual = nurse.days or nurse.nights
        for first in range(0, roster.days, 7):
            away = sum(bool(ward.leave_on(nurse.id, x)) for x in roster.dates[first : first + 7])
            if away < 7 and min(away, usual) - usual * away / 7 > 1:
                found.append((roster.dates[first], nurse, away, usual))
    is_long = any(
        shift.paid >= LONG_SHIFT for code, shift in ward.code_table.shifts.items() if code != NIGHT
    )
    if found and is_long:
        start, nurse, away, usual = min(found, key=lambda x: x[0])
        yield (
            "A weekly ward takes a whole shift off for each date of leave, so "
            f"{counted(away, 'date')} in the week of {day_name(start)} leave {nurse_name(nurse)} "
            f"{max(usual - away, 0)} of her {usual} shifts. A period ward counts hours instead: "
            'see "offduty new --kind long-days".'
        )


def _shifts_without_demand(
    ward: Ward, roster: Roster, solved: Sequence[SolvedWeek]
) -> Iterator[str]:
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
            x.needs_shift and code in ward.granting(x) for x in ward.requests_on(row.nurse, day)
        )
    ]
    if found:
        day, nurse, code = min(found)
        yield (
            f"Contracts, requests and rules leave {counted(len(found), 'shift')} where the ward "
            f"asks for nobody. The first is the {CODE_NAMES[code]} of "
            f"{nurse_name(ward.nurse_by_id[nurse])} on {day_name(day)}."
        )


def requests_not_rostered(ward: Ward, roster: Roster, weeks_ahead: int) -> Iterator[str]:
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
            skipped.append((request, day, "is outside the roster's period, and was skipped"))
        elif away and request.needs_shift:
            skipped.append((request, day, "falls on a day when she is away, and was skipped"))
        elif day > last:
            coming.append((request, day))
    if over:
        yield f"Skipped {counted(over, 'request')} for the weeks before this roster's period."
    for request, day in sorted(coming, key=lambda x: -x[0].rank)[:MOST_LISTED]:
        yield _request_note(ward, request, day, _outlook(ward, roster, request, day))
    if more := len(coming[MOST_LISTED:]):
        yield f"The roster's end also allows for {counted(more, 'more request')} just after it."
    yield from (_request_note(ward, *entry) for entry in skipped[:MOST_LISTED])
    if more := len(skipped[MOST_LISTED:]):
        yield f"Also skipped, as outside the period or on days away: {counted(more, 'request')}."


def _request_note(ward: Ward, request: Request, day: date, outcome: str) -> str:
    place = f"{request.place}: " * bool(request.place)
    who = nurse_name(ward.nurse_by_id[request.nurse])
    return f"{place}The request of {who} for {wanted(ward, request)} on {date_name(day)} {outcome}."


def _outlook(ward: Ward, roster: Roster, request: Request, day: date) -> str:
    """Whether her own rules still let a request that is just after the roster be met."""
    nurse = ward.nurse_by_id[request.nurse]
    granting = replace(ward, requests=(*ward.requests, replace(request, strength="must")))
    weeks = (day - roster.dates[-7]).days // 7
    ahead = diaries_after(granting, nurse, roster.dates[-7], weeks)
    can = workable(
        stretch_after(roster.codes_to_end(nurse.id), rest_of(ward)), ahead, rest_of(ward)
    )
    return (
        "is just after the roster's period, and counted in how her last week ends. "
        f"That leaves {'room' if can else 'no room'} for it in the next roster"
    )
