"""Runs of headings that count days: dates, day numbers or weekdays."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import accumulate, pairwise, starmap
from operator import eq
from statistics import mode
from typing import NamedTuple

from offduty.files.cells import Cell, fold
from offduty.files.dates.calendar_words import first_weekdays, month_named
from offduty.files.dates.forms import ORDERS, Order, Parts, date_parts
from offduty.files.reading.table import Table
from offduty.files.reading.vocabulary import may_be_name

FEWEST_DATES = 5  # a working week
_LONGEST_STEP = 4  # in days, from one heading to the next: a long weekend may be left out
_LONGEST_BREAK = 62  # in days, between dates that are not daily
_WORD = r"[^\W\d_]{1,14}"
_DAY = re.compile(
    rf"(?:({_WORD})[.,]? ?)?(\d{{1,3}})(?:st|nd|rd|th|\u65e5|\uc77c|\u53f7)?\.?(?:[ -]?\(?({_WORD})\.?\)?)?"
)
_COUNTING_WORDS = ("day", "d", "dia", "d\u00eda", "tag", "jour", "giorno")
_HALF_DAY = re.compile(r"(?<=\w{3})[ _-]?(?:AM|PM)$")
_TIME_OF_DAY = re.compile(r"[ t]\d\d?:\d\d\S*(?: ?[ap]m)?$")


class Stamp(NamedTuple):
    """What one cell says of its date, in each order of day and month. `word` may be a weekday."""

    parts: dict[Order, Parts]
    word: str = ""


@dataclass(frozen=True)
class Heading:
    """`parts` is None where the heading is only a weekday, or is mistyped."""

    column: int
    offset: int  # in days from the first, where each month is as long as the headings make it
    parts: Parts | None = None
    word: str = ""


@dataclass
class DateRun:
    """`weekdays` has those that the first date could be, by the words in or beside its headings."""

    row: int
    headings: list[Heading]
    weekdays: frozenset[int] = frozenset()
    beside: list[int] = field(default_factory=list)  # rows that repeat the dates, or have weekdays

    @property
    def stamped(self) -> list[Parts]:
        return [heading.parts for heading in self.headings if heading.parts]

    @property
    def has_months(self) -> bool:
        return 2 * sum(bool(parts.month) for parts in self.stamped) > len(self.stamped)

    @property
    def has_years(self) -> bool:
        return self.has_months and any(parts.year for parts in self.stamped)

    @property
    def has_numbers(self) -> bool:
        return bool(self.stamped)

    @property
    def width(self) -> int:
        """The columns that a date usually has."""
        gaps = [after.column - before.column for before, after in pairwise(self.headings)]
        return abs(mode(gaps)) if gaps else 1

    @property
    def columns(self) -> range:
        ends = sorted((self.headings[0].column, self.headings[-1].column))
        return range(ends[0], ends[1] + self.width)


class RunFinder:
    """It reads each different text once, for all of a file's sheets."""

    def __init__(self) -> None:
        self._stamps: dict[str, Stamp | None] = {}

    def runs(self, table: Table, fewest: Callable[[int], int]) -> list[DateRun]:
        """From the top. `fewest` gives the dates that a run in each row must have."""
        found = [run for row in table.cells for run in self._in_row(table, row, fewest)]
        runs: list[DateRun] = []
        for run in sorted(found, key=lambda run: (not run.has_months, -len(run.headings))):
            if twin := next((other for other in runs[::-1] if _are_stacked(run, other)), None):
                twin.beside.append(run.row)
            else:
                runs.append(run)
        for run in runs:
            _add_weekdays(table, run)
        runs = [run for run in runs if not _is_numbering(table, run)]
        runs = [run for run in runs if not any(_is_stray(run, other) for other in runs)]
        runs += self._short_sequel(table, runs)
        return sorted(runs, key=lambda run: (run.row, run.columns.start))

    def sparse_runs(self, table: Table) -> Iterator[DateRun]:
        """Whole dates that are days or weeks apart, as of a duty on Sundays alone."""
        for row, texts in table.texts.items():
            stamps = ((at, self._stamps.get(text)) for at, text in texts.items())
            parts = {at: stamp.parts[ORDERS[0]] for at, stamp in stamps if stamp}
            whole = {at: one for at, one in parts.items() if one.year}
            steps = list(starmap(_days_between, pairwise(whole.values())))
            if len(whole) >= 2 * FEWEST_DATES and all(0 < step <= _LONGEST_BREAK for step in steps):
                offsets = accumulate(steps, initial=0)
                yield DateRun(
                    row,
                    [
                        Heading(at, offset, one)
                        for (at, one), offset in zip(whole.items(), offsets, strict=True)
                    ],
                )

    def _short_sequel(self, table: Table, runs: Sequence[DateRun]) -> list[DateRun]:
        """A last block may have too few dates to be known, but for going on from the one above."""
        last = max(runs, key=lambda run: (run.row, -run.columns.start), default=None)
        if last is None or not last.has_numbers:
            return []
        for row in table.rows_in(range(last.row + 3, max(table.cells))):
            stamped = [at for at in last.columns if self._stamps.get(table.text(row, at))]
            if stamped[:1] != [last.columns.start] or len(stamped) >= FEWEST_DATES * last.width:
                continue
            for run in self._in_row(table, row, lambda _: 1):
                _add_weekdays(table, run)
                if stamped[-1] in run.columns and _is_sequel(table, run, last):
                    return [run]
        return []

    def _in_row(self, table: Table, row: int, fewest: Callable[[int], int]) -> Iterator[DateRun]:
        texts, cells = table.texts[row], table.cells[row]
        for text in set(texts.values()) - self._stamps.keys():
            is_dated = any(map(str.isdecimal, text[:40]))
            first = next(cells[at] for at in texts if texts[at] == text) if is_dated else None
            self._stamps[text] = stamp_of(first) if first else None
        dated = {text for text in set(texts.values()) if self._stamps[text]}
        if not dated or len(dated) < (least := fewest(row)):
            return
        stamps = {at: stamp for at, text in texts.items() if (stamp := self._stamps[text])}
        ways = (_chains(way, least) for way in _ways(stamps, cells))
        for chain in max(ways, key=lambda chains: sum(map(_worth, chains))):
            run = DateRun(row, chain)
            # Hours and numbered codes count up for a few days by chance.
            is_chance = len(chain) < 14 and 2 * len(chain) * run.width < len(stamps)
            if (run.has_months or not is_chance) and (checked := _with_own_weekdays(run)):
                yield checked


