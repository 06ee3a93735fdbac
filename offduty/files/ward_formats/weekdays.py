"""Several weekdays, as people list them."""

import re

from offduty.files.cells import CellError, clean, fold, quoted
from offduty.files.dates import read_weekday
from offduty.files.ward_formats.words import NOTHING
from ward_model.messages.ward_files import Entries
from ward_model.shifts import WEEKDAYS
from ward_model.ward.rows import weekday_names

_NAMED_SETS = {"weekdays": WEEKDAYS[:5], "all": WEEKDAYS, "every day": WEEKDAYS}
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
