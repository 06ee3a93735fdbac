"""The cover rows, as the kernels read them."""

from collections import defaultdict

import numpy as np

from stage2_ga.period.graph import UNIT, Indices
from ward_model.problems.patterns import Ints
from ward_model.problems.period.problem import PeriodProblem
from ward_model.problems.period.terms import Cover

IDLE = 0  # a row that asks for nothing, with which lists of rows are padded
TOP_PRICE = UNIT << 24  # stands in for the price of breaking a hard row

Entry = tuple[int, int, int]  # a row, and the date and the code of a cell that it counts


def cover_rows(problem: PeriodProblem) -> Ints:
    """The idle row, and then the problem's."""
    nurses = problem.num_nurses
    return np.array([(0, 0, 0, 0), *(_row(line, nurses) for line in problem.cover)], np.int64)


def rows_by_cell(problem: PeriodProblem) -> list[Indices]:
    """For each nurse, the rows that count her, by date and code. Like nurses share one table."""
    columns = {code: column for column, code in enumerate(problem.codes)}
    entries: dict[frozenset[int] | None, list[Entry]] = defaultdict(list)  # by whom they count
    for row, line in enumerate(problem.cover, start=IDLE + 1):
        for codes, team in line.teams:
            entries[team] += [(row, line.date, columns[code]) for code in codes]
    teams: list[list[frozenset[int] | None]] = [[] for _ in problem.nurses]
    for team in entries:
        for nurse in range(problem.num_nurses) if team is None else team:
            teams[nurse].append(team)
    kinds = list(map(tuple, teams))
    tables = {
        kind: _table(problem, sorted(entry for team in kind for entry in entries[team]))
        for kind in dict.fromkeys(kinds)
    }
    depth = max((table.shape[2] for table in tables.values()), default=1)
    for kind, table in tables.items():
        tables[kind] = np.pad(table, ((0, 0), (0, 0), (0, depth - table.shape[2])))
    return [tables[kind] for kind in kinds]


def _row(line: Cover, nurses: int) -> tuple[int, int, int, int]:
    under, over = (
        TOP_PRICE if price is None else price * UNIT for price in (line.under, line.over)
    )
    if line.most is None:
        return line.least, max(line.least, nurses), under if line.least else 0, 0
    return line.least, line.most, under if line.least else 0, over


def _table(problem: PeriodProblem, entries: list[Entry]) -> Indices:
    lists: dict[tuple[int, int], list[int]] = defaultdict(list)
    for row, date, column in entries:
        lists[date, column].append(row)
    depth = max(map(len, lists.values()), default=1)
    table = np.full((problem.days, len(problem.codes), depth), IDLE, np.uint32)
    for (date, column), rows in lists.items():
        table[date, column, : len(rows)] = rows
    return table
