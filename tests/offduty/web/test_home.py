"""A stored ward through its routes: who may ask, each change, publishing and the locked past."""

import io
import json
import random
import re
from dataclasses import replace
from datetime import datetime
from itertools import product
from pathlib import Path

import openpyxl
import pytest

import offduty
from offduty import Leave, Request
from offduty.example import KINDS
from offduty.files.wards import ward_bytes
from offduty.web.documents import unpack_roster, unpack_ward
from offduty.web.home.changes import _OF_ROSTER, _OF_WARD
from offduty.web.voice import PageVoice
from tests.support import period_wards
from tests.support.homes import Page, cells
from tests.support.own_sheets import as_csv
from tests.support.tiny_wards import need, nurse, on, roster, ward
from tests.support.web import file_field
from ward_model.roster.additions import OtherRow

WARD = ward(
    *(nurse(x, 2, 2) for x in "abc"),
    demand=[need("early", "1111110")],
    leave=[Leave("c", on(7), on(11))],
    requests=[Request("a", on(6), "off", 3)],
)
MADE = roster(WARD, a="EE-----", b="--EE---", c="----EE-")


@pytest.fixture
def page():
    return Page().begin(WARD, MADE)


@pytest.fixture
def live():
    """Published, on its Wednesday."""
    made = Page().begin(WARD, MADE, published=True)
    made.today = on(2)
    return made


def staff(page, line, heading, text):
    return page.change("set", sheet="Staff", line=line, heading=heading, text=text)


def told(view):
    return [
        (own["nurse"], x["date"][-2:], x["after"])
        for own in view["changes"]
        for x in own["changes"]
    ]


@pytest.mark.parametrize("key", [None, "", "wrong", "é"])
def test_every_route_to_the_store_needs_the_secret(page, key):
    rules = [x for x in page.client.application.url_map.iter_rules() if "/home" in x.rule]
    headers = {} if key is None else {"Offduty-Key": key}
    for rule in rules:
        path = re.sub("<.*?>", "json", rule.rule.replace("/api/home/wards/<ward>", page.path))
        for method in rule.methods - {"HEAD", "OPTIONS"}:
            answer = page.keyless.open(path, method=method, headers=headers, json={"ticket": "x"})
            assert answer.status_code == 401 and b"Test" not in answer.data
    assert len(rules) > 15


def test_the_routes_that_keep_nothing_need_no_secret_and_reach_no_stored_job(page):
    assert page.keyless.get("/api/example").status_code == 200
    name, own = page.send("/jobs", task="mend").json["name"], page.view["id"]
    for path in (name, f"{own}/{name}", f"{own}%2F{name}"):
        assert page.keyless.get(f"/api/jobs/{path}").status_code == 404


def test_the_browsers_ticket_serves_once(page):
    asked = [page.keyless.post("/api/home/key", json={"ticket": page.keys.ticket}) for _ in "12"]
    assert (asked[0].json["key"], asked[1].status_code) == (page.keys.key, 401)


@pytest.mark.parametrize("source", [*KINDS, "ward.xlsx", "second/ward.xlsx"])
def test_the_workbook_goes_in_and_out_whole(source):
    samples = Path(__file__).parents[2] / "samples"
    one = offduty.example_ward(source) if source in KINDS else offduty.read_ward(samples / source)
    assert Page().begin(one).ward() == one


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("has_fault", [False, True])
def test_her_own_columns_and_sheets_go_out_again_beside_the_same_entries(kind, has_fault):
    ward, content = offduty.example_ward(kind), io.BytesIO()
    book = openpyxl.load_workbook(io.BytesIO(ward_bytes(ward, ".xlsx")))
    for name, heading in (("Staff", "Locker"), ("Leave", "Agreed by")):
        sheet, column = book[name], book[name].max_column + 1
        for row in range(1, sheet.max_row + 1):
            sheet.cell(row, column, heading if row == 1 else f"for {sheet.cell(row, 1).value}")
    own = [("Bleeps", None, None), (None, None, None), ("007", 2.5, datetime(2027, 3, 4))]
    for row in own:
        (book["Bleeps"] if "Bleeps" in book else book.create_sheet("Bleeps")).append(row)
    book.save(content)

    page = Page().begin(ward)
    page.change("workbook", **file_field("hers.xlsx", content.getvalue()))
    assert '"Locker" on Staff, "Agreed by" on Leave and the values on' in page.view["notes"][-1]
    assert page.ward() == ward
    page.change("remove", sheet="Staff", line=0)
    page.change("set", sheet="Staff", line=0, heading="Locker", text="=12")
    if has_fault:
        page.change("set", sheet="Staff", line=1, heading="Grade", text="none")
    book = openpyxl.load_workbook(io.BytesIO(page.client.get(f"{page.path}/workbook").data))
    staff, leave = (list(book[name].values) for name in ("Staff", "Leave"))
    assert [x[-1] for x in staff] == ["Locker", "=12", *(f"for {x[0]}" for x in staff[2:])]
    assert [x[-1] for x in leave] == ["Agreed by", *(f"for {x[0]}" for x in leave[1:])]
    assert list(book["Bleeps"].values) == own and len(staff) == len(ward.nurses) and leave[1:]


