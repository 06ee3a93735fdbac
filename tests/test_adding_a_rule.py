"""The worked example in docs/architecture.md, applied to a copy of the source and then used."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from offduty.name_clashes import PACKAGES
from ward_model.solving.cache_folder import LONGEST_NAME

ROOT = Path(__file__).parents[1]
PROGRAM = """
from dataclasses import replace
from datetime import date, time

import offduty
from offduty import Demand, Nurse, Rules, ShiftDemand, ShiftType, Ward

start, shifts = date(2027, 1, 4), (ShiftType("D", "Day", time(9), time(17)),)
counts, nurse = (1, 1, 0, 0, 0, 0, 0), Nurse("a", "A", "N")
weekly = Ward("W", start, ("N",), (replace(nurse, days=3),), (Demand("early", "N", counts),))
weekly = replace(weekly, requests=(offduty.Request("a", 2, "early", 5),))
period = Ward("P", start, ("N",), (nurse,), (ShiftDemand("D", counts),), shifts=shifts, days=14)
for free in (weekly, period):
    for suffix in (".json", ".xlsx"):
        offduty.write_ward(replace(free, rules=Rules(max_days_off=3)), "ward" + suffix)
        assert (ward := offduty.read_ward("ward" + suffix)).rules.max_days_off == 3
    breach, *_ = offduty.check(ward, offduty.schedule(free, "cpsat"))
    assert breach.rule == "max_days_off" and "days off in a row" in breach.message
    (row,) = offduty.schedule(ward, "cpsat").rows
    assert "----" not in "".join(row.shifts)
print(offduty.__file__)
"""


def test_a_new_rule_in_three_files_is_saved_kept_and_checked(tmp_path):
    # Another worker may be filling the caches, and its files can go between listing and copying.
    passing = shutil.ignore_patterns("*.pyc.*", "*.tmp.*", "[0-9a-f]" * LONGEST_NAME)
    for package in ("offduty", *PACKAGES):
        shutil.copytree(ROOT / package, tmp_path / package, ignore=passing)
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    patches = re.findall(r"```diff\n--- (\S+)\n(.*?)```", page, re.DOTALL)
    assert len(patches) == 3
    for name, hunks in patches:
        source = (tmp_path / name).read_text(encoding="utf-8")
        for hunk in hunks.split("@@\n"):
            lines = hunk.splitlines(keepends=True)
            before = "".join(line[1:] for line in lines if line[0] != "+")
            assert source.count(before) == 1, before
            source = source.replace(before, "".join(line[1:] for line in lines))
        (tmp_path / name).write_text(source, encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.stdout.startswith(str(tmp_path)), done.stderr
