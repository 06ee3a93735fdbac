"""One row of a roster, with the days before it, as each check reads it."""

from collections.abc import Collection, Container
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby

from ward_model.messages.breaches import Findings
from ward_model.messages.message import Message, Named
from ward_model.roster.model import Roster, Row
from ward_model.ward.model import Nurse, Ward
from ward_model.ward.rows import WardRow

ONE_DAY = timedelta(1)

Finding = tuple[str, date, Message]  # the rule, the date, and what follows her name


@dataclass(frozen=True)
class Line:
    """In `cells`, a day of the ward file's leave shows as that, unless she works or is sick."""

    ward: Ward
    roster: Roster
    row: Row
    cells: dict[date, str]

    @classmethod
    def of(cls, ward: Ward, roster: Roster, row: Row) -> "Line":
        earlier = roster.codes_before(row.nurse)
        code_table, first = ward.code_table, roster.start - timedelta(len(earlier))
        cells = {first + timedelta(index): code for index, code in enumerate(earlier + row.shifts)}
        blank = code_table.idle.difference(code_table.sick, code_table.paid_days_off)
        for day in () if row.bank else roster.dates:
            if ward.leave_on(row.nurse, day) and cells[day] in blank:
                cells[day] = ward.idle_code(row.nurse, day)
        return cls(ward, roster, row, cells)

    def works(self, day: date) -> bool:
        return self.cells.get(day) in self.ward.code_table.worked

    def is_paid(self, day: date) -> bool:
        """Whether she has a shift or a paid day off."""
        return self.cells.get(day) in self.ward.code_table.shifts

    def dates_bound(self, nurse: Nurse, row: WardRow) -> Collection[date]:
        """Those on which she has the grade and the group that the row is about."""
        if not nurse.changes:
            return self.cells if self.ward.takes_in(row, nurse, self.roster.start) else ()
        return {day for day in self.cells if self.ward.takes_in(row, nurse, day)}

    def runs(self, codes: Container[str]) -> list[list[date]]:
        """The dates of each run of these codes."""
        stretches = groupby(self.cells.items(), lambda cell: cell[1] in codes)
        return [[day for day, _ in cells] for is_run, cells in stretches if is_run]

    def shift(self, day: date) -> Named:
        return Named(self.cells[day], self.ward.code_table.names[self.cells[day]])

    def doing(self, day: date) -> Message:
        if self.works(day):
            return Findings.WORKS(shift=self.shift(day), day=day)
        if self.is_paid(day):
            return Findings.HAS(shift=self.shift(day), day=day)
        is_studying = self.cells[day] in self.ward.code_table.study
        return Findings.STUDIES(day=day) if is_studying else Findings.IS_OFF(day=day)
