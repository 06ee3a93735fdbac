"""Rows for people who are not on the staff list: kept as they are, and counted for no cover."""

import re
from collections.abc import Sequence

from offduty.files.cells import Cell, fold, quoted
from offduty.files.roster_formats.appearance import says_bank
from offduty.files.roster_formats.draft import Draft, Line
from offduty.files.roster_formats.headings import says_visitor
from offduty.files.roster_formats.sheet_words import NOT_COUNTED
from ward_model.errors import nearest
from ward_model.names import are_near, name_words
from ward_model.wording import listed

_MISSPELT = 0.8
_MOST_COMPARED = 100  # nurses without a row
_MOST_NAMED = 10


def name_of(line: Line) -> str:
    return line.name.text or line.nurse.text


def uncounted(draft: Draft, lines: Sequence[Line]) -> list[Line]:
    """A stranger is none of these, but a fault, if she may be a misspelt nurse or most are such."""
    for line in lines:
        _grade_from_name(draft, line)
    known = [line for line in lines if draft.is_known(line.nurse)]
    marked = [x for x in lines if _is_marked(draft, x) and x.nurse.text]
    seen = {id(x) for x in (*known, *marked)}
    unknown = [x for x in lines if id(x) not in seen and x.nurse.text and not x.bank]
    bank = [x for x in unknown if says_bank(x.nurse.text) or says_bank(x.name.text)]
    strangers = [x for x in unknown if not any(x is y for y in bank)]
    visitors = [x for x in strangers if says_visitor(name_of(x)) or says_visitor(x.heading)]
    if draft.allow_leavers:
        visitors += [x for x in strangers if not all(map(draft.code_in, x.codes))]
    elif len(strangers) - len(visitors) <= len(known):
        visitors = [x for x in strangers if x in visitors or not _may_be_misspelt(draft, x, known)]
    # Without a grade a bank nurse cannot be counted. Where there is a column for it, it is asked.
    ungraded = [x for x in bank if x.grade.blank and "cell" not in x.grade.place]
    others = [*visitors, *(ungraded if len(draft.ward.grades) > 1 else ())]
    if names := list(dict.fromkeys(quoted(name_of(x)) for x in others)):
        shown = listed(names if len(names) <= _MOST_NAMED else [*names[:_MOST_NAMED], "others"])
        cure = (
            f'To count one, put "(bank, {draft.ward.grades[-1]})" after her name, with her grade.'
        )
        draft.note(
            others[0].nurse.place,
            f"Not on the staff list, so kept and counted for no cover: {shown}. {cure}",
        )
    chosen = {id(x) for x in (*marked, *others)}
    return [line for line in lines if id(line) in chosen]


def _is_marked(draft: Draft, line: Line) -> bool:
    return fold(line.grade.value) == fold(NOT_COUNTED) and fold(NOT_COUNTED) not in draft.grades


def _grade_from_name(draft: Draft, line: Line) -> None:
    """As in "J Smith (bank, Senior)" or "Bank (Senior)"."""
    for cell in (line.nurse, line.name):
        found = re.search(r"\((?:(?:bank|agency), ?)?([^()]+)\)$", fold(cell.value))
        is_open = line.grade.blank or _is_marked(draft, line) or "," in cell.text
        if found and says_bank(cell.text) and found[1] in draft.grades and is_open:
            line.grade = Cell(draft.grades[found[1]], cell.place)


def _may_be_misspelt(draft: Draft, line: Line, known: Sequence[Line]) -> bool:
    has_row = {draft.known(x.nurse) for x in known if not draft.is_shared(x.nurse)}
    rowless = [x for x in draft.ward.nurses if x.id not in has_row][:_MOST_COMPARED]
    names = [name for nurse in rowless for name in (nurse.name, nurse.id) if name]
    return draft.is_known(line.name) or any(
        nearest(text, names, _MISSPELT)
        or any(are_near(name_words(text), name_words(x)) for x in names)
        for text in (line.nurse.text[:200], line.name.text[:200])
        if text
    )
