"""One table of fields for each part of a ward.

Its JSON, its sheet, its form on the page and its reference in the docs all come from that table.
After a change here, run docs/reference_tables.py.
"""

from collections.abc import Iterator
from typing import Any

from offduty.files.ward_formats.parts.field import Part
from offduty.files.ward_formats.parts.own_rules import OWN_RULES
from offduty.files.ward_formats.parts.readings import READINGS
from offduty.files.ward_formats.parts.staff import CHANGES, GRADES, LEAVE, REQUESTS, STAFF
from offduty.files.ward_formats.parts.work import CODES, DEMAND, HOLIDAYS, NO_TIME, SHIFTS
from ward_model.shifts import WEEKDAYS
from ward_model.ward.codes import ShiftType
from ward_model.ward.model import Leave, Request, Ward

# In the order of reading and of JSON: each names only those before it.
LISTS = (
    GRADES,
    SHIFTS,
    CODES,
    STAFF,
    DEMAND,
    LEAVE,
    REQUESTS,
    HOLIDAYS,
    *OWN_RULES,
    CHANGES,
    READINGS,
)
IN_SHEET_ORDER = (
    SHIFTS,
    STAFF,
    GRADES,
    DEMAND,
    LEAVE,
    REQUESTS,
    CHANGES,
    *OWN_RULES,
    HOLIDAYS,
    CODES,
    READINGS,
)
IN_FAULT_ORDER = (
    STAFF,
    CHANGES,
    DEMAND,
    LEAVE,
    REQUESTS,
    SHIFTS,
    CODES,
    *OWN_RULES,
    HOLIDAYS,
    GRADES,
    READINGS,
)

Values = dict[str, Any]  # by the names of a part's fields


def entries_of(ward: Ward, part: Part) -> Iterator[tuple[Any, Values]]:
    """Each of the ward's entries in that part, with the values of its fields."""
    if part.name == CHANGES.name:
        for nurse in ward.nurses:
            for change in nurse.changes:
                yield change, values_of(part, change) | {"nurse": nurse.id}
    elif part.make:
        yield from ((entry, values_of(part, entry)) for entry in getattr(ward, part.name))
    else:
        for rank, entry in enumerate(getattr(ward, part.name), 1):
            yield entry, {part.fields[0].name: entry, "rank": rank}


def values_of(part: Part, entry: object) -> Values:
    values = {
        field.name: getattr(entry, field.attribute or field.name, None) for field in part.fields
    }
    if isinstance(entry, Leave):
        values["kind"] = entry.code or entry.kind
    elif isinstance(entry, ShiftType) and not entry.work and entry.start == entry.end == NO_TIME:
        values |= {"start": None, "end": None}
    elif isinstance(entry, Request) and isinstance(entry.when, int):
        values["weekday"] = WEEKDAYS[entry.when]
    elif isinstance(entry, Request):
        values["date"] = entry.when
    return values


def uses_later_fields(ward: Ward, part: Part) -> bool:
    """Whether any entry has a field that the part's first format lacks."""
    later = part.on(ward.kind).later_fields
    entries = getattr(ward, part.name) if later else ()
    usual, attributes = part.defaults, {name: part[name].attribute or name for name in later}
    return any(
        getattr(entry, attribute, None) not in (None, (), usual.get(name))
        for entry in entries
        for name, attribute in attributes.items()
    )
