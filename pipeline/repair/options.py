"""Different answers to one absence, from the least disturbing kind to the most."""

from dataclasses import replace

from pipeline.repair.case import Case, Repair
from pipeline.repair.prices import FEWEST_BANK
from pipeline.repair.search import BANK, CHAIN, EXTRA, FEWEST, SWAP, Answer


def options_of(case: Case) -> list[Repair]:
    """One of each kind at most, and only where it saves bank work. The default is among them."""
    search, default = case.search, case.search.default
    if default is None:
        return [case.repaired(None)]
    found: dict[str, Answer] = {}
    for kind in (BANK, EXTRA, SWAP):
        answer = search.bank_alone if kind == BANK else search.best_of(kind)
        if answer and (BANK not in found or answer.work < found[BANK].work):
            is_as_good = default.work <= answer.work and search.is_of(kind, default)
            found[kind] = default if is_as_good and default not in found.values() else answer

    def is_new(answer: Answer) -> bool:
        return all((answer.work, answer.cells) < (x.work, x.cells) for x in found.values())

    if default not in found.values() and search.worth != FEWEST_BANK:
        found[CHAIN] = default
    elif all(x.work for x in found.values()) and search.chain and is_new(search.chain):
        found[CHAIN] = search.chain
    if default not in found.values():
        found[FEWEST] = default
    elif search.fewest_bank and is_new(search.fewest_bank):
        found[FEWEST] = search.fewest_bank
    fewest = min(found.values(), key=lambda x: (x.work, x.cells))
    return [
        replace(case.repaired(x), kind=kind, is_default=x is default, has_fewest_bank=x is fewest)
        for kind, x in found.items()
    ]