def test_her_sheet_gives_way_to_one_of_offdutys_with_the_same_name():
    book = openpyxl.load_workbook(io.BytesIO(ward_bytes(offduty.example_ward("weekly"), ".xlsx")))
    book.create_sheet("Codes").append(["Door", "1234"])
    book.save(content := io.BytesIO())
    page = Page().begin(offduty.example_ward("weekly"))
    page.change("workbook", **file_field("hers.xlsx", content.getvalue()))
    book = openpyxl.load_workbook(io.BytesIO(page.client.get(f"{page.path}/workbook").data))
    assert list(book["Codes, your own"].values) == [("Door", "1234")]
    assert page.ward() == offduty.example_ward("weekly")


@pytest.mark.parametrize(("kind", "with_staff"), list(product(KINDS, [False, True])))
def test_each_kind_of_ward_begins_without_a_fault_and_in_the_future(kind, with_staff):
    page = Page()
    own = page.client.post("/api/home/wards", json={"kind": kind, "with_staff": with_staff}).json[
        "id"
    ]
    view = page.client.get(f"/api/home/wards/{own}").json
    assert (view["faults"], view["has_staff"]) == ([], with_staff)
    assert view["next"]["start"] > str(page.today) and view["next"]["days"] == 28


def test_a_fault_is_kept_placed_and_exported_while_the_roster_goes_by_the_last_good_ward(page):
    staff(page, 1, "Days", "=nine")
    assert [(x["sheet"], x["line"], x["heading"]) for x in page.view["faults"]] == [
        ("Staff", 1, "Days")
    ]
    assert (
        page.view["roster"]["breaches"] == [] and page.send("/jobs", task="mend").status_code == 400
    )
    book = openpyxl.load_workbook(io.BytesIO(page.client.get(f"{page.path}/workbook").data))
    assert (book["Staff"]["D3"].value, book["Staff"]["D3"].data_type) == ("=nine", "s")
    page.change("undo")
    assert page.view["faults"] == []


def test_a_new_name_or_grade_loses_nothing(page):
    staff(page, 2, "Name", "Renamed")
    page.change("set", sheet="Grades", line=1, heading="Grade", text="Band 5")
    one = page.ward()
    assert (one.leave, one.nurses[2].grade, page.codes()["Renamed"]) == (
        WARD.leave,
        "Band 5",
        "----EE-",
    )
    assert page.view["roster"]["warnings"] == []


def test_leave_typed_in_the_grid_is_the_wards_and_a_shift_typed_over_it_splits_it():
    page = Page().begin(WARD, roster(WARD, a="EE-----" * 2, b="--EE---" * 2, c="----EE-" + "-" * 7))
    page.change("type", cells=cells("a", on(0), on(1)), text="a/l")
    page.change("type", cells=cells("c", on(9)), text="early")
    spells = [(x.nurse, (x.first - on(0)).days, (x.last - on(0)).days) for x in page.ward().leave]
    assert spells == [("a", 0, 1), ("c", 7, 8), ("c", 10, 11)]
    assert page.codes()["a"].startswith("ALAL") and "not one of" in page.refusal(
        "type", cells=cells("a", on(3)), text="Q"
    )