def stamp_of(cell: Cell) -> Stamp | None:
    """A heading may have a remark beside its date, as in "Mon 1 Feb TEACHING"."""
    if isinstance(day := cell.value, date):
        # A day number in a cell that is formatted as a date falls in January 1900.
        is_number = day.year <= 1904
        parts = Parts(None, None, day.day) if is_number else Parts(day.year, day.month, day.day)
        return Stamp(dict.fromkeys(ORDERS, parts))
    text = _TIME_OF_DAY.sub("", unicodedata.normalize("NFKC", fold(cell.value)[:80]))
    words = (
        word
        for word in re.findall(_WORD, text)
        if len(word) < 4 or not month_named(word, in_full=True)
    )
    tokens = text.replace("(", " (").split()
    shorter = (" ".join(tokens[:length]) for length in range(min(len(tokens) - 1, 4), 0, -1))
    for part in (cell.value, text, *shorter):
        if found := date_parts(part):
            bracketed = re.search(rf"\(({_WORD})\)", text)
            named = (
                bracketed[1] if bracketed else next((w for w in words if not month_named(w)), "")
            )
            return Stamp(found, named)
        is_rest_plain = isinstance(part, str) and not re.search(r"\d", text[len(part) :])
        if (
            isinstance(part, str)
            and is_rest_plain
            and (number := _DAY.fullmatch(part))
            and int(number[2])
        ):
            parts = Parts(None, None, int(number[2]))
            return Stamp(dict.fromkeys(ORDERS, parts), number[1] or number[3] or "")
    return None


