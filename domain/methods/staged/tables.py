"""The published method's estimates side by side, step by step, and stage by stage."""

from domain.core.result import Cell, Column, Table
from domain.methods.staged.analysis import StagedStudy
from domain.methods.staged.stages import Evidence, StageEstimate, Weight
from domain.presenting.numbers import chance_text

_BOUNDS = (Column("low", "Lower bound", "down"), Column("high", "Upper bound", "up"))


def tables(study: StagedStudy, estimates: list[StageEstimate]) -> tuple[Table, ...]:
    """`estimates` holds one for each stage."""
    return (
        _estimates_table(study),
        _derivation_table(study.now, study.choice, study.estimate),
        _stages_table(study.history, estimates),
    )


def _estimates_table(study: StagedStudy) -> Table:
    return Table(
        "estimates",
        "Published estimates",
        (Column("method", "Method"), Column("estimate", "Estimate"), *_BOUNDS),
        (
            ("Bayesian" if study.now.prior else "minimax", *study.estimate),
            ("weighted", *study.weighted),
            ("pooled", *study.pooled),
        ),
    )


def _derivation_table(now: Evidence, choice: Weight, estimate: StageEstimate) -> Table:
    rows: list[tuple[Cell, ...]] = []
    if now.likeness:
        rows += [
            (1, "n1", now.earlier.tests, "earlier tests"),
            (1, "d1", now.earlier.failed, "earlier failures"),
        ]
    rows += [
        (1, "n2", now.current.tests, "current tests"),
        (1, "d2", now.current.failed, "current failures"),
    ]
    if now.likeness:
        rule = "2 min(K1, K2)" if now.likeness.k2 else "the stages agree perfectly"
        rows += [
            (1, "K1", float(now.likeness.k1), "chance of so many failures in the worse stage"),
            (1, "K2", float(now.likeness.k2), "1 - K1"),
            (1, "K3", float(now.likeness.k3), rule),
            (1, "K", float(now.weight), choice if isinstance(choice, str) else "as given"),
            (2, "n*", now.equivalent.tests, "ceil(K n1)"),
            (2, "d*", now.equivalent.failed, "ceil(K d1)"),
        ]
    if (prior := now.prior) and (posterior := now.posterior):
        rows += [
            (3, "m", now.minimax, "(n* - d* + sqrt(n*)/2) / (n* + sqrt(n*))"),
            (3, "v", now.equivalent.variance, "1 / (4 (sqrt(n*) + 1)^2)"),
            (4, "s", now.equivalent.strength, "m (1 - m) / v - 1"),
            (4, "alpha", prior.alpha, "m s"),
            (4, "beta", prior.beta, "(1 - m) s"),
            (5, "alpha'", posterior.alpha, "alpha + n2 - d2"),
            (5, "beta'", posterior.beta, "beta + d2"),
            (5, "reliability", estimate.value, "alpha' / (alpha' + beta')"),
        ]
        rule = "1 - confidence quantile of Beta(alpha', beta')"
    else:
        rows.append((3, "reliability", now.minimax, "(n2 - d2 + sqrt(n2)/2) / (n2 + sqrt(n2))"))
        rule = "Clopper-Pearson, current stage"
    # As text, because the column rounds to nearest and a bound must not.
    rows.append((5, "lower bound", chance_text(estimate.low, "down"), rule))
    columns = (Column(key, key.title()) for key in ("step", "quantity", "value", "rule"))
    return Table("derivation", "Derivation", tuple(columns), tuple(rows))


def _stages_table(history: list[Evidence], estimates: list[StageEstimate]) -> Table:
    keys = ("stage", "tests", "failures", "weight", "reliability")
    rows = tuple(
        (i, e.current.tests, e.current.failed, float(e.weight) if e.likeness else None, *estimate)
        for i, (e, estimate) in enumerate(zip(history, estimates, strict=True), 1)
    )
    columns = (*(Column(key, key.title()) for key in keys), *_BOUNDS)
    return Table("stages", "By stage, as published", columns, rows, len(rows) - 1)
