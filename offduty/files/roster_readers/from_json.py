"""The offduty-roster formats, whichever program wrote them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import get_args

from offduty.files.cells import Cell, CellError, fold, quoted
from offduty.files.dates import date_readings, read_date
from offduty.files.roster_formats.json_format import FIRST_FORMAT, SECOND_FORMAT, checksum
from offduty.files.roster_readers.accepted_table import add_accepted
from offduty.files.roster_readers.reader import TALLIES, Line, RosterReader
from ward_model.errors import Fault, InputError, suggestion
from ward_model.limits import MAX_PERIOD_DAYS, MAX_WEEKS
from ward_model.messages.cures import Cures
from ward_model.messages.formats import counted
from ward_model.roster.additions import CellNote, OtherRow
from ward_model.roster.model import Roster
from ward_model.shifts import dates_from
from ward_model.solving.result import Status
from ward_model.validation.values import LAST_YEAR

Fields = dict[str, object]

_READ = ("format", "week_start", "weeks", "status", "cost", "bound", "checksum", "rows", "notes")
_READ_LATER = (
    "start",
    "days",
    "method",
    "bank_bound",
    "history",
    "others",
    "cell_notes",
    "accepted",
)
_DERIVED = (
    "ward",
    "bank_shifts",
    "bank_hours",
    "hours",
    "bookings",
    "unmet_requests",
    "fairness",
    "quality",
)
_PRINTED = (
    "gap",
    "explanation",
    "staffing",
    "breaches",
    "changes",
    "lost",
    "requests_lost",
)  # by commands, with --json
_OF_A_ROW = ("nurse", "name", "grade", "groups", "bank", "shifts", "planned")
_STATUSES: dict[str, Status] = {status: status for status in get_args(Status)}


def roster_from_json(document: object, reader: RosterReader) -> Roster:
    if not isinstance(document, dict):
        message = f'This is not a roster. A roster starts {{"format": "{FIRST_FORMAT}".'
        raise InputError(message, reader.source)
    if fold(found := document.get("format", FIRST_FORMAT)) not in (FIRST_FORMAT, SECOND_FORMAT):
        cure = f'Give a roster file, whose format is "{FIRST_FORMAT}" or "{SECOND_FORMAT}".'
        raise InputError(
            [Fault("format", f"{quoted(found)} is not a roster's. {cure}")], reader.source
        )
    _note_unknown(reader, document, "", (*_READ, *_DERIVED, *_PRINTED, *_READ_LATER))
    start = _start(reader, document)
    if document.get("rows") is None:
        reader.fault("rows", 'This is missing. Add "rows": [...].')
    lines = [_line(reader, *item) for item in _objects(reader, document, "rows")]
    days = _days(reader, document, lines)
    rows = reader.rows(lines, dates_from(min(start, date(LAST_YEAR, 12, 31)), days))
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
    is_first = "week_start" in document or ("start" not in document and not reader.ward.shifts)
    name = "week_start" if is_first else "start"
    cell = _cell(document.get(name), name)
    try:
        if cell.problem or cell.blank:
            raise CellError(cell.problem or "This is missing. Give the roster's first date.")
        # Of 4 January and 1 April, the one that starts a week of the ward's is meant.
        readings = date_readings(cell.value).values()
        fitting = {day for day in readings if day.weekday() == reader.ward.week_start.weekday()}
        if len(fitting) == 1 and not reader.ward.shifts:
            return fitting.pop()
        return read_date(cell.value, cure="Write it as year-month-day, such as 2027-01-04.")
    except CellError as error:
        reader.fault(cell.place, str(error))
        return reader.ward.week_start


def _line(reader: RosterReader, row: Fields, place: str) -> Line:
    _note_unknown(reader, row, f"{place}.", _OF_A_ROW)
    bank = row.get("bank")
    if bank not in (None, True, False):
        reader.fault(f"{place}.bank", f"{quoted(bank)} is neither true nor false. Write one.")
    return Line(
        _cell(row.get("nurse", row.get("name")), f"{place}.nurse"),
        _cells(reader, row.get("shifts"), f"{place}.shifts"),
        grade=_cell(row.get("grade"), f"{place}.grade"),
        bank=bool(bank) if bank in (True, False) else None,
        label=_cell(row.get("name"), place).text,
        groups=[x for x in _cells(reader, row.get("groups"), f"{place}.groups") if not x.blank],
        planned=_cell(row.get("planned"), f"{place}.planned"),
    )


def _days(reader: RosterReader, document: Fields, lines: list[Line]) -> int:
    """As stated or, failing that, as most of the rows have it."""
    step = 1 if reader.ward.shifts or (reader.allow_leavers and "days" in document) else 7
    lengths = Counter(step * max(round(len(line.codes) / step), 1) for line in lines)
    name = "days" if "days" in document else "weeks"
    stated = (_number(reader, document, "", name, least=1) or 0) * (1 if name == "days" else 7)
    days = stated or max(lengths, key=lengths.__getitem__, default=7)
    if days > MAX_PERIOD_DAYS:
        size, limit = (days, MAX_PERIOD_DAYS) if days % 7 else (days // 7, MAX_WEEKS)
        reader.fault(
            name,
            f"It has {size} {'days' if days % 7 else 'weeks'}, and the limit is {limit}. Split it.",
        )
    elif days % step:
        reader.fault(name, f"It has {days} days, but a weekly ward's roster has whole weeks.")
    if days > MAX_PERIOD_DAYS or days % step:
        reader.stop_at_faults()
    for line in lines:
        if len(line.codes) != days:
            span = counted(days, "date") if reader.ward.shifts else counted(days // 7, "week")
            place = line.nurse.place.replace(".nurse", ".shifts")
            reader.fault(place, f"There are {len(line.codes)} codes. Give {days}, for {span}.")
    return days


def _past(reader: RosterReader, past: Fields, place: str) -> None:
    _note_unknown(reader, past, f"{place}.", ("nurse", *TALLIES, "last_shifts", "owes"))
    reader.remember(
        _cell(past.get("nurse"), f"{place}.nurse"),
        reader.tallies({name: Cell(past.get(name), f"{place}.{name}") for name in TALLIES}),
        _cells(reader, past.get("last_shifts"), f"{place}.last_shifts"),
        _cell(past.get("owes"), f"{place}.owes"),
    )


def _additions(reader: RosterReader, document: Fields, days: int) -> None:
    for other, place in _objects(reader, document, "others"):
        name, cells = (
            _cell(other.get("name"), f"{place}.name"),
            _cells(reader, other.get("cells"), f"{place}.cells"),
        )
        if not name.text or len(cells) != days:
            reader.fault(place, f'Give it a "name", and {counted(days, "text")} as its "cells".')
        reader.others.append(OtherRow(name.text, tuple(cell.text for cell in cells)))
    for note, place in _objects(reader, document, "cell_notes"):
        nurse, day, text = (_cell(note.get(x), f"{place}.{x}") for x in ("nurse", "date", "text"))
        try:
            who = reader.who.known(nurse) or nurse.text
            reader.cell_notes.append(CellNote(who, read_date(day.value), text.text))
        except CellError as error:
            reader.fault(place, str(error))
    for own, place in _objects(reader, document, "accepted"):
        names = ("message", "reason", "rule", "nurse", "date", "facts")
        add_accepted(reader, *(_cell(own.get(name), f"{place}.{name}") for name in names))


def _claim(reader: RosterReader, document: Fields) -> tuple[Status, int | None, int | None]:
    """The file's status, cost and bound. It is optimal only if the bound meets the cost."""
    cost, bound = (_number(reader, document, "", name) for name in ("cost", "bound"))
    word = fold(document.get("status")) or "unknown"
    if word not in _STATUSES:
        reader.fault("status", f"{quoted(word)} is not a status. {suggestion(word, _STATUSES)}")
    status = _STATUSES.get(word, "unknown")
    if status == "optimal" and (cost is None or cost != bound):
        reader.note("status", '"optimal" needs a bound equal to the cost, so it was passed over.')
        status = "feasible"
    return status, cost, bound


