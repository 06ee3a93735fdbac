"""A roster in the terminal, within 80 columns."""

from collections import Counter
from collections.abc import Mapping
from itertools import cycle, groupby

from rich.table import Table
from rich.text import Text

from offduty.cli.console import out, plain
from offduty.cli.layout import heading, items, table
from offduty.views.labels import UNMET_MARK
from offduty.views.quality import CAPTION
from offduty.views.roster import RosterView
from offduty.views.sheet_words import NOT_COUNTED
from ward_model import wording
from ward_model.messages.formats import capitalised, date_name, day_name, figure, hours_text
from ward_model.roster.model import Roster
from ward_model.roster.summary import Booking, Share, quick_returns, row_name
from ward_model.shifts import OFF, WEEKDAYS
from ward_model.ward.codes import CodeTable

DAY_STYLES = ("bold yellow", "bold cyan", "bold blue", "bold white")
NARROWEST, LABEL_WIDTH = 60, 30
MOST_CELLS_DRAWN, MOST_BOOKINGS_LISTED = 40_000, 5_000
NO_BREAK = "\N{NO-BREAK SPACE}"


def show_roster(view: RosterView) -> None:
    ward, roster = view.ward, view.roster
    out.print(plain(f"{ward.name or 'Roster'}: {wording.period(roster)}"), style="bold")
    if len(roster.rows) * roster.days > MOST_CELLS_DRAWN:
        _show_plain_lines(view)
    else:
        _show_grids(view)
    used = {code for row in roster.rows for code in row.shifts}
    key = [f"{code} {name}" for code, name in ward.code_table.names.items() if code in used]
    key.append(f"{UNMET_MARK} unmet")
    items(["  ".join(entry.replace(" ", NO_BREAK) for entry in key)], 0, "dim")

    show_posts(view)
    show_staffing(view)
    show_bank(roster, view.bank_reasons)
    if asked := view.request_count:
        heading(f"Requests met: {asked - len(view.unmet)} of {asked}")
        items(wording.unmet_text(ward, wish) for wish in view.unmet)
    if quick := quick_returns(roster):
        heading(f"Quick returns (a late, then an early): {len(quick)}")
        if ward.rules.quick_returns != "allow":
            items(f"{row_name(ward, row)} on {day_name(day)}" for row, day in quick)
    if view.hours_headings:
        show_hours(view)
    elif roster.weeks > 1:
        _show_nights(view)
    show_quality(view)
    out.print()
    out.print(wording.verdict(roster))


def show_posts(view: RosterView) -> None:
    if not view.post_cells:
        return
    heading("Posts")
    if len(view.holders) > MOST_BOOKINGS_LISTED:
        items(["The roster's workbook names who holds each."], style="dim")
        return
    for day, cells in view.post_cells.items():
        columns = zip(view.post_columns, cells, strict=True)
        held = (f"{column.heading}: {', '.join(names)}" for column, names in columns if names)
        items([f"{day_name(day)}. {'; '.join(held)}"])


def show_staffing(view: RosterView) -> None:
    if not view.staffing:
        return
    heading("Is the staff enough?")
    enough = table("Staff", "Nurses", "Hours\nneeded", "Most that\nthey can work", "Short by")
    for count in view.staffing:
        short = max(count.needed - count.available, 0)
        enough.add_row(
            Text(plain(capitalised(count.who))),
            str(count.nurses),
            *map(figure, (count.needed, count.available)),
            Text(figure(short), "red") if short else "",
        )
    out.print(enough)


def show_bank(roster: Roster, reasons: Mapping[Booking, str]) -> None:
    def role(booking: Booking) -> str:
        return f"{booking.shift}: {wording.role_text(booking)}"

    hours = f" ({hours_text(roster.bank_hours)})" if roster.bank_hours else ""
    heading(f"Bank shifts to book: {len(reasons) or 'none'}{hours}")
    if len(reasons) > MOST_BOOKINGS_LISTED:
        items(f"{count:,} of {name}" for name, count in Counter(map(role, reasons)).items())
        items(["The roster's workbook lists each, with its reason."], style="dim")
        return
    for reason, bookings in groupby(reasons, reasons.__getitem__):
        items(f"{day_name(booking.date)}, {role(booking)}" for booking in bookings)
        items([reason], indent=4, style="dim")


def show_hours(view: RosterView) -> None:
    heading("Hours and fairness")
    shares = _shares_table("Hours\ndue", "Hours\nworked", "Hours\nowed", "Nights")
    for share in view.shares:
        hours = view.hours[share.nurse.id].values()
        cells = ("" if value is None else figure(value) for value in hours)
        _add_share(shares, share, *cells, str(share.nights))
    out.print(shares)
    out.print(
        "Hours owed carry forward to the next roster. Below 0, the ward owes her.", style="dim"
    )


