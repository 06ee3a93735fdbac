"""A period ward guessed from one roster. It is a function of the sheet and her answers alone."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import Literal

from offduty.files.drafting.cover import draft_demand
from offduty.files.drafting.guesses import Drafted, guessed_setting
from offduty.files.drafting.habits import Successions, draft_mixes, draft_weights, longest_run
from offduty.files.drafting.observed import RECENT, Observed
from offduty.files.drafting.shifts import CodeDrafter
from offduty.files.drafting.staff import draft_grades, draft_nurses
from ward_model.limits import MAX_TEXT
from ward_model.messages.drafting import Guesses
from ward_model.ward.model import Ward
from ward_model.ward.reading import Reading
from ward_model.ward.rules import Rules

_LONGEST_RUN = 14  # days
_SETTINGS = {
    "start": Guesses.START,
    "days": Guesses.DAYS,
    "max_consecutive_days": Guesses.LONGEST_RUN,
    "rest_hours": Guesses.REST,
    "time_zone": Guesses.TIME_ZONE,
    "hours_under": Guesses.HOURS_MARGIN,
    "hours_over": Guesses.HOURS_MARGIN,
    "hours_count_from": Guesses.NO_DEBT,
}


def drafted_ward(name: str, seen: Observed, all_dates: Sequence[date], reading: Reading) -> Drafted:
    drafter, staff, start = CodeDrafter(seen), seen.staff, all_dates[-1] + timedelta(1)
    code_table = drafter.code_table
    rows = {
        person.line.nurse.text[:MAX_TEXT]: [drafter.codes[text] for text in person.row]
        for person in staff
    }
    bank = [
        [drafter.codes[text] for text in person.row]
        for person in seen.people
        if person.line.is_bank
    ]
    successions = Successions(rows, code_table)
    successions.with_rest_as_worked(drafter.shifts, drafter.untimed)
    sequences, grades = successions.rules(drafter.untimed), draft_grades(staff)
    nurses = draft_nurses(staff, rows, grades.entries, code_table)
    longest_shift = max(shift.paid for shift in drafter.shifts.entries)
    run = longest_run(rows, code_table)
    ward = Ward(
        name,
        start,
        tuple(grades.entries),
        tuple(nurses.entries),
        demand=(),
        rules=Rules(
            max_consecutive_days=min(max(run, 3), _LONGEST_RUN),
            # Longer runs than any ward may allow leave her no room for the hours that she worked.
            hours_under=longest_shift * (1 if run <= _LONGEST_RUN else 4),
            hours_over=longest_shift,
            hours_count_from=start,
        ),
        shifts=tuple(drafter.shifts.entries),
        days=_length(all_dates[0], start),
        codes=tuple(drafter.own_codes.entries),
        sequences=tuple(sequences.entries),
        readings=(reading,),
    )
    demand, limits = draft_demand(ward, seen.dates, rows, bank), draft_mixes(ward, rows)
    weights, guesses = draft_weights(ward, seen.dates[0], rows)
    guesses += (guessed_setting(setting, basis()) for setting, basis in _SETTINGS.items())
    for part in (drafter.shifts, drafter.own_codes, grades, nurses, demand, sequences, limits):
        guesses += part.guesses
    ward = replace(
        ward, demand=tuple(demand.entries), limits=tuple(limits.entries), weights=weights
    )
    return Drafted(ward, drafter.untimed, guesses)


def _length(first: date, start: date) -> int | Literal["month"]:
    """As long as her roster, unless that is many rosters on one sheet."""
    dates = (start - first).days
    if first.day == start.day and (first.day == 1 or dates % 7):
        return "month"
    return dates if dates < RECENT else "month" if start.day == 1 else 28
