"""The reading of a whole file: which of its sheets have the roster, and each block's dates."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from itertools import takewhile
from pathlib import Path

from offduty.files.cells import Cell, fold, quoted
from offduty.files.reading.blocks import Block
from offduty.files.reading.context import Context
from offduty.files.reading.guessing.date_runs import RunFinder
from offduty.files.reading.guessing.dating import Dating, agrees, dating, starting_on
from offduty.files.reading.guessing.grids import Grid
from offduty.files.reading.guessing.one_sheet import SheetGuesser, Tables, densest_grid
from offduty.files.reading.guessing.titles import Title, title_of
from offduty.files.reading.name_cells import names_in_cell
from offduty.files.reading.questions import Question
from offduty.files.reading.table import both_ways, is_our_sheet
from offduty.files.reading.vocabulary import names_a_duty
from offduty.files.spreadsheets.copies import original_name
from offduty.files.spreadsheets.sheet import Sheet
from offduty.files.ward_formats.words import key
from offduty.views import sheet_words as words
from ward_model.errors import Fault, InputError, suggestion
from ward_model.messages.readings import Answers, Assumed, Questions, Unread
from ward_model.ward.areas import areas_in
from ward_model.ward.reading import NAMES_IN_CELLS, Reading

_OUR_SHEETS = {
    key(name)
    for name in (
        words.QUALITY_SHEET,
        *(words.BANK_SHEET, words.UNMET_SHEET, words.FAIRNESS_SHEET, words.NOTES_SHEET),
        *(words.CHOICES_SHEET, words.HISTORY_SHEET, words.CHANGES_SHEET, words.ACCEPTED_SHEET),
    )
}


@dataclass
class Proposal:
    """`by_sheet` has each sheet's blocks, the likeliest sheet first. The rest are `unread`."""

    context: Context
    by_sheet: list[list[Block]] = field(default_factory=list)
    unread: dict[str, Unread] = field(default_factory=dict)  # by their labels
    questions: list[Question] = field(default_factory=list)


def propose(sheets: Sequence[Sheet], context: Context) -> Proposal:
    chosen = _chosen(sheets, context)
    tables = [both_ways(sheet) for sheet in chosen]
    context = _with_kept_reading(tables, context)
    proposal, guesser = Proposal(context), SheetGuesser(context, RunFinder())
    if context.answers.sheet:
        proposal.unread = {
            sheet.label: Unread.OTHER_SHEET
            for sheet in sheets
            if sheet is not chosen[0] and sheet.rows
        }
    dater, pointed = _Dater(context), _pointed_at(tables, guesser)
    for both in sorted(tables, key=lambda both: both is not pointed):
        found = guesser.guess(
            both, both is pointed or (bool(context.kept) and not proposal.by_sheet)
        )
        blocks = [found] if isinstance(found, Block) else dater.dated(found, len(tables) == 1)
        if blocks:
            proposal.by_sheet.append(blocks)
        else:
            proposal.unread[both[0].sheet.label] = Unread.NO_ROSTER
    if not proposal.by_sheet:
        proposal.questions += _without_dates(tables, context)
    return proposal


def plain_name(sheet: Sheet) -> str:
    """The words of its name. Blank for a copy, which must not pass for its original."""
    return "" if original_name(sheet.name) else key(sheet.name)


