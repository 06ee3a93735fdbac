"""The cover that a ward asks for on given dates, whichever kind of row asks for it."""

import math
from collections.abc import Container, Hashable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from ward_model.shifts import SHIFT_CODES
from ward_model.ward.model import Ward
from ward_model.ward.posts import JointDemand, hall_sets, posts_in, rival_posts, share_shifts
from ward_model.ward.rows import ShiftDemand


class Need(NamedTuple):
    """The `least` and the `most` nurses on each date, of the staff and shifts that `row` names.

    A soft need may have a `price` for each nurse outside those, in place of its strength's.
    """

    row: ShiftDemand
    least: tuple[int, ...]
    most: tuple[int | None, ...]
    price: int | None = None

    @property
    def is_required(self) -> bool:
        return self.row.is_hard and any(self.least)

    @property
    def is_capped(self) -> bool:
        return any(most is not None for most in self.most)

    def on(self, dates: Container[int]) -> "Need":
        """Asking nothing on any other date."""
        least = tuple(count if date in dates else 0 for date, count in enumerate(self.least))
        most = tuple(count if date in dates else None for date, count in enumerate(self.most))
        return self._replace(least=least, most=most)

    def outside(self, on_duty: Sequence[int]) -> int:
        """The nurses too few and too many, over all dates."""
        dates = zip(self.least, self.most, on_duty, strict=True)
        return sum(
            max(least - count, 0) + (0 if most is None else max(count - most, 0))
            for least, most, count in dates
        )

    def less(self, on_duty: Sequence[int]) -> "Need":
        """What is left to ask of the other nurses, beside these numbers on duty."""
        least = (max(least - count, 0) for least, count in zip(self.least, on_duty, strict=True))
        most = (
            most and max(most - count, 0) for most, count in zip(self.most, on_duty, strict=True)
        )
        return self._replace(least=tuple(least), most=tuple(most))

    def as_met(self, on_duty: Sequence[int]) -> "Need":
        """Asking for nothing that these numbers on duty do not give."""
        least = tuple(map(min, self.least, on_duty))
        most = (
            None if limit is None else max(limit, n)
            for limit, n in zip(self.most, on_duty, strict=True)
        )
        return self._replace(least=least, most=tuple(most))


class Staffing(NamedTuple):
    """The nurses in all that the ward would like on some shifts on each date, and its hard most."""

    shifts: tuple[str, ...]
    asked: tuple[int, ...]
    most: tuple[int | None, ...]

    def room(self, date: int) -> float:
        """For spare nurses."""
        most = self.most[date]
        return math.inf if most is None else max(most - self.asked[date], 0)


def needs_of(ward: Ward, dates: Sequence[date]) -> list[Need]:
    """A weekly ward's come first: each shift's by grade, and always its need for all grades."""
    needs = []
    for shift, code in () if ward.kind.has_own_shifts else SHIFT_CODES.items():
        for grade in ward.grades:
            least = tuple(ward.needed(shift, grade, day) for day in dates)
            if any(least) or grade == ward.grades[-1]:
                needs.append(Need(ShiftDemand([code], grade=grade), least, (None,) * len(dates)))

    stated = _stated_needs(ward, dates)
    return [*needs, *stated, *_joint_needs(ward, _places_of_posts(ward, stated))]


def posts_of(ward: Ward, dates: Sequence[date]) -> list[Need]:
    """Each post, with its places on each date as the least."""
    return _places_of_posts(ward, _stated_needs(ward, dates)) if ward.posts else []


def _stated_needs(ward: Ward, dates: Sequence[date]) -> list[Need]:
    alike: dict[object, list[ShiftDemand]] = {}
    for row in ward.demand:
        if isinstance(row, ShiftDemand):
            alike.setdefault((_subject(ward, row), row.strength), []).append(row)
    needs = (_need(ward, rows, dates) for rows in alike.values())
    # A post has just so many holders, so its most limits nothing else.
    return [need._replace(most=(None,) * len(dates)) if need.row.post else need for need in needs]


def _subject(ward: Ward, row: ShiftDemand) -> Hashable:
    shifts, grade = ward.code_table.resolve(*row.shifts), row.grade or ward.grades[-1]
    return shifts, grade, row.group, row.nurse, row.post


