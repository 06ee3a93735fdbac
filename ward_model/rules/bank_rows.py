"""Bank work packed first-fit into rows that one person could each work, for either method."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from ward_model.roster.model import Row
from ward_model.rules.cover import Role
from ward_model.shifts import OFF


class Block(NamedTuple):
    """Codes that go to one bank nurse, from a `first` date: a shift, or a whole week."""

    role: Role
    first: int
    codes: tuple[str, ...]


# Whether a row's nurse may work a line of codes, in which this block is new.
MayWork = Callable[[Row, Sequence[str], Block], bool]


def packed(
    blocks: Iterable[Block],
    may_work: MayWork,
    days: int,
    standing: Sequence[Row] = (),
    staff: Iterable[str] = (),
) -> list[Row]:
    """Each block goes to the first unnamed bank row of its role that can take it, or a new one.

    Returns the `standing` rows and then the new ones, which take no id of theirs or the `staff`'s.
    """
    taken = {*staff, *(row.nurse for row in standing)}
    names = (name for number in count(1) if (name := f"bank-{number}") not in taken)
    rows, lines = defaultdict[Role, list[Row]](list), dict[str, list[str]]()
    everyone = list(standing)
    for row in (row for row in standing if row.is_unnamed_bank):
        rows[Role(row.grade, row.groups)].append(row)
        lines[row.nurse] = list(row.shifts)

    tried: dict[Block, int] = {}  # a row that is no use for a block is none for its twin
    for block in blocks:
        in_role, dates = rows[block.role], slice(block.first, block.first + len(block.codes))
        free = [OFF] * len(block.codes)
        for index in count(tried.get(block, 0)):
            if index == len(in_role):
                row = Row(
                    next(names), block.role.grade, (OFF,) * days, True, groups=block.role.groups
                )
                in_role.append(row)
                everyone.append(row)
                lines[row.nurse] = list(row.shifts)
            line = lines[in_role[index].nurse]
            if line[dates] == free:
                line[dates] = block.codes
                if may_work(in_role[index], line, block):
                    tried[block] = index + 1
                    break
                line[dates] = free
    filled = (replace(row, shifts=tuple(lines.get(row.nurse, row.shifts))) for row in everyone)
    # A name that history rules out may have been tried and left empty.
    return [row for row in filled if row.nurse in taken or set(row.shifts) != {OFF}]
