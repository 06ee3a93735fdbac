"""Layouts that are composed of many quirks at once."""

import random
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import offduty
from offduty.files.reading.context import Context
from offduty.files.reading.reader import parse_sheet
from tests.support.quirks import QuirkySheet, as_read

SEEDS = st.integers(0, 10**6)


@settings(max_examples=120, deadline=None, derandomize=True, database=None)
@given(seed=SEEDS)
def test_it_is_right_or_asks_and_is_right_once_given_its_ranges(tmp_path_factory, seed):
    sheet, folder = QuirkySheet(random.Random(seed)), tmp_path_factory.mktemp("quirks")
    path = sheet.saved(folder)
    guessed, given = offduty.read_sheet(path), offduty.read_sheet(path, sheet.reading)
    assert guessed.is_in_doubt or as_read(guessed) == sheet.truth
    assert not given.is_in_doubt and as_read(given) == sheet.truth

    reading = sheet.reading if guessed.is_in_doubt else None
    offduty.draft_ward(path, folder / "ward.json", reading=reading, codes={"*": "07:00-15:00"})
    before = offduty.read_roster(path, offduty.read_ward(folder / "ward.json"), allow_leavers=True)
    assert (list(before.dates), {row.nurse for row in before.rows}) == (sheet.dates, {*sheet.lines})


@pytest.mark.parametrize("seed", range(25))
def test_every_filled_cell_is_used_or_passed_over_and_none_is_both(tmp_path, seed):
    sheet = QuirkySheet(random.Random(seed))
    path = sheet.saved(tmp_path)
    found = parse_sheet(
        path.read_bytes(), Context(path.name, sheet.reading, today=date(2027, 1, 1))
    )
    filled = {cell.place for row in found.sheets[0].rows for cell in row.cells.values()}
    passed = [cell.place for group in found.passed_over for cell in group.cells]
    assert sorted([*passed, *(filled & found.used.keys())]) == sorted(filled)
    entries = sum(code is not None for line in sheet.lines.values() for code in line)
    assert sheet.has_time_columns or list(found.used.values()).count("cell") == entries
