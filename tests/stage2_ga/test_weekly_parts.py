"""The knapsack graph, the ascent and the genetic operators of `ga`."""

import itertools

import numpy as np

from offduty.research.generate import generate_problem
from stage2_ga.population import Member, Population
from stage2_ga.weekly import knapsack
from stage2_ga.weekly.bounding import WeekBounding
from stage2_ga.weekly.choices import INFINITE, SIDE_BASE, UNIT, all_choices
from stage2_ga.weekly.climber import Climber
from stage2_ga.weekly.guide import Guide
from stage2_ga.weekly.operators import BLANK, blank, copy_of, cross, mutate
from stage2_ga.weekly.rebalancing import rebalance
from stage2_ga.weekly.relaxation import COLD_STEP_SIZE, Pricer
from tests.support.problems import small_problem
from ward_model.problems.patterns import Problem
from ward_model.solving.run import Limits, Run


def choices_of(problem):
    return all_choices(problem, problem.grades.argsort(kind="stable"))


def adds_up(choices, codes):
    half = choices.demand.shape[1] // 2
    days, nights = np.divmod(codes, SIDE_BASE)
    return all(
        days[choices.grades <= grade].sum() >= row[:half].sum()
        and nights[choices.grades <= grade].sum() >= row[half:].sum()
        for grade, row in enumerate(choices.demand)
    )


def member(cost, masks, sides=None, missing=0):
    return Member(missing, cost, np.array(masks), np.array(sides or masks))


def test_the_knapsack_matches_trying_every_split():
    rng, compared = np.random.default_rng(0), 0
    for problem in map(small_problem, range(250)):
        choices = choices_of(problem)
        if problem.shortfall_price is not None or choices.sides_a_nurse.prod() > 300:
            continue
        every = itertools.product(*itertools.starmap(range, itertools.pairwise(choices.first_side)))
        good = [split for split in map(list, every) if adds_up(choices, choices.side_codes[split])]
        splits = knapsack.splits_of(choices)
        assert (splits is None) == (not good)
        if good:
            values = rng.integers(-50, 50, len(choices.side_codes))
            best = np.empty_like(choices.grades)
            least = knapsack.best_split(splits, values, best)
            assert best.tolist() in good
            assert least == values[best].sum() == min(values[split].sum() for split in good)
            for side, reduced_cost in enumerate(knapsack.side_reduced_costs(splits, values)):
                totals = [values[split].sum() - least for split in good if side in split]
                assert reduced_cost == min(totals, default=INFINITE)
            compared += 1
    assert compared > 100


def test_a_large_ward_is_guided_by_splits_that_add_up():
    problem, rng = generate_problem(nurses=300), np.random.default_rng(0)
    run = Run(problem, Limits())
    bounding, population = WeekBounding(problem, run), Population(2)
    whole = bounding.relaxation
    assert not whole.splits.has_knapsack
    for _ in range(2):
        population.add(
            Climber(100, run, rng).climb(rebalance(blank(300), whole, rng), bounding.offer)
        )
    guide = Guide(bounding, Pricer(problem, run))
    near = next(r for _ in range(20) if (r := guide.choose(population, 0, rng)) is not whole)
    for _ in range(5):
        split = np.empty(300, np.int64)
        knapsack.best_split(near.splits, rng.integers(0, 99, len(near.side_values)), split)
        assert adds_up(near.choices, near.choices.side_codes[split])
    assert run.bound == -(-whole.bound // UNIT)


def test_the_ascent_reaches_the_linear_optimum():
    """Half a share of each pair would cover every slot, at a cost of 15. Whole nurses cost 20."""
    nurses = [(1, {pair: 10, "000": 0}) for pair in ("110", "011", "101")]
    problem = Problem.from_patterns([[1, 1, 1]], nurses, shortfall_price=100)
    pricer = Pricer(problem, Run(problem, Limits()))
    relaxed = pricer.relax(choices_of(problem), np.zeros(3, np.int64), COLD_STEP_SIZE, 1_000 * UNIT)
    assert 14.9 < relaxed.bound / UNIT <= 15


def test_the_population_ranks_cover_before_cost_and_takes_no_copy():
    population = Population(3)
    for new in (member(1, [1], missing=1), member(9, [2]), member(9, [2]), member(5, [3])):
        population.add(new)
    assert [each.cost for each in population.members] == [5, 9, 1]


def test_a_repeated_split_leaves_before_a_dearer_new_one():
    population = Population(2)
    for new in (member(1, [1], [7]), member(2, [2], [7]), member(3, [3], [8]), member(4, [4], [9])):
        population.add(new)
    assert [each.cost for each in population.members] == [1, 3]


def test_selection_favours_the_better():
    population, rng = Population(2), np.random.default_rng(0)
    population.add(member(0, [1]))
    population.add(member(1, [2]))
    assert 200 < sum(population.select(rng).cost for _ in range(1_000)) < 300


def test_crossover_is_uniform_or_cuts_between_grades():
    mother, father = member(0, [1] * 6, [5, 5, 5, 6, 6, 6]), member(0, [2] * 6, [5, 6] * 3)
    grades, rng = np.array([0, 0, 0, 2, 2, 2]), np.random.default_rng(0)
    children = [cross(mother, father, grades, rng) for _ in range(200)]
    for child in children:
        assert (child.sides == np.where(child.masks == 1, mother.sides, father.sides)).all()
        assert child.agreed.tolist() == [True, False, True, True, False, True]
    assert 80 < sum(child.masks.tolist() == [1, 1, 1, 2, 2, 2] for child in children) < 120
    assert len({child.masks.tobytes() for child in children}) > 30


def test_mutation_blanks_its_share_of_the_genes():
    child = mutate(copy_of(member(0, [1] * 1_000)), 0.2, np.random.default_rng(0))
    assert 160 < (child.masks == BLANK).sum() < 240
    assert ((child.sides == BLANK) == (child.masks == BLANK)).all()
    assert (child.agreed == (child.masks != BLANK)).all()


def test_repair_keeps_inherited_patterns_and_mends_the_split():
    nurses = [(1, {"1000": 0, "0100": 1, "0010": 0, "0001": 1})] * 4
    problem = Problem.from_patterns([[1, 1, 1, 1]], nurses)
    relaxation = WeekBounding(problem, Run(problem, Limits())).relaxation
    all_on_days = copy_of(member(0, [0b10] * 4, [SIDE_BASE] * 4))
    start = rebalance(all_on_days, relaxation, np.random.default_rng(0))
    masks = sorted(start.shortlist.masks[start.patterns])
    assert masks[:2] == [0b10, 0b10]
    assert min(masks[2:]) >= 0b100
