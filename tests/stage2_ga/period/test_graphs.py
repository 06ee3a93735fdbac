"""A graph's paths are exactly the legal lines, however it was made."""

import random
from itertools import pairwise

import numpy as np
import pytest

from stage2_ga.period import automaton, budget
from stage2_ga.period.building import build_choices
from stage2_ga.period.embedding import embed_resources, likely_lines, one_line
from stage2_ga.period.graph import NEVER, UNIT, pruned
from stage2_ga.period.lanes import FEW
from stage2_ga.period.paths import lowest, reduced_costs_of
from tests.support.periods import legal_rows, paths_of, search_context, tiny_problem
from ward_model.problems.period.problem import PeriodProblem
from ward_model.problems.period.terms import Terms, Total


def cases(seeds):
    for seed in seeds:
        problem = tiny_problem(seed)
        built = build_choices(problem, search_context(problem))
        for terms, (choices, _) in zip(problem.nurses, built, strict=True):
            yield problem, choices, legal_rows(problem, terms)


@pytest.fixture
def resources_left_out(monkeypatch):
    monkeypatch.setattr(budget, "WHOLE_ARCS", 0)


def test_the_paths_of_a_whole_graph_are_the_legal_rows_at_their_costs():
    sizes = []
    for problem, choices, legal in cases(range(2_000)):
        assert choices is None or not choices.resources.size
        assert paths_of(problem, choices) == legal
        sizes.append(len(legal))
    assert sizes.count(0) > 100
    assert sum(size > 10 for size in sizes) > 1_000


def test_no_two_nodes_of_a_graph_have_the_same_future():
    for _, choices, _ in cases(range(200)):
        if choices:
            arcs, first = choices.graph
            futures = [arcs[a:b, 1:].tobytes() for a, b in pairwise(first)]
            assert len(set(futures)) == len(futures)


@pytest.mark.parametrize("widest", [1, 1_000])
def test_resources_that_are_left_out_give_the_same_rows_when_taken_in(
    resources_left_out, monkeypatch, widest
):
    """With no room in the automaton, sequences become resources too."""
    monkeypatch.setattr(automaton, "WIDEST", max(widest, 4))
    dualised = 0
    for problem, choices, legal in cases(range(600)):
        assert paths_of(problem, choices).keys() >= legal.keys()
        assert paths_of(problem, choices and embed_resources(choices, 10**6)) == legal
        if choices and choices.resources.size:
            dualised += 1
            wide = likely_lines(choices, choices.labels.costs, 10**4, search_context(problem))
            assert paths_of(problem, wide) == legal
    assert dualised > 300


def rolling_problem(seed):
    """More windows than stay open throughout, some hard and some priced."""
    rng, days = random.Random(seed), 8
    totals = [
        Total(
            {"E": rng.randint(0, 2), "N": rng.randint(1, 2)},
            range(first, first + length),
            rng.choice([0, 0, 0, 1]),
            length + rng.randint(0, 2),
            under=price,
            over=price,
        )
        for price in (None, 3)
        for length in (2, 3, 4)
        for first in range(days - length + 1)
    ]
    costs = np.array([[rng.randrange(4) for _ in range(3)] for _ in range(days)])
    return PeriodProblem(days, ["E", "N"], [Terms("a", costs, totals=totals)], [])


@pytest.mark.parametrize("short_arcs", [0, budget.SHORT_ARCS_A_DATE])
def test_resources_that_share_lanes_give_the_same_rows(resources_left_out, monkeypatch, short_arcs):
    monkeypatch.setattr(budget, "SHORT_ARCS_A_DATE", short_arcs)
    shared = 0
    for problem in map(rolling_problem, range(8)):
        [(choices, _)] = build_choices(problem, search_context(problem))
        legal = legal_rows(problem, problem.nurses[0])
        assert legal and paths_of(problem, embed_resources(choices, 10**6)) == legal
        wide = likely_lines(choices, choices.labels.costs, 10**4, search_context(problem))
        assert paths_of(problem, wide) == legal
        shared += choices.resources.size > FEW
    assert (shared >= 4) if short_arcs == 0 else (shared == 0)


def test_a_narrow_beam_keeps_only_legal_rows_and_seldom_misses_them_all(resources_left_out):
    tried = missed = 0
    for problem, choices, legal in cases(range(600)):
        if choices and choices.resources.size:
            found = likely_lines(choices, choices.labels.costs, 1, search_context(problem))
            assert paths_of(problem, found).items() <= legal.items()
            tried, missed = tried + bool(legal), missed + (bool(legal) and not found)
    assert tried > 300
    assert missed <= 3


def test_one_row_is_kept_if_and_only_if_it_is_legal(resources_left_out):
    for problem, choices, legal in cases(range(60)):
        for row in paths_of(problem, choices):
            found = one_line(choices, np.array([problem.codes.index(code) for code in row]))
            assert paths_of(problem, found) == ({row: legal[row]} if row in legal else {})


def test_allowing_only_some_cells_leaves_the_legal_rows_that_keep_to_them(resources_left_out):
    rng = np.random.default_rng(0)
    for problem, choices, legal in cases(range(600)):
        if choices:
            allowed = rng.random((problem.days, len(problem.codes))) < 0.7
            for part in choices.fixed:
                allowed[part.dates, part.codes] = True
            kept = choices.within(allowed[choices.labels.dates, choices.labels.codes])
            assert paths_of(problem, kept and embed_resources(kept, 10**6)) == {
                row: cost
                for row, cost in legal.items()
                if all(allowed[date, problem.codes.index(code)] for date, code in enumerate(row))
            }


def test_pruning_by_reduced_cost_keeps_every_row_within_it_and_no_arc_beyond_it():
    for problem, choices, legal in cases(range(300)):
        if choices:
            least, reduced_costs = reduced_costs_of(choices.graph.arcs, choices.labels.costs)
            fixed = sum(int(part.costs.sum()) for part in choices.fixed)
            assert least + fixed == min(legal.values()) * UNIT < NEVER
            kept = paths_of(
                problem, choices._replace(graph=pruned(choices.graph, reduced_costs, 2 * UNIT))
            )
            near = [row for row, cost in legal.items() if cost <= min(legal.values()) + 2]
            assert kept.items() <= legal.items()
            assert kept.keys() >= set(near)
            assert {x for row in kept for x in enumerate(row)} == {
                x for row in near for x in enumerate(row)
            }


def test_quickselect_agrees_with_sorting():
    rng = random.Random(0)
    for _ in range(300):
        ranks = [rng.randint(-5, 5) for _ in range(rng.randint(1, 30))]
        best = sorted(ranks)[: rng.randint(1, len(ranks))]
        assert lowest(np.array(ranks), len(best)) == (best[-1], best.count(best[-1]))
