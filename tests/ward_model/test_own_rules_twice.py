"""A ward's own rules as terms, against the checker, by brute force."""

import random
from dataclasses import replace
from itertools import product

import pytest

from pipeline.period.model import PeriodModel, Solution
from stage1_knapsack.bank_pool import BankShift
from tests.support.own_rules import ON_ONE_NURSE, easy_ward, mixed_ward, with_rules
from tests.support.period_wards import every_row, is_legal
from tests.ward_model.test_terms_and_checker import disagreements
from ward_model.checker import breaches
from ward_model.roster.model import Row, roster_for
from ward_model.rules.cover import Role
from ward_model.rules.horizon import Horizon
from ward_model.validation.ward import ward_faults

SEEDS = 25


@pytest.mark.parametrize("kind", ON_ONE_NURSE)
def test_each_rule_alone_allows_the_same_rows(kind):
    decisive = 0
    for seed in range(SEEDS * (2 if kind == "pattern" else 1)):  # many never occur in four days
        free, history = easy_ward(seed, days=4)
        ward = with_rules(free, [kind], seed)
        assert ward_faults(ward) == []
        differing, legal = disagreements(ward, 4, history, every_row(ward))
        assert differing == [], seed
        decisive += (
            0 < legal != sum(is_legal(free, *free.nurses, row, history) for row in every_row(free))
        )
    assert decisive >= 3


@pytest.mark.parametrize("batch", range(4))
def test_so_do_mixtures(batch):
    workable = 0
    for seed in range(SEEDS * batch, SEEDS * (batch + 1)):
        ward, history = mixed_ward(seed, ON_ONE_NURSE, days=4)
        differing, legal = disagreements(ward, 4, history, every_row(ward))
        assert differing == [], seed
        workable += bool(legal)
    assert workable >= SEEDS // 3


@pytest.mark.parametrize("kind", ["blocks", "rolling", "week_starts", "on", "pattern", "minus"])
def test_they_agree_over_several_weeks(kind):
    verdicts = set()
    for seed in range(SEEDS):
        ward, history = easy_ward(seed, days=24)
        own, rules = replace(ward.nurses[0], hours=None), replace(ward.rules, rest_hours=0)
        ward, rng = (
            with_rules(replace(ward, nurses=(own,), rules=rules), [kind], seed),
            random.Random(seed),
        )
        rows = {
            tuple(rng.choices([*ward.code_table.worked, *"-" * rng.randint(1, 20)], k=24))
            for _ in range(20)
        }
        differing, legal = disagreements(ward, 24, history, rows)
        assert differing == [], seed
        verdicts.add(bool(legal))
    assert verdicts == {True, False}


@pytest.mark.parametrize("kinds", [["with"], ["apart"], ["posts"], ["with", "apart", "posts"]])
def test_pairs_and_posts_allow_the_same_rosters(kinds):
    verdicts = []
    for seed in range(2 * SEEDS):
        ward, history = easy_ward(seed, nurses=3, days=1)
        staff = tuple(replace(nurse, hours=None, starts=None) for nurse in ward.nurses)
        ward = with_rules(replace(ward, nurses=staff), kinds, seed)
        model = PeriodModel.of(Horizon(ward, ward.start, 1, history))
        role, bank_code = Role("Senior", ("Lead",) * (seed % 2)), ward.code_table.worked[0]
        for booked, *codes in product([False, True], *[ward.code_table.choices] * 3):
            rows = [
                Row(nurse.id, nurse.grade, (code,))
                for nurse, code in zip(staff, codes, strict=True)
            ]
            rows += [Row("bank-1", role.grade, (bank_code,), True, groups=role.groups)] * booked
            solution = Solution(
                [[code] for code in codes], [BankShift(0, bank_code, role)] * booked
            )
            found = breaches(ward, roster_for(ward, ward.start, 1, rows, history=history))
            assert (model.cost_of(solution) is None) == bool(found), (seed, codes, booked)
            verdicts.append({breach.rule for breach in found})
    for rule in {"post" if kind == "posts" else "pair" for kind in kinds}:
        assert verdicts.count({rule}) > 20
    assert verdicts.count(set()) > 100