def test_a_starter_is_mended_into_gaps_and_bank_shifts_and_not_into_covered_nights():
    one = replace(
        WARD,
        demand=(need("early", "1111111"), need("night", "1100000")),
        nurses=(*WARD.nurses, nurse("d", 2, 2)),
    )
    rows = {"a": "EE-----", "b": "--EE---", "c": "----EE-", "d": "NN-----", "bank-1": "------E"}
    page = Page().begin(one, roster(one, **rows))
    page.change("add", sheet="Staff")
    before = page.codes()
    (proposal,) = page.solved("mend")["proposals"]
    assert (page.codes(), proposal["nurses"], proposal["bank_shifts"]) == (before, 1, -1)
    page.change("take", proposal=proposal["roster"], label="Mend")
    assert (
        page.codes()["n01"][6] == "E"
        and "N" not in page.codes()["n01"]
        and "Bank 1" not in page.codes()
    )


def test_a_leaver_loses_only_her_future_and_cannot_be_removed_from_a_worked_past(live):
    assert told(staff(live, 1, "Ends", "6 Jan")) == [("b", "07", "-")]
    assert "last day under Ends" in live.refusal("remove", sheet="Staff", line=0)
    view = live.change("remove", sheet="Staff", line=2)
    assert told(view)[1:] == [("c", "08", "-"), ("c", "09", "-")] and live.ward().leave == ()


def test_a_published_past_is_locked_against_every_kind_of_change(live):
    past, elsewhere = cells("a", on(1)), roster(WARD, a="E-----E", b="--EE---", c="----EE-")
    upload = file_field(
        "r.csv", as_csv([["Nurse", *MADE.dates], *([x.nurse, *x.shifts] for x in elsewhere.rows)])
    )
    for name, fields in {
        "type": {"cells": past, "text": "AL"},
        "swap": {"one": "a", "other": "b", "days": past},
        "give": {"cells": [past[0] | {"code": "L"}]},
        "book-bank": {"date": on(1), "code": "E"},
        "roster-file": {"is_published": True, **upload},
    }.items():
        assert "past is locked" in live.refusal(name, **fields)
    for task in (
        {"task": "solve-again"},
        {"task": "sickness", "nurse": "a", "first": on(1), "last": on(3)},
    ):
        assert live.send("/jobs", **task).status_code == 400
    assert "cannot be discarded" in live.refusal("discard")
    live.change("add", sheet="Leave")
    for heading, text in {"Nurse": "a", "From": "4-10 Jan"}.items():
        live.change("set", sheet="Leave", line=1, heading=heading, text=text)
    assert live.codes()["a"] == "EE" + "AL" * 5


def test_every_change_since_publishing_is_listed_downloaded_and_then_kept(live):
    live.change("swap", one="b", other="c", days=cells("b", on(3), on(4)))
    (_, *others) = options = live.solved("sickness", nurse="c", first=on(5), last=on(5))[
        "proposals"
    ]
    assert options[0]["bank_shifts"] == 1 and all(x["bank_shifts"] == 0 for x in others)
    live.change("take", proposal=options[0]["roster"], label="Sick")
    view = live.change("name-bank", cells=cells("bank-1", on(5)), name="Agency 1")
    listed = [
        ("b", "07", "-"),
        ("b", "08", "E"),
        ("c", "07", "E"),
        ("c", "08", "-"),
        ("c", "09", "S"),
        ("Agency 1", "09", "E"),
    ]
    assert told(view) == listed and b"STATUS:CANCELLED" in live.get("/download/ics").data
    view = live.change("publish")
    assert (view["changes"], told(view["earlier_changes"][0])) == ([], listed)
    assert "Changes" in openpyxl.load_workbook(io.BytesIO(live.get("/download/xlsx").data))


def test_the_next_roster_goes_on_from_the_published_one_as_it_changes(page):
    assert (
        "still a draft" in page.send("/jobs", task="schedule", days=7).json["faults"][0]["message"]
    )
    page.change("publish")
    assert page.view["next"] == {"start": str(on(7)), "days": 7, "is_month": False, "goes_on": True}
    page.change("new-roster", proposal=page.solved("schedule", days=7)["roster"])
    following = page.client.get(page.path).json["roster"]
    early = next(
        row["nurse"] for row in following["rows"] if row["shifts"][0] == "E" and not row["bank"]
    )
    view = page.change("type", cells=cells(early, on(6)), text="N")
    assert "straight after a night" in view["warnings"][0]


