"""Drive the app in this process, with no terminal."""

import asyncio
import re
from datetime import date
from functools import wraps
from pathlib import Path
from unittest.mock import Mock, patch

from textual import events

from sessions import load, save
from tests.terminal import TERMINAL_SIGNS
from tui.app.application import FaultcastApp
from tui.state.start import Start
from tui.terminal.keyboard import Keyboard


class User:
    def __init__(self, app, pilot):
        self.app, self.pilot, self.bench = app, pilot, app.bench

    @property
    def session(self):
        return self.bench.workspace.session

    @property
    def text(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    @property
    def words(self):
        """The text right of the sidebar, as one line, so that it may wrap anywhere."""
        left = self.bench.panes.sidebar.size.width
        rows = (row[left:] if row[0] in "│╭╰" else row for row in self.text.split("\n"))
        return " ".join(re.sub("[│▌]", " ", " ".join(rows)).split())

    @property
    def answer(self):
        """The words of the strip across the top, as one line."""
        rows = self.text.split("\n")[1 : 1 + self.bench.panes.answer.size.height]
        return " ".join(word for row in rows for word in row[1:].split())

    @property
    def result(self):
        return self.bench.answers.latest(self.bench.on_view).result

    def field(self, label):
        return next(field for field in self.bench.panes.form.fields if field.label == label)

    async def fill(self, name, text):
        """Go to an input by Tab, unfolding the rare ones if need be, and type over it."""
        form = self.bench.panes.form
        await self.type("\x1b\t")
        for _ in range(30):
            if form.active.key == f"input:{name}":
                return await self.type(text)
            await self.type("\r" if form.active.label.endswith(" more") else "\t")
        raise AssertionError(f"no field for {name}:\n{self.text}")

    async def until(self, condition):
        """The limit is only there so that a failure ends; nothing is timed."""
        async with asyncio.timeout(60):
            while not condition():
                await self.pilot.pause(0.01)

    def send(self, keys):
        keyboard = Keyboard()
        for event in (*keyboard.feed(keys.encode()), *keyboard.feed(b"")):
            self.app.post_message(event)

    async def type(self, keys):
        """All at once, as over a slow line; then wait until all is calculated and drawn."""
        self.send(keys)
        await self.wait()

    async def paste(self, text):
        self.app.post_message(events.Paste(text))
        await self.wait()

    async def wait(self, for_results=True):
        async with asyncio.timeout(60):
            while self.app.is_running and not self.app._exit:
                await self.pilot.pause(0.002)
                if self.app.keys.is_idle and (self.bench.solver.is_idle or not for_results):
                    await self.pilot.pause(0.002)
                    if self.bench.panes.is_drawn or not for_results:
                        return


def on_a_fixed_day():
    """The outlook remarks on a log that ends long before today."""
    return patch("sessions.evaluation.evaluator.date", Mock(today=lambda: date(2026, 12, 20)))


def opened(session, comment="", **options):
    """A start on that session, saved as s.toml."""

    def start():
        save(session, "s.toml")
        Path("s.toml").write_text(comment + Path("s.toml").read_text("utf-8"), "utf-8")
        return Start(load("s.toml"), **options)

    return start


def with_app(start=Start, size=(80, 24)):
    """Run an async test with a `User` as its argument, in a folder of its own."""

    def decorate(test):
        @wraps(test, assigned=("__name__", "__doc__"))
        def run(tmp_path, monkeypatch):
            monkeypatch.chdir(tmp_path)
            for name in ("NO_COLOR", *TERMINAL_SIGNS):
                monkeypatch.delenv(name, raising=False)
            monkeypatch.setenv("TERM", "xterm-256color")
            asyncio.run(drive(test, start(), size))

        del run.__wrapped__
        return run

    return decorate


async def drive(test, start, size):
    app = FaultcastApp(start)
    async with app.run_test(size=size) as pilot:
        user = User(app, pilot)
        await user.wait()
        await test(user)
    app.bench.autosaver.keep(None)
    app.bench.autosaver.flush()
