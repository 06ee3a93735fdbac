"""A roster's hours, stage 1's count of them, and its quality, in the terminal."""

from rich.text import Text

from offduty.cli.console import out, plain
from offduty.cli.layout import heading, items, table
from offduty.views.quality import CAPTION, quality_lines
from ward_model.messages.formats import capitalised, figure
from ward_model.roster import summary
from ward_model.roster.hours import hours_of
from ward_model.roster.model import Roster
from ward_model.ward.model import Ward


def show_hours(ward: Ward, roster: Roster) -> None:
    heading("Hours and fairness")
    shares = table(
        "Nurse",
        "Hours\ndue",
        "Hours\nworked",
        "Hours\nowed",
        "Nights",
        "Weekends\noff",
        "Requests\nmet",
    )
    rows = {row.nurse: row for row in roster.rows}
    for share in summary.fairness(ward, roster):
        hours = hours_of(ward, roster, rows[share.nurse.id]).rounded()
        shares.add_row(
            Text(plain(share.nurse.name or share.nurse.id)),
            *("" if x is None else figure(x) for x in hours.values()),
            str(share.nights),
            f"{share.weekends_off} of {share.weeks}",
            f"{share.requests_met} of {share.requests}" if share.requests else "",
        )
    out.print(shares)
    out.print(
        "Hours owed carry forward to the next roster. Below 0, the ward owes her.", style="dim"
    )


def show_quality(ward: Ward, roster: Roster) -> None:
    heading("Quality")
    items(f"{topic}: {words}" for topic, words in quality_lines(ward, roster))
    items([CAPTION], style="dim")


def show_staff_hours(ward: Ward, roster: Roster) -> None:
    from pipeline.reasons.by_period import staff_hours

    if not (counts := staff_hours(ward, roster)):
        return
    heading("Is the staff enough?")
    enough = table("Staff", "Nurses", "Hours\nneeded", "Most that\nthey can work", "Short by")
    for count in counts:
        short = max(count.needed - count.available, 0)
        enough.add_row(
            Text(plain(capitalised(count.who))),
            str(count.nurses),
            *map(figure, (count.needed, count.available)),
            Text(figure(short), "red") if short else "",
        )
    out.print(enough)
