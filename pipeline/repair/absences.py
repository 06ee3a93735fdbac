"""Absences, checked against a roster and written into it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from ward_model.errors import Fault, InputError, suggestion
from ward_model.messages.formats import date_name, day_name
from ward_model.roster.hours import with_plan_remembered
from ward_model.roster.model import Roster, Row
from ward_model.shifts import OFF
from ward_model.ward.model import Ward
from ward_model.wording import period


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
    outside = f"outside the roster, which runs from {period(roster)}. Check the date."
    for absence in absences:
        place, last = f"Absence of {absence.nurse}", absence.last or absence.first
        if absence.nurse not in nurses:
            cure = suggestion(absence.nurse, nurses)
            faults.append(Fault(place, f"The roster has no such nurse. {cure}"))
        if last < absence.first:
            faults.append(Fault(place, "It ends before it starts. Give the earlier date first."))
        elif not any(map(absence.covers, roster.dates)):
            faults.append(Fault(place, f"{date_name(absence.first)} is {outside}"))
        elif from_date and last < from_date:
            message = (
                f"It is over before the repair starts on {date_name(from_date)}. Start earlier."
            )
            faults.append(Fault(place, message))
    if from_date and from_date > roster.dates[-1]:
        faults.append(Fault("Start of the repair", f"{date_name(from_date)} is {outside}"))
    if faults:
        raise InputError(faults)


def with_absences(ward: Ward, roster: Roster, absences: Sequence[Absence], first: date) -> Roster:
    """The roster with sick days marked, and an empty row for any starter that it lacks."""
    dates, listed = roster.dates, {row.nurse for row in roster.rows}
    starters = [x for x in ward.nurses if x.id not in listed and any(map(x.employed_on, dates))]

    def marked(row: Row) -> Row:
        own = [absence for absence in absences if absence.nurse == row.nurse]
        leave = [ward.leave_on(row.nurse, day) for day in dates]
        sick = [
            day >= first and (on.kind == "sick" if on else any(x.covers(day) for x in own))
            for day, on in zip(dates, leave, strict=True)
        ]
        code_table = ward.code_table
        codes = (
            code_table.leave["sick"] if off and x not in code_table.sick else x
            for x, off in zip(row.shifts, sick, strict=True)
        )
        return replace(row, shifts=tuple(codes))

    rows = [
        *with_plan_remembered(ward, roster).rows,
        *(Row(x.id, x.grade, (OFF,) * len(dates)) for x in starters),
    ]
    return replace(roster, rows=tuple(map(marked, rows)))


def unmarked_notes(roster: Roster, absences: Sequence[Absence], first: date) -> Iterator[str]:
    for absence in absences:
        if roster.week_start < first > absence.first:
            yield f"{absence.nurse}'s absence before {day_name(first)} is not marked."
        if absence.last and absence.last > roster.dates[-1]:
            yield (
                f"{absence.nurse} is off until {day_name(absence.last)}, past this roster's end. "
                "Add that to the ward's leave, as sick, before you make the next roster."
            )
