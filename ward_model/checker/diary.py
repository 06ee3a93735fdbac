"""What one of the ward's nurses may have on a date, by her leave, contract, requests and cycles."""

from collections.abc import Iterator
from datetime import date

from ward_model import wording
from ward_model.checker.line import ONE_DAY, Finding, Line
from ward_model.messages.breaches import Findings
from ward_model.messages.message import Named
from ward_model.rule_wording import step_text
from ward_model.shifts import OFF
from ward_model.ward.cycles import cycles_of, steps_on
from ward_model.ward.model import Nurse
from ward_model.ward.rows import Cycle, as_words


def diary_findings(line: Line, nurse: Nurse) -> Iterator[Finding]:
    cycles = cycles_of(line.ward, nurse)
    for day in line.roster.dates:
        if line.is_paid(day):
            yield from _may_not_work(line, nurse, day)
        yield from _musts(line, nurse, day)
        if cycles:
            yield from _cycles(line, nurse, cycles, day)


def _may_not_work(line: Line, nurse: Nurse, day: date) -> Iterator[Finding]:
    ward, code = line.ward, line.cells[day]
    code_table, leave = ward.code_table, ward.leave_on(nurse.id, day + ONE_DAY)
    if not nurse.employed_on(day):
        yield "staff", day, Findings.NOT_ON_STAFF(doing=line.doing(day))
    elif ward.leave_on(nurse.id, day):
        yield "leave", day, Findings.ON_LEAVE(doing=line.doing(day))
    elif code in code_table.nights and leave and leave.kind != "sick":
        runs_into_it = not ward.kind.has_own_shifts or code_table.shifts[code].runs_into_next_date
        if runs_into_it and not ward.rules.night_before_leave:
            yield "leave", day, Findings.NIGHT_BEFORE_LEAVE(doing=line.doing(day))
        elif ward.kind.study_is_work and leave.kind == "study":
            yield "day_after_night", day, Findings.NIGHT_BEFORE_STUDY(doing=line.doing(day))
    if (works := nurse.on(day).works) and code not in code_table.resolve(*works) | code_table.rest:
        hers = Named(tuple(works), wording.shift_names(ward, works, "and"))
        yield "works", day, Findings.NOT_HER_SHIFT(doing=line.doing(day), works=hers)


def _musts(line: Line, nurse: Nurse, day: date) -> Iterator[Finding]:
    ward, code = line.ward, line.cells[day]
    for request in ward.requests_on(nurse.id, day):
        granted = (code if line.is_paid(day) else OFF) in ward.granting(request)
        if request.strength == "must" and not granted and code not in ward.code_table.sick:
            words = ("no", *request.want) if request.avoid else as_words(request.want)
            wanted = Named(words, wording.wanted(ward, request))
            yield "must", day, Findings.MUST(doing=line.doing(day), wanted=wanted)


def _cycles(line: Line, nurse: Nurse, cycles: list[Cycle], day: date) -> Iterator[Finding]:
    ward, code = line.ward, line.cells[day]
    for step in () if code in ward.code_table.kinds else steps_on(ward, nurse, cycles, day):
        if step.strength == "must" and code not in ward.code_table.resolve(step.word):
            wanted = Named(step.word, step_text(ward, step.word))
            yield "cycle", day, Findings.CYCLE(doing=line.doing(day), wanted=wanted)
