"""The names in one cell of a sheet that has a line for each duty."""

import re

from offduty.files.cells import Cell, clean
from offduty.files.reading.context import Context
from offduty.files.reading.vocabulary import may_be_name, says_nobody

_BETWEEN = re.compile(r"[,;/\n&+|\u3001\uff0c]| and | und | et ")
_EAST_ASIAN = re.compile("[\u4e00-\u9fff\uac00-\ud7af]{2,4}")
_REMARK = re.compile(r"\(.*?\)|\[.*?\]|[*?]+")


def names_in_cell(cell: Cell, context: Context) -> list[str]:
    """Less any remarks in brackets. A comma parts two names, unless the ward knows them as one."""
    if context.is_nurse(cell):
        return [cell.text]
    parts = map(clean, _BETWEEN.split(_REMARK.sub(" ", str(cell.value or "")[:1000])))
    return [
        part
        for part in dict.fromkeys(name for part in parts for name in _by_spaces(part))
        if (may_be_name(part) and not says_nobody(part)) or context.is_nurse(Cell(part, ""))
    ]


def _by_spaces(text: str) -> list[str]:
    """Chinese and Korean names have no space in them, and a Japanese one has only one."""
    words = text.split()
    is_several = len(words) > 2 or all(len(word) == 3 for word in words)
    return words if is_several and all(map(_EAST_ASIAN.fullmatch, words)) else [text]
