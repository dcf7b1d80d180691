"""Halstead's volume of source code, from the counts that `faultcast measure` made."""

import math
from collections.abc import Iterator
from dataclasses import replace

from domain.core.contract import Arguments, Context, DataInput, Model, UsualRequirement
from domain.core.data import CodeCounts
from domain.core.digits import as_decimal, rounded
from domain.core.plots import Bars
from domain.core.result import CarryOver, Column, Result, Table
from domain.core.value import RangeKind, Value
from domain.presenting.grammar import quantity
from domain.presenting.numbers import amount, whole
from domain.presenting.values import recorded

USUAL_VOLUME_PER_DEFECT = 3000

_BARS = 20
_ROUGH = "Defects from volume is a rough prior: a first guess, until there is a log."
_COLUMNS = (
    Column("path", "File"),
    Column("volume", "Volume"),
    Column("operators", "Operators"),
    Column("operands", "Operands"),
    Column("distinct_operators", "Distinct operators"),
    Column("distinct_operands", "Distinct operands"),
)


def volume(operators: int, operands: int, distinct_operators: int, distinct_operands: int) -> float:
    return (operators + operands) * math.log2(max(distinct_operators + distinct_operands, 1))


def compute(arguments: Arguments, context: Context) -> Result:
    code: CodeCounts = arguments["data"]
    rows = [(row[0], volume(*row[1:]), *row[1:]) for row in code.rows()]
    rows.sort(key=lambda row: (-row[1], row[0]))
    total = math.fsum(row[1] for row in rows)
    defects = total / USUAL_VOLUME_PER_DEFECT
    files = quantity(whole(len(rows)), "file", "files")
    says = f"Volume {_rounded(total, 4)} bits in {files}: roughly {_rounded(defects, 2)} defects."
    if not rows:
        says = "There is no code to count."
    halstead = {"e_critical": str(USUAL_VOLUME_PER_DEFECT)}
    result = Result(
        values=(
            replace(recorded("volume", "Volume", total, "bits"), headline=True, says=says),
            Value("defects", "Defects, roughly", defects, kind=RangeKind.ESTIMATE),
            *_counts(code),
        ),
        summary=(says,),
        tables=(Table("files", "Files, the largest first", _COLUMNS, tuple(rows)),),
        notes=(
            f"The rule of thumb is one defect in {USUAL_VOLUME_PER_DEFECT:,} bits of new code.",
        ),
        carry_overs=(CarryOver("halstead", halstead, basis="", links={"volume": "volume"}),),
    )
    if not rows:
        return result
    largest = tuple((row[0], row[1]) for row in rows[:_BARS])
    plot = Bars("largest", "Largest files", "Volume", largest, "bits")
    return replace(result, summary=(says, _ROUGH), plots=(plot,))


def _counts(code: CodeCounts) -> Iterator[Value]:
    yield recorded("operators", "Operators", sum(code.operators))
    yield recorded("operands", "Operands", sum(code.operands))
    yield recorded("files", "Files", len(code.files))
    if len(code.files) == 1:  # the vocabularies of several files do not add up
        yield recorded("distinct_operators", "Distinct operators", code.distinct_operators[0])
        yield recorded("distinct_operands", "Distinct operands", code.distinct_operands[0])


def _rounded(x: float, digits: int) -> str:
    """Unlike other figures, a rough one does not keep all of its whole part."""
    return amount(float(rounded(as_decimal(x), digits)), digits)


MODEL = Model(
    id="source-size",
    title="Source size",
    purpose="The volume of source code, and a first rough count of its defects.",
    formula="V = (N1 + N2) log2(n1 + n2) for each file; the files add up",
    assumptions=(
        "Operands are names and literals; operators are keywords, signs and pairs of brackets.",
        "Comments, docstrings and layout count for nothing.",
        "Defects from volume is a rough prior: teams and languages differ many times over.",
    ),
    inputs=(),
    compute=compute,
    data=DataInput(
        "counts of source code, as `faultcast measure PATH --save SESSION` makes them",
        ("code",),
        example=CodeCounts(
            ("ledger.py", "api.py", "refunds.py", "retry.py", "currency.py", "config.py"),
            (2210, 1480, 1105, 520, 310, 140),
            (1730, 1190, 860, 385, 295, 130),
            (38, 34, 31, 27, 19, 12),
            (262, 214, 148, 71, 88, 46),
        ),
        example_name="Made-up counts",
    ),
    usual_requirements=(UsualRequirement("A volume of at most {} bits", "volume <= {}"),),
)
