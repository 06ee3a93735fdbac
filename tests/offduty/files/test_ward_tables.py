"""A ward's parts and settings are declared once, and all else follows from that."""

import runpy
from pathlib import Path

import pytest

TABLES = runpy.run_path(str(Path(__file__).parents[3] / "docs" / "reference_tables.py"))


@pytest.mark.parametrize("page", TABLES["PAGES"], ids=lambda page: page.name)
def test_the_reference_tables_are_up_to_date(page):
    text = page.read_text("utf-8")
    assert "<!-- generated: " in text
    assert TABLES["with_tables"](text) == text, "Run python docs/reference_tables.py"
