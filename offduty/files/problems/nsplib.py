"""NSPLib (Vanhoucke and Maenhout): a .nsp file of cover and costs, and a .gen file of rules."""

import numpy as np

from offduty.files.disk import AnyPath, read_bytes
from offduty.files.problems.lines import LineReader, whole_up_to
from offduty.files.text import decode
from ward_model import limits
from ward_model.errors import Fault, InputError
from ward_model.messages.message import Message
from ward_model.messages.problem_files import NsplibFile, ProblemFiles
from ward_model.problems.patterns import Ints, Problem, listed_problem
from ward_model.problems.period.problem import PeriodProblem
from ward_model.problems.period.validation import size_fault
from ward_model.problems.public.nsplib import Nsplib
from ward_model.problems.public.nsplib_terms import period_problem
from ward_model.problems.shift_model import MAX_DAYS, ShiftModel, ShiftRules, Span

SHORTFALL_PRICE = 100
MAX_NUMBER = limits.MAX_COST // MAX_DAYS  # so that a whole week's cost stays within the limit
MAX_BYTES = 4 * 2**20


class _Numbers(LineReader):
    """A file's whole numbers, in order."""

    groups_repeats = False

    def __init__(self, path: AnyPath) -> None:
        super().__init__(decode(read_bytes(path, MAX_BYTES), str(path)), str(path))
        self.values: list[int] = []
        self.line_of: list[int] = []  # each value
        for line, words in enumerate(self.lines, start=1):
            for word in words.split():
                if (value := whole_up_to(word, MAX_NUMBER)) is None:
                    cure = ProblemFiles.GIVE_WHOLE(least=0, most=MAX_NUMBER)
                    self.fault_at(line, ProblemFiles.WILL_NOT_DO(value=f'"{word[:20]}"', cure=cure))
                self.values.append(value or 0)
                self.line_of.append(line)

    def fault_in(self, index: int, message: Message) -> None:
        self.fault_at(self.line_of[index], message)

    def header(self, *names: str) -> list[int]:
        """The sizes that open the file. The last two are its days and its shifts."""
        sizes = self.values[: len(names)]
        if len(sizes) < len(names) or 0 in sizes[-2:]:
            fault = Fault("line 1", NsplibFile.NO_SIZES(sizes=names))
            raise InputError([fault, *self.faults[:5]], self.source)
        place, (days, shifts) = f"line {self.line_of[0]}", sizes[-2:]
        if days > MAX_DAYS:
            if cause := size_fault(sizes[0] if len(sizes) > 2 else 0, days, shifts - 1):
                self.refuse(place, cause)
        elif not 1 <= days * (shifts - 1) <= limits.MAX_SLOTS:
            self.refuse(place, NsplibFile.BAD_SIZE(days=days, shifts=shifts, most=limits.MAX_SLOTS))
        return sizes

    def expect(self, needed: int, sizes: Message) -> None:
        if (found := len(self.values)) != needed:
            message = NsplibFile.WRONG_LENGTH(found=found, sizes=sizes, needed=needed)
            self.fault_in(min(needed, found - 1), message)
            self.stop_at_faults()

    def span(self, index: int, rule: Message) -> Span:
        least, most = self.values[index : index + 2]
        if least > most:
            self.fault_in(index, NsplibFile.BACKWARDS(rule=rule, least=least, most=most))
        return Span(least, most)


def read_nsplib(path: AnyPath, case: AnyPath) -> Problem | PeriodProblem:
    """The problem that a .nsp file makes under a .gen file's rules."""
    try:
        cover, costs = _read_instance(_Numbers(path))
    except InputError as error:
        raise _with_case_faults(error, case) from None
    days, rules = _read_case(_Numbers(case))
    if (days, len(rules.shift_runs)) != cover.shape:
        message = NsplibFile.OTHER_CASE(
            case_days=days,
            case_shifts=len(rules.shift_runs) + 1,
            path=path,
            days=costs.shape[1],
            shifts=costs.shape[2],
        )
        raise InputError(message, str(case))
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
        more = [Fault(f"case {case}, {f.place}".rstrip(", "), f.what) for f in other.faults]
        return InputError([*error.faults, *more], error.source)
    return error


def _read_instance(numbers: _Numbers) -> tuple[Ints, Ints]:
    nurses, days, shifts = numbers.header("nurses", "days", "shifts")
    if nurses > limits.MAX_PROBLEM_NURSES:
        numbers.fault_in(0, NsplibFile.TOO_MANY_NURSES(most=limits.MAX_PROBLEM_NURSES))
    cells, sizes = days * shifts, NsplibFile.INSTANCE_SIZES(nurses=nurses, days=days, shifts=shifts)
    numbers.expect(3 + cells * (nurses + 1), sizes)
    for cell, needed in enumerate(numbers.values[3 : 3 + cells]):
        if needed and cell % shifts == shifts - 1:
            numbers.fault_in(3 + cell, NsplibFile.COVER_ON_DAY_OFF())
        elif needed > limits.MAX_PROBLEM_NURSES:
            numbers.fault_in(3 + cell, NsplibFile.TOO_MUCH_COVER(most=limits.MAX_PROBLEM_NURSES))
    numbers.stop_at_faults()
    tables = np.array(numbers.values[3:], np.int64).reshape(nurses + 1, days, shifts)
    return tables[0, :, :-1], tables[1:]


def _read_case(numbers: _Numbers) -> tuple[int, ShiftRules]:
    days, shifts = numbers.header("days", "shifts")
    numbers.expect(6 + 4 * shifts, NsplibFile.CASE_SIZES(shifts=shifts))
    working = range(1, shifts)  # the day off's own row is ignored
    rules = ShiftRules(
        days_worked=numbers.span(2, NsplibFile.DAYS_WORKED()),
        working_run=numbers.span(4, NsplibFile.WORKING_RUN()),
        shift_runs=tuple(numbers.span(2 + 4 * s, NsplibFile.SHIFT_RUN(shift=s)) for s in working),
        shift_uses=tuple(numbers.span(4 + 4 * s, NsplibFile.SHIFT_USES(shift=s)) for s in working),
    )
    numbers.stop_at_faults()
    return days, rules
