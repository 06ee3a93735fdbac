"""Which of a nurse's breaches a repair is to mend, and her clauses relaxed to allow the rest."""

from collections import abc
from datetime import date, timedelta

from pipeline.period.standing import (
    Line,
    change_clauses,
    less_sick_days,
    relaxed,
    sparing_the_sick,
    violations,
)
from pipeline.sickness import typed_days
from ward_model.checker.breach import CONTRACT_RULES, ON_MANY_DATES, Breach
from ward_model.checker.limits import counted_by, window_of
from ward_model.limits import MAX_PERIOD_DAYS
from ward_model.messages.clauses import HardRules
from ward_model.problems.period.terms import Mix, Total
from ward_model.roster.model import Roster
from ward_model.rules.clauses import Clause, Family
from ward_model.rules.horizon import Horizon
from ward_model.ward.model import Nurse, Ward
from ward_model.ward.rows import WorkLimit

WEEKENDS_RULE = "max_consecutive_weekends"


def is_live(breach: Breach, first: date) -> bool:
    """Whether days from `first` on could mend it. A breach of a total is dated by its first day."""
    days = {"contract": 6, "hours": MAX_PERIOD_DAYS, "limit": MAX_PERIOD_DAYS}.get(breach.rule, 0)
    return breach.date is None or breach.date + timedelta(days) >= first


def from_typed_leave(ward: Ward, roster: Roster, broken: abc.Iterable[Breach]) -> set[Breach]:
    """The contracts that are broken in a week or a period with leave that only the roster shows."""
    span = roster.days if ward.kind.counts_hours else 7
    typed = {
        (nurse, day - timedelta((day - roster.start).days % span))
        for nurse, day in typed_days(
            ward, roster, *ward.code_table.kinds.keys() - ward.code_table.sick
        )
    }
    return {
        breach
        for breach in broken
        if breach.rule in CONTRACT_RULES and (breach.nurse, breach.date) in typed
    }


def as_agreed(
    horizon: Horizon, nurse: Nurse, clauses: abc.Sequence[Clause], row: Line
) -> list[Clause]:
    """For a nurse with nothing to mend. Any breach of hers was chosen, so it stays as it is."""
    broken_dates = [
        (clause, violations(clause, row))
        for clause in sparing_the_sick(horizon, nurse, clauses, row)
    ]
    agreed = {date for _, own in broken_dates for dates in own for date in dates}
    allowed = [relaxed(clause, row, own) for clause, own in broken_dates]
    return [*allowed, *change_clauses(horizon, row, None, agreed)]


def to_be_mended(
    horizon: Horizon,
    nurse: Nurse,
    clauses: abc.Iterable[Clause],
    row: Line,
    broken: abc.Sequence[Breach],
) -> list[Clause]:
    """Her clauses, with whatever the row breaks allowed, unless it is one of these breaches."""
    dated = [(breach.rule, (breach.date - horizon.start).days) for breach in broken if breach.date]

    def is_named(clause: Clause, dates: abc.Sequence[int]) -> bool:
        """Whether this violation of a clause is one of the checker's breaches."""
        if not isinstance(clause.term, Total | Mix):
            setting = clause.what.fields.get("setting")
            # A run is dated by its end, and may be longer than the sequence that bans it.
            return any(
                date in dates or (rule == setting and dates[-1] < date)
                for rule, date in dated
                if rule not in (*ON_MANY_DATES, WEEKENDS_RULE)
            )
        if not dates:
            return False
        if clause.family is Family.CONTRACT:
            return any(rule in CONTRACT_RULES and 0 <= dates[0] - date < 7 for rule, date in dated)
        if clause.what.id is HardRules.LIMIT:
            first, last = horizon.day(dates[0]), horizon.day(dates[-1])
            return any(_is_about(breach, clause.what["limit"].id, first, last) for breach in broken)
        return any(rule == WEEKENDS_RULE and date in dates for rule, date in dated)

    def eased(clause: Clause) -> Clause:
        if clause.family is Family.CONTRACT and any(
            is_named(clause, dates) for dates in violations(clause, row)
        ):
            return less_sick_days(horizon, nurse, clause)
        (clause,) = sparing_the_sick(horizon, nurse, [clause], row)
        return relaxed(
            clause, row, [at for at in violations(clause, row) if not is_named(clause, at)]
        )

    return list(map(eased, clauses))


def _is_about(breach: Breach, limit: WorkLimit, first: date, last: date) -> bool:
    """Whether it is of what this limit counts, in a window that has some of these dates."""
    if breach.rule != "limit" or breach.fields["amount"].id[1:] != counted_by(limit):
        return False
    if (window := window_of(breach)) is None or limit.per == "period":
        return window is None and limit.per == "period"
    overhang = timedelta(len(limit.pattern[1:]))
    return window[0] <= last and first <= window[1] + overhang
