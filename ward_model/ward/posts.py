"""Posts, each of which needs a person of its own, as rows of demand on sets of them.

By Hall's theorem a shift's posts can all be filled if, and only if, each set of them has at least
as many nurses who could hold one of its posts as it has places.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ward_model.ward.rows import ShiftDemand


@dataclass(frozen=True)
class JointDemand(ShiftDemand):
    """The nurses who could hold any of these `posts`. Its `shifts` are those of them all."""

    posts: tuple[ShiftDemand, ...] = field(default=(), kw_only=True)

    def applies(
        self, grades: Sequence[str], grade: str, groups: Collection[str], nurse: str | None = None
    ) -> bool:
        return any(post.applies(grades, grade, groups, nurse) for post in self.posts)

    def shifts_for(
        self, grades: Sequence[str], grade: str, groups: Collection[str], nurse: str | None = None
    ) -> Collection[str]:
        hers = (post for post in self.posts if post.applies(grades, grade, groups, nurse))
        return {code for post in hers for code in post.shifts}


def rows_in(row: ShiftDemand) -> Sequence[ShiftDemand]:
    """Those that the ward has stated."""
    return row.posts if isinstance(row, JointDemand) else [row]


def posts_in(row: ShiftDemand) -> list[str]:
    """The names of those that the row is about."""
    return list(dict.fromkeys(one.post for one in rows_in(row) if one.post))


def rival_posts(posts: Sequence[ShiftDemand]) -> list[list[int]]:
    """The posts by index, in sets within which nobody holds two on one date.

    Posts that share a shift are rivals. But a long day may be in charge of both the early and the
    late, so two rows of one post are not, unless the shifts of one are all among the other's.
    """

    def are_rivals(one: ShiftDemand, other: ShiftDemand) -> bool:
        shared = set(one.shifts) & set(other.shifts)
        is_nested = shared in (set(one.shifts), set(other.shifts))
        return bool(shared) and (is_nested or one.post != other.post)

    return _components(posts, are_rivals)


def share_shifts(posts: Sequence[ShiftDemand]) -> bool:
    """Whether they cannot be parted into two sets that have no shift in common."""
    return len(_components(posts, lambda one, other: bool({*one.shifts} & {*other.shifts}))) == 1


def _components(
    posts: Sequence[ShiftDemand], are_joined: Callable[[ShiftDemand, ShiftDemand], bool]
) -> list[list[int]]:
    sets: list[list[int]] = []
    for index, post in enumerate(posts):
        joined = [members for members in sets if any(are_joined(post, posts[i]) for i in members)]
        sets = [members for members in sets if members not in joined]
        sets.append(sorted([index, *(i for members in joined for i in members)]))
    return sorted(sets)


def hall_sets(grades: Sequence[str], posts: Sequence[ShiftDemand]) -> Iterator[list[int]]:
    """The sets of these posts, by index, that no larger set implies.

    A set takes in every post that is open to no further staff or shifts, since that adds a place
    and no holder. So there is one set for each choice of *widest* posts, of which none has another.
    """
    scopes = [
        _Scope(
            frozenset(post.shifts), grades.index(post.grade or grades[-1]), post.group, post.nurse
        )
        for post in posts
    ]
    kinds = list(dict.fromkeys(scopes))
    within = {kind: [i for i, scope in enumerate(scopes) if kind.has(scope)] for kind in kinds}

    def extended(widest: list[_Scope], start: int) -> Iterator[list[int]]:
        for place, kind in enumerate(kinds[start:], start):
            if not any(kind.has(other) or other.has(kind) for other in widest):
                yield sorted({index for one in (*widest, kind) for index in within[one]})
                yield from extended([*widest, kind], place + 1)

    return extended([], 0)


class _Scope(NamedTuple):
    """The shifts and the staff of a post. `rank` is that of the lowest grade that it takes."""

    shifts: frozenset[str]
    rank: int
    group: str | None
    nurse: str | None

    def has(self, other: "_Scope") -> bool:
        """Whether anybody who could hold the other post could hold this one."""
        is_open = self.group in (None, other.group) and self.nurse in (None, other.nurse)
        return is_open and self.rank >= other.rank and self.shifts >= other.shifts
