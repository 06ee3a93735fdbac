"""What the columns beside a block's dates hold: names, ids, grades and contracts."""

from collections.abc import Sequence

from offduty.files.cells import Cell
from offduty.files.dates.calendar_words import is_weekday_word
from offduty.files.reading.blocks import Block
from offduty.files.reading.cell_codes import is_figure
from offduty.files.reading.context import Context
from offduty.files.reading.vocabulary import may_be_name, named_by, says_hours
from offduty.files.ward_formats.words import key
from offduty.views import sheet_words
from offduty.views.labels import HOURS_HEADINGS
from ward_model.ward.model import Ward

_ROWS_LOOKED_AT = 200
# The headings that only offduty's own files have, for what the next roster must remember.
_MEMORY_ROLES = {
    key(sheet_words.OWED_BEFORE_HEADING): "owed",
    key(sheet_words.PLANNED_HEADING): "planned",
    key(sheet_words.POSTS_HEADING): "posts",
    key(sheet_words.SHARES_HEADING): "shares before",
    **{key(heading): f"{name} before" for name, heading in sheet_words.TALLY_HEADINGS.items()},
}


def role_of(heading: str, ward: Ward | None) -> str | None:
    """A heading that means nothing on this ward is left to the manager's own use."""
    role = named_by("headings", heading)
    if ward is None or ward.kind.counts_hours:
        totals = map(key, [*(ward.code_table.worked if ward else ()), *HOURS_HEADINGS.values()])
        return (
            _MEMORY_ROLES.get(key(heading)) or role or ("total" if key(heading) in totals else None)
        )
    return None if role == "groups" and not ward.groups else role


def is_row_of_headings(block: Block, row: int) -> bool:
    texts = block.table.texts[row].values()
    return all(named_by("headings", text) for text in texts) and any(
        named_by("headings", text) in ("name", "id", "family") for text in texts
    )


def read_headings(block: Block, rows: Sequence[int], context: Context) -> None:
    """Give each column the role that its heading in one of these rows names."""
    dated, roles = set(block.entry_columns), block.roles
    for row in rows:
        for column, text in block.table.texts.get(row, {}).items():
            if column in dated or column not in block.columns or column in roles.values():
                continue
            role = None if block.table.cells[row][column].merged else role_of(text, context.ward)
            if column < block.entry_columns[0] and says_hours(text) and not block.is_ours:
                role = "contract"  # totals come after the dates
            if role == "total":
                block.totals.add(column)
            elif role:
                # Of "Nurse" and "Name" together, the first holds her id.
                is_pair = "name" in roles and abs(column - roles["name"]) == 1
                if role == "name" and is_pair and "id" not in roles:
                    roles["id"] = roles.pop("name")
                roles.setdefault(role, column)


def settle_names(block: Block, rows: Sequence[int], context: Context, given: int | None) -> None:
    """She may have `given` the column. Otherwise a heading is trusted, unless it is over little."""
    roles = block.roles
    if {"id", "name"} <= roles.keys() and not block.is_ours and _shares_ids(block, rows, context):
        del roles["id"]
    if given is not None:
        if given not in (roles.get("id"), roles.get("given"), roles.get("family")):
            block.roles = {role: column for role, column in roles.items() if column != given}
            block.roles["name"] = given
        return
    if "family" in roles or block.is_ours:
        return
    others = (column for role, column in roles.items() if role not in ("name", "id"))
    taken = {*block.entry_columns, *others}
    rows = rows[:_ROWS_LOOKED_AT]
    free = {column for row in rows for column in block.table.texts[row] if column in block.columns}
    likeness = {column: _likeness(block, rows, column, context) for column in sorted(free - taken)}
    if not likeness:
        return
    best = max(likeness, key=likeness.__getitem__)
    if "name" in roles:
        headed = likeness.get(roles["name"], (0,))
        if 2 * headed[0] < likeness[best][0] and best != roles.get("id"):
            roles["name"] = best
    elif best != roles.get("id") and ("id" not in roles or likeness[best][1]):
        roles["name"] = best


def _shares_ids(block: Block, rows: Sequence[int], context: Context) -> bool:
    """Whether two names have one id, so that the ids cannot tell people apart."""
    pairs = {
        (block.table.text(row, block.roles["id"]), block.table.text(row, block.roles["name"]))
        for row in rows
    }
    ids = [own for own, name in pairs if own and name]
    return len(set(ids)) < len(ids) and not any(context.is_nurse(Cell(own, "")) for own in ids)


def _likeness(
    block: Block, rows: Sequence[int], column: int, context: Context
) -> tuple[float, ...]:
    """How like the column is to one of names, and how many of its cells have words."""
    table, first = block.table, block.entry_columns[0]
    filled = (table.cells[row].get(column) for row in rows)
    cells = {cell.text: cell for cell in filled if cell and not cell.merged and cell.text}
    worded = [text for text in cells if may_be_name(text)]
    if len(worded) == 7 and all(map(is_weekday_word, worded)):
        worded = []
    figures = sum(map(is_figure, cells))
    known = sum(
        context.is_nurse(cell) * (1 if is_figure(text) else 4) for text, cell in cells.items()
    )
    # Letters and numbers may stand for people, but only where there is nothing better.
    worth = sum(1 if len(text) > 2 or not text.isascii() else 0.4 for text in worded)
    worth += 0.2 * figures + 0.3 * (len(cells) - len(worded) - figures)
    return (known + worth * (1 if column < first else 0.4), len(worded), -abs(column - first))
