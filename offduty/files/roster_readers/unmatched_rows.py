"""Rows for people who are not on the staff list: kept as they are, and counted for no cover."""

import re
from collections.abc import Sequence

from offduty.files.cells import Cell, fold, quoted
from offduty.files.roster_readers.layout.headings import says_visitor
from offduty.files.roster_readers.reader import Line, RosterReader
from offduty.views.labels import says_bank
from offduty.views.sheet_words import NOT_COUNTED
from ward_model.errors import nearest
from ward_model.messages.formats import listed
from ward_model.names import are_near, name_words

_MISSPELT = 0.8
_MOST_COMPARED = 100  # strangers, each with the whole staff list
_MOST_NAMED = 10


def name_of(line: Line) -> str:
    return line.name.text or line.nurse.text


def uncounted(reader: RosterReader, lines: Sequence[Line], is_list: bool) -> list[Line]:
    """A stranger is none of these, but a fault, if she may be a misspelt nurse or most are such."""
    known, marked, bank, visitors, strangers = (list[Line]() for _ in range(5))
    for line in (x for x in lines if x.nurse.text):
        _grade_from_name(reader, line)
        if _is_marked(reader, line):
            marked.append(line)
        elif reader.who.is_known(line.nurse):
            known.append(line)
        elif line.bank or says_bank(line.nurse.text) or says_bank(line.name.text):
            bank.append(line)
        elif says_visitor(name_of(line)) or says_visitor(line.heading):
            visitors.append(line)
        else:
            strangers.append(line)
    if reader.allow_leavers:
        visitors += [x for x in strangers if not all(map(reader.code_in, x.codes))]
    elif strangers and len(strangers) <= min(len(known), _MOST_COMPARED):
        # In a list her name is typed for each shift, so she may have a row and be misspelt too.
        has_row = {
            reader.who.known(x.nurse)
            for x in known
            if not (is_list or reader.who.is_shared(x.nurse))
        }
        names = [y for x in reader.ward.nurses if x.id not in has_row for y in (x.name, x.id) if y]
        visitors += [x for x in strangers if not _may_be_misspelt(reader, x, names)]
    # Without a grade a bank nurse cannot be counted. Where there is a column for it, it is asked.
    ungraded = [x for x in bank if x.grade.blank and not x.bank and not x.has_grade_column]
    others = [*visitors, *(ungraded if len(reader.ward.grades) > 1 else ())]
    if names := list(dict.fromkeys(quoted(name_of(x)) for x in others)):
        shown = listed(names if len(names) <= _MOST_NAMED else [*names[:_MOST_NAMED], "others"])
        cure = (
            f'To count one, put "(bank, {reader.ward.grades[-1]})" after her name, with her grade.'
        )
        reader.note(
            others[0].nurse.place,
            f"Not on the staff list, so kept and counted for no cover: {shown}. {cure}",
        )
    chosen = {id(x) for x in (*marked, *others)}
    return [line for line in lines if id(line) in chosen]


def _is_marked(reader: RosterReader, line: Line) -> bool:
    return fold(line.grade.value) == fold(NOT_COUNTED) and fold(NOT_COUNTED) not in reader.grades


def _grade_from_name(reader: RosterReader, line: Line) -> None:
    """As in "J Smith (bank, Senior)" or "Bank (Senior)"."""
    for cell in (line.nurse, line.name):
        found = re.search(r"\((?:(?:bank|agency), ?)?([^()]+)\)$", fold(cell.value))
        is_open = line.grade.blank or _is_marked(reader, line) or "," in cell.text
        if found and says_bank(cell.text) and found[1] in reader.grades and is_open:
            line.grade = Cell(reader.grades[found[1]], cell.place)


def _may_be_misspelt(reader: RosterReader, line: Line, names: Sequence[str]) -> bool:
    return reader.who.is_known(line.name) or any(
        nearest(text, names, _MISSPELT)
        or any(are_near(name_words(text), name_words(x)) for x in names)
        for text in (line.nurse.text[:200], line.name.text[:200])
        if text
    )
