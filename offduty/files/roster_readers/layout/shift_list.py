"""A roster with one shift a row, as rostering systems export it."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime, timedelta

from offduty.files.cells import Cell, CellError, clock_time, column_letters, fold, quoted
from offduty.files.dates import ORDERS, Order, date_readings, read_date, read_weekday, settle_order
from offduty.files.roster_readers.cell_codes import is_figure
from offduty.files.roster_readers.layout.grid_lines import Grid, bank_mark, full_name
from offduty.files.roster_readers.layout.headings import LIST_ROLES, ROLES, is_aside, role_of
from offduty.files.roster_readers.reader import BLANK, Line, RosterReader
from offduty.files.tables import Sheet, SheetRow
from ward_model.errors import InputError
from ward_model.limits import MAX_PERIOD_DAYS
from ward_model.messages.formats import date_name, day_name
from ward_model.shifts import OFF, dates_from
from ward_model.validation.values import FIRST_YEAR, LAST_YEAR

Columns = dict[str, int]

_SAMPLE = 200  # rows from which the columns are told
_WITH_TIME = re.compile(r"(.{6,}?)[ t](\d\d?:\d\d)(?::\d\d(?:\.\d+)?)?( ?[ap]m)?(?:z|[+-][\d:]+)?")
_HOURS = re.compile(r"\d\d?\.\d\d?")  # 7.5 is seldom 7 May
_EDGE = 3  # dates at either end of a period on which nobody need have a row


def read_list(reader: RosterReader, sheet: Sheet) -> Grid | None:
    """None unless the sheet is such a list."""
    if not (found := _columns(reader, sheet.rows)):
        return None
    columns, rows, assumed = found
    if assumed:
        named = ", ".join(f"{column_letters(columns[x])} the {x}" for x in assumed)
        reader.note(sheet.label, f"This was read as one shift a row, with column {named}.")
    unread = sorted({x for row in rows[:_SAMPLE] for x in row.cells} - {*columns.values()})
    for column in unread:
        reader.note(sheet.label, f"Column {column_letters(column)} was passed over.")
    lines: dict[tuple[str, ...], Line] = {}
    shifts: dict[tuple[str, ...], dict[date, tuple[Cell, Cell]]] = {}
    for row, day in _dated(reader, rows, columns):
        cells = {role: row.cell(column) for role, column in columns.items()}
        name = full_name(cells)
        nurse, name = (name, BLANK) if cells.get("id", BLANK).blank else (cells["id"], name)
        who: tuple[str, ...] = (
            (not reader.who.is_shared(nurse) and reader.who.known(nurse)) or fold(nurse.value),
        )
        entry = _shift(reader, cells)
        if reader.who.is_unnamed_bank(nurse):  # each of these on one date is somebody else
            who += (fold(cells.get("grade", BLANK).value),)
            while day in shifts.get(who, ()):
                who += ("",)
        bank, groups = bank_mark(reader, cells.get("bank", BLANK)), [cells.get("groups", BLANK)]
        lines.setdefault(
            who,
            Line(
                nurse,
                [],
                name,
                cells.get("grade", BLANK),
                bank,
                groups=groups,
                has_grade_column="grade" in cells,
            ),
        )
        _add(reader, shifts.setdefault(who, {}), day, entry, nurse)
    days = {day for own in shifts.values() for day in own}
    if not days:
        return None
    dates = _period(reader, sheet, days)
    reader.refuse_too_many(len(lines), sheet.label)
    for who, line in lines.items():
        own = [shifts[who].get(day, (BLANK, BLANK)) for day in dates]
        line.codes, line.hours = [code for code, _ in own], [hours for _, hours in own]
    return Grid(dates, list(lines.values()), is_list=True)


def _columns(
    reader: RosterReader, rows: Sequence[SheetRow]
) -> tuple[Columns, list[SheetRow], list[str]] | None:
    """Each role's column, the rows under the headings, and the roles told by their contents."""

    def has_date(cell: Cell) -> bool:
        if cell.merged or _HOURS.fullmatch(cell.text):
            return False
        return bool(date_readings(_date_and_time(cell)[0].value, reader.ward.start))

    wide = (x for x, row in enumerate(rows[:30]) if len({y.place for y in row.cells.values()}) > 2)
    first = next((x for x in wide if any(map(has_date, rows[x].cells.values()))), None)
    if first is None:
        return None
    columns: Columns = {}
    for column, cell in rows[first - 1].cells.items() if first else ():
        if role := role_of(cell.value, ROLES | LIST_ROLES):
            columns.setdefault(role, column)
    sample, assumed = rows[first:][:_SAMPLE], []

    def tell(role: str, fit: Callable[[list[Cell]], float]) -> None:
        free = sorted({x for row in sample for x in row.cells} - {*columns.values()})
        fits = {x: fit([row.cells[x] for row in sample if x in row.cells]) for x in free}
        if fits and max(fits.values()) > 0:
            columns[role] = max(fits, key=fits.__getitem__)
            assumed.append(role)

    def most(test: Callable[[Cell], object]) -> Callable[[list[Cell]], float]:
        return lambda cells: sum(map(bool, map(test, cells))) - len(sample) / 2

    if "date" not in columns and "start" in columns and has_date(sample[0].cell(columns["start"])):
        columns["date"] = columns["start"]
    if "date" not in columns:
        tell("date", most(has_date))
    if "date" not in columns:
        return None
    dates = [_date_and_time(row.cell(columns["date"]))[0].text for row in sample]
    is_named, has_shift = (
        columns.keys() & {"name", "id", "family"},
        columns.keys() & {"shift", "end"},
    )
    if not (is_named and has_shift) and len(set(dates)) > 0.8 * len(dates):
        return None  # one row a date: the dates run down the side of a grid
    if not is_named:
        tell("name", _letters if reader.is_open else most(reader.who.is_known))
    if not has_shift:
        tell("shift", _shortness if reader.is_open else most(reader.code_in))
    is_whole = columns.keys() & {"name", "id", "family"} and columns.keys() & {"shift", "end"}
    return (columns, list(rows[first:]), assumed) if is_whole else None


