"""A file's blocks are dated in order, as each may go on from the one before."""

from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise, takewhile
from pathlib import Path

from offduty.files.cells import Cell, quoted
from offduty.files.dates.calendar_words import is_weekday_word
from offduty.files.reading.blocks import Block
from offduty.files.reading.context import Context
from offduty.files.reading.guessing.dates.dating import Dating, agrees, dating, starting_on
from offduty.files.reading.guessing.dates.titles import Title, title_of
from offduty.files.reading.guessing.grids import Grid
from offduty.files.reading.guessing.undated import undated_columns
from offduty.files.reading.questions import Question
from ward_model.errors import Fault
from ward_model.messages.readings import Assumed
from ward_model.ward.reading import GRID, Reading

_TITLE_ROWS = 12  # at the top of a sheet


class Dater:
    """The first date that she gives is that of the first block, and the others move with it."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.first: date | None = None
        self.before: Dating | None = None  # of the block before
        self.above: Grid | None = None
        self.correction: timedelta | None = None  # from the sheet's first date to hers
        self.is_as_kept = False  # whether only the ward's reading gave the first date

    def dated(self, grids: Sequence[Grid]) -> list[Block]:
        """Those of one sheet."""
        for index, grid in enumerate(grids):
            block, run = grid.block, grid.run
            if (
                self.before
                and self.above
                and _is_another_group(grid, self.above, self._title(grid, not index))
            ):
                found = starting_on(run, self.before.first)
            elif self.before:
                found = self._later_dating(grid, self._title(grid, not index), self.before)
            else:
                found = self._first_dating(grids, self._title(grid, is_top=True))
            block.dates, self.first, self.before = found.dates, self.first or found.first, found
            self.above = grid
            place = block.table.cell(max(run.row, 0), run.headings[0].column).place
            if found.doubt:
                block.questions.append(
                    Question("first", place, found.doubt, Reading(first=self.first))
                )
            elif found.assumed:
                block.remarks.append(Fault(place, found.assumed))
            block.remarks += _slips(grid, found)
            block.questions += (
                [] if self.context.is_confirmed else undated_columns(block, len(grids) == 1)
            )
        return [grid.block for grid in grids]

    def is_template(self, grids: Sequence[Grid]) -> bool:
        """Whether a sheet has nothing to date it by, where the one before it had dates."""
        if not (grids and self.above and self.above.run.has_numbers) or self.context.answers.sheet:
            return False
        return not (grids[0].run.has_numbers or self._title(grids[0], is_top=True).days)

    def _title(self, grid: Grid, is_top: bool) -> Title:
        """A sheet's name and title give its top block's month, and a file's its first block's."""
        if grid.run.has_years:
            return Title()
        sheet = grid.block.table.sheet
        widest = max(row.width for row in sheet.rows[: 4 * _TITLE_ROWS])
        block = grid.block
        start = block.entry_columns[0] - 1 if block.table.turned else block.rows.start
        above = (row for row in sheet.rows[:_TITLE_ROWS] if row.number <= start)
        top = takewhile(lambda row: row.width < max(2, 0.6 * widest), above)
        is_first = is_top and (self.before is None or self.before.doubt is not None)
        title = title_of(grid.titles)
        first = block.table.cell(grid.run.row, block.entry_columns[0])
        if not (grid.run.has_months or is_weekday_word(first.text.split(" ")[0])):
            title = title.or_else(title_of([[first]]))  # day numbers may open with a whole date
        for other, has_month in (
            (title_of(row.cells.values() for row in top), is_top),
            (title_of([[Cell(sheet.name, "")]]), is_top),
            (title_of([[Cell(Path(self.context.source).stem, "")]]), is_first),
        ):
            title = title.or_else(other if has_month else Title(years=other.years))
        return title

    def _first_dating(self, grids: Sequence[Grid], title: Title) -> Dating:
        run, context = grids[0].run, self.context
        own = dating(run, title, context, None)
        first = context.answers.first or self._first_as_kept(grids, own)
        if first is None:
            return own
        # Without a range, a later one of the sheet's own dates is where she wants to start.
        if first == own.first or (first in own.days and run.has_numbers and not context.cells):
            found = Dating(own.dates)
        else:
            found = starting_on(run, first)
            grids[0].block.shown_first = None if own.doubt else own.first
        self.correction = found.first - own.first
        if not context.answers.first and (own.doubt or self.correction):
            self.is_as_kept = True
            found.assumed = Assumed.AS_KEPT(first=found.first, last=found.days[-1])
        return found

    def _later_dating(self, grid: Grid, title: Title, before: Dating) -> Dating:
        run, following = grid.run, before.days[-1] + timedelta(1)
        own = dating(run, Title() if self.correction else title, self.context, before)
        if self.correction is None:
            return own
        if run.has_months and self.correction and own.first != following:
            return starting_on(run, own.first + self.correction)
        return (
            starting_on(run, following) if own.doubt and not run.has_months else Dating(own.dates)
        )

    def _first_as_kept(self, grids: Sequence[Grid], own: Dating) -> date | None:
        """A sheet whose dates are in doubt is of the period that the command is about."""
        kept, ward, run = self.context.kept, self.context.ward, grids[0].run
        if not (kept and ward):
            return None
        is_in_doubt = own.doubt or (own.assumed and own.assumed.id is Assumed.BY_WARD)
        if own.first == kept.misdated or (
            is_in_doubt and own.first == kept.first and run.has_numbers
        ):
            return kept.first
        if not is_in_doubt:
            return None
        sequels = (
            grid
            for above, grid in pairwise(grids)
            if not _is_another_group(grid, above, title_of(grid.titles))
        )
        length = sum(grid.run.headings[-1].offset + 1 for grid in (grids[0], *sequels))
        earlier = [ward.start - timedelta(length), kept.first] if self.context.is_history else []
        fitting = (
            first for first in (*earlier, ward.start, kept.first) if first and agrees(run, first)
        )
        return next(fitting, kept.first if earlier else None)


def _is_another_group(grid: Grid, above: Grid, title: Title) -> bool:
    """Whether it has other people on the same days, as far as headings with no month can show."""
    run, names = grid.run, grid.block.names
    if (
        run.has_months
        or title.months
        or grid.block.layout != GRID
        or run.weekdays != above.run.weekdays
    ):
        return False
    is_same_run = [one.parts for one in run.headings] == [one.parts for one in above.run.headings]
    return is_same_run and 3 * len(set(names) & set(above.block.names)) < len(names)


def _slips(grid: Grid, found: Dating) -> list[Fault]:
    """A remark on the first heading that is out of step, and was read as the date that fits."""
    run = grid.run
    slips = [
        (one, day)
        for one, day in zip(run.headings, found.dates, strict=True)
        if day and not one.parts
    ]
    if not slips or 2 * len(slips) > len(run.headings):
        return []
    heading, day = slips[0]
    cell = grid.block.table.cell(run.row, heading.column)
    return [Fault(cell.place, Assumed.SLIP(value=quoted(cell.value), day=day))]
