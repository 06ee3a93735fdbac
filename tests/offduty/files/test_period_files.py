import csv
import io
import json
import shutil
import subprocess
from dataclasses import replace
from datetime import date, time
from pathlib import Path

import icalendar
import openpyxl
import pytest

import offduty
from offduty import (
    InputError,
    Leave,
    OwnCode,
    Request,
    SequenceRule,
    ShiftDemand,
    ShiftType,
    WorkLimit,
)
from offduty.files.rosters import roster_bytes
from offduty.files.wards import parse_ward, ward_bytes
from tests.support import tiny_wards
from tests.support.period_wards import nurse, random_ward, roster, ward
from tests.support.tiny_wards import on
from ward_model.roster import summary
from ward_model.roster.hours import hours_of

SAMPLES = Path(__file__).parents[2] / "samples" / "second"
SAMPLE = offduty.read_ward(SAMPLES / "ward.json")
WARD_FILES = ["ward.json", "ward.xlsx", "ward.ods", "ward-csv"]
WEEKLY = replace(
    tiny_wards.ward(
        tiny_wards.nurse("a", works=["E", "N"], groups=["Lead"]),
        demand=[tiny_wards.need("early", "1111100"), ShiftDemand(["E", "L"], 1, 3, group="Lead")],
        leave=[Leave("a", on(1), on(1), code="TOIL")],
        requests=[Request("a", on(2), "no night", 2), Request("a", 3, ["off", "E"], 1)],
        max_consecutive_weekends=2,
    ),
    limits=(WorkLimit("N", most=4),),
    sequences=(SequenceRule(["L", "off", "E"], strength=1),),
    holidays=(on(4),),
    codes=(OwnCode("TOIL", "annual"), OwnCode("S", "L")),
)


def through(one, path):
    offduty.write_ward(one, path)
    read = offduty.read_ward(path)
    assert read.remarks == ()
    return read


def changed(change):
    document = json.loads((SAMPLES / "ward.json").read_text())
    change(document)
    return parse_ward(json.dumps(document).encode(), "ward.json")


def folder_with(tmp_path, one, **sheets):
    offduty.write_ward(one, tmp_path / "ward")
    for name, text in sheets.items():
        (tmp_path / "ward" / f"{name}.csv").write_text(text)
    return tmp_path / "ward"


def test_the_sample_means_what_it_says():
    assert SAMPLE.shifts[1] == ShiftType("S", "Short day", time(8), time(14))
    assert SAMPLE.demand[1] == ShiftDemand(["N"], 1, [1, 1, 1, 1, 1, 2, 2], group="In charge")
    assert SAMPLE.leave[0] == Leave("b", date(2027, 4, 1), date(2027, 9, 30), code="MAT")
    assert SAMPLE.requests[1] == Request("c", 2, ["N", "LD"], "must", avoid=True)
    assert SAMPLE.limits[1] == WorkLimit("hours", "week", 11.5, 48, strength=2)
    assert SAMPLE.rules.night_before_leave and SAMPLE.rules.rest_hours == 10.5


@pytest.mark.parametrize("name", WARD_FILES)
def test_saved_samples_open_and_every_format_loses_nothing(name, tmp_path):
    assert offduty.read_ward(SAMPLES / name) == SAMPLE
    wards = [SAMPLE, WEEKLY, offduty.example_ward("three-shift")]
    wards += [random_ward(seed, 3, 9, 3, demand=True)[0] for seed in range(6)]
    for number, one in enumerate(wards):
        assert through(one, tmp_path / f"{number}{name}") == one


@pytest.mark.parametrize("suffix", [".json", ".xlsx", ".csv"])
def test_saved_rosters_open_whole(suffix):
    whole, read = (offduty.read_roster(SAMPLES / f"roster{x}", SAMPLE) for x in (".json", suffix))
    assert (read.start, read.days, read.rows) == (date(2027, 4, 3), 10, whole.rows)
    assert any(row.groups for row in read.rows) and read.bank_hours == whole.bank_hours > 0
    assert [read.owed_before(x) for x in SAMPLE.nurses] == [
        whole.owed_before(x) for x in SAMPLE.nurses
    ]
    assert read.owed_before(SAMPLE.nurses[0]) != SAMPLE.nurses[0].owes
    assert offduty.check(SAMPLE, read) == [] and read.remarks == ()


