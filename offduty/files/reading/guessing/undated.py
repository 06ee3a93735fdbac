"""Columns beside a block's dates that are full of its codes, though no date heads them."""

from datetime import timedelta
from itertools import count, takewhile

from offduty.files.reading.blocks import Block
from offduty.files.reading.cell_codes import is_figure, is_idle
from offduty.files.reading.questions import Question
from offduty.files.reading.table import NO_VALUE
from ward_model.messages.readings import Questions
from ward_model.ward.reading import GRID, Reading


def undated_columns(block: Block, is_alone: bool) -> list[Question]:
    """Those that lie beyond either end of a month are of the months on each side.

    A range of cells is offered only where the block `is_alone`, as it would leave out any others.
    """
    if block.layout != GRID or not block.lines:
        return []
    table, dated, days = block.table, set(block.entry_columns), block.days
    texts = {
        text for line in block.lines for at, text in table.texts[line.row].items() if at in dated
    }
    codes = {text for text in texts - {NO_VALUE} if not (is_figure(text) or is_idle(text))}

    def has_codes(column: int) -> bool:
        headings = (table.text(row, column) for row in block.date_rows)
        is_headed = any(len(text) > 3 and not any(map(str.isdecimal, text)) for text in headings)
        if (
            is_headed
            or column not in block.columns
            or column in (*block.roles.values(), *block.totals)
        ):
            return False
        filled = [text for line in block.lines if (text := table.text(line.row, column))]
        return sum(text in codes for text in filled) > max(1, len(block.lines) / 4, len(filled) / 3)

    extra: list[int] = []
    if not (block.is_numbered and days[0].day == 1):
        extra += takewhile(has_codes, count(min(dated) - 1, -1))
    if not (block.is_numbered and (days[-1] + timedelta(1)).day == 1):
        extra += takewhile(has_codes, count(max(dated) + 1))
    if not extra:
        return []
    cells = table.address(block.line_rows(), [*dated, *extra])
    place = table.cell(block.lines[0].row, extra[0]).place
    if not is_alone or len(block.slots[0]) > 1:
        return [
            Question("names", place, Questions.UNDATED_BESIDE(), Reading(names=block.ranges()[0]))
        ]
    return [
        Question(
            "cells",
            place,
            Questions.UNDATED(cells=cells),
            Reading(names=block.ranges()[0], cells=cells),
        )
    ]
