"""Rectangles of a spreadsheet's cells, and their addresses."""

import re
from functools import cache
from typing import NamedTuple

_CORNER = r"\$?([A-Za-z]{1,3})\$?([1-9]\d{0,6})"
_AREA = re.compile(rf"{_CORNER}(?: ?[:-] ?{_CORNER})?")
MOST_AREAS = 60  # in one list


class Area(NamedTuple):
    """Its rows and its columns both count from 0.

    >>> str(Area(range(4, 28), range(1)))
    'A5:A28'
    """

    rows: range
    columns: range

    def __str__(self) -> str:
        corners = (f"{column_letters(self.columns[end])}{self.rows[end] + 1}" for end in (0, -1))
        return ":".join(dict.fromkeys(corners))

    def turned(self) -> "Area":
        return Area(self.columns, self.rows)


def areas_in(text: str) -> list[Area]:
    """Those in such as "A5:A28, A35:A58". Empty if any part of it is no range."""
    matches = [
        _AREA.fullmatch(part.strip()) for part in re.split("[,;]", text, maxsplit=MOST_AREAS)
    ]
    areas = []
    for found in filter(None, matches):
        top, bottom = sorted(int(row or found[2]) - 1 for row in found.group(2, 4))
        left, right = sorted(column_number(letters or found[1]) for letters in found.group(1, 3))
        areas.append(Area(range(top, bottom + 1), range(left, right + 1)))
    return areas if all(matches) else []


@cache
def column_letters(column: int) -> str:
    """A for column 0, and AA for column 26."""
    letters = chr(ord("A") + column % 26)
    return column_letters(column // 26 - 1) + letters if column >= 26 else letters


@cache
def column_number(letters: str) -> int:
    """The inverse of `column_letters`."""
    if not letters:
        return -1
    return (column_number(letters[:-1]) + 1) * 26 + ord(letters[-1].upper()) - ord("A")
