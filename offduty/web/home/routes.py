"""The routes to what is stored. Each needs the secret, and no other route reaches the store."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from flask import Blueprint, Response, abort, request

from offduty.files.drafting import guess_ward
from offduty.files.reading.vocabulary import forget_texts
from offduty.files.roster_writers.to_json import share_document
from offduty.views.quality import CAPTION
from offduty.web.documents import Document
from offduty.web.guards import Keys
from offduty.web.home import beginnings, solving, state, view
from offduty.web.home.changes import changed
from offduty.web.home.checking import findings_under
from offduty.web.home.own_sheets import sheet_view, upload_in
from offduty.web.home.paper import paper_of
from offduty.web.home.sheets import ward_in
from offduty.web.home.state import Entry, Home, home_of
from offduty.web.home.workbook import workbook_of
from offduty.web.jobs import Jobs
from offduty.web.review import reasons_for_bank
from offduty.web.store import Store
from offduty.web.tasks import Order
from offduty.web.transfer import ROSTER_FILES, attachment, request_body, roster_file
from offduty.web.voice import PageVoice
from ward_model.messages.page import Server
from ward_model.roster.changes import changes_between


@dataclass(frozen=True)
class HomeRoutes:
    store: Store
    keys: Keys
    jobs: Jobs
    today: Callable[[], date] = date.today

    def blueprint(self) -> Blueprint:
        routes = Blueprint("home", __name__, url_prefix="/api/home")
        routes.before_request(self._refuse_without_key)
        table: list[tuple[str, str, Callable[..., Any]]] = [
            ("POST", "/key", self.redeem),
            ("GET", "/wards", self.wards),
            ("POST", "/wards", self.create),
            ("POST", "/sheet", self.look_at_sheet),
            ("POST", "/reading", self.reading),
            ("POST", "/wards/<ward>/reading", self.reading),
            ("GET", "/wards/<ward>", self.show),
            ("POST", "/wards/<ward>", self.change),
            ("DELETE", "/wards/<ward>", self.erase),
            ("GET", "/wards/<ward>/versions", self.versions),
            ("GET", "/wards/<ward>/workbook", self.workbook),
            ("GET", f"/wards/<ward>/download/<{ROSTER_FILES}:kind>", self.download),
            ("GET", "/wards/<ward>/paper", self.paper),
            ("GET", "/wards/<ward>/fairness", self.fairness),
            ("GET", "/wards/<ward>/quality", self.quality),
            ("GET", "/wards/<ward>/bank-reasons", self.bank_reasons),
            ("POST", "/wards/<ward>/candidates", self.candidates),
            ("POST", "/wards/<ward>/jobs", self.start_job),
            ("GET", "/wards/<ward>/jobs/<name>", self.report),
            ("DELETE", "/wards/<ward>/jobs/<name>", self.dismiss),
        ]
        for method, rule, function in table:
            routes.add_url_rule(rule, view_func=function, methods=[method])
        return routes

    def redeem(self) -> Document:
        key = self.keys.redeem(request_body().get("ticket", str))
        return {"key": key or abort(401, Server.NO_KEY())}

    def wards(self) -> Document:
        return {"wards": self.store.wards(), "is_kept": self.store.path is not None}

    def create(self) -> Document:
        body, today = request_body(), self.today()
        if body.has("kind"):
            home = beginnings.from_kind(body.get("kind", str), body.get("with_staff", bool), today)
        elif body.has("times") or body.has("codes"):
            home = beginnings.from_own_sheet(upload_in(body), today)
        else:
            home = beginnings.from_workbook(*body.upload(), today)
        return {"id": self.store.create(home.ward.name, "Began the ward", home.stored())}

    def look_at_sheet(self) -> Document:
        """What a ward that is drafted from her own sheet would have, before anything is kept."""
        codes = upload_in(request_body()).read(None, self.today())
        codes.sheet.refuse_if_in_doubt()
        _, found = guess_ward(codes)
        dates = {"first": str(found.first), "last": str(found.last)}
        asked = [question.code for question in found.questions]
        return vars(found) | dates | {"meanings": list(found.meanings.items()), "questions": asked}

    def reading(self, ward: str | None = None) -> Document:
        """Her own sheet as it is understood, with her answers so far. Nothing is kept."""
        known = self._home(ward).ward if ward else None
        return sheet_view(upload_in(request_body()), known, self.today())

    def show(self, ward: str) -> Document:
        saved = self.store.load(ward)
        home, asked = home_of(saved.state), request.args.get("roster")
        document = view.home_view(home) | {"id": ward, "is_kept": self.store.path is not None}
        document |= {"revision": saved.revision, "undo": saved.undo, "redo": saved.redo}
        if "sheets" in request.args:
            document["sheets"] = view.sheets_view(home)
        elif starts := [str(entry.roster.start) for entry in home.entries]:
            place = starts.index(asked) if asked in starts else len(starts) - 1
            document["roster"] = view.roster_view(home, place, self.today())
        return document

    def change(self, ward: str) -> Document:
        """The answer comes once the change is on the disk."""
        body = request_body()
        name, revision = body.get("change", str), body.get("revision", int)
        if name == "undo":
            self.store.undo(ward, revision)
        elif name == "redo":
            self.store.redo(ward, revision)
        elif name == "restore":
            self.store.restore(ward, revision, body.get("number", int))
        else:
            home = self._home(ward, revision)
            new, label = changed(home, body, self.today())
            if new != home:
                self.store.save(ward, revision, new.ward.name, label, new.stored())
        return self.show(ward)

    def erase(self, ward: str) -> Document:
        self.store.erase(ward, request_body().get("revision", int))
        for cached in (state.read_ward, state.read_roster, ward_in, findings_under):
            cached.cache_clear()
        forget_texts()
        return {}

    def versions(self, ward: str) -> Document:
        return {"versions": self.store.versions(ward)}

    def workbook(self, ward: str) -> Response:
        return attachment(workbook_of(self._home(ward)), "ward.xlsx")

    def download(self, ward: str, kind: str) -> Response:
        return attachment(self._file(ward, kind), f"roster.{kind}")

    def paper(self, ward: str) -> Document:
        return paper_of(self._file(ward, "html"))

    def fairness(self, ward: str) -> Document:
        return {"shares": list(map(share_document, self._entry(ward).view.shares))}

    def quality(self, ward: str) -> Document:
        """Apart from the roster's view, so that it does not hold up an edit."""
        lines = self._entry(ward).view.quality_lines
        return {
            "caption": CAPTION,
            "lines": [{"topic": topic, "words": words} for topic, words in lines],
        }

    def bank_reasons(self, ward: str) -> Document:
        entry = self._entry(ward)
        return reasons_for_bank(entry.ward, entry.roster, entry.pins)

    def candidates(self, ward: str) -> Document:
        body = request_body()
        asked = body.date("date"), body.get("code", str), body.optional("instead_of", str)
        return {"candidates": solving.who_could(self._entry(ward), *asked)}

    def start_job(self, ward: str) -> Document:
        body, name = request_body(), secrets.token_hex(16)
        home = self._home(ward, body.get("revision", int))
        task, fields = solving.order_for(home, body, self.today())
        self.jobs.start(_private(ward, name), Order(task, fields, PageVoice(home.ward)))
        return {"name": name}

    def report(self, ward: str, name: str) -> Document:
        found = self.jobs.report(_private(ward, name))
        report: dict[str, Any] = found or abort(404, Server.JOB_LOST())
        result = report.get("result")
        if result and "reasons" not in result and "roster" in request.args:
            return report | {"result": {"proposals": solving.proposals(self._entry(ward), result)}}
        return report

    def dismiss(self, ward: str, name: str) -> Document:
        self.jobs.dismiss(_private(ward, name))
        return {}

    def _refuse_without_key(self) -> None:
        key = request.headers.get("Offduty-Key", "")
        if request.endpoint != "home.redeem" and not self.keys.admits(key):
            abort(401, Server.NO_KEY())

    def _home(self, ward: str, revision: int | None = None) -> Home:
        return home_of(self.store.load(ward, revision).state)

    def _entry(self, ward: str) -> Entry:
        home = self._home(ward)
        return home.entries[home.place_of(request.args.get("roster"))]

    def _file(self, ward: str, kind: str) -> bytes:
        """It lists the changes that are not yet published or, failing any, the last that were."""
        entry = self._entry(ward)
        issues = entry.issues
        lists = (tuple(changes_between(entry.ward, old, entry.roster)) for old in issues[:-3:-1])
        roster = replace(entry.roster, changes=next(filter(None, lists), ()))
        return roster_file(entry.ward, roster, kind, issues)


def _private(ward: str, name: str) -> str:
    """No address under /api/jobs/ can spell a name with a slash in it."""
    return f"{ward}/{name}"
