"""A roster from a workbook or a CSV file: as we wrote it, or as a ward keeps its own."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from offduty.files.cells import fold, quoted
from offduty.files.roster_readers.accepted_table import take_accepted
from offduty.files.roster_readers.history_sheet import read_history, read_plan
from offduty.files.roster_readers.layout.grid_lines import Grid
from offduty.files.roster_readers.layout.grids import find_grids, note_doubts, plain_name
from offduty.files.roster_readers.layout.own_dates import all_dates, is_overlap, own_dates
from offduty.files.roster_readers.reader import RosterReader
from offduty.files.roster_readers.unmatched_rows import name_of, uncounted
from offduty.files.tables import Sheet
from offduty.files.ward_formats.words import key
from offduty.views import sheet_words as words
from ward_model.errors import InputError
from ward_model.limits import MAX_WEEKS
from ward_model.messages.formats import counted, date_name
from ward_model.roster.additions import OtherRow
from ward_model.roster.model import Past, Roster, Row
from ward_model.shifts import OFF

Codes = dict[str, dict[date, str]]  # by row


def dated_grids(
    sheets: Sequence[Sheet], reader: RosterReader
) -> tuple[list[Grid], list[date], range]:
    """The file's grids, all of their dates, and the places of the roster's own among those."""
    grids = find_grids([take_accepted(reader, sheet) for sheet in sheets], reader)
    dates = all_dates(reader, grids)
    if len(dates) > 7 * MAX_WEEKS:
        message = f"It has {len(dates)} dates, and the limit is {MAX_WEEKS} weeks. Split it."
        raise InputError(message, reader.source)
    reader.codes.has_marks = any(x.header and x.header.is_ours for x in grids)
    return grids, dates, own_dates(reader, grids, dates)


def roster_from_tables(sheets: list[Sheet], reader: RosterReader) -> Roster:
    plan = next((x for x in sheets[1:] if x.name == words.PLAN_SHEET and x.hidden), None)
    sheets = [sheet for sheet in sheets if sheet is not plan]
    grids, dates, own = dated_grids(sheets, reader)
    rows, codes, others = _joined(reader, grids)
    reader.refuse_too_many(len(rows), "")
    lead, dates = dates[: own.start], dates[own.start : own.stop]
    for sheet in sheets:
        if len(sheets) > 1 and plain_name(sheet) == key(words.HISTORY_SHEET):
            note_doubts(reader, sheet)
            read_history(reader, sheet, dates[0])
    if lead:
        _remember(reader, codes, lead)
    reader.others += [
        OtherRow(name, tuple(cells.get(day, "") for day in dates))
        for (name, _), cells in others.items()
    ]
    # The ward's own order, so that sorting the rows makes no difference to the roster.
    order = {nurse: index for index, nurse in enumerate(reader.ward.nurse_by_id)}
    if any(grid.is_list for grid in grids) and not reader.allow_leavers:
        _add_unlisted(reader, rows, dates)
    whole = [
        replace(rows[nurse], shifts=tuple(codes[nurse].get(day, OFF) for day in dates))
        for nurse in sorted(rows, key=lambda x: (order.get(x, len(order)), len(x), x))
    ]
    plans = read_plan(reader, plan, dates) if plan else {}
    whole = [
        replace(row, planned=plans.get(row.nurse, () if lead else row.planned)) for row in whole
    ]
    return reader.roster(dates[0], len(dates), whole)


def _joined(
    reader: RosterReader, grids: Sequence[Grid]
) -> tuple[dict[str, Row], Codes, dict[tuple[str, int], dict[date, str]]]:
    """Each row by its id, its codes, and the cells of those who are not counted, by name."""
    periods: dict[tuple[date, ...], list[Grid]] = defaultdict(list)
    for grid in grids:
        periods[grid.dates].append(grid)
    rows: dict[str, Row] = {}
    codes: Codes = defaultdict(dict)
    others: dict[tuple[str, int], dict[date, str]] = defaultdict(dict)
    for days, same in periods.items():
        lines = [line for grid in same for line in grid.lines]
        aside, namesakes = uncounted(reader, lines, same[0].is_list), defaultdict[str, int](int)
        for line in aside:
            namesakes[fold(name_of(line))] += 1
            cells = others[name_of(line), namesakes[fold(name_of(line))]]
            cells.update((day, x.text) for day, x in zip(days, line.codes, strict=True) if x.text)
        skipped = set(map(id, aside))
        lines = [line for line in lines if id(line) not in skipped]
        # A month's own sheet has the last word on its dates.
        beside = {day for day in days if len(periods) > 1 and is_overlap(same[0], day)}
        for line, row in zip(lines, reader.rows(lines, days), strict=True):
            first, own = rows.setdefault(row.nurse, row), codes[row.nurse]
            if row.bank and first.grade != row.grade and days[0] not in own:
                message = f"{quoted(row.nurse)} is {quoted(first.grade)} in another week."
                reader.fault(line.nurse.place, f"{message} Renumber this bank row.")
            own.update(
                x
                for x in zip(days, row.shifts, strict=True)
                if not (x[0] in own and x[0] in beside)
            )
    return rows, codes, others


def _remember(
    reader: RosterReader, codes: Mapping[str, Mapping[date, str]], lead: Sequence[date]
) -> None:
    before = {nurse: tuple(own.get(day, OFF) for day in lead) for nurse, own in codes.items()}
    span = f"The {counted(len(lead), 'date')} in front, up to {date_name(lead[-1])},"
    if all(set(own) == {OFF} for own in before.values()):
        reader.note("", f"{span} had no shifts, and went unread.")
        return
    for nurse, own in before.items():
        past = reader.history.get(nurse, Past(nurse))
        reader.history[nurse] = replace(past, last_shifts=past.last_shifts or own)
    reader.note("", f"{span} counted as history, for the rules on runs and rest.")


def _add_unlisted(reader: RosterReader, rows: dict[str, Row], dates: Sequence[date]) -> None:
    """A list has no row for a nurse with no shifts, as when she is away throughout."""
    unlisted = [
        x for x in reader.ward.nurses if x.id not in rows and any(map(x.employed_on, dates))
    ]
    rows |= {nurse.id: Row(nurse.id, nurse.grade, ()) for nurse in unlisted}
    if unlisted:
        names = ", ".join(quoted(x.name or x.id) for x in unlisted[:10])
        reader.note("", f"Taken to be off throughout, having no shifts in the list: {names}.")
