"""What the terminal can show, as far as the environment tells."""

import os
import sys
from contextlib import suppress

_BRAILLE_TERMINALS = ("kitty", "ghostty", "foot", "wezterm", "alacritty", "iterm", "vscode")
_BRAILLE_VARIABLES = ("VTE_VERSION", "KONSOLE_VERSION", "WT_SESSION")  # set by others that show it


def is_terminal() -> bool:
    return os.isatty(0) and os.isatty(1) and os.environ.get("TERM") != "dumb"


def reattach_keyboard() -> None:
    """Once piped data have been read, take keys from the terminal."""
    with suppress(OSError):
        os.dup2(os.open("/dev/tty", os.O_RDWR), 0)


def needs_ascii() -> bool:
    """A locale that is set, and is not UTF-8. SSH often sets none, on terminals that are."""
    if sys.stdout and "utf" not in (sys.stdout.encoding or "").lower():
        return True
    # Python turns a C locale into LC_CTYPE=C.UTF-8 before any of this runs, and flags that it did.
    names = ("LC_ALL", "LANG") if sys.flags.utf8_mode else ("LC_ALL", "LC_CTYPE", "LANG")
    locales = [os.environ[name] for name in names if os.environ.get(name)]
    if locales and "utf" not in locales[0].lower():
        return True
    return os.environ.get("TERM", "").startswith("vt")


def finest_marker() -> str:
    """Braille is missing from many fonts, so it is used only on terminals that draw it themselves
    or fall back on another font. The Linux console lacks even the quarter blocks."""
    term = os.environ.get("TERM", "")
    if term == "linux":
        return "ascii"
    program = os.environ.get("TERM_PROGRAM") or os.environ.get("LC_TERMINAL", "")
    known = any(name in f"{term} {program}".lower() for name in _BRAILLE_TERMINALS)
    if known or any(os.environ.get(name) for name in _BRAILLE_VARIABLES):
        return "braille"
    return "blocks"


def may_be_gnu_screen() -> bool:
    """With the mouse on, GNU screen holds a lone Esc back until the next key comes."""
    named = os.environ.get("TERM", "").startswith("screen")
    return "STY" in os.environ or (named and "TMUX" not in os.environ)


def has_light_background() -> bool:
    """By COLORFGBG, whose last field is the background's number: 0;15, or 0;default;15."""
    background = os.environ.get("COLORFGBG", "").rpartition(";")[2].strip()
    return background in ("7", "9", "10", "11", "12", "13", "14", "15")


def has_few_colours() -> bool:
    """With 16 colours or none, only the terminal's own palette is sure to be readable."""
    if "NO_COLOR" in os.environ:
        return True
    many = os.environ.get("COLORTERM") in ("truecolor", "24bit")
    return not (many or os.environ.get("TERM", "").endswith(("256color", "kitty")))
