"""Every recipe in docs/recipes.md: its row, its JSON, its example lines, and a roster by it."""

import csv
import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

import offduty
from offduty.files.wards import parse_ward
from ward_model.roster.model import Row, roster_for

PAGE = (Path(__file__).parents[1] / "docs" / "recipes.md").read_text(encoding="utf-8")
OPENING, *SECTIONS = PAGE.split("\n## ")
RECIPES = {section.partition("\n")[0]: section for section in SECTIONS}


def json_in(text):
    return json.loads(re.search(r"```json\n(.*?)```", text, re.DOTALL)[1])


def ward_of(recipe=None):
    document = json_in(OPENING)
    for part, added in json_in(recipe).items() if recipe else ():
        document[part] = added if part == "rules" else document.get(part, []) + added
    return parse_ward(json.dumps(document).encode(), "recipe.json")


def with_cells(path, change):
    with path.open(encoding="utf-8-sig", newline="") as file:
        headings, *rows = csv.reader(file)
    rows = change([dict(zip(headings, row, strict=True)) for row in rows])
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, headings)
        writer.writeheader()
        writer.writerows(rows)


@pytest.mark.parametrize("title", RECIPES)
def test_its_row_says_what_its_json_does(title, tmp_path):
    table = [line.strip("|").split("|") for line in RECIPES[title].splitlines() if line[:1] == "|"]
    (sheet, *headings), _, *rows = ([cell.strip() for cell in line] for line in table)
    typed = [dict(zip(headings, row[1:], strict=True)) for row in rows]
    offduty.write_ward(ward_of(), folder := tmp_path / "ward")
    with_cells(folder / f"{sheet.lower()}.csv", lambda rows: rows + typed)
    for setting, value in re.findall("set `(.+?)` to `(.+?)`", RECIPES[title]):
        changed = {setting: {"Value": value}}
        with_cells(
            folder / "settings.csv",
            lambda rows, changed=changed: [row | changed.get(row["Setting"], {}) for row in rows],
        )
    assert offduty.read_ward(folder) == ward_of(RECIPES[title]) != ward_of()


@pytest.mark.parametrize("title", RECIPES)
def test_its_lines_keep_it_or_break_it(title):
    ward = ward_of(RECIPES[title])
    examples = re.findall("^(Keeps|Breaks) it: (.*)", RECIPES[title], re.MULTILINE)
    assert examples or ward.shares
    for verdict, text in examples:
        lines = {nurse: tuple(codes.split()) for nurse, codes in re.findall("`(.): (.+?)`", text)}
        rows = [Row(nurse, "Nurse", codes) for nurse, codes in lines.items()]
        those = replace(
            ward, nurses=tuple(map(ward.nurse_by_id.get, lines)), demand=ward.demand[1:]
        )
        found = offduty.check(those, roster_for(ward, ward.start, len(rows[0].shifts), rows))
        assert bool(found) == (verdict == "Breaks"), found


@pytest.mark.parametrize("title", RECIPES)
def test_its_ward_gets_a_roster_without_bank_staff(title):
    ward = ward_of(RECIPES[title])
    made = offduty.schedule(ward)
    assert offduty.check(ward, made) == [] and not made.bank_shifts
    if ward.shares:
        assert [sum(code != "-" for code in row.shifts[4::7]) for row in made.rows] == [1] * 4
