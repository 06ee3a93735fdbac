"""Changes to one roster. None may reach a published roster's past."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from offduty.files.cells import clean, fold, quoted
from offduty.files.ward_formats.own_words import OwnWords
from offduty.web.cells import NurseDay, with_codes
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
from ward_model.messages.page import Edits
from ward_model.roster import summary
from ward_model.roster.changes import changes_between
from ward_model.roster.model import Roster, Row, unproved
from ward_model.rules.cover import Role
from ward_model.shifts import OFF
from ward_model.ward.posts import JointDemand


@dataclass(frozen=True)
class Editor:
    """For the roster at this place among the home's."""

    home: Home
    place: int
    today: date

    @property
    def entry(self) -> Entry:
        return self.home.entries[self.place]

    def type_in(self, cells: Sequence[NurseDay], text: str) -> Changed:
        """Leave goes into the ward too, so that her contract and any later solve allow for it."""
        ward, code_table = self.entry.ward, self.entry.ward.code_table
        if (code := OwnWords(code_table).code(text)) is None:
            raise InputError(Edits.NO_SUCH_CODE(text=quoted(text), codes=list(code_table.names)))
        self._refuse_unknown(cells)
        home = self.home
        if code in code_table.kinds and code not in code_table.sick:
            if any(nurse not in ward.nurse_by_id for nurse, _ in cells):
                raise InputError(Edits.BANK_LEAVE())
            home = with_leave(home, cells, code, self.today)
        elif code not in code_table.sick:
            on_leave = [cell for cell in cells if ward.leave_on(*cell)]
            home = with_leave(home, on_leave, None, self.today) if on_leave else home
        what = self._name(cells[0]) if len(cells) == 1 else counted(len(cells), "cell")
        home = replace(self, home=home)._set(dict.fromkeys(cells, code))
        return home, f"{what}: {code_table.names[code]}"

    def swap(self, one: str, other: str, days: Sequence[date]) -> Changed:
        cells = [(nurse, day) for day in days for nurse in (one, other)]
        self._refuse_unknown(cells)
        codes = {cell: self._code(cell) for cell in cells}
        if away := [cell for cell in cells if codes[cell] in self.entry.ward.code_table.kinds]:
            raise InputError(Edits.AWAY(cell=self._name(away[0])))
        new = {(nurse, day): codes[other if nurse == one else one, day] for nurse, day in cells}
        if new == codes:
            raise InputError(Edits.SAME_SHIFTS())
        names = (self._row_name(nurse) for nurse in (one, other))
        return self._set(new), f"Swapped {' and '.join(names)}"

    def give(self, cells: Mapping[NurseDay, str]) -> Changed:
        """Shifts and days off, as in one nurse's taking a shift from another."""
        self._refuse_unknown(cells)
        if not set(self.entry.ward.code_table.choices) >= {*cells.values()}:
            raise InputError(Edits.ONLY_SHIFTS())
        return self._set(cells), f"Gave a shift to {self._name(next(iter(cells)))}"

    def book_bank(self, day: date, code: str, instead_of: str | None) -> Changed:
        """In the plainest role that its cover allows."""
        editor = replace(self, home=self._set({(instead_of, day): OFF})) if instead_of else self
        ward, roster = editor.entry.ward, editor.entry.roster
        if code not in ward.code_table.worked or day not in roster.dates:
            raise InputError(Edits.NO_SUCH_SHIFT())
        number = (day - roster.start).days
        short = [
            cover
            for cover in summary.cover(ward, roster)
            if cover.row.is_hard and code in cover.row.shifts
            if cover.is_short(number) and not cover.row.nurse
        ]
        asked = [cover.row for cover in short if not isinstance(cover.row, JointDemand)]
        # Posts may each have a possible holder, and still be one short between them.
        joint = (cover.row for cover in short if isinstance(cover.row, JointDemand))
        for row in sorted(joint, key=lambda row: len(row.posts)):
            if not set(asked) & set(row.posts):
                asked += [post for post in row.posts if code in post.shifts and not post.nurse][:1]
        grades, wanted = (
            {row.grade or ward.grades[-1] for row in asked},
            {row.group for row in asked},
        )
        grade = min(grades, key=ward.grades.index, default=ward.grades[-1])
        groups = tuple(group for group in ward.groups if group in wanted)
        horizon = horizon_of(ward, roster)
        role = Bank(ward, horizon.needs, roster.days).bookable(Role(grade, groups))
        booked = with_bank_shifts(horizon, roster.rows, [BankShift(number, code, role)])
        home = editor._with(unproved(replace(roster, rows=tuple(booked))))
        return home, f"Booked bank for {day_name(day)}"

    def name_bank(self, cells: Sequence[NurseDay], name: str) -> Changed:
        """These bank shifts move to a row of her own, which no repair adds to."""
        self._refuse_unknown(cells)
        ward, roster, name = self.entry.ward, self.entry.roster, clean(name)
        staff = {fold(label) for nurse in ward.nurses for label in (nurse.id, nurse.name)}
        if not name or len(name) > MAX_TEXT or fold(name) in staff:
            raise InputError(Edits.NAME_TAKEN())
        rows, worked = {row.nurse: row for row in roster.rows}, ward.code_table.shifts
        shifts = [cell for cell in cells if rows[cell[0]].bank and self._code(cell) in worked]
        if not shifts:
            raise InputError(Edits.NO_BANK_SHIFTS())
        hers = next((row for row in roster.rows if fold(row.nurse) == fold(name)), None)
        first = rows[shifts[0][0]]
        hers = hers or Row(name, first.grade, (OFF,) * roster.days, True, groups=first.groups)
        moved: dict[NurseDay, str] = {}
        for nurse, day in shifts:
            if nurse == hers.nurse:
                continue
            if (hers.nurse, day) in moved or hers.shifts[(day - roster.start).days] != OFF:
                raise InputError(Edits.TWO_SHIFTS(name=name, day=day))
            moved |= {(nurse, day): OFF, (hers.nurse, day): self._code((nurse, day))}
        roster = replace(roster, rows=tuple((rows | {hers.nurse: hers}).values()))
        return self._set(moved, roster), f"Named {name} for {counted(len(shifts), 'bank shift')}"

    def pin(self, cells: Sequence[NurseDay], is_on: bool) -> Changed:
        chosen = [(nurse, str(day)) for nurse, day in cells]
        others = [cell for cell in self.entry.pinned if cell not in chosen]
        entry = replace(self.entry, pinned=tuple(others + chosen if is_on else others))
        label = f"{'Pinned' if is_on else 'Unpinned'} {counted(len(cells), 'cell')}"
        return self.home.with_entry(self.place, entry), label

    def accept(self, number: int, reason: str) -> Changed:
        found = self.entry.view.breaches
        if not 0 <= number < len(found):
            raise InputError(Edits.NOT_BROKEN())
        roster = checks.accept(self.entry.roster, found[number], reason[: 5 * MAX_TEXT])
        return self._with(roster), "Accepted a broken rule"

    def withdraw(self, number: int) -> Changed:
        roster = self.entry.roster
        kept = (acceptance for index, acceptance in enumerate(roster.accepted) if index != number)
        return self._with(replace(roster, accepted=tuple(kept))), "Withdrew an acceptance"

    def take(self, roster: Roster, notes: Sequence[str] | None, label: str) -> Changed:
        """A whole roster for the same dates, as a solve or a repair has proposed."""
        if roster.dates != self.entry.roster.dates:
            raise InputError(Edits.OTHER_DATES(first=roster.start, last=roster.end))
        home = self.home.with_entry(self.place, replace(self.entry, notes=notes))
        return replace(self, home=home)._with(roster), label

    def publish(self) -> Changed:
        entry = self.entry
        if any(not earlier.issued for earlier in self.home.entries[: self.place]):
            raise InputError(Edits.PUBLISH_EARLIER())
        issued = replace(entry, issued=(*entry.issued, (str(self.today), entry.roster_text)))
        label = "Published the changes" if entry.issued else "Published"
        return self.home.with_entry(self.place, issued), label

    def discard(self) -> Changed:
        if self.entry.issued:
            raise InputError(Edits.IS_PUBLISHED())
        entries = (*self.home.entries[: self.place], *self.home.entries[self.place + 1 :])
        return replace(self.home, entries=entries), "Discarded a draft"

    def _set(self, cells: Mapping[NurseDay, str], roster: Roster | None = None) -> Home:
        """What she sets by hand is pinned."""
        pinned = dict.fromkeys([*self.entry.pinned, *((nurse, str(day)) for nurse, day in cells)])
        home = self.home.with_entry(self.place, replace(self.entry, pinned=tuple(pinned)))
        changed = with_codes(roster or self.entry.roster, cells)
        return replace(self, home=home)._with(unproved(changed))

    def _with(self, roster: Roster) -> Home:
        entry = self.entry
        self._refuse_locked(
            change.date for change in changes_between(entry.ward, entry.roster, roster)
        )
        rows = tuple(row for row in roster.rows if not row.bank or set(row.shifts) != {OFF})
        entry = entry.with_roster(replace(roster, rows=rows))
        return linked(self.home.with_entry(self.place, entry), self.place)

    def _refuse_locked(self, days: Iterable[date]) -> None:
        if (first := min(days, default=date.max)) < self.entry.first_open(self.today):
            raise InputError(Edits.DAY_LOCKED(day=first))

    def _refuse_unknown(self, cells: Iterable[NurseDay]) -> None:
        roster, cells = self.entry.roster, list(cells)
        nurses = {row.nurse for row in roster.rows}
        if not cells or any(nurse not in nurses or day not in roster.dates for nurse, day in cells):
            raise InputError(Edits.NO_SUCH_CELL())
        self._refuse_locked(day for _, day in cells)

    def _row(self, nurse: str) -> Row:
        return next(row for row in self.entry.roster.rows if row.nurse == nurse)

    def _code(self, cell: NurseDay) -> str:
        return self._row(cell[0]).shifts[(cell[1] - self.entry.roster.start).days]

    def _row_name(self, nurse: str) -> str:
        return summary.row_name(self.entry.ward, self._row(nurse))

    def _name(self, cell: NurseDay) -> str:
        return f"{self._row_name(cell[0])}, {day_name(cell[1])}"
