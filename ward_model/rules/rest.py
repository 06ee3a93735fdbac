"""The rules on runs and rest, as banned sequences of a roster's codes."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import product
from zoneinfo import ZoneInfo

from ward_model.problems.period.terms import Codes, Sequence
from ward_model.rules.clauses import Clause
from ward_model.shifts import QUICK_RETURN
from ward_model.ward.codes import DAY, CodeTable
from ward_model.ward.rules import Rules

DAY_AFTER_NIGHT = "No day shift or study day follows a night."
LONGEST_COURSE = 21  # study days in a row that history and one week can hold
STUDY_RUN_PRICE = 20  # more than any request but the strongest
CLOCK_SLIP = 120  # minutes: no change of the clocks takes more from a rest


@lru_cache(maxsize=64)
def rest_clauses(rules: Rules, code_table: CodeTable) -> tuple[Clause, ...]:
    """All but those on hours of rest, which `clock_clauses` has."""
    clauses = [*_days_off_after_nights(rules, code_table), *_runs(rules, code_table)]
    if code_table.weekly:
        clauses += _weekly_pairs(rules, code_table)
    return tuple(clauses)


@lru_cache(maxsize=64)
def clock_clauses(
    rules: Rules, code_table: CodeTable, zone: str, start: date, days: int
) -> tuple[Clause, ...]:
    """Each rest must be long enough by the wall clock and, where that is put forward, in fact."""
    clauses = []
    for name in ("rest_hours", "rest_hours_after_nights"):
        if (hours := rules.hours_of(name, code_table.weekly)) is None:
            continue
        words, after_nights = _setting(name, f"{hours:g}"), name != "rest_hours"
        for first, gap in product(code_table.worked, range(1, int(hours / 24) + 3)):
            rests = _rests(code_table, first, gap, after_nights)
            short = frozenset(x for x, rest in rests.items() if rest < 60 * hours)
            clauses += [
                Clause(words, x) for x in _bans(code_table, first, gap, short, after_nights)
            ]
            for second in (x for x in rests if 0 <= rests[x] - 60 * hours < CLOCK_SLIP):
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
                clauses += [Clause(words, Sequence(x.steps, starts=starts)) for x in bans]
    return tuple(clauses)


def overlapping(code_table: CodeTable) -> list[tuple[str, str]]:
    """Each day shift that is still going on when one of the next date's shifts starts."""
    return [
        (first, second)
        for first in sorted(set(code_table.worked) - code_table.nights)
        for second, rest in _rests(code_table, first, 1, after_nights=False).items()
        if rest < 0
    ]


def _runs(rules: Rules, code_table: CodeTable) -> Iterator[Clause]:
    if nights := rules.max_consecutive_nights:
        words = _setting("max_consecutive_nights", nights)
        yield Clause(words, Sequence([code_table.nights] * (nights + 1)))

    most, shift, study = rules.max_consecutive_days, frozenset(code_table.worked), code_table.study
    words = _setting("max_consecutive_days", most)
    if not code_table.weekly:  # where a study day is leave, with hours of its own
        yield Clause(words, Sequence([shift] * (most + 1)))
        for studied in range(most + 1):
            steps = [shift] * studied + [study] + [shift] * (most - studied)
            yield Clause("a long run with a study day", Sequence(steps, STUDY_RUN_PRICE))
        return
    # A long course alone is nothing that a roster could cure, so the run must hold a shift.
    for studied in range(most + 1):
        yield Clause(
            words, Sequence([study] * studied + [shift] + [shift | study] * (most - studied))
        )
    for studied in range(most + 1, LONGEST_COURSE):
        yield Clause(words, Sequence([shift] + [study] * studied))


def _days_off_after_nights(rules: Rules, code_table: CodeTable) -> Iterator[Clause]:
    words = _setting("days_off_after_nights", rules.days_off_after_nights)
    by_day = (frozenset(code_table.worked) | code_table.study) - code_table.nights
    for between in range(code_table.weekly, rules.days_off_after_nights):
        yield Clause(words, Sequence([code_table.nights, *[code_table.idle] * between, by_day]))
        for steps in _breaks(code_table, between):
            yield Clause(words, Sequence([code_table.nights, *steps, code_table.nights]))


def _weekly_pairs(rules: Rules, code_table: CodeTable) -> Iterator[Clause]:
    forbidden = [QUICK_RETURN] * (rules.quick_returns == "forbid")
    pairs = dict.fromkeys(forbidden, _setting("quick_returns", "forbid"))
    for first, second in overlapping(code_table):
        one, other = code_table.names[first], code_table.names[second]
        pairs[first, second] = (
            f"By the ward's shift times, the {one} overlaps the next day's {other}."
        )
    for pair in sorted(pairs):
        yield Clause(pairs[pair], Sequence(pair))
    by_day = (frozenset(code_table.worked) | code_table.study) - code_table.nights
    yield Clause(DAY_AFTER_NIGHT, Sequence([code_table.nights, by_day]))


def _rests(code_table: CodeTable, first: str, gap: int, after_nights: bool) -> dict[str, int]:
    """Minutes from this shift to each that starts so many dates later, if the rule is about it."""
    if after_nights and first not in code_table.nights:
        return {}
    return {
        code: gap * DAY + shift.begins - code_table.shifts[first].ends
        for code, shift in code_table.shifts.items()
        if not (after_nights and gap == 1 and code in code_table.nights)
    }


def _bans(
    code_table: CodeTable, first: str, gap: int, seconds: Codes, after_nights: bool
) -> Iterator[Sequence]:
    nights = seconds & code_table.nights if after_nights else frozenset()
    if seconds - nights:
        yield Sequence([first, *[code_table.idle] * (gap - 1), seconds - nights])
    if nights:
        yield from (Sequence([first, *steps, nights]) for steps in _breaks(code_table, gap - 1))


def _breaks(code_table: CodeTable, days: int) -> Iterator[list[Codes]]:
    """The ways in which so many idle days end a block of nights. Sickness alone does not."""
    for sick in range(days):
        yield (
            [code_table.sick] * sick
            + [code_table.idle - code_table.sick]
            + [code_table.idle] * (days - sick - 1)
        )


def _elapsed(zone: str, day: date, minute: int, rest: int) -> float:
    """The true minutes in a rest that begins at this minute, counted from the start of `day`."""
    begins = datetime.combine(day, time(), ZoneInfo(zone)) + timedelta(minutes=minute)
    return ((begins + timedelta(minutes=rest)).timestamp() - begins.timestamp()) / 60


def _setting(name: str, value: object) -> str:
    return f"The rules have {name} = {value}."