def _chosen(sheets: Sequence[Sheet], context: Context) -> list[Sheet]:
    """Those that may have the roster, the likeliest first."""
    if wanted := context.answers.sheet:
        named = [sheet for sheet in sheets if fold(sheet.name) == fold(wanted)]
        if not named and (len(sheets) > 1 or sheets[0].label):
            cure = suggestion(wanted, (sheet.name for sheet in sheets))
            raise InputError(Answers.NO_SUCH_SHEET(value=quoted(wanted), cure=cure), context.source)
        return (named or list(sheets))[:1]
    names = {key(sheet.name) for sheet in sheets}
    if {"staff", "demand"} <= names:  # a ward's grid of requests looks much like a roster
        sheets = [sheet for sheet in sheets if key(words.GRID_SHEET) in key(sheet.name)]
        if not sheets:
            raise InputError(Answers.IS_A_WARD(), context.source)
    is_ours = key(words.GRID_SHEET) in names
    kept = {fold(reading.sheet) for reading in context.ward.readings} if context.ward else set()

    def precedence(sheet: Sheet) -> tuple[bool, ...]:
        is_main = plain_name(sheet) == key(words.GRID_SHEET)
        return (
            sheet.hidden,
            fold(sheet.name) not in kept,
            bool(original_name(sheet.name)),
            not is_main,
        )

    used = (sheet for sheet in sheets if not (is_ours and plain_name(sheet) in _OUR_SHEETS))
    return sorted((sheet for sheet in used if sheet.rows), key=precedence)


def _with_kept_reading(tables: Sequence[Tables], context: Context) -> Context:
    """One fits a sheet that has the ward's nurses where it expects names."""
    answers = context.answers
    if not context.ward or answers.names or answers.cells or answers.layout:
        return context
    for reading in reversed(context.ward.readings):
        for table, _ in tables:
            if is_our_sheet(table.sheet):
                return context
            areas = areas_in(reading.names or "")[:1]
            cells = [
                cell
                for rows, columns in areas
                for row in table.rows_in(rows)
                for at, cell in table.cells[row].items()
                if at in columns
            ]
            if reading.layout == NAMES_IN_CELLS:
                cells = [Cell(name, "") for cell in cells for name in names_in_cell(cell, context)]
            if 4 * sum(map(context.is_nurse, cells)) >= len(cells) > 0:
                return replace(context, kept=reading)
    return context


def _pointed_at(tables: Sequence[Tables], guesser: SheetGuesser) -> Tables | None:
    """The sheet that her ranges are of: the first with a roster, or else with anything in them."""
    areas = guesser.context.cells or guesser.context.names
    if not areas:
        return None
    filled = [
        both
        for both in tables
        if any(
            at in areas[0].columns
            for row in both[0].rows_in(areas[0].rows)
            for at in both[0].cells[row]
        )
    ]
    if not filled:
        raise InputError(Answers.EMPTY_RANGE(value=str(areas[0])), guesser.context.source)

    def has_roster(both: Tables) -> bool:
        found = guesser.guess(both, is_pointed_at=False)
        return isinstance(found, Block) or any(grid.block.lines for grid in found)

    return filled[0] if len(filled) == 1 else next(filter(has_roster, filled), filled[0])


def _without_dates(tables: Sequence[Tables], context: Context) -> list[Question]:
    for table, _ in tables:
        if found := densest_grid(table):
            names, cells = map(str, found)
            sheet = table.sheet.name if len(tables) > 1 else None
            what = Questions.NOTHING_FOUND(names=names, cells=cells)
            return [Question("cells", table.sheet.label, what, Reading(sheet, names, cells))]
    return []


