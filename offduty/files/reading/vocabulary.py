"""What a heading, a label or a cell says, by the words in vocabulary.toml."""

import re
import tomllib
from functools import cache, lru_cache
from importlib.resources import files

from offduty.files.ward_formats.words import key
from ward_model.names import name_words

_LONGEST_LOOKED_AT = 200  # characters
_LONGEST_NAME, _MOST_WORDS_IN_A_NAME = 45, 6
# Thai, and the scripts of East Asia, have no spaces between their words.
_UNSPACED = re.compile("[\u0e00-\u0e7f\u1100-\u11ff\u3040-\u9fff]")
_AS_IN_A_KEY = re.compile(r"[=:]|\d ?- ?\d|^\S{1,4} [-\u2013] ")
_remembered = lru_cache(maxsize=4096)


class Words:
    """One list of words and phrases."""

    def __init__(self, listed: str) -> None:
        forms = []
        for phrase in listed.split(","):
            form = re.escape(_bare(phrase)) + (r"\w*" if phrase.endswith("*") else "")
            forms.append(form if _UNSPACED.search(form) else rf"\b{form}\b")
        self._pattern = re.compile("|".join(sorted(forms, key=len, reverse=True)))

    def are_in(self, text: str) -> bool:
        return bool(self._pattern.search(_bare(text)))

    def open(self, text: str) -> bool:
        return bool(self._pattern.match(_bare(text)))

    def are_all_of(self, text: str) -> bool:
        """Whether it has no other words, numbers and single letters apart."""
        rest, found = self._pattern.subn("", _bare(text))
        return found > 0 and not re.search(r"[^\W\d]{2}", rest)

    def spell(self, text: str) -> bool:
        return bool(self._pattern.fullmatch(_bare(text)))


@cache
def words(section: str) -> dict[str, Words]:
    document = tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text("utf-8"))
    return {name: Words(listed) for name, listed in document[section].items()}


@_remembered
def named_by(section: str, text: str) -> str | None:
    """The list in that section of which the text is a word. What it has in brackets is left out."""
    unbracketed = key(text) if "(" in text else text
    return next((name for name, some in words(section).items() if some.spell(unbracketed)), None)


@_remembered
def meaning_in(text: str) -> str | None:
    """ "sick", "study", "annual", "off" or "shift", if any of its words says so."""
    return next((name for name, some in words("meanings").items() if some.are_in(text)), None)


def names_a_duty(label: str) -> bool:
    """True of "Night 2" and "Annual leave", but not of a nurse whose surname is Day."""
    meanings = words("meanings").values()
    is_unspaced = _UNSPACED.search(_bare(label))
    return any(some.are_in(label) if is_unspaced else some.are_all_of(label) for some in meanings)


def is_aside(label: str) -> bool:
    """Whether a row with this label is a total, a key or a note."""
    labels = words("labels")
    is_note = labels["notes"].open(label) and (":" in label or labels["notes"].are_all_of(label))
    return is_note or labels["totals"].are_in(label)


def says_hours(label: str) -> bool:
    return words("labels")["hours"].are_all_of(label) or key(label).startswith("hours ")


def says_group(label: str) -> bool:
    """Whether it could stand over some rows, as "Team B" and "Seniors:" do."""
    return label.endswith(":") or words("labels")["groups"].are_in(label)


def is_only_a_group(label: str) -> bool:
    """True of "Registrars", but not of "Registrar 2", who is somebody."""
    return words("labels")["groups"].spell(label) and not says_visitor(label)


def says_visitor(label: str) -> bool:
    """Whether it names somebody who would not be on a staff list."""
    return words("labels")["visitors"].open(label) or words("labels")["learners"].are_in(label)


def says_nobody(text: str) -> bool:
    return words("labels")["nobody"].spell(text)


@_remembered
def may_be_name(text: str) -> bool:
    is_short = len(text) <= _LONGEST_NAME and len(text.split()) <= _MOST_WORDS_IN_A_NAME
    if not is_short or not any(map(str.isalpha, text)) or _AS_IN_A_KEY.search(text):
        return False
    return not (is_aside(text) or names_a_duty(text))


def forget_texts() -> None:
    """They include people's names."""
    for function in (named_by, meaning_in, may_be_name, _bare):
        function.cache_clear()


@_remembered
def _bare(text: str) -> str:
    return " ".join(name_words(text[:_LONGEST_LOOKED_AT]))
