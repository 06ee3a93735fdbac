"""A ward's weights, and a weekly ward's shift times."""

# ruff: noqa: RUF009 (the calls make dataclass fields)

from dataclasses import dataclass
from datetime import time
from functools import partial
from typing import Any

from ward_model.messages.formats import capitalised
from ward_model.ward.declaration import check_settings, setting, settings_of
from ward_model.ward.kind import PERIOD, WEEKLY

# These weights are scaled for one week by the three stages. At that scale, fair shares and even
# cover would use up all that is gained by planning a period at once, so it charges them more.
PERIOD_EMPHASIS = {"lone_shift": 2, "lone_day_off": 2, "split_weekend": 3}


def _weight(default: int, charged_for: str, hint: str = "", **traits: Any) -> Any:
    hint = hint or f"How much to avoid it, from 0 to 100: {charged_for}."
    return setting(default, hint, within=(0, 100), **{"doc": capitalised(charged_for), **traits})


_first = partial(_weight, version=1)
_of_stages = partial(_first, kind=WEEKLY, method="stages")
_of_period_method = partial(_weight, method="period")
_time = partial(setting, hint="", kind=WEEKLY, strict=True, version=1)


@dataclass(frozen=True)
class Weights:
    """What each soft constraint costs, from 0 to 100. docs/rules.md gives their meanings."""

    request_1: int = _first(3, "an unmet request of strength 1")
    request_2: int = _first(8, "an unmet request of strength 2")
    request_3: int = _first(12, "an unmet request of strength 3")
    request_4: int = _first(18, "an unmet request of strength 4")
    request_5: int = _first(90, "an unmet request of strength 5")
    lone_shift: int = _first(1, "a shift between two days off")
    lone_day_off: int = _first(1, "a day off between two shifts")
    long_run: int = _first(2, "each shift past the fifth in a row, and each night past the fourth")
    split_nights: int = _first(3, "each block of nights in a week after the first", kind=WEEKLY)
    split_weekend: int = _first(1, "working one day of a weekend and not the other")
    disliked_side: int = _first(12, "nights for a nurse who prefers days, or the reverse")
    recent_nights: int = _of_stages(
        8,
        "nights, for each week of them more than her colleagues",
        doc="Her longest week of nights, for each such week that she is ahead, and fewer nights in "
        "proportion. Half a week more if she has just done one. With mixed weeks, also each night "
        "that puts her more than two ahead of like nurses",
    )
    recent_weekends: int = _of_stages(
        5,
        "a weekend, for each one more than her colleagues",
        doc="Working a weekend, for each weekend that she is ahead. Charged again if a five-day "
        "nurse's week ends so that she could not work Monday to Friday next",
    )
    recent_requests: int = _of_stages(
        2,
        "an unmet request, for each one more than her colleagues",
        doc="An unmet request, for each unmet request that she is ahead",
    )
    spare_day: int = _of_stages(
        6,
        "each spare day shift that stage 1 gives up so as to keep a nurse off nights",
        "What a spare day shift is worth, from 0 to 100, when spare cover is set.",
    )
    uneven_mix: int = _first(
        2,
        "each early or late outside an even mix",
        kind=WEEKLY,
        doc="Earlies and lates shared unevenly, in a nurse's week or in a day's spare staff: 1, 3, "
        "6 times the weight for 1, 2, 3 swaps from even",
    )
    short_break: int = _first(1, "a late before a day off, or an early after one", kind=WEEKLY)
    hours_apart: int = _of_period_method(
        1, "each half hour between the hours that she works and those due", kind=PERIOD
    )
    unfair_night: int = _of_period_method(6, "each night outside her fair share")
    unfair_weekend: int = _of_period_method(8, "each weekend outside her fair share")
    weekends_running: int = _of_period_method(
        4, "each weekend worked after two running, by the period method", kind=WEEKLY
    )
    bank_shift_changes: int = _weight(
        4,
        "a bank shift in [a repair](live-roster.md#what-a-change-costs), in changed cells",
        "In a repair, the changed cells that a bank shift is worth. At 0 nobody is moved, and at "
        "100 any number are moved to save one.",
    )
    single_night: int = _of_period_method(3, "a night with no night on either side")
    day_night_switch: int = _of_period_method(
        2, "a day shift and a night on dates in a row, either way round"
    )
    shift_change: int = _of_period_method(1, "two different day shifts on dates in a row")
    unfair_holiday: int = _of_period_method(16, "each public holiday outside her fair share")
    unfair_shift: int = _of_period_method(
        4, "each shift outside the fair share of a nurse who has no hours", kind=PERIOD
    )
    uneven_cover: int = _of_period_method(
        2, "each nurse on a shift above an even spread of the spare staff"
    )

    def __post_init__(self) -> None:
        check_settings(self)

    def request(self, strength: int) -> int:
        costs = (self.request_1, self.request_2, self.request_3, self.request_4, self.request_5)
        return costs[strength - 1]

    def rough_spot(self, kind: str) -> int:
        """What the period method charges for one."""
        weight: int = getattr(self, kind)
        return PERIOD_EMPHASIS.get(kind, 1) * weight


STAGES_WEIGHTS = tuple(one.name for one in settings_of(Weights) if one.method == "stages")
WEEKLY_WEIGHTS = (
    *STAGES_WEIGHTS,
    *(one.name for one in settings_of(Weights) if one.kind is WEEKLY and one.method != "stages"),
)


@dataclass(frozen=True)
class ShiftTimes:
    """For calendars and overlaps. A shift that ends at or before its start ends the next day."""

    early_start: time = _time(
        time(7, 0), hint="Shift times go into calendars, and keep shifts from overlapping."
    )
    early_end: time = _time(time(15, 0))
    late_start: time = _time(time(13, 30))
    late_end: time = _time(time(21, 30))
    night_start: time = _time(time(21, 0))
    night_end: time = _time(
        time(7, 30), hint="A shift that ends before its start time ends on the next day."
    )
    time_zone: str = setting(
        "Europe/London", "A region and a city, such as Europe/London.", version=1
    )
