"""What each term means: the cost of given rows, read straight off them."""

from collections import abc

from ward_model.problems.period.terms import BARRED, Cover, Mix, Sequence, Terms, Total, cost_at

CodeList = abc.Sequence[str]


def cost_by_terms(
    codes: CodeList,
    nurses: abc.Sequence[Terms],
    cover: abc.Sequence[Cover],
    rows: abc.Sequence[CodeList],
) -> int | None:
    """The whole roster's cost, or None if it breaks a hard term or cover row."""
    own = (row_cost(codes, terms, row) for terms, row in zip(nurses, rows, strict=True))
    return _sum([*own, *(cost_at(line, count_of(line, rows)) for line in cover)])


def row_cost(codes: CodeList, terms: Terms, row: CodeList) -> int | None:
    """One nurse's cost, or None if the row breaks a hard term of hers."""
    cells = [int(terms.costs[date, codes.index(code)]) for date, code in enumerate(row)]
    if BARRED in cells or not all(counts_of(mix, row) in mix.allowed for mix in terms.mixes):
        return None
    sequences = (_sequence_cost(sequence, row) for sequence in terms.sequences)
    totals = (cost_at(total, value_of(total, row)) for total in terms.totals)
    return _sum([*cells, *sequences, *totals])


def occurrences(sequence: Sequence, row: CodeList) -> list[int]:
    """The dates on which it begins."""
    starts = list(sequence.starts_within(len(row)))
    for offset, step in enumerate(sequence.steps):
        starts = [start for start in starts if row[start + offset] in step]
    return starts


def _sequence_cost(sequence: Sequence, row: CodeList) -> int | None:
    starts = occurrences(sequence, row)
    if sequence.cost is None:
        return None if starts else 0
    return sequence.cost * len(starts)


def value_of(total: Total, row: CodeList) -> int:
    amounts = dict(total.amounts)
    if not total.per_stretch:
        value = sum([amounts.get(row[date], 0) for date in total.window])
        for sequence in total.sequences:
            value += len(occurrences(sequence, row))
        return value
    return sum(max(amounts.get(row[date], 0) for date in dates) for dates in total.stretches)


def counts_of(mix: Mix, row: CodeList) -> tuple[int, ...]:
    return tuple(sum(row[date] in kind for date in mix.window) for kind in mix.kinds)


def count_of(cover: Cover, rows: abc.Sequence[CodeList]) -> int:
    count, date = 0, cover.date
    for codes, team in cover.teams:
        counted = rows if team is None else map(rows.__getitem__, team)
        count += sum([row[date] in codes for row in counted])
    return count


def _sum(costs: list[int | None]) -> int | None:
    return None if None in costs else sum(cost or 0 for cost in costs)
