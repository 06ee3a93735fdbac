"""The one reader: it follows a block's reading, and takes note of each cell that it uses."""

from offduty.files.reading.blocks import Block
from offduty.files.reading.context import Context
from offduty.files.reading.following.base import BlockLines
from offduty.files.reading.following.duties import DutyReader
from offduty.files.reading.following.grids import GridReader
from offduty.files.reading.following.lists import ListReader
from ward_model.ward.reading import GRID, NAMES_IN_CELLS, SHIFT_LIST

_READERS = {GRID: GridReader, NAMES_IN_CELLS: DutyReader, SHIFT_LIST: ListReader}


def follow(block: Block, context: Context) -> BlockLines:
    reader = _READERS[block.layout](block, context)
    reader.found.lines += reader.lines()
    return reader.found
