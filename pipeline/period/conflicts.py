"""Why a period has no roster: a minimal conflict among one nurse's rules, or the ward's rows."""

from collections import abc
from dataclasses import replace
from itertools import chain, combinations, islice

from pipeline.period.model import CompiledModel, PeriodModel
from pipeline.solvers import load_solver
from stage1_knapsack.hours import count_surplus
from ward_model import wording
from ward_model.errors import ConflictError, Fault, NoRosterError
from ward_model.messages.clauses import Conflicts
from ward_model.messages.message import Message
from ward_model.problems.period.problem import PeriodProblem
from ward_model.problems.period.valuation import row_cost
from ward_model.rules.clauses import Cells, Clause
from ward_model.rules.conflicts import Conflict, by_rule, deletion_filter
from ward_model.rules.horizon import Horizon
from ward_model.rules.nurse_terms import hard_clauses, one_nurse_problem, terms_of
from ward_model.solving.exact import solve_exactly
from ward_model.solving.result import Result
from ward_model.solving.run import Limits
from ward_model.ward.demand import Need
from ward_model.ward.model import Nurse, Ward

SECONDS = 20  # for each question that `ga` leaves open
MOST_SETS = 20_000  # that are weighed in the search for a smaller conflict
MOST_NAMED = 10  # nurses whose conflicts are found


def refuse_conflicts(model: PeriodModel, proved: bool) -> None:
    """Raise `ConflictError` for nurses with no legal period or, with a proof of none, for cover."""
    horizon, faults = model.horizon, list[Fault]()
    for nurse, clauses in zip(horizon.nurses, model.hard.clauses, strict=True):
        if has_no_row(horizon, clauses):
            is_named = len(faults) < MOST_NAMED
            conflict = _nurse_conflict(horizon, nurse, clauses) if is_named else Conflict([])
            faults.append(conflict.fault(Conflicts.NO_LEGAL_PERIOD, nurse, horizon.start))
    if not faults and proved:
        faults.append(_cover_fault(model.hard))
    if faults:
        raise ConflictError(faults, horizon.ward.source)


def has_no_row(horizon: Horizon, clauses: abc.Iterable[Clause]) -> bool:
    """Whether these hard clauses are proved to leave one nurse no row."""
    return _settled(one_nurse_problem(horizon, clauses)).status == "infeasible"


def smallest_conflict(horizon: Horizon, clauses: abc.Sequence[Clause]) -> list[Clause]:
    """A clause of each of the fewest rules that leave her no row.

    A conflict has a rule from outside every feasible set. So the smallest set that hits all of
    those known so far is tried next: it is a conflict, or else it grows into one more feasible set.
    """
    by_name, codes = by_rule(clauses), horizon.ward.code_table.choices
    rules = list(by_name)

    def kept_with(chosen: abc.Collection[Message]) -> set[Message] | None:
        """All that some row keeps along with these, or None if no row keeps these."""
        result = _settled(
            one_nurse_problem(horizon, (clause for rule in chosen for clause in by_name[rule]))
        )
        if result.rows is None:
            return None if result.status == "infeasible" else set(chosen)
        row = result.rows[0]
        costs = (row_cost(codes, terms_of(horizon, "", by_name[rule]), row) for rule in rules)
        return {rule for rule, cost in zip(rules, costs, strict=True) if cost is not None}

    best: abc.Sequence[Message] = deletion_filter(rules, lambda some: kept_with(some) is None)
    smaller = chain.from_iterable(combinations(rules, size) for size in range(1, len(best)))
    to_hit: list[set[Message]] = []
    for candidate in islice(smaller, MOST_SETS):
        if any(outside.isdisjoint(candidate) for outside in to_hit):
            continue
        if (kept := kept_with(candidate)) is None:
            best = candidate
            break
        for more in rules:
            if more not in kept:
                kept = kept_with([rule for rule in rules if rule in kept or rule == more]) or kept
        to_hit.append(set(rules) - kept)
    return [by_name[rule][0] for rule in best]


def _nurse_conflict(horizon: Horizon, nurse: Nurse, clauses: abc.Sequence[Clause]) -> Conflict:
    """Her history is in it if the same rules could all hold with no shifts before the roster."""
    rules, past = smallest_conflict(horizon, clauses), horizon.past(nurse.id)
    if not past.last_shifts:
        return Conflict(rules)
    afresh, named = replace(horizon, history=(replace(past, last_shifts=()),)), by_rule(rules)
    same_rules = (clause for clause in hard_clauses(afresh, nurse) if clause.what in named)
    return Conflict(rules, () if has_no_row(afresh, same_rules) else past.last_shifts)


