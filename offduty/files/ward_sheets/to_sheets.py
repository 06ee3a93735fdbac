"""A ward laid out as forms to fill in."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import get_args

from offduty.files.cells import CellError
from offduty.files.dates import ORDERS
from offduty.files.spreadsheets.form import SPARE_ROWS, Column, DropDown, Form, Lookup, Value
from offduty.files.ward_formats.build import USUAL_STRENGTH
from offduty.files.ward_formats.words import StaffList
from offduty.files.ward_sheets import headings
from offduty.files.ward_sheets.guidance import HOW_TO, MEANINGS
from ward_model.limits import MAX_GRADES
from ward_model.settings import QUICK_RETURNS
from ward_model.shifts import LEAVE_CODES, WEEKDAYS, counted, dates_from
from ward_model.ward import DatedDemand, Nurse, Shift, Want, Ward

_GRID_DAYS = 28
_GRID_CODES = (
    "off",
    "E",
    "L",
    "D",
    "N",
    "no E",
    "no L",
    "no N",
    "off 5",
    "off must",
    *LEAVE_CODES.values(),
)
_GRADES = Lookup(headings.GRADES.title, 1, MAX_GRADES)
_DATE_WIDTH = 16


def guide_form() -> Form:
    columns = [Column("Your ward", 16, "title"), Column("How to fill it in", 95, "note")]
    return Form(headings.GUIDE, columns, list(HOW_TO.items()))


def ward_forms(ward: Ward) -> list[Form]:
    staff = StaffList(ward.nurses)
    names = {nurse.id: _known_as(nurse, staff) for nurse in ward.nurses}
    return [
        _staff(ward),
        _grades(ward),
        _demand(ward),
        _leave(ward, names),
        _requests(ward, names),
        _grid(ward, names),
        _settings(ward),
    ]


def _staff(ward: Ward) -> Form:
    columns = [
        Column("ID", _width([x.id for x in ward.nurses], 8), hint="Optional: blank uses her name."),
        Column("Name", _width([x.name for x in ward.nurses], 22)),
        _grade_column(ward, "One of those on the Grades sheet."),
        Column("Days", 8, "number", "Day shifts in a week of days. 0 if she works only nights."),
        Column("Nights", 8, "number", "Nights in a week of nights. 0 if she works only days."),
        Column("Prefers", 10, hint="Optional: days or nights."),
        Column("Mixed weeks", 20, hint='Optional: other weeks she works, as "2 days + 2 nights".'),
        Column("Starts", _DATE_WIDTH, "date", "Optional: a starter's first day."),
        Column("Ends", _DATE_WIDTH, "date", "Optional: a leaver's last day."),
    ]
    rows = [
        [x.id, x.name, x.grade, x.days, x.nights, x.prefers, _mixed(x), x.starts, x.ends]
        for x in ward.nurses
    ]
    drop_downs = [DropDown(2, _GRADES), DropDown(5, ("days", "nights"))]
    return Form(headings.STAFF.title, columns, rows, drop_downs, frozen_columns=2)


def _grades(ward: Ward) -> Form:
    columns = [Column("Rank", 8, "number", "1 is the highest grade."), _grade_column(ward, "")]
    return Form(headings.GRADES.title, columns, list(enumerate(ward.grades, 1)))


def _demand(ward: Ward) -> Form:
    hint = "Nurses of this grade or higher that the shift needs, every week."
    columns = [
        Column("Shift", 10),
        _grade_column(ward, "The counts include the nurses of higher grades.", "Grade or higher"),
        *(
            Column(WEEKDAYS[day.weekday()][:3], 6, "number", hint)
            for day in dates_from(ward.week_start, 7)
        ),
        Column("On date", _DATE_WIDTH, "date", "For one day only. Leave the weekdays blank."),
        Column("Count", 8, "number", "Replaces the usual count on that date."),
    ]
    rows: list[list[Value]] = [
        [row.shift, row.grade, *[None] * 7, row.date, row.count]
        if isinstance(row, DatedDemand)
        else [row.shift, row.grade, *row.counts, None, None]
        for row in ward.demand
    ]
    drop_downs = [DropDown(0, get_args(Shift)), DropDown(1, _GRADES)]
    return Form(headings.DEMAND.title, columns, rows, drop_downs)


def _leave(ward: Ward, names: Mapping[str, str]) -> Form:
    columns = [
        _nurse_column(names),
        Column("From", _DATE_WIDTH, "date", "Her first day away, or a range such as 4-8 Jan."),
        Column("To", _DATE_WIDTH, "date", "Her last day away. Blank for a single day."),
        Column("Kind", 10, hint="annual, study or sick. Blank is annual."),
    ]
    rows = [(names[x.nurse], x.first, x.last, x.kind) for x in ward.leave]
    drop_downs = [_nurse_list(ward), DropDown(3, tuple(LEAVE_CODES))]
    return Form(headings.LEAVE.title, columns, rows, drop_downs)


def _requests(ward: Ward, names: Mapping[str, str]) -> Form:
    wants = 'off, early, late, day (either day shift) or night. "no night" avoids that shift.'
    strengths = f"1 (slight) to 5 (strong), or must. Blank is {USUAL_STRENGTH}."
    columns = [
        _nurse_column(names),
        Column("Date", _DATE_WIDTH, "date", "A date, a range, or a weekday for every week."),
        Column("Want", 10, hint=wants),
        Column("Strength", 10, "number", strengths),
    ]
    rows = [
        (
            names[x.nurse],
            WEEKDAYS[x.when] if isinstance(x.when, int) else x.when,
            x.want,
            x.strength,
        )
        for x in ward.requests
    ]
    drop_downs = [
        _nurse_list(ward),
        DropDown(1, WEEKDAYS, strict=False),
        DropDown(2, get_args(Want), strict=False),
        DropDown(3, (*"12345", "must"), strict=False),
    ]
    return Form(headings.REQUESTS.title, columns, rows, drop_downs)


def _grid(ward: Ward, names: Mapping[str, str]) -> Form:
    """Left blank: the list can hold every request, in order, and a grid cannot."""
    hint = 'off, E, L, D, N or "no N", with any strength, as in "off 5". AL, SD or S for leave.'
    days = [Column(day, 11, "code", hint) for day in dates_from(ward.week_start, _GRID_DAYS)]
    rows = [[name, *[None] * _GRID_DAYS] for name in names.values()]
    codes = [DropDown(day + 1, _GRID_CODES, strict=False) for day in range(_GRID_DAYS)]
    columns, drop_downs = [_nurse_column(names), *days], [_nurse_list(ward), *codes]
    return Form("Request grid", columns, rows, drop_downs, frozen_columns=1)


def _settings(ward: Ward) -> Form:
    values: dict[str, Value] = {
        "ward_name": ward.name,
        "week_start": ward.week_start,
        "date_order": "automatic",
        **asdict(ward.rules),
        **asdict(ward.times),
        **asdict(ward.weights),
    }
    columns = [
        Column("Setting", 24, "title"),
        Column("Value", _width([ward.name, ward.times.time_zone], 20), "value"),
        Column("What it means", 80, "note"),
    ]
    rows = [
        (name.replace("_", " ").capitalize(), value, MEANINGS.get(name))
        for name, value in values.items()
    ]
    choices = {"date_order": ("automatic", *ORDERS), "quick_returns": QUICK_RETURNS}
    drop_downs = [DropDown(1, words, list(values).index(name)) for name, words in choices.items()]
    return Form(headings.SETTINGS.title, columns, rows, drop_downs)


def _known_as(nurse: Nurse, staff: StaffList) -> str:
    """Her name, unless that could be taken for somebody else."""
    try:
        return nurse.name if staff.find(nurse.name) == nurse.id else nurse.id
    except CellError:
        return nurse.id


def _mixed(nurse: Nurse) -> str | None:
    weeks = (f"{counted(days, 'day')} + {counted(nights, 'night')}" for days, nights in nurse.mixed)
    return ", ".join(weeks) or None


def _nurse_column(names: Mapping[str, str]) -> Column:
    return Column("Nurse", _width(list(names.values()), 22), hint="Her name or her ID.")


def _nurse_list(ward: Ward) -> DropDown:
    return DropDown(0, Lookup(headings.STAFF.title, 1, len(ward.nurses) + SPARE_ROWS), strict=False)


def _grade_column(ward: Ward, hint: str, heading: str = "Grade") -> Column:
    return Column(heading, _width(list(ward.grades), 18), hint=hint)


def _width(texts: list[str], least: int) -> int:
    return min(max([least, *map(len, texts)]), 50)
