"""A roster's post holders, named by stage 3 and kept in step with its shifts."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from ward_model.roster.additions import PostHolder
from ward_model.roster.model import Roster
from ward_model.roster.summary import counts_for
from ward_model.ward.demand import posts_of
from ward_model.ward.model import Ward
from ward_model.ward.posts import rival_posts


def with_holders(ward: Ward, roster: Roster) -> Roster:
    """The roster, with a holder for each post that its shifts can fill.

    Whoever `roster.posts` names keeps her post while she can hold it, unless that would leave
    another empty. The rest are chosen to share each post evenly, among the ward's own staff first.

    Args:
        ward, roster: the roster may have been edited by hand.
    """
    if not (ward.posts or roster.posts):
        return roster
    from stage3_flow.posts import Opening, name_holders  # NetworkX is slow to import

    named = defaultdict[tuple[date, str], set[str]](set)
    for holder in roster.posts:
        named[holder.date, holder.post].add(holder.nurse)
    # In an order of their own, so that sorting a sheet's rows changes no holder.
    rows, needs = sorted(roster.rows, key=lambda row: row.nurse), posts_of(ward, roster.dates)
    openings, dates = [], []
    for rivals, indices in enumerate(rival_posts([need.row for need in needs])):
        for number, day in enumerate(roster.dates):
            for post, least, *_ in (
                needs[index] for index in indices if needs[index].least[number]
            ):
                on_shift = (row for row in rows if row.shifts[number] in post.shifts)
                able = [row.nurse for row in on_shift if counts_for(ward, row, post, day)]
                name, shift = post.post or "", (number, rivals)
                openings.append(
                    Opening(name, shift, least[number], post.rank, able, named[day, name])
                )
                dates.append(number)
    chosen = name_holders(openings, {row.nurse for row in rows if row.bank})

    lines, shifts = {row.nurse: row.shifts for row in rows}, ward.code_table.worked
    holders = {
        PostHolder(roster.dates[number], lines[nurse][number], opening.post, nurse)
        for opening, number, nurses in zip(openings, dates, chosen, strict=True)
        for nurse in nurses
    }
    in_order = sorted(
        holders,
        key=lambda one: (one.date, shifts.index(one.shift), ward.posts.index(one.post), one.nurse),
    )
    return replace(roster, posts=tuple(in_order))


def new_holders(old: Roster, new: Roster) -> Iterator[PostHolder]:
    before = {(holder.date, holder.post, holder.nurse) for holder in old.posts}
    return (
        holder for holder in new.posts if (holder.date, holder.post, holder.nurse) not in before
    )
