"""Why there is no roster: the smallest set of one nurse's rules, or of cover rows, that clash."""

from collections import abc
from dataclasses import replace
from itertools import combinations
from typing import TypeVar

from pipeline.period.model import CompiledModel, PeriodModel
from pipeline.solvers import load_solver
from stage1_knapsack.hours import count_surplus
from ward_model import wording
from ward_model.errors import ConflictError, Fault, NoRosterError
from ward_model.messages.formats import counted, day_name, hours_text
from ward_model.problems.period.problem import PeriodProblem
from ward_model.problems.period.terms import OFF
from ward_model.problems.period.valuation import row_cost
from ward_model.rules.clauses import Cells, Clause, Kind
from ward_model.rules.horizon import Horizon
from ward_model.rules.nurse_terms import hard_clauses, terms_of
from ward_model.solving.result import Result
from ward_model.solving.run import Limits
from ward_model.ward.demand import Need
from ward_model.ward.model import Nurse

Item = TypeVar("Item")

SECONDS = 20  # for each question that `ga` leaves open
MOST_SETS = 20_000  # that are weighed in the search for a smaller clash
MOST_NAMED = 10  # nurses


def refuse_clashes(model: PeriodModel, proved: bool) -> None:
    """Raise `ConflictError` for nurses with no legal period or, with a proof of none, for cover."""
    horizon, faults = model.horizon, list[Fault]()
    for nurse, clauses in zip(horizon.nurses, model.hard.clauses, strict=True):
        if has_no_row(horizon, clauses):
            faults.append(_nurse_fault(horizon, nurse, clauses if len(faults) < MOST_NAMED else []))
    if not faults and proved:
        faults.append(_cover_fault(model.hard))
    if faults:
        raise ConflictError(faults, horizon.ward.source)


def has_no_row(horizon: Horizon, clauses: abc.Iterable[Clause]) -> bool:
    """Whether these hard clauses are proved to leave one nurse no row."""
    return _alone(horizon, clauses).status == "infeasible"


def clashing(horizon: Horizon, clauses: abc.Sequence[Clause]) -> list[Clause]:
    """A clause of each of the fewest rules that leave her no row."""
    rules: dict[str, list[Clause]] = {}
    for clause in clauses:
        rules.setdefault(clause.words, []).append(clause)
    codes = (OFF, *horizon.ward.code_table.worked)

    def kept_with(chosen: abc.Collection[str]) -> set[str] | None:
        result = _alone(horizon, (x for words in chosen for x in rules[words]))
        if result.rows is None:
            return None if result.status == "infeasible" else set(chosen)
        row = result.rows[0]
        return {
            x for x in rules if row_cost(codes, terms_of(horizon, "", rules[x]), row) is not None
        }

    return [rules[words][0] for words in _smallest_clash(list(rules), kept_with)]


def _nurse_fault(horizon: Horizon, nurse: Nurse, clauses: abc.Sequence[Clause]) -> Fault:
    """With the rules that clash, if any `clauses` are given."""
    message = f"{wording.nurse_name(nurse)} has no legal period from {day_name(horizon.start)}."
    if not clauses:
        return Fault(nurse.place, message)
    clash = clashing(horizon, clauses)
    message += f" These cannot all hold: {' '.join(clause.words for clause in clash)}"
    if _history_has_a_part(horizon, nurse, clash):
        message += f" Her roster before ends {' '.join(horizon.past(nurse.id).last_shifts[-7:])}."
    message += " Change one of them, or give it a strength in place of must."
    # A request is the easiest thing for her to change, so it gives the place.
    places = (x.place for x in sorted(clash, key=lambda x: x.kind is not Kind.MUST))
    return Fault(next(filter(None, places), nurse.place), message)


def _history_has_a_part(horizon: Horizon, nurse: Nurse, clash: abc.Sequence[Clause]) -> bool:
    """Whether the same rules could all hold, had she no shifts before the roster."""
    past = horizon.past(nurse.id)
    if not past.last_shifts:
        return False
    afresh = replace(horizon, history=(replace(past, last_shifts=()),))
    rules = {clause.words for clause in clash}
    return not has_no_row(afresh, (x for x in hard_clauses(afresh, nurse) if x.words in rules))


