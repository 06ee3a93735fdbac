"""The workbook's first sheet: the grid, whose colours, totals and cover follow her edits."""

from collections.abc import Iterator

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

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
from offduty.files.roster_writers.lists import asked_for
from offduty.files.roster_writers.sheet_writer import FAINT, HEADING, TITLE, SheetWriter, Style
from offduty.files.spreadsheets.xlsx_cells import SHORT_DAY_FORMAT
from offduty.views import labels as appearance
from offduty.views.sheet_words import (
    CHOICES_SHEET,
    COVER_HEADING,
    GROUPS_HEADING,
    KEY_HEADING,
    NOT_COUNTED,
)
from ward_model.messages.formats import date_name
from ward_model.roster import summary
from ward_model.roster.model import Roster, Row
from ward_model.shifts import OFF, WEEKDAYS, is_weekend
from ward_model.ward.model import Ward

SPARE_ROWS = 2  # for bank nurses whom she adds by hand

_BOX: Style = {"border": 1, "border_color": appearance.RULE}
_CENTRED: Style = _BOX | {"align": "center"}
_TEXT: Style = _BOX | {"shrink": True, "num_format": "@", "align": "left"}
_CODE: Style = _CENTRED | {"bold": True, "font_size": 12}
# The mark is in the cell's format, so that the value is still a plain code.
_UNMET: Style = {
    "num_format": f'@"{appearance.UNMET_MARK}"',
    "border": 2,
    "border_color": appearance.ALARM,
}
_CHANGED: Style = {"italic": True} | {
    f"{side}{part}": value
    for side in ("top", "bottom", "left", "right")
    for part, value in (("", 8), ("_color", appearance.CHANGED))  # medium and dashed
}
_LINE_ABOVE: Style = {"top": 2, "top_color": appearance.INK}
_LINE_BEFORE: Style = {"left": 2, "left_color": appearance.INK}
_ALARM: Style = {"bg_color": appearance.ALARM, "font_color": "#FFFFFF", "bold": True}
_WARNING: Style = {"bg_color": "#FFE2A8"}