def show_quality(view: RosterView) -> None:
    heading("Quality")
    items(f"{topic}: {words}" for topic, words in view.quality_lines)
    items([CAPTION], style="dim")


def _show_nights(view: RosterView) -> None:
    heading("Fairness")
    shares = _shares_table("Contract\ndays/nights", "Weeks of\nnights", "Nights (of\nher most)")
    for share in view.shares:
        contract = f"{share.nurse.days}/{share.nurse.nights}{' mixed' if share.nurse.mixed else ''}"
        of_most = "" if share.night_share is None else f" ({share.night_share:.0%})"
        _add_share(shares, share, contract, str(share.night_weeks), f"{share.nights}{of_most}")
    out.print(shares)


def _shares_table(*headings: str) -> Table:
    return table("Nurse", *headings, "Weekends\noff", "Requests\nmet")


def _add_share(shares: Table, share: Share, *cells: str) -> None:
    shares.add_row(
        Text(plain(share.nurse.name or share.nurse.id)),
        *cells,
        f"{share.weekends_off} of {share.weeks}",
        f"{share.requests_met} of {share.requests}" if share.requests else "",
    )


def _show_plain_lines(view: RosterView) -> None:
    """A line for each nurse. Drawing tables of this size would take minutes."""
    codes = {code: plain(code) for code in view.ward.code_table.names}
    for row in view.roster.rows:
        line = " ".join(map(codes.__getitem__, row.shifts))
        out.out(f"{plain(row_name(view.ward, row))}: {line}", highlight=False)


def _show_grids(view: RosterView) -> None:
    """Each has a week or, on a period ward, as many as the terminal has room for."""
    days, span = range(view.roster.days), view.ward.kind.step
    if view.ward.kind.has_own_shifts:
        cells = (len(cell) for line in view.cover for cell in line.cells)
        widest = max(4, *cells, *(len(code) + 1 for code in view.ward.code_table.names)) + 1
        span = 7 * max(1, (out.width - LABEL_WIDTH) // (7 * widest))
    for first in days[::span]:
        out.print()
        grid = _grid(view, days[first : first + span])
        # A narrower terminal wraps the lines, where Rich would squeeze the names out.
        grid.width = NARROWEST if out.width < NARROWEST else None
        out.print(grid, crop=False)


def _grid(view: RosterView, days: range) -> Table:
    ward, roster, dates = view.ward, view.roster, view.roster.dates
    styles, has_own_shifts = _styles(ward.code_table), ward.kind.has_own_shifts
    grid = table(
        f"{'From' if has_own_shifts else 'Week of'}\n{date_name(dates[days[0]])}",
        *(f"{WEEKDAYS[dates[day].weekday()][:3]} \n{dates[day].day} " for day in days),
    )
    for grade, lines in view.grades.items():
        grid.add_row(Text(plain(grade), "bold"))
        for row in (line.row for line in lines):
            if row.bank and {row.shifts[day] for day in days} == {OFF}:
                continue
            cells = []
            for day in days:
                mark = UNMET_MARK if (row.nurse, dates[day]) in view.asked_for else NO_BREAK
                cells.append(Text(row.shifts[day] + mark, styles.get(row.shifts[day], "green")))
            grid.add_row(Text(f" {plain(row_name(ward, row))}"), *cells)
    if roster.others:
        grid.add_row(Text(NOT_COUNTED, "bold"))
    for other in roster.others:
        texts = (Text(plain(other.cells[day])[:3] + NO_BREAK, "dim") for day in days)
        grid.add_row(Text(f" {plain(other.name)}"), *texts)
    grid.add_row(Text("Cover: on duty/needed", "bold"))
    for line in view.cover:
        cover = line.counts
        shifts = "/".join(cover.row.shifts) if has_own_shifts else capitalised(cover.shift)
        counts = (Text(line.cells[day], "red" if line.broken[day] else "") for day in days)
        grid.add_row(Text(plain(f" {shifts}, {line.who}")), *counts)
    return grid


def _styles(code_table: CodeTable) -> dict[str, str]:
    day_shifts = (code for code in code_table.worked if code not in code_table.nights)
    return (
        dict(zip(day_shifts, cycle(DAY_STYLES), strict=False))
        | dict.fromkeys(code_table.nights, "bold magenta")
        | dict.fromkeys(code_table.sick, "red")
        | {OFF: "dim"}
    )
