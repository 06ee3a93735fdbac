"""One broken rule."""

import datetime
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from ward_model.messages.message import Message, Named, Text

CONTRACT_RULES = ("contract", "hours")
SHORT_OF_COVER = ("cover", "post")
ON_MANY_DATES = (*CONTRACT_RULES, "limit")  # each is dated by the first


@dataclass(frozen=True, eq=False)
class Breach:
    """`rule` is an id, which is the setting's name if it has one. `nurse` is an id too.

    Two are equal if their rule, nurse, date and facts are, whatever their sentences say.
    """

    rule: str
    message: Text
    nurse: str | None = None
    date: datetime.date | None = None
    shift: str | None = None

    @property
    def what(self) -> Message:
        return self.message.message

    @cached_property
    def fields(self) -> dict[str, Any]:
        """Those of its message and of the messages within that, without the nurse's name."""
        return _flat_fields(self.what["finding"] if self.nurse else self.what)

    @cached_property
    def facts(self) -> str:
        """Its fields as a file keeps them, such as "day=2027-01-09 least=2 shift=E"."""
        facts = (f"{name}={_saved(self.fields[name])}" for name in sorted(self.fields))
        return " ".join(facts) or "none"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Breach) and self._key == other._key

    def __hash__(self) -> int:
        return hash((self.rule, self.nurse, self.date))  # quicker than working out the facts

    @property
    def _key(self) -> tuple[object, ...]:
        return self.rule, self.nurse, self.date, self.facts


def _flat_fields(message: Message) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, value in message.fields.items():
        if isinstance(value, Message):
            fields |= _flat_fields(value)
        elif value is not None:
            fields[name] = value
    return fields


def _saved(value: object) -> str:
    if isinstance(value, Named):
        return _saved(value.id)
    if isinstance(value, tuple):
        return f"({' '.join(map(_saved, value))})"
    if isinstance(value, float | Fraction):
        return f"{float(value):.2f}".rstrip("0").rstrip(".")
    return "-" if value is None else str(value)
