"""A ward laid out as forms to fill in."""

from collections.abc import Mapping, Sequence
from typing import get_args

from offduty.files.dates import ORDERS
from offduty.files.spreadsheets.form import Column, DropDown, Form, Value
from offduty.files.ward_formats.build import USUAL_STRENGTH
from offduty.files.ward_sheets import headings, own_forms
from offduty.files.ward_sheets.columns import (
    DATE_WIDTH,
    GRADES,
    STRENGTHS,
    grade_column,
    joined,
    names_of,
    nurse_column,
    nurse_list,
    width,
)
from offduty.files.ward_sheets.guidance import MEANINGS
from ward_model.messages.formats import counted
from ward_model.shifts import LEAVE_CODES, WEEKDAYS, dates_from
from ward_model.ward.codes import OFF_WORD
from ward_model.ward.declaration import Setting, settings_of
from ward_model.ward.kind import PERIOD
from ward_model.ward.model import Nurse, Request, Want, Ward
from ward_model.ward.rows import ShiftDemand

REQUEST_GRID = "Request grid"
_GRID_DAYS, _MOST_GRID_DAYS = 28, 92


def guide_form(guide: Mapping[str, str]) -> Form:
    columns = [Column("Your ward", 16, "title"), Column("How to fill it in", 95, "note")]
    return Form(headings.GUIDE, columns, list(guide.items()))


def ward_forms(ward: Ward, in_full: bool = False) -> list[Form]:
    """A weekly ward has the later sheets and columns only `in_full`, or where it uses them."""
    names, in_full = names_of(ward), in_full or bool(ward.shifts)
    own_demand = any(isinstance(row, ShiftDemand) for row in ward.demand)
    later = [
        own_forms.changes_form(ward, names),
        own_forms.limits_form(ward, names),
        own_forms.sequences_form(ward, names),
        own_forms.holidays_form(ward),
        own_forms.codes_form(ward),
    ]
    return [
        *([own_forms.shifts_form(ward)] if ward.shifts else []),
        _staff(ward, in_full or any(x.groups or x.works for x in ward.nurses)),
        _grades(ward),
        own_forms.demand_form(ward, names, in_full or own_demand),
        _leave(ward, names),
        _requests(ward, names),
        _grid(ward, names),
        *(form for form in later if in_full or form.rows),
        _settings(ward, in_full),
    ]


def _staff(ward: Ward, in_full: bool) -> Form:
    nurses = ward.nurses
    columns = {
        "id": Column("ID", width([x.id for x in nurses], 8), hint="Optional: blank uses her name."),
        "name": Column("Name", width([x.name for x in nurses], 22)),
        "grade": grade_column(ward, "One of those on the Grades sheet."),
        "hours": Column("Hours", 8, "number", "Her hours a week. Blank if she works as needed."),
        "owes": Column(
            "Owes", 8, "number", "Hours that she owes at the start. Below 0, she is owed."
        ),
        "days": Column(
            "Days", 8, "number", "Day shifts in a week of days. 0 if she works only nights."
        ),
        "nights": Column(
            "Nights", 8, "number", "Nights in a week of nights. 0 if she works only days."
        ),
        "prefers": Column("Prefers", 10, hint="Optional: days or nights."),
        "mixed": Column(
            "Mixed weeks", 20, hint='Optional: other weeks she works, as "2 days + 2 nights".'
        ),
        "starts": Column("Starts", DATE_WIDTH, "date", "Optional: a starter's first day."),
        "ends": Column("Ends", DATE_WIDTH, "date", "Optional: a leaver's last day."),
        "works": Column("Works", 12, hint="Optional: the only shifts that she works, as in E, L."),
        "groups": Column(
            "Groups",
            width((joined(x.groups) for x in nurses), 22),
            hint="Optional: any roles, with commas between.",
        ),
        "working_days": Column(
            "Working days", 16, hint="Optional: the days on which her hours fall due, as Mon-Fri."
        ),
    }
    unused = ("days", "nights", "mixed") if ward.shifts else ("hours", "owes", "working_days")
    names = [x for x in columns if x not in unused and (in_full or x not in ("works", "groups"))]

    def row(nurse: Nurse) -> list[Value]:
        lists = {"works": joined(nurse.works), "groups": joined(nurse.groups)}
        lists["working_days"] = _weekdays(nurse.working_days)
        values = vars(nurse) | lists | {"mixed": _mixed(nurse), "owes": nurse.owes or None}
        return [values[name] for name in names]

    drop_downs = [DropDown(2, GRADES), DropDown(names.index("prefers"), ("days", "nights"))]
    shown = [columns[name] for name in names]
    return Form(headings.STAFF.title, shown, list(map(row, nurses)), drop_downs, frozen_columns=2)


def _grades(ward: Ward) -> Form:
    columns = [Column("Rank", 8, "number", "1 is the highest grade."), grade_column(ward, "")]
    return Form(headings.GRADES.title, columns, list(enumerate(ward.grades, 1)))