def _words(cells: Iterable[Cell]) -> set[str]:
    words = {x.text for x in cells if not is_figure(x)}
    return set() if all(read_weekday(x) is not None for x in words) else words


def _letters(cells: list[Cell]) -> float:
    return sum(map(len, _words(cells)))


def _shortness(cells: list[Cell]) -> float:
    words = _words(cells)
    return (min(len(words), 2) * len(words) / sum(map(len, words))) if words else 0


def _dated(
    reader: RosterReader, rows: Sequence[SheetRow], columns: Columns
) -> Iterable[tuple[SheetRow, date]]:
    cells = [_date_and_time(row.cell(columns["date"]))[0] for row in rows]
    values, near = list({cell.text: cell.value for cell in cells}.values()), reader.ward.start
    order = settle_order(values, near) or _closer_order(values, near)
    known: dict[str, date] = {}
    who = [columns[x] for x in ("name", "id", "given", "family") if x in columns]
    for row, cell in zip(rows, cells, strict=True):
        label = next(iter(row.cells.values()))
        if cell.text not in known:
            try:
                if cell.problem or cell.blank:
                    raise CellError(cell.problem or "This shift has no date. Fill it in.")
                known[cell.text] = read_date(cell.value, order, near)
            except CellError as error:
                is_entry = len(row.cells) > 1 and any(
                    reader.who.is_known(row.cell(x)) or reader.is_open for x in who
                )
                if role_of(cell.value, LIST_ROLES):
                    continue  # the headings again, at the top of a page
                if is_entry and not is_aside(label.text):
                    reader.fault(cell.place, str(error))
                else:
                    reader.note(
                        row.place, f"{quoted(label.value)} is not a shift, and was passed over."
                    )
                continue
        yield row, known[cell.text]


