"""Keeping each roster in step with the ward, and with the roster before it."""

from dataclasses import replace
from datetime import date, timedelta

from offduty.web.home.state import Entry, Home, read_roster, roster_text, ward_text
from ward_model.checker import refuse_misfit
from ward_model.errors import InputError
from ward_model.roster.history import history_after
from ward_model.roster.hours import with_plan_remembered
from ward_model.roster.model import Row, unproved
from ward_model.shifts import OFF
from ward_model.ward.model import Ward


def is_over(home: Home, entry: Entry, today: date) -> bool:
    """Such a roster keeps the ward as it was. The last does not, as the next goes on from it."""
    return bool(entry.issued) and entry.roster.dates[-1] < today and entry is not home.entries[-1]


def ward_for(ward: Ward, start: date) -> Ward:
    """A weekly ward's weeks reach back to a roster that began before them."""
    is_earlier = start < ward.start and not ward.shifts and (ward.start - start).days % 7 == 0
    return replace(ward, week_start=start) if is_earlier else ward


def refitted(home: Home, today: date) -> Home:
    """A roster that the ward no longer fits, as after a shift is removed, keeps its old ward."""
    entries = []
    for entry in home.entries:
        try:
            entries.append(entry if is_over(home, entry, today) else _fitted(home, entry, today))
        except InputError:
            entries.append(entry)
    return linked(replace(home, entries=tuple(entries)), 0)


def linked(home: Home, changed: int) -> Home:
    """Each roster after the one that has changed gets the history that it now has."""
    for place in range(changed + 1, len(home.entries)):
        before, entry = home.entries[place - 1], home.entries[place]
        if before.roster.start + timedelta(before.roster.days) != entry.roster.start:
            continue
        known = entry.ward.code_table.names.keys()
        history = tuple(
            x for x in history_after(before.ward, before.roster) if known >= {*x.last_shifts}
        )
        if set(history) != set(entry.roster.history):
            home = home.with_entry(
                place, entry.with_roster(unproved(replace(entry.roster, history=history)))
            )
    return home


def _fitted(home: Home, entry: Entry, today: date) -> Entry:
    """A starter gets an empty row. Leave, and the dates after a leaver's, lose their shifts."""
    old, roster, first = entry.ward, entry.roster, entry.first_open(today)
    ward = ward_for(home.ward, roster.start)
    if ward == old:
        return entry
    if bool(ward.shifts) != bool(old.shifts):
        raise InputError("It is another kind of ward.")

    def code(nurse: str, day: date, was: str) -> str:
        idle = ward.idle_code(nurse, day)
        if day < first or was in old.code_table.sick - {old.idle_code(nurse, day)}:
            return was
        if idle != OFF or not ward.nurse_by_id[nurse].employed_on(day):
            return idle
        return OFF if was == old.idle_code(nurse, day) else was

    own = {row.nurse: row.shifts for row in roster.rows if not row.bank}
    plans = {row.nurse: row.planned for row in with_plan_remembered(old, roster).rows}
    rows = [
        Row(
            x.id,
            x.grade,
            tuple(
                map(code, [x.id] * roster.days, roster.dates, own.get(x.id, [OFF] * roster.days))
            ),
            planned=plans.get(x.id, ()),
        )
        for x in ward.nurses
        if x.id in own or any(x.employed_on(day) for day in roster.dates if day >= first)
    ]
    left = {row.nurse for row in roster.rows if not row.bank} - ward.nurse_by_id.keys()
    if any(
        nurse in left and day < first and x != OFF for (nurse, day), x in roster.own_cells().items()
    ):
        raise InputError("Her shifts have been worked.")
    renamed = (
        dict(zip(old.grades, ward.grades, strict=False))
        if len(old.grades) == len(ward.grades)
        else {}
    )
    for row in (x for x in roster.rows if x.bank):
        grade = row.grade if row.grade in ward.grades else renamed.get(row.grade, row.grade)
        rows.append(
            replace(row, grade=grade, groups=tuple(x for x in row.groups if x in ward.groups))
        )
    notes = tuple(x for x in roster.cell_notes if x.nurse not in left)
    fitted = unproved(replace(roster, rows=tuple(rows), cell_notes=notes))
    refuse_misfit(ward, fitted)
    text = home.ward_text if ward is home.ward else ward_text(ward)
    entry = replace(entry, ward_text=text, roster_text=roster_text(ward, fitted))
    for kept in (entry.roster_text, *(issue for _, issue in entry.issued)):
        read_roster(kept, text, kept != entry.roster_text)  # raises, as for a code that has gone
    return entry
