"""Hidden and copied sheets, and what else a workbook does not show on its face."""

import re
from datetime import date

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from offduty.files.rosters import parse_roster
from offduty.files.wards import parse_ward, read_ward, ward_bytes, write_ward
from tests.support import rosters
from tests.support.rosters import ROSTER, WARD, other_remarks, saved
from tests.support.ward_files import save_folder, save_workbook, sheets, with_part, workbook

STALE = [["Nurse", "From"], ["007", "2027-01-08"]]
COPIES = ["Leave (2)", "Copy of Leave", "Leave - old", "leave copy 2", "Leave_2", "OLD Leave"]


def remarks(ward):
    return {remark.place: remark.message for remark in ward.remarks}


@pytest.mark.parametrize("name", COPIES)
def test_a_copy_beside_its_original_is_passed_over_with_a_note(tmp_path, name):
    in_book = read_ward(save_workbook(tmp_path, **{name: STALE}))
    in_folder = read_ward(save_folder(tmp_path / "ward", sheets(**{name: STALE})))
    for ward, place in ((in_book, name), (in_folder, f"{name}.csv")):
        assert [leave.nurse for leave in ward.leave] == ["n02"]
        assert re.search("copy of Leave.*not read", remarks(ward)[place])


@pytest.mark.parametrize("name", [*COPIES, "Leave 2"])
def test_a_copy_on_its_own_is_read_with_a_note(tmp_path, name):
    ward = read_ward(save_workbook(tmp_path, Leave=None, **{name: STALE}))
    assert [leave.nurse for leave in ward.leave] == ["007"]
    assert "was read" in remarks(ward)[name]


@pytest.mark.parametrize("name", ["Leave 2027", "Leave (2027)", "Leave Oldham", "Leave extra"])
def test_a_further_sheet_is_no_copy(tmp_path, name):
    ward = read_ward(save_workbook(tmp_path, **{name: STALE}))
    assert (len(ward.leave), ward.remarks) == (2, ())


def test_a_hidden_file_is_named(tmp_path):
    ward = read_ward(save_folder(tmp_path, sheets(**{".leave": STALE, "._leave": STALE})))
    assert (len(ward.leave), list(remarks(ward))) == (1, [".leave.csv"])


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_read_with_a_note(state):
    book = workbook(sheets())
    book["Leave"].sheet_state = state
    ward = parse_ward(saved(book), "ward.xlsx")
    assert (len(ward.leave), list(remarks(ward))) == (1, ["Leave"])
    assert "is hidden, and was read" in ward.remarks[0].message


def test_a_hidden_sheet_and_the_first_date_of_an_ods_file():
    def edit(xml):
        style = b'<style:style style:name="h"><style:table-properties table:display="false"/>'
        xml = xml.replace(b"</office:automatic", style + b"</style:style></office:automatic")
        xml = xml.replace(b'table:name="Leave"', b'table:name="Leave" table:style-name="h"')
        zero = b'<office:spreadsheet><table:null-date table:date-value="1904-01-01"/>'
        xml = xml.replace(b"<office:spreadsheet>", zero)
        return xml.replace(
            b'"date" office:date-value="2027-01-06"', b'"float" office:value="44931"'
        )

    ward = parse_ward(with_part(ward_bytes(WARD, ".ods"), "content.xml", edit), "ward.ods")
    assert (ward, list(remarks(ward))) == (WARD, ["Leave"])


def test_a_1904_workbook_counts_from_1904():
    serial = (date(2027, 1, 5) - date(1904, 1, 1)).days
    book = workbook(
        sheets(
            Staff=[["ID", "Grade", "Days", "Nights"], [serial, "Senior", 5, 4]],
            Leave=[["Nurse", "From", "To"], [serial, serial, date(2027, 1, 6)]],
            Requests=[["Nurse", "Date", "Day", "Want"], [serial, serial + 2, "Thu", "off"]],
        )
    )
    book.epoch = CALENDAR_MAC_1904
    ward = parse_ward(saved(book), "ward.xlsx")
    (leave,), (request,) = ward.leave, ward.requests
    assert (leave.nurse, leave.first, leave.last, request.when) == (
        str(serial),
        *(date(2027, 1, day) for day in (5, 6, 7)),
    )


def test_every_written_date_pins_its_language(tmp_path):
    write_ward(WARD, tmp_path / "ward.xlsx")
    for book in (rosters.workbook(), openpyxl.load_workbook(tmp_path / "ward.xlsx")):
        formats = {x.number_format for sheet in book for row in sheet.iter_rows() for x in row}
        named = [x for x in formats if "mmm" in x]
        assert named and all(x.startswith("[$-809]") for x in named)


def roster_of(book):
    roster = parse_roster(saved(book), "roster.xlsx", WARD)
    return roster, dict(note.split(": ", 1) for note in other_remarks(roster))


def test_a_copy_in_front_of_the_roster_sheet_does_not_pass_for_it():
    book = rosters.workbook()
    for name in ("Roster", "History"):
        book.copy_worksheet(book[name]).title = f"{name} (2)"
        book.move_sheet(f"{name} (2)", 1 - len(book.sheetnames))
    book["Roster (2)"]["D4"] = "N"
    roster, notes = roster_of(book)
    assert (roster.rows, roster.history) == (ROSTER.rows, ROSTER.history)
    assert notes.keys() == {"Roster (2)", "History (2)"}


@pytest.mark.parametrize(("title", "state"), [("Roster (2)", "visible"), ("Next", "hidden")])
def test_a_copied_or_hidden_week_is_joined_with_a_note(title, state):
    book = rosters.workbook()
    sheet = book.copy_worksheet(book["Roster"])
    sheet.title, sheet.sheet_state = title, state
    for day in range(7):
        sheet.cell(3, 4 + day, date(2027, 1, 11 + day))
    roster, notes = roster_of(book)
    assert (roster.weeks, list(notes)) == (2, [title])
    assert "was read" in notes[title]
