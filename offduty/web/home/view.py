"""What the page is told of a ward and of one roster. No solver is called."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, timedelta

from offduty.files.spreadsheets.form import Column, DropDown, Form, Lookup
from offduty.files.ward_sheets.guidance import how_to
from offduty.files.ward_sheets.own_parts import OWN_HINT, WIDTH
from offduty.files.ward_sheets.to_sheets import ward_forms
from offduty.views import labels as appearance
from offduty.views.changes import by_nurse, change_text
from offduty.web.documents import Document
from offduty.web.home.checking import broken_rules
from offduty.web.home.fitting import is_over, ward_for
from offduty.web.home.her_words import is_for_her, speaker
from offduty.web.home.sheets import Sheets, read_sheets, ward_in
from offduty.web.home.state import Entry, Home
from offduty.web.review import cover_document, unmet_document
from pipeline.checks import check
from ward_model import wording
from ward_model.checker.acceptance import accepted_among
from ward_model.roster import summary
from ward_model.roster.additions import Change
from ward_model.roster.changes import changes_between, requests_lost
from ward_model.roster.hours import hours_of
from ward_model.roster.model import Roster, Row
from ward_model.ward.kind import PERIOD
from ward_model.ward.model import Ward


def home_view(home: Home) -> Document:
    said = speaker(home.ward)
    return {
        "name": home.ward.name or "Your ward",
        "is_period": bool(home.ward.shifts),
        "has_staff": bool(home.ward.nurses),
        "faults": [
            x._asdict() | {"message": said(x.message)} for x in ward_in(home.sheets_text)[1]
        ],
        "notes": home.notes,
        "rosters": [
            {"start": str(x.roster.start), "days": x.roster.days, "is_published": bool(x.issued)}
            for x in home.entries
        ],
        "next": next_roster(home),
    }


def next_roster(home: Home) -> Document:
    """It goes on from the last, and is as long. A first has the ward's length, or four weeks."""
    ward, last = home.ward, home.entries[-1].roster if home.entries else None
    start = max(ward.start, last.start + timedelta(last.days)) if last else ward.start
    goes_on = bool(last and start == last.start + timedelta(last.days))
    is_month = ward.days == "month" and not last
    if last and ward.shifts:
        is_month = replace(ward, days="month").days_from(last.start) == last.days
        is_month &= last.days != PERIOD.usual_days or ward.days == "month"
    days = last.days if last else ward.days_from(start) if ward.days else PERIOD.usual_days
    return {"start": str(start), "days": days, "is_month": is_month, "goes_on": goes_on}


def sheets_view(home: Home) -> list[Document]:
    sheets, forms = read_sheets(home.sheets_text), ward_forms(home.ward, in_full=True)
    guides = how_to(home.ward, sheets)
    return [
        {
            "name": form.name,
            "guide": guides.get(form.name, "").partition(" An ID is needed")[0],
            "columns": [_column(sheets, form, heading) for heading in table.headings],
            "lines": [vars(line) for line in table.lines],
            "choices": {
                form.rows[x.row][0]: x.choices for x in form.drop_downs if x.row is not None
            },
        }
        for form in forms
        if (table := sheets.get(form.name))
    ]


