"""The sheet with which a ward's workbook explains itself."""

from collections.abc import Collection, Mapping

from offduty.files.spreadsheets.form import Column, Form
from offduty.files.ward_formats.parts import IN_SHEET_ORDER
from offduty.files.ward_formats.parts.settings import SETTINGS
from offduty.files.ward_formats.parts.staff import REQUESTS
from offduty.files.ward_sheets.headings import GUIDE, REQUEST_GRID
from ward_model.ward.kind import PERIOD, WEEKLY
from ward_model.ward.model import Ward

_FIRST_STEP = (
    "Type your own ward over the entries in each sheet. Select a heading for a hint. You may sort "
    "rows, move columns and add columns of your own."
)
_LAST_STEP = (
    'Save, then run "offduty schedule" with the name of this ward\'s file or folder, or run '
    '"offduty serve" and drop the workbook on the page. Any mistakes are listed together, each '
    "with its sheet and cell."
)
_GRID = (
    "Another way to give requests and leave: use either, or both. Under a date, type off, {codes} "
    "Type over the dates and names as you need."
)
_GRID_CODES = {
    WEEKLY: 'E (early), L (late), D (any day shift) or N (night), or such as "no N" to avoid one. '
    'Add a strength as in "off 5" or "N must". AL is annual leave, SD a study day and S sickness.',
    PERIOD: 'a code, or "no" and a code. Add a strength as in "off 5" or "off must". {annual}, '
    "{study} and {sick} are annual leave, a study day and sickness.",
}


def how_to(ward: Ward, sheets: Collection[str], on_page: bool = False) -> dict[str, str]:
    """A paragraph on each of these sheets, between the first and the last step."""
    guides = {}
    for part in (*IN_SHEET_ORDER, SETTINGS):
        guides[part.title] = part.on(ward.kind).guide + ("" if on_page else part.in_files)
        if part is REQUESTS:
            codes = _GRID_CODES[ward.kind].format_map(ward.code_table.leave)
            guides[REQUEST_GRID] = _GRID.format(codes=codes)
    shown = {title: guide for title, guide in guides.items() if title in sheets}
    return {"Start": _FIRST_STEP, **shown, "Make the roster": _LAST_STEP}


def guide_form(guide: Mapping[str, str]) -> Form:
    columns = [Column("Your ward", 16, "title"), Column("How to fill it in", 95, "note")]
    return Form(GUIDE, columns, list(guide.items()))
