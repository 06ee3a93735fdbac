"""The checks that a period problem runs on itself."""

from collections import Counter, abc, defaultdict
from itertools import chain
from numbers import Integral

from ward_model import limits
from ward_model.errors import Fault, InputError, distinct, suggestion
from ward_model.messages.message import Message
from ward_model.messages.solvers import PeriodProblems
from ward_model.problems.period.terms import (
    BARRED,
    CodeSet,
    Cover,
    Dates,
    Mix,
    Sequence,
    Terms,
    Total,
)

Messages = abc.Iterator[Message]


def size_fault(nurses: int, days: int, shifts: int) -> Message | None:
    """Why a problem of this size is refused, if it is. Readers ask before they fill any table."""
    if not 1 <= days <= limits.MAX_PERIOD_DAYS:
        return PeriodProblems.DAYS(days=days, most=limits.MAX_PERIOD_DAYS)
    if not 1 <= shifts <= limits.MAX_SHIFTS:
        return PeriodProblems.SHIFTS(shifts=shifts, most=limits.MAX_SHIFTS)
    if nurses > limits.MAX_PROBLEM_NURSES:
        return PeriodProblems.NURSES(nurses=nurses, most=limits.MAX_PROBLEM_NURSES)
    if (cells := nurses * days * (shifts + 1)) > limits.MAX_CELLS:
        most = limits.MAX_CELLS
        return PeriodProblems.CELLS(nurses=nurses, days=days, shifts=shifts, cells=cells, most=most)
    return None


def check_problem(
    days: int, codes: tuple[str, ...], nurses: abc.Sequence[Terms], cover: abc.Sequence[Cover]
) -> None:
    """Raise one `InputError` with every fault."""
    if message := size_fault(len(nurses), days, len(codes) - 1):
        raise InputError(message)
    if len(set(codes)) < len(codes) or not all(isinstance(code, str) and code for code in codes):
        raise InputError(PeriodProblems.SHARED_CODE(off=codes[0]))
    if len(cover) > limits.MAX_COVER_ROWS:
        raise InputError(PeriodProblems.COVER_ROWS(most=limits.MAX_COVER_ROWS))
    checks = _Checks(days, codes, len(nurses))
    faults = [Fault(f"nurse {nurse.name}", why) for nurse in nurses for why in checks.nurse(nurse)]
    faults += [
        Fault(f"cover[{i}]", why) for i, row in enumerate(cover) for why in checks.cover(row)
    ]
    faults += [
        Fault(f"date {date}, {code}", PeriodProblems.ROWS_A_CELL(most=limits.MAX_ROWS_A_CELL))
        for date, code in crowded_cells(cover, len(nurses))
    ]
    if faults:
        raise InputError(distinct(faults))


def crowded_cells(cover: abc.Sequence[Cover], nurses: int) -> list[tuple[int, str]]:
    """Each date and code on which some one nurse counts in too many cover rows."""
    teams = defaultdict(list)
    for line in cover:
        for codes, team in line.teams:
            for code in codes:
                teams[line.date, code].append(range(nurses) if team is None else team)
    return [
        cell
        for cell, counted in teams.items()
        if len(counted) > limits.MAX_ROWS_A_CELL
        and max(Counter(chain(*counted)).values(), default=0) > limits.MAX_ROWS_A_CELL
    ]


def dearest_row(terms: Terms) -> int:
    """No legal row of hers costs more than this."""
    days = len(terms.costs)
    cells = int(terms.costs.max(axis=1).clip(0).sum())
    sequences = sum((one.cost or 0) * days for one in terms.sequences)
    return cells + sequences + sum(dearest_value(one, one.ceiling) for one in terms.totals)


def dearest_value(limit: Total | Cover, ceiling: int) -> int:
    """The most that a total or a cover row can cost, with values from 0 to `ceiling`."""
    above = 0 if limit.most is None else ceiling - limit.most
    return max((limit.under or 0) * limit.least, (limit.over or 0) * above)


