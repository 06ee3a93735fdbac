"""Grids as people leave them, in CSV files and workbooks."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from offduty.files.rosters import parse_roster, read_roster, roster_bytes
from tests.support.rosters import (
    AWKWARD_NAMES,
    MONDAY,
    ROSTER,
    WARD,
    dates_line,
    other_remarks,
    over_weeks,
    row,
    saved,
    with_names,
    workbook,
)
from ward_model.errors import InputError
from ward_model.messages.formats import day_name
from ward_model.roster.model import Roster, Row
from ward_model.shifts import CODE_NAMES
from ward_model.ward.model import Nurse

SAMPLES = Path(__file__).parents[2] / "samples"
READ_BACK = [".json", ".csv", ".xlsx"]
HEADER = f"Nurse,Grade,{dates_line()}\n"
FIRST = "n01,,E,E,L,L,L,,\n"


def read(text, ward=WARD, **options):
    return parse_roster(text.encode(), "r.csv", ward, **options)


def read_book(book):
    return parse_roster(saved(book), "r.xlsx", WARD)


def faults(reader, *arguments):
    with pytest.raises(InputError) as caught:
        reader(*arguments)
    return {fault.place: fault.message for fault in caught.value.faults}


def trip(ward, roster, suffix):
    return parse_roster(roster_bytes(ward, roster, suffix), f"r{suffix}", ward)


@pytest.mark.parametrize("suffix", [*READ_BACK, ".ods"])
def test_each_sample_opens(suffix):
    roster = read_roster(SAMPLES / f"roster{suffix}", WARD)
    assert (roster.week_start, roster.rows, other_remarks(roster)) == (MONDAY, ROSTER.rows, ())
    assert roster.history == (() if suffix == ".csv" else ROSTER.history)
    claim = ("optimal", 12, 12) if suffix == ".json" else ("unknown", None, None)
    assert (roster.status, roster.cost, roster.bound) == claim


@pytest.mark.parametrize("suffix", READ_BACK)
@pytest.mark.parametrize(
    ("ward", "roster"),
    [
        with_names(AWKWARD_NAMES),
        (WARD, over_weeks(53)),
        (replace(WARD, nurses=(), leave=(), requests=()), Roster(MONDAY, ())),
        (WARD, Roster(MONDAY, (row("J Smith", "Assistant", "E - - - - - -", bank=True),))),
    ],
)
def test_a_roster_comes_back_as_it_went_out(ward, roster, suffix):
    back = trip(ward, roster, suffix)
    assert (back, other_remarks(back)) == (roster, ())


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.data(), st.integers(1, 3), st.dates(date(2000, 1, 1), date(2090, 1, 1)))
def test_any_names_and_codes_come_back(data, weeks, start):
    names = data.draw(st.lists(st.text(max_size=12), min_size=1, max_size=4))
    nurses = tuple(Nurse(f"n{i}", name, "Senior", 5, 4) for i, name in enumerate(names))
    ward = replace(WARD, name=names[0], nurses=nurses, leave=(), requests=(), week_start=start)
    codes = st.tuples(*[st.sampled_from(list(CODE_NAMES))] * (7 * weeks))
    roster = Roster(start, tuple(Row(x.id, x.grade, data.draw(codes)) for x in nurses), weeks)
    assert [trip(ward, roster, suffix) for suffix in READ_BACK] == [roster] * 3


def test_a_grid_typed_by_hand():
    roster = read(
        "Ward 7 off-duty\n\n"
        ",M,T,W,T,F,S,S\n"
        f" NAME ,{dates_line(day_name)},Phone\n"
        "Assistants:\n"
        "nurse\xa002, e ,Late,a/l,study day,Sick,OFF,,123\n"
        "Seniors\n"
        "Bank,,,,,,early\n"
        "7,x,DO,\u2013,,night,n,N\n"
        "Nurse 01,E,E*,L,L,L\n"
        "Ask before swapping\n"
    )
    assert roster.rows == ROSTER.rows
    assert other_remarks(roster) == (
        """row 11: "Ask before swapping" is not a nurse's row, and was passed over.""",
        'Column I ("Phone") was passed over.',
    )


@pytest.mark.parametrize(
    "spelling", ["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d %b %Y", "%d-%b", "%a %d/%m", "%m/%d"]
)
@pytest.mark.parametrize("start", [MONDAY, date(2026, 12, 28), date(2027, 12, 6)])
def test_days_that_run_on_settle_the_dates(spelling, start):
    dates = dates_line(lambda day: day.strftime(spelling), start=start)
    assert read(f"Nurse,Grade,{dates}\n{FIRST}").week_start == start


def test_columns_may_come_in_any_order_and_headings_in_a_row_of_their_own():
    backwards = ",".join(reversed(dates_line().split(",")))
    assert read(f"{backwards},ID\n,,L,L,L,E,E,n01\n").rows == ROSTER.rows[:1]
    two_rows = f",,{dates_line()}\nGrade,Nurse,Mon,Tue,Wed,Thu,Fri,Sat,Sun\n,n01,E,E,L,L,L\n"
    assert (read(two_rows).rows, read(two_rows).remarks) == (ROSTER.rows[:1], ())
    assert read(f",{dates_line()}\nn01,E,E,L,L,L\n").rows == ROSTER.rows[:1]


def test_a_row_sorted_above_the_dates_is_kept():
    assert read(FIRST + HEADER).rows == ROSTER.rows[:1]


