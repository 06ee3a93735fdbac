"""The one place where users' files are read from the disk and written to it."""

import os
import shutil
import stat
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from offduty.files.disk import access
from ward_model.errors import Fault, InputError
from ward_model.limits import MAX_FILE_BYTES
from ward_model.messages.files import Files
from ward_model.messages.message import Message

AnyPath = str | os.PathLike[str]

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
TABLE_SUFFIXES = (".csv", ".tsv")  # the files in a folder that are read as its sheets


def read_bytes(path: AnyPath, limit: int = MAX_FILE_BYTES) -> bytes:
    with _reading(path), Path(path).open("rb") as file:
        content = file.read(limit + 1)
    check_size(content, limit, str(path))
    return content


def check_size(content: bytes, limit: int, source: str) -> None:
    if len(content) > limit:
        raise InputError(Files.TOO_LARGE(megabytes=limit // 2**20), source)


def is_folder(path: AnyPath) -> bool:
    return os.path.isdir(path)  # noqa: PTH112 (Path.is_dir raises for a name that is too long)


def is_empty_folder(path: AnyPath) -> bool:
    with _reading(path):
        return is_folder(path) and not any(Path(path).iterdir())


def table_files(folder: AnyPath) -> list[Path]:
    """The CSV files in a folder, without the hidden and lock files that programs leave there."""
    with _reading(folder):
        return sorted(path for path in Path(folder).iterdir() if _is_table(path) and path.is_file())


def hidden_table_files(folder: AnyPath) -> list[Path]:
    """The CSV files that a dot hides. Those that start "._" are a Mac's notes on other files."""
    with _reading(folder):
        found = Path(folder).glob(".[!_~]*")
        return sorted(path for path in found if path.suffix.lower() in TABLE_SUFFIXES)


def write_bytes(path: AnyPath, content: bytes) -> None:
    """Write the whole file or, on any failure, leave the old one as it was."""
    _write_all({Path(path): content})


def write_folder(path: AnyPath, files: Mapping[str, bytes]) -> None:
    """Write every file into a folder, making it if need be, or else leave it as it was."""
    folder = Path(path)
    with _writing(folder):
        is_new = not folder.is_dir()
        if is_new:
            folder.mkdir()
    try:
        _write_all({folder / name: content for name, content in files.items()})
    except BaseException:
        if is_new:
            with suppress(OSError):
                folder.rmdir()
        raise


def refuse_overwrite(outputs: Iterable[AnyPath], inputs: Iterable[AnyPath | None]) -> None:
    """Raise if an output is an input or another output, or would become part of an input folder."""
    sources = [Path(source) for source in inputs if source is not None]
    faults, earlier = [], list[Path]()
    for output in map(Path, outputs):
        if any(_same(output, other) for other in earlier):
            faults.append(Fault(str(output), Files.SAME_OUTPUT()))
        elif harm := next(filter(None, (_harm_to(output, source) for source in sources)), None):
            faults.append(Fault(str(output), harm))
        earlier.append(output)
    if faults:
        raise InputError(faults)


def _harm_to(output: Path, source: Path) -> Message | None:
    tables = table_files(source) if is_folder(source) else None
    if any(_same(output, file) for file in [source, *(tables or ())]):
        return Files.OVERWRITES_INPUT(source=source)
    as_tables = filter(_is_table, (output, _real(output)))
    if tables is not None and any(_same(path.parent, source) for path in as_tables):
        return Files.INSIDE_INPUT(source=source)
    return None


def _is_table(path: Path) -> bool:
    return path.suffix.lower() in TABLE_SUFFIXES and not path.name.startswith((".", "~$"))


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def _same(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return _real(one) == _real(other)


def _write_all(files: Mapping[Path, bytes]) -> None:
    """Write each file under a spare name, and move them into place only when all are whole."""
    staged = {path: _spare_name(path) for path in files}
    backups: dict[Path, Path] = {}
    placed: list[Path] = []
    try:
        for path, content in files.items():
            with _writing(path):
                _stage(path, staged[path], content)
                if len(files) > 1 and path.exists():
                    backups[path] = _spare_name(path)
                    shutil.copy2(path, backups[path])
                    access.copy_access(path, backups[path])
        for path, spare in staged.items():
            with _writing(path):
                access.replace(spare, _real(path))
            placed.append(path)
    except BaseException:
        for path in placed if len(files) > 1 else ():
            with suppress(OSError):
                if path in backups:
                    access.replace(backups.pop(path), _real(path))
                else:
                    path.unlink()
        raise
    finally:
        for spare in (*staged.values(), *backups.values()):
            with suppress(OSError):
                spare.unlink()


def _spare_name(path: Path) -> Path:
    return _real(path).parent / f".offduty-{os.urandom(8).hex()}.tmp"


def _stage(path: Path, spare: Path, content: bytes) -> None:
    target = _real(path)
    if target.exists() and (reason := _why_untouchable(target)):
        raise InputError(reason, str(path))
    with spare.open("xb") as file:
        if target.exists():
            access.copy_access(target, spare)
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _why_untouchable(target: Path) -> Message | None:
    if not target.is_file():
        return Files.NOT_A_FILE()
    locks = {"Excel": f"~${target.name}", "LibreOffice": f".~lock.{target.name}#"}
    for program, lock in locks.items():
        if os.path.lexists(target.with_name(lock)):
            return Files.LOCKED(program=program, lock=lock)
    if not target.stat().st_mode & stat.S_IWUSR or not os.access(target, os.W_OK):
        return Files.READ_ONLY()
    return None


@contextmanager
def _reading(path: AnyPath) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise InputError(Files.MISSING(), str(path)) from None
    except OSError as error:
        raise InputError(Files.CANNOT_READ(reason=error.strerror), str(path)) from None


@contextmanager
def _writing(path: AnyPath) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(Files.CANNOT_WRITE(reason=error.strerror), str(path)) from None
