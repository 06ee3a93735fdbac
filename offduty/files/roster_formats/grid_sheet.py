"""The workbook's first sheet: the grid, whose colours, totals and cover follow her edits."""

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from offduty.files.roster_formats import look
from offduty.files.roster_formats.grid_layout import (
    DATE_ROW,
    FIRST_DAY,
    FIRST_NURSE,
    GRADE,
    ID,
    NAME,
    TITLE_ROW,
    WEEKDAY_ROW,
    fit_pages,
)
from offduty.files.roster_formats.lists import asked_for
from offduty.files.roster_formats.pen import FAINT, HEADING, TITLE, Pen, Style
from offduty.files.roster_formats.sheet_words import CHOICES_SHEET, COVER_HEADING, KEY_HEADING
from offduty.files.spreadsheets.xlsx_cells import SHORT_DAY_FORMAT
from ward_model import summary
from ward_model.roster import Roster, Row
from ward_model.shifts import OFF, SHIFT_CODES, WEEKDAYS, date_name, is_weekend
from ward_model.ward import Ward

SPARE_ROWS = 2  # for bank nurses whom she adds by hand

_BOX: Style = {"border": 1, "border_color": look.RULE}
_CENTRED: Style = _BOX | {"align": "center"}
_TEXT: Style = _BOX | {"shrink": True, "num_format": "@", "align": "left"}
_CODE: Style = _CENTRED | {"bold": True, "font_size": 12}
# The mark is in the cell's format, so that the value is still a plain code.
_UNMET: Style = {"num_format": f'@"{look.UNMET_MARK}"', "border": 2, "border_color": look.ALARM}
_LINE_ABOVE: Style = {"top": 2, "top_color": look.INK}
_LINE_BEFORE: Style = {"left": 2, "left_color": look.INK}
_ALARM: Style = {"bg_color": look.ALARM, "font_color": "#FFFFFF", "bold": True}


