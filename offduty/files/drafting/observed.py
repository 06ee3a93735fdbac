"""What a roster shows of its ward: who is on the staff, and what each has worked lately."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from offduty.files.reading.lines import FileLine
from offduty.files.reading.meanings import Code, SheetCodes
from offduty.files.reading.vocabulary import says_visitor
from ward_model.shifts import OFF

RECENT = 92  # dates, at the end of a longer sheet, that show the ward as it is now
_GONE = 28  # empty dates at the end of her line, after which she is taken to have left


@dataclass(frozen=True)
class Rostered:
    """Somebody who has a line. `row` has her code on each date, as the sheet spells it."""

    line: FileLine
    grade: str
    row: Sequence[str]
    has_left: bool

    @property
    def is_staff(self) -> bool:
        return not (self.line.is_visitor or self.has_left)


@dataclass(frozen=True)
class Observed:
    dates: Sequence[date]
    people: Sequence[Rostered]
    codes: Mapping[str, Code]

    @property
    def staff(self) -> list[Rostered]:
        return [person for person in self.people if person.is_staff]


def observe(found: SheetCodes) -> Observed:
    lines = found.sheet.lines
    # Several headings over the rows are grades. One alone is a title.
    are_grades = sum(not says_visitor(heading) for heading in {line.heading for line in lines}) > 1
    recent = _recent(found.rows)
    rows = [row[recent] for row in found.rows]
    people = [
        Rostered(line, line.grade.text or (line.heading if are_grades else ""), row, has_left)
        for line, row, has_left in zip(lines, rows, _leavers(rows), strict=True)
    ]
    return Observed(found.sheet.dates[recent], people, found.codes)


def _recent(rows: Sequence[Sequence[str]]) -> slice:
    """The last dates that are filled in. A year's sheet may have only a few entries after those."""
    filled = [sum(code != OFF for code in on_date) for on_date in zip(*rows, strict=True)]
    end = len(filled)
    if end > RECENT:
        last = max(day for day, cells in enumerate(filled, 1) if 3 * cells >= max(filled))
        end = last if end - last >= _GONE else end
    return slice(max(end - RECENT, 0), end)


def _leavers(rows: Sequence[Sequence[str]]) -> list[bool]:
    """Where most lines end empty, duties are just rare, and nobody is taken to have left."""
    are_gone = [len(row) >= 2 * _GONE and set(row[-_GONE:]) == {OFF} for row in rows]
    return are_gone if 2 * sum(are_gone) < len(rows) else [False] * len(rows)
