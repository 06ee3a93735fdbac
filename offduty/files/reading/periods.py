"""Which of a sheet's dates are the roster's. It may also show a few of the months on each side."""

from calendar import monthrange
from collections.abc import Sequence
from datetime import date, timedelta

from offduty.files.reading.blocks import Block
from offduty.files.reading.context import Context
from ward_model.errors import InputError
from ward_model.messages.readings import Answers
from ward_model.shifts import dates_from
from ward_model.ward.model import Ward
from ward_model.ward.reading import SHIFT_LIST

MOST_EXTRA = 10  # dates of the month before, or of the one after
_UNUSED = 28  # empty dates at either end, which show that a template is not yet filled in there
_EDGE = 3  # dates at either end of a list's period on which nobody need have a row


def own_dates(dates: Sequence[date]) -> Sequence[date]:
    """Less those that a calendar month's block shows of the months on each side."""
    month = _whole_month(dates)
    return dates[month.start : month.stop] if month else dates


def widened(days: Sequence[date], ward: Ward) -> Sequence[date]:
    """A list has no rows for days off, so the ward's period may begin and end without any."""
    first, last = days[0], days[-1]
    if ward.kind.step == 7:
        start = first - timedelta((first - ward.start).days % 7)
        end = last + timedelta(6 - (last - ward.start).days % 7)
    else:
        start = first.replace(day=1) if ward.days == "month" and ward.start.day == 1 else ward.start
        end = start + timedelta(ward.days_from(start) - 1)
    is_near = all(0 <= margin.days <= _EDGE for margin in (first - start, end - last))
    return dates_from(start, (end - start).days + 1) if is_near else days


def roster_dates(
    days: Sequence[date], filled: Sequence[date], blocks: Sequence[Block], context: Context
) -> range:
    """The indices of the roster's dates among all the `days`. Those `filled` have any entry."""
    ward, is_ours = context.ward, all(block.is_ours for block in blocks)
    chosen = _chosen(days, context) or (range(len(days)) if is_ours else _in_use(days, filled))
    some = days[chosen.start : chosen.stop]
    if ward and ward.kind.step == 7:
        kept = _whole_weeks(some, ward, context.is_history)
    elif is_ours or context.cells or len(chosen) < len(days):
        return chosen
    else:
        kept = _period(some, blocks, context)
    return chosen[kept.start : kept.stop]


def _chosen(days: Sequence[date], context: Context) -> range | None:
    """The month or the first date that she has picked out, now or when the ward was drafted."""
    answers, ward = context.answers, context.ward
    if answers.month:
        inside = [
            index
            for index, day in enumerate(days)
            if day.replace(day=1) == answers.month.replace(day=1)
        ]
        if not inside:
            missed = Answers.NO_SUCH_MONTH(month=answers.month, first=days[0], last=days[-1])
            raise InputError(missed, context.source)
        return range(inside[0], inside[-1] + 1)
    if answers.first in days[1:]:
        start, month = days.index(answers.first), _whole_month(days)
        return range(start, month.stop if month and month.start == start else len(days))
    if ward and context.kept and context.kept.month and ward.start in days[1:]:
        start = days.index(ward.start)
        if context.is_history:
            return range(
                max(start - ward.days_from((ward.start - timedelta(1)).replace(day=1)), 0), start
            )
        return range(start, min(start + ward.days_from(ward.start), len(days)))
    return None


def _in_use(days: Sequence[date], filled: Sequence[date]) -> range:
    """Less the months at either end that a year's template has nothing in."""
    first, stop = (days.index(filled[0]), days.index(filled[-1]) + 1) if filled else (0, len(days))
    is_monthly = days[0].day == 1
    if first < _UNUSED:
        first = 0
    else:
        first -= days[first].day - 1 if is_monthly else first % 7
    if len(days) - stop < _UNUSED + 3 * is_monthly:
        return range(first, len(days))
    last = days[stop - 1]
    return range(
        first, stop + (monthrange(last.year, last.month)[1] - last.day if is_monthly else -stop % 7)
    )


def _period(days: Sequence[date], blocks: Sequence[Block], context: Context) -> range:
    """From the ward's start if that is near the front, or else a calendar month, or else all."""
    ward, everything, month = context.ward, range(len(days)), _whole_month(days)
    lead = (ward.start - days[0]).days if ward else 0
    if 0 < lead <= min(MOST_EXTRA, len(days) // 3):
        return range(lead, month.stop if month and month.start == lead else len(days))
    if month is None:
        return everything
    if ward and ward.start == days[month.stop - 1] + timedelta(1):
        return month
    if ward and ward.start == days[-1] + timedelta(1):
        return everything
    # Five whole weeks may hold a month, and still be a roster of five weeks.
    is_monthly = len(days) % 7 != 0 or (ward is not None and ward.days == "month")
    if ward is None:
        is_list = blocks[0].layout == SHIFT_LIST
        return month if (is_monthly and not is_list) or month.stop == len(days) else everything
    is_numbered = any(block.is_numbered for block in blocks)
    return month if is_monthly and (lead or (is_numbered and not month.start)) else everything


def _whole_weeks(days: Sequence[date], ward: Ward, is_history: bool) -> range:
    """A weekly ward's roster has whole weeks. Its history only has to end with one."""
    month, offset, count = _whole_month(days), (days[0] - ward.start).days, len(days)
    first, end = -offset % 7, count - (offset + count) % 7
    if is_history:
        return range(end if end > 0 and offset + end >= 0 and (month or count % 7) else count)
    if offset < 0 and -offset <= MOST_EXTRA and end == count and -offset % 7:
        first = -offset
    if end > first and (month or (count % 7 and end == count)) and offset + first >= 0:
        return range(first, end)
    return range(count)


def _whole_month(days: Sequence[date]) -> range | None:
    """The indices of some calendar months' dates, if there are few others on either side."""
    firsts = [index for index, day in enumerate(days[: MOST_EXTRA + 1]) if day.day == 1]
    ends = [
        index for index, day in enumerate(days, 1) if day.day == monthrange(day.year, day.month)[1]
    ]
    if firsts and ends and len(days) - ends[-1] <= MOST_EXTRA and ends[-1] - firsts[0] >= 28:
        return range(firsts[0], ends[-1])
    return None
