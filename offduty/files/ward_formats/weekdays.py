"""Several weekdays, or weekdays among dates, as people list them."""

import re
from collections.abc import Callable, Sequence
from datetime import date

from offduty.files.cells import CellError, clean, fold, quoted
from offduty.files.dates import read_weekday
from offduty.files.ward_formats.words import NOTHING
from ward_model.errors import suggestion
from ward_model.messages.ward_files import Entries
from ward_model.shifts import WEEKDAYS
from ward_model.ward.rows import HOLIDAY, weekday_names

_NAMED_SETS = {"weekdays": WEEKDAYS[:5], "all": WEEKDAYS, "every day": WEEKDAYS}
_NAMED_SETS |= dict.fromkeys(("weekend", "weekends"), WEEKDAYS[5:])
_HOLIDAYS = re.compile(r"(?:(?:public|bank) )?holidays?")
_BETWEEN_DAYS = re.compile(r" ?[,;] ?(?!\d{4}\b(?![-/.]))| (?:and|or) ")  # not in "Dec 24, 2027"
_RANGE = re.compile(r" ?- ?| (?:to|through|thru) ")
_BETWEEN = re.compile(r"[,;/&+ ]+(?:and )?")


def read_weekdays(value: object) -> tuple[str, ...]:
    """Their names, from a list or from such as "Mon, Tue", "Monday to Friday" or "weekdays"."""
    text = fold(value)[:200]
    if text in NOTHING or text in _NAMED_SETS:
        return _NAMED_SETS.get(text, ())
    days: list[int] = []
    for part in filter(None, _BETWEEN.split(_RANGE.sub("-", text))):
        ends = [read_weekday(word) for word in part.split("-")]
        first, last = ends[0], ends[-1]
        if first is None or last is None or len(ends) > 2:
            raise CellError(Entries.NOT_WEEKDAYS(value=quoted(value)))
        days += [(first + offset) % 7 for offset in range((last - first) % 7 + 1)]
    return weekday_names(days)


def are_weekdays(value: object) -> bool:
    try:
        return bool(clean(value) and read_weekdays(value))
    except CellError:
        return False


def read_days(value: object, dates: Callable[[object], Sequence[date]]) -> tuple[str | date, ...]:
    """A row's `on`, from a list or from such as "Fri-Sun, holidays, 24 Dec"."""
    items = _BETWEEN_DAYS.split(clean(value)) if isinstance(value, str) else value
    days: list[str | date] = []
    for item in items if isinstance(items, tuple | list) else [items]:
        if _HOLIDAYS.fullmatch(fold(item)):
            days.append(HOLIDAY)
        elif not isinstance(item, str) or re.search(r"\d", item):
            days += dates(item)
        elif are_weekdays(item) or fold(item) in NOTHING:
            days += read_weekdays(item)
        else:
            cure = suggestion(clean(item), (*WEEKDAYS, HOLIDAY))
            raise CellError(Entries.NOT_DAYS(value=quoted(item), cure=cure))
    return tuple(dict.fromkeys(days))
