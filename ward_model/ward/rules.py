"""The hard rules that a ward can set. They are local choices, not law or national policy.

A rule on runs states here the sequences of codes that it bans. The rules that need a clock or a
nurse's dates get their terms in `ward_model/rules/`.
"""

from collections.abc import Collection, Container, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from ward_model.shifts import EARLY, LATE, WEEKDAYS
from ward_model.ward.codes import CodeTable
from ward_model.ward.declaration import changed_settings, check_settings, setting, settings_of
from ward_model.ward.kind import PERIOD, WEEKLY
from ward_model.ward.rows import weekday_names

QUICK_RETURNS = ("allow", "avoid", "forbid")
_ANY_HOURS = (0, 10_000)
LONGEST_COURSE = 21  # study days in a row that history and one week can hold

Steps = Sequence[Collection[str]]  # for each of some consecutive dates, the codes that match


def _quick_returns(choice: str, _: CodeTable) -> Iterator[Steps]:
    if choice == "forbid":
        yield [[LATE], [EARLY]]


def _long_runs(most: int, code_table: CodeTable) -> Iterator[Steps]:
    shift, study = frozenset(code_table.worked), code_table.study
    if not code_table.kind.study_is_work:
        yield [shift] * (most + 1)
        return
    # A long course alone is nothing that a roster could cure, so the run must hold a shift.
    for studied in range(most + 1):
        yield [study] * studied + [shift] + [shift | study] * (most - studied)
    for studied in range(most + 1, LONGEST_COURSE):
        yield [shift] + [study] * studied


def _long_runs_of_nights(most: int, code_table: CodeTable) -> Iterator[Steps]:
    yield [code_table.nights] * (most + 1)


def _short_breaks_after_nights(least: int, code_table: CodeTable) -> Iterator[Steps]:
    nights, idle = code_table.nights, code_table.idle
    by_day = code_table.study.union(code_table.worked) - nights
    # Among the three built-in shifts, a day straight after a night has a rule of its own.
    for days_off in range(0 if code_table.kind.has_own_shifts else 1, least):
        yield [nights, *[idle] * days_off, by_day]
        yield from ([nights, *steps, nights] for steps in block_endings(code_table, days_off))


def block_endings(code_table: CodeTable, days: int) -> Iterator[list[frozenset[str]]]:
    """The ways in which so many idle days end a block of nights. Sickness alone does not."""
    idle, sick = code_table.idle, code_table.sick
    for sick_days in range(days):
        yield [sick] * sick_days + [idle - sick] + [idle] * (days - sick_days - 1)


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
        bans=_quick_returns,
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
        bans=_long_runs,
        within=(1, 14),
        version=1,
    )
    max_consecutive_nights: int | None = setting(
        None,
        "The most nights in a row. Blank leaves only the limit above.",
        bans=_long_runs_of_nights,
        within=(1, 14),
        version=1,
    )
    days_off_after_nights: int = setting(
        0,
        "The fewest days off after a run of nights.",
        bans=_short_breaks_after_nights,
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
        beyond_stages=True,
    )
    rest_hours_after_nights: float | None = setting(
        None,
        "The same, after the last night of a block. Blank is no rule.",
        within=(0, 168),
        beyond_stages=True,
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
        None, "The most weekends running. Blank is no limit.", within=(1, 12), beyond_stages=True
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
    week_starts: str = setting(
        "Monday", "The weekday on which a week starts, for a limit by the week.", choices=WEEKDAYS
    )
    hours_count_from: date | None = setting(  # noqa: RUF009 (it makes a field)
        None,
        "A roster that starts before this date leaves nobody owing hours, or owed any. Blank "
        "counts every roster.",
        kind=PERIOD,
    )

    def __post_init__(self) -> None:
        object.__setattr__(self, "working_days", weekday_names(self.working_days or ()))
        check_settings(self)

    @property
    def beyond_stages(self) -> list[str]:
        """The names of those that are set, and that only the period method can keep."""
        return [rule.name for rule in changed_settings(self) if rule.beyond_stages]

    def banned(
        self, code_table: CodeTable, only: Container[str] | None = None
    ) -> dict[str, list[Steps]]:
        """The sequences that each rule bans, by its name, or `only` those of some rules."""
        return {
            rule.name: list(rule.bans(value, code_table))
            for rule in settings_of(self)
            if rule.bans and (only is None or rule.name in only)
            if (value := getattr(self, rule.name)) is not None
        }

    def hours_of(self, rule: str, weekly: bool) -> float | None:
        """The hours of rest that this rule asks for, if any. Earlier releases offered this."""
        hours: float | None = getattr(self, rule)
        return PERIOD.usual_rest if hours is None and rule == "rest_hours" and not weekly else hours
