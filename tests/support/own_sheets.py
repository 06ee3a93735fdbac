"""Rosters laid out as wards keep them. Nothing here is shared with the reader."""

import csv
import io
from datetime import date, datetime, time, timedelta

import openpyxl

from offduty import Nurse, OwnCode, ShiftType, Ward

MONTHS = {
    "en": "January February March April May June July August September October November December",
    "de": "Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
    "fr": "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "es": "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre "
    "diciembre",
    "it": "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre "
    "dicembre",
    "nl": "januari februari maart april mei juni juli augustus september oktober november december",
    "pl": "styczeń luty marzec kwiecień maj czerwiec lipiec sierpień wrzesień październik listopad "
    "grudzień",
}
WEEKDAYS = {
    "en": "Mon Tue Wed Thu Fri Sat Sun",
    "de": "Mo Di Mi Do Fr Sa So",
    "fr": "lun. mar. mer. jeu. ven. sam. dim.",
    "es": "lun mar mié jue vie sáb dom",
    "it": "lun mar mer gio ven sab dom",
    "nl": "ma di wo do vr za zo",
    "pl": "pon wt śr czw pt sob niedz",
}
NAME = {"en": "Name", "de": "Mitarbeiter", "fr": "Nom", "es": "Nombre", "it": "Nome"}
SHIFTS = (
    ShiftType("F", "Früh", time(6), time(14), 7.5),
    ShiftType("S", "Spät", time(13, 30), time(21, 30), 7.5),
    ShiftType("N", "Nacht", time(21), time(6, 30), 9),
    ShiftType("LD", "Long day", time(7), time(19, 30), 11.5),
)
CODES = (OwnCode("MAT", "annual"), OwnCode("U", "AL"), OwnCode("frei", "off"))
PAID = {x.code: x.hours for x in SHIFTS}


def month_ward(start, nurses=6):
    staff = tuple(
        Nurse(f"n{n}", f"Nurse {'ABCDEFGHIJ'[n]}é", "Senior" if n < 2 else "Junior", hours=30)
        for n in range(nurses)
    )
    grades = ("Senior", "Junior")
    return Ward("Test", start, grades, staff, (), shifts=SHIFTS, days="month", codes=CODES)


def random_cells(rng, ward, lead=0):
    """Each nurse's codes, from `lead` dates before the month."""
    days = lead + ward.days_from(ward.start)
    choices = [*PAID, *PAID, "-", "-", "-", "AL", "MAT"]
    return {x.id: rng.choices(choices, k=days) for x in ward.nurses}


class Layout:
    """One ward's habits, drawn at random."""

    def __init__(self, rng, ward, kind):
        self.rng, self.ward, self.kind = rng, ward, kind
        self.language = rng.choice(list(MONTHS))
        self.numbered = kind != "list" and rng.random() < 0.6
        self.lead = rng.choice([0, 0, 3, 6]) if kind != "list" else 0
        self.off, self.case = (
            rng.choice([None, " ", "-", "off", "frei"]),
            rng.choice([str, str.lower]),
        )
        self.naming = rng.choice(
            [str, str.upper, "{} ".format, lambda x: ", ".join(x.split()[::-1])]
        )
        self.date_form = rng.choice(["cell", "iso", "digits", "words", "weekday"])
        self.dates = [
            ward.start + timedelta(x) for x in range(-self.lead, ward.days_from(ward.start))
        ]

    def maybe(self, *entries):
        return list(entries) * (self.rng.random() < 0.5)

    def month(self, day):
        return MONTHS[self.language].split()[day.month - 1]

    def weekday(self, day):
        return WEEKDAYS[self.language].split()[day.weekday()]

    def date(self, day):
        if self.numbered:
            return day.day
        words = f"{day.day} {self.month(day)} {day.year}"
        forms = {"iso": str(day), "digits": f"{day:%d.%m.%Y}", "words": words}
        return (forms | {"weekday": f"{self.weekday(day)} {words}"}).get(self.date_form, day)

    def code(self, code):
        return self.off if code == "-" else self.case({"AL": "U"}.get(code, code))

    def title(self):
        start = self.ward.start
        month = f"{self.month(start)} {start.year}"
        titles = [[month], [f"Ward 7 rota, {month}"], ["Rota", month], [f"{start:%m/%Y}"], [start]]
        return [self.rng.choice(titles), *self.maybe([])] if self.numbered else self.maybe(["Rota"])

    def table(self, cells):
        if self.kind == "list":
            return self.title() + self.listed(cells)
        grid = self.grid(cells)
        if self.kind == "side":
            width = max(map(len, grid))
            grid = [
                list(x)
                for x in zip(*(row + [None] * (width - len(row)) for row in grid), strict=True)
            ]
        return self.title() + grid

    def grid(self, cells):
        rng, count = self.rng, self.maybe("No.")
        pad, edge = [None] * (len(count) + 1), self.maybe("Total", "Comments")
        heading = rng.choice([NAME.get(self.language), None])
        rows = [[*count, heading, *map(self.date, self.dates), *edge]]
        spell = rng.choice([self.weekday, lambda day: self.weekday(day)[0].upper()])
        for weekdays in self.maybe([*pad, *map(spell, self.dates)]):
            rows.insert(rng.randrange(2), weekdays)
        hours, nurses = self.maybe(rng.choice(["Hours", None])), list(self.ward.nurses)
        rng.shuffle(nurses)
        for number, nurse in enumerate(nurses, 1):
            if number == 3:
                rows += self.maybe([]) + self.maybe(["Team B"])
            own = cells[nurse.id]
            totals = [sum(x in PAID for x in own), "see Sister"][: len(edge)]
            rows.append(
                [*[number] * len(count), self.naming(nurse.name), *map(self.code, own), *totals]
            )
            rows += [[*pad[1:], label, *map(PAID.get, own)] for label in hours]
        on_duty = [sum(x == "F" for x in day) for day in zip(*cells.values(), strict=True)]
        return (
            rows
            + self.maybe([], [*pad[1:], "Total F", *on_duty])
            + self.maybe(["Ask before swapping"])
        )

    def listed(self, cells):
        rng = self.rng
        headings = rng.choice(
            [
                ["Date", "Employee", "Shift"],
                ["Datum", "Name", "Dienst"],
                ["When", "Colleague", "What"],
            ]
        )
        entries = [
            [self.date(day), self.naming(nurse.name), self.code(code), "Ward 7"]
            for nurse in self.ward.nurses
            for day, code in zip(self.dates, cells[nurse.id], strict=True)
            if code != "-"
        ]
        rng.shuffle(entries)
        order = rng.sample(range(4), 4)
        return [[row[x] for x in order] for row in [[*headings, "Unit"], *entries]]


def as_csv(table, delimiter=",", encoding="utf-8", newline="\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=newline).writerows(table)
    return text.getvalue().encode(encoding)


def as_workbook(**tables):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, table in tables.items():
        sheet = book.create_sheet(name)
        for row in table:
            sheet.append([datetime.combine(x, time()) if type(x) is date else x for x in row])
    book.save(content)
    return content.getvalue()


def saved_somehow(rng, table):
    """The file's bytes, and its name."""
    if rng.random() < 0.4:
        return as_workbook(Sheet1=table, Phones=[["Bank office", "2345"]]), "rota.xlsx"
    encodings = ["utf-8", "utf-8-sig", "utf-16"]
    if all(ord(x) < 256 for x in str(table)):
        encodings.append("cp1252")
    return as_csv(
        table, rng.choice(",;\t"), rng.choice(encodings), rng.choice(["\n", "\r\n"])
    ), "rota.csv"
