"""Rows of weekdays: beside a run of dates, or in place of one."""

import re
from dataclasses import replace

from offduty.files.cells import fold
from offduty.files.dates.calendar_words import first_weekdays
from offduty.files.reading.guessing.dates.runs import FEWEST_DATES, DateRun, Heading
from offduty.files.reading.table import Table

_HALF_DAY = re.compile(r"(?<=\w{3})[ _-]?(?:AM|PM)$")
_MOST_WORDS = 20  # different ones, in a row of weekdays and other headings


def add_weekdays(table: Table, run: DateRun) -> None:
    """In a language that is not known, weekdays are seven words that repeat every seven dates."""
    top, bottom = run.rows[0], run.rows[-1]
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
        elif headings := _weekdays_among(words):
            weekdays = first_weekdays({heading.offset: heading.word for heading in headings})
            runs.append(DateRun(row, headings, frozenset(weekdays)))
    return runs


def _weekdays_among(words: dict[int, str]) -> list[Heading]:
    """A week of five or seven days, and each later word that goes on repeating it."""
    if not FEWEST_DATES <= len(set(words.values())) <= _MOST_WORDS:
        return []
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
