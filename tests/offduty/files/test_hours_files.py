"""Working days, dated contracts, long shifts and codes in any script, in every ward format."""

import json
from dataclasses import replace
from datetime import time, timedelta

import icalendar
import openpyxl
import pytest

import offduty
from offduty import (
    ContractChange,
    InputError,
    Request,
    Rules,
    SequenceRule,
    ShiftDemand,
    ShiftType,
    WorkLimit,
)
from offduty.files.cells import CellError
from offduty.files.rosters import parse_roster, roster_bytes
from offduty.files.ward_formats.weekdays import read_weekdays
from offduty.files.wards import parse_ward, ward_bytes
from tests.support import tiny_wards
from tests.support.fault_wards import path_of, read, scheduled
from tests.support.period_wards import DAY, NIGHT, nurse, roster, ward
from tests.support.tiny_wards import on
from ward_model.roster.history import history_after
from ward_model.roster.model import Past, Row, roster_for
from ward_model.shifts import WEEKDAYS

FORMATS = ["ward.json", "ward.xlsx", "ward.ods", "folder"]
CHANGES = (
    ContractChange(on(3), hours=24.5, groups=["Lead", "Mentor"]),
    ContractChange(on(10), grade="Senior", groups=(), works=()),
    ContractChange(on(20), works=["N"]),
)
DUTY = ShiftType("DS", "Duty", time(8), time(8, 30), 15.5, ends_next_day=True)
FULL = ward(
    nurse(hours=37.5, works=["D"], changes=CHANGES, working_days=["Monday", "Thursday"]),
    nurse("b", 20),
    shifts=(DAY, NIGHT, DUTY),
    demand=[ShiftDemand("D", 1)],
    limits=[WorkLimit("N", "month", most=4)],
    rules=Rules(working_days=WEEKDAYS[:5], catch_up_hours=12.5, bank_hours_slack=0.5),
)


def written_and_read(one, path):
    offduty.write_ward(one, path)
    return offduty.read_ward(path)


def faults_with(**fields):
    document = json.loads(ward_bytes(FULL, ".json"))
    document["nurses"][0] |= fields
    with pytest.raises(InputError) as raised:
        parse_ward(json.dumps(document).encode(), "ward.json")
    return str(raised.value)


@pytest.mark.parametrize("name", FORMATS)
def test_every_field_comes_back(tmp_path, name):
    back = written_and_read(FULL, tmp_path / name)
    assert back == FULL and not back.remarks
    weekly = tiny_wards.ward(tiny_wards.nurse("a", changes=[ContractChange(on(7), grade="Senior")]))
    assert written_and_read(weekly, tmp_path / f"weekly-{name}") == weekly


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("Mon-Fri", range(5)),
        ("monday to Friday", range(5)),
        ("Sun \u2013 Thu", [0, 1, 2, 3, 6]),
        ("Mon, Wed and Fri", [0, 2, 4]),
        ("Tue/Thu", [1, 3]),
        ("weekdays", range(5)),
    ],
)
def test_working_days_as_people_type_them(text, days):
    assert read_weekdays(text) == tuple(WEEKDAYS[day] for day in days)


def test_a_slip_in_working_days_is_refused():
    with pytest.raises(CellError):
        read_weekdays("Mon-Fro")
    assert "nurses[0].working_days" in faults_with(working_days=["Mundy"])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ([{"hours": 3}], "nurses[0].changes[0].from: This is missing"),
        ([{"from": "2027-02-01"}], "This changes nothing"),
        ([{"from": "2027-02-01", "grade": "Senoir"}], 'changes[0].grade: Unknown grade "Senoir"'),
        ([{"from": "2027-02-01", "hours": 200}], "changes[0].hours: 200 is not"),
        ([{"from": "2027-02-01", "works": ["Q"]}], 'changes[0].works: "Q" is not a shift'),
        ([{"from": "2027-02-01", "huors": 3}], 'Did you mean "hours"?'),
        ([{"from": "2027-02-01", "hours": x} for x in (1, 2)], "2 changes from 2027-02-01"),
    ],
)
def test_a_faulty_change_has_its_place_and_its_cure(changes, words):
    assert words in faults_with(changes=changes)


def test_a_column_or_a_sheet_of_her_own_with_a_new_name_is_still_hers(tmp_path):
    plain = replace(FULL, nurses=(nurse(hours=30),))
    offduty.write_ward(plain, path := tmp_path / "ward.xlsx")
    book = openpyxl.load_workbook(path)
    next(x for x in book["Staff"][1] if x.value == "Working days").offset(row=1).value = 3
    del book["Contract changes"]
    book.create_sheet("Contract changes").append(["Agreed with HR", "Signed"])
    book.save(path)
    back = offduty.read_ward(path)
    assert back == plain and len(back.remarks) == 2


