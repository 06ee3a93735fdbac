"""About how much each nurse will work. Fair shares and even cover are measured against this."""

import math
from collections.abc import Collection
from statistics import fmean
from typing import NamedTuple

from ward_model.rules.contracts import contracted_dates, own_ticks, ticks_due
from ward_model.rules.cycles import fixed_codes
from ward_model.rules.horizon import Horizon
from ward_model.shifts import OFF
from ward_model.ward.codes import ticks
from ward_model.ward.model import Nurse
from ward_model.ward.rows import HOURS, WEEKENDS, WorkLimit

DAYS_A_MONTH = 365 / 12


class Room(NamedTuple):
    """The least and the most of something that her limits, hard or soft, ask her to have."""

    least: float = 0
    most: float = math.inf


def own_codes(horizon: Horizon, nurse: Nurse) -> frozenset[str]:
    """The shifts that her contract lets her work."""
    code_table, codes = horizon.ward.code_table, frozenset(own_ticks(horizon, nurse))
    if not (horizon.ward.kind.counts_hours or nurse.mixed):
        return frozenset(
            code for code in codes if (nurse.nights if code in code_table.nights else nurse.days)
        )
    return codes


def usual_ticks(horizon: Horizon, nurse: Nurse) -> float:
    """The mean paid time of her shifts, leaving out the unpaid and any never asked for."""
    own = own_ticks(horizon, nurse)
    asked = [length for code, length in own.items() if length and horizon.asked_dates[code]]
    return max(fmean(asked or own.values()), 1)


def works_as_needed(horizon: Horizon, nurse: Nurse) -> bool:
    return horizon.ward.kind.counts_hours and not contracted_dates(horizon, nurse)


def contracted_shifts(horizon: Horizon, nurse: Nurse) -> float:
    """Hours that she carries are left out, so that like nurses have like shares."""
    if not horizon.ward.kind.counts_hours:
        usual = nurse.days or nurse.nights or min(map(sum, nurse.mixed), default=0)
        return usual * len(horizon.present(nurse)) / 7
    return max(float(ticks_due(horizon, nurse)), 0) / usual_ticks(horizon, nurse)


def room_for_shifts(horizon: Horizon, nurse: Nurse, codes: Collection[str]) -> Room:
    """For those of her shifts that have these codes, over the whole period."""
    code_table, own = horizon.ward.code_table, own_codes(horizon, nurse)
    wanted, present = own.intersection(codes), len(horizon.present(nurse))
    fixed = fixed_codes(horizon, nurse).values()
    least: float = sum(allowed <= wanted for allowed in fixed)
    most: float = present - sum(allowed.isdisjoint(wanted) for allowed in fixed)
    for limit in _her_limits(horizon, nurse):
        counted, (low, high) = code_table.resolve(*limit.count), _over_the_period(horizon, limit)
        if limit.counts(HOURS):
            a_shift = usual_ticks(horizon, nurse) / ticks(1)
            counted, low, high = own, low / a_shift, high / a_shift
        if OFF in counted:  # which limits all her other codes, from the other side
            days = horizon.days if code_table.idle <= counted else present
            counted, low, high = own - counted, days - high, days - low * days / horizon.days
        else:
            low *= present / horizon.days
        if wanted <= counted:
            most = min(most, high)
        if counted & own and counted & own <= wanted:
            least = max(least, low)
    return Room(max(min(least, most), 0), max(most, 0))


def most_weekends(horizon: Horizon, nurse: Nurse) -> float:
    limits = (limit for limit in _her_limits(horizon, nurse) if limit.counts(WEEKENDS))
    return min((_over_the_period(horizon, limit).most for limit in limits), default=math.inf)


def paid_days_due(horizon: Horizon, nurse: Nurse, code: str) -> int:
    """The paid days off with this code that the least of some limit asks her to have."""
    code_table, leasts = horizon.ward.code_table, [0]
    for limit in horizon.ward.limits:
        named = [code_table.resolve(*limit.count), *map(code_table.resolve, limit.pattern)]
        if any(code in codes and OFF not in codes for codes in named) and horizon.dates_bound(
            nurse, limit
        ):
            leasts.append(math.ceil(_over_the_period(horizon, limit).least))
    return max(leasts)


def _her_limits(horizon: Horizon, nurse: Nurse) -> list[WorkLimit]:
    last_date = horizon.days - 1
    plain = (limit for limit in horizon.ward.limits if limit.is_plain)
    return [limit for limit in plain if last_date in horizon.dates_bound(nurse, limit)]


def _over_the_period(horizon: Horizon, limit: WorkLimit) -> Room:
    spans = 1 if limit.per == "period" else horizon.days / (limit.length or DAYS_A_MONTH)
    most = math.inf if limit.most is None else limit.most * max(spans, 1)
    return Room((limit.least or 0) * spans, most)
