"""When two spellings are one name, and when two names may be one nurse's."""

import re
import unicodedata
from difflib import SequenceMatcher

# Phones and word processors swap these for the plain marks as people type.
_PLAIN_MARKS = str.maketrans(
    dict.fromkeys("`\u00b4\u02b9\u02bb\u02bc\u2018\u2019\u201a\u201b\u2032\uff07", "'")
    | dict.fromkeys("\u201c\u201d\u201e\u201f\u2033", '"')
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212", "-")
)
_TITLES = frozenset(("nurse", "sister", "staff", "student", "mr", "mrs", "ms", "miss", "dr"))
_MISSPELT = 0.75

Words = tuple[str, ...]


def name_key(name: str) -> str:
    """The same for every letter case, and for straight and curly apostrophes, quotes and dashes."""
    return name.translate(_PLAIN_MARKS).casefold()


def name_words(name: str) -> Words:
    """Its words and numbers, without accents, apostrophes or leading zeros."""
    letters = unicodedata.normalize("NFKD", name_key(name).replace("'", ""))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return tuple(word.lstrip("0") or "0" for word in re.findall(r"\d+|[^\W\d_]+", bare))


def given_name(words: Words) -> str:
    """The first word that is neither a title nor an initial, or else ""."""
    return next(
        (word for word in words if len(word) > 2 and word.isalpha() and word not in _TITLES), ""
    )


def are_near(one: Words, other: Words) -> bool:
    """Whether one could be the other, respelt, reordered, shortened or added to.

    Another number makes another name: "Nurse 07" is not near "Nurse 27".
    """
    if not one or not other or _numbers(one) != _numbers(other):
        return False
    if "".join(one) == "".join(other):
        return True
    fewer, more = sorted((one, other), key=len)
    left, telling = list(more), False
    for word in sorted(fewer, key=lambda word: word not in more):
        match = (
            word if word in left else next((spare for spare in left if _alike(word, spare)), None)
        )
        if match is None:
            return False
        left.remove(match)
        initial = word.isalpha() and 1 in (len(word), len(match))
        telling |= not initial and word not in _TITLES
    return telling


def _numbers(words: Words) -> list[str]:
    return sorted(filter(str.isdecimal, words))


def _alike(one: str, other: str) -> bool:
    short, long = sorted((one, other), key=len)
    return long.startswith(short) or SequenceMatcher(None, short, long).ratio() >= _MISSPELT
