"""From a draft to a ward, or to an error that lists every fault in the file."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any

from offduty.files.cells import CellError, clean, decimal_number, fold, quoted, whole_number
from offduty.files.dates import read_weekday
from offduty.files.ward_formats import words
from offduty.files.ward_formats.draft import Draft, Entry
from offduty.files.ward_formats.own_rows import (
    UNREAD,
    RowReader,
    names_in,
    own_words_of,
    read_codes,
    read_shifts,
    read_strength,
)
from offduty.files.ward_formats.settings import read_settings
from offduty.files.ward_formats.wants import read_avoids, read_wants
from offduty.files.ward_formats.ward_dates import WardDates
from offduty.files.ward_formats.weekdays import read_weekdays
from ward_model.errors import Fault, InputError, distinct, suggestion
from ward_model.shifts import CODE_NAMES, GRANTING, WEEKDAYS
from ward_model.validation.ward import size_faults, ward_faults
from ward_model.ward.model import ContractChange, DatedDemand, Demand, Leave, Nurse, Request, Ward
from ward_model.ward.rows import ShiftDemand
from ward_model.ward.rules import Rules
from ward_model.ward.settings import ShiftTimes, Weights

USUAL_STRENGTH = 3
_SECTIONS = (
    "grades",
    "nurses",
    "changes",
    "demand",
    "leave",
    "requests",
    "shifts",
    "codes",
    "limits",
    "sequences",
    "holidays",
)


def build_ward(draft: Draft) -> Ward:
    if too_large := size_faults({name: len(getattr(draft, name)) for name in _SECTIONS}):
        raise InputError(too_large, draft.source)
    builder = _Builder(draft)
    ward = builder.ward()
    # A cell that could not be read has a stand-in value, whose faults are not the user's.
    unread = {fault.place for fault in draft.faults}
    if not draft.has_staff:
        unread |= {entry.cell("nurse").place for entry in (*draft.leave, *draft.requests)}
    found = [fault for fault in ward_faults(ward, builder.places) if fault.place not in unread]
    if faults := list(dict.fromkeys([*draft.faults, *found])):
        order = {place: rank for rank, place in enumerate(dict.fromkeys(builder.places.values()))}
        faults.sort(key=lambda fault: order.get(fault.place, -1))
        faults += [] if draft.is_period else _must_faults(ward, builder.places, faults)
        raise InputError(distinct(faults), draft.source)
    return ward


def _must_faults(
    ward: Ward, places: Mapping[tuple[str, str], str], faults: list[Fault]
) -> list[Fault]:
    """The nurses with no legal first week, among those whose own entries are sound."""
    from ward_model.weekly.conflicts import must_faults

    faulty = {fault.place for fault in faults}
    unsound = {place for place, field in places if places[place, field] in faulty}
    deciding = ("week_start", "quick_returns", "max_", "days_off_")
    if any(x.place in unsound for x in ward.codes):
        return []
    if any(places[x] in faulty for x in places if not x[0] and x[1].startswith(deciding)):
        return []
    doubted = {x.nurse for x in ward.leave if x.place in unsound}
    doubted |= {nurse.id for nurse in ward.nurses if nurse.place in unsound}
    nurses = tuple(x for x in ward.nurses if x.id not in doubted and x.grade in ward.grades)
    ids = {nurse.id for nurse in nurses}
    # A faulty request is left out: putting it right could never give her a legal week.
    requests = tuple(x for x in ward.requests if x.nurse in ids and x.place not in unsound)
    leave = tuple(x for x in ward.leave if x.nurse in ids)
    return must_faults(replace(ward, nurses=nurses, demand=(), leave=leave, requests=requests))


class _Builder:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.dates = WardDates(draft)
        self.start = self.dates.start or date(2001, 1, 1)
        self.grades = [draft.read(cell, "the grade", clean, "") for cell in draft.grades]
        self.grade_words = {fold(grade): grade for grade in self.grades}
        entries = (draft.settings, *draft.nurses, *draft.changes, *draft.demand)
        entries += (*draft.leave, *draft.requests)
        self.entries = (*entries, *draft.shifts, *draft.codes, *draft.limits, *draft.sequences)
        self.places = self._cell_places()
        self.places |= {
            ("", f"holidays[{i}]"): x.cell("date").place for i, x in enumerate(draft.holidays)
        }
        self.spelling, self.groups = own_words_of(draft), dict[str, str]()
        self.places |= {("", f"grades[{i}]"): cell.place for i, cell in enumerate(draft.grades)}

    def _cell_places(self) -> dict[tuple[str, str], str]:
        return {(x.place, name): c.place for x in self.entries for name, c in x.cells.items()}

    def ward(self) -> Ward:
        draft = self.draft
        name = Path(draft.source).stem
        if "name" in draft.settings.cells:
            name = self._text(draft.settings, "name")
        nurses = tuple(map(self._nurse, draft.nurses))
        staff = words.StaffList(nurses)
        nurses = self._with_changes(nurses, staff)
        rows = RowReader(draft, self.spelling, staff, self.grade_words, self.groups)
        demand = tuple(row for entry in draft.demand for row in self._demand(entry, rows))
        self.places = self.places | {
            x: place for x, place in self._cell_places().items() if x not in self.places
        }
        holidays = (
            day for x in draft.holidays for day in self.dates.each(x.cell("date"), "the date")
        )
        leave = tuple(self._leave(entry, staff) for entry in draft.leave)
        requests = tuple(x for entry in draft.requests for x in self._requests(entry, staff))
        self.dates.remark_on_far_dates()
        return Ward(
            name,
            self.start,
            tuple(self.grades),
            nurses,
            demand,
            leave,
            requests,
            read_settings(draft, Rules()),
            read_settings(draft, Weights()),
            read_settings(draft, ShiftTimes()),
            source=draft.source,
            shifts=(shifts := read_shifts(draft)),
            days=draft.optional(draft.settings, "days", _length),
            limits=tuple(map(rows.limit, draft.limits)),
            sequences=tuple(map(rows.sequence, draft.sequences)),
            holidays=tuple(day for day in holidays if day != date.min),
            codes=read_codes(draft, shifts),
            remarks=tuple(draft.remarks),
        )

    def _nurse(self, entry: Entry) -> Nurse:
        """Either of her id and her name will do for the other."""
        known_by = "id" if entry.has("id") or "name" not in entry.cells else "name"
        nurse_id = self.draft.read(entry.cell(known_by), "her name or id", clean, entry.place)
        self.places[entry.place, "id"] = entry.cell(known_by).place
        days, nights = (
            self._count(entry, side, f"her {side} a week")
            if entry.has(side) or not self.draft.is_period
            else 0
            for side in ("days", "nights")
        )
        mixed = [
            (self._count(week, "days", "its days"), self._count(week, "nights", "its nights"))
            for week in entry.parts
        ]
        starts, ends = (
            self.dates.read(entry.cell(name), "a date", date.min) if entry.has(name) else None
            for name in ("starts", "ends")
        )
        prefers: Any = words.choose(self._text(entry, "prefers"), words.SIDES)
        return Nurse(
            nurse_id,
            self._text(entry, "name") or nurse_id,
            self._grade(entry),
            days,
            nights,
            None if fold(prefers) in words.NOTHING else prefers,
            tuple(mixed),
            starts,
            ends,
            place=entry.place,
            hours=self.draft.optional(entry, "hours", decimal_number),
            owes=self.draft.optional(entry, "owes", decimal_number) or 0,
            groups=self.draft.optional(entry, "groups", self._groups) or (),
            works=self.draft.optional(entry, "works", self.spelling.words) or (),
            working_days=self.draft.optional(entry, "working_days", read_weekdays) or (),
        )

    def _groups(self, value: object) -> list[str]:
        return [self.groups.setdefault(fold(name), name) for name in names_in(value)]

    def _with_changes(self, nurses: Sequence[Nurse], staff: words.StaffList) -> tuple[Nurse, ...]:
        changes: dict[str, list[ContractChange]] = {nurse.id: [] for nurse in nurses}
        for entry in self.draft.changes:
            cell, change = entry.cell("nurse"), self._change(entry)
            nurse = self.draft.read(cell, "the nurse's name or id", staff.find, "")
            if nurse in changes:
                changes[nurse].append(change)
            elif nurse and self.draft.has_staff:
                cure = suggestion(nurse, (word for x in nurses for word in (x.id, x.name)))
                self.draft.fault(cell.place, f"Unknown nurse {quoted(nurse)}. {cure}")
        return tuple(replace(x, changes=changes[x.id]) if changes[x.id] else x for x in nurses)

    def _change(self, entry: Entry) -> ContractChange:
        def listed(name: str, read: Callable[[object], Sequence[str]]) -> Sequence[str] | None:
            is_cleared = fold(entry.cell(name).value) in (words.CLEARED, "none")
            return () if is_cleared else self.draft.optional(entry, name, read)

        return ContractChange(
            self.dates.read(entry.cell("from"), "the first day of the new contract", date.min),
            self.draft.optional(entry, "hours", decimal_number),
            self._grade(entry) if entry.has("grade") else None,
            listed("groups", self._groups),
            listed("works", self.spelling.words),
            place=entry.place,
        )

    def _demand(
        self, entry: Entry, rows: RowReader
    ) -> Sequence[Demand | DatedDemand | ShiftDemand]:
        if self.draft.is_period:
            return rows.demand(entry, self.dates)
        named = self.spelling.words(entry.cell("shift").value)
        narrowed = any(map(entry.has, ("shifts", "group", "nurse", "most", "strength")))
        if narrowed or (len(named) > 1 and self.spelling.are_known(named)):
            return [self._as_weekly(row) for row in rows.demand(entry, self.dates)]
        entry.cells["shift"] = (cell := entry.cell("shift"))._replace(
            value=self.spelling.respelt(cell.value)
        )
        shift = self._choice(entry, "shift", "the shift: early, late or night", words.SHIFTS)
        grade, what = self._grade(entry), "the number of nurses, or 0"
        if "date" in entry.cells:
            days = self.dates.each(entry.cell("date"), "the date")
            count = self._count(entry, "count", what)
            return [DatedDemand(shift, grade, day, count, place=entry.place) for day in days]
        if WEEKDAYS[0] in entry.cells:
            cells = [entry.cell(WEEKDAYS[(self.start.weekday() + day) % 7]) for day in range(7)]
        else:
            cells = [part.cell("count") for part in entry.parts]
        self.places |= {(entry.place, f"counts[{i}]"): cell.place for i, cell in enumerate(cells)}
        counts = tuple(self.draft.read(cell, what, whole_number, 0) for cell in cells)
        return [Demand(shift, grade, counts, place=entry.place)]

    def _as_weekly(self, row: ShiftDemand) -> Demand | DatedDemand | ShiftDemand:
        """The three stages can take a row that has one shift, a grade and hard counts alone."""
        plain = ShiftDemand(row.shifts, row.counts, grade=row.grade, date=row.date)
        counts, first = row.week("counts"), self.start.weekday()
        if row != plain or len(counts) != 7 or not self.grades:
            return row
        if len(row.shifts) != 1 or row.shifts[0] not in self.spelling.code_table.worked:
            return row
        shift: Any = CODE_NAMES[row.shifts[0]]
        grade = row.grade or self.grades[-1]
        if row.date:
            return DatedDemand(shift, grade, row.date, counts[0], place=row.place)
        return Demand(shift, grade, counts[first:] + counts[:first], place=row.place)

    def _leave(self, entry: Entry, staff: words.StaffList) -> Leave:
        nurse = self.draft.read(entry.cell("nurse"), "the nurse's name or id", staff.find, "")
        first, last = span = self.dates.span(entry.cell("from"), "the first day of leave")
        if entry.has("to") or ("to" in entry.cells and first == last):
            last = self.dates.read(entry.cell("to"), "the last day of leave", date.max)
            if span.days > 1 and last not in (span.last, date.max):
                clash = f"The leave is already given as {span}. Clear this, or correct that range."
                self.draft.fault(entry.cell("to").place, clash)
        else:
            self.places[entry.place, "to"] = entry.cell("from").place
        code_table, typed = self.spelling.code_table, self._text(entry, "kind") or "annual"
        code = self.spelling.code(typed) or ""
        kind: Any = code_table.kinds.get(code) or words.choose(typed, words.LEAVE_KINDS)
        own = code if code in code_table.kinds and code not in code_table.leave.values() else ""
        hours = self.draft.optional(entry, "hours", decimal_number)
        return Leave(nurse, first, last, kind, place=entry.place, hours=hours, code=own)

    def _requests(self, entry: Entry, staff: words.StaffList) -> list[Request]:
        """One for each date of a range, and for each shift that she would avoid."""
        nurse = self.draft.read(entry.cell("nurse"), "the nurse's name or id", staff.find, "")
        days: Sequence[date | int]
        if entry.has("weekday"):
            days = [self.draft.read(entry.cell("weekday"), "the weekday", _weekday, 0)]
        else:
            days = self.dates.each(entry.cell("date"), "the date, or a weekday")
        wants = self._wants(entry)
        strength: Any = USUAL_STRENGTH
        if "strength" in entry.cells:
            strength = self.draft.read(entry.cell("strength"), "1 to 5, or must", read_strength, 1)
        return [
            Request(nurse, day, want, strength, place=entry.place, avoid=avoid)
            for day in days
            for want, avoid in wants
        ]

    def _wants(self, entry: Entry) -> list[tuple[Any, bool]]:
        """Each with whether it is to be avoided."""
        read, spelling, what = self.draft.read, self.spelling, "what she wants, such as off"
        if entry.has("avoid") and entry.has("want"):
            cure = "Give each its own request."
            self.draft.fault(entry.cell("want").place, f"This has a want and an avoid. {cure}")
        if not self.draft.is_period:
            if not entry.has("avoid"):
                return read(entry.cell("want"), what, self._weekly_wants, [("off", False)])
            cells = [x.cell("avoid") for x in entry.parts or [entry]]
            avoided = (x._replace(value=spelling.respelt(x.value)) for x in cells)
            wants = (x for cell in avoided for x in read(cell, "a shift", read_avoids, ["off"]))
            return [(want, False) for want in dict.fromkeys(wants)]
        if entry.has("avoid"):
            return [(read(entry.cell("avoid"), "a shift", spelling.words, UNREAD), True)]
        self.places[entry.place, "avoid"] = entry.cell("want").place
        return [read(entry.cell("want"), what, spelling.wish, (UNREAD, False))]

    def _weekly_wants(self, value: object) -> list[tuple[Any, bool]]:
        """In the single words that the three stages know, wherever there are such."""
        named, avoid = self.spelling.wish(value)
        usual = read_wants(self.spelling.respelt(value))
        own_spelling = avoid and self.spelling.code_table.spellings
        if (usual[0] in GRANTING and not own_spelling) or not self.spelling.are_known(named):
            return [(want, False) for want in usual]
        word = self._bare_ward.word_for(Request("", 0, named, 1, avoid=avoid))
        return [(word, False) if word else (named, avoid)]

    @cached_property
    def _bare_ward(self) -> Ward:
        return Ward("", self.start, (), (), ())

    def _text(self, entry: Entry, name: str) -> str:
        return self.draft.read(entry.cell(name), name, clean, "") if entry.has(name) else ""

    def _count(self, entry: Entry, name: str, what: str) -> int:
        return self.draft.read(entry.cell(name), what, whole_number, 1)

    def _grade(self, entry: Entry) -> str:
        grade = self.draft.read(entry.cell("grade"), "the grade", clean, "")
        return self.grade_words.get(fold(grade), grade)

    def _choice(self, entry: Entry, name: str, what: str, choices: Mapping[str, str]) -> Any:
        return words.choose(self.draft.read(entry.cell(name), what, clean, ""), choices)


def _weekday(value: object) -> int:
    weekday = read_weekday(value)
    if weekday is None:
        raise CellError(f"{quoted(value)} is not a weekday. {suggestion(clean(value), WEEKDAYS)}")
    return weekday


def _length(value: object) -> Any:
    """The dates in a roster, from such as 28, "4 weeks" or "month"."""
    if words.key(value) in (
        "month",
        "a month",
        "1 month",
        "one month",
        "calendar month",
        "monthly",
    ):
        return "month"
    if found := re.fullmatch(r"(\d{1,9}) ?(days?|weeks?)", fold(value)):
        return int(found[1]) * (7 if found[2].startswith("week") else 1)
    try:
        return whole_number(value)
    except CellError:
        raise CellError(f'{quoted(value)} is not a length. Write such as 28, or "month".') from None
