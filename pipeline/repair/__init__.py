"""After an absence, the valid roster with the fewest changed shifts."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from pipeline.checks import refuse_faulty
from pipeline.repair.agreements import agreed_weeks
from pipeline.repair.mending import Mender, is_live
from pipeline.weekly_part import beyond_stages, in_own_codes, in_plain_codes, weekly_part
from ward_model.checker import breaches, refuse_misfit
from ward_model.errors import Fault, InputError, NoRosterError, suggestion
from ward_model.native_libraries import explaining_dll_failures
from ward_model.roster import Roster, Row
from ward_model.shifts import OFF, date_name, day_name
from ward_model.ward import Ward
from ward_model.wording import period


@dataclass(frozen=True)
class Absence:
    """A nurse, by id, who is off sick from `first` to `last`, or on `first` alone."""

    nurse: str
    first: date
    last: date | None = None

    def covers(self, day: date) -> bool:
        return self.first <= day <= (self.last or self.first)


@dataclass(frozen=True)
class Change:
    nurse: str
    date: date
    before: str
    after: str


@dataclass(frozen=True)
class Repair:
    """`lost` has the shifts that the absent nurses miss, and `changes` every other changed cell."""

    roster: Roster
    changes: list[Change]
    lost: list[Change]


@explaining_dll_failures()
def repair(
    ward: Ward,
    roster: Roster,
    absences: Iterable[Absence],
    *,
    from_date: date | None = None,
    book_bank: bool = False,
) -> Repair:
    """Mark the absences, and mend the roster with the least new bank work, then the fewest changes.

    Leave that was typed into the roster stays. So does more or less work than her contract's,
    unless there are no absences. Any other broken rule that the roster came with is mended if it
    can be, and the notes name the rest.

    Args:
        ward, roster: of either kind.
        absences: who is off sick, and when.
        from_date: earlier days are left alone. By default it is the first day of absence.
        book_bank: nobody is moved, and bank staff fill the gaps.

    Returns:
        A `Repair`, with the new `roster`, the shifts `lost` and the other `changes`.

    Raises:
        InputError: for an absence or a roster that does not fit the ward.
        NoRosterError: if no repair mends the roster.
    """
    absences = list(absences)
    refuse_faulty(ward)
    refuse_misfit(ward, roster)
    _refuse_unknown(roster, absences, from_date)
    first = from_date or min((x.first for x in absences), default=roster.week_start)
    first = max(first, roster.week_start)

    before = breaches(ward, roster)
    marked = _with_absences(ward, roster, absences, first)
    if beyond_stages(ward):
        from pipeline.period.repair import mend_period  # it needs the period's solver

        mended = mend_period(ward, marked, first, book_bank, overtime=bool(absences))
        agreed = agreed_weeks(ward, roster, before, overtime=bool(absences))
    else:
        plain = weekly_part(ward)
        agreed = agreed_weeks(plain, in_plain_codes(ward, roster), before, overtime=bool(absences))
        mended = Mender(plain, first, book_bank, agreed).mend(in_plain_codes(ward, marked))
        mended = replace(in_own_codes(ward, mended, marked), history=roster.history)
    left = breaches(ward, mended)
    # A rule that a hand had already broken must not stand between a sick nurse and her cover.
    known = {(x.rule, x.nurse, x.date) for x in before if absences and x.rule != "cover"}
    known |= {(rule, nurse, start) for nurse, start in agreed for rule in ("contract", "hours")}
    if live := [
        x.message for x in left if is_live(x, first) and (x.rule, x.nurse, x.date) not in known
    ]:
        cure = "Let the repair move staff, or edit the roster." if book_bank else "Edit the roster."
        raise NoRosterError("\n".join(["No repair mends this:", *live, cure]))

    notes = [f"Still broken, as before the repair: {breach.message}" for breach in left]
    still = {(x.rule, x.nurse, x.date) for x in left}
    for breach in before:
        if (breach.rule, breach.nurse, breach.date) in known - still:
            notes.append(f"The repair also mends this: {breach.message}")
    notes += _unmarked(roster, absences, first)
    differences = list(_differences(ward, roster, mended))
    return Repair(
        replace(
            mended, status="feasible", cost=None, bound=None, bank_bound=None, notes=tuple(notes)
        ),
        [change for change in differences if change.after not in ward.book.sick],
        [change for change in differences if change.after in ward.book.sick],
    )


def _refuse_unknown(roster: Roster, absences: Sequence[Absence], from_date: date | None) -> None:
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


def _with_absences(ward: Ward, roster: Roster, absences: Sequence[Absence], first: date) -> Roster:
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
        book = ward.book
        codes = (
            book.leave["sick"] if off and x not in book.sick else x
            for x, off in zip(row.shifts, sick, strict=True)
        )
        return replace(row, shifts=tuple(codes))

    rows = [*roster.rows, *(Row(x.id, x.grade, (OFF,) * len(dates)) for x in starters)]
    return replace(roster, rows=tuple(map(marked, rows)))


def _unmarked(roster: Roster, absences: Sequence[Absence], first: date) -> Iterator[str]:
    for absence in absences:
        if roster.week_start < first > absence.first:
            yield f"{absence.nurse}'s absence before {day_name(first)} is not marked."
        if absence.last and absence.last > roster.dates[-1]:
            yield (
                f"{absence.nurse} is off until {day_name(absence.last)}, past this roster's end. "
                "Add that to the ward's leave, as sick, before you make the next roster."
            )


def _differences(ward: Ward, before: Roster, after: Roster) -> Iterator[Change]:
    dates, old = after.dates, {row.nurse: row.shifts for row in before.rows}
    for row in after.rows:
        for day, was, now in zip(
            dates, old.get(row.nurse, (OFF,) * len(dates)), row.shifts, strict=True
        ):
            if was != now and (was in ward.book.shifts or now in ward.book.shifts):
                yield Change(row.nurse, day, was, now)
