"""Who holds each post, as a table of dates by posts."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from offduty.views.labels import printable
from ward_model import wording
from ward_model.roster.additions import PostHolder
from ward_model.ward.demand import posts_of
from ward_model.ward.model import Ward

NOBODY = "Nobody"


class PostColumn(NamedTuple):
    """One post on some shifts. `places` has how many hold it on each date."""

    post: str
    shifts: tuple[str, ...]
    heading: str
    places: Sequence[int]


def post_columns(ward: Ward, dates: Sequence[date]) -> list[PostColumn]:
    places = defaultdict[tuple[str, tuple[str, ...]], list[Sequence[int]]](list)
    for need in posts_of(ward, dates):
        places[need.row.post or "", tuple(need.row.shifts)].append(need.least)
    columns = (
        PostColumn(
            post,
            shifts,
            printable(f"{post} ({wording.shift_names(ward, shifts)})"),
            list(map(sum, zip(*counts, strict=True))),
        )
        for (post, shifts), counts in places.items()
    )
    order = ward.code_table.worked.index
    return sorted(
        columns, key=lambda column: (order(column.shifts[0]), ward.posts.index(column.post))
    )


def post_cells(
    columns: Sequence[PostColumn],
    dates: Sequence[date],
    holders: Iterable[PostHolder],
    names: Mapping[str, str],
) -> dict[date, list[list[str]]]:
    """For each date that has a post, the names under each column. An empty place is `NOBODY`."""
    by_post = defaultdict[tuple[date, str], list[PostHolder]](list)
    for holder in holders:
        by_post[holder.date, holder.post].append(holder)

    def cell(column: PostColumn, number: int) -> list[str]:
        holding, places = by_post[dates[number], column.post], column.places[number]
        found = [names[holder.nurse] for holder in holding if holder.shift in column.shifts]
        return found + [NOBODY] * (places - len(found)) if places else []

    cells = {day: [cell(column, number) for column in columns] for number, day in enumerate(dates)}
    return {day: row for day, row in cells.items() if any(row)}
