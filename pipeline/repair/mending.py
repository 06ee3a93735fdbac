"""Mending a roster's broken rules, one week at a time."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

from pipeline.bank import with_bank_weeks
from pipeline.repair.agreements import Agreements
from pipeline.repair.choices import week_to_repair
from ward_model.checker import Breach, breaches
from ward_model.history import single_weeks
from ward_model.limits import MAX_PERIOD_DAYS
from ward_model.roster import Roster
from ward_model.ward import Ward
from ward_model.weekly.bank import into_weeks
from ward_model.weekly.matcher import rest_of


def is_live(breach: Breach, first: date) -> bool:
    """Whether days from `first` on could mend it. A breach of a total is dated by its first day."""
    days = {"contract": 6, "hours": MAX_PERIOD_DAYS, "limit": MAX_PERIOD_DAYS}.get(breach.rule, 0)
    return breach.date is None or breach.date + timedelta(days) >= first


@dataclass(frozen=True)
class Mender:
    """Changes days from `first` on, outside the `agreed` weeks. With `book_bank` nobody moves."""

    ward: Ward
    first: date
    book_bank: bool
    agreed: Agreements

    def mend(self, roster: Roster) -> Roster:
        """Each week is mended to fit the next as that stands.

        Where that takes bank staff, changing the next week too is tried, and kept if it saves some.
        """
        for number in range((self.first - roster.week_start).days // 7, roster.weeks):
            fitted, more = self._mend_week(roster, number), number + 1 < roster.weeks
            if fitted.bank_shifts > roster.bank_shifts and more and not self.book_bank:
                loose = self._mend_week(roster, number, fit_next=False)
                both = (self._mend_week(x, number + 1) for x in (fitted, loose))
                fitted = min(both, key=lambda x: (len(breaches(self.ward, x)), x.bank_shifts))
            roster = fitted
        return roster

    def _mend_week(self, roster: Roster, number: int, fit_next: bool = True) -> Roster:
        from pipeline import whole_week  # CP-SAT is slow to import

        ward = self.ward
        rostered, *later = list(single_weeks(ward, roster))[number:]
        agreed = {nurse for nurse, start in self.agreed if start == rostered.week_start}
        broken = (x for x in breaches(ward, rostered) if x.nurse not in agreed)
        if not any(is_live(breach, self.first) for breach in broken):
            return roster
        first_day = max((self.first - rostered.week_start).days, 0)
        fixed_days = 7 if self.book_bank else first_day
        week = week_to_repair(ward, rostered, later if fit_next else [], fixed_days, agreed)
        answer = whole_week.fewest_changes(week, [row.shifts for row in rostered.rows], first_day)
        if answer is None:
            return roster
        start = 7 * number
        rows = [
            replace(row, shifts=row.shifts[:start] + codes + row.shifts[start + 7 :])
            for row, codes in zip(roster.rows, answer.rows, strict=True)
        ]
        bank = into_weeks(answer.bank, rest_of(ward))
        rows = with_bank_weeks(ward, rows, roster.history, number, 7 * roster.weeks, bank)
        return replace(roster, rows=tuple(rows))
