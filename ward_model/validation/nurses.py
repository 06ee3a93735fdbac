"""The checks on nurses: their contracts, their leave and their requests."""

from collections import Counter
from numbers import Real
from typing import get_args

from ward_model.messages.message import Message
from ward_model.messages.wards import Nurses, OwnRules, Unknown, Values, Wards
from ward_model.names import name_key
from ward_model.shifts import LEAVE_CODES, WEEKDAYS
from ward_model.validation.values import (
    Flaws,
    Known,
    choice_flaws,
    date_flaws,
    group_flaws,
    number_flaws,
    span_flaws,
    strength_flaws,
    text_flaws,
)
from ward_model.ward.codes import OFF_WORD, WORK_WORD
from ward_model.ward.entries import Want
from ward_model.ward.model import ContractChange, Leave, Nurse, Request
from ward_model.ward.rules import Rules

_SIDES = ("days", "nights")


def nurse_flaws(known: Known, nurse: Nurse, place: str) -> Flaws:
    yield from text_flaws("id", nurse.id)
    if nurse.name != nurse.id:
        yield from text_flaws("name", nurse.name)
    if earlier := known.earlier(("id", name_key(str(nurse.id))), place):
        yield "id", Nurses.ID_TWICE(nurse=str(nurse.id), earlier=earlier)
    yield from known.grade_flaws(nurse.grade)
    in_hours = known.ward.kind.counts_hours
    if not in_hours:
        yield from _weekly_contract_flaws(nurse, known.ward.rules)
    yield from known.word_flaws("works", nurse.works, WORK_WORD)
    yield from group_flaws("groups", nurse.groups)
    for day in nurse.working_days:
        yield from choice_flaws("working_days", day, WEEKDAYS, Unknown.WEEKDAY)
    yield from _hours_flaws(nurse) if in_hours else _unwanted_hours(nurse)
    if nurse.prefers is not None:
        yield from choice_flaws("prefers", nurse.prefers, _SIDES, Unknown.LIKING)
    yield from span_flaws({"starts": nurse.starts, "ends": nurse.ends}, Nurses.BACKWARDS)
    for day, count in Counter(str(change.starts) for change in nurse.changes).items():
        if count > 1:
            yield "changes", Nurses.CHANGES_TOGETHER(count=count, day=day)


def change_flaws(known: Known, change: ContractChange, _place: str) -> Flaws:
    yield from date_flaws("from", change.starts)
    if change.grade is not None:
        yield from known.grade_flaws(change.grade)
    if not change.parts:
        yield "from", Nurses.EMPTY_CHANGE()
    if change.hours is not None and not known.ward.kind.counts_hours:
        yield "hours", Wards.PERIOD_ONLY()
    yield from number_flaws("hours", change.hours, 0, 168, Values.NOT_HOURS_A_WEEK)
    yield from known.word_flaws("works", change.works or (), WORK_WORD)
    yield from group_flaws("groups", change.groups or ())


def leave_flaws(known: Known, leave: Leave, _place: str) -> Flaws:
    yield from known.nurse_flaws(leave.nurse)
    yield from choice_flaws("kind", leave.kind, LEAVE_CODES, Unknown.LEAVE)
    if leave.hours is not None and not known.ward.kind.counts_hours:
        yield "hours", Wards.PERIOD_ONLY()
    yield from number_flaws("hours", leave.hours, 0, 10_000, Values.NOT_HOURS)
    if leave.code and known.ward.code_table.kinds.get(leave.code) != leave.kind:
        yield "kind", Nurses.NOT_A_LEAVE_CODE(code=leave.code, kind=leave.kind)
    yield from span_flaws({"from": leave.first, "to": leave.last}, Nurses.LEAVE_BACKWARDS)


