"""The checks on what a ward means, whether it came from a file or was built in Python."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date, time
from functools import lru_cache
from numbers import Real
from typing import get_args

from ward_model import limits
from ward_model.errors import Fault, suggestion
from ward_model.limits import MAX_DEMAND, MAX_ENTRIES, MAX_GRADES, MAX_NURSES, MAX_TEXT
from ward_model.messages.cures import Cures
from ward_model.messages.formats import date_name
from ward_model.names import name_key
from ward_model.shifts import LEAVE_CODES, WORKED
from ward_model.validation import own_rows
from ward_model.validation.contracts import contract_flaws, rule_flaws
from ward_model.validation.own_rows import Flaws
from ward_model.ward.codes import OwnCode, ShiftType
from ward_model.ward.model import (
    ContractChange,
    DatedDemand,
    Demand,
    Leave,
    Nurse,
    Request,
    Shift,
    Want,
    Ward,
)
from ward_model.ward.rows import ShiftDemand, WardRow
from ward_model.ward.settings import ShiftTimes

FIRST_YEAR, LAST_YEAR = 1901, 2999  # leaves room to count weeks either way, and suits spreadsheets
_MAX_SUGGESTIONS = 200  # each one searches the whole staff

_Entry = (
    Nurse | ContractChange | Demand | DatedDemand | Leave | Request | ShiftType | OwnCode | WardRow
)


def ward_faults(ward: Ward, places: Mapping[tuple[str, str], str] | None = None) -> list[Fault]:
    """Everything that is wrong with the ward.

    A reader may give `places`, which maps an entry's place and one of its fields to the very cell.
    The ward's own fields and its settings have the place "".
    """
    sections: dict[str, Sequence[str | _Entry]] = {
        "grades": ward.grades,
        "shifts": ward.shifts,
        "codes": ward.codes,
        "nurses": ward.nurses,
        "changes": [
            replace(change, place=change.place or f"nurses[{number}].changes[{index}]")
            for number, nurse in enumerate(ward.nurses)
            for index, change in enumerate(nurse.changes)
        ],
        "demand": ward.demand,
        "leave": ward.leave,
        "requests": ward.requests,
        "limits": ward.limits,
        "sequences": ward.sequences,
    }
    sizes = {name: len(entries) for name, entries in sections.items()}
    if too_large := size_faults(sizes | {"holidays": len(ward.holidays)}):
        return too_large
    cells = places or {}
    checks = _Checks(ward)
    faults = [Fault(cells.get(("", field), field), message) for field, message in checks.whole()]
    for section, entries in sections.items():
        for index, entry in enumerate(entries):
            if not isinstance(entry, str):
                place = entry.place or f"{section}[{index}]"
                for field, message in checks.entry(entry, place):
                    faults.append(Fault(cells.get((place, field), f"{place}, {field}"), message))
        if section == "codes" and not _codes_are_usable(ward):
            break  # every other entry is read by them
    return faults


def _codes_are_usable(ward: Ward) -> bool:
    texts = [*(x.code for x in ward.codes), *(y for x in ward.shifts for y in (x.code, x.name))]
    times = [clock for shift in ward.shifts for clock in (shift.start, shift.end)]
    paid = [shift.hours for shift in ward.shifts if shift.hours is not None]
    return (
        all(isinstance(x, str) for x in texts)
        and all(type(x) is time for x in times)
        and all(isinstance(x, Real) and math.isfinite(x) for x in paid)
    )


def size_faults(sizes: Mapping[str, int]) -> list[Fault]:
    """A fault for each of a ward's lists that is past its limit."""
    most = {
        "grades": MAX_GRADES,
        "nurses": MAX_NURSES,
        "shifts": limits.MAX_WARD_SHIFTS,
        "codes": limits.MAX_OWN_CODES,
        **dict.fromkeys(("limits", "sequences"), limits.MAX_RULE_ROWS),
    }
    return [
        Fault(
            name,
            f"The ward has {size:,} entries in {name}, and the limit is {limit:,}. Remove some.",
        )
        for name, size in sizes.items()
        if size > (limit := most.get(name, MAX_ENTRIES))
    ]


