"""A workbook's sheets, whichever of .xlsx, .xls and .ods it turns out to be."""

import io
import zipfile
import zlib
from xml.parsers import expat

from offduty.files.spreadsheets.archive import elements
from offduty.files.spreadsheets.sheet import Sheet
from ward_model.errors import InputError
from ward_model.messages.files import Workbooks

MAX_PACKED_BYTES = 20 * 2**20
MAX_UNPACKED_BYTES = 100 * 2**20


def read_workbook(content: bytes) -> list[Sheet]:
    """The sheets of an .xlsx or .ods file, whichever the bytes turn out to be."""
    _check_size(content)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
                most, when = MAX_UNPACKED_BYTES // 2**20, Workbooks.WHEN_UNPACKED()
                raise InputError(Workbooks.TOO_LARGE(megabytes=most, when=when))
            if any(part.flag_bits & 1 for part in archive.infolist()):
                raise InputError(Workbooks.ENCRYPTED())
            if archive.testzip():  # proves the sizes above, too
                raise InputError(Workbooks.DAMAGED())
            return _sheets(archive, content)
    except InputError:
        raise
    except (
        *(zipfile.BadZipFile, zlib.error, expat.ExpatError),
        *(ArithmeticError, EOFError, LookupError, NotImplementedError, OSError, ValueError),
    ):
        raise InputError(Workbooks.DAMAGED()) from None


def read_old_workbook(content: bytes) -> list[Sheet]:
    """The sheets of an .xls file. An .xlsx file with a password starts like one."""
    from offduty.files.spreadsheets.xls_reader import read_xls

    _check_size(content)
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise InputError(Workbooks.ENCRYPTED())
    return read_xls(content)


def _check_size(content: bytes) -> None:
    if len(content) > MAX_PACKED_BYTES:
        raise InputError(Workbooks.TOO_LARGE(megabytes=MAX_PACKED_BYTES // 2**20, when=None))


def _sheets(archive: zipfile.ZipFile, content: bytes) -> list[Sheet]:
    names = archive.namelist()
    if "xl/workbook.xml" in names:
        from offduty.files.spreadsheets.xlsx_reader import read_xlsx

        return read_xlsx(archive, content)
    if "mimetype" in names and b"opendocument.spreadsheet" in archive.read("mimetype"):
        from offduty.files.spreadsheets.ods_reader import read_ods

        if "META-INF/manifest.xml" in names and elements(
            archive, "META-INF/manifest.xml", "encryption-data"
        ):
            raise InputError(Workbooks.ENCRYPTED())
        return read_ods(archive)
    raise InputError(Workbooks.OTHER_ARCHIVE())
