"""From a ward's contracts, leave and `must` requests to the patterns that a nurse may work."""

from collections.abc import Sequence
from datetime import date, timedelta
from functools import lru_cache

from ward_model.rules.cells import bans_on, has_no_bans, is_away
from ward_model.rules.weekly_contract import shifts_owed
from ward_model.shifts import EARLY, LATE, dates_from
from ward_model.ward.model import Nurse, Request, Ward
from ward_model.weekly.matcher import RestRules, Stretch
from ward_model.weekly.patterns import ANY_CODE, Diary, each_legal_pattern, legal_patterns

LOOK_AHEAD_WEEKS = 2


def musts_of(ward: Ward, nurse: Nurse, start: date) -> list[Request]:
    requests = (
        request for day in dates_from(start, 7) for request in ward.requests_on(nurse.id, day)
    )
    return [request for request in requests if request.strength == "must"]


def days_away(ward: Ward, nurse: Nurse, start: date) -> list[bool]:
    """For each day of the week from `start`, whether she is on leave or not on the staff."""
    return [is_away(ward, nurse, day) for day in dates_from(start, 7)]


def diary_of(ward: Ward, nurse: Nurse, start: date) -> Diary:
    """What binds her in the week from `start`."""
    if (diary := ward.diaries.get((nurse, start))) is None:
        diary = ward.diaries[nurse, start] = _diary(ward, nurse, start)
    return diary


def _diary(ward: Ward, nurse: Nurse, start: date) -> Diary:
    if has_no_bans(ward, nurse):
        return Diary(shifts_owed(nurse, 0), (ANY_CODE,) * 7)
    dates, away = dates_from(start, 7), days_away(ward, nurse, start)
    kinds = [leave.kind if (leave := ward.leave_on(nurse.id, day)) else None for day in dates]
    allowed = [
        ANY_CODE.difference(*(ban.codes for ban in bans_on(ward, nurse, day))) for day in dates
    ]
    study, sick = (sum(1 << d for d in range(7) if kinds[d] == kind) for kind in ("study", "sick"))
    return Diary(shifts_owed(nurse, sum(away)), tuple(allowed), study, sick=sick)


def diaries_after(
    ward: Ward, nurse: Nurse, start: date, count: int = LOOK_AHEAD_WEEKS
) -> tuple[Diary, ...]:
    """Her diaries for the weeks that the week from `start` could spoil."""
    weeks = range(1, count + 1)
    return tuple(diary_of(ward, nurse, start + timedelta(7 * week)) for week in weeks)


@lru_cache(maxsize=8192)
def open_patterns(
    diary: Diary, before: Stretch, ahead: tuple[Diary, ...], rules: RestRules
) -> tuple[Diary, Sequence[int]]:
    """The legal patterns that leave the weeks ahead workable, and the diary that they obey.

    A week ahead that nothing could save is no reason to rule a pattern out.
    """
    for depth in range(len(ahead), -1, -1):
        found = _leading_to(diary, before, ahead[:depth], rules)
        if found[1]:
            break
    return found


def _leading_to(
    diary: Diary, before: Stretch, ahead: tuple[Diary, ...], rules: RestRules
) -> tuple[Diary, Sequence[int]]:
    legal = legal_patterns(diary, before, rules)
    open_ends = {end for end in set(legal.values()) if workable(end, ahead, rules)}
    # Stage 3 picks the last day's shift without looking ahead, so it gets only safe ones.
    for code in (LATE, EARLY) if rules.banned else ():
        ends = {end for pattern, end in legal.items() if pattern >> 6 & 1 and end in open_ends}
        if code in diary.allowed[6] and not all(
            workable(rules.ending_on(end, code), ahead, rules) for end in ends
        ):
            narrowed = (*diary.allowed[:6], diary.allowed[6] - {code})
            return _leading_to(diary._replace(allowed=narrowed), before, ahead, rules)
    return diary, tuple(pattern for pattern, end in legal.items() if end in open_ends)


@lru_cache(maxsize=8192)
def workable(before: Stretch, ahead: tuple[Diary, ...], rules: RestRules) -> bool:
    """Whether she has a legal pattern for each of these weeks in turn."""
    if not ahead:
        return True
    legal = each_legal_pattern(ahead[0], before, rules)
    return any(workable(end, ahead[1:], rules) for _, end in legal)
