"""Rosters as wards really keep them."""

import io
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.comments import Comment

import offduty
from offduty import Absence, InputError, ShiftDemand
from offduty.files.rosters import parse_roster, roster_bytes
from tests.support import tiny_wards
from tests.support.own_sheets import (
    Layout,
    as_csv,
    as_workbook,
    month_ward,
    random_cells,
    saved_somehow,
)
from tests.support.rosters import AWKWARD_NAMES, saved
from ward_model.roster.additions import CellNote, OtherRow

JULY = date(2027, 7, 1)
WARD = month_ward(JULY, nurses=2)
A, B = (nurse.name for nurse in WARD.nurses)
DAYS = list(range(1, 32))


def read(table, ward=WARD, name="rota.csv", **options):
    return parse_roster(as_csv(table), name, ward, **options)


def fault(table, ward=WARD, **options):
    with pytest.raises(InputError) as caught:
        read(table, ward, **options)
    (only,) = caught.value.faults
    return str(only)


def july(*rows, title="July 2027"):
    return [[title], ["Name", *DAYS], *rows]


def weekdays(start, days):
    return [None, *(f"{start + timedelta(x):%a}" for x in range(days))]


@pytest.mark.parametrize("kind", ["top", "side", "list"])
@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(st.randoms(use_true_random=True))
def test_any_roster_in_any_layout_is_read_back(kind, rng):
    ward = month_ward(date(rng.randint(2026, 2032), rng.randint(1, 12), 1))
    layout = Layout(rng, ward, kind)
    cells = random_cells(rng, ward, layout.lead)
    roster = parse_roster(*saved_somehow(rng, layout.table(cells)), ward)
    assert roster.start == ward.start and not roster.others and not roster.cell_notes
    assert {x.nurse: [*roster.codes_before(x.nurse), *x.shifts] for x in roster.rows} == cells


def test_weeks_of_day_numbers_follow_on_under_one_title():
    blocks = [
        [["Name", *range(first, first + 7)], [A, "F"], [B, None, "N"], []] for first in (5, 12)
    ]
    roster = read([["July 2027"], *blocks[0], *blocks[1]])
    assert (roster.start, roster.rows[0].shifts) == (date(2027, 7, 5), ("F", *"------") * 2)


def test_a_sheet_for_each_month_is_joined_and_each_month_keeps_its_own_dates():
    august = [["Name", 30, 31, *DAYS], [A, "N", "N", "F"]]
    content = as_workbook(
        **{"Juli 2027": [["Name", *DAYS], [A, *["S"] * 31]], "August 2027": august}
    )
    roster = parse_roster(content, "rota.xlsx", WARD)
    assert (roster.days, roster.rows[0].shifts[29:33]) == (62, ("S", "S", "F", "-"))


def test_a_roster_across_two_months_and_a_new_year():
    ward = replace(WARD, week_start=date(2027, 12, 20), days=28)
    table = [["December/January 2028"], ["Name", *range(20, 32), *range(1, 17)], [A, "F"]]
    assert (read(table, ward).start, read(table, ward).days) == (ward.start, 28)


def test_days_of_next_month_at_the_end_are_passed_over_with_a_note():
    roster = read([["July 2027"], ["Name", *DAYS, 1, 2], [A, *["F"] * 33]])
    assert roster.days == 31 and "Sun 1 Aug 2027 to Mon 2 Aug 2027" in roster.remarks[1]


@pytest.mark.parametrize(
    ("table", "name", "words"),
    [
        (july([A, "F"], title="July"), "rota.csv", "which has no year"),
        (july([A, "F"], title="Rota"), "rota.csv", "by the ward's start"),
        (july([A, "F"], title="Rota"), "rota_july.csv", "which has no year"),
        (
            [["Day", "Who", "Kind"], *([JULY, x, "F"] for x in (A, B))],
            "r.csv",
            "A the date, C the shift",
        ),
    ],
)
def test_what_had_to_be_assumed_is_said(table, name, words):
    roster = read(table, name=name)
    assert roster.start == JULY and words in " ".join(roster.remarks)


