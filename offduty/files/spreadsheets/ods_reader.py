"""OpenDocument spreadsheets, streamed so that a repeat is measured before it is expanded."""

import re
from contextlib import suppress
from datetime import datetime, timedelta
from zipfile import ZipFile

from offduty.files.cells import FORMULA_ERROR
from offduty.files.spreadsheets.archive import Attributes, check_sheet_count, scan
from offduty.files.spreadsheets.sheet import (
    MAX_AREA,
    Sheet,
    SheetBuilder,
)
from ward_model.messages.cells import CellValues
from ward_model.messages.message import Message

_CELLS = ("table-cell", "covered-table-cell")
_ASIDES = ("annotation", "frame", "shapes", "custom-shape", "tracked-changes", "dde-links")
_DURATION = re.compile(r"PT(\d{1,6})H(\d\d?)M(\d\d?)(?:[.,]\d+)?S")


def read_ods(archive: ZipFile) -> list[Sheet]:
    reader = _ContentReader()
    scan(archive, "content.xml", reader.start, reader.end, reader.text)
    return [builder.sheet() for builder in reader.builders]


class _ContentReader:
    def __init__(self) -> None:
        self.builders: list[SheetBuilder] = []
        self.rows = self.columns = range(0)
        self.cell: Attributes = {}
        self.pieces: list[str] = []
        self.asides = 0  # depth inside comments and drawings, whose text is not the cell's
        self.in_paragraph = False
        self.style = ""
        self.hiding_styles: set[str] = set()
        self.from_1904 = False
        self.comment: list[str] | None = None  # the paragraphs of the one being read

    def start(self, tag: str, attributes: Attributes) -> None:
        if self.asides or tag in _ASIDES:
            if tag == "annotation" and not self.asides:
                self.comment = []
            elif tag in ("p", "line-break") and self.comment is not None:
                self.comment.append("")
            self.asides += 1
        elif tag in _CELLS:
            self.cell, self.pieces = attributes, []
            self.columns = _next(self.columns, attributes.get("table:number-columns-repeated"))
        elif tag == "table-row":
            self.rows = _next(self.rows, attributes.get("table:number-rows-repeated"))
            self.columns = range(0)
        elif tag == "table":
            room = self.builders[-1].room_left if self.builders else MAX_AREA
            name = attributes.get("table:name", "")
            hidden = attributes.get("table:style-name") in self.hiding_styles
            self.builders.append(SheetBuilder(name, name, room, hidden, self.from_1904))
            check_sheet_count(len(self.builders))
            self.rows = range(1, 1)
        elif tag in ("p", "h", "s", "tab", "line-break"):
            self.in_paragraph = True
            self.pieces.append(" ")
        elif tag == "style":
            self.style = attributes.get("style:name", "")
        elif tag == "table-properties" and attributes.get("table:display") == "false":
            self.hiding_styles.add(self.style)
        elif tag == "null-date":
            self.from_1904 = attributes.get("table:date-value", "").startswith("1904")

    def text(self, text: str) -> None:
        if self.in_paragraph and not self.asides:
            self.pieces.append(text)
        elif self.comment:
            self.comment[-1] += text

    def end(self, tag: str) -> None:
        if self.asides:
            self.asides -= 1
            if not self.asides and self.comment is not None:
                if self.builders and self.rows and self.columns:
                    self.builders[-1].comment(
                        self.rows[0], self.columns[0], "\n".join(self.comment)
                    )
                self.comment = None
        elif tag in ("p", "h"):
            self.in_paragraph = False
        elif tag in _CELLS:
            self._put()

    def _put(self) -> None:
        shown = "".join(self.pieces).strip()
        value, problem = _value(self.cell, shown), self._problem(shown)
        if value == "" and not problem:
            return
        builder = self.builders[-1]
        builder.reach(self.rows[-1], self.columns[-1])
        height = int(self.cell.get("table:number-rows-spanned", 1))
        width = int(self.cell.get("table:number-columns-spanned", 1))
        for row in self.rows:
            for column in self.columns:
                builder.put(row, column, value, problem)
                if height * width > 1:
                    builder.merges.append((range(row, row + height), range(column, column + width)))

    def _problem(self, shown: str) -> Message | None:
        if "table:formula" not in self.cell:
            return None
        if self.cell.get("calcext:value-type") == "error" or FORMULA_ERROR.match(shown):
            return CellValues.FORMULA_ERROR(shown=shown)
        has_value = self.pieces or "office:value-type" in self.cell
        return None if has_value else CellValues.UNSAVED_FORMULA()


def _next(last: range, repeats: str | None) -> range:
    return range(last.stop, last.stop + max(int(repeats or 1), 1))


def _value(cell: Attributes, shown: str) -> object:
    kind = cell.get("office:value-type")
    with suppress(KeyError, ValueError):
        if kind in ("float", "percentage", "currency") and not re.fullmatch(r"0\d+", shown):
            return float(cell["office:value"])
        if kind == "date":
            moment = datetime.fromisoformat(cell["office:date-value"])
            return moment if moment.hour or moment.minute else moment.date()
        if kind == "time" and (found := _DURATION.fullmatch(cell["office:time-value"])):
            return timedelta(hours=int(found[1]), minutes=int(found[2]), seconds=int(found[3]))
    return cell.get("office:string-value") or shown
