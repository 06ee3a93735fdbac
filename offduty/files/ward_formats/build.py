"""From a draft to a ward, or to an error that lists every fault in the file."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from offduty.files.cells import CellError, clean, fold, quoted, whole_number
from offduty.files.dates import read_weekday
from offduty.files.ward_formats import words
from offduty.files.ward_formats.draft import Draft, Entry
from offduty.files.ward_formats.settings import read_settings
from offduty.files.ward_formats.wants import read_avoids, read_wants
from offduty.files.ward_formats.ward_dates import WardDates
from ward_model.errors import Fault, InputError, distinct, suggestion
from ward_model.settings import Rules, ShiftTimes, Weights
from ward_model.shifts import WEEKDAYS
from ward_model.validation import size_faults, ward_faults
from ward_model.ward import DatedDemand, Demand, Leave, Nurse, Request, Ward

USUAL_STRENGTH = 3
_SECTIONS = ("grades", "nurses", "demand", "leave", "requests")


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
        faults += _must_faults(ward, builder.places, faults)
        raise InputError(distinct(faults), draft.source)
    return ward


def _must_faults(
    ward: Ward, places: Mapping[tuple[str, str], str], faults: list[Fault]
) -> list[Fault]:
    """The nurses with no legal first week, among those whose own entries are sound."""
    from ward_model.clashes import must_faults

    faulty = {fault.place for fault in faults}
    unsound = {place for place, field in places if places[place, field] in faulty}
    deciding = ("week_start", "quick_returns", "max_", "days_off_")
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
        entries = (draft.settings, *draft.nurses, *draft.demand, *draft.leave, *draft.requests)
        self.places = {(x.place, name): c.place for x in entries for name, c in x.cells.items()}
        self.places |= {("", f"grades[{i}]"): cell.place for i, cell in enumerate(draft.grades)}

    def ward(self) -> Ward:
        draft = self.draft
        name = Path(draft.source).stem
        if "name" in draft.settings.cells:
            name = self._text(draft.settings, "name")
        nurses = tuple(map(self._nurse, draft.nurses))
        staff = words.StaffList(nurses)
        demand = tuple(row for entry in draft.demand for row in self._demand(entry))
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
            remarks=tuple(draft.remarks),
        )

    def _nurse(self, entry: Entry) -> Nurse:
        """Either of her id and her name will do for the other."""
        known_by = "id" if entry.has("id") or "name" not in entry.cells else "name"
        nurse_id = self.draft.read(entry.cell(known_by), "her name or id", clean, entry.place)
        self.places[entry.place, "id"] = entry.cell(known_by).place
        days, nights = (
            self._count(entry, side, f"her {side} a week") for side in ("days", "nights")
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
        )

    def _demand(self, entry: Entry) -> list[Demand | DatedDemand]:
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
        kind: Any = words.choose(self._text(entry, "kind") or "annual", words.LEAVE_KINDS)
        return Leave(nurse, first, last, kind, place=entry.place)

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
            strength = self.draft.read(entry.cell("strength"), "1 to 5, or must", _strength, 1)
        return [Request(nurse, day, x, strength, place=entry.place) for day in days for x in wants]

    def _wants(self, entry: Entry) -> list[Any]:
        read, spare = self.draft.read, ["off"]
        avoided = [x.cell("avoid") for x in entry.parts or [entry] if entry.parts or x.has("avoid")]
        if not avoided:
            return read(entry.cell("want"), "what she wants, such as off", read_wants, spare)
        if entry.has("want"):
            cure = "Give each its own request."
            self.draft.fault(entry.cell("want").place, f"This has a want and an avoid. {cure}")
        wants = (x for cell in avoided for x in read(cell, "a shift", read_avoids, spare))
        return list(dict.fromkeys(wants))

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


def _strength(value: object) -> Any:
    try:
        return whole_number(value)
    except CellError:
        return words.choose(value, {"must": "must", "!": "must"})