def test_weekdays_settle_a_missing_year():
    assert read(july(weekdays(date(2026, 7, 1), 31), [A, "F"], title="July")).start.year == 2026


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (
            july(weekdays(date(2027, 6, 1), 31), [A, "F"]),
            "cell B2: This would be Thu 1 Jul 2027, but",
        ),
        (july([A, *["F"] * 31], title="June 2027"), "under a day that its month does not have"),
        ([["July 2027"], ["Name", *DAYS[:9], *DAYS[10:]], [A, "F"]], "jump from Fri 9 Jul 2027"),
        ([["Date", "Name", "Shift"], [JULY, A, "F"], [JULY, A, "N"]], "cell C3: "),
        ([["Date", "Name", "Shift"], [JULY, A, "F"], ["soon", A, "N"]], 'cell A3: "soon" is not a'),
        ([["Date", "Name", "Shift"], ["1/2/2027", A, "F"]], "is ambiguous"),
        (july([A, "F (N)"]), '"F (N)" is not a shift code'),
        (july([A, "F - off sick today"]), "is not a shift code"),
        (july([A, "F"], ["Nurse Be", "N"]), f'Did you mean "{B}"?'),
    ],
)
def test_what_cannot_be_settled_is_asked(table, words):
    assert words in fault(table)


def test_day_numbers_that_nothing_dates_are_asked_about():
    table = [["Name", *range(8, 15)], [A, "F"]]
    assert "If so, add: --first 2027-07-08" in fault(table)


def test_an_empty_31st_in_a_template_is_no_fault():
    assert read(july([A, *["F"] * 30], title="June 2027")).days == 30


def test_an_unknown_code_is_one_message_with_its_count_and_how_to_declare_it():
    message = fault(july([A, "F", "TOIL", "toil"], [B, "Toil"]))
    assert (
        message.startswith('cell C3: "TOIL"') and "3 times" in message and "Codes sheet" in message
    )


def test_a_fault_in_a_turned_sheet_names_its_real_cell():
    days = ([JULY + timedelta(x), "F", "Q" if x == 4 else "N"] for x in range(31))
    assert fault([["Date", A, B], *days]).startswith("cell C6")


def test_times_stand_for_their_shift_and_names_may_be_in_two_columns():
    assert read(july([A, "07:00-19:30", "6-14"])).rows[0].shifts[:2] == ("LD", "F")
    export = [
        ["Last name", "First name", "Start", "End"],
        [A.split()[1], "Nurse", "2027-07-01 21:00", "2027-07-02 06:30"],
        [A.split()[1], "Nurse", "2027-07-30 06:00", "2027-07-30 14:00"],
    ]
    hers, unlisted = read(export).rows
    assert (hers.shifts[0], hers.shifts[29:], set(unlisted.shifts)) == ("N", ("F", "-"), {"-"})


def test_unnamed_bank_shifts_in_a_list_get_a_row_each():
    bank = [JULY, "Bank", "Junior", "F"]
    roster = read([["Date", "Name", "Grade", "Shift"], [JULY, A, "", "F"], bank, bank])
    assert [x.nurse for x in roster.rows if x.bank] == ["bank-1", "bank-2"]


SHEET = july(
    [A, "F (swapped, agreed)", "F", "N*"],
    [B, None, None, None, "S teaching"],
    ["Student 1", "F", "F", "uni"],
    ["Agency 4", None, "F"],
    ["Agency 5 (bank, Senior)", "N"],
)


def test_other_rows_count_for_no_cover_unless_she_says_so():
    ward = replace(
        WARD, demand=(ShiftDemand(["F"], 2, date=JULY), ShiftDemand(["N"], 1, date=JULY))
    )
    roster = read(SHEET, ward)
    assert [x.name for x in roster.others] == ["Student 1", "Agency 4"]
    assert [x.shift for x in offduty.check(ward, roster) if x.rule == "cover"] == ["früh"]
    assert any("counted for no cover" in x and "(bank, Junior)" in x for x in roster.remarks)


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".json"])
def test_other_rows_and_notes_survive_a_repair_and_its_file(suffix):
    ward = replace(WARD, demand=(ShiftDemand(["F"], 1, date=JULY + timedelta(1)),))
    repaired = offduty.repair(ward, read(SHEET, ward), [Absence("n0", JULY + timedelta(1))]).roster
    back = parse_roster(roster_bytes(ward, repaired, suffix), f"r{suffix}", ward)
    assert back.others[0] == OtherRow("Student 1", ("F", "F", "uni", *[""] * 28))
    assert [x.text for x in back.cell_notes] == ["swapped, agreed", "*", "teaching"]
    assert (set(back.rows), back.others) == (set(repaired.rows), repaired.others)


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".json"])
def test_her_own_words_stay_text(suffix):
    plain = read(july([A, "F"], [B, "N"]))
    texts = [x for x in AWKWARD_NAMES if x.isprintable()]
    others = tuple(OtherRow(x, (x, *[""] * 30)) for x in texts)
    notes = tuple(CellNote("n0", day, x) for day, x in zip(plain.dates, texts, strict=False))
    roster = replace(plain, others=others, cell_notes=notes)
    for breach, reason in zip(offduty.check(WARD, roster), ("=1+1", "<b>"), strict=True):
        roster = offduty.accept(roster, breach, reason)
    back = parse_roster(roster_bytes(WARD, roster, suffix), f"r{suffix}", WARD)
    assert (back.others, back.cell_notes, back.accepted) == (others, notes, roster.accepted)
    page = roster_bytes(WARD, roster, ".html").decode()
    assert "<r>" not in page and "Reason: &lt;b&gt;" in page


