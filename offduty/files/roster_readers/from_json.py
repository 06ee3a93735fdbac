"""The offduty-roster formats, whichever program wrote them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from typing import get_args

from offduty.files.cells import Cell, CellError, fold, quoted
from offduty.files.dates import date_readings, read_date
from offduty.files.reading.lines import FileLine
from offduty.files.roster_formats.json_format import FIRST_FORMAT, SECOND_FORMAT, checksum
from offduty.files.roster_readers.accepted_table import add_accepted
from offduty.files.roster_readers.reader import MAX_ROWS, TALLIES, RosterReader
from offduty.files.roster_readers.rows import read_rows
from ward_model.errors import nearest, suggestion
from ward_model.limits import MAX_CELLS, MAX_PERIOD_DAYS, MAX_WEEKS
from ward_model.messages.roster_files import RosterJson
from ward_model.roster.additions import CellNote, OtherRow
from ward_model.roster.model import Roster
from ward_model.shifts import dates_from
from ward_model.solving.result import Status
from ward_model.validation.values import LAST_YEAR

Fields = dict[str, object]

_FIELDS = (
    *("format", "week_start", "weeks", "status", "cost", "bound", "checksum", "rows", "notes"),
    *("start", "days", "method", "bank_bound", "history", "others", "cell_notes", "accepted"),
    "posts",
    # The rest are not read: the writer works them out, or a command adds them with --json.
    *("ward", "bank_shifts", "bank_hours", "hours", "bookings", "unmet_requests", "fairness"),
    *("quality", "gap", "explanation", "staffing", "breaches", "changes", "lost", "requests_lost"),
)
_OF_A_ROW = ("nurse", "name", "grade", "groups", "bank", "shifts", "planned")
_STATUSES: dict[str, Status] = {status: status for status in get_args(Status)}


def roster_from_json(document: object, reader: RosterReader) -> Roster:
    if not isinstance(document, dict):
        reader.refuse("", RosterJson.NOT_A_ROSTER(format=FIRST_FORMAT))
    if fold(found := document.get("format", FIRST_FORMAT)) not in (FIRST_FORMAT, SECOND_FORMAT):
        message = RosterJson.OTHER_FORMAT(
            value=quoted(found), first=FIRST_FORMAT, second=SECOND_FORMAT
        )
        reader.refuse("format", message)
    _note_unknown(reader, document, "", _FIELDS)
    start = _start(reader, document)
    if document.get("rows") is None:
        reader.fault("rows", RosterJson.NO_ROWS())
    lines = {place: _line(reader, row, place) for row, place in _objects(reader, document, "rows")}
    days = _days(reader, document, lines)
    dates = dates_from(min(start, date(LAST_YEAR, 12, 31)), days)
    rows = read_rows(reader, list(lines.values()), dates)
    for item in _objects(reader, document, "history"):
        _past(reader, *item)
    _additions(reader, document, days)
    status, cost, bound = _claim(reader, document)
    bank_bound = reader.hours(_cell(document.get("bank_bound"), "bank_bound"))
    notes = [cell.text for cell in _cells(reader, document.get("notes"), "notes") if cell.text]
    roster = reader.roster(start, days, rows)

    if document.get("checksum") in (None, checksum(roster)):
        if fold(document.get("method")) == "period":
            roster = replace(roster, method="period", bank_bound=bank_bound)
        return replace(roster, status=status, cost=cost, bound=bound, notes=tuple(notes))
    return roster  # edited by hand, so what was said of the old cells no longer holds


def _start(reader: RosterReader, document: Fields) -> date:
    ward, in_weeks = reader.ward, reader.ward.kind.step == 7
    is_first_format = "week_start" in document or (in_weeks and "start" not in document)
    name = "week_start" if is_first_format else "start"
    cell = _cell(document.get(name), name)
    if cell.blank:
        reader.fault(name, RosterJson.NO_START())
    # Of 4 January and 1 April, the one that starts a week of the ward's is meant.
    readings = date_readings(cell.value).values()
    fitting = {day for day in readings if day.weekday() == ward.start.weekday()}
    if in_weeks and len(fitting) == 1:
        return fitting.pop()
    return reader.read(cell, partial(read_date, cure=RosterJson.YEAR_FIRST())) or ward.start


def _line(reader: RosterReader, row: Fields, place: str) -> FileLine:
    _note_unknown(reader, row, "rows", _OF_A_ROW)
    bank = row.get("bank")
    if bank not in (None, True, False):
        reader.fault(f"{place}.bank", RosterJson.NOT_BOOLEAN(value=quoted(bank)))
    return FileLine(
        _cell(row.get("nurse", row.get("name")), f"{place}.nurse"),
        _cells(reader, row.get("shifts"), f"{place}.shifts"),
        grade=_cell(row.get("grade"), f"{place}.grade"),
        bank=bool(bank) if bank in (True, False) else None,
        label=_cell(row.get("name"), place).text,
        groups=_cells(reader, row.get("groups"), f"{place}.groups"),
        planned=_cell(row.get("planned"), f"{place}.planned"),
    )


def _days(reader: RosterReader, document: Fields, lines: dict[str, FileLine]) -> int:
    """As stated or, failing that, as most of the rows have it."""
    name, unit = ("days", 1) if "days" in document else ("weeks", 7)
    step = 1 if reader.allow_leavers and name == "days" else reader.ward.kind.step
    lengths = Counter(step * max(round(len(line.codes) / step), 1) for line in lines.values())
    stated = reader.number(Cell(document.get(name), name), least=1)
    days = unit * stated if stated else max(lengths, key=lengths.__getitem__, default=7)
    if days > MAX_PERIOD_DAYS and days % 7:
        reader.fault(name, RosterJson.TOO_MANY_DAYS(days=days, most=MAX_PERIOD_DAYS))
    elif days > MAX_PERIOD_DAYS:
        reader.fault(name, RosterJson.TOO_MANY_WEEKS(weeks=days // 7, most=MAX_WEEKS))
    elif days % step:
        reader.fault(name, RosterJson.PART_OF_A_WEEK(days=days))
    if days > MAX_PERIOD_DAYS or days % step:
        reader.stop_at_faults()
    wrong = RosterJson.CODES_FOR_WEEKS if reader.ward.kind.step == 7 else RosterJson.CODES_FOR_DATES
    for place, line in lines.items():
        if (codes := len(line.codes)) != days:
            reader.fault(f"{place}.shifts", wrong(codes=codes, days=days, weeks=days // 7))
    return days


def _past(reader: RosterReader, past: Fields, place: str) -> None:
    _note_unknown(reader, past, "history", ("nurse", *TALLIES, "last_shifts", "owes"))
    if isinstance(shares := past.get("shares"), dict):
        past = past | {"shares": tuple(shares.items())}
    reader.remember(
        _cell(past.get("nurse"), f"{place}.nurse"),
        reader.tallies({name: Cell(past.get(name), f"{place}.{name}") for name in TALLIES}),
        _cells(reader, past.get("last_shifts"), f"{place}.last_shifts"),
        _cell(past.get("owes"), f"{place}.owes"),
    )


def _additions(reader: RosterReader, document: Fields, days: int) -> None:
    for other, place in _objects(reader, document, "others"):
        name = _cell(other.get("name"), f"{place}.name")
        cells = _cells(reader, other.get("cells"), f"{place}.cells")
        if not name.text or len(cells) != days:
            reader.fault(place, RosterJson.INCOMPLETE_OTHER(days=days))
        reader.others.append(OtherRow(name.text, tuple(cell.text for cell in cells)))
    for note, place in _objects(reader, document, "cell_notes"):
        nurse, day, text = (_cell(note.get(field), place) for field in ("nurse", "date", "text"))
        try:
            who = reader.who.known(nurse) or nurse.text
            reader.cell_notes.append(CellNote(who, read_date(day.value), text.text))
        except CellError as error:
            reader.fault(place, error.what)
    for holder, place in _objects(reader, document, "posts", most=MAX_CELLS):
        nurse, day, post = (_cell(holder.get(field), place) for field in ("nurse", "date", "post"))
        try:
            reader.hold(read_date(day.value), post.text, reader.who.known(nurse) or nurse.text)
        except CellError as error:
            reader.fault(place, error.what)
    for entry, place in _objects(reader, document, "accepted"):
        names = ("message", "reason", "rule", "nurse", "date", "facts")
        add_accepted(reader, *(_cell(entry.get(name), f"{place}.{name}") for name in names))


def _claim(reader: RosterReader, document: Fields) -> tuple[Status, int | None, int | None]:
    """The file's status, cost and bound. It is optimal only if the bound meets the cost."""
    cost, bound = (reader.number(Cell(document.get(name), name)) for name in ("cost", "bound"))
    word = fold(document.get("status")) or "unknown"
    if word not in _STATUSES:
        cure = suggestion(word, _STATUSES)
        reader.fault("status", RosterJson.UNKNOWN_STATUS(value=quoted(word), cure=cure))
    status = _STATUSES.get(word, "unknown")
    if status == "optimal" and (cost is None or cost != bound):
        reader.remark("status", RosterJson.UNPROVED())
        status = "feasible"
    return status, cost, bound


