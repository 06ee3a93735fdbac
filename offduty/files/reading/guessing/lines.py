"""The rows under a grid's dates, sorted into people's lines and what is passed over."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise

from offduty.files.cells import Cell, fold, quoted
from offduty.files.dates.calendar_words import first_weekdays
from offduty.files.reading.blocks import NAMING_ROLES, Block, Line
from offduty.files.reading.cell_codes import do_clash, is_figure, times_within
from offduty.files.reading.context import Context
from offduty.files.reading.guessing.labels import is_row_of_headings
from offduty.files.reading.questions import Question
from offduty.files.reading.table import NO_VALUE
from offduty.files.reading.vocabulary import (
    is_aside,
    may_be_name,
    meaning_in,
    names_a_duty,
    says_group,
    says_hours,
    says_visitor,
)
from offduty.views.labels import says_bank
from offduty.views.sheet_words import NOT_COUNTED
from ward_model.messages.readings import Questions, Unread
from ward_model.ward.reading import Reading

_USUAL = 0.6  # the share of people who must have a second row, for it to be part of their lines
_LONGEST_CODE = 24  # letters. A longer entry that no other row has is a remark


class Kind(Enum):
    PERSON = auto()
    MORE = auto()  # of the line above
    LABEL = auto()  # alone: a heading, a note, or somebody with no shifts
    FIGURES = auto()
    NAMELESS = auto()
    UNLIKE = auto()  # the rest, though it has a label and entries
    ASIDE = auto()
    SPARE = auto()
    HEADINGS = auto()


_PASSED_OVER = {
    Kind.FIGURES: Unread.TOTALS,
    Kind.NAMELESS: Unread.NAMELESS,
    Kind.UNLIKE: Unread.NOTE,
    Kind.ASIDE: Unread.NOTE,
    Kind.SPARE: Unread.SPARE,
    Kind.HEADINGS: Unread.HEADING,
}


@dataclass
class Row:
    """`entries` are its texts under the dates. With `is_joined` its label is the row above's too."""

    number: int
    label: Cell
    entries: dict[int, str]
    is_joined: bool
    is_known: bool
    is_of_figures: bool = False
    kind: Kind = Kind.LABEL

    @property
    def name(self) -> str:
        return self.label.text