@pytest.mark.parametrize("suffix", [".json", ".xlsx", ".csv"])
@pytest.mark.parametrize("days", [1, 3, 40])
def test_a_roster_of_any_length_is_read_back(days, suffix, tmp_path):
    made = offduty.schedule(replace(SAMPLE, limits=()), days=days)
    offduty.write_roster(SAMPLE, made, tmp_path / f"roster{suffix}")
    read = offduty.read_roster(tmp_path / f"roster{suffix}", SAMPLE)
    assert (read.dates, read.rows, read.remarks) == (made.dates, made.rows, ())
    assert suffix != ".json" or read == made


def test_a_weekly_ward_stays_in_the_first_format_until_it_needs_the_second():
    def formats(one):
        made = offduty.schedule(one)
        return [
            json.loads(x)["format"][-1]
            for x in (ward_bytes(one, ".json"), roster_bytes(one, made, ".json"))
        ]

    plain = tiny_wards.ward(tiny_wards.nurse("a"))
    assert formats(plain) == ["1", "1"]
    assert formats(replace(plain, requests=(Request("a", 0, "no night", 1),))) == ["2", "1"]
    assert formats(WEEKLY) == ["2", "2"]


def test_typing_as_people_do(tmp_path):
    staff = (
        'Name,Band,Hours a week,Owed,Works,Groups\nA,senior,37:30,"-4,5",long days / nacht,in '
        "charge; Rotating\n"
    )
    requests = "Nurse,Date,Want\nA,25 Mar,no nights\nA,26 Mar,off or ld\n"
    limits = "Count,Per,At most,Group\nnights,month,4,IN CHARGE\n"
    sequences = "Avoid\nN > off > LD or S\nn n n\n"
    one = replace(SAMPLE, nurses=(), demand=(), leave=(), requests=())
    read = offduty.read_ward(
        folder_with(
            tmp_path, one, staff=staff, requests=requests, limits=limits, sequences=sequences
        )
    )
    assert read.nurses == (
        offduty.Nurse(
            "A",
            "A",
            "Senior",
            hours=37.5,
            owes=-4.5,
            works=["LD", "N"],
            groups=["in charge", "Rotating"],
        ),
    )
    assert [(x.want, x.avoid) for x in read.requests] == [(("N",), True), (("off", "LD"), False)]
    assert read.limits == (WorkLimit("N", "month", most=4, group="in charge"),)
    assert [x.avoid for x in read.sequences] == [("N", "off", "LD/S"), ("N", "N", "N")]


def test_the_request_grid_takes_the_wards_own_codes(tmp_path):
    grid = "Nurse,25 Mar 2027,26 Mar 2027,27 Mar 2027,28 Mar 2027\nNurse C,S,no LD 5,mat,sick\n"
    read = offduty.read_ward(
        folder_with(tmp_path, replace(SAMPLE, leave=(), requests=()), **{"request-grid": grid})
    )
    assert [(x.want, x.avoid, x.strength) for x in read.requests] == [
        (("S",), False, 3),
        (("LD",), True, 5),
    ]
    assert [(x.kind, x.code) for x in read.leave] == [("annual", "MAT"), ("sick", "")]


def test_a_first_format_workbook_keeps_its_own_columns_and_sheets(tmp_path):
    plain = tiny_wards.ward(tiny_wards.nurse("a"))
    staff = "ID,Name,Grade,Days,Nights,Hours,Works,Owed\na,a,Junior,5,4,37.5,Upstairs,lots\n"
    own = {
        "shifts": "Code,Start,End\nE,7,15\n",
        "limits": "Beds\n30\n",
        "codes": "Door,Number\nBack,12\n",
    }
    read = offduty.read_ward(folder_with(tmp_path, plain, staff=staff, **own))
    assert read == plain and len(read.remarks) == 6


