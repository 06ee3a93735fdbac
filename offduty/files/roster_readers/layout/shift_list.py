"""A roster with one shift a row, as rostering systems export it."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime, timedelta

from offduty.files.cells import Cell, CellError, clock_time, column_letters, fold, quoted
from offduty.files.dates import date_readings, read_date, read_weekday, settle_order
from offduty.files.dates.forms import ORDERS, Order
from offduty.files.roster_readers.cell_codes import is_figure
from offduty.files.roster_readers.layout.grid_lines import SheetGrid, bank_mark, full_name
from offduty.files.roster_readers.layout.headings import (
    LIST_ROLES,
    NAMING_ROLES,
    ROLES,
    is_aside,
    role_of,
)
from offduty.files.roster_readers.reader import BLANK, RosterReader
from offduty.files.roster_readers.rows import FileLine
from offduty.files.spreadsheets.sheet import Sheet, SheetRow
from ward_model.limits import MAX_PERIOD_DAYS
from ward_model.messages.layouts import Layouts, ShiftLists
from ward_model.shifts import OFF, dates_from
from ward_model.validation.values import FIRST_YEAR, LAST_YEAR

Columns = dict[str, int]  # by role
Entry = tuple[Cell, Cell]  # a code, and its hours or times

_SAMPLE = 200  # rows from which a column's role is guessed
_SHIFT_ROLES = frozenset(("shift", "end"))
_WITH_TIME = re.compile(r"(.{6,}?)[ t](\d\d?:\d\d)(?::\d\d(?:\.\d+)?)?( ?[ap]m)?(?:z|[+-][\d:]+)?")
_HOURS = re.compile(r"\d\d?\.\d\d?")  # 7.5 is seldom 7 May
_EDGE = 3  # dates at either end of a period on which nobody need have a row


def read_list(reader: RosterReader, sheet: Sheet) -> SheetGrid | None:
    """None unless the sheet is such a list."""
    if not (found := _columns(reader, sheet)):
        return None
    columns, rows = found
    lines: dict[tuple[str, ...], FileLine] = {}
    entries: dict[tuple[str, ...], dict[date, Entry]] = defaultdict(dict)
    for row, day in _dated(reader, rows, columns):
        cells = {role: row.cell(column) for role, column in columns.items()}
        name, grade = full_name(cells), cells.get("grade", BLANK)
        nurse, name = (name, BLANK) if cells.get("id", BLANK).blank else (cells["id"], name)
        known = None if reader.who.is_shared(nurse) else reader.who.known(nurse)
        who: tuple[str, ...] = (known or fold(nurse.value),)
        if reader.who.is_unnamed_bank(nurse):  # each "Bank" on one date is somebody else
            who += (fold(grade.value),)
            while day in entries.get(who, ()):
                who += ("",)
        bank, groups = bank_mark(reader, cells.get("bank", BLANK)), [cells.get("groups", BLANK)]
        line = FileLine(
            nurse, [], name, grade, bank, groups=groups, has_grade_column="grade" in cells
        )
        lines.setdefault(who, line)
        _add(reader, entries[who], day, _entry(reader, cells), nurse)
    if not lines:
        return None
    dates = _period(reader, sheet, set[date]().union(*entries.values()))
    reader.refuse_too_many(len(lines), sheet.label)
    for who, line in lines.items():
        pairs = [entries[who].get(day, (BLANK, BLANK)) for day in dates]
        line.codes, line.hours = [code for code, _ in pairs], [hours for _, hours in pairs]
    return SheetGrid(dates, list(lines.values()), is_list=True)


def _columns(reader: RosterReader, sheet: Sheet) -> tuple[Columns, Sequence[SheetRow]] | None:
    """Each role's column, by its heading or else its contents, and the rows under the headings."""

    def has_date(cell: Cell) -> bool:
        if cell.merged or _HOURS.fullmatch(cell.text):
            return False
        return bool(date_readings(_date_and_time(cell)[0].value, reader.ward.start))

    wide = ((index, row) for index, row in enumerate(sheet.rows[:30]) if row.width > 2)
    first = next((index for index, row in wide if any(map(has_date, row.cells.values()))), None)
    if first is None:
        return None
    columns: Columns = {}
    for column, cell in sheet.rows[first - 1].cells.items() if first else ():
        if role := role_of(cell.value, ROLES | LIST_ROLES):
            columns.setdefault(role, column)
    sample, guessed = sheet.rows[first:][:_SAMPLE], []

    def unused() -> list[int]:
        return sorted({column for row in sample for column in row.cells} - {*columns.values()})

    def guess(role: str, fit: Callable[[list[Cell]], float]) -> None:
        fits = {
            column: fit([row.cells[column] for row in sample if column in row.cells])
            for column in unused()
        }
        if fits and max(fits.values()) > 0:
            columns[role] = max(fits, key=fits.__getitem__)
            guessed.append(ShiftLists.COLUMN(letters=column_letters(columns[role]), role=role))

    def majority(test: Callable[[Cell], object]) -> Callable[[list[Cell]], float]:
        return lambda cells: sum(map(bool, map(test, cells))) - len(sample) / 2

    if "date" not in columns and "start" in columns and has_date(sample[0].cell(columns["start"])):
        columns["date"] = columns["start"]
    if "date" not in columns:
        guess("date", majority(has_date))
    if "date" not in columns:
        return None
    dates = {_date_and_time(row.cell(columns["date"]))[0].text for row in sample}
    has_nurse, has_shift = columns.keys() & NAMING_ROLES, columns.keys() & _SHIFT_ROLES
    if not (has_nurse and has_shift) and len(dates) > 0.8 * len(sample):
        return None  # one row a date: the dates run down the side of a grid
    if not has_nurse:
        guess("name", _letters if reader.is_drafting else majority(reader.who.is_known))
    if not has_shift:
        guess("shift", _shortness if reader.is_drafting else majority(reader.code_in))
    if NAMING_ROLES.isdisjoint(columns) or _SHIFT_ROLES.isdisjoint(columns):
        return None
    if guessed:
        reader.remark(sheet.label, ShiftLists.ASSUMED(columns=guessed))
    for letters in map(column_letters, unused()):
        reader.remark(sheet.label, Layouts.COLUMN_UNREAD(letters=letters, heading=None))
    return columns, sheet.rows[first:]


