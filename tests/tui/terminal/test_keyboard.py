import pytest
from hypothesis import given
from hypothesis import strategies as st
from textual import events

from tui.terminal.keyboard import Keyboard


def typed(*chunks):
    keyboard = Keyboard()
    found = [event for chunk in (*chunks, b"") for event in keyboard.feed(chunk)]
    return [
        e.text if isinstance(e, events.Paste) else getattr(e, "key", type(e).__name__)
        for e in found
    ]


@pytest.mark.parametrize(
    ("data", "keys"),
    [
        (b"a\x1b[M#\x80!b", ["a", "b"]),
        (b"caf\xe9!", ["c", "a", "f", "é", "exclamation_mark"]),
        ("я".encode(), ["я"]),
        (b"\x1bs", ["escape", "s"]),
        (b"\x1b\x1b[B\x1bOP\x1b[Z\x1b", ["escape", "down", "f1", "shift+tab", "escape"]),
        (b"\x1b[99;99Xa", ["a"]),
        (b"\x1b[200~1\t2\r\n\x1b3\x1b[201~x", ["1\t2\n3", "x"]),
        (b"\x1b[200~never ends", ["never ends"]),
        (b"\x1b[O\x1b[I\n", ["enter"]),
    ],
)
def test_keys_are_the_same_however_the_line_splits_them(data, keys):
    assert typed(data) == keys
    assert typed(*(bytes([byte]) for byte in data)) == keys


@given(
    st.lists(
        st.binary(min_size=1, max_size=3)
        | st.sampled_from([b"\x1b[", b"\x1b[<", b"1;", b"M", b"u", b"99999999"])
    )
)
def test_any_bytes_leave_the_keyboard_working(chunks):
    assert typed(*chunks, b"", b"ok")[-2:] == ["o", "k"]