def weekday_runs(table: Table) -> list[DateRun]:
    """Rows of weekdays, for a sheet that has no dates. Other headings may stand between them."""
    runs: list[DateRun] = []
    for row, texts in table.texts.items():
        words = {
            column: _HALF_DAY.sub("", text)
            for column, text in texts.items()
            if len(text) < 15 and text[0].isalpha() and not text[-1].isdecimal()
            if not table.cells[row][column].merged
        }
        # A last block may have too few weekdays to be known, but for being like the one above.
        above = runs[-1].headings if runs else []
        headings = [one for one in above if texts.get(one.column) == one.word]
        if 1 < len(headings) < FEWEST_DATES and headings == above[: len(headings)]:
            runs.append(replace(runs[-1], row=row, headings=headings))
        elif FEWEST_DATES <= len(set(words.values())) <= 20 and (
            headings := _weekdays_among(words)
        ):
            weekdays = first_weekdays({heading.offset: heading.word for heading in headings})
            runs.append(DateRun(row, headings, frozenset(weekdays)))
    return runs


def _weekdays_among(words: dict[int, str]) -> list[Heading]:
    columns = [
        column
        for column in words
        if words.get(column - 1) != words[column] or len(words[column]) < 3
    ]
    for start in range(min(len(columns) - FEWEST_DATES + 1, 8)):
        for length in (7, FEWEST_DATES):
            week = [words[column] for column in columns[start : start + length]]
            if len(week) == length and first_weekdays(dict(enumerate(week)), slips=0):
                headings: list[Heading] = []
                for column in columns[start:]:
                    weeks, day = divmod(len(headings), length)
                    if fold(words[column]) == fold(week[day]):
                        headings.append(Heading(column, 7 * weeks + day, None, words[column]))
                return headings
    return []


def _ways(stamps: dict[int, Stamp], cells: dict[int, Cell]) -> Iterator[list[Heading]]:
    """The headings in each way that they may be meant, the likeliest first."""

    def swapped(column: int, parts: Parts) -> Parts:
        """A spreadsheet in another country takes the first twelve dates for the wrong months."""
        if isinstance(cells[column].value, date) and parts.month and parts.day <= 12:
            return parts._replace(month=parts.day, day=parts.month)
        return parts

    for order in ORDERS:
        way = [Heading(at, 0, stamp.parts[order], stamp.word) for at, stamp in stamps.items()]
        if 2 * sum(bool(heading.parts and heading.parts.month) for heading in way) < len(way):
            # Among day numbers, "mar 3" is a Tuesday.
            yield [replace(one, parts=Parts(None, None, one.parts.day)) for one in way if one.parts]
        yield way
        if any(heading.parts and heading.parts.month for heading in way):
            yield way[::-1]
            yield [replace(one, parts=swapped(one.column, one.parts)) for one in way if one.parts]


def _worth(chain: Sequence[Heading]) -> int:
    return sum(bool(heading.parts) for heading in chain) ** 2


def _chains(headings: Sequence[Heading], fewest: int) -> list[list[Heading]]:
    """The stretches in which each heading follows the one before, but for a slip here and there."""
    chains: list[list[Heading]] = []
    for index, heading in enumerate(headings):
        chain = chains[-1] if chains else []
        step = _step(chain, heading) if chain else None
        following = headings[index + 1] if index + 1 < len(headings) else None
        is_slip = step != 1 and len(chain) > 1 and following and _is_next_but_one(chain, following)
        is_wide = following and _step([heading], following) == 0
        if is_slip and heading.column == _column_after(chain):
            chain.append(Heading(heading.column, chain[-1].offset + 1))
        elif step is None or (
            step == 0
            and len(chain) == 1
            and abs(heading.column - headings[index - 1].column) > 1
            and not is_wide
        ):
            chains.append([heading])
        elif step > 0:
            if step == 2 and len(chain) > 1 and _is_next_but_one(chain, heading):
                chain.append(Heading(_column_after(chain), chain[-1].offset + 1))
                step = 1
            chain.append(replace(heading, offset=chain[-1].offset + step))
    whole = chains[:1]
    for chain in chains[1:]:
        if _is_next_month(whole[-1], chain):
            later = whole[-1][-1].offset + 1
            whole[-1] += [replace(heading, offset=heading.offset + later) for heading in chain]
        else:
            whole.append(chain)
    return [chain for chain in whole if len(chain) >= fewest and _is_daily(chain)]


