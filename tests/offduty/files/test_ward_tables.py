"""A ward's parts and settings are declared once, and all else follows from that."""

import runpy
from dataclasses import fields
from pathlib import Path

import pytest

from offduty import InputError, example_ward
from offduty.files.ward_formats.build import build_ward
from offduty.files.ward_formats.parts import LISTS
from offduty.files.ward_formats.parts.own_rules import OWN_RULES
from offduty.files.ward_sheets.from_sheets import raw_from_sheets
from offduty.files.ward_sheets.to_sheets import ward_forms
from offduty.web.home.sheets import as_read, sheets_of, sheets_text, ward_in
from ward_model.messages.wards import Unknown
from ward_model.ward.kind import PERIOD, WEEKLY

TABLES = runpy.run_path(str(Path(__file__).parents[3] / "docs" / "reference_tables.py"))


@pytest.mark.parametrize("page", TABLES["PAGES"], ids=lambda page: page.name)
def test_the_reference_tables_are_up_to_date(page):
    text = page.read_text("utf-8")
    assert "<!-- generated: " in text
    assert TABLES["with_tables"](text) == text, "Run python docs/reference_tables.py"


def test_each_table_fits_its_class_and_its_layout():
    for table in LISTS:
        for part in (table.on(WEEKLY), table.on(PERIOD)):
            names = {field.name for field in part.fields}
            assert set(part.layout.split()) <= names
            assert {name for group in part.required_columns for name in group} <= names
    for part in OWN_RULES:
        attributes = {field.attribute or field.name for field in part.fields}
        assert attributes == {field.name for field in fields(part.make)} - {"place"}


def test_a_repeated_fault_keeps_its_id_and_each_cell():
    sheets = sheets_of(ward_forms(example_ward()))
    for line, grade in zip(sheets["Staff"].lines[1:], ("Wizard", "WIZARD"), strict=False):
        line.cells["Grade"] = grade
    with pytest.raises(InputError) as raised:
        build_ward(raw_from_sheets(list(as_read(sheets)), "", are_files=False))
    (fault,) = raised.value.faults
    assert fault.what.id is Unknown.GRADE and fault.message.endswith("(2 times: also at cell C4)")
    cells = [(place.sheet, place.row, place.column) for place in fault.named_places]
    assert cells == [("Staff", 3, 2), ("Staff", 4, 2)]
    spots = [(*spot[:3], spot.message.message.id) for spot in ward_in(sheets_text(sheets))[1]]
    assert spots == [("Staff", 1, "Grade", Unknown.GRADE), ("Staff", 2, "Grade", Unknown.GRADE)]
