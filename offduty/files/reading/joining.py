"""The lines of all a file's blocks, joined into one line for each person."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import count, repeat
from operator import eq
from typing import NamedTuple

from offduty.files.cells import Cell, fold, quoted
from offduty.files.reading.cell_codes import do_clash, joined
from offduty.files.reading.follow import BlockLines, follow
from offduty.files.reading.guessing.workbook import Proposal, plain_name
from offduty.files.reading.lines import BLANK, FileLine
from offduty.files.reading.periods import own_dates
from offduty.files.reading.questions import Question
from offduty.files.spreadsheets.copies import original_name
from offduty.files.spreadsheets.sheet import Sheet
from offduty.files.ward_formats.words import key
from offduty.views.sheet_words import GRID_SHEET
from ward_model.errors import Fault
from ward_model.messages.message import Sentence
from ward_model.messages.readings import Assumed, Questions, Unread
from ward_model.ward.reading import GRID, SHIFT_LIST, Reading

Who = tuple[str, int]  # namesakes and unnamed visitors are numbered


@dataclass
class Person:
    """`labels` has the cell that names her, for each date that is of its block's own month."""

    line: FileLine
    codes: dict[date, Cell] = field(default_factory=dict)
    beside: dict[date, Sequence[Cell]] = field(default_factory=dict)
    labels: dict[date, Cell] = field(default_factory=dict)

    def add(self, line: FileLine, dates: Sequence[date], own: Sequence[date]) -> None:
        """Where two months show one date, that of its `own` month counts."""
        is_own = set(own).__contains__
        for day, code, beside in zip(dates, line.codes, line.beside or repeat(()), strict=False):
            if day not in self.labels:
                self.codes[day], self.beside[day] = code, beside
            elif is_own(day) and code.text:
                self.codes[day] = joined([self.codes[day], code])
        self.labels = dict.fromkeys(own, line.nurse) | self.labels

    def on(self, dates: Sequence[date]) -> FileLine:
        codes = [self.codes.get(day, BLANK) for day in dates]
        return replace(self.line, codes=codes, beside=[self.beside.get(day, ()) for day in dates])


class _Repeat(NamedTuple):
    number: int  # of the line
    line: FileLine
    first: Cell  # that named her before
    outcome: Sentence


