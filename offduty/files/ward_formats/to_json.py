"""A ward as JSON, one entry to a line. Defaults are left out."""

import json
from datetime import date, time

from offduty.files.ward_formats.others import KINDS
from offduty.files.ward_formats.parts import LISTS, Values, values_of
from offduty.files.ward_formats.parts.field import WHO, Part
from offduty.files.ward_formats.parts.settings import GROUPS
from offduty.files.ward_formats.parts.staff import CHANGES
from offduty.files.ward_formats.parts.work import DEMAND
from offduty.files.ward_formats.versions import FIRST_FORMAT, format_of
from ward_model.shifts import SHIFT_CODES
from ward_model.ward.declaration import changed_settings
from ward_model.ward.model import Nurse, Request, Ward
from ward_model.ward.rows import HOURS, WEEKENDS, ShiftDemand, Who, WorkLimit


def ward_json(ward: Ward) -> str:
    version = format_of(ward)
    start = "week_start" if version == FIRST_FORMAT else "start"
    heading = {"format": version, "name": ward.name, start: ward.start, "days": ward.days}
    heading |= {"grades": ward.grades, "holidays": ward.holidays or None}
    members = [f' "{name}": {_line(value)}' for name, value in heading.items() if value is not None]
    for part in (part.on(ward.kind) for part in LISTS if part.make and part is not CHANGES):
        lines = [f"  {_line(_object(ward, part, entry))}" for entry in getattr(ward, part.name)]
        if lines:
            members.append(f' "{part.name}": [\n' + ",\n".join(lines) + "\n ]")
        elif part.version == 1:
            members.append(f' "{part.name}": []')
    for name in GROUPS:
        group = getattr(ward, name)
        if changed := {one.name: getattr(group, one.name) for one in changed_settings(group)}:
            members.append(f' "{name}": {_line(changed)}')
    return "{\n" + ",\n".join(members) + "\n}\n"


def _plain(value: date | time | Who | int) -> object:
    if isinstance(value, Who):
        return {kind: name for kind in KINDS if (name := getattr(value, kind))}
    if isinstance(value, time):
        return value.isoformat("minutes")
    if isinstance(value, date):
        return value.isoformat()
    return int(value) if value == int(value) else float(value)  # such as one of NumPy's


_line = json.JSONEncoder(ensure_ascii=False, default=_plain).encode


def _object(ward: Ward, part: Part, entry: object) -> Values:
    values, defaults = values_of(part, entry), part.defaults
    if isinstance(entry, Nurse):
        values["mixed"] = tuple({"days": days, "nights": nights} for days, nights in entry.mixed)
        values["changes"] = tuple(_object(ward, CHANGES, change) for change in entry.changes)
    elif isinstance(entry, Request):
        values |= _wish(entry)
    elif isinstance(entry, ShiftDemand):
        values = _numbers(ward, entry) | {
            field.name: values[field.name] for field in (DEMAND["post"], *WHO)
        }
    elif isinstance(entry, WorkLimit):
        defaults = defaults | {"per": None}  # always given
        if any(map(entry.counts, (HOURS, WEEKENDS, "work", "off"))):
            values["count"] = entry.count[0]
    return {
        name: value for name, value in values.items() if value not in (None, "", defaults.get(name))
    }


def _numbers(ward: Ward, row: ShiftDemand) -> Values:
    """One number stands for seven that are the same."""
    weeks = {"counts": row.week("counts"), "most": row.week("most")}
    numbers = {
        name: week[0] if len(set(week)) == 1 else week or None for name, week in weeks.items()
    }
    if row.date and weeks["counts"]:
        numbers["counts"] = weeks["counts"][ward.demand_weekday(row.date)]
    return {"shifts": row.shifts, "date": row.date, **numbers}


def _wish(request: Request) -> Values:
    if request.word.startswith("no "):
        shift = request.word.removeprefix("no ")
        return {"want": None, "avoid": [SHIFT_CODES.get(shift, shift)]}
    return {"want": None, "avoid": request.want} if request.avoid else {"avoid": None}
