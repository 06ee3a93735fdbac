"""The lines of all a file's blocks, joined into one line for each person."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import count, repeat, starmap
from typing import NamedTuple

from offduty.files.cells import Cell, fold, quoted
from offduty.files.reading.cell_codes import do_clash, is_idle, joined
from offduty.files.reading.context import Context
from offduty.files.reading.following.base import BlockLines
from offduty.files.reading.lines import BLANK, FileLine
from offduty.files.reading.periods import own_dates
from offduty.files.reading.questions import Question
from ward_model.errors import Fault
from ward_model.messages.message import Sentence
from ward_model.messages.readings import Assumed, Questions, Unread
from ward_model.ward.reading import GRID, Reading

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
    """A name that comes again on the same dates is asked about, unless the rows go together."""

    def __init__(self, blocks: Sequence[BlockLines], context: Context) -> None:
        self.first, self.context = blocks[:1], context
        self.people: dict[Who, Person] = {}
        self.questions: list[Question] = []
        self.remarks: list[Fault] = []
        for found in blocks:
            self._take_block(found)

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
        tail, repeats = self._tail(found, [who for who, _ in keyed], own), list[_Repeat]()
        for number, (who, line) in enumerate(keyed):
            if first := self._label_on(who, own):
                outcome = Questions.TWO_ROWS if number >= tail else self._outcome(found, who, line)
                repeats.append(_Repeat(number, line, first, outcome))
                if outcome is Questions.TWO_ROWS:
                    continue
                if outcome is Questions.TWO_PEOPLE:
                    who, line = self._numbered(line, own)
            if number < tail:
                self.people.setdefault(who, Person(line)).add(line, found.dates, own)
        dropped = {one.number for one in repeats if one.outcome is Questions.TWO_ROWS}
        found.leave_out(sorted(dropped.union(range(tail, len(keyed)))), Unread.REPEATED)
        for outcome in dict.fromkeys(one.outcome for one in repeats):
            (_, line, first, _), *others = (one for one in repeats if one.outcome is outcome)
            what = outcome(name=quoted(line.shown_name), first=first.place, people=len(others) + 1)
            if outcome is Assumed.ONE_PERSON:
                self.remarks.append(Fault(line.nurse.place, what))
            elif not self.context.is_confirmed:
                likeliest = Reading(names=self.first[0].block.ranges()[0])
                self.questions.append(Question("names", line.nurse.place, what, likeliest))

    def _tail(self, found: BlockLines, people: Sequence[Who], dates: Sequence[date]) -> int:
        """Where a table of something else starts: several lines that mostly name people again."""
        met: set[Who] = set()
        are_repeats = []
        for who in people:
            are_repeats.append(who in met or self._label_on(who, dates) is not None)
            met.add(who)
        start = are_repeats.index(True) if any(are_repeats) else len(people)
        is_table = sum(are_repeats) > max(2, 0.6 * (len(people) - start))
        return (
            start
            if is_table and found.block.layout == GRID and not found.block.is_given
            else len(people)
        )

    def _label_on(self, who: Who, dates: Sequence[date]) -> Cell | None:
        labels = self.people[who].labels if who in self.people else {}
        return next((labels[day] for day in dates if day in labels), None)

    def _outcome(self, found: BlockLines, who: Who, line: FileLine) -> Sentence:
        """What is likeliest of a second line with her name, for dates that she has already."""
        block, context, codes = found.block, self.context, self.people[who].codes
        namesake, numbered = self._numbered(line, found.dates)
        if namesake in self.people or context.is_nurse(numbered.nurse):
            return Questions.TWO_PEOPLE
        if block.layout != GRID:
            return Assumed.ONE_PERSON
        if block.is_ours or (context.ward and not context.is_confirmed):
            return Questions.TWO_ROWS
        dated = zip(found.dates, line.codes, strict=True)
        pairs = [
            (cell.text, codes.get(day, BLANK).text) for day, cell in dated if not is_idle(cell.text)
        ]
        clashes, many = sum(starmap(do_clash, pairs)), max(1, len(found.dates) / 8)
        if clashes > many:
            return Questions.TWO_ROWS if context.ward else Questions.TWO_PEOPLE
        if sum(new == old for new, old in pairs) > many:  # a copy of her line
            return Questions.TWO_ROWS
        return Questions.ONE_PERSON if clashes else Assumed.ONE_PERSON

    def _numbered(self, line: FileLine, dates: Sequence[date]) -> tuple[Who, FileLine]:
        """As "Maria 2", which is how a drafted ward knows a namesake."""
        names = (line.nurse._replace(value=f"{line.nurse.text} {number}") for number in count(2))
        name = next(
            name for name in names if not self._label_on((self.context.key_of(name), 1), dates)
        )
        return (self.context.key_of(name), 1), replace(line, nurse=name)
