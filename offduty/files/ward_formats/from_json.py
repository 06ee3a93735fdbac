"""The offduty-ward formats, read into a draft."""

from collections.abc import Iterator, Sequence

from offduty.files.cells import Cell, quoted
from offduty.files.ward_formats.draft import UNCONFIRMED, Draft, Entry
from offduty.files.ward_formats.settings import SETTING_NAMES, SETTINGS
from offduty.files.ward_formats.versions import FIRST_FORMAT, SECOND_FORMAT
from offduty.files.ward_formats.words import CLEARED
from ward_model.errors import Fault, InputError, nearest, suggestion
from ward_model.shifts import WEEKDAYS
from ward_model.validation.ward import size_faults

_LISTS = (
    *("grades", "nurses", "demand", "leave", "requests"),
    *("shifts", "codes", "limits", "sequences", "holidays"),
)
_TOP = (
    "format",
    "name",
    "week_start",
    "start",
    "days",
    "time_zone",
    "to_confirm",
    *_LISTS,
    *SETTING_NAMES,
)
_REQUEST = ("nurse", "date", "weekday", "want", "strength")
_NURSE_EXTRAS = (
    *("name", "prefers", "starts", "ends"),
    *("hours", "owes", "groups", "works", "working_days"),
)
_CHANGED = ("hours", "grade", "groups", "works")
_WHO = ("grade", "group", "nurse", "strength")
# The fields that each entry must have, and those that it may.
_FIELDS = {
    "shifts": (("code", "start", "end"), ("name", "hours", "ends_next_day")),
    "codes": (("code", "means"), ("name",)),
    "leave": (("nurse", "from", "to"), ("kind", "hours")),
    "limits": (("count",), ("per", "least", "most", *_WHO)),
    "sequences": (("avoid",), _WHO),
}
_MAY_BE_LISTS = (
    *("shifts", "want", "avoid", "groups", "works", "most"),
    *(name for name in SETTINGS if isinstance(SETTINGS[name].default, tuple)),
)
_YES_OR_NO = ("ends_next_day", *(name for name in SETTINGS if bool in SETTINGS[name].types))


def draft_from_json(document: object, source: str) -> Draft:
    if not isinstance(document, dict):
        raise InputError(f'This is not a ward. A ward starts {{"format": "{FIRST_FORMAT}".', source)
    if (found := document.get("format", FIRST_FORMAT)) not in (FIRST_FORMAT, SECOND_FORMAT):
        cure = f'Give a ward file, whose format is "{FIRST_FORMAT}" or "{SECOND_FORMAT}".'
        raise InputError([Fault("format", f"{quoted(found)} is not a ward's. {cure}")], source)
    sizes = {name: len(items) for name in _LISTS if isinstance(items := document.get(name), list)}
    if too_large := size_faults(sizes):
        raise InputError(too_large, source)
    return _Reader(source).read(document)


