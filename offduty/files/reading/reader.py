"""A file's roster, read by one path for every command: propose, follow, join and account."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from offduty.files.cells import quoted
from offduty.files.json_document import looks_like_json
from offduty.files.reading.account import PassedOver, notes_on, passed_over
from offduty.files.reading.blocks import Block
from offduty.files.reading.cell_codes import is_idle
from offduty.files.reading.context import Context
from offduty.files.reading.following import follow
from offduty.files.reading.following.base import Use
from offduty.files.reading.gaps import span_of
from offduty.files.reading.guessing.workbook import propose
from offduty.files.reading.joining import Joiner, Person
from offduty.files.reading.lines import FileLine
from offduty.files.reading.periods import MOST_EXTRA, roster_dates, widened
from offduty.files.reading.questions import IN_ORDER, Question
from offduty.files.reading.sheet_choice import Candidate, SheetChooser
from offduty.files.spreadsheets.copies import original_name
from offduty.files.spreadsheets.sheet import Sheet
from offduty.files.tables import parse_tables
from ward_model.errors import Fault, InputError, distinct
from ward_model.limits import MAX_PROBLEM_NURSES, MAX_TEXT
from ward_model.messages.readings import Answers, Assumed, Passed, Questions, Unread
from ward_model.messages.roster_files import RosterFiles
from ward_model.validation.readings import reading_flaws
from ward_model.validation.values import FIRST_YEAR, LAST_YEAR
from ward_model.ward.reading import SHIFT_LIST, Reading


@dataclass
class SheetRoster:
    """Each line has a cell for each date of `lead`, which is history, and then for each of `dates`.

    With `questions` it is only the likeliest reading. `used` has what each cell was read as, by its
    place, and `unread_sheets` why each other sheet was passed over, by its label.
    """

    context: Context
    sheets: Sequence[Sheet]
    blocks: list[Block]
    unread_sheets: dict[str, Unread]
    lead: Sequence[date] = ()
    dates: Sequence[date] = ()
    lines: list[FileLine] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    assumed: list[Fault] = field(default_factory=list)
    used: dict[str, Use] = field(default_factory=dict)
    on_other_dates: set[str] = field(default_factory=set)  # the places of cells that are not read
    comments: dict[str, str] = field(default_factory=dict)

    @property
    def is_ours(self) -> bool:
        return any(block.is_ours for block in self.blocks)

    @property
    def is_list(self) -> bool:
        return any(block.layout == SHIFT_LIST for block in self.blocks)

    @cached_property
    def passed_over(self) -> list[PassedOver]:
        tables = dict.fromkeys(block.table for block in self.blocks)
        return [
            group
            for table in tables
            for group in passed_over(
                table,
                [one for one in self.blocks if one.table is table],
                self.used,
                self.on_other_dates,
            )
        ]

    @property
    def assumptions(self) -> list[Fault]:
        remarks = [remark for sheet in self.sheets for remark in sheet.remarks]
        # A year of blocks would each have the same.
        firsts = {getattr(one.what, "id", one.what): one for one in self.assumed[::-1]}
        return [*remarks, *reversed(firsts.values())]

    @property
    def remarks(self) -> list[Fault]:
        """What was assumed, and what was passed over that she may have expected to be read."""
        remarks = [*self.assumptions, *notes_on(self.passed_over, self.is_ours)]
        for reason in (Unread.NO_ROSTER, Unread.REPEATED_SHEET, Unread.UNLIKE_SHEET):
            if labels := [label for label, why in self.unread_sheets.items() if why is reason]:
                others = Passed.OTHER_SHEETS(count=len(labels) - 1) if labels[1:] else None
                remarks.append(Fault(labels[0], Passed.SHEET(reason=reason(), others=others)))
        return remarks

    @property
    def reading(self) -> Reading:
        """As a ward keeps it: that of its first block, in full, with the sheets of them all."""
        readings = [block.reading for block in self.blocks]
        sheets = ",".join(dict.fromkeys(one.sheet for one in readings if one.sheet))
        sheet = sheets if 0 < len(sheets) <= MAX_TEXT else None
        return replace(readings[0], sheet=sheet, month=self.context.answers.month)

    def refuse_if_in_doubt(self) -> None:
        if self.questions:
            raise InputError([question.fault for question in self.questions], self.context.source)


def parse_sheet(content: bytes, context: Context) -> SheetRoster:
    """The roster in one file's bytes."""
    if looks_like_json(content):
        raise InputError(Answers.NOT_A_SHEET(), context.source)
    return read_sheets(parse_tables(content, context.source), context)


