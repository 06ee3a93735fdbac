"""The weeks that one nurse may legally work.

A pattern is a 14-bit mask: bits 0 to 6 are the week's days, and bits 7 to 13 its nights.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache, reduce
from itertools import combinations
from operator import and_
from typing import NamedTuple

from ward_model.rules.weekly_contract import Load
from ward_model.shifts import EARLY, LATE, NIGHT, OFF, SICK, STUDY
from ward_model.weekly.matcher import FRESH, RestRules, Stretch

ANY_CODE = frozenset({EARLY, LATE, NIGHT, OFF})
DAY_CODES = frozenset({EARLY, LATE})
ALL_DAYS = 0b1111111
_NIGHT, _STUDY, _SICK, _OFF = (frozenset({code}) for code in (NIGHT, STUDY, SICK, OFF))


class Diary(NamedTuple):
    """What binds a nurse in one week.

    `owed` lists the loads that would fulfil her contract. `allowed` gives the codes
    that each day may take, with any day away counted as off. `study` and `sick` are masks of days.
    """

    owed: tuple[Load, ...]
    allowed: tuple[frozenset[str], ...] = (ANY_CODE,) * 7
    study: int = 0
    sick: int = 0


def days_of(pattern: int) -> int:
    return pattern & ALL_DAYS


def nights_of(pattern: int) -> int:
    return pattern >> 7


@cache
def load_of(pattern: int) -> Load:
    return days_of(pattern).bit_count(), nights_of(pattern).bit_count()


def headcount_of(patterns: Sequence[int]) -> list[int]:
    """The nurses that these patterns put on the seven days, then the seven nights."""
    return [sum(pattern >> slot & 1 for pattern in patterns) for slot in range(14)]


def pattern_of(codes: Sequence[str]) -> int:
    """The pattern that a week of roster codes follows."""
    days = sum(1 << day for day, code in enumerate(codes) if code in DAY_CODES)
    return days | sum(1 << 7 + day for day, code in enumerate(codes) if code == NIGHT)


@lru_cache(maxsize=8192)
def legal_patterns(diary: Diary, before: Stretch, rules: RestRules) -> Mapping[int, Stretch]:
    """Each legal pattern, with the easiest stretch that it can end on."""
    return dict(each_legal_pattern(diary, before, rules))


def each_legal_pattern(
    diary: Diary, before: Stretch, rules: RestRules
) -> Iterator[tuple[int, Stretch]]:
    """`legal_patterns` one at a time, for callers that need only the first."""
    allowed = diary.allowed
    can_days = sum(1 << day for day in range(7) if allowed[day] & DAY_CODES)
    can_nights = sum(1 << 7 + day for day in range(7) if NIGHT in allowed[day])
    must_work = sum(1 << day for day in range(7) if OFF not in allowed[day])
    for days, nights in diary.owed:
        for pattern in _all_patterns(days, nights):
            working = days_of(pattern) | nights_of(pattern)
            if pattern & ~(can_days | can_nights) or must_work & ~working:
                continue
            if (end := _walk(pattern, diary, before, rules)) is not None:
                yield pattern, end


def bank_patterns(rules: RestRules) -> list[int]:
    """Every legal week of days alone or of nights alone."""
    loads = tuple(load for count in range(1, 8) for load in ((count, 0), (0, count)))
    return list(legal_patterns(Diary(loads), FRESH, rules))


def longest_week(unit: Load, rules: RestRules) -> int:
    """The most days, for the unit (1, 0), or nights, for (0, 1), that the rules allow in a week."""
    diaries = ((n, Diary(((unit[0] * n, unit[1] * n),))) for n in range(7, 0, -1))
    return next(count for count, diary in diaries if legal_patterns(diary, FRESH, rules))


@cache
def _all_patterns(days: int, nights: int) -> tuple[int, ...]:
    return tuple(
        sum(1 << day for day in on_days) | sum(1 << 7 + day for day in on_nights)
        for on_days in combinations(range(7), days)
        for on_nights in combinations(sorted(set(range(7)) - set(on_days)), nights)
    )


def _walk(pattern: int, diary: Diary, stretch: Stretch, rules: RestRules) -> Stretch | None:
    for day, allowed in enumerate(diary.allowed):
        if pattern >> day & 1:
            codes = allowed & DAY_CODES
        elif pattern >> 7 + day & 1:
            codes = _NIGHT
        else:
            codes = _STUDY if diary.study >> day & 1 else _SICK if diary.sick >> day & 1 else _OFF
        if (after := _step(stretch, codes, rules)) is None:
            return None
        stretch = after
    return stretch


@lru_cache(maxsize=8192)
def _step(stretch: Stretch, codes: frozenset[str], rules: RestRules) -> Stretch | None:
    """A day on any of these codes. Tomorrow, only what all the legal ones bar is barred."""
    ends = [rules.advance(stretch, code) for code in codes if rules.permits(stretch, code)]
    return reduce(and_, ends) if ends else None
