"""What each guess in a drafted ward rests on."""

from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from ward_model.messages.message import Message
from ward_model.ward.model import Ward

Entry = TypeVar("Entry")


class Guess(NamedTuple):
    sheet: str
    entry: int | str  # a row's number, or a setting's name
    basis: Message
    headings: tuple[str, ...]  # of the cells that are guessed


@dataclass
class Guessed(Generic[Entry]):
    """The entries of one of the ward's sheets, with their guesses."""

    sheet: str
    entries: list[Entry] = field(default_factory=list)
    guesses: list[Guess] = field(default_factory=list)

    def add(self, entry: Entry, basis: Message | None, *headings: str) -> None:
        self.entries.append(entry)
        if basis:
            self.mark(basis, *headings)

    def mark(self, basis: Message, *headings: str) -> None:
        """One more guess in the last entry."""
        self.guesses.append(Guess(self.sheet, len(self.entries) - 1, basis, headings))


def guessed_setting(name: str, basis: Message) -> Guess:
    return Guess("Settings", name, basis, ("Value",))


class Drafted(NamedTuple):
    """The shifts that are `untimed` have stand-ins for their times, which are never written."""

    ward: Ward
    untimed: list[str]
    guesses: list[Guess]
