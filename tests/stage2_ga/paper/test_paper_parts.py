"""Each part of the paper's GA, against the paper's own definitions written out plainly."""

from dataclasses import replace

import numpy as np
import pytest

from offduty.research.generate import generate_problem
from stage2_ga.paper import Parameters
from stage2_ga.paper.balance import BALANCED, UNBALANCED, UNDECIDED
from stage2_ga.paper.climber import climb
from stage2_ga.paper.encoding import COST_SHIFT, MASK, encode
from stage2_ga.paper.evolution import evolve
from stage2_ga.paper.fitness import penalty_weight, ranking, weigh
from stage2_ga.paper.hierarchy import build_hierarchy, grade_groups
from stage2_ga.paper.operators import breed, cross_uniformly, migrate, mutate, randomise, select
from stage2_ga.paper.scores import BALANCE, COST, FITNESS, SCORE_PARTS, SHORTFALL, VIOLATED, score
from stage2_ga.paper.state import LAST_IMPROVED, new_state
from tests.support.problems import small_problem
from ward_model.problems.patterns import Problem
from ward_model.solving.random_stream import new_stream

TABLE_1 = [
    (BALANCED, [-2, 0, 1, 0, 1, 1, 0], [0, 0, 0, 0, 0, 0, 0]),
    (BALANCED, [0, 0, 0, 0, 0, 0, 0], [0, -1, 0, 0, 0, 1, 0]),
    (UNBALANCED, [0, 0, -1, 0, 0, 0, 0], [0, 1, 0, 0, 0, 0, 0]),
    (UNBALANCED, [0, 0, -1, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0, 0]),
    (UNBALANCED, [0, 0, -2, 0, -1, 0, 0], [0, 0, 0, 0, 0, 0, 0]),
    (UNDECIDED, [0, 0, -1, -1, 0, 2, 0], [0, 0, 1, -1, 0, 0, 0]),
    (UNDECIDED, [0, -1, -1, 1, 0, 0, -2], [0, 0, 2, 0, 2, 0, -1]),
]
BEYOND_TABLE_1 = [
    (UNBALANCED, [-2, 1, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0, 0]),
    (UNBALANCED, [-2, 1, 0, 0, 0, 0, 0], [-1, 0, 0, 0, 0, 0, 0]),
    (UNDECIDED, [-1, 1, 0, 0, 0, 0, 0], [-1, 0, 0, 0, 0, 0, 0]),
    (UNDECIDED, [0, 1, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0, 0]),
]


def settings(**changes):
    return Parameters(**changes).for_kernels()


def laid_out(problem, size=20):
    encoding = encode(problem)
    individuals = np.empty((size, problem.num_nurses), np.int64)
    randomise(encoding, individuals, new_stream(1))
    return encoding, build_hierarchy(encoding, Parameters()), individuals


def plain_score(problem, individual, rows, counted):
    """Cost, shortfall and violations. A row is the grades that count for it, and its demand."""
    grades = np.sort(problem.grades)
    works = individual[:, None] >> np.arange(problem.num_slots) & 1
    missing = [(needed - works[np.isin(grades, own)].sum(axis=0)).clip(0) for own, needed in rows]
    cost = (individual >> COST_SHIFT)[np.isin(grades, counted)].sum()
    return [cost, np.sum(missing), np.count_nonzero(missing)]


def true_score(problem, individual):
    rows = [(range(1, grade + 1), needed) for grade, needed in enumerate(problem.demand, 1)]
    return plain_score(problem, individual, rows, problem.grades)


@pytest.mark.parametrize(("kind", "days", "nights"), TABLE_1 + BEYOND_TABLE_1)
@pytest.mark.parametrize("nurses", [2, 200])
def test_balance_is_as_table_1_prints_it(kind, days, nights, nurses):
    demand = [nurses - over for over in days + nights]
    encoding, hierarchy, individuals = laid_out(
        Problem.from_patterns([demand], [(1, {"1" * 14: 0})] * nurses)
    )
    assert score(encoding, hierarchy, 0, individuals)[BALANCE, 0] == kind


def test_the_main_population_is_scored_on_the_whole_problem():
    big = [generate_problem(nurses=nurses, grades=5) for nurses in (73, 74, 1000)]
    for problem in [*map(small_problem, range(150)), *big]:
        encoding, hierarchy, individuals = laid_out(problem, size=4)
        scores = score(encoding, hierarchy, len(hierarchy.scored) - 1, individuals)
        expected = [true_score(problem, individual) for individual in individuals]
        assert scores[[COST, SHORTFALL, VIOLATED]].T.tolist() == expected


