"""Reading and writing rosters. Each format's library is imported only when it is used."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from offduty.files.disk import AnyPath, read_bytes, write_bytes
from offduty.files.json_document import json_lines, looks_like_json, parse_json
from offduty.files.roster_readers.from_json import roster_from_json
from offduty.files.roster_readers.reader import RosterReader
from offduty.files.roster_writers.to_csv import roster_csv
from offduty.files.roster_writers.to_json import roster_document
from offduty.views.roster import RosterView
from ward_model.errors import InputError
from ward_model.messages.roster_files import RosterFiles
from ward_model.roster.changes import changes_between
from ward_model.roster.model import Roster
from ward_model.ward.model import Ward
from ward_model.ward.reading import Reading

ROSTER_SUFFIXES = (".xlsx", ".html", ".csv", ".json", ".ics")


def read_roster(
    path: AnyPath,
    ward: Ward,
    *,
    allow_leavers: bool = False,
    reading: Reading | None = None,
    codes: Mapping[str, str] | None = None,
) -> Roster:
    """Read a roster of this ward. docs/roster-files.md describes the formats.

    Args:
        path: a .json, .xlsx, .xls, .ods or .csv file.
        ward: whose nurses and codes it has.
        allow_leavers: keep the row of a nurse who is not in the ward, as an earlier roster may.
        reading, codes: for a sheet of her own, as for `read_sheet`.

    Returns:
        The `Roster`. Whatever was passed over is in its `remarks`.

    Raises:
        InputError: with every fault in the file, each with its place and its cure.
    """
    return parse_roster(
        read_bytes(path), str(path), ward, allow_leavers=allow_leavers, reading=reading, codes=codes
    )


def parse_roster(
    content: bytes,
    source: str,
    ward: Ward,
    *,
    allow_leavers: bool = False,
    reading: Reading | None = None,
    codes: Mapping[str, str] | None = None,
) -> Roster:
    """The roster in one file's bytes. `source` is the file's name."""
    reader, suffix = RosterReader(ward, source, allow_leavers), Path(source).suffix.lower()
    if suffix in (".html", ".htm", ".ics", ".pdf"):
        raise InputError(RosterFiles.NOT_READABLE(suffix=suffix), source)
    if suffix == ".json" or looks_like_json(content):
        return roster_from_json(parse_json(content, source), reader)
    from offduty.files.roster_readers.from_tables import roster_from_tables
    from offduty.files.tables import parse_tables

    return roster_from_tables(
        parse_tables(content, source), reader, reading or Reading(), codes or {}
    )


def is_own_file(path: AnyPath) -> bool:
    """Whether offduty wrote this roster, so that nothing need be said of its layout."""
    from offduty.files.reading.table import is_our_sheet
    from offduty.files.tables import parse_tables

    content = read_bytes(path)
    return looks_like_json(content) or any(map(is_our_sheet, parse_tables(content, str(path))))


def write_roster(
    ward: Ward, roster: Roster, path: AnyPath, *, replaces: Roster | None = None
) -> list[Path]:
    """Write a roster in the format that the extension names.

    Args:
        path: a .xlsx, .html, .csv, .json or .ics file. For roster.ics, each nurse's own calendar
            goes into the folder roster-calendars beside it.
        replaces: an earlier version. The workbook and the page list what has changed since it.
            Calendars withdraw the shifts that have gone since it, and since those they overwrite.

    Returns:
        The files written.

    Raises:
        InputError: if a file cannot be written. The old ones are then as they were.
    """
    if replaces and not roster.changes:
        roster = replace(roster, changes=tuple(changes_between(ward, replaces, roster)))
    return write_view(RosterView(ward, roster), path, replaces)


def write_view(view: RosterView, path: AnyPath, replaces: Roster | None) -> list[Path]:
    """The same, for one of several outputs that share their tables."""
    file, *folders = roster_targets(path)
    if not folders:
        write_bytes(file, _content(view, file.suffix.lower()))
        return [file]
    from offduty.files.roster_writers.calendar_files import write_calendars

    return write_calendars(view, file, folders[0], replaces)


def roster_targets(path: AnyPath) -> list[Path]:
    """The file and, for calendars, their folder. An unknown extension raises `InputError`."""
    file = Path(path)
    if _known(file.suffix, str(path)) == ".ics":
        return [file, file.with_name(f"{file.stem}-calendars")]
    return [file]


def roster_bytes(
    ward: Ward,
    roster: Roster,
    suffix: str,
    nurse: str | None = None,
    replaces: Sequence[Roster] = (),
) -> bytes:
    """The content of a file with this extension. `nurse` is an id, for her own calendar.

    A calendar withdraws the shifts that have gone since the rosters that this one `replaces`.
    """
    view, suffix = RosterView(ward, roster), _known(suffix, "")
    if suffix == ".ics":
        from offduty.files.roster_writers.to_ics import Calendars

        calendars = Calendars(view, replaces)
        return calendars.of_ward() if nurse is None else calendars.of_nurse(nurse)
    if nurse is not None:
        raise InputError(RosterFiles.NOT_A_CALENDAR())
    return _content(view, suffix)


def _content(view: RosterView, suffix: str) -> bytes:
    if suffix == ".xlsx":
        from offduty.files.roster_writers.to_xlsx import roster_xlsx

        return roster_xlsx(view)
    if suffix == ".html":
        from offduty.files.roster_writers.to_html import roster_html

        return roster_html(view)
    return roster_csv(view) if suffix == ".csv" else json_lines(roster_document(view)).encode()


def nurse_calendars(
    ward: Ward, roster: Roster, replaces: Sequence[Roster] = ()
) -> dict[str, bytes]:
    """A calendar for each of the ward's own nurses, by a file name that is safe and distinct."""
    from offduty.files.roster_writers.to_ics import Calendars

    return Calendars(RosterView(ward, roster), replaces).by_file()


def _known(suffix: str, source: str) -> str:
    if not suffix:
        raise InputError(RosterFiles.NO_EXTENSION(known=ROSTER_SUFFIXES), source)
    if suffix.lower() not in ROSTER_SUFFIXES:
        raise InputError(RosterFiles.NOT_WRITABLE(suffix=suffix, known=ROSTER_SUFFIXES), source)
    return suffix.lower()
