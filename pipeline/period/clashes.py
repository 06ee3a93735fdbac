"""Why there is no roster: the smallest set of one nurse's rules, or of cover rows, that clash."""

from collections import abc
from dataclasses import replace
from itertools import combinations
from typing import TypeVar

from pipeline.period.brief import Brief, Posed
from pipeline.solvers import load_solver
from ward_model import wording
from ward_model.demand import Need
from ward_model.errors import Fault, InputError, NoRosterError
from ward_model.period.problem import PeriodProblem
from ward_model.period.terms import OFF
from ward_model.period.valuation import row_cost
from ward_model.result import Result
from ward_model.rules.clauses import Cells, Clause
from ward_model.rules.horizon import Horizon
from ward_model.rules.nurse_terms import terms_of
from ward_model.run import Limits
from ward_model.shifts import counted, day_name
from ward_model.ward import Nurse

Item = TypeVar("Item")

SECONDS = 20  # for each question that `ga` leaves open
MOST_SETS = 20_000  # that are weighed in the search for a smaller clash
MOST_NAMED = 10  # nurses


def refuse_clashes(brief: Brief, proved: bool) -> None:
    """Raise `InputError` for nurses with no legal period or, with a proof of none, for cover."""
    horizon, faults = brief.horizon, list[Fault]()
    for nurse, clauses in zip(horizon.nurses, brief.hard.clauses, strict=True):
        if has_no_row(horizon, clauses):
            facts, place = clash_facts(horizon, clauses) if len(faults) < MOST_NAMED else ("", "")
            faults.append(_nurse_fault(horizon, nurse, facts, place))
    if not faults and proved:
        faults.append(_cover_fault(brief.hard))
    if faults:
        raise InputError(faults, horizon.ward.source)


def has_no_row(horizon: Horizon, clauses: abc.Iterable[Clause]) -> bool:
    """Whether these hard clauses are proved to leave one nurse no row."""
    return _alone(horizon, clauses).status == "infeasible"


def clash_facts(horizon: Horizon, clauses: abc.Sequence[Clause]) -> tuple[str, str]:
    """The fewest rules that leave her no row, and the place in the file of one of them."""
    rules: dict[str, list[Clause]] = {}
    for clause in clauses:
        rules.setdefault(clause.words, []).append(clause)
    codes = (OFF, *horizon.ward.book.worked)

    def kept_with(chosen: abc.Collection[str]) -> set[str] | None:
        result = _alone(horizon, (x for words in chosen for x in rules[words]))
        if result.rows is None:
            return None if result.status == "infeasible" else set(chosen)
        row = result.rows[0]
        return {
            x for x in rules if row_cost(codes, terms_of(horizon, "", rules[x]), row) is not None
        }

    clash = [rules[words][0] for words in _smallest_clash(list(rules), kept_with)]
    # A request is the easiest thing for her to change, so it gives the place.
    places = [x.place for x in sorted(clash, key=lambda x: not x.words.startswith("She must"))]
    return " ".join(x.words for x in clash), next(filter(None, places), "")


def _nurse_fault(horizon: Horizon, nurse: Nurse, facts: str, place: str) -> Fault:
    message = f"{wording.nurse_name(nurse)} has no legal period from {day_name(horizon.start)}."
    if facts:
        message += f" These cannot all hold: {facts}"
        if earlier := horizon.past(nurse.id).last_shifts:
            message += f" Her roster before ends {' '.join(earlier[-7:])}."
        message += " Change one of them, or give it a strength in place of must."
    return Fault(place or nurse.place, message)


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


def _cover_fault(hard: Brief) -> Fault:
    """Most clashes lie within one date, and need no more of the staff's rules than their cells."""
    horizon, ward = hard.horizon, hard.horizon.ward
    by_cell = replace(
        hard, clauses=[[x for x in own if isinstance(x.term, Cells)] for own in hard.clauses]
    )
    brief = by_cell if _has_no_roster(by_cell, hard.needs) else hard
    needs = _irreducible(list(hard.needs), lambda some: _has_no_roster(brief, some))
    dates = list(range(horizon.days))
    if brief is by_cell:
        dates = _irreducible(dates, lambda some: _has_no_roster(brief, [x.on(some) for x in needs]))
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
    if brief is hard:
        beside = "beside the work that the staff's contracts and rules call for"
    else:
        beside = f"on {day_name(horizon.dates[dates[0]])}"
        if not _has_no_roster(replace(brief, clauses=[[] for _ in brief.clauses]), needs):
            beside += ", beside the staff's leave and must requests"
    opening = (
        "This row of demand cannot"
        if len(needs) == 1
        else f"These {counted(len(needs), 'row')} of demand cannot all"
    )
    cure = "Change one, or give it a strength in place of must."
    return Fault(
        needs[-1].row.place,
        f"{opening} hold {beside}, whatever bank staff are booked: {rows}. {cure}",
    )


def _has_no_roster(brief: Brief, needs: abc.Sequence[Need]) -> bool:
    asked = replace(brief, needs=needs)
    return _settled(Posed(asked, asked.bank.ablest(), lambda *_: 0).problem).status == "infeasible"


def _alone(horizon: Horizon, clauses: abc.Iterable[Clause]) -> Result:
    nurse = terms_of(horizon, "", clauses)
    return _settled(PeriodProblem(horizon.days, horizon.ward.book.worked, [nurse], []))


def _settled(problem: PeriodProblem) -> Result:
    """Any roster, or a proof that there is none."""
    result = load_solver("ga", {"patience": 3}, period=True)(problem, Limits(floor=0))
    if result.status == "unknown" and not result.interrupted:
        result = load_solver("cpsat", period=True)(problem, Limits(time_limit=SECONDS, floor=0))
    if result.interrupted:
        raise KeyboardInterrupt
    return result