def _words(cells: Iterable[Cell]) -> set[str]:
    """A column's different texts, less figures. A column of weekdays has none."""
    words = {cell.text for cell in cells if not is_figure(cell)}
    return set() if all(read_weekday(word) is not None for word in words) else words


def _letters(cells: list[Cell]) -> float:
    return sum(map(len, _words(cells)))


def _shortness(cells: list[Cell]) -> float:
    words = _words(cells)
    return (min(len(words), 2) * len(words) / sum(map(len, words))) if words else 0


def _dated(
    reader: RosterReader, rows: Sequence[SheetRow], columns: Columns
) -> Iterable[tuple[SheetRow, date]]:
    """The rows that have a date. Another is a fault if it names a nurse, and is passed over."""
    cells = [_date_and_time(row.cell(columns["date"]))[0] for row in rows]
    values, near = list({cell.text: cell.value for cell in cells}.values()), reader.ward.start
    order = settle_order(values, near) or _closer_order(values, near)
    known: dict[str, date] = {}
    naming = [columns[role] for role in ("given", *NAMING_ROLES) if role in columns]
    for row, cell in zip(rows, cells, strict=True):
        try:
            if cell.problem or cell.blank:
                raise CellError(cell.problem or ShiftLists.NO_DATE())
            if cell.text not in known:
                known[cell.text] = read_date(cell.value, order, near)
        except CellError as error:
            if role_of(cell.value, LIST_ROLES):
                continue  # the headings again, at the top of a page
            has_nurse = reader.is_drafting or any(map(reader.who.is_known, map(row.cell, naming)))
            if has_nurse and len(row.cells) > 1 and not is_aside(row.first.text):
                reader.fault(cell.place, error.what)
            else:
                reader.remark(row.place, ShiftLists.NOT_A_SHIFT(label=quoted(row.first.value)))
        else:
            yield row, known[cell.text]


