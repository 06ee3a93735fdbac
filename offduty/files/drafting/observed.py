"""What a roster shows when there is no ward to read it by."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, time
from itertools import zip_longest

from offduty.files.cells import Cell, CellError, decimal_number, fold, quoted
from offduty.files.roster_readers.cell_codes import TIMES, times_in
from offduty.files.roster_readers.from_tables import dated_grids
from offduty.files.roster_readers.layout.headings import says_visitor
from offduty.files.roster_readers.layout.own_dates import is_overlap
from offduty.files.roster_readers.reader import Line, RosterReader
from offduty.files.roster_readers.unmatched_rows import name_of
from offduty.files.tables import Sheet
from offduty.views.labels import says_bank
from offduty.views.sheet_words import NOT_COUNTED
from ward_model.errors import InputError
from ward_model.messages.formats import counted
from ward_model.shifts import OFF
from ward_model.ward.codes import ShiftType
from ward_model.ward.model import Ward

Times = tuple[time, time]

_NO_SHIFT = ShiftType("\0", "\0", time(0), time(0))  # makes a period ward, and spells nothing


@dataclass
class Person:
    """`codes` has what is typed on each date, in one spelling, with "-" for a blank."""

    id: str
    name: str
    grade: str
    is_visitor: bool
    is_bank: bool
    codes: dict[date, str] = field(default_factory=dict)


@dataclass
class Observed:
    """`hours` and `times` count what stands beside each code."""

    reader: RosterReader
    dates: Sequence[date]
    people: list[Person]
    hours: dict[str, Counter[float]]
    times: dict[str, Counter[Times]]

    @property
    def staff(self) -> list[Person]:
        return [x for x in self.people if not x.is_visitor]


def observe(sheets: Sequence[Sheet], source: str, today: date) -> Observed:
    blank = Ward("", today, (), (), (), shifts=(_NO_SHIFT,))
    reader = RosterReader(blank, source, allow_leavers=False, is_open=True)
    grids, dates, own = dated_grids(sheets, reader)
    reader.check_year(dates[0])
    seen = Observed(
        reader, dates[own.start : own.stop], [], defaultdict(Counter), defaultdict(Counter)
    )
    people, spellings, unread = dict[str, Person](), dict[str, str](), list[Cell]()
    headings = {
        line.heading for grid in grids for line in grid.lines if not says_visitor(line.heading)
    }
    for grid in grids:
        reader.refuse_too_many(len(grid.lines), "")
        for line in grid.lines:
            new = _person(line, line.heading if len(headings) > 1 else "")
            person = people.setdefault(fold(new.id) + line.nurse.place * new.is_visitor, new)
            own_days = [day for day in grid.dates if not is_overlap(grid, day)]
            if own_days[0] in person.codes and len(grids) == 1:
                twice = f"{quoted(person.name)} has two rows."
                reader.fault(line.nurse.place, f"{twice} If they are two nurses, tell them apart.")
            for day, cell, beside in zip_longest(grid.dates, line.codes, line.hours):
                code = reader.code_in(cell)
                if code is None and not person.is_visitor:
                    unread.append(cell)
                code = spellings.setdefault(fold(code or OFF), code or OFF)
                if day not in person.codes or day in own_days:
                    person.codes[day] = code
                _look_beside(seen, code, beside)
    reader.stop_at_faults()
    seen.people += people.values()
    if not any(set(x.codes.values()) - {OFF} for x in seen.staff):
        raise InputError(
            "It has dates, but no nurse with any shift. Give a roster that is filled in.", source
        )
    if unread:
        cells = counted(len(unread), "cell")
        reader.note(
            unread[0].place, f"{quoted(unread[0].value)} is no code. {cells} like it went unread."
        )
    _read_key(seen, sheets, spellings.values())
    return seen


def _person(line: Line, heading: str) -> Person:
    name = name_of(line)
    is_bank = bool(line.bank) or says_bank(name) or says_bank(line.heading)
    is_visitor = is_bank or says_visitor(name) or says_visitor(line.heading)
    is_visitor |= fold(line.grade.value) == fold(NOT_COUNTED) or says_visitor(line.grade.text)
    return Person(line.nurse.text, name, line.grade.text or heading, is_visitor, is_bank)


def _look_beside(seen: Observed, code: str, beside: Cell | None) -> None:
    """A list may give both the times and the hours."""
    parts = beside.text.split(" ") if beside and ":" in beside.text else ()
    if times := times_in(code) or (
        beside and (times_in(beside.value) or times_in("".join(parts[:1])))
    ):
        seen.times[code][times] += 1
    with suppress(CellError):
        if (
            beside
            and 0 < (hours := decimal_number(parts[1] if len(parts) == 2 else beside.value)) <= 24
        ):
            seen.hours[code][hours] += 1


def _read_key(seen: Observed, sheets: Sequence[Sheet], codes: Iterable[str]) -> None:
    """Such as "LD = Long day 07:30-20:00", in one cell or along a row."""
    rows = (
        " ".join(x.text for x in row.cells.values() if not x.merged)
        for sheet in sheets
        for row in sheet.rows
    )
    text = "\n".join(
        fold(row) for row in rows if len(row) < 2_000 and re.search(r"\d[:.]\d\d ?\W ?\d", row)
    )
    for code in (x for x in codes if x != OFF and not seen.times.get(x)):
        entry = rf"(?:^|(?<=\s)(?=\S+ ?[=:])){re.escape(fold(code))}\b[ =:(-]+[^\d=\n]{{0,30}}"
        found = re.search(f"{entry}({TIMES.pattern})", text[:100_000], re.MULTILINE)
        if found and (times := times_in(found[1])):
            seen.times[code][times] += 1