def _leave(ward: Ward, names: Mapping[str, str]) -> Form:
    columns = [
        nurse_column(names.values()),
        Column("From", DATE_WIDTH, "date", "Her first day away, or a range such as 4-8 Jan."),
        Column("To", DATE_WIDTH, "date", "Her last day away. Blank for a single day."),
        Column("Kind", 10, hint="annual, study or sick. Blank is annual."),
    ]
    if ward.shifts:
        hint = "Optional: the hours of all its days together. Blank is those that fall due on them."
        columns.append(Column("Hours", 8, "number", hint))
    rows = [
        (names[x.nurse], x.first, x.last, x.code or x.kind, x.hours)[: len(columns)]
        for x in ward.leave
    ]
    own = (x.code for x in ward.codes if x.means in LEAVE_CODES)
    drop_downs = [
        nurse_list(ward),
        DropDown(3, (*LEAVE_CODES, *own), strict=len(columns) == 4 and not ward.codes),
    ]
    return Form(headings.LEAVE.title, columns, rows, drop_downs)


def _requests(ward: Ward, names: Mapping[str, str]) -> Form:
    wants = 'off, early, late, day (either day shift) or night. "no night" avoids that shift.'
    if ward.shifts:
        last = ward.code_table.worked[-1]
        wants = f'off, or codes with commas between. "no {last}" avoids that shift.'
    strengths = f"1 (slight) to 5 (strong), or must. Blank is {USUAL_STRENGTH}."
    columns = [
        nurse_column(names.values()),
        Column("Date", DATE_WIDTH, "date", "A date, a range, or a weekday for every week."),
        Column("Want", 12 if ward.shifts else 10, hint=wants),
        Column("Strength", 10, "number", strengths),
    ]
    rows = [
        (
            names[x.nurse],
            WEEKDAYS[x.when] if isinstance(x.when, int) else x.when,
            _want(x),
            x.strength,
        )
        for x in ward.requests
    ]
    drop_downs = [
        nurse_list(ward),
        DropDown(1, WEEKDAYS, strict=False),
        DropDown(2, _choices(ward) if ward.shifts else get_args(Want), strict=False),
        DropDown(3, STRENGTHS, strict=False),
    ]
    return Form(headings.REQUESTS.title, columns, rows, drop_downs)


def _want(request: Request) -> str:
    if request.avoid:
        return ("avoid " if OFF_WORD in request.want else "no ") + " or ".join(request.want)
    return request.word or ", ".join(request.want)


def _choices(ward: Ward) -> tuple[str, ...]:
    """Few enough for a spreadsheet's list, which holds 255 characters."""
    shifts = ward.code_table.worked[:6]
    return ("off", *shifts, *["D"] * ward.code_table.weekly, *(f"no {code}" for code in shifts))


def _grid(ward: Ward, names: Mapping[str, str]) -> Form:
    """Left blank: the list can hold every request, in order, and a grid cannot."""
    leave = ", ".join(ward.code_table.leave.values())
    hint = f'off, a code or "no" and a code, with any strength, as in "off 5". {leave} for leave.'
    length = min(max(ward.days_from(ward.start), _GRID_DAYS), _MOST_GRID_DAYS)
    choices = (*_choices(ward), "off 5", "off must", *ward.code_table.leave.values())
    days = [Column(day, 11, "code", hint) for day in dates_from(ward.week_start, length)]
    rows = [[name, *[None] * length] for name in names.values()]
    codes = [DropDown(day + 1, choices, strict=False) for day in range(length)]
    columns, drop_downs = [nurse_column(names.values()), *days], [nurse_list(ward), *codes]
    return Form(REQUEST_GRID, columns, rows, drop_downs, frozen_columns=1)


def _settings(ward: Ward, in_full: bool) -> Form:
    values: dict[str, Value] = {
        "ward_name": ward.name,
        "start" if ward.shifts else "week_start": ward.start,
        **({"days": ward.days} if ward.shifts or ward.days else {}),
        "date_order": "automatic",
    }
    choices: dict[str, tuple[str, ...]] = {"date_order": ("automatic", *ORDERS)}
    for group in (ward.rules, ward.times, ward.weights):
        for declared in settings_of(group):
            value = getattr(group, name := declared.name)
            if value == declared.default and not _is_listed(declared, ward, in_full):
                continue
            if isinstance(value, bool):
                value, choices[name] = "yes" if value else "no", ("yes", "no")
            elif isinstance(value, tuple):
                value = _weekdays(value)
            elif declared.choices:
                choices[name] = declared.choices
            values[name] = value
    columns = [
        Column("Setting", 24, "title"),
        Column("Value", width([ward.name, ward.times.time_zone], 20), "value"),
        Column("What it means", 80, "note"),
    ]
    rows = [
        (name.replace("_", " ").capitalize(), value, MEANINGS.get(name))
        for name, value in values.items()
    ]
    drop_downs = [DropDown(1, words, list(values).index(name)) for name, words in choices.items()]
    return Form(headings.SETTINGS.title, columns, rows, drop_downs)


def _is_listed(declared: Setting, ward: Ward, in_full: bool) -> bool:
    """At its default. A weekly ward is spared those of the period method."""
    if declared.kind not in (None, ward.kind):
        return False
    return ward.kind is PERIOD or declared.version == 1 or (in_full and not declared.method)


def _weekdays(names: Sequence[str]) -> Value:
    return joined(name[:3] for name in names)


def _mixed(nurse: Nurse) -> str | None:
    weeks = (f"{counted(days, 'day')} + {counted(nights, 'night')}" for days, nights in nurse.mixed)
    return ", ".join(weeks) or None
