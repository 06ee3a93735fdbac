"""A roster as an offduty-roster document."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields
from datetime import date
from typing import Any

from offduty.files.roster_formats.json_format import FIRST_FORMAT, SECOND_FORMAT, checksum
from offduty.files.roster_formats.planned import planned_text
from offduty.views.roster import RosterView
from ward_model.roster import summary
from ward_model.roster.additions import Change, PostHolder
from ward_model.roster.changes import requests_lost
from ward_model.roster.model import Past, Roster, Row
from ward_model.roster.quality import Quality
from ward_model.shifts import CODE_NAMES
from ward_model.ward.model import Ward


def format_of(ward: Ward, roster: Roster) -> str:
    """The first, unless only the second can hold the roster."""
    codes = {code for row in roster.rows for code in row.shifts}
    codes.update(code for past in roster.history for code in past.last_shifts)
    has_groups = any(row.groups for row in roster.rows)
    later = ward.kind.has_own_shifts or codes - CODE_NAMES.keys() or has_groups or ward.posts
    return SECOND_FORMAT if later or roster.days % 7 or additions_document(roster) else FIRST_FORMAT


def roster_document(view: RosterView) -> dict[str, object]:
    ward, roster = view.ward, view.roster
    version, start = format_of(ward, roster), str(roster.start)
    dates: dict[str, object] = {"week_start": start, "weeks": roster.weeks}
    bank: dict[str, object] = {"bank_shifts": roster.bank_shifts}
    if version == SECOND_FORMAT:
        dates = {"start": start, "days": roster.days}
        paid = (ward.code_table.shifts[booking.code].paid for booking in view.bookings)
        bank["bank_hours"] = round(float(sum(paid)), 2)
    if roster.method == "period":
        bank |= {"bank_bound": roster.bank_bound, "method": roster.method}
    return {
        "format": version,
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
        "bookings": reasons_document(view.bank_reasons),
        "unmet_requests": [wish_document(wish) | {"given": wish.code} for wish in view.unmet],
        "fairness": [share_document(share, places=3) for share in view.shares],
        **hours_document(view),
        **posts_document(ward, view.holders),
        "quality": quality_document(view.quality),
        **additions_document(roster),
        **(changes_document(ward, roster.changes) if roster.changes else {}),
    }


def additions_document(roster: Roster) -> dict[str, object]:
    lists = {"others": roster.others, "cell_notes": roster.cell_notes, "accepted": roster.accepted}
    return {name: list(map(plain_fields, entries)) for name, entries in lists.items() if entries}


def posts_document(ward: Ward, holders: Iterable[PostHolder]) -> dict[str, object]:
    return {"posts": list(map(plain_fields, holders))} if ward.posts else {}


def changes_document(ward: Ward, changes: Sequence[Change]) -> dict[str, object]:
    """`lost` has the shifts that sickness took."""
    sick = ward.code_table.sick
    wishes = (wish for change in changes for wish in requests_lost(ward, change))
    return {
        "changes": [plain_fields(change) for change in changes if change.after not in sick],
        "lost": [plain_fields(change) for change in changes if change.after in sick],
        "requests_lost": [wish_document(wish) for wish in wishes],
    }


def hours_document(view: RosterView) -> dict[str, object]:
    """Each nurse's hours due, worked and owed, on a ward that counts them."""
    staff = (row.nurse for row in view.roster.rows if not row.bank)
    hours = [{"nurse": nurse, **view.hours[nurse]} for nurse in staff]
    return {"hours": hours} if view.hours_headings else {}


def quality_document(account: Quality) -> dict[str, object]:
    by_weight = account.met_by_weight
    return {
        "requests": account.requests,
        "requests_met": account.requests_met,
        "met_by_weight": by_weight and round(by_weight, 4),
        "rough_spots": {"total": len(account.rough_spots), **account.rough_counts},
        **{
            name: list(map(plain_fields, getattr(account, name)))
            for name in ("shares", "spare_cover", "worst")
        },
    }


def past_document(past: Past) -> dict[str, object]:
    document = plain_fields(past) | {
        "holidays": past.holidays or None,
        "shares": dict(past.shares) or None,
    }
    return {name: value for name, value in document.items() if value is not None}


def booking_document(booking: summary.Booking) -> dict[str, object]:
    return {
        "date": str(booking.date),
        "shift": booking.shift,
        "grade": booking.grade,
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


def plain_fields(entry: Any) -> dict[str, object]:
    """A flat dataclass, in JSON's types."""

    def plain(value: object) -> object:
        if isinstance(value, tuple):
            return list(value)
        return str(value) if isinstance(value, date) else value

    return {field.name: plain(getattr(entry, field.name)) for field in fields(entry)}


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


def reasons_document(reasons: Mapping[summary.Booking, str]) -> list[dict[str, object]]:
    return [booking_document(booking) | {"reason": why} for booking, why in reasons.items()]


def share_document(share: summary.Share, places: int | None = None) -> dict[str, object]:
    ratios = {"night_share": share.night_share, "weekend_share": share.weekend_share}
    if places:
        ratios = {name: ratio and round(ratio, places) for name, ratio in ratios.items()}
    return vars(share) | {"nurse": share.nurse.id, "weekends_off": share.weekends_off} | ratios
