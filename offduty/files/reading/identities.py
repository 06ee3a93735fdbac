"""Whom a roster's cell names: one of the ward's nurses, a bank nurse, or neither."""

import re
from collections.abc import Iterable, Iterator
from itertools import count

from offduty.files.cells import Cell, CellError, fold
from offduty.files.ward_formats.words import StaffList
from offduty.views.labels import printable
from ward_model.errors import suggestion
from ward_model.limits import MAX_TEXT
from ward_model.messages.message import Message
from ward_model.messages.roster_files import RosterRows
from ward_model.names import Words, name_words
from ward_model.ward.model import Ward

UNNAMED_BANK = re.compile(r"(?:bank|agency)(?: nurse| staff)?")

_MOST_SUGGESTIONS = 100  # each searches the whole staff list
_NUMBERED_BANK = re.compile(r"bank[ -]?(\d{1,6})")


class Identities:
    def __init__(self, ward: Ward) -> None:
        self._ward, self._staff = ward, StaffList(ward.nurses)
        self._ids = {
            word: nurse for nurse in ward.nurse_by_id for word in (printable(nurse), nurse)
        }
        self._reordered: dict[Words, str] = {}  # blank where two nurses' names have the same words
        for nurse in ward.nurses:
            words = _in_any_order(nurse.name or nurse.id)
            self._reordered[words] = "" if words in self._reordered else nurse.id
        self._cures: dict[str, Message] = {}

    def known(self, cell: Cell) -> str | None:
        """The id of the ward's nurse that the cell names. A shared name raises `CellError`."""
        nurse = cell.text and (self._ids.get(cell.text) or self._staff.find(cell.value))
        if nurse in self._ward.nurse_by_id:
            return nurse
        # Rostering systems put the surname first, as in "Smith, Jane" or "SMITH Jane".
        is_turned = "," in cell.text or cell.text.split()[:1] == cell.text.upper().split()[:1]
        words = _in_any_order(cell.text[:MAX_TEXT]) if is_turned else ()
        return (len(words) > 1 and self._reordered.get(words)) or None

    def is_known(self, cell: Cell) -> bool:
        """Whether it names one of the ward's nurses, or several."""
        try:
            return self.known(cell) is not None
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
        listed = self._ward.nurse_by_id[nurse].name
        spellings = map(fold, (listed, printable(listed), nurse, printable(nurse)))
        return (
            fold(name.value) in spellings
            or self.namesakes(name) == [nurse]
            or _in_any_order(name.text[:MAX_TEXT]) == _in_any_order(listed) != ()
        )

    def cure_for_unmatched(self, nurse: Cell, name: Cell) -> Message:
        namesakes = self.namesakes(name) if name.text else None
        word = namesakes[0] if namesakes else nurse.text
        if word not in self._cures and len(self._cures) < _MOST_SUGGESTIONS:
            known = (text for member in self._ward.nurses for text in (member.id, member.name))
            self._cures[word] = suggestion(word, filter(None, known))
        return self._cures.get(word, RosterRows.CHECK_THE_WARD())

    def spare_bank_ids(self, cells: Iterable[Cell]) -> Iterator[str]:
        """Ids for bank rows, which neither a nurse nor any of these cells has."""
        taken = {*self._ward.nurse_by_id, *map(bank_spelling, cells)}
        return (name for number in count(1) if (name := f"bank-{number}") not in taken)


def bank_spelling(cell: Cell) -> str:
    numbered = _NUMBERED_BANK.fullmatch(fold(cell.value))
    return f"bank-{numbered[1]}" if numbered else cell.text or "bank"


def _in_any_order(name: str) -> Words:
    return tuple(sorted(name_words(name)))
