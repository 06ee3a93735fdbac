"""Each nurse's hours due, worked and owed, read off a period ward's roster."""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from ward_model.codes import TICKS, ticks
from ward_model.roster import Roster, Row
from ward_model.shifts import OFF
from ward_model.ward import Nurse, Ward


@dataclass(frozen=True)
class Hours:
    """`due` includes what she owed at the start. It is None if her contract has no hours."""

    due: Fraction | None
    worked: Fraction

    @property
    def owed(self) -> Fraction | None:
        """At the end. Below 0, the ward owes her."""
        return None if self.due is None else self.due - self.worked

    def rounded(self) -> dict[str, float | None]:
        figures = {"due": self.due, "worked": self.worked, "owed": self.owed}
        return {name: None if x is None else round(float(x), 2) for name, x in figures.items()}


def exact(hours: float) -> Fraction:
    return Fraction(ticks(hours), TICKS)


def hours_of(ward: Ward, roster: Roster, row: Row) -> Hours:
    """Leave that only the roster shows counts too. Such sickness excuses up to a shift a day."""
    book = ward.book
    worked = Fraction(sum(book.ticks.get(code, 0) for code in row.shifts), TICKS)
    nurse = None if row.bank else ward.nurse_by_id.get(row.nurse)
    if nurse is None or nurse.hours is None:
        return Hours(None, worked)
    due, days_due, sick = exact(roster.owed_before(nurse)), 0, 0
    for day, code in zip(roster.dates, row.shifts, strict=True):
        if not nurse.employed_on(day):
            continue
        days_due += 1
        if ward.leave_on(nurse.id, day):
            due -= leave_hours(ward, nurse, day)
        elif code in book.sick:
            sick += 1
        elif code != OFF and code not in book.shifts:
            days_due -= 1
    due += days_due * exact(nurse.hours) / 7
    return Hours(min(due, max(worked, due - sick * longest_shift(ward, nurse))), worked)


def leave_hours(ward: Ward, nurse: Nurse, day: date) -> Fraction:
    """What the ward file's leave on this date counts for."""
    leave = ward.leave_on(nurse.id, day)
    if leave is None:
        return Fraction(0)
    if leave.hours is None:
        return exact(nurse.hours or 0) / 7
    return exact(leave.hours) / ((leave.last - leave.first).days + 1)


def longest_shift(ward: Ward, nurse: Nurse) -> Fraction:
    own = ward.book.meant(*nurse.works) or ward.book.worked
    return Fraction(max(ward.book.ticks[code] for code in own), TICKS)
