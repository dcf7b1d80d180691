"""The calculator's expressions, parsed into a flat list of steps. Nothing is ever `eval`ed."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from domain.core.errors import InputError, suggestion
from domain.intervals.expressions.literals import PLUS_MINUS, UNSIGNED, read_range
from domain.intervals.interval import Interval

MAX_LENGTH = 10_000
MAX_DEPTH = 100

ONE_ARGUMENT = ("sqrt", "exp", "ln", "log2", "log10", "abs")
FUNCTIONS = (*ONE_ARGUMENT, "min", "max")

NAME = r"[^\W\d]\w*"
_DATE = re.compile(r"(?<![\w.])(19|20)\d\d-[01]\d-[0-3]\d(?![\w.])")
_TOKEN = re.compile(
    rf"""\s*(?:
      (?P<bounds>{UNSIGNED}\s*\.\.(?!\.)\s*[-+]?{UNSIGNED})
    | (?P<radius>{UNSIGNED}\s*{PLUS_MINUS}\s*{UNSIGNED}(?:\s*%)?)
    | (?P<bracket>\[[^][]*\]|<[^<>]*>)
    | (?P<number>{UNSIGNED})
    | (?P<link>(?:{NAME}|"(?:[^"]|"")*")\.{NAME})
    | (?P<name>{NAME})
    | (?P<symbol>{PLUS_MINUS}|\*\*|[-+*/^(),;%])
    | (?P<stray>\S)
    )""",
    re.VERBOSE,
)
_SPELLINGS = str.maketrans("−–×·÷", "--**/")
_SYMBOLS = {"**": "^", "±": "+-", "+/-": "+-", ";": ","}


@dataclass(frozen=True)
class Token:
    kind: str
    text: str
    column: int


@dataclass(frozen=True)
class Operation:
    """An operation on the results of earlier steps; or, with no operands, a name or a literal."""

    operation: str
    operands: tuple[int, ...]
    column: int
    text: str = ""
    literal: Interval | None = None


@dataclass(frozen=True)
class Expression:
    """Steps in order of evaluation; the last gives the result. A repeated part is one step."""

    text: str
    steps: tuple[Operation, ...]
    warnings: tuple[str, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        """Variables, and links in the form that `link` gives, in order of first use."""
        return tuple(step.text for step in self.steps if step.operation == "name")


def link(calculation: str, value: str) -> str:
    """How an expression names another calculation's result."""
    if not re.fullmatch(NAME, calculation):
        calculation = '"' + calculation.replace('"', '""') + '"'
    return f"{calculation}.{value}"


def split_link(name: str) -> tuple[str, str] | None:
    """The calculation and the value that a name points to, or `None` for a plain variable."""
    calculation, dot, value = name.rpartition(".")
    if not dot:
        return None
    if calculation.startswith('"'):
        calculation = calculation[1:-1].replace('""', '"')
    return calculation, value


def tokens(text: str) -> Iterator[Token]:
    """Split any text, finished or not. A link keeps its spelling."""
    for match in _TOKEN.finditer(text.translate(_SPELLINGS).rstrip()):
        kind = str(match.lastgroup)
        start, end = match.span(kind)
        word = text[start:end] if kind == "link" else match[kind]
        yield Token(kind, _SYMBOLS.get(word, word), start + 1)


def parse(text: str) -> Expression:
    if len(text) > MAX_LENGTH:
        raise InputError(f"too long: the limit is {MAX_LENGTH:,} characters", column=MAX_LENGTH + 1)
    return _Parser(text).parse()


