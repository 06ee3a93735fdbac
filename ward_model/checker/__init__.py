"""The hard rules, read straight off a roster.

This shares no logic with the terms or with any solver, so that a fault in them shows up here.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from datetime import date

from ward_model.checker.breach import ON_MANY_DATES, Breach
from ward_model.checker.contracts import contract_findings
from ward_model.checker.cover import cover_breaches
from ward_model.checker.diary import diary_findings
from ward_model.checker.limits import limit_findings
from ward_model.checker.line import Finding, Line
from ward_model.checker.own_rules import bank_sequence_findings, own_rule_findings
from ward_model.checker.pairs import pair_breaches
from ward_model.checker.rest import rest_findings
from ward_model.errors import Fault, InputError, suggestion
from ward_model.messages.breaches import Breaches, Findings, Misfits
from ward_model.messages.message import Message
from ward_model.roster import summary
from ward_model.roster.model import Roster, Row
from ward_model.ward.model import Ward

__all__ = ["Breach", "breaches", "refuse_misfit", "row_breaches"]


def row_breaches(ward: Ward, roster: Roster, row: Row) -> list[Breach]:
    """Those of one row alone, which need not be the one that the roster has for her."""
    line, findings = Line.of(ward, roster, row), list[Finding]()
    nurse = None if row.bank else ward.nurse_by_id[row.nurse]
    if nurse:
        for check in (diary_findings, contract_findings, limit_findings, own_rule_findings):
            findings += check(line, nurse)
    else:
        findings += bank_sequence_findings(line)
    findings += rest_findings(line)
    name = summary.row_name(ward, row)

    def breach(rule: str, day: date, finding: Message) -> Breach:
        if nurse:
            message = Breaches.OF_NURSE(nurse=nurse, finding=finding)
        else:
            message = Breaches.OF_BANK_NURSE(name=name, finding=finding)
        is_shift_at_fault = line.works(day) and rule not in ON_MANY_DATES
        shift = ward.code_table.names[line.cells[day]] if is_shift_at_fault else None
        return Breach(rule, message.text, row.nurse, day, shift)

    return [breach(rule, day, finding) for rule, day, finding in findings if day >= roster.start]


def breaches(
    ward: Ward, roster: Roster, of_row: Callable[[Ward, Roster, Row], list[Breach]] = row_breaches
) -> list[Breach]:
    """Every hard rule that the roster breaks, by date, whether or not that is accepted.

    `of_row` stands in for `row_breaches`, for a caller who keeps those.
    """
    refuse_misfit(ward, roster)
    found = [*_missing_rows(ward, roster), *cover_breaches(ward, roster)]
    for row in roster.rows:
        found += of_row(ward, roster, row)
    found += pair_breaches(ward, roster, roster.dates)
    return sorted(found, key=lambda breach: breach.date or date.min)


def refuse_misfit(ward: Ward, roster: Roster) -> None:
    """Raise if the roster cannot be read as one for this ward at all."""
    faults, step = [], ward.kind.step
    offset = (roster.start - ward.start).days
    if step > 1 and (offset < 0 or offset % step or roster.days % step):
        other_weeks = Misfits.OTHER_WEEKS(start=roster.start, ward_start=ward.start)
        faults.append(Fault("week_start", other_weeks))
    for row in roster.rows:
        faults += [Fault(row.nurse, message) for message in _row_faults(ward, roster, row)]
    rows = Counter(row.nurse for row in roster.rows)
    faults += [Fault(nurse, Misfits.SEVERAL_ROWS()) for nurse in rows if rows[nurse] > 1]
    if faults:
        raise InputError(faults, roster.source)


def _row_faults(ward: Ward, roster: Roster, row: Row) -> Iterator[Message]:
    if row.bank and row.grade not in ward.grades:
        yield Misfits.UNKNOWN_GRADE(grade=row.grade, cure=suggestion(row.grade, ward.grades))
    if not row.bank and row.nurse not in ward.nurse_by_id:
        yield Misfits.UNKNOWN_NURSE(cure=suggestion(row.nurse, ward.nurse_by_id))
    if len(row.shifts) != roster.days:
        yield Misfits.WRONG_LENGTH(codes=len(row.shifts), days=roster.days)
    for code in sorted(set(row.shifts) - set(ward.code_table.names)):
        yield Misfits.UNKNOWN_CODE(code=code, codes=list(ward.code_table.names))


def _missing_rows(ward: Ward, roster: Roster) -> Iterator[Breach]:
    listed = {row.nurse for row in roster.rows if not row.bank}
    for nurse in ward.nurses:
        if nurse.id not in listed and any(map(nurse.employed_on, roster.dates)):
            message = Breaches.OF_NURSE(nurse=nurse, finding=Findings.NO_ROW())
            yield Breach("staff", message.text, nurse.id)
