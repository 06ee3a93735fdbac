"""What is asked of a sheet, and what is not. The tables are synthetic, in real ones' shapes."""

import json
import random
from dataclasses import replace
from datetime import date, time, timedelta

import pytest

import offduty
from offduty import InputError, Reading
from offduty.files.reading.questions import with_answer
from tests.support.commands import run
from tests.support.own_sheets import as_csv, as_workbook
from tests.support.ward_files import SAMPLES
from ward_model.messages.readings import Questions

MONDAY = date(2027, 2, 1)
DATES = [MONDAY + timedelta(day) for day in range(14)]
NAMES = ["Nurse Ash", "Nurse Birch", "Nurse Cedar", "Nurse Elm"]
TURNS = ["E", "E", "L", "N", "N", None, None] * 6
TIMES = {"E": "07:00-15:00", "L": "13:30-21:30", "N": "21:00-07:30"}
LINES = {name: [code or "-" for code in TURNS[n : n + 14]] for n, name in enumerate(NAMES)}


def people(names=NAMES, days=14):
    return [[name, *TURNS[n : n + days]] for n, name in enumerate(names)]


GRID = [["Name", *DATES], *people()]


@pytest.fixture
def saved(tmp_path):
    def save(table=None, name="rota", **sheets):
        path = tmp_path / f"{name}.xlsx"
        path.write_bytes(as_workbook(**(sheets or {"Rota": table})))
        return path

    return save


def lines(report):
    return {line.name: list(line.codes) for line in report.staff}


def agreed(path):
    """The one question about its layout, and the sheet once she has said yes."""
    (question,) = offduty.read_sheet(path).questions
    report = offduty.read_sheet(path, with_answer(Reading(), question.likeliest))
    assert not report.is_in_doubt
    return question.what.id, report


PLAIN = {
    "the staff are listed again beside it": [
        [*row, None, name, 9] for row, name in zip(GRID, ["Staff", *NAMES], strict=True)
    ],
    "a column of usual shifts": [
        [row[0], "Usual shift" if row is GRID[0] else "E", *row[1:]] for row in GRID
    ],
    "money and hours below": [*GRID, ["Cost", *["$310.50"] * 14], ["Hours", *["22.5 hours"] * 14]],
    "a note just below": [*GRID, ["Ask before swapping"]],
    "a title with a date in it": [["Printed 12/05/2026"], *GRID],
    "a block of counts above": [
        ["Cover", *DATES],
        ["AM staff", *[3] * 14],
        ["PM staff", *[2] * 14],
        [],
        *GRID,
    ],
    "one id for two names": [["Staff no", *GRID[0]], *([7, *row] for row in people())],
    "dates with weekdays in brackets": [
        ["Name", *(f"{day:%Y.%m.%d}({'월화수목금토일'[day.weekday()]})" for day in DATES)],
        *people(),
    ],
    "the first dates in the wrong months": [
        ["Name", *(date(2027, day.day, 2) if day.day < 13 else f"{day:%d/%m/%Y}" for day in DATES)],
        *people(),
    ],
    "weeks side by side, each with its own names": [
        [*left[:8], None, right[0], *right[8:]]
        for left, right in zip(GRID, [GRID[0], *GRID[:0:-1]], strict=True)
    ],
    "a second row for a few of her shifts": [
        *GRID[:2],
        ["Nurse Birch", *TURNS[1:8]],
        *GRID[3:],
        ["Nurse Birch", *[None] * 7, *TURNS[8:15]],
    ],
}


@pytest.mark.parametrize("quirk", PLAIN)
def test_these_need_no_answer(saved, quirk):
    report = offduty.read_sheet(saved(PLAIN[quirk]))
    assert (report.is_in_doubt, list(report.dates), lines(report)) == (False, DATES, LINES)


