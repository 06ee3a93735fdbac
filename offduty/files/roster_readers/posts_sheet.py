"""Reading the workbook's sheet of posts, on which a manager may have named another holder."""

from collections.abc import Sequence
from datetime import date

from offduty.files.cells import Cell, CellError, fold, quoted
from offduty.files.dates import date_readings
from offduty.files.roster_readers.reader import RosterReader
from offduty.files.spreadsheets.sheet import Sheet
from offduty.views.labels import distinct_labels
from offduty.views.posts import NOBODY, post_columns
from ward_model.messages.roster_files import RosterFiles
from ward_model.roster.model import Roster, Row


def read_holders(
    reader: RosterReader, sheet: Sheet, rows: Sequence[Row], dates: Sequence[date]
) -> None:
    """Each column is known by its heading, and each holder by her name on the grid."""
    by_heading = {fold(column.heading): column.post for column in post_columns(reader.ward, dates)}
    labels = distinct_labels(reader.ward, Roster(dates[0], tuple(rows)))
    by_label, posts = {fold(label): nurse for nurse, label in labels.items()}, dict[int, str]()
    for row in sheet.rows:
        days = [day for day in date_readings(row.cell(0).value, dates[0]).values() if day in dates]
        if not days:
            headings = {column: fold(cell.value) for column, cell in row.cells.items()}
            posts |= {at: by_heading[text] for at, text in headings.items() if text in by_heading}
            continue
        for column, post in posts.items():
            cell = row.cell(column)
            for name in str(cell.value or "").splitlines():
                if nurse := by_label.get(fold(name)) or _by_id(reader, Cell(name, cell.place)):
                    reader.hold(days[0], post, nurse)
                elif fold(name) not in ("", fold(NOBODY)):
                    reader.remark(cell.place, RosterFiles.POST_UNREAD(value=quoted(name)))


def _by_id(reader: RosterReader, cell: Cell) -> str | None:
    try:
        return reader.who.known(cell)
    except CellError:
        return None
