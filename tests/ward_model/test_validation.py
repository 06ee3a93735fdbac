from dataclasses import replace
from datetime import date, datetime
from itertools import groupby, product

import pytest

from ward_model.validation.ward import ward_faults
from ward_model.ward.model import DatedDemand, Demand, Leave, Nurse, Request, Ward
from ward_model.ward.rules import Rules
from ward_model.ward.settings import ShiftTimes

MONDAY = date(2027, 1, 4)
NURSE = Nurse("n01", "Nurse 01", "Senior", 5, 4)
ROW = Demand("early", "Senior", (1,) * 7)
WARD = Ward("Ward 7", MONDAY, ("Senior", "Assistant"), (NURSE,), (ROW,))


def nurse(**changes):
    return {"nurses": (replace(NURSE, **changes),)}


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"nurses": (), "demand": ()},
        nurse(days=0, nights=0),
        nurse(nights=0, prefers="nights", mixed=((2, 2),)),
        {"demand": (ROW, DatedDemand("early", "Senior", MONDAY, 0))},
        {"times": ShiftTimes(time_zone="Asia/Tokyo")},
    ],
)
def test_legal_wards(changes):
    assert ward_faults(replace(WARD, **changes)) == []


@pytest.mark.parametrize(
    ("changes", "place", "words"),
    [
        (nurse(grade="Senoir"), "nurses[0], grade", 'Did you mean "Senior"?'),
        (nurse(days=8, place="Staff, row 2"), "Staff, row 2, days", "0 to 7"),
        (nurse(days=7), "nurses[0], days", "max_consecutive_days of 6 leaves room for 6"),
        (nurse(nights=0, prefers="nights"), "nurses[0], prefers", "her contract has none"),
        (nurse(mixed=((5, 3),)), "nurses[0], mixed", "not a mixed week"),
        (nurse(starts=MONDAY, ends=date(2027, 1, 1)), "nurses[0], ends", "before it starts"),
        (nurse(name="x" * 201), "nurses[0], name", "Shorten"),
        ({"nurses": (NURSE, replace(NURSE, id="N01"))}, "nurses[1], id", "duplicate of nurses[0]"),
        ({"nurses": (NURSE,) * 1001}, "nurses", "limit is 1,000"),
        ({"grades": ("Senior", "senior")}, "grades[1]", "twice"),
        ({"grades": ()}, "grades", "no grades"),
        ({"demand": (ROW, ROW)}, "demand[1], shift", "duplicate"),
        ({"demand": (DatedDemand("late", "Senior", MONDAY, 1001),)}, "demand[0], count", "1,000"),
        ({"week_start": date.max}, "week_start", "1901 to 2999"),
        ({"week_start": datetime(2027, 1, 4)}, "week_start", "not a date"),
        ({"leave": (Leave("n1", MONDAY, MONDAY),)}, "leave[0], nurse", 'Did you mean "n01"?'),
        ({"requests": (Request("n01", 7, "off", 1),)}, "requests[0], weekday", "0 (Monday)"),
        ({"requests": (Request("n01", 0, "off", 0),)}, "requests[0], strength", "1 (slight)"),
        ({"rules": Rules(max_consecutive_nights=7)}, "max_consecutive_nights", "days is 6"),
        ({"times": ShiftTimes(time_zone="")}, "time_zone", "Europe/London"),
    ],
)
def test_each_flaw_is_one_fault(changes, place, words):
    (fault,) = ward_faults(replace(WARD, **changes))
    assert fault.place == place
    assert words in fault.message


def test_a_night_contract_clashes_exactly_when_no_week_can_hold_it():
    def fits(week, longest, rest):
        runs = [(worked, len(list(days))) for worked, days in groupby(week)]
        gaps = [length for worked, length in runs[1:-1] if not worked]
        return all(x >= rest for x in gaps) and all(x <= longest for worked, x in runs if worked)

    for longest, rest in product(range(1, 7), range(7)):
        most = max(sum(week) for week in product((0, 1), repeat=7) if fits(week, longest, rest))
        rules = Rules(max_consecutive_nights=longest, days_off_after_nights=rest)
        for nights in range(8):
            faults = ward_faults(replace(WARD, rules=rules, **nurse(nights=nights)))
            assert bool(faults) == (nights > most)
