"""A roster in the terminal, within 80 columns."""

from collections import Counter
from collections.abc import Collection, Mapping
from datetime import date
from itertools import cycle, groupby

from rich.table import Table
from rich.text import Text

from offduty.cli.console import out, plain
from offduty.cli.layout import heading, items, table
from offduty.cli.period_view import show_hours, show_quality, show_staff_hours
from pipeline.reasons import bank_reasons
from ward_model import wording
from ward_model.messages.formats import capitalised, date_name, day_name, hours_text
from ward_model.roster import summary
from ward_model.roster.model import Roster
from ward_model.roster.summary import Booking
from ward_model.shifts import OFF, WEEKDAYS
from ward_model.ward.model import Ward

DAY_STYLES = ("bold yellow", "bold cyan", "bold blue", "bold white")
UNMET_MARK = "*"
NARROWEST, LABEL_WIDTH = 60, 30
MOST_CELLS_DRAWN, MOST_BOOKINGS_LISTED = 40_000, 5_000
NO_BREAK = "\N{NO-BREAK SPACE}"


def show_roster(ward: Ward, roster: Roster) -> None:
    out.print(plain(f"{ward.name or 'Roster'}: {wording.period(roster)}"), style="bold")
    cover = summary.shown_cover(ward, roster)
    wishes, unmet = summary.wishes(ward, roster), summary.unmet_requests(ward, roster)
    marked, span = {(x.request.nurse, x.date) for x in unmet}, _days_a_grid(ward, roster, cover)
    is_vast = len(roster.rows) * roster.days > MOST_CELLS_DRAWN
    if is_vast:
        _show_plain_lines(ward, roster)
    for first in () if is_vast else range(0, roster.days, span):
        out.print()
        grid = _grid(ward, roster, range(roster.days)[first : first + span], cover, marked)
        # A narrower terminal wraps the lines, where Rich would squeeze the names out.
        grid.width = NARROWEST if out.width < NARROWEST else None
        out.print(grid, crop=False)
    used = {code for row in roster.rows for code in row.shifts}
    key = [f"{code} {name}" for code, name in ward.code_table.names.items() if code in used]
    items(["  ".join(x.replace(" ", NO_BREAK) for x in [*key, f"{UNMET_MARK} unmet"])], 0, "dim")

    show_staff_hours(ward, roster)
    show_bank(roster, bank_reasons(ward, roster))
    if wishes:
        heading(f"Requests met: {len(wishes) - len(unmet)} of {len(wishes)}")
        items(wording.unmet_text(ward, wish) for wish in unmet)
    if quick := summary.quick_returns(roster):
        heading(f"Quick returns (a late, then an early): {len(quick)}")
        if ward.rules.quick_returns != "allow":
            items(f"{summary.row_name(ward, row)} on {day_name(day)}" for row, day in quick)
    if ward.shifts:
        show_hours(ward, roster)
    elif roster.weeks > 1:
        heading("Fairness")
        out.print(_fairness(ward, roster))
    show_quality(ward, roster)
    out.print()
    out.print(wording.verdict(roster))


def show_bank(roster: Roster, reasons: Mapping[Booking, str]) -> None:
    hours = f" ({hours_text(roster.bank_hours)})" if roster.bank_hours else ""
    heading(f"Bank shifts to book: {len(reasons) or 'none'}{hours}")
    if len(reasons) > MOST_BOOKINGS_LISTED:
        roles = Counter(f"{x.shift}: {wording.role_text(x)}" for x in reasons)
        items(f"{count:,} of {role}" for role, count in roles.items())
        items(["The roster's workbook lists each, with its reason."], style="dim")
        return
    for reason, bookings in groupby(reasons, reasons.__getitem__):
        items(f"{day_name(x.date)}, {x.shift}: {wording.role_text(x)}" for x in bookings)
        items([reason], indent=4, style="dim")


def _show_plain_lines(ward: Ward, roster: Roster) -> None:
    """A line for each nurse. Drawing tables of this size would take minutes."""
    codes = {code: plain(code) for code in ward.code_table.names}
    for row in roster.rows:
        line = " ".join(map(codes.__getitem__, row.shifts))
        out.out(f"{plain(summary.row_name(ward, row))}: {line}", highlight=False)


def _days_a_grid(ward: Ward, roster: Roster, cover: list[summary.Cover]) -> int:
    """A week or, on a period ward, as many as the terminal has room for."""
    cells = [f"{x.on_duty[day]}{x.asked(day)}" for x in cover for day in range(roster.days)]
    widest = max(4, *map(len, cells), *(len(code) + 1 for code in ward.code_table.names)) + 1
    return 7 * max(1, (out.width - LABEL_WIDTH) // (7 * widest) if ward.shifts else 1)


def _grid(
    ward: Ward,
    roster: Roster,
    days: range,
    cover: list[summary.Cover],
    unmet: Collection[tuple[str, date]],
) -> Table:
    dates, code_table = roster.dates, ward.code_table
    grid = table(
        f"{'From' if ward.shifts else 'Week of'}\n{date_name(dates[days[0]])}",
        *(f"{WEEKDAYS[dates[day].weekday()][:3]} \n{dates[day].day} " for day in days),
    )
    styles = dict(
        zip(
            (x for x in code_table.worked if x not in code_table.nights),
            cycle(DAY_STYLES),
            strict=False,
        )
    )
    styles |= (
        dict.fromkeys(code_table.nights, "bold magenta")
        | dict.fromkeys(code_table.sick, "red")
        | {OFF: "dim"}
    )
    for grade, rows in summary.rows_by_grade(ward, roster).items():
        grid.add_row(Text(plain(grade), "bold"))
        for row in rows:
            if row.bank and {row.shifts[day] for day in days} == {OFF}:
                continue
            cells = (
                Text(
                    row.shifts[day]
                    + (UNMET_MARK if (row.nurse, dates[day]) in unmet else NO_BREAK),
                    styles.get(row.shifts[day], "green"),
                )
                for day in days
            )
            grid.add_row(Text(f" {plain(summary.row_name(ward, row))}"), *cells)
    if roster.others:
        grid.add_row(Text("Not counted", "bold"))
    for other in roster.others:
        texts = (Text(plain(other.cells[day])[:3] + NO_BREAK, "dim") for day in days)
        grid.add_row(Text(f" {plain(other.name)}"), *texts)
    grid.add_row(Text("Cover: on duty/needed", "bold"))
    for own in cover:
        shifts = "/".join(own.row.shifts) if ward.shifts else capitalised(own.shift)
        counts = (
            Text(f"{own.on_duty[day]}{own.asked(day)}", "red" * own.is_broken(day)) for day in days
        )
        grid.add_row(Text(plain(f" {shifts}, {wording.cover_who(ward, own)}")), *counts)
    return grid


def _fairness(ward: Ward, roster: Roster) -> Table:
    shares = table(
        "Nurse",
        "Contract\ndays/nights",
        "Weeks of\nnights",
        "Nights (of\nher most)",
        "Weekends\noff",
        "Requests\nmet",
    )
    for share in summary.fairness(ward, roster):
        nurse = share.nurse
        of_most = "" if share.night_share is None else f" ({share.night_share:.0%})"
        shares.add_row(
            Text(plain(nurse.name or nurse.id)),
            f"{nurse.days}/{nurse.nights}{' mixed' * bool(nurse.mixed)}",
            str(share.night_weeks),
            f"{share.nights}{of_most}",
            f"{share.weekends_off} of {share.weeks}",
            f"{share.requests_met} of {share.requests}" if share.requests else "",
        )
    return shares