def _number(
    reader: RosterReader, owner: Fields, prefix: str, name: str, least: int = 0
) -> int | None:
    return reader.number(Cell(owner.get(name), prefix + name), least)


def _note_unknown(reader: RosterReader, fields: Fields, prefix: str, known: Sequence[str]) -> None:
    """Another program may add fields of its own, so these are not faults."""
    for name in [name for name in fields if name not in known][:20]:
        near = suggestion(name, known)
        cure = f" {near}" if near.id is Cures.DID_YOU_MEAN else ""
        reader.note(prefix.partition("[")[0], f"The field {quoted(name)} was passed over.{cure}")


def _items(reader: RosterReader, items: object, place: str) -> list[tuple[object, str]]:
    if isinstance(items, list):
        reader.refuse_too_many(len(items), place)
        return [(item, f"{place}[{index}]") for index, item in enumerate(items)]
    if items is not None:
        reader.fault(place, "This is not a list. Write it as [...].")
    return []


def _objects(reader: RosterReader, document: Fields, name: str) -> list[tuple[Fields, str]]:
    found = []
    for item, place in _items(reader, document.get(name), name):
        if isinstance(item, dict):
            found.append((item, place))
        else:
            reader.fault(place, "This is not an object. Write it as {...}.")
    return found


def _cells(reader: RosterReader, items: object, place: str) -> list[Cell]:
    return [_cell(*item) for item in _items(reader, items, place)]


def _cell(value: object, place: str) -> Cell:
    if isinstance(value, list | dict | bool):
        return Cell(None, place, "This is not text. Write it in double quotes.")
    return Cell(value, place)
