"""Reading rows of demand. A weekly ward's are those of the three stages wherever they can be."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from offduty.files.cells import Cell, whole_number
from offduty.files.ward_formats.own_words import OwnWords
from offduty.files.ward_formats.parts.field import WHO
from offduty.files.ward_formats.parts.work import DEMAND
from offduty.files.ward_formats.raw import RawEntry
from offduty.files.ward_formats.reader import EntryReader
from offduty.files.ward_formats.words import SHIFTS, choose
from ward_model.shifts import CODE_NAMES, WEEKDAYS
from ward_model.ward.kind import WEEKLY
from ward_model.ward.model import DatedDemand, Demand
from ward_model.ward.rows import ShiftDemand

Row = Demand | DatedDemand | ShiftDemand
_COUNT = "the number of nurses, or 0"
_NEEDED_DATE, _NEEDED_COUNT = (
    DEMAND["date"].but(needed="the date"),
    DEMAND["count"].but(needed=_COUNT),
)


@dataclass(frozen=True)
class DemandReader:
    reader: EntryReader
    spelling: OwnWords
    grades: Sequence[str]
    first_weekday: int

    def rows(self, entry: RawEntry) -> Sequence[Row]:
        """One for each date of a range."""
        if self.reader.raw.kind.has_own_shifts:
            return self._shift_rows(entry)
        named = self.spelling.words(entry.cell("shift").value)
        is_later = any(map(entry.has, ("shifts", *DEMAND.on(WEEKLY).later_fields)))
        if is_later or (len(named) > 1 and self.spelling.are_known(named)):
            return [self._as_weekly(row) for row in self._shift_rows(entry)]
        return self._weekly_rows(entry)

    def _weekly_rows(self, entry: RawEntry) -> Sequence[Row]:
        value, first = self.reader.value, self.first_weekday
        shift: Any = choose(self.spelling.respelt(value(entry, DEMAND["shift"])), SHIFTS)
        grade = value(entry, DEMAND["grade"])
        if "date" in entry.cells:
            days, count = value(entry, _NEEDED_DATE), value(entry, _NEEDED_COUNT)
            return [DatedDemand(shift, grade, day, count, place=entry.place) for day in days]
        cells = [item.cell("count") for item in entry.items]
        if WEEKDAYS[0] in entry.cells:
            cells = [entry.cell(day) for day in WEEKDAYS[first:] + WEEKDAYS[:first]]
        return [Demand(shift, grade, self._counts(entry, cells), place=entry.place)]

    def _shift_rows(self, entry: RawEntry) -> list[ShiftDemand]:
        value, first = self.reader.value, self.first_weekday
        cells = [item.cell("count") for item in entry.items[-first:] + entry.items[:-first]]
        if any(map(entry.has, WEEKDAYS)):
            cells = [entry.cell(day) for day in WEEKDAYS]
        count = value(entry, DEMAND["count"])
        counts = self._counts(entry, cells) if cells else count
        entry.cells.setdefault("counts", cells[0] if cells else entry.cell("count"))
        entry.cells["shifts"] = entry.cell("shift")
        entry.cells |= {f"most[{day}]": entry.cell("most") for day in range(7)}
        shifts, most = value(entry, DEMAND["shifts"]), value(entry, DEMAND["most"])
        days = value(entry, _NEEDED_DATE) if entry.has("date") else [None]
        named = self.reader.values(entry, [*WHO, DEMAND["post"]])
        return [
            ShiftDemand(shifts, counts, most, date=day, **named, place=entry.place) for day in days
        ]

    def _counts(self, entry: RawEntry, cells: Sequence[Cell]) -> tuple[int, ...]:
        entry.cells |= {f"counts[{day}]": cell for day, cell in enumerate(cells)}
        return tuple(self.reader.raw.read(cell, _COUNT, whole_number, 0) for cell in cells)

    def _as_weekly(self, row: ShiftDemand) -> Row:
        """The three stages can take a row that has one shift, a grade and hard counts alone."""
        plain = ShiftDemand(row.shifts, row.counts, grade=row.grade, date=row.date)
        counts, first = row.week("counts"), self.first_weekday
        if row != plain or len(counts) != 7 or not self.grades:
            return row
        if len(row.shifts) != 1 or row.shifts[0] not in self.spelling.code_table.worked:
            return row
        shift: Any = CODE_NAMES[row.shifts[0]]
        grade = row.grade or self.grades[-1]
        if row.date:
            return DatedDemand(shift, grade, row.date, counts[0], place=row.place)
        return Demand(shift, grade, counts[first:] + counts[:first], place=row.place)
