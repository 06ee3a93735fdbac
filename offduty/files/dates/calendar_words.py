"""Months and weekdays in Europe's common languages, from Unicode's locale data by way of Babel.

English is tried first, as the rest take a moment to load.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from ward_model.names import name_words
from ward_model.shifts import WEEKDAYS

# Croatian is left out: its "listopad" and "srpanj" are other months in Polish and Czech.
LANGUAGES = (
    *("de", "de_AT", "fr", "es", "ca", "it", "pt", "nl", "sv", "da", "nb", "is", "fi", "et"),
    *("pl", "cs", "sk", "sl", "hu", "ro", "el", "tr", "bg", "uk", "ru"),
)
_ENGLISH_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july", "august", "september"),
    *("october", "november", "december"),
)
_ENGLISH = {
    word: number for number, name in enumerate(_ENGLISH_MONTHS, 1) for word in (name[:3], name)
} | {"sept": 9}

Week = list[set[str]]  # one language's words for each weekday, from Monday


def month_named(word: str, *, in_full: bool = False) -> int | None:
    """The month, from 1 to 12, that a word names. Short forms count, unless `in_full`."""
    word = _bare(word)
    if word in _ENGLISH:
        return _ENGLISH[word] if word in _ENGLISH_MONTHS or not in_full else None
    full, short = _months()
    return full.get(word) or (None if in_full else short.get(word))


def is_weekday_word(word: str) -> bool:
    return any(_bare(word) in day for week in _weeks() for day in week)


def first_weekdays(words: Sequence[str]) -> set[int]:
    """If these are successive weekdays in one language, what the first could be. Monday is 0."""
    bare = list(map(_bare, words))
    if not all(bare) or bare[7:] != bare[:-7] or len(set(bare)) < min(len(bare), 3):
        return set()
    for week in _weeks():
        if fitting := {
            first
            for first in range(7)
            if all(word in week[(first + later) % 7] for later, word in enumerate(bare[:7]))
        }:
            return fitting
    return set()


def _weeks() -> Iterator[Week]:
    yield [
        _beginnings([name]) | {"weds"} if name[0] == "W" else _beginnings([name])
        for name in WEEKDAYS
    ]
    yield from _other_weeks()


@cache
def _other_weeks() -> list[Week]:
    from babel import Locale

    weeks = []
    for language in LANGUAGES:
        contexts = Locale.parse(language).days.values()
        forms = [form for context in contexts for form in context.values()]
        weeks.append([_beginnings(form[day] for form in forms) for day in range(7)])
    return weeks


@cache
def _months() -> tuple[dict[str, int], dict[str, int]]:
    """The names in full, and their short forms. A word that could be two months is neither."""
    from babel import Locale

    full, usual, cut = (defaultdict[str, set[int]](set) for _ in range(3))
    for language in LANGUAGES:
        for context in Locale.parse(language).months.values():
            for number in range(1, 13):
                name, short = (
                    _bare(context[width][number].split()[-1]) for width in ("wide", "abbreviated")
                )
                full[name].add(number)
                usual[short].add(number)
                for length in (3, 4):
                    cut[name[:length]].add(number)
    usual["mrz"] = {3}
    full_names, short_names = (
        {word: min(months) for word, months in found.items() if len(months) == 1 and word.isalpha()}
        for found in (full, cut | usual)
    )
    return full_names, short_names


def _beginnings(names: Iterable[str]) -> set[str]:
    return {name[:length] for name in map(_bare, names) for length in range(1, len(name) + 1)}


def _bare(word: str) -> str:
    return "".join(name_words(word[:30]))
