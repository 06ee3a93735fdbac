"""A roster as an offduty-roster/1 document."""

import json
from dataclasses import asdict
from hashlib import sha256

from ward_model import summary
from ward_model.roster import Roster
from ward_model.ward import Ward

FORMAT = "offduty-roster/1"


def checksum(roster: Roster) -> str:
    """Changes with any cell or date, but not with the order of the rows."""
    rows = sorted((row.nurse, row.bank and row.grade, row.shifts) for row in roster.rows)
    return sha256(json.dumps([str(roster.week_start), rows]).encode()).hexdigest()[:16]


def roster_document(ward: Ward, roster: Roster) -> dict[str, object]:
    from pipeline.reasons import bank_reasons  # it needs stage 1, which reading a roster does not

    return {
        "format": FORMAT,
        "ward": ward.name,
        "week_start": str(roster.week_start),
        "weeks": roster.weeks,
        "status": roster.status,
        "cost": roster.cost,
        "bound": roster.bound,
        "bank_shifts": roster.bank_shifts,
        "checksum": checksum(roster),
        "rows": [
            {
                "nurse": row.nurse,
                "name": summary.row_name(ward, row),
                "grade": summary.row_grade(ward, row),
                "bank": row.bank,
                "shifts": list(row.shifts),
            }
            for row in roster.rows
        ],
        "notes": list(roster.notes),
        "history": [asdict(x) | {"last_shifts": list(x.last_shifts)} for x in roster.history],
        "bookings": [
            asdict(booking) | {"date": str(booking.date), "reason": reason}
            for booking, reason in bank_reasons(ward, roster).items()
        ],
        "unmet_requests": [_wish(wish) for wish in summary.unmet_requests(ward, roster)],
        "fairness": [_share(share) for share in summary.fairness(ward, roster)],
    }


def roster_json(ward: Ward, roster: Roster) -> bytes:
    """Each row of each list has a line of its own, so that the file reads as a grid."""
    fields = []
    for name, value in roster_document(ward, roster).items():
        text = json.dumps(value, ensure_ascii=False)
        if isinstance(value, list) and value:
            items = ",\n".join(f"    {json.dumps(item, ensure_ascii=False)}" for item in value)
            text = f"[\n{items}\n  ]"
        fields.append(f'  "{name}": {text}')
    return ("{\n" + ",\n".join(fields) + "\n}\n").encode()


def _wish(wish: summary.Wish) -> dict[str, object]:
    request = wish.request
    return {
        "nurse": request.nurse,
        "date": str(wish.date),
        "want": request.want,
        "strength": request.strength,
        "given": wish.code,
    }


def _share(share: summary.Share) -> dict[str, object]:
    ratios = {"night_share": share.night_share, "weekend_share": share.weekend_share}
    return (
        vars(share)
        | {"nurse": share.nurse.id, "weekends_off": share.weekends_off}
        | {name: None if ratio is None else round(ratio, 3) for name, ratio in ratios.items()}
    )
