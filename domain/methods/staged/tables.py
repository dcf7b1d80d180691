"""The published method's estimates side by side, step by step, and stage by stage."""

from domain.core.result import Cell, Column, Table
from domain.methods.staged.analysis import Analysis
from domain.presenting.numbers import chance_text
from domain.presenting.tables import titled

_BOUNDS = (Column("low", "Lower bound", "down"), Column("high", "Upper bound", "up"))


def estimates(analysis: Analysis) -> Table:
    method = "Bayesian" if analysis.now.prior else "minimax"
    rows = (
        (method, *analysis.estimate),
        ("weighted", *analysis.weighted),
        ("pooled", *analysis.pooled),
    )
    columns = (*titled("method", "estimate"), *_BOUNDS)
    return Table("estimates", "Published estimates", columns, rows)


def derivation(analysis: Analysis) -> Table:
    now, choice, estimate = analysis.now, analysis.choice, analysis.estimate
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
        source = choice if isinstance(choice, str) else "as given"
        rows += [
            (1, "K1", float(now.likeness.k1), "chance of so many failures in the worse stage"),
            (1, "K2", float(now.likeness.k2), "1 - K1"),
            (1, "K3", float(now.likeness.k3), rule),
            (1, "K", float(now.weight), source),
            (2, "n*", now.equivalent.tests, "ceil(K n1)"),
            (2, "d*", now.equivalent.failed, "ceil(K d1)"),
        ]
    prior, posterior = now.prior, now.posterior
    if prior and posterior:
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
    columns = titled("step", "quantity", "value", "rule")
    return Table("derivation", "Derivation", columns, tuple(rows))


def by_stage(analysis: Analysis) -> Table:
    rows = []
    for index, evidence in enumerate(analysis.history):
        stage = evidence.current
        weight = float(evidence.weight) if evidence.likeness else None
        rows.append((index + 1, stage.tests, stage.failed, weight, *analysis.estimates[index]))
    columns = (*titled("stage", "tests", "failures", "weight", "reliability"), *_BOUNDS)
    return Table("stages", "By stage, as published", columns, tuple(rows), chosen=len(rows) - 1)
