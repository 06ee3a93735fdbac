import shutil
import subprocess
import tempfile
from dataclasses import fields, replace
from datetime import date
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from offduty.files.cells import clean
from offduty.files.ward_formats.parts.settings import SETTING_FIELDS
from offduty.files.wards import read_ward, write_ward
from tests.support.ward_files import SAMPLES
from ward_model.errors import InputError
from ward_model.ward.model import Demand, Leave, Nurse, Request, Ward
from ward_model.ward.rules import Rules
from ward_model.ward.settings import Weights

SAMPLE = read_ward(SAMPLES / "ward.json")
TARGETS = ("ward.json", "ward.xlsx", "ward.ods", "ward-csv")
AWKWARD = (
    *("=1+1", "<b>", "[red]", "a;b,c", "007", "7", "1e5", "5.0", "-", "'=x", '="1"', '" ,', "#N/A"),
    *("_x0041_", "4/1/2027", "Monday", "Nurse", "TRUE", "&amp;", "護士", "ممرضة", "a|b", "@x"),
)
letters = st.characters(exclude_categories=("Cc", "Cs", "Cn"))
texts = st.sampled_from(AWKWARD) | st.text(letters, max_size=8).map(clean).filter(bool)


@st.composite
def wards(draw):
    distinct = st.lists(texts, min_size=1, max_size=4, unique_by=str.casefold)
    grades, ids = draw(distinct), draw(distinct)
    dates = st.dates(date(1901, 1, 1), date(2999, 12, 31))
    return Ward(
        draw(texts),
        draw(dates),
        tuple(grades),
        tuple(Nurse(x, draw(texts), draw(st.sampled_from(grades)), 5, 0) for x in ids),
        tuple(Demand("late", grade, (0, 1, 2, 3, 4, 5, 6)) for grade in grades),
        tuple(Leave(x, *sorted((draw(dates), draw(dates))), "sick") for x in ids),
        tuple(Request(x, draw(dates | st.integers(0, 6)), "day", 1) for x in ids),
    )


def through(ward, path):
    write_ward(ward, path)
    return read_ward(path)


@pytest.mark.parametrize("name", TARGETS)
def test_each_saved_sample_opens(name):
    ward = read_ward(SAMPLES / name)
    assert (ward, ward.remarks) == (SAMPLE, ())


@pytest.mark.parametrize("name", TARGETS)
def test_every_field_and_an_empty_ward_survive(tmp_path, name):
    weights = Weights(*range(50, 50 + len(fields(Weights))))
    for ward in (replace(SAMPLE, weights=weights), Ward("", date(2027, 1, 6), ("A",), (), ())):
        back = through(ward, tmp_path / name)
        assert (back, back.remarks) == (ward, ())


@settings(derandomize=True, deadline=None, max_examples=15)
@given(wards())
def test_any_text_and_date_survive(ward):
    with tempfile.TemporaryDirectory() as folder:
        for name in TARGETS:
            assert through(ward, Path(folder, name)) == ward


def test_a_control_character_survives_or_is_refused(tmp_path):
    ward = replace(SAMPLE, name="a\x1b[31m")
    assert through(ward, tmp_path / "ward.xlsx") == through(ward, tmp_path / "csv") == ward
    with pytest.raises(InputError, match="cannot hold the control character"):
        write_ward(ward, tmp_path / "ward.ods")


def test_the_workbook_is_ready_to_fill_in(tmp_path):
    write_ward(SAMPLE, tmp_path / "ward.xlsx")
    book = openpyxl.load_workbook(tmp_path / "ward.xlsx")
    for name in ("Staff", "Demand", "Leave", "Requests", "Request grid", "Settings"):
        assert book[name].freeze_panes.endswith("2")
        assert any(x.type == "list" for x in book[name].data_validations.dataValidation)
    assert (book["Staff"]["B4"].value, book["Staff"]["B4"].data_type) == ("=1+1", "s")
    assert all(SETTING_FIELDS[field.name].hint for field in (*fields(Rules), *fields(Weights)))


def test_a_faulty_ward_or_a_stray_file_stops_the_write(tmp_path):
    with pytest.raises(InputError, match="Unknown grade"):
        write_ward(replace(SAMPLE, grades=("Senior",)), tmp_path / "ward.json")
    (tmp_path / "leave 2026.csv").touch()
    with pytest.raises(InputError, match="would be read as part of the ward"):
        write_ward(SAMPLE, tmp_path)
    assert len(list(tmp_path.iterdir())) == 1


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_copies_saved_by_libreoffice(tmp_path):
    every_sheet = "csv:Text - txt - csv (StarCalc):59,34,76,,,,,,true,,,-1"
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    for source, target in (("xlsx", "ods"), ("ods", "xlsx"), ("xlsx", every_sheet)):
        write_ward(SAMPLE, tmp_path / f"ward.{source}")
        folder = tmp_path / target[:3]
        options = ["--headless", "--convert-to", target, "--outdir", folder]
        command = ["soffice", profile, *options, tmp_path / f"ward.{source}"]
        subprocess.run(command, check=True, capture_output=True, timeout=120)
        ward = read_ward(folder if target == every_sheet else folder / f"ward.{target}")
        assert (ward, ward.remarks) == (SAMPLE, ())
