"""A roster's tables as the routes give them, with a store or without. No solver is called."""

from collections.abc import Iterable

from offduty.files.roster_formats.json_format import checksum
from offduty.files.roster_writers import to_json
from offduty.views.grid import CoverLine
from offduty.views.roster import RosterView
from offduty.web.cells import NurseDay, with_pins
from offduty.web.documents import Document
from pipeline.checks import refuse_faulty
from pipeline.explain import STRONG
from ward_model import wording
from ward_model.messages.formats import day_name
from ward_model.roster import summary
from ward_model.roster.model import Roster
from ward_model.ward.model import Ward


def review(view: RosterView) -> Document:
    ward, roster = view.ward, view.roster
    refuse_faulty(ward)
    return tables(view) | {
        "checksum": checksum(roster),
        "verdict": wording.verdict(roster),
        "notes": roster.notes,
        "breaches": list(map(to_json.plain_fields, view.breaches)),
        "bookings": [
            to_json.booking_document(booking) | {"role": wording.role_text(booking)}
            for booking in view.bookings
        ],
        **to_json.hours_document(view),
        "quality": to_json.quality_document(view.quality),
        "quick_returns": [
            {"nurse": row.nurse, "date": str(day)}
            | {"message": f"{summary.row_name(ward, row)} on {day_name(day)}"}
            for row, day in summary.quick_returns(roster)
            if ward.rules.quick_returns == "avoid"
        ],
        "fairness": list(map(to_json.share_document, view.shares)),
    }


def tables(view: RosterView) -> Document:
    """Those that a review and a stored roster's view both have."""
    return {
        "cover": list(map(_cover, view.cover)),
        **to_json.posts_document(view.ward, view.holders),
        "bank_hours": view.roster.bank_hours,
        "requests": view.request_count,
        "unmet": [
            wish_key(view.ward, wish)
            | {"strong": wish.request.rank >= STRONG}
            | {"message": f"{wording.unmet_text(view.ward, wish)}."}
            for wish in view.unmet
        ],
    }


def wish_key(ward: Ward, wish: summary.Wish) -> Document:
    """The nurse, the date and the `codes` that would grant it pair a request with its reason."""
    request = wish.request
    want, codes = request.word or wording.wanted(ward, request), sorted(ward.granting(request))
    return {"nurse": request.nurse, "date": str(wish.date), "want": want, "codes": codes}


def reasons_for_bank(ward: Ward, roster: Roster, pins: Iterable[NurseDay]) -> Document:
    """Apart from the review, since on a large ward this takes longer."""
    reasons = RosterView(with_pins(ward, roster, pins), roster).bank_reasons
    return {
        "reasons": [
            {"nurse": booking.nurse, "date": str(booking.date), "message": reason}
            for booking, reason in reasons.items()
        ]
    }


def _cover(line: CoverLine) -> Document:
    counts = {name: getattr(line.counts, name) for name in ("shift", "grade", "needed", "on_duty")}
    return counts | {name: getattr(line, name) for name in ("who", "is_for_all", "asked", "broken")}
