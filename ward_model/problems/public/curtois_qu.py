"""An instance of Curtois and Qu (2014) as its file gives it, and its scorer.

The scorer reads the rules straight off a roster, and knows nothing of terms or solvers.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

from ward_model.messages.message import Message
from ward_model.messages.solvers import Scores
from ward_model.problems.period.problem import Rows, Score


class Shift(NamedTuple):
    minutes: int
    not_before: frozenset[str]  # the shifts that may not follow it


class Employee(NamedTuple):
    """Every field is a hard rule. A shift that `most_shifts` leaves out has no limit."""

    most_shifts: Mapping[str, int]
    most_minutes: int
    least_minutes: int
    longest_run: int
    shortest_run: int
    shortest_break: int
    most_weekends: int
    days_off: frozenset[int] = frozenset()


class ShiftRequest(NamedTuple):
    employee: str
    day: int
    shift: str
    weight: int


class Requirement(NamedTuple):
    day: int
    shift: str
    wanted: int
    under: int
    over: int


@dataclass(frozen=True)
class CurtoisQu:
    """Day 0 is a Monday. `shifts` and `staff` are by their ids, in the file's order."""

    days: int
    shifts: Mapping[str, Shift]
    staff: Mapping[str, Employee]
    on_requests: Sequence[ShiftRequest]
    off_requests: Sequence[ShiftRequest]
    cover: Sequence[Requirement]

    def score(self, rows: Rows) -> Score:
        """One row an employee, in which any code that is not a shift's is a day off."""
        row_of = dict(zip(self.staff, rows, strict=True))
        cost = sum(
            wish.weight
            for wish in self.on_requests
            if row_of[wish.employee][wish.day] != wish.shift
        )
        cost += sum(
            wish.weight
            for wish in self.off_requests
            if row_of[wish.employee][wish.day] == wish.shift
        )
        on_duty = [Counter(row[day] for row in rows) for day in range(self.days)]
        for line in self.cover:
            spare = on_duty[line.day][line.shift] - line.wanted
            cost += line.over * spare if spare > 0 else line.under * -spare
        breaches = [
            Scores.EMPLOYEE(name=name, what=breach).text
            for name, employee in self.staff.items()
            for check in (self._amounts, self._order, self._runs)
            for breach in check(employee, row_of[name])
        ]
        return Score(cost, breaches)

    def _amounts(self, employee: Employee, row: Sequence[str]) -> Iterator[Message]:
        uses = Counter(code for code in row if code in self.shifts)
        for code, count in uses.items():
            if count > (most := employee.most_shifts.get(code, count)):
                yield Scores.TOO_MANY_SHIFTS(count=count, code=code, most=most)
        minutes = sum(self.shifts[code].minutes * count for code, count in uses.items())
        if minutes > employee.most_minutes:
            yield Scores.TOO_MANY_MINUTES(minutes=minutes, most=employee.most_minutes)
        if minutes < employee.least_minutes:
            yield Scores.TOO_FEW_MINUTES(minutes=minutes, least=employee.least_minutes)
        worked = [day for day, code in enumerate(row) if code in self.shifts]
        weekends = len({day // 7 for day in worked if day % 7 >= 5})
        if weekends > employee.most_weekends:
            yield Scores.TOO_MANY_WEEKENDS(weekends=weekends, most=employee.most_weekends)
        for day in sorted(employee.days_off.intersection(worked)):
            yield Scores.DAY_OFF(day=day)

    def _order(self, _: Employee, row: Sequence[str]) -> Iterator[Message]:
        for day, (before, after) in enumerate(pairwise(row), start=1):
            if before in self.shifts and after in self.shifts[before].not_before:
                yield Scores.SUCCESSION(shift=after, day=day, before=before)

    def _runs(self, employee: Employee, row: Sequence[str]) -> Iterator[Message]:
        """A shortest run does not bind where it touches either end of the period."""
        first = 0
        for working, run in groupby(code in self.shifts for code in row):
            length = len(list(run))
            shortest = employee.shortest_run if working else employee.shortest_break
            if working and length > employee.longest_run:
                yield Scores.LONG_RUN(length=length, first=first, most=employee.longest_run)
            if length < shortest and first > 0 and first + length < self.days:
                sentence = Scores.SHORT_RUN if working else Scores.SHORT_BREAK
                yield sentence(length=length, first=first, least=shortest)
            first += length
