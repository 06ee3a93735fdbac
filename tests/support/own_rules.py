"""Seeded rows of each kind of a ward's own rules, to add to a tiny ward."""

import random
from dataclasses import replace
from datetime import time, timedelta

from offduty import (
    Cycle,
    FairShare,
    Leave,
    PairRule,
    Request,
    Rules,
    SequenceRule,
    ShiftDemand,
    ShiftType,
    Who,
    WorkLimit,
)
from tests.support.period_wards import DAY, NIGHT, SHORT, nurse, random_ward, ward
from tests.support.tiny_wards import MONDAY
from ward_model.roster.model import Past
from ward_model.shifts import WEEKDAYS

PAID = ShiftType("P", "Paid day off", time(0), time(0), 7.5, work=False)


class Draw:
    def __init__(self, rng, ward):
        self.rng, self.ward, self.codes = rng, ward, list(ward.code_table.shifts)

    def day(self):
        return self.ward.start + timedelta(self.rng.randrange(-3, self.ward.days + 1))

    def days(self):
        days = [*self.rng.sample(WEEKDAYS, 3), "holiday", self.day()]
        return self.rng.sample(days, self.rng.randint(1, 5))

    def word(self):
        words = [*self.codes, "work", "off", "rest", "rest", "leave", f"{self.codes[0]}/rest"]
        return self.rng.choice(["", "", "", "no "]) + self.rng.choice(words)

    def strength(self):
        return self.rng.choice(["must", "must", "must", 2])

    def who(self):
        somebody = self.rng.choice(self.ward.nurses).id
        return self.rng.choice([{"group": "Lead"}, {"grade": "Senior"}, {"nurse": somebody}])

    def limit(self, lowest=0, scale=1, **fields):
        rng = self.rng
        window = rng.choice(
            [{"per": "period"}, {"per": "week"}, {"per": "month"}, self.blocks(), self.rolling()]
        )
        fields = ({} if "per" in fields else window) | fields
        least, most = sorted(scale * rng.randint(lowest, 2) for _ in range(2))
        least, most = rng.choice([(least, None), (None, most), (least, most)])
        row = WorkLimit(least=least, most=most, strength=self.strength(), **fields)
        return {"limits": [row]}

    def blocks(self):
        return {
            "per": self.rng.choice([2, 3, 4, 9, 14]),
            "first": self.rng.choice([None, self.day()]),
        }

    def rolling(self):
        return {"per": self.rng.choice([2, 3, 4, 7, 14, 21]), "rolling": True}

    def counted(self):
        count = self.rng.choice([self.word(), self.word(), "hours", "weekends"])
        return {"count": count, "scale": 9.5 if count == "hours" else 1}


def _pair(draw, side):
    who, others = draw.who(), draw.who()
    while "nurse" in who and who == others:
        others = draw.who()
    span = draw.rng.choice([{}, {}, {"first": draw.day()}, {"last": draw.day()}])
    return {"pairs": [PairRule(**who, **span, **{side: Who(**others)}, strength=draw.strength())]}


def _posts(draw):
    rng, worked = draw.rng, draw.ward.code_table.worked
    rows = [
        ShiftDemand(
            rng.choice([worked[:1], worked[:1], worked[1:2], worked[:2]]),
            [int(rng.random() < 0.5) for _ in range(7)],
            post=rng.choice(["Charge", "Triage", "Scrub"]),
            strength=draw.strength(),
            **rng.choice([{}, {"group": "Lead"}, {"grade": "Senior"}]),
        )
        for _ in range(rng.randint(2, 3))
    ]
    return {"demand": rows}


def _cycle(draw):
    own = draw.rng.choice(draw.ward.nurses)
    shifts = draw.ward.code_table.resolve(*own.works) or draw.ward.code_table.worked
    words = [min(shifts), "off", "off", "work/rest", f"no {draw.codes[-1]}"]
    line, first = draw.rng.choices(words, k=draw.rng.randint(1, 4)), draw.day()
    if any(cycle.nurse == own.id for cycle in draw.ward.cycles):
        return {}
    return {"cycles": [Cycle(line, first, nurse=own.id, strength=draw.strength())]}


def _standing_request(draw):
    first, last = sorted([draw.day(), draw.day()])
    want, own = [draw.rng.choice([draw.codes[0], "off"])], draw.rng.choice(draw.ward.nurses).id
    weekday = draw.day().weekday()
    return {"requests": [Request(own, weekday, want, draw.strength(), first=first, last=last)]}


