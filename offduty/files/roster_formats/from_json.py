"""The offduty-roster/1 format, whichever program wrote it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import get_args

from offduty.files.cells import Cell, CellError, fold, quoted
from offduty.files.dates import date_readings, read_date
from offduty.files.roster_formats.draft import TALLIES, Draft, Line
from offduty.files.roster_formats.to_json import FORMAT, checksum
from ward_model.errors import Fault, InputError, suggestion
from ward_model.limits import MAX_WEEKS
from ward_model.result import Status
from ward_model.roster import Roster
from ward_model.shifts import counted, dates_from
from ward_model.validation import LAST_YEAR

Fields = dict[str, object]

_READ = ("format", "week_start", "weeks", "status", "cost", "bound", "checksum", "rows", "notes")
_DERIVED = ("ward", "bank_shifts", "bookings", "unmet_requests", "fairness")
_PRINTED = ("gap", "explanation", "changes", "lost")  # by commands, with --json
_STATUSES: dict[str, Status] = {status: status for status in get_args(Status)}


def roster_from_json(document: object, draft: Draft) -> Roster:
    if not isinstance(document, dict):
        message = f'This is not a roster. A roster starts {{"format": "{FORMAT}".'
        raise InputError(message, draft.source)
    if fold(found := document.get("format", FORMAT)) != FORMAT:
        cure = f'Give a roster file, whose format is "{FORMAT}".'
        raise InputError(
            [Fault("format", f"{quoted(found)} is not a roster's. {cure}")], draft.source
        )
    _note_unknown(draft, document, "", (*_READ, *_DERIVED, *_PRINTED, "history"))
    start = _start(draft, document)
    if document.get("rows") is None:
        draft.fault("rows", 'This is missing. Add "rows": [...].')
    lines = [_line(draft, *item) for item in _objects(draft, document, "rows")]
    weeks = _weeks(draft, document, lines)
    rows = draft.rows(lines, dates_from(min(start, date(LAST_YEAR, 12, 31)), 7 * weeks))
    for item in _objects(draft, document, "history"):
        _past(draft, *item)
    status, cost, bound = _claim(draft, document)
    notes = [cell.text for cell in _cells(draft, document.get("notes"), "notes") if cell.text]
    roster = draft.roster(start, weeks, rows)

    if document.get("checksum") in (None, checksum(roster)):
        return replace(roster, status=status, cost=cost, bound=bound, notes=tuple(notes))
    return roster  # edited by hand, so what was said of the old cells no longer holds


def _start(draft: Draft, document: Fields) -> date:
    cell = _cell(document.get("week_start"), "week_start")
    try:
        if cell.problem or cell.blank:
            raise CellError(cell.problem or "This is missing. Give the roster's first date.")
        # Of 4 January and 1 April, the one that starts a week of the ward's is meant.
        readings = date_readings(cell.value).values()
        fitting = {day for day in readings if day.weekday() == draft.ward.week_start.weekday()}
        if len(fitting) == 1:
            return fitting.pop()
        return read_date(cell.value, cure="Write it as year-month-day, such as 2027-01-04.")
    except CellError as error:
        draft.fault(cell.place, str(error))
        return draft.ward.week_start


def _line(draft: Draft, row: Fields, place: str) -> Line:
    _note_unknown(draft, row, f"{place}.", ("nurse", "name", "grade", "bank", "shifts"))
    bank = row.get("bank")
    if bank not in (None, True, False):
        draft.fault(f"{place}.bank", f"{quoted(bank)} is neither true nor false. Write one.")
    return Line(
        _cell(row.get("nurse", row.get("name")), f"{place}.nurse"),
        _cells(draft, row.get("shifts"), f"{place}.shifts"),
        grade=_cell(row.get("grade"), f"{place}.grade"),
        bank=bool(bank) if bank in (True, False) else None,
        label=_cell(row.get("name"), place).text,
    )


def _weeks(draft: Draft, document: Fields, lines: list[Line]) -> int:
    """As stated or, failing that, as most of the rows have it."""
    lengths = Counter(max(round(len(line.codes) / 7), 1) for line in lines)
    weeks = _number(draft, document, "", "weeks", least=1) or max(
        lengths, key=lengths.__getitem__, default=1
    )
    if weeks > MAX_WEEKS:
        draft.fault("weeks", f"It has {weeks} weeks, and the limit is {MAX_WEEKS}. Split it.")
        draft.stop_at_faults()
    for line in lines:
        if len(line.codes) != 7 * weeks:
            message = f"There are {len(line.codes)} codes. Give {7 * weeks}, for "
            place = line.nurse.place.replace(".nurse", ".shifts")
            draft.fault(place, f"{message}{counted(weeks, 'week')}.")
    return weeks


def _past(draft: Draft, past: Fields, place: str) -> None:
    _note_unknown(draft, past, f"{place}.", ("nurse", *TALLIES, "last_shifts"))
    draft.remember(
        _cell(past.get("nurse"), f"{place}.nurse"),
        {name: _number(draft, past, f"{place}.", name) or 0 for name in TALLIES},
        _cells(draft, past.get("last_shifts"), f"{place}.last_shifts"),
    )


def _claim(draft: Draft, document: Fields) -> tuple[Status, int | None, int | None]:
    """The file's status, cost and bound. It is optimal only if the bound meets the cost."""
    cost, bound = (_number(draft, document, "", name) for name in ("cost", "bound"))
    word = fold(document.get("status")) or "unknown"
    if word not in _STATUSES:
        draft.fault("status", f"{quoted(word)} is not a status. {suggestion(word, _STATUSES)}")
    status = _STATUSES.get(word, "unknown")
    if status == "optimal" and (cost is None or cost != bound):
        draft.note("status", '"optimal" needs a bound equal to the cost, so it was passed over.')
        status = "feasible"
    return status, cost, bound


def _number(draft: Draft, owner: Fields, prefix: str, name: str, least: int = 0) -> int | None:
    return draft.number(Cell(owner.get(name), prefix + name), least)


def _note_unknown(draft: Draft, fields: Fields, prefix: str, known: Sequence[str]) -> None:
    """Another program may add fields of its own, so these are not faults."""
    for name in [name for name in fields if name not in known][:20]:
        near = suggestion(name, known)
        cure = f" {near}" if near.endswith("?") else ""
        draft.note(prefix.partition("[")[0], f"The field {quoted(name)} was passed over.{cure}")


def _items(draft: Draft, items: object, place: str) -> list[tuple[object, str]]:
    if isinstance(items, list):
        draft.refuse_too_many(len(items), place)
        return [(item, f"{place}[{index}]") for index, item in enumerate(items)]
    if items is not None:
        draft.fault(place, "This is not a list. Write it as [...].")
    return []


def _objects(draft: Draft, document: Fields, name: str) -> list[tuple[Fields, str]]:
    found = []
    for item, place in _items(draft, document.get(name), name):
        if isinstance(item, dict):
            found.append((item, place))
        else:
            draft.fault(place, "This is not an object. Write it as {...}.")
    return found


def _cells(draft: Draft, items: object, place: str) -> list[Cell]:
    return [_cell(*item) for item in _items(draft, items, place)]


def _cell(value: object, place: str) -> Cell:
    if isinstance(value, list | dict | bool):
        return Cell(None, place, "This is not text. Write it in double quotes.")
    return Cell(value, place)