def test_weeks_may_be_one_below_another():
    second = f"Nurse,Grade,{dates_line(start=date(2027, 1, 11))}\n"
    roster = read(f"{HEADER}{FIRST}\n{second}Bank 1,senior,N\n{FIRST}")
    assert roster.rows == (
        over_weeks(2).rows[0],
        row("bank-1", "Senior", "- " * 7 + "N" + " -" * 6, True),
    )


def test_every_fault_comes_at_once_with_its_cell_and_cure():
    found = faults(
        read, f"{HEADER}Nurse 011,,E\nn02,,E,Q,#REF!\n,,E\nBank 1,,E\nBank 2,Snr,E\nn02\n"
    )
    assert set(found) == {f"cell {x}" for x in ("A2", "D3", "E3", "A4", "B5", "B6", "A7")}
    assert 'Did you mean "Nurse 01"?' in found["cell A2"]
    assert "Use one of: E (early)" in found["cell D3"]
    assert "cell A3" in found["cell A7"]


@pytest.mark.parametrize(
    ("old", "new", "place", "words"),
    [
        (",2027-01-06,", ",", "cell E1", "jump from Tue 5 Jan 2027 to Thu 7 Jan 2027"),
        ("2027-01-10", "2027-01-100", "cell I1", "whole weeks"),
        (dates_line(), "Mon,Tue,Wed,Thu,Fri,Sat,Sun", "cell C1", "add: --first 2027-01-04"),
    ],
)
def test_a_faulty_header_is_named(old, new, place, words):
    assert words in faults(read, HEADER.replace(old, new) + FIRST)[place]


@pytest.mark.parametrize("slip", ["Wedensday", "", "2027-01-05", "2026-01-06"])
def test_one_slip_among_the_dates_is_read_as_the_date_that_fits(slip):
    roster = read(HEADER.replace("2027-01-06", slip) + FIRST)
    assert (roster.start, roster.rows) == (MONDAY, ROSTER.rows[:1])
    assert roster.remarks[0].startswith("cell E1") and "Wed 6 Jan 2027" in roster.remarks[0]


def test_too_many_dates_are_refused_with_the_way_to_pick_a_month():
    text = f"Nurse,{dates_line(days=54 * 7)}\nn01{',E' * 54 * 7}\n"
    assert "limit is 53 weeks. Name one month, as in: --month 2028-01" in faults(read, text)[""]


def test_a_leaver_is_kept_only_when_asked():
    text = f"Nurse,ID,Grade,{dates_line()}\nNurse 01,n99,Sister,E\nAnn Bank,,,L\n"
    assert set(faults(read, text)) == {"cell B2", "cell A3"}
    assert read(text, allow_leavers=True).rows == (
        row("n99", "Sister", "E - - - - - -"),
        row("Ann Bank", "", "L - - - - - -"),
    )


def test_a_shared_name_needs_an_id():
    twins = replace(WARD, nurses=tuple(replace(x, name="Nurse 01") for x in WARD.nurses))
    assert "Use her id" in faults(read, f"{HEADER}Nurse 01,,E\n", twins)["cell A2"]
    assert trip(twins, ROSTER, ".xlsx").rows == ROSTER.rows


def test_a_name_typed_over_an_old_id_does_not_pass_in_silence():
    header = f"Nurse,ID,{dates_line()}\n"
    assert set(faults(read, f"{header}Nurse 02,n01,E\nBank 2,n02,E\n")) == {"cell A2", "cell A3"}
    assert "The id was used" in read(f"{header}Somebody,n01,E\n").remarks[0]


def test_the_workbook_after_her_edits():
    book = workbook()
    grid = book["Roster"]
    grid["D4"], grid["E4"] = None, " night"
    grid["A8"], grid["C8"], grid["J8"] = "J Smith (agency)", "assistant", "l"
    grid["D6"] = "AL"
    grid.merge_cells("D6:E6")
    book.copy_worksheet(grid)["D4"] = "L"
    roster = read_book(book)
    assert roster.rows == (
        row("n01", "Senior", "- N L L L - -"),
        row("n02", "Assistant", "E L AL SD S - -"),
        ROSTER.rows[2],
        row("bank-1", "Senior", "AL AL - - - E -", True),
        row("J Smith (agency)", "Assistant", "- - - - - - L", True),
    )
    assert roster.history == ROSTER.history
    assert [note.split(":")[0] for note in other_remarks(roster)] == ["Roster Copy"]


def test_faults_in_a_workbook_name_the_sheet():
    book = workbook()
    book["Roster"]["F5"], book["Roster"]["G5"], book["History"]["B5"] = "LD", "=D5", "many"
    assert set(faults(read_book, book)) == {
        "Roster, cell F5",
        "Roster, cell G5",
        "History, cell B5",
    }


def test_history_is_not_carried_into_a_copy_with_other_dates():
    book = workbook()
    for offset in range(7):
        book["Roster"].cell(3, 4 + offset, date(2027, 2, 1 + offset))
    roster = read_book(book)
    assert (roster.week_start, roster.history) == (date(2027, 2, 1), ())
    assert "history before Mon 4 Jan 2027" in roster.remarks[0]


def test_weeks_may_have_a_sheet_each():
    book = openpyxl.Workbook()
    for first in (11, 4):
        sheet = book.create_sheet()
        sheet.append(["Nurse", *(date(2027, 1, first + offset) for offset in range(7))])
        sheet.append(["n01", *"EELLL"])
    assert read_book(book).rows == over_weeks(2).rows[:1]


@pytest.mark.parametrize(
    ("name", "words"),
    [("ward.xlsx", "a ward, not a roster"), ("roster.ics", "cannot be read back")],
)
def test_the_wrong_kind_of_file_is_named(name, words):
    assert words in faults(read_roster, SAMPLES / name, WARD)[""]
