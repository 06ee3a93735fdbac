"""The workbook, the page and the CSV file, as other programs see them."""

import csv
import io
import re
import shutil
import subprocess
from dataclasses import replace
from html.parser import HTMLParser

import openpyxl
import pytest

from offduty.files.rosters import ROSTER_SUFFIXES, read_roster, roster_bytes, write_roster
from tests.support.rosters import (
    AWKWARD_NAMES,
    ROSTER,
    WARD,
    other_remarks,
    over_weeks,
    saved,
    with_names,
    workbook,
)
from ward_model.errors import InputError

PLAIN_NAMES = [name for name in AWKWARD_NAMES if name.isprintable()]


def values(sheet, area):
    return [[cell.value for cell in row] for row in sheet[area]]


class Page(HTMLParser):
    """A page's tags, and the text in each row of its tables."""

    def __init__(self, ward, roster):
        super().__init__()
        self.tags, self.rows = [], [[]]
        self.text = roster_bytes(ward, roster, ".html").decode()
        self.feed(self.text)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        if tag == "tr":
            self.rows.append([])

    def handle_data(self, data):
        if data.strip():
            self.rows[-1].append(data.strip())


def test_the_grid_is_grouped_by_grade_with_totals_and_cover():
    grid = workbook(data_only=True)["Roster"]
    assert values(grid, "A4:N7") == [
        ["Nurse 01", "n01", "Senior", *"EELLL--", 2, 3, 0, 5],
        ["Nurse 03", "007", "Senior", *"----NNN", 0, 0, 3, 3],
        ["Bank 1", "bank-1", "Senior", *"-----E-", 1, 0, 0, 1],
        ["Nurse 02", "n02", "Assistant", "E", "L", "AL", "SD", "S", "-", "-", 1, 1, 0, 2],
    ]
    assert values(grid, "A11:F12") == [
        ["Early: Senior", None, None, "1/1", "1/1", "0/0"],
        ["Early: any grade", None, None, "2/2", "1/1", "0/0"],
    ]


def test_shifts_weekends_and_unmet_requests_are_marked():
    grid = workbook()["Roster"]
    fills = [grid[x].fill.fgColor.rgb for x in ("D4", "F4", "H5", "F7", "G7", "H7", "D5", "I4")]
    assert len(set(fills)) == len(fills)
    assert "*" in grid["E4"].number_format
    assert grid["E4"].comment.text == "Asked for the day off (strength 3)"
    assert ("*" in grid["D4"].number_format, grid["D4"].comment) == (False, None)
    assert {str(x.sqref) for x in grid.data_validations.dataValidation} == {"D4:J9", "C4:C9"}


def test_the_other_sheets():
    book = workbook()
    [[day, *booking, reason]] = values(book["Bank shifts"], "A5:E5")
    assert (day.day, booking) == (9, ["Early", "Senior", "Bank 1"])
    assert "needs" in reason
    assert values(book["Unmet requests"], "C5:E5") == [["The day off", "3", "Early"]]
    assert values(book["Fairness"], "D6:F6") == [[3, 3, 1]]


def test_up_to_four_weeks_fit_one_a4_landscape_page_and_more_break_between_weeks():
    for weeks in (1, 4):
        grid = workbook(WARD, over_weeks(weeks))["Roster"]
        assert (grid.page_setup.paperSize, grid.page_setup.orientation) == (9, "landscape")
        assert grid.sheet_properties.pageSetUpPr.fitToPage
        assert {grid.page_setup.fitToWidth, grid.page_setup.fitToHeight} <= {1, None}
    grid = workbook(WARD, over_weeks(6))["Roster"]
    assert [x.id for x in grid.col_breaks.brk] == [3 + 21]
    assert grid.print_title_cols == "$A:$C"


def test_names_are_text_in_the_workbook():
    book = workbook(*with_names(PLAIN_NAMES))
    cells = [row[0] for row in book["Roster"].iter_rows(4, 3 + len(PLAIN_NAMES))]
    # openpyxl leaves Excel's own escape in place.
    assert [x.value.strip().replace("_x005F", "") for x in cells] == PLAIN_NAMES
    formulas = [x for sheet in book for row in sheet for x in row if x.data_type == "f"]
    assert all(x.value.startswith("=SUMPRODUCT(") for x in formulas)
    assert not any(x.hyperlink for x in cells)


