"""Months and weekdays in many languages, from Unicode's locale data by way of Babel.

English is tried first, as the rest take a moment to load.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import cache

from ward_model.names import name_words
from ward_model.shifts import WEEKDAYS

# Croatian is left out: its "listopad" and "srpanj" are other months in Polish and Czech.
LANGUAGES = (
    *("de", "de_AT", "fr", "es", "ca", "it", "pt", "nl", "sv", "da", "nb", "is", "fi", "et"),
    *("pl", "cs", "sk", "sl", "hu", "ro", "el", "tr", "bg", "uk", "ru"),
    *("lt", "lv", "sr_Latn", "id", "ms", "vi", "th", "ja", "ko", "zh", "zh_Hant", "he", "ar"),
)
_ENGLISH_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july", "august", "september"),
    *("october", "november", "december"),
)
_ENGLISH = {
    word: number for number, name in enumerate(_ENGLISH_MONTHS, 1) for word in (name[:3], name)
} | {"sept": 9}

_IN_ENGLISH = ("en",)


def month_named(word: str, *, in_full: bool = False) -> int | None:
    """The month, from 1 to 12, that a word names. Short forms count, unless `in_full`."""
    word = _bare(word)
    if word in _ENGLISH:
        return _ENGLISH[word] if word in _ENGLISH_MONTHS or not in_full else None
    full, short = _months()
    return full.get(word) or (None if in_full else short.get(word))


def is_weekday_word(word: str) -> bool:
    bare = _bare(word)
    return any(bare in _weekdays(languages) for languages in (_IN_ENGLISH, LANGUAGES))


def first_weekdays(words: Mapping[int, str], slips: float = 0.15) -> set[int]:
    """If these are weekdays in one language, what the first could be. Monday is 0.

    Each word is under its days from the first. A share of them may be `slips`.
    """
    found = Counter((days % 7, word) for days, word in words.items())
    if not min(len(words), 3) <= len(set(words.values())) <= 7 + 3 * slips * len(words):
        return set()
    for languages in (_IN_ENGLISH, LANGUAGES):
        votes = Counter[tuple[str, int]]()
        for (days, word), count in found.items():
            for language, weekday in _weekdays(languages).get(_bare(word), ()):
                votes[language, (weekday - days) % 7] += count
        most = max(votes.values(), default=0)
        if most and most >= (1 - slips) * len(words):
            return {first for (_, first), count in votes.items() if count == most}
    return set()


@cache
def _weekdays(languages: tuple[str, ...]) -> dict[str, set[tuple[str, int]]]:
    """The language and the weekday that each word may be. Any beginning of a name will do."""
    found = defaultdict(set)
    for language in languages:
        for weekday, names in enumerate(_weekday_names(language)):
            for word in _beginnings(names):
                found[word].add((language, weekday))
    return dict(found)


def _weekday_names(language: str) -> list[list[str]]:
    if language in _IN_ENGLISH:
        return [[name, "weds"] if name[0] == "W" else [name] for name in WEEKDAYS]
    from babel import Locale

    contexts = Locale.parse(language).days.values()
    return [[form[day] for context in contexts for form in context.values()] for day in range(7)]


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
