"""The routes and their guards, through Flask's test client."""

import io
import zipfile
from dataclasses import replace
from datetime import date, timedelta

import openpyxl
import pytest

import offduty
from offduty.files.rosters import parse_roster, roster_bytes
from offduty.files.wards import parse_ward, ward_bytes
from offduty.web import app, guards
from offduty.web.documents import unpack_ward
from offduty.web.jobs import Jobs
from tests.support.web import fields_for, file_field
from ward_model.messages.page import Server
from ward_model.roster.model import Roster, Row
from ward_model.ward.model import Demand, Leave, Nurse, Request, Ward

PORT = 8000
MONDAY = date(2027, 1, 4)
WARD = Ward(
    "Small ward",
    MONDAY,
    ("Senior",),
    (Nurse("a", "Nurse 01", "Senior", 4, 0), Nurse("b", "Nurse 02", "Senior", 2, 0)),
    (Demand("early", "Senior", (1,) * 7),),
    requests=(Request("a", MONDAY, "off", 5),),
)
ROWS = (
    Row("a", "Senior", tuple("EEEE---")),
    Row("b", "Senior", tuple("----EE-")),
    Row("bank-1", "Senior", tuple("------E"), bank=True),
)
ROSTER = Roster(MONDAY, ROWS, status="optimal", cost=90, bound=90)
POSTS = {  # and the fields that each reads
    "ward": "file",
    "roster": "ward file",
    "earlier-roster": "ward file",
    "refit": "ward roster",
    "review": "ward roster",
    "bank-reasons": "ward roster pins",
    "download/xlsx": "ward roster replaces",
}


@pytest.fixture
def client():
    made = app.create_app(PORT, Jobs())
    made.config["SERVER_NAME"] = f"127.0.0.1:{PORT}"
    return made.test_client()


def faults(response, status=400):
    assert response.status_code == status
    return [(fault["place"], fault["message"]) for fault in response.json["faults"]]


