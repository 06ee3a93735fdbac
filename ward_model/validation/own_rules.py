"""The checks on a ward's limits, sequences, pairs, cycles and shares."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from functools import cache

from ward_model import limits
from ward_model.messages.wards import OwnRules, Unknown, Values
from ward_model.shifts import WEEKDAYS
from ward_model.validation.values import (
    Flaws,
    Known,
    choice_flaws,
    date_flaws,
    number_flaws,
    span_flaws,
)
from ward_model.ward.codes import RULE_WORDS, ticks
from ward_model.ward.model import Ward
from ward_model.ward.rows import (
    HOLIDAY,
    HOURS,
    SPANS,
    WEEKENDS,
    Cycle,
    Days,
    FairShare,
    PairRule,
    SequenceRule,
    Who,
    WorkLimit,
)

LARGEST_AMOUNT = 10_000


def limit_flaws(known: Known, limit: WorkLimit, _place: str) -> Flaws:
    yield from known.row_flaws(limit)
    yield from _counted_flaws(known, limit)
    yield from _window_flaws(limit)
    yield from _day_flaws(limit.on)
    yield from _bound_flaws(limit)


def sequence_flaws(known: Known, rule: SequenceRule, _place: str) -> Flaws:
    yield from known.row_flaws(rule)
    yield from _line_flaws(known, "avoid", rule.avoid, limits.MAX_SEQUENCE_DAYS)
    yield from _day_flaws(rule.on)


def pair_flaws(known: Known, pair: PairRule, _place: str) -> Flaws:
    yield from known.row_flaws(pair)
    yield from span_flaws({"from": pair.first, "to": pair.last}, OwnRules.BACKWARDS)
    field, others = ("with", pair.together) if pair.apart is None else ("apart", pair.apart)
    if others is None:
        yield field, OwnRules.NO_OTHERS()
    elif pair.together is not None and pair.apart is not None:
        yield field, OwnRules.WITH_AND_APART()
    elif not isinstance(others, Who) or others == Who():
        yield field, OwnRules.NOBODY_NAMED()
    elif others.nurse is not None and others.nurse == pair.nurse:
        yield field, OwnRules.HERSELF()
    else:
        yield from ((field, flaw) for _, flaw in known.who_flaws(others))


def cycle_flaws(known: Known, cycle: Cycle, place: str) -> Flaws:
    yield from known.row_flaws(cycle)
    if cycle.first is None:
        yield from date_flaws("from", cycle.first)
    yield from span_flaws({"from": cycle.first, "to": cycle.last}, OwnRules.BACKWARDS)
    if earlier := known.earlier((cycle.who, str(cycle.first)), place):
        yield "from", OwnRules.CYCLES_TOGETHER(earlier=earlier)
    yield from (flaws := list(_line_flaws(known, "line", cycle.line, limits.MAX_WINDOW_DAYS)))
    code_table, nurse = known.ward.code_table, known.ward.nurse_by_id.get(cycle.nurse or "")
    contracts = nurse.contracts if nurse else ()
    hers = [code_table.workable(map(str, one.works)) for one in contracts]
    for word in () if flaws else dict.fromkeys(cycle.line):
        codes = code_table.resolve(word)
        if codes.isdisjoint(code_table.choices):
            yield "line", OwnRules.LEAVE_IN_CYCLE(word=word)
        elif hers and codes.isdisjoint(code_table.rest.union(*hers)):
            yield "line", OwnRules.NOT_HER_SHIFT(word=word)


def share_flaws(known: Known, share: FairShare, _place: str) -> Flaws:
    yield from known.row_flaws(share)
    yield from _day_flaws(share.on)
    if not share.count:
        yield "count", OwnRules.NOTHING_SHARED()
    elif share.count in ((HOURS,), (WEEKENDS,)):
        yield "count", OwnRules.SHARED_ALREADY()
    else:
        yield from _word_flaws(known, "count", share.count)


def couple_flaws(ward: Ward) -> Flaws:
    """For a ward whose rows are sound: too many couples for a solver, in all or for one nurse."""

    @cache
    def members(who: Who) -> frozenset[str]:
        contracts = (contract for nurse in ward.nurses for contract in nurse.contracts)
        return frozenset(
            one.id for one in contracts if who.applies(ward.grades, one.grade, one.groups, one.id)
        )

    couples, each = 0, Counter[str]()
    for pair in ward.pairs:
        subjects, others = members(pair.who), members(pair.others)
        if pair.apart and subjects == others:
            couples += 1
            each.update(subjects)
        else:
            couples += len(subjects) * (len(others) if pair.apart else 1)
            each.update(dict.fromkeys(subjects, len(others) if pair.apart else 1))
            each.update(dict.fromkeys(others, len(subjects)))
        if couples > limits.MAX_COUPLES or max(each.values(), default=0) > limits.MAX_PARTNERS:
            most = {"couples": limits.MAX_COUPLES, "partners": limits.MAX_PARTNERS}
            yield pair.place or "pairs", OwnRules.TOO_MANY_COUPLES(**most)
            return


def _counted_flaws(known: Known, limit: WorkLimit) -> Flaws:
    is_of_dates = not (limit.counts(HOURS) or limit.counts(WEEKENDS))
    if limit.pattern and limit.count:
        yield "pattern", OwnRules.COUNT_AND_PATTERN()
    elif limit.pattern:
        yield from _line_flaws(known, "pattern", limit.pattern, limits.MAX_PATTERN_DAYS)
    elif not limit.count:
        yield "count", OwnRules.NOTHING_COUNTED()
    elif is_of_dates:
        alone = (HOURS, WEEKENDS) if len(limit.count) == 1 else ()
        yield from _word_flaws(known, "count", limit.count, *alone)
    if not limit.minus:
        return
    resolve = known.ward.code_table.resolve
    if limit.pattern or not is_of_dates:
        yield "minus", OwnRules.MINUS_FROM_WHAT()
    elif flaws := list(_word_flaws(known, "minus", limit.minus)):
        yield from flaws
    elif resolve(*map(str, limit.count)) == resolve(*limit.minus):
        yield "minus", OwnRules.MINUS_ITSELF()


def _window_flaws(limit: WorkLimit) -> Flaws:
    is_days = type(limit.per) is int
    if not (limit.per in range(1, limits.MAX_WINDOW_DAYS + 1) if is_days else limit.per in SPANS):
        yield "per", OwnRules.NOT_A_SPAN(word=str(limit.per), most=limits.MAX_WINDOW_DAYS)
    elif limit.rolling not in (True, False):
        yield "rolling", Values.NOT_A_BOOL(value=repr(limit.rolling))
    elif limit.rolling and not is_days:
        yield "rolling", OwnRules.ROLLING_WITHOUT_DAYS()
    elif limit.first is not None and (limit.rolling or not is_days):
        yield "from", OwnRules.FROM_WITHOUT_BLOCKS()
    elif limit.first is not None:
        yield from date_flaws("from", limit.first)


def _bound_flaws(limit: WorkLimit) -> Flaws:
    ends = (("least", limit.least), ("most", limit.most))
    bounds = {field: bound for field, bound in ends if bound is not None}
    lowest = -LARGEST_AMOUNT if limit.minus else 0
    flaws = [
        flaw
        for field, bound in ends
        for flaw in number_flaws(field, bound, lowest, LARGEST_AMOUNT, Values.NOT_AN_AMOUNT)
    ]
    if not bounds:
        yield "most", OwnRules.NO_BOUNDS()
    elif flaws:
        yield from flaws
    elif len(bounds) == 2 and bounds["least"] > bounds["most"]:
        yield "most", OwnRules.BOUNDS_CROSS()
    elif not limit.counts(HOURS):
        for field, bound in bounds.items():
            if ticks(bound) % ticks(1):
                yield field, OwnRules.FRACTION(value=bound)
        if type(limit.per) is int and 0 < limit.per < bounds.get("least", 0):
            yield "least", OwnRules.MORE_THAN_DAYS(least=bounds["least"], days=limit.per)


def _line_flaws(known: Known, field: str, words: Sequence[str], most: int) -> Flaws:
    if 1 <= len(words) <= most:
        yield from _word_flaws(known, field, dict.fromkeys(words))
    else:
        yield field, OwnRules.LINE_LENGTH(most=most)


def _word_flaws(known: Known, field: str, words: Iterable[str], *others: str) -> Flaws:
    for word in words:
        parts = known.ward.code_table.alternatives(word) if isinstance(word, str) else [word]
        yield from known.word_flaws(field, parts, *RULE_WORDS, *others)


def _day_flaws(days: Days) -> Flaws:
    if len(days) > limits.MAX_DAYS_NAMED:
        yield "on", OwnRules.TOO_MANY_DAYS(size=len(days), most=limits.MAX_DAYS_NAMED)
        return
    for day in days:
        if isinstance(day, date):
            yield from date_flaws("on", day)
        else:
            yield from choice_flaws("on", day, (*WEEKDAYS, HOLIDAY), Unknown.DAY)
