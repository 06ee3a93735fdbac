"""A weekly ward's weights as terms over all of its weeks, so that they hold across the joins."""

import math
from collections.abc import Iterator

from ward_model.demand import Need
from ward_model.period.terms import OFF, Sequence
from ward_model.rules.blemishes import NEEDLESS_SHIFT, lone_days, long_runs
from ward_model.rules.clauses import Cells, Clause, bounded
from ward_model.rules.horizon import Horizon
from ward_model.rules.limits import weekends_running
from ward_model.rules.weekly_contract import extra_shifts, shifts_owed
from ward_model.shifts import DAY_SHIFTS, EARLY, LATE, NIGHT, QUICK_RETURN, WORKED
from ward_model.ward import Nurse
from ward_model.ward_rows import ShiftDemand

QUICK_RETURN_PRICE = 100  # above any request's, as in stage 3
# At their plain weights, fairness and even cover would use up all that is gained by planning the
# weeks together. With the usual weights neither comes before a request.
LONE_DAY_EMPHASIS, SPLIT_WEEKEND_EMPHASIS = 2, 3
EASY_WEEKENDS = 2  # running
BLOCKS_BACK_TO_BACK = ((3, 3), (4, 2), (2, 4))  # nights on each side of a lone day off
SPARE_COVER_STRENGTH, SPARE_MIX_STRENGTH = 4, 1


def weekly_cost_clauses(horizon: Horizon, nurse: Nurse) -> Iterator[Clause]:
    """Its sequences are still of a roster's codes."""
    ward = horizon.ward
    book, weights = ward.book, ward.weights
    for name, lone in lone_days(weights, book).items():
        yield Clause(name, Sequence(lone.steps, LONE_DAY_EMPHASIS * (lone.cost or 0)))
    yield from (Clause("long run", x) for x in long_runs(weights, book))
    for edge in ([LATE, book.idle], [book.idle, EARLY]):
        yield Clause("short breaks", Sequence(edge, weights.short_break))
    if ward.rules.quick_returns == "avoid":
        yield Clause("quick returns", Sequence(QUICK_RETURN, QUICK_RETURN_PRICE))

    saturdays = [x for x in range(-1, horizon.days) if horizon.weekday(x) == 5]
    for halves in ([book.worked, book.idle], [book.idle, book.worked]):
        yield Clause(
            "split weekend",
            Sequence(halves, SPLIT_WEEKEND_EMPHASIS * weights.split_weekend, saturdays),
        )
    for total in weekends_running(horizon, nurse, EASY_WEEKENDS, weights.weekends_running):
        yield Clause("weekends running", total)
    for between in range(1, 6) if nurse.most_nights > 1 else ():
        starts = [x for x in range(horizon.days) if x % 7 + between + 1 < 7]
        block = [NIGHT, *[book.idle.union(DAY_SHIFTS)] * between, NIGHT]
        yield Clause("split nights", Sequence(block, weights.split_nights, starts))
    # One day's rest does not end a run of nights. Such blocks meet only at the join of two weeks.
    for before, after in BLOCKS_BACK_TO_BACK if nurse.most_nights > 2 else ():
        steps = [*[NIGHT] * before, book.idle, *[NIGHT] * after]
        yield Clause("long run", Sequence(steps, 2 * weights.long_run + weights.split_nights))
    for first in range(0, horizon.days, 7):
        yield from _week(horizon, nurse, range(first, first + 7))


