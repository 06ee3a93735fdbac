"""Why a nurse has no legal week, with her list of legal patterns as the test of feasibility."""

from collections.abc import Sequence
from datetime import date

from ward_model.errors import Fault
from ward_model.messages.clauses import Conflicts, HardRules
from ward_model.messages.message import Message
from ward_model.rules.cells import ban_clauses
from ward_model.rules.clauses import Cells, Family
from ward_model.rules.conflicts import Conflict, by_rule, deletion_filter
from ward_model.rules.contracts import contract_clauses
from ward_model.rules.horizon import Horizon
from ward_model.ward.model import Nurse, Ward
from ward_model.weekly.legality import diary_of, workable
from ward_model.weekly.matcher import FRESH, RestRules, rest_of, stretch_after
from ward_model.weekly.patterns import ANY_CODE


def must_faults(ward: Ward, start: date | None = None) -> list[Fault]:
    """A fault for each nurse who has no legal week, even with a fresh start."""
    start = start or ward.week_start
    return [
        week_conflict(ward, nurse, start).fault(Conflicts.NO_LEGAL_WEEK, nurse, start)
        for nurse in ward.nurses
        if not workable(FRESH, (diary_of(ward, nurse, start),), rest_of(ward))
    ]


def week_conflict(ward: Ward, nurse: Nurse, start: date, earlier: Sequence[str] = ()) -> Conflict:
    """Her contract and leave are always in it, since they set the shifts that she owes."""
    week = Horizon(ward, start, 7)
    rules = by_rule(
        [*contract_clauses(week, nurse), *ban_clauses(week, nurse), *rest_of(ward).clauses]
    )
    given = [rule for rule in rules if rules[rule][0].family in (Family.CONTRACT, Family.AWAY)]

    def is_infeasible(kept: list[Message], history: Sequence[str]) -> bool:
        clauses, allowed = (
            [clause for rule in given + kept for clause in rules[rule]],
            [ANY_CODE] * 7,
        )
        for cells in (clause.term for clause in clauses if isinstance(clause.term, Cells)):
            for day in cells.dates:
                allowed[day] -= cells.codes
        diary, rest = (
            diary_of(ward, nurse, start)._replace(allowed=tuple(allowed)),
            RestRules(clauses),
        )
        return not workable(stretch_after(history, rest), (diary,), rest)

    # No ward can lift this rule, so it is named only where she breaks no other.
    fixed = HardRules.DAY_AFTER_NIGHT()
    others = [rule for rule in rules if rule not in (*given, fixed)]
    history = () if is_infeasible([*others, fixed], ()) else tuple(earlier)
    needed = deletion_filter(others, lambda kept: is_infeasible([*kept, fixed], history))
    only_musts = all(rules[rule][0].family is Family.MUST for rule in needed)
    if only_musts and not is_infeasible(needed, history):
        needed.append(fixed)
    return Conflict([rules[rule][0] for rule in given + needed], history)
