"""A file's lines become the roster's rows, under the ward's own ids, grades and groups."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from offduty.files.cells import CellError, fold, quoted
from offduty.files.reading.identities import UNNAMED_BANK, bank_spelling
from offduty.files.reading.lines import FileLine
from offduty.files.roster_formats.remembered import read_posts
from offduty.files.roster_readers.reader import RosterReader
from offduty.files.ward_formats.words import names_in
from offduty.views.labels import says_bank
from ward_model.errors import suggestion
from ward_model.messages.roster_files import RosterRows
from ward_model.roster.model import Past, Row


def read_rows(reader: RosterReader, lines: list[FileLine], days: Sequence[date]) -> list[Row]:
    rows, first = [], dict[str, str]()
    spare_ids = reader.who.spare_bank_ids(line.nurse for line in lines)
    for line in lines:
        nurse, bank = _identify(reader, line)
        if bank and UNNAMED_BANK.fullmatch(fold(nurse)):
            nurse = next(spare_ids)
        if nurse in first:
            twice = RosterRows.BANK_TWICE if bank else RosterRows.NURSE_TWICE
            reader.fault(line.nurse.place, twice(nurse=quoted(nurse), first=first[nurse]))
        elif nurse:
            first[nurse] = line.nurse.place
        grade = _bank_grade(reader, line) if bank else _staff_grade(reader, line, nurse)
        codes = tuple(map(reader.code, line.codes))
        reader.keep_notes(nurse, days, line.codes)
        for day, post in reader.read(line.posts, read_posts) or ():
            reader.hold(day, post, nurse)
        earlier: dict[str, Any] = reader.tallies(line.tallies)
        if (owes := reader.hours(line.owed)) is not None:
            earlier["owes"] = owes
        if is_known := nurse in reader.ward.nurse_by_id:
            reader.unbooked.look_at(nurse, days, codes, line.codes)
            if earlier:
                reader.history[nurse] = replace(reader.history.get(nurse, Past(nurse)), **earlier)
        name = "" if is_known or bank else line.name.text or line.label
        groups = _bank_groups(reader, line) if bank else ()
        planned = reader.planned(line.planned, days)
        rows.append(Row(nurse, grade, codes, bank, name=name, groups=groups, planned=planned))
    return rows


def _identify(reader: RosterReader, line: FileLine) -> tuple[str, bool]:
    """Her id, and whether she is a bank nurse. The id is blank where the cell gives none."""
    cell = line.nurse
    if cell.problem or (cell.blank and not line.bank):
        reader.fault(cell.place, cell.problem or RosterRows.NO_NURSE())
        return "", False
    try:
        nurse = None if line.bank else reader.who.known(cell)
    except CellError as error:
        reader.fault(cell.place, error.what)
        return "", False
    if nurse:
        _compare_names(reader, line, nurse)
        return nurse, False
    if line.bank or (line.bank is None and line.is_named_bank):
        if cell.text in reader.ward.nurse_by_id:
            reader.fault(cell.place, RosterRows.BANK_WITH_STAFF_ID(value=quoted(cell.value)))
        return bank_spelling(cell), True
    if not reader.allow_leavers:
        cure = reader.who.cure_for_unmatched(cell, line.name)
        if_bank = RosterRows.IF_BANK() if line.bank is None else None
        message = RosterRows.UNKNOWN_NURSE(value=quoted(cell.value), cure=cure, if_bank=if_bank)
        reader.fault(cell.place, message)
    return cell.text, False


def _compare_names(reader: RosterReader, line: FileLine, nurse: str) -> None:
    """Notice where a name has been typed over, and the id beside it left as it was."""
    if line.name.blank or reader.who.is_name_of(line.name, nurse):
        return
    name = reader.ward.nurse_by_id[nurse].name or nurse
    names = {"id": quoted(nurse), "name": quoted(name), "given": quoted(line.name.value)}
    if reader.who.namesakes(line.name) or says_bank(line.name.text):
        reader.fault(line.name.place, RosterRows.OTHER_NURSES_NAME(**names))
    else:
        reader.remark(line.name.place, RosterRows.OTHER_NAME(**names))


def _staff_grade(reader: RosterReader, line: FileLine, nurse: str) -> str:
    given = reader.grades.get(fold(line.grade.value), line.grade.text)
    member = reader.ward.nurse_by_id.get(nurse)
    # An earlier roster keeps its grades, which show whether it is this ward's at all.
    if member is None or (reader.allow_leavers and given):
        return given
    if given in (contract.grade for contract in member.contracts):
        return given
    if given not in ("", member.grade):
        message = RosterRows.OTHER_GRADE(
            nurse=quoted(nurse), grade=quoted(member.grade), given=quoted(given)
        )
        reader.remark(line.grade.place, message)
    return member.grade


def _bank_grade(reader: RosterReader, line: FileLine) -> str:
    cell, grades = line.grade, reader.ward.grades
    if cell.blank and len(grades) == 1:
        return grades[0]
    if fold(cell.value) not in reader.grades:
        cure = suggestion(cell.text, grades)
        unknown = RosterRows.UNKNOWN_GRADE(value=quoted(cell.value), cure=cure)
        message = unknown if cell.text else RosterRows.BANK_WITHOUT_GRADE(cure=cure)
        reader.fault(cell.place or line.nurse.place, cell.problem or message)
    return reader.grades.get(fold(cell.value), "")


def _bank_groups(reader: RosterReader, line: FileLine) -> tuple[str, ...]:
    found = set()
    for cell in line.groups:
        for name in reader.read(cell, names_in) or ():
            if fold(name) in reader.groups:
                found.add(reader.groups[fold(name)])
            elif reader.groups and not reader.allow_leavers:
                cure = suggestion(name, reader.ward.groups)
                reader.fault(cell.place, RosterRows.UNKNOWN_GROUP(value=quoted(name), cure=cure))
    return tuple(group for group in reader.ward.groups if group in found)
