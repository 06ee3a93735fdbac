"""A ward drafted from a roster alone."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from offduty.files.cells import fold, quoted
from offduty.files.disk import AnyPath, read_bytes, refuse_overwrite, write_bytes
from offduty.files.drafting.guesses import Drafted, Guesser
from offduty.files.drafting.marking import FIRST_STEP, marked_forms, marked_json
from offduty.files.drafting.meanings import SHIFT, meanings
from offduty.files.drafting.observed import Times, observe
from offduty.files.roster_readers.cell_codes import times_in
from offduty.files.tables import parse_tables
from offduty.files.ward_sheets.guidance import how_to
from offduty.files.wards import write_forms
from ward_model.errors import Fault, InputError, distinct, suggestion
from ward_model.validation.ward import ward_faults
from ward_model.ward.model import Ward


@dataclass(frozen=True)
class WardDraft:
    """What was found. The file can be used once the shifts that are `untimed` have their times.

    `meanings` has each code of the roster as "shift", "off", "annual", "study" or "sick".
    `left_out` names students and bank staff, and `remarks` are what the reader assumed.
    """

    nurses: int
    first: date
    last: date
    meanings: Mapping[str, str]
    untimed: tuple[str, ...]
    left_out: tuple[str, ...]
    guesses: int
    remarks: tuple[str, ...]


def draft_ward(
    roster: AnyPath,
    path: AnyPath,
    *,
    times: Mapping[str, str] | None = None,
    ask: Callable[[str], str] | None = None,
) -> WardDraft:
    """Write a period ward that is guessed from one roster, and starts on the day after it.

    Each guess is marked in the file. A shift's times are left blank unless they are known.

    Args:
        roster: a .xlsx, .ods or .csv file, in any layout of docs/own-sheets.md.
        path: as for `write_ward`.
        times: such as `{"LD": "07:30-20:00"}`. A code that is given here is a shift.
        ask: called with each other shift's code for its times. It may answer "".

    Raises:
        InputError: if the roster cannot be read, or the times make no sense.
    """
    refuse_overwrite([Path(path)], [Path(roster)])
    drafted, found = guess_ward(read_bytes(roster), str(roster), times or {}, ask)
    if Path(path).suffix.lower() == ".json":
        write_bytes(path, marked_json(drafted))
    else:
        forms = list(marked_forms(drafted))
        write_forms(
            drafted.ward,
            forms,
            how_to(drafted.ward, [x.name for x in forms]) | {"Start": FIRST_STEP},
            path,
        )
    return found


def guess_ward(
    content: bytes, source: str, times: Mapping[str, str], ask: Callable[[str], str] | None = None
) -> tuple[Drafted, WardDraft]:
    """The same from one file's bytes, with nothing written."""
    if content.lstrip().startswith(b"{"):
        raise InputError(
            "A ward is drafted from a sheet. Give the roster as .xlsx, .ods or .csv.", source
        )
    seen = observe(parse_tables(content, source), source, date.today())
    found = meanings(seen)
    known = {code: x.most_common(1)[0][0] for code, x in seen.times.items() if x}
    given = _given_times(times, found)
    found |= dict.fromkeys(given, SHIFT)
    known |= given
    if not (shifts := [code for code, meaning in found.items() if meaning == SHIFT]):
        raise InputError("None of its codes looks like a shift. Name one, with its times.", source)
    for code in (x for x in sorted(shifts) if x not in known):
        known |= _given_times({code: answer}, found) if ask and (answer := ask(code)) else {}
    drafted = Guesser(seen, found, known).drafted(Path(source).stem)
    _refuse_faulty(drafted.ward, source)
    return drafted, WardDraft(
        len(seen.staff),
        seen.dates[0],
        seen.dates[-1],
        found,
        tuple(drafted.untimed),
        tuple(dict.fromkeys(x.name for x in seen.people if x.is_visitor)),
        len(drafted.guesses),
        tuple(dict.fromkeys(seen.reader.notes)),
    )


def _given_times(times: Mapping[str, str], found: Mapping[str, str]) -> dict[str, Times]:
    codes, given, faults = {fold(code): code for code in found}, {}, []
    for code, text in times.items():
        if fold(code) not in codes or codes[fold(code)] == "-":
            faults.append(
                Fault(f"Shift {code}", f"The roster has no such code. {suggestion(code, found)}")
            )
        elif own := times_in(text):
            given[codes[fold(code)]] = own
        else:
            faults.append(
                Fault(
                    f"Shift {code}", f"{quoted(text)} is not its times. Write such as 07:30-20:00."
                )
            )
    if faults:
        raise InputError(faults)
    return given


def _refuse_faulty(ward: Ward, source: str) -> None:
    if faults := ward_faults(ward):
        raise InputError([Fault("", "No ward can be drafted from it:"), *distinct(faults)], source)