def _closer_order(values: Sequence[object], near: date) -> Order | None:
    """A roster's dates run on, so read in the wrong order they lie months apart."""
    readings = [x for value in values if len(x := date_readings(value, near)) == 2]
    spans = {x: max(days) - min(days) for x in ORDERS if (days := [own[x] for own in readings])}
    return min(spans, key=spans.__getitem__) if len(set(spans.values())) == 2 else None


def _date_and_time(cell: Cell) -> tuple[Cell, Cell]:
    """Either may be the whole cell."""
    if isinstance(cell.value, datetime) and cell.value.year > 1904:
        return cell._replace(value=cell.value.date()), cell._replace(value=cell.value.time())
    if found := _WITH_TIME.fullmatch(fold(cell.value)):
        return cell._replace(value=found[1]), cell._replace(value=found[2] + (found[3] or ""))
    return cell, cell


def _shift(reader: RosterReader, cells: dict[str, Cell]) -> tuple[Cell, Cell]:
    """Its code, for which its times may stand, and its hours or else its times."""
    times = BLANK
    if {"start", "end"} <= cells.keys():
        try:
            start, end = (clock_time(_date_and_time(cells[x])[1].value) for x in ("start", "end"))
            times = Cell(f"{start:%H:%M}-{end:%H:%M}", cells["start"].place)
        except CellError:
            times = BLANK if "shift" in cells else cells["start"]
    code = times if cells.get("shift", BLANK).blank and times.text else cells.get("shift", times)
    if note := cells.get("note", BLANK).text:
        reader.comments[code.place] = note
    hours = cells.get("hours", BLANK)
    return code, times._replace(value=f"{times.text} {hours.text}".strip()) if times.text else hours


def _add(
    reader: RosterReader,
    own: dict[date, tuple[Cell, Cell]],
    day: date,
    entry: tuple[Cell, Cell],
    nurse: Cell,
) -> None:
    (new, _), (old, _) = entry, own.setdefault(day, entry)
    if new.place == old.place:
        return
    if (reader.code_in(old) or old.text) == (reader.code_in(new) or new.text):
        reader.note(new.place, f"This repeats {old.place}, and was passed over.")
    elif reader.code_in(old) == OFF:
        own[day] = entry
    elif reader.code_in(new) != OFF:
        twice = (
            f"{quoted(nurse.value)} has {quoted(old.value)} on {day_name(day)} too ({old.place})."
        )
        reader.fault(new.place, f"{twice} A nurse has one code a date: keep one.")


def _period(reader: RosterReader, sheet: Sheet, days: set[date]) -> tuple[date, ...]:
    """Days off have no rows, so the ward's period may begin and end with dates that have none."""
    ward, first, last = reader.ward, min(days), max(days)
    if (last - first).days >= MAX_PERIOD_DAYS:
        usual = Counter(x.year for x in days).most_common(1)[0][0]
        odd = date_name(first if first.year != usual else last)
        span = f"Its dates run from {date_name(first)} to {date_name(last)}"
        raise InputError(
            f"{span}, and the limit is {MAX_PERIOD_DAYS}. Is {odd} right?", reader.source
        )
    if not FIRST_YEAR <= first.year <= last.year <= LAST_YEAR:
        return (first,)  # which the reader refuses
    if ward.shifts:
        month = first.replace(day=1)
        start = month if ward.days == "month" and ward.start.day == 1 else ward.start
        end = start + timedelta(ward.days_from(start) - 1)
    else:
        start = first - timedelta((first - ward.start).days % 7)
        end = last + timedelta(6 - (last - ward.start).days % 7)
    if (start, end) != (first, last) and all(
        0 <= x.days <= _EDGE for x in (first - start, end - last)
    ):
        span = f"{date_name(start)} to {date_name(end)}"
        reader.note(
            sheet.label, f"This was read as {span}, with everybody off on dates with no rows."
        )
        first, last = start, end
    return dates_from(first, (last - first).days + 1)
