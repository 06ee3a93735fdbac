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
from offduty.files.roster_readers.layout.periods import is_overlap
from offduty.files.roster_readers.reader import BLANK, RosterReader
from offduty.files.roster_readers.rows import FileLine
from offduty.files.spreadsheets.sheet import Sheet
from offduty.files.ward_formats.own_words import OwnWords
from offduty.views.labels import says_bank
from offduty.views.sheet_words import NOT_COUNTED
from ward_model.messages.drafting import Drafting
from ward_model.shifts import OFF
from ward_model.ward.codes import ShiftType
from ward_model.ward.model import Ward

Times = tuple[time, time]

_NO_SHIFT = ShiftType("\0", "\0", time(0), time(0))  # makes a period ward, and spells nothing


@dataclass
class Rostered:
    """Somebody who has a row. A visitor, such as a student or a bank nurse, is not staff."""

    id: str
    name: str
    grade: str
    is_visitor: bool
    is_bank: bool
    codes: dict[date, str] = field(default_factory=dict)  # as typed, but in one letter case


@dataclass
class Observed:
    """`hours` and `times` count what stands beside each code."""

    dates: Sequence[date]
    built_in: OwnWords  # the codes that every ward knows
    people: list[Rostered] = field(default_factory=list)
    hours: dict[str, Counter[float]] = field(default_factory=lambda: defaultdict(Counter))
    times: dict[str, Counter[Times]] = field(default_factory=lambda: defaultdict(Counter))
    remarks: tuple[str, ...] = ()

    @property
    def staff(self) -> list[Rostered]:
        return [person for person in self.people if not person.is_visitor]

    def row(self, person: Rostered) -> list[str]:
        return [person.codes.get(day, OFF) for day in self.dates]


def observe(sheets: Sequence[Sheet], source: str, today: date) -> Observed:
    blank = Ward("", today, (), (), (), shifts=(_NO_SHIFT,))
    reader = RosterReader(blank, source, allow_leavers=False, is_drafting=True)
    grids, lead, dates = dated_grids(sheets, reader)
    reader.check_year((lead or dates)[0])
    seen = Observed(dates, reader.codes.spelling)
    people, spellings, unread = dict[tuple[str, str], Rostered](), dict[str, str](), list[Cell]()
    headings = {line.heading for grid in grids for line in grid.lines}
    are_grades = sum(not says_visitor(heading) for heading in headings) > 1
    for grid in grids:
        reader.refuse_too_many(len(grid.lines), "")
        in_month = [day for day in grid.dates if not is_overlap(grid, day)]
        for line in grid.lines:
            new = _rostered(line, line.heading if are_grades else "")
            # Two rows of "Student" are two people.
            person = people.setdefault(
                (fold(new.id), line.nurse.place if new.is_visitor else ""), new
            )
            if in_month[0] in person.codes and len(grids) == 1:
                reader.fault(line.nurse.place, Drafting.TWO_ROWS(name=quoted(person.name)))
            for day, cell, beside in zip_longest(grid.dates, line.codes, line.hours):
                code = reader.code_in(cell)
                if code is None and not person.is_visitor:
                    unread.append(cell)
                code = spellings.setdefault(fold(code or OFF), code or OFF)
                if day not in person.codes or day in in_month:
                    person.codes[day] = code
                _count_times_and_hours(seen, code, beside or BLANK)
    reader.stop_at_faults()
    seen.people += people.values()
    if not any(set(person.codes.values()) - {OFF} for person in seen.staff):
        reader.refuse("", Drafting.NOT_FILLED_IN())
    if unread:
        reader.remark(
            unread[0].place, Drafting.UNREAD(value=quoted(unread[0].value), cells=len(unread))
        )
    _read_key(seen, sheets, spellings.values())
    seen.remarks = reader.remark_texts()
    return seen


def _rostered(line: FileLine, grade: str) -> Rostered:
    name = line.shown_name
    is_bank = bool(line.bank) or says_bank(name) or says_bank(line.heading)
    is_visitor = is_bank or any(map(says_visitor, (name, line.heading, line.grade.text)))
    is_visitor |= fold(line.grade.value) == fold(NOT_COUNTED)
    return Rostered(line.nurse.text, name, line.grade.text or grade, is_visitor, is_bank)


def _count_times_and_hours(seen: Observed, code: str, beside: Cell) -> None:
    """From the code or the cell beside it. A list may give both, as in "07:00-15:00 7.5"."""
    parts = beside.text.split(" ") if ":" in beside.text else [""]
    if times := times_in(code) or times_in(beside.value) or times_in(parts[0]):
        seen.times[code][times] += 1
    with suppress(CellError):
        figure = parts[1] if len(parts) == 2 else beside.value
        if figure and 0 < (hours := decimal_number(figure)) <= 24:
            seen.hours[code][hours] += 1


def _read_key(seen: Observed, sheets: Sequence[Sheet], codes: Iterable[str]) -> None:
    """Take times from a key such as "LD = Long day 07:30-20:00", in one cell or along a row."""
    rows = (
        " ".join(cell.text for cell in row.cells.values() if not cell.merged)
        for sheet in sheets
        for row in sheet.rows
    )
    text = "\n".join(
        fold(row) for row in rows if len(row) < 2_000 and re.search(r"\d[:.]\d\d ?\W ?\d", row)
    )
    for code in (code for code in codes if code != OFF and not seen.times.get(code)):
        entry = rf"(?:^|(?<=\s)(?=\S+ ?[=:])){re.escape(fold(code))}\b[ =:(-]+[^\d=\n]{{0,30}}"
        found = re.search(f"{entry}({TIMES.pattern})", text[:100_000], re.MULTILINE)
        if found and (times := times_in(found[1])):
            seen.times[code][times] += 1
