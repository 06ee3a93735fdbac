import random
from collections import Counter
from dataclasses import replace
from itertools import permutations, product

import pytest

import offduty
from offduty import Absence, PostHolder, ShiftDemand
from stage3_flow.posts import Opening, name_holders
from tests.support.period_wards import DAY, LATE, SHORT, nurse, roster, ward
from tests.support.tiny_wards import on

LEADS = [nurse(name, groups=["Lead"]) for name in "ab"]
CHARGE, TRIAGE = (
    ShiftDemand("D", 1, group="Lead", post="Charge"),
    ShiftDemand("D", 1, post="Triage"),
)


def unevenness(openings, holders):
    counts = Counter((x.post, one) for x, own in zip(openings, holders, strict=True) for one in own)
    return sum(count**2 for count in counts.values())


def random_openings(rng, posts, dates):
    return [
        Opening(post, date, 1, 6, sorted(rng.sample("abcd", rng.randint(1, 3))), ())
        for date in range(dates)
        for post in posts
    ]


@pytest.mark.parametrize("seed", range(30))
def test_one_post_is_shared_as_evenly_as_any_choice_allows(seed):
    openings = random_openings(random.Random(seed), ["Charge"], 7)
    best = min(unevenness(openings, choice) for choice in product(*(x.able for x in openings)))
    assert unevenness(openings, name_holders(openings, ())) == best


@pytest.mark.parametrize("seed", range(30))
def test_as_many_places_are_filled_as_any_matching_could(seed):
    openings = random_openings(random.Random(seed), ["Charge", "Triage", "Scrub"], 3)
    holders = name_holders(openings, ())
    for first in range(0, 9, 3):
        todays, named = openings[first : first + 3], holders[first : first + 3]
        most = max(
            sum(one in x.able for one, x in zip(order, todays, strict=True))
            for order in permutations("abcd", 3)
        )
        assert len({one for own in named for one in own}) == sum(map(len, named)) == most
        assert all(set(own) <= set(x.able) for own, x in zip(named, todays, strict=True))


def test_a_hard_post_comes_before_a_soft_one_and_staff_before_bank():
    openings = [Opening("Soft", 0, 1, 5, ["a"], ["a"]), Opening("Hard", 0, 1, 6, ["a"], ())]
    openings += [Opening("Hard", date, 1, 6, ["a", "bank"], ()) for date in (1, 2)]
    assert name_holders(openings, ["bank"]) == [[], ["a"], ["a"], ["a"]]


def test_several_posts_go_round_everybody():
    posts = [ShiftDemand("D", 1, post=name) for name in ("Charge", "Triage", "Scrub")]
    one = ward(*map(nurse, "abc"), days=6, demand=posts)
    held = offduty.with_holders(one, roster(one, a="DDDDDD", b="DDDDDD", c="DDDDDD")).posts
    assert set(Counter((x.post, x.nurse) for x in held).values()) == {2} and len(held) == 18


def test_holders_follow_an_edit_and_no_other_date_changes():
    one = ward(*LEADS, nurse("c"), days=4, demand=[CHARGE, TRIAGE])
    made = offduty.with_holders(one, roster(one, a="DDDD", b="DDDD", c="DDDD"))
    (charge,) = (x.nurse for x in made.posts if (x.date, x.post) == (on(1), "Charge"))
    rows = tuple(row.with_code(1, "-") if row.nurse == charge else row for row in made.rows)
    edited = offduty.with_holders(one, replace(made, rows=rows))
    other = {"a": "b", "b": "a"}[charge]
    todays = {PostHolder(on(1), "D", "Charge", other), PostHolder(on(1), "D", "Triage", "c")}
    assert set(edited.posts) == todays | {x for x in made.posts if x.date != on(1)}


def test_a_repair_finds_a_person_for_each_post_and_says_who():
    one = ward(*LEADS, nurse("c"), days=1, demand=[CHARGE, TRIAGE])
    made = offduty.with_holders(one, roster(one, a="D", b="D", c="-"))
    (triage,) = (x.nurse for x in made.posts if x.post == "Triage")
    mended = offduty.repair(one, made, [Absence(triage, on(0))]).roster
    assert PostHolder(on(0), "D", "Triage", "c") in mended.posts and len(mended.posts) == 2
    assert mended.notes == ("c now holds the post of Triage on the day of Mon 4 Jan.",)


def test_a_long_day_may_be_in_charge_of_both_the_early_and_the_late():
    demand = [ShiftDemand([code, "D"], 1, group="Lead", post="Charge") for code in "EL"]
    one = ward(LEADS[0], shifts=[SHORT, LATE, DAY], days=1, demand=demand)
    assert offduty.schedule(one).posts == (PostHolder(on(0), "D", "Charge", "a"),)


def test_bank_staff_are_booked_in_a_role_that_the_posts_lack_only_between_them():
    posts = [replace(CHARGE, post=name, grade="Senior") for name in ("Charge", "Scrub")]
    one = ward(*(replace(lead, grade="Senior") for lead in LEADS), days=1, demand=posts)
    mended = offduty.repair(one, roster(one, a="D", b="D"), [Absence("a", on(0))]).roster
    assert [(row.grade, row.groups) for row in mended.rows if row.bank] == [("Senior", ("Lead",))]
    assert {holder.nurse for holder in mended.posts} == {"b", "bank-1"}
