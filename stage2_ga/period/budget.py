"""How the memory is shared out. The bytes allow for the copies that are alive at one time."""

BYTES_AN_ARC = 80
BYTES_AN_AUTOMATON_ARC = 32
BYTES_AN_AMOUNT = 16  # what one label adds to one resource or cover row
BYTES_A_SPAN = 12  # of one resource at one node, while her graph is multiplied
PASSING_SHARE = 8  # the work on one nurse may borrow one part in so many of the whole
WHOLE_ARCS = 60_000  # a larger graph is slower to search than a smaller one with priced resources
SHORT_ARCS_A_DATE = 1_000  # the same, for resources that each span only a few dates
BEAM_ARCS = 4_000_000  # a larger beam would keep the clock waiting


def nurse_bytes(megabytes: int, nurses: int) -> int:
    return megabytes * 2**20 // nurses


def passing_arcs(megabytes: int, resources: int) -> int:
    """The most arcs, or nodes, that may be made for one nurse on the way to a smaller graph."""
    fitting = megabytes * 2**20 // PASSING_SHARE // (BYTES_AN_ARC + BYTES_A_SPAN * resources)
    return min(fitting, BEAM_ARCS * 16 // (16 + resources))
