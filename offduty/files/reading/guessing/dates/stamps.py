"""What one heading says of its date."""

import re
import unicodedata
from datetime import date
from typing import NamedTuple

from offduty.files.cells import Cell, fold
from offduty.files.dates.calendar_words import month_named
from offduty.files.dates.forms import ORDERS, Order, Parts, date_parts

_WORD = r"[^\W\d_]{1,14}"
_ENDING = r"(?:st|nd|rd|th|\u65e5|\uc77c|\u53f7)"
_DAY = re.compile(rf"(?:({_WORD})[.,]? ?)?(\d{{1,3}}){_ENDING}?\.?(?:[ -]?\(?({_WORD})\.?\)?)?")
_TIME_OF_DAY = re.compile(r"[ t]\d\d?:\d\d\S*(?: ?[ap]m)?$")
_MOST_WORDS = 4  # in a date


class Stamp(NamedTuple):
    """What one cell says of its date, in each order of day and month. `word` may be a weekday."""

    parts: dict[Order, Parts]
    word: str = ""


def stamp_of(cell: Cell) -> Stamp | None:
    """A heading may have a remark after its date, as in "Mon 1 Feb TEACHING"."""
    if isinstance(day := cell.value, date):
        # A day number in a cell that is formatted as a date falls in January 1900.
        parts = (
            Parts(day.year, day.month, day.day) if day.year > 1904 else Parts(None, None, day.day)
        )
        return Stamp(dict.fromkeys(ORDERS, parts))
    text = _TIME_OF_DAY.sub("", unicodedata.normalize("NFKC", fold(cell.value)[:80]))
    if found := date_parts(cell.value):
        return Stamp(found, _weekday_in(text))
    words = text.replace("(", " (").split()
    for length in dict.fromkeys([len(words), *range(min(len(words), _MOST_WORDS), 0, -1)]):
        opening, rest = " ".join(words[:length]), " ".join(words[length:])
        if found := date_parts(opening):
            return Stamp(found, _weekday_in(text))
        number = None if any(map(str.isdecimal, rest)) else _DAY.fullmatch(opening)
        if number and int(number[2]):
            parts = Parts(None, None, int(number[2]))
            return Stamp(dict.fromkeys(ORDERS, parts), number[1] or number[3] or "")
    return None


def _weekday_in(text: str) -> str:
    """The word that would be one: any in brackets, or else the first that is no month."""
    if bracketed := re.search(rf"\(({_WORD})\)", text):
        return bracketed[1]
    return next((word for word in re.findall(_WORD, text) if not month_named(word)), "")
