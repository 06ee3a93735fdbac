"""Avoids, apostrophes, totals and repeated faults in a ward's files."""

import json

import pytest

from offduty.files.rosters import parse_roster, roster_bytes
from offduty.files.ward_formats.wants import read_wants
from offduty.files.wards import parse_ward, read_ward, write_ward
from tests.support.rosters import dates_line
from tests.support.ward_files import faults_of, sample_document, save_workbook
from ward_model.errors import InputError, suggestion
from ward_model.shifts import GRANTING
from ward_model.ward.rules import QUICK_RETURNS

STAFF = ["Name", "Grade", "Days", "Nights"]
REQUESTS = ["Nurse", "Date", "Want"]


@pytest.mark.parametrize(
    ("wants", "spellings"),
    [
        (["no night"], "no nights; Not nights; no N; not a night; NO NIGHT SHIFTS; no-nights"),
        (["no night"], "can’t do nights; anything but nights; no nights please; not on nights"),
        (["no late"], "avoid late; no L; do not want a late; prefer not to work lates"),
        (["no early"], "never earlies; not an early; no_early"),
        (["no day"], "no days; no day shift; no D"),
        (["no late", "no night"], "no lates or nights; no L/N; no lates, no nights"),
        (["no early", "no late", "no night"], "no earlies, lates or nights"),
        (["off"], "not working; no shifts; can't work"),
    ],
)
def test_spellings_of_an_avoid(wants, spellings):
    for text in spellings.split("; "):
        assert read_wants(text) == wants, text


@pytest.mark.parametrize("text", ["not off", "no day off", "no nights, days", "no", "not no N"])
def test_what_is_no_plain_avoid_is_refused(tmp_path, text):
    faults = faults_of(save_workbook(tmp_path, Requests=[REQUESTS, ["n02", "5 Jan", text]]))
    assert faults["Requests, cell C2"].startswith(f'"{text}" is not something to ask for.')


def test_avoids_in_lists_and_grids_survive_every_format(tmp_path):
    tables = {
        "Requests": [[*REQUESTS, "Avoid"], ["007", "Mon", "no nights"], ["007", "Tue", "", "E"]],
        "Request grid": [["Nurse", "7 Jan", "8 Jan"], ["007", "no N 5", "never L/N must"]],
    }
    ward = read_ward(save_workbook(tmp_path, **tables))
    assert [(x.want, x.strength) for x in ward.requests] == [
        *(("no night", 3), ("no early", 3), ("no night", 5)),
        *(("no late", "must"), ("no night", "must")),
    ]
    for name in ("a.json", "a.xlsx", "a.ods", "a"):
        write_ward(ward, tmp_path / name)
        assert read_ward(tmp_path / name) == ward


def json_wants(**fields):
    document = sample_document()
    request = {"nurse": document["nurses"][0]["id"], "weekday": "Monday", "strength": 2}
    content = json.dumps(document | {"requests": [request | fields]}).encode()
    return [x.want for x in parse_ward(content, "ward.json").requests]


def test_avoids_in_json():
    assert json_wants(want="no nights") == json_wants(avoid="night") == ["no night"]
    assert json_wants(avoid=["N", "lates", "n"]) == ["no night", "no late"]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"avoid": ["N", "nite"]}, r'avoid\[1\]: "nite" is not a shift to avoid'),
        ({"avoid": "off"}, "not a shift to avoid"),
        ({"avoid": "no nights"}, "not a shift to avoid. Use one of"),
        ({"avoid": []}, "This is missing"),
        ({"avoid": "N", "want": "off"}, "a want and an avoid"),
        ({"not_want": "night"}, 'Unknown field "not_want". Use one of'),
    ],
)
def test_faulty_avoids_in_json(fields, message):
    with pytest.raises(InputError, match=message):
        json_wants(**fields)


def test_an_unmet_avoid_is_shown_in_words(tmp_path):
    ward = read_ward(save_workbook(tmp_path, Requests=[REQUESTS, ["007", "4 Jan", "no nights"]]))
    roster = parse_roster(f"Nurse,{dates_line()}\n007,N,N,N,N".encode(), "r.csv", ward)
    assert "Asked for no night (strength 3)" in roster_bytes(ward, roster, ".html").decode()


