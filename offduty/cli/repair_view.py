"""A repair's changes, and its options, in the terminal."""

from collections.abc import Sequence

from offduty.cli.console import out
from offduty.cli.layout import heading, items
from offduty.views.changes import by_nurse, change_text
from offduty.views.labels import change_labels
from pipeline.repair import Repair
from pipeline.repair.search import BANK, CHAIN, EXTRA, FEWEST, SWAP
from ward_model.messages.formats import counted, hours_text
from ward_model.roster.additions import Change
from ward_model.ward.model import Ward

KINDS = {
    BANK: "Bank staff alone",
    EXTRA: "Extra shifts, within their hours",
    SWAP: "A swap",
    CHAIN: "A longer chain",
    FEWEST: "The fewest bank hours",
}


def show_changes(ward: Ward, repaired: Repair) -> None:
    for title, changes in (("Shifts lost", repaired.lost), ("Changes", repaired.changes)):
        heading(f"{title}: {len(changes) or 'none'}")
        _by_nurse(ward, repaired, changes, 2)
    out.print()
    out.print(f"In all: {_totals(ward, repaired)}.")


def show_options(ward: Ward, options: Sequence[Repair]) -> None:
    heading(f"Shifts lost: {len(options[0].lost) or 'none'}")
    _by_nurse(ward, options[0], options[0].lost, 2)
    for number, own in enumerate(options, 1):
        is_fewest = own.has_fewest_bank and own.kind != FEWEST and len(options) > 1
        marks = ", ".join(["the default"] * own.is_default + ["fewest bank hours"] * is_fewest)
        kind = KINDS[own.kind] if own.changes else "Nothing more is needed"
        heading(f"Option {number}: {kind}{f' ({marks})' * bool(marks)}")
        items([_totals(ward, own)], style="dim")
        _by_nurse(ward, own, own.changes, 2)
    out.print()
    if len(options) == 1 and options[0].bank_shifts:
        out.print("No change to your own staff was found that saves any bank hours.")
    out.print("To take one, run this again with --option and its number, and -o FILE.")


def _by_nurse(ward: Ward, repaired: Repair, changes: Sequence[Change], indent: int) -> None:
    names = change_labels(ward, repaired.roster)
    for nurse, own in by_nurse(changes).items():
        items([names[nurse]], indent)
        items((change_text(ward, change) for change in own), indent + 2)


def _totals(ward: Ward, repaired: Repair) -> str:
    own = [x for x in repaired.changes if x.nurse in ward.nurse_by_id]
    moved = f"{counted(len(own), 'change')} for {counted(len(by_nurse(own)), 'nurse')}"
    bank = f"{counted(repaired.bank_shifts, 'new bank shift')} ({hours_text(repaired.bank_hours)})"
    lost = len(repaired.requests_lost)
    return ", ".join(
        [
            moved if own else "nobody moves",
            bank if repaired.bank_shifts else "no new bank shifts",
            f"{counted(lost, 'request')} lost" if lost else "no request lost",
        ]
    )
