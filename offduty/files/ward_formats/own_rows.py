"""A draft's shifts, codes, limits and sequences, and its rows of demand by group or with a most."""

import re
from datetime import time
from typing import Any

from offduty.files.cells import (
    Cell,
    CellError,
    clean,
    clock_time,
    decimal_number,
    fold,
    quoted,
    whole_number,
)
from offduty.files.ward_formats import words
from offduty.files.ward_formats.draft import Draft, Entry
from offduty.files.ward_formats.own_words import OwnWords
from offduty.files.ward_formats.ward_dates import WardDates
from ward_model.shifts import LEAVE_CODES, OFF, WEEKDAYS
from ward_model.ward.codes import OFF_WORD, OwnCode, ShiftType, make_code_table
from ward_model.ward.rows import SequenceRule, ShiftDemand, WorkLimit
from ward_model.ward.settings import ShiftTimes

UNREAD: tuple[str, ...] = ("",)  # stands in after a fault
_SPANS = words.spellings(
    period="the period, per period, roster",
    week="a week, per week, weekly",
    month="a month, per month, monthly, calendar month",
)


def read_shifts(draft: Draft) -> tuple[ShiftType, ...]:
    def shift(entry: Entry) -> ShiftType:
        code = draft.read(entry.cell("code"), "its code, such as LD", clean, "")
        start, end = (
            draft.read(entry.cell(name), f"its {name}, such as 07:30", clock_time, time(hour))
            for name, hour in (("start", 0), ("end", 1))
        )
        name = draft.optional(entry, "name", clean) or code
        hours = draft.optional(entry, "hours", decimal_number)
        next_day = draft.optional(entry, "ends_next_day", words.yes_or_no)
        return ShiftType(code, name, start, end, hours, place=entry.place, ends_next_day=next_day)

    return tuple(map(shift, draft.shifts))


def read_codes(draft: Draft, shifts: tuple[ShiftType, ...]) -> tuple[OwnCode, ...]:
    """What a code means may be spelt in any way that the ward's shifts and leave can be."""
    read = [
        OwnCode(
            draft.read(x.cell("code"), "the code", clean, ""),
            draft.read(x.cell("means"), "what it means", clean, ""),
            draft.optional(x, "name", clean) or "",
            place=x.place,
        )
        for x in draft.codes
    ]
    leave = tuple(
        OwnCode(x.code, fold(x.means), x.name) for x in read if fold(x.means) in LEAVE_CODES
    )
    spelling = OwnWords(make_code_table(shifts, leave, ShiftTimes()))

    def meaning(own: OwnCode) -> str:
        code = spelling.code(own.means) if own.means else None
        if fold(own.means) in LEAVE_CODES:
            return fold(own.means)
        if code in spelling.code_table.kinds and fold(own.means) != fold(
            code
        ):  # such as "annual leave"
            return spelling.code_table.kinds[code]
        return OFF_WORD if code == OFF else code or own.means

    return tuple(OwnCode(x.code, meaning(x), x.name, place=x.place) for x in read)


def own_words_of(draft: Draft) -> OwnWords:
    shifts = read_shifts(draft)
    return OwnWords(make_code_table(shifts, read_codes(draft, shifts), ShiftTimes()))


def names_in(value: object) -> tuple[str, ...]:
    """Groups, from a list or from text with commas."""
    items = value if isinstance(value, tuple) else re.split("[,;]", clean(value))
    return tuple(dict.fromkeys(clean(x) for x in items if fold(x) not in ("", "-")))


def read_strength(value: object) -> Any:
    try:
        return whole_number(value)
    except CellError:
        return words.choose(value, {"must": "must", "!": "must"})


class RowReader:
    """`grades` and `groups` have the ward's own spelling of each, by its folded one."""

    def __init__(
        self,
        draft: Draft,
        spelling: OwnWords,
        staff: words.StaffList,
        grades: dict[str, str],
        groups: dict[str, str],
    ) -> None:
        self.draft, self.spelling, self.staff = draft, spelling, staff
        self.grades, self.groups = grades, groups

    def demand(self, entry: Entry, dates: WardDates) -> list[ShiftDemand]:
        draft, first = self.draft, (dates.start.weekday() if dates.start else 0)
        shifts = draft.read(entry.cell("shift"), "its shifts", self.spelling.words, UNREAD)
        counts: int | tuple[int, ...] | None = draft.optional(entry, "count", whole_number)
        cells: list[Cell] = [part.cell("count") for part in entry.parts]
        cells = cells[-first:] + cells[:-first]  # these run from the start of a weekly ward's week
        if any(map(entry.has, WEEKDAYS)):
            cells = [entry.cell(day) for day in WEEKDAYS]
        if cells:
            counts = tuple(
                draft.read(x, "the number of nurses, or 0", whole_number, 0) for x in cells
            )
            entry.cells |= {f"counts[{day}]": cell for day, cell in enumerate(cells)}
        entry.cells.setdefault("counts", cells[0] if cells else entry.cell("count"))
        entry.cells["shifts"] = entry.cell("shift")
        entry.cells |= {f"most[{day}]": entry.cell("most") for day in range(7)}
        most = draft.optional(entry, "most", _one_or_seven)
        days = dates.each(entry.cell("date"), "the date") if entry.has("date") else (None,)
        return [ShiftDemand(shifts, counts, most, date=day, **self._who(entry)) for day in days]

    def limit(self, entry: Entry) -> WorkLimit:
        draft = self.draft
        count = draft.read(entry.cell("count"), "what it counts", self.spelling.words, UNREAD)
        per: Any = words.choose(draft.optional(entry, "per", clean) or "period", _SPANS)
        least, most = (draft.optional(entry, name, decimal_number) for name in ("least", "most"))
        return WorkLimit(count, per, least, most, **self._who(entry))

    def sequence(self, entry: Entry) -> SequenceRule:
        what = "the sequence, such as N, off, N"
        steps = self.draft.read(entry.cell("avoid"), what, self.spelling.steps, UNREAD)
        return SequenceRule(steps, **self._who(entry))

    def _who(self, entry: Entry) -> dict[str, Any]:
        draft = self.draft
        grade, group = (draft.optional(entry, name, clean) for name in ("grade", "group"))
        strength = draft.optional(entry, "strength", read_strength)
        return {
            "grade": grade and self.grades.get(fold(grade), grade),
            "group": group and self.groups.setdefault(fold(group), group),
            "nurse": draft.optional(entry, "nurse", self.staff.find),
            "strength": "must" if strength is None else strength,
            "place": entry.place,
        }


def _one_or_seven(value: object) -> int | tuple[int, ...]:
    items = value if isinstance(value, tuple) else re.split(r" ?[,;] ?| ", clean(value))
    if len(items) == 7:
        return tuple(map(whole_number, items))
    if isinstance(value, tuple) or len(items) > 2:
        raise CellError(f"{quoted(value)} has {len(items)} numbers. Give one, or 7 from Monday.")
    return whole_number(value)
