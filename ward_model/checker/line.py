"""One row of a roster, with the days before it, as each check reads it."""

from dataclasses import dataclass
from datetime import date, timedelta

from ward_model.messages.formats import day_name
from ward_model.roster.model import Roster, Row
from ward_model.ward.model import Ward

ONE_DAY = timedelta(1)

Finding = tuple[str, date, str]  # the rule, the date, and the words that follow her name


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

    def doing(self, day: date) -> str:
        code_table, code = self.ward.code_table, self.cells[day]
        if code in code_table.shifts:
            return f"works the {code_table.names[code]} on {day_name(day)}"
        return f"{'has a study day' if code in code_table.study else 'is off'} on {day_name(day)}"
