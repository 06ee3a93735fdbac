"""Which of a file's sheets make up the roster, where several have one."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from offduty.files.cells import fold, quoted
from offduty.files.reading.context import Context
from offduty.files.reading.following.base import BlockLines
from offduty.files.reading.guessing.workbook import kept_sheets, plain_name
from offduty.files.reading.periods import own_dates
from offduty.files.reading.questions import Question
from offduty.files.spreadsheets.copies import original_name
from offduty.files.spreadsheets.sheet import Sheet
from offduty.files.ward_formats.words import key
from offduty.views.sheet_words import GRID_SHEET
from ward_model.messages.readings import Questions, Unread
from ward_model.ward.reading import GRID, SHIFT_LIST, Reading

_MUCH_FULLER = 1.5  # times as many entries, that show one sheet to be the whole and another a part


@dataclass(frozen=True, eq=False)
class Candidate:
    """One sheet's blocks, as they were read."""

    blocks: Sequence[BlockLines]
    context: Context

    @property
    def sheet(self) -> Sheet:
        return self.blocks[0].block.table.sheet

    @cached_property
    def dates(self) -> set[date]:
        return {day for found in self.blocks for day in own_dates(found.dates)}

    @cached_property
    def entries(self) -> dict[tuple[str, date], str]:
        """The filled cells, by person and date."""
        return {
            (person, day): cell.text.casefold()
            for found in self.blocks
            for line, person in ((line, self.context.key_of(line.nurse)) for line in found.lines)
            for day, cell in zip(found.dates, line.codes, strict=True)
            if cell.value is not None and day in self.dates
        }

    @cached_property
    def people(self) -> set[str]:
        lines = (line for found in self.blocks for line in found.lines if not line.is_visitor)
        return {self.context.key_of(line.nurse) for line in lines}

    @cached_property
    def weakness(self) -> tuple[bool, ...]:
        """Beside a roster, a sheet is likely to be something else if it is empty or undated."""
        block = self.blocks[0].block
        is_undated = block.is_numbered and any(one.about == "first" for one in block.questions)
        return (
            not self.entries or is_undated,
            not self.entries,
            block.is_of_figures,
            block.layout != GRID,
        )

    @property
    def is_lesser(self) -> bool:
        """Whether it is hidden, a copy or a list, any of which may just repeat the roster."""
        is_list = self.blocks[0].block.layout == SHIFT_LIST
        return bool(self.sheet.hidden or original_name(self.sheet.name) or is_list)

    @property
    def has_questions(self) -> bool:
        return any(found.block.questions for found in self.blocks)

    @property
    def is_main(self) -> bool:
        return plain_name(self.sheet) == key(GRID_SHEET)

    def is_part_of(self, other: "Candidate") -> bool:
        is_fuller = len(other.entries) > _MUCH_FULLER * len(self.entries)
        is_rival = not (self.is_main or other.is_lesser or self.dates.isdisjoint(other.dates))
        return is_rival and is_fuller and other.weakness <= self.weakness

    def is_like(self, other: "Candidate") -> bool:
        """Whether it is laid out in the same way, and has mostly the other's codes."""
        blocks = self.blocks[0].block, other.blocks[0].block
        shapes = {
            (block.layout, block.table.turned, *map(len, block.slots[:2])) for block in blocks
        }
        codes = set(other.entries.values())
        return len(shapes) == 1 and 2 * sum(code in codes for code in self.entries.values()) >= len(
            self.entries
        )


class SheetChooser:
    """It takes each sheet that goes with those before it, and asks about one that may not."""

    def __init__(self, candidates: Sequence[Candidate], context: Context) -> None:
        self.context = context
        self.taken: list[Candidate] = []
        self.unread: dict[str, Unread] = {}  # by their labels
        self.questions: list[Question] = []
        kept = kept_sheets(context)
        if len(candidates) > 1 and not (context.names or context.cells):
            candidates = sorted(
                candidates,
                key=lambda one: (
                    one.weakness,
                    fold(one.sheet.name) not in kept and any(map(one.is_part_of, candidates)),
                ),
            )
        for candidate in candidates:
            if self.taken and (reason := self._why_not(candidate)):
                self.unread[candidate.sheet.label] = reason
            else:
                self.taken.append(candidate)

    def _why_not(self, new: Candidate) -> Unread | None:
        first, context = self.taken[0], self.context
        rivals = [old for old in self.taken if not old.dates.isdisjoint(new.dates)]
        is_next = any(
            day + timedelta(step) in old.dates
            for old in self.taken
            for day, step in ((min(new.dates), -1), (max(new.dates), 1))
        )
        is_in_doubt = (
            context.cells or not (is_next or rivals)
        ) and new.has_questions > first.has_questions
        if is_in_doubt or (new.weakness > first.weakness and (new.weakness[0] or rivals)):
            return Unread.UNLIKE_SHEET
        if not rivals:
            is_sequel = 3 * len(new.people & first.people) >= len(new.people) or new.is_like(first)
            return None if is_sequel else Unread.UNLIKE_SHEET
        same_people = [old for old in rivals if old.people & new.people]
        if new.is_lesser or first.is_main or (same_people and not context.answers.sheet):
            self._ask_if_changed(same_people, new)
            return Unread.REPEATED_SHEET
        return None if self._is_another_group(rivals[0], new) else Unread.UNLIKE_SHEET

    def _ask_if_changed(self, rivals: Sequence[Candidate], new: Candidate) -> None:
        for old in (
            old for old in rivals if not (old.is_main or new.is_lesser or new.is_part_of(old))
        ):
            people, dates = old.people & new.people, old.dates & new.dates
            both = (
                cell
                for cell in {*old.entries, *new.entries}
                if cell[0] in people and cell[1] in dates
            )
            changed = sum(old.entries.get(cell) != new.entries.get(cell) for cell in both)
            if changed and not self.context.is_confirmed:
                what = Questions.TWO_SHEETS(
                    sheet=quoted(old.sheet.name), other=quoted(new.sheet.name), cells=changed
                )
                self.questions.append(Question("sheet", "", what, Reading(sheet=old.sheet.name)))

    def _is_another_group(self, old: Candidate, new: Candidate) -> bool:
        """Other people on the same dates may be another grade, or another ward. A ward can tell."""
        context = self.context
        if context.answers.sheet:
            return True
        if context.ward:
            return any(context.is_nurse(line.nurse) for found in new.blocks for line in found.lines)
        is_like = new.is_like(old)
        if context.is_confirmed or (new.is_part_of(old) and not is_like):
            return False
        names = {"sheet": quoted(old.sheet.name), "other": quoted(new.sheet.name)}
        if is_like and not new.is_part_of(old):
            both = ",".join(one.sheet.name for one in (*self.taken, new))
            self.questions[:0] = [
                Question("sheet", "", Questions.BOTH_SHEETS(**names), Reading(sheet=both))
            ]
            return True
        self.questions.append(
            Question("sheet", "", Questions.ONE_SHEET(**names), Reading(sheet=old.sheet.name))
        )
        return False
