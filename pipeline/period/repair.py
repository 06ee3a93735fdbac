"""A period's roster mended: the fewest new bank hours, and then the fewest changed cells."""

from collections import abc
from dataclasses import replace
from datetime import date

from pipeline.period.brief import Brief, Draft
from pipeline.period.clashes import has_no_row
from pipeline.period.rosters import draft_of, horizon_of, roster_of
from pipeline.period.search import Search
from ward_model.demand import Need
from ward_model.errors import InputError, NoRosterError
from ward_model.period.terms import OFF, Mix, Sequence, Total
from ward_model.period.valuation import counts_of, occurrences, row_cost, value_of
from ward_model.roster import Roster
from ward_model.rules.clauses import Cells, Clause
from ward_model.rules.contracts import contract_clauses
from ward_model.rules.cover import team_of
from ward_model.rules.horizon import Horizon
from ward_model.rules.nurse_terms import nurse_clauses, terms_of
from ward_model.ward import Nurse, Ward

CHANGE_PRICE = 400  # more than all that one changed cell could gain her
BANK_STEP_PRICE = 200 * CHANGE_PRICE

Codes = abc.Sequence[str]


def mend_period(ward: Ward, roster: Roster, first: date, book_bank: bool, overtime: bool) -> Roster:
    """Change dates from `first` on. With `book_bank` nobody moves. Booked bank shifts stay.

    With `overtime`, a row that is off its contract is taken to have been agreed.
    """
    horizon = horizon_of(ward, roster)
    draft, past = draft_of(horizon, roster), (first - roster.start).days
    clauses = [
        _choices(horizon, nurse, row, horizon.days if book_bank else past, overtime)
        for nurse, row in zip(horizon.nurses, draft.rows, strict=True)
    ]
    needs = [need.on(range(past, horizon.days)) for need in horizon.needs]
    brief = Brief(horizon, clauses, needs, BANK_STEP_PRICE).given(draft.bank)
    own = Draft(draft.rows, ())
    if brief.cost_of(own) is not None:
        return roster
    try:
        solution = Search(brief).solve()
    except InputError:
        brief = replace(brief, needs=[_as_exceeded(horizon, need, own) for need in brief.needs])
        try:
            solution = Search(brief).solve()
        except InputError as error:
            raise NoRosterError(f"No repair mends this:\n{error.faults[0].message}") from None
    if solution.interrupted:
        raise KeyboardInterrupt
    mended = roster_of(horizon, solution.draft, [row for row in roster.rows if row.bank])
    rows = {row.nurse: row for row in (*roster.rows, *mended.rows)}
    return replace(mended, rows=tuple(rows.values()))


def change_clauses(
    horizon: Horizon, row: Codes, price: int | None, dates: abc.Container[int] | None = None
) -> list[Clause]:
    """Any other code than this row's has a price or, with None, is barred."""
    codes = frozenset([OFF, *horizon.ward.book.worked])
    having = {
        code: [d for d, x in enumerate(row) if x == code and (dates is None or d in dates)]
        for code in sorted(set(row))
    }
    return [Clause("changes", Cells(own, codes - {code}, price)) for code, own in having.items()]


def sparing_the_sick(
    horizon: Horizon, nurse: Nurse, clauses: abc.Sequence[Clause], row: Codes
) -> list[Clause]:
    """She does not owe the shifts that she has lost to sickness, and is not given them back."""
    sick = {date for date, code in enumerate(horizon.idle(nurse)) if code in horizon.ward.book.sick}
    contract = {x.words for x in contract_clauses(horizon, nurse)} if sick else ()
    spared = []
    for clause in clauses:
        term = clause.term
        if isinstance(term, Total | Mix) and clause.is_hard and not sick.isdisjoint(term.window):
            if isinstance(term, Mix):
                lost = counts_of(term, row) not in term.allowed
                clause = _as_it_stands(clause, row) if lost else clause
            else:
                value = value_of(term, row)
                most = (
                    value if clause.words in contract and value <= (term.most or 0) else term.most
                )
                if most is not None and OFF in term.codes:
                    most = max(most, value)
                clause = clause._replace(term=term.within(min(term.least, value), most))
        spared.append(clause)
    return spared


def _choices(
    horizon: Horizon, nurse: Nurse, row: Codes, fixed_days: int, overtime: bool
) -> list[Clause]:
    """Her rules, less those that her row breaks by agreement or beyond mending."""
    codes = (OFF, *horizon.ward.book.worked)

    def is_broken(*clauses: Clause) -> bool:
        return row_cost(codes, terms_of(horizon, "", clauses), row) is None

    clauses = sparing_the_sick(horizon, nurse, nurse_clauses(horizon, nurse), row)
    hard = [x for x in clauses if x.is_hard]
    fixed = change_clauses(horizon, row, None, range(fixed_days))
    if is_broken(*hard):
        bans = [x for x in hard if isinstance(x.term, Cells)]
        # A ban that she breaks comes of a ward file that has changed, and so may her contract's.
        has_typed_leave = any(
            x == nurse.id and code not in horizon.ward.book.sick
            for (x, _), code in horizon.typed.items()
        )
        is_agreed = has_typed_leave or (overtime and not is_broken(*bans))
        agreed = {x.words for x in contract_clauses(horizon, nurse)} if is_agreed else ()
        hard = [
            _as_it_stands(x, row)
            if is_broken(x) and (x.words in agreed or has_no_row(horizon, [x, *fixed]))
            else x
            for x in hard
        ]
        if is_broken(*hard) and has_no_row(horizon, [*hard, *fixed]):
            # Leave and must requests come before her contract and her limits.
            eased = [_without_least(x) for x in hard]
            hard = (
                [_as_it_stands(x, row) for x in hard]
                if has_no_row(horizon, [*eased, *fixed])
                else eased
            )
    wishes = [x for x in clauses if not x.is_hard and not isinstance(x.term, Total)]
    return [*hard, *fixed, *wishes, *change_clauses(horizon, row, CHANGE_PRICE)]


def _as_it_stands(clause: Clause, row: Codes) -> Clause:
    """The clause, widened just enough to allow this row."""
    term = clause.term
    if isinstance(term, Cells):
        return clause._replace(
            term=term._replace(dates=[x for x in term.dates if row[x] not in term.codes])
        )
    if isinstance(term, Sequence):
        starts = set(term.starts_within(len(row))).difference(occurrences(term, row))
        return clause._replace(term=Sequence(term.steps, starts=starts))
    if isinstance(term, Mix):
        own = counts_of(term, row)
        return (
            clause
            if own in term.allowed
            else clause._replace(term=Mix(term.kinds, term.window, [own]))
        )
    value = value_of(term, row)
    most = None if term.most is None else max(term.most, value)
    return clause._replace(term=term.within(min(term.least, value), most))


def _without_least(clause: Clause) -> Clause:
    term = clause.term
    return clause._replace(term=term.within(0, term.most)) if isinstance(term, Total) else clause


def _as_exceeded(horizon: Horizon, need: Need, draft: Draft) -> Need:
    """With its most raised to what the roster has already."""
    team = team_of(horizon, need)
    on_duty = (
        sum(draft.rows[x][date] in need.row.shifts for x in team) for date in range(horizon.days)
    )
    return need._replace(
        most=tuple(
            None if x is None else max(x, n) for x, n in zip(need.most, on_duty, strict=True)
        )
    )
