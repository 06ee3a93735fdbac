"""All of one nurse's rules as clauses, and clauses as the terms that a solver is given."""

import math
from collections import abc

import numpy as np

from ward_model.messages.clauses import Costs, HardRules
from ward_model.problems.period.problem import PeriodProblem
from ward_model.problems.period.terms import BARRED, Mix, Sequence, Terms, Total
from ward_model.rule_wording import starting_on
from ward_model.rules.cells import (
    ban_clauses,
    named_request,
    refusing,
)
from ward_model.rules.clauses import Cells, Clause, price_of
from ward_model.rules.contracts import contract_clauses
from ward_model.rules.cycles import cycle_clauses
from ward_model.rules.horizon import Horizon
from ward_model.rules.limits import limit_clauses
from ward_model.rules.placing import placed
from ward_model.rules.rest import clock_clauses, rest_clauses
from ward_model.rules.rough_spots import rough_spot_clauses
from ward_model.rules.spare import unasked_clauses
from ward_model.rules.weekly_costs import weekly_cost_clauses, weekly_request_price
from ward_model.ward.kind import WEEKLY
from ward_model.ward.model import Nurse

SHIFTS_A_WEEK = 4  # over which a period ward spreads the weight for a week on a disliked side


def nurse_clauses(horizon: Horizon, nurse: Nurse) -> list[Clause]:
    """All but fairness, which depends on the others."""
    ward = horizon.ward
    clauses = [
        *_own_rules(horizon, nurse),
        *_wishes(horizon, nurse),
        *unasked_clauses(horizon, nurse),
        *sequence_clauses(horizon, nurse),
        *rough_spot_clauses(horizon),
        *(weekly_cost_clauses(horizon, nurse) if ward.kind is WEEKLY else ()),
    ]
    return on_her_dates(horizon, nurse, clauses)


def hard_clauses(horizon: Horizon, nurse: Nurse) -> list[Clause]:
    clauses = (*_own_rules(horizon, nurse), *sequence_clauses(horizon, nurse))
    return on_her_dates(horizon, nurse, (clause for clause in clauses if clause.is_hard))


def sequence_clauses(horizon: Horizon, nurse: Nurse) -> abc.Iterator[Clause]:
    """The rules on rest, and the ward's own sequences. They are still of a roster's codes."""
    ward = horizon.ward
    yield from rest_clauses(ward.rules, ward.code_table)
    yield from clock_clauses(
        ward.rules, ward.code_table, ward.times.time_zone, horizon.start, horizon.days
    )
    for rule in ward.sequences:
        if bound_dates := horizon.dates_bound(nurse, rule):
            *steps, last = (ward.code_table.resolve(word) for word in rule.avoid)
            price = price_of(rule.strength, ward.weights)
            what = (HardRules.SEQUENCE if rule.is_hard else Costs.SEQUENCE)(
                avoid=rule.avoid, on=starting_on(rule.on)
            )
            # It binds her if she has the rule's grade and group on the date on which it ends.
            starts = None
            if nurse.changes or rule.on:
                starts = horizon.dates_among(rule.on, (end - len(steps) for end in bound_dates))
            sequence = Sequence([*steps, last - ward.code_table.sick], price, starts)
            yield Clause(what, sequence, rule.place)


def on_her_dates(horizon: Horizon, nurse: Nurse, clauses: abc.Iterable[Clause]) -> list[Clause]:
    """The clauses, with each sequence placed among her history and leave."""
    code_table, earlier = horizon.ward.code_table, horizon.past(nurse.id).last_shifts
    # Sickness that is known before the roster is made is leave like any other.
    idle = tuple(
        code_table.leave["annual"]
        if code in code_table.sick and (nurse.id, day) not in horizon.typed
        else code
        for day, code in zip(horizon.dates, horizon.idle(nurse), strict=True)
    )
    return [
        clause._replace(term=term)
        for clause in clauses
        for term in (
            placed(clause.term, code_table, earlier[1 - len(clause.term.steps) :], idle)
            if isinstance(clause.term, Sequence)
            else [clause.term]
        )
    ]


def terms_of(horizon: Horizon, name: str, clauses: abc.Iterable[Clause]) -> Terms:
    codes = horizon.ward.code_table.choices
    costs, barred = np.zeros((2, horizon.days, len(codes)), np.int64)
    terms = [clause.term for clause in clauses]
    for cells in (term for term in terms if isinstance(term, Cells)):
        table, amount = (barred, 1) if cells.cost is None else (costs, cells.cost)
        table[list(cells.dates)] += amount * np.array([code in cells.codes for code in codes])
    return Terms(
        name,
        np.where(barred, BARRED, costs),
        (sequence for sequence in terms if isinstance(sequence, Sequence)),
        (total for total in terms if isinstance(total, Total)),
        (mix for mix in terms if isinstance(mix, Mix)),
    )


def one_nurse_problem(horizon: Horizon, clauses: abc.Iterable[Clause]) -> PeriodProblem:
    shifts = tuple(horizon.ward.code_table.shifts)
    return PeriodProblem(horizon.days, shifts, [terms_of(horizon, "", clauses)], [])


def _own_rules(horizon: Horizon, nurse: Nurse) -> abc.Iterator[Clause]:
    yield from ban_clauses(horizon, nurse)
    yield from contract_clauses(horizon, nurse)
    yield from limit_clauses(horizon, nurse)
    yield from cycle_clauses(horizon, nurse)


def _wishes(horizon: Horizon, nurse: Nurse) -> abc.Iterator[Clause]:
    ward, code_table = horizon.ward, horizon.ward.code_table
    for date in horizon.present(nurse):
        for request in ward.requests_on(nurse.id, horizon.day(date)):
            if price := price_of(request.strength, ward.weights):
                price = weekly_request_price(ward, request) if ward.kind is WEEKLY else price
                what = Costs.REQUEST(request=named_request(ward, request))
                yield Clause(what, Cells([date], refusing(ward, request), price))
    if nurse.prefers and ward.kind is not WEEKLY:  # which `weekly_costs` charges by the week
        disliked = (
            code_table.nights
            if nurse.prefers == "days"
            else frozenset(code_table.worked) - code_table.nights
        )
        price = math.ceil(ward.weights.disliked_side / SHIFTS_A_WEEK)
        yield Clause(Costs.PREFERS(side=nurse.prefers), Cells(range(horizon.days), disliked, price))
