"""The checks on rows of demand, limits and sequences."""

import re
from typing import get_args

from ward_model.errors import suggestion
from ward_model.limits import MAX_DEMAND, MAX_SEQUENCE_DAYS
from ward_model.messages.cures import Cures
from ward_model.messages.wards import Rows, Unknown, Values
from ward_model.validation.values import (
    Flaws,
    Known,
    choice_flaws,
    date_flaws,
    group_flaws,
    number_flaws,
    strength_flaws,
)
from ward_model.ward.codes import OFF_WORD, WORK_WORD, ticks
from ward_model.ward.entries import Shift
from ward_model.ward.model import DatedDemand, Demand
from ward_model.ward.rows import (
    HOURS,
    SPANS,
    WEEKENDS,
    SequenceRule,
    ShiftDemand,
    WardRow,
    WorkLimit,
)


def demand_flaws(known: Known, row: Demand | DatedDemand | ShiftDemand, place: str) -> Flaws:
    if isinstance(row, ShiftDemand):
        return _shift_demand_flaws(known, row)
    return _weekly_demand_flaws(known, row, place)


def limit_flaws(known: Known, limit: WorkLimit, _place: str) -> Flaws:
    yield from _who_flaws(known, limit)
    if not limit.count:
        yield "count", Rows.NOTHING_COUNTED()
    alone = (HOURS, WEEKENDS) if len(limit.count) == 1 else ()
    yield from known.word_flaws("count", limit.count, WORK_WORD, OFF_WORD, *alone)
    if limit.per not in SPANS:
        yield "per", Rows.NOT_A_SPAN(word=str(limit.per))
    ends = (("least", limit.least), ("most", limit.most))
    bounds = {field: bound for field, bound in ends if bound is not None}
    flaws = [
        flaw
        for field, bound in ends
        for flaw in number_flaws(field, bound, 0, 10_000, Values.NOT_AN_AMOUNT)
    ]
    if not bounds:
        yield "most", Rows.NO_BOUNDS()
    elif flaws:
        yield from flaws
    elif len(bounds) == 2 and bounds["least"] > bounds["most"]:
        yield "most", Rows.BOUNDS_CROSS()
    elif not limit.counts(HOURS):
        for field, bound in bounds.items():
            if ticks(bound) % ticks(1):
                yield field, Rows.FRACTION(value=bound)


def sequence_flaws(known: Known, rule: SequenceRule, _place: str) -> Flaws:
    yield from _who_flaws(known, rule)
    if not 1 <= len(rule.avoid) <= MAX_SEQUENCE_DAYS:
        yield "avoid", Rows.SEQUENCE_LENGTH(most=MAX_SEQUENCE_DAYS)
    for step in rule.avoid:
        words = known.ward.code_table.alternatives(str(step))
        yield from known.word_flaws("avoid", words, WORK_WORD, OFF_WORD)


def _who_flaws(known: Known, row: WardRow) -> Flaws:
    if row.grade is not None:
        yield from known.grade_flaws(row.grade)
    if row.nurse is not None:
        yield from known.nurse_flaws(row.nurse)
    yield from strength_flaws(row.strength)
    if row.group is not None:
        yield from group_flaws("group", [row.group])
        # A group may be empty for now, as one of newcomers often is, unless it looks like a slip.
        if row.group not in known.ward.lowest_grades and not re.search(r"\d", str(row.group)):
            cure = suggestion(str(row.group), map(str, known.ward.lowest_grades))
            if cure.id is Cures.DID_YOU_MEAN:
                yield "group", Unknown.GROUP(word=str(row.group), cure=cure)


def _shift_demand_flaws(known: Known, row: ShiftDemand) -> Flaws:
    yield from _who_flaws(known, row)
    if row.date is not None:
        yield from date_flaws("date", row.date)
    if not row.shifts:
        yield "shifts", Rows.NO_SHIFT()
    yield from known.word_flaws("shifts", row.shifts, WORK_WORD)
    if row.counts is None and row.most is None:
        yield "counts", Rows.NO_COUNTS()
    flaws = []
    for field, week in (("counts", row.week("counts")), ("most", row.week("most"))):
        if getattr(row, field) is not None and len(week) != 7:
            flaws.append((field, Rows.NOT_ONE_OR_SEVEN(size=len(week))))
        is_one_number = len(set(map(repr, week))) == 1
        for day, count in enumerate(week):
            flaws += _count_flaws(field if is_one_number else f"{field}[{day}]", count)
    yield from flaws
    for least, most in () if flaws else zip(row.week("counts"), row.week("most"), strict=False):
        if least > most:
            yield "most", Rows.COUNTS_CROSS(least=least, most=most)
            break


def _weekly_demand_flaws(known: Known, row: Demand | DatedDemand, place: str) -> Flaws:
    if known.ward.kind.has_own_shifts:
        yield "shift", Rows.WEEKLY_DEMAND()
    yield from choice_flaws("shift", row.shift, get_args(Shift), Unknown.WEEKLY_SHIFT)
    yield from known.grade_flaws(row.grade)
    if isinstance(row, DatedDemand):
        yield from date_flaws("date", row.date)
        yield from _count_flaws("count", row.count)
    else:
        if len(row.counts) != 7:
            yield "counts", Rows.NOT_SEVEN_COUNTS(size=len(row.counts))
        for day, count in enumerate(row.counts):
            yield from _count_flaws(f"counts[{day}]", count)
    when = str(row.date) if isinstance(row, DatedDemand) else ""
    if earlier := known.earlier((row.shift, row.grade, when), place):
        flaw = Rows.DEMAND_TWICE(shift=row.shift, grade=row.grade, earlier=earlier)
        yield "date" if when else "shift", flaw


def _count_flaws(field: str, count: object) -> Flaws:
    if type(count) is bool or count not in range(MAX_DEMAND + 1):
        yield field, Rows.NOT_A_COUNT(value=repr(count), most=MAX_DEMAND)