@pytest.mark.parametrize(
    ("population", "grades"), list(enumerate([[1], [2], [3], [1, 2], [1, 3], [2, 3], [1, 2, 3]]))
)
def test_a_sub_population_is_scored_on_its_own_grades(population, grades):
    problem = generate_problem()
    encoding, hierarchy, individuals = laid_out(problem)
    own_demand = np.diff(problem.demand, axis=0, prepend=0)
    rows = [([grade], own_demand[grade - 1]) for grade in grades]
    if len(grades) == 3:
        rows = [(grades, problem.demand[-1])]
    scores = score(encoding, hierarchy, population, individuals)
    expected = [plain_score(problem, individual, rows, grades) for individual in individuals]
    assert scores[[COST, SHORTFALL, VIOLATED]].T.tolist() == expected


def test_three_grades_give_the_eight_populations_and_their_parents():
    _, hierarchy, _ = laid_out(generate_problem())
    assert np.diff(hierarchy.first_place).tolist() == [100] * 7 + [300]
    assert np.diff(hierarchy.first_recipe).tolist() == [0, 0, 0, 1, 1, 1, 1, 5]
    assert (hierarchy.recipes + 1).tolist() == [
        *([1, 2, 1], [1, 1, 3], [2, 2, 3], [1, 2, 3]),
        *([1, 2, 3], [1, 6, 6], [4, 4, 3], [5, 2, 5], [7, 7, 7]),
    ]


def test_the_hierarchy_grows_in_line_with_the_grades():
    counts = [len(grade_groups(tuple(range(grades)))) for grades in (1, 2, 3, 4, 5, 20)]
    assert counts == [0, 3, 7, 9, 12, 57]


def test_the_weight_follows_the_violations():
    assert [penalty_weight(settings(), violated) for violated in (0, 1, 4)] == [5, 8, 32]
    assert penalty_weight(settings(adaptive_penalty=False), 4) == 10


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, [90, 150, 120, 70]),
        ({"incentive": False}, [120, 150, 120, 100]),
        ({"disincentive": False, "reward_feasible": False}, [90, 120, 120, 100]),
    ],
)
def test_incentives_are_three_times_the_weight(changes, expected):
    scores = np.zeros((SCORE_PARTS, 4), np.int64)
    scores[COST], scores[SHORTFALL] = 100, [2, 2, 2, 0]
    scores[BALANCE] = [BALANCED, UNBALANCED, UNDECIDED, UNDECIDED]
    weigh(scores, 10, settings(**changes), True)
    assert scores[FITNESS].tolist() == expected


@pytest.mark.parametrize("spread", [1, 64, 65, 10**4, 10**15])
def test_ranking_is_a_stable_sort(spread):
    fitness = np.random.default_rng(0).integers(-spread, spread, 300)
    assert np.array_equal(ranking(fitness), np.argsort(fitness, kind="stable"))


@pytest.mark.parametrize(("by_rank", "shares"), [(True, [7, 5, 3, 1]), (False, [4, 4, 4, 4])])
def test_selection_is_linear_in_rank(by_rank, shares):
    stream, parameters = new_stream(0), settings(rank_selection=by_rank)
    picks = np.bincount([select(4, parameters, stream) for _ in range(16_000)])
    assert picks / 1000 == pytest.approx(shares, abs=0.25)


def test_uniform_crossover_gives_twins_three_quarters_of_one_parent():
    parents = np.repeat(np.arange(1000)[:, None], 200, axis=1)
    children = np.empty((2000, 200), np.int64)
    cross_uniformly(parents, children, settings(), new_stream(0))
    first_parent = np.median(children, axis=1, keepdims=True)
    assert (children == first_parent).mean() == pytest.approx(0.75, abs=0.03)
    assert (children[::2] + children[1::2] == first_parent[::2] + first_parent[1::2]).all()


def test_mutation_gives_two_genes_in_a_hundred_one_of_the_nurses_own_patterns():
    problem = generate_problem()
    children = np.full((1000, problem.num_nurses), -1)
    mutate(encode(problem), children, 0.02, new_stream(0))
    assert (children >= 0).mean() == pytest.approx(0.02, abs=0.001)
    for child, nurse in np.argwhere(children >= 0):
        own = problem.masks[problem.starts[nurse] : problem.starts[nurse + 1]]
        assert children[child, nurse] & MASK in own


