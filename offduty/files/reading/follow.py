"""The one reader: it follows a block's reading, and takes note of each cell that it uses."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date, time, timedelta
from typing import Literal

from offduty.files.cells import Cell, CellError, clock_time, fold, quoted
from offduty.files.dates import date_and_time
from offduty.files.reading.blocks import NAMING_ROLES, Block, Line
from offduty.files.reading.cell_codes import (
    JOINER,
    is_figure,
    is_idle,
    joined,
    times_in,
    times_text,
)
from offduty.files.reading.context import Context
from offduty.files.reading.lines import BLANK, FileLine
from offduty.files.reading.name_cells import names_in_cell
from offduty.files.reading.questions import Question
from offduty.files.reading.vocabulary import meaning_in, named_by, says_visitor
from offduty.views.sheet_words import TALLY_HEADINGS
from ward_model.errors import Fault
from ward_model.messages.cells import CellValues
from ward_model.messages.readings import Assumed, Questions, Unread
from ward_model.ward.reading import GRID, NAMES_IN_CELLS, SHIFT_LIST, Reading

Use = Literal["name", "date", "cell", "detail", "key"]
Entry = tuple[Cell, Sequence[Cell]]  # a code, and any hours or times beside it

ONLY_DUTY = "Duty"  # on a sheet of names that does not say what they do
_YES, _NO = ("yes", "y", "true", "1", "x", "bank", "agency"), ("no", "n", "false", "0", "-")
_NO_ENTRY: Entry = BLANK, ()


@dataclass
class BlockLines:
    """Each line has a cell for each of the dates. `used` has what each cell is, by its place."""

    block: Block
    dates: list[date]
    lines: list[FileLine] = field(default_factory=list)
    used: dict[str, Use] = field(default_factory=dict)
    comments: dict[str, str] = field(default_factory=dict)

    def leave_out(self, indices: Sequence[int], reason: Unread) -> None:
        """Take some lines back. Only in a grid do they have rows of their own."""
        block = self.block
        if block.layout != GRID:
            return
        for line in [block.lines.pop(index) for index in reversed(indices)]:
            for row in (line.row, *line.more):
                block.unread[row] = reason
                for cell in block.table.cells[row].values():
                    self.used.pop(cell.place, None)


def follow(block: Block, context: Context) -> BlockLines:
    readers = {NAMES_IN_CELLS: _DutyReader, SHIFT_LIST: _ListReader}
    return readers.get(block.layout, _GridReader)(block, context).read()


class _Reader:
    def __init__(self, block: Block, context: Context) -> None:
        self.block, self.table, self.context = block, block.table, context
        self.found = BlockLines(block, block.days)
        dated = ((day, slot) for day, slot in zip(block.dates, block.slots, strict=True) if day)
        self.slots = [slot for _, slot in sorted(dated, key=lambda pair: pair[0])]
        for row in block.date_rows:
            cells = self.table.cells.get(row, {})
            self.use((cells[at] for slot in self.slots for at in slot if at in cells), "date")

    def read(self) -> BlockLines:
        raise NotImplementedError

    def use(self, cells: Iterable[Cell], use: Use) -> None:
        self.found.used.update((cell.place, use) for cell in cells)

    def person(self, line: Line) -> FileLine:
        """Her line, as yet without its codes."""
        cells = {role: self.table.cell(line.row, at) for role, at in self.block.roles.items()}
        for role in ("date", "shift", "start", "end", "hours", "note"):
            cells.pop(role, None)
        name, nurse = _full_name(cells), cells.get("id", BLANK)
        # A label that is merged across several columns is in only the first of them.
        cells = {
            role: cell
            for role, cell in cells.items()
            if role in NAMING_ROLES or cell.place != name.place
        }
        if line.surname_row is not None:
            cells["family"] = self.table.cell(line.surname_row, self.block.names_column)
            name = name._replace(value=f"{name.text} {cells['family'].text}")
        if line.grade_row is not None:
            cells["grade"] = self.table.cell(line.grade_row, self.block.names_column)
        for role, cell in cells.items():
            self.use([cell], "name" if role in NAMING_ROLES else "detail")
        if ((nurse.blank or nurse.place == name.place) and name.place) or (
            self.context.is_nurse(name)
            and not (self.block.is_ours or self.context.is_nurse(nurse) or self._has_ids())
        ):
            nurse, name = name, BLANK
        cells = defaultdict(lambda: BLANK, cells)
        return FileLine(
            nurse,
            [],
            name,
            cells["grade"]
            if cells["grade"].text
            else self._grade_in(line.heading) or cells["grade"],
            self._bank_mark(cells["bank"]),
            groups=[cells["groups"]],
            owed=cells["owed"],
            posts=cells["posts"],
            tallies={tally: cells[f"{tally} before"] for tally in (*TALLY_HEADINGS, "shares")},
            planned=cells["planned"],
            heading=line.heading,
            has_grade_column="grade" in self.block.roles,
            contract=cells["contract"],
            fraction=cells["fraction"],
        )

    def _has_ids(self) -> bool:
        """Whether the column of ids has the ward's own, and not such as payroll numbers."""
        ids = (self.table.cell(line.row, self.block.roles["id"]) for line in self.block.lines[:50])
        ward = self.context.ward
        is_named_apart = ward is not None and any(
            nurse.name not in ("", nurse.id) for nurse in ward.nurses
        )
        return is_named_apart or any(map(self.context.is_nurse, ids))

    def _grade_in(self, heading: str) -> Cell | None:
        """The ward's grade in a heading such as "Seniors"."""
        words = fold(heading), fold(heading).removesuffix("s")
        grades = self.context.ward.grades if self.context.ward else ()
        return next((Cell(grade, "") for grade in grades if fold(grade) in words), None)

    def _bank_mark(self, cell: Cell) -> bool | None:
        """A "no" says nothing, since a row copied for a bank nurse brings one with it."""
        word = fold(cell.value)
        if not cell.blank and word not in (*_YES, *_NO) and self.block.is_ours:
            unknown = CellValues.NOT_YES_OR_NO(value=quoted(cell.value))
            self.block.faults.append(Fault(cell.place, cell.problem or unknown))
        return word in _YES or None

    def part_heading(self, column: int) -> str:
        row = self.block.parts_row
        if row is None:
            return ""
        self.use([cell := self.table.cell(row, column)], "date")
        return cell.text


