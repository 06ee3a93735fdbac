"""The limits that a ward states for itself.

No roster is blamed for what history, leave or sickness had settled.
"""

import math
from calendar import monthrange
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from ward_model.checker.breach import Breach
from ward_model.checker.line import ONE_DAY, Finding, Line
from ward_model.messages.breaches import Findings
from ward_model.messages.message import Message, Named
from ward_model.roster.hours import exact
from ward_model.rule_wording import amount_text
from ward_model.shifts import OFF, SUNDAY, dates_from, is_weekend
from ward_model.ward.codes import NOT_ON_STAFF, TICKS, ticks
from ward_model.ward.model import Nurse
from ward_model.ward.rows import HOURS, WEEKENDS, WorkLimit


class Tally(NamedTuple):
    """What a date adds to a limit, or what a window comes to.

    Without her sickness it could have been from `low` to `high`. No roster could have made it less
    than `floor`, or more than `ceiling`.
    """

    value: int = 0
    low: int = 0
    high: int = 0
    floor: int = 0
    ceiling: int = 0


def limit_findings(line: Line, nurse: Nurse) -> Iterator[Finding]:
    limits = (row for row in line.ward.limits if row.is_hard)
    bound = [(limit, dates) for limit in limits if (dates := line.dates_bound(nurse, limit))]
    if not bound:
        return
    cells = {
        day: NOT_ON_STAFF if code == OFF and not nurse.employed_on(day) else code
        for day, code in line.cells.items()
    }
    away = {day for day, code in cells.items() if code not in line.ward.code_table.choices}
    away.update(
        day
        for day in line.roster.dates
        if line.is_paid(day) and (line.ward.leave_on(nurse.id, day) or not nurse.employed_on(day))
    )
    for limit, bound_dates in bound:
        yield from _LimitCheck(line, limit, cells, away, bound_dates).findings()


def counted_by(limit: WorkLimit) -> tuple[object, ...]:
    """What a breach's amount is of. A saved acceptance has it, so it is a file format."""
    parts = {"pattern": limit.pattern, "minus": limit.minus, "on": limit.on}
    return *limit.count, *(
        item for name, words in parts.items() if words for item in (name, *words)
    )


def window_of(breach: Breach) -> tuple[date, date] | None:
    """The first date and the last of a limit's breach, unless it is of the whole period."""
    if week := breach.fields.get("week"):
        return week, week + 6 * ONE_DAY
    if month := breach.fields.get("month"):
        return month, month.replace(day=monthrange(month.year, month.month)[1])
    return (breach.fields["first"], breach.fields["last"]) if "last" in breach.fields else None