class Joiner:
    """It takes each sheet that agrees with those before it, and asks about one that does not."""

    def __init__(self, proposal: Proposal) -> None:
        self.proposal, self.context = proposal, proposal.context
        self.taken: list[BlockLines] = []
        self.people: dict[Who, Person] = {}
        self.questions: list[Question] = list(proposal.questions)
        self.remarks: list[Fault] = []
        sheets = [[follow(block, self.context) for block in blocks] for blocks in proposal.by_sheet]
        if not (self.context.names or self.context.cells):
            sheets.sort(key=_weakness)
        for found in sheets:
            self._take_sheet(found)

    def _take_sheet(self, found: list[BlockLines]) -> None:
        sheet = _sheet_of(found)
        if self.taken and (reason := self._why_not(found)):
            self.proposal.unread[sheet.label] = reason
            return
        is_chosen = self.context.answers.sheet or not sheet.label
        if not is_chosen and (sheet.hidden or (self.taken and original_name(sheet.name))):
            self.remarks.append(
                Fault(sheet.label, Assumed.HIDDEN() if sheet.hidden else Assumed.COPIED())
            )
        for block_lines in found:
            self._take_block(block_lines)
            self.taken.append(block_lines)

    def _why_not(self, found: list[BlockLines]) -> Unread | None:
        sheet, first, weakness = _sheet_of(found), _sheet_of(self.taken), _weakness(found)
        if weakness > _weakness(self.taken[:1]) and (weakness[0] or self._shares_dates(found)):
            return Unread.UNLIKE_SHEET
        if self.context.cells and any(one.block.questions for one in found):
            return Unread.UNLIKE_SHEET
        repeated = [
            (cell, person.codes[day])
            for one, own in ((one, set(own_dates(one.dates))) for one in found)
            for who, line in self._keyed(one)
            if (person := self.people.get(who))
            for day, cell in zip(one.dates, line.codes, strict=True)
            if day in person.labels and day in own
        ]
        is_lesser = (
            sheet.hidden or original_name(sheet.name) or plain_name(first) == key(GRID_SHEET)
        )
        is_lesser = is_lesser or found[0].block.layout == SHIFT_LIST
        if not repeated and not self._shares_dates(found):
            known = [who in self.people for who, _ in self._keyed(found[0])]
            is_sequel = 3 * sum(known) >= len(known) or _are_alike(self.taken[0], found[0])
            return None if is_sequel else Unread.UNLIKE_SHEET
        if not (repeated or is_lesser):  # such as a sheet for each grade
            return None if _are_alike(self.taken[0], found[0]) else Unread.UNLIKE_SHEET
        changed = [cell for cell, old in repeated if fold(cell.value) != fold(old.value)]
        if changed and not (is_lesser or self.context.is_confirmed):
            what = Questions.TWO_SHEETS(
                other=quoted(sheet.name), sheet=quoted(first.name), cells=len(changed)
            )
            self.questions.append(Question("sheet", "", what, Reading(sheet=first.name)))
        return Unread.REPEATED_SHEET

    def _shares_dates(self, found: list[BlockLines]) -> bool:
        taken = {day for one in self.taken for day in own_dates(one.dates)}
        return any(not taken.isdisjoint(own_dates(one.dates)) for one in found)

    def _keyed(self, found: BlockLines) -> Iterator[tuple[Who, FileLine]]:
        """Two rows of "Student" are two people."""
        seen, context = Counter[str](), self.context
        for line in found.lines:
            name = context.key_of(line.nurse)
            if line.is_visitor and not context.is_nurse(line.nurse):
                name += f" {fold(line.grade.value)}"
            elif not (context.who and context.who.is_shared(line.nurse)):
                yield (name, 1), line
                continue
            seen[name] += 1
            yield (name, seen[name]), line

    def _take_block(self, found: BlockLines) -> None:
        own, keyed = own_dates(found.dates), list(self._keyed(found))
        # After all the new names, rows that only repeat people are a table of something else.
        firsts = {who: index for index, (who, _) in reversed(list(enumerate(keyed)))}
        new = [index for who, index in firsts.items() if not self._label_on(who, own)]
        tail, repeats = (
            len(new) if sorted(new) == [*range(len(new))] else len(keyed),
            list[_Repeat](),
        )
        for index, (who, line) in enumerate(keyed):
            if first := self._label_on(who, own):
                outcome = self._outcome(found, who, line, is_in_tail=index >= tail)
                repeats.append(_Repeat(index, line, first, outcome))
                if outcome is Questions.TWO_ROWS:
                    continue
                if outcome is Questions.TWO_PEOPLE:
                    who, line = self._numbered(line, own)
            self.people.setdefault(who, Person(line)).add(line, found.dates, own)
        found.leave_out(
            [one.number for one in repeats if one.outcome is Questions.TWO_ROWS], Unread.REPEATED
        )
        for outcome in dict.fromkeys(one.outcome for one in repeats):
            (_, line, first, _), *others = (one for one in repeats if one.outcome is outcome)
            what = outcome(name=quoted(line.shown_name), first=first.place, people=len(others) + 1)
            if outcome is Assumed.ONE_PERSON:
                self.remarks.append(Fault(line.nurse.place, what))
            elif not self.context.is_confirmed:
                likeliest = Reading(names=(self.taken or [found])[0].block.ranges()[0])
                self.questions.append(Question("names", line.nurse.place, what, likeliest))

    def _label_on(self, who: Who, dates: Sequence[date]) -> Cell | None:
        labels = self.people[who].labels if who in self.people else {}
        return next((labels[day] for day in dates if day in labels), None)

    def _outcome(self, found: BlockLines, who: Who, line: FileLine, is_in_tail: bool) -> Sentence:
        """What is likeliest of a second row with somebody's name, for dates that she has already."""
        block, context, codes = found.block, self.context, self.people[who].codes
        dated = zip(found.dates, line.codes, strict=True)
        clashes = sum(do_clash(cell.text, codes.get(day, BLANK).text) for day, cell in dated)
        namesake, numbered = self._numbered(line, found.dates)
        if namesake in self.people or context.is_nurse(numbered.nurse):
            return Questions.TWO_PEOPLE
        if (
            block.is_ours
            or (is_in_tail and not block.is_given)
            or (context.ward and not context.kept and not block.is_given)
        ):
            return Questions.TWO_ROWS
        if clashes > max(1, len(found.dates) / 8):
            return Questions.TWO_ROWS if context.ward else Questions.TWO_PEOPLE
        return Questions.ONE_PERSON if clashes else Assumed.ONE_PERSON

    def _numbered(self, line: FileLine, dates: Sequence[date]) -> tuple[Who, FileLine]:
        """As "Maria 2", which is how a drafted ward knows a namesake."""
        names = (line.nurse._replace(value=f"{line.nurse.text} {number}") for number in count(2))
        name = next(
            name for name in names if not self._label_on((self.context.key_of(name), 1), dates)
        )
        return (self.context.key_of(name), 1), replace(line, nurse=name)


def _are_alike(one: BlockLines, other: BlockLines) -> bool:
    """Whether the other is laid out in the same way, and has mostly the same codes."""
    shapes = (
        (block.layout, block.table.turned, [*map(len, block.slots[:2])])
        for block in (one.block, other.block)
    )
    codes, others = (
        [fold(cell.value) for line in some.lines for cell in line.codes if cell.text]
        for some in (one, other)
    )
    return eq(*shapes) and 2 * sum(map(set(codes).__contains__, others)) >= len(others)


def _sheet_of(found: Sequence[BlockLines]) -> Sheet:
    return found[0].block.table.sheet


def _weakness(found: Sequence[BlockLines]) -> tuple[bool, ...]:
    """Beside a roster, a sheet is likely to be something else if it is empty, undated or figures."""
    block = found[0].block
    is_empty = not any(cell.text for one in found for line in one.lines for cell in line.codes)
    is_undated = (
        any(question.about == "first" for question in block.questions) and block.is_numbered
    )
    return is_empty or is_undated, is_empty, block.is_of_figures, block.layout != GRID
