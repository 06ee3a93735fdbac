"""How the page words a message: without flags, costs, settings' own names or needless ids."""

import re
from collections import Counter
from collections.abc import Iterable

from offduty.files.ward_formats.parts.settings import SETTING_FIELDS
from ward_model.messages.message import Message, Person, Sentence, Text, Voice
from ward_model.ward.model import Ward

# For notes that were saved as bare sentences. These match old files, so no rewording changes them.
_SAVED_FLAGS = re.compile(r' \((?:see )?--[\w ]+\)|: see "offduty [^"]*"')
_SAVED_SOLVERS = re.compile(
    r"\b(?:ga|CP-SAT|SCIP|[Ss]tage \d|three stages|exact solver|exact model)\b"
)


class RouteVoice(Voice):
    """The routes that keep nothing speak as the command line does."""

    def word(self, what: Message | str) -> str:
        """A plain string stays as it is."""
        return self.format_field(what, "")


class PageVoice(RouteVoice):
    def __init__(self, ward: Ward) -> None:
        uses = Counter(nurse.name for nurse in ward.nurses)
        unique = (nurse for nurse in ward.nurses if nurse.name and uses[nurse.name] == 1)
        self._short_names = {PLAIN.nurse(nurse): nurse.name for nurse in unique}

    def template(self, sentence: Sentence) -> str:
        return sentence.page_template

    def setting(self, name: str) -> str:
        return f'"{name.replace("_", " ").capitalize()}"'

    def nurse(self, nurse: Person) -> str:
        in_full = super().nurse(nurse)
        return self._short_names.get(in_full, in_full)

    def notes(self, notes: Iterable[str]) -> list[str]:
        """A roster's, without those that have no words on the page."""
        worded = (
            self.word(note) if isinstance(note, Text) else self._saved(note) for note in notes
        )
        return list(filter(None, worded))

    def _saved(self, note: str) -> str:
        """One from a roster's file, or from an earlier release's store, has lost its message."""
        if _SAVED_SOLVERS.search(note):
            return ""
        for in_full, name in self._short_names.items():
            note = note.replace(in_full, name)

        def labelled(word: re.Match[str]) -> str:
            return self.setting(word[0]) if word[0] in SETTING_FIELDS else word[0]

        return re.sub(r"\w+_\w+", labelled, _SAVED_FLAGS.sub("", note))


PLAIN = RouteVoice()
