"""Stage 1 slot by slot, as an integer program, for what the knapsack's totals cannot see.

Both searches raise `TimeoutError` if the deadline comes first.
"""

import math
from collections import defaultdict
from typing import NamedTuple

from stage1_knapsack.spare import bearable
from ward_model.solving.deadline import Deadline
from ward_model.solving.exact.program import Program, Sum, sum_of
from ward_model.solving.exact.scip import Scip
from ward_model.weekly.bank import bank_week
from ward_model.weekly.matcher import rest_of
from ward_model.weekly.patterns import bank_patterns, load_of
from ward_model.weekly.week import Counts, NurseWeek, Week

# These programs are solved at or near the root, where presolve and most heuristics only cost time.
IDLE_HEURISTICS = ("alns", "rens", "rins", "locks", "clique", "vbounds", "shiftandpropagate")
SETTINGS = (
    "presolving/maxrounds = 0",
    "presolving/maxrestarts = 0",
    "separating/maxroundsroot = 2",
    "branching/pscost/priority = 100000",
    *(f"heuristics/{name}/freq = -1" for name in IDLE_HEURISTICS),
)
PATIENCE = 200  # nodes without a better solution, after which a search that needs no proof stops


class Crew(NamedTuple):
    """The nurses of one grade who work one pattern. Their number is a variable."""

    grade: int
    pattern: int
    size: Sum


def nearest_cover(week: Week, target: list[int], deadline: Deadline) -> list[int] | None:
    """A pattern for each nurse: the fewest hardships, and then as much of the target as can be had.

    None if the staff cannot even meet the demand.
    """
    solver = Scip(program := Program(), *SETTINGS)
    nurses, crews, hardships = _add_staff(program, week)
    _add_cover(program, week.slot_demand(), crews)
    missing = [program.variable(wanted) for wanted in target]
    for slot, wanted in enumerate(target):
        program.add(_on_duty(crews, slot, week.num_grades) + missing[slot] >= wanted)
    if not _minimise(solver, (sum(target) + 1) * hardships + sum_of(missing), deadline, PATIENCE):
        return None
    worked = (crew.pattern for crew in crews for _ in range(solver.value(crew.size)))
    return [pattern for _, pattern in sorted(zip(nurses, worked, strict=True))]


def exact_bank(week: Week, deadline: Deadline) -> list[NurseWeek]:
    """The fewest bank shifts that cover every slot, at the lowest grades, in the fewest nurses."""
    solver = Scip(program := Program(), *SETTINGS)
    demand, rules = week.slot_demand(), rest_of(week.ward)
    most, grades = max(demand[-1]), range(week.num_grades)
    shifts = [[program.variable(most) for _ in range(14)] for _ in grades]
    singles = [
        Crew(grade, 1 << slot, shifts[grade][slot]) for grade in grades for slot in range(14)
    ]
    _, crews, hardships = _add_staff(program, week)
    _add_cover(program, demand, crews + singles)
    by_grade = list(map(sum_of, shifts))
    for objective in (sum_of(by_grade), *by_grade[:-1]):
        _minimise(solver, objective, deadline)

    bank: list[Crew] = []
    for grade in grades:
        if solver.value(by_grade[grade]):
            added = [Crew(grade, mask, program.variable(most)) for mask in bank_patterns(rules)]
            for slot, booked in enumerate(shifts[grade]):
                program.add(_on_duty(added, slot, grade) == booked)
            bank += added
    _minimise(solver, sum_of(crew.size for crew in bank), deadline)
    _minimise(solver, hardships, deadline, PATIENCE)
    return [
        bank_week(grade, load_of(pattern), rules)
        for grade, pattern, size in bank
        for _ in range(solver.value(size))
    ]


def _minimise(solver: Scip, objective: Sum, deadline: Deadline, patience: float = math.inf) -> bool:
    """False if there is no solution. With a `patience`, an unproved solution will do."""
    outcome = solver.minimise(objective, deadline, patience)
    if outcome.proved or (outcome.found and patience < math.inf):
        return outcome.found
    if patience == math.inf:
        raise TimeoutError
    return _minimise(solver, objective, deadline)


def _add_staff(program: Program, week: Week) -> tuple[list[int], list[Crew], Sum]:
    """The nurses in the order of their crews, those crews, and how many nurses have a hardship.

    Nurses who are alike share their crews, which removes the symmetry between them.
    """
    alike = defaultdict(list)
    for index, nurse in enumerate(week.staff):
        alike[nurse.grade, tuple(nurse.costs), bearable(week, nurse)].append(index)
    order, crews, hardships = [], [], []
    for (grade, patterns, easy), nurses in alike.items():
        added = [Crew(grade, pattern, program.variable(len(nurses))) for pattern in patterns]
        program.add(sum_of(crew.size for crew in added) == len(nurses))
        order += nurses
        crews += added
        hardships += [crew.size for crew in added if crew.pattern not in easy]
    return order, crews, sum_of(hardships)


def _add_cover(program: Program, demand: Counts, crews: list[Crew]) -> None:
    for grade, by_slot in enumerate(demand):
        for slot, needed in enumerate(by_slot):
            program.add(_on_duty(crews, slot, grade) >= needed)


def _on_duty(crews: list[Crew], slot: int, lowest: int) -> Sum:
    return sum_of(size for grade, mask, size in crews if grade <= lowest and mask >> slot & 1)
