"""The `explain` command."""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from offduty.cli import options
from offduty.cli.console import progress_line
from ward_model.deadline import NEVER, Deadline
from ward_model.roster import Roster
from ward_model.shifts import day_name
from ward_model.ward import Ward

if TYPE_CHECKING:
    from pipeline.explain import Explanation


def explain(
    ward_file: options.WardFile,
    roster_file: options.RosterFile,
    strength: Annotated[
        int, typer.Option(min=1, max=5, help="Explain unmet requests this strong or stronger.")
    ] = 4,
    as_json: options.AsJson = False,
) -> None:
    """Say why a roster has its bank shifts, its unmet requests and its cost."""
    from offduty.cli.roster_view import show_bank

    ward = options.load_ward(ward_file)
    explanation = explanation_of(ward, options.load_roster(roster_file, ward), strength=strength)
    if as_json:
        options.print_json(explanation_document(explanation))
    else:
        show_bank(explanation.bank)
        show_explanation(ward, explanation)


def explanation_of(
    ward: Ward, roster: Roster, deadline: Deadline = NEVER, **choices: int
) -> Explanation:
    from pipeline.explain import explain_until

    with progress_line("Requests tried") as progress:
        return explain_until(deadline, ward, roster, progress=progress, **choices)


def show_explanation(ward: Ward, explanation: Explanation) -> None:
    from offduty.cli.roster_view import heading, items
    from ward_model.costs import WORST_COST
    from ward_model.wording import unmet_text

    heading(f"Strong requests that are unmet: {len(explanation.requests) or 'none'}")
    for reason in explanation.requests:
        items([unmet_text(ward, reason.wish)])
        items([reason.message], indent=4, style="dim")
    heading(f"Cost of each nurse's days and nights: {sum(x.cost for x in explanation.costs)}")
    for cost in explanation.costs:
        nurse = ward.nurse_by_id[cost.nurse]
        parts = [f"{name} ({points})" for name, points in cost.parts.items()]
        if rest := sum(cost.parts.values()) - cost.cost:
            why = "100 is the most" if cost.cost == WORST_COST else "her best week has that much"
            parts.append(f"less {rest}, since {why}")
        when = day_name(cost.week_start)
        items([f"{nurse.name or nurse.id}, week of {when}: {cost.cost}"])
        items([", ".join(parts)], indent=4, style="dim")


def explanation_document(explanation: Explanation) -> dict[str, object]:
    return {
        "bank": [asdict(x) | {"reason": reason} for x, reason in explanation.bank.items()],
        "requests": [
            {
                "nurse": x.wish.request.nurse,
                "date": x.wish.date,
                "want": x.wish.request.want,
                "strength": x.wish.request.strength,
                "reason": x.message,
                "extra_bank_shifts": x.extra_bank_shifts,
                "extra_cost": x.extra_cost,
            }
            for x in explanation.requests
        ],
        "costs": [asdict(cost) for cost in explanation.costs],
    }
