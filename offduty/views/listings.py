"""The tables that go with a roster's grid, as headings and rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from offduty.views.labels import printable
from offduty.views.quality import CAPTION
from offduty.views.roster import RosterView
from offduty.views.sheet_words import (
    ACCEPTED_HEADINGS,
    ACCEPTED_SHEET,
    BANK_SHEET,
    CHANGES_SHEET,
    FAIRNESS_SHEET,
    POSTS_SHEET,
    QUALITY_SHEET,
    UNMET_SHEET,
)
from ward_model import wording
from ward_model.messages.formats import capitalised, day_name, hours_text


class Percentage(float):
    """A share of 1, which shows as a percentage."""


Value = str | float | date | None


@dataclass(frozen=True)
class Listing:
    """`caption` explains the rows or, if there are none, says so."""

    title: str
    caption: str
    headings: Sequence[str]
    rows: Sequence[tuple[Value, ...]]

    @property
    def numeric_columns(self) -> list[int]:
        first = self.rows[0] if self.rows else ()
        return [index for index, value in enumerate(first) if not isinstance(value, str | date)]


def listings(view: RosterView) -> list[Listing]:
    """Those that the workbook and the HTML both have."""
    lines = [(topic, printable(words)) for topic, words in view.quality_lines]
    quality = Listing(QUALITY_SHEET, CAPTION, ("About", "This roster"), lines)
    usual = [
        *([_posts(view)] if view.post_cells else ()),
        _bank(view),
        _unmet(view),
        _fairness(view),
        quality,
    ]
    return [_changes(view), *usual] if view.changes else usual


def accepted_listing(view: RosterView) -> Listing:
    rows = [
        (
            *map(printable, (saved.message, saved.reason, saved.rule, saved.nurse or "")),
            saved.date or "",
            printable(saved.facts),
        )
        for saved in view.roster.accepted
    ]
    caption = "These breaches stand by agreement. Delete a row to withdraw that."
    return Listing(ACCEPTED_SHEET, caption, ACCEPTED_HEADINGS, rows)


def written_notes(view: RosterView) -> list[str]:
    """The notes on cells, for a printout, which shows no comments."""
    return [
        printable(f"{view.names.get(note.nurse, note.nurse)}, {day_name(note.date)}: {note.text}")
        for note in view.roster.cell_notes
    ]


def _changes(view: RosterView) -> Listing:
    rows = [(name, "\n".join(map(printable, texts.values()))) for _, name, texts in view.changes]
    caption = "What to tell each nurse. On the grid, a changed cell has a dashed border."
    return Listing(CHANGES_SHEET, caption, ("Nurse", "Your shifts have changed"), rows)


def _posts(view: RosterView) -> Listing:
    rows: list[tuple[Value, ...]]
    rows = [(day, *map("\n".join, cells)) for day, cells in view.post_cells.items()]
    headings = ("Date", *(column.heading for column in view.post_columns))
    caption = "Who holds each post. Each is shared evenly among those on duty who can hold it."
    return Listing(POSTS_SHEET, caption, headings, rows)


def _bank(view: RosterView) -> Listing:
    rows = [
        (
            booking.date,
            printable(capitalised(booking.shift)),
            printable(wording.role_text(booking)),
            view.names[booking.nurse],
            printable(reason),
        )
        for booking, reason in view.bank_reasons.items()
    ]
    caption = "The shifts to book, each at this grade or higher." if rows else "None to book."
    if rows and view.hours_headings:
        caption += f" They come to {hours_text(view.roster.bank_hours or 0)}."
    return Listing(BANK_SHEET, caption, ("Date", "Shift", "Grade", "Row", "Reason"), rows)


def _unmet(view: RosterView) -> Listing:
    rows = [
        (
            view.names[wish.request.nurse],
            wish.date,
            printable(capitalised(wording.wanted(view.ward, wish.request))),
            str(wish.request.strength),
            printable(capitalised(view.ward.code_table.names[wish.code])),
        )
        for wish in view.unmet
    ]
    asked = view.request_count
    caption = f"Requests met: {asked - len(rows)} of {asked}." if asked else "None were made."
    if rows:
        caption += " Strength runs from 1 (slight) to 5 (strong)."
    headings = ("Nurse", "Date", "Asked for", "Strength", "Given")
    return Listing(UNMET_SHEET, caption, headings, rows)


def _fairness(view: RosterView) -> Listing:
    rows = [
        (
            view.names[share.nurse.id],
            printable(share.nurse.grade),
            wording.contract(view.ward, share.nurse),
            *view.hours[share.nurse.id].values(),
            share.shifts,
            share.nights,
            _part(share.night_share),
            share.weekend_shifts,
            _part(share.weekend_share),
            share.weekends_off,
            share.requests,
            share.requests_met,
        )
        for share in view.shares
    ]
    headings = ["Nurse", "Grade", "Contract"]
    if view.hours_headings:
        headings += ["Hours due", "Hours worked", "Hours owed"]
        caption = (
            "Hours owed carry forward to the next roster; below 0, the ward owes her. Night share "
            "and weekend share are parts of her shifts."
        )
    else:
        caption = (
            "Night share is her nights, out of the most that her contract allows. Weekend share is "
            "the part of her shifts on Saturdays and Sundays: an even spread gives 29%."
        )
    headings += ["Shifts", "Nights", "Night share", "Weekend shifts", "Weekend share"]
    headings += ["Weekends off", "Requests made", "Requests met"]
    return Listing(FAIRNESS_SHEET, caption if rows else "There are no nurses.", headings, rows)


def _part(share: float | None) -> Percentage | None:
    return None if share is None else Percentage(share)
