"""A drafted ward's demand: the least, the usual and the most that her roster has on each shift."""

from collections.abc import Iterable, Sequence
from datetime import date
from statistics import median_low

from offduty.files.drafting.guesses import Guessed
from offduty.files.drafting.staff import Rows
from ward_model.messages.drafting import Guesses
from ward_model.shifts import SATURDAY, WEEKDAYS
from ward_model.ward.model import Ward
from ward_model.ward.rows import ShiftDemand

MOST_STRENGTH, USUAL_STRENGTH = 4, 1
OCCASIONAL = 4  # a shift that is worked on under one date in so many gets no most, and so no use

_WEEK = tuple(name[:3] for name in WEEKDAYS)  # the Demand sheet's headings


def draft_demand(
    ward: Ward, dates: Sequence[date], rows: Rows, bank: Sequence[Sequence[str]]
) -> Guessed[ShiftDemand]:
    """Bank staff count towards a shift's numbers, but not towards those of a grade."""
    demand = Guessed[ShiftDemand]("Demand")
    for code in ward.code_table.worked:
        on_duty = _on_duty([*rows.values(), *bank], code)
        by_weekday = [
            [nurses for day, nurses in zip(dates, on_duty, strict=True) if day.weekday() == weekday]
            or on_duty
            for weekday in range(7)
        ]
        least, seen = (
            list(map(_usual_least, by_weekday)),
            {"least": min(on_duty), "most": max(on_duty)},
        )
        demand.add(ShiftDemand([code], least), Guesses.DEMAND(**seen), *_WEEK)
        able, demanded = list[Sequence[str]](), 0  # of this grade and those above it
        for grade in ward.grades[:-1]:
            able += [rows[nurse.id] for nurse in ward.nurses if nurse.grade == grade]
            if (fewest := min(_on_duty(able, code), default=0)) > demanded:
                demand.add(
                    ShiftDemand([code], demanded := fewest, grade=grade),
                    Guesses.GRADE_DEMAND(),
                    *_WEEK,
                )
        if (usual := list(map(median_low, by_weekday))) != least:
            usual = list(map(max, usual, least))
            demand.add(
                ShiftDemand([code], usual, strength=USUAL_STRENGTH), Guesses.USUAL_COVER(), *_WEEK
            )
        if OCCASIONAL * sum(map(bool, on_duty)) >= len(dates) or any(least):
            on_weekdays, at_weekends = (
                max(map(max, some)) for some in (by_weekday[:SATURDAY], by_weekday[SATURDAY:])
            )
            most = [on_weekdays] * SATURDAY + [at_weekends] * 2
            basis = Guesses.MOST_COVER(weekdays=on_weekdays, weekends=at_weekends)
            demand.add(ShiftDemand([code], most=most, strength=MOST_STRENGTH), basis, "Most")
    return demand


def _on_duty(rows: Iterable[Sequence[str]], code: str) -> list[int]:
    return [on_date.count(code) for on_date in zip(*rows, strict=True)]


def _usual_least(counts: Sequence[int]) -> int:
    """The least, unless that is a single count far below the rest."""
    least, *others = sorted(counts)
    return others[0] if len(others) > 2 and others[0] > least + 1 else least
