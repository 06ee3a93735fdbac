"""A period problem as an integer program: a binary for each cell that a nurse may have.

Each family of terms has a function that adds it. The public functions give the sums that those
limit or price, so that the search for a best effort can count breaches of the same sums.
"""

import math
from collections import abc

from ward_model.problems.period.problem import PeriodProblem
from ward_model.problems.period.terms import BARRED, Cover, Mix, Sequence, Terms, Total
from ward_model.solving.deadline import NEVER, Deadline
from ward_model.solving.exact.program import Column, Formulation, Program, Sum, Values, sum_of

DateCells = dict[str, Column]  # one nurse's binaries on one date, by code
Line = list[DateCells]  # by date


def period_program(problem: PeriodProblem, deadline: Deadline = NEVER) -> Formulation:
    """Raises `TimeoutError` if the deadline comes first."""
    program, codes = Program(), problem.codes
    lines = [_add_nurse(program, codes, terms, deadline) for terms in problem.nurses]
    for cover in problem.cover:
        deadline.check()
        _add_limits(program, count_of(lines, cover), cover, size_of(lines, cover))

    def decode(values: Values) -> list[list[int]]:
        places = {code: place for place, code in enumerate(codes)}
        return [[places[code] for code in codes_of(line, values, codes[0])] for line in lines]

    def encode(solution: abc.Sequence[abc.Sequence[int]]) -> list[Column]:
        return [
            cells[codes[place]]
            for line, places in zip(lines, solution, strict=True)
            for cells, place in zip(line, places, strict=True)
        ]

    return Formulation(program, decode, encode)


def codes_of(line: Line, values: Values, default: str) -> list[str]:
    """Her code on each date. A solver that was killed as it wrote may have left a date without."""
    return [next((code for code in cells if values[cells[code]]), default) for cells in line]


def having(dates: abc.Iterable[DateCells], codes: abc.Container[str]) -> Sum:
    """How many of these dates, of one nurse or of several, have one of the codes."""
    return Sum({column: 1 for cells in dates for code, column in cells.items() if code in codes})


def count_of(lines: abc.Sequence[Line], cover: Cover) -> Sum:
    return sum_of(
        having([lines[nurse][cover.date] for nurse in _members(lines, team)], codes)
        for codes, team in cover.teams
    )


def size_of(lines: abc.Sequence[Line], cover: Cover) -> int:
    """The nurses that it could count."""
    return sum(len(_members(lines, team)) for _, team in cover.teams)


def _members(lines: abc.Sequence[Line], team: frozenset[int] | None) -> abc.Sequence[int]:
    return range(len(lines)) if team is None else sorted(team)


def amount_of(program: Program, line: Line, total: Total) -> Sum:
    """The total's sum. Stretches and sequences may come out too high, unless it has a least."""
    if total.per_stretch:
        stretches = (
            [having([line[date]], total.codes) for date in dates] for dates in total.stretches
        )
        return sum_of(_any_of(program, worked, total.least > 0) for worked in stretches)
    amounts = dict(total.amounts)
    window = (line[date].items() for date in total.window)
    by_codes = Sum(
        {column: amounts[code] for cells in window for code, column in cells if code in amounts}
    )
    occurrences = (
        [having([line[date]], step) for date, step in enumerate(sequence.steps, start)]
        for sequence in total.sequences
        for start in sequence.starts_within(len(line))
    )
    return sum_of([by_codes, *(_all_of(program, steps, total.least > 0) for steps in occurrences)])


def mix_shortfalls(line: Line, mix: Mix, chosen: abc.Sequence[Sum]) -> abc.Iterator[Sum]:
    """For each kind, the count in the chosen mix less hers. `chosen` has a binary for each mix."""
    for place, kind in enumerate(mix.kinds):
        options = zip(mix.allowed, chosen, strict=True)
        owed = sum_of(counts[place] * is_chosen for counts, is_chosen in options)
        yield owed - having([line[date] for date in mix.window], kind)


