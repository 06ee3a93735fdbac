"""What a nurse's cycles ask of her on one date."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from ward_model.shifts import dates_from
from ward_model.ward.model import Nurse, Request, Ward
from ward_model.ward.rows import Cycle, Strength

STRONGEST = 5


class CycleStep(NamedTuple):
    cycle: Cycle
    word: str
    strength: Strength


def cycles_of(ward: Ward, nurse: Nurse) -> list[Cycle]:
    """Those that are about her under any of her contracts."""
    return [
        cycle
        for cycle in ward.cycles
        if any(cycle.applies(ward.grades, one.grade, one.groups, one.id) for one in nurse.contracts)
    ]


def in_force(ward: Ward, nurse: Nurse, cycles: list[Cycle], day: date) -> list[Cycle]:
    """Among her `cycles`. Where several are for the same staff, the latest to start takes over."""
    running = (
        cycle
        for cycle in sorted(cycles, key=lambda cycle: cycle.first)
        if cycle.first <= day <= (cycle.last or day) and ward.takes_in(cycle, nurse, day)
    )
    return list({cycle.who: cycle for cycle in running}.values())


def steps_on(ward: Ward, nurse: Nurse, cycles: list[Cycle], day: date) -> Iterator[CycleStep]:
    """None where leave, or a `must` for the very date, comes before her cycle."""
    if ward.leave_on(nurse.id, day) or not nurse.employed_on(day):
        return
    for cycle in in_force(ward, nurse, cycles, day):
        word = cycle.line[(day - cycle.first).days % len(cycle.line)]
        codes = ward.code_table.resolve(word).intersection(ward.code_table.choices)
        for request in dated_musts(ward, nurse, day):
            codes &= ward.granting(request)
        if ward.leave_on(nurse.id, day + timedelta(1)) and not ward.rules.night_before_leave:
            codes -= ward.code_table.overnight
        if codes:
            bends = cycle.is_hard and _contract_comes_first(ward, nurse, day)
            yield CycleStep(cycle, word, STRONGEST if bends else cycle.strength)


def dated_musts(ward: Ward, nurse: Nurse, day: date) -> list[Request]:
    requests = ward.requests_on(nurse.id, day)
    return [request for request in requests if request.strength == "must" and request.when == day]


def _contract_comes_first(ward: Ward, nurse: Nurse, day: date) -> bool:
    """A contract in shifts is exact, so a week that departs from her cycle may have to make up."""
    if ward.kind.counts_hours:
        return False
    week = dates_from(day - timedelta((day - ward.start).days % 7), 7)
    return bool(ward.leave_on(nurse.id, week[-1] + timedelta(1))) or any(
        ward.leave_on(nurse.id, other)
        or not nurse.employed_on(other)
        or dated_musts(ward, nurse, other)
        for other in week
    )
