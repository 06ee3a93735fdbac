"""Keeping each roster in step with the ward, and with the roster before it."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from functools import partial

from offduty.web.home.state import Entry, Home, roster_text, ward_text
from ward_model.checker import refuse_misfit
from ward_model.errors import InputError
from ward_model.roster.history import history_after
from ward_model.roster.hours import with_plan_remembered
from ward_model.roster.model import Roster, Row, unproved
from ward_model.shifts import OFF
from ward_model.ward.kind import WEEKLY
from ward_model.ward.model import Nurse, Ward


def is_over(home: Home, entry: Entry, today: date) -> bool:
    """Such a roster keeps the ward as it was. The last does not, as the next goes on from it."""
    return bool(entry.issued) and entry.roster.end < today and entry is not home.entries[-1]


def ward_for(ward: Ward, start: date) -> Ward:
    """A weekly ward's weeks reach back to a roster that began before them."""
    is_earlier = start < ward.start and ward.kind is WEEKLY and (ward.start - start).days % 7 == 0
    return replace(ward, week_start=start) if is_earlier else ward


def refitted(home: Home, today: date) -> Home:
    """A roster that the ward no longer fits, as after a shift is removed, keeps its old ward."""
    entries = []
    for entry in home.entries:
        fitted = None if is_over(home, entry, today) else _fitted(home, entry, today)
        entries.append(fitted or entry)
    return linked(replace(home, entries=tuple(entries)), 0)


def linked(home: Home, changed: int) -> Home:
    """Each roster after the one that has changed gets the history that it now has."""
    for place in range(changed + 1, len(home.entries)):
        before, entry = home.entries[place - 1], home.entries[place]
        if before.roster.end + timedelta(1) != entry.roster.start:
            continue
        known = entry.ward.code_table.names.keys()
        history = tuple(
            past
            for past in history_after(before.ward, before.roster)
            if known >= {*past.last_shifts}
        )
        if set(history) != set(entry.roster.history):
            home = home.with_entry(
                place, entry.with_roster(unproved(replace(entry.roster, history=history)))
            )
    return home


def _fitted(home: Home, entry: Entry, today: date) -> Entry | None:
    old, roster, first = entry.ward, entry.roster, entry.first_open(today)
    ward = ward_for(home.ward, roster.start)
    if ward == old or ward.kind is not old.kind:
        return None
    removed = {row.nurse for row in roster.rows if not row.bank} - ward.nurse_by_id.keys()
    cells = roster.own_cells().items() if removed else ()
    if any(nurse in removed and day < first and code != OFF for (nurse, day), code in cells):
        return None
    rows = (*_staff_rows(old, ward, roster, first), *_bank_rows(old, ward, roster))
    notes = tuple(note for note in roster.cell_notes if note.nurse not in removed)
    fitted = unproved(replace(roster, rows=rows, cell_notes=notes))
    try:
        refuse_misfit(ward, fitted)
        text = home.ward_text if ward is home.ward else ward_text(ward)
        entry = replace(entry, ward_text=text, roster_text=roster_text(ward, fitted))
        _ = entry.roster, entry.issues  # each must still be readable, though a code may have gone
    except InputError:
        return None
    return entry


def _staff_rows(old: Ward, ward: Ward, roster: Roster, first: date) -> Iterator[Row]:
    """A starter gets an empty row. Leave, and the dates after a leaver's, lose their shifts."""

    def code(nurse: Nurse, day: date, was: str) -> str:
        idle, was_idle = ward.idle_code(nurse.id, day), old.idle_code(nurse.id, day)
        if day < first or (was in old.code_table.sick and was != was_idle):
            return was
        if idle != OFF or not nurse.employed_on(day):
            return idle
        return OFF if was == was_idle else was

    rows = {row.nurse: row for row in with_plan_remembered(old, roster).rows if not row.bank}
    empty = Row("", "", (OFF,) * roster.days)
    for nurse in ward.nurses:
        if nurse.id in rows or any(nurse.employed_on(day) for day in roster.dates if day >= first):
            row = rows.get(nurse.id, empty)
            shifts = tuple(map(partial(code, nurse), roster.dates, row.shifts))
            yield Row(nurse.id, nurse.grade, shifts, planned=row.planned)


def _bank_rows(old: Ward, ward: Ward, roster: Roster) -> Iterator[Row]:
    """Each follows a grade that is renamed, and loses a group that has gone."""
    is_renamed = len(old.grades) == len(ward.grades)
    renamed = dict(zip(old.grades, ward.grades, strict=True)) if is_renamed else {}
    for row in roster.rows:
        if row.bank:
            grade = row.grade if row.grade in ward.grades else renamed.get(row.grade, row.grade)
            groups = tuple(group for group in row.groups if group in ward.groups)
            yield replace(row, grade=grade, groups=groups)
