"""Reading an entry's cells by its part's table."""

import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from functools import partial
from typing import Any

from offduty.files.cells import (
    CellError,
    clean,
    clock_time,
    decimal_number,
    fold,
    quoted,
    whole_number,
)
from offduty.files.ward_formats.parts.field import Field, Holds, Part
from offduty.files.ward_formats.raw import RawEntry, RawWard
from offduty.files.ward_formats.weekdays import read_weekdays
from offduty.files.ward_formats.words import choose, names_in, yes_or_no
from ward_model.messages.ward_files import Entries

Converter = Callable[[object], Any]

UNREAD: tuple[str, ...] = ("",)  # stands in for words after a fault
_SPARES: dict[Holds, object] = {
    "whole": 1,
    "strength": 1,
    "date": date.min,
    "dates": (date.min,),
    "words": UNREAD,
    "steps": UNREAD,
    "rule words": UNREAD,
}


class EntryReader:
    """`converters` gains those for dates, words, grades and nurses once the ward's are known."""

    def __init__(self, raw: RawWard) -> None:
        self.raw = raw
        self._groups: dict[str, str] = {}  # the first spelling of each, by its folded one
        self.converters: dict[Holds, Converter] = {
            "text": clean,
            "whole": whole_number,
            "number": decimal_number,
            "numbers": _one_or_seven,
            "yes or no": yes_or_no,
            "time": clock_time,
            "weekdays": read_weekdays,
            "strength": _strength,
            "group": self._group,
            "groups": lambda value: tuple(map(self._group, names_in(value))),
        }

    def converter(self, field: Field) -> Converter:
        if field.holds == "choice":
            return partial(choose, choices=field.meanings or {})
        if field.holds == "span":
            return partial(_span, words=field.meanings or {})
        return self.converters[field.holds]

    def value(self, entry: RawEntry, field: Field) -> Any:
        """None for a field that may be blank, if it is or has a fault."""
        if not (field.needed or entry.has(field.name)):
            return None
        spare = (
            _SPARES.get(field.holds, "") if field.needed and field.spare is None else field.spare
        )
        return self.raw.read(entry.cell(field.name), field.needed, self.converter(field), spare)

    def values(self, entry: RawEntry, fields: Iterable[Field]) -> dict[str, Any]:
        """Those that are not None, by their names in the entry's class."""
        read = ((field.attribute or field.name, self.value(entry, field)) for field in fields)
        return {name: value for name, value in read if value is not None}

    def make(self, part: Part, entry: RawEntry, **given: object) -> Any:
        """An instance of the part's class. The attributes that are `given` are not read."""
        assert part.make
        fields = part.on(self.raw.kind).fields
        unread = (field for field in fields if (field.attribute or field.name) not in given)
        return part.make(**self.values(entry, unread), **given, place=entry.place)

    def _group(self, value: object) -> str:
        return self._groups.setdefault(fold(value), clean(value))


def _strength(value: object) -> object:
    try:
        return whole_number(value)
    except CellError:
        return choose(value, {"must": "must", "!": "must"})


def _span(value: object, words: Mapping[str, str | None]) -> object:
    """A word, or the days in such as 14, "14 days", "2 weeks" or "fortnight"."""
    text = fold(value).removeprefix("per ").removeprefix("a ").replace("fortnight", "14")
    if found := re.fullmatch(r"(\d{1,9})(?:\.0)?(?: ?(days?|weeks?))?", text):
        return int(found[1]) * (7 if (found[2] or "").startswith("week") else 1)
    return choose(value, words)


def _one_or_seven(value: object) -> int | tuple[int, ...]:
    items = value if isinstance(value, tuple) else re.split(r" ?[,;] ?| ", clean(value))
    if len(items) == 7:
        return tuple(map(whole_number, items))
    if isinstance(value, tuple) or len(items) > 2:
        raise CellError(Entries.NOT_ONE_OR_SEVEN(value=quoted(value), size=len(items)))
    return whole_number(value)
