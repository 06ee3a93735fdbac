"""The date of each heading in a run, from the headings, the titles or her answer."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta

from offduty.files.reading.context import Context
from offduty.files.reading.guessing.dates.runs import DateRun
from offduty.files.reading.guessing.dates.titles import Title
from ward_model.messages.message import Message
from ward_model.messages.readings import Assumed, Questions
from ward_model.shifts import WEEKDAYS

Dates = list[date | None]  # for each heading. None for a day that its month lacks

_LONGEST_GAP = 10  # days between two headings
_YEARS_BACK = 11  # the longest that a month takes to start on the same weekday again
_NEAR = 100  # days from the ward's start, within which weekdays can tell the month
_SOON = 200  # days ahead. Nobody has a roster for later than that


@dataclass
class Dating:
    """The likeliest dates, with any `doubt` of them, and their basis if they are `assumed`."""

    dates: Dates
    doubt: Message | None = None
    assumed: Message | None = None
    days: list[date] = field(init=False)

    def __post_init__(self) -> None:
        self.days = [day for day in self.dates if day]

    @property
    def first(self) -> date:
        return self.days[0]


def dating(run: DateRun, title: Title, context: Context, before: Dating | None) -> Dating:
    """`before` is that of the block before this one, if there is one."""
    if own := _own_dates(run):
        found = Dating(own)
    elif run.has_numbers:
        found = _by_numbers(run, title, context, before)
    else:
        found = _by_weekdays(run, title, context, before)
    if not found.doubt and _is_wrong_weekday(run, found.first):
        weekday = WEEKDAYS[min(run.weekdays)]
        found.doubt = Questions.WRONG_WEEKDAY(day=found.first, weekday=weekday)
    return found


def starting_on(run: DateRun, first: date) -> Dating:
    """Day numbers are followed if they agree with her. Otherwise the headings are just counted."""
    start = run.headings[0].parts
    if start and start.day == first.day:
        return Dating(_walk(run, first))
    return Dating([first + timedelta(heading.offset) for heading in run.headings])


def agrees(run: DateRun, first: date) -> bool:
    """Whether the run's day numbers and weekdays allow it to start then."""
    start = run.headings[0].parts
    is_its_day = not start or (start.day == first.day and not _slips(run, _walk(run, first)))
    return is_its_day and not _is_wrong_weekday(run, first)


def _own_dates(run: DateRun) -> Dates | None:
    """Where the headings have their months and years."""
    if run.has_months:
        for heading in run.headings:
            if (parts := heading.parts) and parts.year and parts.month:
                with suppress(ValueError, OverflowError):
                    first = date(parts.year, parts.month, parts.day) - timedelta(heading.offset)
                    return [first + timedelta(other.offset) for other in run.headings]
    return None


def _by_numbers(run: DateRun, title: Title, context: Context, before: Dating | None) -> Dating:
    if run.has_months:
        months = frozenset((parts.month, None) for parts in run.stamped if parts.month)
        title = Title(months, title.years)
    near = before.days[-1] if before else context.near
    options = [Dating(_walk(run, first)) for first in _first_dates(run, title, near)]

    is_weekly = context.ward is not None and context.ward.kind.step == 7

    def misfit(option: Dating) -> tuple[int, ...]:
        """The least is the likeliest. Its last figure only settles ties."""
        named = Counter(day.month for day in option.days if title.names(day))
        is_late = not (before or context.ward) and (option.first - near).days > _SOON
        return (
            -len(named),
            _slips(run, option.dates) if title.months or not before else 0,
            _is_wrong_weekday(run, option.first) if title.months or not before else 0,
            before is not None and not _follows(option, before),
            not _is_in_years(option, title),
            (option.first.month, option.first.day) not in title.days,
            run.has_months
            and is_weekly
            and (option.first - context.near).days % 7 != context.is_history,
            -max(named.values(), default=0),
            is_late * 10_000 + min(abs((day - near).days) for day in option.days),
        )

    best, *others = sorted(options, key=misfit)
    span = {"first": best.first, "last": best.days[-1]}
    is_next, distance = before is not None and _follows(best, before), misfit(best)[-1]
    is_tied = any(
        misfit(other)[:-1] == misfit(best)[:-1] and other.first.month != best.first.month
        for other in others
    )
    if before and is_next and (title.months or not _slips(run, best.dates)):
        best.doubt = None if title.months and title.years else before.doubt
        return best
    if not title.months:
        is_near = not _slips(run, best.dates) and distance <= (_NEAR if run.weekdays else 0)
        best.assumed = Assumed.BY_WARD(**span)
        best.doubt = None if context.ward and is_near else Questions.NO_MONTH(**span)
    elif is_tied and not (context.ward and distance == 0):
        best.doubt = Questions.WHICH_MONTH(**span)
    elif not _is_in_years(best, title) and not before:
        best.doubt = Questions.WHICH_YEAR(**span)
    elif not title.years:
        best.assumed = None if context.ward and run.has_months else Assumed.NO_YEAR(**span)
        is_likely = run.weekdays or context.ward or before or distance <= _SOON
        best.doubt = None if is_likely else Questions.WHICH_YEAR(**span)
    elif (
        not run.has_months
        and len({day.month for day in best.days} | {m for m, _ in title.months}) > 1
    ):
        best.assumed = Assumed.BY_TITLE(**span)
    return best


