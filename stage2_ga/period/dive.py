"""The dive: a primal heuristic that turns the relaxation's flows into one line for each nurse.

Step by step, a label's weight falls by a growing *pull* times its flow, which draws each nurse to
the cells that she mostly has. The multipliers go on moving, so the others make room for her. On the
way, a few nurses at a time have their dualised resources embedded, by a beam search near their
flow. From then on every path of theirs is a legal line.
"""

from collections import abc
from typing import NamedTuple

import numpy as np

from stage2_ga.period.augmented_lagrangian import BITS
from stage2_ga.period.budget import BYTES_AN_ARC
from stage2_ga.period.choices import Choices, CodeArray
from stage2_ga.period.embedding import AFTER, likely_lines, one_line
from stage2_ga.period.relaxation import SWEEPS, Relaxation

# Penalties, pulls and noise are in cost scales.
PENALTY = (0.05, 3.0)  # each dive draws one from this range, since none suits every problem
FIRST_PULL = 1 / 30  # as a share of that penalty
LAST_PULL = 5.0  # the pull grows geometrically to this
PENALTY_OVER_PULL = 2  # at least, or the pull would break the cover rows
NOISE = 0.5  # on each cost at first, so that dives choose differently among equal flows
ARCS_A_DATE = 10  # in each nurse's shortlist
TIME_SHARE = 0.6  # of the time left, for one dive

# The pulls at which each batch of nurses has its resources embedded.
EARLY_PULLS = (1.0, 1.5)  # as multiples of the first pull
LATE_PULLS = tuple(np.geomspace(0.2, 2.0, 8))
BEAM_PULL = 0.5  # added to the pull while a beam chooses her graph
BEAM_LABELS = 10_000_000  # a beam's width times the labels of all nurses, unless that is too narrow
BEAM_SECONDS = 500e-9  # a generous time for one label at a width of one
HASTY_WIDTH, USUAL_WIDTH = 8, 50  # the least: where time or memory is short, and otherwise


class Style(NamedTuple):
    """A dive's number of steps, and the greatest width of its beams.

    Resources are embedded at once, which keeps the multipliers true, or else `late`, when the flows
    are nearly whole and a beam loses little. Late does better where many resources bind for long.
    """

    steps: int
    width: int
    late: bool


def dive(relaxation: Relaxation, style: Style, fallback: CodeArray | None) -> Relaxation | None:
    """Its end, with no resource left dualised. None if it found no legal line for some nurse.

    `fallback` is a roster of legal lines, which a nurse can fall back on.
    """
    context = relaxation.context
    penalty = float(np.exp(context.rng.uniform(*np.log(PENALTY))))
    first = FIRST_PULL * penalty
    marks = LATE_PULLS if style.late else [first * times for times in EARLY_PULLS]
    dualised = context.rng.permutation(relaxation.dualised).tolist()
    due = {
        nurse: marks[place * len(marks) // len(dualised)] for place, nurse in enumerate(dualised)
    }
    _perturb(relaxation)
    for progress in context.paced(style.steps, TIME_SHARE):
        pull = first * (LAST_PULL / first) ** progress
        if nurses := [nurse for nurse in relaxation.dualised if due[nurse] <= pull]:
            width = _width(relaxation, style.width)
            if not (
                embedded := _with_embedded(relaxation, nurses, pull + BEAM_PULL, width, fallback)
            ):
                return None
            relaxation = embedded
        relaxation.refresh(ARCS_A_DATE, pull, noise=pull / 10)
        relaxation.iterate(SWEEPS, max(penalty, PENALTY_OVER_PULL * pull), pull)
        if relaxation.is_roster:
            break
    return relaxation


def legalised(relaxation: Relaxation) -> Relaxation | None:
    """A copy with no resource left dualised, made in haste."""
    if relaxation.dualised:
        return _with_embedded(relaxation, relaxation.dualised, LAST_PULL, HASTY_WIDTH, None)
    return relaxation.copy()


def _perturb(relaxation: Relaxation) -> None:
    context = relaxation.context
    noise = context.rng.integers(
        1 + int(NOISE * context.cost_scale), size=len(relaxation.network.costs)
    )
    with relaxation.costs_changed(noise):
        relaxation.refresh(ARCS_A_DATE)
        relaxation.iterate(2 * SWEEPS, 1)


def _width(relaxation: Relaxation, widest: int) -> int:
    labels = len(relaxation.network.costs)
    in_time = relaxation.context.run.seconds_left / (3 * BEAM_SECONDS * labels)
    arcs = relaxation.context.megabytes * 2**20 // BYTES_AN_ARC
    in_memory = arcs // (2 * AFTER * int(relaxation.layers.sum()))
    return int(
        max(HASTY_WIDTH, min(max(BEAM_LABELS // labels, USUAL_WIDTH), widest, in_time, in_memory))
    )


def _with_embedded(
    relaxation: Relaxation,
    nurses: abc.Sequence[int],
    pull: float,
    width: int,
    fallback: CodeArray | None,
) -> Relaxation | None:
    context, choices = relaxation.context, relaxation.priced_choices()
    weights = relaxation.weights(pull, resources=False)

    def embedded(nurse: int) -> Choices | None:
        own = choices[nurse]
        found = likely_lines(own, weights[relaxation.own(nurse)], width, context)
        return found or (None if fallback is None else one_line(own, fallback[nurse]))

    for nurse, own in zip(nurses, context.each(embedded, nurses), strict=True):
        if own is None:
            return None
        context.work += 50 * width * len(own.labels.dates) + 20 * choices[nurse].graph.size
        choices[nurse] = own
    new = relaxation.with_choices(choices)
    # Their flows start afresh, and are drawn to where they were while the prices wait.
    lost = relaxation.primal_dual.label_flows - new.primal_dual.label_flows
    with new.costs_changed(-(int(pull * context.cost_scale) * lost >> BITS)):
        new.refresh(2 * ARCS_A_DATE, pull)
        new.iterate(SWEEPS, 5 * max(1.0, pull), dual_step=0)
    return new