def test_numbered_codes_are_no_dates_and_no_totals(saved):
    rows = [
        [NAMES[0], *[1, 2, 3] * 4, "D", "D"],
        [NAMES[1], *[2, 3] * 7],
        [NAMES[2], *"DD", *[1] * 12],
    ]
    report = offduty.read_sheet(
        saved([["February 2027"], ["Name", *range(1, 15)], *rows, [], ["Nights", *[1] * 14]])
    )
    assert lines(report) == {name: list(map(str, codes)) for name, *codes in rows}


def test_somebody_named_in_another_persons_cell_keeps_her_line(saved):
    rows = people(["Alder", "Beech", "Cedar"])
    rows[0][6] = "Beech"
    assert list(lines(offduty.read_sheet(saved([GRID[0], *rows])))) == ["Alder", "Beech", "Cedar"]


def test_weekends_that_are_left_out_are_days_off(saved):
    table = [
        [cell for cell, day in zip(row, [MONDAY, *DATES], strict=True) if day.weekday() < 5]
        for row in GRID
    ]
    report = offduty.read_sheet(saved(table))
    assert lines(report)["Nurse Cedar"] == [*"LNN----", *"LNN--"]


def test_a_column_for_each_shift_may_just_be_ticked(saved):
    table = [
        ["Name", *(cell for day in DATES for cell in (day, None, None))],
        [None, *["E", "L", "N"] * 14],
    ]
    table += [
        [name, *("x" if code == shift else None for code in codes for shift in "ELN")]
        for name, *codes in people()
    ]
    assert lines(offduty.read_sheet(saved(table))) == LINES


def test_the_fullest_of_several_views_is_the_roster(saved):
    view = [["Date", "Long day", "Night"], *([day, "A1", "B2"] for day in DATES)]
    report = offduty.read_sheet(saved(View=view, Whole=GRID, Part=[row[:8] for row in GRID[:3]]))
    assert (report.is_in_doubt, lines(report)) == (False, LINES)


def test_a_list_may_name_several_people_a_row_but_not_in_a_tally(saved):
    rows = [
        [day, shift, *NAMES[n : n + 2], None, NAMES[0]]
        for day in DATES
        for n, shift in ((0, "E"), (2, "N"))
    ]
    report = offduty.read_sheet(
        saved([["Date", "Shift", "Nurse 1", "Nurse 2", None, "Tally"], *rows])
    )
    assert lines(report) == {name: [code] * 14 for name, code in zip(NAMES, "EENN", strict=True)}


ASKED = {
    Questions.NAMELESS: [*GRID, [], [None, *TURNS[:14]]],
    Questions.LEFT_OUT: [*GRID, [], ["Nurse Fir", "Q", "Q", "Q"]],
    Questions.TWO_ROWS: [*GRID, ["Pay"], *([name, None, "T"] for name in NAMES)],
    Questions.UNDATED: [GRID[0][:-1], *GRID[1:]],
    Questions.WRONG_WEEKDAY: [
        GRID[0],
        [None, *(f"{day + timedelta(1):%a}" for day in DATES)],
        *GRID[1:],
    ],
}


@pytest.mark.parametrize("asked", ASKED, ids=str)
def test_each_doubt_is_one_question_that_yes_settles(saved, asked):
    question, report = agreed(saved(ASKED[asked]))
    assert (question, list(report.dates), lines(report)) == (asked, DATES, LINES)


def test_namesakes_are_numbered_and_the_drafted_ward_knows_both(saved, tmp_path):
    path = saved([GRID[0], *people(["Maria", "Anna", "Maria", "Rosa"])])
    question, report = agreed(path)
    assert (question, list(lines(report))) == (
        Questions.TWO_PEOPLE,
        ["Maria", "Anna", "Maria 2", "Rosa"],
    )
    offduty.draft_ward(path, tmp_path / "w.json", reading=Reading(names="A2:A5"), codes=TIMES)
    roster = offduty.read_roster(path, offduty.read_ward(tmp_path / "w.json"))
    assert {row.nurse: list(row.shifts) for row in roster.rows} == lines(report)


def test_other_people_on_another_sheet_are_asked_about(saved):
    question, report = agreed(
        saved(Nurses=GRID, Carers=[GRID[0], *people(["Carer Oak", "Carer Yew", "Carer Box"])])
    )
    assert (question, len(report.staff)) == (Questions.BOTH_SHEETS, 7)


