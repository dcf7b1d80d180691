"""The number type over which a formula is written once.

The same lines then run on floats, intervals, arrays of intervals, centre-radius numbers and
derivatives. A constant in a formula must be one that a float holds exactly, such as 1.
"""

import math
from collections.abc import Callable
from typing import Any, Protocol, Self, TypeVar


class Number(Protocol):
    def __neg__(self) -> Self: ...
    def __add__(self, other: Self | float, /) -> Self: ...
    def __radd__(self, other: float, /) -> Self: ...
    def __sub__(self, other: Self | float, /) -> Self: ...
    def __rsub__(self, other: float, /) -> Self: ...
    def __mul__(self, other: Self | float, /) -> Self: ...
    def __rmul__(self, other: float, /) -> Self: ...
    def __truediv__(self, other: Self | float, /) -> Self: ...
    def __rtruediv__(self, other: float, /) -> Self: ...
    def __pow__(self, exponent: Self | int, /) -> Self: ...


N = TypeVar("N", bound=Number)

Formula = Callable[..., Any]
"""A function of numbers of one type, by position, that gives a number of that type."""


def _function(name: str, on_floats: Callable[..., float]) -> Callable[..., Any]:
    def apply(x: Any, *others: Any) -> Any:
        if isinstance(x, int | float):
            return on_floats(x, *others)
        return getattr(x, name)(*others)

    return apply


def through(function: Callable[[N], N], x: N) -> N:
    """`function(x)`, differentiated along x alone first: its slope then keeps its sign."""
    chained: Callable[[Callable[[N], N]], N] | None = getattr(x, "through", None)
    if chained:
        return chained(function)
    return function(x)


sqrt: Callable[[N], N] = _function("sqrt", math.sqrt)
exp: Callable[[N], N] = _function("exp", math.exp)
ln: Callable[[N], N] = _function("ln", math.log)
log2: Callable[[N], N] = _function("log2", math.log2)
log10: Callable[[N], N] = _function("log10", math.log10)
minimum: Callable[[N, N | float], N] = _function("minimum", min)
maximum: Callable[[N, N | float], N] = _function("maximum", max)
