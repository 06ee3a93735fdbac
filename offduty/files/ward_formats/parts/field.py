"""What a table of fields is made of, and the fields that several parts share."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import MISSING, dataclass, replace
from dataclasses import fields as dataclass_fields
from functools import cached_property
from typing import Any, Literal

from ward_model.shifts import WEEKDAYS
from ward_model.ward.kind import PERIOD, WEEKLY, WardKind
from ward_model.ward.model import Ward

Holds = Literal[
    "text", "whole", "number", "yes or no", "time", "date", "choice", "strength",
    "nurse", "grade", "group",  # one of the ward's
    "others",  # a nurse, a group or a grade, as the other side of a pair
    "span",  # of a limit: a word, or a number of days
    "groups", "words", "steps", "weekdays", "numbers",  # a list
    "rule words",  # a list, which may also have rest, leave and such as "no N"
    "days",  # a list of weekdays, dates and "holiday"
    "dates",  # a date or a range, on each date of which the entry is repeated
    "week",  # a whole number for each weekday, which in a sheet has a column of its own
    "entries",  # a list of smaller entries, which its part's reader and writers see to
]  # fmt: skip


@dataclass(frozen=True, eq=False)
class Field:
    """One field of an entry: a key in JSON, a column in a sheet and on the page, a row in the docs.

    Args:
        name: its key in JSON.
        holds: how it is read and shown.
        spelt: the headings under which it is read, the usual one first. With none it is JSON's.
        hint: shown at its heading. `{last}` stands for the code of the ward's last shift.
        doc: its entry in the reference tables, where that says more than the hint.
        needed: if it may not be blank, what the fault asks to be filled in.
        spare: what stands in after a fault, if not the usual for what it holds.
        attribute: its name in the entry's class, if that differs.
        title: the heading that is written, if not the usual one.
        width, grows: its column's, if not the usual for what it holds, and whether to fit its text.
        choices, strict: its drop-down, and whether that refuses anything else.
        meanings: for a choice, what each spelling means.
        kind: the only kind of ward that has it.
        version: the first file format that has it.
        late: whether older files of its format may have a column of their own with a like heading.
        on_period: those of the above that differ on a period ward.
    """

    name: str
    holds: Holds
    spelt: str = ""
    hint: str = ""
    doc: str = ""
    needed: str = ""
    spare: object = None
    attribute: str = ""
    title: str = ""
    width: int = 0
    grows: bool = False
    choices: Sequence[str] | Callable[[Ward], Sequence[str]] = ()
    strict: bool | Callable[[Ward], bool] = True
    meanings: Mapping[str, str | None] | None = None
    kind: WardKind | None = None
    version: int = 1
    late: bool = False
    on_period: Mapping[str, Any] | None = None

    but = replace

    @property
    def heading(self) -> str:
        return self.title or self.spelt.partition(", ")[0].capitalize()

    def on(self, kind: WardKind) -> "Field":
        """As that kind of ward has it. One for the other kind is still read, to be refused."""
        if self.kind not in (None, kind):
            return replace(self, needed="")
        return replace(self, **self.on_period) if self.on_period and kind is PERIOD else self


@dataclass(frozen=True, eq=False)
class Part:
    """One of a ward's lists: a key in JSON, a sheet in a workbook and a form on the page.

    Args:
        name: its key in JSON, and its attribute in `Ward`.
        title, aliases: its sheet's name, and the others under which that is read.
        make: the class of its entries. With none, an entry is just the value of its first field.
        fields: in the order of JSON.
        required: the columns that its sheet must have, as "name or id, grade".
        guide: its paragraph on the sheet "How to", and on the page.
        in_files: what follows that in a file, but not on the page.
        layout: the columns that are written, if not all in the order of `fields`.
        version, on_period: as for a `Field`.
    """

    name: str
    title: str
    aliases: str
    make: type | None
    fields: Sequence[Field]
    required: str
    guide: str
    in_files: str = ""
    layout: str = ""
    version: int = 1
    on_period: Mapping[str, Any] | None = None
    kind: WardKind = WEEKLY  # set by `on`

    def __getitem__(self, name: str) -> Field:
        return next(field for field in self.fields if field.name == name)

    @property
    def columns(self) -> list[Field]:
        """The fields that its sheet is written with, in order."""
        fields = [self[name] for name in self.layout.split()] or self.fields
        return [field for field in fields if field.kind in (None, self.kind)]

    def on(self, kind: WardKind) -> "Part":
        """As that kind of ward has it."""
        return self._by_kind[kind]

    @cached_property
    def _by_kind(self) -> dict[WardKind, "Part"]:
        return {
            kind: replace(self, fields=[one.on(kind) for one in self.fields], kind=kind, **changes)
            for kind, changes in ((WEEKLY, {}), (PERIOD, self.on_period or {}))
        }

    @cached_property
    def headings(self) -> dict[str, tuple[str, ...]]:
        """Those of each column that is read, by its field's name or its weekday."""
        headings = {}
        for field in self.fields:
            if field.holds == "week":
                for day in WEEKDAYS:
                    headings[day] = tuple(day[:size].lower() for size in (3, None, 2, 4, 5))
            # In the first format, a weekly ward was free to have a column of its own such as Hours.
            elif field.spelt and (field.kind, self.kind, self.version) != (PERIOD, WEEKLY, 1):
                headings[field.name] = tuple(field.spelt.split(", "))
        return headings

    @cached_property
    def required_columns(self) -> list[list[str]]:
        """A header must have one from each of these lists."""
        return [names.split(" or ") for names in self.required.split(", ")]

    @cached_property
    def later_fields(self) -> list[str]:
        """Those that came after the part itself, and that a weekly ward need not show."""
        is_weekly = self.kind is WEEKLY
        return [
            one.name
            for one in self.fields
            if one.late or (is_weekly and one.version > self.version)
        ]

    @cached_property
    def defaults(self) -> dict[str, object]:
        """What each field that may be blank then holds."""
        usual = {one.name: one.default for one in dataclass_fields(self.make)} if self.make else {}
        optional = {one.name: one.attribute or one.name for one in self.fields if not one.needed}
        found = {name: usual.get(attribute, MISSING) for name, attribute in optional.items()}
        return {name: value for name, value in found.items() if value is not MISSING}


IDS = "id, nurse id, staff id, staff number, staff no, payroll number, employee number"
NAMES = "name, nurse name, staff name, full name, staff"
NURSE = Field(
    "nurse",
    "nurse",
    f"nurse, {IDS}, {NAMES}",
    "Her name or her ID.",
    needed="the nurse's name or id",
)
GRADE = Field("grade", "grade", "grade, band, role, grade or higher")
STRENGTH = Field(
    "strength",
    "strength",
    "strength, priority, importance",
    choices=(*"12345", "must"),
    strict=False,
)
# Whom a row of the ward's own rules is about, and how hard it is.
WHO = (
    GRADE.but(hint="Optional: only this grade and those above it.", title="Grade or higher"),
    Field("group", "group", "group", "Optional: only the nurses in this group."),
    Field("nurse", "nurse", "nurse, nurse id, nurse name", "Optional: only this nurse.", width=14),
    STRENGTH.but(
        hint="must, which blank is too, or 1 (slight) to 5 (strong).",
        doc="`must`, which blank is too. Or 1 to 5, which costs what such a request does for each "
        "nurse, shift or occurrence. A soft row with higher counts is preferred cover.",
    ),
)
