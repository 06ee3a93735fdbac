"""One call for a repair: from a roster and its absences to a situation, and back to a roster."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from pipeline.period.bank_rows import with_bank_shifts
from pipeline.repair.absences import Absence, unmarked_notes, with_absences
from pipeline.repair.agreements import from_typed_leave, is_live
from pipeline.repair.search import Answer, Search
from pipeline.repair.situation import Situation
from stage1_knapsack.bank_pool import BankShift
from ward_model import wording
from ward_model.checker import Breach, breaches, row_breaches
from ward_model.checker.acceptance import accepted_among
from ward_model.errors import NoRosterError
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


class Case:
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
        self._ward, self._roster, self._absences, self._first = ward, roster, absences, first
        self._mend, self._book_bank = mend, book_bank
        self._before, marked = breaches(ward, roster), with_absences(ward, roster, absences, first)
        self._accepted = accepted_among(ward, roster, self._before)
        self._agreed = _keys([*self._accepted, *from_typed_leave(ward, roster, self._before)])
        kept = self._agreed if mend and not book_bank else _keys(self._before)
        changed = {x.nurse for x, y in zip(marked.rows, roster.rows, strict=False) if x != y}
        changed |= {x.nurse for x in marked.rows[len(roster.rows) :]}
        now = [x for x in self._before if x.nurse and x.nurse not in changed]
        now += [
            x
            for row in marked.rows
            if row.nurse in changed
            for x in row_breaches(ward, marked, row)
        ]
        to_mend = [x for x in now if is_live(x, first) and _keys([x]).isdisjoint(kept)]
        self._unrested = {x.nurse for x in to_mend} - ward.nurse_by_id.keys()
        self._situation = Situation(ward, marked, first, self._restored, to_mend)
        self.search = Search(self._situation)

    def repaired(self, answer: Answer | None) -> Repair:
        """Raises `NoRosterError` if it leaves what the repair was for."""
        ward, roster = self._ward, self._roster
        mended = self._roster_of(answer) if answer else self._situation.roster
        differences = list(changes_between(ward, roster, mended))
        left = breaches(ward, mended)
        accepted = accepted_among(ward, mended, left)
        left = [x for x in left if x not in accepted]
        self._refuse_unmended(left)
        changes = [x for x in differences if x.after not in ward.code_table.sick]
        added = [x.code for x in answer.bank] if answer else []
        return Repair(
            replace(
                unproved(with_plan_remembered(ward, mended)),
                notes=tuple(self._notes(left, accepted)),
                accepted=tuple(accepted.values()),
                changes=tuple(differences),
                source="",
                remarks=(),
            ),
            changes,
            [x for x in differences if x.after in ward.code_table.sick],
            bank_shifts=len(added),
            bank_hours=round(sum(ward.code_table.shifts[code].paid for code in added), 2),
            requests_lost=[wish for x in changes for wish in requests_lost(ward, x)],
        )

    def _restored(self, need: Need, _: Sequence[int]) -> Need:
        """The cover that there was or, with `mend`, all that is asked for and not let go."""
        ward, roster = self._ward, self._roster
        cover = summary.cover_of(ward, roster, need)
        had = list(cover.on_duty)
        # Where she has typed the sickness in already, its shift is no longer known.
        for row in roster.rows:
            for absence in (x for x in self._absences if x.nurse == row.nurse):
                for place, day in enumerate(roster.dates):
                    is_typed = absence.covers(day) and row.shifts[place] in ward.code_table.sick
                    had[place] += is_typed and summary.counts_for(ward, row, need.row, day)
        stood = need.as_met(had)._replace(most=need.as_met(cover.on_duty).most)
        if not self._mend:
            return stood
        who = f"({wording.who_text(ward, need.row)})"
        let_go = {x.date for x in self._accepted if x.shift == cover.shift and who in x.message}
        sources = [stood if day in let_go else need for day in roster.dates]
        least = tuple(x.least[place] for place, x in enumerate(sources))
        return Need(need.row, least, tuple(x.most[place] for place, x in enumerate(sources)))

    def _roster_of(self, answer: Answer) -> Roster:
        horizon, marked = self._situation.horizon, self._situation.roster
        new = {horizon.nurses[place].id: row for place, row in answer.rows.items()}
        shifts, bank, rows = self._ward.code_table.shifts, list(answer.bank), list[Row]()
        for row in marked.rows:
            codes = list(row.shifts)
            for place, code in enumerate(() if row.bank else new.get(row.nurse, ())):
                if code != OFF or codes[place] in shifts:
                    idle = self._ward.idle_code(row.nurse, marked.dates[place])
                    codes[place] = idle if code == OFF else code
            # A bank row that lacks its rest has its shifts dealt out again.
            for place in self._situation.future if row.nurse in self._unrested else ():
                if codes[place] in shifts and row.is_unnamed_bank:
                    bank.append(BankShift(place, codes[place], Role(row.grade, row.groups)))
                    codes[place] = OFF
            rows.append(replace(row, shifts=tuple(codes)))
        return self._released(
            replace(marked, rows=tuple(with_bank_shifts(horizon, rows, bank))), answer
        )

    def _released(self, roster: Roster, answer: Answer) -> Roster:
        """Without each unnamed bank shift that a starter's new shift makes needless."""
        ward, situation = self._ward, self._situation
        added = [
            (day, code)
            for place, row in answer.rows.items()
            if situation.is_short_of_work(place)
            for day, code in enumerate(row)
            if code not in (OFF, situation.rows[place][day])
        ]
        for day, code in added:
            bank = [x for x in roster.rows if x.is_unnamed_bank and x.shifts[day] == code]
            cover = (
                [x for x in summary.cover(ward, roster) if x.row.is_hard and code in x.row.shifts]
                if bank
                else []
            )
            for row in bank:
                if all(
                    x.on_duty[day] > x.needed[day]
                    for x in cover
                    if summary.counts_for(ward, row, x.row, roster.dates[day])
                ):
                    freed = replace(row, shifts=(*row.shifts[:day], OFF, *row.shifts[day + 1 :]))
                    roster = replace(
                        roster, rows=tuple(freed if x is row else x for x in roster.rows)
                    )
                    break
        return roster

    def _refuse_unmended(self, left: Sequence[Breach]) -> None:
        """No nurse's own breach may stand between a sick nurse and her cover."""
        short = {date for _, date in self._situation.gaps}
        dates = {self._roster.dates[place] for place in short}
        was_short = _keys(self._before) if not self._mend else self._agreed
        unmended = [
            x.message
            for x in left
            if is_live(x, self._first)
            and (
                x.date in dates and _keys([x]).isdisjoint(was_short)
                if x.nurse is None
                else not self._absences and _keys([x]).isdisjoint(self._agreed)
            )
        ]
        if unmended:
            cure = "Let the repair move staff, or edit" if self._book_bank else "Edit"
            raise NoRosterError(
                "\n".join(["No repair mends this:", *unmended, f"{cure} the roster."])
            )

    def _notes(self, left: Sequence[Breach], accepted: Collection[Breach]) -> list[str]:
        before, still = _keys(self._before), _keys([*left, *accepted])
        notes = [
            f"Still broken, as before the repair: {x.message}"
            if _keys([x]) <= before
            else f"The absence breaks this, and no change mends it: {x.message}"
            for x in left
        ]
        if not self._mend and any(is_live(x, self._first) for x in left):
            notes.append("Earlier breaches stay unless you mend them (--mend) or accept them.")
        notes += [
            f"The repair also mends this: {x.message}"
            for x in (self._before if self._absences else ())
            if x.rule != "cover" and _keys([x]).isdisjoint(still)
        ]
        return [*notes, *unmarked_notes(self._roster, self._absences, self._first)]


def _keys(found: Iterable[Breach]) -> set[tuple[str, str | None, date | None]]:
    return {(x.rule, x.nurse or x.shift, x.date) for x in found}
