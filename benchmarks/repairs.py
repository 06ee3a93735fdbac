"""Three days' sickness, repaired with default settings, beside making the roster.

    python benchmarks/repairs.py [--data FOLDER] [--absences N]

FOLDER has period-wards/. The weekly wards are those in benchmarks/wards/, and four wards of 500
nurses are generated. Run it alone. It needs Linux or macOS, and about nine minutes.
"""

import random
from statistics import mean, median

from support.measuring import OFFDUTY, timed_command
from support.script import WEEKLY, Options, show
from support.wards import FULL_SIZE, SMALLEST_SIZE, generated, ready_to_measure, scheduled

import offduty

SICK_DAYS = 3


def absences(ward, roster, count):
    """Drawn from those that lose the most shifts, which are the hardest."""

    def lost(spell):
        row, first = spell
        return sum(code in ward.code_table.shifts for code in row.shifts[first : first + SICK_DAYS])

    days = range(1, roster.days - SICK_DAYS + 1)
    spells = [(row, first) for row in roster.rows if not row.bank for first in days]
    random.Random(0).shuffle(spells)
    return [
        offduty.Absence(row.nurse, roster.dates[first], roster.dates[first + SICK_DAYS - 1])
        for row, first in sorted(spells, key=lost, reverse=True)[:count]
    ]


def measured(path, scratch, count):
    """For each absence: other staff's changed cells, bank shifts three ways, and the time."""
    ward, saved = offduty.read_ward(path), scratch / "roster.json"
    roster, making, _ = scheduled(path, scratch)
    for absence in absences(ward, roster, count):
        flags = path, saved, "--absent", f"{absence.nurse}:{absence.first}..{absence.last}"
        seconds, _ = timed_command(*OFFDUTY, "repair", *flags, "-o", scratch / "repaired.json")
        repaired, past = (
            offduty.read_roster(scratch / "repaired.json", ward),
            (absence.first - roster.start).days,
        )
        before = {row.nurse: row.shifts for row in roster.rows}
        for row in repaired.rows:
            if row.shifts[:past] != before.get(row.nurse, ("-",) * past)[:past]:
                raise SystemExit(f"{path}: the past of {row.nurse} changed")
        if broken := offduty.check(ward, repaired):
            raise SystemExit(f"{path}: {broken[0].message}")
        others = (x for x in repaired.rows if not x.bank and x.nurse != absence.nurse)
        cells = sum(sum(map(str.__ne__, x.shifts, before[x.nurse])) for x in others)
        bank = [x.bank_shifts for x in offduty.repair_options(ward, roster, [absence])]
        yield (
            cells,
            bank[0],
            repaired.bank_shifts - roster.bank_shifts,
            min(bank),
            seconds,
            seconds / making,
        )


def main():
    parser = Options(__doc__, wards=WEEKLY, nurses=500, tightness=FULL_SIZE["tightness"])
    parser.add_data()
    parser.add_argument("--absences", type=int, default=3, help="for each ward")
    options = parser.read(**SMALLEST_SIZE, wards=[], absences=1)
    rows = []
    with ready_to_measure() as scratch:
        sets = {
            "Weekly": options.wards,
            "Period": sorted(options.data.glob("period-wards/*.json")) if options.data else [],
            f"Weekly, {options.nurses} nurses": [
                generated(scratch, "weekly", options.nurses, x, 300) for x in options.tightness
            ],
            f"Long days, {options.nurses} nurses": [
                generated(scratch, "long-days", options.nurses, x, 301) for x in options.tightness
            ],
        }
        for name, paths in sets.items():
            if runs := [x for path in paths for x in measured(path, scratch, options.absences)]:
                cells, *bank, seconds, ratios = zip(*runs, strict=True)
                changed = f"{mean(cells):.1f}, {max(cells)}"
                times = f"{median(seconds):.1f}", f"{median(ratios):.2f}, {max(ratios):.2f}"
                rows.append([name, len(runs), changed, *map(sum, bank), *times])
    bank = ["Bank shifts: bank alone", "default", "fewest"]
    show(
        ["Wards", "Repairs", "Cells: mean, most", *bank, "Seconds", "To `schedule`: median, worst"],
        rows,
    )


if __name__ == "__main__":
    main()
