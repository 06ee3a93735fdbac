"""The offduty-ward formats, sorted into entries."""

from collections.abc import Collection, Iterable, Iterator

from offduty.files.cells import Cell, quoted
from offduty.files.ward_formats.others import KINDS
from offduty.files.ward_formats.parts import IN_FAULT_ORDER
from offduty.files.ward_formats.parts.field import Field, Part
from offduty.files.ward_formats.parts.own_rules import OWN_RULES, PAIRS
from offduty.files.ward_formats.parts.settings import GROUP_FIELDS, SETTING_FIELDS
from offduty.files.ward_formats.parts.staff import CHANGES, GRADES, REQUESTS, STAFF
from offduty.files.ward_formats.parts.work import DEMAND, SHIFTS
from offduty.files.ward_formats.raw import RawEntry, RawWard
from offduty.files.ward_formats.versions import FIRST_FORMAT, SECOND_FORMAT
from offduty.files.ward_formats.words import CLEARED
from ward_model.errors import Fault, InputError, nearest, suggestion
from ward_model.messages.ward_files import Calendar, WardFiles, WardJson
from ward_model.messages.wards import OwnRules
from ward_model.shifts import WEEKDAYS
from ward_model.validation.ward import size_faults
from ward_model.ward.kind import PERIOD, WEEKLY

Object = dict[str, object]

_LISTS = {part.name: part for part in (GRADES, *IN_FAULT_ORDER) if part is not CHANGES}
_TOP = ("format", "name", "week_start", "start", "days", "time_zone", "to_confirm")
_MIXED_WEEK = [STAFF["days"], STAFF["nights"]]
_CHANGE = [field for field in CHANGES.fields if field.name != "nurse"]


def raw_from_json(document: object, source: str) -> RawWard:
    if not isinstance(document, dict):
        raise InputError(WardJson.NOT_A_WARD(format=FIRST_FORMAT), source)
    if (found := document.get("format", FIRST_FORMAT)) not in (FIRST_FORMAT, SECOND_FORMAT):
        other = WardJson.OTHER_FORMAT(value=quoted(found), first=FIRST_FORMAT, second=SECOND_FORMAT)
        raise InputError([Fault("format", other)], source)
    sizes = {name: len(items) for name in _LISTS if isinstance(items := document.get(name), list)}
    if too_large := size_faults(sizes):
        raise InputError(too_large, source)
    raw = RawWard(source, Calendar.WRITE_YEAR_FIRST())
    top = _known(raw, document, "", (*_TOP, *_LISTS, *GROUP_FIELDS))
    raw.kind = PERIOD if top.get("shifts") or _has_hours_alone(top.get("nurses")) else WEEKLY
    raw.has_staff = isinstance(top.get("nurses"), list)
    _read_top(raw, top)
    for part in _LISTS.values():
        raw[part].extend(_entries(raw, part, top.get(part.name)))
    return raw


def _read_top(raw: RawWard, top: Object) -> None:
    is_period = raw.kind is PERIOD
    if "format" not in top:
        raw.fault("format", WardJson.NO_FORMAT(format=SECOND_FORMAT if is_period else FIRST_FORMAT))
    raw.settings = _entry(top, "", [SETTING_FIELDS[name] for name in ("name", "days", "time_zone")])
    start = "start" if "start" in top or (is_period and "week_start" not in top) else "week_start"
    raw.settings.cells["week_start"] = _cell(top.get(start), start)
    if {"start", "week_start"} <= top.keys():
        raw.fault("week_start", WardJson.TWO_STARTS())
    for group, fields in GROUP_FIELDS.items():
        if top.get(group) is not None:
            found = _known(raw, top[group], group, [field.name for field in fields])
            raw.settings.cells |= _entry(found, group, fields).cells
    for part in (GRADES, STAFF, DEMAND, SHIFTS):
        if (is_period and not top.get(part.name)) if part is SHIFTS else top.get(part.name) is None:
            raw.fault(part.name, WardJson.NO_LIST(name=part.name))
    if top.get("to_confirm"):
        raw.remark("to_confirm", WardFiles.UNCONFIRMED())


def _entries(raw: RawWard, part: Part, items: object) -> Iterator[RawEntry]:
    if not part.make:
        yield from _bare_entries(raw, items, part.name, part.fields[0].name)
        return
    for found, entry in _objects(raw, items, part.name, part.fields):
        if part in (SHIFTS, *OWN_RULES):  # whose faults may name a field that is missing
            for field in part.fields:
                entry.cells.setdefault(field.name, Cell(None, f"{entry.place}.{field.name}"))
        if part is STAFF:
            _finish_nurse(raw, found, entry)
        elif part is DEMAND:
            _finish_demand(raw, found, entry)
        elif part is REQUESTS:
            _finish_request(raw, found, entry)
        elif part is PAIRS:
            _finish_pair(raw, found, entry)
        yield entry


def _finish_nurse(raw: RawWard, found: Object, nurse: RawEntry) -> None:
    nurse.cells["mixed"] = Cell(None, place := f"{nurse.place}.mixed")
    nurse.items = [week for _, week in _objects(raw, found.get("mixed"), place, _MIXED_WEEK)]
    for given, change in _objects(raw, found.get("changes"), f"{nurse.place}.changes", _CHANGE):
        # An empty list is a change too, to no groups or to every shift.
        for name in (name for name in given if given[name] == []):
            change.cells[name] = Cell(CLEARED, change.cell(name).place)
        change.cells["nurse"] = nurse.cell("id" if nurse.has("id") else "name")
        raw[CHANGES].append(change)


