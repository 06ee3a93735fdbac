import json
import subprocess
import sys
from dataclasses import replace

import pytest

from offduty.files.roster_writers.to_json import roster_document
from offduty.files.rosters import parse_roster, roster_bytes
from offduty.views.roster import RosterView
from tests.support.rosters import ROSTER, WARD, other_remarks, over_weeks
from ward_model.errors import InputError


def read(document, encoding="utf-8", **options):
    return parse_roster(json.dumps(document).encode(encoding), "r.json", WARD, **options)


def faults(document):
    with pytest.raises(InputError) as caught:
        read(document)
    return {fault.place: fault.message for fault in caught.value.faults}


def minimal(**changes):
    row = {"nurse": "n01", "grade": "Senior", "bank": False, "shifts": list("EELLL--")}
    claim = {"status": "optimal", "cost": 12, "bound": 12, "bank_shifts": 0}
    top = {"format": "offduty-roster/1", "week_start": "2027-01-04"}
    return top | claim | {"rows": [row]} | changes


def test_the_document_has_the_fixed_fields_and_the_summaries():
    document = roster_document(RosterView(WARD, ROSTER))
    assert document == json.loads(roster_bytes(WARD, ROSTER, ".json"))
    expected = minimal(bank_shifts=1)
    assert document["rows"][0] == expected.pop("rows")[0] | {"name": "Nurse 01"}
    assert expected.items() <= document.items()
    [booking] = document["bookings"]
    assert (booking["date"], booking["shift"], booking["grade"]) == (
        "2027-01-09",
        "early",
        "Senior",
    )
    assert booking["reason"]
    assert document["unmet_requests"] == [
        {"nurse": "n01", "date": "2027-01-05", "want": "off", "strength": 3, "given": "E"}
    ]
    assert {x["nurse"]: x["night_share"] for x in document["fairness"]}["007"] == 1


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("roster", [replace(ROSTER, notes=("A note.",)), over_weeks(3)])
def test_everything_survives(roster, encoding):
    back = read(roster_document(RosterView(WARD, roster)), encoding)
    assert (back, back.notes, back.source) == (roster, roster.notes, "r.json")


def test_another_programs_file_needs_only_the_fixed_fields():
    rows = [{"nurse": "nurse 01", "shifts": ["early", " l ", "", None, "Off", "al", "N"] * 2}]
    roster = read(minimal(rows=rows, made_by="x"))
    assert (roster.weeks, roster.status, roster.cost) == (2, "optimal", 12)
    assert (roster.rows[0].nurse, roster.rows[0].grade) == ("n01", "Senior")
    assert roster.rows[0].shifts[:7] == ("E", "L", "-", "-", "-", "AL", "N")
    assert other_remarks(roster) == ('The field "made_by" was passed over.',)


def test_an_edit_ends_the_claim_to_be_optimal_but_sorting_does_not():
    document = roster_document(RosterView(WARD, ROSTER))
    document["rows"].reverse()
    assert read(document).status == "optimal"
    document["rows"][0]["shifts"][0] = "L"
    edited = read(document)
    assert (edited.status, edited.cost, edited.bound) == ("unknown", None, None)
    assert edited.history == ROSTER.history


@pytest.mark.parametrize("typed", ["4/1/2027", "1/4/2027", "04.01.27", "4 Jan 2027"])
def test_the_wards_weeks_settle_day_and_month(typed):
    assert read(minimal(week_start=typed)).week_start == WARD.week_start


def test_optimal_needs_a_bound_that_meets_the_cost():
    assert read(minimal(bound=3)).status == "feasible"


def test_every_fault_comes_at_once_with_its_place():
    rows = [
        {"nurse": "n0l", "shifts": list("EELLL--")},
        {"nurse": "n02", "shifts": list("EEQLL--")},
        {"nurse": "007", "shifts": list("EEL")},
        {"nurse": "b", "bank": True, "grade": "Seniro", "shifts": list("E------")},
        {"nurse": "n02", "bank": "perhaps", "shifts": list("EELLL--")},
        7,
    ]
    history = [{"nurse": "n01", "weeks": -1, "last_shifts": "E"}]
    found = faults(minimal(week_start="soon", rows=rows, history=history, status="best", cost="x"))
    assert set(found) == {
        *("week_start", "status", "cost", "rows[0].nurse", "rows[1].shifts[2]", "rows[2].shifts"),
        *("rows[3].grade", "rows[4].bank", "rows[4].nurse", "rows[5]"),
        *("history[0].weeks", "history[0].last_shifts"),
    }
    assert 'Did you mean "Senior"?' in found["rows[3].grade"]


@pytest.mark.parametrize(
    ("document", "words"),
    [
        ([], "not a roster"),
        ({"format": "offduty-ward/1"}, "not a roster's"),
        (minimal(rows=None), "missing"),
        (minimal(weeks=54), "limit is 53"),
        (minimal(rows=[{}] * 5001), "limit is 5,000"),
        (minimal(week_start="9999-12-31"), "out of range"),
    ],
)
def test_what_is_no_roster_is_refused(document, words):
    assert words in " ".join(faults(document).values())


def test_json_loads_no_heavy_library():
    heavy = "xlsxwriter openpyxl python_calamine jinja2 icalendar numba ortools pulp"
    script = (
        "import sys; from offduty.files.rosters import *\n"
        "from ward_model.roster.model import Roster, Row; from offduty import example_ward\n"
        "ward = example_ward(); row = Row('b', ward.grades[0], ('E',) + ('-',) * 6, True)\n"
        "parse_roster(roster_bytes(ward, Roster(ward.week_start, (row,)), '.json'), 'r', ward)\n"
        f"print(*set('{heavy}'.split()) & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == []
