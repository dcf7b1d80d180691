"""Evaluate a parsed expression over ranges: check that it is defined, then make its range tight."""

import operator
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from domain.core.errors import InputError, UndefinedError, suggestion
from domain.intervals import number
from domain.intervals.expressions.literals import LARGEST
from domain.intervals.expressions.parser import Expression, Operation
from domain.intervals.interval import Interval
from domain.intervals.search.budget import BUDGET, SearchEffort

_OPERATIONS: Mapping[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "negate": operator.neg,
    "abs": abs,
    "min": number.minimum,
    "max": number.maximum,
    "sqrt": number.sqrt,
    "exp": number.exp,
    "ln": number.ln,
    "log2": number.log2,
    "log10": number.log10,
}


@dataclass(frozen=True)
class Program:
    """Part of an expression as a formula. Its arguments are the results of the `inputs` steps."""

    steps: Sequence[Operation]
    inputs: tuple[int, ...]
    body: tuple[int, ...]
    result: int
    whole_powers: Mapping[int, int]
    squares: bool  # x*x runs as x^2, which knows that it is never negative

    def __call__(self, *arguments: Any) -> Any:
        values = dict(zip(self.inputs, arguments, strict=True))
        for index in self.body:
            step = self.steps[index]
            first = values[step.operands[0]]
            if index in self.whole_powers:
                values[index] = first ** self.whole_powers[index]
            elif self.squares and _is_square(step):
                values[index] = first**2
            else:
                values[index] = _OPERATIONS[step.operation](*(values[i] for i in step.operands))
        return values[self.result]


class Evaluation:
    """An expression with ranges for its names. `range` holds every value that it can take."""

    def __init__(self, expression: Expression, scope: Mapping[str, Interval]) -> None:
        self._steps = expression.steps
        self._ranges: list[Interval] = []
        self._whole_powers: dict[int, int] = {}
        self._constant: set[int] = set()
        self._budget = BUDGET
        for index, step in enumerate(self._steps):
            if step.operands:
                self._ranges.append(self._operate(index))
            else:
                self._ranges.append(_leaf(step, scope))
            of_constants = bool(step.operands) and self._constant.issuperset(step.operands)
            if of_constants or self._ranges[index].is_thin:
                self._constant.add(index)
        self.tight = self._tighten(len(self._steps) - 1, relative=False)
        self.range = self._ranges[-1]

    def program(self, as_typed: bool = False) -> Program:
        """The whole expression. Unless `as_typed`, each constant part is one input."""
        return self._program(len(self._steps) - 1, as_typed)

    def box(self, program: Program) -> list[Interval]:
        return [self._ranges[index] for index in program.inputs]

    def _operate(self, index: int) -> Interval:
        """One step. An operand that one pass leaves too wide to be valid gets a second chance."""
        step = self._steps[index]
        try:
            return self._one_pass(index)
        except UndefinedError:
            tight = [self._tighten(operand, relative=True) for operand in step.operands]
        try:
            return self._one_pass(index)
        except UndefinedError as error:
            reason = str(error)
            if not all(tight):
                reason += ", as far as the search could narrow it"
            raise InputError(reason, column=step.column) from None

    def _one_pass(self, index: int) -> Interval:
        step = self._steps[index]
        operands = [self._ranges[operand] for operand in step.operands]
        if step.operation == "^":
            whole = operands[1].whole
            if whole is not None:
                self._whole_powers[index] = whole
        result: Interval
        if _is_square(step):
            base = operands[0]
            result = base**2
        else:
            result = _OPERATIONS[step.operation](*operands)
        if abs(result).hi > LARGEST:
            raise UndefinedError("overflow: the result passes 1.8e308")
        return result

    def _tighten(self, index: int, relative: bool) -> bool:
        """Narrow a step's range by search, and say whether it is now tight."""
        program = self._program(index, as_typed=False)
        uses: Counter[int] = Counter()
        for step in (self._steps[i] for i in program.body):
            operands = step.operands[:1] if _is_square(step) else step.operands
            uses.update(operand for operand in operands if operand not in self._constant)
        if max(uses.values(), default=0) <= 1:
            return True  # where nothing occurs twice, one pass is already exact
        if self._budget <= 0:
            return False
        # numpy is slow to load, and 1+1 needs none.
        from domain.intervals.search.range_search import search

        # A check of an operand may spend half of what is left, so that the result gets its turn.
        budget = self._budget // 2 if relative else self._budget
        effort = SearchEffort(operations=len(program.body), budget=budget, relative=relative)
        found = search(program, self.box(program), effort)
        self._budget -= found.steps + BUDGET // 100
        known = self._ranges[index]
        self._ranges[index] = Interval(max(known.lo, found.lo), min(known.hi, found.hi))
        return found.tight

    def _program(self, result: int, as_typed: bool) -> Program:
        needed = {result}
        inputs = []
        body = []
        for index in range(result, -1, -1):
            if index not in needed:
                continue
            operands = self._steps[index].operands
            if operands and (as_typed or index not in self._constant):
                body.append(index)
                needed.update(operands)
            else:
                inputs.append(index)
        return Program(
            steps=self._steps,
            inputs=tuple(reversed(inputs)),
            body=tuple(reversed(body)),
            result=result,
            whole_powers=self._whole_powers,
            squares=not as_typed,
        )


def _is_square(step: Operation) -> bool:
    return step.operation == "*" and step.operands[0] == step.operands[1]


def _leaf(step: Operation, scope: Mapping[str, Interval]) -> Interval:
    if step.literal is not None:
        return step.literal
    if step.text not in scope:
        raise InputError(
            f'"{step.text}" has no value.{suggestion(step.text, scope)}', column=step.column
        )
    return scope[step.text]