class GridSheet:
    def __init__(self, pen: Pen, ward: Ward, roster: Roster) -> None:
        self.pen, self.ward, self.roster = pen, ward, roster
        self.dates, self.pages = roster.dates, look.pages(roster.weeks)
        self.cover = summary.cover(ward, roster)
        self.asked_for = asked_for(ward, roster)
        self.first_total = FIRST_DAY + len(self.dates)
        self.cover_row = FIRST_NURSE + len(roster.rows) + SPARE_ROWS
        self.key_row = self.cover_row + len(self.cover) + 2

    def write(self) -> None:
        self._headings()
        line = FIRST_NURSE
        for grade, rows in summary.rows_by_grade(self.ward, self.roster).items():
            for row in rows:
                self._nurse(line, row, grade, _LINE_ABOVE if row is rows[0] else {})
                line += 1
        for spare in range(line, self.cover_row):
            empty = Row("", "", ("",) * len(self.dates))
            self._nurse(spare, empty, "", _LINE_ABOVE if spare == line else {})
        self._cover()
        self._key()
        self._follow_edits()
        fit_pages(self.pen, self.ward, self.roster, self.key_row)

    def _headings(self) -> None:
        put = self.pen.put
        put(TITLE_ROW, NAME, look.ward_title(self.ward), TITLE | {"shrink": True}, across=3)
        for page in self.pages:
            first, last = (date_name(self.dates[day]) for day in (page[0], page[-1]))
            style: Style = {"font_size": 12, "shrink": True, "align": "right"}
            put(TITLE_ROW, FIRST_DAY + page[0], f"Off-duty, {first} to {last}", style, len(page))
        above, below = HEADING | _BOX | {"bottom": 0}, HEADING | _BOX | {"top": 0}
        headings = {NAME: "Nurse", ID: "ID", GRADE: "Grade"}
        for column, heading in [*headings.items(), *enumerate(look.TOTALS, self.first_total)]:
            style = {} if column in headings else {"align": "center", "shrink": True}
            put(WEEKDAY_ROW, column, None, above | self._edge(column))
            put(DATE_ROW, column, heading, below | style | self._edge(column))
        size = 10 if self.roster.weeks == 1 else 8
        for column, day in enumerate(self.dates, FIRST_DAY):
            style = {"align": "center", "shrink": True, "font_size": size} | self._edge(column)
            if is_weekend(day):
                style |= {"bg_color": look.WEEKEND_HEADING, "font_color": "#FFFFFF"}
            put(WEEKDAY_ROW, column, WEEKDAYS[day.weekday()][:3], above | style)
            put(DATE_ROW, column, day, below | style | {"num_format": SHORT_DAY_FORMAT})

    def _nurse(self, line: int, row: Row, grade: str, rule: Style) -> None:
        put, text = self.pen.put, _TEXT | rule
        put(
            line,
            NAME,
            look.row_label(self.ward, row),
            text | {"font_size": 11, "bold": row.bank, "italic": row.bank},
        )
        put(line, ID, look.printable(row.nurse), text | FAINT | {"font_size": 8})
        put(line, GRADE, look.printable(grade), text | ({"bold": True} if rule else FAINT))
        for column, (day, code) in enumerate(zip(self.dates, row.shifts, strict=True), FIRST_DAY):
            style = _CODE | _colours(code or OFF) | rule | self._edge(column)
            if code in (OFF, "") and is_weekend(day):
                style["bg_color"] = look.WEEKEND
            if asked := self.asked_for.get((row.nurse, day)):
                style |= _UNMET
                self.pen.sheet.write_comment(line, column, asked, {"author": "offduty"})
            put(line, column, code, style)
        days = xl_range(line, FIRST_DAY, line, self.first_total - 1)
        for column, codes in enumerate(look.TOTALS.values(), self.first_total):
            formula = "+".join(f'(TRIM({days})="{code}")' for code in codes)
            style = _CENTRED | ({"bold": True} if len(codes) > 1 else FAINT) | rule
            style |= self._edge(column) | {"num_format": "0" if row.nurse else "0;;"}
            total = sum(code in codes for code in row.shifts)
            self.pen.formula(line, column, f"=SUMPRODUCT(0+{formula})", total, style)

    def _cover(self) -> None:
        band = HEADING | _BOX | _LINE_ABOVE
        self.pen.put(self.cover_row, NAME, COVER_HEADING, band, across=3)
        for column in range(FIRST_DAY, self.first_total):
            self.pen.put(self.cover_row, column, None, band | {"left": 0, "right": 0})
        for line, row in enumerate(self.cover, self.cover_row + 1):
            everyone = row.grade == self.ward.grades[-1]
            style: Style = {"bold": everyone, "shrink": True}
            if everyone:
                style["bottom_color"] = look.INK
            self.pen.put(line, NAME, look.cover_label(self.ward, row), _BOX | style, across=3)
            for index, day in enumerate(self.dates):
                column, needed = FIRST_DAY + index, row.needed[index]
                shade: Style = {"bg_color": look.WEEKEND} if is_weekend(day) else {}
                self.pen.formula(
                    line,
                    column,
                    f'={self._on_duty(row, column)}&"/{needed}"',
                    f"{row.on_duty[index]}/{needed}",
                    _CENTRED | style | shade | self._edge(column),
                )

    def _on_duty(self, row: summary.Cover, column: int) -> str:
        """Its ranges run from heading to heading, so that a row inserted anywhere is counted."""
        codes, grades = (xl_range(DATE_ROW, x, self.cover_row, x) for x in (column, GRADE))
        high_enough = "1"
        if row.grade != self.ward.grades[-1]:
            ranks = range(1, self.ward.grades.index(row.grade) + 2)
            high_enough = "+".join(f"(TRIM({grades})={CHOICES_SHEET}!$B${x})" for x in ranks)
        return f'SUMPRODUCT((TRIM({codes})="{SHIFT_CODES[row.shift]}")*({high_enough}))'

    def _key(self) -> None:
        small: Style = {"font_size": 8, "text_wrap": True}
        self.pen.put(self.key_row, NAME, KEY_HEADING, small | FAINT, across=3)
        for page in self.pages:
            across = len(page) // len(look.COLOURS)
            for index, code in enumerate(look.COLOURS):
                text = f"{code} = " + look.meaning(self.ward, code, between="\n")
                column = FIRST_DAY + page[0] + index * across
                self.pen.put(self.key_row, column, text, _CENTRED | small | _colours(code), across)

    def _follow_edits(self) -> None:
        sheet, last = self.pen.sheet, self.cover_row - 1
        codes = (FIRST_NURSE, FIRST_DAY, last, self.first_total - 1)
        cell = f"TRIM({xl_rowcol_to_cell(FIRST_NURSE, FIRST_DAY)})"
        day = xl_rowcol_to_cell(DATE_ROW, FIRST_DAY, row_abs=True)
        for code in [code for code in look.COLOURS if code != OFF]:
            self.pen.highlight(codes, f'={cell}="{code}"', _colours(code))
        weekend = _colours(OFF) | {"bg_color": look.WEEKEND}
        self.pen.highlight(codes, f"=WEEKDAY({day},2)>5", weekend)
        self.pen.highlight(codes, f"=ISTEXT({cell})", _colours(OFF))

        count = xl_rowcol_to_cell(self.cover_row + 1, FIRST_DAY)
        slash = f'FIND("/",{count})'
        short = f"=VALUE(LEFT({count},{slash}-1))<VALUE(MID({count},{slash}+1,9))"
        counts = (self.cover_row + 1, FIRST_DAY, self.key_row - 2, self.first_total - 1)
        self.pen.highlight(counts, short, _ALARM)

        for area, column, choices, cure in (
            (codes, "A", look.COLOURS, f"Use one of: {', '.join(look.COLOURS)}."),
            ((FIRST_NURSE, GRADE, last, GRADE), "B", self.ward.grades, "Pick a grade."),
        ):
            source = f"={CHOICES_SHEET}!${column}$1:${column}${len(choices)}"
            sheet.data_validation(
                *area, {"validate": "list", "source": source, "error_message": cure}
            )
        sheet.ignore_errors({"number_stored_as_text": xl_range(FIRST_NURSE, NAME, last, GRADE)})
        sheet.freeze_panes(FIRST_NURSE, FIRST_DAY)

    def _edge(self, column: int) -> Style:
        """A heavy line before each week, and before the totals."""
        return _LINE_BEFORE if column >= FIRST_DAY and (column - FIRST_DAY) % 7 == 0 else {}


def _colours(code: str) -> Style:
    return {"bg_color": look.COLOURS[code].fill, "font_color": look.COLOURS[code].ink}