def _is_next_month(chain: Sequence[Heading], following: Sequence[Heading]) -> bool:
    """Whether day numbers go on from 1 after a gap. A few such may only head the weeks' totals."""
    last, first = chain[-1].parts, following[0].parts
    if not (last and first and 28 <= last.day <= 31 and first.day == 1) or first.month:
        return False
    gaps, later_gaps = (
        [two.column - one.column for one, two in pairwise(some)] for some in (chain, following)
    )
    gap = following[0].column - chain[-1].column
    is_as_wide = not (gaps and later_gaps) or min(gaps) == min(later_gaps)
    return is_as_wide and (
        gap in gaps or (len(following) >= FEWEST_DATES and gap <= 4 * min(later_gaps))
    )


def _column_after(chain: Sequence[Heading]) -> int:
    return 2 * chain[-1].column - chain[-2].column


def _is_next_but_one(chain: Sequence[Heading], heading: Heading) -> bool:
    """Whether its column and its date both leave room for just one heading before it."""
    column = 2 * _column_after(chain) - chain[-1].column
    return heading.column == column and _step(chain, heading) == 2


def _is_daily(chain: Sequence[Heading]) -> bool:
    """Weekends may be left out. A few bare numbers must just count up, as hours seldom do."""
    is_bare = not any(heading.word or (heading.parts and heading.parts.month) for heading in chain)
    return chain[-1].offset < (1 if is_bare and len(chain) < 9 else 1.6) * len(chain)


def _step(chain: Sequence[Heading], heading: Heading) -> int | None:
    """The days from the chain's last heading to this one, or None if it does not follow."""
    last = next(one for one in reversed(chain) if one.parts)
    before, after = last.parts, heading.parts
    assert before and after
    days = after.day - before.day
    if before.month and after.month:
        days = _days_between(before, after)
    elif days < 0 and 26 <= before.day <= 31:
        # Beyond the month's last day, a 1 after a gap is likelier to head the first week's total.
        is_next = len(chain) < 2 or heading.column == _column_after(chain)
        has_gaps = chain[-1].offset >= len(chain)
        is_new_month = (after.day == 1 and before.day >= 28) or (has_gaps and after.day <= 3)
        days = (3 if _ends_week(chain) else 1) if is_next and is_new_month else -1
    elif bool(before.month) != bool(after.month) and days != 1:
        return None
    days -= chain[-1].offset - last.offset
    return days if 0 <= days <= _LONGEST_STEP else None


def _ends_week(chain: Sequence[Heading]) -> bool:
    """Whether a weekend is left out next, as one was five headings ago."""
    return (
        len(chain) > FEWEST_DATES
        and chain[-1].offset - chain[-6].offset == 7
        and (chain[-1].offset - chain[-5].offset == 4)
    )


def _days_between(before: Parts, after: Parts) -> int:
    """Without years, the fewer that a common year and a leap year give. Below 0 if there is none."""
    spans = []
    for year in [before.year] if before.year and after.year else [2027, 2028]:
        turn = (
            after.year - year
            if before.year and after.year
            else (before.month, after.month) == (12, 1)
        )
        with suppress(ValueError):
            later = date(year + turn, after.month or 0, after.day)
            spans.append((later - date(year, before.month or 0, before.day)).days)
    return min(spans, default=-1)


