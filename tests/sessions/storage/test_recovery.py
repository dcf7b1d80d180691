import stat

from sessions import Session
from sessions.storage.recovery import RecoveryFile, Unsaved


def test_work_is_private_and_offered_only_once_its_owner_is_gone(tmp_path):
    work = Unsaved(Session("Mine", extra={"kept": 1}), tmp_path / "mine.toml", "digest")
    mine, theirs = RecoveryFile(), RecoveryFile()
    mine.write(work)
    theirs.write(Unsaved(Session("Theirs"), None, ""))
    assert [stat.S_IMODE(path.stat().st_mode) for path in (mine.path, mine.path.parent)] == [
        0o600,
        0o700,
    ]
    assert not list(RecoveryFile.abandoned())

    mine.release()
    (found,) = RecoveryFile.abandoned()
    assert found.read() == work
    assert not list(RecoveryFile.abandoned())  # it is not offered to two at once
    found.remove()
    theirs.remove()
    assert not list(mine.path.parent.iterdir())