def test_a_comment_on_a_cell_is_a_note():
    book = openpyxl.load_workbook(io.BytesIO(as_workbook(Rota=july([A, "F"]))))
    book.active["C3"].comment = Comment("Dentist\nat ten", "")
    roster = parse_roster(saved(book), "r.xlsx", WARD)
    assert roster.cell_notes == (CellNote("n0", date(2027, 7, 2), "Dentist at ten"),)


WEEKLY = replace(
    tiny_wards.ward(tiny_wards.nurse("a", 5, 4), demand=[tiny_wards.need("early", "1000000")]),
    week_start=date(2027, 2, 1),
)


@pytest.mark.parametrize("days", [1, 3, 10, 31])
def test_any_number_of_dates_is_history_on_a_weekly_ward(days):
    dates = [WEEKLY.start - timedelta(x) for x in range(days, 0, -1)]
    earlier = read(
        [["Nurse", *dates], ["a", *[None] * (days - 1), "N"]], WEEKLY, allow_leavers=True
    )
    roster = offduty.schedule(WEEKLY, after=earlier)
    assert roster.start == WEEKLY.start and roster.rows[0].shifts[0] not in "EL"


def test_history_that_runs_into_a_week_stops_before_it():
    table = [["March 2027"], ["Name", *DAYS], ["a", *["E", None] * 15]]
    earlier = read(table, WEEKLY, allow_leavers=True)
    assert offduty.schedule(WEEKLY, after=earlier).start == date(2027, 3, 29)
    assert "Mon 29 Mar 2027 to Wed 31 Mar 2027" in earlier.remarks[0]


def test_a_few_dates_of_history_leave_the_hours_that_she_owes_alone():
    ward = replace(WARD, days=3, nurses=(replace(WARD.nurses[0], owes=4),))
    earlier = read([["Nurse", JULY - timedelta(1)], [A, "N"]], ward, allow_leavers=True)
    roster = offduty.schedule(ward, after=earlier)
    assert (roster.owed_before(ward.nurses[0]), roster.codes_before("n0")) == (4, ("N",))


def test_a_weekly_ward_reads_a_month_of_day_numbers():
    table = [["Off duty", "February 2027"], ["Nurse", *DAYS[:28]], weekdays(WEEKLY.start, 28)]
    roster = read([*table, ["a", *"EEEEE--" * 4]], WEEKLY)
    assert (roster.weeks, roster.remarks, offduty.check(WEEKLY, roster)) == (4, (), [])


def test_a_name_that_is_misspelt_once_in_a_list_does_not_lose_that_shift():
    shifts = [[JULY, A, "F"], [JULY, B, "F"], [JULY + timedelta(1), "Nurse Be", "N"]]
    assert f'Did you mean "{B}"?' in fault([["Date", "Name", "Shift"], *shifts])


@pytest.mark.parametrize("allow_leavers", [False, True])
def test_a_role_in_a_list_is_no_heading_and_the_last_year_is_no_crash(allow_leavers):
    table = [["Date", "Name", "Role", "Shift"], [JULY, A, "Nurse", "F"], [JULY, B, "Nurse", "N"]]
    assert [x.shifts for x in read(table, allow_leavers=allow_leavers).rows] == [("F",), ("N",)]
    table = [table[0], [date.max, A, "Senior", "F"]]
    assert "out of range" in fault(table, allow_leavers=allow_leavers)


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".json"])
def test_the_sample_of_a_live_roster_opens_whole(suffix):
    samples = Path(__file__).parents[2] / "samples" / "second"
    ward = offduty.read_ward(samples / "ward.json")
    roster = offduty.read_roster(samples / f"live-roster{suffix}", ward)
    assert (roster.others[0].cells[:2], roster.cell_notes[0].text) == (("LD", "uni"), "Teaching")
    assert not offduty.check(ward, roster) and offduty.check(ward, replace(roster, accepted=()))
