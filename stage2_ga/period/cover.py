"""The cover rows, as the kernels read them."""

import numpy as np

from stage2_ga.period.graph import UNIT, Indices
from ward_model.problems.patterns import Ints
from ward_model.problems.period.problem import PeriodProblem
from ward_model.problems.period.terms import Cover

IDLE = 0  # a row that asks for nothing, with which lists of rows are padded
TOP_PRICE = UNIT << 24  # stands in for the price of breaking a hard row


def cover_rows(problem: PeriodProblem) -> Ints:
    """The idle row, and then the problem's."""
    nurses = problem.num_nurses
    return np.array([(0, 0, 0, 0), *(_row(line, nurses) for line in problem.cover)], np.int64)


def rows_by_cell(problem: PeriodProblem) -> list[Indices]:
    """For each nurse, the rows that count her, by date and code. Like nurses share one table."""
    groups = list({line.nurses for line in problem.cover} - {None})
    tables: dict[tuple[bool, ...], Indices] = {}
    kinds = [
        tuple(nurse in (group or ()) for group in groups) for nurse in range(problem.num_nurses)
    ]
    for nurse, kind in enumerate(kinds):
        if kind not in tables:
            tables[kind] = _table(problem, nurse)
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


def _table(problem: PeriodProblem, nurse: int) -> Indices:
    columns = {code: column for column, code in enumerate(problem.codes)}
    lists: dict[tuple[int, int], list[int]] = {}
    for row, line in enumerate(problem.cover, start=IDLE + 1):
        if line.nurses is None or nurse in line.nurses:
            for code in line.codes:
                lists.setdefault((line.date, columns[code]), []).append(row)
    depth = max(map(len, lists.values()), default=1)
    table = np.full((problem.days, len(columns), depth), IDLE, np.uint32)
    for (date, column), rows in lists.items():
        table[date, column, : len(rows)] = rows
    return table
