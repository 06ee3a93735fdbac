"""A ward's roster from a workbook or a CSV file: as we wrote it, or as the ward keeps its own."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from offduty.files.cells import quoted
from offduty.files.reading.context import Context
from offduty.files.reading.guessing.workbook import plain_name
from offduty.files.reading.meanings import codes_on_ward
from offduty.files.reading.reader import SheetRoster, read_sheets
from offduty.files.roster_readers.accepted_table import take_accepted
from offduty.files.roster_readers.history_sheet import read_history, read_plan
from offduty.files.roster_readers.posts_sheet import read_holders
from offduty.files.roster_readers.reader import RosterReader
from offduty.files.roster_readers.rows import read_rows
from offduty.files.roster_readers.unmatched_rows import uncounted
from offduty.files.spreadsheets.sheet import Sheet
from offduty.files.ward_formats.words import key
from offduty.views import sheet_words as words
from ward_model.limits import MAX_PERIOD_DAYS, MAX_WEEKS
from ward_model.messages.readings import Answers, Assumed
from ward_model.messages.roster_files import RosterRows
from ward_model.roster.additions import OtherRow
from ward_model.roster.model import Past, Roster, Row
from ward_model.shifts import OFF
from ward_model.ward.reading import GRID, Reading


def roster_from_tables(
    sheets: list[Sheet], reader: RosterReader, reading: Reading, codes: Mapping[str, str]
) -> Roster:
    hidden = (sheet for sheet in sheets[1:] if sheet.hidden)
    plan = next((sheet for sheet in hidden if sheet.name == words.PLAN_SHEET), None)
    posts = next((sheet for sheet in sheets[1:] if sheet.name == words.POSTS_SHEET), None)
    sheets = [
        take_accepted(reader, sheet) for sheet in sheets if sheet is not plan and sheet is not posts
    ]
    found = read_sheets(sheets, Context(reader.source, reading, reader.ward, reader.allow_leavers))
    _take_reading(reader, found, codes)
    lead, dates = _period(reader, found)
    rows = _rows(reader, found, len(lead))
    for sheet in sheets:
        if len(sheets) > 1 and plain_name(sheet) == key(words.HISTORY_SHEET):
            read_history(reader, sheet, dates[0])
    if lead:
        _remember_lead(reader, rows, lead)
    if any(block.layout != GRID for block in found.blocks) and not reader.allow_leavers:
        rows += _unlisted(reader, rows, [*lead, *dates])
    plans = read_plan(reader, plan, dates) if plan else {}
    # The ward's own order, so that sorting the rows makes no difference to the roster.
    order = {nurse: index for index, nurse in enumerate(reader.ward.nurse_by_id)}
    whole = [
        replace(
            row,
            shifts=row.shifts[len(lead) :],
            planned=plans.get(row.nurse, () if lead else row.planned),
        )
        for row in sorted(
            rows, key=lambda row: (order.get(row.nurse, len(order)), len(row.nurse), row.nurse)
        )
    ]
    if posts and reader.ward.posts and not reader.allow_leavers:
        read_holders(reader, posts, whole, dates)
    return reader.roster(dates[0], len(dates), whole)


def _take_reading(reader: RosterReader, found: SheetRoster, codes: Mapping[str, str]) -> None:
    """A doubt about a row is one more fault. Any other would make the rest of them unsure."""
    reader.faults += [question.fault for question in found.questions]
    if any(question.about != "names" for question in found.questions):
        reader.stop_at_faults()
    reader.remarks += found.remarks
    reader.comments |= found.comments
    reader.codes.has_marks = found.is_ours
    reader.codes.answers = codes_on_ward(codes, reader.codes)


def _period(reader: RosterReader, found: SheetRoster) -> tuple[Sequence[date], Sequence[date]]:
    """The dates that are only history, and the roster's."""
    lead, dates = found.lead, found.dates
    if len(dates) > MAX_PERIOD_DAYS:
        if not reader.allow_leavers:
            reader.refuse(
                "", Answers.TOO_MANY_DATES(dates=len(dates), weeks=MAX_WEEKS, last=dates[-1])
            )
        return [*lead, *dates[:-MAX_PERIOD_DAYS]], dates[-MAX_PERIOD_DAYS:]
    if reader.ward.kind.step == 7 and len(dates) % 7 and not reader.allow_leavers:
        part_week = Answers.PART_OF_A_WEEK(dates=len(dates), first=dates[0], last=dates[-1])
        reader.refuse(found.blocks[-1].heading_after(dates[-1]), part_week)
    return lead, dates


def _rows(reader: RosterReader, found: SheetRoster, lead: int) -> list[Row]:
    """Those that count, on all the dates. The others go to `reader.others`."""
    is_retyped = any(block.layout != GRID for block in found.blocks) or len(found.blocks) > 1
    aside = uncounted(reader, found.lines, is_retyped)
    reader.others += [
        OtherRow(line.shown_name, tuple(cell.text for cell in line.codes[lead:])) for line in aside
    ]
    skipped = set(map(id, aside))
    lines = [line for line in found.lines if id(line) not in skipped]
    if (
        reader.allow_leavers
        and (lost := [cell for line in lines for cell in line.codes if cell.problem])
        and not found.is_ours
    ):
        reader.remark(lost[0].place, Assumed.NO_VALUE(cells=len(lost)))
        for line in lines:
            line.codes = [cell._replace(problem=None) for cell in line.codes]
    return read_rows(reader, lines, [*found.lead, *found.dates])


def _remember_lead(reader: RosterReader, rows: Sequence[Row], lead: Sequence[date]) -> None:
    """The dates in front of the roster become history, unless a History sheet gave that."""
    before = {row.nurse: row.shifts[: len(lead)] for row in rows}
    if all(set(shifts) == {OFF} for shifts in before.values()):
        reader.remark("", Assumed.EMPTY_LEAD(dates=len(lead), last=lead[-1]))
        return
    for nurse, shifts in before.items():
        past = reader.history.get(nurse, Past(nurse))
        reader.history[nurse] = replace(past, last_shifts=past.last_shifts or shifts)
    reader.remark("", Assumed.LEAD_AS_HISTORY(dates=len(lead), last=lead[-1]))


def _unlisted(reader: RosterReader, rows: Sequence[Row], dates: Sequence[date]) -> list[Row]:
    """Only a grid has a line for a nurse with no shifts, as when she is away throughout."""
    listed = {row.nurse for row in rows}
    employed = (nurse for nurse in reader.ward.nurses if any(map(nurse.employed_on, dates)))
    if unlisted := [nurse for nurse in employed if nurse.id not in listed]:
        names = [quoted(nurse.name or nurse.id) for nurse in unlisted[:10]]
        reader.remark("", RosterRows.UNLISTED(names=names))
    return [Row(nurse.id, nurse.grade, (OFF,) * len(dates)) for nurse in unlisted]