def _add_nurse(
    program: Program, codes: abc.Sequence[str], terms: Terms, deadline: Deadline
) -> Line:
    line = [_add_date(program, codes, costs) for costs in terms.costs.tolist()]
    for sequence in terms.sequences:
        deadline.check()
        _add_sequence(program, line, sequence)
    for total in terms.totals:
        deadline.check()
        amount = amount_of(program, line, total)
        _add_limits(
            program, amount, total, len(amount.terms) if total.per_stretch else total.ceiling
        )
    for mix in terms.mixes:
        _add_mix(program, line, mix)
    return line


def _add_date(program: Program, codes: abc.Sequence[str], costs: list[int]) -> DateCells:
    """She has exactly one of the codes that are not barred."""
    allowed = {code: cost for code, cost in zip(codes, costs, strict=True) if cost != BARRED}
    columns = program.binaries(list(allowed.values()))
    cells = dict(zip(allowed, columns, strict=True))
    program.add(Sum.of(cells.values()).between(1, 1))
    return cells


def _add_sequence(program: Program, line: Line, sequence: Sequence) -> None:
    """From each start, not every step matches, unless a priced binary says that it does."""
    for start in sequence.starts_within(len(line)):
        matches, most = dict[Column, int](), len(sequence.steps) - 1
        for date, step in enumerate(sequence.steps, start):
            cells = line[date]
            inside = {column: 1 for code, column in cells.items() if code in step}
            if not inside:
                break
            if 2 * len(inside) <= len(cells):
                matches |= inside
            else:  # it takes fewer terms to say that she has none of the other codes
                matches |= {column: -1 for code, column in cells.items() if code not in step}
                most -= 1
        else:
            if sequence.cost is not None:
                (occurs,) = program.variable(cost=sequence.cost).terms
                matches[occurs] = -1
            program.add(Sum(matches).between(None, most))


def _add_mix(program: Program, line: Line, mix: Mix) -> None:
    """One of the allowed mixes is chosen, and sets the count of each kind."""
    chosen = [program.variable() for _ in mix.allowed]
    program.add(sum_of(chosen) == 1)
    for shortfall in mix_shortfalls(line, mix, chosen):
        program.add(shortfall == 0)


def _any_of(program: Program, parts: abc.Sequence[Sum], exactly: bool) -> Sum:
    """A binary that is 1 if any of these parts is and, if `exactly`, only then."""
    used = program.variable()
    for part in parts:
        if part.terms:
            program.add(part <= used)
    if exactly:
        program.add(sum_of(parts) >= used)
    return used


def _all_of(program: Program, parts: abc.Sequence[Sum], exactly: bool) -> Sum:
    """A binary that is 1 if all of these parts are and, if `exactly`, only then."""
    if not all(part.terms for part in parts):
        return Sum({})
    occurs = program.variable()
    program.add(sum_of(parts) <= occurs + (len(parts) - 1))
    for part in parts if exactly else ():
        program.add(part >= occurs)
    return occurs


def _add_limits(program: Program, amount: Sum, limits: Total | Cover, ceiling: int) -> None:
    """Keep the amount, from 0 to `ceiling`, within its limits. A soft one gets a priced slack."""
    least = limits.least or None
    most = None if limits.most is None or limits.most >= ceiling else limits.most
    if least is None and most is None:
        return
    if least and limits.under is not None:
        amount += program.variable(least, cost=limits.under)
    if most is not None and limits.over is not None:
        amount -= program.variable(ceiling - most, cost=limits.over)
    if (unit := math.gcd(*amount.terms.values())) > 1:  # in whole units, the limits round inwards
        amount = Sum({column: factor // unit for column, factor in amount.terms.items()})
        least, most = least and -(-least // unit), most and most // unit
    if least is not None and most is not None and least > most:  # CP-SAT refuses an empty range
        program.add(amount >= least)
        program.add(amount <= most)
    else:
        program.add(amount.between(least, most))
