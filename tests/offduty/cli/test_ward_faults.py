"""Small inputs that once gave a wrong answer, through the commands that a ward manager types."""

import json
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest
from icalendar import Calendar
from typer.testing import CliRunner

import offduty
from offduty import Demand, Nurse, Ward
from offduty.cli import app
from pipeline.checks import starting_point, turnover_notes
from tests.support.rosters import MONDAY, dates_line
from tests.support.ward_files import save_folder, sheets
from ward_model.roster.model import Roster, Row

NEXT_MONDAY = date(2027, 1, 11)


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*arguments):
    return CliRunner().invoke(app, arguments, catch_exceptions=False)


def nurse(name, nurse_id=None, **others):
    return Nurse(nurse_id or name, name, "RN", 5, 4, **others)


def ward_of(*nurses, demand=()):
    ward = Ward("Ward", MONDAY, ("RN",), nurses, demand)
    offduty.write_ward(ward, "ward.json")
    return ward


def save_roster(name, *rows, start=MONDAY, days=7, heading="Nurse"):
    lines = [f"{heading},{dates_line(days=days, start=start)}", *rows]
    Path(name).write_text("\n".join(lines), encoding="utf-8")


def test_nobody_is_rostered_through_a_range_of_leave(tmp_path):
    tables = sheets(Leave=[["Nurse", "From", "To"], ["n02", "4-8 Jan", ""]], Requests=None)
    save_folder(tmp_path / "ward", tables)
    rows = json.loads(run("schedule", "ward", "--json").stdout)["rows"]
    assert rows[1]["shifts"][:5] == ["AL"] * 5


@pytest.mark.parametrize(
    "when", ["5-6 Jan", "Tue-Wed", "Tue..2027-01-06", "2027-01-05..2027-01-06", "5/1..6/1"]
)
def test_an_absence_may_be_a_range_and_its_calendar_withdraws_her_shifts(when):
    ward_of(nurse("O'Neil"), demand=(Demand("early", "RN", (1, 1, 1, 1, 1, 0, 0)),))
    save_roster("roster.csv", "O'Neil,E,E,E,E,E")
    absent = ["--absent", f"O’Neil:{when}", "--book-bank", "--json", "-o", "new.ics"]
    done = run("repair", "ward.json", "roster.csv", *absent)
    assert json.loads(done.stdout)["rows"][0]["shifts"] == list("ESSEE--")
    events = Calendar.from_ical(Path("new-calendars/o-neil.ics").read_bytes()).walk("VEVENT")
    assert [x.start.day for x in events if x.get("status") == "CANCELLED"] == [5, 6]


def test_a_list_is_no_absence_and_a_range_is_no_first_day():
    ward_of(nurse("Ann"))
    save_roster("roster.csv", "Ann,E,E,E,E,E")
    done = run("repair", "ward.json", "roster.csv", "--absent", "Ann:4,8 Jan", "--from", "4-8 Jan")
    assert done.exit_code == 2
    assert "is not one date" in done.stderr and "only one date" in done.stderr


def test_sickness_that_the_ward_file_lacks_is_one_note():
    ward_of(nurse("Ann"))
    save_roster("roster.csv", "Ann,S,S,S,S,S")
    done = run("check", "ward.json", "roster.csv")
    (note,) = done.stderr.splitlines()
    assert done.exit_code == 0
    assert 'cell B2: "S" was taken to mean sickness' in note and "5 cells" in note
    sick = (offduty.Leave("Ann", MONDAY, date(2027, 1, 8), "sick"),)
    offduty.write_ward(replace(offduty.read_ward("ward.json"), leave=sick), "ward.json")
    assert run("check", "ward.json", "roster.csv").stderr == ""


def test_a_flood_of_one_code_does_not_hide_another():
    ward_of(*(nurse(f"N{x}") for x in range(30)))
    rows = [f"N{x}{',LD' * 12}" for x in range(29)]
    save_roster("roster.csv", *rows, "N29,ld,TW", days=14)
    first, second = run("check", "ward.json", "roster.csv").stderr.splitlines()
    assert 'cell B2: "LD"' in first and "349 times" in first
    assert 'cell C31: "TW"' in second


def earlier(*names):
    return Roster(MONDAY, tuple(Row(name, "RN", tuple("---NNNN")) for name in names))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        *(("Nurse 01", "Nurse 01-B"), ("Nurse 1", "Nurse 01"), ("Zoe Hart", "Zoë Hart")),
        *(("Jane Smith", x) for x in ("Jane Smyth", "Smith, Jane", "J Smith", "Jane Smith-Day")),
        *(("Jane Smith", "Jane Okafor"), ("O Brien", "O'Brien"), ("Kath Lee", "Katherine Lee")),
    ],
)
def test_a_leaver_and_a_starter_with_near_names_are_a_fault(old, new):
    with pytest.raises(offduty.InputError, match="Are they one nurse"):
        starting_point(ward_of(nurse(new), nurse("Bea Roy")), earlier(old, "Bea Roy"))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        *(("Nurse 07", "Nurse 27"), ("n07", "n08"), ("Nurse A", "Nurse B"), ("Ann 1", "Ann 2")),
        *(("Nurse Adams", "Nurse Baker"), ("Jane Smith", "Paul Smith"), ("Bea Day", "Bea Khan")),
    ],
)
def test_ordinary_turnover_is_only_noted(old, new):
    ward, after = ward_of(nurse(new), nurse("Bea Roy")), earlier(old, "Bea Roy")
    assert starting_point(ward, after)[0] == NEXT_MONDAY
    left, started = map(str, turnover_notes(ward, after))
    assert left.endswith(f": {old}.") and started.endswith(f": {new}.")


def check_after(*nurses):
    ward_of(*nurses, nurse("Bea"))
    save_roster("r.csv", f"{nurses[0].name},E,E,E,E,E", "Bea,E,E,E,E,E", start=NEXT_MONDAY)
    return run("check", "ward.json", "r.csv", "--after", "earlier.csv")


def test_a_rename_can_be_settled_either_way():
    save_roster("earlier.csv", "Nurse 01,-,-,-,N,N,N,N", "Bea,E,E,E,E,E")
    assert check_after(nurse("Nurse 01-B")).exit_code == 2
    assert run("schedule", "ward.json", "--after", "earlier.csv").exit_code == 2

    same = check_after(nurse("Nurse 01-B", "Nurse 01"))
    assert (same.exit_code, "straight after" in " ".join(same.stdout.split())) == (1, True)
    another = check_after(nurse("Nurse 01-B", starts=NEXT_MONDAY))
    assert (another.exit_code, "Taken to have left" in another.stderr) == (0, True)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_a_saved_roster_knows_her_by_id_and_notices_her_name_under_another(suffix):
    old = ward_of(nurse("Jane Smith", "n01"), nurse("Bea"))
    offduty.write_roster(old, earlier("n01", "Bea"), f"old{suffix}")

    def after(her):
        ward = ward_of(her, nurse("Bea"))
        return starting_point(ward, offduty.read_roster(f"old{suffix}", ward, allow_leavers=True))

    assert after(nurse("Jane Smyth", "n01"))[1][0].last_shifts[-1] == "N"
    with pytest.raises(offduty.InputError, match=r"Jane Smith \(n01\): She is not in the ward"):
        after(nurse("Jane Smith", "n27"))
