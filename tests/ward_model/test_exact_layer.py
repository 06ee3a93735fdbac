"""Each back end against brute force, on small random programs."""

import random
from itertools import product

import pytest

from ward_model.solving.deadline import Deadline
from ward_model.solving.exact.cbc import Cbc
from ward_model.solving.exact.cpsat import CpSat
from ward_model.solving.exact.program import Program, sum_of
from ward_model.solving.exact.scip import Scip

BACK_ENDS = {
    "cpsat": lambda program: CpSat(program, {}),
    "scip": Scip,
    "cbc": lambda program: Cbc(program, [], overrun=1),
}
each_back_end = pytest.mark.parametrize("back_end", BACK_ENDS.values(), ids=BACK_ENDS)


def dot(factors, values):
    return sum(factor * value for factor, value in zip(factors, values, strict=True))


def weighted(factors, variables):
    return sum_of(factor * variable for factor, variable in zip(factors, variables, strict=True))


@each_back_end
def test_objectives_in_turn_reach_the_lexicographic_minimum(back_end):
    feasible = 0
    for seed in range(25):
        rng, program = random.Random(seed), Program()
        bounds = [(0, 1), (0, 1), (0, 1), (1, 3), (0, 4)]
        variables = [program.variable(most, least=least) for least, most in bounds]
        left, right, *objectives = ([rng.randint(-2, 2) for _ in bounds] for _ in range(5))
        program.add(weighted(left, variables) + 5 <= weighted(right, variables))
        program.add_exactly_one([variables[0], variables[1], 1 - variables[2]])
        legal = [
            [dot(factors, point) for factors in objectives]
            for point in product(*(range(least, most + 1) for least, most in bounds))
            if dot(left, point) + 5 <= dot(right, point) and point[0] + point[1] == point[2]
        ]
        solver, sums = back_end(program), [weighted(factors, variables) for factors in objectives]
        statuses = {solver.minimise(objective).status for objective in sums}
        assert statuses == {"optimal" if legal else "infeasible"}, seed
        if legal:
            assert list(map(solver.value, sums)) == min(legal), seed
            feasible += 1
    assert 5 < feasible < 25


@each_back_end
def test_a_step_that_is_out_of_time_keeps_the_incumbent(back_end):
    solver = back_end(program := Program())
    first, second = program.variable(), program.variable()
    program.add(first + second >= 1)
    assert solver.minimise(first).proved
    assert solver.minimise(second, Deadline.after(0)).status == "unknown"
    assert (solver.value(first), solver.value(second)) == (0, 1)
