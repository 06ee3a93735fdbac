"""A ward laid out as forms to fill in, each from its part's table."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from offduty.files.spreadsheets.form import SPARE_ROWS, Column, DropDown, Form, Lookup, Value
from offduty.files.ward_formats.others import others_cells
from offduty.files.ward_formats.parts import IN_SHEET_ORDER, Values, entries_of, uses_later_fields
from offduty.files.ward_formats.parts.field import NURSE, Field, Holds, Part
from offduty.files.ward_formats.parts.readings import READINGS
from offduty.files.ward_formats.parts.settings import SETTING_FIELDS, SETTINGS
from offduty.files.ward_formats.parts.staff import GRADES, REQUESTS, STAFF, usual_wants
from offduty.files.ward_formats.parts.work import SHIFTS
from offduty.files.ward_formats.words import CLEARED, names_of
from offduty.files.ward_sheets.headings import REQUEST_GRID
from ward_model.limits import MAX_GRADES
from ward_model.messages.formats import counted
from ward_model.shifts import WEEKDAYS, dates_from
from ward_model.ward.codes import OFF_WORD
from ward_model.ward.declaration import settings_of
from ward_model.ward.kind import PERIOD
from ward_model.ward.model import Demand, Nurse, Request, Ward
from ward_model.ward.rows import ShiftDemand

_GRID_DAYS, _MOST_GRID_DAYS = 28, 92
# The style and the width of a column, by what it holds. Any other is text, 12 wide.
_LOOKS: dict[Holds, tuple[Any, int]] = {
    "whole": ("number", 8),
    "number": ("number", 8),
    "numbers": ("number", 10),
    "strength": ("number", 10),
    "week": ("number", 6),
    "date": ("date", 16),
    "dates": ("date", 16),
    "time": ("time", 10),
    "choice": ("text", 10),
    "yes or no": ("text", 15),
    "weekdays": ("text", 16),
    "nurse": ("text", 22),
    "grade": ("text", 18),
    "group": ("text", 14),
}


def ward_forms(ward: Ward, in_full: bool = False) -> list[Form]:
    """A weekly ward has the later sheets and columns only `in_full`, or where it uses them."""
    writer = _FormWriter(ward, in_full or ward.kind is PERIOD)
    return [*writer.lists(), writer.settings()]


class _FormWriter:
    def __init__(self, ward: Ward, in_full: bool) -> None:
        self.ward, self.in_full, self.names = ward, in_full, names_of(ward)
        first = 0 if ward.kind.has_own_shifts else ward.start.weekday()
        self.weekdays = WEEKDAYS[first:] + WEEKDAYS[:first]

    def lists(self) -> Iterator[Form]:
        for part in IN_SHEET_ORDER:
            form = self._form(part, self.in_full or uses_later_fields(self.ward, part))
            if form.rows or part.version == 1 or (self.in_full and part not in (SHIFTS, READINGS)):
                yield form
            if part is REQUESTS:
                yield self._grid()

    def settings(self) -> Form:
        ward = self.ward
        values = {"name": ward.name, "week_start": ward.start, "days": ward.days}
        if not (ward.days or ward.kind is PERIOD):
            del values["days"]
        values["date_order"] = "automatic"
        for group in (ward.rules, ward.times, ward.weights):
            for declared in settings_of(group):
                # A weekly ward is spared the defaults of the period method.
                is_usual = ward.kind is PERIOD or not declared.method
                is_listed = declared.version == 1 or (self.in_full and is_usual)
                value = getattr(group, declared.name)
                if value != declared.default or (is_listed and declared.kind in (None, ward.kind)):
                    values[declared.name] = value
        fields = [SETTING_FIELDS[name].on(ward.kind) for name in values]
        rows = [
            (one.heading, self._cells(one, [values[one.name]])[0], one.hint or None)
            for one in fields
        ]
        setting, value, meaning = (field.heading for field in SETTINGS.fields)
        columns = [
            Column(setting, 24, "title"),
            Column(value, _width([ward.name, ward.times.time_zone], 20), "value"),
            Column(meaning, 80, "note"),
        ]
        choices = map(self._choices, fields)
        drop_downs = [DropDown(1, words, row) for row, words in enumerate(choices) if words]
        return Form(SETTINGS.title, columns, rows, drop_downs)

    def _form(self, table: Part, in_full: bool) -> Form:
        ward, part = self.ward, table.on(self.ward.kind)
        fields = list(self._shown_fields(part, in_full))
        entries = [values | self._reworded(entry) for entry, values in entries_of(ward, part)]
        cells = [
            self._cells(
                one, [values.get(one.name) for values in entries], part.defaults.get(one.name)
            )
            for one in fields
        ]
        rows = list(zip(*cells, strict=True))
        columns = list(map(self._column, fields, cells))
        drop_downs = [
            DropDown(fields.index(field), choices, strict=self._is_strict(field, in_full))
            for field in part.fields
            if field in fields and (choices := self._choices(field))
        ]
        frozen = 2 if table is STAFF else 0
        return Form(part.title, columns, rows, drop_downs, frozen_columns=frozen)

    def _is_strict(self, field: Field, in_full: bool) -> bool:
        if field.name == "shift":
            return not in_full  # where a row of demand may name several
        is_strict = field.strict(self.ward) if callable(field.strict) else field.strict
        return is_strict and field.holds != "nurse"  # who may be given by her id

    def _shown_fields(self, part: Part, in_full: bool) -> Iterator[Field]:
        for field in part.columns:
            if field.holds == "week":
                yield from (field.but(name=day, title=day[:3]) for day in self.weekdays)
            elif in_full or field.name not in part.later_fields:
                yield field

    def _reworded(self, entry: object) -> Values:
        """The values that a sheet has in another form than the entry does."""
        if isinstance(entry, Nurse):
            weeks = (
                f"{counted(days, 'day')} + {counted(nights, 'night')}"
                for days, nights in entry.mixed
            )
            return {"mixed": _joined(weeks)}
        if isinstance(entry, Request):
            when = WEEKDAYS[entry.when] if isinstance(entry.when, int) else entry.when
            return {"date": when, "want": [_want(entry)]}
        if isinstance(entry, Demand):
            return dict(zip(self.weekdays, entry.counts, strict=False))
        if isinstance(entry, ShiftDemand):
            counts, most = entry.week("counts"), entry.week("most")
            values = {
                "shift": _joined(entry.shifts),
                "most": most[0] if len(set(most)) == 1 else _joined(most),
            }
            if entry.date and counts:
                return values | {"count": counts[self.ward.demand_weekday(entry.date)]}
            return values | dict(zip(WEEKDAYS, counts, strict=False))
        return {}

    def _cells(self, field: Field, values: list[Any], default: object = None) -> list[Any]:
        """One column's values, as people type them."""
        if field.holds == "nurse":
            return [self.names.get(nurse) for nurse in values]
        if field.holds == "yes or no":
            return [
                None if answer == default else {True: "yes", False: "no"}.get(answer)
                for answer in values
            ]
        if field.holds == "others":
            return others_cells(self.ward, values)
        if field.holds == "days":
            return [_joined(day[:3] if day in WEEKDAYS else day for day in days) for days in values]
        if field.holds == "weekdays":
            return [_joined(day[:3] for day in days) for days in values]
        if field.holds in ("groups", "words", "rule words", "steps"):
            return [None if words == default else _joined(words) or CLEARED for words in values]
        blank = default if field.holds == "number" else ""
        return [None if value == blank else value for value in values]

    def _column(self, field: Field, cells: Iterable[Value] = ()) -> Column:
        ward, (style, width) = self.ward, _LOOKS.get(field.holds, ("text", 12))
        known = {"nurse": self.names.values(), "grade": ward.grades, "group": ward.groups}
        width = _width(known.get(field.holds, cells if field.grows else ()), field.width or width)
        return Column(
            field.heading, width, style, field.hint.format(last=ward.code_table.worked[-1])
        )

    def _choices(self, field: Field) -> tuple[str, ...] | Lookup:
        if field.holds == "nurse":
            return Lookup(STAFF.title, 1, len(self.ward.nurses) + SPARE_ROWS)
        if field.holds == "grade":
            return Lookup(GRADES.title, 1, MAX_GRADES)
        return tuple(field.choices(self.ward) if callable(field.choices) else field.choices)

    def _grid(self) -> Form:
        """Left blank: the list can hold every request, in order, and a grid cannot."""
        ward, leave = self.ward, self.ward.code_table.leave.values()
        hint = 'off, a code or "no" and a code, with any strength, as in "off 5".'
        hint += f" {', '.join(leave)} for leave."
        length = min(max(ward.days_from(ward.start), _GRID_DAYS), _MOST_GRID_DAYS)
        days = [Column(day, 11, "code", hint) for day in dates_from(ward.start, length)]
        rows: Sequence[Sequence[Value]] = [[name, *[None] * length] for name in self.names.values()]
        choices = [
            self._choices(NURSE),
            *[(*usual_wants(ward), "off 5", "off must", *leave)] * length,
        ]
        drop_downs = [DropDown(column, words, strict=False) for column, words in enumerate(choices)]
        return Form(REQUEST_GRID, [self._column(NURSE), *days], rows, drop_downs, frozen_columns=1)


def _want(request: Request) -> str:
    if request.avoid:
        return ("avoid " if OFF_WORD in request.want else "no ") + " or ".join(request.want)
    return request.word or ", ".join(request.want)


def _joined(words: Iterable[object]) -> str | None:
    return ", ".join(map(str, words)) or None


def _width(texts: Iterable[object], least: int) -> int:
    return min(max([least, *(len(str(text or "")) for text in texts)]), 50)
