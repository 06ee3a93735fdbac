"""The cover that a ward asks for on given dates, whichever kind of row asks for it."""

from collections.abc import Container, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from ward_model.shifts import SHIFT_CODES
from ward_model.ward import Ward
from ward_model.ward_rows import ShiftDemand


class Need(NamedTuple):
    """The `least` and the `most` nurses on each date, of the staff and shifts that `row` names."""

    row: ShiftDemand
    least: tuple[int, ...]
    most: tuple[int | None, ...]

    @property
    def is_required(self) -> bool:
        return self.row.is_hard and any(self.least)

    @property
    def is_capped(self) -> bool:
        return any(most is not None for most in self.most)

    def on(self, dates: Container[int]) -> "Need":
        """Asking nothing on any other date."""
        least = tuple(x * (date in dates) for date, x in enumerate(self.least))
        most = tuple(x if date in dates else None for date, x in enumerate(self.most))
        return Need(self.row, least, most)


def needs_of(ward: Ward, dates: Sequence[date]) -> list[Need]:
    """A weekly ward's come first: each shift's by grade, and always its need for all grades."""
    needs = []
    for shift, code in () if ward.shifts else SHIFT_CODES.items():
        for grade in ward.grades:
            least = tuple(ward.needed(shift, grade, day) for day in dates)
            if any(least) or grade == ward.grades[-1]:
                needs.append(Need(ShiftDemand([code], grade=grade), least, (None,) * len(dates)))

    alike: dict[object, list[ShiftDemand]] = {}
    for row in ward.demand:
        if isinstance(row, ShiftDemand):
            shifts, grade = ward.book.meant(*row.shifts), row.grade or ward.grades[-1]
            alike.setdefault((shifts, grade, row.group, row.nurse, row.strength), []).append(row)
    return needs + [_need(ward, rows, dates) for rows in alike.values()]


def _need(ward: Ward, rows: Sequence[ShiftDemand], dates: Sequence[date]) -> Need:
    by_date: dict[date | None, list[ShiftDemand]] = {}
    for row in rows:
        by_date.setdefault(row.date, []).append(row)
    leasts, mosts = [], []
    for day in dates:
        weekday = ward.demand_weekday(day)
        least, most = _limits(by_date.get(None, ()), weekday)
        dated_least, dated_most = _limits(by_date.get(day, ()), weekday)
        # What is said of the very date wins, and the usual figure on the other side gives way.
        if dated_least is not None:
            least, most = dated_least, None if most is None else max(most, dated_least)
        if dated_most is not None:
            least, most = dated_least or min(least or 0, dated_most), dated_most
        leasts.append(least or 0)
        mosts.append(most)
    shifts = [code for code in ward.book.worked if code in ward.book.meant(*rows[0].shifts)]
    return Need(replace(rows[0], shifts=shifts), tuple(leasts), tuple(mosts))


def _limits(rows: Sequence[ShiftDemand], weekday: int) -> tuple[int | None, int | None]:
    return (
        max((week[weekday] for row in rows if (week := row.week("counts"))), default=None),
        min((week[weekday] for row in rows if (week := row.week("most"))), default=None),
    )
