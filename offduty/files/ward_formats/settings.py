"""The settings in a draft, as the ward's rules, weights and shift times."""

from collections.abc import Callable
from dataclasses import replace
from datetime import time
from typing import Any, TypeVar

from offduty.files.cells import (
    clean,
    clock_time,
    decimal_number,
    fold,
    whole_number,
)
from offduty.files.ward_formats.draft import Draft
from offduty.files.ward_formats.weekdays import read_weekdays
from offduty.files.ward_formats.words import NOTHING, yes_or_no
from ward_model.errors import InputError
from ward_model.shifts import WEEKDAYS
from ward_model.validation.ward import time_zones
from ward_model.ward.declaration import Setting, settings_of
from ward_model.ward.rules import Rules
from ward_model.ward.settings import ShiftTimes, Weights

Group = TypeVar("Group", Rules, Weights, ShiftTimes)

GROUPS: dict[str, type] = {"rules": Rules, "weights": Weights, "times": ShiftTimes}
SETTINGS = {declared.name: declared for group in GROUPS.values() for declared in settings_of(group)}
SETTING_NAMES = {
    name: tuple(declared.name for declared in settings_of(group)) for name, group in GROUPS.items()
}
_CONVERTERS: dict[object, Callable[[object], object]] = {
    bool: yes_or_no,
    int: whole_number,
    float: decimal_number,
    time: clock_time,
}


def read_settings(draft: Draft, group: Group) -> Group:
    """`group` with each setting that the draft gives. A faulty one keeps its old value."""
    for declared in settings_of(group):
        if draft.settings.has(name := declared.name):
            cell = draft.settings.cell(name)
            value: Any = draft.read(cell, "its value", _converter(declared), declared.default)
            try:
                group = replace(group, **{name: value})
            except InputError as error:
                draft.fault(cell.place, error.faults[0].message)
    return group


def _converter(declared: Setting) -> Callable[[object], object]:
    if declared.name == "time_zone":
        return _time_zone
    if isinstance(declared.default, tuple) and declared.choices == WEEKDAYS:
        return read_weekdays
    convert = _CONVERTERS.get(declared.types[0], fold)
    if declared.default is None:
        return lambda value: None if fold(value) in NOTHING else convert(value)
    return convert


def _time_zone(value: object) -> str:
    if clean(value) == ShiftTimes.time_zone:
        return ShiftTimes.time_zone
    typed = fold(value).replace(" ", "_")
    return next((zone for zone in time_zones() if zone.casefold() == typed), clean(value))