def _week(draw):
    draw.ward = replace(
        draw.ward, rules=replace(draw.ward.rules, week_starts=draw.rng.choice(WEEKDAYS))
    )
    return draw.limit(per="week", **draw.counted())


def _changed_shift(draw, **fields):
    first, *others = draw.ward.shifts
    draw.ward = replace(draw.ward, shifts=(replace(first, **fields), *others))
    return {}


def _paid_day_off(draw):
    if "P" in draw.codes:
        return {}
    draw.ward = replace(draw.ward, shifts=(*draw.ward.shifts, PAID))
    return draw.limit(count=draw.rng.choice(["P", "rest", "off", "work"]))


# Each gives the rows to add, by the ward's part.
ON_ONE_NURSE = {
    "blocks": lambda draw: draw.limit(**draw.blocks(), **draw.counted()),
    "rolling": lambda draw: draw.limit(**draw.rolling(), **draw.counted()),
    "week_starts": _week,
    "on": lambda draw: draw.limit(on=draw.days(), **draw.counted()),
    "words": lambda draw: draw.limit(count=[draw.word(), draw.word()]),
    "pattern": lambda draw: draw.limit(
        pattern=[draw.word() for _ in range(draw.rng.randint(1, 3))],
        on=draw.rng.choice([(), (), draw.days()]),
    ),
    "minus": lambda draw: draw.limit(
        -2, count=draw.codes[0], minus=draw.rng.choice([draw.codes[1], "rest", "off", "leave"])
    ),
    "sequence": lambda draw: {
        "sequences": [
            SequenceRule(
                [draw.word(), draw.word()],
                on=draw.rng.choice([(), draw.days()]),
                strength=draw.strength(),
            )
        ]
    },
    "cycle": _cycle,
    "standing request": _standing_request,
    "rest_after": lambda draw: _changed_shift(draw, rest_after=draw.rng.choice([0, 0, 14, 40])),
    "unpaid": lambda draw: _changed_shift(draw, hours=0),
    "paid day off": _paid_day_off,
}
AMONG_NURSES = {
    "with": lambda draw: _pair(draw, "together"),
    "apart": lambda draw: _pair(draw, "apart"),
    "posts": _posts,
    "share": lambda draw: {
        "shares": [FairShare(draw.word(), on=draw.rng.choice([(), draw.days()]))]
    },
}
KINDS = ON_ONE_NURSE | AMONG_NURSES


def with_rules(ward, kinds, seed):
    rng = random.Random(f"rules {seed}")
    for kind in kinds:
        added = KINDS[kind](draw := Draw(rng, ward))
        ward = replace(draw.ward, **{x: (*getattr(ward, x), *rows) for x, rows in added.items()})
    return ward


def easy_ward(seed, nurses=1, days=5):
    """With history, leave and a holiday, and few other rules, so that an added one decides."""
    rng = random.Random(seed)
    start = MONDAY + timedelta(rng.randrange(21, 35))

    def day():
        return start + timedelta(rng.randrange(-1, days + 1))

    staff = [
        nurse(
            f"n{number}",
            rng.choice([None, None, 21]),
            rng.choice(["Senior", "Junior"]),
            groups=["Lead"] * (rng.random() < 0.5),
            starts=day() if rng.random() < 0.15 else None,
        )
        for number in range(nurses)
    ]
    leave = [
        Leave(x.id, first := day(), first + timedelta(rng.randrange(2)))
        for x in staff
        if rng.random() < 0.5
    ]
    shifts = rng.choice([(DAY, NIGHT), (SHORT, DAY), (NIGHT, SHORT)])
    codes = [*(x.code for x in shifts), "-", "-", "-", "AL"]
    history = tuple(
        Past(x.id, last_shifts=tuple(rng.choices(codes, k=rng.choice([0, 2, 22])))) for x in staff
    )
    rules = Rules(hours_under=12, hours_over=12)
    return ward(
        *staff, shifts=shifts, start=start, days=days, leave=leave, holidays=[day()], rules=rules
    ), history


def mixed_ward(seed, kinds=KINDS, **size):
    """Either sort of tiny ward, with three of these kinds of rule."""
    made, history = (easy_ward if seed % 3 else random_ward)(seed, **size)
    return with_rules(made, random.Random(seed).sample(sorted(kinds), 3), seed), history
