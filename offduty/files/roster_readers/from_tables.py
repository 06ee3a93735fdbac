"""A roster from a workbook or a CSV file: as we wrote it, or as a ward keeps its own."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from offduty.files.cells import fold, quoted
from offduty.files.roster_readers.accepted_table import take_accepted
from offduty.files.roster_readers.history_sheet import read_history, read_plan
from offduty.files.roster_readers.layout.grid_lines import SheetGrid
from offduty.files.roster_readers.layout.grids import find_grids, plain_name, remark_if_doubtful
from offduty.files.roster_readers.layout.periods import all_dates, is_overlap, roster_dates
from offduty.files.roster_readers.posts_sheet import read_holders
from offduty.files.roster_readers.reader import RosterReader
from offduty.files.roster_readers.rows import read_rows
from offduty.files.roster_readers.unmatched_rows import uncounted
from offduty.files.spreadsheets.sheet import Sheet
from offduty.files.ward_formats.words import key
from offduty.views import sheet_words as words
from ward_model.limits import MAX_WEEKS
from ward_model.messages.layouts import GridDates
from ward_model.messages.roster_files import RosterRows
from ward_model.roster.additions import OtherRow
from ward_model.roster.model import Past, Roster, Row
from ward_model.shifts import OFF

ByDate = dict[date, str]


def dated_grids(
    sheets: Sequence[Sheet], reader: RosterReader
) -> tuple[list[SheetGrid], list[date], list[date]]:
    """The file's grids, any dates in front of the roster's, and the roster's dates."""
    grids = find_grids([take_accepted(reader, sheet) for sheet in sheets], reader)
    dates = all_dates(reader, grids)
    if len(dates) > 7 * MAX_WEEKS:
        reader.refuse("", GridDates.TOO_MANY(dates=len(dates), weeks=MAX_WEEKS))
    reader.codes.has_marks = any(grid.header and grid.header.is_ours for grid in grids)
    kept = roster_dates(reader, grids, dates)
    return grids, dates[: kept.start], dates[kept.start : kept.stop]


def roster_from_tables(sheets: list[Sheet], reader: RosterReader) -> Roster:
    hidden = (sheet for sheet in sheets[1:] if sheet.hidden)
    plan = next((sheet for sheet in hidden if sheet.name == words.PLAN_SHEET), None)
    posts = next((sheet for sheet in sheets[1:] if sheet.name == words.POSTS_SHEET), None)
    sheets = [sheet for sheet in sheets if sheet is not plan and sheet is not posts]
    grids, lead, dates = dated_grids(sheets, reader)
    rows, codes = _joined(reader, grids, dates)
    reader.refuse_too_many(len(rows), "")
    for sheet in sheets:
        if len(sheets) > 1 and plain_name(sheet) == key(words.HISTORY_SHEET):
            remark_if_doubtful(reader, sheet)
            read_history(reader, sheet, dates[0])
    if lead:
        _remember_lead(reader, codes, lead)
    if any(grid.is_list for grid in grids) and not reader.allow_leavers:
        _add_unlisted(reader, rows, dates)
    plans = read_plan(reader, plan, dates) if plan else {}
    # The ward's own order, so that sorting the rows makes no difference to the roster.
    order = {nurse: index for index, nurse in enumerate(reader.ward.nurse_by_id)}
    whole = [
        replace(
            rows[nurse],
            shifts=tuple(codes[nurse].get(day, OFF) for day in dates),
            planned=plans.get(nurse, () if lead else rows[nurse].planned),
        )
        for nurse in sorted(rows, key=lambda name: (order.get(name, len(order)), len(name), name))
    ]
    if posts and reader.ward.posts and not reader.allow_leavers:
        read_holders(reader, posts, whole, dates)
    return reader.roster(dates[0], len(dates), whole)


def _joined(
    reader: RosterReader, grids: Sequence[SheetGrid], dates: Sequence[date]
) -> tuple[dict[str, Row], dict[str, ByDate]]:
    """Each nurse's row and her codes, over all the grids. Uncounted rows go to `reader.others`."""
    periods: dict[tuple[date, ...], list[SheetGrid]] = defaultdict(list)
    for grid in grids:
        periods[grid.dates].append(grid)
    rows: dict[str, Row] = {}
    codes: dict[str, ByDate] = defaultdict(dict)
    others: dict[tuple[str, int], ByDate] = defaultdict(dict)  # namesakes are numbered
    for days, same in periods.items():
        lines = [line for grid in same for line in grid.lines]
        aside, namesakes = uncounted(reader, lines, same[0].is_list), Counter[str]()
        for line in aside:
            namesakes[fold(name := line.shown_name)] += 1
            texts = {
                day: cell.text for day, cell in zip(days, line.codes, strict=True) if cell.text
            }
            others[name, namesakes[fold(name)]] |= texts
        skipped = set(map(id, aside))
        lines = [line for line in lines if id(line) not in skipped]
        # Where two months' sheets show one date, that of its own month counts.
        overlap = {day for day in days if len(periods) > 1 and is_overlap(same[0], day)}
        for line, row in zip(lines, read_rows(reader, lines, days), strict=True):
            first, so_far = rows.setdefault(row.nurse, row), codes[row.nurse]
            if row.bank and first.grade != row.grade and days[0] not in so_far:
                message = RosterRows.BANK_CHANGES_GRADE(
                    nurse=quoted(row.nurse), grade=quoted(first.grade)
                )
                reader.fault(line.nurse.place, message)
            for day, code in zip(days, row.shifts, strict=True):
                if day not in so_far or day not in overlap:
                    so_far[day] = code
    reader.others += [
        OtherRow(name, tuple(texts.get(day, "") for day in dates))
        for (name, _), texts in others.items()
    ]
    return rows, codes


def _remember_lead(reader: RosterReader, codes: Mapping[str, ByDate], lead: Sequence[date]) -> None:
    """The dates in front of the roster become history, unless a History sheet gave that."""
    before = {nurse: tuple(codes[nurse].get(day, OFF) for day in lead) for nurse in codes}
    if all(set(shifts) == {OFF} for shifts in before.values()):
        reader.remark("", GridDates.EMPTY_LEAD(dates=len(lead), last=lead[-1]))
        return
    for nurse, shifts in before.items():
        past = reader.history.get(nurse, Past(nurse))
        reader.history[nurse] = replace(past, last_shifts=past.last_shifts or shifts)
    reader.remark("", GridDates.LEAD_AS_HISTORY(dates=len(lead), last=lead[-1]))


def _add_unlisted(reader: RosterReader, rows: dict[str, Row], dates: Sequence[date]) -> None:
    """A list has no row for a nurse with no shifts, as when she is away throughout."""
    employed = (nurse for nurse in reader.ward.nurses if any(map(nurse.employed_on, dates)))
    if unlisted := [nurse for nurse in employed if nurse.id not in rows]:
        rows |= {nurse.id: Row(nurse.id, nurse.grade, ()) for nurse in unlisted}
        names = [quoted(nurse.name or nurse.id) for nurse in unlisted[:10]]
        reader.remark("", RosterRows.UNLISTED(names=names))