def test_sheets_that_lie_far_apart_offer_the_latest(saved):
    old = [["Name", *(day - timedelta(364) for day in DATES)], *people()]
    question, report = agreed(saved(Old=old, New=GRID))
    assert (question, list(report.dates)) == (Questions.SHEETS_APART, DATES)


def test_names_in_cells_are_read_once_she_agrees_and_next_month_unasked(saved, tmp_path):
    def duties(start, day, night):
        return [["Date", "Day", "Night"], *([start + timedelta(n), day, night] for n in range(14))]

    path = saved(duties(MONDAY, "Alder, Beech (swap)", "松山田 竹山田 梅山"))
    question, report = agreed(path)
    assert question is Questions.NAMES_IN_CELLS
    assert [(line.name, line.codes[0]) for line in report.staff] == [
        *(("Alder", "Day"), ("Beech", "Day")),
        *((name, "Night") for name in ("松山田", "竹山田", "梅山")),
    ]
    codes = {"Day": "08:00-20:00", "Night": "20:00-08:00"}
    offduty.draft_ward(path, tmp_path / "w.json", reading=Reading(layout="names"), codes=codes)
    ward = offduty.read_ward(tmp_path / "w.json")
    roster = offduty.read_roster(saved(duties(ward.start, "梅山", "Alder / Beech"), "next"), ward)
    assert [ward.code_table.names[row.shifts[0]] for row in roster.rows] == [
        "night",
        "night",
        "day off",
        "day off",
        "day",
    ]


def test_the_ward_keeps_a_reading_for_a_longer_month_with_a_starter(saved, tmp_path):
    def undated(names, days):
        return [["Our rota"], *([None, *row] for row in people(names, days))]

    february, reading = saved(undated(NAMES, 28)), Reading(None, "B2:B5", "C2:AD5", MONDAY)
    offduty.draft_ward(february, tmp_path / "w.xlsx", reading=reading, codes=TIMES)
    ward = offduty.read_ward(tmp_path / "w.xlsx")
    assert offduty.read_roster(february, ward, allow_leavers=True).start == MONDAY
    ward = replace(ward, nurses=(*ward.nurses, replace(ward.nurses[0], id="Nurse Fir", name="")))
    march = offduty.read_roster(saved(undated([*NAMES, "Nurse Fir"], 31), "march"), ward)
    assert (march.start, march.days, len(march.rows)) == (date(2027, 3, 1), 31, 5)
    assert "the reading that it keeps" in march.remarks[0]


def test_a_wrong_title_that_she_has_corrected_stays_corrected(saved, tmp_path):
    path = saved([["January 2027"], ["Name", *range(1, 15)], *people()])
    offduty.draft_ward(path, tmp_path / "w.json", reading=Reading(first=MONDAY), codes=TIMES)
    assert (
        offduty.read_roster(path, offduty.read_ward(tmp_path / "w.json"), allow_leavers=True).start
        == MONDAY
    )


@pytest.mark.parametrize(
    "key",
    [
        [["E = Early 07:00-15:00; L = Late 13:30-21:30; N = Day off"]],
        [["E", "Early", time(7), time(15)], ["L", "1.30pm - 9.30pm"], ["N", "Rest day"]],
        [["E (07:00-15:00)", "L: 1330-2130", "N - off"]],
    ],
)
def test_the_sheets_own_key_comes_before_any_usual_meaning(saved, key):
    report = offduty.read_sheet(saved(Rota=GRID, Codes=key))
    assert {x.text: x.meaning for x in report.codes} == TIMES | {"N": "off"}
    assert report.questions == []


