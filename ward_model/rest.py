"""The rules on runs and rest, as a state that each day's code moves on."""

from collections.abc import Iterable
from datetime import time
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from ward_model.settings import Rules, ShiftTimes
from ward_model.shifts import CODE_NAMES, DAY_SHIFTS, EARLY, LATE, NIGHT, SICK, STUDY, WORKED

NO_CODES = frozenset[str]()


class RestRules(NamedTuple):
    """A ward's rules on runs and rest. `banned` has the pairs of shifts on successive dates."""

    max_consecutive_days: int
    max_consecutive_nights: int | None
    days_off_after_nights: int
    banned: frozenset[tuple[str, str]]

    def banned_after(self, code: str) -> frozenset[str]:
        return frozenset(second for first, second in self.banned if first == code)


class Stretch(NamedTuple):
    """All that the rules need to know about the days just gone."""

    run: int = 0  # days in a row on duty or studying
    on_ward: bool = False  # that run holds a shift
    nights: int = 0  # nights in a row
    rest_owed: int = 0  # days off still due after nights
    barred: frozenset[str] = NO_CODES  # the shifts that yesterday's day shift rules out
    sick_from_nights: bool = False  # she may go back to the block that sickness broke into


@lru_cache(maxsize=64)
def rest_rules(rules: Rules, times: ShiftTimes) -> RestRules:
    banned = overlapping(times) | ({(LATE, EARLY)} if rules.quick_returns == "forbid" else set())
    return RestRules(
        rules.max_consecutive_days,
        rules.max_consecutive_nights,
        rules.days_off_after_nights,
        frozenset(banned),
    )


def overlapping(times: ShiftTimes) -> set[tuple[str, str]]:
    """Each day shift that is still going on when one of the next date's shifts starts."""

    def minutes(code: str, edge: str) -> int:
        clock: time = getattr(times, f"{CODE_NAMES[code]}_{edge}")
        return 60 * clock.hour + clock.minute

    return {
        (first, second)
        for first, second in product(DAY_SHIFTS, WORKED)
        if minutes(second, "start") < minutes(first, "end") <= minutes(first, "start")
    }


def stretch_after(codes: Iterable[str], rules: RestRules) -> Stretch:
    """Where these roster codes leave a nurse, whether or not they kept the rules."""
    stretch = Stretch()
    for code in codes:
        stretch = advance(stretch, code, rules)
    return stretch


def may_follow(earlier: Iterable[str], codes: Iterable[str], rules: RestRules) -> bool:
    """Whether these roster codes keep the rules on runs and rest, after the earlier ones."""
    stretch = stretch_after(earlier, rules)
    for code in codes:
        if not permits(stretch, code, rules):
            return False
        stretch = advance(stretch, code, rules)
    return True


def permits(stretch: Stretch, code: str, rules: RestRules) -> bool:
    if code not in (EARLY, LATE, NIGHT, STUDY):
        return True
    if stretch.run >= rules.max_consecutive_days and (code != STUDY or stretch.on_ward):
        return False
    if stretch.nights:
        most = rules.max_consecutive_nights
        return code == NIGHT and (most is None or stretch.nights < most)
    rested = not stretch.rest_owed or (code == NIGHT and stretch.sick_from_nights)
    return rested and code not in stretch.barred


@lru_cache(maxsize=4096)
def advance(stretch: Stretch, code: str, rules: RestRules) -> Stretch:
    if code == NIGHT:
        return Stretch(stretch.run + 1, True, stretch.nights + 1, rules.days_off_after_nights)
    rest_owed = max(stretch.rest_owed - 1, 0)
    if code in DAY_SHIFTS:
        return Stretch(stretch.run + 1, True, 0, rest_owed, rules.banned_after(code))
    if code == STUDY:
        return Stretch(stretch.run + 1, stretch.on_ward, 0, rest_owed)
    mid_block = code == SICK and bool(rest_owed and (stretch.nights or stretch.sick_from_nights))
    return Stretch(rest_owed=rest_owed, sick_from_nights=mid_block)
