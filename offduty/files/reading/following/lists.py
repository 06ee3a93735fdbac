"""Reading a list with one shift a row. A date on which she has no row is a day off."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from offduty.files.cells import Cell, fold, quoted
from offduty.files.dates import date_and_time
from offduty.files.reading.blocks import Line
from offduty.files.reading.cell_codes import (
    JOINER,
    is_idle,
    joined,
    times_in,
)
from offduty.files.reading.following.base import NO_ENTRY, BlockReader, Entry, fill, times_of
from offduty.files.reading.lines import BLANK, FileLine
from offduty.files.reading.name_cells import names_in_cell
from offduty.files.reading.questions import Question
from offduty.files.reading.vocabulary import says_visitor
from ward_model.messages.readings import Questions
from ward_model.ward.reading import SHIFT_LIST, Reading

Who = tuple[str, ...]


class ListReader(BlockReader):
    def lines(self) -> Iterator[FileLine]:
        people: dict[Who, FileLine] = {}
        entries: dict[Who, dict[date, Entry]] = defaultdict(dict)
        for row in self.block.date_rows:
            self.use((self.table.cell(row, at) for at in self.block.roles.values()), "detail")
        for line in self.block.lines:
            day, entry = self.block.row_dates[line.row], self._entry(line.row)
            for person in self._people(line):
                who: Who = (self.context.key_of(person.nurse),)
                if says_visitor(person.shown_name) and not self.context.is_nurse(person.nurse):
                    who += (fold(person.grade.value),)
                    while day in entries[who] and not any(map(str.isdecimal, person.shown_name)):
                        who += ("",)  # each "Bank" on one date is somebody else
                people.setdefault(who, person)
                entries[who][day] = self._either(entries[who].get(day), entry, person, day)
        for who, person in people.items():
            yield fill(person, [entries[who].get(day, NO_ENTRY) for day in self.found.dates])

    def _people(self, line: Line) -> Iterator[FileLine]:
        yield (first := self.person(line))
        for cell in (self.table.cell(line.row, at) for at in self.block.labels):
            for name in names_in_cell(cell, self.context):
                self.use([cell], "name")
                yield replace(first, nurse=cell._replace(value=name), name=BLANK)

    def _entry(self, row: int) -> Entry:
        """Where it has no code, its start and end stand for one."""
        cells: dict[str, Cell] = defaultdict(lambda: BLANK)
        cells |= {role: self.table.cell(row, at) for role, at in self.block.roles.items()}
        times = times_of(*(date_and_time(cells[role])[1] for role in ("start", "end")))
        code = (times or cells["start"]) if cells["shift"].blank else cells["shift"]
        beside = [times or self._unheaded_times(row), cells["hours"]]
        self.use([*beside, cells["end"], cells["note"]], "detail")
        self.use([code], "cell")
        self.use([cells["date"]], "date")
        if cells["note"].text:
            self.found.comments[code.place] = cells["note"].text
        return code, beside

    def _unheaded_times(self, row: int) -> Cell:
        taken = self.block.roles.values()
        others = (cell for at, cell in self.table.cells[row].items() if at not in taken)
        return next((cell for cell in others if ":" in cell.text and times_in(cell.value)), BLANK)

    def _either(self, old: Entry | None, new: Entry, person: FileLine, day: date) -> Entry:
        """Of two entries for one date, a day off gives way, and two shifts are a question."""
        if old is None or is_idle(old[0].text):
            return new
        if is_idle(new[0].text) or fold(new[0].value) in map(fold, old[0].text.split(JOINER)):
            return old
        if not (self.context.is_confirmed or self.context.answers.layout or self.block.questions):
            what = Questions.TWO_SHIFTS(
                name=quoted(person.shown_name),
                code=quoted(old[0].value),
                day=day,
                first=old[0].place,
            )
            self.block.questions.append(
                Question("layout", new[0].place, what, Reading(layout=SHIFT_LIST))
            )
        return joined([old[0], new[0]]), ()
