"""Reading a manager's own sheet: how the time grows, and the next roster from a drafted ward.

    python benchmarks/sheets.py

It takes about five minutes. The sheets are synthetic.
"""

import json
import random
import tempfile
from datetime import date, timedelta
from pathlib import Path
from statistics import median

import openpyxl
from support.measuring import cap_memory, timed
from support.script import ROOT, Options, show

import offduty
from offduty.research.machine import hardware

AWKWARD = ROOT / "tests" / "samples" / "awkward"
FIRST = date(2027, 1, 4)
USUAL_TIMES = "08:00-16:00"  # for a shift whose sample gives none


def write_sheet(path, people, dates):
    draw, book = random.Random(0), openpyxl.Workbook()
    book.active.append(["Name", *(FIRST + timedelta(day) for day in range(dates))])
    for person in range(people):
        codes = draw.choices(["E", "L", "N", "AL", None], [4, 4, 3, 1, 6], k=dates)
        book.active.append([f"Nurse {person + 1:03}", *codes])
    book.save(path)


def size_rows(folder, sizes, runs):
    """The peer is openpyxl, which only loads the cells. The sizes take turns."""
    paths = [Path(folder, f"{people}-by-{dates}.xlsx") for people, dates in sizes]
    for path, size in zip(paths, sizes, strict=True):
        write_sheet(path, *size)
    offduty.read_sheet(paths[0])  # so that nothing is timed cold
    rounds = [
        [
            (timed(offduty.read_sheet, path)[1], timed(openpyxl.load_workbook, path)[1])
            for path in paths
        ]
        for _ in range(runs)
    ]
    medians = [
        [median(side) for side in zip(*times, strict=True)] for times in zip(*rounds, strict=True)
    ]
    for (people, dates), (ours, peer) in zip(sizes, medians, strict=True):
        yield [people, dates, f"{ours:.2f}", f"{ours / peer:.1f}", f"{ours / medians[0][0]:.1f}"]


def drafted(sheet, expected, path):
    """The ward, with the answers that the sample says she would give."""
    report = offduty.read_sheet(sheet)
    codes = {code.text for code in report.codes}
    meanings = {one.code: one.meaning for one in report.questions} | {
        code: meaning
        for part in ("meanings", "times")
        for code, meaning in expected.get(part, {}).items()
        if code in codes and (part == "times" or meaning != "shift")
    }
    answers = {code: USUAL_TIMES if one == "shift" else one for code, one in meanings.items()}
    offduty.draft_ward(sheet, path, codes=answers)
    return offduty.read_ward(path)


def rough_spots_a_shift(ward, roster):
    own = (row for row in roster.rows if row.nurse in ward.nurse_by_id)
    shifts = sum(code in ward.code_table.worked for row in own for code in row.shifts)
    return len(offduty.quality(ward, roster).rough_spots) / shifts


def cover_outside(ward, hers, next_one):
    """The most nurses by which any shift's cover leaves the range that her own sheet has."""
    worst = 0
    for code in ward.code_table.worked:
        usual, new = (
            [on_date.count(code) for on_date in zip(*(row.shifts for row in one.rows), strict=True)]
            for one in (hers, next_one)
        )
        worst = max(worst, min(usual) - min(new), max(new) - max(usual))
    return worst


def next_month_rows(folder, most):
    samples = json.loads((AWKWARD / "expected.json").read_text())
    sheets = (name for name in samples if not offduty.read_sheet(AWKWARD / name).is_in_doubt)
    for _, name in zip(range(most), sheets, strict=False):
        ward = drafted(AWKWARD / name, samples[name], Path(folder, "ward.json"))
        hers = offduty.read_roster(AWKWARD / name, ward, allow_leavers=True)
        next_one = offduty.schedule(ward, after=hers, days=min(hers.days, 35))
        yield [
            Path(name).stem,
            *(f"{rough_spots_a_shift(ward, one):.3f}" for one in (hers, next_one)),
            cover_outside(ward, hers, next_one),
        ]


def main():
    parser = Options(__doc__, sizes=[(30, 200), (150, 400)], runs=5)
    parser.add_argument("--sheets", type=int, default=36, help="how many to draft a ward from")
    options = parser.read(sizes=[(4, 28)], runs=1, sheets=0)
    cap_memory()
    print(f"{hardware()}.\n")
    with tempfile.TemporaryDirectory() as folder:
        heads = ["People", "Dates", "Read, s", "Against openpyxl", "Against the first"]
        show(heads, size_rows(folder, options.sizes, options.runs))
        heads = ["Sheet", "Her rough spots a shift", "The next roster's", "Cover outside her range"]
        show(heads, next_month_rows(folder, options.sheets))


if __name__ == "__main__":
    main()
