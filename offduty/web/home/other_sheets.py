"""Her workbook's other sheets, which the page only keeps, to go out with the ward again."""

import json
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date, time
from itertools import count

from offduty.files.spreadsheets.form import Column, Form, Value
from offduty.files.ward_sheets.own_parts import WIDTH

_MOST_LETTERS = 31  # in the name of one of Excel's sheets
_BARRED = re.compile(r"[][:*?/\\]|^'|'$")


def others_text(sheets: Mapping[str, Sequence[Sequence[Value]]]) -> str:
    return json.dumps(
        list(sheets.items()), default=lambda value: {type(value).__name__: str(value)}
    )


def other_forms(text: str, taken: Collection[str]) -> Iterator[Form]:
    used = {name.casefold() for name in taken}
    for own, rows in json.loads(text, object_hook=_moment):
        name = next(title for title in _names(own) if title.casefold() not in used)
        used.add(name.casefold())
        first = [*rows[0], *[None] * (max(map(len, rows)) - len(rows[0]))]
        titles = (
            value if isinstance(value, date) else "" if value is None else str(value)
            for value in first
        )
        yield Form(name, [Column(title, WIDTH, "value") for title in titles], rows[1:])


def _names(own: str) -> Iterator[str]:
    yield (name := _BARRED.sub("_", own[:_MOST_LETTERS]))
    for number in count(1):
        ending = ", your own" + f" {number}" * (number > 1)
        yield name[: _MOST_LETTERS - len(ending)] + ending


def _moment(fields: dict[str, str]) -> date | time:
    if "date" in fields:
        return date.fromisoformat(fields["date"])
    return time.fromisoformat(fields["time"])
