"""Synthetic sheets with the shapes of real ones, against the results in their expected.json."""

import json
from datetime import date

import pytest

import offduty
from offduty import Reading
from offduty.files.reading.questions import with_answer
from tests.support.ward_files import SAMPLES

FOLDER = SAMPLES / "awkward"
EXPECTED = json.loads((FOLDER / "expected.json").read_text("utf-8"))
ASKED = {"d1": "layout", "d2": "layout", "e1": "names", "e2": "sheet", "f8": "first"}


def answered(name):
    """The reading once she has agreed to what is offered, or has given the first date."""
    questions = [x for x in offduty.read_sheet(FOLDER / name).questions if x.about != "code"]
    assert [x.about for x in questions] == [
        about for key, about in ASKED.items() if key == name[:2]
    ]
    if name.startswith("f8"):
        return Reading(first=date(2027, 2, 1))
    return with_answer(Reading(), questions[0].likeliest) if questions else Reading()


def drafted(name, tmp_path):
    name = next(one for one in EXPECTED if one.startswith(name))
    path, reading, codes = FOLDER / name, answered(name), dict(EXPECTED[name]["times"])
    for question in offduty.read_sheet(path, reading).questions:
        codes.setdefault(
            question.code, "09:00-17:00" if question.meaning == "shift" else question.meaning
        )
    shown = {code.text for code in offduty.read_sheet(path, reading).codes}
    offduty.draft_ward(
        path,
        tmp_path / "ward.json",
        reading=reading,
        codes={x: codes[x] for x in shown & codes.keys()},
    )
    ward = offduty.read_ward(tmp_path / "ward.json")
    return ward, offduty.read_roster(path, ward, allow_leavers=True)


@pytest.mark.parametrize("name", EXPECTED)
def test_each_is_read_right_and_then_by_the_ward_drafted_from_it(name, tmp_path):
    expected, report = EXPECTED[name], offduty.read_sheet(FOLDER / name, answered(name))
    assert not report.is_in_doubt and str(report.dates[0]) == expected["first"]
    assert str(report.dates[-1]) == expected.get("last", str(report.dates[-1]))
    if "cells" in expected:
        assert {line.name: " | ".join(line.codes) for line in report.staff} == expected["cells"]
    kinds = {code.text: code.kind for code in report.codes}
    assert expected.get("meanings", {}).items() <= kinds.items()
    assert expected.get("note", "") in " ".join(report.remarks)

    ward, before = drafted(name, tmp_path)
    assert (before.end, len(before.rows)) == (report.dates[-1], len(report.staff))
    assert list(ward.grades) == expected.get("grades", list(ward.grades))
    assert expected.get("hours", {}).items() <= {x.name: x.hours for x in ward.nurses}.items()
    times = {x.name: f"{x.start:%H:%M}-{x.end:%H:%M}" for x in ward.shifts}
    assert expected.get("shift_times", {}).items() <= times.items()


def on_duty(roster, code):
    return [day.count(code) for day in zip(*(row.shifts for row in roster.rows), strict=True)]


def rough_spots_a_shift(ward, roster):
    shifts = sum(sum(on_duty(roster, code)) for code in ward.code_table.worked)
    return len(offduty.quality(ward, roster).rough_spots) / shifts


@pytest.mark.parametrize("name", ["g1", "g2", "g4"])
def test_the_next_month_keeps_her_cover_and_is_no_rougher(name, tmp_path):
    ward, before = drafted(name, tmp_path)
    roster = offduty.schedule(ward, after=before)
    for code in ward.code_table.worked:
        hers, ours = on_duty(before, code), on_duty(roster, code)
        assert min(hers) - 1 <= min(ours) and max(ours) <= max(hers) + 1
    assert rough_spots_a_shift(ward, roster) <= rough_spots_a_shift(ward, before)
    assert {roster.owed_before(nurse) for nurse in ward.nurses} == {0}


def test_a_night_in_two_halves_stays_whole(tmp_path):
    ward, before = drafted("g3", tmp_path)
    roster = offduty.schedule(ward, after=before)
    lines = ["".join([roster.codes_before(row.nurse)[-1], *row.shifts]) for row in roster.rows]
    assert all(line[:-1].count("N") == line.count("NS") == line[1:].count("S") for line in lines)
    assert "NS" in lines[0] and not any(row.bank for row in roster.rows)


def test_one_month_of_many_is_drafted_from_and_followed(tmp_path):
    path, march = FOLDER / "f6-thirteen-months.xlsx", Reading(month=date(2027, 3, 1))
    offduty.draft_ward(path, tmp_path / "w.json", reading=march, codes={"*": "07:00-15:00"})
    ward = offduty.read_ward(tmp_path / "w.json")
    before, april = (offduty.read_roster(path, ward, allow_leavers=x) for x in (True, False))
    assert (before.start, before.days, april.start, april.days) == (march.month, 31, ward.start, 30)