def test_a_wards_own_letter_comes_before_the_built_in_one(tmp_path):
    one = replace(
        tiny_wards.ward(tiny_wards.nurse("a")),
        codes=(OwnCode("S", "L"), OwnCode("MAT", "annual")),
        leave=(Leave("a", on(6), on(6), code="MAT"),),
    )
    (tmp_path / "r.csv").write_text(
        f"Nurse,{','.join(str(on(x)) for x in range(7))}\na,S,s,S,S,-,-,mat\n"
    )
    read = offduty.read_roster(tmp_path / "r.csv", one)
    assert read.rows[0].shifts == (*"LLLL--", "MAT") and read.remarks == ()
    repaired = offduty.repair(one, read, [offduty.Absence("a", on(0))]).roster
    assert (
        repaired.rows[0].shifts == ("SICK", *"LLL--", "MAT") and offduty.check(one, repaired) == []
    )
    assert offduty.schedule(one, after=repaired).method == "stages"
    assert offduty.schedule(one).rows[0].shifts[6] == "MAT"


BAD = [
    ("shifts", 0, "code", "L,D", "shifts[0].code", "with no space"),
    ("shifts", 1, "code", "ld", "shifts[1].code", "duplicate of shifts[0]"),
    ("shifts", 1, "code", "off", "shifts[1].code", "already has a meaning"),
    ("shifts", 0, "start", "25:00", "shifts[0].start", "07:30"),
    ("shifts", 0, "hours", 40, "shifts[0].hours", "to 24"),
    ("codes", 1, "means", "Q", "codes[1].means", "not a code"),
    ("nurses", 0, "hours", "full", "nurses[0].hours", "37.5"),
    ("nurses", 0, "hours", -1, "nurses[0].hours", "0 to 168"),
    ("nurses", 0, "days", 5, "nurses[0].days", "hours a week instead"),
    ("nurses", 2, "owes", 3, "nurses[2].owes", "no contracted hours"),
    ("nurses", 1, "works", ["LDD"], "nurses[1].works", 'Did you mean "LD"?'),
    ("nurses", 1, "groups", [["x"]], "nurses[1].groups", "only text"),
    ("demand", 0, "counts", [1, 1], "demand[0].counts", "7 from Monday"),
    ("demand", 0, "counts", [1, 1, -1, 1, 1, 1, 1], "demand[0].counts[2]", "0 to 1,000"),
    ("demand", 0, "shifts", [], "demand[0].shifts", "missing"),
    ("demand", 1, "most", 0, "demand[1].most", "below the least"),
    ("demand", 1, "group", "In chrge", "demand[1].group", 'Did you mean "In charge"?'),
    ("demand", 4, "most", None, "demand[4].counts", "the most, or both"),
    ("demand", 4, "nurse", "z", "demand[4].nurse", "Unknown nurse"),
    ("leave", 0, "kind", "PAT", "leave[0].kind", "kind of leave"),
    ("leave", 1, "hours", -2, "leave[1].hours", "0 to 10,000"),
    ("requests", 0, "want", ["early"], "requests[0].want", "not a shift here"),
    ("requests", 1, "want", ["N"], "requests[1].want", "its own request"),
    ("limits", 0, "per", "season", "limits[0].per", '"month" or 1 to 371 days'),
    ("limits", 0, "most", 2.5, "limits[0].most", "whole number"),
    ("limits", 0, "count", ["N", "hours"], "limits[0].count", "not a shift here"),
    ("limits", 1, "strength", 9, "limits[1].strength", "1 (slight)"),
    ("sequences", 0, "avoid", ["N"] * 29, "sequences[0].avoid", "1 to 28"),
    ("sequences", 0, "grade", "Boss", "sequences[0].grade", "Unknown grade"),
]


@pytest.mark.parametrize(("section", "index", "field", "value", "place", "cure"), BAD)
def test_each_fault_has_its_place_and_its_cure(section, index, field, value, place, cure):
    with pytest.raises(InputError) as raised:
        changed(lambda document: document[section][index].update({field: value}))
    assert any(x.place == place and cure in x.message for x in raised.value.faults), raised.value


