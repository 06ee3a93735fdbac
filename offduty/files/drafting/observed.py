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

    @property
    def is_staff(self) -> bool:
        has_left = len(self.row) >= 2 * _GONE and set(self.row[-_GONE:]) == {OFF}
        return not (self.line.is_visitor or has_left)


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
    people = [
        Rostered(line, line.grade.text or (line.heading if are_grades else ""), row[-RECENT:])
        for line, row in zip(lines, found.rows, strict=True)
    ]
    return Observed(found.sheet.dates[-RECENT:], people, found.codes)
