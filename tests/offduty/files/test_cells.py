from datetime import date, datetime, time, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from offduty.files.cells import (
    CellError,
    clean,
    clock_time,
    csv_text,
    decimal_number,
    from_csv_text,
    whole_number,
)
from offduty.files.dates import read_date, read_weekday, settle_order
from ward_model.ward.areas import column_letters

MONDAY = date(2027, 1, 4)


def test_cleaning_keeps_the_words_and_nothing_else():
    assert clean("\ufeff Zoe\u0308\xa0\u200b 01\n") == "Zoë 01"
    assert [clean(x) for x in (7.0, "007", None)] == ["7", "007", ""]


@pytest.mark.parametrize("value", [5, 5.0, "5", " 5.0 ", "5,00", "+5", "5E+00", 4.999999999999])
def test_whole_numbers(value):
    assert whole_number(value) == 5


@pytest.mark.parametrize("value", [4.5, "1,000", "1.000", "five", True, float("nan"), "9" * 5000])
def test_other_numbers_are_refused(value):
    with pytest.raises(CellError, match="not a whole number"):
        whole_number(value)


@pytest.mark.parametrize(
    "value",
    ["19:30", "19.30", "1930", "7:30 PM", "07:30:00 pm", 19.3, 0.8125, timedelta(hours=19.5)],
)
def test_clock_times(value):
    assert clock_time(value) == time(19, 30)


@pytest.mark.parametrize("value", ["25:00", "7:61", "13 pm", "early", timedelta(days=2)])
def test_other_times_are_refused(value):
    with pytest.raises(CellError, match="not a time"):
        clock_time(value)


def test_only_what_a_spreadsheet_would_run_is_guarded():
    for text in ("=1+1", "+44", "-x", "@a", " =1", "\t1", "'=1", "#N/A"):
        assert csv_text(text) == f"'{text}"
    assert [csv_text(x) for x in ("-", "'t Hart", "007", -3)] == ["-", "'t Hart", "007", "-3"]


@settings(derandomize=True, deadline=None)
@given(st.text("'=+-@ \ta#N/A", max_size=6))
def test_guarded_text_comes_back(text):
    assert from_csv_text(csv_text(text)) == text


def test_column_letters():
    assert [column_letters(x) for x in (0, 25, 26, 16383)] == ["A", "Z", "AA", "XFD"]


@pytest.mark.parametrize(
    "value",
    [
        *(MONDAY, datetime(2027, 1, 4), 46391.0, "2027-01-04", "2027/1/4", "20270104"),
        *("2027-01-04T00:00:00Z", "4 Jan 2027", "04-JAN-27", "January 4, 2027", "4th of January"),
        *("Mon 4/1/2027", "Monday, 1/4/27", "Mon 4 Jan", "4\xa0Jan\xa02027"),
    ],
)
def test_dates_with_one_reading(value):
    assert read_date(value, near=MONDAY) == MONDAY


@pytest.mark.parametrize("text", ["4/1/2027", "04.01.27", "4-1-27"])
def test_an_order_settles_a_numeric_date(text):
    assert read_date(text, "day first") == MONDAY
    assert read_date(text, "month first") == date(2027, 4, 1)
    with pytest.raises(CellError, match=r"ambiguous.*4 Jan 2027 or Thu 1 Apr 2027"):
        read_date(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("31/2/2027", "not a date"),
        ("Jan 2027", "not a date"),
        ("4-6 Jan 2027", "only one date"),
        ("4 Jan 2027 13:00", "with no time"),
        ("4 Jan", "no year"),
        ("Tue 4 Jan 2027", "wrong weekday"),
        ("1/13/2027", "read day first"),
    ],
)
def test_what_is_not_one_date_is_refused(text, message):
    with pytest.raises(CellError, match=message):
        read_date(text, "day first")


def test_a_missing_year_is_the_one_near_the_roster():
    assert read_date("28 Dec", near=MONDAY) == date(2026, 12, 28)
    assert read_date("5 Aug", near=MONDAY) == date(2027, 8, 5)


def test_settling_the_order():
    assert settle_order(["4/1/27", "13/1/27"]) == "day first"
    assert settle_order(["1/5/27", "1/6/27"], MONDAY) == "month first"
    assert settle_order(["2/3/27"], MONDAY) is None
    assert settle_order(["13/1/27", "1/14/27"], MONDAY) is None


def test_weekdays():
    assert {read_weekday(x) for x in ("Wed", "WEDNESDAYS", "every Wednesday", "weds.")} == {2}
    assert {read_weekday(x) for x in ("W", "days", "Wed 6 Jan", None)} == {None}


@pytest.mark.parametrize("typed", [11.5, "11,5", "11.5 h", "11:30", "11\u00bd", "1.15E+01"])
def test_hours_are_read_however_they_are_written(typed):
    assert decimal_number(typed) == 11.5
