"""A roster as an offduty-roster document."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import date

from offduty.files.json_document import json_lines
from offduty.files.roster_formats.json_format import FIRST_FORMAT, SECOND_FORMAT, checksum
from offduty.files.roster_formats.planned import planned_text
from ward_model.roster import summary
from ward_model.roster.additions import Change
from ward_model.roster.changes import requests_lost
from ward_model.roster.hours import hours_of
from ward_model.roster.model import Past, Roster, Row
from ward_model.roster.quality import quality
from ward_model.shifts import CODE_NAMES
from ward_model.ward.model import Ward


def format_of(ward: Ward, roster: Roster) -> str:
    """The first, unless only the second can hold the roster."""
    codes = {code for row in roster.rows for code in row.shifts}
    codes.update(code for past in roster.history for code in past.last_shifts)
    later = ward.shifts or codes - CODE_NAMES.keys() or any(row.groups for row in roster.rows)
    return SECOND_FORMAT if later or roster.days % 7 or additions_document(roster) else FIRST_FORMAT


def roster_document(ward: Ward, roster: Roster) -> dict[str, object]:
    from pipeline.reasons import bank_reasons  # it needs stage 1, which reading a roster does not

    own, start = format_of(ward, roster), str(roster.start)
    dates: dict[str, object] = {"week_start": start, "weeks": roster.weeks}
    bank: dict[str, object] = {"bank_shifts": roster.bank_shifts}
    if own == SECOND_FORMAT:
        dates = {"start": start, "days": roster.days}
        paid = (ward.code_table.shifts[x.code].paid for x in summary.bookings(ward, roster))
        bank["bank_hours"] = round(float(sum(paid)), 2)
    if roster.method == "period":
        bank |= {"bank_bound": roster.bank_bound, "method": roster.method}
    return {
        "format": own,
        "ward": ward.name,
        **dates,
        "status": roster.status,
        "cost": roster.cost,
        "bound": roster.bound,
        **bank,
        "checksum": checksum(roster),
        "rows": [row_document(ward, roster, row) for row in roster.rows],
        "notes": list(roster.notes),
        "history": [past_document(past) for past in roster.history],
        "bookings": [
            booking_document(x) | {"reason": why} for x, why in bank_reasons(ward, roster).items()
        ],
        "unmet_requests": [_wish(wish) for wish in summary.unmet_requests(ward, roster)],
        "fairness": [_share(share) for share in summary.fairness(ward, roster)],
        **hours_document(ward, roster),
        "quality": quality_document(ward, roster),
        **additions_document(roster),
        **(changes_document(ward, roster.changes) if roster.changes else {}),
    }


def additions_document(roster: Roster) -> dict[str, object]:
    lists = {"others": roster.others, "cell_notes": roster.cell_notes, "accepted": roster.accepted}
    return {name: list(map(_fields, entries)) for name, entries in lists.items() if entries}


def changes_document(ward: Ward, changes: Sequence[Change]) -> dict[str, object]:
    """`lost` has the shifts that sickness took."""
    sick = ward.code_table.sick
    return {
        "changes": [_fields(x) for x in changes if x.after not in sick],
        "lost": [_fields(x) for x in changes if x.after in sick],
        "requests_lost": [wish_document(wish) for x in changes for wish in requests_lost(ward, x)],
    }


def hours_document(ward: Ward, roster: Roster) -> dict[str, object]:
    """Each nurse's hours due, worked and owed, on a period ward."""
    if not ward.shifts:
        return {}
    own = (row for row in roster.rows if not row.bank)
    return {"hours": [{"nurse": x.nurse, **hours_of(ward, roster, x).rounded()} for x in own]}


def quality_document(ward: Ward, roster: Roster) -> dict[str, object]:
    account = quality(ward, roster)
    by_weight = account.met_by_weight
    return {
        "requests": account.requests,
        "requests_met": account.requests_met,
        "met_by_weight": by_weight and round(by_weight, 4),
        "rough_spots": {"total": len(account.rough_spots), **account.rough_counts},
        **{
            name: list(map(_fields, getattr(account, name)))
            for name in ("shares", "spare_cover", "worst")
        },
    }


def past_document(past: Past) -> dict[str, object]:
    fields = asdict(past) | {"last_shifts": list(past.last_shifts)}
    fields["holidays"] = past.holidays or None
    return {name: value for name, value in fields.items() if value is not None}


def booking_document(booking: summary.Booking) -> dict[str, object]:
    fields = {"date": str(booking.date), "shift": booking.shift, "grade": booking.grade}
    return {
        **fields,
        "nurse": booking.nurse,
        **({"groups": list(booking.groups)} if booking.groups else {}),
    }


def wish_document(wish: summary.Wish) -> dict[str, object]:
    request = wish.request
    return {
        "nurse": request.nurse,
        "date": str(wish.date),
        "avoid" if request.avoid else "want": request.word or list(request.want),
        "strength": request.strength,
    }


def roster_json(ward: Ward, roster: Roster) -> bytes:
    return json_lines(roster_document(ward, roster)).encode()


def _fields(entry: object) -> dict[str, object]:
    def plain(value: object) -> object:
        if isinstance(value, tuple):
            return list(value)
        return str(value) if isinstance(value, date) else value

    return {name: plain(value) for name, value in vars(entry).items()}


def row_document(ward: Ward, roster: Roster, row: Row) -> dict[str, object]:
    return {
        "nurse": row.nurse,
        "name": summary.row_name(ward, row),
        "grade": summary.row_grade(ward, row, roster.start),
        **({"groups": list(row.groups)} if row.groups else {}),
        "bank": row.bank,
        "shifts": list(row.shifts),
        **({"planned": planned} if (planned := planned_text(ward, roster, row)) else {}),
    }


def _wish(wish: summary.Wish) -> dict[str, object]:
    return wish_document(wish) | {"given": wish.code}


def _share(share: summary.Share) -> dict[str, object]:
    ratios = {"night_share": share.night_share, "weekend_share": share.weekend_share}
    return (
        vars(share)
        | {"nurse": share.nurse.id, "weekends_off": share.weekends_off}
        | {name: None if ratio is None else round(ratio, 3) for name, ratio in ratios.items()}
    )
