"""Stage 1's count of a whole period, which knows the work that each nurse can give."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache

from pipeline.period.rosters import horizon_of
from pipeline.reasons.shortages import (
    Shortage,
    helps,
    obstacle,
    on_shifts,
    tally,
    tight_message,
)
from stage1_knapsack.hours import HoursCount, Supply, count_hours
from ward_model import wording
from ward_model.messages.formats import hours_text
from ward_model.messages.message import Message
from ward_model.messages.reasons import BankReasons
from ward_model.roster import summary
from ward_model.roster.hours import leave_hours
from ward_model.roster.model import Roster
from ward_model.roster.summary import Booking, CoverCount
from ward_model.rules.horizon import Horizon
from ward_model.rules.nurse_terms import hard_clauses, terms_of
from ward_model.ward.codes import TICKS
from ward_model.ward.model import Ward


@dataclass(frozen=True)
class StaffHours:
    """The hours that some of the staff must work, and the most that their rules let them."""

    who: str
    nurses: int
    needed: float
    available: float


def staff_hours(ward: Ward, roster: Roster) -> list[StaffHours]:
    """For each grade and group that has demand, and for any of their shifts that is short."""
    if not ward.kind.counts_hours:
        return []
    found = []
    for supply in _count(horizon_of(ward, roster)).period:
        whole = len(supply.row.shifts) == len(ward.code_table.worked)
        if supply.needed and (whole or supply.missing):
            who: str = wording.who_text(ward, supply.row)
            if not whole:
                who += f", on the {wording.shift_names(ward, supply.row.shifts)}"
            hours = (round(work / TICKS, 2) for work in (supply.needed, supply.available))
            found.append(StaffHours(who, len(supply.team), *hours))
    return found


def _count(horizon: Horizon) -> HoursCount:
    code_table = horizon.ward.code_table
    staff = [terms_of(horizon, nurse.id, hard_clauses(horizon, nurse)) for nurse in horizon.nurses]
    amounts = (
        code_table.ticks if horizon.ward.kind.counts_hours else dict.fromkeys(code_table.worked, 1)
    )
    return count_hours(horizon, horizon.needs, staff, amounts)


class PeriodCount:
    def __init__(self, ward: Ward, roster: Roster) -> None:
        self.ward, self.roster, self.busy = ward, roster, BankReasons.BUSY()
        self._horizon, self._cells = horizon_of(ward, roster), roster.own_cells()
        self._count = _count(self._horizon)
        # Each is worked out once, however many bank shifts it explains.
        self._short_date = cache(self._date_shortage)
        self._short_period = cache(self._period_shortage)

    def date_shortages(self, booking: Booking) -> list[Shortage]:
        short = self._count.dates[(booking.date - self.roster.start).days]
        helped = (supply for supply in short if helps(self.ward, booking, supply.row))
        by_size = sorted(helped, key=lambda supply: len(supply.team))
        return [self._short_date(supply, booking.date) for supply in by_size]

    def overall_shortage(self, booking: Booking, tight: CoverCount | None) -> Message | None:
        ward, day = self.ward, (booking.date - self.roster.start).days
        helped = (supply for supply in self._count.period if helps(ward, booking, supply.row))
        supply = max(helped, key=lambda supply: supply.missing, default=None)
        if not (tight and supply and supply.missing) or self._has_new_sickness(tight, day):
            return None
        short = self._short_period(supply)
        is_plain = not booking.groups and booking.grade == (supply.row.grade or ward.grades[-1])
        if is_plain or supply.row.group:
            return short
        why_this_role = tight_message(ward, self.roster, tight, day)
        return BankReasons.SHORT_AND_TIGHT(short=short, tight=why_this_role)

    def rules_in_the_way(self, shifts: Sequence[str]) -> list[Message]:
        return []

    def _has_new_sickness(self, cover: CoverCount, day: int) -> bool:
        """Stage 1's count knows only the sickness in the ward's file."""
        ward, date = self.ward, self.roster.dates[day]
        return any(
            row.shifts[day] in ward.code_table.sick
            and not ward.leave_on(row.nurse, date)
            and summary.counts_for(ward, row, cover.row, date)
            for row in self.roster.rows
        )

    def _date_shortage(self, supply: Supply, day: date) -> Shortage:
        ward, shifts = self.ward, supply.row.shifts
        nurses = [self._horizon.nurses[index].id for index in sorted(supply.team)]
        obstacles = (
            obstacle(ward, nurse, day, self._cells.get((nurse, day), ""), shifts)
            for nurse in nurses
        )
        reason = BankReasons.SHORT_DATE(
            day=day,
            needed=supply.needed,
            staff=wording.who_text(ward, supply.row),
            where=on_shifts(ward, shifts),
            tally=tally(len(nurses), filter(None, obstacles)),
        )
        return Shortage((day, supply), supply.missing, reason.text)

    def _period_shortage(self, supply: Supply) -> Message:
        ward, nurses = self.ward, [self._horizon.nurses[index] for index in supply.team]
        unit = TICKS if ward.kind.counts_hours else 1
        away = sum(leave_hours(ward, nurse, day) for nurse in nurses for day in self.roster.dates)
        gives = BankReasons.CONTRACTS_ALLOW(
            nurses=len(nurses),
            available=wording.work_text(ward, supply.available / unit),
            leave=BankReasons.AFTER_LEAVE(leave=hours_text(round(away))) if away else None,
        )
        return BankReasons.SHORT_PERIOD(
            needed=wording.work_text(ward, supply.needed / unit),
            where=on_shifts(ward, supply.row.shifts),
            staff=wording.who_text(ward, supply.row),
            supply=gives if nurses else BankReasons.NOBODY(),
        )
