"""The sheets that have one entry to a row, sorted into entries."""

import re
from dataclasses import replace

from offduty.files.cells import Cell, Serial1904, fold, quoted, whole_number
from offduty.files.dates import read_weekday
from offduty.files.ward_formats.parts.field import Part
from offduty.files.ward_formats.parts.settings import SETTING_FIELDS, SETTINGS
from offduty.files.ward_formats.parts.staff import GRADES, REQUESTS, STAFF
from offduty.files.ward_formats.parts.work import CODES, DEMAND
from offduty.files.ward_formats.raw import RawEntry, RawWard
from offduty.files.ward_formats.weekdays import are_weekdays
from offduty.files.ward_formats.words import NOTHING, WANTS, key
from offduty.files.ward_sheets.table import Table
from offduty.files.ward_sheets.totals import is_total
from ward_model.errors import nearest, suggestion
from ward_model.messages.ward_files import WardSheets
from ward_model.shifts import WEEKDAYS

_MIXED_WEEK = re.compile(
    r"(\d+) ?(?:d|days?)?(?: ?(?:\+|&|and) ?|(?<=[dys]) ?)(\d+) ?(?:n|nights?)?"
)
_SETTINGS = {
    words: field.name for field in SETTING_FIELDS.values() for words in field.spelt.split(", ")
}


def read_table(table: Table, part: Part, raw: RawWard) -> None:
    if part is STAFF:
        _read_staff(table, raw)
    elif part is GRADES:
        _read_grades(table, raw)
    elif part is SETTINGS:
        _read_settings(table, raw)
    else:
        for entry in (_with_spans_by_weekday(table) if part is REQUESTS else table).entries(raw):
            if part is DEMAND:
                _sort_out_week(entry, raw)
            elif part is REQUESTS:
                _sort_out_day(entry, raw)
            for name in ("to", "strength"):  # which JSON needs, but a sheet may leave blank
                if not entry.has(name):
                    entry.cells.pop(name, None)
            raw[part].append(entry)


def _read_staff(table: Table, raw: RawWard) -> None:
    raw.has_staff = True
    if not (raw.kind.has_own_shifts or raw[CODES]) and _works_is_her_own(table):
        table = _without(table, "works")
    # A column of her own may be headed so too, and count the days.
    working_days = _texts(table, "working_days")
    if working_days and not any(map(_names_a_weekday, working_days)):
        table = _without(table, "working_days")
    for entry in table.entries(raw):
        if is_total(entry, raw):
            raw.remark(entry.place, WardSheets.TOTALS())
            continue
        if {key(entry.cell(name).value) for name in ("id", "name")} & {"total", "totals"}:
            raw.remark(entry.place, WardSheets.NOT_TOTALS())
        raw[STAFF].append(entry)
        mixed = entry.cell("mixed")
        if mixed.problem:
            raw.fault(mixed.place, mixed.problem)
        elif fold(mixed.value) not in NOTHING:
            _read_mixed_weeks(entry, mixed, raw)


def _with_spans_by_weekday(table: Table) -> Table:
    """A column of her own may be headed From or To. Ours is blank, or has a date by a weekday."""
    columns = table.columns
    for field in {"from", "to"} & columns.keys():
        rows = (row for row in table.sheet.rows if row.number > table.header.number)
        filled = [row for row in rows if not row.cell(columns[field]).blank]
        is_ours = any(
            re.search(r"\d", row.cell(columns[field]).text)
            and read_weekday(row.cell(columns.get(day, -1)).value) is not None
            for row in filled
            for day in ("date", "weekday")
        )
        if filled and not is_ours:
            table = _without(table, field)
    return table


def _without(table: Table, field: str) -> Table:
    return replace(table, columns={name: at for name, at in table.columns.items() if name != field})


def _texts(table: Table, field: str) -> set[str]:
    rows = (row for row in table.sheet.rows if row.number > table.header.number)
    return {fold(row.cell(table.columns.get(field, -1)).value) for row in rows} - {""}


def _names_a_weekday(text: str) -> bool:
    words = re.findall(r"[^\W\d]+", text[:200])
    return are_weekdays(text) or any(
        nearest(word, WEEKDAYS, 0.7) or are_weekdays(word) for word in words
    )


