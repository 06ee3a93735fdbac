"""From flows to a roster: each nurse is pulled ever harder to the cells that she mostly has.

Prices go on moving meanwhile, so that the others make room for her. On the way, a few nurses at a
time trade their priced counters for a graph of legal rows near their flow.
"""

from collections import abc
from typing import NamedTuple

import numpy as np

from stage2_ga.period.budget import BYTES_AN_ARC
from stage2_ga.period.choices import Choices, Codes
from stage2_ga.period.equilibrium import BITS
from stage2_ga.period.exact import AFTER, likely_rows, one_row
from stage2_ga.period.relaxation import SWEEPS, Relaxation

# Forces are in grains. Each dive draws its own stiffness, since no one value suits every problem.
STIFFNESS = (0.05, 3.0)
FIRST_PULL, LAST_PULL = 1 / 30, 5.0  # the first is a share of the stiffness
FIRMNESS = 2  # the stiffness is at least so many times the pull
JITTER = 0.5  # on each cost at first, to choose among equal flows
ARCS_A_DATE = 10
TIME_SHARE = 0.6  # of what is left

# The pulls at which each batch of nurses is made exact: as multiples of the first, or in grains.
EARLY_PULLS = (1.0, 1.5)
LATE_PULLS = tuple(np.geomspace(0.2, 2.0, 8))
BEAM_PULL = 0.5  # more, while her graph is chosen
BEAM_LABELS = 10_000_000  # a beam is narrower where there are more labels
BEAM_SECONDS = 500e-9  # a generous time for one label at a width of one
NARROW, USUAL = 8, 50  # widths: in haste, and the least otherwise


class Style(NamedTuple):
    """A dive's steps, and its beams' width.

    Counters are made exact at once, which keeps the prices true, or `late`, when little of each
    flow is left for a beam to lose. Late does better where many counters bind over many dates.
    """

    steps: int
    width: int
    late: bool


def dive(relaxation: Relaxation, style: Style, spare: Codes | None) -> Relaxation | None:
    """The end of the dive, with no counter left priced. None if some nurse was found no legal row.

    `spare` is a roster of legal rows, which a nurse can fall back on.
    """
    effort = relaxation.effort
    stiffness = float(np.exp(effort.rng.uniform(*np.log(STIFFNESS))))
    first = FIRST_PULL * stiffness
    marks = LATE_PULLS if style.late else [first * times for times in EARLY_PULLS]
    loose = effort.rng.permutation(relaxation.loose).tolist()
    due = {nurse: marks[place * len(marks) // len(loose)] for place, nurse in enumerate(loose)}
    _shake(relaxation)
    for progress in effort.paced(style.steps, TIME_SHARE):
        pull = first * (LAST_PULL / first) ** progress
        if nurses := [nurse for nurse in relaxation.loose if due[nurse] <= pull]:
            width = _width(relaxation, style.width)
            if not (exact := _made_exact(relaxation, nurses, pull + BEAM_PULL, width, spare)):
                return None
            relaxation = exact
        relaxation.refresh(ARCS_A_DATE, pull, noise=pull / 10)
        relaxation.settle(SWEEPS, max(stiffness, FIRMNESS * pull), pull)
        if relaxation.is_roster:
            break
    return relaxation


def legalised(relaxation: Relaxation) -> Relaxation | None:
    """A copy with no counter left priced, made in haste."""
    if relaxation.loose:
        return _made_exact(relaxation, relaxation.loose, LAST_PULL, NARROW, None)
    return relaxation.copy()


def _shake(relaxation: Relaxation) -> None:
    effort = relaxation.effort
    jitter = effort.rng.integers(1 + int(JITTER * effort.grain), size=len(relaxation.network.costs))
    with relaxation.costs_changed(jitter):
        relaxation.refresh(ARCS_A_DATE)
        relaxation.settle(2 * SWEEPS, 1)


def _width(relaxation: Relaxation, widest: int) -> int:
    labels = len(relaxation.network.costs)
    in_time = relaxation.effort.run.seconds_left / (3 * BEAM_SECONDS * labels)
    arcs = relaxation.effort.megabytes * 2**20 // BYTES_AN_ARC
    in_memory = arcs // (2 * AFTER * int(relaxation.layers.sum()))
    return int(max(NARROW, min(max(BEAM_LABELS // labels, USUAL), widest, in_time, in_memory)))


def _made_exact(
    relaxation: Relaxation, nurses: abc.Sequence[int], pull: float, width: int, spare: Codes | None
) -> Relaxation | None:
    effort, choices = relaxation.effort, relaxation.priced_choices()
    weights = relaxation.weights(pull, counters=False)

    def exact(nurse: int) -> Choices | None:
        own = choices[nurse]
        found = likely_rows(own, weights[relaxation.own(nurse)], width, effort)
        return found or (None if spare is None else one_row(own, spare[nurse]))

    for nurse, own in zip(nurses, effort.each(exact, nurses), strict=True):
        if own is None:
            return None
        effort.work += 50 * width * len(own.labels.dates) + 20 * choices[nurse].graph.size
        choices[nurse] = own
    new = relaxation.with_choices(choices)
    # Their flows start afresh, and are drawn to where they were while the prices wait.
    lost = relaxation.market.shares - new.market.shares
    with new.costs_changed(-(int(pull * effort.grain) * lost >> BITS)):
        new.refresh(2 * ARCS_A_DATE, pull)
        new.settle(SWEEPS, 5 * max(1.0, pull), learning=0)
    return new
