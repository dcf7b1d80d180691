"""Drive the app in this process, with no terminal."""

import asyncio
from functools import wraps

from textual import events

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
                    return


def with_app(start=Start, size=(80, 24)):
    """Run an async test with a `User` as its argument, in a folder of its own."""

    def decorate(test):
        @wraps(test, assigned=("__name__", "__doc__"))
        def run(tmp_path, monkeypatch):
            monkeypatch.chdir(tmp_path)
            monkeypatch.setenv("TERM", "xterm-256color")
            monkeypatch.delenv("NO_COLOR", raising=False)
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
    app.bench.keeper.keep(None)
    app.bench.keeper.flush()