def _closer_order(values: Sequence[object], near: date) -> Order | None:
    """A roster's dates run on, so read in the wrong order they lie months apart."""
    readings = [both for value in values if len(both := date_readings(value, near)) == 2]
    by_order = {order: [both[order] for both in readings] for order in ORDERS}
    spans = {order: max(days) - min(days) for order, days in by_order.items() if days}
    return min(spans, key=spans.__getitem__) if len(set(spans.values())) == 2 else None


def _date_and_time(cell: Cell) -> tuple[Cell, Cell]:
    """The two parts of a cell that has both. Any other cell comes back as each."""
    if isinstance(cell.value, datetime) and cell.value.year > 1904:
        return cell._replace(value=cell.value.date()), cell._replace(value=cell.value.time())
    if found := _WITH_TIME.fullmatch(fold(cell.value)):
        return cell._replace(value=found[1]), cell._replace(value=found[2] + (found[3] or ""))
    return cell, cell


def _entry(reader: RosterReader, cells: dict[str, Cell]) -> Entry:
    """A row's shift. Where it has no code, its start and end stand for one."""
    times = BLANK
    if {"start", "end"} <= cells.keys():
        try:
            start, end = (
                clock_time(_date_and_time(cells[role])[1].value) for role in ("start", "end")
            )
            times = Cell(f"{start:%H:%M}-{end:%H:%M}", cells["start"].place)
        except CellError:
            times = BLANK if "shift" in cells else cells["start"]
    code = times if cells.get("shift", BLANK).blank and times.text else cells.get("shift", times)
    if note := cells.get("note", BLANK).text:
        reader.comments[code.place] = note
    hours = cells.get("hours", BLANK)
    return code, times._replace(value=f"{times.text} {hours.text}".strip()) if times.text else hours


def _add(
    reader: RosterReader, entries: dict[date, Entry], day: date, entry: Entry, nurse: Cell
) -> None:
    """Of two entries for one date, a day off gives way, and two different shifts are a fault."""
    (new, _), (old, _) = entry, entries.setdefault(day, entry)
    if new.place == old.place:
        return
    if (reader.code_in(old) or old.text) == (reader.code_in(new) or new.text):
        reader.remark(new.place, ShiftLists.REPEAT(first=old.place))
    elif reader.code_in(old) == OFF:
        entries[day] = entry
    elif reader.code_in(new) != OFF:
        message = ShiftLists.TWO_CODES(
            nurse=quoted(nurse.value), code=quoted(old.value), day=day, first=old.place
        )
        reader.fault(new.place, message)


def _period(reader: RosterReader, sheet: Sheet, days: set[date]) -> tuple[date, ...]:
    """Days off have no rows, so the ward's period may begin and end with dates that have none."""
    ward, first, last = reader.ward, min(days), max(days)
    if (last - first).days >= MAX_PERIOD_DAYS:
        usual_year = Counter(day.year for day in days).most_common(1)[0][0]
        odd = first if first.year != usual_year else last
        reader.refuse(
            "", ShiftLists.TOO_LONG(first=first, last=last, most=MAX_PERIOD_DAYS, odd=odd)
        )
    if not FIRST_YEAR <= first.year <= last.year <= LAST_YEAR:
        return (first,)  # for `check_year` to refuse
    if ward.kind.step == 7:
        start = first - timedelta((first - ward.start).days % 7)
        end = last + timedelta(6 - (last - ward.start).days % 7)
    else:
        start = first.replace(day=1) if ward.days == "month" and ward.start.day == 1 else ward.start
        end = start + timedelta(ward.days_from(start) - 1)
    margins = (first - start).days, (end - last).days
    if any(margins) and all(0 <= margin <= _EDGE for margin in margins):
        reader.remark(sheet.label, ShiftLists.WIDENED(first=start, last=end))
        first, last = start, end
    return dates_from(first, (last - first).days + 1)
