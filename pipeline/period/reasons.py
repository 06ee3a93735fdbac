"""Why each bank shift of a period is needed, from stage 1's count. No solver is called."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cache

from pipeline.period.rosters import horizon_of
from pipeline.tallies import obstacle, tally
from stage1_knapsack.hours import HoursCount, Supply, count_hours
from ward_model import wording
from ward_model.messages.formats import capitalised, counted, hours_text
from ward_model.roster import summary
from ward_model.roster.hours import leave_hours
from ward_model.roster.model import Roster
from ward_model.roster.summary import Booking, Cover
from ward_model.rules.horizon import Horizon
from ward_model.rules.nurse_terms import hard_clauses, terms_of
from ward_model.shifts import WEEKDAYS
from ward_model.ward.codes import TICKS
from ward_model.ward.model import Ward
from ward_model.ward.rows import ShiftDemand

SPARE = "This shift has its cover without her, though she may free a nurse for another."


@dataclass(frozen=True)
class StaffHours:
    """The hours that some of the staff must work, and the most that their rules let them."""

    who: str
    nurses: int
    needed: float
    available: float


def staff_hours(ward: Ward, roster: Roster) -> list[StaffHours]:
    """For each grade and group that has demand, and for any of their shifts that is short."""
    if not ward.shifts:
        return []
    found = []
    for supply in _count(horizon_of(ward, roster)).period:
        who, whole = wording.who_text(ward, supply.row), len(supply.row.shifts) == len(ward.shifts)
        if supply.needed and (whole or supply.missing):
            who += "" if whole else f", on the {wording.shift_names(ward, supply.row.shifts)}"
            hours = (round(x / TICKS, 2) for x in (supply.needed, supply.available))
            found.append(StaffHours(who, len(supply.team), *hours))
    return found


def period_bank_reasons(ward: Ward, roster: Roster) -> dict[Booking, str]:
    if not (bookings := summary.bookings(ward, roster)):
        return {}
    causes = _Causes(ward, roster)
    return {booking: causes.reason(booking) for booking in bookings}


def _count(horizon: Horizon) -> HoursCount:
    code_table = horizon.ward.code_table
    staff = [terms_of(horizon, x.id, hard_clauses(horizon, x)) for x in horizon.nurses]
    amounts = dict.fromkeys(code_table.worked, 1) if code_table.weekly else code_table.ticks
    return count_hours(horizon, horizon.needs, staff, amounts)


class _Causes:
    def __init__(self, ward: Ward, roster: Roster) -> None:
        self._ward, self._roster, self._horizon = ward, roster, horizon_of(ward, roster)
        self._count, self._cells = _count(self._horizon), roster.own_cells()
        self._cover = [x for x in summary.cover(ward, roster) if x.row.is_hard]
        self._explained = Counter[tuple[int, Supply]]()
        self._shortage = cache(self._short_period)  # one may explain every bank shift
        self._other_reason = cache(self._not_the_dates_own)  # and like bookings have the same
        self._date_shortage = cache(self._short_date)
        self._shortages_met = cache(self._dates_shortages_met)

    def reason(self, booking: Booking) -> str:
        """The date's own shortage, or the period's, or else what the ward's nurses are doing."""
        day = (booking.date - self._roster.start).days
        unnamed = replace(booking, nurse="")
        short = self._shortages_met(unnamed, day)
        unexplained = [x for x in short if self._explained[day, x] < x.missing]
        self._explained.update((day, x) for x in short)
        if unexplained:
            return self._date_shortage(min(unexplained, key=lambda x: len(x.team)), booking.date)
        return self._other_reason(unnamed, day)

    def _dates_shortages_met(self, booking: Booking, day: int) -> list[Supply]:
        return [x for x in self._count.dates[day] if self._meets(booking, x.row)]

    def _not_the_dates_own(self, booking: Booking, day: int) -> str:
        tight = [
            x
            for x in self._cover
            if self._meets(booking, x.row) and x.on_duty[day] <= x.needed[day]
        ]
        if not tight:
            return SPARE
        cover = max(tight, key=lambda x: (bool(x.row.group), -self._ward.grades.index(x.grade)))
        lacking = [x for x in self._count.period if x.missing and self._meets(booking, x.row)]
        if not lacking or self._has_new_sickness(cover, day):
            return self._all_in_use(cover, day)
        supply = max(lacking, key=lambda x: x.missing)
        reason = self._shortage(supply)
        is_plain = not booking.groups and booking.grade == (
            supply.row.grade or self._ward.grades[-1]
        )
        return reason if is_plain or supply.row.group else f"{reason} {self._needs(cover, day)}"

    def _has_new_sickness(self, cover: Cover, day: int) -> bool:
        """Stage 1's count knows only the sickness in the ward's file."""
        ward = self._ward
        return any(
            row.shifts[day] in ward.code_table.sick
            and not ward.leave_on(row.nurse, self._roster.dates[day])
            and summary.counts_for(ward, row, cover.row, self._roster.dates[day])
            for row in self._roster.rows
        )

    def _meets(self, booking: Booking, row: ShiftDemand) -> bool:
        return booking.code in row.shifts and row.applies(
            self._ward.grades, booking.grade, booking.groups
        )

    def _short_date(self, supply: Supply, day: date) -> str:
        nurses = [self._horizon.nurses[place].id for place in sorted(supply.team)]
        causes = list(self._obstacles(nurses, day, supply.row))
        needs = f"{counted(supply.needed, 'nurse')} ({wording.who_text(self._ward, supply.row)})"
        return (
            f"{WEEKDAYS[day.weekday()]} needs {needs}{self._on(supply.row)}; "
            f"{tally(len(nurses), causes)}."
        )

    def _short_period(self, supply: Supply) -> str:
        ward, nurses = self._ward, [self._horizon.nurses[place] for place in supply.team]
        needed, available = (
            hours_text(x / TICKS) if ward.shifts else counted(x, "shift")
            for x in (supply.needed, supply.available)
        )
        away = sum(leave_hours(ward, x, day) for x in nurses for day in self._horizon.dates)
        leave = f", after {hours_text(round(away))} of leave" * bool(away)
        gives = f"the contracts and limits of your {len(nurses)} allow at most {available}{leave}"
        who = wording.who_text(ward, supply.row)
        return (
            f"The period needs {needed}{self._on(supply.row)} ({who}); "
            f"{gives if nurses else tally(0, ())}."
        )

    def _all_in_use(self, cover: Cover, day: int) -> str:
        rows = [
            x
            for x in self._roster.rows
            if not x.bank and summary.counts_for(self._ward, x, cover.row, self._roster.dates[day])
        ]
        others = [row.nurse for row in rows if row.shifts[day] not in cover.row.shifts]
        away = list(self._obstacles(others, self._roster.dates[day], cover.row))
        causes = f" {capitalised(tally(len(rows), away))}." if away else ""
        rest = "The others" if away else "Your other nurses"
        busy = f" {rest} are on another shift, need their rest, or have no time left for one more."
        return self._needs(cover, day) + causes + busy * (len(others) > len(away))

    def _needs(self, cover: Cover, day: int) -> str:
        ward, weekday = self._ward, WEEKDAYS[self._roster.dates[day].weekday()]
        own = sum(
            not x.bank
            and x.shifts[day] in cover.row.shifts
            and summary.counts_for(ward, x, cover.row, self._roster.dates[day])
            for x in self._roster.rows
        )
        needs = f"{counted(cover.needed[day], 'nurse')} ({wording.who_text(ward, cover.row)})"
        return f"{weekday} needs {needs} on the {cover.shift}, and has {own} of your own."

    def _obstacles(self, nurses: Iterable[str], day: date, row: ShiftDemand) -> Iterator[str]:
        for nurse in nurses:
            if found := obstacle(
                self._ward, nurse, day, self._cells.get((nurse, day), ""), row.shifts
            ):
                yield found

    def _on(self, row: ShiftDemand) -> str:
        is_all = len(row.shifts) == len(self._ward.code_table.worked)
        return "" if is_all else f" on the {wording.shift_names(self._ward, row.shifts)}"
