"""The lists that go with a roster's grid, as the workbook and the page both show them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from offduty.views.changes import by_nurse, change_text
from offduty.views.labels import change_labels, distinct_labels, printable
from offduty.views.quality import CAPTION, quality_lines
from offduty.views.sheet_words import (
    ASKED_FOR,
    BANK_SHEET,
    CHANGES_SHEET,
    FAIRNESS_SHEET,
    QUALITY_SHEET,
    UNMET_SHEET,
)
from pipeline.reasons import bank_reasons
from ward_model import wording
from ward_model.messages.formats import capitalised, day_name, hours_text
from ward_model.roster import summary
from ward_model.roster.hours import hours_of
from ward_model.roster.model import Roster
from ward_model.ward.model import Ward


class Part(float):
    """A share of 1, which shows as a percentage."""


Value = str | float | date | None


@dataclass(frozen=True)
class Listing:
    """`caption` explains the rows or, if there are none, says so."""

    title: str
    caption: str
    headings: tuple[str, ...]
    rows: Sequence[tuple[Value, ...]]

    @property
    def numeric_columns(self) -> list[int]:
        first = self.rows[0] if self.rows else ()
        return [index for index, value in enumerate(first) if not isinstance(value, str | date)]


def listings(ward: Ward, roster: Roster) -> list[Listing]:
    names = distinct_labels(ward, roster)
    usual = [listing(ward, roster, names) for listing in (_bank, _unmet, _fairness)]
    lines = [(topic, printable(words)) for topic, words in quality_lines(ward, roster)]
    account = Listing(QUALITY_SHEET, CAPTION, ("About", "This roster"), lines)
    return [*[_changes(ward, roster)] * bool(roster.changes), *usual, account]


def written_notes(ward: Ward, roster: Roster) -> list[str]:
    """The notes on cells, for a printout, which shows no comments."""
    names = distinct_labels(ward, roster)
    return [
        printable(f"{names.get(x.nurse, x.nurse)}, {day_name(x.date)}: {x.text}")
        for x in roster.cell_notes
    ]


def asked_for(ward: Ward, roster: Roster) -> dict[tuple[str, date], str]:
    """What each nurse asked for, on each day when she did not get it."""
    wants = defaultdict(list)
    for wish in summary.unmet_requests(ward, roster):
        want = f"{wording.wanted(ward, wish.request)} (strength {wish.request.strength})"
        wants[wish.request.nurse, wish.date].append(want)
    return {cell: printable(f"{ASKED_FOR}{' and '.join(found)}") for cell, found in wants.items()}


def _changes(ward: Ward, roster: Roster) -> Listing:
    names = change_labels(ward, roster)
    rows = [
        (
            names.get(nurse) or printable(nurse),
            "\n".join(printable(change_text(ward, change)) for change in own),
        )
        for nurse, own in by_nurse(roster.changes).items()
    ]
    caption = "What to tell each nurse. On the grid, a changed cell has a dashed border."
    return Listing(CHANGES_SHEET, caption, ("Nurse", "Your shifts have changed"), rows)


def _bank(ward: Ward, roster: Roster, names: dict[str, str]) -> Listing:
    rows = [
        (
            x.date,
            printable(capitalised(x.shift)),
            printable(wording.role_text(x)),
            names[x.nurse],
            printable(reason),
        )
        for x, reason in bank_reasons(ward, roster).items()
    ]
    caption = "The shifts to book, each at this grade or higher." if rows else "None to book."
    if rows and ward.shifts:
        caption += f" They come to {hours_text(roster.bank_hours or 0)}."
    return Listing(BANK_SHEET, caption, ("Date", "Shift", "Grade", "Row", "Reason"), rows)


def _unmet(ward: Ward, roster: Roster, names: dict[str, str]) -> Listing:
    rows = [
        (
            names[wish.request.nurse],
            wish.date,
            printable(capitalised(wording.wanted(ward, wish.request))),
            str(wish.request.strength),
            printable(capitalised(ward.code_table.names[wish.code])),
        )
        for wish in summary.unmet_requests(ward, roster)
    ]
    asked = len(summary.wishes(ward, roster))
    caption = f"Requests met: {asked - len(rows)} of {asked}." if asked else "None were made."
    if rows:
        caption += " Strength runs from 1 (slight) to 5 (strong)."
    headings = ("Nurse", "Date", "Asked for", "Strength", "Given")
    return Listing(UNMET_SHEET, caption, headings, rows)


def _fairness(ward: Ward, roster: Roster, names: dict[str, str]) -> Listing:
    own = {row.nurse: row for row in roster.rows}
    rows = [
        (
            names[share.nurse.id],
            printable(share.nurse.grade),
            wording.contract(ward, share.nurse),
            *(
                hours_of(ward, roster, own[share.nurse.id]).rounded().values()
                if ward.shifts
                else ()
            ),
            share.shifts,
            share.nights,
            _part(share.night_share),
            share.weekend_shifts,
            _part(share.weekend_share),
            share.weekends_off,
            share.requests,
            share.requests_met,
        )
        for share in summary.fairness(ward, roster)
    ]
    caption = (
        "Night share is her nights, out of the most that her contract allows. Weekend share is "
        "the part of her shifts on Saturdays and Sundays: an even spread gives 29%."
    )
    if ward.shifts:
        caption = (
            "Hours owed carry forward to the next roster; below 0, the ward owes her. Night share "
            "and weekend share are parts of her shifts."
        )
    headings = (
        *("Nurse", "Grade", "Contract"),
        *(("Hours due", "Hours worked", "Hours owed") if ward.shifts else ()),
        *("Shifts", "Nights", "Night share", "Weekend shifts"),
        *("Weekend share", "Weekends off", "Requests made", "Requests met"),
    )
    return Listing(FAIRNESS_SHEET, caption if rows else "There are no nurses.", headings, rows)


def _part(share: float | None) -> Part | None:
    return None if share is None else Part(share)
