"""How a sheet was read, for her to see and correct."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from offduty.files.cells import Cell
from offduty.files.disk import AnyPath, read_bytes
from offduty.files.faults import remark_texts
from offduty.files.reading.context import Context
from offduty.files.reading.meanings import Code, SheetCodes
from offduty.files.reading.questions import Question
from offduty.files.reading.reader import SheetRoster, parse_sheet
from offduty.files.reading.table import span
from ward_model.messages.message import Message
from ward_model.messages.readings import Unread
from ward_model.ward.areas import Area
from ward_model.ward.model import Ward
from ward_model.ward.reading import Reading


class StaffLine(NamedTuple):
    """Her codes are as the sheet spells them, less any notes, with "-" for a blank."""

    name: str
    codes: Sequence[str]
    grade: str
    is_visitor: bool


class UnreadCells(NamedTuple):
    """Those of one sheet that were passed over for one reason. With no `areas`, that is all."""

    sheet: str
    reason: Message
    cells: int
    areas: Sequence[str] = ()
    example: str = ""


@dataclass(frozen=True)
class SheetReport:
    """`blocks` has the reading of each block of dates that was used, and is empty if none was.

    While `is_in_doubt`, all of this is only what the likeliest answers would give.
    """

    blocks: Sequence[Reading]
    dates: Sequence[date]
    staff: Sequence[StaffLine]
    codes: Sequence[Code]
    questions: Sequence[Question]
    unread: Sequence[UnreadCells]
    remarks: Sequence[str]

    @property
    def is_in_doubt(self) -> bool:
        """Whether its layout is. A code's meaning can wait."""
        return any(question.about != "code" for question in self.questions)


def read_sheet(
    path: AnyPath,
    reading: Reading | None = None,
    *,
    codes: Mapping[str, str] | None = None,
    ward: Ward | None = None,
) -> SheetReport:
    """Say how a manager's own roster would be read. docs/own-sheets.md has the layouts.

    Args:
        path: a .xlsx, .xls, .ods or .csv file.
        reading: any answers about its layout.
        codes: what any codes mean, such as `{"R": "07:00-15:00", "WO": "off"}`. The other meanings
            are "annual", "study", "sick" and another code. "*" stands for every code in doubt.
        ward: whose nurses, codes and kept readings help to read it.

    Returns:
        A `SheetReport`, with its staff, their codes, any questions and all that was passed over.

    Raises:
        InputError: only for what no answer could settle.
    """
    found = SheetCodes(
        parse_sheet(read_bytes(path), Context(str(path), reading or Reading(), ward)), codes or {}
    )
    if not found.sheet.questions:
        found.refuse_unknown(codes or {})
    return report_of(found)


def report_of(found: SheetCodes) -> SheetReport:
    sheet = found.sheet
    return SheetReport(
        [block.reading for block in sheet.blocks],
        sheet.dates,
        [
            StaffLine(line.shown_name, row, line.grade.text, line.is_visitor)
            for line, row in zip(sheet.lines, found.rows, strict=True)
        ],
        list(found.codes.values()),
        sheet.questions or found.questions(),
        _unread(sheet),
        remark_texts(sheet.assumptions),
    )


def _unread(sheet: SheetRoster) -> list[UnreadCells]:
    cells: dict[tuple[str, Unread], list[Cell]] = defaultdict(list)
    areas: dict[tuple[str, Unread], list[Area]] = defaultdict(list)
    for group in sheet.passed_over:
        cells[group.place.sheet, group.reason] += group.cells
        areas[group.place.sheet, group.reason].append(group.area)
    unread = [
        UnreadCells(
            label, reason(), len(some), list(map(str, _merged(areas[label, reason]))), some[0].text
        )
        for (label, reason), some in cells.items()
    ]
    sizes = {one.label: sum(row.width for row in one.rows) for one in sheet.sheets}
    return unread + [
        UnreadCells(label, reason(), sizes[label]) for label, reason in sheet.unread_sheets.items()
    ]


def _merged(areas: Sequence[Area]) -> list[Area]:
    """Rows that are one below another, or columns that are side by side, become one area."""
    merged = list(areas[:1])
    for before, area in pairwise(areas):
        is_next = (
            len(old) == len(new) == 1 and old.stop == new.start
            for old, new in zip(before, area, strict=True)
        )
        if any(is_next):
            merged[-1] = Area(
                *(span([*old, *new]) for old, new in zip(merged[-1], area, strict=True))
            )
        else:
            merged.append(area)
    return merged
