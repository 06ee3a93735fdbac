"""The names in one cell of a sheet that has a line for each duty."""

import re
from collections.abc import Iterable

from offduty.files.cells import Cell, clean
from offduty.files.reading.context import Context
from offduty.files.reading.vocabulary import may_be_name, says_nobody

_BETWEEN = re.compile(r"[,;/\n&+|\u3001\uff0c]| and | und | et ")
_EAST_ASIAN = re.compile("[\u4e00-\u9fff\uac00-\ud7af]{2,4}")
_REMARK = re.compile(r"\(.*?\)|\[.*?\]|[*?]+")


def names_in_cell(cell: Cell, context: Context, surname_first: bool = False) -> list[str]:
    """Less any remarks in brackets. A comma parts two names, unless it follows a surname."""
    if context.is_nurse(cell):
        return [cell.text]
    text = _REMARK.sub(" ", str(cell.value or "")[:1000])
    parts = map(clean, text.splitlines() if surname_first else _BETWEEN.split(text))
    return [
        part
        for part in dict.fromkeys(name for part in parts for name in _by_spaces(part))
        if (may_be_name(part) and not says_nobody(part)) or context.is_nurse(Cell(part, ""))
    ]


def are_surnames_first(cells: Iterable[Cell]) -> bool:
    """Whether nearly all have one comma, and no word is on both sides of it, as in "Lee, Jo"."""
    lines = {
        clean(str(cell.value).splitlines()[0]) for cell in cells if any(map(str.isalpha, cell.text))
    }
    pairs = [line.split(", ") for line in lines if line.count(", ") == 1]
    firsts, seconds = ({pair[side] for pair in pairs} for side in (0, 1))
    return len(pairs) > max(3, 0.8 * len(lines)) and 10 * len(firsts & seconds) < len(
        firsts
    ) > 0.7 * len(pairs)


def _by_spaces(text: str) -> list[str]:
    """Chinese and Korean names have no space in them, and a Japanese one has only one."""
    words = text.split()
    is_several = len(words) > 2 or all(len(word) == 3 for word in words)
    return words if is_several and all(map(_EAST_ASIAN.fullmatch, words)) else [text]
