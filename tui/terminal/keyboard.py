"""Bytes from the terminal as Textual's events. No sequence of bytes is an error."""

import codecs
import re
from collections.abc import Iterator

from textual import events
from textual._xterm_parser import XTermParser
from textual.message import Message

_PASTE_START, _PASTE_END = b"\x1b[200~", b"\x1b[201~"
_PIECE = re.compile(
    rb"(?P<old_mouse>\x1b\[M...)"
    rb"|(?P<unfinished>\x1b(?:\[(?:M.{0,2}|\[|[0-?]*[ -/]*)|O)?\Z"
    rb"|(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})\Z)"
    rb"|(?P<sequence>\x1b(?:\[\[[A-E]|\[[0-?]*[ -/]*[@-~]|O[A-Za-z]))"
    rb"|(?P<escape>\x1b)"
    rb"|(?P<text>[\xc2-\xf4][\x80-\xbf]{0,3}|.)",
    re.DOTALL,
)
_LONGEST_SEQUENCE = 30
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def _as_latin_1(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("latin-1"), error.end


codecs.register_error("faultcast-latin-1", _as_latin_1)


class Keyboard:
    """Esc and a letter that arrive together, as they do over a slow line, stay two keys."""

    def __init__(self, encoding: str = "utf-8") -> None:
        self._encoding = encoding
        self._parser = XTermParser()
        self._waiting = b""
        self._paste: bytearray | None = None

    @property
    def is_waiting(self) -> bool:
        """Part of a key has come. If no more does, call `feed` with nothing."""
        return bool(self._waiting) or self._paste is not None

    @property
    def is_pasting(self) -> bool:
        return self._paste is not None

    def feed(self, data: bytes) -> Iterator[Message]:
        final = not data
        data = self._waiting + data
        self._waiting = b""
        position = 0
        while position < len(data) or (final and self._paste is not None):
            if self._paste is not None:
                searched = max(len(self._paste) - len(_PASTE_END), 0)
                self._paste += data[position:]
                if final:
                    self._paste += _PASTE_END
                end = self._paste.find(_PASTE_END, searched)
                if end < 0:
                    return
                text = self._decode(bytes(self._paste[:end]))
                data = bytes(self._paste[end + len(_PASTE_END) :])
                position = 0
                self._paste = None
                yield events.Paste(_CONTROLS.sub("", re.sub("\r\n?", "\n", text)))
                continue
            piece = _PIECE.match(data, position)
            assert piece is not None
            position = piece.end()
            kind, raw = piece.lastgroup, piece[0]
            if kind == "unfinished" and not final:
                self._waiting = raw
            elif raw == _PASTE_START:
                self._paste = bytearray()
            elif raw == b"\x1b":
                yield events.Key("escape", "\x1b")
            elif kind == "sequence" and len(raw) <= _LONGEST_SEQUENCE:
                yield from self._parsed(raw.decode("ascii"))
            elif raw[0] != 0x1B:
                yield from self._parsed(self._decode(raw).replace("\n", "\r"))

    def _decode(self, raw: bytes) -> str:
        return raw.decode(self._encoding, "faultcast-latin-1")

    def _parsed(self, text: str) -> Iterator[Message]:
        try:
            found = list(self._parser.feed(text))
        except ValueError:  # numbers out of range in a report
            found = []
        if not found:  # the parser waits for more, and would then type the sequence out as keys
            self._parser = XTermParser()
        # Focus reports would blur the app and repaint it, for no gain.
        yield from (e for e in found if not isinstance(e, events.AppFocus | events.AppBlur))