class _LimitCheck:
    """In `cells`, a date that is not hers is `NOT_ON_STAFF`. On dates `away` she may not work."""

    def __init__(
        self,
        line: Line,
        limit: WorkLimit,
        cells: Mapping[date, str],
        away: set[date],
        bound_dates: Collection[date],
    ) -> None:
        self._line, self._limit, self._cells, self._away = line, limit, cells, away
        self._code_table = code_table = line.ward.code_table
        self._pattern = [code_table.counted(word) for word in limit.pattern]
        self._amounts = {
            code: self._amount(code) for code in {*code_table.choices, *cells.values()}
        }
        amounts = {code: self._amounts[code] for code in code_table.choices}
        self._poorest, self._richest = min(0, *amounts.values()), max(amounts.values())
        self._chosen = {
            code: Tally(amount, amount, amount, self._poorest, self._richest)
            for code, amount in amounts.items()
        }
        days = (day for day in bound_dates if not limit.on or line.ward.is_among(day, limit.on))
        tally_of = self._start if limit.pattern else self._date
        self._tallies = {day: tally_of(day) for day in days}

    def findings(self) -> Iterator[Finding]:
        """One cause breaks many rolling windows, so each is named only if it adds something."""
        named_until, last_named = date.min, Tally()
        for window in self._windows():
            if not (days := [day for day in window if day in self._tallies]):
                continue
            tally, finding = self._judged(window, days)
            newest = self._tallies.get(window[-1], Tally())
            if finding and finding.id is Findings.OVER_LIMIT:
                is_news = newest.low > 0 and not (
                    self._limit.counts(WEEKENDS) and tally == last_named
                )
            else:
                is_news = tally.high < last_named.high
            if finding and (is_news or window[0] > named_until):
                named_until, last_named = window[-1], tally
                yield "limit", max(window[0], self._line.roster.start), finding

    def _judged(self, window: Sequence[date], days: Sequence[date]) -> tuple[Tally, Message | None]:
        limit = self._limit
        tally, unit = self._sum(days), TICKS if limit.counts(HOURS) else 1
        if limit.most is not None and tally.low > tally.floor:
            most = (
                limit.most
                if limit.most >= 0
                else math.ceil(exact(limit.most) * self._part(window, days))
            )
            if tally.low * TICKS > ticks(most) * unit:
                amount, where = self._named(Fraction(tally.value, unit)), self._where(window)
                return tally, Findings.OVER_LIMIT(amount=amount, window=where, most=most)
        if limit.least is not None and window[-1] >= self._line.roster.start:
            least = exact(limit.least) * (self._part(window, days) if limit.least > 0 else 1)
            least = least if limit.counts(HOURS) else Fraction(math.floor(least))
            if tally.high < (least := min(least * unit, Fraction(tally.ceiling))):
                amount, asked = (
                    self._named(Fraction(tally.value, unit)),
                    round(float(least / unit), 2),
                )
                return tally, Findings.UNDER_LIMIT(
                    amount=amount, window=self._where(window), least=asked
                )
        return tally, None

    def _part(self, window: Sequence[date], days: Sequence[date]) -> Fraction:
        """Of the window's dates that count, those that are known and that leave has not taken."""
        hers = sum(day not in self._away or self._counts_when_away(day) for day in days)
        return Fraction(hers, sum(self._line.ward.is_among(day, self._limit.on) for day in window))

    def _windows(self) -> list[Sequence[date]]:
        limit, roster = self._limit, self._line.roster
        if limit.per == "period":
            return [roster.dates]
        overhang = max(len(limit.pattern) - 1, 0) * ONE_DAY  # of a pattern, past its first date
        earliest, length = roster.start - overhang, limit.length
        if not length:
            days = dates_from(earliest, (roster.end - earliest).days + 1)
            firsts = dict.fromkeys(day.replace(day=1) for day in days)
            return [dates_from(first, monthrange(first.year, first.month)[1]) for first in firsts]
        known = min(self._cells, default=roster.start)
        if limit.counts(WEEKENDS):  # a weekend goes with its Saturday, which may be the day before
            earliest, known = earliest - ONE_DAY, known - ONE_DAY
        if limit.rolling:
            lasts = dates_from(roster.start - overhang, roster.days)
            rolled = [last - (length - 1) * ONE_DAY for last in lasts]
            starts = [first for first in rolled if first >= known] or rolled[-1:]
        else:
            origin, days = (
                self._line.ward.origin_of(limit),
                dates_from(earliest, (roster.end - earliest).days + 1),
            )
            starts = list(
                dict.fromkeys(day - (day - origin).days % length * ONE_DAY for day in days)
            )
        spans = [(first, first + length * ONE_DAY) for first in starts]
        if limit.counts(WEEKENDS):
            spans = [(_past_sunday(first), _past_sunday(end)) for first, end in spans]
        return [dates_from(first, (end - first).days) for first, end in dict.fromkeys(spans)]

    def _sum(self, days: Sequence[date]) -> Tally:
        tallies = [self._tallies[day] for day in days]
        if self._limit.counts(WEEKENDS):
            weekends = defaultdict(list)
            for day in filter(is_weekend, days):
                weekends[day - day.weekday() * ONE_DAY].append(self._tallies[day])
            tallies = [Tally(*map(max, zip(*both, strict=True))) for both in weekends.values()]
        return Tally(*map(sum, zip(*tallies, strict=True)))

    def _date(self, day: date) -> Tally:
        value = self._amounts[self._cells[day]]
        if day < self._line.roster.start:
            return Tally(value, value, value, value, value)
        if day not in self._away:
            return self._chosen[self._cells[day]]
        settled = 0 if self._line.is_paid(day) else value
        if self._cells[day] in self._code_table.sick:
            return Tally(value, self._poorest, max(self._richest, value), settled, settled)
        return Tally(value, value, value, settled, settled)

    def _start(self, first: date) -> Tally:
        """Of the pattern, from this date."""
        days, start = dates_from(first, len(self._pattern)), self._line.roster.start
        if days[-1] not in self._cells:
            return Tally()
        steps = dict(zip(days, self._pattern, strict=True))
        missed = {day for day, step in steps.items() if self._cells[day] not in step}
        sick = {day for day in days if day >= start and self._cells[day] in self._code_table.sick}
        settled = {day for day in days if day < start or day in self._away}
        can_be_met = {
            day for day, step in steps.items() if step.intersection(self._code_table.choices)
        }
        return Tally(
            value=not missed,
            low=not (missed or sick),
            high=missed <= sick,
            floor=not missed and len(settled) == len(days),
            ceiling=missed <= can_be_met - settled,
        )

    def _amount(self, code: str) -> int:
        if self._limit.counts(HOURS):
            return self._code_table.ticks[code] if code in self._code_table.worked else 0
        if self._limit.counts(WEEKENDS):
            return int(code in self._code_table.worked)
        counted = self._code_table.counted
        return (code in counted(*self._limit.count)) - (code in counted(*self._limit.minus))

    def _counts_when_away(self, day: date) -> bool:
        """Where it does not, the least shrinks."""
        code = self._cells[day]
        if self._pattern:
            return all(code in step for step in self._pattern)
        return not self._line.is_paid(day) and bool(self._amounts[code])

    def _named(self, value: Fraction) -> Named:
        text = amount_text(self._line.ward, self._limit, float(value))
        return Named((value, *counted_by(self._limit)), text)

    def _where(self, window: Sequence[date]) -> Message | None:
        if self._limit.rolling or isinstance(self._limit.per, int):
            return Findings.IN_DAYS(first=window[0], last=window[-1])
        if self._limit.per == "week":
            return Findings.IN_WEEK(week=window[0])
        return Findings.IN_MONTH(month=window[0]) if self._limit.per == "month" else None


def _past_sunday(day: date) -> date:
    return day + ONE_DAY if day.weekday() == SUNDAY else day
