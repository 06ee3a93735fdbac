"""The offduty-ward/1 format, read into a draft."""

from collections.abc import Iterator, Sequence

from offduty.files.cells import Cell, quoted
from offduty.files.ward_formats.draft import Draft, Entry
from offduty.files.ward_formats.settings import SETTING_NAMES
from ward_model.errors import Fault, InputError, nearest, suggestion
from ward_model.validation import size_faults

FORMAT = "offduty-ward/1"

_LISTS = ("grades", "nurses", "demand", "leave", "requests")
_REQUEST = ("nurse", "date", "weekday", "want", "strength")
_NURSE = ("id", "name", "grade", "days", "nights", "prefers", "mixed", "starts", "ends")


def draft_from_json(document: object, source: str) -> Draft:
    if not isinstance(document, dict):
        raise InputError(f'This is not a ward. A ward starts {{"format": "{FORMAT}".', source)
    if (found := document.get("format", FORMAT)) != FORMAT:
        cure = f'Give a ward file, whose format is "{FORMAT}".'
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
        top = self._fields(document, "", ("format", "name", "week_start", *_LISTS, *SETTING_NAMES))
        if "format" not in top:
            draft.fault("format", f'This is missing. Add "format": "{FORMAT}".')
        draft.settings = _entry(top, "", "week_start", optional=("name",))
        for group, names in SETTING_NAMES.items():
            if top.get(group) is not None:
                settings = self._fields(top[group], group, names)
                draft.settings.cells |= _entry(settings, group, optional=names).cells
        for name in ("grades", "nurses", "demand"):
            if top.get(name) is None:
                draft.fault(name, f'This is missing. Add "{name}": [...].')
        draft.has_staff = isinstance(top.get("nurses"), list)
        draft.grades = [_cell(*item) for item in self._items(top.get("grades"), "grades")]
        draft.nurses = [self._nurse(*item) for item in self._objects(top, "nurses")]
        draft.demand = [self._demand(*item) for item in self._objects(top, "demand")]
        draft.leave = [self._leave(*item) for item in self._objects(top, "leave")]
        draft.requests = [self._request(*item) for item in self._objects(top, "requests")]
        return draft

    def _nurse(self, item: object, place: str) -> Entry:
        found = self._fields(item, place, _NURSE)
        optional = ("name", "prefers", "starts", "ends")
        entry = _entry(found, place, "id", "grade", "days", "nights", optional=optional)
        entry.cells["mixed"] = Cell(None, f"{place}.mixed")
        for week, spot in self._objects(found, "mixed", f"{place}."):
            sides = ("days", "nights")
            entry.parts.append(_entry(self._fields(week, spot, sides), spot, *sides))
        return entry

    def _demand(self, item: object, place: str) -> Entry:
        found = self._fields(item, place, ("shift", "grade", "counts", "date", "count"))
        if "date" in found or "count" in found:
            if "counts" in found:
                self.draft.fault(place, 'Give "counts" for every week, or a "date" and "count".')
            return _entry(found, place, "shift", "grade", "date", "count")
        entry = _entry(found, place, "shift", "grade")
        entry.cells["counts"] = Cell(None, f"{place}.counts")
        for count, spot in self._items(found.get("counts"), f"{place}.counts"):
            entry.parts.append(Entry(spot, {"count": _cell(count, spot)}))
        return entry

    def _leave(self, item: object, place: str) -> Entry:
        found = self._fields(item, place, ("nurse", "from", "to", "kind"))
        return _entry(found, place, "nurse", "from", "to", optional=("kind",))

    def _request(self, item: object, place: str) -> Entry:
        found = self._fields(item, place, (*_REQUEST, "avoid"))
        entry = _entry(found, place, *_REQUEST)
        avoid, spot = found.get("avoid"), f"{place}.avoid"
        entry.cells["avoid"] = _cell(avoid, spot)
        if isinstance(avoid, list):
            entry.cells["avoid"] = Cell(None, spot)
            entry.parts = [Entry(x[1], {"avoid": _cell(*x)}) for x in self._items(avoid, spot)]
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
    return Entry(place, {name: _cell(found.get(name), prefix + name) for name in names})


def _cell(value: object, place: str) -> Cell:
    if isinstance(value, list | dict | bool):
        what = {list: "a list", bool: "true or false"}.get(type(value), "an object")
        return Cell(None, place, f"This is {what}. Write text or a number here.")
    return Cell(value, place)
