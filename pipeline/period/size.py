"""Refusing a ward that is too large for its period, in its own words and before any solving."""

from collections import Counter

from pipeline.period.model import PeriodModel
from ward_model import limits
from ward_model.errors import Fault, InputError
from ward_model.messages.formats import counted
from ward_model.rules.clauses import Cells
from ward_model.wording import nurse_name

SHORTER = "Make several shorter rosters, each going on from the one before"


def refuse_too_large(model: PeriodModel) -> None:
    if fault := next(filter(None, (check(model) for check in (_cells, _rules, _demand))), None):
        raise InputError([fault], model.horizon.ward.source)


def _cells(model: PeriodModel) -> Fault | None:
    horizon, shifts = model.horizon, len(model.horizon.ward.code_table.worked)
    own, bank = len(horizon.nurses), len(model.bank.ablest())
    if own + bank > limits.MAX_PROBLEM_NURSES:
        return Fault(
            "demand",
            f"It could take {bank:,} bank nurses on one date, and one roster can hold "
            f"{limits.MAX_PROBLEM_NURSES:,} with your own {own:,}. Split the ward.",
        )
    if horizon.days > (most := limits.MAX_CELLS // max((own + bank) * (shifts + 1), 1)):
        return Fault(
            "days",
            f"With {counted(own, 'nurse')}, {counted(shifts, 'shift')} and this demand, a roster "
            f"can have {most} days, not {horizon.days}. {SHORTER}.",
        )
    return None


def _rules(model: PeriodModel) -> Fault | None:
    for nurse, clauses in zip(model.horizon.nurses, model.clauses, strict=True):
        places = Counter(x.place for x in clauses if not isinstance(x.term, Cells))
        if places.total() > limits.MAX_TERMS:
            place = max(filter(None, places), key=places.__getitem__, default=nurse.place)
            return Fault(
                place,
                f"{nurse_name(nurse)} has too many limits and sequences for a roster of "
                f"{model.horizon.days} days, as a limit counts again in each week or month. "
                f"{SHORTER}, or remove some.",
            )
    return None


def _demand(model: PeriodModel) -> Fault | None:
    days = model.horizon.days
    rows = sum(
        bool(least) or most is not None
        for need in model.needs
        for least, most in zip(need.least, need.most, strict=True)
    )
    if rows <= limits.MAX_COVER_ROWS:
        return None
    fitting = days * limits.MAX_COVER_ROWS // rows
    return Fault(
        "demand",
        f"With so many rows of demand, a roster can have about {fitting} days, not {days}. "
        f"{SHORTER}, or remove some.",
    )
