"""The rules on runs and rest, as banned sequences of a roster's codes."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import product
from zoneinfo import ZoneInfo

from ward_model.messages.clauses import Costs, HardRules
from ward_model.messages.formats import figure
from ward_model.messages.message import Message
from ward_model.problems.period.terms import CodeSet, Sequence
from ward_model.rules.clauses import Clause
from ward_model.ward.codes import DAY, CodeTable
from ward_model.ward.rules import Rules, block_endings

STUDY_RUN_PRICE = 20  # more than any request but the strongest
CLOCK_SLIP = 120  # minutes: no change of the clocks takes more from a rest


@lru_cache(maxsize=64)
def rest_clauses(rules: Rules, code_table: CodeTable) -> tuple[Clause, ...]:
    """All but those on hours of rest, which `clock_clauses` has."""
    clauses = []
    # The order of terms breaks a solver's ties, so a change to it changes each seed's roster.
    for name, banned in reversed(rules.banned(code_table).items()):
        what = HardRules.SETTING(setting=name, value=getattr(rules, name))
        clauses += [Clause(what, Sequence(steps)) for steps in banned]
    if not code_table.kind.study_is_work:
        clauses += _runs_with_study(rules.max_consecutive_days, code_table)
    if not code_table.kind.has_own_shifts:
        clauses += _built_in_pairs(code_table)
    return tuple(clauses)


@lru_cache(maxsize=64)
def clock_clauses(
    rules: Rules, code_table: CodeTable, zone: str, start: date, days: int
) -> tuple[Clause, ...]:
    """Each rest must be long enough by the wall clock and, where that is put forward, in fact."""
    clauses = []
    for name, what, first, hours in _rests_asked(rules, code_table):
        after_nights = name == "rest_hours_after_nights"
        for gap in range(1, int(hours / 24) + 3):
            rests = _rests(code_table, first, gap, after_nights)
            short = frozenset(code for code, rest in rests.items() if rest < 60 * hours)
            clauses += [
                Clause(what, sequence)
                for sequence in _bans(code_table, first, gap, short, after_nights)
            ]
            for second in (code for code in rests if 0 <= rests[code] - 60 * hours < CLOCK_SLIP):
                ends = code_table.shifts[first].ends
                starts = [
                    offset
                    for offset in range(-gap, days - gap)
                    if _elapsed(zone, start + timedelta(offset), ends, rests[second]) < 60 * hours
                ]
                bans = (
                    _bans(code_table, first, gap, frozenset([second]), after_nights)
                    if starts
                    else ()
                )
                clauses += [
                    Clause(what, Sequence(sequence.steps, starts=starts)) for sequence in bans
                ]
    return tuple(clauses)


def _rests_asked(rules: Rules, code_table: CodeTable) -> Iterator[tuple[str, Message, str, float]]:
    """Each rule's name and sentence, with a shift and the hours that it asks for after that."""
    between = code_table.kind.usual_rest if rules.rest_hours is None else rules.rest_hours
    asked = {"rest_hours": between, "rest_hours_after_nights": rules.rest_hours_after_nights}
    for (name, hours), code in product(asked.items(), code_table.worked):
        if name == "rest_hours" and (own := code_table.shifts[code].rest_after) is not None:
            yield name, HardRules.REST_AFTER(shift=code_table.names[code], hours=own), code, own
        elif hours is not None:
            yield name, HardRules.SETTING(setting=name, value=figure(hours)), code, hours


def overlapping(code_table: CodeTable) -> list[tuple[str, str]]:
    """Each day shift that is still going on when one of the next date's shifts starts."""
    return [
        (first, second)
        for first in sorted(set(code_table.worked) - code_table.nights)
        for second, rest in _rests(code_table, first, 1, after_nights=False).items()
        if rest < 0
    ]


def _runs_with_study(most: int, code_table: CodeTable) -> Iterator[Clause]:
    """Where a study day is leave, with hours of its own, a long run that has one is only priced."""
    shift = code_table.worked
    for before in range(most + 1):
        steps = [*[shift] * before, code_table.study, *[shift] * (most - before)]
        yield Clause(Costs.LONG_RUN_WITH_STUDY(), Sequence(steps, STUDY_RUN_PRICE))


def _built_in_pairs(code_table: CodeTable) -> Iterator[Clause]:
    names = code_table.names
    for first, second in sorted(overlapping(code_table)):
        what = HardRules.OVERLAP(first=names[first], second=names[second])
        yield Clause(what, Sequence([first, second]))
    by_day = code_table.study.union(code_table.worked) - code_table.nights
    yield Clause(HardRules.DAY_AFTER_NIGHT(), Sequence([code_table.nights, by_day]))


def _rests(code_table: CodeTable, first: str, gap: int, after_nights: bool) -> dict[str, int]:
    """Minutes from this shift to each that starts so many dates later, if the rule is about it."""
    if after_nights and first not in code_table.nights:
        return {}
    return {
        code: gap * DAY + shift.begins - code_table.shifts[first].ends
        for code, shift in code_table.shifts.items()
        if shift.work and not (after_nights and gap == 1 and code in code_table.nights)
    }


def _bans(
    code_table: CodeTable, first: str, gap: int, seconds: CodeSet, after_nights: bool
) -> Iterator[Sequence]:
    nights = seconds & code_table.nights if after_nights else frozenset()
    if seconds - nights:
        yield Sequence([first, *[code_table.idle] * (gap - 1), seconds - nights])
    if nights:
        yield from (
            Sequence([first, *steps, nights]) for steps in block_endings(code_table, gap - 1)
        )


def _elapsed(zone: str, day: date, minute: int, rest: int) -> float:
    """The true minutes in a rest that begins at this minute, counted from the start of `day`."""
    begins = datetime.combine(day, time(), ZoneInfo(zone)) + timedelta(minutes=minute)
    return ((begins + timedelta(minutes=rest)).timestamp() - begins.timestamp()) / 60
