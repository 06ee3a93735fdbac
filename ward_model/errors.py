"""How bad input is reported: every fault at once, each with its place and its cure."""

import re
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from difflib import SequenceMatcher, get_close_matches

from ward_model.messages.cures import Cures, Repeats
from ward_model.messages.message import Message, Text
from ward_model.names import name_key

_OTHER_PLACES = 3  # named after the first, when a fault repeats
_NEGATIVES = re.compile(r"\b(?:no|not|non|never|nor|without|cannot|[a-z]+n't|dont|cant)\b|^[!~-]")
_OPPOSITES = ("avoid", "except", "but", "off", "free", "hates", "min", "minimum")
_PREFIXES = ("un", "dis", "non", "not", "no", "in", "anti")


class SheetPlace(str):
    """A place such as "Staff, cell C5", which keeps its parts. A whole row has no column."""

    __slots__ = ("column", "row", "sheet")
    sheet: str
    row: int | None  # from 1, as a spreadsheet shows it
    column: int | None  # from 0


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong. The message says `what` it is and how to cure it.

    Where the same thing is wrong in several places, `also` has those after the first.
    """

    place: str
    what: Message | str
    also: tuple[str, ...] = ()

    @property
    def named_places(self) -> tuple[str, ...]:
        """Its place, and the few others that its message names."""
        return self.place, *self.also[:_OTHER_PLACES]

    @property
    def message(self) -> str:
        if not self.also:
            return self.what.text if isinstance(self.what, Message) else self.what
        shared = f"{self.place.rpartition(', ')[0]}, "
        others = [place.removeprefix(shared) for place in self.named_places[1:]]
        sentence = Repeats.AT_MANY if len(self.also) > len(others) else Repeats.AT
        return sentence(what=self.what, times=len(self.also) + 1, others=others).text

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(ValueError):
    """Input that cannot be used. `source` names the file, where there is one."""

    def __init__(self, faults: Iterable[Fault] | Message | str, source: str = "") -> None:
        self.faults = (Fault("", faults),) if isinstance(faults, Message | str) else tuple(faults)
        self.source = source
        super().__init__(self.faults, source)

    def __str__(self) -> str:
        prefix = f"{self.source}: " if self.source else ""
        return "\n".join(f"{prefix}{fault}" for fault in self.faults)


class ConflictError(InputError):
    """Each of the ward's entries is sound, but no roster can keep all of its hard rules."""

    def __str__(self) -> str:
        return f"{super().__str__()}\n{Cures.BEST_EFFORT(how='best_effort=True')}"


class NoRosterError(Exception):
    """The input is sound, but no valid roster came of it. The message says why."""


def distinct(faults: Iterable[Fault]) -> list[Fault]:
    """One fault for each message, at its first place and with its count, so that none is buried."""
    repeats: dict[Hashable, list[Fault]] = {}
    for fault in dict.fromkeys(faults):
        repeats.setdefault(_folded(fault.what), []).append(fault)
    merged = []
    for same in repeats.values():
        places = [place for fault in same for place in (fault.place, *fault.also)]
        merged.append(replace(same[0], also=tuple(places[1:])))
    return merged


def _folded(value: Hashable) -> Hashable:
    """A message's id and fields, with users' text in one letter case."""
    if isinstance(value, Text):
        value = value.message
    if isinstance(value, Message):
        return value.id, frozenset((name, _folded(value[name])) for name in value.fields)
    if isinstance(value, tuple):
        return tuple(map(_folded, value))
    return name_key(value) if isinstance(value, str) else value


def suggestion(word: str, known: Iterable[str]) -> Message:
    """The cure for an unknown word: the nearest known one, or else what there is to choose from."""
    choices = list({name_key(choice): choice for choice in known}.values())
    if near := nearest(word, choices):
        return Cures.DID_YOU_MEAN(nearest=near)
    if not choices:
        return Cures.NONE_DEFINED()
    sentence = Cures.USE_ONE_OF_MANY if len(choices) > 10 else Cures.USE_ONE_OF
    return sentence(choices=choices[:10])


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known word that this one may be a slip for. "No nights" is no slip for "night"."""
    typed, choices = name_key(word[:100]), {name_key(choice): choice for choice in known}
    for near in get_close_matches(typed, choices, 5, cutoff):
        if _negations(typed, near) == _negations(near, typed):
            return choices[near]
    return None


def _negations(text: str, other: str) -> int:
    """How often the text is turned round: by a word, or by a prefix to one of the other's words."""
    words, others = (re.findall(r"[^\W_]+", phrase) for phrase in (text, other))
    turns = len(_NEGATIVES.findall(text.replace("_", " ")))
    for word in words:
        stems = (
            word.removeprefix(prefix)
            for prefix in _PREFIXES
            if word.startswith(prefix) and word[len(prefix) + 2 :]
        )
        if word in _OPPOSITES:
            turns += _likeness(word, others) < 0.6
        else:
            turns += any(
                _likeness(stem, others) > max(_likeness(word, others), 0.6) for stem in stems
            )
    return turns


def _likeness(word: str, others: list[str]) -> float:
    return max((SequenceMatcher(None, word, other).ratio() for other in others), default=0)
