import os
import stat
import struct
import threading

import pytest

from sessions import Session, save
from sessions.storage import fault_log
from sessions.storage.safe_writes import folder_lock
from sessions.storage.user_folders import state_folder

ACCESS, DEFAULT = "system.posix_acl_access", "system.posix_acl_default"
# Linux's layout: the owner and user 1234 may write, the group and others may do nothing.
ACL = struct.pack("<I", 2) + b"".join(
    struct.pack("<HHi", *entry)
    for entry in ((1, 6, -1), (2, 6, 1234), (4, 0, -1), (16, 6, -1), (32, 0, -1))
)


def set_acl(path, name):
    try:
        os.setxattr(path, name, ACL)
    except (OSError, AttributeError):
        pytest.skip("this file system has no POSIX ACLs")


def test_a_save_keeps_the_acl(tmp_path):
    path = save(Session("Old"), tmp_path / "s.toml").path
    set_acl(path, ACCESS)
    save(Session("New"), path)
    assert os.getxattr(path, ACCESS) == ACL


def test_a_save_takes_no_acl_from_the_folder(tmp_path):
    path = save(Session("Old"), tmp_path / "s.toml").path
    set_acl(tmp_path, DEFAULT)
    save(Session("New"), path)
    assert ACCESS not in os.listxattr(path)


def test_waiting_for_the_lock_is_announced(tmp_path):
    waiting, order = threading.Event(), []

    def second():
        with folder_lock(tmp_path / "s.toml", waiting.set):
            order.append("second")

    with folder_lock(tmp_path / "s.toml", lambda: order.append("needless")):
        (thread := threading.Thread(target=second)).start()
        assert waiting.wait(30)
        order.append("first")
    thread.join()
    assert order == ["first", "second"]


def test_a_fault_is_logged_in_a_private_file_of_capped_size():
    for text in ("x" * fault_log.MAX_BYTES, "the last"):
        try:
            raise RuntimeError(text)
        except RuntimeError as error:
            message = fault_log.logged_fault(error)
    path = state_folder() / "faults.log"
    assert str(path) in message and "raise RuntimeError(text)" in path.read_text()[-400:]
    assert path.stat().st_size <= fault_log.MAX_BYTES and stat.S_IMODE(path.stat().st_mode) == 0o600
