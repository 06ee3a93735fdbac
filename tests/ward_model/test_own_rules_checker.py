"""A breach of each of a ward's own rules, planted, and what the checker says of it."""

from dataclasses import replace

import pytest

from offduty import (
    Cycle,
    Leave,
    PairRule,
    Request,
    Rules,
    SequenceRule,
    ShiftDemand,
    Who,
    WorkLimit,
)
from tests.support.own_rules import PAID
from tests.support.period_wards import DAY, NIGHT, SHORT, nurse, roster, ward
from tests.support.tiny_wards import on
from ward_model.checker import breaches

A, LEAD = nurse(), nurse("b", groups=["Lead"])
TUESDAY_OFF = [Leave("a", on(1), on(1))]


def limited(*arguments, leave=(), rules=None, holidays=(), **fields):
    return ward(
        A, limits=[WorkLimit(*arguments, **fields)], leave=leave, rules=rules, holidays=holidays
    )


# The ward, her history, a good line, a bad one, and the one breach.
PLANTED = [
    (
        limited("hours", 3, most=23, rolling=True),
        "DD",
        "-D-D",
        "D--D",
        "limit",
        "a has 34.5 hours from Sat 2 Jan to Mon 4 Jan; the most is 23.",
    ),
    (
        limited("rest", 4, least=1, rolling=True),
        "",
        "DDD-DDD",
        "-DDDDD-",
        "limit",
        "a has 0 rest days from Tue 5 Jan to Fri 8 Jan; the least is 1.",
    ),
    (
        limited("work", 4, most=1, first=on(-2)),
        "D-",
        "--D---D",
        "-D----D",
        "limit",
        "a has 2 shifts from Sat 2 Jan to Tue 5 Jan; the most is 1.",
    ),
    (
        limited("weekends", 14, most=1, rolling=True),
        "D--------D",
        "-------",
        "------D",
        "limit",
        "a has 2 weekends from Mon 28 Dec to Sun 10 Jan; the most is 1.",
    ),
    (
        limited("work", "week", most=1, rules=Rules(week_starts="Sunday")),
        "D",
        "------D",
        "-----D-",
        "limit",
        "a has 2 shifts in the week of Sun 3 Jan; the most is 1.",
    ),
    (
        limited("N", most=0, on=["Friday", "holiday"], holidays=[on(1)]),
        "",
        "N-N----",
        "-N-----",
        "limit",
        "a has 1 night shift on Fridays or public holidays; the most is 0.",
    ),
    (
        limited(pattern=["N", "rest"], per="week", most=0),
        "N",
        "NN",
        "--",
        "limit",
        'a has 1 spell of "N, rest" in the week of Mon 28 Dec; the most is 0.',
    ),
    (
        limited(pattern=["rest"] * 2, least=2, leave=TUESDAY_OFF),
        "",
        "D-D--DD",
        "---D-DD",
        "limit",
        'a has 0 spells of "rest, rest"; the least is 1.',
    ),
    (
        limited("D", minus="N", least=0, most=0),
        "",
        "DN-----",
        "-NN----",
        "limit",
        "a has 2 fewer day shifts than night shifts; the least is 0.",
    ),
    (
        limited("rest", most=2, leave=TUESDAY_OFF),
        "",
        "---D",
        "----",
        "limit",
        "a has 3 rest days; the most is 2.",
    ),
    (
        ward(A, sequences=[SequenceRule(["N", "no N"], on="Sunday")]),
        "N",
        "N-",
        "--",
        "sequence",
        'a has N - from Sun 3 Jan to Mon 4 Jan; "N, no N" is not allowed starting on Sundays.',
    ),
    (
        ward(A, sequences=[SequenceRule(["leave", "N"])], leave=TUESDAY_OFF),
        "",
        "---N",
        "--N-",
        "sequence",
        'a has AL N from Tue 5 Jan to Wed 6 Jan; "leave, N" is not allowed.',
    ),
    (
        ward(A, cycles=[Cycle(["D", "N/off"], on(-1))]),
        "",
        "-D-S",
        "-DDS",
        "cycle",
        "a works the day on Wed 6 Jan, but her cycle has a night or a day off.",
    ),
    (
        ward(A, requests=[Request("a", 0, ["off"], "must", first=on(1))]),
        "",
        "D-------",
        "-------D",
        "must",
        "a works the day on Mon 11 Jan, but must have the day off.",
    ),
    (
        ward(A, shifts=[replace(DAY, rest_after=24), NIGHT]),
        "",
        "D-",
        "DD",
        "rest_after",
        "a works the day on Tue 5 Jan, 11.5 hours after her day of Mon 4 Jan, but needs 24 hours "
        "of rest.",
    ),
    (
        ward(A, shifts=[SHORT, PAID], leave=TUESDAY_OFF),
        "",
        "P-",
        "-P",
        "leave",
        "a has the paid day off on Tue 5 Jan, a day of leave.",
    ),
]


@pytest.mark.parametrize(("planted", "earlier", "good", "bad", "rule", "sentence"), PLANTED)
def test_a_planted_breach_is_the_only_one_found(planted, earlier, good, bad, rule, sentence):
    assert breaches(planted, roster(planted, earlier, a=good)) == []
    found = breaches(planted, roster(planted, earlier, a=bad))
    assert [(breach.rule, breach.message) for breach in found] == [(rule, sentence)]


def said(one, **rows):
    return [breach.message for breach in breaches(one, roster(one, groups=("Lead",), **rows))]


def test_a_pair_needs_one_of_the_wards_own_on_the_same_shift_within_its_dates():
    one = ward(A, LEAD, pairs=[PairRule(nurse="a", together=Who(group="Lead"), last=on(2))])
    assert said(one, a="D-DD", b="D-N-", bank="--D-") == [
        "a works the day on Wed 6 Jan, but not with a colleague (Lead)."
    ]


def test_two_who_must_be_apart_are_named_once():
    one = ward(A, LEAD, pairs=[PairRule(grade="Junior", apart=Who(grade="Junior"))])
    assert said(one, a="DD", b="DN", bank="-D") == [
        "a works the day on Mon 4 Jan with b, but they must be apart."
    ]


def test_one_nurse_cannot_hold_two_posts_and_only_those_that_are_short_are_named():
    posts = [ShiftDemand("D", 1, group="Lead", post=name) for name in ("Charge", "Triage")]
    one = ward(A, LEAD, nurse("c"), demand=[*posts, ShiftDemand("D", 1, post="Runner")])
    assert said(one, a="DD", b="DD", c="DD", bank="D-") == [
        "The day on Tue 5 Jan needs 2 nurses for the posts of Charge and Triage, and has 1 who "
        "could hold one."
    ]


def test_one_shift_too_many_is_one_breach_of_a_rolling_limit_and_the_next_is_another():
    one = limited("work", 7, most=2, rolling=True)
    assert len(said(one, a="-----DDD------")) == 1
    assert len(said(one, a="-----DDD-D----")) == 2


def test_sickness_breaks_no_limit():
    equal = limited("D", minus="N", least=0, most=0)
    assert said(equal, a="SN-----") == said(equal, a="DS-----") == []
    assert said(limited(pattern=["D", "D"], least=1), a="DS-----") == []
