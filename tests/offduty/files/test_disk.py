import os
import struct
from contextlib import nullcontext
from pathlib import Path

import pytest

from offduty.files.disk import access, refuse_overwrite, write_bytes, write_folder
from ward_model.errors import InputError


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def old(tmp_path):
    (tmp_path / "ward.xlsx").write_bytes(b"old")
    return tmp_path / "ward.xlsx"


def test_an_input_is_known_by_any_spelling_or_link(old):
    folder = old.parent
    (folder / "sub").mkdir()
    os.link(old, folder / "hard.xlsx")
    spellings = [folder / "sub" / ".." / old.name, folder / "hard.xlsx"]
    if os.name == "posix":
        (folder / "soft.xlsx").symlink_to(old)
        spellings.append(folder / "soft.xlsx")
    for output in spellings:
        with pytest.raises(InputError, match="overwrite the input"):
            refuse_overwrite([output], [None, old])
    refuse_overwrite([folder / "roster.xlsx"], [old])


def test_a_csv_file_may_not_join_an_input_folder(tmp_path):
    with pytest.raises(InputError, match="read as part of the input"):
        refuse_overwrite([tmp_path / "Roster.CSV"], [tmp_path])
    refuse_overwrite([tmp_path / "roster.html"], [tmp_path])


def test_two_outputs_may_not_share_a_path(tmp_path):
    with pytest.raises(InputError, match="Two outputs"):
        refuse_overwrite([tmp_path / "a.csv", f"{tmp_path}/./a.csv"], [])


@pytest.mark.parametrize(
    ("lock", "program"), [("~$ward.xlsx", "Excel"), (".~lock.ward.xlsx#", "LibreOffice")]
)
def test_an_open_file_is_left_whole(old, lock, program):
    old.with_name(lock).touch()
    with pytest.raises(InputError, match=f"open in {program}"):
        write_bytes(old, b"new")
    assert contents(old.parent) == {old.name: b"old", lock: b""}


def test_a_read_only_file_is_left_whole(old):
    old.chmod(0o444)
    with pytest.raises(InputError, match="read-only"):
        write_bytes(old, b"new")
    assert old.read_bytes() == b"old"


def test_a_full_disk_leaves_the_old_file_and_no_new_folder(old, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space"):
        write_bytes(old, b"new")
    with pytest.raises(InputError, match="No space"):
        write_folder(old.with_name("ward"), {"staff.csv": b"new"})
    assert contents(old.parent) == {old.name: b"old"}


def test_a_folder_is_put_back_if_its_last_file_cannot_be_replaced(tmp_path, monkeypatch):
    write_folder(tmp_path, {"a.csv": b"old", "c.csv": b"old"})
    replace = Path.replace

    def locked(draft, target):
        if target.name == "c.csv":
            raise PermissionError(13, "Permission denied")
        return replace(draft, target)

    monkeypatch.setattr(access, "_replaced_by_windows", lambda *_: False)
    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match="has the file open"):
        write_folder(tmp_path, dict.fromkeys(("a.csv", "b.csv", "c.csv"), b"new"))
    assert contents(tmp_path) == {"a.csv": b"old", "c.csv": b"old"}


@pytest.mark.parametrize("name", ["missing/ward.json", "x" * 300, "."])
def test_an_impossible_path_is_an_input_error(tmp_path, name):
    with pytest.raises(InputError):
        write_bytes(tmp_path / name, b"new")


@pytest.mark.skipif(os.name != "posix", reason="Windows has no groups of this kind")
def test_the_group_and_permissions_are_kept(old):
    is_root = os.geteuid() == 0
    groups = [4321] if is_root else [x for x in os.getgroups() if x != old.stat().st_gid]
    os.chown(old, 1234 if is_root else -1, groups[0] if groups else -1)
    old.chmod(0o660)
    before = old.stat()
    write_bytes(old, b"new")
    write_folder(old.parent, {old.name: b"newer", "other": b""})
    after = old.stat()
    assert (after.st_uid, after.st_gid, after.st_mode) == (before.st_uid, before.st_gid, 0o100660)


@pytest.mark.skipif(not hasattr(os, "setxattr"), reason="Only Linux has these calls")
@pytest.mark.parametrize("name", ["user.ward", "system.posix_acl_access"])
def test_attributes_and_access_lists_are_kept(old, name):
    anyone = 0xFFFFFFFF
    entries = [(1, 6, anyone), (2, 6, 1234), (4, 4, anyone), (16, 6, anyone), (32, 0, anyone)]
    value = struct.pack("<I", 2) + b"".join(struct.pack("<HHI", *entry) for entry in entries)
    try:
        os.setxattr(old, name, value)
    except OSError:
        pytest.skip("This file system has no such attribute")
    write_bytes(old, b"new")
    assert os.getxattr(old, name) == value


@pytest.mark.skipif(os.name != "posix" or os.geteuid() != 0, reason="Needs a group of another's")
def test_another_group_gains_nothing_when_the_old_one_cannot_be_kept(old, monkeypatch):
    def refused(*_):
        raise PermissionError(1, "Operation not permitted")

    os.chown(old, -1, 4321)
    old.chmod(0o664)
    monkeypatch.setattr(os, "chown", refused)
    write_bytes(old, b"new")
    assert old.stat().st_mode & 0o777 == 0o644


@pytest.mark.parametrize(("refusals", "content"), [(2, b"new"), (3, b"old")])
def test_a_file_that_is_held_for_a_moment_is_tried_again(old, monkeypatch, refusals, content):
    replace, left = Path.replace, iter(range(refusals))

    def held(draft, target):
        if next(left, None) is not None:
            raise PermissionError(13, "Access is denied")
        return replace(draft, target)

    monkeypatch.setattr(access, "RETRY_SECONDS", (0, 0))
    monkeypatch.setattr(access, "_replaced_by_windows", lambda *_: False)
    monkeypatch.setattr(Path, "replace", held)
    with pytest.raises(InputError) if content == b"old" else nullcontext():
        write_bytes(old, b"new")
    assert contents(old.parent) == {old.name: content}
