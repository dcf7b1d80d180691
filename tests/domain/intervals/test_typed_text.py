from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from domain import Context, InputError, Interval, run


def calculate(expression, **variables):
    inputs = {"expression": expression, **variables}
    return run("calculator", inputs, context=Context(plots=False))


@pytest.mark.parametrize(
    ("spellings", "low", "high"),
    [
        (["0.3", "0,3", "3e-1", " .3 ", "3/10"], "0.3", "0.3"),
        (
            ["10 +- 2", "10 ± 2", "10 +/- 2", "<10; 2>", "10+-20%", "[8, 12]", "[8,12]", "8..12"],
            8,
            12,
        ),
        (["[7,5; 12,5]", "7,5..12,5", "[7,5, 12,5]", "10 +- 2,5"], "7.5", "12.5"),
        (["-2..3", "−2 .. +3", "[-2; 3]"], -2, 3),
        (["-10 +- 10%", "-11..-9"], -11, -9),
        (["1,000,000", "1 000 000", "1.000.000,0"], 10**6, 10**6),
    ],
)
def test_ways_to_type_a_number(spellings, low, high):
    for text in spellings:
        assert calculate("x", x=text)["result"].interval == Interval(low, high), text


def test_a_decimal_is_enclosed_however_many_digits_it_has():
    text = "0." + "3" * 200 + "7"
    for expression in (text, f"{text} * 1"):
        assert Decimal(text) in calculate(expression)["result"].interval


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1,000", "1000 or 1.000"),
        ("12..8", "above the upper bound"),
        ("10 +- -2", "negative"),
        ("10 +-", "cannot read"),
        ("8-12", "8..12 for a range"),
        ("1e999", "overflow"),
        ("nan", "no value"),
    ],
)
def test_a_bad_number_names_its_input_and_the_cause(text, words):
    with pytest.raises(InputError, match=words) as error:
        calculate("x", x=text)
    assert error.value.field == "x"


@pytest.mark.parametrize(
    ("expression", "low", "high"),
    [
        ("1 + 2 * 3 - 8 / 4 / 2", 6, 6),
        ("-2^2", -4, -4),
        ("2^3^2", 512, 512),
        ("2**-1", "0.5", "0.5"),
        ("(-2)^(1+2)", -8, -8),
        ("[1, 2] - [1, 2]", -1, 1),
        ("2 * <10; 2>", 16, 24),
        ("-2..3 ^ 2", 0, 9),
        ("1 - 2..3", -2, -1),
        ("(5 + 5) +- 10%", 9, 11),
        ("max(1, 5, 3) + min(2; 4)", 7, 7),
        ("+".join(["1"] * 4000), 4000, 4000),
    ],
)
def test_expressions(expression, low, high):
    assert calculate(expression)["result"].interval == Interval(low, high)


@pytest.mark.parametrize(
    ("expression", "column", "words"),
    [
        ("1 + * 2", 5, "expected a number"),
        ("(1 + 2", 1, "never closed"),
        ("1 + 2)", 6, "expected an operator"),
        ("2 + 1 / [-1, 1]", 7, "holds zero"),
        ("1 + ln([0, 1])", 5, "reaches zero"),
        ("exp(1000)", 1, "overflow"),
        ("9^9^9^9", 4, "overflow"),
        ("0,5 + 1", 2, "decimal mark"),
        ("sqr(4)", 1, 'Did you mean "sqrt"'),
        ("1 + rate", 5, "no value"),
        ("__import__('os')", 1, "unknown function"),
        ("(" * 200 + "1" + ")" * 200, 102, "too deeply"),
        ("-" * 500 + "1", 102, "too deeply"),
        ("1+" * 6000 + "1", 10_001, "too long"),
    ],
    ids=lambda x: str(x)[:16],
)
def test_an_error_points_at_its_column(expression, column, words):
    with pytest.raises(InputError, match=words) as error:
        calculate(expression)
    assert error.value.column == column


def test_a_radius_that_could_belong_to_more_than_one_number_says_how_it_was_read():
    assert "read as / (2 +- 0.1)" in calculate("1/2 +- 0.1").warnings[0]


PIECES = [*'x12.0e-+*/^()[]<>;,% "', "..", "+-", "ln(", "sqrt(", "1e308", "1e-320", "²"]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=9).map("".join))
def test_any_text_gives_a_range_or_an_input_error(text):
    for inputs in ({"expression": text, "x": "1..2"}, {"expression": "x", "x": text}):
        try:
            value = calculate(**inputs)["result"]
        except InputError as error:
            assert error.reason
        else:
            assert value.low <= value.value <= value.high
