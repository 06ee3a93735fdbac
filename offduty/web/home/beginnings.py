"""How a ward's home begins, and how a workbook or a roster comes into it later."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from offduty.example import example_ward
from offduty.files.cells import quoted
from offduty.files.drafting import guess_ward
from offduty.files.drafting.marking import marked_forms
from offduty.files.rosters import parse_roster
from offduty.files.spreadsheets.form import Form
from offduty.files.ward_sheets.own_parts import own_sheets, with_own_columns
from offduty.files.ward_sheets.to_sheets import ward_forms
from offduty.files.wards import parse_ward_and_sheets
from offduty.web.home.fitting import linked, ward_for
from offduty.web.home.other_sheets import others_text
from offduty.web.home.own_sheets import Upload
from offduty.web.home.roster_edits import Editor
from offduty.web.home.sheets import sheets_of, sheets_text, ward_in
from offduty.web.home.state import Entry, Home, roster_text, ward_text
from offduty.web.home.ward_edits import Changed, sound_ward, with_setting, with_sheets
from offduty.web.voice import PageVoice
from ward_model.checker import refuse_misfit
from ward_model.errors import InputError
from ward_model.messages.page import Edits
from ward_model.roster.model import Roster
from ward_model.ward.model import Ward

START_SETTINGS = ("Start", "Week start")


def from_kind(kind: str, with_staff: bool, today: date) -> Home:
    """The example of that kind, moved to next Monday or next month."""
    ward = example_ward(kind)
    start = today + timedelta(7 - today.weekday())
    if ward.days == "month":
        start = (today.replace(day=28) + timedelta(4)).replace(day=1)
    later = start - ward.start
    ward = replace(
        ward,
        week_start=start,
        nurses=_moved(ward.nurses, later, "starts", "ends"),
        leave=_moved(ward.leave, later, "first", "last"),
        requests=_moved(ward.requests, later, "when"),
        demand=tuple(row for row in ward.demand if not getattr(row, "date", None)),
        holidays=(),
    )
    if not with_staff:
        ward = replace(
            ward,
            name="My ward",
            nurses=(),
            leave=(),
            requests=(),
            demand=tuple(row for row in ward.demand if not getattr(row, "group", None)),
            limits=tuple(row for row in ward.limits if not (row.group or row.nurse)),
            sequences=tuple(row for row in ward.sequences if not (row.group or row.nurse)),
        )
    return _home(ward, ward_forms(ward, in_full=True), today)


def from_workbook(content: bytes, source: str, today: date, home: Home | None = None) -> Home:
    """Into a home that there is already, it takes the ward's place and the rosters stay."""
    ward, given = parse_ward_and_sheets(content, source)
    forms, others = ward_forms(ward, in_full=True), own_sheets(given)
    notes = [f"{source}: {remark}" for remark in ward.remarks]
    whole = with_own_columns(forms, ward, given)
    kept = [
        Edits.EXTRA_COLUMN(heading=quoted(column.heading), sheet=hers.name)
        for form, hers in zip(forms, whole, strict=True)
        for column in hers.columns[len(form.columns) :]
    ]
    # Beside offduty's full set of columns, one of hers might pass for a slip in one of those.
    if kept and ward_in(sheets_text(sheets_of(whole)))[0] != ward:
        whole, kept = forms, []
    if kept := kept + [Edits.EXTRA_SHEET(sheet=quoted(name)) for name in others]:
        notes.append(Edits.EXTRAS_KEPT(extras=kept).text)
    home = _home(ward, whole, today, home)
    return replace(home, notes=tuple(notes), others_text=others_text(others))


def from_own_sheet(upload: Upload, today: date) -> Home:
    """The sheet is on the wall already, so it is the first published roster."""
    codes = upload.read(None, today)
    codes.sheet.refuse_if_in_doubt()
    drafted, found = guess_ward(codes)
    if drafted.untimed:
        raise InputError(Edits.UNTIMED(codes=drafted.untimed))
    home = _home(drafted.ward, marked_forms(drafted), today)
    try:
        reading = replace(upload.reading, first=upload.reading.first or codes.sheet.reading.first)
        return with_roster_file(home, upload._replace(reading=reading, codes={}), True, today)[0]
    except InputError as error:
        lost = Edits.SHEET_NOT_KEPT().text
        return replace(home, notes=(*found.remarks, lost, *map(str, error.faults)))


def with_roster_file(home: Home, upload: Upload, is_published: bool, today: date) -> Changed:
    """One for the dates of a roster that is here already is a change to that."""
    content, source, reading, codes = upload
    roster = parse_roster(content, source, sound_ward(home), reading=reading, codes=codes)
    roster = replace(roster, notes=(*roster.notes, *roster.remarks))
    notes = PageVoice(home.ward).notes(roster.notes)
    for place, entry in enumerate(home.entries):
        if entry.roster.dates == roster.dates:
            kept = replace(roster, history=entry.roster.history or roster.history)
            refuse_misfit(entry.ward, kept)
            return Editor(home, place, today).take(kept, notes, f"Opened {source}")
    home, place = with_new_roster(home, roster, notes)
    if is_published:
        home = Editor(home, place, today).publish()[0]
    return home, f"Opened {source}"


def with_new_roster(home: Home, roster: Roster, notes: Sequence[str] | None) -> tuple[Home, int]:
    """The home with this roster as a draft, and its place."""
    ward = ward_for(home.ward, roster.start)
    refuse_misfit(ward, roster)
    for entry in home.entries:
        if not set(entry.roster.dates).isdisjoint(roster.dates):
            raise InputError(Edits.SHARES_DATES(first=entry.roster.start, last=entry.roster.end))
    place = sum(entry.roster.start < roster.start for entry in home.entries)
    text = home.ward_text if ward is home.ward else ward_text(ward)
    new = Entry(text, roster_text(ward, roster), notes=notes)
    home = replace(home, entries=(*home.entries[:place], new, *home.entries[place:]))
    return linked(home, max(place - 1, 0)), place


def starting_on(home: Home, start: date, today: date) -> Home:
    return with_setting(home, START_SETTINGS, str(start), today)


def _home(ward: Ward, forms: Iterable[Form], today: date, home: Home | None = None) -> Home:
    return with_sheets(home or Home("", ward_text(ward)), sheets_of(forms), today)


def _moved(entries: Iterable[Any], later: timedelta, *names: str) -> tuple[Any, ...]:
    """With each of these fields that holds a date made so much later."""

    def moved(value: object) -> object:
        return value + later if isinstance(value, date) else value

    return tuple(
        replace(entry, **{name: moved(getattr(entry, name)) for name in names}) for entry in entries
    )
