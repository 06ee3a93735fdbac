"""What the page is told of a ward and of one roster. No solver is called."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, timedelta

from offduty.files.roster_writers.to_json import plain_fields
from offduty.files.spreadsheets.form import Column, DropDown, Form, Lookup
from offduty.files.ward_sheets.guidance import how_to
from offduty.files.ward_sheets.own_parts import OWN_HINT, WIDTH
from offduty.files.ward_sheets.to_sheets import ward_forms
from offduty.views.changes import changes_by_nurse
from offduty.views.labels import meaning
from offduty.views.roster import RosterView
from offduty.web.documents import Document, code_documents
from offduty.web.home.fitting import is_over, ward_for
from offduty.web.home.sheets import Sheets, read_sheets, ward_in
from offduty.web.home.state import Home
from offduty.web.review import tables
from offduty.web.voice import PageVoice
from ward_model import wording
from ward_model.checker.breach import SHORT_OF_COVER
from ward_model.messages.message import Message
from ward_model.messages.page import Edits
from ward_model.roster import summary
from ward_model.roster.changes import changes_between, requests_lost
from ward_model.roster.model import Roster, Row
from ward_model.ward.kind import PERIOD
from ward_model.ward.model import Ward


def home_view(home: Home) -> Document:
    voice = PageVoice(home.ward)
    return {
        "name": home.ward.name or "Your ward",
        "is_period": home.ward.kind is PERIOD,
        "has_staff": bool(home.ward.nurses),
        "faults": [
            spot._asdict() | {"message": voice.word(spot.message)}
            for spot in ward_in(home.sheets_text)[1]
        ],
        "notes": home.notes,
        "rosters": [
            {"start": str(entry.roster.start), "days": entry.roster.days}
            | {"is_published": bool(entry.issued)}
            for entry in home.entries
        ],
        "next": next_roster(home),
    }


def next_roster(home: Home) -> Document:
    """It goes on from the last, and is as long. A first has the ward's length, or four weeks."""
    ward, last = home.ward, home.entries[-1].roster if home.entries else None
    start = max(ward.start, last.end + timedelta(1)) if last else ward.start
    goes_on = bool(last and start == last.end + timedelta(1))
    is_month = ward.days == "month" and not last
    if last and ward.kind is PERIOD:
        is_month = replace(ward, days="month").days_from(last.start) == last.days
        is_month &= last.days != PERIOD.usual_days or ward.days == "month"
    days = last.days if last else ward.days_from(start) if ward.days else PERIOD.usual_days
    return {"start": str(start), "days": days, "is_month": is_month, "goes_on": goes_on}


def sheets_view(home: Home) -> list[Document]:
    sheets, forms = read_sheets(home.sheets_text), ward_forms(home.ward, in_full=True)
    guides = how_to(home.ward, sheets, on_page=True)
    return [
        {
            "name": form.name,
            "guide": guides.get(form.name, ""),
            "columns": [_column(sheets, form, heading) for heading in table.headings],
            "lines": [vars(line) for line in table.lines],
            "choices": {
                form.rows[menu.row][0]: menu.choices
                for menu in form.drop_downs
                if menu.row is not None
            },
        }
        for form in forms
        if (table := sheets.get(form.name))
    ]


def roster_view(home: Home, place: int, today: date) -> Document:
    entry = home.entries[place]
    view, issues, voice = entry.view, entry.issues, PageVoice(entry.ward)
    ward, roster = view.ward, view.roster
    return tables(view) | {
        "start": str(roster.start),
        "days": roster.days,
        "today": str(today),
        "first_open": str(entry.first_open(today)),
        "published": entry.issued[0][0] if entry.issued else None,
        "verdict": wording.verdict(roster, figures=False) if roster.cost is not None else "",
        "codes": [
            code
            | {"meaning": meaning(ward, code["code"])}
            | {"is_sick": code["code"] in ward.code_table.sick}
            for code in code_documents(ward)
        ],
        "rows": [_row(view, line.row) for line in view.lines],
        "others": list(map(plain_fields, roster.others)),
        "pins": [(nurse, str(day)) for nurse, day in entry.pins],
        "cell_notes": list(map(plain_fields, roster.cell_notes)),
        "breaches": [
            plain_fields(breach)
            | {"message": voice.word(breach.message)}
            | {"code": breach.what["shifts"].id[0] if breach.rule in SHORT_OF_COVER else None}
            for breach in view.breaches
        ],
        "accepted": [
            {"number": roster.accepted.index(acceptance), "reason": acceptance.reason}
            | {"message": voice.word(breach.message)}
            for breach, acceptance in view.accepted.items()
        ],
        "bookings": [
            {"nurse": booking.nurse, "date": str(booking.date), "shift": booking.shift}
            | {"role": wording.role_text(booking)}
            for booking in view.bookings
        ],
        "changes": change_list(ward, issues[-1], roster) if issues else [],
        "earlier_changes": [
            {"on": on, "changes": change_list(ward, old, new)}
            for (on, _), old, new in zip(entry.issued[1:], issues, issues[1:], strict=False)
        ],
        "warnings": [voice.word(warning) for warning in _warnings(home, place, today)],
        "notes": voice.notes(roster.notes) if entry.notes is None else entry.notes,
    }


def change_list(ward: Ward, old: Roster, new: Roster) -> list[Document]:
    return [
        {
            "nurse": nurse,
            "name": name,
            "is_staff": nurse in ward.nurse_by_id,
            "changes": [
                {"date": str(change.date), "before": change.before, "after": change.after}
                | {"text": text, "loses_request": bool(requests_lost(ward, change))}
                for change, text in texts.items()
            ],
        }
        for nurse, name, texts in changes_by_nurse(
            ward, [old, new], changes_between(ward, old, new)
        )
    ]


def _row(view: RosterView, row: Row) -> Document:
    ward, roster = view.ward, view.roster
    nurse = None if row.bank else ward.nurse_by_id[row.nurse]
    return {
        **{field: getattr(row, field) for field in ("nurse", "bank", "shifts")},
        "name": view.names[row.nurse],
        "grade": summary.row_grade(ward, row, roster.start),
        "contract": wording.contract(ward, nurse.on(roster.end)) if nurse else "bank",
        "hours": view.hours[row.nurse] or None,
    }


def _warnings(home: Home, place: int, today: date) -> Iterable[Message]:
    entry = home.entries[place]
    if entry.ward != ward_for(home.ward, entry.roster.start) and not is_over(home, entry, today):
        yield Edits.OLD_WARD()
    for later in home.entries[place + 1 : place + 2]:
        if broken := later.view.breaches:
            yield Edits.NEXT_IS_BROKEN(breach=broken[0].message)


def _column(sheets: Sheets, form: Form, heading: str) -> Document:
    """Its choices are those of the workbook's drop-down."""
    hers = (-1, Column(heading, WIDTH, hint=OWN_HINT))
    place, column = next(
        ((i, one) for i, one in enumerate(form.columns) if one.heading == heading), hers
    )
    drop_down = next(
        (menu for menu in form.drop_downs if menu.column == place and menu.row is None),
        DropDown(0, (), strict=False),
    )
    choices = drop_down.choices
    if isinstance(choices, Lookup):
        table = sheets[choices.sheet]
        cells = (
            line.cells.get(table.headings[choices.column]) or line.cells.get("ID")
            for line in table.lines
        )
        choices = tuple(dict.fromkeys(filter(None, cells)))
    fields = {name: getattr(column, name) for name in ("hint", "holds", "width")}
    return fields | {"heading": heading, "choices": choices, "is_strict": drop_down.strict}
