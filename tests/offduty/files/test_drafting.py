"""A ward drafted from a roster alone."""

import json
import random
from datetime import date, time

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import offduty
from offduty import InputError
from tests.support.commands import run
from tests.support.own_sheets import PAID, Layout, as_csv, month_ward, random_cells, saved_somehow
from tests.support.ward_files import faults_of

TIMES = {"F": "06:00-14:00", "S": "13:30-21:30", "N": "21:00-06:30", "LD": "07:00-19:30"}
FEBRUARY = [
    ["Dienstplan Februar 2027"],
    ["Name", *range(1, 29)],
    ["Seniors"],
    ["Nurse A", *("FFFFF//" * 4)],
    ["Nurse B", *("//SSSSS" * 3), *"UUUUUUU"],
    ["Juniors"],
    ["Nurse C", *("SS//FFF" * 4)],
    ["Nurse D", *("FF////F" * 2), "TOIL", *"F////F", *"SSS///S"],
    ["Student 1", "F", "uni"],
]


@pytest.fixture
def roster(tmp_path):
    (path := tmp_path / "rota.csv").write_bytes(as_csv(FEBRUARY))
    return path


@pytest.mark.parametrize("kind", ["top", "side", "list"])
@settings(max_examples=20, deadline=None, derandomize=True, database=None)
@given(rng=st.randoms(use_true_random=True))
def test_any_layout_drafts_a_ward_that_reads_it(tmp_path_factory, kind, rng):
    real, folder = month_ward(date(2027, rng.randint(1, 12), 1)), tmp_path_factory.mktemp("draft")
    layout = Layout(rng, real, kind)
    cells = random_cells(rng, real, layout.lead)
    content, name = saved_somehow(rng, layout.table(cells))
    (folder / name).write_bytes(content)
    offduty.draft_ward(folder / name, folder / "ward.json", times=TIMES)
    ward = offduty.read_ward(folder / "ward.json")
    back = offduty.read_roster(folder / name, ward)

    def shifts(codes):
        return [x.upper() if x.upper() in PAID else "" for x in codes]

    assert sorted(shifts(x.shifts) for x in back.rows) == sorted(
        shifts(own[layout.lead :]) for own in cells.values()
    )
    assert (ward.start.day, ward.days, back.start) == (1, "month", real.start)


def test_staff_codes_hours_cover_and_who_works_what(roster, tmp_path):
    times = {"F": "06:00-14:00", "s": "13:30-21:30"}
    found = offduty.draft_ward(roster, tmp_path / "ward.xlsx", times=times)
    ward = offduty.read_ward(tmp_path / "ward.xlsx")
    assert (found.left_out, ward.grades, ward.start) == (
        ("Student 1",),
        ("Seniors", "Juniors"),
        date(2027, 3, 1),
    )
    assert [(x.name[-1], x.hours, x.works) for x in ward.nurses] == [
        ("A", 37.5, ("F",)),
        ("B", 37.5, ("S",)),
        ("C", 37.5, ()),
        ("D", 22.5, ()),
    ]
    assert [(x.code, x.start, x.hours) for x in ward.shifts] == [
        ("F", time(6), 7.5),
        ("S", time(13, 30), 7.5),
    ]
    assert {x.code: x.means for x in ward.codes} == {"/": "off", "U": "annual", "TOIL": "annual"}
    assert ward.demand[0].counts == (1, 1, 1, 1, 2, 1, 1)
    assert {x.message[:24] for x in ward.remarks} == {"Guesses are still marked"}


@pytest.mark.parametrize("name", ["ward.xlsx", "ward.ods", "ward.json", "ward"])
def test_times_are_asked_for_and_never_made_up(roster, tmp_path, name):
    done = run("new", tmp_path / name, "--from", roster, "--shift", "F=6-14")
    assert done.exit_code == 0 and "Fill in the start and the end of S" in done.stdout
    assert sorted(x[:32] for x in faults_of(tmp_path / name).values()) == [
        "This is missing. Fill in its end",
        "This is missing. Fill in its sta",
    ]


def test_from_her_sheet_to_the_next_month(roster, tmp_path):
    ward, following = tmp_path / "ward.xlsx", tmp_path / "march.json"
    run("new", ward, "--from", roster)
    book = openpyxl.load_workbook(ward)
    assert book["Staff"]["D2"].fill.fgColor.rgb.endswith("FFF2A8")
    assert "20 shifts in 28 dates" in [x.value for x in book["Staff"][2]][-1]
    for row, times in enumerate([("06:00", "14:00"), ("13:30", "21:30")], 2):
        book["Shifts"][f"C{row}"], book["Shifts"][f"D{row}"] = times
    book.save(ward)
    assert run("schedule", ward, "--after", roster, "-o", following).exit_code == 0
    document = json.loads(following.read_text())
    assert (document["start"], document["days"]) == ("2027-03-01", 31)
    assert run("check", ward, following, "--after", roster).exit_code == 0