class _Checks:
    """Remembers the entries seen so far, to find those that repeat."""

    def __init__(self, ward: Ward) -> None:
        self.ward = ward
        self.seen: dict[object, str] = {}
        self.cures: dict[str, str] = {}
        self.groups = ward.lowest_grades

    def whole(self) -> Flaws:
        ward = self.ward
        if ward.name:
            yield from _text("name", ward.name)
        yield from _date("week_start", ward.week_start)
        if not ward.grades:
            yield "grades", "There are no grades. List them, from highest to lowest."
        for index, grade in enumerate(ward.grades):
            field = f"grades[{index}]"
            yield from _text(field, grade)
            if self._earlier(("grade", name_key(str(grade))), field):
                yield field, f'The grade "{grade}" is listed twice. Remove one.'
        for index, day in enumerate(ward.holidays):
            yield from _date(f"holidays[{index}]", day)
        yield from rule_flaws(ward.rules)
        yield from own_rows.kind_flaws(ward)
        if _codes_are_usable(ward):
            yield from own_rows.size_flaws(ward)
        yield from _time_zone(ward.times.time_zone)

    def entry(self, entry: _Entry, place: str) -> Flaws:
        if isinstance(entry, Nurse):
            return self._nurse(entry, place)
        if isinstance(entry, ContractChange):
            return self._change(entry)
        if isinstance(entry, ShiftType | OwnCode):
            return self._code(entry, place)
        if isinstance(entry, WardRow):
            return self._row(entry)
        if isinstance(entry, Leave):
            return self._leave(entry)
        return self._request(entry) if isinstance(entry, Request) else self._demand(entry, place)

    def _nurse(self, nurse: Nurse, place: str) -> Flaws:
        yield from _text("id", nurse.id)
        if nurse.name != nurse.id:
            yield from _text("name", nurse.name)
        if earlier := self._earlier(("id", name_key(str(nurse.id))), place):
            yield "id", f'"{nurse.id}" is a duplicate of {earlier}. Give each nurse her own id.'
        yield from self._grade(nurse.grade)
        if not self.ward.shifts:
            yield from contract_flaws(nurse, self.ward.rules)
        yield from own_rows.nurse_flaws(self.ward, nurse)
        if nurse.prefers is not None:
            yield from _choice("prefers", nurse.prefers, "a liking", ("days", "nights"))
        yield from _span(("starts", nurse.starts), ("ends", nurse.ends), "Her time on the ward")
        starts = Counter(str(change.starts) for change in nurse.changes)
        for day in (day for day, count in starts.items() if count > 1):
            yield "changes", f"Her contract has {starts[day]} changes from {day}. Make them one."

    def _change(self, change: ContractChange) -> Flaws:
        yield from _date("from", change.starts)
        if change.grade is not None:
            yield from self._grade(change.grade)
        yield from own_rows.change_flaws(self.ward, change)

    def _code(self, entry: ShiftType | OwnCode, place: str) -> Flaws:
        if entry.name or not isinstance(entry.name, str):
            yield from _text("name", entry.name)
        if earlier := self._earlier(("code", name_key(str(entry.code))), place):
            yield "code", f'"{entry.code}" is a duplicate of {earlier}. Give each its own code.'
        elif isinstance(entry, ShiftType):
            yield from own_rows.shift_flaws(entry)
            if _codes_are_usable(self.ward):
                yield from own_rows.code_clashes(self.ward, entry.code)
        elif not self.ward.shifts and name_key(str(entry.code)) in map(name_key, WORKED):
            yield "code", f'"{entry.code}" is one of the three shifts. Choose another code.'
        elif _codes_are_usable(self.ward):
            yield from own_rows.own_code_flaws(self.ward, entry)

    def _row(self, row: WardRow) -> Flaws:
        if row.grade is not None:
            yield from self._grade(row.grade)
        if row.nurse is not None:
            yield from self._known_nurse(row.nurse)
        if isinstance(row, ShiftDemand) and row.date is not None:
            yield from _date("date", row.date)
        yield from _strength(row.strength)
        yield from own_rows.row_flaws(self.ward, row, self.groups)

    def _demand(self, row: Demand | DatedDemand, place: str) -> Flaws:
        if self.ward.shifts:
            yield "shift", "This ward has shifts of its own. Use a ShiftDemand."
        yield from _choice("shift", row.shift, "a shift", get_args(Shift))
        yield from self._grade(row.grade)
        if isinstance(row, DatedDemand):
            yield from _date("date", row.date)
            counts, key, field = {"count": row.count}, str(row.date), "date"
        else:
            counts, key, field = {f"counts[{i}]": n for i, n in enumerate(row.counts)}, "", "shift"
            if len(counts) != 7:
                yield "counts", f"There are {len(counts)} counts. Give 7, one for each day."
        for name, count in counts.items():
            if type(count) is bool or count not in range(MAX_DEMAND + 1):
                yield name, f"{count!r} is not a number of nurses. Use 0 to {MAX_DEMAND:,}."
        if earlier := self._earlier((row.shift, row.grade, key), place):
            what = f"The {row.shift} demand for {row.grade}"
            yield field, f"{what} is a duplicate of {earlier}. Remove one of them."

    def _leave(self, leave: Leave) -> Flaws:
        yield from self._known_nurse(leave.nurse)
        yield from _choice("kind", leave.kind, "a kind of leave", LEAVE_CODES)
        yield from own_rows.leave_flaws(self.ward, leave)
        yield from _span(("from", leave.first), ("to", leave.last), "The leave")

    def _request(self, request: Request) -> Flaws:
        yield from self._known_nurse(request.nurse)
        if not isinstance(request.when, int):
            yield from _date("date", request.when)
        elif request.when not in range(7):
            yield "weekday", f"{request.when} is not a weekday. Use 0 (Monday) to 6 (Sunday)."
        if isinstance(request.want, str) and not (self.ward.shifts or request.avoid):
            yield from _choice("want", request.want, "something to ask for", get_args(Want))
        else:
            yield from own_rows.request_flaws(self.ward, request)
        yield from _strength(request.strength)

    def _grade(self, grade: str) -> Flaws:
        if self.ward.grades and grade not in self.ward.grades:
            yield "grade", f'Unknown grade "{grade}". {self._cure(grade, self.ward.grades)}'

    def _known_nurse(self, nurse: str) -> Flaws:
        if nurse not in self.ward.nurse_by_id:
            known = (word for other in self.ward.nurses for word in (other.id, other.name))
            yield "nurse", f'Unknown nurse "{nurse}". {self._cure(nurse, known)}'

    def _cure(self, word: str, known: Iterable[str]) -> str:
        if word not in self.cures and len(self.cures) < _MAX_SUGGESTIONS:
            self.cures[word] = str(suggestion(str(word), map(str, known)))
        return self.cures.get(word, "Check its spelling.")

    def _earlier(self, key: object, place: str) -> str | None:
        earlier = self.seen.get(key)
        self.seen.setdefault(key, place)
        return earlier


