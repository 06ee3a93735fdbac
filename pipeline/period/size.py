"""Refusing a ward that is too large for its period, in its own words and before any solving."""

from collections import Counter

from pipeline.period.model import PeriodModel
from ward_model import limits
from ward_model.errors import Fault, InputError
from ward_model.messages.scheduling import Refusals
from ward_model.rules.clauses import Cells
from ward_model.rules.horizon import Horizon
from ward_model.rules.windows import windows_of


def refuse_too_large(model: PeriodModel) -> None:
    if fault := next(filter(None, (check(model) for check in (_cells, _rules, _demand))), None):
        raise InputError([fault], model.horizon.ward.source)


def refuse_too_many_windows(horizon: Horizon) -> None:
    """Before any term is made, since far too many would take minutes."""
    ward = horizon.ward
    windows = {limit: len(windows_of(horizon, limit, known=0)) for limit in ward.limits}
    for nurse in horizon.nurses if sum(windows.values()) > limits.MAX_TERMS else ():
        hers = {
            limit: count
            for limit, count in windows.items()
            if limit.rolling and horizon.dates_bound(nurse, limit)
        }
        if sum(hers.values()) > limits.MAX_TERMS:
            place = max(hers, key=hers.__getitem__).place
            fault = Fault(place, Refusals.TOO_MANY_RULES(nurse=nurse, days=horizon.days))
            raise InputError([fault], ward.source)


def _cells(model: PeriodModel) -> Fault | None:
    horizon, shifts = model.horizon, len(model.horizon.ward.code_table.shifts)
    own, bank = len(horizon.nurses), len(model.bank.ablest())
    if own + bank > limits.MAX_PROBLEM_NURSES:
        most = limits.MAX_PROBLEM_NURSES
        return Fault("demand", Refusals.TOO_MANY_NURSES(bank=bank, most=most, own=own))
    if horizon.days > (most := limits.MAX_CELLS // max((own + bank) * (shifts + 1), 1)):
        what = Refusals.TOO_MANY_CELLS(nurses=own, shifts=shifts, most=most, days=horizon.days)
        return Fault("days", what)
    return None


def _rules(model: PeriodModel) -> Fault | None:
    for nurse, clauses in zip(model.horizon.nurses, model.clauses, strict=True):
        places = Counter(rule.place for rule in clauses if not isinstance(rule.term, Cells))
        if places.total() > limits.MAX_TERMS:
            place = max(filter(None, places), key=places.__getitem__, default=nurse.place)
            return Fault(place, Refusals.TOO_MANY_RULES(nurse=nurse, days=model.horizon.days))
    return None


def _demand(model: PeriodModel) -> Fault | None:
    days = model.horizon.days
    rows = sum(
        bool(least) or most is not None
        for need in model.needs
        for least, most in zip(need.least, need.most, strict=True)
    )
    rows += len(model.pairs)
    if rows <= limits.MAX_COVER_ROWS:
        return None
    fitting = days * limits.MAX_COVER_ROWS // rows
    return Fault("demand", Refusals.TOO_MUCH_DEMAND(most=fitting, days=days))