def _smallest_clash(
    items: list[Item], kept_with: abc.Callable[[list[Item]], set[Item] | None]
) -> list[Item]:
    """`kept_with` gives all that one way of keeping these items keeps, or None if there is no way.

    A clash takes an item from outside each such set, so the smallest pick that does is tried next.
    """
    outside: list[set[Item]] = []
    best, weighed = _irreducible(items, lambda some: kept_with(some) is None), 0
    for size in range(1, len(best)):
        for pick in combinations(items, size):
            if (weighed := weighed + 1) > MOST_SETS:
                return best
            if any(missed.isdisjoint(pick) for missed in outside):
                continue
            if (kept := kept_with(list(pick))) is None:
                return list(pick)
            for item in items:
                kept = (
                    kept
                    if item in kept
                    else kept_with([x for x in items if x in kept or x == item]) or kept
                )
            outside.append(set(items) - kept)
    return best


def _irreducible(items: list[Item], clashes: abc.Callable[[list[Item]], bool]) -> list[Item]:
    """Items are left out, many at a time at first, for as long as the rest still clash."""
    size = max(len(items) // 2, 1)
    while size:
        first = 0
        while first < len(items):
            if clashes(fewer := items[:first] + items[first + size :]):
                items = fewer
            else:
                first += size
        size //= 2
    return items


def _cover_fault(hard: PeriodModel) -> Fault:
    """Most clashes lie within one date, and need no more of the staff's rules than their cells."""
    horizon, ward = hard.horizon, hard.horizon.ward
    by_cell = replace(
        hard, clauses=[[x for x in own if isinstance(x.term, Cells)] for own in hard.clauses]
    )
    model = by_cell if has_no_roster(by_cell, hard.needs) else hard
    needs = _irreducible(list(hard.needs), lambda some: has_no_roster(model, some))
    dates = list(range(horizon.days))
    if model is by_cell:
        dates = _irreducible(dates, lambda some: has_no_roster(model, [x.on(some) for x in needs]))
    if not needs:
        raise NoRosterError(
            "The staff's own rules leave no roster, and no one nurse's are at fault."
        )

    def row_text(need: Need) -> str:
        least, most = need.least[dates[0]], need.most[dates[0]]
        sides = [f"at least {least}"] * bool(least) + [f"at most {most}"] * (most is not None)
        asked = (
            " and ".join(sides)
            if len(dates) == 1
            else "its most"
            if need.is_capped
            else "its counts"
        )
        who = f"{wording.shift_names(ward, need.row.shifts)} ({wording.who_text(ward, need.row)})"
        return f"the {who}, with {asked}" + f" ({need.row.place})" * bool(need.row.place)

    rows = "; ".join(map(row_text, needs))
    if model is hard:
        beside = "beside the work that the staff's contracts and rules call for"
    else:
        beside = f"on {day_name(horizon.dates[dates[0]])}"
        if not has_no_roster(replace(model, clauses=[[] for _ in model.clauses]), needs):
            beside += ", beside the staff's leave and must requests"
    opening = (
        "This row of demand cannot"
        if len(needs) == 1
        else f"These {counted(len(needs), 'row')} of demand cannot all"
    )
    cure = "Change one, or give it a strength in place of must."
    surplus = _surplus_text(hard, needs) if model is hard else ""
    return Fault(
        needs[-1].row.place,
        f"{opening} hold {beside}, whatever bank staff are booked: {rows}. {surplus}{cure}",
    )


def _surplus_text(hard: PeriodModel, needs: abc.Sequence[Need]) -> str:
    """By how much the staff's least work is above what these rows allow, if a count shows it."""
    horizon, ward = hard.horizon, hard.horizon.ward
    surplus = count_surplus(horizon, needs, hard.staff, hard.amounts)
    if surplus is None:
        return ""
    least, allowed, excess = (
        hours_text(hard.measure(work)) if ward.shifts else counted(work, "shift")
        for work in (surplus.least, surplus.allowed, surplus.least - surplus.allowed)
    )
    return (
        f"That is {excess} too many: {counted(surplus.nurses, 'nurse')} must work at least "
        f"{least}, and there is room for {allowed}. "
    )


def has_no_roster(model: PeriodModel, needs: abc.Sequence[Need]) -> bool:
    asked = replace(model, needs=needs)
    return (
        _settled(CompiledModel(asked, asked.bank.ablest(), lambda *_: 0).problem).status
        == "infeasible"
    )


def _alone(horizon: Horizon, clauses: abc.Iterable[Clause]) -> Result:
    nurse = terms_of(horizon, "", clauses)
    return _settled(PeriodProblem(horizon.days, horizon.ward.code_table.worked, [nurse], []))


def _settled(problem: PeriodProblem) -> Result:
    """Any roster, or a proof that there is none."""
    result = load_solver("ga", {"patience": 3}, period=True)(problem, Limits(floor=0))
    if result.status == "unknown" and not result.interrupted:
        result = load_solver("cpsat", period=True)(problem, Limits(time_limit=SECONDS, floor=0))
    if result.interrupted:
        raise KeyboardInterrupt
    return result