class _Reader:
    def __init__(self, source: str) -> None:
        self.draft = Draft(source)

    def read(self, document: object) -> Draft:
        draft = self.draft
        top = self._fields(document, "", _TOP)
        draft.is_period = bool(top.get("shifts")) or _has_hours_alone(top.get("nurses"))
        if "format" not in top:
            own = SECOND_FORMAT if draft.is_period else FIRST_FORMAT
            draft.fault("format", f'This is missing. Add "format": "{own}".')
        draft.settings = _entry(top, "", optional=("name", "days", "time_zone"))
        start = (
            "start"
            if "start" in top or (draft.is_period and "week_start" not in top)
            else "week_start"
        )
        draft.settings.cells["week_start"] = _cell(top.get(start), start)
        if {"start", "week_start"} <= top.keys():
            draft.fault("week_start", 'This is given as "start" too. Keep one.')
        for group, names in SETTING_NAMES.items():
            if top.get(group) is not None:
                settings = self._fields(top[group], group, names)
                draft.settings.cells |= _entry(settings, group, optional=names).cells
        for name in ("grades", "nurses", "demand", *["shifts"] * draft.is_period):
            if top.get(name) is None or (name == "shifts" and not top[name]):
                draft.fault(name, f'This is missing. Add "{name}": [...].')
        if top.get("to_confirm"):
            draft.remark("to_confirm", UNCONFIRMED)
        draft.has_staff = isinstance(top.get("nurses"), list)
        draft.grades = [_cell(*item) for item in self._items(top.get("grades"), "grades")]
        draft.nurses = [self._nurse(*item) for item in self._objects(top, "nurses")]
        draft.demand = [self._demand(*item) for item in self._objects(top, "demand")]
        for name, (required, optional) in _FIELDS.items():
            for item, place in self._objects(top, name):
                found = self._fields(item, place, (*required, *optional))
                getattr(draft, name).append(_entry(found, place, *required, optional=optional))
        for day, place in self._items(top.get("holidays"), "holidays"):
            draft.holidays.append(Entry(place, {"date": _cell(day, place)}))
        draft.requests = [self._request(*item) for item in self._objects(top, "requests")]
        return draft

    def _nurse(self, item: object, place: str) -> Entry:
        found = self._fields(
            item, place, ("id", "grade", "days", "nights", "mixed", "changes", *_NURSE_EXTRAS)
        )
        entry = _entry(found, place, "id", "grade", "days", "nights", optional=_NURSE_EXTRAS)
        entry.cells["mixed"] = Cell(None, f"{place}.mixed")
        for week, spot in self._objects(found, "mixed", f"{place}."):
            sides = ("days", "nights")
            entry.parts.append(_entry(self._fields(week, spot, sides), spot, *sides))
        for change, spot in self._objects(found, "changes", f"{place}."):
            parts = self._fields(change, spot, ("from", *_CHANGED))
            # An empty list is a change too, to no groups or to every shift.
            parts = {name: CLEARED if value == [] else value for name, value in parts.items()}
            self.draft.changes.append(dated := _entry(parts, spot, "from", optional=_CHANGED))
            dated.cells["nurse"] = entry.cell("id" if entry.has("id") else "name")
        return entry

    def _demand(self, item: object, place: str) -> Entry:
        """With "shift" its counts run from the ward's first day, and with "shifts" from Monday."""
        extras = ("date", "count", "most", *_WHO)
        found = self._fields(item, place, ("shift", "shifts", "counts", *extras))
        entry, counts = _entry(found, place, "shift", "grade", optional=extras), found.get("counts")
        spot, several = f"{place}.counts", "shifts" in found or self.draft.is_period
        entry.cells["counts"] = Cell(None, spot)
        if "shifts" in found or (several and "shift" not in found):
            entry.cells["shift"] = entry.cells["shifts"] = _entry(found, place, "shifts").cell(
                "shifts"
            )
        if {"shift", "shifts"} <= found.keys():
            self.draft.fault(place, 'Give "shift" or "shifts", not both.')
        if counts is not None and not isinstance(counts, list) and several and "count" not in found:
            entry.cells["count"] = entry.cells["counts"] = _cell(counts, spot)
        elif "date" in found or "count" in found:
            if "counts" in found:
                self.draft.fault(place, 'Give "counts" for every week, or a "date" and "count".')
            entry.cells |= _entry(found, place, "date", "count").cells
        elif several and isinstance(counts, list):
            cells = [_cell(*count) for count in self._items(counts, spot)]
            if len(cells) != 7:
                self.draft.fault(
                    spot, f"There are {len(cells)} counts. Give one, or 7 from Monday."
                )
            entry.cells |= zip(WEEKDAYS, cells + [Cell(0, spot)] * 7, strict=False)
        else:
            entry.parts = [Entry(x[1], {"count": _cell(*x)}) for x in self._items(counts, spot)]
        return entry

    def _request(self, item: object, place: str) -> Entry:
        found = self._fields(item, place, (*_REQUEST, "avoid"))
        entry = _entry(found, place, *_REQUEST, "avoid")
        if isinstance(avoid := found.get("avoid"), list) and not self.draft.is_period:
            items = self._items(avoid, f"{place}.avoid")
            entry.parts = [Entry(x[1], {"avoid": _cell(*x)}) for x in items]
        if entry.has("date") and entry.has("weekday"):
            self.draft.fault(entry.cell("date").place, 'Give a "date" or a "weekday", not both.')
        return entry

    def _fields(self, item: object, place: str, known: Sequence[str]) -> dict[str, object]:
        """An object's fields. A misspelt one stands in for its near match, to be checked too."""
        if not isinstance(item, dict):
            self.draft.fault(place, "This is not an object. Write it as {...}.")
            return {}
        found = {name: value for name, value in item.items() if name in known}
        for name in [name for name in item if name not in known]:
            spot = f"{place}.{name[:60]}" if place else name[:60]
            self.draft.fault(spot, f"Unknown field {quoted(name)}. {suggestion(name, known)}")
            if near := nearest(name, known, cutoff=0.75):
                found.setdefault(near, item[name])
        return found

    def _items(self, items: object, place: str) -> list[tuple[object, str]]:
        if isinstance(items, list):
            return [(item, f"{place}[{index}]") for index, item in enumerate(items)]
        if items is not None:
            self.draft.fault(place, "This is not a list. Write it as [...].")
        return []

    def _objects(
        self, owner: dict[str, object], name: str, prefix: str = ""
    ) -> Iterator[tuple[object, str]]:
        for item, place in self._items(owner.get(name), prefix + name):
            if isinstance(item, dict):
                yield item, place
            else:
                self._fields(item, place, ())


def _entry(
    found: dict[str, object], place: str, *required: str, optional: Sequence[str] = ()
) -> Entry:
    names = [*required, *(name for name in optional if name in found)]
    prefix = f"{place}." if place else ""
    cells = {}
    for name in names:
        value = found.get(name)
        may_be_list = name in _MAY_BE_LISTS or (name == "count" and place.startswith("limits"))
        if may_be_list and isinstance(value, list):
            problems = (_cell(item, "").problem for item in value)
            problem = "Write only text or numbers in this list." * any(problems)
            cells[name] = Cell(None if problem else tuple(value), prefix + name, problem)
        elif name in _YES_OR_NO and isinstance(value, bool):
            cells[name] = Cell(str(value), prefix + name)
        else:
            cells[name] = _cell(value, prefix + name)
    return Entry(place, cells)


def _has_hours_alone(nurses: object) -> bool:
    """Contracts in hours show that a period ward was meant, whose shifts have been left out."""
    listed = [x for x in nurses if isinstance(x, dict)] if isinstance(nurses, list) else []
    return any("hours" in x for x in listed) and not any("days" in x for x in listed)


def _cell(value: object, place: str) -> Cell:
    if isinstance(value, list | dict | bool):
        what = {list: "a list", bool: "true or false"}.get(type(value), "an object")
        return Cell(None, place, f"This is {what}. Write text or a number here.")
    return Cell(value, place)
