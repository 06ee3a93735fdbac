"""The tables for a ward's grades and nurses, and for their contracts, leave and requests."""

from typing import get_args

from offduty.files.ward_formats.parts.field import GRADE, IDS, NAMES, NURSE, STRENGTH, Field, Part
from offduty.files.ward_formats.words import CLEARED, NOTHING, SIDES
from ward_model.shifts import LEAVE_CODES, WEEKDAYS
from ward_model.ward.entries import Want
from ward_model.ward.kind import PERIOD, WEEKLY
from ward_model.ward.model import ContractChange, Leave, Nurse, Request, Ward

USUAL_STRENGTH = 3
_HOURS = Field(
    "hours",
    "number",
    "hours, hours a week, hours per week, weekly hours, contracted hours",
    kind=PERIOD,
)
_GROUPS = Field("groups", "groups", "groups, group", width=22, version=2)
_SAME = "Blank leaves it as it was."


def usual_wants(ward: Ward) -> tuple[str, ...]:
    """Few enough for a spreadsheet's list, which holds 255 characters."""
    shifts = list(ward.code_table.shifts)[:6]
    either_day = () if ward.kind.has_own_shifts else ("D",)
    return ("off", *shifts, *either_day, *(f"no {code}" for code in shifts))


GRADES = Part(
    "grades",
    "Grades",
    "bands",
    None,
    [
        Field(
            "grade",
            "text",
            f"{GRADE.spelt}, grades, name",
            doc="Its name.",
            needed="the grade",
            width=18,
            grows=True,
        ),
        Field(
            "rank",
            "whole",
            "rank, order",
            "1 is the highest grade.",
            doc="1 is the highest. Without this column, the top row is.",
        ),
    ],
    required="grade",
    layout="rank grade",
    guide="Your grades, with rank 1 the highest. A nurse can stand in for any lower grade.",
)

STAFF = Part(
    "nurses",
    "Staff",
    "nurses, staff list",
    Nurse,
    [
        Field(
            "id",
            "text",
            IDS,
            "Optional: blank uses her name.",
            needed="her name or id",
            title="ID",
            width=8,
            grows=True,
        ),
        Field(
            "name",
            "text",
            f"{NAMES}, nurse",
            doc="Blank uses her ID. Two nurses with one name need IDs.",
            width=22,
            grows=True,
        ),
        GRADE.but(hint="One of those on the Grades sheet.", needed="the grade"),
        _HOURS.but(hint="Her hours a week. Blank if she works as needed."),
        Field(
            "days",
            "whole",
            "days, days a week, days per week, day shifts",
            "Day shifts in a week of days. 0 if she works only nights.",
            needed="her days a week",
            kind=WEEKLY,
        ),
        Field(
            "nights",
            "whole",
            "nights, nights a week, nights per week, night shifts",
            "Nights in a week of nights. 0 if she works only days.",
            needed="her nights a week",
            kind=WEEKLY,
        ),
        Field(
            "prefers",
            "choice",
            "prefers, preference",
            "Optional: days or nights.",
            choices=("days", "nights"),
            meanings=SIDES | dict.fromkeys(NOTHING),
        ),
        Field(
            "mixed",
            "entries",
            "mixed weeks, mixed, mixed week",
            'Optional: other weeks she works, as "2 days + 2 nights".',
            doc="Optional: other weeks that she may work, as `2 days + 2 nights, 3+1`.",
            width=20,
            kind=WEEKLY,
        ),
        Field("starts", "date", "starts, first day", "Optional: a starter's first day."),
        Field("ends", "date", "ends, last day", "Optional: a leaver's last day."),
        _GROUPS.but(
            hint="Optional: any roles, with commas between.",
            doc="Roles of your own, such as `In charge, Newcomer`. They may overlap.",
            grows=True,
        ),
        Field(
            "works",
            "words",
            "works",
            "Optional: the only shifts that she works, as in E, L.",
            version=2,
            on_period={"spelt": "works, shifts, shifts worked"},
        ),
        Field(
            "working_days",
            "weekdays",
            "working days",
            "Optional: the days on which her hours fall due, as Mon-Fri.",
            doc="[When her hours fall due](hours.md#when-hours-fall-due), if not as the ward's do.",
            kind=PERIOD,
            late=True,
        ),
        Field(
            "owes",
            "number",
            "owes, owed, hours owed",
            "Hours that she owes at the start. Below 0, she is owed.",
            kind=PERIOD,
        ),
        Field("changes", "entries"),
    ],
    required="name or id, grade, days, nights",
    layout="id name grade hours owes days nights prefers mixed starts ends works groups "
    "working_days",
    guide="A row for each nurse. Each week she works her number of day shifts or her number of "
    "nights, and a 0 rules that side out.",
    in_files=" An ID is needed only where two nurses share a name.",
    on_period={
        "required": "name or id, grade",
        "guide": "A row for each nurse, with her hours a week. Owes has the hours that she is "
        "behind at the start. Works has her only shifts, if she does not work them all. Groups are "
        "roles of your own, such as In charge, and may overlap.",
    },
)