def _places_of_posts(ward: Ward, needs: Sequence[Need]) -> list[Need]:
    """A weaker row for the same post adds only the places that it asks for beyond a stronger."""
    posts, asked = [], dict[Hashable, Sequence[int]]()
    for need in sorted((need for need in needs if need.row.post), key=lambda one: -one.row.rank):
        so_far = asked.get(subject := _subject(ward, need.row), [0] * len(need.least))
        asked[subject] = list(map(max, so_far, need.least))
        posts.append(need.less(so_far))
    return [post for post in posts if any(post.least)]


def _joint_needs(ward: Ward, posts: Sequence[Need]) -> Iterator[Need]:
    """Hall's condition: as hard rows on the hard posts, and as soft rows with any soft post."""
    for indices in rival_posts([post.row for post in posts]):
        rivals = [posts[index] for index in indices]
        hard = [post for post in rivals if post.row.is_hard]
        yield from _hall_needs(ward, hard)
        if len(hard) < len(rivals):
            yield from (need for need in _hall_needs(ward, rivals) if not need.row.is_hard)


def _hall_needs(ward: Ward, posts: Sequence[Need]) -> Iterator[Need]:
    for indices in hall_sets(ward.grades, [post.row for post in posts]):
        members = [posts[index] for index in indices]
        rows = tuple(member.row for member in members)
        if len({_subject(ward, row) for row in rows}) == 1 or not share_shifts(rows):
            continue  # the rows of single posts, or of smaller sets, say as much
        least = tuple(map(sum, zip(*(member.least for member in members), strict=True)))
        shifts = [code for code in ward.code_table.worked if any(code in r.shifts for r in rows)]
        weakest = min(rows, key=lambda row: row.rank)
        joint = JointDemand(shifts, posts=rows, strength=weakest.strength, place=weakest.place)
        yield Need(joint, least, (None,) * len(least))


def is_for_all(ward: Ward, row: ShiftDemand) -> bool:
    """Whether it is about the whole of its shifts."""
    return row.grade in (None, ward.grades[-1]) and not (row.group or row.nurse or posts_in(row))


def staffing_of(ward: Ward, needs: Sequence[Need]) -> list[Staffing]:
    """One for each set of shifts that has demand, unless it is part of a larger such set."""
    sets = dict.fromkeys(tuple(need.row.shifts) for need in needs if any(need.least))
    outermost = [shifts for shifts in sets if not any(set(shifts) < set(other) for other in sets)]
    return [_staffing(ward, shifts, needs) for shifts in outermost]


def _staffing(ward: Ward, shifts: tuple[str, ...], needs: Sequence[Need]) -> Staffing:
    own = [need for need in needs if tuple(need.row.shifts) == shifts]
    for_all = [need for need in own if is_for_all(ward, need.row)]
    has_total = any(any(need.least) for need in for_all)
    asked, mosts = [], []
    for day in range(len(own[0].least)):
        by_group: dict[str | None, int] = {}
        for need in own:
            by_group[need.row.group] = max(by_group.get(need.row.group, 0), need.least[day])
        # A ward that gives no total for the shift is taken to have groups that do not overlap.
        by_grade = by_group.pop(None, 0)
        asked.append(max(by_grade, *by_group.values(), 0 if has_total else sum(by_group.values())))
        hard = (need.most[day] for need in for_all if need.row.is_hard)
        mosts.append(min((most for most in hard if most is not None), default=None))
    return Staffing(shifts, tuple(asked), tuple(mosts))


def _need(ward: Ward, rows: Sequence[ShiftDemand], dates: Sequence[date]) -> Need:
    by_date: dict[date | None, list[ShiftDemand]] = {}
    for row in rows:
        by_date.setdefault(row.date, []).append(row)
    leasts, mosts = [], []
    for day in dates:
        weekday = ward.demand_weekday(day)
        least, most = _limits(by_date.get(None, ()), weekday)
        dated_least, dated_most = _limits(by_date.get(day, ()), weekday)
        # What is said of the very date wins, and the usual figure on the other side gives way.
        if dated_least is not None:
            least, most = dated_least, None if most is None else max(most, dated_least)
        if dated_most is not None:
            least, most = dated_least or min(least or 0, dated_most), dated_most
        leasts.append(least or 0)
        mosts.append(most)
    shifts = [
        code for code in ward.code_table.shifts if code in ward.code_table.resolve(*rows[0].shifts)
    ]
    return Need(replace(rows[0], shifts=shifts), tuple(leasts), tuple(mosts))


def _limits(rows: Sequence[ShiftDemand], weekday: int) -> tuple[int | None, int | None]:
    return (
        max((week[weekday] for row in rows if (week := row.week("counts"))), default=None),
        min((week[weekday] for row in rows if (week := row.week("most"))), default=None),
    )
