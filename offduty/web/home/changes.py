"""Each change that the page can ask for, from its request to the function that makes it."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

from offduty.web.body import Body
from offduty.web.cells import NurseDay
from offduty.web.documents import unpack_roster
from offduty.web.home import beginnings, ward_edits
from offduty.web.home.own_sheets import keeping_answers, upload_in
from offduty.web.home.roster_edits import Editor
from offduty.web.home.state import Home
from offduty.web.home.ward_edits import Changed
from ward_model.errors import InputError
from ward_model.messages.page import Server
from ward_model.roster.model import Roster
from ward_model.ward.model import Ward
from ward_model.wording import period


def changed(home: Home, body: Body, today: date) -> Changed:
    name = body.get("change", str)
    if name in _OF_WARD:
        return _OF_WARD[name](home, body, today)
    if name not in _OF_ROSTER:
        raise InputError(Server.NO_SUCH_CHANGE())
    return _OF_ROSTER[name](Editor(home, home.place_of(body.get("roster", str)), today), body)


def _cells(body: Body) -> list[NurseDay]:
    return list(dict.fromkeys(body.cells("cells")))


def _workbook(home: Home, body: Body, today: date) -> Changed:
    content, source = body.upload()
    return beginnings.from_workbook(content, source, today, home), f"Read the ward from {source}"


def _roster_file(home: Home, body: Body, today: date) -> Changed:
    upload = upload_in(body)
    home, label = beginnings.with_roster_file(home, upload, body.get("is_published", bool), today)
    return keeping_answers(home, upload, today), label


def _new_roster(home: Home, body: Body, _: date) -> Changed:
    roster, notes = _proposal(body, home.ward)
    home, _place = beginnings.with_new_roster(home, roster, notes)
    return home, f"Made the roster from {period(roster)}"


def _take(editor: Editor, body: Body) -> Changed:
    return editor.take(*_proposal(body, editor.entry.ward), body.get("label", str)[:200])


def _proposal(body: Body, ward: Ward) -> tuple[Roster, list[str] | None]:
    """A roster that a job has proposed, and its notes as the page words them."""
    document = body.get("proposal", dict)
    notes = Body(document, "proposal").optional("page_notes", list)
    return unpack_roster(document, ward), notes and list(map(str, notes))


_OF_WARD: dict[str, Callable[[Home, Body, date], Changed]] = {
    "set": lambda home, body, today: ward_edits.set_cell(
        home,
        body.get("sheet", str),
        body.get("line", int),
        body.get("heading", str),
        body.get("text", str),
        today,
    ),
    "add": lambda home, body, today: ward_edits.add_line(home, body.get("sheet", str), today),
    "remove": lambda home, body, today: ward_edits.remove_line(
        home, body.get("sheet", str), body.get("line", int), today
    ),
    "confirm": lambda home, body, today: ward_edits.confirm(home, body.get("sheet", str), today),
    "start-on": lambda home, body, today: (
        beginnings.starting_on(home, body.date("date"), today),
        "Changed the first day",
    ),
    "dismiss-notes": lambda home, *_: (replace(home, notes=()), "Dismissed the notes"),
    "workbook": _workbook,
    "roster-file": _roster_file,
    "new-roster": _new_roster,
}
_OF_ROSTER: dict[str, Callable[[Editor, Body], Changed]] = {
    "type": lambda editor, body: editor.type_in(_cells(body), body.get("text", str)),
    "swap": lambda editor, body: editor.swap(
        body.get("one", str),
        body.get("other", str),
        [part.date("date") for part in body.parts("days")],
    ),
    "give": lambda editor, body: editor.give(
        {
            (part.get("nurse", str), part.date("date")): part.get("code", str)
            for part in body.parts("cells")
        }
    ),
    "book-bank": lambda editor, body: editor.book_bank(
        body.date("date"), body.get("code", str), body.optional("instead_of", str)
    ),
    "name-bank": lambda editor, body: editor.name_bank(_cells(body), body.get("name", str)),
    "pin": lambda editor, body: editor.pin(_cells(body), body.get("is_on", bool)),
    "accept": lambda editor, body: editor.accept(body.get("number", int), body.get("reason", str)),
    "withdraw": lambda editor, body: editor.withdraw(body.get("number", int)),
    "take": _take,
    "publish": lambda editor, _: editor.publish(),
    "discard": lambda editor, _: editor.discard(),
}