CHANGES = Part(
    "changes",
    "Contract changes",
    "contract change, changes to contracts",
    ContractChange,
    [
        NURSE,
        Field(
            "from",
            "date",
            "from, first day, start, starts, start date, date from, date",
            "The first day of the new contract.",
            doc="The first day of [her new contract](hours.md#a-contract-that-changes).",
            needed="the first day of the new contract",
            attribute="starts",
        ),
        _HOURS.but(hint=f"The new hours a week. {_SAME}"),
        GRADE.but(hint=f"The new grade. {_SAME}", spare=""),
        _GROUPS.but(hint=f"All the groups from then, or {CLEARED} for none. {_SAME}"),
        Field(
            "works",
            "words",
            "works, shifts",
            f"The only shifts from then, or {CLEARED} for any. {_SAME}",
        ),
    ],
    required="nurse, from, hours or grade or groups or works",
    layout="nurse from grade groups works hours",
    guide="A row for each date from which a nurse has other hours, or another grade, groups or "
    "shifts. Fill in only what changes. Earlier dates keep the old contract.",
    version=2,
)

_LEAVE = "Annual leave, study days and sickness, from the first day to the last."
LEAVE = Part(
    "leave",
    "Leave",
    "annual leave, holidays",
    Leave,
    [
        NURSE,
        Field(
            "from",
            "date",
            "from, first day, start, start date, date from, date",
            "Her first day away, or a range such as 4-8 Jan.",
            needed="the first day of leave",
            attribute="first",
        ),
        Field(
            "to",
            "date",
            "to, last day, end, end date, date to, until",
            "Her last day away. Blank for a single day.",
            needed="the last day of leave",
            attribute="last",
        ),
        Field(
            "kind",
            "choice",
            "kind, type, kind of leave, leave type",
            "annual, study or sick. Blank is annual.",
            choices=lambda ward: [
                *LEAVE_CODES,
                *(own.code for own in ward.codes if own.means in LEAVE_CODES),
            ],
            strict=lambda ward: not (ward.kind.has_own_shifts or ward.codes),
            on_period={"doc": "Also one of your own codes for leave."},
        ),
        Field(
            "hours",
            "number",
            "hours",
            "Optional: the hours of all its days together. Blank is those that fall due on them.",
            doc="Those of the whole entry. Blank is "
            "[those that fall due on its dates](hours.md#leave-and-absence).",
            kind=PERIOD,
        ),
    ],
    required="nurse, from",
    guide=f"{_LEAVE} Each day takes one shift off the days that she owes that week.",
    on_period={
        "guide": f"{_LEAVE} Each day counts the hours that fall due on it, unless you give the "
        "hours: a seventh of her week, or an equal part on each of her working days."
    },
)

_SPAN = Field("", "date", version=2, late=True)
_WISH = "What a nurse would like on a date or, with a weekday in its place, every week"
_STRENGTHS = (
    'Strength runs from 1 (slight) to 5 (strong). A "must" is always met, even if that takes bank '
    "staff."
)
REQUESTS = Part(
    "requests",
    "Requests",
    "request, request grid, requests grid, grid",
    Request,
    [
        NURSE,
        Field(
            "date",
            "dates",
            "date, date or weekday, when",
            "A date, a range, or a weekday for every week.",
            needed="the date, or a weekday",
            choices=WEEKDAYS,
            strict=False,
        ),
        Field("weekday", "choice", "weekday, day"),
        Field(
            "want",
            "words",
            "want, wants, request, shift",
            'off, early, late, day (either day shift) or night. "no night" avoids that shift.',
            needed="what she wants, such as off",
            width=10,
            choices=get_args(Want),
            strict=False,
            on_period={
                "hint": 'off, or codes with commas between. "no {last}" avoids that shift.',
                "doc": "One or more words, any of which grants it. With `no` in front, any of them "
                "refuses it.",
                "width": 12,
                "choices": usual_wants,
            },
        ),
        Field("avoid", "words", "avoid, avoids"),
        STRENGTH.but(
            hint=f"1 (slight) to 5 (strong), or must. Blank is {USUAL_STRENGTH}.",
            needed="1 to 5, or must",
        ),
        _SPAN.but(
            name="from",
            spelt="from",
            attribute="first",
            hint="Optional, with a weekday: its first date.",
        ),
        _SPAN.but(
            name="to",
            spelt="to, until",
            attribute="last",
            hint="Optional, with a weekday: its last date.",
        ),
    ],
    required="nurse, date or weekday, want or avoid",
    layout="nurse date want strength from to",
    guide=f'{_WISH}. To avoid a shift, write such as "no night". {_STRENGTHS}',
    on_period={
        "guide": f'{_WISH}: off, or one or more codes. To avoid a shift, write "no" before its '
        f"code. {_STRENGTHS}"
    },
)
