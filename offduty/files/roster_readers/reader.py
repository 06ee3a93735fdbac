"""What the readers of every roster format share: cells become codes, numbers and history."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from operator import attrgetter
from typing import Any

from offduty.files.cells import Cell, CellError, clean, decimal_number, fold, quoted, whole_number
from offduty.files.faults import FaultCollector, remark_texts
from offduty.files.reading.cell_codes import CellCodes
from offduty.files.reading.identities import Identities
from offduty.files.roster_formats.planned import read_planned
from offduty.files.roster_formats.remembered import read_shares
from offduty.files.roster_readers.unbooked import UnbookedLeave
from offduty.views.labels import UNMET_MARK, printable
from offduty.views.sheet_words import ASKED_FOR, NOTE_MARK
from pipeline.posts import with_holders
from ward_model.errors import Fault
from ward_model.limits import MAX_PROBLEM_NURSES
from ward_model.messages.message import Message
from ward_model.messages.roster_files import RosterCodes, RosterFiles
from ward_model.roster.additions import Acceptance, CellNote, OtherRow, PostHolder
from ward_model.roster.history import remembered_days
from ward_model.roster.model import Past, Roster, Row, roster_for
from ward_model.shifts import OFF, dates_from
from ward_model.validation.values import FIRST_YEAR, LAST_YEAR
from ward_model.ward.model import Ward

MAX_ROWS = MAX_PROBLEM_NURSES  # the ward's staff and its bank nurses
TALLIES = (
    "weeks",
    "nights",
    "night_weeks",
    "weekends",
    "unmet_requests",
    "holidays",
    "shifts",
    "shares",
)


class RosterReader(FaultCollector):
    """Collects what one file holds besides its rows, with the faults and remarks on the way.

    With `allow_leavers` the file is an earlier roster, read as history, so it may have nurses who
    have left.
    """

    def __init__(self, ward: Ward, source: str, allow_leavers: bool) -> None:
        super().__init__(source)
        self.ward, self.allow_leavers = ward, allow_leavers
        self.who = Identities(ward)
        self.codes = CellCodes(ward.code_table)
        self.unbooked = UnbookedLeave(ward, allow_leavers)
        self.groups, self.grades = _by_spelling(ward.groups), _by_spelling(ward.grades)
        self._posts = _by_spelling(ward.posts)
        self.remarks: list[Fault] = []
        self.history: dict[str, Past] = {}
        self.comments: dict[str, str] = {}  # by their cells' places
        self.cell_notes: list[CellNote] = []
        self.others: list[OtherRow] = []
        self.accepted: list[Acceptance] = []
        self.posts: list[PostHolder] = []  # as they are named, without their shifts
        self._typed_notes: list[tuple[Cell, str]] = []  # those that offduty did not write
        self._has_stale_plan = False

    def remark(self, place: str, message: Message) -> None:
        """Say what was assumed or passed over, without refusing the file."""
        self.remarks.append(Fault(place, message))

    def refuse_too_many(self, rows: int, place: str, most: int = MAX_ROWS) -> None:
        if rows > most:
            self.refuse(place, RosterFiles.TOO_MANY_ROWS(rows=rows, most=most))

    def check_year(self, start: date) -> None:
        if not FIRST_YEAR <= start.year <= LAST_YEAR:
            self.fault(
                "", RosterFiles.YEAR_OUT_OF_RANGE(start=start, first=FIRST_YEAR, last=LAST_YEAR)
            )

    def roster(self, start: date, days: int, rows: list[Row]) -> Roster:
        self.check_year(start)
        self.stop_at_faults()
        self.remarks += self.unbooked.remarks()
        if self._typed_notes:
            (cell, note), cells = self._typed_notes[0], len(self._typed_notes)
            message = RosterCodes.WITH_NOTE(code=self.code_in(cell), note=quoted(note), cells=cells)
            self.remark(cell.place, message)
        dates = set(dates_from(start, days))
        cell_notes = (note for note in self.cell_notes if note.date in dates)
        roster = roster_for(
            self.ward,
            start,
            days,
            rows,
            history=tuple(self.history.values()),
            source=self.source,
            others=tuple(self.others),
            cell_notes=tuple(sorted(cell_notes, key=attrgetter("nurse", "date"))),
            accepted=tuple(self.accepted),
        )
        return replace(self._with_posts(roster), remarks=remark_texts(self.remarks))

    def hold(self, day: date, post: str, nurse: str) -> None:
        """Take note that the file names her for this post."""
        self.posts.append(PostHolder(day, "", self._posts.get(fold(post), post), nurse))

    def _with_posts(self, roster: Roster) -> Roster:
        """Its holders follow any edit. An earlier roster's are of no further use."""
        if self.allow_leavers or not self.ward.posts:
            return roster
        named = [holder for holder in self.posts if holder.date in roster.dates]
        roster = with_holders(self.ward, replace(roster, posts=tuple(named)))
        kept = {replace(holder, shift="") for holder in roster.posts}
        if moved := [holder for holder in named if holder not in kept]:
            first = moved[0]
            self.remark(
                "",
                RosterFiles.POSTS_MOVED(
                    posts=len(moved),
                    nurse=quoted(first.nurse),
                    post=quoted(first.post),
                    day=first.date,
                ),
            )
        return roster

    def code_in(self, cell: Cell) -> str | None:
        found = self.codes.with_note(cell)
        return found[0] if found else None

    def code(self, cell: Cell) -> str:
        """As `code_in`, but a cell that spells no code is a fault."""
        code = self.code_in(cell)
        if code is None:
            names = self.ward.code_table.names.items()
            legend = ", ".join(f"{code} ({name})" for code, name in names)
            unknown = RosterCodes.UNKNOWN(value=quoted(cell.value), legend=legend)
            self.fault(cell.place, cell.problem or unknown)
        return code or OFF

    def hours(self, cell: Cell) -> float | None:
        return self.read(cell, decimal_number)

    def number(self, cell: Cell, least: int = 0) -> int | None:
        number = self.read(cell, whole_number)
        if number is not None and number < least:
            self.fault(cell.place, RosterFiles.TOO_LOW(number=number, least=least))
            return None
        return number

    def tallies(self, cells: Mapping[str, Cell]) -> dict[str, Any]:
        """Those that are filled in, by their names in `Past`."""
        found = {
            name: self.read(cell, read_shares) if name == "shares" else self.number(cell)
            for name, cell in cells.items()
        }
        return {name: tally for name, tally in found.items() if tally is not None}

    def planned(self, cell: Cell, days: Sequence[date]) -> tuple[str, ...]:
        found = read_planned(cell, self.ward.code_table, days)
        if found is None and not self._has_stale_plan:
            self._has_stale_plan = True
            self.remark(cell.place, RosterFiles.STALE_PLAN())
        return found or ()

    def remember(
        self, nurse: Cell, tallies: dict[str, Any], last_shifts: list[Cell], owes: Cell
    ) -> None:
        """Add one nurse's history. She need not be on the ward any longer."""
        try:
            known = self.who.known(nurse) or nurse.text
        except CellError as error:
            self.fault(nurse.place, error.what)
            return
        if not known:
            self.fault(nurse.place, nurse.problem or RosterFiles.HISTORY_WITHOUT_NURSE())
        elif known in self.history:
            self.fault(nurse.place, RosterFiles.HISTORY_TWICE(nurse=quoted(known)))
        codes = tuple(map(self.code, last_shifts))[-remembered_days(self.ward) :]
        self.history[known] = Past(known, **tallies, last_shifts=codes, owes=self.hours(owes))

    def keep_notes(self, nurse: str, days: Sequence[date], cells: Sequence[Cell]) -> None:
        """Keep the text beside each code, and each cell's comment, less what offduty put there."""
        for day, cell in zip(days, cells, strict=False):
            if self.codes.is_plain(cell) and cell.place not in self.comments:
                continue
            beside = (self.codes.with_note(cell) or ("", ""))[1] if cell.text else ""
            lines = self.comments.get(cell.place, "").splitlines()
            typed = (line for line in lines if not line.strip().startswith(ASKED_FOR))
            if text := "; ".join(filter(None, [beside, clean(" ".join(typed))])):
                self.cell_notes.append(CellNote(nurse, day, text))
                is_ours = NOTE_MARK in cell.text if beside else self.codes.has_marks
                if text != UNMET_MARK and not is_ours:
                    self._typed_notes.append((cell, text))


def _by_spelling(names: Sequence[str]) -> dict[str, str]:
    """Each name, as the ward has it and as a roster's file shows it."""
    return {fold(spelling): name for name in names for spelling in (printable(name), name)}
