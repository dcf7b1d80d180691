"""The one wrapper of text, for reports and for the screen."""

from sessions.safe_text import wrap


def test_paragraphs_stay_and_control_codes_are_spelt_out():
    assert wrap("one two\n\n\x1b", 5) == ["one", "two", "", "\\x1b"]


def test_a_range_or_a_hyphenated_word_is_not_broken():
    assert wrap("from 10 .. 20 a one-sided", 10) == ["from", "10 .. 20 a", "one-sided"]


def test_an_aside_stays_on_one_line_where_the_width_allows():
    start = "x" * 33
    text = f"{start} (90% sure)"
    assert wrap(text, 40) == [f"{start} (90%", "sure)"]
    assert wrap(text, 40, keep_brackets=True) == [start, "(90% sure)"]
    assert wrap(text, 39, keep_brackets=True) == wrap(text, 39)