def test_a_roster_keeps_its_ward_while_the_new_one_does_not_fit_it(page):
    upload = file_field("ward.json", ward_bytes(offduty.example_ward("long-days"), ".json"))
    view = page.change("workbook", **upload)
    assert "as it was" in view["warnings"][0] and page.codes()["a"] == "EE-----"


def test_an_untouched_roster_never_says_that_it_was_changed_and_her_rows_stay():
    own = replace(MADE, others=(OtherRow("Student", ("E", *[""] * 6)),))
    page = Page().begin(WARD, own)
    page.change("type", cells=cells("a", on(0)), text="E")
    for route in ("", "/download/html"):
        assert not re.search(r"was changed|cost \d", page.get(route).text)
    (proposal,) = page.solved("solve-again")["proposals"]
    assert (
        page.change("take", proposal=proposal["roster"], label="")["others"][0]["name"] == "Student"
    )


def test_a_clash_is_told_in_her_words():
    one = replace(
        WARD,
        rules=offduty.Rules(days_off_after_nights=2),
        nurses=(nurse("a", 2, 2, mixed=((1, 1),)), *WARD.nurses[1:]),
    )
    page = Page().begin(one, MADE)
    page.change(
        "give",
        cells=[{"nurse": "a", "date": on(day), "code": x} for day, x in ((0, "N"), (2, "E"))],
    )
    message = page.solved("solve-again")["faults"][0]["message"]
    assert '"Days off after nights" is 2' in message and "_" not in message


def test_a_stale_tab_is_refused_and_an_accepted_breach_is_listed_apart(page):
    stale = page.view["revision"]
    page.change("type", cells=cells("a", on(3)), text="L")
    for name in ("publish", "undo"):
        assert page.send(change=name, revision=stale).status_code == 409
    view = page.change("accept", number=0, reason="Overtime")
    assert (view["breaches"], view["accepted"][0]["reason"]) == ([], "Overtime")
    assert len(page.change("withdraw", number=0)["breaches"]) == 1


def test_no_request_however_wrong_is_a_fault_of_the_servers(page):

    right = {
        "sheet": "Staff",
        "line": 0,
        "heading": "Name",
        "text": "E",
        "date": on(3),
        "code": "E",
    }
    right |= {
        "cells": [cells("a", on(3))[0] | {"code": "E"}],
        "one": "a",
        "other": "b",
        "days": cells("a", on(3)),
    }
    right |= {
        "name": "x",
        "is_on": True,
        "number": 0,
        "reason": "x",
        "instead_of": "a",
        "label": "",
        "proposal": {},
    }
    wrong = [None, "", "\ud800", -1, 10**30, [], [{}], cells("nobody", "9999-12-31"), "0001-01-01"]
    for name, field, value in product([*_OF_WARD, *_OF_ROSTER, "restore"], right, wrong):
        if (len(name) + len(field) + len(str(value))) % 3 == 0:
            answer = page.send(change=name, **right | {field: value})
            assert answer.status_code < 500, (name, field, value)
            if answer.status_code == 200 and answer.json["revision"] != page.view["revision"]:
                page.view = page.view | {"revision": answer.json["revision"]}
                page.change("undo")


@pytest.mark.parametrize("kind", KINDS)
def test_after_any_edits_the_page_shows_what_a_fresh_check_of_the_stored_texts_finds(kind):
    ward, rng = offduty.example_ward(kind), random.Random(1)
    page = Page().begin(ward, made := offduty.schedule(ward, days=7))
    other_edits = [
        ("Staff", "Name", "Renamed"),
        ("Staff", "Works", "N"),
        ("Requests", "Strength", "must"),
        ("Requests", "Date", str(made.dates[2])),
        ("Staff", "Starts", str(made.dates[3])),
    ]
    seen = set()
    for step in range(30):
        if step == 15:
            (*_, settings) = page.client.get(f"{page.path}?sheets").json["sheets"]
            line = [x["cells"]["Setting"] for x in settings["lines"]].index("Rest hours")
            page.change("set", sheet="Settings", line=line, heading="Value", text="20")
        elif step % 3:
            chosen = cells(rng.choice(ward.nurses[:4]).id, rng.choice(made.dates))
            page.change("type", cells=chosen, text=rng.choice([*ward.code_table.worked, "-", "AL"]))
        else:
            sheet, heading, text = rng.choice(other_edits)
            page.change("set", sheet=sheet, line=rng.randrange(4), heading=heading, text=text)
            if page.view["faults"]:
                page.change("undo")
        (entry,) = page.store.load(page.view["id"]).state["entries"]
        packed = json.loads(entry["ward_text"])
        fresh = unpack_ward(packed["text"], packed["places"])
        found = offduty.check(fresh, unpack_roster(json.loads(entry["roster_text"]), fresh))
        shown = [x["message"] for x in page.view["roster"]["breaches"]]
        assert shown == [PageVoice(fresh).word(x.message) for x in found]
        seen |= {x.rule for x in found}
    assert len(seen) > 3


