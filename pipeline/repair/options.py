"""Different answers to one absence, from the least disturbing kind to the most."""

from dataclasses import replace

from pipeline.repair.prices import FEWEST_BANK
from pipeline.repair.repairer import Repair, Repairer
from pipeline.repair.search import BANK, CHAIN, EXTRA, FEWEST, SWAP, RepairSolution


def options_of(repairer: Repairer) -> list[Repair]:
    """One of each kind at most, and only where it saves bank work. The default is among them."""
    search, default = repairer.search, repairer.search.default
    if default is None:
        return [repairer.repaired(None)]
    found: dict[str, RepairSolution] = {}
    for kind in (BANK, EXTRA, SWAP):
        solution = search.bank_alone if kind == BANK else search.best_of(kind)
        if solution and solution.parted > default.parted:
            continue
        if solution and (BANK not in found or solution.work < found[BANK].work):
            is_as_good = default.work <= solution.work and search.is_of(kind, default)
            found[kind] = default if is_as_good and default not in found.values() else solution

    def is_new(solution: RepairSolution) -> bool:
        """Whether it beats all the others on bank work or, failing that, on changed cells."""
        return all(
            (solution.work, solution.cells) < (other.work, other.cells) for other in found.values()
        )

    # The default must be listed. If no simpler kind has it, it stands as the chain or the fewest.
    if default not in found.values() and search.worth != FEWEST_BANK:
        found[CHAIN] = default
    elif all(other.work for other in found.values()) and search.chain and is_new(search.chain):
        found[CHAIN] = search.chain
    if default not in found.values():
        found[FEWEST] = default
    elif search.fewest_bank and is_new(search.fewest_bank):
        found[FEWEST] = search.fewest_bank
    fewest = min(found.values(), key=lambda option: (option.work, option.cells))
    return [
        replace(
            repairer.repaired(option),
            kind=kind,
            is_default=option is default,
            has_fewest_bank=option is fewest,
        )
        for kind, option in found.items()
    ]