class LineSorter:
    """Where she has given the block's rows, more of them count as people."""

    def __init__(self, block: Block, rows: Sequence[int], context: Context) -> None:
        self.block, self.context, self.is_given = block, context, block.is_given
        self._dated = set(block.entry_columns)
        self.rows = [self._row(number) for number in rows]
        texts = {text for row in self.rows for text in row.entries.values()}
        figures = {text for text in texts if text == NO_VALUE or is_figure(text)}
        self._idle = {text for text in texts if not any(map(str.isalnum, text))} - figures
        for row in self.rows:
            counts = Counter(row.entries.values())
            telling = len(row.entries) - sum(counts[text] for text in self._idle & counts.keys())
            row.is_of_figures = 2 * sum(counts[text] for text in figures & counts.keys()) > telling
        named = [row for row in self.rows if row.name and row.entries and not self._is_aside(row)]
        named = [row for row in named if not row.is_joined] or named
        block.is_of_figures = 4 * sum(not row.is_of_figures for row in named) < len(named)
        alike = (row for row in named if row.is_of_figures == block.is_of_figures)
        cells = block.table.cells
        self._rows_with = Counter(
            text
            for row in alike
            for text in {
                text for at, text in row.entries.items() if not cells[row.number][at].merged
            }
        )
        self._labels = Counter(row.name for row in self.rows if not row.is_joined)
        self._names = {
            row.name
            for row in named
            if len(row.name) > 3 and not row.is_of_figures and may_be_name(row.name)
        }

    def sort(self) -> None:
        """Fill in the block's lines, its unread rows and any questions."""
        for row in self.rows:
            row.kind = self._kind(row)
        for row in self.rows:
            if (
                row.kind is Kind.LABEL
                and self._has_details(row)
                and self._is_idle_person(row, False)
            ):
                row.kind = Kind.PERSON
        self._join_rows()
        self._take_in_doubtful_rows()
        lines, heading = self.block.lines, ""
        for row in self.rows:
            if row.kind is Kind.PERSON:
                lines.append(Line(row.number, heading=heading))
            elif row.kind is Kind.MORE:
                lines[-1].more.append(row.number)
            elif row.kind is Kind.LABEL:
                is_heading = self._is_over_people(row)
                heading = (
                    (row.name or self._any_text(row)).removesuffix(":") if is_heading else heading
                )
                self.block.unread[row.number] = Unread.HEADING if is_heading else Unread.NOTE
            else:
                is_total = row.kind is Kind.ASIDE and row.is_of_figures
                self.block.unread[row.number] = (
                    Unread.TOTALS if is_total else _PASSED_OVER[row.kind]
                )
        self._read_further_labels()
        if not self.context.is_confirmed:
            self._ask_about_left_out()

    def _row(self, number: int) -> Row:
        table, roles = self.block.table, self.block.roles
        cells = (table.cell(number, roles[role]) for role in NAMING_ROLES if role in roles)
        naming = [cell for cell in cells if not cell.blank]
        label = naming[0] if naming else table.cell(number, self.block.names_column)
        label = label if naming else label._replace(value=None)
        entries = {at: text for at, text in table.texts[number].items() if at in self._dated}
        if label.text in entries.values():  # it may be merged across the dates
            entries = {
                at: text
                for at, text in entries.items()
                if table.cell(number, at).place != label.place
            }
        above = table.cell(number - 1, self.block.names_column)
        is_joined = label.merged and label.place == above.place
        return Row(number, label, entries, is_joined, any(map(self.context.is_nurse, naming)))

    def _kind(self, row: Row) -> Kind:
        """By the row alone. `_join_rows` and `_take_in_doubtful_rows` then look at its neighbours."""
        if row.is_known or self._is_marked(row):
            return Kind.PERSON
        if is_row_of_headings(self.block, row.number) or self._is_weekdays(row):
            return Kind.HEADINGS
        if self._is_aside(row):
            return Kind.ASIDE
        is_idle = self._idle.issuperset(row.entries.values())
        if row.is_of_figures and not self.block.is_of_figures:
            has_letters = any(
                any(map(str.isalpha, text)) and not is_figure(text)
                for text in set(row.entries.values())
            )
            if not (has_letters and self._fits(row)):
                return Kind.FIGURES
        if not row.name:
            has_label = not row.entries and self._any_text(row)
            return Kind.LABEL if has_label else Kind.SPARE if is_idle else Kind.NAMELESS
        if not row.entries:
            return Kind.LABEL
        if row.is_of_figures and (names_a_duty(row.name) or self._is_entry(row.name)):
            return Kind.FIGURES
        if not self.is_given and 4 * sum(
            text in self._names for text in row.entries.values()
        ) > len(row.entries):
            return Kind.ASIDE  # it lists the staff again
        return Kind.PERSON if is_idle or self._fits(row) else Kind.UNLIKE

    def _is_marked(self, row: Row) -> bool:
        """Whether its other columns show that it is somebody's, as in offduty's own files."""
        grade, bank = (self._text(row, role) for role in ("grade", "bank"))
        is_bank = fold(bank) == "yes" or (says_bank(row.name) and self.block.is_ours)
        return is_bank or bool(row.name and grade == NOT_COUNTED)

    def _is_aside(self, row: Row) -> bool:
        label = row.name or self._any_text(row)
        # Under its own grid, offduty writes such as "Early: any grade".
        is_our_label = ": " in label and (self.block.is_ours or row.is_of_figures)
        return is_our_label or is_aside(label) or says_hours(label)

    def _is_weekdays(self, row: Row) -> bool:
        words = list(row.entries.values())
        if len(words) < max(5, 0.8 * len(self.block.slots)) or words[7:] != words[:-7]:
            return False
        return bool(first_weekdays(dict(enumerate(words)), slips=0))

    def _fits(self, row: Row) -> bool:
        """Whether most of its entries are codes, going by the ward or by other rows."""
        counts = Counter(row.entries.values())
        own = int(bool(row.name) and row.is_of_figures == self.block.is_of_figures)
        shared = sum(
            count
            for text, count in counts.items()
            if self._rows_with[text] > own or self.context.is_code(text)
        )
        return 2 * shared > counts.total()

    def _is_entry(self, label: str) -> bool:
        """Whether a label is a code, as over a row of totals or in a key."""
        return not is_figure(label) and (label in self._rows_with or self.context.is_code(label))

    def _join_rows(self) -> None:
        """A second or third row belongs to the person above, if it says so or most have one."""
        for row, above in pairwise(reversed(self.rows)):
            if row.is_joined and row.kind is Kind.PERSON:
                above.kind = Kind.PERSON
        for above, row in pairwise(self.rows):
            is_below = above.kind in (Kind.PERSON, Kind.MORE) and row.number == above.number + 1
            if is_below and self._goes_on(above, row):
                row.kind = Kind.MORE
        by_number = {row.number: row for row in self.rows}
        people = [row for row in self.rows if row.kind is Kind.PERSON]
        starts = [row.number for row in people]
        gaps = Counter(later - start for start, later in pairwise(starts))
        for below in range(1, max(gaps, default=2)):
            roomy = sum(count for gap, count in gaps.items() if gap > below)
            if roomy < _USUAL * gaps.total() or below > 8:
                break
            for start, later in pairwise([*starts, starts[-1] + below + 1] if starts else []):
                row = by_number.get(start + below)
                if (
                    row
                    and row.number < later
                    and (gaps or (row.kind is Kind.FIGURES and not row.name))
                ):
                    row.kind = Kind.MORE

    def _goes_on(self, above: Row, row: Row) -> bool:
        if row.is_joined:
            return True
        if (
            row.name
            and row.name == above.name
            and not (says_visitor(row.name) or self.block.is_ours)
        ):
            clashes = sum(
                do_clash(text, above.entries.get(at, "")) for at, text in row.entries.items()
            )
            is_usual = sum(count == 2 for count in self._labels.values()) > _USUAL * len(
                self._labels
            )
            is_namesake = clashes > max(2, 0.2 * len(self.block.slots)) or self._text(
                row, "id"
            ) != self._text(above, "id")
            return (row.is_of_figures and not above.is_of_figures) or is_usual or not is_namesake
        if row.is_known or says_visitor(row.name):
            return False
        beside = (
            text
            for at, text in self.block.table.texts[row.number].items()
            if at < self.block.entry_columns[0]
        )
        is_repeated = self._labels[row.name] > max(2, 0.25 * len(self.rows)) and bool(row.name)
        return is_repeated or (
            row.kind is not Kind.PERSON
            and any(map(says_hours, beside))
            and self._labels[row.name] > 1
        )

    def _take_in_doubtful_rows(self) -> None:
        """A row that is unlike the rest is somebody's, if it has a name and stands among people."""
        is_any = any(row.kind is Kind.PERSON for row in self.rows)
        headings = sum(
            row.kind is Kind.LABEL and self._is_over_people(row) and self._is_set_apart(row)
            for row in self.rows[1:]
        )
        for rows in (self.rows, self.rows[::-1]):
            neighbour = None
            for row in rows:
                is_among = neighbour is not None and abs(row.number - neighbour.number) == 1
                if row.kind is Kind.UNLIKE:
                    may_be = is_among or self.is_given or not is_any or self._has_long_line(row)
                    is_remark = self._is_remark(row) and not (
                        is_among and self._has_form_of_a_name(row) and self._is_before_people(row)
                    )
                    if may_be and self._is_named(row) and not is_remark:
                        row.kind = Kind.PERSON
                elif row.kind in (Kind.LABEL, Kind.FIGURES) and self._is_idle_person(
                    row,
                    is_among and (rows is self.rows or not (headings or self._is_set_apart(row))),
                ):
                    row.kind = Kind.PERSON
                neighbour = row if row.kind in (Kind.PERSON, Kind.MORE) else None

    def _is_set_apart(self, row: Row) -> bool:
        """As a heading is, by its words or by a blank row above it."""
        is_top = row is self.rows[0]
        return says_group(row.name) or not (is_top or row.number - 1 in self.block.table.cells)

    def _is_named(self, row: Row) -> bool:
        is_number = row.name.isdecimal()
        return (may_be_name(row.name) or is_number or self.is_given) and not self._is_entry(
            row.name
        )

    def _is_remark(self, row: Row) -> bool:
        texts = set(row.entries.values())
        is_wordy = all(
            len(text) > _LONGEST_CODE and not (meaning_in(text) or times_within(text))
            for text in texts
        )
        return not self.is_given and (is_wordy or any("=" in text for text in texts))

    def _has_long_line(self, row: Row) -> bool:
        return 4 * len(row.entries) > len(self.block.slots) and self._has_form_of_a_name(row)

    def _is_idle_person(self, row: Row, is_among: bool) -> bool:
        """Whether a row with no codes is somebody's. Only her name and her details can show it."""
        table, label = self.block.table, row.label
        is_spread = table.cell(row.number, self.block.names_column + 1).place == label.place
        if (
            not row.name
            or (is_spread and not self._are_labels_spread())
            or not may_be_name(row.name)
        ):
            return False
        if self._is_entry(row.name) or meaning_in(row.name) or says_group(row.name):
            return False
        has_details = self._has_details(row)
        if row.kind is Kind.FIGURES:
            return (
                (is_among or self.is_given)
                and self._has_form_of_a_name(row)
                and (self._is_before_people(row) or self._fits(row))
            )
        if self.context.ward:  # which knows its own staff
            return has_details and bool(self._text(row, "grade") or self._text(row, "id"))
        return self._has_form_of_a_name(row) and (self.is_given or has_details or is_among)

    def _has_details(self, row: Row) -> bool:
        """Whether it has more than a label beside the dates, such as a grade or a total."""
        block = self.block
        beside = {
            cell.place
            for at, cell in block.table.cells[row.number].items()
            if at in block.columns and at not in self._dated
            if at < block.entry_columns[0] or is_figure(cell.text)
        }
        return len(beside) > 1

    def _are_labels_spread(self) -> bool:
        people = (row for row in self.rows if row.kind is Kind.PERSON)
        beside = self.block.names_column + 1
        return any(
            self.block.table.cell(row.number, beside).place == row.label.place for row in people
        )

    def _has_form_of_a_name(self, row: Row) -> bool:
        """Whether it is written as some other name on the sheet is."""
        people = (other for other in self.rows if other.kind is Kind.PERSON)
        return any(_form(other.name) == _form(row.name) for other in people)

    def _is_before_people(self, row: Row) -> bool:
        return any(other.kind is Kind.PERSON for other in self.rows if other.number > row.number)

    def _is_over_people(self, row: Row) -> bool:
        following = next(
            (
                other
                for other in self.rows
                if other.number > row.number and other.kind is not Kind.HEADINGS
            ),
            None,
        )
        text = row.name or self._any_text(row)
        return following is not None and following.kind is Kind.PERSON and len(text) <= 40

    def _read_further_labels(self) -> None:
        """Labels under her name are her surname if they all differ, and her grade if they repeat."""
        lines, by_number = self.block.lines, {row.number: row for row in self.rows}
        for below in (1, 2):
            rows = {
                id(line): by_number[line.row + below]
                for line in lines
                if line.row + below in line.more
            }
            named = {
                line: row
                for line, row in rows.items()
                if not row.is_joined and may_be_name(row.name) and not says_hours(row.name)
                if row.name != by_number[row.number - below].name
            }
            different = len({row.name for row in named.values()})
            if len(named) < _USUAL * len(lines) or different < 2:
                continue
            for line in (line for line in lines if id(line) in named):
                if different > 0.8 * len(named) and below == 1:
                    line.surname_row = line.row + below
                elif "grade" not in self.block.roles:
                    line.grade_row = line.row + below

    def _ask_about_left_out(self) -> None:
        block = self.block
        nameless = [
            row
            for row in self.rows
            if row.kind is Kind.NAMELESS and self._fits(row) and not row.is_of_figures
        ]
        if not self.context.ward:  # without one, a stray code or two is no sign of anybody
            nameless = [row for row in nameless if len(row.entries) > max(2, len(block.slots) / 5)]
        unlike = [
            row
            for row in self.rows
            if row.kind is Kind.UNLIKE and len(row.entries) > 2 and self._is_named(row)
            if self._has_form_of_a_name(row) and not self._is_remark(row)
        ]
        for rows, asked in ((nameless, Questions.NAMELESS), (unlike, Questions.LEFT_OUT)):
            if rows and block.lines:
                what = asked(rows=len(rows), label=quoted(rows[0].name))
                block.questions.append(
                    Question("names", rows[0].label.place, what, Reading(names=block.ranges()[0]))
                )

    def _text(self, row: Row, role: str) -> str:
        roles = self.block.roles
        return self.block.table.text(row.number, roles[role]) if role in roles else ""

    def _any_text(self, row: Row) -> str:
        """The first that is in front of the dates, and no figure."""
        first = self.block.entry_columns[0]
        texts = self.block.table.texts[row.number].items()
        return next(
            (
                text
                for at, text in texts
                if self.block.columns.start <= at < first and not is_figure(text)
            ),
            "",
        )


def _form(name: str) -> tuple[int, bool, bool]:
    return min(len(name.split()), 2), name.isupper(), any(map(str.isdecimal, name))
