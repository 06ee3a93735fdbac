"""A published roster, changed as little as an absence allows. docs/live-roster.md has the rules."""

from collections.abc import Iterable
from datetime import date

from pipeline.checks import refuse_faulty
from pipeline.repair.absences import Absence, refuse_unknown
from pipeline.repair.options import options_of
from pipeline.repair.repairer import Repair, Repairer
from ward_model.checker import refuse_misfit
from ward_model.errors import InputError
from ward_model.messages.repairs import RepairFaults
from ward_model.roster.model import Roster
from ward_model.solving.native_libraries import explaining_dll_failures
from ward_model.ward.model import Ward

__all__ = ["Absence", "Repair", "repair", "repair_options"]


@explaining_dll_failures()
def repair(
    ward: Ward,
    roster: Roster,
    absences: Iterable[Absence],
    *,
    from_date: date | None = None,
    book_bank: bool = False,
    mend: bool = False,
    option: int | None = None,
) -> Repair:
    """Mark the absences, and restore their cover with the least disturbance and bank staff.

    Nothing else is touched. The ward's weight `bank_shift_changes` says how many changed cells a
    bank shift is worth. At 100, the fewest bank hours come first.

    Args:
        ward, roster: of either kind.
        absences: who is off sick, and when.
        from_date: earlier days are left alone. By default it is the first day of absence.
        book_bank: nobody is moved, and bank staff fill the gaps.
        mend: also mend earlier breaches that are not accepted. With no absences it always does.
        option: take that one of `repair_options`, counting from 1.

    Returns:
        A `Repair`, with the new `roster`, the shifts `lost` and the other `changes`.

    Raises:
        InputError: for an absence, an option or a roster that does not fit the ward.
        NoRosterError: if no repair restores the cover or, with no absences, mends the roster.

    >>> import offduty
    >>> ward = offduty.example_ward()
    >>> roster = offduty.schedule(ward)
    >>> repaired = repair(ward, roster, [Absence("n08", roster.dates[1])])
    >>> offduty.check(ward, repaired.roster)
    []
    """
    repairer = _repairer(ward, roster, absences, from_date, mend, book_bank)
    if option is None:
        return repairer.repaired(
            repairer.search.bank_alone if book_bank else repairer.search.default
        )
    if book_bank:
        raise InputError(RepairFaults.OPTION_AND_BANK())
    options = options_of(repairer)
    if not 1 <= option <= len(options):
        raise InputError(RepairFaults.NO_SUCH_OPTION(option=option, options=len(options)))
    return options[option - 1]


@explaining_dll_failures()
def repair_options(
    ward: Ward,
    roster: Roster,
    absences: Iterable[Absence],
    *,
    from_date: date | None = None,
    mend: bool = False,
) -> list[Repair]:
    """Up to five different repairs: bank alone, extra shifts, swaps, a chain, and the fewest bank.

    A kind is left out where it saves no bank work. One of them `is_default`, as `repair` gives it,
    and one `has_fewest_bank`. The arguments and errors are those of `repair`.
    """
    return options_of(_repairer(ward, roster, absences, from_date, mend, book_bank=False))


def _repairer(
    ward: Ward,
    roster: Roster,
    absences: Iterable[Absence],
    from_date: date | None,
    mend: bool,
    book_bank: bool,
) -> Repairer:
    absences = list(absences)
    refuse_faulty(ward)
    refuse_misfit(ward, roster)
    refuse_unknown(roster, absences, from_date)
    first = from_date or min((absence.first for absence in absences), default=roster.start)
    return Repairer(
        ward, roster, absences, max(first, roster.start), mend or not absences, book_bank
    )
