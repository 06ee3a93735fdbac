"""The re-rostering problem: the cover to restore, and the rules and prices of each nurse."""

import datetime
from collections import abc, defaultdict
from dataclasses import replace
from functools import cached_property
from itertools import chain, product
from typing import NamedTuple

from pipeline.period.rosters import horizon_of, solution_of
from pipeline.period.standing import change_clauses, relaxed, violations
from pipeline.repair.agreements import as_agreed, to_be_mended
from pipeline.repair.exact import has_no_row
from pipeline.repair.pairs import StandingPairs
from pipeline.repair.prices import (
    EACH_SPARE,
    SPARE_NIGHT,
    SPARE_SHIFT,
    cell_prices,
    own_preferences,
)
from pipeline.stages.weekly_part import is_by_period
from ward_model.checker import Breach
from ward_model.checker.breach import CONTRACT_RULES
from ward_model.messages.clauses import Costs, HardRules
from ward_model.problems.period.terms import OFF, Terms, Total
from ward_model.problems.period.valuation import row_cost
from ward_model.roster import summary
from ward_model.roster.additions import Change
from ward_model.roster.model import Roster
from ward_model.rules.clauses import Cells, Clause
from ward_model.rules.cover import Role, Teams, daily_teams_by_shifts
from ward_model.rules.fairness import fairness_clauses
from ward_model.rules.nurse_terms import hard_clauses, on_her_dates, terms_of
from ward_model.rules.rough_spots import rough_spot_clauses
from ward_model.rules.spare import even_spreads, spare_needs
from ward_model.ward.demand import Need
from ward_model.ward.model import Ward


class CoverTarget(NamedTuple):
    """A need as the repair must meet it. Each date has the nurses who count, and those on duty."""

    need: Need
    teams: abc.Sequence[Teams]
    on_duty: abc.Sequence[int]

    def team(self, date: int) -> list[int]:
        return sorted(chain(*self.teams[date].values()))

    def shifts_of(self, index: int, date: int) -> frozenset[str]:
        """Those on which she counts. There are none if she is not of the team."""
        found = (shifts for shifts, team in self.teams[date].items() if index in team)
        return next(found, frozenset())

    def missing(self, date: int) -> int:
        return max(self.need.least[date] - self.on_duty[date], 0)

    def is_over(self, date: int) -> bool:
        most = self.need.most[date]
        return most is not None and self.on_duty[date] > most


class Move(NamedTuple):
    """How one nurse could take a shift with nobody else moved, and its price."""

    price: int
    changes: list[Change]


