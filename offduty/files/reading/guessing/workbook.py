"""The reading of a whole file: which of its sheets have the roster, and each block's dates."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from offduty.files.cells import Cell, fold, quoted
from offduty.files.reading.blocks import Block
from offduty.files.reading.context import Context
from offduty.files.reading.guessing.dater import Dater
from offduty.files.reading.guessing.densest import densest_grid
from offduty.files.reading.guessing.grids import Grid
from offduty.files.reading.guessing.one_sheet import SheetGuesser, Tables
from offduty.files.reading.name_cells import names_in_cell
from offduty.files.reading.questions import Question
from offduty.files.reading.table import Table, both_ways, is_our_sheet
from offduty.files.reading.vocabulary import meaning_in
from offduty.files.spreadsheets.copies import original_name
from offduty.files.spreadsheets.sheet import Sheet
from offduty.files.ward_formats.words import key
from offduty.views import sheet_words as words
from ward_model.errors import InputError, suggestion
from ward_model.messages.readings import Answers, Questions, Unread
from ward_model.ward.areas import areas_in
from ward_model.ward.reading import NAMES_IN_CELLS, SHIFT_LIST, Reading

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
    proposal, guesser = Proposal(context), SheetGuesser(context)
    if context.answers.sheet:
        proposal.unread = {
            sheet.label: Unread.OTHER_SHEET
            for sheet in sheets
            if sheet.rows and not any(sheet is one for one in chosen)
        }
    dater, pointed = Dater(context), _pointed_at(tables, guesser)
    kept = kept_sheets(context) & {fold(sheet.name) for sheet in chosen}
    for both in sorted(tables, key=lambda both: both is not pointed):
        sheet = both[0].sheet
        if dater.is_as_kept and kept and fold(sheet.name) not in kept:
            # With no dates to go by, nothing shows that another sheet follows on from hers.
            proposal.unread[sheet.label] = Unread.UNLIKE_SHEET
            continue
        found = guesser.guess(
            both, both is pointed or (bool(context.kept) and not proposal.by_sheet)
        )
        if isinstance(found, Block):
            proposal.by_sheet.append([found])
        elif not (grids := _rosters(found, len(tables) == 1)):
            proposal.unread[sheet.label] = Unread.NO_ROSTER
        elif dater.is_template(grids):
            proposal.unread[sheet.label] = Unread.UNLIKE_SHEET
        else:
            proposal.by_sheet.append(dater.dated(grids))
    if not proposal.by_sheet:
        proposal.questions += _without_dates(tables, context)
    return proposal


def plain_name(sheet: Sheet) -> str:
    """The words of its name. Blank for a copy, which must not pass for its original."""
    return "" if original_name(sheet.name) else key(sheet.name)


def _chosen(sheets: Sequence[Sheet], context: Context) -> list[Sheet]:
    """Those that may have the roster, the likeliest first."""
    if wanted := context.answers.sheet:
        return _named(sheets, wanted, context) if sheets[0].label else list(sheets)
    names = {key(sheet.name) for sheet in sheets}
    if {"staff", "demand"} <= names:  # a ward's grid of requests looks much like a roster
        sheets = [sheet for sheet in sheets if key(words.GRID_SHEET) in key(sheet.name)]
        if not sheets:
            raise InputError(Answers.IS_A_WARD(), context.source)
    is_ours = key(words.GRID_SHEET) in names
    kept = kept_sheets(context)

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


def kept_sheets(context: Context) -> set[str]:
    """The folded names of those that the ward's readings are of."""
    lists = [reading.sheet or "" for reading in context.ward.readings] if context.ward else []
    return {fold(name) for names in lists for name in (names, *names.split(","))}


def _named(sheets: Sequence[Sheet], wanted: str, context: Context) -> list[Sheet]:
    """Several names have commas between them."""
    by_name = {fold(sheet.name): sheet for sheet in sheets}
    names = [wanted] if fold(wanted) in by_name else wanted.split(",")
    for name in (name for name in names if fold(name) not in by_name):
        cure = suggestion(name, (sheet.name for sheet in sheets))
        raise InputError(Answers.NO_SUCH_SHEET(value=quoted(name), cure=cure), context.source)
    return [by_name[name] for name in dict.fromkeys(map(fold, names)) if by_name[name].rows]


def _with_kept_reading(tables: Sequence[Tables], context: Context) -> Context:
    """The latest that fits. Our own files need none, and what she says now comes first."""
    answers, ward = context.answers, context.ward
    if not ward or answers.names or answers.cells or answers.layout:
        return context
    if ward.readings and any(is_our_sheet(table.sheet) for table, _ in tables):
        return context
    fitting = (
        one for one in ward.readings[::-1] if any(_fits(one, table, context) for table, _ in tables)
    )
    return replace(context, kept=next(fitting, None))


def _fits(reading: Reading, table: Table, context: Context) -> bool:
    """Whether the ward's nurses are where it expects names. A grid has each once, and a week."""
    cells = [
        cell
        for rows, columns in areas_in(reading.names or "")[:1]
        for row in table.rows_in(rows)
        for at, cell in table.cells[row].items()
        if at in columns and not cell.merged
    ]
    if reading.layout == NAMES_IN_CELLS:
        cells = [Cell(name, "") for cell in cells for name in names_in_cell(cell, context)]
    known = [cell.text for cell in cells if context.is_nurse(cell)]
    may_be_grid = len(known) <= 3 * len(set(known))
    if reading.layout == SHIFT_LIST:
        is_as_laid_out = not may_be_grid or all(len(row) <= 7 for row in table.cells.values())
    else:
        is_as_laid_out = may_be_grid or reading.layout == NAMES_IN_CELLS
    return 4 * len(known) >= len(cells) > 0 and is_as_laid_out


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
    for table, turned in tables:
        if found := densest_grid((table, turned)):
            names, cells = map(str, found)
            sheet = table.sheet.name if len(tables) > 1 else None
            what = Questions.NOTHING_FOUND(names=names, cells=cells)
            return [Question("cells", table.sheet.label, what, Reading(sheet, names, cells))]
    return []


def _rosters(grids: Sequence[Grid], is_only_sheet: bool) -> list[Grid]:
    """Those that have anybody in them. Failing that, a file's only dates are of an empty roster."""
    if filled := [grid for grid in grids if grid.block.lines and not _is_summary(grid.block)]:
        # Beside blocks of codes, one of figures has hours or counts.
        return [
            grid
            for grid in filled
            if not grid.block.is_of_figures or not _has_codes_too(grid, filled)
        ]
    empty = (grid for grid in grids[:1] if not grid.block.lines and grid.run.has_numbers)
    return [
        grid
        for grid in empty
        if grid.block.is_ours or (is_only_sheet and not grid.block.table.turned)
    ]


def _has_codes_too(grid: Grid, grids: Sequence[Grid]) -> bool:
    """Whether a block of codes has the same dates, which only whole dates can show."""
    same = (
        other for other in grids if other.run.has_months and other.run.stamped == grid.run.stamped
    )
    return any(not other.block.is_of_figures for other in same)


def _is_summary(block: Block) -> bool:
    """Whether it only counts the staff on each shift."""
    return block.is_of_figures and 2 * sum(map(bool, map(meaning_in, block.names))) > len(
        block.names
    )