@pytest.mark.parametrize("host", ["ward.example:8000", "localhost.example:8000", "localhost", ""])
@pytest.mark.parametrize("path", ["/", "/static/js/main.js", "/api/example"])
def test_another_host_is_refused(client, host, path):
    assert faults(client.get(path, environ_overrides={"HTTP_HOST": host}), 403)


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://ward.example"},
        {"Origin": "http://127.0.0.1:8001"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_another_page_is_refused(client, headers):
    assert faults(client.post("/api/review", json=fields_for(WARD, ROSTER), headers=headers), 403)


@pytest.mark.parametrize("host", ["127.0.0.1:8000", "localhost:8000"])
def test_its_own_page_is_answered(client, host):
    headers = {"Host": host, "Origin": f"http://{host}", "Sec-Fetch-Site": "same-origin"}
    assert client.get("/api/example", headers=headers).json["name"] == "Example ward"


@pytest.mark.parametrize("path", ["/", "/api/example", "/missing"])
def test_every_answer_has_a_strict_policy_and_is_not_cached(client, path):
    with client.get(path) as response:
        policy = response.headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy
        assert "unsafe" not in policy
        assert response.headers["Cache-Control"] == "no-store"


def test_a_large_upload_or_request_is_refused(client):
    large = file_field("ward.xlsx", bytes(guards.MAX_UPLOAD_BYTES + 1))
    assert "limit of 10 MB" in faults(client.post("/api/ward", json=large))[0][1]
    larger = bytes(guards.MAX_REQUEST_BYTES + 1)
    response = client.post("/api/ward", data=larger, content_type="application/json")
    assert "limit of 32 MB" in faults(response, 413)[0][1]


@pytest.mark.parametrize("path", POSTS)
def test_a_body_that_is_not_a_json_object_gets_a_json_error(client, path):
    assert faults(client.post(f"/api/{path}", data={"ward": "form"}), 415)
    for text in ("", "{", "[]", "{}", "null", "[" * 5000):
        assert faults(client.post(f"/api/{path}", data=text, content_type="application/json"))


@pytest.mark.parametrize("path", POSTS)
@pytest.mark.parametrize("field", ["ward", "roster", "pins", "file", "replaces"])
def test_a_field_of_the_wrong_kind_is_refused_by_the_routes_that_read_it(client, path, field):
    upload = ward_bytes(WARD, ".json") if path == "ward" else roster_bytes(WARD, ROSTER, ".json")
    good = fields_for(WARD, ROSTER, pins=[], **file_field("r.json", upload))
    assert client.post(f"/api/{path}", json=good).status_code == 200
    for bad in (7, "text", [7], [{"nurse": "a", "date": "soon"}], {"name": "", "content": "é"}):
        status = client.post(f"/api/{path}", json=good | {field: bad}).status_code
        assert status == (400 if field in POSTS[path].split() else 200)


def test_unknown_routes_get_json_errors(client):
    assert faults(client.get("/api/jobs/unknown"), 404)
    assert "schedule" in faults(client.put("/api/jobs/new", json={"task": "unknown"}))[0][1]
    assert faults(client.post("/api/download/exe", json={}), 404)
    assert faults(client.get("/api/review"), 405)


def test_a_fault_of_ours_shows_no_details(client, monkeypatch):
    monkeypatch.setattr(app, "review", lambda *_: {}["private"])
    response = client.post("/api/review", json=fields_for(WARD, ROSTER))
    assert faults(response, 500) == [("", str(Server.UNEXPECTED()))]


def test_faults_in_a_workbook_come_with_sheet_and_cell(client):
    workbook, saved = openpyxl.load_workbook(io.BytesIO(ward_bytes(WARD, ".xlsx"))), io.BytesIO()
    workbook["Staff"]["C2"], workbook["Staff"]["D3"] = "Senor", "many"
    workbook.save(saved)
    response = client.post("/api/ward", json=file_field("mine.xlsx", saved.getvalue()))
    places = [place for place, _ in faults(response)]
    assert response.json["source"] == "mine.xlsx"
    assert all(any("Staff" in x and cell in x for x in places) for cell in ("C2", "D3"))


def test_the_template_comes_back_from_the_browser_whole_and_with_its_places(client):
    template = client.get("/api/template").data
    packed = client.post("/api/ward", json=file_field("ward.xlsx", template)).json["packed"]
    ward, read = unpack_ward(**packed), parse_ward(template, "ward.xlsx")
    assert ward == offduty.example_ward()
    assert [x.place for x in ward.requests] == [x.place for x in read.requests]


def test_an_edit_breaks_rules_and_ends_the_claim_to_be_best(client):
    fields = fields_for(WARD, ROSTER)
    before = client.post("/api/review", json=fields).json
    assert before["verdict"].startswith("Proved best") and not before["breaches"]
    assert [(x["nurse"], x["strong"]) for x in before["unmet"]] == [("a", True)]

    fields["roster"]["rows"][0]["shifts"][1] = "-"
    after = client.post("/api/review", json=fields).json
    found = [(x["rule"], x["nurse"], x["date"]) for x in after["breaches"]]
    assert found == [("contract", "a", "2027-01-04"), ("cover", None, "2027-01-05")]
    assert after["cover"][0]["on_duty"] == [1, 0, 1, 1, 1, 1, 1]
    assert "not proved best" in after["verdict"]
    saved = parse_roster(client.post("/api/download/json", json=fields).data, "r.json", WARD)
    assert saved.status != "optimal" and saved.cost is None


def test_bank_shifts_have_reasons(client):
    (reason,) = client.post("/api/bank-reasons", json=fields_for(WARD, ROSTER)).json["reasons"]
    assert (reason["nurse"], reason["date"]) == ("bank-1", "2027-01-10")
    assert "7 day shifts" in reason["message"] and "6 day shifts" in reason["message"]


@pytest.mark.parametrize("extension", ["xlsx", "csv", "json"])
def test_a_download_opens_again(client, extension):
    saved = client.post(f"/api/download/{extension}", json=fields_for(WARD, ROSTER)).data
    fields = fields_for(WARD, **file_field(f"roster.{extension}", saved))
    rows = client.post("/api/roster", json=fields).json["rows"]
    assert [(x["nurse"], tuple(x["shifts"])) for x in rows] == [(x.nurse, x.shifts) for x in ROWS]


def test_the_page_and_the_calendars_download(client):
    def download(extension):
        return client.post(f"/api/download/{extension}", json=fields_for(WARD, ROSTER)).data

    assert b"<table" in download("html")
    assert download("ics").count(b"BEGIN:VEVENT") == 7
    with zipfile.ZipFile(io.BytesIO(download("zip"))) as archive:
        events = [archive.read(name).count(b"BEGIN:VEVENT") for name in archive.namelist()]
    assert events[:2] == [4, 2]


def test_an_earlier_roster_must_lead_into_the_wards_weeks(client):
    later = replace(WARD, week_start=MONDAY + timedelta(14), requests=())
    file = file_field("old.json", roster_bytes(WARD, ROSTER, ".json"))
    assert client.post("/api/earlier-roster", json=fields_for(WARD, **file)).status_code == 200
    response = client.post("/api/earlier-roster", json=fields_for(later, **file))
    assert "Mon 18 Jan 2027" in faults(response)[0][1]


def test_a_roster_carried_to_a_changed_ward_shows_its_leave_and_claims_nothing(client):
    changed = replace(WARD, leave=(Leave("a", MONDAY + timedelta(3), MONDAY + timedelta(4)),))
    roster = client.post("/api/refit", json=fields_for(changed, ROSTER)).json
    assert roster["rows"][0]["shifts"] == ["E", "E", "E", "E", "AL", "-", "-"]
    assert roster["cost"] is None and roster["status"] != "optimal"


def test_an_earlier_roster_names_turnover_and_refuses_a_rename(client):
    fields = file_field("r.xlsx", roster_bytes(WARD, ROSTER, ".xlsx"))

    def opened(starter):
        ward = replace(WARD, nurses=(WARD.nurses[0], starter))
        return client.post("/api/earlier-roster", json=fields_for(ward, **fields))

    left, new = opened(Nurse("c", "Nurse 27", "Senior", 2, 0)).json["remarks"]
    assert left.endswith("Nurse 02 (b).") and new.endswith("Nurse 27 (c).")
    ((place, message),) = faults(opened(Nurse("c", "Nurse 02-B", "Senior", 2, 0)))
    assert (place, "Are they one nurse?" in message) == ("Nurse 02 (b)", True)


def test_a_leavers_calendar_is_in_the_zip_to_withdraw_her_shifts(client):
    ward, roster = replace(WARD, nurses=WARD.nurses[:1]), replace(ROSTER, rows=ROWS[:1])
    fields = fields_for(ward, roster, replaces=[fields_for(WARD, ROSTER)["roster"]])
    archive = zipfile.ZipFile(io.BytesIO(client.post("/api/download/zip", json=fields).data))
    cancelled = {x: archive.read(x).count(b"STATUS:CANCELLED") for x in archive.namelist()}
    assert cancelled == {"nurse-01-a.ics": 0, "nurse-02-b.ics": 2}
