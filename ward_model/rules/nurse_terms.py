"""All of one nurse's rules as clauses, and clauses as the terms that a solver is given."""

import math
from collections import abc, defaultdict
from datetime import timedelta
from functools import cache, partial

import numpy as np

from ward_model import wording
from ward_model.messages.formats import day_name
from ward_model.problems.period.terms import BARRED, OFF, Codes, Mix, Sequence, Terms, Total
from ward_model.rules.cells import AWAY, ban_words, bans_on, has_no_bans, refusing
from ward_model.rules.clauses import Cells, Clause, Kind, price_of
from ward_model.rules.contracts import contract_clauses
from ward_model.rules.horizon import Horizon
from ward_model.rules.limits import limit_clauses
from ward_model.rules.placing import placed
from ward_model.rules.rest import clock_clauses, rest_clauses
from ward_model.rules.rough_spots import rough_spot_clauses
from ward_model.rules.spare import unasked_clauses
from ward_model.rules.weekly_costs import weekly_cost_clauses, weekly_request_price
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
        *(weekly_cost_clauses(horizon, nurse) if ward.code_table.weekly else ()),
    ]
    return on_her_dates(horizon, nurse, clauses)


def hard_clauses(horizon: Horizon, nurse: Nurse) -> list[Clause]:
    clauses = (*_own_rules(horizon, nurse), *sequence_clauses(horizon, nurse))
    return on_her_dates(horizon, nurse, (x for x in clauses if x.is_hard))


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
            text, price = wording.sequence_text(rule), price_of(rule.strength, ward.weights)
            words = f"She never has {text}." if rule.is_hard else f"the sequence {text}"
            # It binds her if she has the rule's grade and group on the date on which it ends.
            starts = [end - len(steps) for end in bound_dates] if nurse.changes else None
            sequence = Sequence([*steps, last - ward.code_table.sick], price, starts)
            yield Clause(words, sequence, rule.place)


def on_her_dates(horizon: Horizon, nurse: Nurse, clauses: abc.Iterable[Clause]) -> list[Clause]:
    """The clauses, with each sequence placed among her history and leave."""
    code_table, earlier = horizon.ward.code_table, horizon.past(nurse.id).last_shifts
    # Sickness that is known before the roster is made is leave like any other.
    idle = tuple(
        OFF if code in code_table.sick and (nurse.id, day) not in horizon.typed else code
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
    codes = (OFF, *horizon.ward.code_table.worked)
    costs, barred = np.zeros((2, horizon.days, len(codes)), np.int64)
    terms = [clause.term for clause in clauses]
    for cells in (x for x in terms if isinstance(x, Cells)):
        table, amount = (barred, 1) if cells.cost is None else (costs, cells.cost)
        table[list(cells.dates)] += amount * np.array([code in cells.codes for code in codes])
    return Terms(
        name,
        np.where(barred, BARRED, costs),
        (x for x in terms if isinstance(x, Sequence)),
        (x for x in terms if isinstance(x, Total)),
        (x for x in terms if isinstance(x, Mix)),
    )


def _own_rules(horizon: Horizon, nurse: Nurse) -> abc.Iterator[Clause]:
    yield from _bans(horizon, nurse)
    yield from contract_clauses(horizon, nurse)
    yield from limit_clauses(horizon, nurse)


def _bans(horizon: Horizon, nurse: Nurse) -> abc.Iterator[Clause]:
    ward, worked = horizon.ward, frozenset(horizon.ward.code_table.worked)
    found: dict[tuple[str, Codes, str, Kind], list[int]] = defaultdict(list)
    worded, may_have_bans = cache(partial(ban_words, ward)), not has_no_bans(ward, nurse)
    for date, day in enumerate(horizon.dates):
        typed = horizon.typed.get((nurse.id, day))
        if typed:
            found[f"Her row has {typed} on {day_name(day)}.", worked, "", Kind.AWAY].append(date)
        for rule, codes, request in bans_on(ward, nurse, day) if may_have_bans else ():
            if request and typed not in ward.code_table.sick:
                words = f"She must have {wording.request_text(ward, request)}."
                found[words, codes, request.place, Kind.MUST].append(date)
            elif rule == AWAY:
                leave = ward.leave_on(nurse.id, day)
                words = wording.away_text(nurse, leave)
                found[words, codes, (leave or nurse).place, Kind.AWAY].append(date)
            elif not request:
                found[worded(nurse.on(day), rule), codes, "", Kind.OTHER].append(date)
    for (words, codes, place, kind), dates in found.items():
        yield Clause(words, Cells(dates, codes), place, kind)


def _wishes(horizon: Horizon, nurse: Nurse) -> abc.Iterator[Clause]:
    ward, code_table = horizon.ward, horizon.ward.code_table
    for date in horizon.present(nurse):
        for request in ward.requests_on(nurse.id, horizon.start + timedelta(date)):
            if price := price_of(request.strength, ward.weights):
                price = weekly_request_price(ward, request) if code_table.weekly else price
                words = f"asked for {wording.request_text(ward, request)}"
                yield Clause(words, Cells([date], refusing(ward, request), price))
    if nurse.prefers and not code_table.weekly:
        disliked = (
            code_table.nights
            if nurse.prefers == "days"
            else frozenset(code_table.worked) - code_table.nights
        )
        price = math.ceil(ward.weights.disliked_side / SHIFTS_A_WEEK)
        yield Clause(f"prefers {nurse.prefers}", Cells(range(horizon.days), disliked, price))