def test_a_changed_answer_redoes_hours_and_cover(saved, tmp_path):
    wards = []
    for name, meaning in (("a", "21:00-05:00"), ("b", "off")):
        offduty.draft_ward(saved(GRID), tmp_path / f"{name}.json", codes=TIMES | {"N": meaning})
        wards.append(offduty.read_ward(tmp_path / f"{name}.json"))
    assert [{x.hours for x in ward.nurses} for ward in wards] == [{37.5}, {22.5}]
    assert [any("N" in row.shifts for row in ward.demand) for ward in wards] == [True, False]


def test_a_mark_that_makes_another_shift_is_kept(saved):
    report = offduty.read_sheet(
        saved([GRID[0], [NAMES[0], "D", "D+", "D?", "D (swap)", "D (L)", "L"], *GRID[2:]])
    )
    assert report.staff[0].codes[:6] == ["D", "D+", "D", "D", "D (L)", "L"]


def test_the_old_format_reads_as_the_new():
    old, new = (
        offduty.read_sheet(SAMPLES / name)
        for name in ("own-sheet.xls", "awkward/f5-last-block-of-three-days.xlsx")
    )
    assert (old.dates, old.staff) == (new.dates, new.staff)


def test_a_damaged_file_of_the_old_format_is_read_or_refused(tmp_path):
    whole, refused = (SAMPLES / "own-sheet.xls").read_bytes(), 0
    for seed in range(60):
        draw, content = random.Random(seed), bytearray(whole)
        for _ in range(5):
            content[draw.randrange(8, len(content))] = 255
        (tmp_path / "rota.xls").write_bytes(content)
        try:
            report = offduty.read_sheet(tmp_path / "rota.xls")
            assert report.staff or report.is_in_doubt
        except InputError as error:
            assert "rota.xls" in str(error)
            refused += 1
    assert refused > 10


def test_a_ward_that_was_saved_with_a_reading_opens():
    kept = Reading("Rota", "A2:A5", "B2:O5", MONDAY, "grid")
    for name in ("ward.json", "ward.xlsx"):
        ward = offduty.read_ward(SAMPLES / "drafted" / name)
        assert (ward.readings, ward.rules.hours_count_from) == ((kept,), ward.start)


def test_nothing_is_asked_about_the_codes_of_somebody_whom_the_ward_lacks(saved):
    ward = offduty.read_ward(SAMPLES / "drafted" / "ward.json")
    report = offduty.read_sheet(saved([*GRID, ["Porter Ann", *["P"] * 14]]), ward=ward)
    assert (len(report.staff), report.questions) == (5, [])


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--names", "A2-"], '--names: "A2-" is not a range'),
        (["--names", "A2:A5", "--cells", "B20:O25"], "are not beside"),
        (["--cells", "ZZ90:ZZZ99"], "There is nothing in"),
        (["--sheet", "Rotta"], 'Did you mean "Rota"?'),
        (["--first", "1/2/2027"], "--first:"),
        (["--month", "2027-09"], "no date in Sep"),
        (["--layout", "table"], "Use grid, names or list"),
        (["--code", "E"], "such as E=07:00-15:00"),
        (["--code", "E=mornings"], "is not a meaning"),
        (["--code", "Q=off"], "no such code"),
    ],
)
def test_a_slip_in_an_answer_is_named(saved, flags, words):
    done = run("read", saved(GRID), *flags)
    assert done.exit_code == 2 and words in done.stderr


def test_read_exits_2_only_for_a_doubt_about_layout(saved):
    done = run("read", saved(GRID), "--json", "--code", "E=7-15", "--code", "L=E")
    document = json.loads(done.stdout)
    assert (done.exit_code, document["codes"]) == (0, {"E": "07:00-15:00", "L": "E", "N": None})
    assert [document[x] for x in ("sheet", "names", "cells", "first", "days")] == [
        "Rota",
        "A2:A5",
        "B2:O5",
        "2027-02-01",
        14,
    ]
    assert [(x["about"], x["code"]) for x in document["questions"]] == [("code", "N")]
    done = run("read", saved(ASKED[Questions.TWO_ROWS]), "--json")
    assert (done.exit_code, json.loads(done.stdout)["questions"][0]["flags"]) == (
        2,
        "--names A2:A5",
    )


