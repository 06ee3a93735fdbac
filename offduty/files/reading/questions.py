"""What is asked where a sheet is in doubt, with the likeliest answer."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import date
from typing import Any, Literal

from offduty.files.cells import CellError, quoted
from offduty.files.dates import date_readings, read_date
from ward_model.errors import Fault, InputError
from ward_model.messages.formats import as_argument
from ward_model.messages.message import Message
from ward_model.messages.readings import Answers, Questions
from ward_model.validation.readings import reading_flaws
from ward_model.ward.reading import Reading

Subject = Literal["sheet", "layout", "names", "cells", "first", "month", "code"]
IN_ORDER: tuple[Subject, ...] = ("sheet", "layout", "cells", "first", "month", "names", "code")


@dataclass(frozen=True)
class Question:
    """`about` names what settles it: a field of `Reading`, or the meaning of a `code`.

    `likeliest` has the answer that is offered on layout, and `meaning` that for a code.
    """

    about: Subject
    place: str
    what: Message
    likeliest: Reading = field(default_factory=Reading)
    code: str = ""
    meaning: str = ""

    @property
    def fault(self) -> Fault:
        """For a command that cannot go on without the answer."""
        return Fault(self.place, Questions.WITH_OFFER(what=self.what, flags=flags(self.likeliest)))


def given_fields(reading: Reading) -> dict[str, str]:
    """Those that are not left out, as they are typed."""
    values = {
        one.name: getattr(reading, one.name)
        for one in fields(reading)
        if one.compare and not one.kw_only
    }
    texts = {name: str(value) for name, value in values.items() if value is not None}
    return texts | ({"month": texts["month"][: len("2027-03")]} if "month" in texts else {})


def flags(reading: Reading) -> str:
    return " ".join(f"--{name} {as_argument(text)}" for name, text in given_fields(reading).items())


def with_answer(reading: Reading, answer: Reading) -> Reading:
    return replace(reading, **{name: getattr(answer, name) for name in given_fields(answer)})


def typed_reading(texts: Mapping[str, str], prefix: str = "") -> Reading:
    """The inverse of `given_fields`. A fault's place is the field's name, after the `prefix`."""
    values: dict[str, Any] = dict(texts)
    faults = []
    for name, read in (("first", read_date), ("month", _month)):
        try:
            values[name] = read(texts[name]) if name in texts else None
        except CellError as error:
            values[name] = None
            faults.append((name, error.what))
    reading = Reading(**values)
    if faults := [*faults, *reading_flaws(reading)]:
        raise InputError(Fault(prefix + name, flaw) for name, flaw in faults)
    return reading


def _month(text: str) -> date:
    for form in (text, f"{text}-01", f"1 {text}", f"1/{text}"):
        if day := date_readings(form).get("day first"):
            return day.replace(day=1)
    raise CellError(Answers.NOT_A_MONTH(value=quoted(text)))
