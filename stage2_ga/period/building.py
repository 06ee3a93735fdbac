"""Each nurse's graph, from her terms, within a budget of memory."""

from collections import abc
from typing import NamedTuple

import numpy as np

from stage2_ga.period import budget
from stage2_ga.period.automaton import Automaton, Event, build_automaton, events_of
from stage2_ga.period.choices import Choices, Labels
from stage2_ga.period.context import SearchContext
from stage2_ga.period.cover import rows_by_cell
from stage2_ga.period.embedding import embed_resources, embed_short_resources
from stage2_ga.period.graph import UNIT, Flags, Indices
from stage2_ga.period.resources import resources_of
from ward_model.errors import Fault, InputError
from ward_model.messages.solvers import Solvers
from ward_model.problems.period.problem import PeriodProblem
from ward_model.problems.period.terms import BARRED, Mix, Sequence, Terms, Total


class _Plan(NamedTuple):
    terms: Terms
    automaton: Automaton
    left_out: list[Sequence]
    allowed: Flags  # by label
    room: int  # for arcs


def build_choices(
    problem: PeriodProblem, context: SearchContext
) -> list[tuple[Choices | None, int]]:
    """Each nurse's choices, or None if she is seen to have no line, and her room for arcs."""
    builder = _GraphBuilder(problem, context)
    tables = rows_by_cell(problem)
    likes = [_likeness(terms) for terms in problem.nurses]
    firsts = {like: nurse for nurse, like in reversed(list(enumerate(likes)))}
    plans = [builder.plan(problem.nurses[nurse], tables[nurse]) for nurse in firsts.values()]
    shared = dict(zip(firsts, context.each(builder.choices, plans), strict=True))
    own = zip(likes, problem.nurses, tables, strict=True)
    choices = context.each(lambda nurse: _personal(shared[nurse[0]], *nurse[1:]), own)
    rooms = {like: plan.room for like, plan in zip(firsts, plans, strict=True)}
    return list(zip(choices, (rooms[like] for like in likes), strict=True))


def _likeness(terms: Terms) -> abc.Hashable:
    """Nurses who differ only in their costs share a graph."""
    return terms.sequences, terms.totals, terms.mixes, np.packbits(terms.costs == BARRED).tobytes()


def _personal(shared: Choices | None, terms: Terms, rows: Indices) -> Choices | None:
    def labelled(labels: Labels) -> Labels:
        cells = labels.dates, labels.codes
        return Labels(*cells, terms.costs[cells] * UNIT, rows[cells])

    if shared is None:
        return None
    return shared._replace(labels=labelled(shared.labels), fixed=tuple(map(labelled, shared.fixed)))


class _GraphBuilder:
    """Each nurse has an equal share of the memory."""

    def __init__(self, problem: PeriodProblem, context: SearchContext) -> None:
        self._problem, self._megabytes, self._context = problem, context.megabytes, context
        self._bytes = budget.nurse_bytes(context.megabytes, problem.num_nurses)
        self._automata: dict[abc.Hashable, Automaton | None] = {}

    def plan(self, terms: Terms, rows: Indices) -> _Plan:
        """Where her automaton is too large, its longest sequences become resources instead."""
        self._context.check()
        days, events = self._problem.days, events_of(terms.totals, self._problem.codes)
        sequences = sorted(terms.sequences, key=lambda sequence: len(sequence.steps))
        for kept in _fewer(len(sequences)):
            if automaton := self._automaton(tuple(sequences[:kept]), events):
                allowed = terms.costs[automaton.dates, automaton.codes] != BARRED
                columns = len(terms.totals) + len(terms.mixes) + rows.shape[2]
                columns += sum(len(one.starts_within(days)) for one in sequences[kept:])
                spare = self._bytes - len(allowed) * columns * budget.BYTES_AN_AMOUNT
                room, passing = (
                    spare // budget.BYTES_AN_ARC,
                    budget.passing_arcs(self._megabytes, columns),
                )
                if (
                    automaton.arc_counts[allowed].sum() <= room
                    and len(automaton.graph.first) <= passing
                ):
                    room = min(room, passing, budget.WHOLE_ARCS)
                    return _Plan(terms, automaton, sequences[kept:], allowed, room)
        message = Solvers.TOO_LITTLE_MEMORY(megabytes=self._megabytes)
        raise InputError([Fault(f"nurse {terms.name}", message)])

    def choices(self, plan: _Plan) -> Choices | None:
        """With her costs and cover rows still to be filled in."""
        problem, (terms, automaton, left_out, allowed, room) = self._problem, plan
        if not automaton.graph.size:
            return None
        counted_terms: list[Total | Mix | Sequence] = [*terms.totals, *terms.mixes, *left_out]
        resources = resources_of(automaton, problem.days, problem.codes, counted_terms)
        blank = np.zeros_like(automaton.dates)
        labels = Labels(automaton.dates, automaton.codes, blank, blank.astype(np.uint32))
        choices = Choices(automaton.graph, labels, resources).within(allowed)
        is_late = self._context.run.seconds_left <= 0  # then the beams will embed the resources
        if choices is None or is_late:
            return choices
        short_room = min(
            budget.SHORT_ARCS_A_DATE * problem.days, self._bytes // budget.BYTES_AN_ARC
        )
        choices = embed_short_resources(choices, short_room)
        return choices and embed_resources(choices, room)

    def _automaton(
        self, sequences: tuple[Sequence, ...], events: dict[Event, set[int]]
    ) -> Automaton | None:
        problem, most_arcs = self._problem, self._bytes // budget.BYTES_AN_AUTOMATON_ARC
        key = (sequences, *((event, frozenset(starts)) for event, starts in events.items()))
        if key not in self._automata:
            self._automata[key] = build_automaton(
                problem.days, problem.codes, sequences, events, most_arcs, self._context.check
            )
        return self._automata[key]


def _fewer(count: int) -> abc.Iterator[int]:
    """The count, and then ever larger steps down to 0."""
    step = 1
    while count > 0:
        yield count
        count, step = count - step, 2 * step
    yield 0
