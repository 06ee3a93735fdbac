"""Each scorer catches each broken rule, and agrees with the terms on every row."""

import dataclasses
import itertools
import random

import pytest

from offduty import read_problem
from tests.support.public_files import FORTNIGHT, write_curtois_qu, write_nsplib

A, B, C = "EEEE---EEL--LL", "-LLL--EEEE----", "----L--L------"


@pytest.fixture
def fortnight(tmp_path):
    (tmp_path / "x.txt").write_text(FORTNIGHT)
    return read_problem(tmp_path / "x.txt")


def test_a_legal_roster_costs_its_requests_and_its_cover(fortnight):
    # Requests: B has no late on day 5 (3), A has an early on day 1 (1), C a late on day 7 (2).
    # Earlies: none on days 4, 5 and 10 to 13 (600), and one too many on days 7 and 8 (2).
    # Lates: none on days 0, 6, 8 and 10 (200), and one too many on days 1, 3, 7, 9 and 13 (10).
    assert fortnight.scorer.score([A, B, C]) == (818, [])
    assert dataclasses.replace(fortnight, scorer=None).cost_of([A, B, C]) == 818


@pytest.mark.parametrize(
    ("row", "breach"),
    [
        ("EEEE---ELL--LL", "has 4 of shift L, and the most is 3"),
        ("EEEE---EE-----", "works 2880 minutes, and the least is 3360"),
        ("EEE--EEE----EE", "works 2 weekends, and the most is 1"),
        ("EEE---EE---EE-", "works 2 weekends, and the most is 1"),
        ("-EEEE--EEE----", "works on day 4, which is a day off"),
        ("EELE---EEE----", "has E on day 3, which may not follow L"),
        ("EE-----EEEEE--", "works a run of 5 from day 7, and the longest is 4"),
        ("EEEE---EE--E--", "works a run of 1 from day 11, and the shortest is 2"),
        ("EEEE---EE-EE--", "is off for a run of 1 from day 9, and the shortest is 2"),
        ("EE-----EEEE--E", None),  # a short run may touch the end
        ("-EEE---EEEE---", None),  # and a short break the start
    ],
)
def test_curtois_and_qu_rules(fortnight, row, breach):
    rows = [row, B, C]
    assert fortnight.scorer.score(rows).breaches == ([f"A {breach}."] if breach else [])
    for problem in (fortnight, dataclasses.replace(fortnight, scorer=None)):
        assert (problem.cost_of(rows) is None) == bool(breach)


@pytest.mark.parametrize(
    ("row", "breach"),
    [
        ("LLLLL--L------", "works 3600 minutes, and the most is 3000"),
        ("E---L--L------", "has 1 of shift E, and the most is 0"),
    ],
)
def test_curtois_and_qu_limits_of_another_contract(fortnight, row, breach):
    assert fortnight.scorer.score([A, B, row]).breaches == [f"C {breach}."]


NSPLIB_RULES = [(4, 6), (2, 4), (1, 3), (0, 4), (2, 3), (2, 3)]


@pytest.mark.parametrize(
    ("row", "breach"),
    [
        ("1122----", None),
        ("11--2211", "has shift 1 on day 6, which may not follow 2"),
        ("122-----", "has work on 3 days, and not on 4 to 6"),
        ("1122-112", "has work on 7 days, and not on 4 to 6"),
        ("11122---", "has work in a run of 5 from day 0, and not of 2 to 4"),
        ("1--122--", "has work in a run of 1 from day 0, and not of 2 to 4"),
        ("-122---1", "has work in a run of 1 from day 7, and not of 2 to 4"),
        ("1111-22-", "has shift 1 in a run of 4 from day 0, and not of 1 to 3"),
        ("22--112-", "has shift 2 in a run of 1 from day 6, and not of 2 to 3"),
        ("22--22--", "has shift 2 on 4 days, and not on 2 to 3"),
        ("11--11--", "has shift 2 on 0 days, and not on 2 to 3"),
    ],
)
def test_nsplib_rules(tmp_path, row, breach):
    problem = read_problem(*write_nsplib(tmp_path, NSPLIB_RULES, nurses=1))
    breaches = problem.scorer.score([row]).breaches
    assert f"Nurse 1 {breach}." in breaches if breach else not breaches
    assert (dataclasses.replace(problem, scorer=None).cost_of([row]) is None) == bool(breach)


def test_nsplib_costs_each_cell_and_100_for_each_missing_nurse(tmp_path):
    (tmp_path / "a.nsp").write_text("1 8 2\n" + "2 0\n" + "0 0\n" * 6 + "1 0\n" + "1 4 " * 8)
    (tmp_path / "a.gen").write_text("8 2\n0 8\n1 8\n1 8 0 8\n1 8 0 8")
    problem = read_problem(tmp_path / "a.nsp", tmp_path / "a.gen")
    assert problem.cost_of(["111-----"]) == 3 * 1 + 5 * 4 + 100 + 100


def assert_same_on_every_row(problem):
    by_terms = dataclasses.replace(problem, scorer=None)
    rows = list(itertools.product(problem.codes, repeat=problem.days))
    costs = [problem.cost_of([row]) for row in rows]
    assert costs == [by_terms.cost_of([row]) for row in rows]
    return sum(cost is not None for cost in costs)


def test_curtois_and_qu_terms_agree_with_the_scorer_on_every_row(tmp_path):
    rng, legal = random.Random(0), 0
    for seed in range(30):
        days, shifts = rng.choice([(7, 2), (6, 2), (10, 1), (3, 3)])
        runs = (rng.randint(0, 11), rng.randint(0, 4), rng.choice([0, 1, 2, 3, 20]))
        path = write_curtois_qu(tmp_path, seed, 1, days, shifts, runs=runs)
        legal += assert_same_on_every_row(read_problem(path))
    assert legal > 1_000


def test_nsplib_terms_agree_with_the_scorer_on_every_row(tmp_path):
    rng, legal = random.Random(0), 0
    for seed in range(40):
        shifts = 1 + (seed % 5 == 0)
        runs = [sorted([rng.choice([0, 1, 2, 3, 8, 9]), rng.randint(2, 9)]) for _ in range(3)]
        uses = [(rng.choice([0, 0, 2]), rng.randint(4, 9)) for _ in range(3)]
        rules = [uses[0], runs[0], runs[1], uses[1], runs[2], uses[2]][: 2 + 2 * shifts]
        legal += assert_same_on_every_row(read_problem(*write_nsplib(tmp_path, rules, seed, 1)))
    assert legal > 300
