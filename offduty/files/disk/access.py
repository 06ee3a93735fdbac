"""Putting a new file in an old one's place, such that the same people may read and change it."""

import logging
import os
import stat
import sys
import time
from contextlib import suppress
from pathlib import Path

from ward_model.messages.files import Files

# On Windows a virus scanner or an indexer may hold a new file for a moment.
RETRY_SECONDS = (0.02, 0.05, 0.1, 0.25, 0.5, 1.0) if sys.platform == "win32" else ()

_ACCESS_LIST = "system.posix_acl_access"
_MAC_LISTS_AND_ATTRIBUTES = 0b101  # COPYFILE_ACL | COPYFILE_XATTR


def copy_access(old: Path, new: Path) -> None:
    """The owner where that is allowed, and the group, permissions, access list and attributes."""
    status = old.stat()
    mode = stat.S_IMODE(status.st_mode)
    if sys.platform != "win32":
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with suppress(OSError):
                os.chown(new, owner, group)
    _copy_attributes(old, new)
    if new.stat().st_gid != status.st_gid:
        mode &= ~stat.S_IRWXG | (mode & stat.S_IRWXO) << 3  # another group gains nothing
        logging.getLogger("offduty").warning(Files.GROUP_LOST(path=old))
    with suppress(PermissionError):  # some drives, such as memory sticks, have no permissions
        new.chmod(mode)


def replace(new: Path, old: Path) -> None:
    for pause in (*RETRY_SECONDS, None):
        try:
            if not _replaced_by_windows(new, old):
                new.replace(old)
            return
        except PermissionError:
            if pause is None:
                raise
            time.sleep(pause)


def _copy_attributes(old: Path, new: Path) -> None:
    if sys.platform == "linux":
        with suppress(OSError):
            os.removexattr(new, _ACCESS_LIST)  # inherited from the folder
        with suppress(OSError):
            for name in os.listxattr(old):
                with suppress(OSError):
                    os.setxattr(new, name, os.getxattr(old, name))
    elif sys.platform == "darwin":
        import ctypes

        ctypes.CDLL(None).copyfile(bytes(old), bytes(new), None, _MAC_LISTS_AND_ATTRIBUTES)


def _replaced_by_windows(new: Path, old: Path) -> bool:
    """Unlike a rename, ReplaceFile keeps the old file's access list."""
    if sys.platform == "win32":
        import ctypes

        return bool(ctypes.windll.kernel32.ReplaceFileW(str(old), str(new), None, 0, None, None))
    return False
