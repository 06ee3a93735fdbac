"""Rows for people who are not on the staff list: kept as they are, and counted for no cover."""

import re
from collections.abc import Sequence

from offduty.files.cells import Cell, fold, quoted
from offduty.files.reading.lines import FileLine
from offduty.files.roster_readers.reader import RosterReader
from offduty.views.labels import says_bank
from offduty.views.sheet_words import NOT_COUNTED
from ward_model.errors import nearest
from ward_model.messages.roster_files import RosterRows
from ward_model.names import are_near, name_words

_MISSPELT = 0.8  # how alike two names must be, from 0 to 1
_MOST_COMPARED = 100  # unmatched rows, each with the whole staff list
_MOST_NAMED = 10


def uncounted(reader: RosterReader, lines: Sequence[FileLine], is_retyped: bool) -> list[FileLine]:
    """The lines to set aside: visitors such as students, and bank nurses who have no grade.

    Where a name `is_retyped` for each shift or week, she may have a line and be misspelt too.
    """
    known, marked, bank, visitors, unmatched = (list[FileLine]() for _ in range(5))
    for line in (line for line in lines if line.nurse.text):
        _grade_from_name(reader, line)
        if _is_marked(reader, line):
            marked.append(line)
        elif reader.who.is_known(line.nurse):
            known.append(line)
        elif line.bank or line.is_named_bank:
            bank.append(line)
        elif line.is_visitor:
            visitors.append(line)
        else:
            unmatched.append(line)
    aside = visitors + _taken_for_visitors(reader, unmatched, known, is_retyped)
    if len(reader.ward.grades) > 1:
        # Where the sheet has a column for grades or for bank, a missing grade is a fault instead.
        aside += [
            line for line in bank if line.grade.blank and not (line.bank or line.has_grade_column)
        ]
    if names := list(dict.fromkeys(quoted(line.shown_name) for line in aside)):
        shown = names if len(names) <= _MOST_NAMED else [*names[:_MOST_NAMED], RosterRows.OTHERS()]
        message = RosterRows.UNCOUNTED(names=shown, grade=reader.ward.grades[-1])
        reader.remark(aside[0].nurse.place, message)
    chosen = set(map(id, marked + aside))
    return [line for line in lines if id(line) in chosen]


def _taken_for_visitors(
    reader: RosterReader, unmatched: list[FileLine], known: list[FileLine], is_retyped: bool
) -> list[FileLine]:
    """The unmatched rows that are safe to set aside. The rest are reported as unknown nurses.

    A name like that of a nurse who has no row is probably misspelt. Where most rows are unmatched,
    the roster is probably another ward's.
    """
    if reader.allow_leavers:  # one whose cells are all codes is kept, as a nurse who has left
        return [line for line in unmatched if not all(map(reader.code_in, line.codes))]
    if not unmatched or len(unmatched) > min(len(known), _MOST_COMPARED):
        return []
    with_row = () if is_retyped else (line.nurse for line in known)
    has_row = {reader.who.known(cell) for cell in with_row if not reader.who.is_shared(cell)}
    missing = (nurse for nurse in reader.ward.nurses if nurse.id not in has_row)
    names = [name for nurse in missing for name in (nurse.name, nurse.id) if name]
    return [line for line in unmatched if not _may_be_misspelt(reader, line, names)]


def _is_marked(reader: RosterReader, line: FileLine) -> bool:
    """Whether offduty set this row aside before, when it wrote the file."""
    return fold(line.grade.value) == fold(NOT_COUNTED) and fold(NOT_COUNTED) not in reader.grades


def _grade_from_name(reader: RosterReader, line: FileLine) -> None:
    """As in "J Smith (bank, Senior)" or "Bank (Senior)"."""
    for cell in (line.nurse, line.name):
        found = re.search(r"\((?:(?:bank|agency), ?)?([^()]+)\)$", fold(cell.value))
        may_be_set = line.grade.blank or _is_marked(reader, line) or "," in cell.text
        if found and says_bank(cell.text) and found[1] in reader.grades and may_be_set:
            line.grade = Cell(reader.grades[found[1]], cell.place)


def _may_be_misspelt(reader: RosterReader, line: FileLine, names: Sequence[str]) -> bool:
    return reader.who.is_known(line.name) or any(
        nearest(text, names, _MISSPELT)
        or any(are_near(name_words(text), name_words(name)) for name in names)
        for text in (line.nurse.text[:200], line.name.text[:200])
        if text
    )
