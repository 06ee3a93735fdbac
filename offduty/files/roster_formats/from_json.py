"""The offduty-roster formats, whichever program wrote them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import get_args

from offduty.files.cells import Cell, CellError, fold, quoted
from offduty.files.dates import date_readings, read_date
from offduty.files.roster_formats.accepted_table import add_accepted
from offduty.files.roster_formats.draft import TALLIES, Draft, Line
from offduty.files.roster_formats.json_format import FIRST_FORMAT, SECOND_FORMAT, checksum
from ward_model.errors import Fault, InputError, suggestion
from ward_model.limits import MAX_PERIOD_DAYS, MAX_WEEKS
from ward_model.messages.cures import Cures
from ward_model.messages.formats import counted
from ward_model.roster.additions import CellNote, OtherRow
from ward_model.roster.model import Roster
from ward_model.shifts import dates_from
from ward_model.solving.result import Status
from ward_model.validation.ward import LAST_YEAR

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


def roster_from_json(document: object, draft: Draft) -> Roster:
    if not isinstance(document, dict):
        message = f'This is not a roster. A roster starts {{"format": "{FIRST_FORMAT}".'
        raise InputError(message, draft.source)
    if fold(found := document.get("format", FIRST_FORMAT)) not in (FIRST_FORMAT, SECOND_FORMAT):
        cure = f'Give a roster file, whose format is "{FIRST_FORMAT}" or "{SECOND_FORMAT}".'
        raise InputError(
            [Fault("format", f"{quoted(found)} is not a roster's. {cure}")], draft.source
        )
    _note_unknown(draft, document, "", (*_READ, *_DERIVED, *_PRINTED, *_READ_LATER))
    start = _start(draft, document)
    if document.get("rows") is None:
        draft.fault("rows", 'This is missing. Add "rows": [...].')
    lines = [_line(draft, *item) for item in _objects(draft, document, "rows")]
    days = _days(draft, document, lines)
    rows = draft.rows(lines, dates_from(min(start, date(LAST_YEAR, 12, 31)), days))
    for item in _objects(draft, document, "history"):
        _past(draft, *item)
    _additions(draft, document, days)
    status, cost, bound = _claim(draft, document)
    bank_bound = draft.hours(_cell(document.get("bank_bound"), "bank_bound"))
    notes = [cell.text for cell in _cells(draft, document.get("notes"), "notes") if cell.text]
    roster = draft.roster(start, days, rows)

    if document.get("checksum") in (None, checksum(roster)):
        if fold(document.get("method")) == "period":
            roster = replace(roster, method="period", bank_bound=bank_bound)
        return replace(roster, status=status, cost=cost, bound=bound, notes=tuple(notes))
    return roster  # edited by hand, so what was said of the old cells no longer holds


def _start(draft: Draft, document: Fields) -> date:
    is_first = "week_start" in document or ("start" not in document and not draft.ward.shifts)
    name = "week_start" if is_first else "start"
    cell = _cell(document.get(name), name)
    try:
        if cell.problem or cell.blank:
            raise CellError(cell.problem or "This is missing. Give the roster's first date.")
        # Of 4 January and 1 April, the one that starts a week of the ward's is meant.
        readings = date_readings(cell.value).values()
        fitting = {day for day in readings if day.weekday() == draft.ward.week_start.weekday()}
        if len(fitting) == 1 and not draft.ward.shifts:
            return fitting.pop()
        return read_date(cell.value, cure="Write it as year-month-day, such as 2027-01-04.")
    except CellError as error:
        draft.fault(cell.place, str(error))
        return draft.ward.week_start


def _line(draft: Draft, row: Fields, place: str) -> Line:
    _note_unknown(draft, row, f"{place}.", _OF_A_ROW)
    bank = row.get("bank")
    if bank not in (None, True, False):
        draft.fault(f"{place}.bank", f"{quoted(bank)} is neither true nor false. Write one.")
    return Line(
        _cell(row.get("nurse", row.get("name")), f"{place}.nurse"),
        _cells(draft, row.get("shifts"), f"{place}.shifts"),
        grade=_cell(row.get("grade"), f"{place}.grade"),
        bank=bool(bank) if bank in (True, False) else None,
        label=_cell(row.get("name"), place).text,
        groups=[x for x in _cells(draft, row.get("groups"), f"{place}.groups") if not x.blank],
        planned=_cell(row.get("planned"), f"{place}.planned"),
    )


def _days(draft: Draft, document: Fields, lines: list[Line]) -> int:
    """As stated or, failing that, as most of the rows have it."""
    step = 1 if draft.ward.shifts or (draft.allow_leavers and "days" in document) else 7
    lengths = Counter(step * max(round(len(line.codes) / step), 1) for line in lines)
    name = "days" if "days" in document else "weeks"
    stated = (_number(draft, document, "", name, least=1) or 0) * (1 if name == "days" else 7)
    days = stated or max(lengths, key=lengths.__getitem__, default=7)
    if days > MAX_PERIOD_DAYS:
        size, limit = (days, MAX_PERIOD_DAYS) if days % 7 else (days // 7, MAX_WEEKS)
        draft.fault(
            name,
            f"It has {size} {'days' if days % 7 else 'weeks'}, and the limit is {limit}. Split it.",
        )
    elif days % step:
        draft.fault(name, f"It has {days} days, but a weekly ward's roster has whole weeks.")
    if days > MAX_PERIOD_DAYS or days % step:
        draft.stop_at_faults()
    for line in lines:
        if len(line.codes) != days:
            span = counted(days, "date") if draft.ward.shifts else counted(days // 7, "week")
            place = line.nurse.place.replace(".nurse", ".shifts")
            draft.fault(place, f"There are {len(line.codes)} codes. Give {days}, for {span}.")
    return days


def _past(draft: Draft, past: Fields, place: str) -> None:
    _note_unknown(draft, past, f"{place}.", ("nurse", *TALLIES, "last_shifts", "owes"))
    draft.remember(
        _cell(past.get("nurse"), f"{place}.nurse"),
        draft.tallies({name: Cell(past.get(name), f"{place}.{name}") for name in TALLIES}),
        _cells(draft, past.get("last_shifts"), f"{place}.last_shifts"),
        _cell(past.get("owes"), f"{place}.owes"),
    )


def _additions(draft: Draft, document: Fields, days: int) -> None:
    for other, place in _objects(draft, document, "others"):
        name, cells = (
            _cell(other.get("name"), f"{place}.name"),
            _cells(draft, other.get("cells"), f"{place}.cells"),
        )
        if not name.text or len(cells) != days:
            draft.fault(place, f'Give it a "name", and {counted(days, "text")} as its "cells".')
        draft.others.append(OtherRow(name.text, tuple(cell.text for cell in cells)))
    for note, place in _objects(draft, document, "cell_notes"):
        nurse, day, text = (_cell(note.get(x), f"{place}.{x}") for x in ("nurse", "date", "text"))
        try:
            who = draft.who.known(nurse) or nurse.text
            draft.cell_notes.append(CellNote(who, read_date(day.value), text.text))
        except CellError as error:
            draft.fault(place, str(error))
    for own, place in _objects(draft, document, "accepted"):
        names = ("message", "reason", "rule", "nurse", "date")
        add_accepted(draft, *(_cell(own.get(name), f"{place}.{name}") for name in names))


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
        cure = f" {near}" if near.id is Cures.DID_YOU_MEAN else ""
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
