"""Everything that an output shows of one roster."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING

from offduty.views.changes import NurseChanges, changes_by_nurse
from offduty.views.grid import CoverLine, NurseLine, cover_line, nurse_line
from offduty.views.labels import HOURS_HEADINGS, distinct_labels, printable
from offduty.views.posts import PostColumn, post_cells, post_columns
from offduty.views.quality import quality_lines
from offduty.views.sheet_words import ASKED_FOR
from pipeline.posts import with_holders
from ward_model import checker, wording
from ward_model.checker import Breach
from ward_model.checker.acceptance import accepted_among
from ward_model.roster import summary
from ward_model.roster.additions import Acceptance, PostHolder
from ward_model.roster.hours import hours_of
from ward_model.roster.model import Roster
from ward_model.roster.quality import Quality, quality
from ward_model.ward.model import Ward

if TYPE_CHECKING:
    from pipeline.reasons.by_period import StaffHours


@dataclass(frozen=True, eq=False)
class RosterView:
    """Each table is worked out when it is first drawn, and kept for the other outputs.

    `find_breaches` stands in for the checker, for a caller who keeps its findings between edits.
    """

    ward: Ward
    roster: Roster
    find_breaches: Callable[[Ward, Roster], list[Breach]] = checker.breaches

    @cached_property
    def names(self) -> dict[str, str]:
        return distinct_labels(self.ward, self.roster)

    @cached_property
    def grades(self) -> dict[str, list[NurseLine]]:
        """The grid's lines, highest grade first."""
        return {
            grade: [nurse_line(self.ward, self.roster, row, grade) for row in rows]
            for grade, rows in summary.rows_by_grade(self.ward, self.roster).items()
        }

    @property
    def lines(self) -> list[NurseLine]:
        return [line for lines in self.grades.values() for line in lines]

    @cached_property
    def cover(self) -> list[CoverLine]:
        shown = summary.shown_cover(self.ward, self.roster)
        return [cover_line(self.ward, counts) for counts in shown]

    @property
    def hours_headings(self) -> dict[str, str]:
        """Of the columns that follow the totals. Only a ward that counts hours has any."""
        return HOURS_HEADINGS if self.ward.kind.counts_hours else {}

    @cached_property
    def hours(self) -> dict[str, dict[str, float | None]]:
        """Each row's figures for those columns: due, worked and owed."""
        ward, roster = self.ward, self.roster
        return {
            row.nurse: hours_of(ward, roster, row).rounded() if self.hours_headings else {}
            for row in roster.rows
        }

    @cached_property
    def holders(self) -> Sequence[PostHolder]:
        """Of the ward's posts, as the roster's shifts now stand."""
        return with_holders(self.ward, self.roster).posts

    @cached_property
    def posts_held(self) -> dict[tuple[str, date], str]:
        return {(holder.nurse, holder.date): printable(holder.post) for holder in self.holders}

    @cached_property
    def post_columns(self) -> list[PostColumn]:
        return post_columns(self.ward, self.roster.dates)

    @cached_property
    def post_cells(self) -> dict[date, list[list[str]]]:
        return post_cells(self.post_columns, self.roster.dates, self.holders, self.names)

    @cached_property
    def changed_cells(self) -> set[tuple[str, date]]:
        return {(change.nurse, change.date) for change in self.roster.changes}

    @cached_property
    def cell_notes(self) -> dict[tuple[str, date], str]:
        return {(note.nurse, note.date): printable(note.text) for note in self.roster.cell_notes}

    @cached_property
    def asked_for(self) -> dict[tuple[str, date], str]:
        """What each nurse asked for, on each day when she did not get it."""
        wants = defaultdict(list)
        for wish in self.unmet:
            want = f"{wording.wanted(self.ward, wish.request)} (strength {wish.request.strength})"
            wants[wish.request.nurse, wish.date].append(want)
        return {cell: printable(ASKED_FOR + " and ".join(found)) for cell, found in wants.items()}

    @cached_property
    def request_count(self) -> int:
        return len(summary.wishes(self.ward, self.roster))

    @cached_property
    def unmet(self) -> list[summary.Wish]:
        return summary.unmet_requests(self.ward, self.roster)

    @cached_property
    def bookings(self) -> list[summary.Booking]:
        return summary.bookings(self.ward, self.roster)

    @cached_property
    def bank_reasons(self) -> dict[summary.Booking, str]:
        from pipeline.reasons import bank_reasons  # it needs stage 1, which is slow to import

        return dict(bank_reasons(self.ward, self.roster))

    @cached_property
    def staffing(self) -> list[StaffHours]:
        """Stage 1's count of a period ward's hours."""
        from pipeline.reasons.by_period import staff_hours

        return staff_hours(self.ward, self.roster)

    @cached_property
    def shares(self) -> list[summary.Share]:
        return summary.fairness(self.ward, self.roster)

    @cached_property
    def quality(self) -> Quality:
        return quality(self.ward, self.roster)

    @cached_property
    def quality_lines(self) -> list[tuple[str, str]]:
        return list(quality_lines(self.ward, self.quality))

    @cached_property
    def changes(self) -> list[NurseChanges]:
        return changes_by_nurse(self.ward, [self.roster], self.roster.changes)

    @property
    def breaches(self) -> list[Breach]:
        """Those that have not been accepted."""
        return [breach for breach in self._every_breach if breach not in self.accepted]

    @cached_property
    def accepted(self) -> dict[Breach, Acceptance]:
        return accepted_among(self.ward, self.roster, self._every_breach)

    @cached_property
    def _every_breach(self) -> list[Breach]:
        return self.find_breaches(self.ward, self.roster)
