"""Synthetic rota sheets that have many quirks at once. Nothing here is shared with the reader."""

import io
from datetime import date, datetime, time, timedelta

import openpyxl
from openpyxl.utils import get_column_letter

from offduty import Reading
from tests.support.own_sheets import MONTHS, NAME, WEEKDAYS, as_csv

TREES = ["Alder", "Beech", "Cedar", "Damson", "Elder", "Hazel", "Juniper", "Larch", "Medlar"]
TREES += ["Olive", "Poplar", "Rowan"]
NAME_STYLES = [
    lambda n: f"Nurse {TREES[n]}",
    lambda n: TREES[n],
    lambda n: f"{TREES[n].upper()} {TREES[n - 1][0]}.",
    lambda n: f"{TREES[n]}, {TREES[n - 5]}",
    lambda n: f"Nurse {n + 1:02}",
    lambda n: "松竹梅桜杉楓椿桐柳萩藤葵"[n] + "山",
]
CODE_STYLES = [
    ["E", "L", "N", "AL"],
    ["F", "S", "N", "U"],
    ["LD", "N", "D+", "A/L"],
    ["Early", "Late", "Night", "Annual leave"],
    ["07:00-15:00", "13:30-21:30", "21:00-07:30", "AL"],
    ["1", "2", "3", "V"],
    ["早", "遅", "夜", "有給"],
    ["ICU AM", "ICU PM", "WARD N", "Study leave"],
]
TIMES = [(time(7), time(15)), (time(13, 30), time(21, 30)), (time(21), time(7, 30))]
WEEKS = {**{name: words.split() for name, words in WEEKDAYS.items()}, "ja": "月火水木金土日"}


