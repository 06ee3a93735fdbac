"""The codes in a roster's cells, and the dates of a roster."""

from datetime import date, timedelta
from functools import lru_cache

EARLY, LATE, NIGHT = "E", "L", "N"
OFF, ANNUAL_LEAVE, STUDY, SICK = "-", "AL", "SD", "S"

SHIFT_CODES = {"early": EARLY, "late": LATE, "night": NIGHT}
LEAVE_CODES = {"annual": ANNUAL_LEAVE, "study": STUDY, "sick": SICK}
CODE_NAMES = {
    EARLY: "early",
    LATE: "late",
    NIGHT: "night",
    OFF: "day off",
    ANNUAL_LEAVE: "annual leave",
    STUDY: "study day",
    SICK: "sick",
}
WORKED = (EARLY, LATE, NIGHT)
DAY_SHIFTS = (EARLY, LATE)
QUICK_RETURN = (LATE, EARLY)  # on successive dates

# The cells that grant each kind of request.
GRANTING: dict[str, tuple[str, ...]] = {
    "off": (OFF, ANNUAL_LEAVE, SICK),
    "early": (EARLY,),
    "late": (LATE,),
    "day": DAY_SHIFTS,
    "night": (NIGHT,),
}
GRANTING |= {
    f"no {want}": tuple(code for code in CODE_NAMES if code not in GRANTING[want])
    for want in ("early", "late", "day", "night")
}

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
SATURDAY, SUNDAY = 5, 6


@lru_cache(maxsize=256)
def dates_from(start: date, days: int) -> tuple[date, ...]:
    return tuple(start + timedelta(offset) for offset in range(days))


def is_weekend(day: date) -> bool:
    return day.weekday() >= SATURDAY
