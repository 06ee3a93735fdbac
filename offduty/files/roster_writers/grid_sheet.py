"""The workbook's first sheet: the grid, whose colours, totals and cover follow her edits."""

from itertools import count

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from offduty.files.roster_writers.grid_formulas import GridFormulas
from offduty.files.roster_writers.grid_layout import (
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
from offduty.files.roster_writers.sheet_writer import FAINT, HEADING, TITLE, SheetWriter, Style
from offduty.files.spreadsheets.xlsx_cells import SHORT_DAY_FORMAT
from offduty.views import colours, grid
from offduty.views.grid import NurseLine
from offduty.views.labels import UNMET_MARK, meaning, printable, ward_title
from offduty.views.roster import RosterView
from offduty.views.sheet_words import (
    CHOICES_SHEET,
    COVER_HEADING,
    GROUPS_HEADING,
    KEY_HEADING,
    NOT_COUNTED,
)
from ward_model.messages.formats import date_name
from ward_model.roster.model import Row
from ward_model.shifts import OFF, WEEKDAYS, is_weekend
from ward_model.ward.demand import needs_of

SPARE_ROWS = 2  # for bank nurses whom she adds by hand

_BOX: Style = {"border": 1, "border_color": colours.RULE}
_CENTRED: Style = _BOX | {"align": "center"}
_TEXT: Style = _BOX | {"shrink": True, "num_format": "@", "align": "left"}
_CODE: Style = _CENTRED | {"bold": True, "font_size": 12}
# The mark is in the cell's format, so that the value is still a plain code.
_UNMET: Style = {
    "num_format": f'@"{UNMET_MARK}"',
    "border": 2,
    "border_color": colours.ALARM,
}
_CHANGED: Style = {"italic": True} | {
    f"{side}{part}": value
    for side in ("top", "bottom", "left", "right")
    for part, value in (("", 8), ("_color", colours.CHANGED))  # medium and dashed
}
_LINE_ABOVE: Style = {"top": 2, "top_color": colours.INK}
_LINE_BEFORE: Style = {"left": 2, "left_color": colours.INK}
_ALARM: Style = {"bg_color": colours.ALARM, "font_color": "#FFFFFF", "bold": True}
_WARNING: Style = {"bg_color": "#FFE2A8"}


class GridSheet:
    def __init__(self, writer: SheetWriter, view: RosterView) -> None:
        self.writer, self.view = writer, view
        ward, roster = self.ward, self.roster = view.ward, view.roster
        self.dates, self.pages, self.cover = roster.dates, grid.pages(roster), view.cover
        self.colours, self.totals = colours.code_colours(ward), grid.totals(ward)
        self.beside = [*self.totals, *view.hours_headings.values()]
        if any(need.row.group for need in needs_of(ward, roster.dates)):
            self.beside.append(GROUPS_HEADING)
        self.first_total = FIRST_DAY + roster.days
        self.last_column = self.first_total + len(self.beside) - 1
        self.cover_row = FIRST_NURSE + len(roster.rows) + SPARE_ROWS
        # Below the cover, so that its formulas do not count them.
        self.others_row = self.cover_row + len(self.cover) + 1
        self.key_row = self.others_row + len(roster.others) + 1
        self.formulas = GridFormulas(ward, roster, self.cover_row, self.last_column)

    def write(self) -> None:
        self._headings()
        spare = [NurseLine(Row("", "", ("",) * self.roster.days)) for _ in range(SPARE_ROWS)]
        numbers = count(FIRST_NURSE)
        for lines in (*self.view.grades.values(), spare):
            for line in lines:
                self._nurse(next(numbers), line, _LINE_ABOVE if line is lines[0] else {})
        self._cover()
        self._others()
        self._key()
        self._follow_edits()
        fit_pages(self.writer, self.view, self.key_row, self.beside)

    def _headings(self) -> None:
        put = self.writer.put
        put(TITLE_ROW, NAME, ward_title(self.ward), TITLE | {"shrink": True}, across=3)
        for page in self.pages:
            first, last = (date_name(self.dates[day]) for day in (page[0], page[-1]))
            style: Style = {"font_size": 12, "shrink": True, "align": "right"}
            put(TITLE_ROW, FIRST_DAY + page[0], f"Off-duty, {first} to {last}", style, len(page))
        above, below = HEADING | _BOX | {"bottom": 0}, HEADING | _BOX | {"top": 0}
        headings = {NAME: "Nurse", ID: "ID", GRADE: "Grade"}
        for column, heading in [*headings.items(), *enumerate(self.beside, self.first_total)]:
            style = {} if column in headings else {"align": "center", "shrink": True}
            put(WEEKDAY_ROW, column, None, above | self._edge(column))
            put(DATE_ROW, column, heading, below | style | self._edge(column))
        size = 10 if self.roster.weeks == 1 else 8
        for column, day in enumerate(self.dates, FIRST_DAY):
            style = {"align": "center", "shrink": True, "font_size": size} | self._edge(column)
            if is_weekend(day):
                style |= {"bg_color": colours.WEEKEND_HEADING, "font_color": "#FFFFFF"}
            put(WEEKDAY_ROW, column, WEEKDAYS[day.weekday()][:3], above | style)
            put(DATE_ROW, column, day, below | style | {"num_format": SHORT_DAY_FORMAT})

    def _nurse(self, number: int, line: NurseLine, rule: Style) -> None:
        put, text, row, view = self.writer.put, _TEXT | rule, line.row, self.view
        name: Style = {"font_size": 11, "bold": row.bank, "italic": row.bank}
        put(number, NAME, line.label, text | name)
        put(number, ID, printable(row.nurse), text | FAINT | {"font_size": 8})
        put(number, GRADE, line.grade, text | ({"bold": True} if rule else FAINT))
        for column, (day, code) in enumerate(zip(self.dates, row.shifts, strict=True), FIRST_DAY):
            style = _CODE | self._colours(code or OFF) | rule | self._edge(column)
            if code in (OFF, "") and is_weekend(day):
                style["bg_color"] = colours.WEEKEND
            if asked := view.asked_for.get((row.nurse, day)):
                style |= _UNMET
            if (row.nurse, day) in view.changed_cells:
                style |= _CHANGED
            if comment := "\n".join(filter(None, [view.cell_notes.get((row.nurse, day)), asked])):
                self.writer.sheet.write_comment(number, column, comment, {"author": "offduty"})
            put(number, column, code, style)
        for column, codes in enumerate(self.totals.values(), self.first_total):
            style = _CENTRED | ({"bold": True} if len(codes) > 1 else FAINT) | rule
            style |= self._edge(column) | {"num_format": "0" if row.nurse else "0;;"}
            total = sum(code in codes for code in row.shifts)
            self.writer.formula(number, column, self.formulas.total(number, codes), total, style)
        if view.hours_headings:
            self._hours(number, row, rule)
        if GROUPS_HEADING in self.beside:
            put(number, self.last_column, line.groups, text | FAINT | {"font_size": 8})

    def _hours(self, number: int, row: Row, rule: Style) -> None:
        """Hours worked, due and owed follow her edits."""
        writer, column = self.writer, self.first_total + len(self.totals)
        style, hours = _CENTRED | rule | {"shrink": True}, self.view.hours.get(row.nurse, {})
        worked, due, owed = (hours.get(name) for name in self.view.hours_headings)
        shown: Style = {"bold": True, "num_format": "General" if row.nurse else "General;;"}
        writer.formula(number, column, self.formulas.worked(number), worked or 0, style | shown)
        if due is None or owed is None:
            writer.put(number, column + 1, None, style)
            writer.put(number, column + 2, None, style)
        else:
            formula = self.formulas.due(number, row, due)
            writer.formula(number, column + 1, formula, due or 0, style | FAINT)
            cells = (xl_rowcol_to_cell(number, column + 1), xl_rowcol_to_cell(number, column))
            writer.formula(number, column + 2, f"=ROUND({'-'.join(cells)},2)", owed, style)

    def _cover(self) -> None:
        band = HEADING | _BOX | _LINE_ABOVE
        self.writer.put(self.cover_row, NAME, COVER_HEADING, band, across=3)
        for column in range(FIRST_DAY, self.first_total):
            self.writer.put(self.cover_row, column, None, band | {"left": 0, "right": 0})
        for number, line in enumerate(self.cover, self.cover_row + 1):
            style: Style = {"bold": line.is_for_all, "shrink": True}
            if line.is_for_all:
                style["bottom_color"] = colours.INK
            self.writer.put(number, NAME, line.label, _BOX | style, across=3)
            for index, day in enumerate(self.dates):
                column = FIRST_DAY + index
                formula = (
                    f'={self.formulas.on_duty(line.counts, column, day)}&"{line.asked[index]}"'
                )
                shade: Style = {"bg_color": colours.WEEKEND} if is_weekend(day) else {}
                cell_style = _CENTRED | style | shade | self._edge(column)
                self.writer.formula(number, column, formula, line.cells[index], cell_style)

    def _others(self) -> None:
        for number, other in enumerate(self.roster.others, self.others_row):
            labels = {NAME: other.name, ID: "", GRADE: NOT_COUNTED}
            for column, text in [*labels.items(), *enumerate(other.cells, FIRST_DAY)]:
                style = _TEXT | FAINT | self._edge(column) | ({} if column in labels else _CENTRED)
                self.writer.put(number, column, printable(text), style)

    def _key(self) -> None:
        small: Style = {"font_size": 8, "text_wrap": True}
        self.writer.put(self.key_row, NAME, KEY_HEADING, small | FAINT, across=3)
        for page in self.pages:
            if not (across := len(page) // len(self.colours)):
                key = ", ".join(f"{code} = {meaning(self.ward, code)}" for code in self.colours)
                self.writer.put(self.key_row, FIRST_DAY + page[0], key, small, len(page))
                continue
            for index, code in enumerate(self.colours):
                text = f"{code} = " + meaning(self.ward, code, between="\n")
                column = FIRST_DAY + page[0] + index * across
                self.writer.put(
                    self.key_row, column, text, _CENTRED | small | self._colours(code), across
                )

    def _follow_edits(self) -> None:
        sheet, last = self.writer.sheet, self.cover_row - 1
        codes = (FIRST_NURSE, FIRST_DAY, last, self.first_total - 1)
        cell = f"TRIM({xl_rowcol_to_cell(FIRST_NURSE, FIRST_DAY)})"
        day = xl_rowcol_to_cell(DATE_ROW, FIRST_DAY, row_abs=True)
        for code in [code for code in self.colours if code != OFF]:
            self.writer.highlight(codes, f'={cell}="{code}"', self._colours(code))
        weekend = self._colours(OFF) | {"bg_color": colours.WEEKEND}
        self.writer.highlight(codes, f"=WEEKDAY({day},2)>5", weekend)
        self.writer.highlight(codes, f"=ISTEXT({cell})", self._colours(OFF))

        first = xl_rowcol_to_cell(self.cover_row + 1, FIRST_DAY)
        slash = f'FIND("/",{first})'
        short = f"=VALUE(LEFT({first},{slash}-1))<VALUE(MID({first},{slash}+1,9))"
        if self.cover and all(
            line.counts.row.is_hard and set(line.counts.most) == {None} for line in self.cover
        ):
            counts = (self.cover_row + 1, FIRST_DAY, self.others_row - 1, self.first_total - 1)
            self.writer.highlight(counts, short, _ALARM)
        else:
            self._mark_each_row()

        for area, column, choices, cure in (
            (codes, "A", self.colours, f"Use one of: {', '.join(self.colours)}."[:255]),
            ((FIRST_NURSE, GRADE, last, GRADE), "B", self.ward.grades, "Pick a grade."),
        ):
            source = f"={CHOICES_SHEET}!${column}$1:${column}${len(choices)}"
            sheet.data_validation(
                *area, {"validate": "list", "source": source, "error_message": cure}
            )
        sheet.ignore_errors({"number_stored_as_text": xl_range(FIRST_NURSE, NAME, last, GRADE)})
        sheet.freeze_panes(FIRST_NURSE, FIRST_DAY)

    def _mark_each_row(self) -> None:
        """Where some rows have a most, or are only preferred."""
        for number, line in enumerate(self.cover, self.cover_row + 1):
            counts, limits = line.counts, dict[tuple[int, int | None], list[int]]()
            for column, pair in enumerate(zip(counts.needed, counts.most, strict=True), FIRST_DAY):
                limits.setdefault(pair, []).append(column)
            style = _ALARM if counts.row.is_hard else _WARNING
            for (least, most), columns in limits.items():
                cells = [xl_rowcol_to_cell(number, column) for column in columns]
                on_duty = f'VALUE(LEFT({cells[0]},FIND("/",SUBSTITUTE({cells[0]},"\u2264","/"))-1))'
                test = f"=OR({on_duty}<{least},{'FALSE' if most is None else f'{on_duty}>{most}'})"
                area = (number, columns[0], number, columns[0])
                self.writer.highlight(area, test, style, " ".join(cells))

    def _colours(self, code: str) -> Style:
        return {"bg_color": self.colours[code].fill, "font_color": self.colours[code].ink}

    def _edge(self, column: int) -> Style:
        """A heavy line before each week, and before the totals."""
        is_day = FIRST_DAY <= column < self.first_total
        starts = is_day and grid.starts_week(self.roster, column - FIRST_DAY)
        return _LINE_BEFORE if starts or column == self.first_total else {}
