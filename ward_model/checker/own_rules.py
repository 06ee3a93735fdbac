"""The sequences that a ward states for itself, and its limit on weekends running."""

from collections.abc import Collection, Iterator
from datetime import date
from itertools import pairwise

from ward_model.checker.line import ONE_DAY, Finding, Line
from ward_model.messages.breaches import Findings
from ward_model.rule_wording import starting_on
from ward_model.shifts import is_weekend
from ward_model.ward.model import Nurse
from ward_model.ward.rows import SequenceRule


def own_rule_findings(line: Line, nurse: Nurse) -> Iterator[Finding]:
    ward = line.ward
    for sequence in (rule for rule in ward.sequences if rule.is_hard):
        if bound_dates := line.dates_bound(nurse, sequence):
            yield from _sequence(line, sequence, bound_dates)
    if most := ward.rules.max_consecutive_weekends:
        yield from _weekends_running(line, most)


def bank_sequence_findings(line: Line) -> Iterator[Finding]:
    """A bank nurse keeps each sequence that leads from one of her shifts to another.

    Any other would ask her for a further shift, which she does not owe, or bar a shift from every
    bank nurse alike.
    """
    ward, row = line.ward, line.row
    worked = [day for day in line.cells if line.works(day)]
    for sequence in ward.sequences:
        if sequence.is_hard and sequence.applies(ward.grades, row.grade, row.groups):
            span = len(sequence.avoid) * ONE_DAY
            ends = {day for before, day in pairwise(worked) if day - before < span}
            yield from _sequence(line, sequence, ends)


def _sequence(
    line: Line, sequence: SequenceRule, bound_dates: Collection[date]
) -> Iterator[Finding]:
    """Nobody chose a day of sickness, so one that completes a sequence is no breach."""
    code_table, days, codes = line.ward.code_table, list(line.cells), list(line.cells.values())
    steps = [code_table.resolve(word) for word in sequence.avoid]
    for end in range(len(steps), len(codes) + 1):
        found = codes[end - len(steps) : end]
        if found[-1] in code_table.sick or days[end - 1] not in bound_dates:
            continue
        if all(code in step for code, step in zip(found, steps, strict=True)):
            first, last = days[end - len(steps)], days[end - 1]
            if line.ward.is_among(first, sequence.on):
                on = starting_on(sequence.on)
                yield (
                    "sequence",
                    last,
                    Findings.SEQUENCE(
                        codes=found, first=first, last=last, avoid=sequence.avoid, on=on
                    ),
                )


def _weekends_running(line: Line, most: int) -> Iterator[Finding]:
    run, last = 0, None
    for day in (day for day in line.cells if is_weekend(day) and line.works(day)):
        if (monday := day - day.weekday() * ONE_DAY) != last:
            run, last = run + 1 if last == monday - 7 * ONE_DAY else 1, monday
            if run > most:
                finding = Findings.WEEKENDS_RUNNING(run=run, last=day, most=most)
                yield "max_consecutive_weekends", day, finding