def read_sheets(sheets: Sequence[Sheet], context: Context) -> SheetRoster:
    """It raises `InputError` only for what no answer could settle."""
    _refuse_bad_answers(context)
    proposal = propose(sheets, context)
    context = proposal.context
    candidates = [
        Candidate([follow(block, context) for block in blocks], context)
        for blocks in proposal.by_sheet
    ]
    chooser = SheetChooser(candidates, context)
    taken = [lines for candidate in chooser.taken for lines in candidate.blocks]
    joiner = Joiner(taken, context)
    found = SheetRoster(
        context, sheets, [one.block for one in taken], proposal.unread | chooser.unread
    )
    if not (found.blocks or proposal.questions):
        raise InputError(Answers.NO_ROSTER(), context.source)
    if faults := [fault for block in found.blocks for fault in block.faults]:
        raise InputError(distinct(faults), context.source)
    if len(joiner.people) > MAX_PROBLEM_NURSES:
        too_many = RosterFiles.TOO_MANY_ROWS(rows=len(joiner.people), most=MAX_PROBLEM_NURSES)
        raise InputError(too_many, context.source)
    found.questions = [*proposal.questions, *chooser.questions, *joiner.questions]
    found.assumed = [*_on_odd_sheets(chooser.taken), *joiner.remarks]
    for one in taken:
        found.used |= one.used
        found.comments |= {**one.block.table.sheet.comments, **one.comments}
        found.assumed += one.block.remarks
        found.questions += [*one.block.questions, *_lost_days(one.block, found)]
    if found.blocks:
        _settle_period(found, list(joiner.people.values()))
    if chooser.taken[:1] != candidates[:1]:  # her other answers would be taken for another sheet's
        names = ",".join(one.sheet.name for one in chooser.taken)
        found.questions = [
            replace(one, likeliest=replace(one.likeliest, sheet=one.likeliest.sheet or names))
            for one in found.questions
        ]
    # One answer settles the same doubt on every block.
    first_of_each = {one.what.id: one for one in reversed(found.questions)}.values()
    found.questions = sorted(first_of_each, key=lambda one: IN_ORDER.index(one.about))
    return found


def _on_odd_sheets(taken: Sequence[Candidate]) -> Iterator[Fault]:
    for sheet in (one.sheet for one in taken if not one.context.answers.sheet):
        if sheet.hidden:
            yield Fault(sheet.label, Assumed.HIDDEN())
        elif len(taken) > 1 and original_name(sheet.name):
            yield Fault(sheet.label, Assumed.COPIED())


def _refuse_bad_answers(context: Context) -> None:
    if faults := [Fault(name, flaw) for name, flaw in reading_flaws(context.answers)]:
        raise InputError(faults)
    for names, cells in zip(context.names, context.cells, strict=False):
        if not any(
            one.start < other.stop and other.start < one.stop
            for one, other in zip(names, cells, strict=True)
        ):
            raise InputError(Answers.NOT_BESIDE(names=str(names), cells=str(cells)))


def _settle_period(found: SheetRoster, people: Sequence[Person]) -> None:
    context, span = found.context, span_of(found.blocks, found.context)
    found.questions += span.questions
    found.assumed += span.remarks
    if not FIRST_YEAR <= span.first.year <= span.last.year <= LAST_YEAR:
        odd = RosterFiles.YEAR_OUT_OF_RANGE(start=span.first, first=FIRST_YEAR, last=LAST_YEAR)
        raise InputError(odd, context.source)
    days = span.dates
    if found.is_list and context.ward and len(wider := widened(days, context.ward)) > len(days):
        found.assumed.append(Fault("", Assumed.WIDENED(first=wider[0], last=wider[-1])))
        days = wider
    filled = [
        day for day in days if any(day in one.codes and one.codes[day].text for one in people)
    ]
    kept = roster_dates(days, filled, found.blocks, context)
    lead = kept.start if kept.start <= MOST_EXTRA else 0
    found.lead, found.dates = days[:lead], days[kept.start : kept.stop]
    read = [*found.lead, *found.dates]
    found.lines = [one.on(read) for one in people if not one.codes.keys().isdisjoint(found.dates)]
    for person in people:
        for day in person.codes.keys() - read:
            cells = (person.codes[day], *person.beside.get(day, ()))
            found.on_other_dates.update(cell.place for cell in cells)
    for place in found.on_other_dates:
        found.used.pop(place, None)
    if kept.stop < len(days):
        found.assumed.append(Fault("", Passed.LATER_DATES(first=days[kept.stop], last=days[-1])))
    if kept.start > lead:
        found.assumed.append(
            Fault("", Passed.EARLIER_DATES(first=days[0], last=days[kept.start - 1]))
        )


def _lost_days(block: Block, found: SheetRoster) -> list[Question]:
    """A template keeps a 31 in a shorter month. That is in doubt only if something is under it."""
    lost = (slot for day, slot in zip(block.dates, block.slots, strict=True) if day is None)
    cells = (block.table.cell(line.row, slot[0]) for slot in lost for line in block.lines)
    cell = next(
        (cell for cell in cells if any(map(str.isalpha, cell.text)) and not is_idle(cell.text)),
        None,
    )
    if cell is None or found.context.answers.first or found.context.kept:
        return []
    first = found.blocks[0].days[0]
    what = Questions.NO_SUCH_DAY(value=quoted(cell.value), first=first)
    return [Question("first", cell.place, what, Reading(first=first))]
