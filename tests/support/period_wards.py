"""Period wards small enough for brute force, with the checker as the only judge."""

import random
from dataclasses import replace
from datetime import date, time, timedelta
from itertools import combinations_with_replacement, product

from offduty import (
    ContractChange,
    Leave,
    Nurse,
    Request,
    Rules,
    SequenceRule,
    ShiftDemand,
    ShiftType,
    Ward,
    WorkLimit,
)
from tests.support.tiny_wards import GRADES, MONDAY, codes
from ward_model.checker import breaches
from ward_model.roster.model import Past, Row, roster_for

DAY = ShiftType("D", "Day", time(7, 30), time(20), 11.5)
NIGHT = ShiftType("N", "Night", time(19, 30), time(8), 11.5)
SHORT = ShiftType("E", "Early", time(7, 30), time(15, 30), 7.5)
LATE = ShiftType("L", "Late", time(13), time(21), 7.5)
MIDNIGHT = ShiftType("M", "Midnight", time(0), time(8, 30), 8)
SPRING = date(2027, 3, 28)  # the clocks go forward in London, and back in AUTUMN
AUTUMN = date(2027, 10, 31)


def nurse(id="a", hours=None, grade="Junior", **more):
    return Nurse(id, id, grade, hours=hours, **more)


def ward(*nurses, shifts=(DAY, NIGHT), start=MONDAY, days=7, demand=(), rules=None, **more):
    more = {name: tuple(entries) for name, entries in more.items()}
    return Ward(
        "Test",
        start,
        GRADES,
        nurses,
        tuple(demand),
        rules=rules or Rules(),
        shifts=tuple(shifts),
        days=days,
        **more,
    )


def roster(ward, earlier="", owes=None, groups=(), **rows):
    """Rows by nurse id. An id that the ward lacks is a junior bank nurse in these groups."""
    made = [
        Row(id, own.grade, codes(text))
        if (own := ward.nurse_by_id.get(id))
        else Row(id, "Junior", codes(text), True, groups=groups)
        for id, text in rows.items()
    ]
    past = Past(made[0].nurse, last_shifts=codes(earlier), owes=owes)
    return roster_for(ward, ward.start, len(made[0].shifts), made, history=(past,))


