"""NSPLib (Vanhoucke and Maenhout): a .nsp file of cover and costs, and a .gen file of rules."""

import re

import numpy as np

from offduty.files.disk import AnyPath, read_bytes
from offduty.files.text import decode
from ward_model import limits
from ward_model.errors import Fault, InputError
from ward_model.problems.patterns import Ints, Problem, listed_problem
from ward_model.problems.period.problem import PeriodProblem
from ward_model.problems.period.validation import size_fault
from ward_model.problems.public.nsplib import Nsplib
from ward_model.problems.public.nsplib_terms import period_problem
from ward_model.problems.shift_model import MAX_DAYS, ShiftModel, ShiftRules, Span

SHORTFALL_PRICE = 100
MAX_NUMBER = limits.MAX_COST // MAX_DAYS  # so that a whole week's cost stays within the limit
MAX_BYTES = 4 * 2**20

_WHOLE = re.compile(r"([0-9]{1,9})(?:\.0*)?")


class _Numbers:
    """A file's whole numbers with their lines, and the faults found in it so far."""

    def __init__(self, path: AnyPath) -> None:
        self.source = str(path)
        self.values: list[int] = []
        self.lines: list[int] = []
        self.faults: list[Fault] = []
        # Files from DOS may end with Ctrl-Z.
        text = decode(read_bytes(path, MAX_BYTES), self.source).rstrip().removesuffix("\x1a")
        for line, words in enumerate(text.splitlines(), start=1):
            for word in words.split():
                self.lines.append(line)
                match = _WHOLE.fullmatch(word)
                usable = match is not None and int(match[1]) <= MAX_NUMBER
                self.values.append(int(match[1]) if match and usable else 0)
                if not usable:
                    cure = f"Give a whole number from 0 to {MAX_NUMBER:,}."
                    self.fault(-1, f'"{word[:20]}" will not do. {cure}')

    def fault(self, index: int, message: str) -> None:
        self.faults.append(Fault(f"line {self.lines[index]}", message))

    def stop_on_faults(self) -> None:
        if self.faults:
            raise InputError(self.faults, self.source)

    def header(self, *names: str) -> list[int]:
        """The sizes that open the file. The last two are its days and its shifts."""
        sizes = self.values[: len(names)]
        if len(sizes) < len(names) or 0 in sizes[-2:]:
            message = f"Start the file with its numbers of {', '.join(names[:-1])} and shifts."
            raise InputError([Fault("line 1", message), *self.faults[:5]], self.source)
        days, shifts = sizes[-2:]
        cause: str | None = None
        if days > MAX_DAYS:
            cause = size_fault(sizes[0] if len(sizes) > 2 else 0, days, shifts - 1)
        elif not 1 <= days * (shifts - 1) <= limits.MAX_SLOTS:
            cause = (
                f"{days} days of {shifts} shifts will not do. Besides the day off, give 1 to "
                f"{limits.MAX_SLOTS} shifts in all."
            )
        if cause:
            raise InputError([Fault(f"line {self.lines[0]}", cause)], self.source)
        return sizes

    def expect(self, count: int, reason: str) -> None:
        if len(self.values) != count:
            self.fault(
                min(count, len(self.values) - 1),
                f"The file has {len(self.values):,} numbers, but {reason} need {count:,}. "
                "Check its first line, and that it is whole.",
            )
            self.stop_on_faults()

    def span(self, index: int, what: str) -> Span:
        span = Span(*self.values[index : index + 2])
        if span.least > span.most:
            self.fault(index, f"{what}: {span.least} is above {span.most}. Give the least first.")
        return span


def read_nsplib(path: AnyPath, case: AnyPath) -> Problem | PeriodProblem:
    """The problem that a .nsp file makes under a .gen file's rules: a period's, past a week."""
    try:
        cover, costs = _read_instance(_Numbers(path))
    except InputError as error:
        raise _with_case_faults(error, case) from None
    days, rules = _read_case(_Numbers(case))
    if (days, len(rules.shift_runs)) != cover.shape:
        raise InputError(
            f"It is for {days} days of {len(rules.shift_runs) + 1} shifts, but {path} has "
            f"{costs.shape[1]} days of {costs.shape[2]}. Use a case that matches.",
            str(case),
        )
    model = ShiftModel(cover, costs, rules)
    try:
        if days > MAX_DAYS:
            return period_problem(Nsplib(model, SHORTFALL_PRICE))
        return listed_problem(model, SHORTFALL_PRICE)
    except InputError as error:
        raise InputError(error.faults, str(case)) from None


def is_period_case(case: AnyPath) -> bool:
    return _Numbers(case).header("days", "shifts")[0] > MAX_DAYS


def _with_case_faults(error: InputError, case: AnyPath) -> InputError:
    """The .nsp file's faults and the case's too, so that both can be put right in one go."""
    try:
        _read_case(_Numbers(case))
    except InputError as other:
        more = [Fault(f"case {case}, {f.place}".rstrip(", "), f.message) for f in other.faults]
        return InputError([*error.faults, *more], error.source)
    return error


def _read_instance(numbers: _Numbers) -> tuple[Ints, Ints]:
    nurses, days, shifts = numbers.header("nurses", "days", "shifts")
    if nurses > limits.MAX_PROBLEM_NURSES:
        numbers.fault(0, f"Use {limits.MAX_PROBLEM_NURSES:,} nurses at most.")
    cells = days * shifts
    numbers.expect(3 + cells * (nurses + 1), f"{nurses} nurses, {days} days and {shifts} shifts")
    for cell, needed in enumerate(numbers.values[3 : 3 + cells]):
        if needed and cell % shifts == shifts - 1:
            numbers.fault(3 + cell, "The last shift is the day off. Give it a cover of 0.")
        elif needed > limits.MAX_PROBLEM_NURSES:
            numbers.fault(3 + cell, f"Ask for {limits.MAX_PROBLEM_NURSES:,} nurses at most.")
    numbers.stop_on_faults()
    tables = np.array(numbers.values[3:], np.int64).reshape(nurses + 1, days, shifts)
    return tables[0, :, :-1], tables[1:]


def _read_case(numbers: _Numbers) -> tuple[int, ShiftRules]:
    days, shifts = numbers.header("days", "shifts")
    numbers.expect(6 + 4 * shifts, f"the rules for {shifts} shifts")
    working = range(1, shifts)  # the day off's own row is ignored
    rules = ShiftRules(
        days_worked=numbers.span(2, "Days worked"),
        working_run=numbers.span(4, "Working days in a row"),
        shift_runs=tuple(numbers.span(2 + 4 * s, f"Shift {s} in a row") for s in working),
        shift_uses=tuple(numbers.span(4 + 4 * s, f"Uses of shift {s}") for s in working),
    )
    numbers.stop_on_faults()
    return days, rules
