"""The checks on rows of demand."""

from dataclasses import replace
from itertools import islice
from typing import get_args

from ward_model.limits import MAX_DEMAND, MAX_POST_KINDS
from ward_model.messages.wards import Rows, Unknown
from ward_model.validation.values import (
    Flaws,
    Known,
    choice_flaws,
    date_flaws,
    text_flaws,
)
from ward_model.ward.codes import WORK_WORD
from ward_model.ward.entries import Shift
from ward_model.ward.model import DatedDemand, Demand, Ward
from ward_model.ward.posts import hall_sets, rival_posts
from ward_model.ward.rows import (
    ShiftDemand,
)


def demand_flaws(known: Known, row: Demand | DatedDemand | ShiftDemand, place: str) -> Flaws:
    if isinstance(row, ShiftDemand):
        return _shift_demand_flaws(known, row)
    return _weekly_demand_flaws(known, row, place)


def _shift_demand_flaws(known: Known, row: ShiftDemand) -> Flaws:
    yield from known.row_flaws(row)
    if row.date is not None:
        yield from date_flaws("date", row.date)
    if not row.shifts:
        yield "shifts", Rows.NO_SHIFT()
    yield from known.word_flaws("shifts", row.shifts, WORK_WORD)
    if row.post is not None:
        yield from text_flaws("post", row.post)
        if row.counts is None:
            yield "post", Rows.POST_WITHOUT_COUNTS()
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
    unworked = [code for code in row.shifts if code in known.ward.code_table.paid_days_off]
    if unworked and (row.post or any(row.week("counts"))):
        yield "shifts", Rows.COVER_BY_DAY_OFF(code=unworked[0])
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


def post_flaws(ward: Ward) -> Flaws:
    """For a ward whose rows are sound. Each further kind of staff can double the sets to keep."""
    stated = (row for row in ward.demand if isinstance(row, ShiftDemand) and row.post)
    resolve = ward.code_table.resolve
    most_sets = 2**MAX_POST_KINDS  # with one for posts open to all
    posts = list(
        {
            (row.shifts, row.who, row.post): replace(row, shifts=sorted(resolve(*row.shifts)))
            for row in stated
        }.values()
    )
    for indices in rival_posts(posts):
        rivals = [posts[index] for index in indices]
        if next(islice(hall_sets(ward.grades, rivals), most_sets, None), None):
            yield rivals[-1].place or "demand", Rows.TOO_MANY_POSTS(most=MAX_POST_KINDS)