class GridSheet:
    def __init__(self, writer: SheetWriter, ward: Ward, roster: Roster) -> None:
        self.writer, self.ward, self.roster = writer, ward, roster
        self.dates, self.pages = roster.dates, appearance.pages(roster)
        self.cover = summary.shown_cover(ward, roster)
        self.asked_for = asked_for(ward, roster)
        self.first_total = FIRST_DAY + len(self.dates)
        self.colours, self.totals = appearance.colours(ward), appearance.totals(ward)
        hours = appearance.HOURS_HEADINGS.values() if ward.shifts else ()
        self.beside = [
            *self.totals,
            *hours,
            *[GROUPS_HEADING] * any(x.row.group for x in summary.cover(ward, roster)),
        ]
        self.last_column = self.first_total + len(self.beside) - 1
        self.cover_row = FIRST_NURSE + len(roster.rows) + SPARE_ROWS
        # Below the cover, so that its formulas do not count them.
        self.others_row = self.cover_row + len(self.cover) + 1
        self.key_row = self.others_row + len(roster.others) + 1
        lines = {row.nurse: row for row in roster.rows}
        self.with_changes = [  # each with her row on the sheet of choices
            (number, lines[nurse.id])
            for number, nurse in enumerate(ward.nurses, 1)
            if nurse.changes and nurse.id in lines
        ]
        self.changed = {(x.nurse, x.date) for x in roster.changes}
        self.notes = {(x.nurse, x.date): appearance.printable(x.text) for x in roster.cell_notes}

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
        self._others()
        self._key()
        self._follow_edits()
        fit_pages(self.writer, self.ward, self.roster, self.key_row, self.beside)

    def _headings(self) -> None:
        put = self.writer.put
        put(TITLE_ROW, NAME, appearance.ward_title(self.ward), TITLE | {"shrink": True}, across=3)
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
                style |= {"bg_color": appearance.WEEKEND_HEADING, "font_color": "#FFFFFF"}
            put(WEEKDAY_ROW, column, WEEKDAYS[day.weekday()][:3], above | style)
            put(DATE_ROW, column, day, below | style | {"num_format": SHORT_DAY_FORMAT})

    def _nurse(self, line: int, row: Row, grade: str, rule: Style) -> None:
        put, text = self.writer.put, _TEXT | rule
        put(
            line,
            NAME,
            appearance.row_label(self.ward, row),
            text | {"font_size": 11, "bold": row.bank, "italic": row.bank},
        )
        put(line, ID, appearance.printable(row.nurse), text | FAINT | {"font_size": 8})
        put(line, GRADE, appearance.printable(grade), text | ({"bold": True} if rule else FAINT))
        for column, (day, code) in enumerate(zip(self.dates, row.shifts, strict=True), FIRST_DAY):
            style = _CODE | self._colours(code or OFF) | rule | self._edge(column)
            if code in (OFF, "") and is_weekend(day):
                style["bg_color"] = appearance.WEEKEND
            if asked := self.asked_for.get((row.nurse, day)):
                style |= _UNMET
            if (row.nurse, day) in self.changed:
                style |= _CHANGED
            if comment := "\n".join(filter(None, [self.notes.get((row.nurse, day)), asked])):
                self.writer.sheet.write_comment(line, column, comment, {"author": "offduty"})
            put(line, column, code, style)
        days = xl_range(line, FIRST_DAY, line, self.first_total - 1)
        for column, codes in enumerate(self.totals.values(), self.first_total):
            formula = "+".join(f'(TRIM({days})="{code}")' for code in codes) or "0"
            style = _CENTRED | ({"bold": True} if len(codes) > 1 else FAINT) | rule
            style |= self._edge(column) | {"num_format": "0" if row.nurse else "0;;"}
            total = sum(code in codes for code in row.shifts)
            self.writer.formula(line, column, f"=SUMPRODUCT(0+{formula})", total, style)
        if self.ward.shifts:
            self._hours(line, row, rule)
        if GROUPS_HEADING in self.beside:
            groups = appearance.printable(
                ", ".join(summary.row_groups(self.ward, row, self.dates[0]))
            )
            put(line, self.last_column, groups, text | FAINT | {"font_size": 8})

    def _hours(self, line: int, row: Row, rule: Style) -> None:
        """Hours worked, due and owed follow her edits."""
        writer, column = self.writer, self.first_total + len(self.totals)
        days, style = (
            xl_range(line, FIRST_DAY, line, self.first_total - 1),
            _CENTRED | rule | {"shrink": True},
        )
        worked, due, owed = appearance.hours_cells(self.ward, self.roster, row).values()
        paid = "+".join(f'{x.paid}*(TRIM({days})="{x.code}")' for x in self.ward.shifts)
        shown: Style = {"bold": True, "num_format": "General" if row.nurse else "General;;"}
        writer.formula(line, column, f"=ROUND(SUMPRODUCT({paid}),2)", worked or 0, style | shown)
        if owed is None:
            writer.put(line, column + 1, None, style)
            writer.put(line, column + 2, None, style)
        else:
            hers, worked_cell = (xl_rowcol_to_cell(line, column + x) for x in (1, 0))
            formula = f"=ROUND({due}-{self._hours_lost(line, row)},2)"
            writer.formula(line, column + 1, formula, due or 0, style | FAINT)
            writer.formula(line, column + 2, f"=ROUND({hers}-{worked_cell},2)", owed, style)

    def _hours_lost(self, line: int, row: Row) -> str:
        """What an absence that is typed over one of her shifts takes off her hours due."""
        code_table, days = (
            self.ward.code_table,
            xl_range(line, FIRST_DAY, line, self.first_total - 1),
        )
        paid = ",".join(
            f"{code_table.shifts[x].paid:g}" if x in code_table.shifts else "0" for x in row.shifts
        )
        first = (
            len(code_table.worked) + 2
        )  # the choices have the shifts, the day off, and then leave
        leave = f"{CHOICES_SHEET}!$A${first}:$A${len(code_table.names)}"
        return f"SUMPRODUCT(ISNUMBER(MATCH(TRIM({days}),{leave},0))*{{{paid}}})"

    def _cover(self) -> None:
        band = HEADING | _BOX | _LINE_ABOVE
        self.writer.put(self.cover_row, NAME, COVER_HEADING, band, across=3)
        for column in range(FIRST_DAY, self.first_total):
            self.writer.put(self.cover_row, column, None, band | {"left": 0, "right": 0})
        for line, row in enumerate(self.cover, self.cover_row + 1):
            everyone = row.is_for_all(self.ward)
            style: Style = {"bold": everyone, "shrink": True}
            if everyone:
                style["bottom_color"] = appearance.INK
            self.writer.put(
                line, NAME, appearance.cover_label(self.ward, row), _BOX | style, across=3
            )
            for index, day in enumerate(self.dates):
                column, asked = FIRST_DAY + index, row.asked(index)
                shade: Style = {"bg_color": appearance.WEEKEND} if is_weekend(day) else {}
                self.writer.formula(
                    line,
                    column,
                    f'={self._on_duty(row, column)}&"{asked}"',
                    f"{row.on_duty[index]}{asked}",
                    _CENTRED | style | shade | self._edge(column),
                )

    def _others(self) -> None:
        for line, other in enumerate(self.roster.others, self.others_row):
            labels = {NAME: other.name, ID: "", GRADE: NOT_COUNTED}
            for column, text in [*labels.items(), *enumerate(other.cells, FIRST_DAY)]:
                style = _TEXT | FAINT | self._edge(column) | ({} if column in labels else _CENTRED)
                self.writer.put(line, column, appearance.printable(text), style)

    def _on_duty(self, row: summary.Cover, column: int) -> str:
        """Its ranges run from heading to heading, so that a row inserted anywhere is counted."""
        codes, grades = (xl_range(DATE_ROW, x, self.cover_row, x) for x in (column, GRADE))
        high_enough = "1"
        if row.grade != self.ward.grades[-1]:
            ranks = range(1, self.ward.grades.index(row.grade) + 2)
            high_enough = "+".join(f"(TRIM({grades})={CHOICES_SHEET}!$B${x})" for x in ranks)
        tests = ["+".join(f'(TRIM({codes})="{code}")' for code in row.row.shifts), high_enough]
        if row.row.group:
            groups = xl_range(DATE_ROW, self.last_column, self.cover_row, self.last_column)
            listed = f'","&SUBSTITUTE(TRIM({groups}),", ",",")&","'
            name = f"{CHOICES_SHEET}!$C${self.ward.groups.index(row.row.group) + 1}"
            tests.append(f'ISNUMBER(FIND(LOWER(","&{name}&","),LOWER({listed})))')
        if row.row.nurse:
            own = f"{CHOICES_SHEET}!$D${list(self.ward.nurse_by_id).index(row.row.nurse) + 1}"
            tests.append(f"TRIM({xl_range(DATE_ROW, ID, self.cover_row, ID)})={own}")
        by_columns = f"SUMPRODUCT({'*'.join(f'({test})' for test in tests)})"
        return by_columns + "".join(self._changed_contracts(row, column, tests[0]))

    def _changed_contracts(self, row: summary.Cover, column: int, on_shift: str) -> Iterator[str]:
        """What to add or take off for each nurse who no longer counts as her grade column says."""
        ward, first, day = self.ward, self.dates[0], self.dates[column - FIRST_DAY]
        ids = xl_range(DATE_ROW, ID, self.cover_row, ID)
        for number, line in self.with_changes:
            was, now = (summary.counts_for(ward, line, row.row, x) for x in (first, day))
            if was != now:
                is_hers = f"TRIM({ids})={CHOICES_SHEET}!$D${number}"
                yield f"{'+' if now else '-'}SUMPRODUCT(({on_shift})*({is_hers}))"

    def _key(self) -> None:
        small: Style = {"font_size": 8, "text_wrap": True}
        self.writer.put(self.key_row, NAME, KEY_HEADING, small | FAINT, across=3)
        for page in self.pages:
            if not (across := len(page) // len(self.colours)):
                key = ", ".join(f"{x} = {appearance.meaning(self.ward, x)}" for x in self.colours)
                self.writer.put(self.key_row, FIRST_DAY + page[0], key, small, len(page))
                continue
            for index, code in enumerate(self.colours):
                text = f"{code} = " + appearance.meaning(self.ward, code, between="\n")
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
        weekend = self._colours(OFF) | {"bg_color": appearance.WEEKEND}
        self.writer.highlight(codes, f"=WEEKDAY({day},2)>5", weekend)
        self.writer.highlight(codes, f"=ISTEXT({cell})", self._colours(OFF))

        count = xl_rowcol_to_cell(self.cover_row + 1, FIRST_DAY)
        slash = f'FIND("/",{count})'
        short = f"=VALUE(LEFT({count},{slash}-1))<VALUE(MID({count},{slash}+1,9))"
        if self.cover and all(
            x.row.is_hard and not any(y is not None for y in x.most) for x in self.cover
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
        for line, row in enumerate(self.cover, self.cover_row + 1):
            limits: dict[tuple[int, int | None], list[int]] = {}
            for column, pair in enumerate(zip(row.needed, row.most, strict=True), FIRST_DAY):
                limits.setdefault(pair, []).append(column)
            for (least, most), columns in limits.items():
                cell = xl_rowcol_to_cell(line, columns[0])
                count = f'VALUE(LEFT({cell},FIND("/",SUBSTITUTE({cell},"\u2264","/"))-1))'
                test = f"=OR({count}<{least},{'FALSE' if most is None else f'{count}>{most}'})"
                cells = " ".join(xl_rowcol_to_cell(line, column) for column in columns)
                area, style = (
                    (line, columns[0], line, columns[0]),
                    _ALARM if row.row.is_hard else _WARNING,
                )
                self.writer.highlight(area, test, style, cells)

    def _colours(self, code: str) -> Style:
        return {"bg_color": self.colours[code].fill, "font_color": self.colours[code].ink}

    def _edge(self, column: int) -> Style:
        """A heavy line before each week, and before the totals."""
        is_day = FIRST_DAY <= column < self.first_total
        starts = is_day and appearance.starts_week(self.roster, column - FIRST_DAY)
        return _LINE_BEFORE if starts or column == self.first_total else {}
