"""Remake the README's picture from the running app: `python -m tests.screenshot`."""

import asyncio
import os
import re
import tempfile

from tests.terminal import DOWN, ENTER, ROOT, TAB, TERMINAL_SIGNS
from tests.tui.driving import drive, on_a_fixed_day
from tui.state.start import Start

SIZE = (132, 42)
# Rich lays the text out 12.2 units a cell. At this size these fonts are that wide, so the picture
# also holds in viewers that ignore `textLength`.
FONTS, FONT_SIZE = "DejaVu Sans Mono, Menlo, Liberation Mono", "20.27px"


def without_seams(picture):
    """A font's blocks fall just short of the row above, so each gets an outline in its colour."""
    fills = dict(re.findall(r"\.([\w-]+) \{ fill: (#\w+)", picture))
    blocks = r'<text class="([\w-]+)"(?=[^>]*>[^<]*█)'
    return re.sub(blocks, lambda found: f'{found[0]} stroke="{fills[found[1]]}"', picture)


async def take(user):
    await user.type(f"E{ENTER}")
    await user.type(f"{DOWN}{TAB * 2}")
    picture = user.app.export_screenshot(title="faultcast", simplify=True)
    picture = re.sub(r"@font-face \{.*?\}", "", picture, flags=re.DOTALL)  # it must fetch nothing
    picture = re.sub(r"<!--.*?-->", "", picture).replace("<svg ", '<svg xml:space="preserve" ', 1)
    picture = picture.replace("Fira Code", FONTS).replace("size: 20px", f"size: {FONT_SIZE}")
    picture = without_seams(picture)
    (ROOT / "docs" / "screenshot.svg").write_text(re.sub(r" +\n", "\n", picture), "utf-8")


if __name__ == "__main__":
    for name in ("NO_COLOR", *TERMINAL_SIGNS):
        os.environ.pop(name, None)
    with tempfile.TemporaryDirectory() as home, on_a_fixed_day():
        os.environ.update(XDG_STATE_HOME=home, XDG_CONFIG_HOME=home, TERM="xterm-256color")
        asyncio.run(drive(take, Start(), SIZE))