def test_names_are_text_in_csv():
    text = roster_bytes(*with_names(AWKWARD_NAMES), ".csv").decode("utf-8-sig")
    table = list(csv.reader(io.StringIO(text)))
    assert {len(row) for row in table} == {11}
    assert not any(re.match("[=+@-].", field) for row in table for field in row)
    assert table[1][:2] == ["'=1+1", "'=1+1"]


def test_names_are_text_on_the_page():
    page = Page(*with_names(AWKWARD_NAMES))
    assert set(PLAIN_NAMES) <= {row[0] for row in page.rows}
    assert set(page.tags) <= set(Page(WARD, ROSTER).tags)
    assert not re.search("[\x00\x1b\u202e]", page.text)


def test_the_page_stands_alone_and_needs_no_colour():
    page = Page(WARD, replace(ROSTER, rows=ROSTER.rows[:3], notes=("A <note>.",)))
    assert ["Nurse 01", "E", "E*", *"LLL--", *"2305"] in page.rows
    assert ["Early: Senior", "1/1", "1/1", "0/0", "0/0", "0/0", "0/1!", "0/0"] in page.rows
    assert "A <note>." in page.rows[-1]
    assert not re.search(r"<script|src=|url\(|@import|https?:", page.text)


def test_the_page_shows_every_week_and_the_lists():
    page = Page(WARD, over_weeks(9))
    shown = [code for row in page.rows if row[0] == "Bank 1" for code in row[1:-4]]
    assert shown == list("-----E-") * 9
    assert sum(row[1:4] == ["Early", "Senior", "Bank 1"] for row in page.rows) == 9
    assert ["Nurse 03", "Senior", "4 days or 3 nights", "27", "27", "100%"] in [
        row[:6] for row in page.rows
    ]


@pytest.mark.parametrize("suffix", ROSTER_SUFFIXES)
def test_a_file_that_is_open_in_excel_is_left_whole(tmp_path, suffix):
    path = tmp_path / f"r{suffix.upper()}"
    assert write_roster(WARD, ROSTER, path)[0] == path
    (tmp_path / f"~${path.name}").touch()
    before = {x: x.read_bytes() for x in tmp_path.rglob("*") if x.is_file()}
    with pytest.raises(InputError, match="open in Excel"):
        write_roster(WARD, over_weeks(2), path)
    assert {x: x.read_bytes() for x in tmp_path.rglob("*") if x.is_file()} == before


@pytest.mark.parametrize("name", ["roster.pdf", "roster"])
def test_an_unknown_extension_lists_the_known_ones(tmp_path, name):
    with pytest.raises(InputError, match=r"\.xlsx, \.html, \.csv, \.json, \.ics"):
        write_roster(WARD, ROSTER, tmp_path / name)
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_works_out_her_edits_and_its_copies_read_back(tmp_path):
    book = workbook()
    grid = book["Roster"]
    grid["D4"], grid["A8"], grid["C8"], grid["E8"] = "n", "Bank 2", "senior", " e"
    (tmp_path / "r.xlsx").write_bytes(saved(book))
    edited = read_roster(tmp_path / "r.xlsx", WARD)
    for kind in ("xlsx", "csv:Text - txt - csv (StarCalc):44,34,76"):  # 76 is UTF-8
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", "out"]
        subprocess.run(
            [*command, "r.xlsx"], cwd=tmp_path, check=True, capture_output=True, timeout=180
        )
        copy = read_roster(tmp_path / "out" / f"r.{kind.partition(':')[0]}", WARD)
        assert (copy.week_start, copy.rows, other_remarks(copy)) == (
            edited.week_start,
            edited.rows,
            (),
        )
    grid = openpyxl.load_workbook(tmp_path / "out" / "r.xlsx", data_only=True)["Roster"]
    assert values(grid, "K4:N4") == [[1, 3, 1, 5]]
    assert values(grid, "D11:E12") == [["0/1", "2/1"], ["1/2", "2/1"]]
