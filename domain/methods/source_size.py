"""Halstead's volume of source code, from the counts that `faultcast measure` made."""

import math

from domain.core.contract import Arguments, Context, DataInput, Model, UsualRequirement
from domain.core.data import CodeCounts
from domain.core.digits import number
from domain.core.plots import Bars
from domain.core.result import CarryOver, Column, Result, Table
from domain.core.value import Covers, RangeKind, Value


def compute(arguments: Arguments, context: Context) -> Result:
    return size_of(arguments["data"])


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


USUAL_VOLUME_PER_DEFECT = 3000

_BARS = 20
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


def size_of(code: CodeCounts) -> Result:
    rows = [(row[0], volume(*row[1:]), *row[1:]) for row in code.rows()]
    rows.sort(key=lambda row: (-row[1], row[0]))
    total = math.fsum(row[1] for row in rows)
    defects = total / USUAL_VOLUME_PER_DEFECT
    figures = {"operators": sum(code.operators), "operands": sum(code.operands), "files": len(rows)}
    usual = {"e_critical": str(USUAL_VOLUME_PER_DEFECT)}
    if len(rows) == 1:  # the vocabularies of several files do not add up
        figures |= {"distinct_operators": rows[0][4], "distinct_operands": rows[0][5]}
    files = f"{len(rows):,} file{'s' * (len(rows) != 1)}"
    says = f"Volume {_rounded(total, 4)} bits in {files}: roughly {_rounded(defects, 2)} defects."
    says = says if rows else "There is no code to count."
    record = (Covers.RECORD,)
    values = (
        Value("volume", "Volume", total, unit="bits", headline=True, covers=record, says=says),
        Value("defects", "Defects, roughly", defects, kind=RangeKind.ESTIMATE),
        *(
            Value(name, name.replace("_", " ").capitalize(), count, covers=record)
            for name, count in figures.items()
        ),
    )
    caveat = "Defects from volume is a rough prior: a first guess, until there is a log."
    bars = Bars(
        "largest", "Largest files", "Volume", tuple(row[:2] for row in rows[:_BARS]), "bits"
    )
    return Result(
        values,
        (says, caveat) if rows else (says,),
        (Table("files", "Files, the largest first", _COLUMNS, tuple(rows)),),
        (bars,) if rows else (),
        notes=(
            f"The rule of thumb is one defect in {USUAL_VOLUME_PER_DEFECT:,} bits of new code.",
        ),
        carry_overs=(CarryOver("halstead", usual, "", links={"volume": "volume"}),),
    )


def _rounded(x: float, digits: int) -> str:
    return f"{float(f'{x:.{digits}g}'):,.0f}" if x >= 10**digits else number(x, digits)
