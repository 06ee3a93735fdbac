"""Sickness and leave that a roster shows and the ward file does not have.

It is reported because such a cell excuses a nurse from work, and may have been meant as a shift.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from offduty.files.cells import Cell, fold, quoted
from ward_model.errors import Fault
from ward_model.messages.roster_files import RosterCodes
from ward_model.ward.model import Ward

_MEANINGS = {
    "sick": RosterCodes.SICKNESS,
    "annual": RosterCodes.ANNUAL_LEAVE,
    "study": RosterCodes.STUDY_DAY,
}


class UnbookedLeave:
    def __init__(self, ward: Ward, is_history: bool) -> None:
        self.ward, self.is_history = ward, is_history
        self.found: dict[str, list[tuple[Cell, str, date]]] = defaultdict(list)

    def look_at(
        self, nurse: str, days: Sequence[date], codes: Sequence[str], cells: Sequence[Cell]
    ) -> None:
        for day, code, cell in zip(days, codes, cells, strict=False):
            kind = self.ward.code_table.kinds.get(code)
            # Wards delete leave from their file once it is taken, so history need not match it.
            if kind and (kind == "sick" or not self.is_history):
                leave = self.ward.leave_on(nurse, day)
                if leave is None or leave.kind != kind:
                    self.found[code].append((cell, nurse, day))

    def remarks(self) -> Iterator[Fault]:
        """One for each code."""
        code_table = self.ward.code_table
        for code, found in self.found.items():
            cell, nurse, day = found[0]
            cure = RosterCodes.BOOK_IT()
            if fold(cell.value) == "s":  # a late shift, in some countries
                *others, last = code_table.worked
                cure = RosterCodes.IF_A_SHIFT(codes=[", ".join(others), last] if others else [last])
            built_in = _MEANINGS[code_table.kinds[code]]()
            message = RosterCodes.UNBOOKED(
                value=quoted(cell.value),
                meaning=built_in if code in code_table.leave.values() else code_table.names[code],
                cells=len(found),
                nurse=self.ward.nurse_by_id[nurse],
                day=day,
                cure=cure,
            )
            yield Fault(cell.place, message)
