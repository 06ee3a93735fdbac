"""Wards small enough to solve by eye or by brute force, with the checker as the only judge."""

import random
from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from itertools import combinations, product

import numpy as np

from ward_model.checker import breaches
from ward_model.roster.model import Past, Roster, Row
from ward_model.ward.model import Demand, Leave, Nurse, Request, Ward
from ward_model.ward.rules import Rules

MONDAY = date(2027, 1, 4)
GRADES = ("Senior", "Junior")
SHIFTS = {"early": "E", "late": "L", "night": "N"}


def on(day):
    return MONDAY + timedelta(day)


def nurse(id, days=5, nights=4, grade="Junior", **more):
    return Nurse(id, id, grade, days, nights, **more)


def need(shift, counts, grade="Junior"):
    """Counts as digits, such as "1111100"."""
    return Demand(shift, grade, tuple(map(int, counts)))


def ward(*nurses, demand=(), leave=(), requests=(), **rules):
    return Ward(
        "Test", MONDAY, GRADES, nurses, tuple(demand), tuple(leave), tuple(requests), Rules(**rules)
    )


def codes(text):
    """ "EE-LN" or, with two-letter codes, "E AL -"."""
    return tuple(text.split() if " " in text else text)


def roster(ward, earlier="", **rows):
    """Rows by nurse id. An id that the ward lacks is a junior bank nurse."""
    made = tuple(
        Row(id, own.grade if (own := ward.nurse_by_id.get(id)) else "Junior", codes(text), not own)
        for id, text in rows.items()
    )
    history = (Past(made[0].nurse, last_shifts=codes(earlier)),) if earlier else ()
    return Roster(MONDAY, made, len(made[0].shifts) // 7, history=history)


def tiny_ward(seed, nurses, busyness):
    """Contracts of one or two shifts, with leave, requests and thin demand."""
    rng = random.Random(seed)
    contracts = [(2, 2), (2, 1), (1, 1), (2, 0), (0, 2)]
    staff = [nurse(f"n{n}", *rng.choice(contracts), rng.choice(GRADES)) for n in range(nurses)]
    busy = rng.randrange(4)
    demand = [
        Demand(
            shift,
            grade,
            tuple(
                int(busy <= day < busy + 3 and rng.random() < chance * busyness) for day in range(7)
            ),
        )
        for shift in SHIFTS
        for grade, chance in zip(GRADES, (0.2, 0.45), strict=True)
    ]
    leave = [Leave(x.id, day := on(rng.randrange(8)), day) for x in staff if rng.random() < 0.3]
    requests = [
        Request(
            x.id,
            on(busy + rng.randrange(3)),
            rng.choice(["off", "off", *SHIFTS]),
            rng.choice([1, 3, 5, "must"]),
        )
        for x in staff
        for _ in range(rng.randrange(3))
    ]
    quick_returns = rng.choice(["allow", "avoid", "forbid"])
    return ward(*staff, demand=demand, leave=leave, requests=requests, quick_returns=quick_returns)


def breaks_no_rule(ward, own, shifts, earlier=()):
    """Whether one nurse's row is legal, cover aside."""
    alone = replace(ward, nurses=(own,), demand=())
    rows, history = (Row(own.id, own.grade, shifts),), (Past(own.id, last_shifts=earlier),)
    return not breaches(alone, Roster(MONDAY, rows, history=history))


def short_rows():
    """Every week of at most two shifts."""
    for count in range(3):
        for days, shifts in product(combinations(range(7), count), product("ELN", repeat=count)):
            yield tuple(dict(zip(days, shifts, strict=True)).get(day, "-") for day in range(7))


def legal_rows(ward):
    return [[row for row in short_rows() if breaks_no_rule(ward, x, row)] for x in ward.nurses]


def over_all_choices(values):
    """The sum of one value from each nurse's list, for every choice, in `product` order."""
    total = np.array(values[0], np.int16)
    for own in values[1:]:
        total = (total[:, None] + np.array(own, np.int16)[None]).reshape(-1, *total.shape[1:])
    return total


def bank_needed(ward, rows_by_nurse, grades=None, first_day=0):
    """For every choice of rows: the bank shifts needed in all, and how many must be senior."""
    grades = grades or [x.grade for x in ward.nurses]
    cells = [
        (level, shift, day)
        for shift in SHIFTS
        for day in range(first_day, 7)
        if any(ward.needed(shift, grade, on(day)) for grade in GRADES)
        for level in range(2)
    ]
    cover = (
        over_all_choices(
            [
                [
                    [
                        GRADES.index(grade) <= level and row[day] == SHIFTS[shift]
                        for level, shift, day in cells
                    ]
                    for row in rows
                ]
                for grade, rows in zip(grades, rows_by_nurse, strict=True)
            ]
        )
        if cells
        else np.zeros((int(np.prod(list(map(len, rows_by_nurse)))), 0), np.int16)
    )
    needed = np.array(
        [ward.needed(shift, GRADES[level], on(day)) for level, shift, day in cells], np.int16
    )
    short = np.maximum(needed - cover, 0)
    return np.maximum(short[:, ::2], short[:, 1::2]).sum(axis=1), short[:, ::2].sum(axis=1)


@cache
def workable_wards(count, nurses=3, busyness=1.0):
    """The first tiny wards in which every nurse has a legal week, each with her legal rows."""
    wards = (tiny_ward(seed, nurses, busyness) for seed in range(10 * count))
    workable = ((x, rows) for x in wards if all(rows := legal_rows(x)))
    return [next(workable) for _ in range(count)]
