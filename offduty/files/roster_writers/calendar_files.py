"""Saving the ward's calendar and each nurse's, in the light of those that were saved before."""

import unicodedata
from contextlib import suppress
from pathlib import Path

from offduty.files.disk import is_folder, write_folder
from offduty.files.roster_writers.ics_events import Duty, saved_duties
from offduty.files.roster_writers.to_ics import Calendars
from offduty.views.roster import RosterView
from ward_model.roster.model import Roster


def write_calendars(
    view: RosterView, file: Path, folder: Path, replaces: Roster | None
) -> list[Path]:
    saved = saved_duties(file) or []
    if replaces and (source := Path(replaces.source)).name:
        # The calendar that went with it also has the shifts lost to earlier repairs and edits.
        saved += saved_duties(source.with_suffix(".ics")) or []
    old = _our_calendars(folder)
    by_name = {_name(path): duties for path, duties in old.items()}
    calendars = Calendars(view, [replaces] if replaces else [], saved, by_name)
    by_file = calendars.by_file()
    # An absolute name leads out of the folder, so that all of the files change, or none.
    write_folder(folder, {str(file.absolute()): calendars.of_ward(), **by_file})
    for path in old:
        if _name(path) not in by_file:
            with suppress(OSError):  # the new calendars are in place, whatever happens here
                path.unlink()
    return [file, *(folder / name for name in by_file)]


def _our_calendars(folder: Path) -> dict[Path, list[Duty]]:
    """A file that some other program made is left alone."""
    paths = sorted(folder.glob("*.ics")) if is_folder(folder) else []
    return {path: duties for path in paths if (duties := saved_duties(path)) is not None}


def _name(path: Path) -> str:
    return unicodedata.normalize("NFC", path.name)
