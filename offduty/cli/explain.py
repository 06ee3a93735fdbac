"""The `explain` command."""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from offduty.cli import options
from offduty.cli.answers import NO_ANSWERS, SheetAnswers, taking_answers
from offduty.cli.console import progress_line
from ward_model.messages.formats import day_name
from ward_model.roster.model import Roster
from ward_model.solving.deadline import NEVER, Deadline
from ward_model.ward.model import Ward

if TYPE_CHECKING:
    from offduty.views.roster import RosterView
    from pipeline.explain import Explanation


@taking_answers
def explain(
    ward_file: options.WardFile,
    roster_file: options.RosterFile,
    strength: Annotated[
        int, typer.Option(min=1, max=5, help="Explain unmet requests this strong or stronger.")
    ] = 4,
    as_json: options.AsJson = False,
    answers: SheetAnswers = NO_ANSWERS,
) -> None:
    """Say why a roster has its bank shifts, its unmet requests and its cost."""
    from offduty.cli.roster_view import show_bank, show_hours, show_staffing
    from offduty.views.roster import RosterView

    ward = options.load_ward(ward_file)
    roster = options.load_roster(roster_file, ward, answers)
    view, explanation = RosterView(ward, roster), explanation_of(ward, roster, strength=strength)
    if as_json:
        options.print_json(explanation_document(explanation) | staffing_document(view))
    else:
        show_staffing(view)
        show_bank(roster, explanation.bank)
        if view.hours_headings:
            show_hours(view)
        show_explanation(ward, roster, explanation)


def explanation_of(
    ward: Ward, roster: Roster, deadline: Deadline = NEVER, **choices: int
) -> Explanation:
    from pipeline.explain import explain_until

    with progress_line("Requests tried") as progress:
        return explain_until(deadline, ward, roster, progress=progress, **choices)


def show_explanation(ward: Ward, roster: Roster, explanation: Explanation) -> None:
    from offduty.cli.layout import heading, items
    from pipeline.stages.weekly_part import is_by_period
    from ward_model.weekly.costs import WORST_COST
    from ward_model.wording import unmet_text

    heading(f"Strong requests that are unmet: {len(explanation.requests) or 'none'}")
    for reason in explanation.requests:
        items([unmet_text(ward, reason.wish)])
        items([reason.message], indent=4, style="dim")
    whole = is_by_period(ward, roster)
    title = "Cost" if whole else "Cost of each nurse's days and nights"
    heading(f"{title}: {sum(entry.cost for entry in explanation.costs)}")
    for cost in explanation.costs:
        nurse = ward.nurse_by_id.get(cost.nurse)
        parts = [f"{name} ({points})" for name, points in cost.parts.items()]
        if rest := sum(cost.parts.values()) - cost.cost:
            why = "100 is the most" if cost.cost == WORST_COST else "her best week has that much"
            parts.append(f"less {rest}, since {why}")
        when = "" if whole else f", week of {day_name(cost.week_start)}"
        items([f"{nurse.name or nurse.id if nurse else 'Preferred cover'}{when}: {cost.cost}"])
        items([", ".join(parts)], indent=4, style="dim")


def explanation_document(explanation: Explanation) -> dict[str, object]:
    from offduty.files.roster_writers.to_json import reasons_document, wish_document

    requests = []
    for reason in explanation.requests:
        extras = {"extra_bank_shifts": reason.extra_bank_shifts, "extra_cost": reason.extra_cost}
        hours = (
            {} if reason.extra_bank_hours is None else {"extra_bank_hours": reason.extra_bank_hours}
        )
        requests.append(wish_document(reason.wish) | {"reason": reason.message} | extras | hours)
    costs = list(map(asdict, explanation.costs))
    return {"bank": reasons_document(explanation.bank), "requests": requests, "costs": costs}


def staffing_document(view: RosterView) -> dict[str, object]:
    return {"staffing": list(map(asdict, view.staffing))} if view.hours_headings else {}
