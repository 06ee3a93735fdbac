"""The whole week as one integer program: earlies, lates and nights together."""

from collections.abc import Iterator, Sequence

from ward_model.shifts import EARLY, LATE, NIGHT, WORKED
from ward_model.solving.deadline import NEVER, Deadline
from ward_model.solving.exact.cpsat import CpSat, search_settings
from ward_model.solving.exact.program import Program, Sum, sum_of
from ward_model.weekly.bank import BankSlot
from ward_model.weekly.matcher import rest_of
from ward_model.weekly.patterns import load_of
from ward_model.weekly.week import NurseWeek, Week, WeekLine

SETTINGS = {**search_settings("direct", presolve=True), "max_presolve_iterations": 1}


class WeekModel:
    """The hard rules of one week, and the `solver` that minimises objectives over them in turn.

    `chosen[nurse][pattern]` and `cells[nurse][day][shift]` are binaries. With `open_bank`, any
    shift may be given to bank staff of any grade, and `bank` counts those. Building the model
    raises `TimeoutError` at the deadline.
    """

    def __init__(self, week: Week, *, open_bank: bool = False, deadline: Deadline = NEVER) -> None:
        self.week, self.deadline = week, deadline
        self.program = Program()
        self.solver = CpSat(self.program, SETTINGS)
        self.chosen = [self._add_patterns(nurse) for nurse in week.staff]
        self.cells = [self._add_cells(*pair) for pair in zip(week.staff, self.chosen, strict=True)]
        self.bank = {
            (day, code, grade): self.program.variable(week.demand[code][-1][day])
            for day in range(7)
            if open_bank
            for code in WORKED
            for grade in range(week.num_grades)
        }
        self._add_cover()
        self._add_weekly_totals()
        self._add_rest()

    def on_duty(self, day: int, code: str, lowest: int) -> Sum:
        """Nurses of this grade or higher in one shift."""
        staff = zip(self.week.staff, self.cells, strict=True)
        working = [cells[day][code] for nurse, cells in staff if nurse.grade <= lowest]
        booked = [self.bank[day, code, grade] for grade in range(lowest + 1) if self.bank]
        return sum_of(working + booked)

    def headcount(self, slot: int) -> Sum:
        """All nurses on one of the seven days, or the seven nights."""
        codes = (EARLY, LATE) if slot < 7 else (NIGHT,)
        return sum_of(self.on_duty(slot % 7, code, self.week.num_grades - 1) for code in codes)

    def successions(self, first: str, second: str) -> Iterator[Sum]:
        """For each nurse and day, a sum that is 2 if she works `second` the day after `first`."""
        for nurse, cells in zip(self.week.staff, self.cells, strict=True):
            yield cells[0][second] + int(nurse.before == first)
            for day in range(1, 7):
                yield cells[day - 1][first] + cells[day][second]

    def at_least(self, amount: Sum | int, most: int) -> Sum:
        """A new variable from 0 to `most` that is at least the amount."""
        variable = self.program.variable(most)
        self.program.add(variable >= amount)
        return variable

    def start_from(self, rows: Sequence[WeekLine]) -> None:
        for cells, codes in zip(self.cells, rows, strict=True):
            for cell, code in zip(cells, codes, strict=True):
                for shift, works in cell.items():
                    self.solver.hint |= dict.fromkeys(works.terms, int(shift == code))

    def rows(self) -> list[WeekLine]:
        """Each nurse's codes in the incumbent."""
        return [
            tuple(
                next((code for code, works in cell.items() if self.solver.value(works)), idle)
                for cell, idle in zip(cells, nurse.idle, strict=True)
            )
            for nurse, cells in zip(self.week.staff, self.cells, strict=True)
        ]

    def bank_shifts(self) -> list[BankSlot]:
        value = self.solver.value
        return [shift for shift, booked in self.bank.items() for _ in range(value(booked))]

    def _add_patterns(self, nurse: NurseWeek) -> dict[int, Sum]:
        self.deadline.check()
        chosen = {pattern: self.program.variable() for pattern in nurse.costs}
        self.program.add_exactly_one(chosen.values())
        return chosen

    def _add_cells(self, nurse: NurseWeek, chosen: dict[int, Sum]) -> list[dict[str, Sum]]:
        """She works the slots of her pattern, on shifts that she is allowed."""
        self.deadline.check()
        cells = [{code: self.program.variable() for code in WORKED} for _ in range(7)]
        for day, cell in enumerate(cells):
            for slot, works in ((day, cell[EARLY] + cell[LATE]), (7 + day, cell[NIGHT])):
                with_slot = (taken for pattern, taken in chosen.items() if pattern >> slot & 1)
                self.program.add(works == sum_of(with_slot))
            for code in sorted(set(WORKED) - nurse.allowed[day]):
                self.program.add(cell[code] == 0)
        return cells

    def _add_cover(self) -> None:
        for code, by_grade in self.week.demand.items():
            for grade, needed in enumerate(by_grade):
                for day in range(7):
                    self.program.add(self.on_duty(day, code, grade) >= needed[day])

    def _add_weekly_totals(self) -> None:
        """Stage 1's knapsack constraints. Cover implies them, but they make for better cuts."""
        staff = list(zip(self.week.staff, self.chosen, strict=True))
        for lowest, demand in enumerate(self.week.slot_demand()):
            for side, codes in enumerate(((EARLY, LATE), (NIGHT,))):
                worked = sum_of(
                    load_of(pattern)[side] * taken
                    for nurse, chosen in staff
                    if nurse.grade <= lowest
                    for pattern, taken in chosen.items()
                )
                booked = sum_of(
                    count
                    for (_, code, grade), count in self.bank.items()
                    if code in codes and grade <= lowest
                )
                self.program.add(worked + booked >= sum(demand[7 * side : 7 * side + 7]))

    def _add_rest(self) -> None:
        for banned in sorted(rest_of(self.week.ward).banned):
            for both in self.successions(*banned):
                self.program.add(both <= 1)
