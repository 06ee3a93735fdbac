"""A ward's own limits, sequences, cycles and shares, in a manager's words."""

from collections.abc import Sequence
from datetime import date

from ward_model.messages.breaches import Findings
from ward_model.messages.formats import counted, day_name, figure, with_article
from ward_model.messages.message import Message, Named
from ward_model.ward.codes import LEAVE_WORD, NEGATION, OFF_WORD, REST_WORD, WORK_WORD
from ward_model.ward.model import Ward
from ward_model.ward.rows import HOLIDAY, HOURS, WEEKENDS, Cycle, Days, FairShare, WorkLimit

MOST_LISTED = 14  # days in a row's `on`, and words of a cycle
_NOUNS = {
    HOURS: "hour{s}",
    WEEKENDS: "weekend{s}",
    WORK_WORD: "shift{s}",
    OFF_WORD: "day{s} off",
    REST_WORD: "rest day{s}",
    LEAVE_WORD: "day{s} of leave",
}


def limit_text(ward: Ward, limit: WorkLimit) -> str:
    """Such as "at most 48 hours a week"."""
    least = limit.least if limit.minus else limit.least or None
    if limit.minus:
        amount = _difference_text(ward, limit)
    elif limit.most is None:
        amount = f"at least {amount_text(ward, limit, least or 0)}"
    else:
        opening = "at most" if least is None else f"{figure(least)} to"
        opening = "exactly" if least == limit.most else opening
        amount = f"{opening} {amount_text(ward, limit, limit.most)}"
    if limit.minus or not limit.on:
        return " ".join(filter(None, [amount, _on_text(limit.on), _span_text(ward, limit)]))
    return f"{amount} {_span_text(ward, limit)}"


def amount_text(ward: Ward, limit: WorkLimit, amount: float) -> str:
    """So much of what a limit counts, such as "48 hours" or "2 shifts on Sundays"."""
    if limit.minus:
        return _compared(ward, limit, amount)
    if limit.pattern:
        spells = f'{counted(int(amount), "spell")} of "{", ".join(limit.pattern)}"'
        return f"{spells} starting {_on_text(limit.on)}" if limit.on else spells
    noun = _nouns(ward, limit.count, is_one=amount == 1)
    return " ".join(filter(None, [figure(amount), noun, _on_text(limit.on)]))


def share_text(ward: Ward, share: FairShare) -> str:
    """Such as "night shifts on Fridays"."""
    return " ".join(filter(None, [_nouns(ward, share.count), _on_text(share.on)]))


def starting_on(days: Days) -> Message | None:
    """What follows a sequence that is only about some days."""
    return Findings.STARTING_ON(on=Named(tuple(days), _on_text(days))) if days else None


def line_text(cycle: Cycle) -> str:
    return ", ".join(_shortened(cycle.line))


def step_text(ward: Ward, word: str) -> str:
    """What one date of a cycle has, such as "a long day or a day off"."""
    plain = {
        WORK_WORD: "shift",
        OFF_WORD: "day off",
        REST_WORD: "rest day",
        LEAVE_WORD: "day of leave",
    }
    names = [(plain | ward.code_table.names)[part] for part in ward.code_table.alternatives(word)]
    if word.startswith(NEGATION):
        return f"no {' or '.join(names)}"
    return " or ".join(map(with_article, names))


def _nouns(ward: Ward, words: Sequence[str], is_one: bool = False) -> str:
    """Such as "early or late shifts or rest days"."""
    code_table, plural = ward.code_table, "" if is_one else "s"
    plain = [word for word in words if not word.startswith(NEGATION)]
    parts = [part for word in plain for part in code_table.alternatives(word)]
    shifts = [code_table.names[code] for code in code_table.worked if code in parts]
    nouns = [f"{' or '.join(shifts)} shift{plural}"] if shifts else []
    nouns += [
        f"day{plural} of {code_table.names[code]}"
        for code in code_table.paid_days_off
        if code in parts
    ]
    nouns += [_NOUNS[part].format(s=plural) for part in parts if part not in code_table.shifts]
    nouns += [f"date{plural} with {step_text(ward, word)}" for word in words if word not in plain]
    return " or ".join(nouns)


def _difference_text(ward: Ward, limit: WorkLimit) -> str:
    least, most = limit.least, limit.most
    if least is not None and least == most:
        return _compared(ward, limit, least)
    if least is not None and most is not None:
        nouns, minus = _nouns(ward, limit.count), _nouns(ward, limit.minus)
        return f"{figure(least)} to {figure(most)} more {nouns} than {minus}"
    bound = (most if least is None else least) or 0
    is_least = (most is None) == (bound >= 0)  # at most -2 more is at least 2 fewer
    return f"{'at least' if is_least else 'at most'} {_compared(ward, limit, bound)}"


def _compared(ward: Ward, limit: WorkLimit, lead: float) -> str:
    minus = _nouns(ward, limit.minus)
    if not lead:
        return f"as many {_nouns(ward, limit.count)} as {minus}"
    nouns = _nouns(ward, limit.count, is_one=abs(lead) == 1)
    return f"{figure(abs(lead))} {'more' if lead > 0 else 'fewer'} {nouns} than {minus}"


def _span_text(ward: Ward, limit: WorkLimit) -> str:
    if limit.rolling:
        return f"in any {counted(limit.length or 0, 'day')}"
    if isinstance(limit.per, int):
        return f"in each {counted(limit.per, 'day')} from {day_name(ward.origin_of(limit))}"
    if limit.per == "week" and ward.rules.week_starts != "Monday":
        return f"a week from {ward.rules.week_starts}"
    return "in the period" if limit.per == "period" else f"a {limit.per}"


def _on_text(days: Days) -> str:
    """Such as "on Sundays, public holidays or Fri 24 Dec", or nothing."""

    def name(day: str | date) -> str:
        if isinstance(day, date):
            return day_name(day)
        return "public holidays" if day == HOLIDAY else f"{day}s"

    *others, last = _shortened(list(map(name, days))) or [""]
    return last and f"on {' or '.join(filter(None, [', '.join(others), last]))}"


def _shortened(words: Sequence[str]) -> list[str]:
    return [*words[:MOST_LISTED], "\u2026"] if len(words) > MOST_LISTED else list(words)
