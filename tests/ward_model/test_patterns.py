import random
from dataclasses import replace
from itertools import product

import pytest

from tests.support.any_ward import MIDNIGHT
from tests.support.tiny_wards import MONDAY, breaks_no_rule, codes, nurse, on, ward
from ward_model.errors import InputError
from ward_model.rules.weekly_contract import shifts_owed
from ward_model.ward.model import Leave, Request
from ward_model.ward.rules import Rules
from ward_model.weekly.conflicts import must_faults
from ward_model.weekly.costs import Preferences
from ward_model.weekly.legality import diary_of
from ward_model.weekly.matcher import rest_of, stretch_after
from ward_model.weekly.patterns import legal_patterns, pattern_of
from ward_model.weekly.week import week_of


def patterns(one):
    return week_of(one, MONDAY).staff[0].costs


def test_a_full_timer_has_the_papers_21_day_and_35_night_patterns():
    assert len(patterns(ward(nurse("a")))) == 21 + 35


@pytest.mark.parametrize(
    ("days", "nights", "away", "owed"),
    [
        (5, 4, 1, ((4, 0), (0, 3))),
        (4, 3, 2, ((2, 0), (0, 2))),  # 1.5 rounds up
        (5, 1, 4, ((1, 0), (0, 1))),  # at least one night while a day is owed
        (3, 2, 3, ((0, 0),)),
        (0, 3, 2, ((0, 1),)),
        (0, 0, 0, ((0, 0),)),
    ],
)
def test_leave_shrinks_what_is_owed(days, nights, away, owed):
    assert shifts_owed(nurse("a", days, nights), away) == owed


@pytest.mark.parametrize("seed", range(36))
def test_patterns_are_exactly_the_weeks_that_the_checker_accepts(seed):
    rng = random.Random(seed)
    mixed = rng.choice([(), ((2, 2),), ((1, 2), (3, 1))])
    own = nurse(
        "a",
        *rng.choice([(5, 4), (4, 3), (3, 0), (0, 3)]),
        mixed=mixed,
        ends=rng.choice([None, None, on(5)]),
    )
    first = rng.randrange(8)
    one = ward(
        own,
        leave=[
            Leave("a", on(first), on(first + rng.randrange(2)), rng.choice(["annual", "study"]))
        ][: rng.randrange(2)],
        requests=[Request("a", on(rng.randrange(7)), rng.choice(["off", "day", "night"]), "must")][
            : rng.randrange(2)
        ],
        max_consecutive_days=rng.randint(3, 7),
        max_consecutive_nights=rng.choice([None, 2, 3]),
        days_off_after_nights=rng.randrange(3),
    )
    earlier = codes(rng.choice(["", "EEE", "NN", "N-", "NS", "E SD"]))
    accepted = {
        pattern_of(row)
        for row in product("EN-", repeat=7)
        if breaks_no_rule(one, own, row, earlier)
    }
    before = stretch_after(earlier, rest_of(one))
    assert set(legal_patterns(diary_of(one, own, MONDAY), before, rest_of(one))) == accepted


def test_a_week_does_not_end_so_as_to_break_next_weeks_must():
    one = ward(nurse("a"), requests=[Request("a", on(7), "early", "must")], quick_returns="forbid")
    (own,) = week_of(one, MONDAY).staff
    assert pattern_of("---NNNN") not in own.costs
    assert pattern_of("--NNNN-") in own.costs
    assert "L" not in own.allowed[6]


def test_a_week_leaves_room_for_the_shifts_that_next_weeks_leave_pushes_forward():
    one = ward(
        nurse("a", 5, 0), requests=[Request("a", on(day), "off", "must") for day in (12, 13)]
    )
    assert pattern_of("EEEE--E") in patterns(one)
    assert pattern_of("EEE--EE") not in patterns(one)


def test_clashing_musts_are_named_and_innocent_ones_are_not():
    musts = [(0, "late"), (2, "night"), (5, "off")]
    requests = [Request("a", on(day), want, "must", place=f"row {day}") for day, want in musts]
    one = ward(nurse("a"), requests=requests)
    (fault,) = must_faults(one)
    assert "a late on Mon 4 Jan (row 0)" in fault.message
    assert "a night on Wed 6 Jan (row 2)" in fault.message
    assert "Sat" not in fault.message
    with pytest.raises(InputError, match="no legal week"):
        week_of(one, MONDAY)


def test_a_contract_that_the_rules_cannot_hold_names_the_rule():
    (fault,) = must_faults(ward(nurse("a", 7, 0)))
    assert "max_consecutive_days = 6" in fault.message


def test_a_standing_request_lapses_on_leave():
    one = ward(
        nurse("a"), leave=[Leave("a", on(2), on(2))], requests=[Request("a", 2, "early", "must")]
    )
    assert must_faults(one) == []


def named(parts):
    return {str(what): points for what, points in parts.items()}


def test_a_cost_is_the_sum_of_its_parts():
    one = ward(nurse("a", prefers="days"), requests=[Request("a", on(5), "off", 3)])
    pattern = pattern_of("N-NN-N-")
    assert named(Preferences(one, one.nurses[0], MONDAY, ("-",)).parts(pattern)) == {
        "lone shifts": 2,
        "lone days off": 2,
        "split nights": 6,
        "split weekend": 1,
        "prefers days": 12,
        "asked for the day off on Sat 9 Jan": 12,
    }
    assert patterns(one)[pattern] == 34  # without history, Monday is not known to be lone


def test_a_long_run_counts_the_end_of_last_week():
    one = ward(nurse("a"))
    preferences = Preferences(one, one.nurses[0], MONDAY, codes("-NN"))
    assert named(preferences.parts(pattern_of("NNNN---"))) == {"long run": 2 * (2 + 1)}
    assert named(preferences.parts(pattern_of("---NNNN"))) == {}


def test_costs_run_from_0_to_100_even_when_no_pattern_is_perfect():
    wishes = [Request("a", on(day), "off", 5) for day in range(4)]
    costs = patterns(ward(nurse("a", 5, 0), requests=wishes)).values()
    assert (min(costs), max(costs)) == (0, 100)


STRICT = {"quick_returns": "forbid", "days_off_after_nights": 1, "max_consecutive_nights": 3}
RULE_WORDS = ("quick_returns", "days_off_after", "consecutive_nights", "consecutive_days")
RULE_WORDS += ("night before", "overlaps", "follows a night")


@pytest.mark.parametrize(
    ("musts", "more", "named"),
    [
        ({2: "night"}, {"leave": (Leave("a", on(3), on(3)),)}, "night before"),
        ({0: "late", 1: "early"}, {}, "quick_returns"),
        (dict.fromkeys(range(4), "night"), {}, "consecutive_nights"),
        ({0: "night", 2: "late"}, {"rules": Rules(days_off_after_nights=2)}, "days_off_after"),
        (dict.fromkeys(range(5), "day"), {"rules": Rules("forbid", 4)}, "consecutive_days"),
        ({0: "late", 1: "night"}, {"times": MIDNIGHT}, "overlaps"),
        ({0: "night", 1: "late"}, {}, "follows a night"),
        ({0: "night", 2: "night", 4: "late"}, {}, None),
    ],
)
def test_a_clash_names_the_rule_at_fault_and_no_other(musts, more, named):
    requests = [Request("a", on(day), want, "must") for day, want in musts.items()]
    one = ward(nurse("a", mixed=((2, 1),)), requests=requests, **STRICT)
    (fault,) = must_faults(replace(one, **more))
    assert [word for word in RULE_WORDS if word in fault.message] == [named] * bool(named)