def _cover_fault(hard: PeriodModel) -> Fault:
    """Most conflicts lie within one date, and need only the rules on single cells."""
    horizon, dates = hard.horizon, list(range(hard.horizon.days))
    cells = [[rule for rule in rules if isinstance(rule.term, Cells)] for rules in hard.clauses]
    by_cell = replace(hard, clauses=cells)
    is_by_cell = has_no_roster(by_cell)
    model = _with_fewest_rows(by_cell if is_by_cell else hard)
    if not (model.needs or model.pairs):
        raise NoRosterError(Conflicts.NOBODY_AT_FAULT())
    where, surplus = Conflicts.BESIDE_CONTRACTS(), None
    if is_by_cell:
        dates = deletion_filter(dates, lambda some: has_no_roster(_on_dates(model, some)))
        is_rows_alone = has_no_roster(replace(model, clauses=[[] for _ in cells]))
        beside = (
            Conflicts.ON_DATE_BESIDE_CYCLES
            if horizon.ward.cycles
            else Conflicts.ON_DATE_BESIDE_LEAVE
        )
        where = (Conflicts.ON_DATE if is_rows_alone else beside)(day=horizon.dates[dates[0]])
    else:
        surplus = _surplus(hard, model.needs)
    rows = [_demand_row(horizon.ward, need, dates) for need in model.needs]
    places = {pair.what: pair.place for pair in model.pairs}
    rows += [Conflicts.PAIR_AT(rule=rule, place=at) if at else rule for rule, at in places.items()]
    sentence = Conflicts.WITH_PAIRS if places else Conflicts.COVER
    place = model.pairs[-1].place if places else model.needs[-1].row.place
    return Fault(place, sentence(rows=rows, where=where, surplus=surplus))


def _with_fewest_rows(model: PeriodModel) -> PeriodModel:
    """With a minimal conflict among its pairs and its needs."""

    def with_pairs(rules: abc.Container[Message]) -> PeriodModel:
        return replace(model, pairs=[pair for pair in model.pairs if pair.what in rules])

    rules = list(dict.fromkeys(pair.what for pair in model.pairs))
    paired = with_pairs(deletion_filter(rules, lambda some: has_no_roster(with_pairs(set(some)))))
    needs = deletion_filter(
        list(model.needs), lambda some: has_no_roster(replace(paired, needs=some))
    )
    return replace(paired, needs=needs)


def _on_dates(model: PeriodModel, dates: abc.Container[int]) -> PeriodModel:
    pairs = [pair for pair in model.pairs if pair.cover.date in dates]
    return replace(model, needs=[need.on(dates) for need in model.needs], pairs=pairs)


def _demand_row(ward: Ward, need: Need, dates: abc.Sequence[int]) -> Message:
    least, most = need.least[dates[0]], need.most[dates[0]]
    if len(dates) > 1:
        asked = Conflicts.ITS_MOST if need.is_capped else Conflicts.ITS_COUNTS
    elif most is None:
        asked = Conflicts.AT_LEAST
    else:
        asked = Conflicts.BETWEEN if least else Conflicts.AT_MOST
    return (Conflicts.ROW_AT if need.row.place else Conflicts.ROW)(
        shifts=wording.shift_names(ward, need.row.shifts),
        staff=wording.who_text(ward, need.row),
        asked=asked(least=least, most=most),
        place=need.row.place,
    )


def _surplus(hard: PeriodModel, needs: abc.Sequence[Need]) -> Message | None:
    """By how much the staff's least work is above what these rows allow, if a count shows it."""
    if (surplus := count_surplus(hard.horizon, needs, hard.staff, hard.amounts)) is None:
        return None
    least, allowed, excess = (
        wording.work_text(hard.horizon.ward, hard.measure(work))
        for work in (surplus.least, surplus.allowed, surplus.least - surplus.allowed)
    )
    return Conflicts.SURPLUS(excess=excess, nurses=surplus.nurses, least=least, allowed=allowed)


def has_no_roster(model: PeriodModel) -> bool:
    compiled = CompiledModel(model, model.bank.ablest(), lambda *_: 0)
    return _settled(compiled.problem).status == "infeasible"


def _settled(problem: PeriodProblem) -> Result:
    """Any roster, or a proof that there is none."""
    result = load_solver("ga", {"patience": 3}, period=True)(problem, Limits(floor=0))
    if result.status == "unknown" and not result.interrupted:
        result = solve_exactly(problem, Limits(time_limit=SECONDS, floor=0))
    if result.interrupted:
        raise KeyboardInterrupt
    return result
