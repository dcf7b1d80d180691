"""Each trap is first shown to go off under plain git, so that its silence means something."""

import pytest

from sessions.git import GitError, commit_of, git_output
from tests.sessions.repositories import Repository, git, needs_git

pytestmark = needs_git


@pytest.fixture
def repository(tmp_path):
    made = Repository(tmp_path / "repository")
    files = {"a.py": "a = 1\n", ".gitattributes": "*.py filter=mine diff=mine\n"}
    made.commit("2026-03-02", "Begin", files=files)
    git(made.path, "reset", "-q", "--hard")
    (made.path / "a.py").write_text("a = 2\n")
    return made.path


@pytest.fixture
def trap(tmp_path):
    """A program that leaves a file beside itself when it is run."""
    program = tmp_path / "trap"
    program.write_text('#!/bin/sh\n: > "$0.ran"\nexit 1\n')
    program.chmod(0o755)
    return program


def has_run(trap):
    return trap.with_suffix(".ran").exists()


@pytest.mark.parametrize(
    "key",
    [
        "core.fsmonitor",
        "diff.external",
        "diff.mine.command",
        "diff.mine.textconv",
        "filter.mine.clean",
        "filter.mine.process",
    ],
)
def test_config_cannot_run_a_program(repository, trap, key):
    git(repository, "config", key, str(trap))
    assert b"+a = 2" in git_output(repository, "diff", "HEAD")
    assert git_output(repository, "ls-files", "--modified") == b"a.py\n"
    assert not has_run(trap)
    git(repository, "diff", "HEAD", check=False)
    assert has_run(trap)


def test_a_hook_does_not_run(repository, trap):
    hook = repository / ".git" / "hooks" / "post-index-change"
    hook.parent.mkdir()
    hook.write_text(f"#!/bin/sh\n{trap}\n")
    hook.chmod(0o755)
    (repository / "a.py").unlink()
    (repository / "a.py").write_text("a = 1\n")  # the same text, so that the index is refreshed
    assert git_output(repository, "diff", "HEAD") == b""
    assert not has_run(trap)
    git(repository, "add", "--chmod=+x", "a.py")
    assert has_run(trap)


def test_a_signature_is_not_checked(repository, trap):
    head, _, message = git(repository, "cat-file", "commit", "HEAD").partition("\n\n")
    signature = "gpgsig -----BEGIN PGP SIGNATURE-----\n x\n -----END PGP SIGNATURE-----"
    text = f"{head}\n{signature}\n\n{message}\n".encode()
    signed = git(repository, "hash-object", "-w", "-t", "commit", "--stdin", stdin=text)
    git(repository, "config", "log.showSignature", "true")
    git(repository, "config", "gpg.program", str(trap))
    assert b"Begin" in git_output(repository, "rev-list", "--format=%B", signed)
    assert not has_run(trap)
    git(repository, "log", signed, check=False)
    assert has_run(trap)


def test_a_partial_clone_fetches_nothing(repository, trap):
    for key, value in {
        "remote.origin.url": str(repository),
        "remote.origin.promisor": "true",
        "remote.origin.uploadpack": str(trap),
        "protocol.file.allow": "always",
    }.items():
        git(repository, "config", key, value)
    with pytest.raises(GitError):
        git_output(repository, "cat-file", "-p", "1" * 40)
    assert not has_run(trap)
    git(repository, "cat-file", "-p", "1" * 40, check=False)
    assert has_run(trap)


def test_a_revision_is_never_an_option(repository, monkeypatch, tmp_path):
    expected = git(repository, "rev-parse", "HEAD")
    monkeypatch.setenv("GIT_DIR", str(tmp_path))
    assert commit_of(repository, "main") == expected
    assert commit_of(repository, "--all") == commit_of(repository, "nothing") == ""


def test_a_missing_git_is_named(repository, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(GitError, match="needs git, which is not on the PATH"):
        commit_of(repository, "HEAD")
