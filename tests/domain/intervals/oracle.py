"""Arb as the judge of what a range must hold."""

from fractions import Fraction

from flint import arb, ctx, fmpq

ctx.prec = 400


def exact(x):
    x = Fraction(x)
    return arb(fmpq(x.numerator, x.denominator))


def holds(low, high, truth):
    """False only where Arb proves the truth outside. Its balls are 80 digits tighter than ours."""
    assert truth.is_finite()
    below = low != float("-inf") and truth < exact(low)
    return not (below or (high != float("inf") and truth > exact(high)))


def between(low, high, share):
    return exact(Fraction(low) + (Fraction(high) - Fraction(low)) * Fraction(share))


FUNCTIONS = {
    "sqrt": lambda x: x.sqrt(),
    "exp": lambda x: x.exp(),
    "ln": lambda x: x.log(),
    "log2": lambda x: x.log() / arb(2).log(),
    "log10": lambda x: x.log() / arb(10).log(),
    "abs": abs,
    "min": lambda x, y: x.min(y),
    "max": lambda x, y: x.max(y),
}
