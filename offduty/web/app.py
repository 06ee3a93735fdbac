"""The app, with the routes that keep nothing. Those to the store are in `home`."""

import logging
import mimetypes
from functools import partial

from flask import Blueprint, Flask, Response, abort, request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

import offduty
from offduty.files.rosters import parse_roster
from offduty.files.wards import parse_ward, ward_bytes
from offduty.views.roster import RosterView
from offduty.web import guards
from offduty.web.body import Body
from offduty.web.cells import refit
from offduty.web.documents import Document, pack_error, pack_roster, pack_ward
from offduty.web.home.routes import HomeRoutes
from offduty.web.jobs import BusyError, Jobs
from offduty.web.review import reasons_for_bank, review
from offduty.web.store import NoSuchWardError, StaleError
from offduty.web.store_file import StoreError
from offduty.web.tasks import TASKS, Order
from offduty.web.transfer import ROSTER_FILES, attachment, request_body, request_fields, roster_file
from pipeline.checks import starting_point, turnover_notes
from ward_model.checker import refuse_misfit
from ward_model.messages.page import Server

log = logging.getLogger("offduty")
_STATUSES = {NoSuchWardError: 404, StaleError: 409, BusyError: 429, StoreError: 507}
api = Blueprint("api", __name__, url_prefix="/api")


def create_app(port: int, jobs: Jobs, home: HomeRoutes | None = None) -> Flask:
    # Windows' registry may say that a script is plain text, which no browser will run.
    for extension, kind in {".js": "text/javascript", ".css": "text/css"}.items():
        mimetypes.add_type(kind, extension)
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = guards.MAX_REQUEST_BYTES
    app.before_request(partial(guards.refuse_other_sites, port))
    app.after_request(guards.with_headers)
    app.register_error_handler(Exception, _refusal)
    app.add_url_rule("/", "page", lambda: app.send_static_file("index.html"))
    app.register_blueprint(api)
    app.register_blueprint(_job_routes(jobs))
    if home:
        app.register_blueprint(home.blueprint())
    return app


@api.get("/example")
def example() -> Document:
    return pack_ward(_example())


@api.get("/template")
def template() -> Response:
    return attachment(ward_bytes(_example(), ".xlsx", in_full=True), "ward.xlsx")


@api.post("/ward")
def open_ward() -> Document:
    return pack_ward(parse_ward(*request_body().upload()))


@api.post("/roster")
def open_roster() -> Document:
    body = request_body()
    roster = parse_roster(*body.upload(), body.ward)
    refuse_misfit(body.ward, roster)
    return pack_roster(body.ward, roster) | {"remarks": roster.remarks}


@api.post("/earlier-roster")
def open_earlier_roster() -> Document:
    body = request_body()
    roster = parse_roster(*body.upload(), body.ward, allow_leavers=True)
    starting_point(body.ward, roster)  # refuses one for other staff or dates
    remarks = [*roster.remarks, *map(str, turnover_notes(body.ward, roster))]
    return pack_roster(body.ward, roster) | {"remarks": remarks}


@api.post("/refit")
def refit_roster() -> Document:
    body = request_body()
    return pack_roster(body.ward, refit(body.ward, body.roster))


@api.post("/review")
def review_roster() -> Document:
    body = request_body()
    return review(RosterView(body.ward, body.roster))


@api.post("/bank-reasons")
def explain_bank() -> Document:
    body = request_body()
    return reasons_for_bank(body.ward, body.roster, body.cells("pins"))


@api.post(f"/download/<{ROSTER_FILES}:extension>")
def download(extension: str) -> Response:
    body = request_body()
    content = roster_file(body.ward, body.roster, extension, body.replaces)
    return attachment(content, f"roster.{extension}")


def _job_routes(jobs: Jobs) -> Blueprint:
    routes = Blueprint("jobs", __name__, url_prefix="/api")

    @routes.put("/jobs/<name>")
    def start(name: str) -> tuple[Document, int]:
        fields = request_fields()
        if (task := Body(fields).get("task", str)) not in TASKS:
            abort(400, Server.CHOOSE_TASK(tasks=list(TASKS)))
        jobs.start(name, Order(task, fields))
        return {}, 202

    @routes.get("/jobs/<name>")
    def report(name: str) -> Document:
        return jobs.report(name) or abort(404, Server.NO_SUCH_JOB())

    @routes.delete("/jobs/<name>")
    def dismiss(name: str) -> Document:
        jobs.dismiss(name)
        return {}

    return routes


def _example() -> offduty.Ward:
    return offduty.example_ward(request.args.get("kind", "weekly"))


def _refusal(error: Exception) -> tuple[Document, int]:
    if isinstance(error, offduty.InputError):
        return pack_error(error), 400
    if type(error) in _STATUSES:
        return pack_error(error), _STATUSES[type(error)]
    if isinstance(error, RequestEntityTooLarge):
        return pack_error(Server.TOO_LARGE(megabytes=guards.MAX_REQUEST_BYTES // 2**20)), 413
    if isinstance(error, HTTPException):
        return pack_error(error.description or error.name), error.code or 400
    log.error("%s %s failed.", request.method, request.path, exc_info=error)
    return pack_error(Server.UNEXPECTED()), 500