def _by_weekdays(run: DateRun, title: Title, context: Context, before: Dating | None) -> Dating:
    """A title such as "Week of 1 Feb 2027" may date a run that has no numbers."""
    near, length = before.days[-1] if before else context.near, run.headings[-1].offset + 1
    years = title.years or range(near.year - _YEARS_BACK, near.year + 2)
    named = [
        day
        for month, number in title.days
        for year in years
        if (day := _date(year, month, number)) and title.names(day)
    ]
    if firsts := [day for day in named if run.weekdays and day.weekday() in run.weekdays]:
        found = starting_on(run, min(firsts, key=lambda day: (abs(day.year - near.year), day)))
        basis = Assumed.BY_TITLE if title.years else Assumed.NO_YEAR
        span = {"first": found.first, "last": found.days[-1]}
        is_one_month = len({day.month for day in firsts}) == 1 or max(firsts) - min(
            firsts
        ) <= timedelta(length)
        found.assumed, found.doubt = (
            basis(**span),
            None if is_one_month else Questions.WHICH_MONTH(**span),
        )
        return found
    first = (
        near + timedelta(1)
        if before
        else context.near + timedelta(context.is_history * (1 - length))
    )
    first = first if before else min(named, default=first)
    first += timedelta(min(((day - first.weekday()) % 7 for day in run.weekdays), default=0))
    found = starting_on(run, first)
    if before:
        found.doubt, found.assumed = (
            before.doubt,
            Assumed.FOLLOWING_ON(first=first, last=found.days[-1]),
        )
    else:
        asked = Questions.ONLY_WEEKDAYS if run.weekdays else Questions.NO_DATES
        found.doubt = asked(first=first)
    return found


def _first_dates(run: DateRun, title: Title, near: date) -> Iterator[date]:
    start = run.headings[0].parts
    assert start
    years = {year + step for year in title.years or {near.year} for step in (-1, 0, 1)}
    if not title.years and title.months and run.weekdays:
        years.update(range(near.year - _YEARS_BACK, near.year))
    months = [start.month] if start.month and run.has_months else range(1, 13)
    found = [day for year in years for month in months if (day := _date(year, month, start.day))]
    yield from found or [near]


def _walk(run: DateRun, first: date) -> Dates:
    """Each heading gets the next date that has its day number."""
    dates: Dates = [first]
    last = first
    for heading in run.headings[1:]:
        later = (last + timedelta(days) for days in range(1, _LONGEST_GAP))
        day = next(
            (one for one in later if not heading.parts or one.day == heading.parts.day), None
        )
        dates.append(day)
        last = day or last
    return dates


def _slips(run: DateRun, dates: Dates) -> int:
    """1 if the headings have a day that the month lacks, or lack one that it has."""
    last = dates[-1]
    return int(
        not (dates[0] and last and all(dates)) or (last - dates[0]).days != run.headings[-1].offset
    )


def _follows(option: Dating, before: Dating) -> bool:
    """Whether it starts with the block before, or where that ends."""
    return option.first == before.first or (
        -_LONGEST_GAP <= (option.first - before.days[-1]).days <= 4 and option.first > before.first
    )


def _is_in_years(option: Dating, title: Title) -> bool:
    # In "December/January 2028", the year is the later month's.
    return not title.years or not title.years.isdisjoint((option.first.year, option.days[-1].year))


def _is_wrong_weekday(run: DateRun, first: date) -> bool:
    return bool(run.weekdays) and first.weekday() not in run.weekdays


def _date(year: int, month: int, day: int) -> date | None:
    with suppress(ValueError):
        return date(year, month, day)
    return None
