"""The formulas by which the grid's totals, hours and cover follow her edits."""

from collections.abc import Iterable
from datetime import date

from xlsxwriter.utility import xl_range

from offduty.files.roster_writers.grid_layout import DATE_ROW, FIRST_DAY, GRADE, ID
from offduty.views.sheet_words import CHOICES_SHEET
from ward_model.roster.model import Roster, Row
from ward_model.roster.summary import CoverCount, counts_for
from ward_model.ward.model import Ward


class GridFormulas:
    """A `number` is a row's on the sheet. Grades, groups and ids are on the sheet of choices."""

    def __init__(self, ward: Ward, roster: Roster, cover_row: int, groups_column: int) -> None:
        self.ward, self.roster = ward, roster
        self.cover_row, self.groups_column = cover_row, groups_column
        self.choice_rows = {nurse.id: number for number, nurse in enumerate(ward.nurses, 1)}
        rows = {row.nurse: row for row in roster.rows}
        changing = (nurse.id for nurse in ward.nurses if nurse.changes)
        self.changing = [rows[nurse] for nurse in changing if nurse in rows]

    def total(self, number: int, codes: Iterable[str]) -> str:
        return f"=SUMPRODUCT(0+{_is_one_of(self._days(number), codes) or 0})"

    def worked(self, number: int) -> str:
        days = self._days(number)
        paid = "+".join(f'{shift.paid}*({days}="{shift.code}")' for shift in self.ward.shifts)
        return f"=ROUND(SUMPRODUCT({paid}),2)"

    def due(self, number: int, row: Row, hours: float) -> str:
        """An absence that is typed over one of her shifts takes that shift's hours off."""
        code_table, shifts = self.ward.code_table, self.ward.code_table.shifts
        paid = ",".join(f"{shifts[code].paid:g}" if code in shifts else "0" for code in row.shifts)
        # The choices have the shifts, the day off, and then leave.
        leave = f"{CHOICES_SHEET}!$A${len(shifts) + 2}:$A${len(code_table.names)}"
        lost = f"SUMPRODUCT(ISNUMBER(MATCH({self._days(number)},{leave},0))*{{{paid}}})"
        return f"=ROUND({hours}-{lost},2)"

    def on_duty(self, cover: CoverCount, column: int, day: date) -> str:
        ward, demand = self.ward, cover.row
        on_shift, high_enough = _is_one_of(self._column(column), demand.shifts), "1"
        if cover.grade != ward.grades[-1]:
            grades, ranks = self._column(GRADE), range(1, ward.grades.index(cover.grade) + 2)
            high_enough = "+".join(f"({grades}={CHOICES_SHEET}!$B${rank})" for rank in ranks)
        tests = [on_shift, high_enough]
        if demand.group:
            listed = f'","&SUBSTITUTE({self._column(self.groups_column)},", ",",")&","'
            name = f"{CHOICES_SHEET}!$C${ward.groups.index(demand.group) + 1}"
            tests.append(f'ISNUMBER(FIND(LOWER(","&{name}&","),LOWER({listed})))')
        if demand.nurse:
            tests.append(self._is_nurse(demand.nurse))
        formula = f"SUMPRODUCT({'*'.join(f'({test})' for test in tests)})"
        # The columns have each nurse's first contract, so correct for those that have changed.
        for row in self.changing:
            counts_now = counts_for(ward, row, demand, day)
            if counts_now != counts_for(ward, row, demand, self.roster.start):
                formula += "+" if counts_now else "-"
                formula += f"SUMPRODUCT(({on_shift})*({self._is_nurse(row.nurse)}))"
        return formula

    def _is_nurse(self, nurse: str) -> str:
        return f"{self._column(ID)}={CHOICES_SHEET}!$D${self.choice_rows[nurse]}"

    def _days(self, number: int) -> str:
        return f"TRIM({xl_range(number, FIRST_DAY, number, FIRST_DAY + self.roster.days - 1)})"

    def _column(self, column: int) -> str:
        """From heading to heading, so that a row inserted anywhere is counted."""
        return f"TRIM({xl_range(DATE_ROW, column, self.cover_row, column)})"


def _is_one_of(cells: str, codes: Iterable[str]) -> str:
    return "+".join(f'({cells}="{code}")' for code in codes)
