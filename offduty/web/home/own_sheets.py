"""Her own sheet on the page: her answers, its cells as they were read, and what the ward keeps."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from offduty.files.cells import Cell, fold
from offduty.files.drafting import guess_ward
from offduty.files.reading.cell_codes import ALL_OTHERS, CellCodes
from offduty.files.reading.context import Context
from offduty.files.reading.meanings import SheetCodes, codes_on_ward
from offduty.files.reading.questions import typed_reading
from offduty.files.reading.reader import SheetRoster, parse_sheet, read_sheets
from offduty.files.reading.report import report_of
from offduty.files.reading.report_json import report_document
from offduty.files.spreadsheets.sheet import Sheet
from offduty.files.tables import parse_tables
from offduty.files.ward_formats.parts.readings import READINGS
from offduty.files.ward_formats.parts.work import CODES
from offduty.files.ward_sheets.to_sheets import ward_forms
from offduty.web.body import Body
from offduty.web.documents import Document
from offduty.web.home.sheets import read_sheets as typed_sheets
from offduty.web.home.sheets import sheets_of
from offduty.web.home.state import Home
from offduty.web.home.ward_edits import with_sheets
from offduty.web.voice import PageVoice
from ward_model.errors import InputError
from ward_model.limits import MAX_READINGS
from ward_model.messages.formats import MONTHS
from ward_model.shifts import OFF
from ward_model.ward.codes import OFF_WORD, OwnCode
from ward_model.ward.model import Ward
from ward_model.ward.reading import Reading

MOST_ROWS, MOST_COLUMNS, MOST_LETTERS = 160, 100, 40  # that are shown of a sheet, and of a cell


class Upload(NamedTuple):
    """A file, with her answers about it."""

    content: bytes
    source: str
    reading: Reading
    codes: Mapping[str, str]

    def context(self, ward: Ward | None, today: date) -> Context:
        return Context(self.source, self.reading, ward, today=today)

    def read(self, ward: Ward | None, today: date) -> SheetCodes:
        return SheetCodes(parse_sheet(self.content, self.context(ward, today)), self.codes)


def upload_in(body: Body) -> Upload:
    given = Body(body.optional("reading", dict) or {}, "reading")
    names = ("sheet", "names", "cells", "first", "month", "layout")
    texts = {name: text for name in names if (text := given.optional(name, str))}
    codes = {part.get("code", str): part.get("times", str) for part in body.parts("times")}
    codes |= {part.get("code", str): part.get("meaning", str) for part in body.parts("codes")}
    return Upload(*body.upload(), typed_reading(texts), codes)


def sheet_view(upload: Upload, ward: Ward | None, today: date) -> Document:
    """The sheet is shown even where no roster is found in it, so that she can point to one."""
    sheets = [sheet for sheet in parse_tables(upload.content, upload.source) if sheet.rows]
    view: Document = {"sheets": [sheet.name for sheet in sheets]}
    found, name = None, upload.reading.sheet
    try:
        found = read_sheets(sheets, upload.context(ward, today))
        codes = SheetCodes(found, upload.codes)
        view |= {"report": report_document(report_of(codes)), "codes": _codes_view(codes)}
        name = (
            found.blocks[0].table.sheet.name
            if found.blocks
            else name or found.questions[0].likeliest.sheet
        )
        if not (ward or found.questions):
            view["draft"] = _draft_view(codes)
    except InputError as error:
        voice = PageVoice(ward or Ward("", today, (), (), ()))
        view["faults"] = [
            {"place": fault.place, "message": voice.word(fault.what)} for fault in error.faults[:20]
        ]
    shown = next((sheet for sheet in sheets if sheet.name == name), sheets[0] if sheets else None)
    return view | (
        _cells_view(shown, found) if shown else {"shown": "", "rows": [], "is_cut": False}
    )


def keeping_answers(home: Home, upload: Upload, today: date) -> Home:
    """So that next month's sheet needs none."""
    if upload.reading == Reading() and not upload.codes:
        return home
    ward, table = home.ward, CellCodes(home.ward.code_table)
    found = upload.read(ward, today)
    meanings = codes_on_ward(upload.codes, table)
    codes = tuple(
        OwnCode(text, OFF_WORD if code == OFF else code)
        for text in upload.codes
        if text != ALL_OTHERS and not table.code(text) and (code := meanings[fold(text)])
    )
    readings = (found.sheet.reading,) if upload.reading != Reading() else ()
    new = sheets_of(ward_forms(replace(ward, codes=codes, readings=readings), in_full=True))
    sheets = typed_sheets(home.sheets_text)
    for title in (title for title in (CODES.title, READINGS.title) if title in new):
        sheets.setdefault(title, replace(new[title], lines=[])).lines += new[title].lines
    if readings:
        del sheets[READINGS.title].lines[:-MAX_READINGS]
    return with_sheets(home, sheets, today)


def _codes_view(found: SheetCodes) -> list[Document]:
    return [
        {
            "code": code.text,
            "cells": code.cells,
            "kind": code.kind,
            "times": [f"{edge:%H:%M}" for edge in code.times or ()],
            "evidence": code.evidence and str(code.evidence),
            "is_asked": code.question is not None,
        }
        for code in found.codes.values()
    ]


def _draft_view(found: SheetCodes) -> Document:
    """What rests on her answers, so that she sees it change with them."""
    drafted, summary = guess_ward(found)
    hours = sorted(nurse.hours or 0 for nurse in drafted.ward.nurses)
    return {"nurses": summary.nurses, "left_out": summary.left_out, "hours": [hours[0], hours[-1]]}


def _cells_view(sheet: Sheet, found: SheetRoster | None) -> Document:
    """Each cell is its column, its text, what it was read as, and why it was passed over."""
    used = found.used if found else {}
    groups = found.passed_over if found else []
    reasons = {cell.place: str(group.reason()) for group in groups for cell in group.cells}
    rows = [
        {
            "number": row.number,
            "cells": [
                (
                    column,
                    "" if cell.merged else _shown(cell),
                    used.get(cell.place),
                    reasons.get(cell.place),
                )
                for column, cell in row.cells.items()
                if column < MOST_COLUMNS
            ],
        }
        for row in sheet.rows[:MOST_ROWS]
    ]
    is_cut = len(sheet.rows) > MOST_ROWS or any(
        max(row.cells) >= MOST_COLUMNS for row in sheet.rows
    )
    return {"shown": sheet.name, "rows": rows, "is_cut": is_cut}


def _shown(cell: Cell) -> str:
    if isinstance(day := cell.value, date):
        return f"{day.day} {MONTHS[day.month - 1][:3]}"
    return "#" if cell.problem else cell.text[:MOST_LETTERS]
