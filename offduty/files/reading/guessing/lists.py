"""A roster with one shift a row, as rostering systems export it."""

from collections import Counter
from collections.abc import Callable, Sequence
from datetime import date
from itertools import count, pairwise, takewhile

from offduty.files.cells import Cell, CellError, quoted
from offduty.files.dates import date_and_time, date_readings, read_date, settle_order
from offduty.files.dates.calendar_words import is_weekday_word
from offduty.files.dates.forms import ORDERS, Order
from offduty.files.reading.blocks import NAMING_ROLES, Block, Line
from offduty.files.reading.cell_codes import is_figure, times_within
from offduty.files.reading.context import Context
from offduty.files.reading.guessing.dates.runs import FEWEST_DATES
from offduty.files.reading.guessing.labels import role_of
from offduty.files.reading.questions import Question
from offduty.files.reading.table import Table, span
from offduty.files.reading.vocabulary import is_aside, may_be_name, meaning_in, named_by
from ward_model.errors import Fault
from ward_model.messages.readings import Assumed, Questions, Unread
from ward_model.ward.areas import column_letters
from ward_model.ward.reading import SHIFT_LIST, Reading

_SAMPLE = 300  # rows from which a column's role is guessed
_TOP = 30  # rows within which a list must start


def find_list(
    table: Table, context: Context, names: int | None, shifts: int | None
) -> Block | None:
    """None unless the table is such a list. She may have given its `names` and `shifts` columns."""
    rows = list(table.cells)
    is_wanted = SHIFT_LIST in (context.answers.layout, context.kept and context.kept.layout)
    first = next(
        (
            index
            for index, row in enumerate(rows[:_TOP])
            if len({cell.place for cell in table.cells[row].values()}) > 2
            if any(_has_date(cell, context) for cell in table.cells[row].values())
        ),
        None,
    )
    if first is None:
        return None
    block = Block(
        table, span(rows), span(at for row in rows for at in table.cells[row]), SHIFT_LIST
    )
    for column, text in table.texts[rows[first - 1]].items() if first else ():
        if role := named_by("list_headings", text) or role_of(text, None):
            block.roles.setdefault(role, column)
    block.roles.pop("total", None)
    block.date_rows = rows[first - 1 : first]
    guesser = _ColumnGuesser(block, rows[first:][:_SAMPLE], context)
    for role, given in (("name", names), ("shift", shifts)):
        if given is not None and given not in map(block.roles.get, (*NAMING_ROLES, "start")):
            block.roles = {other: at for other, at in block.roles.items() if at != given} | {
                role: given
            }
    if not guesser.settle(is_wanted):
        return None
    _date_rows(block, rows[first:], context)
    return block if block.lines or block.faults or block.questions else None


class _ColumnGuesser:
    """Columns that have no usual heading are told by their contents."""

    def __init__(self, block: Block, sample: Sequence[int], context: Context) -> None:
        self.block, self.sample, self.context = block, sample, context
        self.guessed: list[object] = []

    def settle(self, is_wanted: bool) -> bool:
        """Whether there is a date, a name and a shift in each row."""
        roles = self.block.roles
        if "date" not in roles and "start" in roles and self._dated(roles["start"]) > 0:
            roles["date"] = roles["start"]
        self._guess("date", self._dated)
        if "date" not in roles:
            return False
        has_name = not roles.keys().isdisjoint(NAMING_ROLES)
        has_shift = "shift" in roles or {"start", "end"} <= roles.keys()
        dates = {date_and_time(cell)[0].text for cell in self._cells(roles["date"])}
        if not (is_wanted or (has_name and has_shift)) and len(dates) > 0.8 * len(
            self._cells(roles["date"])
        ):
            return False  # one row a date: the dates run down the side of a grid
        if not has_name:
            self._guess("name", self._like_names)
        if not has_shift:
            self._guess("shift", self._like_shifts)
        if roles.keys().isdisjoint(NAMING_ROLES) or roles.keys().isdisjoint(("shift", "end")):
            return False
        self._find_more_names()
        if self.guessed:
            self.block.remarks.append(
                Fault(self.block.table.sheet.label, Assumed.LIST(columns=self.guessed))
            )
        return True

    def _guess(self, role: str, fit: Callable[[int], float]) -> None:
        fits = {column: fit(column) for column in self._unused()}
        if role not in self.block.roles and fits and max(fits.values()) > 0:
            column = self.block.roles[role] = max(fits, key=fits.__getitem__)
            self.guessed.append(Assumed.COLUMN(letters=column_letters(column), role=role))

    def _unused(self) -> list[int]:
        filled = {column for row in self.sample for column in self.block.table.cells[row]}
        return sorted(filled - set(self.block.roles.values()))

    def _cells(self, column: int) -> list[Cell]:
        cells = (self.block.table.cells[row].get(column) for row in self.sample)
        return [cell for cell in cells if cell]

    def _dated(self, column: int) -> float:
        cells = self._cells(column)
        if len({cell.text for cell in cells}) < FEWEST_DATES and not all(
            date_readings(date_and_time(cell)[0].value) for cell in cells
        ):
            return 0  # a few such as 12-15, with no year, may be anything
        return sum(_has_date(cell._replace(merged=False), self.context) for cell in cells) - max(
            len(cells) / 2, len(self.sample) / 8
        )

    def _like_names(self, column: int) -> float:
        """Somebody has one row a date, and rows on several dates."""
        table, cells = self.block.table, self._cells(column)
        if 2 * sum(map(self.context.is_nurse, cells)) > len(self.sample):
            return 1_000 + sum(not is_figure(cell.text) for cell in cells)
        if self._runs_daily() and sum(
            one.text == other.text for one, other in pairwise(cells)
        ) < 0.8 * len(cells):
            return 0  # she would have a row for each date, one after another
        texts = {cell.text for cell in cells}
        named = [
            text
            for text in texts
            if may_be_name(text) and not (is_weekday_word(text) or meaning_in(text))
        ]
        numbers = (
            [text for text in texts if text.isdecimal()]
            if 2 * len(texts) < len(cells) and not self._runs_daily()
            else []
        )
        on_dates = {
            (
                date_and_time(table.cell(row, self.block.roles["date"]))[0].text,
                table.text(row, column),
            )
            for row in self.sample
        }
        is_once = len(on_dates) > 0.6 * len(self.sample) and 2 * len(cells) > len(self.sample)
        if 2 * sum(cell.text in named or cell.text in numbers for cell in cells) <= len(cells):
            return 0
        return is_once * (sum(min(len(text), 8) for text in named) + len(numbers)) / 8

    def _runs_daily(self) -> bool:
        cells = (date_and_time(cell)[0] for cell in self._cells(self.block.roles["date"]))
        days = [set(date_readings(cell.value, self.context.near).values()) for cell in cells]
        steps = sum(
            any((later - day).days == 1 for day in some for later in more)
            for some, more in pairwise(days)
        )
        return steps > 0.9 * len(days)

    def _like_shifts(self, column: int) -> float:
        texts = Counter(
            cell.text
            for cell in self._cells(column)
            if not is_weekday_word(cell.text) or len(cell.text) < 2
        )

        def worth(text: str) -> float:
            if self.context.is_code(text):
                return 3
            if times_within(text) or meaning_in(text):
                return 1.5 if len(text) > 2 else 2
            return 0 if is_figure(text) else 2 if len(text) < 4 else 1 / len(text)

        return sum(count * worth(text) for text, count in texts.items()) * min(len(texts), 2)

    def _find_more_names(self) -> None:
        """A row may name several people for its shift, in columns side by side."""
        block, unused = self.block, self._unused()
        names = {cell.text for cell in self._cells(block.names_column)}

        def has_names(column: int) -> bool:
            cells = {cell.text: cell for cell in self._cells(column) if may_be_name(cell.text)}
            known = [text in names or self.context.is_nurse(cell) for text, cell in cells.items()]
            is_headed = any(
                named_by("headings", block.table.text(row, column).rstrip(" 0123456789")) == "name"
                for row in block.date_rows
            )
            return column in unused and (is_headed or 2 * sum(known) > len(known))

        for step in (-1, 1) if "id" not in block.roles else ():
            block.labels += takewhile(has_names, count(block.names_column + step, step))


