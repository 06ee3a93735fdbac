"""Whether each of a shift's hard posts can have a person of its own, by a bipartite matching."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from ward_model import wording
from ward_model.checker.breach import Breach
from ward_model.messages.breaches import Breaches
from ward_model.messages.message import Named
from ward_model.roster.model import Roster
from ward_model.roster.summary import counts_for
from ward_model.ward.model import Ward
from ward_model.ward.posts import rival_posts
from ward_model.ward.rows import ShiftDemand


class Post(NamedTuple):
    """A row whose shifts are codes, and its places on each date."""

    row: ShiftDemand
    places: Sequence[int]


def post_breaches(ward: Ward, roster: Roster, posts: Sequence[Post]) -> Iterator[Breach]:
    for indices in rival_posts([post.row for post in posts]):
        rivals = [posts[index] for index in indices if posts[index].row.is_hard]
        for number, day in enumerate(roster.dates):
            able = [
                {
                    row.nurse
                    for row in roster.rows
                    if row.shifts[number] in post.row.shifts
                    and counts_for(ward, row, post.row, day)
                }
                for post in rivals
            ]
            if short := _short_of_holders([post.places[number] for post in rivals], able):
                asked = sum(rivals[index].places[number] for index in short)
                on_duty = len(set[str]().union(*(able[index] for index in short)))
                yield _breach(ward, [rivals[index].row for index in short], day, asked, on_duty)


def _short_of_holders(places: Sequence[int], able: Sequence[set[str]]) -> list[int]:
    """The posts that cannot all be filled: all that a failed search for a holder has reached."""
    holding, short = dict[str, int](), set[int]()

    def fill(post: int, reached: set[int]) -> bool:
        """With somebody who is free, or whose own post can be filled again."""
        reached.add(post)
        for nurse in sorted(able[post], key=holding.__contains__):
            if nurse not in holding or (
                holding[nurse] not in reached and fill(holding[nurse], reached)
            ):
                holding[nurse] = post
                return True
        return False

    for post, count in enumerate(places):
        for _ in range(count):
            if not fill(post, reached := set[int]()):
                short |= reached
                break
    return sorted(short)


def _breach(ward: Ward, rows: Sequence[ShiftDemand], day: date, asked: int, on_duty: int) -> Breach:
    codes = tuple(
        code for code in ward.code_table.worked if any(code in row.shifts for row in rows)
    )
    shifts, names = Named(codes, wording.shift_names(ward, codes)), {row.post: None for row in rows}
    message = Breaches.POSTS(
        shifts=shifts, day=day, asked=asked, posts=list(names), on_duty=on_duty
    )
    return Breach("post", message.text, None, day, str(shifts.name))