def test_a_key_or_the_cells_themselves_may_give_the_times(tmp_path):
    rng = random.Random(1)
    rows = [
        [f"Nurse {n}", *rng.choices(["LD", "19:30-08:00", "Twilight", None], k=28)]
        for n in range(5)
    ]
    table = [*FEBRUARY[:2], *rows, [], ["Key: LD = Long day 07:30-20:00"]]
    (path := tmp_path / "rota.csv").write_bytes(as_csv(table))
    asked = []
    offduty.draft_ward(path, tmp_path / "w.json", ask=lambda code: asked.append(code) or "16-22")
    ward = offduty.read_ward(tmp_path / "w.json")
    assert asked == ["Twilight"]
    assert [(x.code, x.start.hour) for x in ward.shifts] == [("LD", 7), ("T", 16), ("T19", 19)]
    assert {x for row in offduty.read_roster(path, ward).rows for x in row.shifts} == {
        *ward.code_table.worked,
        "-",
    }


@pytest.mark.parametrize(
    ("table", "times", "words"),
    [
        (FEBRUARY[1:], {}, "only day numbers, with no month"),
        (FEBRUARY[:2], {}, "no nurse with any shift"),
        ([*FEBRUARY, ["Juniors"], FEBRUARY[3]], {}, "has two rows"),
        (FEBRUARY, {"Q": "7-15"}, "no such code"),
        (FEBRUARY, {"F": "mornings"}, "Write such as 07:30-20:00"),
    ],
)
def test_nothing_is_written_after_a_fault(tmp_path, table, times, words):
    (path := tmp_path / "rota.csv").write_bytes(as_csv(table))
    with pytest.raises(InputError, match=words):
        offduty.draft_ward(path, tmp_path / "ward.xlsx", times=times)
    assert not (tmp_path / "ward.xlsx").exists()


def test_a_drafted_shift_that_is_typed_with_a_stroke_gets_a_code_of_its_own(tmp_path):
    cycle, sheet = ["E", "E", "L", "E/L", "", "N", "N", ""], tmp_path / "sheet.csv"
    lines = [["Name", *(f"2027-02-{day:02}" for day in range(1, 29))]]
    lines += [[f"Nurse {n}", *(cycle[(day + n) % 8] for day in range(28))] for n in range(8)]
    sheet.write_text("\n".join(map(",".join, lines)), "utf-8")
    times = {"E": "07:00-15:00", "L": "13:00-21:00", "N": "21:00-07:00", "E/L": "07:00-21:00"}
    offduty.draft_ward(sheet, tmp_path / "ward.json", times=times)
    assert set(offduty.read_ward(tmp_path / "ward.json").book.worked) == {"E", "L", "N", "EL"}


def test_her_ways_are_drafted_each_with_its_evidence(tmp_path):
    turns = ["E", "L", "E", "N", "N", None, None, None] * 5
    rows = [[f"Nurse {n}", "80%" if n else 30, *turns[n : n + 28]] for n in range(8)]
    rows.append(["Nurse Owl", None, *[*"NNNN", None, None, None] * 3, "E", "L", *"NN"])
    (path := tmp_path / "rota.csv").write_bytes(
        as_csv([FEBRUARY[0], ["Name", "Contract", *range(1, 29)], *rows])
    )
    times = {"E": "07:00-15:00", "L": "13:30-21:30", "N": "21:00-07:00"}
    offduty.draft_ward(path, tmp_path / "ward.json", times=times)
    ward = offduty.read_ward(tmp_path / "ward.json")
    assert [x.hours for x in ward.nurses[:2]] == [30, 30]
    assert {x.code: x.rest_after for x in ward.shifts} == {"E": None, "L": 9.5, "N": None}
    assert {("E", "off"), ("off", "L")} <= {tuple(x.avoid) for x in ward.sequences}
    limits = [(limit.nurse, limit.count, limit.least) for limit in ward.limits]
    assert limits == [("Nurse Owl", ("E",), None), ("Nurse Owl", ("N",), 14)]
    assert [x.most[0] for x in ward.demand if x.most and x.shifts == ("N",)] == [3]
    assert ward.weights.lone_day_off > offduty.Weights().lone_day_off
    evidence = " ".join(json.loads((tmp_path / "ward.json").read_text())["to_confirm"])
    for words in ("never has E and then off", "14 of her 16 shifts are N", "after only 9.5 hours"):
        assert words in evidence


def test_a_sheet_that_calls_every_day_off_leave_still_gives_workable_hours(tmp_path):
    turns = [*"DDDDD", "Leave", "Leave"] * 5
    rows = [[f"Nurse {n}", *turns[n : n + 28]] for n in range(7)]
    (path := tmp_path / "rota.csv").write_bytes(
        as_csv([FEBRUARY[0], ["Name", *range(1, 29)], *rows])
    )
    offduty.draft_ward(path, tmp_path / "ward.json", codes={"D": "08:00-16:00"})
    assert {nurse.hours for nurse in offduty.read_ward(tmp_path / "ward.json").nurses} == {37.5}
