"""Changes to one roster. None may reach a published roster's past."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from offduty.files.cells import clean, fold, quoted
from offduty.files.ward_formats.own_words import OwnWords
from offduty.web.home.fitting import linked
from offduty.web.home.state import Entry, Home
from offduty.web.home.ward_edits import Changed, with_leave
from pipeline import checks
from pipeline.period.bank_rows import with_bank_shifts
from pipeline.period.rosters import horizon_of
from stage1_knapsack.bank_pool import Bank, BankShift
from ward_model.errors import InputError
from ward_model.limits import MAX_TEXT
from ward_model.messages.formats import counted, day_name
from ward_model.roster import summary
from ward_model.roster.changes import changes_between
from ward_model.roster.model import Roster, Row, unproved
from ward_model.rules.cover import Role
from ward_model.shifts import OFF
from ward_model.wording import period

Cell = tuple[str, date]


@dataclass(frozen=True)
class Editor:
    """For the roster at this place among the home's."""

    home: Home
    place: int
    today: date

    @property
    def entry(self) -> Entry:
        return self.home.entries[self.place]

    def type_in(self, cells: Sequence[Cell], text: str) -> Changed:
        """Leave goes into the ward too, so that her contract and any later solve allow for it."""
        ward = self.entry.ward
        if (code := OwnWords(ward.code_table).code(text)) is None:
            known = ", ".join(ward.code_table.names)
            raise InputError(
                f"{quoted(text)} is not one of this ward's codes: {known}. Add your own under "
                "Ward, Codes."
            )
        self._refuse_unknown(cells)
        is_leave = code in ward.code_table.kinds and code not in ward.code_table.sick
        own = [cell for cell in cells if cell[0] in ward.nurse_by_id]
        if is_leave and len(own) < len(cells):
            raise InputError("A bank nurse has no leave. Give her the day off instead.")
        home = self.home
        if moved := [
            x for x in own if is_leave or (ward.leave_on(*x) and code not in ward.code_table.sick)
        ]:
            home = with_leave(home, moved, code if is_leave else None, self.today)
        what = self._name(cells[0]) if len(cells) == 1 else counted(len(cells), "cell")
        return replace(self, home=home)._set(
            dict.fromkeys(cells, code)
        ), f"{what}: {ward.code_table.names[code]}"

    def swap(self, one: str, other: str, days: Sequence[date]) -> Changed:
        cells = [(nurse, day) for day in days for nurse in (one, other)]
        self._refuse_unknown(cells)
        codes = {cell: self._code(cell) for cell in cells}
        if away := next((x for x in cells if codes[x] in self.entry.ward.code_table.kinds), None):
            raise InputError(f"{self._name(away)}: she is away, so that day cannot be swapped.")
        new = {(nurse, day): codes[other if nurse == one else one, day] for nurse, day in cells}
        if new == codes:
            raise InputError("They have the same shifts then, so there is nothing to swap.")
        names = (self._row_name(nurse) for nurse in (one, other))
        return self._set(new), f"Swapped {' and '.join(names)}"

    def give(self, cells: Mapping[Cell, str]) -> Changed:
        """Shifts and days off, as in one nurse's taking a shift from another."""
        self._refuse_unknown(cells)
        if not {OFF, *self.entry.ward.code_table.worked} >= {*cells.values()}:
            raise InputError("Only shifts and days off can be given.")
        return self._set(cells), f"Gave a shift to {self._name(next(iter(cells)))}"

    def book_bank(self, day: date, code: str, instead_of: str | None) -> Changed:
        """In the plainest role that its cover allows."""
        editor = replace(self, home=self._set({(instead_of, day): OFF})) if instead_of else self
        ward, roster = editor.entry.ward, editor.entry.roster
        if code not in ward.code_table.shifts or day not in roster.dates:
            raise InputError("The roster has no such shift.")
        number = (day - roster.start).days
        rows = (x for x in summary.cover(ward, roster) if x.row.is_hard and code in x.row.shifts)
        short = [x for x in rows if x.is_short(number) and not x.row.nurse]
        grade = min((x.grade for x in short), key=ward.grades.index, default=ward.grades[-1])
        groups = tuple(x for x in ward.groups if any(x == y.row.group for y in short))
        horizon = horizon_of(ward, roster)
        role = Bank(ward, horizon.needs, roster.days).bookable(Role(grade, groups))
        booked = with_bank_shifts(horizon, roster.rows, [BankShift(number, code, role)])
        return editor._with(
            unproved(replace(roster, rows=tuple(booked)))
        ), f"Booked bank for {day_name(day)}"

    def name_bank(self, cells: Sequence[Cell], name: str) -> Changed:
        """These bank shifts move to a row of her own, which no repair adds to."""
        self._refuse_unknown(cells)
        ward, roster, name = self.entry.ward, self.entry.roster, clean(name)
        staff = {fold(x) for nurse in ward.nurses for x in (nurse.id, nurse.name)}
        if not name or len(name) > MAX_TEXT or fold(name) in staff:
            raise InputError("Give a name that none of your own nurses has.")
        rows = {row.nurse: row for row in roster.rows}
        shifts = [x for x in cells if rows[x[0]].bank and self._code(x) in ward.code_table.shifts]
        if not shifts:
            raise InputError("First select her shifts, in a bank row.")
        hers = next((x for x in roster.rows if fold(x.nurse) == fold(name)), None)
        first = rows[shifts[0][0]]
        hers = hers or Row(name, first.grade, (OFF,) * roster.days, True, groups=first.groups)
        moved: dict[Cell, str] = {}
        for cell in (x for x in shifts if x[0] != hers.nurse):
            if (hers.nurse, cell[1]) in moved or hers.shifts[(cell[1] - roster.start).days] != OFF:
                raise InputError(f"{name} would have two shifts on {day_name(cell[1])}.")
            moved |= {cell: OFF, (hers.nurse, cell[1]): self._code(cell)}
        roster = replace(roster, rows=tuple((rows | {hers.nurse: hers}).values()))
        return self._set(moved, roster), f"Named {name} for {counted(len(shifts), 'bank shift')}"

    def pin(self, cells: Sequence[Cell], is_on: bool) -> Changed:
        chosen = [(nurse, str(day)) for nurse, day in cells]
        pinned = [x for x in self.entry.pinned if x not in chosen] + chosen * is_on
        entry = replace(self.entry, pinned=tuple(pinned))
        label = f"{'Pinned' if is_on else 'Unpinned'} {counted(len(cells), 'cell')}"
        return self.home.with_entry(self.place, entry), label

    def accept(self, number: int, reason: str) -> Changed:
        found = checks.check(self.entry.ward, self.entry.roster)
        if not 0 <= number < len(found):
            raise InputError("That rule is no longer broken.")
        roster = checks.accept(self.entry.roster, found[number], reason[: 5 * MAX_TEXT])
        return self._with(roster), "Accepted a broken rule"

    def withdraw(self, number: int) -> Changed:
        kept = (x for own, x in enumerate(self.entry.roster.accepted) if own != number)
        return self._with(
            replace(self.entry.roster, accepted=tuple(kept))
        ), "Withdrew an acceptance"

    def take(self, roster: Roster, label: str) -> Changed:
        """A whole roster for the same dates, as a solve or a repair has proposed."""
        if roster.dates != self.entry.roster.dates:
            raise InputError(f"That is a roster for other dates: {period(roster)}.")
        return self._with(roster), label

    def publish(self) -> Changed:
        entry = self.entry
        if any(not x.issued for x in self.home.entries[: self.place]):
            raise InputError("Publish the roster before this one first.")
        issued = replace(entry, issued=(*entry.issued, (str(self.today), entry.roster_text)))
        return self.home.with_entry(
            self.place, issued
        ), "Published the changes" if entry.issued else "Published"

    def discard(self) -> Changed:
        if self.entry.issued:
            raise InputError("A published roster cannot be discarded.")
        entries = (*self.home.entries[: self.place], *self.home.entries[self.place + 1 :])
        return replace(self.home, entries=entries), "Discarded a draft"

    def _set(self, cells: Mapping[Cell, str], roster: Roster | None = None) -> Home:
        """What she sets by hand is pinned."""
        roster = roster or self.entry.roster
        rows = (
            replace(
                row,
                shifts=tuple(
                    cells.get((row.nurse, day), x)
                    for day, x in zip(roster.dates, row.shifts, strict=True)
                ),
            )
            for row in roster.rows
        )
        pinned = dict.fromkeys([*self.entry.pinned, *((nurse, str(day)) for nurse, day in cells)])
        editor = replace(
            self, home=self.home.with_entry(self.place, replace(self.entry, pinned=tuple(pinned)))
        )
        return editor._with(unproved(replace(roster, rows=tuple(rows))))

    def _with(self, roster: Roster) -> Home:
        entry = self.entry
        self._refuse_locked(x.date for x in changes_between(entry.ward, entry.roster, roster))
        rows = tuple(x for x in roster.rows if not x.bank or set(x.shifts) != {OFF})
        entry = entry.with_roster(replace(roster, rows=rows))
        return linked(self.home.with_entry(self.place, entry), self.place)

    def _refuse_locked(self, days: Iterable[date]) -> None:
        if (first := min(days, default=date.max)) < self.entry.first_open(self.today):
            raise InputError(
                f"{day_name(first)} has passed, and a published roster's past is locked."
            )

    def _refuse_unknown(self, cells: Iterable[Cell]) -> None:
        roster, cells = self.entry.roster, list(cells)
        nurses = {row.nurse for row in roster.rows}
        if not cells or any(nurse not in nurses or day not in roster.dates for nurse, day in cells):
            raise InputError("The roster has no such cell.")
        self._refuse_locked(day for _, day in cells)

    def _code(self, cell: Cell) -> str:
        roster = self.entry.roster
        return next(x for x in roster.rows if x.nurse == cell[0]).shifts[
            (cell[1] - roster.start).days
        ]

    def _row_name(self, nurse: str) -> str:
        return summary.row_name(
            self.entry.ward, next(x for x in self.entry.roster.rows if x.nurse == nurse)
        )

    def _name(self, cell: Cell) -> str:
        return f"{self._row_name(cell[0])}, {day_name(cell[1])}"