def test_every_command_takes_the_same_answers(tmp_path):
    (path := tmp_path / "rota.csv").write_bytes(
        as_csv([*people(), ["Nurse Fir", "T", *TURNS[5:18]]])
    )
    flags = ["--names", "A1:A5", "--cells", "B1:O5", "--first", "2027-02-01", "--code", "T=study"]
    times = [part for code, span in TIMES.items() for part in ("--code", f"{code}={span}")]
    assert run("new", tmp_path / "w.json", "--from", path).exit_code == 2
    assert run("new", tmp_path / "w.json", "--from", path, *flags, *times).exit_code == 0
    ward = replace(offduty.read_ward(tmp_path / "w.json"), readings=(), codes=())
    offduty.write_ward(ward, tmp_path / "bare.json")
    for command, *more in (
        ["check", path],
        ["repair", path, "--absent", "Nurse Ash:9 Feb"],
        ["schedule", "--days", "3", "--after", path],
    ):
        assert "--names A1:A5" in run(command, tmp_path / "bare.json", *more).stderr
        assert run(command, tmp_path / "bare.json", *more, *flags).exit_code in (0, 1)


def test_a_hundred_unknown_codes_are_a_few_lines(saved):
    rows = [
        [name, *(f"Q{n}{day}x" if day % 2 else "E" for day in range(14))]
        for n, name in enumerate(f"Nurse {n:02}" for n in range(20))
    ]
    assert (
        len(run("read", saved([GRID[0], *rows])).stdout.partition("codes mean?")[2].splitlines())
        < 8
    )


def test_what_is_no_roster_is_refused_with_the_way_to_point(saved):
    with pytest.raises(InputError, match="--names A5:A28"):
        offduty.read_sheet(saved([["Bank office", 2345]]))


def test_a_full_line_is_somebodys_whatever_its_label_and_a_legend_is_nobodys(saved):
    rows = people(["HR1", "HR2", "Long", "Day"])
    legend = [["F - leave", *["LONG", "HR1"] * 7], ["Registrars"], ["Vacant shift", "E"]]
    report = offduty.read_sheet(saved([GRID[0], *rows, *legend]))
    assert [line.name for line in report.staff if not line.is_visitor] == [
        "HR1",
        "HR2",
        "Long",
        "Day",
    ]


def test_a_calendar_of_working_weeks_with_surnames_in_capitals(saved):
    weeks = [[None, "Mon", "Tue", "Wed", "Thu", "Fri"]]
    for days in (range(1, 6), range(8, 13), [15]):
        weeks += [
            [None, *days],
            ["CALL", *["ASH", "ELM", "FIR", "OAK", "YEW"][: len(days)]],
            ["LATE", *["BOX"] * len(days)],
        ]
    question, report = agreed(saved([["February 2027"], *weeks]))
    assert (question, len(report.dates), len(report.staff)) == (Questions.NAMES_IN_CELLS, 15, 6)
    assert lines(report)["ASH"] == ["CALL", *"------"] * 2 + ["CALL"]


def test_surnames_before_a_comma_on_dates_that_are_a_week_apart(saved):
    names = ["Ash, Ann", "Elm, Eve", "Fir, Fay", "Oak, Ola"] * 3
    rows = [[MONDAY + timedelta(7 * week), name] for week, name in enumerate(names)]
    _, report = agreed(saved([["Date", "On call"], *rows]))
    assert (list(lines(report)), len(report.dates)) == (names[:4], 78)


def test_a_kept_reading_gives_way_to_a_sheet_of_another_kind(saved, tmp_path):
    offduty.draft_ward(saved(GRID), tmp_path / "w.json", codes=TIMES)
    ward = offduty.read_ward(tmp_path / "w.json")
    rows = [[NAMES[0], ward.start + timedelta(day), "E"] for day in range(14)]
    listed = offduty.read_roster(saved([["Name", "Date", "Shift"], *rows], "list"), ward)
    shorter = offduty.read_roster(
        saved([["February 2027"], ["Name", *range(15, 22)], *people(days=7)], "week"), ward
    )
    assert (listed.rows[0].shifts, shorter.start, shorter.days) == (("E",) * 14, ward.start, 7)