class _Dater:
    """It dates a file's blocks in order, as each may go on from the one before."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.before: Dating | None = None
        self.first: date | None = None  # of the first block, which is the date that she gives
        self.correction: timedelta | None = None  # from the sheet's first date to hers

    def dated(self, grids: Sequence[Grid], is_only_sheet: bool) -> list[Block]:
        """Those of one sheet that have any roster in them."""
        filled = [grid for grid in grids if grid.block.lines and not _is_summary(grid.block)]
        if not filled and (is_only_sheet or any(grid.block.is_ours for grid in grids)):
            filled = [
                grid
                for grid in grids[:1]
                if grid.run.has_numbers
                and not grid.block.lines
                and (grid.run.has_months or not grid.block.table.turned)
            ]
        for index, grid in enumerate(filled):
            found = self._dating(grid, self._title(grid, is_top=not index))
            block, place = (
                grid.block,
                grid.block.table.cell(max(grid.run.row, 0), grid.run.headings[0].column).place,
            )
            block.dates, self.first = found.dates, self.first or found.first
            if found.doubt:
                block.questions.append(
                    Question("first", place, found.doubt, Reading(first=self.first))
                )
            elif found.assumed:
                block.remarks.append(Fault(place, found.assumed))
            block.remarks += _slips(grid, found)
            self.before = found
        return [grid.block for grid in filled]

    def _title(self, grid: Grid, is_top: bool) -> Title:
        """The sheet's own name and title are of its first block, and the file's of its first sheet."""
        table = grid.block.table
        rows = table.sheet.rows
        widest = max(row.width for row in rows[:40])
        top = [
            row.cells.values()
            for row in takewhile(lambda row: row.width < max(2, 0.6 * widest), rows[:12])
        ]
        names = ([[Cell(name, "")]] for name in (table.sheet.name, Path(self.context.source).stem))
        title, *wider = map(title_of, (grid.titles, top, *names))
        for distance, other in enumerate(wider):
            is_of_block = is_top and (distance < 2 or not self.before or bool(self.before.doubt))
            title = title.or_else(other if is_of_block else Title(years=other.years))
        return title

    def _dating(self, grid: Grid, title: Title) -> Dating:
        run, context = grid.run, self.context
        if self.correction is not None and self.before:
            own = dating(run, title if not self.correction else Title(), context, self.before)
            if (
                run.has_months
                and self.correction
                and own.first != self.before.days[-1] + timedelta(1)
            ):
                return starting_on(run, own.first + self.correction)
            is_counted = own.doubt and not run.has_months
            return (
                starting_on(run, self.before.days[-1] + timedelta(1))
                if is_counted
                else Dating(own.dates)
            )
        own = dating(run, title, context, self.before)
        first = None if self.before else context.answers.first or self._first_as_kept(grid, own)
        if first is None:
            return own
        self.correction = timedelta()
        if first == own.first or (first in own.days and not context.cells and run.has_numbers):
            return Dating(own.dates)
        self.correction = first - own.first
        grid.block.shown_first = None if own.doubt else own.first
        found = starting_on(run, first)
        if not context.answers.first:
            found.assumed = Assumed.AS_KEPT(first=found.first, last=found.days[-1])
        return found

    def _first_as_kept(self, grid: Grid, own: Dating) -> date | None:
        """A sheet whose dates are in doubt is of the period that the command is about."""
        kept, ward, run = self.context.kept, self.context.ward, grid.run
        if not (kept and ward) or not (own.doubt or own.first == kept.misdated):
            return None
        if own.first in (kept.misdated, kept.first) and (
            run.has_numbers or own.first == kept.misdated
        ):
            return kept.first
        before = ward.start - timedelta(run.headings[-1].offset + 1)
        firsts = (
            [before, kept.first, ward.start]
            if self.context.is_history
            else [ward.start, kept.first]
        )
        fitting = (first for first in firsts if first and agrees(run, first))
        return next(fitting, kept.first if self.context.is_history else None)


def _is_summary(block: Block) -> bool:
    """Whether it only counts the staff on each shift."""
    labels = [block.table.text(line.row, block.names_column) for line in block.lines]
    return block.is_of_figures and 2 * sum(map(names_a_duty, labels)) > len(labels)


def _slips(grid: Grid, found: Dating) -> list[Fault]:
    """A remark on the first heading that is out of step, and was read as the date that fits."""
    run, table = grid.run, grid.block.table
    slips = [
        (heading, day)
        for heading, day in zip(run.headings, found.dates, strict=True)
        if day and not heading.parts
    ]
    if not slips or 2 * len(slips) > len(run.headings):
        return []
    cell = table.cell(run.row, slips[0][0].column)
    return [
        Fault(cell.place, Assumed.SLIP(value=quoted(cell.value), day=slips[0][1], count=len(slips)))
    ]
