import json
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from offduty.files.cells import CellError
from offduty.files.dates import date_readings, read_date, read_span
from offduty.files.wards import parse_ward, read_ward
from tests.support.ward_files import (
    WEEK,
    faults_of,
    sample_document,
    save_folder,
    save_workbook,
    sheets,
)
from ward_model.messages.formats import MONTHS

MONDAY, FRIDAY = date(2027, 1, 4), date(2027, 1, 8)
LEAVE = ["Nurse", "From", "To"]


@pytest.mark.parametrize(
    "text",
    [
        *("4-8 Jan", "4–8 Jan 2027", "4 — 8 Jan 27", "4 to 8 January", "Jan 4-8", "4/1-8/1"),
        *("January 4 - 8, 2027", "4th-8th Jan", "Mon 4 - Fri 8 Jan", "4 Jan - 8 Jan", "4..8 Jan"),
        *("2027-01-04..2027-01-08", "2027-01-04 - 2027-01-08", "04.01.27-08.01.27", "4-8/1"),
        *("from 4 Jan until 8 Jan 2027", "4-Jan-2027 to 8-Jan-2027", "4.-8.1.2027", "4-8Jan"),
    ],
)
def test_ranges(text):
    assert read_span(text, "day first", MONDAY) == (MONDAY, FRIDAY)
    with pytest.raises(CellError, match="is a range"):
        read_date(text, "day first", MONDAY)


@pytest.mark.parametrize(
    ("text", "first", "last"),
    [
        ("28 Dec - 3 Jan", "2026-12-28", "2027-01-03"),
        ("28 Dec - 3 Jan 2028", "2027-12-28", "2028-01-03"),
        ("28 Dec 2027 - 3 Jan", "2027-12-28", "2028-01-03"),
        ("1 Sep - 31 May", "2026-09-01", "2027-05-31"),
        ("28 Sep - 12 Oct", "2027-09-28", "2027-10-12"),
        ("Jan 4-27", "2027-01-04", "2027-01-27"),
        ("4-8/11", "2026-11-04", "2026-11-08"),
    ],
)
def test_the_year_of_each_end(text, first, last):
    assert tuple(map(str, read_span(text, "day first", MONDAY))) == (first, last)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *((x, "not one date") for x in ("4 8 Jan", "4,8 Jan", "4 & 8 Jan", "Jan 4, 11")),
        *((x, "ends before") for x in ("8-4 Jan", "28-3 Jan", "4 Feb - 8 Jan")),
        *((x, "not a date") for x in ("4-32 Jan", "4-6-8 Jan", "4/8 Jan", "4 Jan -", "Jan-Feb")),
        ("4/1-8/1", "ambiguous: it could be Mon 4 Jan 2027 to Fri 8 Jan 2027 or Thu 1 Apr"),
        ("8/1-4/1", "ambiguous"),
        ("Tue 4 - Fri 8 Jan", "wrong weekday"),
    ],
)
def test_what_is_no_range_is_refused(text, message):
    with pytest.raises(CellError, match=message):
        read_span(text, near=MONDAY)


@settings(derandomize=True, deadline=None)
@given(st.integers(1, 31), st.integers(1, 31), st.text(" ,&+/.-", min_size=1), st.integers(0, 11))
def test_two_days_and_a_month_are_never_one_date(one, other, between, month):
    assert not date_readings(f"{one}{between}{other} {MONTHS[month]}", MONDAY)


def test_ranges_in_leave_requests_and_demand(tmp_path):
    tables = sheets(
        Leave=[LEAVE, ["n02", "4-8 Jan"], ["007", "11-12 Jan", "12 Jan"]],
        Requests=[["Nurse", "Date", "Want"], ["007", "9-10 Jan", "off"]],
        Demand=[
            ["Shift", "Grade", *WEEK, "Date", "Count"],
            ["late", "Senior", *[""] * 7, "5-6 Jan", 1],
        ],
    )
    ward = read_ward(save_folder(tmp_path, tables))
    assert [(x.first.day, x.last.day) for x in ward.leave] == [(4, 8), (11, 12)]
    assert [x.when for x in ward.requests] == [date(2027, 1, 9), date(2027, 1, 10)]
    assert [x.date for x in ward.demand] == [date(2027, 1, 5), date(2027, 1, 6)]
    assert ward.remarks == ()


def test_a_range_in_digits_follows_the_files_order(tmp_path):
    ward = read_ward(save_workbook(tmp_path, Leave=[LEAVE, ["n02", "4/1-8/1"]]))
    assert (ward.leave[0].first, ward.leave[0].last) == (MONDAY, FRIDAY)
    assert "read day first" in ward.remarks[0].message


def test_a_range_where_it_makes_no_sense(tmp_path):
    path = save_workbook(
        tmp_path,
        Leave=[LEAVE, ["n02", "4-8 Jan", "9 Jan"], ["007", "4 Jan", "5-6 Jan"]],
        Requests=[["Nurse", "Date", "Want"], ["007", "4 Jan 2027 - 4 Jan 2072", "off"]],
    )
    faults = faults_of(path)
    assert "already given as Mon 4 Jan 2027 to Fri 8 Jan 2027" in faults.pop("Leave, cell C2")
    assert "only one date" in faults.pop("Leave, cell C3")
    assert "longer than a year" in faults.pop("Requests, cell B2")
    assert not faults


def from_json(**changes):
    return parse_ward(json.dumps(sample_document() | changes).encode(), "ward.json")


def test_a_range_in_json_needs_no_end():
    nurse = sample_document()["nurses"][0]["id"]
    (leave,) = from_json(leave=[{"nurse": nurse, "from": "4-8 Jan 2027"}], requests=[]).leave
    assert (leave.first, leave.last) == (MONDAY, FRIDAY)


def test_dates_more_than_a_year_away_are_noted(tmp_path):
    nurse = sample_document()["nurses"][0]["id"]
    ward = from_json(
        leave=[{"nurse": nurse, "from": "2027-11-01", "to": "2072-11-02"}],
        requests=[
            {"nurse": nurse, "date": f"{year}-01-05", "want": "off", "strength": 1}
            for year in (2027, *range(2017, 2022))
        ],
    )
    assert [x.place for x in ward.remarks] == [
        "leave[0].to",
        *(f"requests[{index}].date" for index in range(1, 5)),
    ]
    assert "2 Nov 2072: more than a year" in ward.remarks[0].message
    assert "2 more dates" in ward.remarks[-1].message
    (remark,) = read_ward(save_workbook(tmp_path, Leave=[LEAVE, ["n02", "8 Jan 04"]])).remarks
    assert (remark.place, "8 Jan 2004" in remark.message) == ("Leave, cell B2", True)
