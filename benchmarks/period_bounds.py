"""A second check of `ga`'s bounds on Curtois and Qu's instances, with none of its graphs.

    python benchmarks/period_bounds.py --data FOLDER [--instances 15,18] [--seconds 5]

Any prices on the cover rows give a bound: the price of the cover, plus each nurse's least cost less
the prices that she earns. This takes `ga`'s prices, and has HiGHS find each nurse's least on the
plain integer program, within `--seconds`. Where it cannot finish, its own bound is used. So the
result holds even if `ga`'s graphs or arithmetic are wrong. It leaves out what probing adds.
"""

import math

from support.highs_peer import solve_on_highs
from support.script import SMALLEST_DATA, Options, show

from offduty import PeriodProblem, Terms, read_problem
from stage2_ga.parameters import Parameters
from stage2_ga.period.bounding import Bounding
from stage2_ga.period.context import search_context
from stage2_ga.period.graph import UNIT
from ward_model.problems.period.terms import BARRED
from ward_model.solving.run import Limits, Run

PARTS = 1_000  # of a unit of cost, to which prices are rounded


def prices_of(problem):
    """One for each cover row, in `PARTS`, with `ga`'s bound at them."""
    run = Run(problem, Limits())
    with search_context(problem, run, 0, Parameters()) as context:
        bounding = Bounding(problem, context)
        bounding.raise_bound()
        bound = bounding.relaxation.price(100, 0.3, bounding.ceiling)
    return [
        round(price * PARTS / UNIT) for price in bounding.relaxation.prices[1:].tolist()
    ], bound / UNIT


def bound_at(problem, prices, seconds):
    assert all(
        -x.over * PARTS <= y <= x.under * PARTS for x, y in zip(problem.cover, prices, strict=True)
    )
    total = sum(price * line.least for line, price in zip(problem.cover, prices, strict=True))
    for nurse in problem.nurses:
        costs = nurse.costs * PARTS
        for line, price in zip(problem.cover, prices, strict=True):
            costs[line.date, [problem.codes.index(code) for code in line.codes]] -= price
        lowest = costs.min(axis=1, keepdims=True)  # taken out, since no cost may be below 0
        costs -= lowest
        costs[nurse.costs == BARRED] = BARRED
        alone = Terms(nurse.name, costs, nurse.sequences, nurse.totals)
        result = solve_on_highs(PeriodProblem(problem.days, problem.shifts, [alone], []), seconds)
        total += int(lowest.sum()) + (result.bound or 0)
    return total / PARTS


def main():
    parser = Options(__doc__)
    parser.add_data(required=True)
    parser.add_argument("--instances", default=",".join(map(str, range(13, 22))))
    parser.add_argument("--seconds", type=float, default=5)
    options = parser.read(data=SMALLEST_DATA, instances="1")

    def cells(number):
        problem = read_problem(options.data / "curtois-qu" / f"Instance{number}.txt")
        prices, first = prices_of(problem)
        second = bound_at(problem, prices, options.seconds)
        return number, f"{math.ceil(first):,}", f"{math.ceil(second):,}"

    heads = ["No.", "`ga`'s bound from prices alone", "By HiGHS, at those prices"]
    show(heads, map(cells, options.instances.split(",")))


if __name__ == "__main__":
    main()
