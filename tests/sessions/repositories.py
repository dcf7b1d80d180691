"""Git repositories for tests, made quickly with `git fast-import`."""

import os
import shutil
import subprocess
from datetime import UTC, datetime

import pytest

needs_git = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")


def git(folder, *arguments, stdin=None, check=True):
    """Plain git, away from the user's own config."""
    env = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    env |= {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
    command = ["git", "-C", str(folder), "-c", "user.name=T", "-c", "user.email=t@example.com"]
    done = subprocess.run(
        [*command, *arguments], input=stdin, env=env, capture_output=True, check=check
    )
    return done.stdout.decode().strip()


def seconds(when):
    moment = datetime.fromisoformat(when)
    return int((moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp())


class Repository:
    def __init__(self, path):
        path.mkdir(exist_ok=True)
        git(path, "init", "-q", "--template=")
        git(path, "symbolic-ref", "HEAD", "refs/heads/main")
        self.path = path

    def commit(self, when, message, *parents, branch="main", files=()):
        """On top of the branch, unless parents are given. Gives the hash."""
        parents = (
            parents or git(self.path, "rev-parse", "-q", "--verify", branch, check=False).split()
        )
        committer = f"committer T <t@example.com> {seconds(when)} +0000"
        lines = [f"commit refs/heads/{branch}", "mark :1", committer, _data(message)]
        lines += [f"{'merge' if n else 'from'} {parent}" for n, parent in enumerate(parents)]
        lines += [f"M 644 inline {name}\n{_data(text)}" for name, text in dict(files).items()]
        return self._import([*lines, "", "get-mark :1"])

    def commits(self, *commits):
        """Many on top of main: each is a day from 1 January 2026, a message, and perhaps an author.

        Every author's date is in 2001, so that only the committer's can give the right log.
        """
        tip = git(self.path, "rev-parse", "-q", "--verify", "main", check=False)
        lines = ["reset refs/heads/main", f"from {tip}"] if tip else []
        for day, message, *author in commits:
            when = seconds("2026-01-01T12:00") + round(day * 86_400)
            lines += [
                "commit refs/heads/main",
                "mark :1",
                f"author {author[0] if author else 'T'} <t@example.com> 1000000000 +0000",
                f"committer T <t@example.com> {when} +0000",
                _data(message),
            ]
        return self._import([*lines, "", "get-mark :1"])

    def tag(self, name, commit, when=None):
        """Annotated, if it has a date of its own."""
        if when is None:
            git(self.path, "tag", name, commit)
        else:
            tagger = f"tagger T <t@example.com> {seconds(when)} +0000"
            self._import([f"tag {name}", f"from {commit}", tagger, _data(name)])

    def _import(self, lines):
        stream = "\n".join(lines) + "\n"
        return git(self.path, "fast-import", "--quiet", "--force", stdin=stream.encode())


def _data(text):
    return f"data {len(text.encode())}\n{text}"