class _GridReader(_Reader):
    def __init__(self, block: Block, context: Context) -> None:
        super().__init__(block, context)
        self.are_notes = self._are_second_rows_notes()
        self.merged_in: list[Cell] = []  # from second rows
        self.is_of_marks = self._is_of_marks()

    def read(self) -> BlockLines:
        for line in self.block.lines:
            person = self.person(line)
            entries = [self._entry(line, slot, person.nurse.place) for slot in self.slots]
            person.codes, person.beside = (
                [code for code, _ in entries],
                [beside for _, beside in entries],
            )
            self.found.lines.append(person)
        if self.merged_in:
            first = self.merged_in[0]
            remark = Assumed.SECOND_ROW(value=quoted(first.value), cells=len(self.merged_in))
            self.block.remarks.append(Fault(first.place, remark))
        return self.found

    def _entry(self, line: Line, slot: Sequence[int], label: str) -> Entry:
        """What her rows have on one date, in all of its columns."""
        if len(slot) == 1 and not line.more:
            cell = self.table.cells[line.row].get(slot[0])
            if cell is None and self.table.sheet.comments:
                return self.table.cell(line.row, slot[0]), ()
            if cell is None or cell.place == label:
                return _NO_ENTRY
            self.found.used[cell.place] = "cell"
            return cell, ()
        parts = {
            cell.place: (row, at, cell)
            for row in (line.row, *line.more)
            for at in slot
            if (cell := self.table.cells[row].get(at)) and cell.place != label
        }
        figures = [part for part in parts.values() if is_figure(part[2].text)]
        words = [part for part in parts.values() if part not in figures]
        times, hours = self._times(figures)
        is_coded = (
            self.block.is_of_figures or not self.block.lines or not hours or hours[0][0] != line.row
        )
        if self.is_of_marks:
            words = [
                (row, at, cell._replace(value=self.part_heading(at)))
                for row, at, cell in words or figures
            ]
        own = [cell for row, _, cell in words if row == line.row]
        below = [cell for row, _, cell in words if row != line.row]
        beside = [cell for cell in below if own and times_in(cell.value)]
        codes = [*own, *(cell for cell in below if cell not in beside and not self.are_notes)]
        codes = [cell for cell in codes if not is_idle(cell.text)] or codes[:1]
        if times and (
            not codes or (self.block.is_of_figures and meaning_in(codes[0].text) in (None, "shift"))
        ):
            codes, times = [times], None
        elif (
            not codes
            and hours
            and hours[0][0] == line.row
            and (self.block.is_of_figures or not is_coded)
        ):
            codes, hours = [hours[0][2]], hours[1:]
        beside += [*filter(None, [times]), *(cell for *_, cell in hours)]
        self.merged_in += [
            cell
            for cell in codes
            if cell in below and not is_idle(cell.text) and not times_in(cell.value)
        ]
        self.use((cell for *_, cell in figures), "detail")
        self.use([*beside, *own, *(cell for cell in below if is_idle(cell.text))], "detail")
        self.use(codes, "cell")
        return joined(codes), beside

    def _times(
        self, figures: Sequence[tuple[int, int, Cell]]
    ) -> tuple[Cell | None, list[tuple[int, int, Cell]]]:
        """A start and an end make one cell of times. The other figures are hours."""
        roles = {self._role(row, at): (row, at, cell) for row, at, cell in reversed(figures)}
        pair = [roles[role] for role in ("start", "end") if role in roles]
        if len(pair) < 2:
            pair = [
                part
                for part in figures
                if isinstance(part[2].value, time | timedelta) or ":" in part[2].text
            ][:2]
        rest = [part for part in figures if part not in pair]
        if len(pair) == 2 and (times := _times_of(pair[0][2], pair[1][2])):
            self.use((cell for *_, cell in pair), "cell")
            return times, rest
        return None, [
            part
            for part in figures
            if part[2].text != "0" or not self.block.is_of_figures or len(figures) > 99
        ]

    def _role(self, row: int, column: int) -> str | None:
        first = self.block.entry_columns[0]
        labels = (text for at, text in self.table.texts[row].items() if at < first)
        roles = (named_by("list_headings", text) for text in (self.part_heading(column), *labels))
        return next(filter(None, roles), None)

    def _are_second_rows_notes(self) -> bool:
        """Whether their letters mostly stand under a shift, so that they cannot be shifts too."""
        dated, texts = set(self.block.entry_columns), self.table.texts
        under = [
            not is_idle(texts[line.row].get(at, ""))
            for line in self.block.lines
            for row in line.more
            for at, text in texts[row].items()
            if at in dated
            and not (is_figure(text) or is_idle(text) or self.table.cells[row][at].merged)
        ]
        has_more = sum(bool(line.more) for line in self.block.lines)
        return 2 * sum(under) > len(under) and 2 * has_more > len(self.block.lines)

    def _is_of_marks(self) -> bool:
        """Whether each date has a column for each shift, in which she is just ticked."""
        if self.block.parts_row is None:
            return False
        dated = set(self.block.entry_columns)
        rows = (self.table.texts[line.row] for line in self.block.lines)
        texts = Counter(text for row in rows for at, text in row.items() if at in dated)
        return bool(texts) and texts.most_common(1)[0][1] > 0.9 * texts.total()


