"""Changes to the ward itself. Each is kept even if it leaves a fault, which is then shown."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import count, groupby

from offduty.files.cells import clean, fold, quoted
from offduty.files.dates import span_readings
from offduty.files.ward_formats.parts import LISTS
from offduty.files.ward_formats.parts.settings import SETTINGS
from offduty.files.ward_formats.parts.staff import GRADES, LEAVE, STAFF
from offduty.files.ward_formats.words import names_of
from offduty.web.home.fitting import refitted
from offduty.web.home.sheets import (
    SheetLine,
    Sheets,
    as_text,
    line_at,
    read_sheets,
    sheets_text,
    ward_in,
)
from offduty.web.home.state import Home, ward_text
from ward_model.errors import Fault, InputError
from ward_model.messages.ward_files import WardEdits
from ward_model.shifts import dates_from
from ward_model.ward.model import Ward

MOST_LETTERS = 5_000  # in a cell
_FIELDS = [field for part in LISTS for field in part.fields]
_DATES = {field.heading for field in _FIELDS if field.holds in ("date", "dates")}
_GRADE_HEADINGS = [field.heading for field in _FIELDS if field.holds in ("grade", "others")]
_NURSE_HEADINGS = [field.heading for field in _FIELDS if field.holds in ("nurse", "others")]

Changed = tuple[Home, str]  # and the words for what was done


def with_sheets(home: Home, sheets: Sheets, today: date) -> Home:
    home = replace(home, sheets_text=sheets_text(sheets))
    ward, _ = ward_in(home.sheets_text)
    return refitted(replace(home, ward_text=ward_text(ward)), today) if ward else home


def set_cell(home: Home, name: str, number: int, heading: str, text: str, today: date) -> Changed:
    sheets = read_sheets(home.sheets_text)
    line = _line(sheets, name, number)
    if heading not in sheets[name].headings or (name, heading) == (STAFF.title, "ID"):
        raise InputError(WardEdits.FIXED_COLUMN(value=quoted(heading)))
    if len(text) > MOST_LETTERS:
        raise InputError(WardEdits.TOO_LONG(most=MOST_LETTERS))
    old, new = line.cells.get(heading, ""), clean(text)
    # With its year written in, a date still means the same when the rosters have moved on.
    near = home.entries[-1].roster.start if home.entries else home.ward.start
    if heading in _DATES and len(spans := set(span_readings(new, near).values())) == 1:
        new = str(span) if (span := spans.pop()).days > 0 else new
    line.cells[heading] = new
    line.guessed = [other for other in line.guessed if other != heading]
    line.why = line.why if line.guessed else ""
    if (name, heading) == (STAFF.title, "Name"):
        _rename(
            sheets, STAFF.title, _NURSE_HEADINGS, old, new or line.cells["ID"], line.cells["ID"]
        )
    elif (name, heading) == (GRADES.title, "Grade") and new:
        _rename(sheets, GRADES.title, _GRADE_HEADINGS, old, new)
    what = line.cells["Setting"] if name == SETTINGS.title else heading
    return with_sheets(home, sheets, today), f"{name}: {what.lower()} to {quoted(new)}"


def add_line(home: Home, name: str, today: date) -> Changed:
    """A starter begins like most of the staff, so that she is legal at once."""
    sheets = read_sheets(home.sheets_text)
    if name not in sheets or name == SETTINGS.title:
        raise InputError(WardEdits.FIXED_SHEET(value=quoted(name)))
    lines, cells = sheets[name].lines, {}
    if name == STAFF.title:
        taken = {fold(line.cells.get("ID")) for line in lines}
        taken |= {
            fold(row.nurse)
            for entry in home.entries
            for roster in (entry.roster, *entry.issues)
            for row in roster.rows
        }
        cells["ID"] = next(x for number in count(1) if (x := f"n{number:02}") not in taken)
        usual = {"Hours": "37.5"} if home.ward.kind.counts_hours else {"Days": "5", "Nights": "4"}
        for heading, spare in (usual | {"Grade": home.ward.grades[-1]}).items():
            common = Counter(line.cells.get(heading, "") for line in lines).most_common(1)
            cells[heading] = common[0][0] if common else spare
    elif name == GRADES.title:
        cells["Rank"] = str(len(lines) + 1)
    lines.append(SheetLine(cells))
    return with_sheets(home, sheets, today), f"{name}: added a row"


def remove_line(home: Home, name: str, number: int, today: date) -> Changed:
    """A nurse's leave, requests and own rules go with her."""
    sheets = read_sheets(home.sheets_text)
    line = _line(sheets, name, number)
    if name == SETTINGS.title:
        raise InputError(WardEdits.FIXED_SETTING())
    del sheets[name].lines[number]
    label = line.cells.get("Name") or next(filter(None, line.cells.values()), "a row")
    if name == STAFF.title:
        _refuse_if_published(home, line.cells["ID"], label, today)
        hers = {fold(line.cells.get(heading)) for heading in ("ID", "Name")} - {""}
        hers -= {fold(other.cells.get("Name")) for other in sheets[name].lines}
        for table in sheets.values():
            table.lines[:] = [
                other
                for other in table.lines
                if hers.isdisjoint(fold(other.cells.get(heading)) for heading in _NURSE_HEADINGS)
            ]
    return with_sheets(home, sheets, today), f"{name}: removed {label}"