class ReRosteringProblem:
    """Nurses go by their indices in `horizon.nurses`, and dates by their numbers.

    Args:
        roster: with the absences marked.
        first: the first date that may change.
        restored: the cover that is to be kept or restored, given a need and the nurses now on duty.
        to_mend: the nurses' own breaches that are to go.
    """

    def __init__(
        self,
        ward: Ward,
        roster: Roster,
        first: datetime.date,
        restored: abc.Callable[[Need, abc.Sequence[int]], Need],
        to_mend: abc.Iterable[Breach] = (),
    ) -> None:
        self.ward, self.roster, self.first = ward, roster, (first - roster.start).days
        horizon = horizon_of(ward, roster)
        sick = {
            cell: code for cell, code in roster.own_cells().items() if code in ward.code_table.sick
        }
        self.horizon = horizon = replace(horizon, typed={**horizon.typed, **sick})
        self.rows, self.codes = solution_of(horizon, roster).rows, ward.code_table.choices
        self.future = range(self.first, roster.days)
        self.has_weekly_contracts = not ward.kind.counts_hours
        self.targets = []
        self._spreads = even_spreads(horizon) if is_by_period(ward, roster) else None
        for need in (*horizon.needs, *spare_needs(horizon, self._spreads or [])):
            on_duty = summary.cover_of(ward, roster, need).on_duty
            asked = restored(need, on_duty) if need.row.is_hard else need.as_met(on_duty)
            self.targets.append(
                CoverTarget(asked.on(self.future), daily_teams_by_shifts(horizon, need), on_duty)
            )
        self._broken, unpaired = defaultdict[str | None, list[Breach]](list), list[Breach]()
        for breach in to_mend:
            (unpaired if breach.rule == "pair" else self._broken[breach.nurse]).append(breach)
        self.pairs = StandingPairs(horizon, self.rows, self.first, unpaired)
        self._hard: dict[int, list[Clause]] = {}
        self._prices: dict[int, list[Clause]] = {}

    @cached_property
    def gaps(self) -> list[tuple[CoverTarget, int]]:
        """Each need that has too few or too many, with the date."""
        return [
            (target, date)
            for date in self.future
            for target in self.targets
            if target.missing(date) or target.is_over(date)
        ]

    @cached_property
    def unsettled(self) -> dict[int, set[int]]:
        """Each nurse whose row must change, with the dates on which it breaks her rules."""
        dates = {
            index: {
                date
                for clause in self.rules_of(index)
                for dates in violations(clause, self.rows[index])
                for date in dates
            }
            for index, nurse in enumerate(self.horizon.nurses)
            if nurse.id in self._broken
        }
        for index, date in self.pairs.unsettled:
            dates.setdefault(index, set()).add(date)
        return {index: own for index, own in dates.items() if own}

    def rules_of(self, index: int) -> list[Clause]:
        """Her hard clauses, relaxed where they cannot be met, so that they are always feasible."""
        if index not in self._hard:
            self._hard[index] = self._rules(index)
        return self._hard[index]

    def prices_of(self, index: int) -> list[Clause]:
        """Her soft clauses. The row that she has costs nothing, so none is changed needlessly."""
        if index not in self._prices:
            nurse, row = self.horizon.nurses[index], self.rows[index]
            soft = (*own_preferences(self.horizon, nurse), *self._good_line(index))
            self._prices[index] = [
                *(relaxed(clause, row) for clause in soft),
                *cell_prices(self.horizon, nurse, row, self.first),
                *(self._spare_prices(index) if self.is_short_of_work(index) else ()),
            ]
        return self._prices[index]

    def _good_line(self, index: int) -> list[Clause]:
        """Her rough spots and fair shares, unless the three stages made the roster."""
        if self._spreads is None:
            return []
        rough = rough_spot_clauses(self.horizon)
        return [
            *on_her_dates(self.horizon, self.horizon.nurses[index], rough),
            *self._shares[index],
        ]

    @cached_property
    def _shares(self) -> list[list[Clause]]:
        return fairness_clauses(self.horizon, self._spreads or [])

    def is_short_of_work(self, index: int) -> bool:
        """Whether her contract is to be mended, as a starter's is."""
        broken = self._broken.get(self.horizon.nurses[index].id, ())
        return any(breach.rule in CONTRACT_RULES for breach in broken)

    def move_to(self, index: int, date: int, code: str) -> Move | None:
        """Her cheapest way to take the shift: as one more, or for one that has cover to spare."""
        row = self.rows[index]
        if not self.can_spare(index, date, code):
            return None
        terms = terms_of(self.horizon, "", [*self.rules_of(index), *self.prices_of(index)])
        if move := self._move(index, terms, {date: code}):
            return move
        spare = (
            day
            for day in self.future
            if day != date and row[day] != OFF and self.can_spare(index, day)
        )
        moves = (self._move(index, terms, {date: code, day: OFF}) for day in spare)
        return min(filter(None, moves), key=lambda move: move.price, default=None)

    def can_spare(self, index: int, date: int, instead: str = OFF) -> bool:
        """Whether cover holds if she has this code instead of her own."""
        own = self.rows[index][date]
        for target in (target for target in self.targets if target.need.row.is_hard):
            need, shifts = target.need, target.shifts_of(index, date)
            step = (instead in shifts) - (own in shifts)
            most, count = need.most[date], target.on_duty[date] + step
            falls_short = step < 0 and count < need.least[date]
            if falls_short or (step > 0 and most is not None and count > most):
                return False
        return True

    def _spare_prices(self, index: int) -> abc.Iterator[Clause]:
        """For a nurse who is due more work, prices that say where it is of most use.

        A shift is free if it fills a gap or replaces a bank shift. Any other costs more for each
        nurse who is already spare on it.
        """
        ward, hers = self.ward, Role.of(self.horizon.nurses[index].on(self.roster.end))
        targets = [target for target in self.targets if target.need.row.is_hard]
        bank = [
            row
            for row in self.roster.rows
            if row.is_unnamed_bank
            and ward.grades.index(hers.grade) <= ward.grades.index(row.grade)
            and set(row.groups) <= set(hers.groups)
        ]
        for date, code in product(self.future, ward.code_table.worked):
            spare = [
                target.on_duty[date] - target.need.least[date]
                for target in targets
                if code in target.shifts_of(index, date) and target.need.least[date]
            ]
            is_of_use = min(spare, default=0) < 0 or any(row.shifts[date] == code for row in bank)
            if code != self.rows[index][date] and not is_of_use:
                price = SPARE_NIGHT if code in ward.code_table.nights or not spare else SPARE_SHIFT
                yield Clause(
                    Costs.NEEDLESS_SHIFTS(),
                    Cells([date], frozenset([code]), price + EACH_SPARE * min(spare, default=0)),
                )

    def _move(self, index: int, terms: Terms, cells: dict[int, str]) -> Move | None:
        row, nurse = self.rows[index], self.horizon.nurses[index].id
        price = row_cost(
            self.codes, terms, [cells.get(date, code) for date, code in enumerate(row)]
        )
        if price is None or (for_pairs := self.pairs.price_of(index, cells)) is None:
            return None
        return Move(
            price + for_pairs,
            [Change(nurse, self.horizon.dates[at], row[at], cells[at]) for at in cells],
        )

    def _rules(self, index: int) -> list[Clause]:
        horizon, nurse, row = self.horizon, self.horizon.nurses[index], self.rows[index]
        rules = [*hard_clauses(horizon, nurse), *self._before_typed_leave(index)]
        past = change_clauses(horizon, row, None, range(self.first))
        if broken := self._broken.get(nurse.id):
            rules = to_be_mended(horizon, nurse, rules, row, broken)
            return [*past, *self._within_reach(rules, past, row)]
        noted = {
            (note.date - horizon.start).days
            for note in self.roster.cell_notes
            if note.nurse == nurse.id
        }
        return [
            *past,
            *change_clauses(horizon, row, None, noted),
            *as_agreed(horizon, nurse, rules, row),
        ]

    def _before_typed_leave(self, index: int) -> list[Clause]:
        """No new night runs into leave or sickness that only the roster shows."""
        idle, row = self.horizon.idle(self.horizon.nurses[index]), self.rows[index]
        nights = (
            frozenset() if self.ward.rules.night_before_leave else self.ward.code_table.overnight
        )
        dates = [at for at in range(len(row) - 1) if idle[at + 1] != OFF and row[at] not in nights]
        return [Clause(HardRules.NIGHT_BEFORE_LEAVE(), Cells(dates, nights))]

    def _within_reach(
        self, rules: list[Clause], past: list[Clause], row: abc.Sequence[str]
    ) -> list[Clause]:
        """Her rules, relaxed step by step until some row keeps them and her fixed `past`.

        First go the violations in the past, then each rule that no row can keep even alone, then
        the least of every total, such as her hours, and last every violation that she has.
        """

        def is_feasible(clauses: list[Clause]) -> bool:
            return not has_no_row(self.horizon, [*clauses, *past])

        def less_past(rule: Clause) -> Clause:
            over = [dates for dates in violations(rule, row) if max(dates, default=-1) < self.first]
            return relaxed(rule, row, over)

        def less_least(rule: Clause) -> Clause:
            term = rule.term
            return (
                rule._replace(term=term.within(0, term.most)) if isinstance(term, Total) else rule
            )

        if is_feasible(rules := list(map(less_past, rules))):
            return rules
        rules = [
            relaxed(rule, row) if violations(rule, row) and not is_feasible([rule]) else rule
            for rule in rules
        ]
        feasible = filter(is_feasible, (rules, list(map(less_least, rules))))
        return next(feasible, [relaxed(rule, row) for rule in rules])