def _note_unknown(reader: RosterReader, fields: Fields, place: str, known: Sequence[str]) -> None:
    """Another program may add fields of its own, so these are not faults."""
    for name in [name for name in fields if name not in known][:20]:
        message = RosterJson.UNKNOWN_FIELD(name=quoted(name))
        if near := nearest(name, known):
            message = RosterJson.MISSPELT_FIELD(name=quoted(name), nearest=near)
        reader.remark(place, message)


def _items(
    reader: RosterReader, items: object, place: str, most: int = MAX_ROWS
) -> list[tuple[object, str]]:
    if isinstance(items, list):
        reader.refuse_too_many(len(items), place, most)
        return [(item, f"{place}[{index}]") for index, item in enumerate(items)]
    if items is not None:
        reader.fault(place, RosterJson.NOT_A_LIST())
    return []


def _objects(
    reader: RosterReader, document: Fields, name: str, most: int = MAX_ROWS
) -> list[tuple[Fields, str]]:
    found = []
    for item, place in _items(reader, document.get(name), name, most):
        if isinstance(item, dict):
            found.append((item, place))
        else:
            reader.fault(place, RosterJson.NOT_AN_OBJECT())
    return found


def _cells(reader: RosterReader, items: object, place: str) -> list[Cell]:
    return [_cell(*item) for item in _items(reader, items, place)]


def _cell(value: object, place: str) -> Cell:
    if isinstance(value, list | dict | bool):
        return Cell(None, place, RosterJson.NOT_TEXT())
    return Cell(value, place)