def random_shifts(rng, count):
    """Any times at all, with nights that start at midnight and rests that only just suffice."""
    usual = rng.sample([DAY, NIGHT, SHORT, LATE, MIDNIGHT], count)
    start, length = rng.randrange(48), rng.randrange(8, 26)
    own = ShiftType(
        "X",
        "Own",
        *(time(x // 2 % 24, 30 * (x % 2)) for x in (start, start + length)),
        rng.choice([None, 6, 7.33]),
    )
    return [*usual[1:], own] if rng.random() < 0.5 else usual


def random_ward(seed, nurses=1, days=6, shifts=2, demand=False):
    """A ward, and its nurses' history. Its weeks may be cut, and its clocks may change."""
    rng = random.Random(seed)
    kinds = random_shifts(rng, shifts)
    names = [x.code for x in kinds]
    start = rng.choice([MONDAY, SPRING, AUTUMN]) - timedelta(rng.randrange(7))
    words = [*names, "off", "work", "/".join(names)]

    def on(first=0, last=days):
        return start + timedelta(rng.randrange(first, last))

    def maybe(value, chance=0.3):
        return value if rng.random() < chance else None

    staff = [
        nurse(
            f"n{n}",
            rng.choice([None, 16, 23, 30]),
            rng.choice(GRADES),
            groups=["Lead"] * (rng.random() < 0.5),
            works=maybe(names[:1], 0.15) or (),
            starts=maybe(on(), 0.1),
        )
        for n in range(nurses)
    ]
    staff = [replace(x, owes=rng.choice([0, 0, -4, 6.5])) if x.hours else x for x in staff]
    leave = [
        Leave(
            x.id,
            day := on(-1, days + 1),
            day + timedelta(rng.randrange(2)),
            rng.choice(["annual", "study"]),
            hours=maybe(7.5),
        )
        for x in staff
        if rng.random() < 0.5
    ]
    requests = [
        Request(
            x.id,
            rng.choice([on(), rng.randrange(7)]),
            [rng.choice(words[:-1])],
            rng.choice([1, 3, 5, "must"]),
            avoid=rng.random() < 0.4,
        )
        for x in staff
        for _ in range(rng.randrange(3))
    ]

    def limit():
        count = rng.choice([*words[:-1], "hours", "weekends", names])
        scale = {"hours": 9.5, "weekends": 0.4}.get(count if isinstance(count, str) else "", 1)
        low, high = sorted(rng.randrange(6) * scale for _ in range(2))
        low, high = (low, high) if count == "hours" else (int(low), int(high))
        sides = rng.choice([(low, None), (None, high), (low, high)])
        return WorkLimit(
            count,
            rng.choice(["period", "week"]),
            *sides,
            group=maybe("Lead"),
            strength=rng.choice(["must", "must", 2]),
        )

    sequences = [
        SequenceRule(rng.choices(words, k=rng.randint(2, 4)), strength=rng.choice(["must", 1]))
        for _ in range(rng.randrange(3))
    ]
    rules = Rules(
        max_consecutive_days=rng.randint(2, 6),
        max_consecutive_nights=maybe(2),
        days_off_after_nights=rng.choice([0, 0, 2]),
        rest_hours=rng.choice([None, 0, 10.5, 11.5, 16, 30]),
        rest_hours_after_nights=rng.choice([None, 23.5, 47.5]),
        hours_under=rng.choice([None, 12]),
        hours_over=rng.choice([None, 12]),
        max_consecutive_weekends=maybe(rng.randint(1, 2)),
        night_before_leave=rng.random() < 0.3,
    )
    rows = [
        ShiftDemand(
            rng.sample(names, rng.randint(1, 2)),
            [int(rng.random() < 0.6) for _ in range(7)],
            maybe(2),
            grade=maybe("Senior"),
            group=maybe("Lead"),
            strength=rng.choice(["must", "must", "must", 3]),
        )
        for _ in range(rng.randint(1, 3) if demand else 0)
    ]
    history = tuple(
        Past(
            x.id,
            last_shifts=tuple(
                rng.choices([*names, "-", "-", "AL", "SD"], k=rng.choice([0, 2, 15]))
            ),
        )
        for x in staff
    )
    limits = [limit() for _ in range(rng.randrange(3))]
    made = ward(
        *staff,
        shifts=kinds,
        start=start,
        days=days,
        demand=rows,
        rules=rules,
        leave=leave,
        requests=requests,
        limits=limits,
        sequences=sequences,
    )
    return with_dated_contracts(made, random.Random(f"contracts {seed}"), demand), history


def with_dated_contracts(ward, rng, keeps_roles):
    """Now and then with working days, a holiday, changes to contracts and limits by the month."""

    def on():
        return ward.start + timedelta(rng.randrange(-2, ward.days))

    def changed(own):
        parts = {
            "hours": rng.choice([12, 30]),
            "works": rng.choice([(), ward.code_table.worked[:1]]),
        }
        if not keeps_roles:
            parts |= {"grade": rng.choice(GRADES), "groups": rng.choice([(), ("Lead",)])}
        chosen = rng.sample(sorted(parts), rng.randint(1, 2))
        return replace(own, changes=[ContractChange(on(), **{x: parts[x] for x in chosen})])

    if rng.random() < 0.3:
        rules = replace(ward.rules, working_days=rng.sample(range(7), rng.randint(3, 6)))
        ward = replace(ward, rules=rules, holidays=(on(),))
    return replace(
        ward,
        nurses=tuple(changed(x) if rng.random() < 0.3 else x for x in ward.nurses),
        limits=tuple(replace(x, per="month") if rng.random() < 0.2 else x for x in ward.limits),
        sequences=tuple(
            replace(x, group="Lead") if rng.random() < 0.3 else x for x in ward.sequences
        ),
    )


def every_row(ward):
    return product(ward.code_table.choices, repeat=ward.days)


def is_legal(ward, own, row, history):
    """Whether one nurse's row keeps her own rules."""
    alone = replace(ward, nurses=(own,), demand=())
    rows = [Row(own.id, own.grade, row)]
    return not breaches(alone, roster_for(ward, ward.start, len(row), rows, history=history))


def lead_in(ward, history):
    """An empty roster that carries this history to the ward's start."""
    rows = [Row(x.id, x.grade, ()) for x in ward.nurses]
    return roster_for(ward, ward.start, 0, rows, history=history)


def bank_hours_needed(ward, rows, first=0):
    """The fewest for these rows of the staff, or None. It tries every small set of shifts."""
    hard, total = [x for x in ward.demand if x.is_hard], 0
    roles = list(product(GRADES, [(), ("Lead",)]))
    choices = [None, *product(ward.shifts, roles)]
    for day in range(first, ward.days):
        weekday = 6 if (at := ward.start + timedelta(day)) in ward.holidays else at.weekday()
        own = [(row[day], x.grade, x.groups) for x, row in zip(ward.nurses, rows, strict=True)]

        def holds(bank, own=own, weekday=weekday):
            staff = [*own, *((shift.code, *role) for shift, role in bank)]
            for x in hard:
                count = sum(
                    code in x.shifts and x.grade in (None, grade) and x.group in (None, *groups)
                    for code, grade, groups in staff
                )
                if count < x.counts[weekday] or (x.most and count > x.most[weekday]):
                    return False
            return True

        sets = ([x for x in chosen if x] for chosen in combinations_with_replacement(choices, 2))
        hours = [sum(shift.paid for shift, _ in bank) for bank in sets if holds(bank)]
        if not hours:
            return None
        total += min(hours)
    return round(total, 2)