@pytest.mark.parametrize(
    ("word", "known", "near"),
    [
        *((x, GRANTING, None) for x in ("not off", "no day off", "nooff", "never off")),
        *((x, ["days", "nights"], None) for x in ("no days", "nonights", "nights off", "!days")),
        *((x, QUICK_RETURNS, None) for x in ("disallow", "not allow", "don’t avoid", "unforbid")),
        ("unavailable", ["available"], None),
        ("available", ["unavailable"], None),
        ("min_consecutive_days", ["max_consecutive_days"], None),
        ("no nigth", GRANTING, "no night"),
        ("nonight", GRANTING, "no night"),
        ("nigth", GRANTING, "night"),
        ("of", GRANTING, "off"),
        ("avod", QUICK_RETURNS, "avoid"),
        ("Norra", ["Nora", "Inga"], "Nora"),
    ],
)
def test_no_suggestion_reverses_a_negative(word, known, near):
    cure = str(suggestion(word, known))
    assert cure.startswith(f'Did you mean "{near}"' if near else "Use one of")


@pytest.mark.parametrize("typed", ["O’Neil-Day", "o‘neil–day", "OʼNeil‑Day", "O´Neil-Day"])
def test_apostrophes_and_dashes_match_either_way(tmp_path, typed):
    for own, other in (("O'Neil-Day", typed), (typed, "O'Neil-Day")):
        staff, leave = [STAFF, [own, "Senior", 5, 4]], [["Nurse", "From"], [other, "5 Jan"]]
        ward = read_ward(save_workbook(tmp_path, Staff=staff, Leave=leave, Requests=None))
        roster = parse_roster(f"Nurse,{dates_line()}\n{other},E".encode(), "r.csv", ward)
        assert ward.leave[0].nurse == roster.rows[0].nurse == own


def with_last_row(folder, row):
    staff = [STAFF, ["Ann", "Senior", 5, 4], ["Bea", "Senior", 4, 3], row]
    return save_workbook(folder, Staff=staff, Leave=None, Requests=None)


def test_names_that_differ_only_in_an_apostrophe_are_duplicates(tmp_path):
    staff = [STAFF, ["O'Neil", "Senior", 5, 4], ["O’Neil", "Senior", 5, 4]]
    faults = faults_of(save_workbook(tmp_path, Staff=staff, Leave=None, Requests=None))
    assert "duplicate" in faults["Staff, cell A3"]


@pytest.mark.parametrize(
    "row",
    [
        *([x, None, 9, 7] for x in ("Total", "TOTALS:", "Sum", "Total staff", "Grand total")),
        *(["Total seniors", "Senior", 9, 7], [None, "Total", 9, 7], ["Total staff: 2"]),
        *(["Total", 2, "=SUM(C2:C3)", "=SUM(D2:D3)"], ["Sum", None, "=SUM(C2:C3)"]),
    ],
)
def test_a_row_of_totals_is_no_nurse(tmp_path, row):
    ward = read_ward(with_last_row(tmp_path, row))
    assert [x.id for x in ward.nurses] == ["Ann", "Bea"]
    assert [(x.place, "row of totals" in x.message) for x in ward.remarks] == [
        ("Staff, row 4", True)
    ]


@pytest.mark.parametrize("name", ["Sum", "Sum Lee", "Totale", "Total"])
def test_a_nurse_is_never_taken_for_a_total(tmp_path, name):
    assert read_ward(with_last_row(tmp_path, [name, "Senior", 5, 4])).nurses[-1].id == name


@pytest.mark.parametrize("row", [["Sum", None, 5, 4], ["Sum", "Senior", 55, 4], ["Sum Lee"]])
def test_a_faulty_nurse_is_a_fault_and_not_a_total(tmp_path, row):
    assert all(place.endswith("4") for place in faults_of(with_last_row(tmp_path, row)))


def test_totals_under_the_request_grid(tmp_path):
    grid = [["Nurse", "7 Jan", "8 Jan"], ["007", "off", None], ["Total", 1, 0]]
    ward = read_ward(save_workbook(tmp_path, Requests=grid))
    assert (len(ward.requests), [x.place for x in ward.remarks]) == (1, ["Requests, row 3"])


def test_a_repeated_fault_is_one_line(tmp_path):
    staff = [STAFF, *([f"N{x}", "Band 5", 5, 4] for x in range(200)), ["Z", "Senior", "x", 4]]
    leave = [["Nurse", "From"], *[["Nobody", "5 Jan"]] * 300]
    faults = faults_of(save_workbook(tmp_path, Staff=staff, Leave=leave, Requests=None))
    assert list(faults) == ["Staff, cell B2", "Staff, cell C202", "Leave, cell A2"]
    assert faults["Staff, cell B2"].endswith("(200 times: also at cell B3; cell B4; cell B5; ...)")
    assert "300 times" in faults["Leave, cell A2"]
