"""The hard rules that a ward can set. They are local choices, not law or national policy."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ward_model.shifts import WEEKDAYS
from ward_model.ward.declaration import check_settings, setting
from ward_model.ward.kind import PERIOD, WEEKLY
from ward_model.ward.rows import weekday_names

QUICK_RETURNS = ("allow", "avoid", "forbid")
_ANY_HOURS = (0, 10_000)


@dataclass(frozen=True)
class Rules:
    """The hard rules that a ward can set. Each holds across the joins of rosters too.

    docs/rules.md gives their meanings. `quick_returns` is for a weekly ward. Those on hours and
    `working_days` are for a period ward, and docs/hours.md has them.
    """

    quick_returns: Literal["allow", "avoid", "forbid"] = setting(
        "avoid",
        "A late followed by an early: allow, avoid or forbid.",
        choices=QUICK_RETURNS,
        kind=WEEKLY,
        strict=True,
        version=1,
        doc="A late followed by an early. `forbid` is a hard rule, and can cost a bank shift. "
        "`avoid` leaves the fewest that the chosen days allow, even against a request for an "
        "early. `allow` ignores them.",
    )
    max_consecutive_days: int = setting(
        6,
        "The most shifts in a row. On a weekly ward, study days count too.",
        within=(1, 14),
        version=1,
    )
    max_consecutive_nights: int | None = setting(
        None,
        "The most nights in a row. Blank leaves only the limit above.",
        within=(1, 14),
        version=1,
    )
    days_off_after_nights: int = setting(
        0,
        "The fewest days off after a run of nights.",
        within=(0, 6),
        version=1,
        doc="Dates with no shift or study day after the date of a block's last night. The morning "
        "on which that night ends is in the first of them. Sick days between two nights do not end "
        "the block.",
    )
    rest_hours: float | None = setting(
        None,
        "The least hours from a shift's end to the next one's start. Blank is 11 where contracts "
        "are in hours, and otherwise no rule.",
        within=(0, 72),
    )
    rest_hours_after_nights: float | None = setting(
        None, "The same, after the last night of a block. Blank is no rule.", within=(0, 168)
    )
    hours_under: float | None = setting(
        None,
        "How far below her hours due a nurse may work. Blank is half her longest shift.",
        within=_ANY_HOURS,
        kind=PERIOD,
        strict=True,
    )
    hours_over: float | None = setting(
        None,
        "How far above them. What is left over carries forward to the next roster.",
        within=_ANY_HOURS,
        kind=PERIOD,
        strict=True,
    )
    max_consecutive_weekends: int | None = setting(
        None, "The most weekends running. Blank is no limit.", within=(1, 12)
    )
    night_before_leave: bool = setting(False, "Whether a night may run into a day of leave.")
    working_days: Sequence[str] = setting(
        (),
        "The weekdays on which a week's hours fall due, as Mon-Fri. None fall due on a public "
        "holiday. It does not limit when anybody works. Blank is all seven, and holidays too.",
        choices=WEEKDAYS,
        kind=PERIOD,
    )
    catch_up_hours: float | None = setting(
        None,
        "The most of the hours that a nurse carries that one roster makes up. The rest stays owed. "
        "Blank is two of her longest shifts.",
        within=_ANY_HOURS,
        kind=PERIOD,
    )
    bank_hours_slack: float = setting(
        2,
        "The bank hours above the fewest that may be booked for a better roster.",
        within=_ANY_HOURS,
        method="period",
    )

    def __post_init__(self) -> None:
        object.__setattr__(self, "working_days", weekday_names(self.working_days or ()))
        check_settings(self)

    def hours_of(self, rule: str, weekly: bool) -> float | None:
        """The hours of rest that this rule asks for, if any."""
        hours: float | None = getattr(self, rule)
        return PERIOD.usual_rest if hours is None and rule == "rest_hours" and not weekly else hours
