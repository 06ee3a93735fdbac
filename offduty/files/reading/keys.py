"""A sheet's own key to its codes, such as "LD = Long day 07:30-20:00"."""

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from datetime import time, timedelta
from typing import NamedTuple

from offduty.files.cells import Cell, fold
from offduty.files.reading.cell_codes import is_figure, times_in, times_within
from offduty.files.reading.vocabulary import meaning_in
from offduty.files.spreadsheets.sheet import Sheet

_MOST_ROWS = 500  # of each sheet, that are not wholly the roster's
_MOST_MENTIONS = 20  # of a code on one sheet. More are in some other roster, and not in a key
_MOST_CELLS = 4  # that one entry of a key may have after its code
_CLOCK = re.compile(r"\d[:.]\d\d|\d{3}|\d ?(?:[ap]\.?m|h)", re.IGNORECASE)
_QUOTES = "\"'\u201c\u201d\u300c\u300d"


class KeyEntry(NamedTuple):
    text: str  # after the code
    cells: Sequence[Cell]


def read_key(
    sheets: Sequence[Sheet], codes: Iterable[str], used: Container[str]
) -> dict[str, KeyEntry]:
    """The entry for each code that has one, from the cells whose places are not `used`."""
    by_fold = {fold(code): code for code in codes}
    listed = "|".join(map(re.escape, sorted(by_fold, key=len, reverse=True)))
    # Within a cell, an entry opens a line, or has a mark after its code.
    opening = re.compile(
        rf"(?:^|(?<=[\n;,|(]) *)({listed})(?: ?[=:\uff1a(]| [-\u2013]| (?=\S))"
        rf"|(?<![^\s{_QUOTES}])({listed})[{_QUOTES}]? ?[=:\uff1a]"
    )
    found: dict[str, list[KeyEntry]] = defaultdict(list)
    for sheet in sheets if by_fold else ():
        rows = (
            [cell for cell in row.cells.values() if not (cell.merged or cell.place in used)]
            for row in sheet.rows
        )
        entries = [
            pair
            for cells in [cells for cells in rows if cells][:_MOST_ROWS]
            for pair in (*_along(cells, by_fold), *_within(cells, opening))
        ]
        mentions = Counter(word for word, _ in entries)
        for word, entry in entries:
            is_plain = meaning_in(entry.text) or _has_clock_times(entry.text)
            if is_plain and mentions[word] <= _MOST_MENTIONS:
                found[by_fold[word]].append(entry)
    return {code: best for code, entries in found.items() if (best := _agreed(entries))}


def _has_clock_times(text: str) -> bool:
    """Among other words, "3-2" need be no times."""
    return bool(times_in(text) or (times_within(text) and _CLOCK.search(text)))


def _agreed(entries: Sequence[KeyEntry]) -> KeyEntry | None:
    """The first, by preference with times. Lines that were passed over give many that differ."""
    timed = [entry for entry in entries if times_within(entry.text)]
    meanings = {times_within(entry.text) or meaning_in(entry.text) for entry in timed or entries}
    return (timed or entries)[0] if len(meanings) == 1 else None


def _along(cells: Sequence[Cell], codes: Container[str]) -> Iterator[tuple[str, KeyEntry]]:
    """A code in a cell of its own, with its meaning in the next few."""
    for index, cell in enumerate(cells):
        if fold(cell.value) not in codes:
            continue
        after = []
        for other in cells[index + 1 :][:_MOST_CELLS]:
            if fold(other.value) in codes:
                break
            after.append(other)
        clocks = [
            one.text
            for one in after
            if isinstance(one.value, time | timedelta) or (is_figure(one.text) and ":" in one.text)
        ]
        words = [one.text for one in after if not is_figure(one.text)]
        text = " ".join([*words, "-".join(clocks[:2]) if len(clocks) > 1 else ""]).strip()
        if not times_within(text):  # later cells may be about something else
            text = next((word for word in words if any(map(str.isalpha, word))), "")
        yield fold(cell.value), KeyEntry(text, [cell, *after])


def _within(cells: Sequence[Cell], opening: re.Pattern[str]) -> Iterator[tuple[str, KeyEntry]]:
    for cell in (cell for cell in cells if isinstance(cell.value, str) and len(cell.value) > 4):
        text = "\n".join(map(fold, str(cell.value)[:2000].splitlines()))
        starts = list(opening.finditer(text))
        for start, following in zip(starts, [*starts[1:], None], strict=False):
            rest = text[start.end() : following.start() if following else None]
            # An entry for a code that the roster does not use may come next.
            rest = re.split(r"[;|]|\s\S+ ?=|, \S{1,4} ?[:-] |\n(?!\d)", rest)[0]
            yield start[1] or start[2], KeyEntry(rest.strip(" )")[:60], [cell])