def confirm(home: Home, name: str, today: date) -> Changed:
    sheets = read_sheets(home.sheets_text)
    for line in sheets[name].lines if name in sheets else ():
        line.guessed, line.why = [], ""
    return with_sheets(home, sheets, today), f"{name}: confirmed the guesses"


def with_setting(home: Home, names: Sequence[str], text: str, today: date) -> Home:
    sheets = read_sheets(home.sheets_text)
    for line in sheets[SETTINGS.title].lines:
        if line.cells["Setting"] in names:
            line.cells["Value"] = text
    return with_sheets(home, sheets, today)


def with_leave(
    home: Home, cells: Sequence[tuple[str, date]], code: str | None, today: date
) -> Home:
    """The ward's leave, with these cells taken out of it and, given a code, put in as that."""
    sheets, ward = read_sheets(home.sheets_text), sound_ward(home)
    lines, names = sheets[LEAVE.title].lines, names_of(ward)
    if any(nurse not in names for nurse, _ in cells):
        raise InputError(WardEdits.NURSE_GONE())
    gone, added = set(), list[SheetLine]()
    for leave in ward.leave:
        days = dates_from(leave.first, (leave.last - leave.first).days + 1)
        if len(kept := [day for day in days if (leave.nurse, day) not in cells]) < len(days):
            number = line_at(leave.place) or 0
            gone.add(number)
            for first, last in _spells(kept):
                share = ((last - first).days + 1) / len(days)
                hours = (
                    {} if leave.hours is None else {"Hours": as_text(round(leave.hours * share, 2))}
                )
                added.append(
                    SheetLine(
                        lines[number].cells | {"From": as_text(first), "To": as_text(last)} | hours
                    )
                )
    kind = code and (
        ward.code_table.kinds[code] if code in ward.code_table.leave.values() else code
    )
    for nurse in dict.fromkeys(nurse for nurse, _ in cells) if kind else ():
        for first, last in _spells(sorted(day for own, day in cells if own == nurse)):
            own = {
                "Nurse": names[nurse],
                "From": as_text(first),
                "To": as_text(last),
                "Kind": kind or "",
            }
            added.append(SheetLine(own))
    lines[:] = [*(line for number, line in enumerate(lines) if number not in gone), *added]
    changed = with_sheets(home, sheets, today)
    if faults := ward_in(changed.sheets_text)[1]:
        raise InputError(Fault("", spot.message) for spot in faults)
    return changed


def sound_ward(home: Home) -> Ward:
    if (ward := ward_in(home.sheets_text)[0]) is None:
        raise InputError(WardEdits.UNSOUND())
    return ward


def _line(sheets: Sheets, name: str, number: int) -> SheetLine:
    if name not in sheets or not 0 <= number < len(sheets[name].lines):
        raise InputError(WardEdits.ROW_GONE())
    return sheets[name].lines[number]


def _rename(
    sheets: Sheets, own: str, headings: Sequence[str], old: str, new: str, if_shared: str = ""
) -> None:
    """The other sheets follow a new name. A name that two share stands for neither."""
    heading = "Name" if own == STAFF.title else "Grade"
    names = Counter(fold(line.cells.get(heading)) for line in sheets[own].lines)
    if not old or names[fold(old)] > (fold(old) == fold(new)):
        return
    for line in (line for name, table in sheets.items() if name != own for line in table.lines):
        for each in (column for column in headings if fold(line.cells.get(column)) == fold(old)):
            line.cells[each] = if_shared if if_shared and names[fold(new)] > 1 else new


def _refuse_if_published(home: Home, nurse: str, name: str, today: date) -> None:
    for entry in (
        entry for entry in home.entries if entry.issued and entry.roster.dates[-1] >= today
    ):
        cells = entry.roster.own_cells().items()
        if any(
            own == nurse and day < today and x in entry.ward.code_table.shifts
            for (own, day), x in cells
        ):
            raise InputError(WardEdits.HAS_WORKED(name=name))


def _spells(days: Sequence[date]) -> Iterator[tuple[date, date]]:
    for _, run in groupby(enumerate(days), lambda pair: pair[1] - timedelta(pair[0])):
        spell = [day for _, day in run]
        yield spell[0], spell[-1]
