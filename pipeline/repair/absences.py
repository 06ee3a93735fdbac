"""Absences, checked against a roster and written into it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from ward_model.errors import Fault, InputError, suggestion
from ward_model.messages.message import Message
from ward_model.messages.repairs import RepairFaults, RepairNotes
from ward_model.roster.hours import with_plan_remembered
from ward_model.roster.model import Roster, Row
from ward_model.shifts import OFF
from ward_model.ward.model import Ward


@dataclass(frozen=True)
class Absence:
    """A nurse, by id, who is off sick from `first` to `last`, or on `first` alone."""

    nurse: str
    first: date
    last: date | None = None

    def covers(self, day: date) -> bool:
        return self.first <= day <= (self.last or self.first)


def refuse_unknown(roster: Roster, absences: Sequence[Absence], from_date: date | None) -> None:
    nurses, faults = [row.nurse for row in roster.rows], []
    for absence in absences:
        place, last = f"Absence of {absence.nurse}", absence.last or absence.first
        if absence.nurse not in nurses:
            cure = suggestion(absence.nurse, nurses)
            faults.append(Fault(place, RepairFaults.UNKNOWN_NURSE(cure=cure)))
        if last < absence.first:
            faults.append(Fault(place, RepairFaults.BACKWARDS()))
        elif not any(map(absence.covers, roster.dates)):
            faults.append(Fault(place, outside(roster, absence.first)))
        elif from_date and last < from_date:
            faults.append(Fault(place, RepairFaults.ALREADY_OVER(start=from_date)))
    if from_date and from_date > roster.end:
        faults.append(Fault("Start of the repair", outside(roster, from_date)))
    if faults:
        raise InputError(faults)


def outside(roster: Roster, day: date) -> Message:
    return RepairFaults.OUTSIDE(day=day, first=roster.start, last=roster.end)


def with_absences(ward: Ward, roster: Roster, absences: Sequence[Absence], first: date) -> Roster:
    """The roster with sick days marked, and an empty row for any starter that it lacks."""
    dates, listed = roster.dates, {row.nurse for row in roster.rows}
    starters = [
        nurse
        for nurse in ward.nurses
        if nurse.id not in listed and any(map(nurse.employed_on, dates))
    ]

    def marked(row: Row) -> Row:
        own = [absence for absence in absences if absence.nurse == row.nurse]
        leave = [ward.leave_on(row.nurse, day) for day in dates]
        sick = [
            day >= first
            and (on.kind == "sick" if on else any(absence.covers(day) for absence in own))
            for day, on in zip(dates, leave, strict=True)
        ]
        code_table = ward.code_table
        codes = (
            code_table.leave["sick"] if off and code not in code_table.sick else code
            for code, off in zip(row.shifts, sick, strict=True)
        )
        return replace(row, shifts=tuple(codes))

    rows = [
        *with_plan_remembered(ward, roster).rows,
        *(Row(nurse.id, nurse.grade, (OFF,) * len(dates)) for nurse in starters),
    ]
    return replace(roster, rows=tuple(map(marked, rows)))


def unmarked_notes(roster: Roster, absences: Sequence[Absence], first: date) -> Iterator[Message]:
    for absence in absences:
        if roster.start < first and absence.first < first:
            yield RepairNotes.UNMARKED(nurse=absence.nurse, first=first)
        if absence.last and absence.last > roster.end:
            yield RepairNotes.PAST_THE_END(nurse=absence.nurse, last=absence.last)