def test_shifts_with_no_names_at_all_are_not_an_empty_roster(saved):
    with pytest.raises(InputError, match="cell A2: These lines have shifts, but no names"):
        offduty.read_sheet(saved([GRID[0], *([None, *row[1:]] for row in people())]))


def drafted_and_read_again(path, reading=None):
    report = offduty.read_sheet(path, reading)
    codes = {question.code: "08:00-16:00" for question in report.questions}
    offduty.draft_ward(path, path.with_suffix(".json"), reading=reading, codes=codes)
    ward = offduty.read_ward(path.with_suffix(".json"))
    again = offduty.read_sheet(path, ward=ward)
    assert not again.questions and again.staff == report.staff
    return ward, again


WEEKDAY_HEADS = ["Name", *(f"{day:%a}" for day in DATES)]


def test_an_undated_template_is_not_joined_to_the_sheet_that_a_ward_came_from(saved):
    path = saved(Rota=GRID, Template=[WEEKDAY_HEADS, *people(["Post A", "Post B", *NAMES[:2]])])
    assert list(drafted_and_read_again(path)[1].dates) == DATES


def test_of_undated_sheets_the_ward_keeps_to_the_one_that_she_chose(saved):
    path = saved(Days=[WEEKDAY_HEADS, *people(NAMES[::-1])], Nights=[WEEKDAY_HEADS, *people()])
    _, again = drafted_and_read_again(path, Reading(sheet="Nights", first=MONDAY))
    assert [block.sheet for block in again.blocks] == ["Nights"]


def test_a_short_list_with_two_duties_on_a_date_is_not_asked_about_again(saved):
    rows = [[day, name, "Clinic"] for day in DATES[:2] for name in NAMES]
    path = saved([["Date", "Name", "Shift"], *rows, [DATES[1], NAMES[0], "Theatre"]])
    drafted_and_read_again(path, Reading(layout="list"))


def test_rare_duties_and_a_half_filled_year_leave_nobody_out_of_the_staff(saved):
    year = [MONDAY + timedelta(day) for day in range(200)]
    half = [[name, *(TURNS * 3)[n : n + 100]] for n, name in enumerate(NAMES)]
    half[0] += [*[None] * 99, "AL"]
    rare = [[name, *[None] * 20 * n, "E", *[None] * (79 - 20 * n)] for n, name in enumerate(NAMES)]
    rare[-1][-1] = "E"
    for rows in (half, rare):
        ward, _ = drafted_and_read_again(saved([["Name", *year[: len(rows[0]) - 1]], *rows]))
        assert len(ward.nurses) == len(NAMES)


@pytest.mark.parametrize("remark", [["N", "includes sick leave"], ["AL", "Changed", "Sick"]])
def test_a_remark_beside_a_code_does_not_make_it_sickness(saved, remark):
    rows = people()
    rows[0][-1] = "AL"
    report = offduty.read_sheet(saved([GRID[0], *rows, [], [], remark]))
    assert "sick" not in [code.kind for code in report.codes]


@pytest.mark.parametrize(
    ("code", "remarks", "meaning"),
    [
        ("1430-2200", [["1430-2200", "1630-2200"]], "14:30-22:00"),
        ("Holiday", [["Holiday", "00:00-23:59"]], "annual"),
        ("X", [["X = 07:00-15:00"], ["X = 11:00-19:00"]], None),
        ("X", [["X = teams 3-2 or so"]], None),
        ("X", [["X = 7-3"]], "07:00-15:00"),
    ],
)
def test_a_key_counts_only_if_it_is_plain_and_nothing_gainsays_it(saved, code, remarks, meaning):
    rows = [[code if cell == "L" else cell for cell in row] for row in people()]
    report = offduty.read_sheet(saved(Rota=[GRID[0], *rows], Notes=remarks))
    assert {one.text: one.meaning for one in report.codes}[code] == meaning
