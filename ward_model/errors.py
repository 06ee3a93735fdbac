"""How bad input is reported: every fault at once, each with its place and its cure."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import SequenceMatcher, get_close_matches

from ward_model.messages.cures import Cures
from ward_model.messages.message import Message
from ward_model.names import name_key

_OTHER_PLACES = 3  # named after the first, when a fault repeats
_NEGATIVES = re.compile(r"\b(?:no|not|non|never|nor|without|cannot|[a-z]+n't|dont|cant)\b|^[!~-]")
_OPPOSITES = ("avoid", "except", "but", "off", "free", "hates", "min", "minimum")
_PREFIXES = ("un", "dis", "non", "not", "no", "in", "anti")


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong. The message says `what` it is and how to cure it."""

    place: str
    what: Message | str

    @property
    def message(self) -> str:
        return self.what.text if isinstance(self.what, Message) else self.what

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
    repeats: dict[str, list[Fault]] = {}
    for fault in dict.fromkeys(faults):
        repeats.setdefault(name_key(fault.message), []).append(fault)
    return [_counted(first, others) if others else first for first, *others in repeats.values()]


def _counted(first: Fault, others: list[Fault]) -> Fault:
    sheet = first.place.rpartition(", ")[0]
    places = [x.place.removeprefix(f"{sheet}, ") for x in others[:_OTHER_PLACES]]
    also = "; ".join(places + ["..."] * (len(others) > _OTHER_PLACES))
    return Fault(first.place, f"{first.message} ({len(others) + 1:,} times: also at {also})")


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
    words, others = (re.findall(r"[^\W_]+", x) for x in (text, other))
    turns = len(_NEGATIVES.findall(text.replace("_", " ")))
    for word in words:
        stems = (
            word.removeprefix(x) for x in _PREFIXES if word.startswith(x) and word[len(x) + 2 :]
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
