"""The dates that some blocks span, where they do not follow on from one another."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise

from offduty.files.cells import quoted
from offduty.files.reading.blocks import Block
from offduty.files.reading.context import Context
from offduty.files.reading.questions import Question
from ward_model.errors import Fault
from ward_model.messages.readings import Assumed, Questions
from ward_model.shifts import dates_from, is_weekend
from ward_model.ward.reading import GRID, Reading

_LONGEST_GAP = 14  # dates with no cells, within one roster
_LONGEST_GAP_IN_A_LIST = 62  # or in a sheet of names, as neither shows days off


@dataclass
class Span:
    """Nobody works on any of its dates that the blocks leave out."""

    first: date
    last: date
    questions: list[Question] = field(default_factory=list)
    remarks: list[Fault] = field(default_factory=list)

    @property
    def dates(self) -> Sequence[date]:
        return dates_from(self.first, (self.last - self.first).days + 1)


def span_of(blocks: Sequence[Block], context: Context) -> Span:
    by_date = {day: block for block in reversed(blocks) for day in block.days}
    days, answers = sorted(by_date), context.answers
    shown = {day.weekday() for day in days}
    span, breaks = Span(days[0], days[-1]), []
    for before, after in pairwise(days):
        one, other, length = by_date[before], by_date[after], (after - before).days - 1
        if not length or (one is other and one.layout != GRID and length <= _LONGEST_GAP_IN_A_LIST):
            continue
        jump, is_short = {"before": before, "after": after}, length <= _LONGEST_GAP
        is_settled = answers.first or answers.month or context.cells or context.kept
        if is_short and (
            is_settled
            or all(
                is_weekend(day) and day.weekday() not in shown
                for day in dates_from(before, length + 1)[1:]
            )
        ):
            span.remarks.append(Fault("", Assumed.NOBODY_WORKS()))
        elif one.table is not other.table and not is_settled:
            later = dict.fromkeys(by_date[day].table.sheet.name for day in days if day >= after)
            what = Questions.SHEETS_APART(**jump, sheets=list(map(quoted, later)))
            span.questions[:0] = [Question("sheet", "", what, Reading(sheet=",".join(later)))]
        elif is_short:
            likeliest = Reading(first=blocks[0].days[0])
            span.questions.append(
                Question("first", one.heading_after(before), Questions.GAP(**jump), likeliest)
            )
        if not is_short:
            breaks.append((before, after))
    if breaks:
        _choose_stretch(span, breaks, blocks[0].days[0], context)
    return span


def _choose_stretch(
    span: Span, breaks: Sequence[tuple[date, date]], top: date, context: Context
) -> None:
    """Of stretches that lie far apart, the one that she or the ward points to, or the longest."""
    ends = [span.first, *(day for pair in breaks for day in pair), span.last]
    stretches = list(zip(ends[::2], ends[1::2], strict=True))
    wanted = context.answers.month or context.answers.first
    if wanted := wanted or (top if context.cells else context.near if context.kept else None):
        span.first, span.last = min(
            stretches, key=lambda pair: max(pair[0] - wanted, wanted - pair[1])
        )
        return
    span.first, span.last = max(reversed(stretches), key=lambda pair: pair[1] - pair[0])
    if not span.questions:
        (before, after), *_ = breaks
        what = Questions.FAR_APART(before=before, after=after, first=span.first, last=span.last)
        span.questions.append(Question("first", "", what, Reading(first=span.first)))
