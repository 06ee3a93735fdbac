"""The table for a ward's settings: its own few, and those that declare themselves."""

from datetime import date, time

from offduty.files.dates.forms import ORDERS
from offduty.files.ward_formats.parts.field import Field, Holds, Part
from offduty.files.ward_formats.words import key
from ward_model.shifts import WEEKDAYS
from ward_model.ward.declaration import Setting, settings_of
from ward_model.ward.rules import Rules
from ward_model.ward.settings import ShiftTimes, Weights

GROUPS: dict[str, type] = {"rules": Rules, "weights": Weights, "times": ShiftTimes}
_HOLDS: dict[type, Holds] = {
    bool: "yes or no",
    int: "whole",
    float: "number",
    time: "time",
    date: "date",
}


def _field(declared: Setting) -> Field:
    field = Field(declared.name, "text", key(declared.name), declared.hint)
    if declared.choices == WEEKDAYS and declared.default == ():
        return field.but(holds="weekdays")
    if declared.choices:
        meanings = {choice.casefold(): choice for choice in declared.choices}
        return field.but(holds="choice", choices=declared.choices, meanings=meanings)
    choices = ("yes", "no") if bool in declared.types else ()
    return field.but(holds=_HOLDS.get(declared.types[0], "text"), choices=choices)


WARD_SETTINGS = (
    Field("name", "text", "ward name, name, ward", "Shown at the top of the roster."),
    Field(
        "week_start",
        "date",
        "week start, start, start date, first day, week commencing, week beginning",
        "The first day of the roster, usually a Monday.",
        on_period={
            "title": "Start",
            "hint": "The first day of the roster, which may be any weekday.",
        },
    ),
    Field(
        "days",
        "text",
        "days, length, period, days in a roster",
        'The dates in a roster, or "month" to run to the same day of the next.',
    ),
    Field(
        "date_order",
        "choice",
        "date order",
        "How to read a date typed as 4/1/2027. Automatic goes by the other dates.",
        choices=("automatic", *ORDERS),
    ),
)
GROUP_FIELDS = {name: list(map(_field, settings_of(group))) for name, group in GROUPS.items()}
SETTING_FIELDS = {
    field.name: field for fields in (WARD_SETTINGS, *GROUP_FIELDS.values()) for field in fields
}

SETTINGS = Part(
    "settings",
    "Settings",
    "rules, ward settings",
    None,
    [
        Field("setting", "text", "setting, settings, name, key, rule"),
        Field("value", "text", "value, values"),
        Field("meaning", "text", "what it means"),
    ],
    required="setting, value",
    guide="The ward's name and the first day of the roster. The rest may stay as they are.",
    on_period={
        "guide": "The ward's name, the first day and the length of the roster, and its rules on "
        "rest and hours. These are your ward's own settings, and offduty knows no law or policy."
    },
)