class _Parser:
    """Recursive descent: `_sum` of `_product`s of `_signed` powers of `_atom`s."""

    def __init__(self, text: str) -> None:
        self._text = text
        # A leading "=", as in a spreadsheet, is allowed and says nothing.
        body = re.sub(r"^(\s*)=", r"\1 ", text)
        self._tokens = [*tokens(body), Token("end", "", len(text.rstrip()) + 1)][::-1]
        self._steps: list[Operation] = []
        self._known: dict[object, int] = {}
        self._warnings: list[str] = []
        self._previous = ""
        self._depth = 0

    def parse(self) -> Expression:
        self._sum()
        if self._next.kind != "end":
            raise self._unexpected("an operator")
        if date := _DATE.search(self._text):
            self._warnings.append(f"{date[0]} is read as a subtraction: a formula has no dates.")
        return Expression(self._text, tuple(self._steps), tuple(self._warnings))

    @property
    def _next(self) -> Token:
        return self._tokens[-1]

    def _take(self, *symbols: str) -> Token | None:
        if self._next.kind != "symbol" or self._next.text not in symbols:
            return None
        self._previous = self._next.text
        return self._tokens.pop()

    def _add(self, step: Operation) -> int:
        # Two range literals are two unknowns, even when they are typed alike.
        ranged = step.literal is not None and step.literal.lo != step.literal.hi
        key = step if ranged else (step.operation, step.operands, step.text)
        if key not in self._known:
            self._known[key] = len(self._steps)
            self._steps.append(step)
        return self._known[key]

    def _apply(self, operation: str, at: Token, *operands: int) -> int:
        return self._add(Operation(operation, operands, at.column))

    def _literal(self, text: str, value: Interval, at: Token) -> int:
        return self._add(Operation("literal", (), at.column, text, value))

    def _sum(self) -> int:
        left = self._product()
        while sign := self._take("+", "-", "+-"):
            right = self._product()
            if sign.text == "+-":
                left = self._plus_minus(left, right, sign)
            else:
                left = self._apply(sign.text, sign, left, right)
        return left

    def _plus_minus(self, centre: int, radius: int, sign: Token) -> int:
        unit = self._literal(f"+- at column {sign.column}", Interval(-1, 1), sign)
        change = self._apply("*", sign, unit, radius)
        if not self._take("%"):
            return self._apply("+", sign, centre, change)
        share = self._apply("/", sign, change, self._literal("100", Interval(100), sign))
        factor = self._apply("+", sign, self._literal("1", Interval(1), sign), share)
        return self._apply("*", sign, centre, factor)

    def _product(self) -> int:
        left = self._signed()
        while sign := self._take("*", "/"):
            left = self._apply(sign.text, sign, left, self._signed())
        return left

    def _signed(self) -> int:
        if self._depth > MAX_DEPTH:
            reason = f"nested too deeply: the limit is {MAX_DEPTH} levels"
            raise InputError(reason, column=self._next.column)
        self._depth += 1
        sign = self._take("-", "+")
        if sign and self._next.kind == "bounds":  # -2..3 starts at -2
            self._tokens[-1] = Token("bounds", sign.text + self._next.text, sign.column)
            sign = None
        if sign:
            result = self._signed()
            if sign.text == "-":
                result = self._apply("negate", sign, result)
        else:
            result = self._atom()
            if power := self._take("^"):
                result = self._apply("^", power, result, self._signed())
        self._depth -= 1
        return result

    def _atom(self) -> int:
        if opening := self._take("("):
            inner = self._sum()
            self._close(opening)
            return inner
        token = self._next
        if token.kind in ("symbol", "stray", "end"):
            raise self._unexpected("a number, a name or (")
        self._tokens.pop()
        if token.kind == "name":
            opening = self._take("(")
            if opening:
                return self._call(token, opening)
            if token.text in FUNCTIONS:
                reason = f"{token.text} needs brackets: {token.text}(x)"
                raise InputError(reason, column=token.column)
        if token.kind in ("name", "link"):
            parts = split_link(token.text)
            name = link(*parts) if parts else token.text
            return self._add(Operation("name", (), token.column, name))
        if token.kind == "radius" and self._previous in ("*", "/", "^"):
            self._warnings.append(
                f"Column {token.column}: read as {self._previous} ({token.text}). "
                "Add brackets if the radius is meant for more than that one number."
            )
        return self._literal(token.text, _read(token), token)

    def _call(self, name: Token, opening: Token) -> int:
        if name.text not in FUNCTIONS:
            if name.text == "log":
                hint = " Write ln, log2 or log10."
            else:
                hint = suggestion(name.text, FUNCTIONS) or f" Known: {', '.join(FUNCTIONS)}."
            raise InputError(f'unknown function "{name.text}".{hint}', column=name.column)
        result = self._sum()
        arguments = 1
        while name.text not in ONE_ARGUMENT and self._take(","):
            result = self._apply(name.text, name, result, self._sum())
            arguments += 1
        if self._next.text == ",":
            reason = f"{name.text} takes one argument; the decimal mark here is the point"
            raise InputError(reason, column=self._next.column)
        self._close(opening)
        if name.text in ONE_ARGUMENT:
            return self._apply(name.text, name, result)
        if arguments < 2:
            raise InputError(f"{name.text} takes two or more arguments", column=name.column)
        return result

    def _close(self, opening: Token) -> None:
        if self._next.kind == "end":
            raise InputError("this ( is never closed", column=opening.column)
        if not self._take(")"):
            raise self._unexpected("an operator or )")

    def _unexpected(self, wanted: str) -> InputError:
        token = self._next
        reason = {
            "": f"expected {wanted}, but the expression ends here",
            ",": "unexpected comma; in an expression the decimal mark is the point",
            "[": "this [ is never closed; write a range as [8, 12]",
            "<": "this < is never closed; write a range as <10; 2>",
        }.get(token.text, f"expected {wanted}, not {token.text[:20]!r}")
        return InputError(reason, column=token.column)


def _read(token: Token) -> Interval:
    try:
        value = read_range(token.text, decimal_comma=False)
        if value is None:
            raise InputError("a range holds two plain numbers, as in [8, 12.5] or <10; 2>")
    except InputError as error:
        raise InputError(error.reason, column=token.column) from None
    return value
