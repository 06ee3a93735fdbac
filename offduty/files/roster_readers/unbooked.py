"""Sickness and leave that a roster shows and the ward file does not have.

Such a cell excuses her from work, and its letter may mean a shift where the roster was made.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from offduty.files.cells import Cell, fold, quoted
from ward_model.errors import Fault
from ward_model.messages.formats import counted, day_name
from ward_model.ward.model import Ward
from ward_model.wording import nurse_name

_MEANINGS = {"sick": "sickness", "annual": "annual leave", "study": "a study day"}


class UnbookedLeave:
    def __init__(self, ward: Ward, is_history: bool) -> None:
        self.ward, self.is_history = ward, is_history
        self.found: dict[str, list[tuple[Cell, str, date]]] = defaultdict(list)

    def look_at(
        self, nurse: str, days: Sequence[date], codes: Sequence[str], cells: Sequence[Cell]
    ) -> None:
        for day, code, cell in zip(days, codes, cells, strict=False):
            # Wards clear out leave once it has been taken.
            kind = self.ward.code_table.kinds.get(code)
            if kind and (kind == "sick" or not self.is_history):
                leave = self.ward.leave_on(nurse, day)
                if leave is None or leave.kind != kind:
                    self.found[code].append((cell, nurse, day))

    def notes(self) -> Iterator[Fault]:
        """One for each code."""
        for code, found in self.found.items():
            (cell, nurse, day), cells = found[0], counted(len(found), "cell")
            first = f"{nurse_name(self.ward.nurse_by_id[nurse])} on {day_name(day)}"
            cure = "Add it to the ward's leave, or correct the roster."
            code_table = self.ward.code_table
            meaning = (
                _MEANINGS[code_table.kinds[code]]
                if code in code_table.leave.values()
                else code_table.names[code]
            )
            if fold(cell.value) == "s":
                shifts = " or ".join(
                    filter(None, [", ".join(code_table.worked[:-1]), code_table.worked[-1]])
                )
                cure = (
                    f"If it means a shift, write {shifts} instead, or add it to the ward's codes."
                )
            yield Fault(
                cell.place,
                f"{quoted(cell.value)} was taken to mean {meaning}, which the ward file "
                f"does not have: {cells}, starting with {first}. {cure}",
            )
