"""Whom a roster's cell names: one of the ward's nurses, a bank row, or a stranger."""

import re
from collections.abc import Iterable, Iterator
from itertools import count

from offduty.files.cells import Cell, CellError, fold
from offduty.files.ward_formats.words import StaffList
from offduty.views.labels import printable
from ward_model.errors import suggestion
from ward_model.limits import MAX_TEXT
from ward_model.names import Words, name_words
from ward_model.ward.model import Ward

UNNAMED_BANK = re.compile(r"(?:bank|agency)(?: nurse| staff)?")

_MOST_SUGGESTIONS = 100  # each searches the whole staff list
_NUMBERED_BANK = re.compile(r"bank[ -]?(\d{1,6})")


class Identities:
    """With `is_open`, the ward is yet to be drafted, and so nobody is known."""

    def __init__(self, ward: Ward, is_open: bool) -> None:
        self._ward, self._is_open, self._staff = ward, is_open, StaffList(ward.nurses)
        # Each as the ward has it, and as a roster file shows it.
        self._ids = {word: x for x in ward.nurse_by_id for word in (printable(x), x)}
        self._reordered: dict[Words, str] = {}
        for nurse in ward.nurses:
            words = _in_any_order(nurse.name or nurse.id)
            self._reordered[words] = "" if words in self._reordered else nurse.id
        self._cures: dict[str, str] = {}

    def known(self, cell: Cell) -> str | None:
        """The id of the ward's nurse that the cell names."""
        nurse = cell.text and (self._ids.get(cell.text) or self._staff.find(cell.value))
        if nurse in self._ward.nurse_by_id:
            return nurse
        # As rostering systems write "Smith, Jane".
        is_turned = "," in cell.text or cell.text.split()[:1] == cell.text.upper().split()[:1]
        words = _in_any_order(cell.text[:MAX_TEXT]) if is_turned else ()
        return (len(words) > 1 and self._reordered.get(words)) or None

    def is_known(self, cell: Cell) -> bool:
        """Even if several nurses have that name."""
        try:
            return not self._is_open and self.known(cell) is not None
        except CellError:
            return True

    def is_shared(self, cell: Cell) -> bool:
        """Whether it is the name of several nurses."""
        return fold(cell.value) not in self._staff.ids and len(self.namesakes(cell)) > 1

    def is_unnamed_bank(self, cell: Cell) -> bool:
        return bool(UNNAMED_BANK.fullmatch(fold(cell.value))) and not self.is_known(cell)

    def namesakes(self, cell: Cell) -> list[str]:
        """The ids of the nurses with this name."""
        return self._staff.others.get(fold(cell.value), [])

    def is_name_of(self, name: Cell, nurse: str) -> bool:
        own = self._ward.nurse_by_id[nurse].name
        spellings = {fold(word) for x in (own, nurse) for word in (x, printable(x))}
        return (
            fold(name.value) in spellings
            or self.namesakes(name) == [nurse]
            or _in_any_order(name.text[:MAX_TEXT]) == _in_any_order(own) != ()
        )

    def cure_for_stranger(self, nurse: Cell, name: Cell) -> str:
        namesakes = self.namesakes(name) if name.text else None
        word = namesakes[0] if namesakes else nurse.text
        if word not in self._cures and len(self._cures) < _MOST_SUGGESTIONS:
            known = (own for x in self._ward.nurses for own in (x.id, x.name) if own)
            self._cures[word] = str(suggestion(word, known))
        return self._cures.get(word, "Check that the roster is this ward's.")

    def spare_bank_ids(self, cells: Iterable[Cell]) -> Iterator[str]:
        """Those that neither a nurse nor any of these cells has."""
        taken = {*self._ward.nurse_by_id, *map(bank_spelling, cells)}
        return (name for number in count(1) if (name := f"bank-{number}") not in taken)


def bank_spelling(cell: Cell) -> str:
    numbered = _NUMBERED_BANK.fullmatch(fold(cell.value))
    return f"bank-{numbered[1]}" if numbered else cell.text or "bank"


def _in_any_order(name: str) -> Words:
    return tuple(sorted(name_words(name)))