def _week(horizon: Horizon, nurse: Nurse, week: range) -> Iterator[Clause]:
    weights = horizon.ward.weights
    away = 7 - len(set(horizon.present(nurse)).intersection(week))
    owed, extra = shifts_owed(nurse, away), extra_shifts(nurse, away)
    if side := nurse.prefers:
        disliked = dict.fromkeys([NIGHT] if side == "days" else DAY_SHIFTS, 1)
        for total in bounded(disliked, week, 0, 0, weights.disliked_side, per_stretch=True):
            yield Clause(f"prefers {side}", total)
    if extra:
        usual = max(sum(load) for load in owed if load not in extra)
        for total in bounded(dict.fromkeys(WORKED, 1), week, 0, usual, NEEDLESS_SHIFT):
            yield Clause("shifts that nobody asked for", total)
    if all(_is_asked(horizon, code, week) for code in DAY_SHIFTS):
        days = max(days for days, _ in owed)
        for code in DAY_SHIFTS:
            for most in range(math.ceil(days / 2), days):  # each further one costs more
                for total in bounded({code: 1}, week, 0, most, weights.uneven_mix):
                    yield Clause("uneven earlies and lates", total)


def _is_asked(horizon: Horizon, code: str, dates: range) -> bool:
    return any(x.least[date] for x in horizon.needs if code in x.row.shifts for date in dates)


def unasked_clauses(horizon: Horizon, nurse: Nurse) -> Iterator[Clause]:
    """On any ward, a shift that has no demand on its date, unless she has asked for it."""
    ward = horizon.ward
    for code in ward.book.worked if any(any(need.least) for need in horizon.needs) else ():
        dates = [
            date
            for date, day in enumerate(horizon.dates)
            if not _is_asked(horizon, code, range(date, date + 1))
            and not any(
                code in (codes := ward.granting(x)) and OFF not in codes
                for x in ward.requests_on(nurse.id, day)
            )
        ]
        if dates:
            yield Clause(
                "shifts that nobody asked for", Cells(dates, frozenset([code]), NEEDLESS_SHIFT)
            )


def spare_needs(horizon: Horizon) -> list[Need]:
    """Soft rows that spread the spare shifts, which contracts force, evenly over the days."""
    ward = horizon.ward
    asked = {
        code: [
            max((x.least[d] for x in horizon.needs if x.row.shifts == (code,)), default=0)
            for d in range(horizon.days)
        ]
        for code in WORKED
    }
    on_days = [early + late for early, late in zip(asked[EARLY], asked[LATE], strict=True)]
    spare: list[float] = []
    for first in range(0, horizon.days, 7):
        week = slice(first, first + 7)
        left = _day_shifts(horizon, range(first, first + 7), sum(asked[NIGHT][week])) - sum(
            on_days[week]
        )
        spare += [max(left, 0) / max(sum(map(bool, on_days[week])), 1)] * 7

    def need(codes: tuple[str, ...], strength: int, counts: list[int], share: float) -> Need:
        pairs = list(zip(counts, spare, strict=True))
        least = [n and n + math.floor(x) if share == 1 else 0 for n, x in pairs]
        most = [n + math.ceil(share * math.floor(x + 1)) if n else None for n, x in pairs]
        return Need(ShiftDemand(codes, strength=strength), tuple(least), tuple(most))

    needs = [
        need(DAY_SHIFTS, SPARE_COVER_STRENGTH, on_days, 1),
        need((NIGHT,), SPARE_COVER_STRENGTH, asked[NIGHT], 0),
    ]
    if any(asked[EARLY]) and any(asked[LATE]) and ward.weights.uneven_mix:
        needs += [need((code,), SPARE_MIX_STRENGTH, asked[code], 0.5) for code in DAY_SHIFTS]
    return needs


def _day_shifts(horizon: Horizon, week: range, nights: int) -> float:
    """About how many the staff have in the week, once so many nights are covered."""
    days, either_days, either_nights = 0, 0, 0
    for nurse in horizon.nurses:
        owed = shifts_owed(nurse, 7 - len(set(horizon.present(nurse)).intersection(week)))
        (usual_days, usual_nights), most_nights = owed[0], max(load[1] for load in owed)
        days, nights = days + usual_days, nights - usual_nights
        if most_nights > usual_nights:
            either_days += usual_days - min(load[0] for load in owed)
            either_nights += most_nights - usual_nights
    return days - either_days * min(max(nights, 0) / max(either_nights, 1), 1)
