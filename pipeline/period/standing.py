"""A nurse's clauses, fitted to a row that she has already been given."""

from collections import abc
from itertools import product

from ward_model.messages.clauses import Costs, HardRules
from ward_model.problems.period.terms import OFF, Mix, Sequence, Total
from ward_model.problems.period.valuation import counts_of, occurrences, value_of
from ward_model.rules.clauses import Cells, Clause, Kind
from ward_model.rules.horizon import Horizon
from ward_model.ward.model import Nurse

Codes = abc.Sequence[str]


def change_clauses(
    horizon: Horizon, row: Codes, price: int | None, dates: abc.Container[int] | None = None
) -> list[Clause]:
    """Any other code than this row's has a price or, with None, is barred."""
    codes = frozenset([OFF, *horizon.ward.code_table.worked])
    what = HardRules.STAYS() if price is None else Costs.CHANGES()
    having = {
        code: [d for d, x in enumerate(row) if x == code and (dates is None or d in dates)]
        for code in sorted(set(row))
    }
    return [
        Clause(what, Cells(its_dates, codes - {code}, price)) for code, its_dates in having.items()
    ]


def sparing_the_sick(
    horizon: Horizon, nurse: Nurse, clauses: abc.Sequence[Clause], row: Codes
) -> list[Clause]:
    """She does not owe the shifts that she has lost to sickness, and is not given them back."""
    sick = {
        date
        for date, code in enumerate(horizon.idle(nurse))
        if code in horizon.ward.code_table.sick
    }
    spared = []
    for clause in clauses:
        term = clause.term
        if isinstance(term, Total | Mix) and clause.is_hard and not sick.isdisjoint(term.window):
            if isinstance(term, Mix):
                if (own := counts_of(term, row)) not in term.allowed:
                    clause = clause._replace(term=Mix(term.kinds, term.window, [own]))
            else:
                value = value_of(term, row)
                most = (
                    value
                    if clause.kind is Kind.CONTRACT and value <= (term.most or 0)
                    else term.most
                )
                if most is not None and OFF in term.codes:
                    most = max(most, value)
                clause = clause._replace(term=term.within(min(term.least, value), most))
        spared.append(clause)
    return spared


def less_sick_days(horizon: Horizon, nurse: Nurse, clause: Clause) -> Clause:
    """A contract that may fall short by a shift for each day of sickness, and by no more."""
    term, idle = clause.term, horizon.idle(nurse)
    assert isinstance(term, Total | Mix), "a contract is a total or a mix"
    sick = sum(idle[date] in horizon.ward.code_table.sick for date in term.window)
    if isinstance(term, Total):
        lost = sick * max((amount for _, amount in term.amounts), default=0)
        return clause._replace(term=term.within(max(term.least - lost, 0), term.most))
    loads = [
        fewer
        for load in term.allowed
        for fewer in product(*(range(count + 1) for count in load))
        if sum(load) - sum(fewer) <= sick
    ]
    return clause._replace(term=Mix(term.kinds, term.window, loads))


def breaches_of(clause: Clause, row: Codes) -> list[abc.Sequence[int]]:
    """The dates of each place at which the row breaks the clause, or is charged by it."""
    term = clause.term
    if isinstance(term, Cells):
        return [[date] for date in term.dates if row[date] in term.codes]
    if isinstance(term, Sequence):
        return [range(start, start + len(term.steps)) for start in occurrences(term, row)]
    if isinstance(term, Mix):
        return [] if counts_of(term, row) in term.allowed else [term.window]
    value = value_of(term, row)
    is_kept = term.least <= value and (term.most is None or value <= term.most)
    return [] if is_kept else [term.window]


def allowing(clause: Clause, row: Codes, places: abc.Sequence[abc.Sequence[int]]) -> Clause:
    """The clause, widened just enough that these of the row's breaches are free."""
    term = clause.term
    if not places:
        return clause
    if isinstance(term, Cells):
        dates = sorted(set(term.dates).difference(*places))
        return clause._replace(term=term._replace(dates=dates))
    if isinstance(term, Sequence):
        starts = set(term.starts_within(len(row))).difference(dates[0] for dates in places)
        return clause._replace(term=Sequence(term.steps, term.cost, starts))
    if isinstance(term, Mix):
        allowed = [*term.allowed, counts_of(term, row)]
        return clause._replace(term=Mix(term.kinds, term.window, allowed))
    value = value_of(term, row)
    most = None if term.most is None else max(term.most, value)
    return clause._replace(term=term.within(min(term.least, value), most, term.under))