def roster_view(home: Home, place: int, today: date) -> Document:
    entry = home.entries[place]
    ward, roster, said = entry.ward, entry.roster, speaker(entry.ward)
    found, issues = broken_rules(ward, roster), entry.issues
    accepted = accepted_among(ward, roster, found)
    names, shifts = appearance.distinct_labels(ward, roster), ward.code_table.shifts
    changes = list(changes_between(ward, issues[-1], roster)) if issues else []
    covers, wishes = summary.shown_cover(ward, roster), summary.wishes(ward, roster)
    by_name = {x.shift: x.row.shifts[0] for x in covers}
    return {
        "start": str(roster.start),
        "days": roster.days,
        "today": str(today),
        "first_open": str(entry.first_open(today)),
        "published": entry.issued[0][0] if entry.issued else None,
        "verdict": wording.verdict(roster, figures=False) if roster.cost is not None else "",
        "codes": [
            {"code": code, "name": ward.code_table.names[code], "is_shift": code in shifts}
            | {"meaning": appearance.meaning(ward, code), "is_sick": code in ward.code_table.sick}
            | colours._asdict()
            for code, colours in appearance.colours(ward).items()
        ],
        "rows": [
            _row(ward, roster, row, names[row.nurse])
            for rows in summary.rows_by_grade(ward, roster).values()
            for row in rows
        ],
        "others": [vars(x) for x in roster.others],
        "pins": [(pin.nurse, str(pin.date)) for pin in entry.pins],
        "cell_notes": [vars(x) | {"date": str(x.date)} for x in roster.cell_notes],
        "cover": [cover_document(ward, x) for x in covers],
        "breaches": [
            vars(x)
            | {"date": x.date and str(x.date), "message": said(x.message)}
            | {"code": by_name.get(x.shift or "") if x.rule == "cover" else None}
            for x in found
            if x not in accepted
        ],
        "accepted": [
            {"number": roster.accepted.index(own), "message": said(x.message), "reason": own.reason}
            for x, own in accepted.items()
        ],
        "bookings": [
            {"nurse": x.nurse, "date": str(x.date), "shift": x.shift, "role": wording.role_text(x)}
            for x in summary.bookings(ward, roster)
        ],
        "bank_hours": roster.bank_hours,
        "requests": len(wishes),
        "unmet": [unmet_document(ward, x) for x in summary.unmet_requests(ward, roster)],
        "changes": change_list(ward, [*issues[-1:], roster], changes),
        "earlier_changes": [
            {"on": on, "changes": change_list(ward, [old, new], changes_between(ward, old, new))}
            for (on, _), old, new in zip(entry.issued[1:], issues, issues[1:], strict=False)
        ],
        "warnings": list(_warnings(home, entry, place, today)),
        "notes": [said(x) for x in roster.notes if is_for_her(x)],
    }


def change_list(ward: Ward, rosters: Iterable[Roster], changes: Iterable[Change]) -> list[Document]:
    """Nurse by nurse. A row that has gone has its name from an earlier one of the `rosters`."""
    names = {
        nurse: x for own in rosters for nurse, x in appearance.change_labels(ward, own).items()
    }
    return [
        {
            "nurse": nurse,
            "name": names[nurse],
            "is_staff": nurse in ward.nurse_by_id,
            "changes": [
                {"date": str(x.date), "before": x.before, "after": x.after}
                | {"text": change_text(ward, x), "loses_request": bool(requests_lost(ward, x))}
                for x in own
            ],
        }
        for nurse, own in by_nurse(changes).items()
    ]


def _row(ward: Ward, roster: Roster, row: Row, name: str) -> Document:
    nurse = None if row.bank else ward.nurse_by_id[row.nurse]
    return {
        **{field: getattr(row, field) for field in ("nurse", "bank", "shifts")},
        "name": name,
        "grade": summary.row_grade(ward, row, roster.start),
        "contract": wording.contract(ward, nurse.on(roster.end)) if nurse else "bank",
        "hours": hours_of(ward, roster, row).rounded() if ward.shifts else None,
    }


def _warnings(home: Home, entry: Entry, place: int, today: date) -> Iterable[str]:
    if entry.ward != ward_for(home.ward, entry.roster.start) and not is_over(home, entry, today):
        yield (
            "This roster goes by the ward as it was, since it has a shift, a grade or a nurse that "
            "the ward no longer has, or starts on another day."
        )
    for later in home.entries[place + 1 :][:1]:
        if broken := check(later.ward, later.roster):
            yield f"The next roster breaks a rule: {speaker(later.ward)(broken[0].message)}"


def _column(sheets: Sheets, form: Form, heading: str) -> Document:
    """Its choices are those of the workbook's drop-down."""
    hers = (-1, Column(heading, WIDTH, hint=OWN_HINT))
    place, column = next(((i, x) for i, x in enumerate(form.columns) if x.heading == heading), hers)
    drop_down = next(
        (x for x in form.drop_downs if x.column == place and x.row is None),
        DropDown(0, (), strict=False),
    )
    choices = drop_down.choices
    if isinstance(choices, Lookup):
        table = sheets[choices.sheet]
        cells = (
            x.cells.get(table.headings[choices.column]) or x.cells.get("ID") for x in table.lines
        )
        choices = tuple(dict.fromkeys(filter(None, cells)))
    fields = {name: getattr(column, name) for name in ("hint", "holds", "width")}
    return fields | {"heading": heading, "choices": choices, "is_strict": drop_down.strict}
