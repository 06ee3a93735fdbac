"""Sorting a file's sheets by what they hold, and their rows into entries."""

import re
from collections.abc import Sequence

from offduty.files.cells import Cell
from offduty.files.spreadsheets.copies import original_name
from offduty.files.spreadsheets.sheet import Sheet
from offduty.files.ward_formats.parts.field import Part
from offduty.files.ward_formats.parts.own_rules import CYCLES, PAIRS, SHARES
from offduty.files.ward_formats.parts.readings import READINGS
from offduty.files.ward_formats.parts.settings import SETTING_FIELDS, SETTINGS
from offduty.files.ward_formats.parts.staff import CHANGES, GRADES, LEAVE, REQUESTS, STAFF
from offduty.files.ward_formats.parts.work import DEMAND, SHIFTS
from offduty.files.ward_formats.raw import RawWard
from offduty.files.ward_formats.words import key
from offduty.files.ward_sheets.grid import find_grid
from offduty.files.ward_sheets.headings import PARTS, is_guide, part_named
from offduty.files.ward_sheets.lists import read_table
from offduty.files.ward_sheets.table import find_table
from ward_model.errors import InputError
from ward_model.messages.ward_files import Calendar, WardSheets
from ward_model.shifts import WEEKDAYS
from ward_model.ward.kind import PERIOD, WEEKLY

ByPart = dict[Part, list[Sheet]]

_NEEDED = (STAFF, GRADES, DEMAND, SETTINGS)


def raw_from_sheets(sheets: Sequence[Sheet], source: str, are_files: bool) -> RawWard:
    raw = RawWard(source, Calendar.SET_THE_ORDER())
    by_part = _sort(sheets, raw, are_files)
    if not any(by_part[part] for part in PARTS if part.version == 1):
        names = [_called(part, are_files) for part in _NEEDED]
        raise InputError(WardSheets.NOT_A_WARD(names=names), source)
    _settle_kind(by_part, raw)
    for part, its_sheets in by_part.items():
        place = its_sheets[0].label if its_sheets else _called(part, are_files)
        if not its_sheets and (part in _NEEDED or (part is SHIFTS and raw.kind.has_own_shifts)):
            raw.fault(place, WardSheets.NO_FILE() if are_files else WardSheets.NO_SHEET())
        known = len(raw.faults)
        for sheet in its_sheets:
            raw.remarks += sheet.remarks
            _read(sheet, part, raw)
        was_read = bool(its_sheets) and len(raw.faults) == known
        if part is GRADES:
            unread = raw.faults[known].place if len(raw.faults) > known else place
            raw.settings.cells["grades"] = Cell(None, unread)
        elif part is SHIFTS and was_read and not raw[SHIFTS]:
            raw.fault(place, WardSheets.NO_SHIFTS())
        elif part is SETTINGS and "week_start" not in raw.settings.cells:
            if was_read:
                name = SETTING_FIELDS["week_start"].on(raw.kind).heading
                raw.fault(place, WardSheets.NO_START(name=name))
            told = raw.faults[-1]
            raw.settings.cells["week_start"] = Cell(None, told.place, told.what)
    return raw


def sheets_by_part(sheets: Sequence[Sheet]) -> ByPart:
    """Those of a workbook that are read."""
    by_part = _sort(sheets, raw := RawWard("", Calendar.SET_THE_ORDER()), are_files=False)
    _settle_kind(by_part, raw)
    return by_part


def _settle_kind(by_part: ByPart, raw: RawWard) -> None:
    """A ward's workbook may have sheets of its own that are only named like later ones."""
    staff = [find_table(sheet, STAFF.on(PERIOD)).columns for sheet in by_part[STAFF] if sheet.rows]
    in_shifts = any("days" in columns and "nights" in columns for columns in staff)
    in_hours = any("hours" in columns and "days" not in columns for columns in staff)
    raw.kind = PERIOD if not in_shifts and (in_hours or by_part[SHIFTS]) else WEEKLY
    later = (part for part in PARTS if part.version > 1)
    for part in (CHANGES, PAIRS, CYCLES, SHARES, READINGS) if raw.kind is PERIOD else later:
        for sheet in list(by_part[part]):
            missing = find_table(sheet, part).missing if sheet.rows else part.required_columns
            if part in (PAIRS, CYCLES, SHARES) and part.required_columns[0] not in missing:
                continue  # it is plainly ours, so any other column that it lacks is a fault
            if missing:
                raw.remark(sheet.label, WardSheets.LACKS_COLUMN(heading=missing[0][0].capitalize()))
            elif part is SHIFTS:
                raw.remark(sheet.label, WardSheets.SHIFTS_UNREAD())
            else:
                continue
            by_part[part].remove(sheet)


