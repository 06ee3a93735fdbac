"""A nurse's clauses, held against the line that she already has, and relaxed to allow it."""

from collections import abc
from itertools import product

from ward_model.messages.clauses import Costs, HardRules
from ward_model.problems.period.terms import OFF, Mix, Sequence, Total, cost_at
from ward_model.problems.period.valuation import count_of, counts_of, occurrences, value_of
from ward_model.rules.clauses import Cells, Clause, Family
from ward_model.rules.horizon import Horizon
from ward_model.rules.pairs import PairClause
from ward_model.ward.model import Nurse

Line = abc.Sequence[str]


def change_clauses(
    horizon: Horizon, row: Line, price: int | None, dates: abc.Container[int] | None = None
) -> list[Clause]:
    """Any other code than this row's has a price or, with None, is barred."""
    codes = frozenset(horizon.ward.code_table.choices)
    what = HardRules.STAYS() if price is None else Costs.CHANGES()
    held = [date for date in range(len(row)) if dates is None or date in dates]
    having = {code: [date for date in held if row[date] == code] for code in sorted(set(row))}
    return [
        Clause(what, Cells(its_dates, codes - {code}, price)) for code, its_dates in having.items()
    ]


def sparing_the_sick(
    horizon: Horizon, nurse: Nurse, clauses: abc.Sequence[Clause], row: Line
) -> list[Clause]:
    """She does not owe the shifts that she has lost to sickness, and is not given them back."""
    sick_codes = horizon.ward.code_table.sick
    sick = {date for date, code in enumerate(horizon.idle(nurse)) if code in sick_codes}

    def spared(clause: Clause) -> Clause:
        term = clause.term
        if not (isinstance(term, Total | Mix) and clause.is_hard) or sick.isdisjoint(term.window):
            return clause
        if isinstance(term, Mix):
            counts = counts_of(term, row)
            fixed = term if counts in term.allowed else Mix(term.kinds, term.window, [counts])
            return clause._replace(term=fixed)
        value, most = value_of(term, row), term.most
        if clause.family is Family.CONTRACT and value <= (most or 0):
            most = value
        if most is not None and OFF in term.codes:  # to a solver, sick days are days off
            most = max(most, value)
        return clause._replace(term=term.within(min(term.least, value), most))

    return list(map(spared, clauses))


def less_sick_days(horizon: Horizon, nurse: Nurse, clause: Clause) -> Clause:
    """A contract that may fall short by a shift for each day of sickness, and by no more."""
    term, idle = clause.term, horizon.idle(nurse)
    assert isinstance(term, Total | Mix), "a contract is a total or a mix"
    sick = sum(idle[date] in horizon.ward.code_table.sick for date in term.window)
    if isinstance(term, Total):
        lost = sick * term.step
        return clause._replace(term=term.within(max(term.least - lost, 0), term.most))
    loads = [
        fewer
        for load in term.allowed
        for fewer in product(*(range(count + 1) for count in load))
        if sum(load) - sum(fewer) <= sick
    ]
    return clause._replace(term=Mix(term.kinds, term.window, loads))


def violations(clause: Clause, row: Line) -> list[abc.Sequence[int]]:
    """Each time that the row breaks the clause, or is charged by it, with the dates involved."""
    term = clause.term
    if isinstance(term, Cells):
        return [[date] for date in term.dates if row[date] in term.codes]
    if isinstance(term, Sequence):
        return [range(start, start + len(term.steps)) for start in occurrences(term, row)]
    if isinstance(term, Mix):
        return [] if counts_of(term, row) in term.allowed else [term.window]
    value = value_of(term, row)
    is_within = term.least <= value and (term.most is None or value <= term.most)
    return [] if is_within else [term.window]


def relaxed(
    clause: Clause, row: Line, allowed_violations: abc.Sequence[abc.Sequence[int]] | None = None
) -> Clause:
    """The clause, relaxed just enough that the row's violations are free: all, or those given."""
    term = clause.term
    free = violations(clause, row) if allowed_violations is None else allowed_violations
    if not free:
        return clause
    if isinstance(term, Cells):
        dates = sorted(set(term.dates).difference(*free))
        return clause._replace(term=term._replace(dates=dates))
    if isinstance(term, Sequence):
        starts = set(term.starts_within(len(row))).difference(dates[0] for dates in free)
        return clause._replace(term=Sequence(term.steps, term.cost, starts))
    if isinstance(term, Mix):
        allowed = [*term.allowed, counts_of(term, row)]
        return clause._replace(term=Mix(term.kinds, term.window, allowed))
    value = value_of(term, row)
    most = None if term.most is None else max(term.most, value)
    return clause._replace(term=term.within(min(term.least, value), most, term.under))


def is_kept(pair: PairClause, rows: abc.Sequence[Line]) -> bool:
    """Whether the rows neither break it nor are charged by it."""
    return cost_at(pair.cover, count_of(pair.cover, rows)) == 0


def as_met(pair: PairClause, rows: abc.Sequence[Line]) -> PairClause:
    """Relaxed just enough that the rows keep it."""
    cover, count = pair.cover, count_of(pair.cover, rows)
    most = None if cover.most is None else max(cover.most, count)
    return pair._replace(cover=cover.within(min(cover.least, count), most, cover.under))
