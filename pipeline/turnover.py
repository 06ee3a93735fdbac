"""Who has left and who has started since an earlier roster, and who may only be renamed."""

from collections import Counter
from dataclasses import dataclass
from datetime import date

from ward_model.errors import Fault
from ward_model.messages.breaches import Misfits
from ward_model.messages.message import Message
from ward_model.messages.scheduling import Notes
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

    def notes(self) -> list[Message]:
        moves = {Notes.LEAVERS: list(map(_leaver, self.leavers)), Notes.STARTERS: self.starters}
        return [
            sentence(nurses=[Notes.NURSE(nurse=nurse) for nurse in nurses])
            for sentence, nurses in moves.items()
            if nurses
        ]

    def renames(self, start: date) -> list[Fault]:
        """A renamed nurse would lose her last shifts, and with them her rest after nights."""
        new = [(nurse, _spellings(nurse.id, nurse.name)) for nurse in self.starters]
        shared = Counter(
            given_name(name_words(contract.name or contract.id)) for contract in self.stayers
        )
        faults = []
        for row in self.leavers:
            old = _spellings(row.nurse, row.name)
            # A surname changes on marriage, so a given name that nobody else has is evidence.
            given = given_name(old[0]) if not shared[given_name(old[0])] else ""
            for nurse, names in new:
                if any(are_near(before, after) for before in old for after in names) or _is_called(
                    given, old, names
                ):
                    what = Misfits.RENAMED(
                        new=nurse, new_id=nurse.id, old_id=row.nurse, start=start
                    )
                    faults.append(Fault(nurse_name(_leaver(row)), what))
                    break
        return faults


def turnover(ward: Ward, earlier: Roster) -> Turnover:
    own = {row.nurse: row for row in earlier.rows if not row.bank}
    return Turnover(
        [row for row in own.values() if row.nurse not in ward.nurse_by_id],
        [
            nurse
            for nurse in ward.nurses
            if nurse.id not in own and not _is_explained(nurse, earlier)
        ],
        [nurse for nurse in ward.nurses if nurse.id in own],
    )


def _is_explained(nurse: Nurse, earlier: Roster) -> bool:
    start = earlier.week_start
    return (nurse.starts or date.min) > start or (nurse.ends or date.max) < start


def _spellings(nurse_id: str, name: str) -> list[Words]:
    """Her name comes first."""
    return [name_words(text) for text in dict.fromkeys((name or nurse_id, nurse_id))]


def _is_called(given: str, old: list[Words], new: list[Words]) -> bool:
    numbered = any(map(str.isdecimal, old[0] + new[0]))
    return bool(given) and not numbered and given_name(new[0]) == given


def _leaver(row: Row) -> Nurse:
    return Nurse(row.nurse, row.name, row.grade)
