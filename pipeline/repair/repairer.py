"""One call for a repair: from a roster and its absences to a problem, and back to a roster."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from pipeline.period.bank_rows import with_bank_shifts
from pipeline.posts import new_holders, with_holders
from pipeline.repair.absences import Absence, unmarked_notes, with_absences
from pipeline.repair.agreements import from_typed_leave, is_live
from pipeline.repair.problem import ReRosteringProblem
from pipeline.repair.search import RepairSearch, RepairSolution
from stage1_knapsack.bank_pool import BankShift
from ward_model.checker import Breach, breaches, row_breaches
from ward_model.checker.acceptance import acceptance_of, accepted_among
from ward_model.checker.breach import SHORT_OF_COVER
from ward_model.checker.cover import is_breach_of
from ward_model.checker.pairs import pair_breaches
from ward_model.errors import NoRosterError
from ward_model.messages.message import Message
from ward_model.messages.repairs import RepairFaults, RepairNotes
from ward_model.roster import summary
from ward_model.roster.additions import Change
from ward_model.roster.changes import changes_between, requests_lost
from ward_model.roster.hours import with_plan_remembered
from ward_model.roster.model import Roster, Row, unproved
from ward_model.roster.summary import Wish
from ward_model.rules.cover import Role
from ward_model.shifts import OFF
from ward_model.ward.demand import Need
from ward_model.ward.model import Ward


@dataclass(frozen=True)
class Repair:
    """`lost` has the shifts that the absent nurses miss, and `changes` every other changed cell.

    `bank_shifts` and `bank_hours` are the new ones, and `requests_lost` those that had been
    granted. Among options, `kind` is "bank", "extra", "swap", "chain" or "fewest bank".
    """

    roster: Roster
    changes: list[Change]
    lost: list[Change]
    bank_shifts: int = field(default=0, kw_only=True)
    bank_hours: float = field(default=0, kw_only=True)
    requests_lost: Sequence[Wish] = field(default=(), kw_only=True)
    kind: str = field(default="", kw_only=True)
    is_default: bool = field(default=False, kw_only=True)
    has_fewest_bank: bool = field(default=False, kw_only=True)


class Repairer:
    """With `mend`, earlier breaches are to go too. With `book_bank`, no colleague moves."""

    def __init__(
        self,
        ward: Ward,
        roster: Roster,
        absences: Sequence[Absence],
        first: date,
        mend: bool,
        book_bank: bool,
    ) -> None:
        roster = with_holders(ward, roster)
        self._ward, self._roster, self._absences, self._first = ward, roster, absences, first
        self._mend, self._book_bank = mend, book_bank
        self._before, marked = breaches(ward, roster), with_absences(ward, roster, absences, first)
        self._accepted = accepted_among(ward, roster, self._before)
        self._agreed = _keys([*self._accepted, *from_typed_leave(ward, roster, self._before)])
        kept = self._agreed if mend and not book_bank else _keys(self._before)
        standing = {row.nurse: row for row in roster.rows}
        changed = {row.nurse: row for row in marked.rows if row != standing.get(row.nurse)}
        own = (breach for breach in self._before if breach.nurse and breach.rule != "pair")
        now = [breach for breach in own if breach.nurse not in changed]
        now += pair_breaches(ward, marked, marked.dates)
        now += [breach for row in changed.values() for breach in row_breaches(ward, marked, row)]
        to_mend = [breach for breach in now if is_live(breach, first) and _key(breach) not in kept]
        self._unrested = {breach.nurse for breach in to_mend} - ward.nurse_by_id.keys()
        self._problem = ReRosteringProblem(ward, marked, first, self._restored, to_mend)
        self.search = RepairSearch(self._problem)

    def repaired(self, solution: RepairSolution | None) -> Repair:
        """Raises `NoRosterError` if a breach remains that the repair was asked to mend."""
        ward, roster = self._ward, self._roster
        mended = with_holders(ward, self._roster_of(solution) if solution else self._problem.roster)
        differences = list(changes_between(ward, roster, mended))
        left = breaches(ward, mended)
        accepted = accepted_among(ward, mended, left)
        left = [breach for breach in left if breach not in accepted]
        self._refuse_unmended(left)
        changes = [change for change in differences if change.after not in ward.code_table.sick]
        added = [shift.code for shift in solution.bank] if solution else []
        return Repair(
            replace(
                unproved(with_plan_remembered(ward, mended)),
                notes=tuple(
                    note.text for note in (*self._notes(left, accepted), *self._post_notes(mended))
                ),
                accepted=tuple(
                    acceptance_of(breach, saved.reason) for breach, saved in accepted.items()
                ),
                changes=tuple(differences),
                source="",
                remarks=(),
            ),
            changes,
            [change for change in differences if change.after in ward.code_table.sick],
            bank_shifts=len(added),
            bank_hours=round(sum(ward.code_table.shifts[code].paid for code in added), 2),
            requests_lost=[wish for change in changes for wish in requests_lost(ward, change)],
        )

    def _restored(self, need: Need, _: Sequence[int]) -> Need:
        """The cover to restore: what there was or, with `mend`, all but accepted shortfalls."""
        ward, roster = self._ward, self._roster
        cover = summary.cover_of(ward, roster, need)
        had = list(cover.on_duty)
        # If the sickness is typed in already, the shift that it took is unknown, so any may be.
        for row in roster.rows:
            for absence in (one for one in self._absences if one.nurse == row.nurse):
                for index, day in enumerate(roster.dates):
                    is_typed = absence.covers(day) and row.shifts[index] in ward.code_table.sick
                    had[index] += is_typed and summary.counts_for(ward, row, need.row, day)
        stood = need.as_met(had)._replace(most=need.as_met(cover.on_duty).most)
        if not self._mend:
            return stood
        let_go = {breach.date for breach in self._accepted if is_breach_of(ward, need.row, breach)}
        sources = [stood if day in let_go else need for day in roster.dates]
        least = tuple(source.least[index] for index, source in enumerate(sources))
        return Need(
            need.row, least, tuple(source.most[index] for index, source in enumerate(sources))
        )

    def _roster_of(self, solution: RepairSolution) -> Roster:
        horizon, marked = self._problem.horizon, self._problem.roster
        new = {horizon.nurses[index].id: row for index, row in solution.rows.items()}
        shifts, bank, rows = self._ward.code_table.shifts, list(solution.bank), list[Row]()
        for row in marked.rows:
            codes = list(row.shifts)
            for index, code in enumerate(() if row.bank else new.get(row.nurse, ())):
                if code != OFF or codes[index] in shifts:
                    idle = self._ward.idle_code(row.nurse, marked.dates[index])
                    codes[index] = idle if code == OFF else code
            # A bank row that lacks its rest has its shifts dealt out again.
            for index in self._problem.future if row.nurse in self._unrested else ():
                if codes[index] in shifts and row.is_unnamed_bank:
                    bank.append(BankShift(index, codes[index], Role(row.grade, row.groups)))
                    codes[index] = OFF
            rows.append(replace(row, shifts=tuple(codes)))
        return self._released(
            replace(marked, rows=tuple(with_bank_shifts(horizon, rows, bank))), solution
        )

    def _released(self, roster: Roster, solution: RepairSolution) -> Roster:
        """Without each unnamed bank shift that a starter's new shift makes needless."""
        ward, problem = self._ward, self._problem
        added = [
            (day, code)
            for index, row in solution.rows.items()
            if problem.is_short_of_work(index)
            for day, code in enumerate(row)
            if code not in (OFF, problem.rows[index][day])
        ]
        for day, code in added:
            bank = [
                line for line in roster.rows if line.is_unnamed_bank and line.shifts[day] == code
            ]
            covers = summary.cover(ward, roster) if bank else []
            tight = [
                cover.row
                for cover in covers
                if cover.row.is_hard and code in cover.row.shifts
                if cover.on_duty[day] <= cover.needed[day]
            ]
            for row in bank:
                if not any(
                    summary.counts_for(ward, row, demand, roster.dates[day]) for demand in tight
                ):
                    freed = row.with_code(day, OFF)
                    rows = (freed if other is row else other for other in roster.rows)
                    roster = replace(roster, rows=tuple(rows))
                    break
        return roster

    def _refuse_unmended(self, left: Sequence[Breach]) -> None:
        """A gap in cover must be closed. A nurse's own breach must go only in a plain `mend`.

        So a breach that nothing can cure never keeps a sick nurse's shifts from being covered.
        """
        gap_dates = {self._roster.dates[date] for _, date in self._problem.gaps}
        was_short = self._agreed if self._mend else _keys(self._before)

        def must_go(breach: Breach) -> bool:
            if breach.nurse is None:
                return breach.date in gap_dates and _key(breach) not in was_short
            return not self._absences and _key(breach) not in self._agreed

        if unmended := [one.what for one in left if is_live(one, self._first) and must_go(one)]:
            sentence = RepairFaults.UNMENDED_BY_BANK if self._book_bank else RepairFaults.UNMENDED
            raise NoRosterError(sentence(breaches=unmended))

    def _notes(self, left: Sequence[Breach], accepted: Collection[Breach]) -> Iterator[Message]:
        before, still = _keys(self._before), _keys([*left, *accepted])
        for breach in left:
            is_old = _key(breach) in before
            yield (RepairNotes.STILL_BROKEN if is_old else RepairNotes.NEWLY_BROKEN)(
                breach=breach.what
            )
        if not self._mend and any(is_live(breach, self._first) for breach in left):
            yield RepairNotes.EARLIER_STAY()
        for breach in self._before if self._absences else ():
            if breach.rule not in SHORT_OF_COVER and _key(breach) not in still:
                yield RepairNotes.ALSO_MENDS(breach=breach.what)
        yield from unmarked_notes(self._roster, self._absences, self._first)

    def _post_notes(self, mended: Roster) -> Iterator[Message]:
        rows = {row.nurse: row for row in mended.rows}
        for holder in new_holders(self._roster, mended):
            name, shift = (
                summary.row_name(self._ward, rows[holder.nurse]),
                self._ward.code_table.names[holder.shift],
            )
            yield RepairNotes.NEW_HOLDER(name=name, post=holder.post, shift=shift, day=holder.date)


def _key(breach: Breach) -> object:
    """The same for one rule broken in one place, however badly."""
    return breach.rule, breach.nurse or breach.shift, breach.date


def _keys(found: Iterable[Breach]) -> set[object]:
    return set(map(_key, found))