class QuirkySheet:
    """`lines` is the right reading, and `reading` has the ranges and the first date."""

    def __init__(self, rng):
        self.rng = rng
        self.language = rng.choice(list(MONTHS))
        first = date(rng.randint(2026, 2029), rng.randint(1, 12), 1)
        days = ((first + timedelta(32)).replace(day=1) - first).days
        if self.has(0.5):
            first, days = first + timedelta(rng.randint(1, 27)), rng.choice([7, 14, 21, 28])
        self.dates = [first + timedelta(day) for day in range(days)]
        self.codes, self.off = rng.choice(CODE_STYLES), rng.choice([None, None, "-", "OFF", "X"])
        self.has_time_columns = self.has(0.08)
        if self.has_time_columns:
            self.codes, self.off = CODE_STYLES[4], None
        names = map(rng.choice(NAME_STYLES), range(rng.randint(4, len(TREES))))
        self.lines = {name: self.line() for name in names}
        forms = ["cell", "iso", "dmy", "mdy", "words", "number", "number", "named number"]
        self.date_form = rng.choice([*forms, "weekday", "none"])
        self.labels = [name for name in ("No.", "Grade", "Contracted hours") if self.has(0.25)]
        self.labels.insert(int("No." in self.labels), "Name")
        self.week = rng.choice([None, WEEKS[self.language], WEEKS["ja"]])
        self.habits = {
            name for name in ("heading", "totals", "hours rows", "week totals") if self.has(0.3)
        }
        self.is_turned, self.margin = self.has(0.25), rng.choice([0, 0, 1, 3])
        self.rows, self.areas = [], []
        self.lay_out()

    def has(self, chance):
        return self.rng.random() < chance

    def line(self):
        codes = []
        while len(codes) < len(self.dates):
            code = self.rng.choices([*self.codes, self.off], [3, 3, 2, 0.3, 4])[0]
            codes += [code] * self.rng.randint(1, 3)
        codes[self.rng.randrange(len(self.dates))] = self.codes[0]
        return codes[: len(self.dates)]

    def lay_out(self):
        self.rows += [[]] * self.rng.randrange(3)
        size = 14 if len(self.dates) > 16 and self.has(0.2) and self.date_form != "none" else 31
        for start in range(0, len(self.dates), size):
            self.block(range(start, min(start + size, len(self.dates))))
            self.rows.append([])
        extras = [
            [["Key"], [self.codes[0], "Early", "07:00-15:00"], [self.codes[2], "Night"]],
            [[f"Key: {self.codes[0]} = Early, {self.codes[1]} = Late"]],
            [["Ask before swapping any shift, please"]],
        ]
        self.rows += [row for rows in extras if self.has(0.25) for row in rows]

    def block(self, days):
        dates, pad = [self.dates[day] for day in days], [None] * len(self.labels)
        header = [self.heading(label) for label in self.labels]
        header += self.spread([[self.date(day)] for day in dates], "Wk")
        header += ["Total", "Comments"] * ("totals" in self.habits)
        top = [header]
        if self.week and self.date_form not in ("weekday", "none"):
            weekdays = [[self.week[day.weekday()]] for day in dates]
            top.insert(self.rng.randrange(2), pad + self.spread(weekdays))
        if self.has_time_columns:
            top.append(pad + self.spread([["Start", "End"]] * len(dates)))
        self.rows += top
        first, is_sectioned = len(self.rows), self.has(0.25)
        for number, (name, line) in enumerate(self.lines.items()):
            if is_sectioned and number in (0, 3):
                self.rows += [[]] * self.has(0.5) + [[f"Team {'AB'[number > 0]}"]]
            self.person(number, name, [line[day] for day in days])
        width = len(self.spread([[None]] * len(dates)))
        self.areas.append((range(first, len(self.rows)), range(len(pad), len(pad) + width)))
        if self.has(0.15):
            self.rows += [pad + self.spread([["-"]] * len(dates))] * 2
        for code in self.codes[:2] if self.has(0.3) else ():
            counts = [[sum(line[day] == code for line in self.lines.values())] for day in days]
            label = self.rng.choice([f"Total {code}", code if code.isalpha() else "Cover"])
            self.rows.append(self.labelled({"Name": label}) + self.spread(counts))

    def person(self, number, name, line):
        details = {"No.": number + 1, "Name": name, "Contracted hours": 30}
        details["Grade"] = "Senior" if number < 2 else "Junior"
        entries = [self.entry(code) for code in line]
        totals = [len(line), "see Sister" if number == 1 else None] * ("totals" in self.habits)
        self.rows.append(self.labelled(details) + self.spread(entries, 37.5) + totals)
        if "hours rows" in self.habits and not self.has_time_columns:
            hours = [[7.5 if code in self.codes[:3] else None] for code in line]
            label = "Hours" if "heading" in self.habits else None
            self.rows.append(self.labelled({"Name": label}) + self.spread(hours))

    def entry(self, code):
        if self.has_time_columns and code in self.codes[:3]:
            return list(TIMES[self.codes.index(code)])
        return [int(code) if code and code.isdecimal() else code]

    def labelled(self, details):
        return [details.get(label) for label in self.labels]

    def heading(self, label):
        if label != "Name":
            return label
        return NAME.get(self.language) if "heading" in self.habits else None

    def spread(self, entries, week_total=None):
        """Each date's columns, with one for a total after each week."""
        cells, has_totals = [], "week totals" in self.habits and self.date_form != "none"
        for day, entry in enumerate(entries):
            if has_totals and day and day % 7 == 0:
                cells.append(week_total)
            cells += [*entry, None][: 1 + self.has_time_columns]
        return cells

    def date(self, day):
        month, weekday = MONTHS[self.language].split(), WEEKS[self.language][day.weekday()]
        return {
            "cell": datetime.combine(day, time()),
            "iso": str(day),
            "dmy": f"{day:%d.%m.%Y}",
            "mdy": f"{day.month}/{day.day}/{day.year}",
            "words": f"{day.day} {month[day.month - 1]} {day.year}",
            "number": day.day,
            "named number": f"{weekday} {day.day}",
            "weekday": weekday,
        }.get(self.date_form)

    def title(self):
        first, last = self.dates[0], self.dates[-1]
        titles = [
            f"Ward 7 rota, {MONTHS[self.language].split()[first.month - 1]} {first.year}",
            f"{first:%d/%m/%Y} - {last:%d/%m/%Y}",
            f"{first.year}年{first.month}月 勤務表",
            f"From {first.day} {first:%B %Y}",
            "Off duty",
        ]
        return [[self.rng.choice(titles)], *[[]] * self.has(0.5)] if self.has(0.85) else []

    def saved(self, folder):
        """The file's path. This also settles `reading`."""
        width = max(map(len, self.rows))
        rows = [[*row, *[None] * (width - len(row))] for row in self.rows]
        rows = list(map(list, zip(*rows, strict=True))) if self.is_turned else rows
        title = self.title()
        table = title + [[None] * self.margin + row for row in rows]
        name = self.labels.index("Name")
        names = [self.address(rows, range(name, name + 1), len(title)) for rows, _ in self.areas]
        cells = [self.address(rows, columns, len(title)) for rows, columns in self.areas]
        self.reading = Reading(None, ",".join(names), ",".join(cells), self.dates[0])
        if self.has(0.3) and not self.has_time_columns:
            (folder / "rota.csv").write_bytes(as_csv(table, self.rng.choice(",;")))
            return folder / "rota.csv"
        book, content = openpyxl.Workbook(), io.BytesIO()
        for row in table:
            book.active.append(row)
        if self.has(0.3):
            book.create_sheet("Phones").append(["Bank office", 2345])
        book.save(content)
        (folder / "rota.xlsx").write_bytes(content.getvalue())
        return folder / "rota.xlsx"

    def address(self, rows, columns, top):
        rows, columns = (columns, rows) if self.is_turned else (rows, columns)
        return ":".join(
            f"{get_column_letter(self.margin + columns[end] + 1)}{top + rows[end] + 1}"
            for end in (0, -1)
        )

    @property
    def truth(self):
        return self.dates, {name: [x or "-" for x in line] for name, line in self.lines.items()}


def as_read(report):
    return list(report.dates), {line.name: list(line.codes) for line in report.staff}