def _works_is_her_own(table: Table) -> bool:
    """Whether a column headed "Works" names no shift at all, as one of hours or sites would not."""
    cells = _texts(table, "works")
    words = {word for text in cells for word in re.findall(r"[^\W\d]+", text)}
    return any(cells) and not any(nearest(word, WANTS, 0.7) for word in sorted(words)[:100])


def _read_mixed_weeks(entry: RawEntry, cell: Cell, raw: RawWard) -> None:
    for week in re.split(r"[,;]| or ", fold(cell.value).strip(",;")):
        if found := _MIXED_WEEK.fullmatch(week.strip()):
            cells = {"days": Cell(found[1], cell.place), "nights": Cell(found[2], cell.place)}
            entry.items.append(RawEntry(cell.place, cells))
        else:
            raw.fault(cell.place, WardSheets.NOT_A_MIXED_WEEK(value=quoted(week)))


def _read_grades(table: Table, raw: RawWard) -> None:
    """Highest first: by rank or, without that column, from the top down."""
    ranked = []
    ranks: dict[int | None, str] = {}
    for entry in table.entries(raw):
        rank = None
        if "rank" in entry.cells:
            cell = entry.cell("rank")
            rank = raw.read(cell, "the rank: 1 is the highest grade", whole_number, None)
            if rank is not None and rank in ranks:
                raw.fault(cell.place, WardSheets.RANK_TWICE(earlier=ranks[rank], rank=rank))
            ranks[rank] = entry.place
        ranked.append((rank or 0, entry))
    raw[GRADES].extend(entry for _, entry in sorted(ranked, key=lambda pair: pair[0]))


def _sort_out_week(entry: RawEntry, raw: RawWard) -> None:
    """A row of demand is either for every week or for a date, and only then has a cell for one."""
    weekly = any(map(entry.has, WEEKDAYS))
    dated = entry.has("date") or entry.has("count")
    if entry.has("group") or entry.has("most"):
        entry.cells.setdefault("counts", entry.cell(WEEKDAYS[0] if not dated else "count"))
    if weekly and dated:
        raw.fault(entry.place, WardSheets.WEEKLY_AND_DATED())
    if weekly or (not dated and WEEKDAYS[0] in entry.cells):
        entry.cells.pop("date", None)
    else:
        entry.cells["date"] = entry.cell("date")


def _sort_out_day(entry: RawEntry, raw: RawWard) -> None:
    """Either column may hold a date or a weekday. A weekday beside a date must agree with it."""
    both = (entry.cell("date"), entry.cell("weekday"))
    dates = [cell for cell in both if not cell.blank and read_weekday(cell.value) is None]
    weekdays = [cell for cell in both if read_weekday(cell.value) is not None]
    entry.cells.pop("weekday", None)
    entry.cells["date"] = both[0 if "date" in entry.cells else 1]
    if len(dates) == 2 or len({read_weekday(cell.value) for cell in weekdays}) == 2:
        raw.fault(both[1].place, WardSheets.TWO_DAYS())
    if dates and weekdays and not dates[0].problem:
        joined = Serial1904 if isinstance(dates[0].value, Serial1904) else str
        entry.cells["date"] = dates[0]._replace(value=joined(f"{weekdays[0].text} {dates[0].text}"))
    elif dates:
        entry.cells["date"] = dates[0]
    elif weekdays:
        entry.cells["weekday"] = weekdays[0]


def _read_settings(table: Table, raw: RawWard) -> None:
    settings = raw.settings.cells
    for entry in table.entries(raw):
        label, value = entry.cell("setting"), entry.cell("value")
        name = _SETTINGS.get(key(label.value))
        if label.blank:
            if not value.blank:
                raw.fault(label.place, WardSheets.NO_SETTING())
        elif name is None:
            cure = suggestion(label.text, (field.heading for field in SETTING_FIELDS.values()))
            unknown = WardSheets.UNKNOWN_SETTING(value=quoted(label.text), cure=cure)
            raw.fault(label.place, label.problem or unknown)
        elif name in settings:
            raw.fault(label.place, WardSheets.SETTING_TWICE(earlier=settings[name].place))
        else:
            settings[name] = value
