"""The hard rules, read straight off a roster.

This shares no logic with the terms or with any solver, so that a fault in them shows up here.
"""

import datetime
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date

from ward_model import wording
from ward_model.checker.contracts import contract_findings
from ward_model.checker.diary import diary_findings
from ward_model.checker.line import Finding, Line
from ward_model.checker.own_rules import bank_sequence_findings, own_rule_findings
from ward_model.checker.rest import rest_findings
from ward_model.errors import Fault, InputError, suggestion
from ward_model.messages.formats import counted, date_name, day_name
from ward_model.roster import summary
from ward_model.roster.model import Roster, Row
from ward_model.ward.model import Ward

ON_MANY_DATES = ("contract", "hours", "limit")


@dataclass(frozen=True)
class Breach:
    """One broken rule. `nurse` is an id. A rule on a week or a period has its first `date`."""

    rule: str
    message: str
    nurse: str | None = None
    date: datetime.date | None = None
    shift: str | None = None


def row_breaches(ward: Ward, roster: Roster, row: Row) -> list[Breach]:
    """Those of one row, which need not be the one that the roster has for her."""
    line, findings = Line.of(ward, roster, row), list[Finding]()
    nurse = None if row.bank else ward.nurse_by_id[row.nurse]
    if nurse:
        for check in (diary_findings, contract_findings, own_rule_findings):
            findings += check(line, nurse)
    else:
        findings += bank_sequence_findings(line)
    findings += rest_findings(line)
    name = wording.nurse_name(nurse) if nurse else summary.row_name(ward, row)

    def shift_at_fault(rule: str, day: date) -> str | None:
        is_at_fault = line.works(day) and rule not in ON_MANY_DATES
        return ward.code_table.names[line.cells[day]] if is_at_fault else None

    return [
        Breach(rule, f"{name} {words}.", row.nurse, day, shift_at_fault(rule, day))
        for rule, day, words in findings
        if day >= roster.start
    ]


def breaches(
    ward: Ward, roster: Roster, of_row: Callable[[Ward, Roster, Row], list[Breach]] = row_breaches
) -> list[Breach]:
    """Every hard rule that the roster breaks, by date, whether or not that is accepted.

    `of_row` stands in for `row_breaches`, for a caller who keeps those.
    """
    refuse_misfit(ward, roster)
    found = [*_missing_rows(ward, roster), *_cover(ward, roster)]
    for row in roster.rows:
        found += of_row(ward, roster, row)
    return sorted(found, key=lambda breach: breach.date or date.min)


def refuse_misfit(ward: Ward, roster: Roster) -> None:
    """Raise if the roster cannot be read as one for this ward at all."""
    faults = []
    offset = (roster.week_start - ward.week_start).days
    if not ward.shifts and (offset < 0 or offset % 7 or roster.days % 7):
        message = (
            f"The roster starts on {date_name(roster.week_start)}, but the ward's weeks start on "
            f"{date_name(ward.week_start)}. Use the ward file that it was made from."
        )
        faults.append(Fault("week_start", message))
    rows = Counter(row.nurse for row in roster.rows)
    for row in roster.rows:
        faults += [Fault(row.nurse, message) for message in _row_faults(ward, roster, row)]
    faults += [Fault(x, "She has several rows. Keep one.") for x, n in rows.items() if n > 1]
    if faults:
        raise InputError(faults, roster.source)


def _row_faults(ward: Ward, roster: Roster, row: Row) -> Iterator[str]:
    if row.bank and row.grade not in ward.grades:
        yield f'The ward has no grade "{row.grade}". {suggestion(row.grade, ward.grades)}'
    if not row.bank and row.nurse not in ward.nurse_by_id:
        yield f"The ward has no such nurse. {suggestion(row.nurse, ward.nurse_by_id)}"
    if len(row.shifts) != roster.days:
        yield f"She has {counted(len(row.shifts), 'code')}. Give her {roster.days}."
    for code in sorted(set(row.shifts) - set(ward.code_table.names)):
        yield f'"{code}" is not a shift code. Use one of: {", ".join(ward.code_table.names)}.'


def _missing_rows(ward: Ward, roster: Roster) -> Iterator[Breach]:
    listed = {row.nurse for row in roster.rows if not row.bank}
    for nurse in ward.nurses:
        if nurse.id not in listed and any(map(nurse.employed_on, roster.dates)):
            yield Breach("staff", f"{wording.nurse_name(nurse)} has no row.", nurse.id)


def _cover(ward: Ward, roster: Roster) -> Iterator[Breach]:
    for cover in (x for x in summary.cover(ward, roster) if x.row.is_hard):
        for index, day in enumerate(roster.dates):
            if cover.is_short(index):
                rule, asked = "cover", f"needs {counted(cover.needed[index], 'nurse')}"
            elif cover.is_over(index):
                rule, asked = "most", f"may have {counted(cover.most[index] or 0, 'nurse')}"
            else:
                continue
            message = (
                f"The {cover.shift} on {day_name(day)} {asked} "
                f"({wording.who_text(ward, cover.row)}), and has {cover.on_duty[index]}."
            )
            yield Breach(rule, message, None, day, cover.shift)
