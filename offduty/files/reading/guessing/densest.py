"""What is offered for a sheet on which no dates are found: the table that is most like a roster."""

from collections import Counter
from collections.abc import Sequence

from offduty.files.reading.guessing.dates.runs import (
    FEWEST_DATES,
)
from offduty.files.reading.table import Table, span
from offduty.files.reading.vocabulary import may_be_name, named_by
from ward_model.ward.areas import Area


def densest_grid(tables: Sequence[Table]) -> tuple[Area, Area] | None:
    """The ranges of its names and of its cells."""
    columns = ((table, column) for table in tables for column in _first_columns(table))
    table, column = max(columns, key=lambda found: len(_named_rows(*found)))
    rows = _named_rows(table, column)
    later = {at for row in rows for at in table.cells[row] if at > column}
    if len(rows) < 2 or not later or len(span(later)) < FEWEST_DATES:
        return None
    names, cells = (Area(span(rows), span(columns)) for columns in ([column], later))
    return table.facing(names), table.facing(cells)


def _first_columns(table: Table) -> list[int]:
    return sorted({column for cells in table.cells.values() for column in cells})[:6]


def _named_rows(table: Table, column: int) -> list[int]:
    """Those with entries, and with a name in this column that is nowhere else in it."""
    labels = {
        row: texts[column]
        for row, texts in table.texts.items()
        if column in texts and len(texts) > 2
    }
    uses = Counter(labels.values())
    return [
        row
        for row, text in labels.items()
        if uses[text] == 1 and len(text) > (2 if text.isascii() else 1)
        if may_be_name(text) and not named_by("headings", text)
    ]