def test_the_main_population_is_bred_by_grade_then_uniformly_and_keeps_its_elite():
    problem = generate_problem()
    encoding, hierarchy, _ = laid_out(problem)
    everyone = np.repeat(np.arange(1000)[:, None], problem.num_nurses, axis=1)
    young = np.empty((300, problem.num_nurses), np.int64)
    children = breed(
        encoding, hierarchy, everyone, 7, young, settings(mutation=False), new_stream(0)
    )
    assert children == 270
    by_grade = young[:135, encoding.first_nurse[:-1]]
    assert np.array_equal(young[:135], by_grade[:, problem.grades - 1])
    assert np.array_equal(
        np.unique(by_grade // 100, axis=0), np.unique(hierarchy.recipes[4:], axis=0)
    )
    assert (young[135:270] >= 700).all()
    assert np.array_equal(young[270:], everyone[700:730])


def test_a_migrant_comes_from_any_other_population():
    everyone, newcomer, stream = np.arange(6)[:, None].copy(), np.zeros(1, np.int64), new_stream(0)
    came = set()
    for _ in range(100):
        migrate(everyone, 2, 4, newcomer, stream)
        came.add(int(newcomer[0]))
    assert came == {0, 1, 4, 5}


def test_the_climber_ends_where_no_single_change_helps():
    for problem in map(small_problem, range(40)):
        encoding, _, (individual,) = laid_out(problem, size=1)
        before = np.dot(true_score(problem, individual), [1, 7, 0])
        climb(encoding, individual, 7, 100)
        after = np.dot(true_score(problem, individual), [1, 7, 0])
        assert after <= before
        for nurse, first in enumerate(encoding.first_choice):
            for gene in encoding.choices[first : first + encoding.num_choices[nurse]]:
                changed = individual.copy()
                changed[nurse] = gene
                assert np.dot(true_score(problem, changed), [1, 7, 0]) >= after


@pytest.mark.parametrize(("settles", "violated"), [(True, 0), (False, 1)])
def test_the_weight_settles_once_any_individual_is_feasible(settles, violated):
    encoding = encode(Problem.from_patterns([[1]], [(1, {"1": 100, "0": 0})]))
    hierarchy = build_hierarchy(encoding, Parameters())
    state = new_state(encoding, hierarchy)
    evolve(encoding, hierarchy, state, settings(weight_settles=settles), new_stream(0), 3)
    assert state.violated.tolist() == [violated]


def test_a_run_ends_after_30_generations_without_improvement():
    encoding = encode(Problem.from_patterns([[1]], [(1, {"1": 0})]))
    hierarchy = build_hierarchy(encoding, Parameters())
    state, generations = new_state(encoding, hierarchy), 0
    while evolve(encoding, hierarchy, state, settings(adaptive_penalty=False), new_stream(0), 1):
        generations += 1
    assert generations == 1 + 30


@pytest.mark.parametrize("seed", range(3))
def test_an_improvement_beats_every_earlier_fittest_at_the_present_weight(seed):
    made = generate_problem(costs="paper", seed=seed)
    # Nobody can meet one of these demands, so only fitness keeps the run going.
    problem = replace(made, demand=made.demand + 30 * (np.arange(14) == 0))
    parts = {"cooperation": False, "incentive": False, "disincentive": False, "hill_climber": False}
    plain = Parameters(population=100, **parts)
    encoding, stream = encode(problem), new_stream(seed)
    hierarchy = build_hierarchy(encoding, plain)
    state, fittest, weights, last = new_state(encoding, hierarchy), [], [8], 0
    while evolve(encoding, hierarchy, state, plain.for_kernels(), stream, 1):
        cost, shortfall, violated = true_score(problem, state.everyone[0])
        weight = weights[-1]
        if all(cost + weight * shortfall < old + weight * short for old, short in fittest):
            last = len(fittest)
        assert state.progress[LAST_IMPROVED] == last
        fittest.append((cost, shortfall))
        weights.append(8 * violated)
    assert len(set(weights)) > 2
    assert len(fittest) == last + 31 > 31


def test_two_solutions_that_take_turns_to_be_fittest_do_not_keep_a_run_going():
    # At a weight of 8 the first is fitter, and sets 16. At 16 the second is, and sets 8.
    encoding = encode(Problem.from_patterns([[1, 1]], [(1, {"00": 0, "10": 12})]))
    hierarchy = build_hierarchy(encoding, Parameters())
    state, stream = new_state(encoding, hierarchy), new_stream(0)
    assert not evolve(encoding, hierarchy, state, settings(disincentive=False), stream, 40)
    assert state.progress[LAST_IMPROVED] == 1
