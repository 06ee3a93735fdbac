"""A drafted ward's grades and nurses."""

import re
from collections import Counter
from collections.abc import Container, Mapping, Sequence
from contextlib import suppress

from offduty.files.cells import Cell, CellError, decimal_number, fold, quoted
from offduty.files.drafting.contracts import weekly_hours
from offduty.files.drafting.guesses import Guessed
from offduty.files.drafting.observed import Rostered
from offduty.files.reading.lines import FileLine
from ward_model.limits import MAX_GRADES, MAX_TEXT
from ward_model.messages.drafting import Guesses
from ward_model.messages.message import Message
from ward_model.shifts import OFF
from ward_model.ward.codes import CodeTable
from ward_model.ward.model import Nurse

Rows = Mapping[str, Sequence[str]]  # each nurse's codes, as the ward has them, by her id

ONLY_GRADE = "Nurse"
FULL_TIME = 37.5  # hours a week, where the sheet gives only fractions of it
LONGEST_WEEK = 60  # hours. A greater figure beside her name is for the whole roster
FEWEST_DAYS_OFF = 0.05  # the share of its cells, on a sheet that tells them from leave
EXPECTED_BY_CHANCE = 4  # a nurse with none of a shift, where so many were likely, cannot work it


def draft_grades(staff: Sequence[Rostered]) -> Guessed[str]:
    shown = list(
        {fold(person.grade): person.grade[:MAX_TEXT] for person in staff if person.grade}.values()
    )
    grades = Guessed[str]("Grades")
    if not 0 < len(shown) <= MAX_GRADES:
        grades.add(ONLY_GRADE, Guesses.NO_GRADES(), "Grade")
        return grades
    if all(re.search(r"\d", grade) for grade in shown):  # Band 6 is above Band 5
        shown.sort(key=lambda grade: -int(re.findall(r"\d{1,9}", grade)[0]))
    for grade in shown:
        grades.add(grade, Guesses.RANK(), "Rank")
    return grades


def draft_nurses(
    staff: Sequence[Rostered], rows: Rows, grades: Sequence[str], code_table: CodeTable
) -> Guessed[Nurse]:
    paid = {code: shift.paid for code, shift in code_table.shifts.items()}
    present = _dates_at_work(rows, paid)
    hours = weekly_hours(rows, present, paid)
    everyone = Counter(code for row in rows.values() for code in row if code in paid)
    by_fold, nurses = {fold(grade): grade for grade in grades}, Guessed[Nurse]("Staff")
    for person, (nurse, row) in zip(staff, rows.items(), strict=True):
        worked = [code for code in row if code in paid]
        never = [
            code
            for code in paid
            if code not in worked
            and len(worked) * everyone[code] / everyone.total() >= EXPECTED_BY_CHANCE
        ]
        works = [code for code in paid if code not in never] if never else []
        by_shifts = (
            Guesses.HOURS(shifts=len(worked), dates=present[nurse])
            if worked
            else Guesses.COMMONEST_HOURS()
        )
        weekly, basis = _contract(person.line, len(row)) or (hours[nurse], by_shifts)
        grade = by_fold.get(fold(person.grade), grades[-1])
        nurses.add(
            Nurse(nurse, person.line.shown_name[:MAX_TEXT], grade, hours=weekly, works=works),
            basis,
            "Hours",
        )
        if never:
            nurses.mark(Guesses.NEVER_WORKS(codes=never), "Works")
        if not person.grade and len(grades) > 1:
            nurses.mark(Guesses.NO_GRADE(), "Grade")
    return nurses


def _dates_at_work(rows: Rows, shifts: Container[str]) -> dict[str, int]:
    """Each nurse's dates, less her leave. Some sheets have one word for leave and days off."""
    cells = [code for row in rows.values() for code in row]
    has_days_off = cells.count(OFF) >= FEWEST_DAYS_OFF * len(cells)
    return {
        nurse: sum(code == OFF or code in shifts or not has_days_off for code in row)
        for nurse, row in rows.items()
    }


def _contract(line: FileLine, dates: int) -> tuple[float, Message] | None:
    """Her hours a week, from a column of hours or of fractions."""
    cell = line.contract if _figure(line.contract) else line.fraction
    if not (figure := _figure(cell)):
        return None
    shown = quoted(cell.value)
    if cell is line.fraction or "%" in cell.text or figure <= 1:
        share = figure / 100 if figure > 2 else figure
        return (
            (round(share * FULL_TIME, 2), Guesses.FRACTION(value=shown, hours=FULL_TIME))
            if share <= 2
            else None
        )
    if figure <= LONGEST_WEEK:
        return figure, Guesses.CONTRACT(value=shown)
    weekly = round(2 * 7 * figure / dates) / 2
    return (
        (weekly, Guesses.CONTRACT_FOR_ROSTER(value=shown, dates=dates))
        if weekly <= LONGEST_WEEK
        else None
    )


def _figure(cell: Cell) -> float | None:
    with suppress(CellError):
        figure = decimal_number(cell.text.removesuffix("%") if "%" in cell.text else cell.value)
        return figure if figure > 0 else None
    return None
