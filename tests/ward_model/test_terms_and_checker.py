"""The two places in which each rule is written, held against each other by brute force."""

import random
from dataclasses import replace
from itertools import product

import pytest

from offduty import Leave, Request, Rules, SequenceRule, WorkLimit
from tests.support import tiny_wards
from tests.support.any_ward import MIDNIGHT
from tests.support.period_wards import every_row, is_legal, random_ward
from ward_model.problems.period.valuation import row_cost
from ward_model.roster.model import Past
from ward_model.rules.horizon import Horizon
from ward_model.rules.nurse_terms import nurse_clauses, terms_of
from ward_model.validation.ward import ward_faults


def disagreements(ward, days, history, rows):
    """The rows on which they differ, and how many both allow."""
    (own,) = ward.nurses
    horizon = Horizon(ward, ward.start, days, history, excused=frozenset([own.id]))
    terms, codes = (
        terms_of(horizon, "", nurse_clauses(horizon, own)),
        ward.code_table.choices,
    )
    verdicts = {
        x: (row_cost(codes, terms, x) is not None, is_legal(ward, own, x, history)) for x in rows
    }
    return [x for x, (one, other) in verdicts.items() if one != other], sum(
        map(all, verdicts.values())
    )


@pytest.mark.parametrize("batch", range(8))
def test_a_period_wards_terms_allow_exactly_the_rows_that_the_checker_does(batch):
    workable = 0
    for seed in range(20 * batch, 20 * batch + 20):
        ward, history = random_ward(seed, days=5)
        assert ward_faults(ward) == []
        differing, legal = disagreements(ward, 5, history, every_row(ward))
        assert differing == [], seed
        workable += bool(legal)
    assert workable >= 8


def test_they_agree_over_several_weeks():
    legal = 0
    for seed in range(120):
        ward, history = random_ward(seed, days=23)
        ward = replace(ward, nurses=(replace(ward.nurses[0], hours=None, owes=0),), requests=())
        rng, codes = random.Random(seed), [*ward.code_table.worked, *"-" * 8]
        differing, own = disagreements(
            ward, 23, history, {tuple(rng.choices(codes, k=23)) for _ in range(30)}
        )
        assert differing == [], seed
        legal += own
    assert legal > 200


@pytest.mark.parametrize("seed", range(12))
def test_so_do_a_weekly_wards(seed):
    rng, on = random.Random(seed), tiny_wards.on
    own = tiny_wards.nurse("a", 3, 2, mixed=((1, 1),), works=rng.choice([(), ("E", "N")]))
    ward = replace(
        tiny_wards.ward(own),
        leave=(Leave("a", day := on(rng.randrange(8)), day, rng.choice(["annual", "study"])),),
        requests=(
            Request("a", on(rng.randrange(7)), ["off", "L"], "must", avoid=rng.random() < 0.3),
        ),
        rules=Rules(
            rng.choice(["avoid", "forbid"]),
            3,
            2,
            rng.randrange(3),
            rng.choice([None, 11]),
            night_before_leave=rng.random() < 0.5,
        ),
        times=rng.choice([tiny_wards.ward().times, MIDNIGHT]),
        limits=(WorkLimit("weekends", "week", most=rng.randrange(2)),),
        sequences=(SequenceRule(rng.choices(["E", "L", "off", "work"], k=3)),),
    )
    history = (Past("a", last_shifts=tiny_wards.codes(rng.choice(["", "EL", "NN", "N-", "E SD"]))),)
    rows = [x for x in product("-ELN", repeat=7) if x.count("-") >= 4]
    assert disagreements(ward, 7, history, rng.sample(rows, 500))[0] == []
