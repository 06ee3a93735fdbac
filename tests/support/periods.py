"""Tiny period problems of every kind of term, and their answers by brute force."""

import itertools
import random
from functools import cache

from stage2_ga.period.context import SearchContext
from stage2_ga.period.graph import COST, HEAD, LABEL, UNIT
from ward_model.problems.period.problem import PeriodProblem
from ward_model.problems.period.terms import (
    BARRED,
    OFF,
    Cover,
    Mix,
    Sequence,
    Terms,
    Total,
    cost_at,
)
from ward_model.problems.period.valuation import row_cost
from ward_model.solving.run import Limits, Run


def tiny_problem(seed, most_nurses=3):
    rng = random.Random(seed)
    shifts = ["E", "L", "N"][: rng.choice([1, 1, 2, 2, 3])]
    days = rng.randint(1, {1: 7, 2: 5, 3: 4}[len(shifts)])
    nurses = [_terms(rng, str(n), days, shifts) for n in range(rng.randint(1, most_nurses))]
    if len(nurses) > 1 and rng.random() < 0.3:  # like nurses share a graph
        first = nurses[0]
        costs = [[x if x == BARRED else rng.randint(0, 5) for x in date] for date in first.costs]
        nurses[-1] = Terms("twin", costs, first.sequences, first.totals, first.mixes)
    cover = [_cover(rng, days, shifts, len(nurses)) for _ in range(rng.randint(0, 2 * days))]
    return PeriodProblem(days, shifts, nurses, cover)


def _terms(rng, name, days, shifts):
    codes = [OFF, *shifts]
    costs = [[_cell(rng) for _ in codes] for _ in range(days)]
    sequences = [_sequence(rng, days, codes) for _ in range(rng.randint(0, 3))]
    totals = [_total(rng, days, codes) for _ in range(rng.randint(0, 3))]
    mixes = [_mix(rng, days, codes) for _ in range(rng.random() < 0.2)]
    return Terms(name, costs, sequences, totals, mixes)


def _cell(rng):
    return BARRED if rng.random() < 0.05 else rng.choice([0, 0, 1, 2, 3, 9])


def _some(rng, items):
    return rng.sample(list(items), rng.randint(1, len(items)))


def _price(rng, hard=0.5):
    return None if rng.random() < hard else rng.choice([0, 1, 2, 7, 100])


def _sequence(rng, days, codes):
    steps = [rng.sample(codes, rng.randint(1, len(codes) - 1)) for _ in range(rng.randint(2, 4))]
    if rng.random() < 0.2:
        steps[rng.randrange(len(steps))] = codes
    starts = _some(rng, range(days)) if rng.random() < 0.3 else None
    return Sequence(steps[: 1 if starts and rng.random() < 0.3 else 4], _price(rng), starts)


def _total(rng, days, codes):
    if rng.random() < 0.2:
        sequences = [_sequence(rng, days, codes) for _ in range(rng.randint(1, 2))]
        least, amounts = rng.randrange(2), {codes[-1]: rng.choice([0, 0, 2])}
        prices = {"under": _price(rng), "over": _price(rng)}
        window = range(rng.randrange(2), days)
        return Total(
            amounts, window, least, least + rng.randrange(2), sequences=sequences, **prices
        )
    per_stretch = rng.random() < 0.3
    sizes = [1] if per_stretch else rng.choice([[1], [1, 2, 3], [450, 480, 690]])
    amounts = {
        code: rng.choice(sizes) for code in rng.sample(codes, rng.randint(1, len(codes) - 1))
    }
    window = range(days) if rng.random() < 0.5 else _some(rng, range(days))
    top = 2 if per_stretch else len(window) * max(sizes)
    least, most = sorted(rng.randint(0, top) for _ in range(2))
    least, most = rng.choice([(least, most), (0, most), (least // 2, None), (least // 2, most)])
    prices = {"under": _price(rng), "over": _price(rng)}
    return Total(amounts, window, least, most, per_stretch=per_stretch, **prices)


def _mix(rng, days, codes):
    kinds, window = [_some(rng, codes) for _ in range(rng.randint(1, 2))], _some(rng, range(days))
    rows = [[rng.choice(codes) for _ in window] for _ in range(3)]
    allowed = [[sum(code in kind for code in row) for kind in kinds] for row in rows]
    return Mix(kinds, window, [*allowed, [days + 1] * len(kinds)])


def _cover(rng, days, shifts, nurses):
    counted = _some(rng, range(nurses)) if rng.random() < 0.3 else None
    least = rng.randint(0, (len(counted or range(nurses)) + 1) // 2)
    most = rng.choice([None, least, least + 1])
    codes = [OFF] if rng.random() < 0.05 else _some(rng, shifts)
    prices = {"under": _price(rng, 0.3), "over": _price(rng, 0.2)}
    others = set(range(nurses)).difference(counted or range(nurses))
    also = [(_some(rng, [OFF, *shifts]), others)] if others else []
    return Cover(rng.randrange(days), codes, least, most, nurses=counted, also=also, **prices)


def legal_rows(problem, terms):
    """Each with its cost."""
    rows = itertools.product(problem.codes, repeat=problem.days)
    return {x: cost for x in rows if (cost := row_cost(problem.codes, terms, x)) is not None}


def brute_force(problem):
    """The optimum, or None. Rosters with the same cover are kept only at their least cost."""
    covers = {(0,) * len(problem.cover): 0}
    for nurse, terms in enumerate(problem.nurses):
        adds = {}
        for row, cost in legal_rows(problem, terms).items():
            counts = tuple(
                any(
                    row[x.date] in codes and (team is None or nurse in team)
                    for codes, team in x.teams
                )
                for x in problem.cover
            )
            adds[counts] = min(cost, adds.get(counts, cost))
        before, covers = covers, {}
        for (cover, so_far), (counts, cost) in itertools.product(before.items(), adds.items()):
            after = tuple(map(sum, zip(cover, counts, strict=True)))
            covers[after] = min(so_far + cost, covers.get(after, so_far + cost))
    totals = ([own, *map(cost_at, problem.cover, cover)] for cover, own in covers.items())
    return min((sum(costs) for costs in totals if None not in costs), default=None)


@cache
def tiny_case(seed):
    problem = tiny_problem(seed)
    return problem, brute_force(problem)


def search_context(problem):
    return SearchContext(Run(problem, Limits()), 0, UNIT, 100)


def paths_of(problem, choices):
    """Every path of a nurse's graph, as a row with its cost. Priced resources are ignored."""
    if choices is None:
        return {}
    (arcs, first), labels = choices.graph, choices.labels
    cells = [cell for part in choices.fixed for cell in zip(part.dates, part.codes, strict=True)]
    found = []

    def walk(node, cells, cost):
        if node == len(first) - 2:
            found.append((tuple(problem.codes[code] for _, code in sorted(cells)), cost))
        for arc in arcs[first[node] : first[node + 1]].tolist():
            label = arc[LABEL]
            more = arc[COST] + labels.costs[label] // UNIT
            walk(arc[HEAD], [*cells, (labels.dates[label], labels.codes[label])], cost + more)

    walk(0, cells, sum(int(part.costs.sum()) for part in choices.fixed) // UNIT)
    assert len(dict(found)) == len(found), "a row is two paths"
    return dict(found)