def test_a_shift_that_is_paid_far_more_than_it_lasts_is_asked_about():
    with pytest.raises(InputError, match=r"shifts\[0\].end: .* Does it end the next day\?"):
        read("shift-past-24-hours")
    document = json.loads(path_of("shift-past-24-hours").read_text(encoding="utf-8"))
    for answer, length in ((False, 0.5), (True, 24.5)):
        document["shifts"][0]["ends_next_day"] = answer
        one = parse_ward(json.dumps(document).encode(), "ward.json")
        made = offduty.schedule(one)
        event = icalendar.Calendar.from_ical(roster_bytes(one, made, ".ics")).events[0]
        assert event.end - event.start == timedelta(hours=length)
    assert not any("DS DS" in " ".join(row.shifts) for row in made.rows)
    twice = replace(
        made, rows=(replace(made.rows[0], shifts=("DS", "DS", *"-----")), *made.rows[1:])
    )
    assert "overlap" in {breach.rule for breach in offduty.check(one, twice)}


def with_every_code_in_use():
    one = read("codes-refused")
    more = (replace(one.shifts[0], code=x, name=x) for x in ("D/N", "OR", "A&E", "+", "?"))
    one = replace(one, shifts=(*one.shifts, *more))
    codes, who = one.book.worked, one.nurses[0].id
    pairs = list(zip(codes, (*codes[1:], codes[0]), strict=True))
    return replace(
        one,
        days=len(codes),
        nurses=(replace(one.nurses[0], hours=20, works=codes),),
        demand=tuple(ShiftDemand(pair, 0, 3) for pair in pairs),
        sequences=tuple(SequenceRule([a, f"{a}/{b}", "off"], strength=1) for a, b in pairs),
        limits=tuple(WorkLimit([code], most=5) for code in codes),
        requests=tuple(
            Request(who, one.start, want, 2, avoid=avoid)
            for pair in pairs
            for want in (pair, pair[:1])
            for avoid in (False, True)
        ),
    )


@pytest.mark.parametrize("name", FORMATS)
def test_any_code_that_the_grammar_does_not_need_goes_through_every_field(tmp_path, name):
    one = with_every_code_in_use()
    assert written_and_read(one, tmp_path / name) == one
    assert one.book.resolve("1//×") == {"1/", "×"}


@pytest.mark.parametrize("suffix", [".json", ".csv", ".xlsx"])
def test_and_through_every_roster_file(suffix):
    one = with_every_code_in_use()
    made = roster_for(one, one.start, one.days, [Row(one.nurses[0].id, "RN", one.book.worked)])
    back = parse_roster(roster_bytes(one, made, suffix), f"roster{suffix}", one)
    assert back == made and back.rows[0].planned == one.book.worked


@pytest.mark.parametrize("code", ["D/N", "D N", "D*", "N(1)", "-", "off", "=D", "a\x1b"])
def test_a_code_that_the_grammar_needs_is_refused(code):
    with pytest.raises(InputError, match="code"):
        offduty.schedule(ward(nurse(), shifts=(DAY, NIGHT, replace(DAY, code=code))))


@pytest.mark.parametrize("suffix", [".json", ".csv", ".xlsx"])
def test_a_roster_remembers_the_shares_of_those_before(suffix):
    one = ward(nurse(), holidays=[on(0)])
    made = replace(
        roster(one, a="N----DD"), history=(Past("a", 9, 2, 4, nights=7, holidays=2, shifts=30),)
    )
    (past,) = history_after(one, parse_roster(roster_bytes(one, made, suffix), f"r{suffix}", one))
    assert (past.weeks, past.nights, past.weekends, past.holidays, past.shifts) == (10, 8, 5, 3, 33)


def test_a_weekend_across_the_join_counts_once():
    one = ward(nurse(), start=on(6), days=1)
    made = replace(roster(one, a="D"), history=(Past("a", 1, weekends=1, last_shifts=("D",)),))
    assert history_after(one, made)[0].weekends == 1


@pytest.mark.parametrize("zone", ["Europe/London", "UTC", "Asia/Tokyo"])
def test_a_calendar_of_one_empty_day_has_a_time_zone_with_rules(zone):
    one, made = scheduled("one-day-calendar")
    one = replace(one, times=replace(one.times, time_zone=zone))
    (component,) = icalendar.Calendar.from_ical(roster_bytes(one, made, ".ics")).subcomponents
    assert {rule.name for rule in component.subcomponents} & {"STANDARD", "DAYLIGHT"}


def test_a_plan_is_read_though_a_word_processor_has_changed_its_dashes(tmp_path):
    one, path = ward(nurse(hours=30)), tmp_path / "roster.csv"
    offduty.write_roster(one, roster(one, a="D--DD--"), path)
    path.write_text(path.read_text("utf-8").replace("D - - D", "D – — D"), "utf-8")
    assert offduty.read_roster(path, one).rows[0].planned == tuple("D--DD--")
