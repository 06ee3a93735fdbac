"""Reading a ward's settings: its name and length, and its rules, weights and shift times."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from offduty.files.cells import CellError, clean, fold, quoted, whole_number
from offduty.files.ward_formats.parts.settings import GROUPS, SETTING_FIELDS
from offduty.files.ward_formats.reader import EntryReader
from offduty.files.ward_formats.words import NOTHING, key
from ward_model.errors import InputError
from ward_model.messages.ward_files import Entries
from ward_model.validation.ward import time_zones
from ward_model.ward.declaration import settings_of
from ward_model.ward.settings import ShiftTimes

_A_MONTH = ("month", "a month", "1 month", "one month", "calendar month", "monthly")


def read_settings(reader: EntryReader) -> dict[str, Any]:
    """As arguments of `Ward`."""
    raw, settings = reader.raw, reader.raw.settings
    name = reader.value(settings, SETTING_FIELDS["name"]) or ""
    return {
        "name": name if "name" in settings.cells else Path(raw.source).stem,
        "days": raw.read(settings.cell("days"), "", _length, None)
        if settings.has("days")
        else None,
        **{name: _with_settings(reader, group()) for name, group in GROUPS.items()},
    }


def _with_settings(reader: EntryReader, group: Any) -> Any:
    """`group` with each setting that the file gives. A faulty one keeps its default."""
    raw = reader.raw
    for declared in settings_of(group):
        name, cell = declared.name, raw.settings.cell(declared.name)
        says_none = declared.default is None and not cell.problem and fold(cell.value) in NOTHING
        if cell.blank or says_none:
            continue
        convert = _time_zone if name == "time_zone" else reader.converter(SETTING_FIELDS[name])
        try:
            group = replace(group, **{name: raw.read(cell, "", convert, declared.default)})
        except InputError as error:
            raw.fault(cell.place, error.faults[0].what)
    return group


def _length(value: object) -> int | str:
    """The dates in a roster, from such as 28, "4 weeks" or "month"."""
    if key(value) in _A_MONTH:
        return "month"
    if found := re.fullmatch(r"(\d{1,9}) ?(days?|weeks?)", fold(value)):
        return int(found[1]) * (7 if found[2].startswith("week") else 1)
    try:
        return whole_number(value)
    except CellError:
        raise CellError(Entries.NOT_A_LENGTH(value=quoted(value))) from None


def _time_zone(value: object) -> str:
    if clean(value) == ShiftTimes.time_zone:
        return ShiftTimes.time_zone
    typed = fold(value).replace(" ", "_")
    return next((zone for zone in time_zones() if zone.casefold() == typed), clean(value))
