"""A repair's changes, and its options, in the terminal and as JSON."""

from collections.abc import Sequence

from offduty.cli.console import out
from offduty.cli.layout import heading, items
from offduty.files.roster_writers.to_json import changes_document
from offduty.views.changes import changes_by_nurse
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
    _show_list("Shifts lost", ward, repaired, repaired.lost)
    _show_list("Changes", ward, repaired, repaired.changes)
    out.print()
    out.print(f"In all: {_totals(ward, repaired)}.")


def show_options(ward: Ward, options: Sequence[Repair]) -> None:
    _show_list("Shifts lost", ward, options[0], options[0].lost)
    for number, option in enumerate(options, 1):
        marks = ["the default"] if option.is_default else []
        if option.has_fewest_bank and option.kind != FEWEST and len(options) > 1:
            marks.append("fewest bank hours")
        kind = KINDS[option.kind] if option.changes else "Nothing more is needed"
        heading(f"Option {number}: {kind}" + (f" ({', '.join(marks)})" if marks else ""))
        items([_totals(ward, option)], style="dim")
        _by_nurse(ward, option, option.changes)
    out.print()
    if len(options) == 1 and options[0].bank_shifts:
        out.print("No change to your own staff was found that saves any bank hours.")
    out.print("To take one, run this again with --option and its number, and -o FILE.")


def options_document(ward: Ward, options: Sequence[Repair]) -> dict[str, object]:
    fields = ("kind", "is_default", "has_fewest_bank", "bank_shifts", "bank_hours")
    listed = [
        {"option": number, **{name: getattr(option, name) for name in fields}}
        | changes_document(ward, option.roster.changes)
        for number, option in enumerate(options, 1)
    ]
    return {"options": listed}


def _show_list(title: str, ward: Ward, repaired: Repair, changes: Sequence[Change]) -> None:
    heading(f"{title}: {len(changes) or 'none'}")
    _by_nurse(ward, repaired, changes)


def _by_nurse(ward: Ward, repaired: Repair, changes: Sequence[Change]) -> None:
    for _, name, texts in changes_by_nurse(ward, [repaired.roster], changes):
        items([name])
        items(texts.values(), indent=4)


def _totals(ward: Ward, repaired: Repair) -> str:
    nurses = [change.nurse for change in repaired.changes if change.nurse in ward.nurse_by_id]
    moved = f"{counted(len(nurses), 'change')} for {counted(len(set(nurses)), 'nurse')}"
    bank = f"{counted(repaired.bank_shifts, 'new bank shift')} ({hours_text(repaired.bank_hours)})"
    lost = len(repaired.requests_lost)
    return ", ".join(
        [
            moved if nurses else "nobody moves",
            bank if repaired.bank_shifts else "no new bank shifts",
            f"{counted(lost, 'request')} lost" if lost else "no request lost",
        ]
    )
