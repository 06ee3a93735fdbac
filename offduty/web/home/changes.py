"""Each change that the page can ask for, from its request to the function that makes it."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

from offduty.web.body import Body
from offduty.web.documents import unpack_roster
from offduty.web.home import beginnings, ward_edits
from offduty.web.home.roster_edits import Cell, Editor
from offduty.web.home.state import Home
from offduty.web.home.ward_edits import Changed
from ward_model.errors import InputError
from ward_model.wording import period


def changed(home: Home, body: Body, today: date) -> Changed:
    name = body.get("change", str)
    if name in _OF_WARD:
        return _OF_WARD[name](home, body, today)
    if name not in _OF_ROSTER:
        raise InputError("There is no such change.")
    return _OF_ROSTER[name](Editor(home, home.place_of(body.get("roster", str)), today), body)


def _cells(body: Body) -> list[Cell]:
    return list(dict.fromkeys((x.get("nurse", str), x.date("date")) for x in body.parts("cells")))


def _workbook(home: Home, body: Body, today: date) -> Changed:
    content, source = body.upload()
    return beginnings.from_workbook(content, source, today, home), f"Read the ward from {source}"


def _new_roster(home: Home, body: Body, _: date) -> Changed:
    roster = unpack_roster(body.get("proposal", dict), home.ward)
    return beginnings.with_new_roster(home, roster)[0], f"Made the roster from {period(roster)}"


def _take(editor: Editor, body: Body) -> Changed:
    roster = unpack_roster(body.get("proposal", dict), editor.entry.ward)
    return editor.take(roster, body.get("label", str)[:200])


_OF_WARD: dict[str, Callable[[Home, Body, date], Changed]] = {
    "set": lambda home, x, today: ward_edits.set_cell(
        home,
        x.get("sheet", str),
        x.get("line", int),
        x.get("heading", str),
        x.get("text", str),
        today,
    ),
    "add": lambda home, x, today: ward_edits.add_line(home, x.get("sheet", str), today),
    "remove": lambda home, x, today: ward_edits.remove_line(
        home, x.get("sheet", str), x.get("line", int), today
    ),
    "confirm": lambda home, x, today: ward_edits.confirm(home, x.get("sheet", str), today),
    "start-on": lambda home, x, today: (
        beginnings.starting_on(home, x.date("date"), today),
        "Changed the first day",
    ),
    "dismiss-notes": lambda home, *_: (replace(home, notes=()), "Dismissed the notes"),
    "workbook": _workbook,
    "roster-file": lambda home, x, today: beginnings.with_roster_file(
        home, *x.upload(), x.get("is_published", bool), today
    ),
    "new-roster": _new_roster,
}
_OF_ROSTER: dict[str, Callable[[Editor, Body], Changed]] = {
    "type": lambda editor, x: editor.type_in(_cells(x), x.get("text", str)),
    "swap": lambda editor, x: editor.swap(
        x.get("one", str), x.get("other", str), [y.date("date") for y in x.parts("days")]
    ),
    "give": lambda editor, x: editor.give(
        {(y.get("nurse", str), y.date("date")): y.get("code", str) for y in x.parts("cells")}
    ),
    "book-bank": lambda editor, x: editor.book_bank(
        x.date("date"), x.get("code", str), x.optional("instead_of", str)
    ),
    "name-bank": lambda editor, x: editor.name_bank(_cells(x), x.get("name", str)),
    "pin": lambda editor, x: editor.pin(_cells(x), x.get("is_on", bool)),
    "accept": lambda editor, x: editor.accept(x.get("number", int), x.get("reason", str)),
    "withdraw": lambda editor, x: editor.withdraw(x.get("number", int)),
    "take": _take,
    "publish": lambda editor, _: editor.publish(),
    "discard": lambda editor, _: editor.discard(),
}
