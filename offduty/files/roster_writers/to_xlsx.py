"""A roster as an Excel workbook."""

import io
import math
from collections.abc import Iterable
from datetime import date

from xlsxwriter import Workbook

from offduty.files.roster_formats.planned import planned_text
from offduty.files.roster_formats.remembered import shares_text
from offduty.files.roster_writers.grid_sheet import GridSheet
from offduty.files.roster_writers.sheet_writer import (
    FAINT,
    HEADING,
    TITLE,
    WRAPPED,
    SheetWriter,
    Style,
    new_book,
)
from offduty.files.spreadsheets.xlsx_cells import DATE_FORMAT
from offduty.views import sheet_words as words
from offduty.views.colours import RULE
from offduty.views.labels import printable, ward_title
from offduty.views.listings import (
    Listing,
    Percentage,
    Value,
    accepted_listing,
    listings,
    written_notes,
)
from offduty.views.roster import RosterView
from ward_model import wording
from ward_model.messages.formats import date_name
from ward_model.roster.model import Roster
from ward_model.ward.model import Ward

_HEADING_ROW = 3
_WIDEST, _LINE_HEIGHT = 80, 13.5  # in letters, and in points
_RULED: Style = WRAPPED | {"bottom": 1, "bottom_color": RULE}
CHANGING_A_HOLDER = (
    "To give a post to somebody else on that shift, type her name on the Posts sheet. After other "
    "changes offduty keeps each holder who is still on duty, and names the rest afresh."
)
_NUMBER_FORMATS = {date: DATE_FORMAT, Percentage: "0%"}


def roster_xlsx(view: RosterView) -> bytes:
    ward, roster, content = view.ward, view.roster, io.BytesIO()
    title = f"{ward_title(ward)}, {wording.period(roster)}"
    with new_book(content) as book:
        book.set_properties({"title": title})
        GridSheet(SheetWriter(book, words.GRID_SHEET), view).write()
        for listing in [*listings(view), _notes(view)]:
            _list_sheet(SheetWriter(book, listing.title), listing, f"{listing.title}: {title}")
        if roster.accepted:
            accepted = accepted_listing(view)
            _list_sheet(SheetWriter(book, accepted.title), accepted, f"Accepted breaches: {title}")
        if roster.history:
            heading = f"{words.HISTORY_TITLE} {date_name(roster.week_start)}"
            _list_sheet(SheetWriter(book, words.HISTORY_SHEET), _history(roster), heading)
        _choices(SheetWriter(book, words.CHOICES_SHEET), ward)
        _plan(book, ward, roster)
    return content.getvalue()


def _notes(view: RosterView) -> Listing:
    groups = " Type any groups that she counts for under Groups." if view.ward.groups else ""
    notes = [
        f"When this workbook was made: {wording.verdict(view.roster, figures=False)}",
        *map(printable, view.roster.notes),
        *written_notes(view),
        "To change a shift, type or pick its code on the Roster sheet. A blank cell is a day off. "
        "The colours, totals and cover follow your changes; the other sheets do not.",
        'To add a bank nurse, use a spare row or insert one. Start her name with "Bank", and pick '
        f"her grade.{groups}",
        *([CHANGING_A_HOLDER] if view.post_cells else ()),
        'After any change, run "offduty check" on the ward file and this one, to see whether a '
        "rule is broken.",
    ]
    return Listing(words.NOTES_SHEET, "", ("Note",), [(note,) for note in notes])


def _history(roster: Roster) -> Listing:
    headings = words.HISTORY_HEADINGS | {
        "owes": words.OWED_BEFORE_HEADING,
        "shares": words.SHARES_HEADING,
    }
    unused = {"shifts", "owes"} if roster.length is None else set()
    unused |= {
        name
        for name in ("holidays", "shares")
        if not any(getattr(past, name) for past in roster.history)
    }
    names = [name for name in headings if name not in unused]
    rows = []
    for past in roster.history:
        texts = {
            "nurse": printable(past.nurse),
            "last_shifts": " ".join(past.last_shifts),
            "shares": shares_text(past),
        }
        rows.append(tuple((vars(past) | texts)[name] for name in names))
    caption = "Later rosters use this to share out nights and weekends. Leave it as it is."
    return Listing(words.HISTORY_SHEET, caption, tuple(headings[name] for name in names), rows)


def _plan(book: Workbook, ward: Ward, roster: Roster) -> None:
    """Hidden, so that it stays as it is when sickness is typed over a shift on the grid."""
    plans = [(row.nurse, text) for row in roster.rows if (text := planned_text(ward, roster, row))]
    if plans:
        writer = SheetWriter(book, words.PLAN_SHEET)
        for line, (nurse, text) in enumerate(plans):
            writer.put(line, 0, printable(nurse), {})
            writer.put(line, 1, text, {})
        writer.sheet.hide()


def _choices(writer: SheetWriter, ward: Ward) -> None:
    """What the grid's drop-downs and formulas point to."""
    is_by_nurse = any(getattr(row, "nurse", None) for row in ward.demand)
    nurses = ward.nurse_by_id if is_by_nurse or any(nurse.changes for nurse in ward.nurses) else ()
    lists: tuple[Iterable[str], ...] = (ward.code_table.names, ward.grades, ward.groups, nurses)
    for column, choices in enumerate(lists):
        for row, choice in enumerate(choices):
            writer.put(row, column, printable(choice), {})
    writer.sheet.hide()


def _list_sheet(writer: SheetWriter, listing: Listing, title: str) -> None:
    writer.put(0, 0, title, TITLE | {"font_size": 14})
    writer.sheet.set_row(0, 27)
    writer.put(1, 0, listing.caption, FAINT | {"font_size": 9})
    writer.sheet.fit_to_pages(1, 0)
    if not listing.rows:
        return
    aligned: list[Style] = []
    widths = []
    for column, heading in enumerate(listing.headings):
        numeric = column in listing.numeric_columns
        aligned.append({"align": "center" if numeric else "left"})
        longest = 9 if numeric else max(max(_letters(row[column])) for row in listing.rows)
        widths.append(min(max(longest, 9) + 3, _WIDEST))
        writer.sheet.set_column(column, column, widths[-1])
        style = HEADING | aligned[-1] | {"text_wrap": True, "bottom": 1}
        writer.put(_HEADING_ROW, column, heading, style)
    writer.sheet.set_row(_HEADING_ROW, 30)
    for line, row in enumerate(listing.rows, _HEADING_ROW + 1):
        for column, value in enumerate(row):
            shown: Style = {"num_format": _NUMBER_FORMATS.get(type(value), "General")}
            writer.put(line, column, value, _RULED | aligned[column] | shown)
        lines = max(
            sum(math.ceil(letters / width) for letters in _letters(value))
            for value, width in zip(row, widths, strict=True)
        )
        writer.sheet.set_row(line, _LINE_HEIGHT * lines + 2)
    writer.sheet.freeze_panes(_HEADING_ROW + 1, 0)
    writer.sheet.repeat_rows(_HEADING_ROW)


def _letters(value: Value) -> list[int]:
    """On each of its lines."""
    if isinstance(value, date):
        return [len(date_name(value))]
    return [len(line) for line in value.split("\n")] if isinstance(value, str) else [1]