class _Checks:
    def __init__(self, days: int, codes: tuple[str, ...], nurses: int) -> None:
        self._days, self._codes, self._nurses = days, codes, nurses
        self._sound: set[object] = set()  # like nurses share terms, and cover rows their nurses

    def nurse(self, terms: Terms) -> Messages:
        listed: list[Sequence | Total | Mix] = [*terms.sequences, *terms.totals, *terms.mixes]
        if terms.costs.shape != (self._days, len(self._codes)):
            yield PeriodProblems.COSTS_SHAPE(days=self._days, codes=len(self._codes))
        elif terms.costs.min() < BARRED or terms.costs.max() > limits.MAX_COST:
            yield PeriodProblems.CELL_COST(most=limits.MAX_COST, barred=BARRED)
        elif len(listed) > limits.MAX_TERMS:
            yield PeriodProblems.TERMS(terms=len(listed), most=limits.MAX_TERMS)
        elif faults := [why for term in listed for why in self._term(term)]:
            yield from faults
        elif dearest_row(terms) > limits.MAX_TOTAL:
            yield PeriodProblems.TOO_DEAR(most=limits.MAX_TOTAL)

    def cover(self, line: Cover) -> Messages:
        yield from self._within((line.date,))
        yield from _limits(line, limits.MAX_PROBLEM_NURSES)
        for codes, team in line.teams:
            yield from self._known(codes)
            if team and team not in self._sound:
                if not all(_is_whole(nurse, self._nurses - 1) for nurse in team):
                    yield PeriodProblems.NURSE_PLACES(last=self._nurses - 1)
                self._sound.add(team)
        teams = [range(self._nurses) if team is None else team for _, team in line.teams]
        if line.also and len(set(chain(*teams))) < sum(map(len, teams)):
            yield PeriodProblems.COUNTED_TWICE()

    def _term(self, term: Sequence | Total | Mix) -> list[Message]:
        if term in self._sound:
            return []
        if isinstance(term, Sequence):
            faults = list(self._sequence(term))
        else:
            faults = list(self._total(term) if isinstance(term, Total) else self._mix(term))
        if not faults:
            self._sound.add(term)
        return faults

    def _sequence(self, sequence: Sequence) -> Messages:
        if not 1 <= len(sequence.steps) <= limits.MAX_PERIOD_DAYS:
            yield PeriodProblems.STEPS(most=limits.MAX_PERIOD_DAYS)
        yield from self._known(frozenset().union(*sequence.steps))
        yield from self._within(sequence.starts or ())
        yield from _price(sequence.cost)

    def _total(self, total: Total) -> Messages:
        yield from self._known(total.codes)
        yield from self._within(total.window)
        yield from _limits(total, limits.MAX_TOTAL)
        for sequence in total.sequences:
            yield from self._sequence(sequence)
        if total.sequences and total.per_stretch:
            yield PeriodProblems.STRETCHES_OF_SEQUENCES()
        largest = 1 if total.per_stretch else limits.MAX_COST
        if not all(_is_whole(amount, largest) for _, amount in total.amounts):
            yield PeriodProblems.AMOUNTS(most=largest)

    def _mix(self, mix: Mix) -> Messages:
        yield from self._known(frozenset().union(*mix.kinds))
        yield from self._within(mix.window)
        size = len(mix.kinds)
        if (len(mix.window) + 1) ** size > limits.MAX_TOTAL:
            yield PeriodProblems.MIX_KINDS()
        whole = all(_is_whole(n, limits.MAX_PERIOD_DAYS) for counts in mix.allowed for n in counts)
        if not mix.allowed or not whole or any(len(counts) != size for counts in mix.allowed):
            yield PeriodProblems.MIX_COUNTS()

    def _known(self, codes: CodeSet) -> Messages:
        for code in sorted(map(str, codes.difference(self._codes))):
            yield PeriodProblems.UNKNOWN_CODE(code=code, cure=suggestion(code, self._codes))

    def _within(self, dates: Dates) -> Messages:
        if dates and not all(_is_whole(date, self._days - 1) for date in (dates[0], dates[-1])):
            yield PeriodProblems.DATES(last=self._days - 1)


def _limits(limit: Total | Cover, largest: int) -> Messages:
    most = limit.least if limit.most is None else limit.most
    if not (_is_whole(limit.least, largest) and _is_whole(most, largest) and limit.least <= most):
        yield PeriodProblems.LIMITS(most=largest)
    yield from _price(limit.under)
    yield from _price(limit.over)


def _price(price: int | None) -> Messages:
    if price is not None and not _is_whole(price, limits.MAX_COST):
        yield PeriodProblems.PRICE(most=limits.MAX_COST)


def _is_whole(value: object, most: int) -> bool:
    return isinstance(value, int | Integral) and 0 <= int(value) <= most
