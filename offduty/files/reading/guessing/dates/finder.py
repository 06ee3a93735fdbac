"""Finding the runs of dates in a table, among rows of numbers that only look like them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise, starmap
from operator import eq

from offduty.files.dates.calendar_words import first_weekdays
from offduty.files.dates.forms import ORDERS
from offduty.files.reading.guessing.dates.chains import days_between, days_to, longest_chains
from offduty.files.reading.guessing.dates.runs import FEWEST_DATES, DateRun, Heading
from offduty.files.reading.guessing.dates.stamps import Stamp, stamp_of
from offduty.files.reading.guessing.dates.weekdays import add_weekdays
from offduty.files.reading.table import Table
from offduty.files.reading.vocabulary import may_be_name

_LONGEST_BREAK = 62  # in days, between dates that are not daily
_TELLING = 14  # bare numbers in a row, that are too many to count up by chance
_COUNTING_WORDS = ("day", "d", "dia", "d\u00eda", "tag", "jour", "giorno")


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
            add_weekdays(table, run)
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
            steps = list(starmap(days_between, pairwise(whole.values())))
            if len(whole) >= 2 * FEWEST_DATES and all(0 < step <= _LONGEST_BREAK for step in steps):
                offsets = accumulate(steps, initial=0)
                yield DateRun(row, list(map(Heading, whole, offsets, whole.values())))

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
                add_weekdays(table, run)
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
        for chain in longest_chains(stamps, cells, least):
            run = DateRun(row, chain)
            # Hours and numbered codes count up for a few days by chance.
            is_chance = len(chain) < _TELLING and 2 * len(chain) * run.width < len(stamps)
            if (run.has_months or not is_chance) and (checked := _with_own_weekdays(run)):
                yield checked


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
    if (
        run.has_months != last.has_months
        or days_to(last.headings[-1:], run.headings[0]) not in steps
    ):
        return False
    labels = (table.text(one.row, last.columns.start - 1) for one in (run, last))
    below = [table.text(one.row + 1, last.columns.start - 1) for one in (run, last)]
    is_set_apart = (
        len(run.headings) > 1 or run.row - 1 not in table.cells or below[0] == below[1] != ""
    )
    return not run.is_bare or (eq(*labels) and is_set_apart)


def _is_numbering(table: Table, run: DateRun) -> bool:
    """Whether it is bare numbers from 1 that count people, each of whose names is beside one."""
    if not (run.is_bare and run.stamped and run.stamped[0].day == 1):
        return False
    for row in (run.row + 1, run.row + 2):
        names = set(filter(may_be_name, (table.text(row, one.column) for one in run.headings)))
        are_codes = all(text.isascii() and len(text) < 4 for text in names)
        if len(names) > 0.9 * len(run.headings) and not are_codes:
            return True
    return False


def _is_stray(run: DateRun, other: DateRun) -> bool:
    """Whether it is a few bare numbers in a better run's lines, such as the totals of weeks."""
    is_weak = run.is_bare and len(run.headings) < min(len(other.headings), _TELLING)
    return is_weak and other.row < run.row and run.columns.start != other.columns.start
