"""Each shift's nurses, against the ward's hard rows of demand."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from ward_model import wording
from ward_model.checker.breach import Breach
from ward_model.checker.posts import Post, post_breaches
from ward_model.messages.breaches import Breaches
from ward_model.messages.message import Named
from ward_model.roster.model import Roster, Row
from ward_model.shifts import SHIFT_CODES, SUNDAY
from ward_model.ward.model import DatedDemand, Demand, Ward
from ward_model.ward.posts import posts_in
from ward_model.ward.rows import ShiftDemand

Range = tuple[int, int | None]  # the least and the most nurses


class Scope(NamedTuple):
    """The shifts and the staff that a row of demand counts. A `grade` of None is any."""

    shifts: tuple[str, ...]
    grade: str | None
    group: str | None = None
    nurse: str | None = None

    @classmethod
    def of(cls, ward: Ward, row: ShiftDemand) -> "Scope":
        codes = ward.code_table.resolve(*row.shifts)
        shifts = tuple(code for code in ward.code_table.shifts if code in codes)
        return cls(
            shifts, None if row.grade == ward.grades[-1] else row.grade, row.group, row.nurse
        )


def is_breach_of(ward: Ward, row: ShiftDemand, breach: Breach) -> bool:
    if posts := set(posts_in(row)):
        is_of_posts = breach.rule == "post" and not posts.isdisjoint(breach.what["posts"])
        return is_of_posts and not set(row.shifts).isdisjoint(breach.what["shifts"].id)
    if breach.rule not in ("cover", "most"):
        return False
    return Scope.of(ward, row) == (breach.what["shifts"].id, *breach.what["staff"].id)


def cover_breaches(ward: Ward, roster: Roster) -> Iterator[Breach]:
    lines = _lines_by_contract(ward, roster)
    for scope, ranges in (*_weekly_ranges(ward, roster.dates), *_ranges(ward, roster.dates)):
        grades = ward.grades[: ward.grades.index(scope.grade) + 1] if scope.grade else ward.grades
        counted = [
            line.codes
            for line in lines
            if line.grade in grades
            and scope.group in (None, *line.groups)
            and scope.nurse in (None, line.nurse)
        ]
        columns = list(zip(*counted, strict=True)) or [()] * roster.days
        for day, column, (least, most) in zip(roster.dates, columns, ranges, strict=True):
            on_duty = sum(map(column.count, scope.shifts))
            if on_duty < least:
                yield _breach(ward, "cover", scope, day, least, on_duty)
            elif most is not None and on_duty > most:
                yield _breach(ward, "most", scope, day, most, on_duty)
    if ward.posts:
        yield from post_breaches(ward, roster, list(_posts(ward, roster.dates)))


class _ContractLine(NamedTuple):
    """A nurse's codes on the dates on which she has this grade and these groups, and else ""."""

    nurse: str | None
    grade: str
    groups: Sequence[str]
    codes: Sequence[str]


def _lines_by_contract(ward: Ward, roster: Roster) -> list[_ContractLine]:
    def lines(row: Row) -> Iterator[_ContractLine]:
        if row.bank:
            yield _ContractLine(None, row.grade, row.groups, row.shifts)
            return
        nurse = ward.nurse_by_id[row.nurse]
        for contract in nurse.contracts:
            codes = row.shifts
            if nurse.changes:
                cells = zip(roster.dates, row.shifts, strict=True)
                codes = tuple(code if nurse.on(day) is contract else "" for day, code in cells)
            yield _ContractLine(nurse.id, contract.grade, contract.groups, codes)

    return [line for row in roster.rows for line in lines(row)]


def _weekday(ward: Ward, day: date) -> int:
    return SUNDAY if ward.is_holiday(day) else day.weekday()


def _weekly_ranges(ward: Ward, dates: Sequence[date]) -> Iterator[tuple[Scope, list[Range]]]:
    """A weekly ward's plain rows, whose seven counts run from the day on which its weeks start."""
    usual: dict[tuple[str, str], tuple[int, ...]]
    usual = {(row.shift, row.grade): row.counts for row in ward.demand if isinstance(row, Demand)}
    dated = defaultdict[tuple[str, str], dict[date, int]](dict)
    for row in ward.demand:
        if isinstance(row, DatedDemand):
            dated[row.shift, row.grade][row.date] = row.count
    offsets = [(_weekday(ward, day) - ward.start.weekday()) % 7 for day in dates]
    for shift, code in SHIFT_CODES.items():
        for grade in ward.grades:
            if (shift, grade) in usual or (shift, grade) in dated:
                week, exceptions = usual.get((shift, grade), (0,) * 7), dated[shift, grade]
                counts = map(exceptions.get, dates, (week[offset] for offset in offsets))
                scope = Scope.of(ward, ShiftDemand([code], grade=grade))
                yield scope, [(count, None) for count in counts]


def _ranges(ward: Ward, dates: Sequence[date]) -> Iterator[tuple[Scope, list[Range]]]:
    rows = defaultdict[Scope, dict[date | None, list[ShiftDemand]]](dict)
    for row in ward.demand:
        if isinstance(row, ShiftDemand) and row.is_hard and not row.post:
            rows[Scope.of(ward, row)].setdefault(row.date, []).append(row)
    for scope, by_date in rows.items():
        usual = by_date.get(None, [])
        yield scope, [_range(usual, by_date.get(day, []), _weekday(ward, day)) for day in dates]


def _posts(ward: Ward, dates: Sequence[date]) -> Iterator[Post]:
    """The soft ones too, since those may make rivals of two others."""
    rows = defaultdict[ShiftDemand, dict[date | None, list[ShiftDemand]]](dict)
    for row in ward.demand:
        if isinstance(row, ShiftDemand) and row.post:
            scope = Scope.of(ward, row)._asdict()
            post = ShiftDemand(**scope, post=row.post, strength=row.strength)
            rows[post].setdefault(row.date, []).append(row)
    for post, by_date in rows.items():
        usual = by_date.get(None, [])
        places = [_range(usual, by_date.get(day, []), _weekday(ward, day))[0] for day in dates]
        if any(places):
            yield Post(post, places)


def _range(usual: list[ShiftDemand], dated: list[ShiftDemand], weekday: int) -> Range:
    """A figure for the very date replaces the usual one, and the usual other end makes room."""
    leasts, dated_leasts = (
        [row.week("counts")[weekday] for row in rows if row.counts] for rows in (usual, dated)
    )
    mosts, dated_mosts = (
        [row.week("most")[weekday] for row in rows if row.most] for rows in (usual, dated)
    )
    least, most = max(dated_leasts or leasts, default=0), min(dated_mosts or mosts, default=None)
    if most is None or bool(dated_leasts) == bool(dated_mosts):
        return least, most
    return (least, max(most, least)) if dated_leasts else (min(least, most), most)


def _breach(ward: Ward, rule: str, scope: Scope, day: date, asked: int, on_duty: int) -> Breach:
    row = ShiftDemand(scope.shifts, grade=scope.grade, group=scope.group, nurse=scope.nurse)
    shifts = Named(scope.shifts, wording.shift_names(ward, scope.shifts))
    staff = Named(scope[1:], wording.who_text(ward, row))
    sentence = Breaches.TOO_FEW if on_duty < asked else Breaches.TOO_MANY
    message = sentence(shifts=shifts, day=day, asked=asked, staff=staff, on_duty=on_duty)
    return Breach(rule, message.text, None, day, str(shifts.name))
