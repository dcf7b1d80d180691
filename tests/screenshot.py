"""Remake the README's picture from the running app: `python -m tests.screenshot`."""

import asyncio
import os
import re
import tempfile

from tests.terminal import DOWN, ENTER, ROOT, TAB
from tests.tui.driving import drive
from tui.state.start import Start


async def take(user):
    await user.type(f"E{ENTER}{DOWN * 3}{TAB * 2}")
    picture = user.app.export_screenshot(title="faultcast", simplify=True)
    picture = re.sub(r"@font-face \{.*?\}", "", picture, flags=re.DOTALL)  # it must fetch nothing
    picture = picture.replace("Fira Code", "DejaVu Sans Mono, Menlo, Consolas")
    (ROOT / "docs" / "screenshot.svg").write_text(re.sub(r" +\n", "\n", picture), "utf-8")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(XDG_STATE_HOME=home, XDG_CONFIG_HOME=home, TERM="xterm-256color")
        asyncio.run(drive(take, Start(), (112, 32)))