def _text(field: str, text: object) -> Flaws:
    if not isinstance(text, str) or not text.strip():
        yield field, "This is blank, or is not text. Fill it in."
    elif len(text) > MAX_TEXT:
        yield field, f"This is {len(text):,} characters long. Shorten it to {MAX_TEXT}."
    elif any("\ud800" <= character <= "\udfff" for character in text):
        yield field, "This holds half of a character. Type it again."


def _strength(strength: object) -> Flaws:
    if strength != "must" and (not isinstance(strength, int) or strength not in range(1, 6)):
        cure = 'Use 1 (slight) to 5 (strong), or "must".'
        yield "strength", f'"{strength}" is not a strength. {cure}'


def _choice(field: str, word: object, what: str, choices: Collection[str]) -> Flaws:
    if word not in choices:
        yield field, f'"{word}" is not {what}. {suggestion(str(word), choices)}'


def _date(field: str, day: object) -> Flaws:
    if type(day) is not date:
        yield field, f"{day!r} is not a date. Use a datetime.date."
    elif not FIRST_YEAR <= day.year <= LAST_YEAR:
        yield field, f"{day} is out of range. Use a year from {FIRST_YEAR} to {LAST_YEAR}."


def _span(first: tuple[str, date | None], last: tuple[str, date | None], what: str) -> Flaws:
    flaws = [flaw for field, day in (first, last) if day for flaw in _date(field, day)]
    yield from flaws
    if not flaws and first[1] and last[1] and last[1] < first[1]:
        clash = f"ends on {date_name(last[1])}, before it starts on {date_name(first[1])}"
        yield last[0], f"{what} {clash}. Correct one of the dates."


def _time_zone(name: str) -> Flaws:
    if name != ShiftTimes.time_zone and name not in time_zones():
        near = suggestion(str(name), time_zones())
        region = 'Use a region and a city, such as "Europe/London".'
        cure = near if near.id is Cures.DID_YOU_MEAN else region
        yield "time_zone", f'Unknown time zone "{name}". {cure}'


@lru_cache(maxsize=1)
def time_zones() -> tuple[str, ...]:
    from zoneinfo import available_timezones

    return tuple(sorted(available_timezones()))
