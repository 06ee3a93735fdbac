"""The words of a ward's own rules, which also tell rest from leave and have such as "no N"."""

import re

from offduty.files.cells import clean, fold
from offduty.files.ward_formats.own_words import OwnWords, Words
from ward_model.ward.codes import LEAVE_WORD, NEGATION, REST_WORD, CodeTable

LONGEST_LINE = 10_000  # characters
_BETWEEN_DATES = re.compile(r" ?(?:[,;\u2192]|-?>| then ) ?", re.IGNORECASE)
_NEGATED = re.compile(r"(no|not|anything but) (.+)", re.IGNORECASE)
_SPELLINGS = {
    **dict.fromkeys(("rest", "rest day", "rest days"), REST_WORD),
    **dict.fromkeys(("leave", "any leave"), LEAVE_WORD),
}


class RuleWords(OwnWords):
    def __init__(self, code_table: CodeTable) -> None:
        super().__init__(code_table)
        named = (name for code, shift in code_table.shifts.items() for name in (code, shift.name))
        own = set(map(fold, (*named, *code_table.spellings)))
        self._rule_words = {text: word for text, word in _SPELLINGS.items() if text not in own}

    def words(self, value: object) -> Words:
        if isinstance(value, str) and not self._known(value):
            parts = [part.strip() for part in re.split("[,;]", value[:LONGEST_LINE])]
            if len(parts) > 1 and any(map(self._negated, parts)):
                return self.words(tuple(parts))
            if rest := self._negated(value):
                return (NEGATION + "/".join(super().words(rest)),)
        return super().words(value)

    def steps(self, value: object) -> Words:
        """Dates in a row, from a list or from text such as "N, off, E/LD"."""
        text = clean(value)[:LONGEST_LINE]
        items = value if isinstance(value, tuple) else _BETWEEN_DATES.split(text)
        if len(items) == 1 and not self._known(items[0]) and " or " not in fold(items[0]):
            items = re.findall(r"(?:no )?\S+", re.sub(" ?/ ?", "/", clean(items[0])))
        return tuple("/".join(self.words(item)) for item in items if clean(item))

    def _negated(self, text: str) -> str | None:
        """What follows "no", unless that is a shift of the ward's, spelt in its own capitals."""
        found = _NEGATED.fullmatch(clean(text))
        return found[2] if found and found[1] not in self.code_table.shifts else None

    def _known(self, value: object) -> Words:
        word = self._rule_words.get(fold(value))
        return (word,) if word else super()._known(value)
