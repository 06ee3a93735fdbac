"""The names in one cell of a sheet that has a line for each duty."""

import re

from offduty.files.cells import Cell, clean
from offduty.files.reading.context import Context
from offduty.files.reading.vocabulary import may_be_name, says_nobody

_BETWEEN = re.compile(r"[,;/\n&+|\u3001\uff0c]| and | und | et ")
_REMARK = re.compile(r"\(.*?\)|\[.*?\]|[*?]+")


def names_in_cell(cell: Cell, context: Context) -> list[str]:
    """Less any remarks in brackets. A comma parts two names, unless the ward knows them as one."""
    if context.is_nurse(cell):
        return [cell.text]
    parts = map(clean, _BETWEEN.split(_REMARK.sub(" ", str(cell.value or "")[:1000])))
    return [
        part
        for part in dict.fromkeys(parts)
        if (may_be_name(part) and not says_nobody(part)) or context.is_nurse(Cell(part, ""))
    ]