def _has_date(cell: Cell, context: Context) -> bool:
    is_hours = (isinstance(cell.value, float) and cell.value < 100) or (
        is_figure(cell.text) and len(cell.text) < 5
    )
    return not (cell.merged or is_hours) and bool(
        date_readings(date_and_time(cell)[0].value, context.near)
    )


def _date_rows(block: Block, rows: Sequence[int], context: Context) -> None:
    """A blank date is that of the row above, on a sheet that gives each date only once."""
    table, near = block.table, context.answers.first or context.near
    cells = {row: date_and_time(table.cell(row, block.roles["date"]))[0] for row in rows}
    values = list({cell.text: cell.value for cell in cells.values()}.values())
    order = (
        settle_order(values, near)
        or _closer_order(values, near)
        or _asked_order(block, list(cells.values()), context)
    )
    is_sparse = sum(bool(cell.text) and not cell.merged for cell in cells.values()) < 1.2 * len(
        values
    )
    known: dict[str, date] = {}
    day = None
    for row, cell in cells.items():
        naming = [
            table.cell(row, block.roles[role]) for role in NAMING_ROLES if role in block.roles
        ]
        label = next(iter(table.texts[row].values()))
        try:
            if cell.text not in known and not (cell.blank and is_sparse and day):
                if cell.problem or cell.blank:
                    raise CellError(cell.problem or Questions.NO_DATE())
                known[cell.text] = read_date(cell.value, order, near)
        except CellError as error:
            is_somebody = (
                any(map(context.is_nurse, naming))
                if context.ward
                else any(may_be_name(one.text) for one in naming)
            )
            is_heading = bool(named_by("list_headings", cell.text))
            if (
                is_somebody
                and len({one.place for one in table.cells[row].values()}) > 1
                and not (is_heading or is_aside(label))
            ):
                block.faults.append(Fault(cell.place, error.what))
            block.unread[row] = Unread.HEADING if is_heading else Unread.NOTE
            continue
        day = known.get(cell.text, day)
        if day and any(not one.blank for one in naming) and not is_aside(naming[0].text):
            block.row_dates[row] = day
            block.lines.append(Line(row))
        else:
            block.unread[row] = Unread.NAMELESS


def _closer_order(values: Sequence[object], near: date) -> Order | None:
    """A roster's dates run on, so read in the wrong order they lie months apart."""
    readings = [both for value in values if len(both := date_readings(value, near)) == 2]
    by_order = {order: [both[order] for both in readings] for order in ORDERS}
    spans = {order: max(days) - min(days) for order, days in by_order.items() if days}
    return min(spans, key=spans.__getitem__) if len(set(spans.values())) == 2 else None


def _asked_order(block: Block, cells: Sequence[Cell], context: Context) -> Order:
    for cell in cells:
        readings = date_readings(cell.value, context.near)
        if len(set(readings.values())) > 1:
            if context.answers.first:
                return min(readings, key=lambda order: readings[order] != context.answers.first)
            one, other = readings.values()
            what = Questions.WHICH_ORDER(value=quoted(cell.value), one=one, other=other)
            block.questions.append(Question("first", cell.place, what, Reading(first=one)))
            break
    return ORDERS[0]