def hours_owed(page):
    return {
        row["nurse"]: row["hours"]["owed"] for row in page.view["roster"]["rows"] if not row["bank"]
    }


def test_no_way_of_entering_an_absence_moves_her_hours_owed():
    one = period_wards.ward(period_wards.nurse(hours=30), days=14)
    page = Page().begin(one, period_wards.roster(one, a="DD--D---DD--D-"))
    before = hours_owed(page)
    page.change("type", cells=cells("a", on(1), on(2)), text="S")
    page.change("type", cells=cells("a", on(3), on(4)), text="AL")
    assert hours_owed(page) == before == {"a": -9}
    page.change("add", sheet="Leave")
    for heading, text in (
        ("Kind", "sick"),
        ("Nurse", "a"),
        ("To", str(on(10))),
        ("From", str(on(8))),
    ):
        page.change("set", sheet="Leave", line=1, heading=heading, text=text)
    assert page.codes()["a"].count("S") == 5 and hours_owed(page) == before


def test_the_page_gives_an_account_of_the_rosters_quality():
    one = period_wards.ward(period_wards.nurse())
    account = Page().begin(one, period_wards.roster(one, a="-N-----")).get("/quality").json
    assert {"topic": "Rough spots", "words": "1 single night."} in account["lines"]


def test_own_rules_are_typed_into_the_sheets_and_posts_follow_an_edit():
    staff = [period_wards.nurse(name, groups=["Lead"]) for name in "abc"]
    one = period_wards.ward(*staff, days=2, demand=[offduty.ShiftDemand("D", 1, post="Charge")])
    page = Page().begin(one, period_wards.roster(one, a="D-", b="DD", c="--"))
    assert [x["nurse"] for x in page.view["roster"]["posts"]] == ["a", "b"]
    view = page.change("type", cells=cells("a", on(0)), text="N")
    assert [x["nurse"] for x in view["posts"]] == ["b", "b"]

    page.change("add", sheet="Pairs")
    page.change("set", sheet="Pairs", line=0, heading="Nurse", text="a")
    assert [(x["sheet"], x["heading"]) for x in page.view["faults"]] == [("Pairs", "With")]
    view = page.change("set", sheet="Pairs", line=0, heading="With", text="c")
    assert [(x["rule"], x["nurse"]) for x in view["breaches"]] == [("pair", "a")]
    page.change("set", sheet="Staff", line=2, heading="Name", text="Nurse C")
    assert page.ward().pairs == (offduty.PairRule(nurse="a", together=offduty.Who(nurse="c")),)
    assert page.change("type", cells=cells("c", on(0)), text="N")["breaches"] == []
    page.change("remove", sheet="Staff", line=2)
    assert page.ward().pairs == () and page.view["faults"] == []

    (breach,) = page.change("type", cells=cells("b", on(1)), text="-")["breaches"]
    assert (breach["rule"], breach["code"]) == ("post", "D")


def test_a_pin_comes_before_a_cycle_and_beside_a_request_for_some_weeks():
    standing = Request("a", 0, ["N"], 1, avoid=True, last=on(30))
    cycle = offduty.Cycle(["D", "off"], on(0))
    one = period_wards.ward(period_wards.nurse(), days=4, requests=[standing], cycles=[cycle])
    page = Page().begin(one, period_wards.roster(one, a="D---"))
    page.change("type", cells=cells("a", on(0)), text="-")
    proposed = page.solved("solve-again")
    assert [x["shifts"] for x in proposed["proposals"][0]["roster"]["rows"]] == [list("--D-")]
