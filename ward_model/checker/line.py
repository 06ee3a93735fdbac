"""One row of a roster, with the days before it, as each check reads it."""

from collections.abc import Container
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby

from ward_model.messages.breaches import Findings
from ward_model.messages.message import Message, Named
from ward_model.roster.model import Roster, Row
from ward_model.ward.model import Ward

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
        for day in () if row.bank else roster.dates:
            if ward.leave_on(row.nurse, day) and cells[day] in code_table.idle - code_table.sick:
                cells[day] = ward.idle_code(row.nurse, day)
        return cls(ward, roster, row, cells)

    def works(self, day: date) -> bool:
        return self.cells.get(day) in self.ward.code_table.shifts

    def runs(self, codes: Container[str]) -> list[list[date]]:
        """The dates of each run of these codes."""
        stretches = groupby(self.cells.items(), lambda cell: cell[1] in codes)
        return [[day for day, _ in cells] for is_run, cells in stretches if is_run]

    def shift(self, day: date) -> Named:
        return Named(self.cells[day], self.ward.code_table.names[self.cells[day]])

    def doing(self, day: date) -> Message:
        if self.works(day):
            return Findings.WORKS(shift=self.shift(day), day=day)
        is_studying = self.cells[day] in self.ward.code_table.study
        return Findings.STUDIES(day=day) if is_studying else Findings.IS_OFF(day=day)