def _sort(sheets: Sequence[Sheet], raw: RawWard, are_files: bool) -> ByPart:
    """By name or, for a part that no sheet is named after, by headings."""
    by_part: ByPart = {part: [] for part in PARTS}
    others = []
    sheets = _without_copies(sheets, raw, are_files)
    names = [original_name(sheet.name) or sheet.name for sheet in sheets]
    plainly_named = [part_named(name, is_file=False) for name in names]
    for sheet, name, plain in zip(sheets, names, plainly_named, strict=True):
        part = part_named(name, are_files) or part_named(sheet.name, are_files)
        if part and (plain or part not in plainly_named):  # not old-staff.csv beside staff.csv
            if part is STAFF and by_part[part]:
                raw.remark(sheet.label, WardSheets.MORE_NURSES())
            elif sheet.rows and re.search(r"[^\W\d] \d$", name):  # how a Mac names a copy
                raw.remark(sheet.label, WardSheets.MORE_ENTRIES(part=part.title.lower()))
            by_part[part].append(sheet)
        elif sheet.rows and not is_guide(sheet.name, are_files):
            others.append(sheet)
    for sheet in others:
        like = _looks_like(sheet)
        if like and not by_part[like]:
            by_part[like].append(sheet)
            raw.remark(sheet.label, WardSheets.BY_HEADINGS(title=like.title))
        elif like is LEAVE or like is REQUESTS:
            raw.remark(sheet.label, WardSheets.MISNAMED(part=like.name, title=like.title))
        else:
            raw.remark(sheet.label, WardSheets.FOREIGN())
    for sheet in (sheet for read in by_part.values() for sheet in read if sheet.rows):
        if sheet.hidden:
            raw.remark(sheet.label, WardSheets.HIDDEN())
        elif original_name(sheet.name):
            raw.remark(sheet.label, WardSheets.COPY_READ())
    return by_part


def _without_copies(sheets: Sequence[Sheet], raw: RawWard, are_files: bool) -> list[Sheet]:
    """Read beside its original, a copy would double each request and bring back old leave."""
    visible = (sheet for sheet in sheets if not sheet.hidden)
    in_use = {key(sheet.name): sheet for sheet in visible if not original_name(sheet.name)}
    kept = []
    for sheet in sheets:
        original = in_use.get(key(original_name(sheet.name) or sheet.name))
        if original is None or not original_name(sheet.name):
            kept.append(sheet)
        elif sheet.rows:
            may_be_several = part_named(original.name, are_files) in (LEAVE, REQUESTS)
            rename = WardSheets.OR_RENAME(name=original.name) if may_be_several else None
            raw.remark(sheet.label, WardSheets.COPY_UNREAD(original=original.label, rename=rename))
    return kept


def _looks_like(sheet: Sheet) -> Part | None:
    for part in (STAFF, REQUESTS, LEAVE, DEMAND, SETTINGS, GRADES):
        table = find_table(sheet, part)
        if part is STAFF and "hours" in (hourly := find_table(sheet, part.on(PERIOD))).columns:
            table = hourly
        # A nurse and a date, or a grade, could head almost any sheet.
        telling = {LEAVE: "to", GRADES: "rank"}.get(part)
        if not table.missing and (telling is None or telling in table.columns):
            return part
    return None


def _read(sheet: Sheet, part: Part, raw: RawWard) -> None:
    if not sheet.rows:
        if part in (*_NEEDED, SHIFTS):
            raw.fault(sheet.label, WardSheets.EMPTY())
        else:
            raw.remark(sheet.label, WardSheets.LEFT_EMPTY())
        return
    table = find_table(sheet, part.on(raw.kind))
    missing = table.missing
    if missing and part in (LEAVE, REQUESTS) and (grid := find_grid(sheet, part)):
        grid.read(raw, part)
        return
    if not table.columns:
        headings = [part.headings[names[0]][0].capitalize() for names in part.required_columns]
        raw.fault(sheet.rows[0].place, WardSheets.NO_HEADINGS(headings=headings))
        return
    has_weekdays = not table.columns.keys().isdisjoint(WEEKDAYS)
    if part is DEMAND and (has_weekdays or raw.kind is WEEKLY):
        needed = ("count",) if "date" in table.columns and not has_weekdays else WEEKDAYS
        missing += [[name] for name in needed if name not in table.columns]
    if usable := table.require(raw, missing):
        read_table(usable, part, raw)


def _called(part: Part, is_file: bool) -> str:
    return f"{part.title.lower()}.csv" if is_file else part.title