class _DutyReader(_Reader):
    def read(self) -> BlockLines:
        people: dict[str, FileLine] = {}
        label, duties = "", defaultdict[tuple[str, int], list[Cell]](list)
        for line in self.block.lines:
            labels = [self.table.cell(line.row, at) for at in self.block.labels]
            self.use(labels, "detail")
            label = " ".join(dict.fromkeys(cell.text for cell in labels if cell.text)) or label
            for index, slot in enumerate(self.slots):
                for at in (at for at in slot if at in self.table.cells[line.row]):
                    cell = self.table.cells[line.row][at]
                    duty = f"{self.part_heading(at)} {label}".strip() or ONLY_DUTY
                    for name in names_in_cell(cell, self.context, self.block.has_surnames_first):
                        self.use([cell], "name")
                        people.setdefault(
                            fold(name),
                            FileLine(cell._replace(value=name), [], has_grade_column=False),
                        )
                        duties[fold(name), index].append(cell._replace(value=duty))
        for name, person in people.items():
            person.codes = [
                joined(duties.get((name, index), [])) for index in range(len(self.slots))
            ]
        self.found.lines += people.values()
        return self.found


class _ListReader(_Reader):
    def read(self) -> BlockLines:
        self.use(
            (
                cell
                for row in self.block.date_rows
                for at, cell in self.table.cells[row].items()
                if at in self.block.roles.values()
            ),
            "detail",
        )
        people: dict[tuple[str, ...], FileLine] = {}
        entries: dict[tuple[str, ...], dict[date, Entry]] = defaultdict(dict)
        for line in self.block.lines:
            day, entry = self.block.row_dates[line.row], self._entry(line.row)
            for person in self._people(line):
                who: tuple[str, ...] = (self.context.key_of(person.nurse),)
                if says_visitor(person.shown_name) and not self.context.is_nurse(person.nurse):
                    who += (fold(person.grade.value),)
                    while day in entries[who] and not any(map(str.isdecimal, person.shown_name)):
                        who += ("",)  # each "Bank" on one date is somebody else
                people.setdefault(who, person)
                entries[who][day] = self._either(entries[who].get(day), entry, person, day)
        for who, person in people.items():
            pairs = [entries[who].get(day, _NO_ENTRY) for day in self.found.dates]
            person.codes, person.beside = (
                [code for code, _ in pairs],
                [beside for _, beside in pairs],
            )
        self.found.lines += people.values()
        return self.found

    def _people(self, line: Line) -> Iterator[FileLine]:
        yield (first := self.person(line))
        for cell in (self.table.cell(line.row, at) for at in self.block.labels):
            for name in names_in_cell(cell, self.context):
                self.use([cell], "name")
                yield replace(first, nurse=cell._replace(value=name), name=BLANK)

    def _entry(self, row: int) -> Entry:
        """Where it has no code, its start and end stand for one."""
        cells = defaultdict(
            lambda: BLANK, {role: self.table.cell(row, at) for role, at in self.block.roles.items()}
        )
        times = _times_of(*(date_and_time(cells[role])[1] for role in ("start", "end")))
        code = cells["shift"] if not cells["shift"].blank else times or cells["start"]
        self.use((cells[role] for role in ("start", "end", "hours", "note")), "detail")
        self.use([code], "cell")
        self.use([cells["date"]], "date")
        if cells["note"].text:
            self.found.comments[code.place] = cells["note"].text
        others = (
            cell
            for at, cell in self.table.cells[row].items()
            if at not in self.block.roles.values()
        )
        timed = (
            [times]
            if times
            else [cell for cell in others if ":" in cell.text and times_in(cell.value)][:1]
        )
        self.use(timed if code is not times else (), "detail")
        return code, [*timed, cells["hours"]]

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


def _times_of(start: Cell, end: Cell) -> Cell | None:
    with suppress(CellError):
        return start._replace(value=times_text((clock_time(start.value), clock_time(end.value))))
    return None


def _full_name(cells: Mapping[str, Cell]) -> Cell:
    """A name from one column or two. Beside a given name or a surname, "Name" is the other."""
    name = cells.get("name", BLANK)
    given, family = cells.get("given", name), cells.get("family", name)
    if given == family or given.blank or family.blank:
        return family if given.blank and family.place else given
    return family._replace(value=f"{given.text} {family.text}")