def _finish_demand(raw: RawWard, found: Object, row: RawEntry) -> None:
    """With "shift" its counts run from the ward's first day, and with "shifts" from Monday."""
    counts, place = found.get("counts"), f"{row.place}.counts"
    from_monday = "shifts" in found or raw.kind.has_own_shifts
    row.cells["counts"] = Cell(None, place)
    if "shifts" in found or (from_monday and "shift" not in found):
        row.cells["shift"] = row.cells["shifts"]
    if {"shift", "shifts"} <= found.keys():
        raw.fault(row.place, WardJson.SHIFT_AND_SHIFTS())
    if counts is not None and not isinstance(counts, list) and from_monday and "count" not in found:
        row.cells["count"] = row.cells["counts"] = _cell(counts, place)
    elif "date" in found or "count" in found:
        if "counts" in found:
            raw.fault(row.place, WardJson.COUNTS_AND_DATE())
        for name in ("date", "count"):
            row.cells.setdefault(name, Cell(None, f"{row.place}.{name}"))
    elif from_monday and isinstance(counts, list):
        cells = [_cell(*count) for count in _items(raw, counts, place)]
        if len(cells) != 7:
            raw.fault(place, WardJson.NOT_SEVEN_COUNTS(size=len(cells)))
        row.cells |= zip(WEEKDAYS, cells + [Cell(0, place)] * 7, strict=False)
    else:
        row.items = _bare_entries(raw, counts, place, "count")


def _finish_request(raw: RawWard, found: Object, request: RawEntry) -> None:
    if isinstance(avoid := found.get("avoid"), list) and not raw.kind.has_own_shifts:
        request.items = _bare_entries(raw, avoid, f"{request.place}.avoid", "avoid")
    if request.has("date") and request.has("weekday"):
        raw.fault(request.cell("date").place, WardJson.DATE_AND_WEEKDAY())


def _finish_pair(raw: RawWard, found: Object, pair: RawEntry) -> None:
    """The other side is an object, which its cell holds as (kind, name) items."""
    for name in ("with", "apart"):
        if found.get(name) == {}:
            pair.cells[name] = Cell(None, f"{pair.place}.{name}", OwnRules.NOBODY_NAMED())
        elif isinstance(others := found.get(name), dict):
            place = f"{pair.place}.{name}"
            parts = _known(raw, others, place, KINDS)
            problems = (_cell(part, place).problem for part in parts.values())
            pair.cells[name] = Cell(tuple(parts.items()), place, next(filter(None, problems), None))


def _known(raw: RawWard, item: object, place: str, known: Collection[str]) -> Object:
    """An object's fields. A misspelt one stands in for its near match, to be checked too."""
    if not isinstance(item, dict):
        raw.fault(place, WardJson.NOT_AN_OBJECT())
        return {}
    found = {name: value for name, value in item.items() if name in known}
    for name in [name for name in item if name not in known]:
        unknown = WardJson.UNKNOWN_FIELD(value=quoted(name), cure=suggestion(name, known))
        raw.fault(f"{place}.{name[:60]}" if place else name[:60], unknown)
        if near := nearest(name, known, cutoff=0.75):
            found.setdefault(near, item[name])
    return found


def _items(raw: RawWard, items: object, place: str) -> list[tuple[object, str]]:
    if isinstance(items, list):
        return [(item, f"{place}[{index}]") for index, item in enumerate(items)]
    if items is not None:
        raw.fault(place, WardJson.NOT_A_LIST())
    return []


def _bare_entries(raw: RawWard, items: object, place: str, name: str) -> list[RawEntry]:
    """For a list of values, each of which is its entry's only field."""
    return [RawEntry(at, {name: _cell(item, at)}) for item, at in _items(raw, items, place)]


def _objects(
    raw: RawWard, items: object, place: str, fields: Collection[Field]
) -> Iterator[tuple[Object, RawEntry]]:
    names = [field.name for field in fields]
    for item, at in _items(raw, items, place):
        found = _known(raw, item, at, names)
        if isinstance(item, dict):
            yield found, _entry(found, at, fields)


def _entry(found: Object, place: str, fields: Iterable[Field]) -> RawEntry:
    """It has a cell for each field that is given or needed."""
    cells = {}
    for field in fields:
        if (field.needed or field.name in found) and field.holds not in ("week", "entries"):
            value, at = found.get(field.name), f"{place}.{field.name}" if place else field.name
            if isinstance(value, list) and _may_be_list(field):
                is_flat = not any(_cell(item, "").problem for item in value)
                cell = Cell(tuple(value), at) if is_flat else Cell(None, at, WardJson.NESTED_LIST())
            elif isinstance(value, bool) and field.holds == "yes or no":
                cell = Cell(str(value), at)
            else:
                cell = _cell(value, at)
            cells[field.name] = cell
    return RawEntry(place, cells)


def _may_be_list(field: Field) -> bool:
    """A limit's most may be a list of one, like the list that demand has."""
    lists = ("groups", "words", "rule words", "steps", "weekdays", "days")
    return field.holds in lists or field.name == "most"


def _has_hours_alone(nurses: object) -> bool:
    """Contracts in hours show that a period ward was meant, whose shifts have been left out."""
    listed = nurses if isinstance(nurses, list) else []
    fields = {name for nurse in listed if isinstance(nurse, dict) for name in nurse}
    return "hours" in fields and "days" not in fields


def _cell(value: object, place: str) -> Cell:
    if isinstance(value, list | dict | bool):
        problem = {list: WardJson.A_LIST, bool: WardJson.A_BOOL}.get(
            type(value), WardJson.AN_OBJECT
        )
        return Cell(None, place, problem())
    return Cell(value, place)
