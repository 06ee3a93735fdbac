"""Where things stand on the workbook's grid, and the sizes that fit it to A4 landscape pages."""

import math
from collections.abc import Iterable, Sequence

from offduty.files.roster_writers.sheet_writer import FOOT_MARGIN, MARGIN, SheetWriter
from offduty.views import grid
from offduty.views.roster import RosterView
from offduty.views.sheet_words import GROUPS_HEADING

NAME, ID, GRADE, FIRST_DAY = range(4)  # columns
TITLE_ROW, WEEKDAY_ROW, DATE_ROW, FIRST_NURSE = range(4)

# Sizes are in pixels, of which an inch has 96.
_PAGE_WIDTH = (11.69 - 2 * MARGIN) * 96 / 1.07  # columns print wider than they are on a screen
_PAGE_HEIGHT = (8.27 - MARGIN - FOOT_MARGIN) * 96
_LOWEST_ROW, _HIGHEST_ROW, _BANNER, _GAP = 20, 28, 36, 8
_NARROWEST_DAY, _WIDEST_DAY, _TOTAL, _LETTER = 36, 130, 32, 7
_HOURS, _HIGHEST_PERIOD_ROW = 50, 36  # a month with its hours prints small, and leaves room below
_ID_WIDTH = 70  # once she has unhidden it
_LEAST_SCALE = 0.45  # below this, the rows run on to more pages
_ROOMY_SCALE = 0.7


def fit_pages(writer: SheetWriter, view: RosterView, key_row: int, beside: Sequence[str]) -> None:
    """Find the scale at which a page's weeks fit, then stretch the days and rows to fill it.

    `beside` has the headings of the columns after the days.
    """
    sheet, pages = writer.sheet, grid.pages(view.roster)
    days, rows = len(pages[0]), key_row - 2
    labels = {
        NAME: _width((line.label for line in view.lines), 130, 220),
        GRADE: _width(view.ward.grades, 70, 130),
    }
    wider = dict.fromkeys(view.hours_headings.values(), _HOURS)
    wider[GROUPS_HEADING] = _width((line.groups for line in view.lines), 70, 120)
    widths = [wider.get(heading, _TOTAL) for heading in beside]
    fixed_width = sum(labels.values()) + sum(widths)
    fixed_heights = {TITLE_ROW: _BANNER, key_row - 1: _GAP, key_row: _BANNER}
    fixed_height = sum(fixed_heights.values())

    scale = min(_PAGE_HEIGHT / (fixed_height + rows * _LOWEST_ROW), 1)
    one_tall = scale >= _LEAST_SCALE
    across = _PAGE_WIDTH / (fixed_width + days * _NARROWEST_DAY)
    scale = min(scale if one_tall else _ROOMY_SCALE, across)
    day = _within((_PAGE_WIDTH / scale - fixed_width) / days, _NARROWEST_DAY, _WIDEST_DAY)
    highest = _HIGHEST_PERIOD_ROW if view.hours_headings else _HIGHEST_ROW
    height = _within((_PAGE_HEIGHT / scale - fixed_height) / rows, _LOWEST_ROW, highest)

    first_total = FIRST_DAY + view.roster.days
    for column, width in labels.items():
        sheet.set_column_pixels(column, column, width)
    # The ids tell namesakes apart when the sheet is read back, and are nothing to look at.
    sheet.set_column_pixels(ID, ID, _ID_WIDTH, None, {"hidden": True})
    sheet.set_column_pixels(FIRST_DAY, first_total - 1, day)
    for column, width in enumerate(widths, first_total):
        sheet.set_column_pixels(column, column, width)
    for row in range(key_row + 1):
        sheet.set_row_pixels(row, fixed_heights.get(row, height))
    sheet.center_horizontally()
    sheet.repeat_rows(TITLE_ROW, DATE_ROW)
    if len(pages) == 1:
        sheet.fit_to_pages(1, 1 if one_tall else 0)
    else:
        # Excel ignores page breaks when it fits a sheet to pages, so the scale is set instead.
        sheet.set_print_scale(math.floor(96 * scale))
        sheet.repeat_columns(NAME, GRADE)
        sheet.set_v_pagebreaks([FIRST_DAY + page[0] for page in pages[1:]])


def _width(texts: Iterable[str], least: int, most: int) -> int:
    return _within(_LETTER * max(map(len, texts), default=0) + 10, least, most)


def _within(size: float, least: int, most: int) -> int:
    return min(max(int(size), least), most)
