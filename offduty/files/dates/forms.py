"""The forms in which people type a date, taken apart. Text in no such form is not a date.

A lenient parser would find a year in "4-8 Jan". Here a number is a year only in a year's place.
"""

import re
from datetime import date, timedelta
from typing import Literal, NamedTuple

from offduty.files.cells import Serial1904, fold
from offduty.files.dates.calendar_words import is_weekday_word, month_named
from ward_model.shifts import WEEKDAYS

Order = Literal["day first", "month first"]
ORDERS: tuple[Order, Order] = ("day first", "month first")

WEEKDAY_WORDS = {
    name[:length].lower(): number
    for number, name in enumerate(WEEKDAYS)
    for length in range(2, len(name) + 1)
} | {"weds": 2}

_LONGEST = 100  # characters
_WORD = re.compile(r"[a-z]{3,}")
_MIDNIGHT = re.compile(r"[ t](?:0?0:00(?::00(?:\.0+)?)?(?:z|[+-]00:?00)?|12:00(?::00)? ?am)$")
_SERIAL = re.compile(r"([3-7]\d{4})(?:\.0+)?")  # a date cell that has lost its format
_YEAR_FIRST = re.compile(r"(\d{4}) ?([-/.]?) ?(\d\d?) ?\2 ?(\d\d?)\.?")
# Each number is followed by the word for year, month or day.
_EAST_ASIAN = re.compile(
    r"(?:(\d{4})[\u5e74\ub144] ?)?(\d\d?)[\u6708\uc6d4] ?(\d\d?)[\u65e5\uc77c]"
)
# One mark throughout, so that "4-8/11" is not in 2011.
_YEAR_LAST = re.compile(r"(\d\d?) ?([-/. ]) ?(\d\d?)(?: ?\2 ?(\d{4}|\d\d)|[-, ]+(\d{4}))?\.?")
_DAY = r"(?:the )?(?P<day>\d\d?)(?: ?(?:st(?!y)|nd|rd|th|er|\u00ba|\u00b0))?"
_MONTH, _GAP = r"(?P<month>[^\W\d_]{3,14})", r"[-/., ]*"
_NAMED = [
    re.compile(rf"(?:on )?{form}[.,]?")
    for form in (
        rf"{_DAY}{_GAP}(?:of |de |d')?{_MONTH}(?:{_GAP}(?:del? )?'?(?P<year>\d{{4}}|\d\d))?",
        # After "Jan 4", two bare digits could be another day.
        rf"{_MONTH}{_GAP}{_DAY}(?:[-/., ]+(?P<year>\d{{4}}|'\d\d))?",
        rf"{_MONTH}(?P<mark>[-/.]){_DAY}(?P=mark)(?P<year>\d\d)",
        rf"(?P<year>\d{{4}}){_GAP}{_MONTH}{_GAP}{_DAY}",
    )
]
_WEEKDAY_FIRST = re.compile(r"([^\W\d_]{2,14}(?:-feira)?)[., ]+(\d.*)")
_WEEKDAY_LAST = re.compile(r"(\d.*?) ?[(\uff08]([^\W\d_]{1,14})[)\uff09]")
_DAY_ALONE = re.compile(rf"{_DAY}(?:,? (?P<year>\d{{4}}))?\.?")
_RANGE_MARK = re.compile(r"-+|\.{2,3}|\u2026|(?<![a-z])(?:to|until|till?|through|thru)(?![a-z])")


class Parts(NamedTuple):
    """What the text gives. One end of a range may leave its month to the other."""

    year: int | None
    month: int | None
    day: int
    weekday: int | None = None


def date_parts(value: object) -> dict[Order, Parts]:
    """The parts of one date in each order. Empty if it has no date's form."""
    text, weekday = _without_weekday(_MIDNIGHT.sub("", fold(value)))
    if serial := _SERIAL.fullmatch(text):
        zero = date(1904, 1, 1) if isinstance(value, Serial1904) else date(1899, 12, 30)
        day = zero + timedelta(int(serial[1]))
        return dict.fromkeys(ORDERS, Parts(day.year, day.month, day.day, weekday))
    if (found := _YEAR_FIRST.fullmatch(text)) and (found[2] or len(text) == 8):
        return dict.fromkeys(ORDERS, Parts(int(found[1]), int(found[3]), int(found[4]), weekday))
    if found := _EAST_ASIAN.fullmatch(text):
        return dict.fromkeys(ORDERS, Parts(_year(found[1]), int(found[2]), int(found[3]), weekday))
    if found := _YEAR_LAST.fullmatch(text):
        first, second, year = int(found[1]), int(found[3]), _year(found[4] or found[5])
        return {
            "day first": Parts(year, second, first, weekday),
            "month first": Parts(year, first, second, weekday),
        }
    for form in _NAMED:
        if (found := form.fullmatch(text)) and (month := month_named(found["month"])):
            parts = Parts(_year(found["year"]), month, int(found["day"]), weekday)
            return dict.fromkeys(ORDERS, parts)
    # In other languages one word may be several weekdays, so it is not checked against the date.
    if weekday is None and (found := _WEEKDAY_FIRST.fullmatch(text)):
        parts_by_order = date_parts(found[2])
        return parts_by_order if parts_by_order and is_weekday_word(found[1]) else {}
    if weekday is None and (found := _WEEKDAY_LAST.fullmatch(text)):
        parts_by_order = date_parts(found[1])
        return parts_by_order if parts_by_order and is_weekday_word(found[2]) else {}
    return {}


def range_parts(value: object) -> dict[Order, tuple[Parts, Parts]]:
    """Both ends of a range, in each order. Empty unless it splits into dates in just one way."""
    text = fold(value).removeprefix("from ").removesuffix(" inclusive")
    marks = _RANGE_MARK.finditer(text) if len(text) <= _LONGEST else ()
    cuts = [ends for mark in marks if (ends := _ends(text[: mark.start()], text[mark.end() :]))]
    return cuts[0] if len(cuts) == 1 else {}


def _ends(left: str, right: str) -> dict[Order, tuple[Parts, Parts]]:
    in_digits = (_YEAR_LAST.fullmatch(text.strip()) for text in (left, right))
    lacks_year = any(found and not (found[4] or found[5]) for found in in_digits)
    if lacks_year and _WORD.search(_without_weekday(left)[0] + _without_weekday(right)[0]):
        return {}  # "4-6-8 Jan" does not start in June
    firsts, lasts = (date_parts(text) or _day_alone(text) for text in (left, right))
    return {
        order: (first._replace(month=first.month or month), last._replace(month=month))
        for order, first in firsts.items()
        if (last := lasts.get(order)) and (month := last.month or first.month)
    }


def _day_alone(text: str) -> dict[Order, Parts]:
    text, weekday = _without_weekday(text.strip())
    if found := _DAY_ALONE.fullmatch(text):
        return dict.fromkeys(ORDERS, Parts(_year(found["year"]), None, int(found["day"]), weekday))
    return {}


def _without_weekday(text: str) -> tuple[str, int | None]:
    if len(text) > _LONGEST:
        return "", None
    named = {WEEKDAY_WORDS[word] for word in _WORD.findall(text) if word in WEEKDAY_WORDS}
    if len(named) != 1:
        return "" if named else text, None
    rest = _WORD.sub(lambda word: "" if word[0] in WEEKDAY_WORDS else word[0], text)
    return rest.strip(" ,.()-"), named.pop()


def _year(digits: str | None) -> int | None:
    if not digits:
        return None
    digits = digits.removeprefix("'")
    return int(digits) + (2000 if len(digits) == 2 else 0)
