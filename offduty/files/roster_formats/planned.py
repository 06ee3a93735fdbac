"""How a roster's file remembers each nurse's line as it stood before any absence.

It is one text, such as "2027-02-01 LD LD - N". So it stays as it was when somebody types sickness
over a shift, and its date shows when the file has been copied for another month.
"""

from collections.abc import Sequence
from datetime import date

from offduty.files.cells import Cell, fold
from ward_model.roster.hours import planned_line
from ward_model.roster.model import Roster, Row
from ward_model.shifts import OFF
from ward_model.ward.codes import CodeTable
from ward_model.ward.model import Ward


def planned_text(ward: Ward, roster: Roster, row: Row) -> str:
    """Empty for a row that has no hours to keep right."""
    nurse = None if row.bank else ward.nurse_by_id.get(row.nurse)
    if nurse is None or nurse.on(roster.end).hours is None:
        return ""
    return " ".join([str(roster.start), *planned_line(ward, roster, row)])


def read_planned(
    cell: Cell, code_table: CodeTable, dates: Sequence[date]
) -> tuple[str, ...] | None:
    """Empty for a blank cell. None if it is for other dates, or has a code that has gone."""
    first, *codes = cell.text.split() or [""]
    if not first:
        return ()
    codes = [OFF if fold(code) == OFF else code for code in codes]  # any dash
    fits = len(codes) == len(dates) > 0 and first == str(dates[0])
    fits = fits and code_table.names.keys() >= set(codes)
    return tuple(codes) if fits else None