def _with_own_weekdays(run: DateRun) -> DateRun | None:
    """None for such as "Nurse 01, Nurse 02". Past 31, or after "Day", numbers only count days."""
    words = {heading.offset: heading.word for heading in run.headings if heading.word}
    is_worded = 2 * len(words) > len(run.headings)
    if run.has_months or (is_worded and first_weekdays(words)):
        return replace(run, weekdays=frozenset(first_weekdays(words) if is_worded else ()))
    if is_worded and not set(words.values()) <= set(_COUNTING_WORDS):
        return None
    if run.stamped[-1].day <= 31:
        return run
    counted = [replace(heading, parts=None) for heading in run.headings]
    return replace(run, headings=counted) if run.stamped[0].day == 1 else None


def _are_stacked(run: DateRun, other: DateRun) -> bool:
    """Whether one heads the same dates as the other, from the row next to it or next but one."""
    shared = range(
        max(run.columns.start, other.columns.start), min(run.columns.stop, other.columns.stop)
    )
    if not 0 < abs(run.row - other.row) <= 2 or 2 * len(shared) <= len(run.columns):
        return False
    days = {heading.column: heading.parts.day for heading in other.headings if heading.parts}
    same = sum(
        one.parts is not None and days.get(one.column) == one.parts.day for one in run.headings
    )
    return 2 * same > len(run.headings) or abs(run.row - other.row) == 1


def _is_sequel(table: Table, run: DateRun, last: DateRun) -> bool:
    """Bare numbers may be hours, so those must stand as the last ones did."""
    steps = (1, 3) if len(last.headings) == FEWEST_DATES else (1,)  # it may have no weekends
    if run.has_months != last.has_months or _step(last.headings[-1:], run.headings[0]) not in steps:
        return False
    labels = (table.text(one.row, last.columns.start - 1) for one in (run, last))
    below = [table.text(one.row + 1, last.columns.start - 1) for one in (run, last)]
    is_set_apart = (
        len(run.headings) > 1 or run.row - 1 not in table.cells or below[0] == below[1] != ""
    )
    return bool(run.has_months or run.weekdays) or (eq(*labels) and is_set_apart)


def _is_numbering(table: Table, run: DateRun) -> bool:
    """Whether it is bare numbers from 1 that count people, each of whose names is beside one."""
    if run.has_months or run.weekdays or not run.stamped or run.stamped[0].day != 1:
        return False
    for row in (run.row + 1, run.row + 2):
        names = {text for one in run.headings if may_be_name(text := table.text(row, one.column))}
        if len(names) > 0.9 * len(run.headings) and not all(
            text.isascii() and len(text) < 4 for text in names
        ):
            return True
    return False


def _is_stray(run: DateRun, other: DateRun) -> bool:
    """Whether it is a few bare numbers in a better run's lines, such as the totals of weeks."""
    is_weak = not (run.has_months or run.weekdays) and len(run.headings) < min(
        len(other.headings), 14
    )
    return is_weak and other.row < run.row and run.columns.start != other.columns.start


def _add_weekdays(table: Table, run: DateRun) -> None:
    """In a language that is not known, weekdays are seven words that repeat every seven dates."""
    top, bottom = min([run.row, *run.beside]), max([run.row, *run.beside])
    for row in (top - 1, bottom + 1, top - 2, bottom + 2, *range(top + 1, bottom)):
        texts = ((one.offset, table.text(row, one.column)) for one in run.headings)
        words = {offset: text for offset, text in texts if text and not text[0].isdecimal()}
        if row in run.beside or len(words) < max(0.8 * len(run.headings), 2):
            continue
        is_next = top - 1 <= row <= bottom + 1
        pairs = {(offset % 7, text) for offset, text in words.items()}
        is_weekly = len(words) >= 14 and len(pairs) == len(set(words.values())) == 7
        is_telling = len(words) >= FEWEST_DATES or min(map(len, words.values())) > 1
        weekdays = first_weekdays(words) if is_telling else set()
        if weekdays or (is_weekly and is_next):
            run.beside.append(row)
            run.weekdays = run.weekdays or frozenset(weekdays)
