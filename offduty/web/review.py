"""What the routes say about a roster. No solver is called."""

from collections.abc import Iterable

import offduty
from offduty.files.roster_formats.json_format import checksum
from offduty.files.roster_writers.to_json import booking_document, hours_document, quality_document
from offduty.web.documents import Document
from offduty.web.pins import Pin, with_pins
from pipeline.explain import STRONG
from pipeline.reasons import bank_reasons
from ward_model import wording
from ward_model.messages.formats import day_name
from ward_model.roster import summary
from ward_model.roster.model import Roster
from ward_model.ward.model import Ward


def review(ward: Ward, roster: Roster) -> Document:
    wishes = summary.wishes(ward, roster)
    return {
        "checksum": checksum(roster),
        "verdict": wording.verdict(roster),
        "notes": roster.notes,
        "breaches": [
            vars(x) | {"date": x.date and str(x.date)} for x in offduty.check(ward, roster)
        ],
        "cover": [cover_document(ward, x) for x in summary.shown_cover(ward, roster)],
        "bookings": [
            booking_document(x) | {"role": wording.role_text(x)}
            for x in summary.bookings(ward, roster)
        ],
        "bank_hours": roster.bank_hours,
        **hours_document(ward, roster),
        "quality": quality_document(ward, roster),
        "requests": len(wishes),
        "unmet": [unmet_document(ward, wish) for wish in summary.unmet_requests(ward, roster)],
        "quick_returns": [
            {"nurse": row.nurse, "date": str(day)}
            | {"message": f"{summary.row_name(ward, row)} on {day_name(day)}"}
            for row, day in summary.quick_returns(roster)
            if ward.rules.quick_returns == "avoid"
        ],
        "fairness": [share_document(share) for share in summary.fairness(ward, roster)],
    }


def reasons_for_bank(ward: Ward, roster: Roster, pins: Iterable[Pin]) -> Document:
    """Apart from the review, since on a large ward this takes longer."""
    reasons = bank_reasons(with_pins(ward, roster, pins), roster)
    return {
        "reasons": [
            {"nurse": booking.nurse, "date": str(booking.date), "message": reason}
            for booking, reason in reasons.items()
        ]
    }


def cover_document(ward: Ward, cover: summary.Cover) -> Document:
    days = range(len(cover.needed))
    return {
        **{name: getattr(cover, name) for name in ("shift", "grade", "needed", "on_duty")},
        "who": wording.cover_who(ward, cover),
        "is_for_all": cover.is_for_all(ward),
        "asked": [cover.asked(day) for day in days],
        "broken": [cover.is_broken(day) for day in days],
    }


def unmet_document(ward: Ward, wish: summary.Wish) -> Document:
    return {
        "nurse": wish.request.nurse,
        "date": str(wish.date),
        "want": wish.request.word or wording.wanted(ward, wish.request),
        "strong": wish.request.rank >= STRONG,
        "message": f"{wording.unmet_text(ward, wish)}.",
    }


def share_document(share: summary.Share) -> Document:
    derived = ("weekends_off", "night_share", "weekend_share")
    return vars(share) | {"nurse": share.nurse.id} | {x: getattr(share, x) for x in derived}