@pytest.mark.parametrize(
    ("fields", "place", "cure"),
    [
        ({"days": 372}, "days", "1 to 371"),
        ({"days": "year"}, "days", '"month"'),
        ({"shifts": []}, "shifts", "missing"),
        ({"holidays": ["31 Feb 2027"]}, "holidays[0]", "date"),
        ({"rules": {"quick_returns": "forbid"}}, "rules.quick_returns", "rest_hours"),
        ({"rules": {"night_before_leave": "maybe"}}, "rules.night_before_leave", "yes or no"),
        ({"shifts": [{}] * 33}, "shifts", "limit is 32"),
        ({"limits": [{}] * 2001}, "limits", "limit is 2,000"),
    ],
)
def test_so_has_each_fault_in_the_whole(fields, place, cure):
    with pytest.raises(InputError) as raised:
        changed(lambda document: document.update(fields))
    assert any(x.place == place and cure in x.message for x in raised.value.faults), raised.value


def test_faults_in_sheets_come_together_with_their_cells(tmp_path):
    sheets = {"limits": "Count,Most\nQ,4\n", "sequences": "Avoid,Strength\nN N,often\n"}
    with pytest.raises(InputError) as raised:
        offduty.read_ward(folder_with(tmp_path, SAMPLE, **sheets))
    assert [x.place for x in raised.value.faults] == [
        "limits.csv, cell A2",
        "sequences.csv, cell B2",
    ]


def test_calendars_have_the_wards_shifts_and_withdraw_them(tmp_path):
    one = ward(nurse(hours=23), shifts=SAMPLE.shifts, start=date(2027, 3, 27), days=3)
    offduty.write_roster(one, roster(one, a="N - LD"), tmp_path / "r.ics")
    _, own = offduty.write_roster(one, roster(one, a="N--"), tmp_path / "r.ics")
    calendar = icalendar.Calendar.from_ical(own.read_bytes())
    night, gone = calendar.walk("VEVENT")
    assert (night.end - night.start).seconds == 11.5 * 3600  # an hour short, as the clocks change
    assert gone["summary"] == "Cancelled: Long day shift"
    assert "9.86 due, 11.5 worked and -1.64 owed" in calendar["x-wr-caldesc"]


def test_names_of_shifts_and_groups_stay_text():
    shift = ShiftType("é1", "<b>=1+1", time(8), time(16))
    one = ward(nurse(groups=['="x"']), shifts=[shift], demand=[ShiftDemand("é1", 2, group='="x"')])
    made = offduty.schedule(one)
    assert b"<b>=1" not in roster_bytes(one, made, ".html")
    rows = list(csv.reader(io.StringIO(roster_bytes(one, made, ".csv").decode("utf-8-sig"))))
    assert rows[1][-1] == '\'="x"'
    book = openpyxl.load_workbook(io.BytesIO(roster_bytes(one, made, ".xlsx")))
    formulas = [x.value for sheet in book for row in sheet.rows for x in row if x.data_type == "f"]
    assert formulas and not any("1+1" in x or '"x"' in x for x in formulas)


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_the_workbooks_hours_and_cover_follow_an_edit(tmp_path):
    made = offduty.read_roster(SAMPLES / "roster.json", SAMPLE)
    book = openpyxl.load_workbook(io.BytesIO(roster_bytes(SAMPLE, made, ".xlsx")))
    for day, code in enumerate(["S", "N", "LD", "-"], 4):
        book["Roster"].cell(4, day, code)
    book.save(tmp_path / "edited.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        "csv:Text - txt - csv (StarCalc):44,34,76",
        "edited.xlsx",
    ]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    shown = list(csv.reader((tmp_path / "edited.csv").read_text().splitlines()))
    edited = offduty.read_roster(tmp_path / "edited.xlsx", SAMPLE)
    hours = hours_of(SAMPLE, edited, edited.rows[0]).rounded()
    assert [float(shown[3][x]) for x in (16, 18)] == [hours["worked"], hours["owed"]]
    cover = [
        [f"{x.on_duty[d]}{x.asked(d)}" for d in range(10)]
        for x in summary.shown_cover(SAMPLE, edited)
    ]
    assert [row[3:13] for row in shown if ": " in row[0]][1:-1] == cover
