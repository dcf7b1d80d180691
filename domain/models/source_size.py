"""Halstead's volume of source code, from the counts that `faultcast measure` made."""

from domain.contract import Arguments, Context, DataInput, Model, UsualRequirement
from domain.data import CodeCounts
from domain.result import Result
from domain.source_size.volume import size_of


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