def request_flaws(known: Known, request: Request, _place: str) -> Flaws:
    yield from known.nurse_flaws(request.nurse)
    if not isinstance(request.when, int):
        yield from date_flaws("date", request.when)
    elif request.when not in range(7):
        yield "weekday", Nurses.NOT_A_WEEKDAY(number=request.when)
    ends = {"from": request.first, "to": request.last}
    if isinstance(request.when, int):
        yield from span_flaws(ends, OwnRules.BACKWARDS)
    elif any(ends.values()):
        yield "from" if request.first else "to", Nurses.SPAN_OF_ONE_DATE()
    field = "avoid" if request.avoid else "want"
    if isinstance(request.want, str) and not (known.ward.kind.has_own_shifts or request.avoid):
        yield from choice_flaws(field, request.want, get_args(Want), Unknown.WANT)
    elif not isinstance(request.want, tuple) or not request.want:
        yield field, Nurses.NOT_A_LIST(code=next(iter(known.ward.code_table.shifts)))
    else:
        yield from known.word_flaws(field, request.want, WORK_WORD, OFF_WORD)
    yield from strength_flaws(request.strength)


def _hours_flaws(nurse: Nurse) -> Flaws:
    for field in (*_SIDES, "mixed"):
        if getattr(nurse, field):
            yield field, Nurses.WEEKLY_CONTRACT()
    yield from number_flaws("hours", nurse.hours, 0, 168, Values.NOT_HOURS_A_WEEK)
    yield from number_flaws("owes", nurse.owes, -10_000, 10_000, Values.NOT_HOURS)
    if nurse.owes and nurse.hours is None:
        yield "owes", Nurses.NOTHING_TO_OWE()


def _unwanted_hours(nurse: Nurse) -> Flaws:
    given = (nurse.hours is not None, nurse.owes, nurse.working_days)
    for field, is_given in zip(("hours", "owes", "working_days"), given, strict=True):
        if is_given:
            yield field, Wards.PERIOD_ONLY()


def _weekly_contract_flaws(nurse: Nurse, rules: Rules) -> Flaws:
    name = str(nurse.name)
    for side, shifts in zip(_SIDES, (nurse.days, nurse.nights), strict=True):
        if type(shifts) is bool or shifts not in range(8):
            yield side, Nurses.NOT_SHIFTS_A_WEEK(value=repr(shifts), side=side)
        elif side == "days" and (conflict := _conflict(rules, shifts, 0)):
            yield side, Nurses.TOO_MANY_DAYS(name=name, days=shifts, conflict=conflict)
        elif side == "nights" and (conflict := _conflict(rules, 0, shifts)):
            yield side, Nurses.TOO_MANY_NIGHTS(name=name, nights=shifts, conflict=conflict)
    for days, nights in nurse.mixed:
        if not all(isinstance(count, Real) for count in (days, nights)):
            yield "mixed", Nurses.NOT_SHIFTS_A_WEEK(value=repr((days, nights)), side="shifts")
        elif days not in range(1, 7) or nights not in range(1, 8 - days):
            yield "mixed", Nurses.NOT_A_MIXED_WEEK(days=days, nights=nights)
        elif conflict := _conflict(rules, days, nights):
            flaw = Nurses.TOO_MANY_MIXED(name=name, days=days, nights=nights, conflict=conflict)
            yield "mixed", flaw
    if nurse.prefers in _SIDES and getattr(nurse, nurse.prefers) == 0 and not nurse.mixed:
        yield "prefers", Nurses.IDLE_LIKING(name=name, side=nurse.prefers)


def _conflict(rules: Rules, days: int, nights: int) -> Message | None:
    """The rules that leave no room for such a week, if any."""
    run, days_off = rules.max_consecutive_days, rules.days_off_after_nights
    night_run = min(rules.max_consecutive_nights or run, run)
    if days + nights > (most := _most_in_a_week(run, 1)):
        return Nurses.NO_ROOM(rule="max_consecutive_days", run=run, rest=None, most=most)
    if nights > (most := _most_in_a_week(night_run, max(days_off, 1))):
        rule = "max_consecutive_nights" if night_run < run else "max_consecutive_days"
        rest = Nurses.WITH_REST(days=days_off) if days_off > 1 else None
        return Nurses.NO_ROOM(rule=rule, run=night_run, rest=rest, most=most)
    return None


def _most_in_a_week(run: int, rest: int) -> int:
    return sum(day % (run + rest) < run for day in range(7))
