"""Who has left and who has started since an earlier roster, and who may only be renamed."""

from collections import Counter
from dataclasses import dataclass
from datetime import date

from ward_model.errors import Fault
from ward_model.messages.formats import date_name, listed
from ward_model.names import Words, are_near, given_name, name_words
from ward_model.roster.model import Roster, Row
from ward_model.ward.model import Nurse, Ward
from ward_model.wording import nurse_name


@dataclass(frozen=True)
class Turnover:
    """`leavers` have a row and are not in the ward. `starters` are the reverse.

    A nurse whose `starts` or `ends` explains why she has no row is not a starter by assumption.
    """

    leavers: list[Row]
    starters: list[Nurse]
    stayers: list[Nurse]

    def notes(self) -> list[str]:
        notes = []
        if self.leavers:
            names = listed([_leaver_name(row) for row in self.leavers])
            notes.append(
                f"Taken to have left, being in the earlier roster and not in the ward: {names}."
            )
        if self.starters:
            names = listed([nurse_name(nurse) for nurse in self.starters])
            notes.append(
                f"Taken to be new, with no earlier shifts, having no row in the earlier roster: "
                f"{names}."
            )
        return notes

    def renames(self, start: date) -> list[Fault]:
        """A renamed nurse would lose her last shifts, and with them her rest after nights."""
        new = [(nurse, _spellings(nurse.id, nurse.name)) for nurse in self.starters]
        shared = Counter(given_name(name_words(x.name or x.id)) for x in self.stayers)
        faults = []
        for row in self.leavers:
            old = _spellings(row.nurse, row.name)
            # A surname changes on marriage, so a given name that nobody else has is evidence.
            given = given_name(old[0]) if not shared[given_name(old[0])] else ""
            for nurse, names in new:
                if any(are_near(x, y) for x in old for y in names) or _is_called(given, old, names):
                    faults.append(Fault(_leaver_name(row), _rename_message(row, nurse, start)))
                    break
        return faults


def turnover(ward: Ward, earlier: Roster) -> Turnover:
    own = {row.nurse: row for row in earlier.rows if not row.bank}
    return Turnover(
        [row for row in own.values() if row.nurse not in ward.nurse_by_id],
        [x for x in ward.nurses if x.id not in own and not _is_explained(x, earlier)],
        [x for x in ward.nurses if x.id in own],
    )


def _is_explained(nurse: Nurse, earlier: Roster) -> bool:
    start = earlier.week_start
    return (nurse.starts or date.min) > start or (nurse.ends or date.max) < start


def _spellings(nurse_id: str, name: str) -> list[Words]:
    """Her name comes first."""
    return [name_words(x) for x in dict.fromkeys((name or nurse_id, nurse_id))]


def _is_called(given: str, old: list[Words], new: list[Words]) -> bool:
    numbered = any(map(str.isdecimal, old[0] + new[0]))
    return bool(given) and not numbered and given_name(new[0]) == given


def _leaver_name(row: Row) -> str:
    return f"{row.name} ({row.nurse})" if row.name not in ("", row.nurse) else row.nurse


def _rename_message(row: Row, nurse: Nurse, start: date) -> str:
    new = nurse_name(nurse)
    return (
        f"She is not in the ward, and {new} is new. Are they one nurse? If so, give {new} the ID "
        f'"{row.nurse}" in the ward file, or change "{row.nurse}" to "{nurse.id}" in this roster. '
        f'If not, fill in the first day of {new} under "Starts" in the ward file, such as '
        f"{date_name(start)}."
    )
