"""A roster as its file has it, and how its cells become rows of the ward's nurses and codes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from operator import attrgetter
from typing import Any, TypeVar

from offduty.files.cells import Cell, CellError, clean, decimal_number, fold, quoted, whole_number
from offduty.files.roster_formats.planned import read_planned
from offduty.files.roster_readers.cell_codes import CellCodes
from offduty.files.roster_readers.identities import UNNAMED_BANK, Identities, bank_spelling
from offduty.files.roster_readers.unbooked import UnbookedLeave
from offduty.files.ward_formats.own_rows import names_in
from offduty.views.labels import UNMET_MARK, printable, says_bank
from offduty.views.sheet_words import ASKED_FOR, NOTE_MARK
from ward_model.errors import Fault, InputError, distinct, suggestion
from ward_model.limits import MAX_PROBLEM_NURSES
from ward_model.messages.formats import counted
from ward_model.messages.message import Message
from ward_model.roster.additions import Acceptance, CellNote, OtherRow
from ward_model.roster.history import remembered_days
from ward_model.roster.model import Past, Roster, Row, roster_for
from ward_model.shifts import OFF, dates_from
from ward_model.validation.values import FIRST_YEAR, LAST_YEAR
from ward_model.ward.model import Ward

MAX_ROWS = MAX_PROBLEM_NURSES  # the ward's staff and its bank nurses
TALLIES = ("weeks", "nights", "night_weeks", "weekends", "unmet_requests", "holidays", "shifts")
BLANK = Cell(None, "")

Value = TypeVar("Value")


@dataclass
class Line:
    """One nurse's row. `nurse` holds an id or a name, and `bank` is None if the file is silent.

    `name` must agree with the id. `label` is a name that is only kept, in case she has left.
    """

    nurse: Cell
    codes: list[Cell]
    name: Cell = BLANK
    grade: Cell = BLANK
    bank: bool | None = None
    label: str = ""
    groups: Sequence[Cell] = ()
    owed: Cell = BLANK  # before the roster
    tallies: Mapping[str, Cell] = field(default_factory=dict)  # before the roster, too
    planned: Cell = BLANK
    hours: Sequence[Cell] = ()  # or times, where the sheet gives them beside each code
    heading: str = ""  # of the group of rows that it is in
    has_grade_column: bool = True


@dataclass
class RosterReader:
    """Collects the rows of a roster, and every fault on the way.

    One that `is_open` is read for a ward that is yet to be drafted, so any name or code will do.
    """

    ward: Ward
    source: str
    allow_leavers: bool
    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    history: dict[str, Past] = field(default_factory=dict)
    comments: dict[str, str] = field(default_factory=dict)  # by place
    cell_notes: list[CellNote] = field(default_factory=list)
    others: list[OtherRow] = field(default_factory=list)
    accepted: list[Acceptance] = field(default_factory=list)
    is_open: bool = False

    def __post_init__(self) -> None:
        self.who = Identities(self.ward, self.is_open)
        self.unbooked = UnbookedLeave(self.ward, self.allow_leavers)
        self.codes = CellCodes(self.ward.code_table, self.is_open)
        self._has_stale_plan = False
        self.noted: list[tuple[Cell, str]] = []  # each cell that has a note of hers, with that
        # Each as the ward has it, and as a roster file shows it.
        self.groups = {fold(word): x for x in self.ward.groups for word in (printable(x), x)}
        self.grades = {fold(word): x for x in self.ward.grades for word in (printable(x), x)}

    def fault(self, place: str, message: Message | str) -> None:
        self.faults.append(Fault(place, message))

    def note(self, place: str, message: str) -> None:
        self.notes.append(str(Fault(place, message)))

    def stop_at_faults(self) -> None:
        if self.faults:
            raise InputError(distinct(self.faults), self.source)

    def refuse_too_many(self, rows: int, place: str) -> None:
        if rows > MAX_ROWS:
            message = f"It has {rows:,} rows, and the limit is {MAX_ROWS:,}. Split the ward."
            raise InputError([Fault(place, message)], self.source)

    def check_year(self, start: date) -> None:
        if not FIRST_YEAR <= start.year <= LAST_YEAR:
            cure = f"Use a year from {FIRST_YEAR} to {LAST_YEAR}."
            self.fault("", f"The roster starts on {start}, which is out of range. {cure}")

    def roster(self, start: date, days: int, rows: list[Row]) -> Roster:
        self.check_year(start)
        self.stop_at_faults()
        self.notes += map(str, self.unbooked.notes())
        if self.noted:
            (first, note), cells = self.noted[0], counted(len(self.noted), "cell")
            read = f"This was read as {self.code_in(first)}, with the note {quoted(note)}."
            self.note(first.place, f"{read} A repair leaves a cell with a note alone: {cells}.")
        dates = set(dates_from(start, days))
        return roster_for(
            self.ward,
            start,
            days,
            rows,
            history=tuple(self.history.values()),
            remarks=tuple(dict.fromkeys(self.notes)),
            source=self.source,
            others=tuple(self.others),
            cell_notes=tuple(
                sorted(
                    (x for x in self.cell_notes if x.date in dates), key=attrgetter("nurse", "date")
                )
            ),
            accepted=tuple(self.accepted),
        )

    def code_in(self, cell: Cell) -> str | None:
        found = self.codes.with_note(cell)
        return found[0] if found else None

    def hours(self, cell: Cell) -> float | None:
        return self._read(cell, decimal_number)

    def code(self, cell: Cell) -> str:
        code = self.code_in(cell)
        if code is None:
            legend = ", ".join(
                f"{code} ({name})" for code, name in self.ward.code_table.names.items()
            )
            unknown = (
                f"{quoted(cell.value)} is not a shift code. Use one of: {legend}. Or declare it on "
                'the ward\'s Codes sheet ("codes" in JSON), with what it means: annual, study, '
                "sick, off or a shift's code."
            )
            self.fault(cell.place, cell.problem or unknown)
        return code or OFF

    def number(self, cell: Cell, least: int = 0) -> int | None:
        number = self._read(cell, whole_number)
        if number is not None and number < least:
            self.fault(cell.place, f"{number} is too low. Write {least} or more.")
            return None
        return number

    def rows(self, lines: list[Line], days: Sequence[date]) -> list[Row]:
        """A row for each line, under the ward's own spelling of her id and grade."""
        rows, first = [], dict[str, str]()
        spare_ids = self.who.spare_bank_ids(line.nurse for line in lines)
        for line in lines:
            nurse, bank = self.identify(line)
            if bank and UNNAMED_BANK.fullmatch(fold(nurse)):
                nurse = next(spare_ids)
            if nurse in first:
                message = f"{quoted(nurse)} has a row already ({first[nurse]}). "
                self.fault(line.nurse.place, message + ("Renumber one." if bank else "Keep one."))
            elif nurse:
                first[nurse] = line.nurse.place
            grade = self._bank_grade(line) if bank else self._own_grade(line, nurse)
            codes = tuple(map(self.code, line.codes))
            self._keep_notes(nurse, days, line.codes)
            known = nurse in self.ward.nurse_by_id
            if known:
                self.unbooked.look_at(nurse, days, codes, line.codes)
            name = "" if known or bank else line.name.text or line.label
            earlier: dict[str, Any] = self.tallies(line.tallies)
            if (owes := self.hours(line.owed)) is not None:
                earlier["owes"] = owes
            if earlier and known:
                self.history[nurse] = replace(self.history.get(nurse, Past(nurse)), **earlier)
            groups = self._bank_groups(line) if bank else ()
            planned = self.planned(line.planned, days)
            rows.append(Row(nurse, grade, codes, bank, name=name, groups=groups, planned=planned))
        return rows

    def tallies(self, cells: Mapping[str, Cell]) -> dict[str, int]:
        numbers = {name: self.number(cell) for name, cell in cells.items()}
        return {name: number for name, number in numbers.items() if number is not None}

    def planned(self, cell: Cell, days: Sequence[date]) -> tuple[str, ...]:
        found = read_planned(cell, self.ward.code_table, days)
        if found is None and not self._has_stale_plan:
            self._has_stale_plan = True
            self.note(cell.place, "This plan is for other dates or codes, so it was passed over.")
        return found or ()

    def identify(self, line: Line) -> tuple[str, bool]:
        """Her id, and whether she is a bank nurse. The id is blank after a fault."""
        cell = line.nurse
        if cell.problem or (cell.blank and not line.bank):
            self.fault(cell.place, cell.problem or "This row has no nurse. Give her id or name.")
            return "", False
        if line.bank:
            return self._bank_id(cell), True
        try:
            nurse = self.who.known(cell)
        except CellError as error:
            self.fault(cell.place, str(error))
            return "", False
        if nurse:
            self._compare_names(line, nurse)
            return nurse, False
        if line.bank is None and (says_bank(cell.text) or says_bank(line.name.text)):
            return self._bank_id(cell), True
        if not self.allow_leavers:
            self.fault(cell.place, self._stranger(line))
        return cell.text, False

    def remember(
        self, nurse: Cell, tallies: dict[str, int], last_shifts: list[Cell], owes: Cell
    ) -> None:
        """Add one nurse's history. She need not be on the ward any longer."""
        try:
            known = self.who.known(nurse) or nurse.text
        except CellError as error:
            self.fault(nurse.place, str(error))
            return
        if not known:
            self.fault(nurse.place, nurse.problem or "This history has no nurse. Give her id.")
        elif known in self.history:
            self.fault(nurse.place, f"{quoted(known)} has a history already. Keep one.")
        codes = tuple(map(self.code, last_shifts))[-remembered_days(self.ward) :]
        self.history[known] = Past(known, **tallies, last_shifts=codes, owes=self.hours(owes))

    def _read(self, cell: Cell, convert: Callable[[object], Value]) -> Value | None:
        """None for a blank cell, or after a fault."""
        try:
            if cell.problem:
                raise CellError(cell.problem)
            return convert(cell.value) if cell.text else None
        except CellError as error:
            self.fault(cell.place, str(error))
            return None

    def _keep_notes(self, nurse: str, days: Sequence[date], cells: Sequence[Cell]) -> None:
        for day, cell in zip(days, cells, strict=False):
            if self.codes.is_plain(cell) and cell.place not in self.comments:
                continue
            beside = (self.codes.with_note(cell) or ("", ""))[1] if cell.text else ""
            lines = self.comments.get(cell.place, "").splitlines()
            comment = clean(" ".join(x for x in lines if not x.strip().startswith(ASKED_FOR)))
            if text := "; ".join(filter(None, [beside, comment])):
                self.cell_notes.append(CellNote(nurse, day, text))
                is_ours = NOTE_MARK in cell.text if beside else self.codes.has_marks
                self.noted += [(cell, text)] * (text != UNMET_MARK and not is_ours)

    def _compare_names(self, line: Line, nurse: str) -> None:
        """A name typed over, beside an id left as it was, must not pass for the old nurse."""
        own = self.ward.nurse_by_id[nurse].name
        if line.name.blank or self.who.is_name_of(line.name, nurse):
            return
        clash = f"The id {quoted(nurse)} is {quoted(own or nurse)}, not {quoted(line.name.value)}."
        if self.who.namesakes(line.name) or says_bank(line.name.text):
            self.fault(
                line.name.place,
                f"{clash} Correct one of them, or clear the id, whose column may be hidden.",
            )
        else:
            self.note(line.name.place, f"{clash} The id was used.")

    def _stranger(self, line: Line) -> str:
        cure = self.who.cure_for_stranger(line.nurse, line.name)
        bank = ' For a bank nurse, start her name with "Bank".' if line.bank is None else ""
        leaver = "If she has left, keep her in the ward file, with the date on which she ends."
        return f"The ward has no nurse {quoted(line.nurse.value)}. {cure}{bank} {leaver}"

    def _bank_id(self, cell: Cell) -> str:
        if cell.text in self.ward.nurse_by_id:
            message = f"{quoted(cell.value)} is one of the ward's nurses, but the row is for bank."
            self.fault(cell.place, f"{message} Give the bank row an id of its own.")
        return bank_spelling(cell)

    def _bank_grade(self, line: Line) -> str:
        cell, grades = line.grade, self.ward.grades
        if cell.blank and len(grades) == 1:
            return grades[0]
        if fold(cell.value) not in self.grades:
            unknown = f"The ward has no grade {quoted(cell.value)}."
            problem = unknown if cell.text else "A bank nurse needs a grade."
            cure = suggestion(cell.text, grades)
            self.fault(cell.place or line.nurse.place, cell.problem or f"{problem} {cure}")
        return self.grades.get(fold(cell.value), "")

    def _bank_groups(self, line: Line) -> tuple[str, ...]:
        found = set()
        for cell in line.groups:
            if cell.problem:
                self.fault(cell.place, cell.problem)
            for name in names_in(cell.value):
                if fold(name) in self.groups:
                    found.add(self.groups[fold(name)])
                elif self.groups and not self.allow_leavers:
                    cure = suggestion(name, self.ward.groups)
                    self.fault(cell.place, f"The ward has no group {quoted(name)}. {cure}")
        return tuple(group for group in self.ward.groups if group in found)

    def _own_grade(self, line: Line, nurse: str) -> str:
        given = self.grades.get(fold(line.grade.value), line.grade.text)
        # An earlier roster keeps its grades, which show whether it is this ward's at all.
        if nurse not in self.ward.nurse_by_id or (self.allow_leavers and given):
            return given
        if given in (x.grade for x in self.ward.nurse_by_id[nurse].contracts):
            return given
        grade = self.ward.nurse_by_id[nurse].grade
        if given not in ("", grade):
            message = f"{quoted(nurse)} is {quoted(grade)} in the ward file, not {quoted(given)}."
            self.note(line.grade.place, f"{message} The ward file's grade was used.")
        return grade
