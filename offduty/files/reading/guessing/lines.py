"""A grid's rows, sorted into people's lines and what is passed over. Neighbours settle doubts."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from offduty.files.cells import quoted
from offduty.files.reading.blocks import Line
from offduty.files.reading.cell_codes import do_clash, times_within
from offduty.files.reading.guessing.rows import Kind, Row, Rows
from offduty.files.reading.questions import Question
from offduty.files.reading.vocabulary import (
    may_be_name,
    meaning_in,
    says_group,
    says_hours,
    says_visitor,
)
from ward_model.errors import Fault
from ward_model.messages.readings import Answers, Assumed, Questions, Unread
from ward_model.ward.reading import Reading

_USUAL = 0.6  # the share of people who must have a second row, for it to be part of their lines
_MOST_ROWS = 8  # in one line
_LONGEST_CODE, _LONGEST_HEADING = 24, 40  # in letters
_PASSED_OVER = {
    Kind.FIGURES: Unread.TOTALS,
    Kind.NAMELESS: Unread.NAMELESS,
    Kind.SPARE: Unread.SPARE,
    Kind.HEADINGS: Unread.HEADING,
}


class LineSorter:
    """Where she has given the block's rows, more of them count as people."""

    def __init__(self, rows: Rows) -> None:
        self.rows, self.block, self.context = rows, rows.block, rows.context
        self.by_number = {row.number: row for row in rows}
        self.name_forms = {_form(row.name) for row in self._of(Kind.PERSON)}
        details = list(map(rows.has_details, self._of(Kind.PERSON)))
        self.have_details = sum(details) > 0.8 * len(details)  # so that a row with none is nobody's
        self.last_person = max((row.number for row in self._of(Kind.PERSON)), default=-1)

    def sort(self) -> None:
        """Fill in the block's lines, its unread rows and any questions."""
        for row in self._of(Kind.LABEL):
            if self.rows.has_details(row) and self._is_idle_person(row, is_among=False):
                row.kind = Kind.PERSON
        for row in self._of(Kind.FIGURES):  # some of her ward's codes may be numbers
            if self.rows.fits(row) and self._is_idle_person(
                row, row.number <= self.last_person + 2
            ):
                row.kind = Kind.PERSON
        self._join_rows_that_say_so()
        self._join_usual_rows()
        self._take_in_doubtful_rows()
        self._make_lines()
        self._read_further_labels()
        self._remark_on_idle_people()
        if self.block.lines and not self.context.is_confirmed:
            self.block.questions += self._questions()
        elif not self.block.lines and (nameless := self._nameless()):
            self.block.faults.append(Fault(nameless[0].label.place, Answers.NO_NAMES()))

    def _of(self, kind: Kind) -> list[Row]:
        return [row for row in self.rows if row.kind is kind]

    def _join_rows_that_say_so(self) -> None:
        for row, above in pairwise(reversed(self.rows)):
            if row.is_joined and row.kind is Kind.PERSON:
                above.kind = Kind.PERSON
        for above, row in pairwise(self.rows):
            is_below = above.kind in (Kind.PERSON, Kind.MORE) and row.number == above.number + 1
            if is_below and (row.is_joined or self._goes_on(above, row)):
                row.kind = Kind.MORE

    def _goes_on(self, above: Row, row: Row) -> bool:
        """Whether it repeats her name, or has a label such as "Hours" that many rows have."""
        labels = self.rows.labels
        if says_visitor(row.name) or self.block.is_ours:
            return False
        if row.name and row.name == above.name:
            is_usual = sum(count == 2 for count in labels.values()) > _USUAL * len(labels)
            return (
                is_usual
                or (row.is_of_figures and not above.is_of_figures)
                or not self._are_namesakes(above, row)
            )
        if row.is_known:
            return False
        is_hours = row.kind is not Kind.PERSON and any(
            map(says_hours, self.rows.words_in_front(row))
        )
        return labels[row.name] > (1 if is_hours else max(2, len(self.rows) / 4)) and bool(
            row.name or is_hours
        )

    def _are_namesakes(self, one: Row, other: Row) -> bool:
        clashes = sum(do_clash(text, one.entries.get(at, "")) for at, text in other.entries.items())
        has_own_id = self.rows.detail(one, "id") != self.rows.detail(other, "id")
        return has_own_id or clashes > max(2, len(self.block.slots) / 5)

    def _join_usual_rows(self) -> None:
        """Where most people are so many rows apart, the rows between are theirs."""
        starts = [row.number for row in self._of(Kind.PERSON)]
        gaps = [later - start for start, later in pairwise(starts)]
        for below in range(1, _MOST_ROWS):
            roomy = (
                start
                for start, gap in zip(starts, [*gaps, _MOST_ROWS], strict=False)
                if gap > below
            )
            rows = [self.by_number.get(start + below) for start in roomy]
            # Somebody whose codes happen to be her own is no second row.
            rows = [
                row
                for row in rows
                if not (row and row.kind is Kind.UNLIKE and self._has_form_of_a_name(row))
            ]
            is_few = len(starts) < 3 and any(
                row and (row.name or not row.is_of_figures) for row in rows
            )
            if is_few or len(rows) <= _USUAL * len(starts):
                break
            for row in filter(None, rows):
                row.kind = Kind.MORE

    def _take_in_doubtful_rows(self) -> None:
        """From the top and then from the bottom, so that each may bring in its neighbour."""
        has_headings = any(
            self._is_set_apart(row) and self._is_heading(row) for row in self.rows[1:]
        )
        for is_downwards in (True, False):
            neighbour = None
            for row in self.rows if is_downwards else reversed(self.rows):
                is_among = neighbour is not None and abs(row.number - neighbour.number) == 1
                if row.kind is Kind.UNLIKE:
                    is_person = self._has_codes_of_her_own(row, is_among)
                else:
                    # A label that is only above people is likelier to head them.
                    may_head = not is_downwards and (has_headings or self._is_set_apart(row))
                    is_person = self._is_idle_person(row, is_among and not may_head)
                row.kind = Kind.PERSON if is_person else row.kind
                neighbour = row if row.kind in (Kind.PERSON, Kind.MORE) else None

    def _has_codes_of_her_own(self, row: Row, is_among: bool) -> bool:
        if self.block.is_given:
            return True
        if not (may_be_name(row.name) or row.name.isdecimal()):
            return False
        is_like_others = self._has_form_of_a_name(row)
        if is_among and is_like_others and row.number < self.last_person:
            return True
        is_long = is_like_others and len(row.entries) > max(2, len(self.block.slots) / 4)
        return (is_among or is_long or not self.name_forms) and not _is_remark(row)

    def _is_idle_person(self, row: Row, is_among: bool) -> bool:
        """Whether a row with no codes is somebody's. Only its label and its details can show it."""
        rows, name = self.rows, row.name
        if row.kind not in (Kind.LABEL, Kind.FIGURES) or not may_be_name(name):
            return False
        if rows.is_of_a_code(row) or meaning_in(name) or says_group(name) or self._is_banner(row):
            return False
        is_placed = self._has_form_of_a_name(row) and (is_among or self.block.is_given)
        if row.kind is Kind.FIGURES:
            return is_placed and (row.number < self.last_person or rows.fits(row))
        if self.context.ward:  # which knows its own staff
            return rows.has_details(row) and bool(
                rows.detail(row, "grade") or rows.detail(row, "id")
            )
        is_placed &= not self.have_details or self.block.is_given
        is_sentence = " " in name and name[0].isupper() and name[1:].islower()
        return (is_placed and not is_sentence) or (
            self._has_form_of_a_name(row) and rows.has_details(row)
        )

    def _has_form_of_a_name(self, row: Row) -> bool:
        """Whether its label is written as some other name on the sheet is."""
        return _form(row.name) in self.name_forms

    def _is_banner(self, row: Row) -> bool:
        """Whether its label is merged across further columns, as the names are not."""

        def is_wide(other: Row) -> bool:
            return (
                self.block.table.cell(other.number, self.block.names_column + 1).place
                == other.label.place
            )

        return is_wide(row) and not any(map(is_wide, self._of(Kind.PERSON)))

    def _is_set_apart(self, row: Row) -> bool:
        """As a heading is, by its words or by a blank row above it."""
        return says_group(row.name) or not (
            row is self.rows[0] or row.number - 1 in self.block.table.cells
        )

    def _is_heading(self, row: Row) -> bool:
        """Whether it is a short label alone, over somebody."""
        if row.kind is not Kind.LABEL or len(self._words(row)) > _LONGEST_HEADING:
            return False
        below = (self.by_number.get(row.number + step) for step in range(1, 4))
        following = next(
            (other for other in below if other and other.kind is not Kind.HEADINGS), None
        )
        return following is not None and following.kind is Kind.PERSON

    def _words(self, row: Row) -> str:
        return next(iter(self.rows.words_in_front(row)), "")

    def _make_lines(self) -> None:
        block, heading = self.block, ""
        for row in self.rows:
            if row.kind is Kind.PERSON:
                block.lines.append(Line(row.number, heading=heading))
            elif row.kind is Kind.MORE:
                block.lines[-1].more.append(row.number)
            elif self._is_heading(row):
                heading, block.unread[row.number] = (
                    self._words(row).removesuffix(":"),
                    Unread.HEADING,
                )
            else:
                is_total = row.kind is Kind.ASIDE and row.is_of_figures
                block.unread[row.number] = (
                    Unread.TOTALS if is_total else _PASSED_OVER.get(row.kind, Unread.NOTE)
                )

    def _read_further_labels(self) -> None:
        """Labels under names are surnames if they all differ, and grades if they repeat."""
        lines = self.block.lines
        for below in (1, 2):
            labelled = [
                (line, label) for line in lines if (label := self._label_under(line, below))
            ]
            different = len({label for _, label in labelled})
            if len(labelled) < _USUAL * len(lines) or different < 2:
                continue
            for line, _ in labelled:
                if below == 1 and different > 0.8 * len(labelled):
                    line.surname_row = line.row + below
                elif "grade" not in self.block.roles:
                    line.grade_row = line.row + below

    def _label_under(self, line: Line, below: int) -> str:
        label = self.by_number[line.row + below].name if line.row + below in line.more else ""
        is_new = label != self.by_number[line.row].name and not says_hours(label)
        return label if is_new and may_be_name(label) else ""

    def _remark_on_idle_people(self) -> None:
        """A heading or a note may pass for one."""
        if idle := [
            row
            for row in self._of(Kind.PERSON)
            if not (row.entries or row.is_known or self.block.is_ours)
        ]:
            remark = Assumed.NO_SHIFTS(label=quoted(idle[0].name), rows=len(idle))
            self.block.remarks.append(Fault(idle[0].label.place, remark))

    def _nameless(self) -> list[Row]:
        # Without a ward to know them by, a stray code or two is no sign of anybody.
        fewest = 1 if self.context.ward else max(3, len(self.block.slots) / 5)
        return [
            row
            for row in self._of(Kind.NAMELESS)
            if len(row.entries) >= fewest and not row.is_of_figures
        ]

    def _questions(self) -> Iterator[Question]:
        """About rows that look like people, and are left out."""
        nameless = list(filter(self.rows.fits, self._nameless()))
        unlike = [
            row
            for row in self._of(Kind.UNLIKE)
            if len(row.entries) > 2 and may_be_name(row.name)
            if self._has_form_of_a_name(row) and not _is_remark(row)
        ]
        for rows, asked in ((nameless, Questions.NAMELESS), (unlike, Questions.LEFT_OUT)):
            if rows:
                what = asked(rows=len(rows), label=quoted(rows[0].name))
                yield Question(
                    "names", rows[0].label.place, what, Reading(names=self.block.ranges()[0])
                )


def _is_remark(row: Row) -> bool:
    texts = set(row.entries.values())
    is_wordy = all(
        len(text) > _LONGEST_CODE and not (meaning_in(text) or times_within(text)) for text in texts
    )
    return is_wordy or any("=" in text for text in texts)


def _form(name: str) -> Sequence[object]:
    """Whether it has several words, is in capitals, and has a number."""
    return " " in name, name.isupper(), any(map(str.isdecimal, name))
