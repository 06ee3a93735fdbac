"""A message is an id and typed fields. Logic reads those, and its sentence is made last.

>>> class Cover(Sentence):
...     SHORT = "{day} needs {needed:# nurse(s)}, and {names:and} {names:is|are} away."
>>> message = Cover.SHORT(day=date(2027, 1, 9), needed=3, names=["A", "B"])
>>> message.id is Cover.SHORT, message["needed"]
(True, 3)
>>> str(message)
'Sat 9 Jan needs 3 nurses, and A and B are away.'

A template is one of Python's format strings. A date is written as above, None as nothing, and a
message as its sentence. `{$name}` is the name of a setting. Beside Python's own formats are:

    a name in FORMATS   such as `{first:year}` or `{worked:hours}`
    `# day(s)`          a number with its noun. For a list it is the length
    `is|are`            the first for 1, True or a list of one. Either may have a `#`
    `nurse`, `setting`  a nurse, or a setting's name, as the voice calls them
    `capitalised`       a message that starts a sentence
    `and`               a list, as in "a, b and c"
    `join(; )`          a list, with that between its items
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from string import Formatter
from typing import TYPE_CHECKING, Any, Protocol

from ward_model.messages import formats
from ward_model.shifts import WEEKDAYS

FORMATS: dict[str, Callable[[Any], str]] = {
    "year": formats.date_name,
    "weekday": lambda day: WEEKDAYS[day.weekday()],
    "month": lambda day: f"{formats.MONTHS[day.month - 1]} {day.year}",
    "figure": formats.figure,
    "hours": formats.hours_text,
}


if TYPE_CHECKING:
    # To a type checker a catalogue is an enum. Real ones would slow each command by about 10 ms.
    from enum import Enum as _Catalogue
else:
    _Catalogue = object


class Sentence(_Catalogue):
    """The base of each catalogue. A member is an id, and calling it makes a message.

    It is declared as a template or, where the page words it without flags and costs, as two.
    """

    name: str
    template: str
    page_template: str

    def __init_subclass__(cls) -> None:
        for name, declared in list(vars(cls).items()):
            if name.isupper():
                member = object.__new__(cls)
                templates = declared if isinstance(declared, tuple) else (declared, declared)
                member.name, (member.template, member.page_template) = name, templates
                setattr(cls, name, member)

    def __reduce__(self) -> tuple[Any, ...]:
        return getattr, (type(self), self.name)  # so that a copy is the same id

    def __repr__(self) -> str:
        return f"{type(self).__name__}.{self.name}"

    def __call__(self, **fields: object) -> "Message":
        frozen = {
            name: tuple(value) if isinstance(value, list) else value
            for name, value in fields.items()
        }
        return Message(self, frozen)


@dataclass(frozen=True, slots=True)
class Message:
    id: Sentence
    fields: Mapping[str, Any]

    def __hash__(self) -> int:
        return hash((self.id, frozenset(self.fields.items())))

    def __getitem__(self, name: str) -> Any:
        return self.fields[name]

    def __str__(self) -> str:
        return Voice().say(self)

    @property
    def text(self) -> "Text":
        text = Text(self)
        text.message = self
        return text


class Text(str):
    """A sentence for an API that promises a string. It keeps the `message` that it was made of."""

    message: Message


@dataclass(frozen=True, slots=True)
class Named:
    """A field that logic knows by its `id`, and people by its `name`, as a shift is by its code."""

    id: Any
    name: "str | Message" = field(compare=False)


class Person(Protocol):
    """What the format `{nurse:nurse}` takes."""

    @property
    def id(self) -> str: ...

    @property
    def name(self) -> str: ...


class Voice:
    """Makes sentences, as the command line and Python give them. The page has a subclass."""

    def say(self, message: Message) -> str:
        parts = []
        for literal, name, format_spec, conversion in _parsed(self.template(message.id)):
            parts.append(literal)
            if name:
                value = self.setting(name[1:]) if name[0] == "$" else message.fields[name]
                if conversion:
                    value = Formatter().convert_field(value, conversion)
                parts.append(self.format_field(value, format_spec or ""))
        return "".join(parts)

    def template(self, sentence: Sentence) -> str:
        return sentence.template

    def setting(self, name: str) -> str:
        return name

    def nurse(self, nurse: Person) -> str:
        """Her name and, where it differs, her id: two nurses may share a name."""
        return f"{nurse.name} ({nurse.id})" if nurse.name not in ("", nurse.id) else nurse.id

    def format_field(self, value: Any, format_spec: str) -> str:
        if value is None:
            return ""
        if format_spec in FORMATS:
            return FORMATS[format_spec](value)
        if format_spec == "capitalised":
            return formats.capitalised(self.format_field(value, ""))
        if format_spec in ("nurse", "setting"):
            return self.nurse(value) if format_spec == "nurse" else self.setting(value)
        if format_spec == "and" or format_spec.startswith("join("):
            items = [self.format_field(item, "") for item in value]
            return formats.listed(items) if format_spec == "and" else format_spec[5:-1].join(items)
        if "#" in format_spec or "|" in format_spec:
            return _by_number(len(value) if isinstance(value, tuple) else value, format_spec)
        if isinstance(value, Named):
            return self.format_field(value.name, format_spec)
        if isinstance(value, (Message, Text)):
            return self.say(value if isinstance(value, Message) else value.message)
        if isinstance(value, date) and not format_spec:
            return formats.day_name(value)
        return format(value, format_spec)


@cache
def _parsed(template: str) -> list[tuple[str, str | None, str | None, str | None]]:
    return list(Formatter().parse(template))


def _by_number(number: float, forms: str) -> str:
    one, has_two_forms, several = forms.partition("|")
    if not has_two_forms:
        one, several = forms.replace("(s)", ""), forms.replace("(s)", "s")
    return (one if number == 1 else several).replace("#", formats.figure(number))
