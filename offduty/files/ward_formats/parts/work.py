"""The tables for a ward's shifts, codes and holidays, and its demand."""

from datetime import time

from offduty.files.ward_formats.parts.field import GRADE, WHO, Field, Part
from ward_model.shifts import LEAVE_CODES, SHIFT_CODES
from ward_model.ward.codes import OFF_WORD, OwnCode, ShiftType
from ward_model.ward.rows import ShiftDemand

NO_TIME = time(0)  # the start and the end of a paid day off that gives neither

SHIFTS = Part(
    "shifts",
    "Shifts",
    "shift types, shift times",
    ShiftType,
    [
        Field(
            "code",
            "text",
            "code, shift code, shift",
            "What the roster shows, such as LD.",
            needed="its code, such as LD",
            width=10,
        ),
        Field(
            "name",
            "text",
            "name, shift name, description",
            doc="Blank is its code.",
            width=20,
            grows=True,
        ),
        Field(
            "start",
            "time",
            "start, starts, start time, from",
            "A shift belongs to the date on which it starts.",
            needed="its start, such as 07:30",
            spare=time(0),
        ),
        Field(
            "end",
            "time",
            "end, ends, end time, finish, to",
            "A shift that is under way at 03:00 is a night.",
            needed="its end, such as 07:30",
            spare=time(1),
        ),
        Field(
            "hours",
            "number",
            "hours, paid hours",
            "Paid hours, which may be 0. Blank is all from the start to the end.",
        ),
        Field(
            "ends_next_day",
            "yes or no",
            "ends next day, ends the next day",
            "Optional: yes for a shift of over 24 hours.",
            doc="`yes` for a shift of over 24 hours. A shift that is paid over four hours more "
            "than it lasts must say `yes` or `no`.",
            choices=("yes", "no"),
        ),
        Field(
            "rest_after",
            "number",
            "rest after, hours of rest after",
            "Optional: the least hours of rest after it, in place of the ward's. 0 for a sleep-in.",
            width=11,
            late=True,
        ),
        Field(
            "work",
            "yes or no",
            "is work, work",
            "Optional: no for a paid day off, which is rest for every rule and needs no times.",
            choices=("yes", "no"),
            width=10,
            late=True,
        ),
    ],
    required="code, start, end",
    guide="A row for each of your shifts, with its code, its times and its paid hours. A shift "
    "belongs to the date on which it starts, and is a night if it is under way at 03:00.",
    version=2,
)

CODES = Part(
    "codes",
    "Codes",
    "own codes",
    OwnCode,
    [
        Field(
            "code", "text", "code, spelling", "A code of your own, such as MAT.", needed="the code"
        ),
        Field(
            "means",
            "text",
            "means, meaning",
            "annual, study or sick. Or the code of which it is a spelling.",
            doc="`annual`, `study` or `sick` for a kind of leave. Or the code, or `off`, of which "
            "it is a spelling.",
            needed="what it means",
            choices=lambda ward: (*LEAVE_CODES, *ward.code_table.shifts, OFF_WORD),
            strict=False,
        ),
        Field("name", "text", "name, description", "Optional, for the key.", width=26, grows=True),
    ],
    required="code, means",
    guide="Codes of your own. One that means annual, study or sick is a kind of leave, such as "
    "MAT. One that means another code is a spelling of it. Yours come before the built-in ones.",
    version=2,
)

HOLIDAYS = Part(
    "holidays",
    "Public holidays",
    "bank holidays",
    None,
    [
        Field(
            "date",
            "dates",
            "date, dates",
            "It takes Sunday's demand.",
            doc="It takes Sunday's demand, and working it is shared fairly.",
            needed="the date",
        ),
        Field("name", "text", "name, holiday"),
    ],
    required="date",
    layout="date",
    guide="Dates that take Sunday's demand. Working them is shared fairly.",
    version=2,
)

DEMAND = Part(
    "demand",
    "Demand",
    "cover, dated demand",
    ShiftDemand,
    [
        Field(
            "shift",
            "text",
            "shift",
            "One or several, as in E, LD.",
            doc="`early`, `late` or `night`.",
            needed="the shift: early, late or night",
            width=10,
            choices=tuple(SHIFT_CODES),
            on_period={
                "spelt": "shifts, shift",
                "doc": "One code or several. The row counts the nurses on any of them.",
                "choices": lambda ward: ward.code_table.worked,
            },
        ),
        Field("shifts", "words", needed="its shifts"),
        GRADE.but(
            hint="The counts include the nurses of higher grades.",
            needed="the grade",
            title="Grade or higher",
        ),
        Field(
            "date",
            "dates",
            "date, on date",
            "For one day only. Leave the weekdays blank.",
            doc="A date or a range, in a row of its own with the weekdays blank.",
            title="On date",
        ),
        Field(
            "count",
            "whole",
            "count, number, needed",
            "Replaces the usual count on that date.",
            on_period={"doc": "Replaces the usual row with the same shifts, staff and strength."},
        ),
        Field("counts", "week", hint="The least nurses on these shifts, every week."),
        Field(
            "most",
            "numbers",
            "most, at most",
            "Optional: the most nurses. One number, or 7 from Monday.",
            version=2,
            on_period={"spelt": "most, at most, max, maximum"},
        ),
        Field(
            "post",
            "text",
            "post",
            "Optional: a post that so many hold, such as In charge. Nobody holds two at once.",
            doc="Optional: [a post](own-rules.md#posts) that so many hold, such as `In charge`.",
            width=14,
            grows=True,
            version=2,
            late=True,
        ),
        *(field.but(spelt=field.name, version=2) for field in WHO[1:]),
    ],
    required="shift, grade",
    layout="shift grade counts date count most group nurse strength post",
    guide="The nurses that each shift needs. A row counts that grade or higher, so the lowest "
    "grade's row is the whole shift. To change one day, add a row with only a date and a count.",
    on_period={
        "required": "shift",
        "layout": "shift grade group post counts most strength date count nurse",
        "guide": "The least nurses on any of a row's shifts, the most, or both. A grade counts "
        "that grade or higher, and a group only its nurses. With a strength in place of must, the "
        "row is a preference. To change one day, add a row with a date and a count. With a "
        "post, the roster names who holds it.",
    },
)
