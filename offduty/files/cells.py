"""A cell of a user's table, and its value as text or a number. Dates are in `dates`."""

import math
import re
import unicodedata
from datetime import datetime, time, timedelta
from typing import NamedTuple

from ward_model.messages.cells import CellValues
from ward_model.messages.message import Message
from ward_model.names import name_key

_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]")
_WHOLE = re.compile(r"([+-]?\d{1,15})(?:[.,](?:0{1,2}|0{4,}))?")  # 1.000 could be a thousand
_DECIMAL = re.compile(
    r"([+-]? ?(?:\d{1,9}|\d{0,9}(?:\.\d+|,\d\d?|,\d{4,})))(?: ?(?:h|hrs?|hours?))?"
)
_DURATION = re.compile(r"(-)?(\d{1,5}) ?[:h] ?([0-5]\d)(?::00| ?m(?:in)?)?")
_EXPONENT = re.compile(r"-?[0-9](?:\.[0-9]+)?[eE]\+[0-9]{1,2}")
_CLOCK = re.compile(r"(\d{1,2})(?:[:.h]?(\d\d)(?::00)?)? ?(?:([ap])\.?m\.?)?")
FORMULA_ERROR = re.compile(r"#(?:DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|SPILL!|VALUE!)\Z|Err:5\d\d\Z")
# What a spreadsheet would take for a formula or its error, after any apostrophes that guard it.
_FORMULA = re.compile(
    rf"'*(?:[\t\r\n]|\s*[=+@\uff1d\uff0b\uff0d\uff20]|\s*-(?!\Z)|{FORMULA_ERROR.pattern})"
)


class CellError(ValueError):
    """A value that is not what its cell should hold. The reader that catches it adds the place."""

    def __init__(self, what: Message | str) -> None:
        super().__init__(what)
        self.what = what


class Serial1904(str):
    """Digits from a workbook that counts its days from 1904. They may be a date, or an id."""


class Cell(NamedTuple):
    """A value and where it stands, such as "Staff, cell C5". A blank cell holds None.

    `problem` says why the cell has no usable value, as when its formula gives an error. `merged`
    marks a cell that has its value from the first cell of a merged block.
    """

    value: object
    place: str
    problem: Message | str | None = None
    merged: bool = False

    @property
    def text(self) -> str:
        return clean(self.value)

    @property
    def blank(self) -> bool:
        return not self.text and not self.problem


def clean(value: object) -> str:
    """The value as text, without stray spaces or invisible marks, and with 5 for 5.0."""
    if value is None:
        return ""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    text = ", ".join(map(clean, value)) if isinstance(value, tuple) else str(value)
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join(text.split())


def fold(value: object) -> str:
    """A key under which the same words match, whatever their case, spacing and apostrophes."""
    return name_key(clean(value))


def quoted(value: object) -> str:
    """The value for a message, cut short if it is long."""
    text = clean(value)
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def whole_number(value: object) -> int:
    """5 from 5, 5.0, "5" or "5,0"."""
    if isinstance(value, str) and _EXPONENT.fullmatch(value.strip()):
        value = float(value)
    if isinstance(value, float) and abs(value) < 1e15 and abs(value - round(value)) < 1e-9:
        return round(value)  # a formula's rounding error is not a fraction
    found = _WHOLE.fullmatch(clean(value).replace("\u2212", "-"))
    if not found:
        raise CellError(CellValues.NOT_WHOLE(value=quoted(value)))
    return int(found[1])


def decimal_number(value: object) -> float:
    """37.5 from 37.5, "37,5", "37.5 h", "37:30" or a cell that holds such a time."""
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute)
    elif isinstance(value, str) and _EXPONENT.fullmatch(value.strip()):
        value = float(value)
    text = fold(value).replace("\u00bd", ".5")
    if isinstance(value, timedelta):
        number = round(value.total_seconds() / 60) / 60
    elif isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
        number = value
    elif found := _DECIMAL.fullmatch(text):
        number = float(re.sub(" ", "", found[1]).replace(",", "."))
    elif found := _DURATION.fullmatch(text):
        number = (int(found[2]) + int(found[3]) / 60) * (-1 if found[1] else 1)
    else:
        raise CellError(CellValues.NOT_A_NUMBER(value=quoted(value)))
    return int(number) if number == int(number) else number


def clock_time(value: object) -> time:
    """A time of day from a time cell, or from text such as "07:30", "7.30" or "9 pm"."""
    text = fold(value)
    if isinstance(value, float) and 0 < value < 1:
        value = timedelta(days=value)  # how a spreadsheet holds a time
    elif isinstance(value, float) and not value.is_integer():
        text = f"{value:.2f}"  # 7.30 typed into a number cell
    if isinstance(value, datetime) and value.year <= 1904:
        value = value.time()
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, timedelta) and timedelta() <= value <= timedelta(days=1):
        return time(*divmod(round(value.total_seconds() / 60) % (24 * 60), 60))
    if found := _CLOCK.fullmatch(text):
        hour, minute, half = int(found[1]), int(found[2] or 0), found[3]
        if half and 1 <= hour <= 12 and minute < 60:
            return time(hour % 12 + (12 if half == "p" else 0), minute)
        if not half and minute < 60 and (hour, minute) <= (24, 0):
            return time(hour % 24, minute)
    raise CellError(CellValues.NOT_A_TIME(value=quoted(text)))


def csv_text(value: object) -> str:
    """The value for a CSV file, with an apostrophe before what would be run as a formula."""
    text = "" if value is None else str(value)
    return f"'{text}" if isinstance(value, str) and _FORMULA.match(text) else text


def from_csv_text(text: str) -> str:
    """The inverse of `csv_text`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
